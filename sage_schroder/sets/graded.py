"""Enumerated sets that go by size: infinite, finite, or not known to be either."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import count, islice
from math import inf, log2
from typing import Any, SupportsIndex

from sage.categories.category import Category
from sage.categories.enumerated_sets import EnumeratedSets
from sage.categories.sets_with_grading import SetsWithGrading
from sage.rings.infinity import Infinity, PlusInfinity
from sage.rings.integer import Integer
from sage.sets.integer_range import IntegerRange
from sage.sets.non_negative_integers import NonNegativeIntegers
from sage.structure.parent import Parent

from sage_schroder import limits
from sage_schroder.algebra import systems
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.sets import functional, limit_laws, sampling, series
from sage_schroder.sets.coded import CodedSet
from sage_schroder.sets.enumerated import EnumeratedSet
from sage_schroder.sets.family import Family
from sage_schroder.sets.finite import FiniteSet
from sage_schroder.sets.planner import Planner
from sage_schroder.sets.routes import Choice, Conditions
from sage_schroder.sets.subsets import Subset
from sage_schroder.statistics.conditions import first_objection
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import describe, natural, quote
from sage_schroder.support.budget import (
    SECONDS_TO_REFUSE,
    CostError,
    afford,
    seconds_allowed,
    within,
)

_FEW_EMPTY_SIZES, _MOST_EMPTY_SIZES = 3, 64
"""After so many in a row: a quick look at whether the set ends, and the end of the search."""

_SHARE_TO_DECIDE = 1 / 30
"""Of ``limits.SECONDS``, for whether a set is finite, which Sage asks in passing."""

_LAST_SIZE_ALONE = 128
"""Past this, sizes are counted many at once even by formulas, and the way to a rank is foreseen."""

_EARLY_SIZE = 10
_SECONDS_FOR_A_SIZE = 2e-5
_KEPT_PARTS = 20


class GradedSet(EnumeratedSet):
    """
    The union of finite sets of the sizes from ``least_size`` on.

    Whether one with conditions is finite is decided when that is first needed.
    """

    _greatest: float | None = None
    """A bound on the sizes or infinity, once that is decided."""

    _seconds_tried = inf
    """What the last attempt to decide was given, or infinity if none is to be made."""

    _refusal: limits.LimitError | None = None

    def __init__(self, family: Family, conditions: Conditions, least_size: int) -> None:
        self.family, self.element_type, self.conditions = family, family.element_type, conditions
        self.least_size = least_size
        self._counted: dict[int, int] = {}
        if family.facade is None:
            self.Element = family.element_type
        if not conditions:  # the class of the elements depends on the category
            with suppress(NotAlgebraicError, limits.LimitError):
                self._greatest = self._greatest_size()
        facade = family.parent if conditions else family.facade
        Parent.__init__(self, facade=facade, category=(self._kind(), SetsWithGrading()))
        family.embed(self)
        if conditions:
            self._seconds_tried = 0

    def _greatest_size(self) -> float:
        """Return a bound on the sizes, or infinity if there is none, or raise why not."""
        return systems.greatest_size(series.derived_system(self.family, self.conditions, (), ()))

    def _kind(self) -> Category:
        if self._greatest is None:
            return EnumeratedSets()
        return EnumeratedSets().Infinite() if self._greatest == inf else EnumeratedSets().Finite()

    def _bound(self, seconds: float | None = None) -> float | None:
        """Return the :meth:`_greatest_size`, if that can be decided in time."""
        seconds = seconds or limits.SECONDS * _SHARE_TO_DECIDE
        if self._greatest is not None or seconds <= self._seconds_tried:
            return self._greatest
        try:
            with within(seconds):
                seconds, self._refusal = seconds_allowed(), None
                self._greatest = self._greatest_size()
        except NotAlgebraicError:
            self._seconds_tried = inf
        except limits.LimitError as refusal:
            self._seconds_tried, self._refusal = seconds, refusal
        else:
            self._refine_category_(self._kind())
        return self._greatest

    def category(self) -> Category:
        r"""
        Return the category, which says whether the set is finite if that can be decided.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: P = SchroderPaths().where(semilength=range(3))
            sage: P.category().is_subcategory(FiniteEnumeratedSets())
            True
        """
        self._bound()
        return Parent.category(self)

    def _read(self, x: object) -> Any:
        return self.family.read(x)

    def _examples(self) -> Iterable[Any]:
        return self.family.everything

    def _coerce_map_from_(self, other: object) -> bool:
        if self.conditions or not isinstance(other, (CodedSet, GradedSet)):
            return False
        return other.family is self.family

    def _why_not(self, element: object) -> str | None:
        return first_objection(self.conditions, element)

    def _of_size(self, n: int) -> CodedSet:
        raise NotImplementedError

    def _subset(self, conditions: Conditions) -> "GradedSet":
        return _GradedSubset(self, conditions)

    def _is_known_finite(self) -> bool:
        return self._bound() not in (None, inf)

    def _is_empty(self) -> bool:
        return self._greatest != inf and self._locate(0) is None

    def _planners(self) -> Sequence[Planner]:
        last = max(int(self._bound() or 0), self.least_size)
        return [self._of_size(n).planner for n in range(self.least_size, last + 1)]

    def _counts(self) -> Iterator[tuple[int, int]]:
        """Yield each size with its cardinality."""
        last_seen = self.least_size
        for n in count(self.least_size):
            if n == last_seen + _FEW_EMPTY_SIZES:
                self._bound(SECONDS_TO_REFUSE / 4)
            # Where the decision is only slow, it is quicker to look further first.
            patience = 4 * _MOST_EMPTY_SIZES if self._refusal else _MOST_EMPTY_SIZES
            if n > last_seen + patience and self._bound() is None:
                raise NotImplementedError(f"cannot decide if {self} goes on past size {last_seen}")
            if self._greatest is not None and n > self._greatest:
                return
            cardinality = self._count_of_size(n)
            last_seen = n if cardinality else last_seen
            yield n, cardinality

    def _count_up_to(self, n: int) -> None:
        """Count every size up to this one at once, if an engine can."""
        routes = (r for engine in self.family.engines for r in engine.counts(n, self.conditions))
        counts = Choice(lambda: f"counting {describe(self)} up to size {n}", routes).answer()
        self._counted.update(enumerate(counts or ()))

    def _count_of_size(self, n: int) -> int:
        """One table counts every size up to its own, so it is made a little ahead of need."""
        if n not in self._counted:
            planner = self._of_size(n).planner
            if n > _LAST_SIZE_ALONE or not planner.closed_form:
                with suppress(ValueError):  # a limit or a rule may fail only past n
                    self._count_up_to(n + n // 4 + 4)
            if n not in self._counted:
                self._counted[n] = planner.count
        return self._counted[n]

    def _locate(self, rank: int) -> tuple[int, int] | None:
        """Return the size of the element with this rank, and its rank within that size."""
        totals = [0] * self.least_size
        for n, cardinality in self._counts():
            before = totals[-1] if totals else 0
            if rank < before + cardinality:
                return n, rank - before
            totals.append(before + cardinality)
            if n >= _LAST_SIZE_ALONE and n.bit_count() == 1 and totals[n // 4]:
                self._foresee(rank, n, [log2(totals[n >> k]) for k in (2, 1, 0)])
            elif n == _EARLY_SIZE and totals[n] > 2 * totals[n - 1] > 0:
                # Counts that take exponential time never get so far. Allow for twice this growth.
                growth = 2 * log2(totals[n] / totals[n - 1])
                size = n + int((log2(rank) - log2(totals[n])) / growth)
                if size > n + 4 and not self._is_known_finite():
                    self._of_size(min(size, _LAST_SIZE_ALONE)).planner.counting().afford()
        return None

    def _foresee(self, rank: int, n: int, bits: Sequence[float]) -> None:
        """Refuse a far rank now. The ``bits`` are those of the totals up to n/4, n/2 and n."""
        earlier, later, left = bits[1] - bits[0], bits[2] - bits[1], log2(rank) - bits[2]
        if not later:
            return
        if later > 1.5 * earlier:  # exponential growth
            size = int(n + left / later * n / 2)
        else:
            size = int(n * 2 ** min(left / later, 900))
        if size < 4 * n or self._is_known_finite():
            return
        work = f"this rank is at a size near {quote(size)} in {describe(self)}: counting so far"
        afford(work, size * _SECONDS_FOR_A_SIZE, size * (200 + rank.bit_length() // 8))
        if 3 * size // 4 not in self._counted:
            self._count_up_to(size)

    def _size_at(self, rank: int) -> int:
        return (self._locate(rank) or (max(int(self._greatest or 0), 0), 0))[0]

    def _memory_of(self, n: int) -> int:
        return self.family.memory(n)

    def _unrank(self, rank: int) -> Any:
        place = self._locate(rank)
        return None if place is None else self._of_size(place[0]).unrank(place[1])

    def _elements(self, start: int, stop: int | None) -> Iterator[Any]:
        if (stop is not None and stop <= start) or (start and self._locate(start) is None):
            return
        offset = 0
        for n, cardinality in self._counts():
            if start < offset + cardinality:
                end = None if stop is None else stop - offset
                yield from self._of_size(n).iterator_range(max(start - offset, 0), end)
            offset += cardinality
            if stop is not None and stop <= offset:
                return

    def _rank(self, element: object) -> int:
        size = self.family.size_of(element)
        rank = int(self._of_size(size).rank(element))
        return rank + sum(self._count_of_size(n) for n in range(self.least_size, size)[::-1])

    def _successor(self, element: object) -> Any:
        n = self.family.size_of(element)
        if (successor := self._of_size(n).next(element)) is not False:
            return successor
        if self._greatest == inf and not self._of_size(n + 1).is_empty():
            return self._of_size(n + 1).first()
        return self._unrank(self._rank(element) + 1)

    @stored_name("sets.graded.GradedSet.graded_component")
    def graded_component(self, n: SupportsIndex) -> CodedSet:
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

    def grading(self, x: object) -> Integer:
        r"""
        Return the size of an element, as :meth:`graded_component` takes it.

        EXAMPLES::

            sage: from sage_schroder import DiSkTrees
            sage: DiSkTrees().grading("(.+.)")
            2
        """
        return Integer(self.family.size_of(self(x)))

    def grading_set(self) -> Parent:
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

    def _test_graded_components(self, **options: object) -> None:
        tester = self._tester(**options)
        for n in range(self.least_size + 5):
            for element in self.graded_component(n)[:20]:
                tester.assertEqual(self.grading(element), n)

    generating_function = generating_series = series.generating_function
    triangle = series.triangle
    system = series.system
    equation = series.equation
    limit_law = limit_laws.limit_law
    functional_equation = functional.functional_equation

    # Each of these says to give a size, unless the set is finite.
    distribution, generating_polynomial = FiniteSet.distribution, FiniteSet.generating_polynomial
    mean, variance, covariance = FiniteSet.mean, FiniteSet.variance, FiniteSet.covariance
    explain = FiniteSet.explain

    def _an_element_(self) -> Any:
        return self.first() if self.conditions or self._greatest != inf else self.unrank(7)

    def _test_enumerated_set_iter_list(self, **options: object) -> None:
        tester = self._tester(**options)
        if self._is_known_finite():
            tester.assertEqual(self.list()[:20], list(islice(self, 20)))
        else:
            tester.assertRaises(NotImplementedError, self.list)

    def is_finite(self) -> bool:
        r"""
        Return whether the set is finite, or refuse if no finite system of equations shows that.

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
        if self._bound() is None:
            slow = isinstance(self._refusal, CostError)
            advice = "give a size, or raise limits.SECONDS" if slow else "give a size"
            raise NotImplementedError(f"cannot decide whether {self} is finite: {advice}")
        return self._greatest != inf

    def cardinality(self) -> Integer | PlusInfinity:
        r"""
        Return the number of elements, which may be infinite, or refuse as :meth:`is_finite` does.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths(avoiding="UU").cardinality()
            +Infinity
        """
        return Integer(sum(count for _, count in self._counts())) if self.is_finite() else Infinity

    def last(self) -> Any:
        r"""
        Return the element of greatest rank, or refuse if the set is infinite.

        EXAMPLES::

            sage: from sage_schroder import DiSkTrees
            sage: DiSkTrees().last()
            Traceback (most recent call last):
            ...
            NotImplementedError: Di-sk trees is infinite, so it has no last element
        """
        if not self.is_finite():
            raise NotImplementedError(f"{self} is infinite, so it has no last element")
        self._check_has_ends()
        return self._of_size(self._size_at(self.cardinality() - 1)).last()

    random_element = sampling.random_element_by_size


class _TooSmall(CodedSet):
    def __init__(self, whole: GradedSet, n: int) -> None:
        self._whole = whole
        CodedSet.__init__(self, whole.family, n, whole.conditions)

    def _repr_(self) -> str:
        return f"{self._whole} of size {self.n}"

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("sets.graded.GradedSet.graded_component", self._whole, self.n)


class _GradedSubset(Subset, GradedSet):
    """What ``where`` gives on a set by size."""

    def __init__(self, whole: GradedSet, conditions: Conditions) -> None:
        self._describe(whole, conditions)
        self._parts: dict[int, CodedSet] = {}
        GradedSet.__init__(self, whole.family, whole.conditions + conditions, whole.least_size)

    def _greatest_size(self) -> float:
        try:
            return super()._greatest_size()
        except (NotAlgebraicError, limits.LimitError):
            if not self.whole._is_known_finite():
                raise
            return self.whole._bound()

    def _of_size(self, n: int) -> CodedSet:
        """The last few are kept, since each may have been listed."""
        if n not in self._parts:
            part = self.whole.graded_component(n)
            for condition in self.added:
                part = part._subset((condition,))
            self._parts = dict([*self._parts.items(), (n, part)][-_KEPT_PARTS:])
        return self._parts[n]
