"""
Run rules on forms, and learn from what they do with them which statistics must be states.

ALGORITHM:

Abstract interpretation (Cousot and Cousot, 1977), whose abstraction is refined on each failure.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain
from math import inf
from operator import itemgetter
from typing import Any, NamedTuple

from sage.structure.element import parent

from sage_schroder.grammars.calls import RuleCall, UsersRule
from sage_schroder.grammars.forms import Form, is_whole
from sage_schroder.grammars.grammar import Production
from sage_schroder.grammars.lumping import Abstraction, Need, State, Unbounded, Way, beyond, typed
from sage_schroder.grammars.proxies import CouldTell, on_forms
from sage_schroder.grammars.rules import (
    SIZE,
    Failure,
    Observation,
    Part,
    Rule,
    RuleError,
    Rules,
    failure,
)
from sage_schroder.limits import LimitError

_MOST_BITS = 10**5
_MOST_KINDS = 2000


class Tracer(Abstraction):
    """
    Remembers what each rule gives on the states of its parts.

    An exact statistic with more than ``most_values`` values is taken to be unbounded.
    """

    def __init__(self, part_type: type[Part], most_values: float = inf) -> None:
        super().__init__()
        self.part_type, self.most_values = part_type, most_values
        self.runs_users_code = False
        self._memos: dict[tuple[Rules, Production, bool], _Memo] = {}
        self._failures: dict[tuple[Rules, Production], Failure] = {}

    def meet(self, need: Need) -> None:
        super().meet(need)
        self._memos.clear()

    def transition(self, production: Production) -> Callable[[State], State]:
        """Return the function from the states of the parts, end to end, to that of the whole."""
        entries = [self._memo(statistic, production, True).get for statistic in self.lumpings]
        return lambda states: tuple([entry(states) for entry in entries])

    def form(self, statistic: int, production: Production) -> Callable[[State], Form | int]:
        """Return the function from the states of the parts to a statistic that is not exact."""
        return self._memo(self.followed[statistic], production, False).get

    def observe(self, observation: Observation, state: State) -> Any:
        """Return the value or the form of a statistic on the whole objects of a state."""
        return self._call(None, observation, 1, state, lambda value, run: value, set())

    def test(self, predicate: Callable[[Any], Any], observation: Observation, state: State) -> bool:
        """Return what a user's predicate says of a form, if it says the same of all its values."""
        self.runs_users_code, traced = True, on_forms(predicate)

        def verdict(whole: Part) -> bool:
            form: Form = observation(whole)
            with suppress(CouldTell):
                return bool(traced(form))
            form.run.need(form)

        return self.observe(verdict, state)

    def check_variables(self, ways: Mapping[Production, Mapping[int, Sequence[Way]]]) -> None:
        """
        Make a state of each variable that is not an integer in all these ways to make an object.

        A user's code may read a statistic and leave no trace of it, as ``v is None`` does.
        """
        checked = 0
        while self.runs_users_code and checked < len(self.followed):
            if self.followed[checked] not in self.lumpings:
                for production, by_state in ways.items():
                    form = self.form(checked, production)
                    for _, states, _ in chain.from_iterable(by_state.values()):
                        form(states)
            checked += 1

    def _memo(self, statistic: Rules, production: Production, as_state: bool) -> "_Memo":
        if (key := (statistic, production, as_state)) not in self._memos:
            settle = partial(self._as_state if as_state else self._as_form, statistic, production)
            self.runs_users_code |= statistic.by_user
            rule = (
                UsersRule(statistic.rule(production))
                if statistic.by_user
                else statistic.rule(production)
            )
            call = partial(self._call, statistic, rule, len(production.parts))
            self._memos[key] = _Memo(lambda states, read: call(states, settle, read))
        return self._memos[key]

    def _call(
        self,
        statistic: Rules | None,
        rule: Rule | UsersRule,
        arity: int,
        states: State,
        settle: Callable[[Any, RuleCall], Any],
        read: set[int],
    ) -> Any:
        """Run a rule once for each way in which open comparisons may go. All must agree."""
        pending: list[list[bool]] = [[]]
        outcomes = []
        while pending:
            run = RuleCall(self, statistic, states, read, pending)
            try:
                parts = [self.part_type(partial(run.value, i)) for i in range(arity)]
                value = rule.call(run, parts) if isinstance(rule, UsersRule) else rule(*parts)
            except LimitError:
                raise
            except Exception as error:
                if run.variables and (run.doubt or not isinstance(error, RuleError)):
                    raise run.needed or Need(run.suspects()) from None
                if statistic is None:
                    raise
                value = _Raised(error)
            if run.needed:  # the rule has caught it
                raise run.needed
            outcomes.append(settle(value, run))
            if run.doubt and not _same(outcomes[0], outcomes[-1]):
                raise run.doubt
        return outcomes[0]

    def _as_form(
        self, statistic: Rules, production: Production, value: Any, run: RuleCall
    ) -> Form | int:
        if type(value) is Form:
            return value
        if not is_whole(value):
            raise Need([statistic])
        return int(value)

    def _as_state(
        self, statistic: Rules, production: Production, value: Any, run: RuleCall
    ) -> Hashable:
        entry, values = self._entry(statistic, production, value, run), self.values[statistic]
        values.add(entry)
        is_every_size = statistic is SIZE and self.lumpings[SIZE] is None
        if statistic.finite:
            if len(values) > _MOST_KINDS:
                raise LimitError(f"{statistic.name} are limited to {_MOST_KINDS} kinds")
        elif len(values) > self.most_values / (8 if is_every_size else 1):
            raise Unbounded(statistic)
        return entry

    def _entry(
        self, statistic: Rules, production: Production, value: Any, run: RuleCall
    ) -> Hashable:
        lumping = self.lumpings[statistic]
        if type(value) is Form:
            if lumping is None:
                run.need(value)
            least, residue = value.bounds()[0], value.residue(lumping.modulus)
            if least is None or least <= lumping.cap or residue is None:
                others = [s for s in run.statistics(value) if s is not statistic]
                for other in others:
                    self.caps.setdefault(other, lumping.cap)
                raise Need(others or [statistic], lumping)
            value = least
        elif is_whole(value):
            value = int(value)
        elif lumping is not None:
            raise Need([statistic])
        if lumping is not None and value > lumping.cap:
            return beyond(lumping.cap + 1 + (int(value) - lumping.cap - 1) % lumping.modulus)
        if type(value) is int:
            if value.bit_length() > _MOST_BITS:
                raise LimitError(f"{statistic.name} has over {_MOST_BITS} bits in a value")
            return value
        try:
            hash(value)
        except TypeError as error:
            if run.variables:
                raise Need(run.variables) from None
            value = _Raised(TypeError(f"{error}; on a set, give a tuple or a frozenset"))
        if type(value) is _Raised:
            failed = failure(statistic, production, value.error)
            return self._failures.setdefault((statistic, production), failed)
        return typed(value) if statistic.by_user else value


class _Raised(NamedTuple):
    error: Exception


def _same(first: Any, second: Any) -> bool:
    if type(first) is Form or type(second) is Form:
        return type(first) is type(second) and first.terms == second.terms
    return first == second and parent(first) is parent(second)


class _Memo:
    """A function of states that is remembered by just the entries that it has ever read."""

    def __init__(self, function: Callable[[State, set[int]], Any]) -> None:
        self.function = function
        self.read: set[int] = set()
        self.key: Callable[[State], Hashable] = lambda states: None
        self.known: dict[Hashable, Any] = {}

    def get(self, states: State) -> Any:
        value = self.known.get(self.key(states), self)
        if value is self:
            before = len(self.read)
            try:
                value = self.function(states, self.read)
            finally:
                if len(self.read) > before:
                    self.key, self.known = itemgetter(*self.read), {}
            self.known[self.key(states)] = value
        return value
