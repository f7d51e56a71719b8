"""A user's own statistic, by rules."""

from collections.abc import Mapping
from typing import Any
from weakref import WeakKeyDictionary

from sage.structure.element import Element

from sage_schroder.functions.portable import Portable, new_token
from sage_schroder.grammars.rules import Observation, Part, RuleError, Rules
from sage_schroder.statistics.families import (
    FAMILIES,
    Decomposable,
    HasGrammar,
    HasStatistics,
    has_grammar,
)
from sage_schroder.statistics.named import AnyStatistic
from sage_schroder.support.arguments import quote


class RecursiveStatistic(Portable, AnyStatistic):
    r"""
    A statistic that has a rule for each case of a family, and so needs no set to be listed.

    A rule is a constant, or a function of the parts in order. A part answers every
    ``RecursiveStatistic``, the built-in statistics that have rules, and ``case()``. A value is an
    integer, or anything hashable. The cases are:

    - paths: ``empty``; ``level(rest)``, which is H rest; ``arch(inside, rest)``, U inside D rest
    - permutations: ``point``; ``direct(a, b)`` and ``skew(a, b)``, where b is no sum of that kind;
      and ``empty``, which is 0 unless it is given
    - di-sk trees: ``empty``; ``plus(left, right)`` and ``minus(left, right)``

    EXAMPLES::

        sage: from sage_schroder import RecursiveStatistic, SeparablePermutations
        sage: inv = RecursiveStatistic(
        ....:     name="inv",
        ....:     point=0,
        ....:     direct=lambda a, b: inv(a) + inv(b),
        ....:     skew=lambda a, b: inv(a) + inv(b) + a.size() * b.size())
        sage: inv("3412")
        4
        sage: SeparablePermutations(20).distribution(inv)[95]
        33668981710
        sage: RecursiveStatistic(point=0, direct=1)("21")
        Traceback (most recent call last):
        ...
        RuleError: the statistic by rules has no rule for the case 'skew'
    """

    _constructor = "RecursiveStatistic"
    takes_parts = True

    def __init__(self, /, name: str | None = None, **rules: object) -> None:
        if name is not None and not isinstance(name, str):
            raise ValueError(f"the name of a statistic must be a string, not {quote(name)}")
        if not rules:
            raise ValueError("give a rule for each case, as in empty=0, level=..., arch=...")
        self._token = new_token()
        self.__setstate__((name or "the statistic by rules", rules))

    def _contents(self) -> tuple[str, Mapping[str, object]]:
        return self.name, self._given

    def __setstate__(self, contents: tuple[str, Mapping[str, object]]) -> None:
        self.name, self._given = contents
        rules = {case: _as_rule(rule) for case, rule in self._given.items()}
        self._rules = Rules(self.name, rules, by_user=True)
        self._followed: WeakKeyDictionary[HasGrammar, list[Rules]] = WeakKeyDictionary()

    def __repr__(self) -> str:
        return self.name

    def __call__(self, x: object) -> Any:
        if isinstance(x, Part):
            return x.value(self._rules)
        if isinstance(x, Decomposable):
            return self._on(x.family, x)
        errors = []
        for family in self._likeliest_families():
            try:
                return self._on(family, x)
            except ValueError as error:
                errors.append(error)
        raise errors[0]

    def _on(self, family: HasGrammar, x: object) -> Any:
        if family not in self._followed:
            self.observation(family)
            self._followed[family] = [self._rules]
        return family.evaluate(self._rules, family.read(x), self._followed[family])

    def _likeliest_families(self) -> list[HasGrammar]:
        """Return the families whose cases differ least from those that have rules."""
        distances = {
            f: len(self._given.keys() ^ f.case_names()) for f in FAMILIES if has_grammar(f)
        }
        least = min(distances.values())
        return [family for family, distance in distances.items() if distance == least]

    def observation(self, family: HasStatistics) -> Observation | None:
        r"""
        Return the statistic as the engine sees it, if its rules are for the cases of this family.

        EXAMPLES::

            sage: from sage_schroder import RecursiveStatistic, SchroderPaths
            sage: RecursiveStatistic(name="s", empty=0, flat=1).observation(SchroderPaths().family)
            Traceback (most recent call last):
            ...
            RuleError: s has a rule for 'flat', but the cases of Schröder paths are empty, level,
            arch
        """
        if not has_grammar(family):
            return None
        grammar = family.grammar
        if strangers := [name for name in self._given if name not in family.case_names()]:
            raise RuleError(
                f"{self.name} has a rule for {strangers[0]!r}, but the cases of {family.name} are "
                f"{', '.join(dict.fromkeys(case.name for case in grammar.productions))}"
            )
        for case in grammar.nonterminals[grammar.start]:
            if case.symbol and case.name not in self._given:
                raise RuleError(f"{self.name} has no rule for the case {case.name!r}")
        return self._rules


def _as_rule(rule: object) -> object:
    """A polynomial or a permutation can be called, but is meant as a value."""
    return (lambda *parts: rule) if isinstance(rule, Element) else rule
