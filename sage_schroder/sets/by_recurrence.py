"""The routes through the recurrence of an engine's system: n steps, where a table takes n^2."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache, partial

from sage_schroder import limits
from sage_schroder.formulas.derivation import derive
from sage_schroder.formulas.recurrences import Recurrence
from sage_schroder.grammars.rules import RuleError
from sage_schroder.sets.routes import Answer, Conditions, Counts, Engine, Route, by_trial
from sage_schroder.statistics.named import Function, is_built_in
from sage_schroder.support.budget import SECONDS_TO_REFUSE, CostError, within

_SHARE_FOR_A_SYSTEM = 1 / 600
"""Of ``limits.SECONDS``. A system that is slower to find is too large to eliminate from."""


class _SlowSystem(Exception):
    """No system was found in the time given, which is not worth remembering."""


class ByRecurrence(Engine):
    """An engine with a system. A subclass adds its own routes to these."""

    least_size_by_recurrence = 120
    seconds_to_ask_for_a_recurrence = SECONDS_TO_REFUSE

    def count(self, n: int, conditions: Conditions) -> Iterator[Route[int]]:
        return self._routes("a recurrence of the counts", n, conditions, (), lambda R: int(R[n]))

    def counts(self, n: int, conditions: Conditions) -> Iterator[Route[Sequence[int]]]:
        return self._routes("a recurrence", n, conditions, (), lambda R: list(map(int, R[: n + 1])))

    def distribution(
        self, n: int, conditions: Conditions, statistics: Sequence[Function]
    ) -> Iterator[Route[Counts]]:
        def term(recurrence: Recurrence) -> Counts:
            return {(int(v),): c for v, c in recurrence[n].monomial_coefficients().items()}

        if len(statistics) == 1:
            yield from self._routes("a recurrence", n, conditions, tuple(statistics), term)

    def _routes(
        self,
        name: str,
        n: int,
        conditions: Conditions,
        statistics: tuple[Function, ...],
        read: Callable[[Recurrence], Answer],
    ) -> Iterator[Route[Answer]]:
        if n <= self.least_size_by_recurrence:
            return
        is_ours = all(map(is_built_in, statistics)) and all(c.is_built_in for c in conditions)
        find = _remembered if is_ours else _recurrence
        recurrence = cache(partial(find, self, conditions, statistics))

        def run() -> Answer | None:
            try:
                found = recurrence()
            except _SlowSystem:
                return None
            return None if found is None else read(found)

        if any(self.system(conditions, statistics, ["t"] * len(statistics))):
            yield by_trial(name, run, SECONDS_TO_REFUSE, self.seconds_to_ask_for_a_recurrence)


def _recurrence(
    engine: Engine, conditions: Conditions, statistics: tuple[Function, ...]
) -> Recurrence | None:
    names = ["t"] * len(statistics)
    try:
        with within(limits.SECONDS * _SHARE_FOR_A_SYSTEM):
            system = next(iter(engine.system(conditions, statistics, names))).run()
    except RuleError:
        raise
    except CostError:
        raise _SlowSystem from None
    except ValueError:
        return None
    try:
        return None if system is None else derive(system, names).recurrence()
    except CostError:
        raise
    except ValueError:
        return None


_remembered = lru_cache(maxsize=16)(_recurrence)
