"""The routes for a family whose elements are walks: tables, and what follows from its system."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache
from typing import Any

from sage_schroder.algebra.systems import System
from sage_schroder.automata.walk_ranks import RankedWalks
from sage_schroder.automata.walks import Answers, Walks, WalkTally
from sage_schroder.families.sums import Sums
from sage_schroder.grammars.language import Language
from sage_schroder.grammars.sampling.specification import Specification
from sage_schroder.sets.by_recurrence import ByRecurrence
from sage_schroder.sets.routes import Answer, Conditions, Counts, Route
from sage_schroder.statistics.named import Function
from sage_schroder.support.budget import Cost, CostError

_SECONDS_TO_ASK = 0.002

_latest: dict[Hashable, Answers] = {}
"""The last table of a distribution, which has the smaller sizes that a triangle asks for next."""


class WalkEngine(ByRecurrence, ABC):
    """A subclass says which statistics its walks can follow, and gives the walks and the system."""

    seconds_to_ask_for_a_recurrence = 0.15

    @abstractmethod
    def follows(self, statistic: Function) -> bool:
        """Return whether a statistic that is no sum is one of its own."""

    @abstractmethod
    def walks(self, conditions: Conditions, reported: Sequence[Function]) -> Walks:
        """Return the walks that meet the conditions, with outcomes for statistics of its own."""

    @abstractmethod
    def derived(self, conditions: Conditions, statistics: Sequence[Function]) -> System:
        """Return the system, or raise why there is none."""

    @abstractmethod
    def coded(self, conditions: Conditions, statistics: Sequence[Function]) -> Specification:
        """Return a system whose derivations spell the elements, or raise why there is none."""

    def exact(self, statistic: Function, value: Any) -> Any:
        """Return the value that an outcome stands for."""
        return value

    def _applies(self, conditions: Conditions, statistics: Sequence[Function] = ()) -> bool:
        return all(map(self.follows, Sums(statistics, conditions).summands))

    def _by_table(
        self,
        conditions: Conditions,
        make: Callable[[], WalkTally],
        read: Callable[[WalkTally], Answer],
    ) -> Route[Answer]:
        """The name tells the planner that it is another route to mark a condition instead."""
        name, tally = "a table", cache(make)
        if conditions:
            name += f" that follows {len(conditions)} condition{'s' if conditions[1:] else ''}"

        def run() -> Answer:
            return read(tally().finish(name))

        def forecast() -> Cost:
            try:
                return tally().forecast()
            except CostError:  # a tally does not go on after an error, and this may be asked again
                tally.cache_clear()
                raise

        return Route(name, run, Cost(_SECONDS_TO_ASK), forecast)

    def count(self, n: int, conditions: Conditions) -> Iterator[Route[int]]:
        if self._applies(conditions):
            yield self._by_table(
                conditions,
                lambda: WalkTally(self.walks(conditions, ()), n),
                lambda tally: tally.answers().of_size(n).get((), 0),
            )
            yield from super().count(n, conditions)

    def counts(self, n: int, conditions: Conditions) -> Iterator[Route[Sequence[int]]]:
        def read(tally: WalkTally) -> Sequence[int]:
            return [tally.answers().of_size(size).get((), 0) for size in range(n + 1)]

        if self._applies(conditions):
            yield self._by_table(
                conditions, lambda: WalkTally(self.walks(conditions, ()), n, keeps_all=True), read
            )
            yield from super().counts(n, conditions)

    def distribution(
        self, n: int, conditions: Conditions, statistics: Sequence[Function]
    ) -> Iterator[Route[Counts]]:
        if not self._applies(conditions, statistics):
            return
        sums = Sums(statistics)
        reported = tuple(sums.summands)
        key = self, conditions, reported

        def joint(answers: Answers) -> Counts:
            outcomes = answers.of_size(n).items()
            return sums.counts((list(map(self.exact, reported, o)), count) for o, count in outcomes)

        def read(tally: WalkTally) -> Counts:
            _latest.clear()
            _latest[key] = answers = tally.answers()
            return joint(answers)

        if (known := _latest.get(key)) and n in known.totals:
            yield Route("a table, which is at hand", lambda: joint(known))
            return
        yield self._by_table(
            conditions, lambda: WalkTally(self.walks(conditions, reported), n), read
        )
        yield from super().distribution(n, conditions, statistics)

    def language(self, n: int, conditions: Conditions) -> Iterator[Route[Language]]:
        if self._applies(conditions):
            yield self._by_table(
                conditions,
                lambda: WalkTally(self.walks(conditions, ()), n, keeps_levels=True),
                RankedWalks,
            )

    def system(
        self, conditions: Conditions, statistics: Sequence[Function], names: Sequence[str]
    ) -> Iterator[Route[System]]:
        if self._applies(conditions, statistics):
            yield Route("a machine with one counter", lambda: self.derived(conditions, statistics))

    def specification(
        self, conditions: Conditions, statistics: Sequence[Function]
    ) -> Iterator[Route[Specification]]:
        if self._applies(conditions, statistics):
            yield Route("a machine with one counter", lambda: self.coded(conditions, statistics))
