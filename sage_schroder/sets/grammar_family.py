"""A family that has a grammar, and its two engines: its closed forms, and the grammar's tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from math import prod
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_schroder import limits
from sage_schroder.algebra.systems import System
from sage_schroder.grammars.algebraic import finite_system
from sage_schroder.grammars.grammar import Grammar
from sage_schroder.grammars.language import Language
from sage_schroder.grammars.questions import Question
from sage_schroder.grammars.ranking import TableLanguage
from sage_schroder.grammars.rules import Observation, Rules, evaluate
from sage_schroder.grammars.sampling.specification import Specification
from sage_schroder.grammars.tables import Table, Tabulation
from sage_schroder.sets.by_recurrence import ByRecurrence
from sage_schroder.sets.family import Family, Member
from sage_schroder.sets.planner import as_number
from sage_schroder.sets.routes import Conditions, Counts, Engine, Products, Route, by_trial
from sage_schroder.statistics.conditions import fixed_values
from sage_schroder.statistics.declared import StatisticTable
from sage_schroder.statistics.families import FAMILIES
from sage_schroder.statistics.named import Function, Statistic, is_built_in, observation
from sage_schroder.support.budget import Cost

_LEAST_TABLE_SECONDS = 0.002


class GrammarFamily(Family[Member]):
    """
    A family whose codes spell the derivations of a grammar, and whose element class is its own.

    A subclass may have closed forms. Those are for the elements on which each statistic in
    ``fixed`` has that value, and return ``None`` where there is none.
    """

    def __init__(
        self,
        name: str,
        size_name: str,
        grammar: Grammar,
        element_type: Any,
        statistics: StatisticTable | None = None,
    ) -> None:
        engines = [ClosedForms(self), GrammarEngine(self)]
        super().__init__(name, size_name, element_type, engines, statistics)
        self.grammar, element_type.family = grammar, self
        FAMILIES.append(self)

    @cached_property
    def least_size(self) -> int:  # type: ignore[override]
        return self.grammar.offset + self.grammar.least_sizes[self.grammar.start]

    def size_of(self, element: Member) -> int:
        return self.grammar.size_of(self.code_of(element))

    def case_names(self) -> set[str]:
        """Return the names of the cases that need a rule, and of those that may have one."""
        return {case.name for case in self.grammar.productions}

    def evaluate(self, observe: Observation, element: Member, followed: list[Rules]) -> Any:
        """Return a statistic of an element by its rules. ``followed`` keeps those that it calls."""
        code = self.code_of(element)
        return evaluate(self.grammar, self.statistics.part_type, observe, code, followed)

    def question(
        self, conditions: Conditions, statistics: Sequence[Function] = ()
    ) -> Question | None:
        """Return the question of a joint distribution, if every statistic involved has rules."""
        tested = list(filter(None, (observation(c.statistic, self) for c in conditions)))
        observed = list(filter(None, (observation(statistic, self) for statistic in statistics)))
        if len(tested) < len(conditions) or len(observed) < len(statistics):
            return None
        is_ours = all(map(is_built_in, statistics)) and all(c.is_built_in for c in conditions)
        kept = list(zip(tested, conditions, strict=True))
        part_type = self.statistics.part_type
        return Question(self.grammar, part_type, kept, observed, needs_check=not is_ours)

    def language(self, n: int, fixed: Mapping[str, int]) -> Language | None:
        """Closed form: return the codes of the elements of this n."""
        return None

    def distribution(
        self, n: int, fixed: Mapping[str, int], names: Sequence[str]
    ) -> dict[tuple[int, ...], int] | None:
        """Closed form: return the joint distribution of some built-in statistics."""
        return None


class ClosedForms(Engine):
    """The formulas of a family. They state their own costs to the budget."""

    def __init__(self, family: GrammarFamily) -> None:
        self.family = family

    def _fixed(self, n: int, conditions: Conditions) -> dict[str, int] | None:
        return fixed_values(conditions) if n >= self.family.least_size else None

    def language(self, n: int, conditions: Conditions) -> Iterator[Route[Language]]:
        fixed = self._fixed(n, conditions)
        if fixed is not None and (language := self.family.language(n, fixed)):
            yield Route("a formula", lambda: language, is_preferred=True)

    def distribution(
        self, n: int, conditions: Conditions, statistics: Sequence[Function]
    ) -> Iterator[Route[Counts]]:
        named = [s for s in statistics if isinstance(s, Statistic)]
        names = [s.name for s in named if not (s.arguments or s.keywords)]
        fixed = self._fixed(n, conditions)
        if fixed is not None and len(names) == len(statistics) and self.family.language(n, fixed):
            formula: Route[Any] = by_trial(
                "a formula", lambda: self.family.distribution(n, fixed, names)
            )
            yield replace(formula, is_preferred=True)


class GrammarEngine(ByRecurrence):
    """The tables of :mod:`~sage_schroder.grammars`, and the recurrences of its finite systems."""

    def __init__(self, family: GrammarFamily) -> None:
        self.family = family

    def counts(self, n: int, conditions: Conditions) -> Iterator[Route[Sequence[int]]]:
        if not (question := self.family.question(conditions)):
            return
        yield _by_table(question, n).then(
            lambda table: [table.answer(size).get((), 0) for size in range(n + 1)]
        )
        yield from super().counts(n, conditions)

    def distribution(
        self, n: int, conditions: Conditions, statistics: Sequence[Function]
    ) -> Iterator[Route[Counts]]:
        numerators, divisors = self._without_divisors(n, statistics)
        if not (question := self.family.question(conditions, numerators)):
            return

        def divided(counts: Counts) -> Counts:
            return {
                tuple(v / Integer(d) if d else v for v, d in zip(row, divisors, strict=True)): count
                for row, count in counts.items()
            }

        yield _by_table(question, n).then(lambda table: divided(table.answer(n)))
        yield from (r.then(divided) for r in super().distribution(n, conditions, numerators))

    def moments(
        self, n: int, conditions: Conditions, statistics: Sequence[Function], products: Products
    ) -> Iterator[Route[Sequence[Rational]]]:
        numerators, divisors = self._without_divisors(n, statistics)
        if not (question := self.family.question(conditions, numerators)):
            return

        def sums(table: Table) -> Sequence[Rational]:
            found = table.answer(n)
            return [
                QQ(found.get((index,), 0)) / prod(divisors[k] or 1 for k in product)
                for index, product in enumerate(products)
            ]

        numerical = list(map(_numerical, question.observations))
        yield _by_table(question._replace(observations=numerical, moments=products), n).then(sums)

    def language(self, n: int, conditions: Conditions) -> Iterator[Route[Language]]:
        if question := self.family.question(conditions):
            yield _by_tabulation(question, n).then(TableLanguage)

    def system(
        self, conditions: Conditions, statistics: Sequence[Function], names: Sequence[str]
    ) -> Iterator[Route[System]]:
        if question := self.family.question(conditions, statistics):
            yield Route("the rules", lambda: finite_system(question, names))

    def specification(
        self, conditions: Conditions, statistics: Sequence[Function]
    ) -> Iterator[Route[Specification]]:
        def decode(word: bytes) -> bytes:
            return word.removesuffix(self.family.grammar.ending)

        for route in self.system(conditions, statistics, [f"t{i}" for i in range(len(statistics))]):
            yield route.then(lambda system: Specification(system, decode))

    def _without_divisors(
        self, n: int, statistics: Sequence[Function]
    ) -> tuple[list[Function], list[int | None]]:
        """Return each ratio as its numerator, which is linear, and its denominator at this size."""
        ratios = self.family.statistics.divisors
        numerators, divisors = list(statistics), list[int | None]()
        for i, statistic in enumerate(statistics):
            divisors.append(None)
            if isinstance(statistic, Statistic) and statistic.name in ratios:
                above, below = ratios[statistic.name]
                numerators[i] = Statistic(above, *statistic.arguments, **statistic.keywords)
                divisors[i] = below(n, *statistic.arguments, **statistic.keywords)
        return numerators, divisors


def _numerical(observe: Observation) -> Observation:
    return lambda whole: as_number(observe(whole))


def _by_table(question: Question, n: int) -> Route[Table]:
    return _by_tabulation(question, n).then(Tabulation.table)


def _by_tabulation(question: Question, n: int) -> Route[Tabulation]:
    """Users' rules are always tried, so that a fault in them shows on small sets too."""
    work = cache(lambda: Tabulation(question, n))

    def forecast() -> Cost:
        cost = work().cost()
        if cost.seconds > limits.SECONDS or cost.memory > limits.MEMORY:
            work().table()  # which refuses, and names the statistics to blame
        return cost

    least = Cost(0 if question.needs_check else _LEAST_TABLE_SECONDS)
    return Route("a table", work, least, forecast)
