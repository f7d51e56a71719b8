"""The equations and succession rules that are derived for a class, for every length."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import inf
from typing import Any

from sage_schroder.algebra.legends import Legend, Meaning
from sage_schroder.algebra.reduction import reduced
from sage_schroder.algebra.systems import System, Term, under
from sage_schroder.automata.counters import no_equation
from sage_schroder.automata.derived import arguments, components, machines, samples, subsets
from sage_schroder.automata.derived.search import GrowthForm, by_stack, derivations, trees_among
from sage_schroder.automata.derived.trees import DerivedRule, derived_rule
from sage_schroder.automata.gaps import SplittingGaps
from sage_schroder.automata.pattern_classes import DIRECTIONS
from sage_schroder.automata.products import Filter
from sage_schroder.families.classes.avoidance import Basis
from sage_schroder.families.classes.engine import AutomatonEngine, ClassQuestion
from sage_schroder.families.sums import Sums
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.grammars.sampling.specification import Specification
from sage_schroder.sets.by_recurrence import ByRecurrence
from sage_schroder.sets.family import Family
from sage_schroder.sets.graded import GradedSet
from sage_schroder.sets.routes import Conditions, Route
from sage_schroder.statistics.conditions import Condition
from sage_schroder.statistics.named import Function, Statistic
from sage_schroder.support.arguments import describe, quote
from sage_schroder.support.budget import Budget, Cost

Ways = Callable[[Basis, Sequence[str]], tuple[GrowthForm, ...]]

NONEMPTY = Condition(Statistic("size"), bool, lambda w: "it is empty")

_SECONDS = 0.05
"""About what a search that succeeds takes. A grammar is quicker, and so is asked before."""


class RuleEngine(ByRecurrence):
    """Has the systems of the statistics that an ``automaton`` reads, where ``ways`` give a rule."""

    least_size_by_recurrence = 12  # past this, an automaton may already be out of reach

    def __init__(self, ways: Ways, automaton: AutomatonEngine) -> None:
        self.ways, self.automaton = ways, automaton

    def system(
        self, conditions: Conditions, statistics: Sequence[Function], names: Sequence[str]
    ) -> Iterator[Route[System]]:
        others = tuple(c for c in conditions if not _leaves_out_the_empty(c))
        if question := self.automaton.question(others, statistics):
            derive = partial(self._system, question, others == conditions)
            route = Route("a derived succession rule", derive, Cost(_SECONDS))
            yield route.then(partial(_of_sums, question.sums))

    def specification(
        self, conditions: Conditions, statistics: Sequence[Function]
    ) -> Iterator[Route[Specification]]:
        def find(basis: Basis) -> Specification | None:
            rules = (
                d for d in derivations(self.ways(basis, ())) if machines.has_one_counter(d.rule)
            )
            found = (samples.specification(d, others == conditions, code_of) for d in rules)
            return next(filter(None, found), None)

        others = tuple(c for c in conditions if not _leaves_out_the_empty(c))
        question, code_of = self.automaton.question(others, ()), self.automaton.code_of
        if question and not question.sums.tested and not statistics:
            yield Route("a derived succession rule", partial(find, question.basis), Cost(_SECONDS))

    def _system(self, question: ClassQuestion, with_empty: bool) -> System:
        basis, names, sums = question
        kept = Filter(sums.keeps, sums.bounds())
        tested = {names[i]: kept.bounds[i] for form, _ in sums.tested for _, i in form.terms}
        for name, bound in tested.items():
            if bound == inf:
                raise no_equation(f"the conditions give no bound on {name}")
        # A system that subtracts could not show whether a subset is finite.
        found = None if "comp" in tested else self._by_components(basis, names, with_empty)
        if found := found or self._by_rule(basis, names, with_empty):
            return subsets.filtered(found, names, kept) if tested else found
        by = f" that follows {' and '.join(names)}" if names else ""
        raise NotAlgebraicError(
            f"no equation is proved, since no rule with one counter or a stack{by} is found for "
            "this class: give the first terms to lab.guess"
        )

    def _by_components(self, basis: Basis, names: Sequence[str], with_empty: bool) -> System | None:
        if "comp" in names and components.SUMMED >= {*names} and components.is_sum_closed(basis):
            if plain := self._by_rule(basis, [name for name in names if name != "comp"], False):
                return components.with_components(plain, names, with_empty)
        return None

    def _by_rule(self, basis: Basis, names: Sequence[str], with_empty: bool) -> System | None:
        for derivation in derivations(self.ways(basis, names)):
            if machines.has_one_counter(derivation.rule):
                return machines.system(derivation, names, with_empty)
        if not (found := by_stack(self.ways(basis, names), with_empty)):
            return None
        way, cells, system = found
        legend = Legend(arguments.of_stack(way, cells), system.legend.meaning)
        return reduced(system._replace(legend=legend), Budget("its system of equations"))


class HasRule:
    """The sets of a family with a :class:`RuleEngine`, by a basis and whether to be non-empty."""

    family: Family
    _arguments: tuple[Any, ...]

    def _trees(self) -> tuple[GrowthForm, ...]:
        """Return the generating trees of the class, that from the left first."""
        [engine] = [engine for engine in self.family.engines if isinstance(engine, RuleEngine)]
        return trees_among(engine.ways(self._arguments[0], ()))

    def succession_rule(self, direction: str | None = None) -> DerivedRule:
        r"""
        Return the rule of a generating tree of this infinite set. It is proved for every length.

        A label is the number k of children, with a colour where that is not enough. The root is
        the empty object, or that of length 1 in a set of non-empty ones.

        INPUT:

        - ``direction`` -- where a permutation starts to grow: ``"left"``, so that entries are
          appended, ``"right"``, ``"bottom"`` or ``"top"``. By default it is the one with the
          simplest rule, and the result's ``direction()`` says which

        EXAMPLES::

            sage: from sage_schroder import InversionSequences, PermutationClass
            sage: PermutationClass(avoiding="2314_3214").succession_rule()
            (1); (k) -> (3)...(k+1)(k+1)
            sage: InversionSequences(avoiding="021").succession_rule() == _
            True
            sage: rule = PermutationClass(avoiding="1234_1243").succession_rule()
            sage: rule.direction(), rule.children(4)
            ('right', [3, 4, 5, 5])
            sage: PermutationClass(avoiding="1234").succession_rule()
            Traceback (most recent call last):
            ...
            ValueError: no succession rule with one number in its labels is found for Permutations
            avoiding [1, 2, 3, 4]
        """
        if not isinstance(self, GradedSet):
            raise ValueError(
                "a succession rule is for every length: ask the set that has no length"
            )
        ways = self._trees() if direction is None else (_turned(self._trees()[0], direction),)
        if any(len(pattern) <= depth_of_root(self) for pattern in ways[0].basis):
            raise ValueError(f"{describe(self)} is empty, so it has no tree")
        for found in derivations(ways):
            return derived_rule(found, depth_of_root(self))
        where = f", from the {direction}" if direction else ""
        raise ValueError(
            f"no succession rule with one number in its labels is found for {describe(self)}{where}"
        )


def depth_of_root(parent: GradedSet) -> int:
    """Return 1 for a set that leaves out the empty object, and else 0."""
    return int(any(map(_leaves_out_the_empty, parent.conditions)))


def _turned(left: GrowthForm, direction: object) -> GrowthForm:
    known = DIRECTIONS if left.form is SplittingGaps else [left.direction]
    for turn in known:
        if str(turn) == f"the {direction}":
            return GrowthForm(left.form, turn, tuple(sorted(map(turn.turned, left.basis))))
    listed = " or ".join(repr(str(turn).removeprefix("the ")) for turn in known)
    raise ValueError(f"the direction is {listed}, not {quote(direction)}")


def _leaves_out_the_empty(condition: Condition) -> bool:
    statistic = condition.statistic
    return isinstance(statistic, Statistic) and (statistic.name, condition.values) == ("size", bool)


def _of_sums(sums: Sums, system: System) -> System:
    """Mark some sums of the statistics of a system, in place of those."""
    equations = [[t._replace(marks=sums.gains(t.marks)) for t in ts] for ts in system.equations]
    found = System(equations, len(sums.observed), system.legend)
    if not any(constants := tuple(form.constant for form in sums.observed)):
        return found

    def meaning(unknown: int) -> Meaning | None:
        return system.legend.meaning(unknown - 1) if unknown > 1 else None

    shifted = under([Term(0, constants, (1,))], found)
    return shifted._replace(legend=Legend(system.legend.introduction, meaning))
