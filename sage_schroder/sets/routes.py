"""A route to an answer, the interface of the engines that offer routes, and the choice of one."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from math import inf
from random import Random
from time import thread_time
from typing import Generic, TypeVar, cast

from sage.rings.rational import Rational

from sage_schroder.algebra.systems import System
from sage_schroder.grammars.language import Language
from sage_schroder.grammars.sampling.specification import Specification
from sage_schroder.limits import LimitError
from sage_schroder.statistics.conditions import Condition
from sage_schroder.statistics.named import Function
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.budget import Cost, CostError, within

Answer = TypeVar("Answer")
Other = TypeVar("Other")

Conditions = tuple[Condition, ...]
Counts = Mapping[tuple[Hashable, ...], int]
"""The number of elements for each tuple of values that occurs."""
Products = Sequence[tuple[int, ...]]
"""Products of statistics, by their indices. The empty one is 1."""

Sampler = Callable[[Random], bytes]
"""Draws the code of an exactly uniform element, of a set that has one."""

QUICK = 0.1
"""The seconds that any forecast may take."""


@dataclass(frozen=True)
class Route(Generic[Answer]):
    """
    One way to an answer. Nothing is computed until ``forecast`` or ``run`` is called.

    Where there is a ``forecast``, ``cost`` is only what it takes to ask: it is asked if no route is
    known to cost less than that. It works for about a second at most, and returns the cost of
    ``run`` or raises it in a ``CostError``. Either returns ``None`` if the route does not apply.
    """

    name: str
    """A noun with its article, as in "a table"."""
    run: Callable[[], Answer | None]
    cost: Cost = Cost()  # noqa: RUF009
    forecast: Callable[[], Cost | None] | None = None
    is_preferred: bool = False
    """If it is within the limits, it is taken with no look at the routes after it."""
    is_limited: bool = True
    """Whether it is held to the limits. A sweep that the user asked for is not."""

    def then(self, finish: Callable[[Answer], Other]) -> "Route[Other]":
        """Return the route to what follows cheaply from this answer."""

        def run() -> Other | None:
            answer = self.run()
            return None if answer is None else finish(answer)

        return replace(cast(Route[Other], self), run=run)


def by_trial(
    name: str, run: Callable[[], Answer | None], seconds: float = QUICK, least: float = 0
) -> Route[Answer]:
    """Return a route whose ``run`` states its cost to the budget: it is tried for some seconds."""
    remembered = cache(run)

    def forecast() -> Cost | None:
        with within(seconds):
            return None if remembered() is None else Cost()

    return Route(name, remembered, Cost(least), forecast)


class Engine:
    """
    Offers routes to answers on the elements of one family that meet some conditions.

    Each method yields none where the engine does not apply, and must itself be quick. The planner
    derives what an engine leaves out: a count from a language or a distribution, a sample from a
    language, moments from a distribution, and any of these under conditions from a joint one.
    """

    def count(self, n: int, conditions: Conditions) -> Iterable[Route[int]]:
        """Yield routes to the number of elements of size ``n``."""
        return ()

    def counts(self, n: int, conditions: Conditions) -> Iterable[Route[Sequence[int]]]:
        """Yield routes to those numbers for all the sizes from 0 to ``n`` at once."""
        return ()

    def distribution(
        self, n: int, conditions: Conditions, statistics: Sequence[Function]
    ) -> Iterable[Route[Counts]]:
        """Yield routes to the joint distribution of one or more statistics."""
        return ()

    def moments(
        self, n: int, conditions: Conditions, statistics: Sequence[Function], products: Products
    ) -> Iterable[Route[Sequence[Rational]]]:
        """Yield routes to the sum of each product over the elements."""
        return ()

    def language(self, n: int, conditions: Conditions) -> Iterable[Route[Language]]:
        """Yield routes to the codes of the elements, in the order of the family."""
        return ()

    def is_empty(self, n: int, conditions: Conditions) -> Iterable[Route[bool]]:
        """Yield routes to whether there is no element, if that is quicker than to count."""
        return ()

    def samplers(self, n: int, conditions: Conditions) -> Iterable[Route[Sampler]]:
        """Yield routes to a sampler that is quicker than the language's."""
        return ()

    def specification(
        self, conditions: Conditions, statistics: Sequence[Function]
    ) -> Iterable[Route[Specification]]:
        """Yield routes to a :meth:`system` whose derivations spell the elements, to sample from."""
        return ()

    def system(
        self, conditions: Conditions, statistics: Sequence[Function], names: Sequence[str]
    ) -> Iterable[Route[System]]:
        """Yield routes to a system for every size, with a variable of each name for a statistic."""
        return ()


@stored_name("sets.Plan")
class Plan:
    r"""
    What ``explain`` returns: the name of the ``route`` to some ``work``, and its ``cost``.

    ``others`` has the costs of the other routes that were asked, by name.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: plan = SchroderPaths(20).explain("dinv")
        sage: plan.route, plan.is_refused, loads(dumps(plan)).cost == plan.cost
        ('a sweep', True, True)
    """

    def __init__(
        self,
        work: str,
        route: str,
        cost: Sequence[float],
        others: Mapping[str, Sequence[float]],
        is_refused: bool,
    ) -> None:
        self.work, self.route, self.cost, self.is_refused = work, route, Cost(*cost), is_refused
        self.others = {name: Cost(*cost) for name, cost in others.items()}

    def __repr__(self) -> str:
        verdict = ", which is past the limits" if self.is_refused else ""
        lines = [f"{self.work}: by {self.route}, estimated at {self.cost}{verdict}"]
        lines += [f"not by {name}, estimated at {cost}" for name, cost in self.others.items()]
        return "\n    ".join(lines)

    def __reduce__(self) -> tuple[object, ...]:
        others = {name: tuple(cost) for name, cost in self.others.items()}
        arguments = self.work, self.route, tuple(self.cost), others, self.is_refused
        return stored_as("sets.Plan", *arguments)


@dataclass(eq=False)
class _Estimate(Generic[Answer]):
    """A route with its cost from now on, and the seconds that its forecast took."""

    route: Route[Answer]
    cost: Cost
    spent: float = 0
    refusal: CostError | None = None
    patience: float = inf
    """The seconds after which it yields to a route of which more is known."""

    def is_allowed(self) -> bool:
        return self.cost.is_affordable() or not self.route.is_limited

    def certainty(self) -> int:
        """Return 2 for a whole estimate, 1 for a lower bound, and 0 if a trial just ran out."""
        if not (self.refusal and self.refusal.is_lower_bound):
            return 2
        return int(self.cost.seconds > 2 * self.spent)


class Choice(Generic[Answer]):
    """
    The choice among some routes. ``work()`` names what they lead to.

    ALGORITHM:

    Best-first search: the route of least cost is run, or asked for its forecast if it has one.
    Beside a route whose cost is more certain it gets half of that cost, and the rest only last.
    """

    def __init__(self, work: Callable[[], str], routes: Iterable[Route[Answer]]) -> None:
        self._work, self._routes = work, routes
        self._estimates: list[_Estimate[Answer]] = []
        self._fixed_bound: LimitError | None = None

    def answer(self) -> Answer | None:
        """Return the answer by the cheapest route, or ``None`` if none applies, or refuse."""
        for estimate in self._cheapest_first():
            try:
                with within(estimate.patience):
                    if (answer := estimate.route.run()) is not None:
                        return answer
            except CostError as refusal:
                estimate.cost, estimate.refusal = refusal.cost, refusal
                continue
            except LimitError as refusal:
                self._fixed_bound = self._fixed_bound or refusal
            self._estimates.remove(estimate)
        if self._estimates or self._fixed_bound:
            raise self._refusal()
        return None

    def required(self) -> Answer:
        """Return the answer by the cheapest route, or refuse."""
        if (answer := self.answer()) is None:
            raise self._refusal()
        return answer

    def afford(self) -> None:
        """Refuse as :meth:`required` would, but run no route."""
        if next(self._cheapest_first(), None) is None:
            raise self._refusal()

    def plan(self) -> Plan:
        """Return the route that :meth:`answer` would run first, or else the least hopeless."""
        chosen = next(self._cheapest_first(), None)
        if not self._estimates:
            raise self._refusal()
        best = chosen or min(self._estimates, key=lambda estimate: estimate.cost)
        others = {e.route.name: e.cost for e in self._estimates if e is not best}
        cost = Cost(best.spent + best.cost.seconds, best.cost.memory)
        return Plan(self._work(), best.route.name, cost, others, chosen is None)

    def _cheapest_first(self) -> Iterator[_Estimate[Answer]]:
        """Yield the routes that are within the limits."""
        unasked: list[Route[Answer]] = []
        allowed: list[_Estimate[Answer]] = []
        postponed: list[_Estimate[Answer]] = []
        for route in self._routes:
            if route.is_preferred:
                yield from self._ask(route, inf)
            elif route.forecast:
                unasked.append(route)
            else:
                allowed += self._ask(route, inf)
        unasked.sort(key=lambda route: route.cost.seconds)
        while unasked or allowed:
            allowed.sort(key=lambda estimate: estimate.cost.seconds)
            least = allowed[0].cost.seconds if allowed else inf
            if unasked and unasked[0].cost.seconds < least:
                allowed += self._ask(unasked.pop(0), max(least, QUICK))
            else:
                estimate = allowed.pop(0)
                rivals = [e for e in allowed if e.certainty() > estimate.certainty()]
                if rivals:
                    estimate.patience = rivals[0].cost.seconds / 2
                    postponed.append(estimate)
                if estimate.patience > estimate.cost.seconds:
                    yield estimate
        for estimate in postponed:
            if estimate in self._estimates and estimate.is_allowed():
                estimate.patience = inf
                yield estimate

    def _ask(self, route: Route[Answer], seconds: float) -> list[_Estimate[Answer]]:
        """Return the estimate of a route, if it applies and is within the limits."""
        began, refusal = thread_time(), None
        try:
            with within(seconds):
                cost = route.forecast() if route.forecast else route.cost
        except CostError as error:
            cost, refusal = error.cost, error
        except LimitError as error:
            cost, self._fixed_bound = None, self._fixed_bound or error
        if cost is None:
            return []
        self._estimates.append(estimate := _Estimate(route, cost, thread_time() - began, refusal))
        return [estimate] if estimate.is_allowed() else []

    def _refusal(self) -> LimitError:
        if self._fixed_bound or not self._estimates:
            reason = self._fixed_bound or "no route leads to it"
            return LimitError(f"{self._work()} is out of reach: {reason}")
        best = min(self._estimates, key=lambda estimate: estimate.cost)
        refusal = best.refusal or CostError(best.route.name, best.cost)
        work = f"{self._work()} is out of reach: {refusal.work}"
        return CostError(work, refusal.cost, refusal.is_lower_bound)
