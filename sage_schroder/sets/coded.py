"""The elements of one size of a family that meet some conditions, and their subsets."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from random import Random
from typing import Any

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.sets_cat import EmptySetError
from sage.structure.parent import Parent

from sage_schroder.grammars.language import Language
from sage_schroder.sets import arrays, sampling
from sage_schroder.sets.family import Family
from sage_schroder.sets.finite import FiniteSet, mismatch
from sage_schroder.sets.planner import Planner
from sage_schroder.sets.routes import Conditions
from sage_schroder.sets.subsets import Subset
from sage_schroder.statistics.conditions import first_objection
from sage_schroder.support.arguments import describe

_ELEMENTS_PER_BATCH = 128
"""Few enough that a batch of new elements does not wake the garbage collector."""


class CodedSet(FiniteSet):
    """Its elements have the words of a language as their codes. Its ``planner`` finds answers."""

    def __init__(
        self, family: Family, n: int, conditions: Conditions, wider: Planner | None = None
    ) -> None:
        n = int(n)  # the size of an element may be Sage's integer, which kernels do not take
        self.family, self.n, self.conditions = family, n, conditions
        self.element_type = family.element_type
        self.planner = Planner(family, n, conditions, lambda: describe(self), wider)
        Parent.__init__(self, facade=family.parent, category=FiniteEnumeratedSets())
        family.embed(self)

    @property
    def language(self) -> Language:
        """The codes of the elements."""
        return self.planner.language

    def _planners(self) -> Sequence[Planner]:
        return [self.planner]

    def _read(self, x: object) -> Any:
        return self.family.read(x, self.n)

    def _why_not(self, element: Any) -> str | None:
        size = mismatch(self.family.size_name, self.family.size_of(element), self.n)
        return size or first_objection(self.conditions, element)

    def _memory_of(self, n: int) -> int:
        return self.family.memory(n)

    def _examples(self) -> Iterable[Any]:
        return self.family.everything

    def _subset(self, conditions: Conditions) -> "CodedSet":
        return _CodedSubset(self, conditions)

    def _count(self) -> int:
        return self.planner.count

    def at_least(self) -> int:
        return self.planner.at_least()

    def _is_empty(self) -> bool:
        return self.planner.is_empty()

    def _check_has_ends(self) -> None:
        if self.planner.is_empty(needs_language=True):
            raise EmptySetError(f"{self} is empty")

    def _elements(self, start: int, stop: int | None) -> Iterator[Any]:
        batches = self.language.batches(start, stop, _ELEMENTS_PER_BATCH)
        return chain.from_iterable(map(self.family.from_batch, batches))

    def _rank(self, element: object) -> int:
        return self.language.rank(self.family.code_of(element))

    def _unrank(self, rank: int) -> Any:
        code = self.language.word_at(rank)
        return None if code is None else self.family.from_code(code)

    def _successor(self, element: object) -> Any:
        code = self.language.successor(self.family.code_of(element))
        return None if code is None else self.family.from_code(code)

    def _last(self) -> Any:
        return self.family.from_code(self.language.extreme(last=True))

    def _sample(self, random: Random) -> Any:
        return sampling.sample(self, random)

    arrays = arrays.arrays


class _CodedSubset(Subset, CodedSet):
    """What ``where`` gives on a set of one size."""

    def __init__(self, whole: CodedSet, conditions: Conditions) -> None:
        self._describe(whole, conditions)
        CodedSet.__init__(self, whole.family, whole.n, whole.conditions + conditions, whole.planner)
