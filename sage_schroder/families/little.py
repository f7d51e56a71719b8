"""What Schröder trees, dissections and well-weighted trees share: their codes and their order."""

from collections.abc import Callable, Mapping
from itertools import islice
from random import Random

from flint import fmpz, fmpz_poly

from sage_schroder.families.paths import numbers, sampling
from sage_schroder.grammars.grammar import Grammar, Production
from sage_schroder.grammars.language import FREE_STEPS, Automaton, Language, Moves
from sage_schroder.kernels import paths, schroder_trees
from sage_schroder.sets.grammar_family import GrammarFamily

_DOT, _ONE, _TWO = b".12"

LittleState = tuple[int, int, bool]


def little_grammar(leaf: str, one: str, two: str, offset: int, meaning: str) -> Grammar:
    """Return the grammar of :mod:`~sage_schroder.kernels.schroder_trees`, with these names."""
    nodes = [Production(one, ("any", "any"), 1, b"1"), Production(two, ("any", "no leaf"), 1, b"2")]
    sorts = {"any": [Production(leaf, (), 0, b"."), *nodes], "no leaf": nodes}
    return Grammar(sorts, postfix=True, offset=offset, explanation=lambda: [meaning])


class _Powers:
    """
    Holds `S^b` and `S^{b+1}`, and changes b by additions: `(1 + x) S^b = S^{b-1} + 2x S^{b+1}`.

    Raising b loses a term. Along a code that takes a dot, and so lowers the degree that is needed.
    """

    def __init__(self, terms: int) -> None:
        large = fmpz_poly(list(islice(numbers.large_schroder_numbers(), terms)))
        self.b, self.terms, self.low, self.high = 0, terms, fmpz_poly([1]), (large + 1) // 2

    def coefficient(self, b: int, degree: int) -> fmpz:
        """Return the coefficient of `x^{degree}` in `S^b`."""
        while self.b + 1 < b:
            self.b, self.terms = self.b + 1, self.terms - 1
            doubled = (self.high - self.low).right_shift(1) + self.high
            self.low, self.high = self.high, doubled.truncate(self.terms) // 2
        while self.b - 1 > b:
            self.b -= 1
            lower = self.low + (self.low - 2 * self.high).left_shift(1)
            self.low, self.high = lower.truncate(self.terms), self.low
        if b < self.b:
            return self.low[degree] + self.low[degree - 1] - 2 * self.high[degree - 1]
        return (self.low if b == self.b else self.high)[degree]


class LittleLanguage(Automaton):
    """
    The codes with ``n`` dots. Each dot after the first opens a node, and a digit closes one.

    A state is the number of dots to come, that of open nodes, and whether a dot came last. Before
    each closing, and after the last, the subtree on top can grow in S ways, where S is the series
    of all trees. A node closes in two ways, or in one just after a dot.
    """

    def __init__(self, n: int) -> None:
        self.n, self.start = n, (n, -1, False)

    def moves(self, state: LittleState) -> Moves:
        left, opened, after_dot = state
        digits = () if opened < 1 else (_ONE,) if after_dot else (_ONE, _TWO)
        closings = [(digit, (left, opened - 1, False)) for digit in digits]
        return [(_DOT, (left - 1, opened + 1, True)), *closings] if left else closings

    def counter(self) -> Callable[[LittleState], fmpz]:
        powers = _Powers(self.n + 2)

        def completions(state: LittleState) -> fmpz:
            left, opened, after_dot = state
            count = powers.coefficient(opened + 1, left) << opened
            if after_dot and opened:
                count -= powers.coefficient(opened, left) << (opened - 1)
            return count

        return completions

    def cardinality(self) -> int:
        return numbers.little_schroder_number(self.n - 1)

    def is_empty(self) -> bool:
        return False

    def is_astronomical(self) -> bool:
        return self.n > FREE_STEPS

    def sample(self, random: Random) -> bytes:
        return schroder_trees.of_path(paths.flip(sampling.path_with_hills(random, self.n - 1, 0)))


class LittleFamily(GrammarFamily):
    """A family with a :func:`little_grammar`."""

    def language(self, n: int, fixed: Mapping[str, int]) -> Language | None:
        return None if fixed else LittleLanguage(n - self.grammar.offset + 1)
