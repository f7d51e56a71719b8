"""Finite enumerated sets."""

from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from random import Random
from typing import Any, NoReturn

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.sets_cat import Sets
from sage.rings.integer import Integer
from sage.structure.parent import Parent

from sage_schroder.sets import distributions, moments, sampling
from sage_schroder.sets.enumerated import EnumeratedSet
from sage_schroder.sets.planner import going_through
from sage_schroder.sets.routes import Choice
from sage_schroder.sets.subsets import Subset
from sage_schroder.sets.tallies import seconds_for_each
from sage_schroder.statistics.conditions import Condition, first_objection
from sage_schroder.support.arguments import describe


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

    def _subset(self, conditions: tuple[Condition, ...]) -> "FiniteSet":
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
        self._check_has_ends()
        return self._last()

    random_element = sampling.random_element
    distribution = distributions.distribution
    generating_polynomial = distributions.generating_polynomial
    explain = distributions.explain
    mean, variance, covariance = moments.mean, moments.variance, moments.covariance

    def equation(self, *statistics: object, **options: object) -> NoReturn:
        r"""
        Refuse, since this has one size. So do the other methods that are for all sizes at once.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths(10).limit_law("number_of_peaks")
            Traceback (most recent call last):
            ...
            ValueError: Schröder paths of semilength 10 has one size, and this needs all sizes:
            ask the set with no size, as in SchroderPaths() for SchroderPaths(10)
        """
        raise ValueError(
            f"{describe(self)} has one size, and this needs all sizes: "
            "ask the set with no size, as in SchroderPaths() for SchroderPaths(10)"
        )

    system = functional_equation = limit_law = triangle = equation
    generating_function = generating_series = equation


class _ListedSubset(Subset, FiniteSet):
    """What ``where`` gives on a set that is in no family. It keeps the ranks in the whole."""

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
        def listed() -> Sequence[int]:
            return array("q", (rank for rank, x in enumerate(self.whole) if not self._why_not(x)))

        seconds = partial(seconds_for_each, self.whole, [c.statistic for c in self.added])
        listing = going_through("a listing", listed, self.whole.at_least, seconds)
        return Choice(lambda: describe(self), [listing]).required()

    def _read(self, x: object) -> Any:
        return self.whole(x)

    def _examples(self) -> Iterable[Any]:
        return self.steps[0]

    def _why_not(self, element: Any) -> str | None:
        return first_objection(self.added, element)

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
