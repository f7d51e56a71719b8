"""Attribute grammars: a statistic as one rule for each production, and its value on an object."""

import threading
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from sage.rings.integer import Integer

from sage_schroder.grammars.forms import is_whole
from sage_schroder.grammars.grammar import Grammar, Production

Rule = Callable[..., Any]

MOST_FOLLOWED = 2000
"""More statistics than this that call one another are being made anew by each call."""


class RuleError(ValueError):
    """A rule is missing, or has failed."""


class Part:
    """What a rule sees of a part: the values of statistics. A family's subclass adds methods."""

    __slots__ = ("value",)

    def __init__(self, value: Callable[["Rules"], Any]) -> None:
        self.value = value

    def case(self) -> str:
        return self.value(CASE)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"a part answers only statistics that have rules, and not {name!r}")

    def __bool__(self) -> bool:
        raise TypeError("a part is neither true nor false: ask for its case() or its size")

    def __str__(self) -> str:
        raise TypeError("a part has no text: ask for its statistics")

    def __eq__(self, other: object) -> bool:
        raise TypeError("a part cannot be compared: compare its statistics")


Observation = Callable[[Part], Any]
"""A statistic of a whole object, which it sees as a rule sees a part."""


class Rules:
    r"""
    A synthesized attribute. Its rule for each production is a constant, or a function of the parts.

    ``finite`` promises that it takes finitely many values, however many they are. Rules that are
    ``by_user`` are not trusted to treat a form as they treat a number. ``phrase`` puts it in
    words that an object has some value, as in "it contains 21".

    EXAMPLES::

        sage: from sage_schroder.grammars.grammar import Grammar, Production
        sage: from sage_schroder.grammars.rules import Part, Rules, evaluate
        sage: leaf = Production("leaf", (), 0, b".")
        sage: node = Production("node", ("tree", "tree"), 1, b"o")
        sage: depth = Rules("depth", {"leaf": 0, "node": lambda a, b: 1 + max(depth(a), depth(b))})
        sage: evaluate(Grammar({"tree": [leaf, node]}), Part, depth, b"oo..o..", [])
        2
    """

    takes_parts = True

    def __init__(
        self,
        name: str,
        rules: Mapping[str, object],
        finite: bool = False,
        by_user: bool = False,
        phrase: Callable[[Any], str] | None = None,
    ) -> None:
        self.name, self.rules, self.finite, self.by_user = name, rules, finite, by_user
        self.phrase = phrase

    def __call__(self, part: Part) -> Any:
        return part.value(self)

    def rule(self, production: Production) -> Rule:
        """Return a production's rule as a function. An object with no code has 0 by default."""
        if production.name not in self.rules and production.symbol:
            return self._missing(production)
        rule = self.rules.get(production.name, 0)
        return rule if callable(rule) else lambda *parts: rule

    def _missing(self, production: Production) -> Rule:
        def refuse(*parts: Part) -> None:
            raise RuleError(f"{self.name} has no rule for the case {production.name!r}")

        return refuse


def as_read(statistic: Rules, value: Any) -> Any:
    """Return a value as a part gives it: a whole number is Sage's integer, as on an element."""
    if type(value) is Integer or statistic.finite:
        return value
    return Integer(int(value)) if is_whole(value) else value


class _Size(Rules):
    def rule(self, production: Production) -> Rule:
        return lambda *parts: sum([part.value(self) for part in parts], production.size)


class _CaseName(Rules):
    def rule(self, production: Production) -> Rule:
        return lambda *parts: production.name


SIZE, CASE = _Size("the size", {}), _CaseName("the case", {}, finite=True)


class Failure(NamedTuple):
    """Stands for the value of a rule that failed. That is an error only if the value is read."""

    error: RuleError


def failure(statistic: Rules, production: Production, error: Exception) -> Failure:
    """Return the failure of a rule, or that of the rule whose value it read."""
    if isinstance(error, RuleError):
        return Failure(error.with_traceback(None))
    named = RuleError(
        f"the rule {production.name!r} of {statistic.name} failed: {type(error).__name__}: {error}"
    )
    named.__cause__ = error
    return Failure(named)


class _Unfollowed(BaseException):
    """A rule has asked for a statistic that is not being computed yet."""


class _Values(dict[Rules, Any]):
    """The values on one part. Those of rules that failed are kept aside."""

    failures: Mapping[Rules, Failure] = {}

    def __missing__(self, statistic: Rules) -> Any:
        if failed := self.failures.get(statistic):
            raise failed.error
        _thread.unfollowed = statistic  # in case the rule catches everything
        raise _Unfollowed


class _Thread(threading.local):
    def __init__(self) -> None:
        self.unfollowed: Rules | None = None
        self.running: list[tuple[Rules, Production] | None] = []


_thread = _Thread()


def evaluate(
    grammar: Grammar,
    part_type: type[Part],
    observe: Observation,
    code: bytes,
    followed: list[Rules],
) -> Any:
    """
    Return the value of a statistic on one object, by running rules from the bottom up.

    The statistics that it calls are added to ``followed``, each with a fresh start.
    """
    outer, _thread.unfollowed = _thread.unfollowed, None
    _thread.running.append(None)
    try:
        while len(followed) <= MOST_FOLLOWED:
            try:
                value = observe(_fold(grammar, part_type, followed, code))
                if _thread.unfollowed is None:
                    return value
            except _Unfollowed:
                pass
            followed.append(_thread.unfollowed)  # type: ignore[arg-type]
            _thread.unfollowed = None
        raise RuleError(f"the rules call over {MOST_FOLLOWED} statistics: define each just once")
    finally:
        _thread.running.pop()
        _thread.unfollowed = outer


def _fold(grammar: Grammar, part_type: type[Part], followed: list[Rules], code: bytes) -> Part:
    if not followed:
        return part_type(_Values().__getitem__)
    running = _thread.running
    plans = {
        production.symbol: [
            (
                s,
                _circular if (s, production) in running[:-1] else s.rule(production),
                (s, production),
            )
            for s in followed
        ]
        for production in grammar.productions
    }

    def combine(production: Production, parts: list[Part]) -> Part:
        values = _Values()
        for statistic, rule, running[-1] in plans[production.symbol]:
            try:
                values[statistic] = as_read(statistic, rule(*parts))
            except Exception as error:
                values.failures = {
                    **values.failures,
                    statistic: failure(statistic, production, error),
                }
        return part_type(values.__getitem__)

    whole = grammar.fold(code, combine)
    running[-1] = None
    return whole


def _circular(*parts: Part) -> None:
    raise RecursionError("it calls itself on a whole object, and may call only on its parts")
