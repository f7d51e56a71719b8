"""Enumerated sets that go by size: infinite, finite, or not known to be either."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import count
from math import inf
from random import Random
from typing import Any

from sage.categories.enumerated_sets import EnumeratedSets
from sage.categories.sets_with_grading import SetsWithGrading
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.sets.integer_range import IntegerRange
from sage.sets.non_negative_integers import NonNegativeIntegers
from sage.structure.parent import Parent

from sage_schroder import limits
from sage_schroder.sets import series
from sage_schroder.sets.described import DescribedSet
from sage_schroder.sets.engine import Described, greatest_size, inquiry
from sage_schroder.sets.enumerated import EnumeratedSet
from sage_schroder.sets.family import Family
from sage_schroder.sets.finite import FiniteSet
from sage_schroder.sets.subsets import Subset
from sage_schroder.statistics.conditions import Condition
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import natural

_MOST_EMPTY_SIZES = 64
"""After this many in a row, a set that may be finite is searched no further."""


class GradedSet(EnumeratedSet, Described):
    """
    The union of finite sets of the sizes from ``least_size`` to ``greatest_size``.

    The latter is infinite, or an upper bound, or ``None`` if the set may or may not be finite.
    """

    def __init__(
        self,
        family: Family,
        conditions: tuple[Condition, ...],
        least_size: int,
        greatest_size: float | None,
    ) -> None:
        self.family, self.element_type, self.conditions = family, family.element_type, conditions
        self.least_size, self.greatest_size = least_size, greatest_size
        self._counted: dict[int, int] = {}
        category = EnumeratedSets()
        if greatest_size is not None:
            category = category.Infinite() if greatest_size == inf else category.Finite()
        facade = family.everything if conditions else None
        Parent.__init__(self, facade=facade, category=(category, SetsWithGrading()))
        family.embed(self)

    def _read(self, x: Any) -> Any:
        return self.family.read(x)

    def _examples(self) -> Iterable[Any]:
        return self.family.everything

    def _coerce_map_from_(self, other: Any) -> bool:
        return not self.conditions and isinstance(other, Described) and other.family is self.family

    def _why_not(self, element: Any) -> str | None:
        return self._unmet_condition(element)

    def _of_size(self, n: int) -> DescribedSet:
        raise NotImplementedError

    def _subset(self, conditions: tuple[Condition, ...]) -> Any:
        greatest = greatest_size(self.family, self.conditions + conditions)
        if self._is_known_finite() and greatest is None:
            greatest = self.greatest_size
        kind = _InfiniteSubset if greatest in (None, inf) else _BoundedSubset
        return kind(self, conditions, greatest)

    def _is_known_finite(self) -> bool:
        return self.greatest_size not in (None, inf)

    def _counts(self) -> Iterator[tuple[int, int]]:
        """Yield each size with its cardinality."""
        last_seen = self.least_size
        for n in count(self.least_size):
            if self.greatest_size is not None and n > self.greatest_size:
                return
            if self.greatest_size is None and n > last_seen + _MOST_EMPTY_SIZES:
                raise NotImplementedError(f"cannot decide if {self} goes on past size {last_seen}")
            limits.check_limit(n, limits.RANK_SIZE, "the size of a set that is ranked")
            cardinality = self._count_of_size(n)
            last_seen = n if cardinality else last_seen
            yield n, cardinality

    def _count_of_size(self, n: int) -> int:
        """One table counts every size up to its own, so it is made a little ahead of need."""
        counted, family = self._counted, self.family
        if n in counted:
            return counted[n]
        part = self._of_size(n)
        if part.shortcut or (not self.conditions and family.count(family.least_size) is not None):
            return int(part.cardinality())
        if asked := inquiry(family, self.conditions):
            with suppress(ValueError):  # a limit or a rule may fail only past n
                table = asked.table(n + n // 4 + 4)
                counted |= {k: table.answer(k).get((), 0) for k in range(table.n + 1)}
        return counted[n] if n in counted else counted.setdefault(n, int(part.cardinality()))

    def _locate(self, rank: int) -> tuple[int, int] | None:
        """Return the size of the element with this rank, and its rank within that size."""
        for n, cardinality in self._counts():
            if rank < cardinality:
                return n, rank
            rank -= cardinality
        return None

    def _size_at(self, rank: int) -> int:
        return (self._locate(rank) or (int(self.greatest_size or 0), 0))[0]

    def _cells_of(self, n: int) -> int:
        return self.family.cells(n)

    def _elements(self, start: int, stop: int | None) -> Iterator[Any]:
        offset = 0
        for n, cardinality in self._counts() if stop is None or start < stop else ():
            if start < offset + cardinality:
                end = None if stop is None else stop - offset
                yield from self._of_size(n).iterator_range(max(start - offset, 0), end)
            offset += cardinality
            if stop is not None and stop <= offset:
                return

    def _rank(self, element: Any) -> int:
        size = self.family.size_of(element)
        rank = int(self._of_size(size).rank(element))
        return rank + sum(self._count_of_size(n) for n in range(self.least_size, size)[::-1])

    def _successor(self, element: Any) -> Any:
        n = self.family.size_of(element)
        if (successor := self._of_size(n).next(element)) is not False:
            return successor
        if self.greatest_size == inf and not self._of_size(n + 1).is_empty():
            return self._of_size(n + 1).first()
        return self._unrank(self._rank(element) + 1)

    @stored_name("sets.graded.GradedSet.graded_component")
    def graded_component(self, n: Any) -> Any:
        r"""
        Return the finite set of the elements of this size. ``subset`` is the same.

        EXAMPLES::

            sage: from sage_schroder import DiSkTrees, LittleSchroderPaths
            sage: LittleSchroderPaths().graded_component(3)
            Little Schröder paths of semilength 3
            sage: DiSkTrees().graded_component(0).list()
            []
        """
        n = natural(n, "the size")
        return self._of_size(n) if n >= self.least_size else _TooSmall(self, n)

    subset = graded_component

    def grading(self, x: Any) -> Integer:
        r"""
        Return the size of an element, as :meth:`graded_component` takes it.

        EXAMPLES::

            sage: from sage_schroder import DiSkTrees
            sage: DiSkTrees().grading("(.+.)")
            2
        """
        return Integer(self.family.size_of(self(x)))

    def grading_set(self) -> Any:
        r"""
        Return the sizes, from the least on.

        EXAMPLES::

            sage: from sage_schroder import DiSkTrees
            sage: DiSkTrees().grading_set()
            {1, 2, ...}
        """
        if self.least_size:
            return IntegerRange(Integer(self.least_size), Infinity)
        return NonNegativeIntegers()

    def _test_graded_components(self, **options: Any) -> None:
        tester = self._tester(**options)
        for n in range(self.least_size + 5):
            for element in self.graded_component(n)[:20]:
                tester.assertEqual(self.grading(element), n)

    generating_function = generating_series = series.generating_function
    triangle = series.triangle
    system = series.system
    equation = series.equation


class _TooSmall(DescribedSet):
    def __init__(self, whole: GradedSet, n: int) -> None:
        self._whole = whole
        DescribedSet.__init__(self, whole.family, n, whole.conditions)

    def _repr_(self) -> str:
        return f"{self._whole} of size {self.n}"

    def __reduce__(self) -> Any:
        return stored_as("sets.graded.GradedSet.graded_component", self._whole, self.n)


class InfiniteSet(GradedSet):
    """A set by size that is not known to be finite."""

    # Each of these says to give a size.
    distribution, generating_polynomial = FiniteSet.distribution, FiniteSet.generating_polynomial
    mean, variance, covariance = FiniteSet.mean, FiniteSet.variance, FiniteSet.covariance

    def _an_element_(self) -> Any:
        return self.first() if self.conditions else self.unrank(7)

    def _test_enumerated_set_iter_list(self, **options: Any) -> None:
        self._tester(**options).assertRaises(NotImplementedError, self.list)

    def is_finite(self) -> bool:
        r"""
        Return ``False``, or refuse if no finite system of equations shows that.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().where(area=3).is_finite()
            False
            sage: SchroderPaths().where("dinv", 3).is_finite()
            Traceback (most recent call last):
            ...
            NotImplementedError: cannot decide whether Schröder paths where dinv is 3 is finite:
            give a size
        """
        if self.greatest_size is None:
            raise NotImplementedError(f"cannot decide whether {self} is finite: give a size")
        return False

    def cardinality(self) -> Any:
        r"""
        Return infinity, or refuse as :meth:`is_finite` does.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths(avoiding="UU").cardinality()
            +Infinity
        """
        self.is_finite()
        return Infinity

    def _is_empty(self) -> bool:
        return self.greatest_size is None and self._locate(0) is None

    def last(self) -> Any:
        r"""
        Refuse, since the set is infinite.

        EXAMPLES::

            sage: from sage_schroder import DiSkTrees
            sage: DiSkTrees().last()
            Traceback (most recent call last):
            ...
            NotImplementedError: Di-sk trees is infinite, so it has no last element
        """
        self.is_finite()
        raise NotImplementedError(f"{self} is infinite, so it has no last element")

    def random_element(self) -> Any:
        r"""
        Refuse, since an infinite set has no uniform distribution.

        EXAMPLES::

            sage: from sage_schroder import DiSkTrees
            sage: DiSkTrees().random_element()
            Traceback (most recent call last):
            ...
            NotImplementedError: Di-sk trees is infinite: give a size to draw from
        """
        self.is_finite()
        raise NotImplementedError(f"{self} is infinite: give a size to draw from")


class BoundedSet(GradedSet, FiniteSet):
    """A set by size that has a greatest size."""

    @property
    def n(self) -> int:  # type: ignore[override]
        return max(int(self.greatest_size or 0), 0)

    @cached_property
    def components(self) -> Sequence[DescribedSet]:
        return [self._of_size(n) for n in range(self.least_size, self.n + 1)]

    def _count(self) -> int:
        return sum(cardinality for _, cardinality in self._counts())

    def _sample(self, random: Random) -> Any:
        n, _ = self._locate(random.randrange(self._count()))  # type: ignore[misc]
        return self.family.from_code(self.components[n - self.least_size].language.sample(random))


class _GradedSubset(Subset, GradedSet):
    def __init__(
        self, whole: GradedSet, conditions: tuple[Condition, ...], greatest: float | None
    ) -> None:
        self._describe(whole, conditions)
        self._parts: dict[int, DescribedSet] = {}
        everything = whole.conditions + conditions
        GradedSet.__init__(self, whole.family, everything, whole.least_size, greatest)

    def _of_size(self, n: int) -> DescribedSet:
        """The last few are kept, since each may have been listed."""
        if n not in self._parts:
            part = self.whole.graded_component(n)
            for condition in self.added:
                part = part._subset((condition,))
            self._parts = dict([*self._parts.items(), (n, part)][-20:])
        return self._parts[n]


class _InfiniteSubset(_GradedSubset, InfiniteSet):
    """What ``where`` gives on a set by size, unless that is finite."""


class _BoundedSubset(_GradedSubset, BoundedSet):
    """What ``where`` gives on a set by size, if that is finite."""
