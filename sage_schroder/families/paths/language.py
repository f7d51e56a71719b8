"""The Schröder paths of one semilength, as words in the order D < H < U."""

from collections.abc import Callable
from random import Random

from flint import fmpz

from sage_schroder.families.paths import numbers, sampling
from sage_schroder.families.paths.endings import Endings
from sage_schroder.families.paths.powers import PowerCursor
from sage_schroder.grammars.language import FREE_STEPS, Automaton, Moves
from sage_schroder.kernels.paths import flip
from sage_schroder.support.budget import Cost, operations

PathState = tuple[int, int, int, bool]
"""The height, the U and H to come, the marked steps to come, and whether a D would end a hill."""

D, H, U = b"DHU"


class PathLanguage(Automaton):
    """
    The paths of semilength ``n``, or the little ones, with so many hills or ground horizontals.

    At most one of the two numbers is given, and the steps that it counts are called *marked*.
    """

    def __init__(
        self, n: int, little: bool, hills: int | None, ground_horizontals: int | None
    ) -> None:
        self.n, self.little = n, little
        self.hills, self.ground_horizontals = hills, ground_horizontals
        self.marks = ground_horizontals if hills is None else hills
        self.start = (0, n, self.marks or 0, False)

    def moves(self, state: PathState) -> Moves:
        height, left, marks, peaked = state
        moves = []
        if height:
            moves.append((D, (height - 1, left, marks - peaked, False)))
        if left and (height or not self.little):
            marked = not height and self.ground_horizontals is not None
            moves.append((H, (height, left - 1, marks - marked, False)))
        if left:
            moves.append((U, (height + 1, left - 1, marks, not height and self.hills is not None)))
        return moves if self.marks is None else [move for move in moves if self._viable(*move[1])]

    def _viable(self, height: int, left: int, marks: int, peaked: bool) -> bool:
        """Steps that no mark needs can be spent on H, unless H is forbidden here."""
        if peaked:
            return 0 <= marks < left or self._viable(0, left, marks - 1, False)
        return 0 <= marks <= left and not (self.little and not height and left == marks + 1)

    def counter(self) -> Callable[[PathState], fmpz]:
        """Each level above the axis gives a factor R, and each stretch between marks a G."""
        restrictions = self.little + (self.marks is not None)
        if not restrictions:
            endings = Endings(self.n)
            return lambda state: endings.coefficient(state[0] + 1, state[1])
        cursor = PowerCursor(restrictions)

        def completions(state: PathState) -> fmpz:
            height, left, marks, _ = state  # never just after U, which is the last choice
            return cursor.coefficient(height, marks + 1, left - marks)

        return completions

    def ranking_cost(self) -> Cost:
        if self.little or self.marks is not None:
            return super().ranking_cost()
        return Cost(operations(self.n * (2 * self.n + 10**4)), 100 * self.n)

    def cardinality(self) -> int:
        if self.marks is not None:
            return numbers.triangle_entry(self.n, self.marks, u=int(not self.little))
        if self.little:
            return numbers.little_schroder_number(self.n)
        return numbers.large_schroder_number(self.n)

    def is_empty(self) -> bool:
        return self.marks is not None and not self._viable(*self.start)

    def is_astronomical(self) -> bool:
        return not self.is_empty() and self.n - (self.marks or 0) > FREE_STEPS

    def sample(self, random: Random) -> bytes:
        if self.hills is not None:
            return sampling.path_with_hills(random, self.n, self.hills, self.little)
        if self.little or self.marks is not None:
            return flip(sampling.path_with_hills(random, self.n, self.marks or 0))
        return sampling.path(random, self.n)


class RaisedStartLanguage(PathLanguage):
    """The paths with so many hills that begin with neither UD nor H."""

    _ATTEMPTS = 50

    def __init__(self, n: int, hills: int) -> None:
        super().__init__(n, False, hills, None)
        self.k = hills

    def moves(self, state: PathState) -> Moves:
        moves = super().moves(state)
        if state == self.start:
            return moves[-1:]
        return [move for move in moves if move[0] != D or state != (1, self.n - 1, self.k, True)]

    def cardinality(self) -> int:
        entry, n, k = numbers.triangle_entry, self.n, self.k
        return entry(n, k) - entry(n - 1, k - 1) - entry(n - 1, k)

    def is_empty(self) -> bool:
        return not 0 <= self.k <= self.n - 2

    def sample(self, random: Random) -> bytes:
        """Reject the other paths, unless they are nearly all. Both ways are uniform."""
        for _ in range(self._ATTEMPTS):
            steps = super().sample(random)
            if not steps.startswith((b"UD", b"H")):
                return steps
        return self.unrank(random.randrange(self.cardinality()))
