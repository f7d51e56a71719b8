"""The planner of a set of one size: it gathers its family's routes, and derives more from them."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from math import prod
from numbers import Rational as Fraction
from typing import TypeVar

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_schroder.grammars.forms import Form
from sage_schroder.grammars.language import Language
from sage_schroder.grammars.listed import ListedLanguage
from sage_schroder.limits import LimitError
from sage_schroder.sets.family import Family
from sage_schroder.sets.routes import (
    QUICK,
    Choice,
    Conditions,
    Counts,
    Engine,
    Products,
    Route,
    Sampler,
    by_trial,
)
from sage_schroder.sets.tallies import kept_batches, seconds_for_each
from sage_schroder.statistics.conditions import Condition
from sage_schroder.statistics.named import Function, Statistic
from sage_schroder.support.arguments import quote
from sage_schroder.support.budget import SECONDS_TO_REFUSE, Cost, afford, within

Answer = TypeVar("Answer")
Value = TypeVar("Value")

ASTRONOMICAL = 10**1000
"""Stands for the cardinality of a set that is past every limit, and would be slow to count."""


class Planner:
    """
    For the elements of size ``n`` that meet some conditions. ``name()`` is that of their set.

    ``wider`` is the planner of a set with fewer of these conditions, which may have been listed.
    """

    def __init__(
        self,
        family: Family,
        n: int,
        conditions: Conditions,
        name: Callable[[], str],
        wider: "Planner | None" = None,
    ) -> None:
        self.family, self.n, self.conditions = family, n, conditions
        self.name, self._wider = name, wider

    @cached_property
    def closed_form(self) -> Language | None:
        """The language, if formulas give it at no cost."""
        first = next(iter(self._engine_languages(self.conditions)), None)
        return first.run() if first and first.is_preferred and not first.forecast else None

    @cached_property
    def language(self) -> Language:
        """The codes of the elements. With no engine for them, they are listed as far as needed."""
        if self.closed_form:
            return self.closed_form
        if not self._has_engine and self.conditions:
            return self._listed
        return Choice(self.name, self._language_routes()).required()

    @cached_property
    def count(self) -> int:
        """The number of elements."""
        return self.counting().required()

    def counting(self) -> Choice[int]:
        """Return the choice of a route to the count."""
        return Choice(lambda: f"the cardinality of {self.name()}", self._count_routes())

    def at_least(self) -> int:
        """Return the count, or ``ASTRONOMICAL`` if it is surely greater and slow to find."""
        is_huge = self.closed_form and self.closed_form.is_astronomical()
        return ASTRONOMICAL if is_huge else self.count

    def is_empty(self, needs_language: bool = False) -> bool:
        """Return whether there is no element. A caller that goes on to the language says so."""
        if self.closed_form or not self._has_engine:
            return self.language.is_empty()
        if "count" not in vars(self):
            routes = (r for e in self.family.engines for r in e.is_empty(self.n, self.conditions))
            if (answer := Choice(self.name, routes).answer()) is not None:
                return answer
        if needs_language and "count" not in vars(self):
            try:  # its refusal must not wait for a long count
                return self.language.is_empty()
            except LimitError:
                with suppress(LimitError), within(SECONDS_TO_REFUSE / 2):
                    if not self.count:
                        return True
                raise
        return not self.count

    @cached_property
    def sampler(self) -> Sampler:
        """What draws the code of a uniform element."""
        routes = (r for e in self.family.engines for r in e.samplers(self.n, self.conditions))
        return Choice(lambda: f"a sample of {self.name()}", routes).answer() or self.language.sample

    def distribution_routes(self, statistics: Sequence[Function]) -> Iterator[Route[Counts]]:
        """Yield the routes to a joint distribution that list nothing."""
        return self._with_derived(lambda engine: (), statistics, lambda counts: counts)

    def moment_routes(
        self, statistics: Sequence[Function], products: Products
    ) -> Iterator[Route[Sequence[Rational]]]:
        """Yield the routes to the sums of some products of statistics that list nothing."""
        return self._with_derived(
            lambda engine: engine.moments(self.n, self.conditions, statistics, products),
            statistics,
            partial(sums_of, products),
            is_more_work=True,
        )

    def _engine_languages(self, conditions: Conditions) -> Iterator[Route[Language]]:
        for engine in self.family.engines:
            yield from engine.language(self.n, conditions)

    @cached_property
    def _has_engine(self) -> bool:
        return any(self._engine_languages(self.conditions))

    def _language_routes(self) -> Iterator[Route[Language]]:
        yield from self._engine_languages(self.conditions)
        if self.conditions:
            yield self._listing()

    def _count_routes(self) -> Iterator[Route[int]]:
        def counted(language: Language) -> int:
            self.language = language  # for the ranks and samples that may follow
            return language.cardinality()

        def direct(engine: Engine) -> Iterator[Route[int]]:
            yield from (own := list(engine.count(self.n, self.conditions)))
            for route in engine.language(self.n, self.conditions):
                if all(route.name != other.name for other in own):
                    yield route.then(counted)

        if self.closed_form:
            yield replace(by_trial("a formula", self.closed_form.cardinality), is_preferred=True)
            return
        if "language" in vars(self) and self.language.is_counted:
            cost = self.language.counting_cost()
            yield Route("its language, which is at hand", self.language.cardinality, cost)
            return
        yield from self._with_derived(direct, [], lambda counts: sum(counts.values()))
        if self.conditions:
            yield self._listing().then(counted)

    def _with_derived(
        self,
        direct: Callable[[Engine], Iterable[Route[Answer]]],
        statistics: Sequence[Function],
        finish: Callable[[Counts], Answer],
        is_more_work: bool = False,
    ) -> Iterator[Route[Answer]]:
        """
        Yield each engine's own routes, and those through a distribution.

        Where an engine has a route of one name twice, the later, which finds more, is left out.
        """
        for engine in self.family.engines:
            names = set()
            for route in direct(engine):
                names.add(route.name)
                yield route
            for marked in self._markings():
                for joint in self._through_joint(engine, statistics, marked):
                    if joint.name not in names:
                        names.add(joint.name)
                        route = joint.then(finish)
                        yield _derived(route) if marked or is_more_work else route

    def _markings(self) -> Iterator[Conditions]:
        """Yield the sets of conditions to try as statistics: none, each, and the last few."""
        named = tuple(c for c in self.conditions if isinstance(c.statistic, Statistic))
        yield ()
        yield from ((condition,) for condition in reversed(named))
        yield from (named[start:] for start in reversed(range(len(named) - 1)))

    def _through_joint(
        self, engine: Engine, statistics: Sequence[Function], marked: Conditions
    ) -> Iterator[Route[Counts]]:
        """Yield the routes on which the ``marked`` conditions are put to a joint distribution."""
        joint = list(statistics)
        for condition in marked:
            if condition.statistic not in joint:
                joint.append(condition.statistic)
        tests = [(joint.index(condition.statistic), condition.keeps) for condition in marked]

        def kept(counts: Counts) -> Counts:
            total = Counter[tuple[Hashable, ...]]()
            for row, count in counts.items():
                if all(keeps(row[index]) for index, keeps in tests):
                    total[row[: len(statistics)]] += count
            return total

        others = tuple(c for c in self.conditions if c not in marked)
        for route in engine.distribution(self.n, others, joint) if joint else ():
            yield route.then(kept) if marked else route

    @cached_property
    def _filter(self) -> tuple[Condition, "Planner"]:
        """The condition that a listing tests, and the set that it goes through."""
        unserved = [c for c in self.conditions if not any(self._engine_languages((c,)))]
        tested = (unserved or self.conditions)[-1]
        others = tuple(c for c in self.conditions if c is not tested)
        wider = self._wider
        if wider and wider.conditions == others:
            return tested, wider
        if wider and tested in wider.conditions:
            wider = None
        return tested, Planner(self.family, self.n, others, self.name, wider)

    @cached_property
    def _listed(self) -> Language:
        tested, wider = self._filter

        def before_all() -> None:
            listing = self._listing(is_alone=True)
            Choice(self.name, [listing]).answer()

        return ListedLanguage(
            self.n, lambda: kept_batches(wider, tested.statistic, tested.keeps), before_all
        )

    def _listing(self, is_alone: bool = False) -> Route[Language]:
        tested, wider = self._filter
        seconds = partial(seconds_for_each, wider, [tested.statistic], has_kernels=False)
        has_rivals = self._has_engine and not is_alone
        return going_through("a listing", lambda: self._listed, wider.at_least, seconds, has_rivals)


def going_through(
    name: str,
    run: Callable[[], Answer],
    count: Callable[[], int],
    seconds: Callable[[], float],
    has_rivals: bool = False,
) -> Route[Answer]:
    """Return a route that takes some seconds for each element of a set."""

    def forecast() -> Cost | None:
        if not has_rivals:
            total = count()
        else:
            try:  # if even the count is slow, a rival does better
                with within(SECONDS_TO_REFUSE / 4):
                    total = count()
            except LimitError:
                return None
        amount = total if total < 10**20 else f"at least 10^{Integer(total).ndigits() - 1}"
        cost = Cost(min(total, 10**290) * seconds())
        afford(f"{name} of {amount} elements", cost.seconds)
        return cost

    return Route(name, run, Cost(QUICK), forecast)


def _derived(route: Route[Answer]) -> Route[Answer]:
    """Return a route that finds more than is wanted, and so is asked after those that do not."""
    cost = Cost(max(route.cost.seconds, QUICK / 10), route.cost.memory)
    return replace(route, name=f"{route.name} for a distribution", cost=cost, is_preferred=False)


def as_number(value: Value) -> Value:
    """Refuse a value that has no mean."""
    if not isinstance(value, (Fraction, Form)):
        raise ValueError(
            f"a moment needs values that are integers or rationals, not {quote(value)}"
        )
    return value


def sums_of(products: Products, counts: Counts) -> Sequence[Rational]:
    """Return the sum of each product of statistics over the elements of a distribution."""
    rows = [([QQ(as_number(v)) for v in row], Integer(count)) for row, count in counts.items()]
    return [QQ(sum(count * prod(row[i] for i in p) for row, count in rows)) for p in products]
