"""Try some machines on small sizes, take the one that grows least, and foresee its cost."""

from collections.abc import Iterable
from math import exp, inf, log, sqrt
from time import thread_time
from typing import Generic, TypeVar

from sage_schroder.automata.tables import SLOWDOWN, Machine, WalkTable
from sage_schroder.limits import LimitError
from sage_schroder.support.budget import Budget, Cost, CostError, seconds_allowed
from sage_schroder.support.progress import Progress

Kind = TypeVar("Kind")

_ROUNDS = ((0.002, 6), (0.008, 3), (0.03, 1))
"""The seconds that each machine has had by the end of a round, and how many then stay."""

_LAST_ROUND = 0.25
_STEEP = 10
_FAR = 300
"""Machines are compared at this size at most, where their costs are still floats."""

_LEAST_EXPONENTIAL_RATE = 0.22
"""A logarithm that gains less than this for each unit of size is taken for a power's."""


class _Overrun(Exception):
    """One size has taken far longer than its round."""


class Trial(Generic[Kind]):
    """A machine of some ``kind``, with its latest table and the cost of each size so far."""

    def __init__(self, kind: Kind, machine: Machine) -> None:
        self.kind, self.machine = kind, machine
        self.costs: dict[int, Cost] = {}
        self.table: WalkTable | None = None
        self._spent = 0.0
        self._unfinished: dict[int, Cost] = {}
        """A size that took longer than was foreseen, as where a long pattern first fits."""

    def has(self, n: int) -> bool:
        """Return whether a size is counted."""
        return self.table is not None and self.table.has(n)

    def advance(self, n: int, seconds: float) -> None:
        """Count ever greater sizes up to n, until about so many seconds have gone in all."""

        seconds *= sqrt(SLOWDOWN)  # too few sizes would foresee nothing

        def check(cost: Cost) -> None:
            if cost.seconds > 6 * seconds:
                raise _Overrun(cost)

        while not self.has(n) and self._spent < seconds:
            size = max(self.costs, default=2)
            size = min(size + 1 + size // 8, n)
            before = SLOWDOWN * self.machine.cost().seconds
            try:
                self.table = WalkTable(self.machine, size, check)
            except (_Overrun, LimitError) as error:
                least = error.args[0] if isinstance(error, _Overrun) else Cost(inf, 0)
                if least.seconds > self.foresee(size).seconds:
                    self._unfinished = {size: least}
                return
            self.costs.setdefault(size, cost := self.table.cost())
            self._spent += cost.seconds - before + 1e-5 * size

    def foresee(self, n: int) -> Cost:
        """Return the cost of a size, from those that have been counted."""
        if self.has(n):
            return Cost()
        costs = self._unfinished | self.costs
        if not (sizes := sorted(size for size in costs if size)):
            return Cost(inf, 0)
        if (last := sizes[-1]) >= n or costs[last].seconds == inf:
            return costs[next((size for size in sizes if size >= n), last)]
        middle = max((s for s in sizes if s <= 0.82 * last), default=last)
        first = max((s for s in sizes if s <= 0.78 * middle), default=middle)
        points = [(size, costs[size]) for size in (first, middle, last)]
        return Cost(*(extrapolated([(s, cost[i]) for s, cost in points], n) for i in range(2)))

    def suits_every_size(self, n: int) -> bool:
        """Return whether one table has the sizes up to n, for little more than most would take."""
        seconds = self.foresee(n).seconds
        is_steep = seconds > max(_LAST_ROUND, _STEEP * self.foresee(4 * n // 5).seconds)
        return self.machine.has_one_start and not is_steep

    def reach(self, n: int) -> int:
        """Return the greatest size below n that is foreseen to be within the limits."""
        low, high = min(max(self.costs, default=0), n), n
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if self.foresee(middle).is_affordable() else (low, middle)
        return low

    def memory(self) -> float:
        """Return the bytes that are kept."""
        return max((cost.memory for cost in self.costs.values()), default=0)

    def afford(self, n: int, work: str) -> Cost:
        """Return the cost of a size, or refuse it and name the size that is in reach."""
        if not (cost := self.foresee(n)).is_affordable():
            raise CostError(f"{work}, which is foreseen to reach length {self.reach(n)},", cost)
        return cost

    def count(self, n: int, work: str) -> WalkTable:
        """Return a table that has the size n, if that can be afforded."""
        if self.table is not None and self.table.has(n):
            return self.table
        cost = self.afford(n, work)
        with Progress(lambda: 100) as progress:
            budget = Budget(work)
            budget.seconds = 2 * seconds_allowed()  # what was taken on is finished if it can be

            def check(spent: Cost) -> None:
                budget.allow(0, spent.memory)
                progress.show(min(int(100 * spent.seconds / (cost.seconds or 1)), 99))

            self.table = WalkTable(self.machine, n, check)
        self.costs[n] = self.table.cost()
        return self.table


def extrapolated(points: list[tuple[int, float]], n: int) -> float:
    """Fit a constant times a power times an exponential to three values, and take it at n."""
    (x0, y0), (x1, y1), (x2, y2) = ((size, log(max(value, 1e-7))) for size, value in points)
    if not x0 < x1 < x2:
        return exp(min(y2 + n - x2, 700))
    before, after = (y1 - y0) / log(x1 / x0), (y2 - y1) / log(x2 / x1)
    then, now = (x1 - x0) / log(x1 / x0), (x2 - x1) / log(x2 / x1)
    rate = min((after - before) / (now - then), after / now)
    if rate < _LEAST_EXPONENTIAL_RATE:
        rate = 0
    power = max(after - rate * now, 0 if rate else 1)
    return exp(min(y2 + rate * min(n - x2, 10**6) + power * (log(n) - log(x2)), 700))


def best(trials: Iterable[Trial[Kind]], n: int) -> Trial[Kind]:
    """Return the trial that is foreseen to count the size n soonest. It may have done so."""
    field, began = list(trials), thread_time()
    for trial in field:
        if trial.has(n):
            return trial
    for seconds, kept in _ROUNDS:
        for trial in field:
            trial.advance(n, seconds)
            if trial.has(n):
                return trial
        field = sorted(field, key=lambda trial: trial.foresee(min(n, _FAR)).seconds)[:kept]
        if thread_time() - began > seconds_allowed():  # another route is known to be as quick
            return field[0]
    field[0].advance(n, _LAST_ROUND)
    return field[0]
