"""Finite enumerated sets, and those among them whose elements are the words of a language."""

from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from random import Random
from typing import Any

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.sets_cat import EmptySetError, Sets
from sage.misc.randstate import current_randstate
from sage.rings.integer import Integer
from sage.structure.parent import Parent

from sage_schroder import limits
from sage_schroder.grammars.language import Language
from sage_schroder.sets import arrays, distributions, moments
from sage_schroder.sets.enumerated import EnumeratedSet
from sage_schroder.sets.family import Family, OfOneSize
from sage_schroder.sets.subsets import Subset
from sage_schroder.statistics.conditions import Condition

_ELEMENTS_PER_BATCH = 256
"""Few enough that a batch of new elements does not wake the garbage collector."""


class FiniteSet(EnumeratedSet):
    """A finite set of objects of size ``n``."""

    n: int

    def _count(self) -> int:
        raise NotImplementedError

    def _sample(self, random: Random) -> Any:
        raise NotImplementedError

    def _last(self) -> Any:
        return self._unrank(self._count() - 1)

    def _size_at(self, rank: int) -> int:
        return self.n

    def _subset(self, conditions: tuple[Condition, ...]) -> Any:
        return _ListedSubset(self, conditions)

    def cardinality(self) -> Integer:
        r"""
        Return the exact number of elements, without listing them.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths, SeparablePermutations
            sage: [SchroderPaths(n).cardinality() for n in range(7)]
            [1, 2, 6, 22, 90, 394, 1806]
            sage: len(str(SeparablePermutations(10^4, iar=3).cardinality()))
            7648
        """
        return Integer(self._count())

    def last(self) -> Any:
        r"""
        Return the element of greatest rank.

        EXAMPLES::

            sage: from sage_schroder import LittleSchroderPaths
            sage: LittleSchroderPaths(4, hills=1).last()
            UUUDDDUD
        """
        if self.is_empty():
            raise EmptySetError(f"{self} is empty")
        return self._last()

    def random_element(self) -> Any:
        r"""
        Return an exactly uniform element, following ``set_random_seed``.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths(10^5, hills=7).random_element().number_of_hills()
            7
        """
        limits.check_limit(self.n, limits.SAMPLE_SIZE, "the size of a set that is sampled")
        if self.is_empty():
            raise EmptySetError(f"{self} is empty, so it has no random element")
        # In doctests Sage's own generator is Python 2's, whose randrange rounds a float.
        return self._sample(Random(current_randstate().python_random().getrandbits(512)))

    distribution = distributions.distribution
    generating_polynomial = distributions.generating_polynomial
    mean, variance, covariance = moments.mean, moments.variance, moments.covariance


class CodedSet(FiniteSet, OfOneSize):
    """The elements of a family whose codes are the words of a language."""

    def __init__(self, family: Family, language: Language) -> None:
        self.language = language
        self._start(family, language.n)

    def _start(self, family: Family, n: int) -> None:
        self.family, self.n, self.element_type = family, n, family.element_type
        Parent.__init__(self, facade=family.everything, category=FiniteEnumeratedSets())
        family.embed(self)

    def _read(self, x: Any) -> Any:
        return self.family.read(x, self.n)

    def _cells_of(self, n: int) -> int:
        return self.family.cells(n)

    def _examples(self) -> Iterable[Any]:
        return self.family.everything

    def _count(self) -> int:
        return self.language.cardinality()

    def at_least(self) -> int:
        return limits.ASTRONOMICAL if self.language.is_astronomical() else self._count()

    def _elements(self, start: int, stop: int | None) -> Iterator[Any]:
        batches = self.language.batches(start, stop, _ELEMENTS_PER_BATCH)
        return chain.from_iterable(map(self.family.from_batch, batches))

    def _rank(self, element: Any) -> int:
        return self.language.rank(self.family.code_of(element))

    def _unrank(self, rank: int) -> Any:
        code = self.language.word_at(rank)
        return None if code is None else self.family.from_code(code)

    def _successor(self, element: Any) -> Any:
        code = self.language.successor(self.family.code_of(element))
        return None if code is None else self.family.from_code(code)

    def _last(self) -> Any:
        return self.family.from_code(self.language.extreme(last=True))

    def _sample(self, random: Random) -> Any:
        return self.family.from_code(self.language.sample(random))

    def _is_empty(self) -> bool:
        return self.language.is_empty()

    arrays = arrays.arrays


class _ListedSubset(Subset, FiniteSet):
    """What ``where`` gives on a set that no grammar describes. It keeps the ranks in the whole."""

    def __init__(self, whole: FiniteSet, conditions: tuple[Condition, ...]) -> None:
        self._describe(whole, conditions)
        self.n, self.element_type = whole.n, whole.element_type
        Parent.__init__(
            self,
            facade=whole.facade_for() if whole in Sets().Facade() else whole,
            category=FiniteEnumeratedSets(),
        )

    @cached_property
    def _ranks(self) -> Sequence[int]:
        distributions.refuse_a_long_sweep(self.whole, f"{self} has to be listed")
        return array("q", (rank for rank, x in enumerate(self.whole) if not self._why_not(x)))

    def _read(self, x: Any) -> Any:
        return self.whole(x)

    def _examples(self) -> Iterable[Any]:
        return self.steps[0]

    def _why_not(self, element: Any) -> str | None:
        return next(filter(None, (c.why_not(element) for c in self.added)), None)

    def _count(self) -> int:
        return len(self._ranks)

    def _elements(self, start: int, stop: int | None) -> Iterator[Any]:
        return map(self.whole.unrank, self._ranks[start:stop])

    def _rank(self, element: Any) -> int:
        return bisect_left(self._ranks, self.whole.rank(element))

    def _sample(self, random: Random) -> Any:
        return self._unrank(random.randrange(self._count()))


def mismatch(name: str, actual: int, wanted: int | None) -> str | None:
    """Return the objection to an element whose ``name`` is ``actual``, unless that is wanted."""
    return None if wanted is None or actual == wanted else f"its {name} is {actual}, not {wanted}"
