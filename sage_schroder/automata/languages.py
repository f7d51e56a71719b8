"""The walks of a machine as codes, in the lexicographic order of their objects."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from random import Random
from typing import NamedTuple

from sage_schroder.automata.gaps import InversionTree
from sage_schroder.automata.pattern_classes import ClassAutomaton
from sage_schroder.automata.products import Product
from sage_schroder.automata.tables import AT_WORK, Values, WalkTable, can_finish
from sage_schroder.automata.trials import Trial, best
from sage_schroder.grammars.language import Automaton, Moves
from sage_schroder.limits import LimitError
from sage_schroder.support.budget import Budget, Cost, afford

LONGEST_NARROW_CODE = 256
_LONGEST_WALK = 256**2
_SECONDS_PER_MOVE = 2e-6
_RANKING = "the table of the lexicographic order"


def bytes_per_digit(n: int) -> int:
    """Return the width of each of n digits, which are less than n."""
    return 1 if n <= LONGEST_NARROW_CODE else 2 if n <= _LONGEST_WALK else 4


def length_of(code: bytes) -> int:
    """Return the number of digits in a code."""
    return next(len(code) // k for k in (1, 2, 4) if bytes_per_digit(len(code) // k) == k)


def encoded(digits: Sequence[int]) -> bytes:
    """Return the code of some digits."""
    width = bytes_per_digit(len(digits))
    return bytes(digits) if width == 1 else b"".join(int(d).to_bytes(width) for d in digits)


def decoded(code: bytes) -> list[int]:
    """Return the digits of a code."""
    if (width := bytes_per_digit(length_of(code))) == 1:
        return list(code)
    return [int.from_bytes(code[i : i + width]) for i in range(0, len(code), width)]


class DigitPrefix(NamedTuple):
    """The ``states`` that some digits lead to, with so many ``left`` to come."""

    left: int
    states: tuple[int, ...]
    open_values: tuple[int, Values] | None
    """For an inversion sequence, the state of its gaps and the value of each."""
    high_byte: int | None = None


class WalkLanguage(Automaton):
    """Ranks come from the ``trial`` of the lexicographic machine, and only they need its table."""

    is_counted = False

    def __init__(self, n: int, trial: Trial[ClassAutomaton]) -> None:
        if n > _LONGEST_WALK:
            raise LimitError(f"the order is known only up to length {_LONGEST_WALK}")
        self.n, self._trial = n, trial
        self._machine, self._base = trial.machine, trial.kind.base
        self._known: dict[tuple[int, int], bool] = {}

    def cardinality(self) -> int:
        return self._table.answer(self.n).get((), 0)

    def sample(self, random: Random) -> bytes:
        return self.unrank(random.randrange(self.cardinality()))

    def is_empty(self) -> bool:
        return not self.start.states

    @cached_property
    def start(self) -> DigitPrefix:
        with AT_WORK:
            starts = [move.target for move in self._machine.starts(self.n)]
            states = tuple(state for state in starts if self._leads_on(state, self.n))
            is_inversion = isinstance(self._base, InversionTree)
            values = (self._base.starts(self.n)[0].target, (0,)) if is_inversion else None
        return DigitPrefix(self.n, states, values)

    @cached_property
    def _table(self) -> WalkTable:
        return best([self._trial], self.n).count(self.n, _RANKING)

    def ranking_cost(self) -> Cost:
        if "_table" in vars(self):
            return Cost()
        return best([self._trial], self.n).afford(self.n, _RANKING)

    def _leads_on(self, state: int, left: int) -> bool:
        """A filter can make a search for one walk as long as the count of all."""
        if "_table" in vars(self) or isinstance(self._machine, Product):
            return bool(self._table.completions(state, left))
        budget = Budget(f"the search for an element of length {self.n}")

        def targets(state: int) -> Iterator[int]:
            if not len(self._known) % 256:
                budget.allow(0, 200 * len(self._known) + self._machine.cost().memory)
            return (move.target for move in self._machine.moves(state))

        return can_finish(self._known, targets, lambda _: True, state, left)

    def _by_digit(
        self, prefix: DigitPrefix, from_last: bool = False
    ) -> Iterator[tuple[int, DigitPrefix]]:
        left, by_gap = prefix.left - 1, defaultdict[int, set[int]](set)
        for state in prefix.states if prefix.left else ():
            for gap, target, _ in self._machine.moves(state):
                by_gap[gap].add(target)
        for gap in sorted(by_gap, reverse=from_last):
            if states := tuple(s for s in sorted(by_gap[gap]) if self._leads_on(s, left)):
                digit, values = gap, None
                if prefix.open_values and isinstance(self._base, InversionTree):
                    digit = prefix.open_values[1][gap]
                    values = self._base.values_after(*prefix.open_values, gap, self.n - left)
                yield digit, DigitPrefix(left, states, values)

    def extreme(self, last: bool) -> bytes:
        afford(f"an element of length {self.n}", _SECONDS_PER_MOVE * self.n**2, 100 * self.n**2)
        prefix, digits = self.start, []
        with AT_WORK:
            while prefix.left:
                digit, prefix = next(self._by_digit(prefix, last))
                digits.append(digit)
        return encoded(digits)

    def walking_cost(self) -> Cost:
        """Each move along a word is followed to an end, to see that it has one."""
        return Cost(_SECONDS_PER_MOVE * self.n**3 / 20, 10 * self.n**3)

    def moves(self, state: DigitPrefix) -> Moves:
        with AT_WORK:
            digits = list(self._by_digit(state))
        if self.n <= LONGEST_NARROW_CODE:
            return digits
        if state.high_byte is None:
            highs = dict.fromkeys(digit // 256 for digit, _ in digits)
            return [(high, state._replace(high_byte=high)) for high in highs]
        return [(d % 256, prefix) for d, prefix in digits if d // 256 == state.high_byte]

    def counter(self) -> Callable[[DigitPrefix], int]:
        table = self._table

        def count(prefix: DigitPrefix) -> int:
            if prefix.high_byte is not None:
                return sum(count(longer) for _, longer in self.moves(prefix))
            return sum(table.completions(state, prefix.left) for state in prefix.states)

        return count
