"""What every enumerated set of the package does, finite or not. Nothing here lists a set."""

import builtins
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice
from typing import Any, SupportsIndex

from sage.categories.category import Category
from sage.categories.homset import Homset
from sage.categories.sets_cat import EmptySetError
from sage.rings.integer import Integer
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_schroder import limits
from sage_schroder.grammars.tables import collector_paused
from sage_schroder.sets.endomorphisms import Endomorphisms
from sage_schroder.sets.planner import Planner
from sage_schroder.statistics.conditions import Condition, check_kind_of_values, read_conditions
from sage_schroder.storage import stored_name
from sage_schroder.support.arguments import describe, integer, natural, quote
from sage_schroder.support.budget import Cost, afford
from sage_schroder.sweeps.walks import RankedSet

_LONGEST_STEP_ON_FOOT = 1000
_ELEMENT_BYTES, _ELEMENT_SECONDS = 200, 7e-7
"""What an element of a list costs besides its entries."""


class RankError(IndexError, ValueError):
    """Sage's sets raise a ValueError for a rank out of range, and sequences an IndexError."""


@RankedSet.register
class EnumeratedSet(UniqueRepresentation, Parent):
    """A subclass supplies the methods that raise NotImplementedError here."""

    element_type: Any

    def _read(self, x: object) -> Any:
        """Return ``x`` as an element of the whole family, or raise a ValueError."""
        raise NotImplementedError

    def _why_not(self, element: Any) -> str | None:
        """Return why an element of the family is not in this set, if it is not."""
        raise NotImplementedError

    def _elements(self, start: int, stop: int | None) -> Iterator[Any]:
        """Go through the ranks from ``start`` to ``stop``, or to the end if that comes first."""
        raise NotImplementedError

    def _rank(self, element: Any) -> int:
        raise NotImplementedError

    def _unrank(self, rank: int) -> Any:
        """Return the element with this non-negative rank, or ``None``."""
        return next(self._elements(rank, rank + 1), None)

    def _successor(self, element: Any) -> Any:
        return self._unrank(self._rank(element) + 1)

    def _size_at(self, rank: int) -> int:
        """Return the size of the element with this rank, for the cost of a list."""
        raise NotImplementedError

    def _subset(self, conditions: builtins.tuple[Condition, ...]) -> "EnumeratedSet":
        raise NotImplementedError(f"{self} has no subsets by where")

    def _planners(self) -> Sequence[Planner]:
        """Return those of the parts of each size, if the set is finite and in a family."""
        return ()

    def _Hom_(self, codomain: Parent, category: Category | None = None) -> Homset:
        """Make ``Hom(P, P).identity()`` a bijection of this package."""
        if codomain is not self:
            raise TypeError("Sage's own class serves")  # which is how Hom is told so
        return Endomorphisms(self, self, category=category)

    def _examples(self) -> Iterable[Any]:
        """Return elements of this set's kind, the first of which is quick to find."""
        return self

    def _is_known_finite(self) -> bool:
        return self.is_finite()

    def _is_empty(self) -> bool:
        return self._is_known_finite() and not self.cardinality()

    def _check_has_ends(self) -> None:
        if self.is_empty():
            raise EmptySetError(f"{self} is empty")

    def _element_constructor_(self, x: object) -> Any:
        element = self._read(x)
        if objection := self._why_not(element):
            raise ValueError(f"{describe(element)} is not in {self}: {objection}")
        return element

    def __call__(self, x: object) -> Any:
        # Parent.__call__ would go through the coercion model, and let some elements by unchecked.
        return self._element_constructor_(x)

    def __contains__(self, x: object) -> bool:
        try:
            element = self._read(x)
        except limits.LimitError:
            raise
        except ValueError:
            return False
        return not self._why_not(element)

    def __bool__(self) -> bool:
        return not self.is_empty()

    def __iter__(self) -> Iterator[Any]:
        return self._elements(0, None)

    def __getitem__(self, index: SupportsIndex | slice) -> Any:
        if isinstance(index, slice):
            return self.unrank_range(index.start, index.stop, index.step)
        rank = integer(index, "a rank")
        if rank < 0 and self._is_known_finite() and rank >= -self.cardinality():
            return self.last() if rank == -1 else self.unrank(rank + self.cardinality())
        return self.unrank(rank)

    def _an_element_(self) -> Any:
        return self.first()

    def _test_rank(self, **options: object) -> None:
        tester = self._tester(**options)
        for rank, element in enumerate(islice(self, 20)):
            tester.assertEqual(self.rank(element), rank)
            tester.assertEqual(self.unrank(rank), element)

    def where(self, /, *condition: object, **conditions: object) -> "EnumeratedSet":
        r"""
        Return the subset on which a statistic has some values, in the order of this set.

        It is a full enumerated set. It is listed only if a statistic has no rules. It has its
        own copy of your functions and of their variables, as they are at this call.

        INPUT:

        - ``condition`` -- a statistic; and then a value, a range, a set or list of values, or a
          predicate on values, without which true values are kept
        - ``conditions`` -- the same, with a statistic's name as the keyword

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths, SeparablePermutations, Statistic
            sage: P = SchroderPaths(30).where(height=range(3), number_of_valleys=10); P
            Schröder paths of semilength 30 where height is in range(0, 3) and number_of_valleys
            is 10
            sage: P.cardinality(), P.first()
            (7798132713672150, HHHHHHHHHHHHHHHHHHHUDUDUDUDUDUDUDUDUDUDUD)
            sage: SchroderPaths().where(Statistic("number_of_factors", "UH"), 0)[:6]
            [ε, H, UD, HH, HUD, UDH]
            sage: SeparablePermutations(4).where(lambda w: w == w.inverse()).cardinality()
            10
        """
        added = read_conditions(self.element_type, condition, conditions, self._examples())
        for one in added:
            check_kind_of_values(one, self._examples())
        return self._subset(added)

    @stored_name("SchroderPaths._narrowed")
    def _narrowed(self, *steps: Sequence[object]) -> "EnumeratedSet":
        """Rebuild a stored subset, from the arguments of each ``where``."""
        conditions = (c for step in steps for c in read_conditions(self.element_type, step, {}))
        return self._subset(builtins.tuple(conditions))

    def is_parent_of(self, x: object) -> bool:
        r"""
        Return whether ``x`` is in the set as it stands, with no conversion.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath, SchroderPaths
            sage: [SchroderPaths(1).is_parent_of(x) for x in (SchroderPath("H"), "H")]
            [True, False]
        """
        return isinstance(x, self.element_type) and x in self

    def is_empty(self) -> bool:
        r"""
        Return whether the set has no element.

        EXAMPLES::

            sage: from sage_schroder import LittleSchroderPaths
            sage: [LittleSchroderPaths(3, hills=k).is_empty() for k in range(5)]
            [False, False, True, False, True]
        """
        return self._is_empty()

    def first(self) -> Any:
        r"""
        Return the element of rank 0.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths(4, hills=1).first()
            HHHUD
        """
        self._check_has_ends()
        return self._unrank(0)

    def next(self, x: object) -> Any:
        r"""
        Return the element after ``x``, or ``False`` if ``x`` is the last.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths(2).next("UHD"), SchroderPaths(2).next("UUDD")
            (UUDD, False)
            sage: SchroderPaths().next("UUDD")
            HHH
        """
        successor = self._successor(self(x))
        return False if successor is None else successor

    def rank(self, x: object) -> Integer:
        r"""
        Return the number of elements before ``x``.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths(30).rank("(UD)^30")
            96698722376309481475
        """
        return Integer(self._rank(self(x)))

    def unrank(self, rank: SupportsIndex) -> Any:
        r"""
        Return the element with this rank, counted from 0.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutations
            sage: P = SeparablePermutations(1000)
            sage: P.rank(P.unrank(10^700)) == 10^700
            True
        """
        rank = integer(rank, "a rank")
        element = self._unrank(rank) if rank >= 0 else None
        if element is None:
            raise RankError(f"rank {quote(rank)} is out of range for {self}")
        return element

    def iterator_range(
        self,
        start: SupportsIndex | None = None,
        stop: SupportsIndex | None = None,
        step: SupportsIndex | None = None,
    ) -> Iterator[Any]:
        r"""
        Return an iterator over a slice of the set, which starts without walking there.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: next(SchroderPaths(12).iterator_range(10^7))
            UDUUUHDHUDUDHUDHDDH
        """
        start, stop, step = self._slice(start, stop, step)
        if 0 < step <= _LONGEST_STEP_ON_FOOT:
            return islice(self._elements(start, stop), 0, None, step)
        ranks = count(start, step) if stop is None else range(start, stop, step)
        return (self._unrank(rank) for rank in ranks)

    def unrank_range(
        self,
        start: SupportsIndex | None = None,
        stop: SupportsIndex | None = None,
        step: SupportsIndex | None = None,
    ) -> builtins.list[Any]:
        r"""
        Return a slice of the set as a list; ``P[start:stop:step]`` is the same.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths(3)[:3], SchroderPaths(3)[-2:]
            ([HHH, HHUD, HUDH], [UUHDD, UUUDDD])
        """
        first, end, stride = self._slice(start, stop, step)
        if end is None and not self._is_known_finite():
            self.is_finite()  # refuses if that is not known
            raise NotImplementedError(f"cannot list {self}, which is infinite")
        if end is None or not self._cost_of_list(first, end, stride).is_affordable():
            if self._is_known_finite():
                total = self.at_least()
                end = total if end is None else min(end, total)
            work = f"a list from {describe(self)}, in place of iterating over it,"
            afford(work, *self._cost_of_list(first, end, stride))
        elements = self.iterator_range(start, stop, step)
        with collector_paused():
            return builtins.list(elements)

    def list(self) -> builtins.list[Any]:
        r"""
        Return a new list of the elements. The set does not keep it.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths(2).list()
            [HH, HUD, UDH, UDUD, UHD, UUDD]
        """
        return self.unrank_range()

    def tuple(self) -> builtins.tuple[Any, ...]:
        r"""
        Return a tuple of the elements.

        EXAMPLES::

            sage: from sage_schroder import DiSkTrees
            sage: DiSkTrees(2).tuple()
            ((.+.), (.-.))
        """
        return builtins.tuple(self.list())

    def at_least(self) -> int:
        r"""
        Return the cardinality, or `10^{1000}` for a set that is surely greater and slow to count.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths(4).at_least(), SchroderPaths(10^9).at_least() == 10^1000
            (90, True)
        """
        return int(self.cardinality())

    def _cost_of_list(self, start: int, stop: int, step: int) -> Cost:
        length = min(max(-((start - stop) // step), 0), 10**280)
        cost = Cost(length * _ELEMENT_SECONDS, length * _ELEMENT_BYTES)
        if not length or not (cost.is_affordable() or self._is_known_finite()):
            return cost  # the size at such a rank may be slow to find
        memory = length * self._memory_of(self._size_at(max(start, stop)))
        return Cost(cost.seconds, cost.memory + memory)

    def _memory_of(self, n: int) -> int:
        return 8 * n

    def _slice(self, start: Any, stop: Any, step: Any) -> Any:
        """Return the bounds as integers. The set is counted only if they depend on its end."""
        start, stop, step = (
            None if bound is None else integer(bound, "a bound of a slice")
            for bound in (start, stop, step)
        )
        if step == 0:
            raise ValueError("the step of a slice cannot be zero")
        if min(start or 0, stop or 0) >= 0 and 0 < (step or 1) <= _LONGEST_STEP_ON_FOOT:
            return start or 0, stop, step or 1
        if not self._is_known_finite():
            natural(1 if step is None else step, "the step of a slice of an infinite set")
            natural(min(start or 0, stop or 0), "a bound of a slice of an infinite set")
            return start or 0, stop, step
        return slice(start, stop, step).indices(int(self.cardinality()))
