"""The system of a set by size, with what it counts and the first counts to hold it against."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Protocol, SupportsIndex

from sage_schroder.algebra.legends import in_words
from sage_schroder.algebra.polynomials import Monomials
from sage_schroder.algebra.systems import System, greatest_size, least_sizes
from sage_schroder.formulas.proofs.systems import NamedSystem, Subject
from sage_schroder.functions.snapshots import Snapshot
from sage_schroder.limits import LimitError
from sage_schroder.sets.coded import CodedSet
from sage_schroder.sets.family import Family
from sage_schroder.statistics.named import Function, is_built_in, name_of
from sage_schroder.support.arguments import describe
from sage_schroder.support.budget import Budget, within

_MOST_LISTED, _SECONDS = 2000, 5
_ENOUGH_SIZES, _ENOUGH_TERMS = 12, 50
_FEWEST_SIZES = 3
"""Until so many sizes have had objects, one with too many to list is counted by any route."""
_MOST_EMPTY_SIZES = 40


class _BySize(Protocol):
    family: Family

    def graded_component(self, n: SupportsIndex) -> CodedSet: ...


def named_system(
    system: System, parent: _BySize, functions: Sequence[Function], names: Sequence[str]
) -> NamedSystem:
    """Return the system of some statistics, whose variables have these names."""
    statistics = [in_words(name_of(function)) for function in functions]
    if not all(map(is_built_in, functions)):  # the objects are counted later
        functions = list(Snapshot(*functions).values)
    subject = Subject(describe(parent), parent.family.size_name, statistics, list(names))
    return NamedSystem(system, subject, lambda: _first_counts(parent, functions, system))


def _first_counts(
    parent: _BySize, functions: Sequence[Function], system: System
) -> list[Monomials]:
    """Go through the objects of each size, while they are few."""
    counts: list[Monomials] = []
    sizes, stop = 0, least_sizes(system).get(0, 0) + _MOST_EMPTY_SIZES
    end = greatest_size(system) + 1 + _FEWEST_SIZES
    with suppress(LimitError), within(_SECONDS):
        budget = Budget("the first counts")
        while len(counts) < min(stop, end) and sizes < _ENOUGH_SIZES:
            budget.allow()
            part = parent.graded_component(len(counts))
            is_large = part.cardinality() > _MOST_LISTED
            if sizes >= _FEWEST_SIZES and (is_large or sum(map(len, counts)) > _ENOUGH_TERMS):
                break
            counts.append(_counted(part, functions) if is_large else _listed(part, functions))
            if counts[-1]:
                sizes, stop = sizes + 1, len(counts) + _MOST_EMPTY_SIZES
    return counts


def _listed(objects: Iterable[object], functions: Sequence[Function]) -> Monomials:
    return dict(Counter(tuple([int(f(x)) for f in functions]) for x in objects))


def _counted(part: CodedSet, functions: Sequence[Function]) -> Monomials:
    if not functions:
        return {(): int(part.cardinality())}
    return {
        tuple(map(int, values if len(functions) > 1 else [values])): int(count)
        for values, count in part.distribution(*functions).items()
    }
