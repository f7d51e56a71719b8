"""Put a set's questions to the engine, within the limits and with a progress bar."""

from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple, Protocol

from sage_schroder import limits
from sage_schroder.algebra import systems
from sage_schroder.algebra.systems import System
from sage_schroder.formulas.elimination import derive
from sage_schroder.grammars.algebraic import NotAlgebraicError, finite_system
from sage_schroder.grammars.language import Language
from sage_schroder.grammars.questions import Question
from sage_schroder.grammars.rules import RuleError
from sage_schroder.grammars.tables import Table, tabulate
from sage_schroder.sets.family import Family
from sage_schroder.statistics.conditions import Condition
from sage_schroder.statistics.named import Function, Statistic, is_built_in, observation
from sage_schroder.support.budget import within

_SECONDS_TO_DECIDE = 20

SECONDS_BEFORE_A_RECURRENCE = 1
"""A table that would take longer is worth the attempt to derive an equation."""

tables_within = within


class Component(Protocol):
    """The elements of one size that meet some conditions."""

    family: Family
    n: int
    conditions: tuple[Condition, ...]

    @property
    def shortcut(self) -> Language | None: ...

    def at_least(self) -> int: ...


class Described:
    """A set of the elements of a family that meet some conditions."""

    family: Family
    conditions: tuple[Condition, ...]

    @property
    def components(self) -> Sequence[Component]:
        """The parts of each size, if the set is finite."""
        raise AttributeError("components")

    def _unmet_condition(self, element: Any) -> str | None:
        return next(filter(None, (c.why_not(element) for c in self.conditions)), None)


class Inquiry(NamedTuple):
    """A question, and whether it runs users' code, which must be checked on small elements."""

    question: Question
    needs_check: bool

    def table(self, n: int, seconds: float = inf) -> Table:
        """Return the table of one size, or raise a LimitError if it would take longer than this."""
        with within(seconds):
            return tabulate(self.question, n, self.needs_check)

    def system(self, names: Sequence[str] = (), seconds: float | None = None) -> System:
        """Return the finite system for every size. ``names`` are for the error if there is none."""
        with within(seconds or inf):
            return finite_system(self.question, names, self.needs_check)

    def by_recurrence(self, n: int) -> Any:
        """Return the coefficient of one size from the equation, or ``None`` if that is too hard."""
        names = [f"t{i}" for i in range(len(self.question.observations))]
        try:
            return derive(self.system(names, _SECONDS_TO_DECIDE), names).recurrence()[n]
        except RuleError:
            raise
        except ValueError:
            return None


def inquiry(
    family: Family, conditions: Sequence[Condition], statistics: Sequence[Function] = ()
) -> Inquiry | None:
    """Return the question of a joint distribution, if every statistic involved has rules."""
    kept = list(filter(None, (condition.for_engine(family) for condition in conditions)))
    observed = list(filter(None, (observation(statistic, family) for statistic in statistics)))
    if len(kept) < len(conditions) or len(observed) < len(statistics):
        return None
    is_ours = all(map(is_built_in, statistics)) and all(c.is_built_in for c in conditions)
    return Inquiry(
        Question(family.grammar, family.statistics.part_type, kept, observed), not is_ours
    )


def greatest_size(family: Family, conditions: Sequence[Condition]) -> float | None:
    """Return the size of the greatest element that meets some conditions, if that is decided."""
    if (asked := inquiry(family, conditions)) is None:
        return None
    try:
        return systems.greatest_size(asked.system(seconds=_SECONDS_TO_DECIDE))
    except (NotAlgebraicError, limits.LimitError):
        return None


def without_divisors(
    family: Family, n: int, statistics: Sequence[Function]
) -> tuple[list[Function], list[int | None]]:
    """Return each ratio as its numerator, which is linear, and its denominator at this size."""
    numerators, divisors = list(statistics), list[int | None]()
    for i, statistic in enumerate(statistics):
        divisors.append(None)
        if isinstance(statistic, Statistic) and statistic.name in family.statistics.divisors:
            above, below = family.statistics.divisors[statistic.name]
            numerators[i] = Statistic(above, *statistic.arguments, **statistic.keywords)
            divisors[i] = below(n, *statistic.arguments, **statistic.keywords)
    return numerators, divisors
