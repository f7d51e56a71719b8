"""To avoid some patterns, as a condition on permutations or on inversion sequences."""

from array import array
from collections.abc import Iterable, Sequence

from sage_schroder.automata.gaps import Pattern
from sage_schroder.kernels.containment import occurrence
from sage_schroder.statistics.conditions import Condition
from sage_schroder.statistics.families import HasStatistics
from sage_schroder.statistics.named import AnyStatistic
from sage_schroder.support.budget import Budget

Basis = tuple[Pattern, ...]


def places_of(entries: Sequence[int], pattern: Pattern) -> list[int] | None:
    """Return where a pattern first occurs among entries from 0 to their number, if it does."""
    budget = Budget(f"looking for a pattern of length {len(pattern)} in {len(entries)} entries")
    return occurrence(array("i", entries), pattern, budget.allow)


def minimal(patterns: Iterable[Pattern]) -> Basis:
    """Drop the patterns that contain another, so that a class has one name."""
    kept: list[Pattern] = []
    for pattern in sorted(set(patterns), key=len):
        if not any(len(p) < len(pattern) and places_of(pattern, p) is not None for p in kept):
            kept.append(pattern)
    return tuple(sorted(kept))


class ContainedPattern(AnyStatistic):
    """Is false on what avoids a ``basis``, and else says which pattern occurs where."""

    is_built_in = True

    def __init__(self, basis: Basis, least_entry: int) -> None:
        self.basis, self.least_entry = basis, least_entry

    def __repr__(self) -> str:
        return "a pattern of the basis"

    def __call__(self, element: Iterable[int]) -> str | bool:
        entries = list(element)
        for pattern in self.basis:
            if (places := places_of(entries, pattern)) is not None:
                written = [entry + self.least_entry for entry in pattern]
                return f"its entries {[entries[i] for i in places]} form the pattern {written}"
        return False

    def observation(self, family: HasStatistics) -> None:
        return None


def avoiding(basis: Basis, n: int | None, least_entry: int) -> tuple[Condition, ...]:
    """Return the condition for the elements of one length, or of all, unless none is needed."""
    if not (basis := tuple(pattern for pattern in basis if n is None or len(pattern) <= n)):
        return ()
    contained = ContainedPattern(basis, least_entry)
    return (Condition(contained, frozenset([False]), contained),)


def split(conditions: Iterable[Condition]) -> tuple[Basis, tuple[Condition, ...]]:
    """Return the basis that some conditions avoid, and the other conditions."""
    basis: Basis = ()
    others = []
    for condition in conditions:
        if isinstance(condition.statistic, ContainedPattern):
            basis = condition.statistic.basis
        else:
            others.append(condition)
    return basis, tuple(others)
