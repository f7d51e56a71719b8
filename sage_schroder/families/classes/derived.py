"""The equations and succession rules that are derived for a class, for every length."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from sage_schroder.algebra.legends import Legend, Meaning
from sage_schroder.algebra.systems import Exponents, System, Term, under
from sage_schroder.automata.derived import components, machines
from sage_schroder.automata.derived.search import Way, derivations
from sage_schroder.families.classes.avoidance import Basis, split
from sage_schroder.families.classes.engine import AutomatonEngine, Linear
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.sets.family import Family
from sage_schroder.sets.routes import Conditions, Engine, Route
from sage_schroder.statistics.conditions import Condition
from sage_schroder.statistics.named import Function, Statistic
from sage_schroder.support.budget import Cost

Ways = Callable[[Basis, Sequence[str]], tuple[Way, ...]]

_SECONDS = 0.05
"""About what a search that succeeds takes. A grammar is quicker, and so is asked before."""


class RuleEngine(Engine):
    """Has the systems of the statistics that an ``automaton`` reads, where ``ways`` give a rule."""

    def __init__(self, ways: Ways, automaton: AutomatonEngine) -> None:
        self.ways, self.automaton = ways, automaton

    def system(
        self, conditions: Conditions, statistics: Sequence[Function], names: Sequence[str]
    ) -> Iterator[Route[System]]:
        others = tuple(c for c in conditions if not _leaves_out_the_empty(c))
        if (question := self.automaton._question(others, statistics)) and not question.tested:
            derive = partial(self._system, question.basis, question.names, others == conditions)
            route = Route("a derived succession rule", derive, Cost(_SECONDS))
            yield route.then(partial(_of_sums, question.observed))

    def _system(self, basis: Basis, names: Sequence[str], with_empty: bool) -> System:
        if "comp" in names and components.SUMMED >= {*names} and components.is_sum_closed(basis):
            if plain := self._by_rule(basis, [name for name in names if name != "comp"], False):
                return components.with_components(plain, names, with_empty)
        if found := self._by_rule(basis, names, with_empty):
            return found
        by = f" that follows {' and '.join(names)}" if names else ""
        raise NotAlgebraicError(
            f"no equation is proved, since no succession rule with one counter{by} is found for "
            "this class: give the first terms to lab.guess"
        )

    def _by_rule(self, basis: Basis, names: Sequence[str], with_empty: bool) -> System | None:
        for derivation in derivations(self.ways(basis, names)):
            if machines.has_one_counter(derivation.rule):
                return machines.system(derivation, with_empty)
        return None


class HasRule:
    """What the sets of a family with a :class:`RuleEngine` have."""

    family: Family
    conditions: Conditions

    def _ways(self) -> tuple[Way, ...]:
        [engine] = [engine for engine in self.family.engines if isinstance(engine, RuleEngine)]
        return engine.ways(split(self.conditions)[0], ())


def _leaves_out_the_empty(condition: Condition) -> bool:
    statistic = condition.statistic
    return isinstance(statistic, Statistic) and (statistic.name, condition.values) == ("size", bool)


def _of_sums(forms: Sequence[Linear], system: System) -> System:
    """Mark some linear forms in the statistics of a system, in place of those."""

    def marked(marks: Exponents) -> Exponents:
        return tuple(form(marks) - form.constant for form in forms)

    equations = [[t._replace(marks=marked(t.marks)) for t in terms] for terms in system.equations]
    found = System(equations, len(forms), system.legend)
    if not any(constants := tuple(form.constant for form in forms)):
        return found

    def meaning(unknown: int) -> Meaning | None:
        return system.legend.meaning(unknown - 1) if unknown > 1 else None

    shifted = under([Term(0, constants, (1,))], found)
    return shifted._replace(legend=Legend(system.legend.introduction, meaning))
