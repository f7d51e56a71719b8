"""
Run rules on forms, and learn from what they do with them which statistics must be states.

A statistic is at first a *variable*, which rules only add and multiply. If a rule compares it with
a constant or takes a residue, it is *lumped*: its small values are states, and so is each residue
class of the rest, within which it is still a variable. If that is not enough it is *exact*: each
of its values is a state.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import chain
from math import inf, lcm
from operator import itemgetter
from typing import Any, NamedTuple, NoReturn

from sage.rings.integer import Integer
from sage.structure.element import parent

from sage_schroder.grammars.forms import Form, Variable, is_whole
from sage_schroder.grammars.grammar import Production
from sage_schroder.grammars.proxies import CouldTell, on_forms
from sage_schroder.grammars.rules import (
    MOST_FOLLOWED,
    SIZE,
    Failure,
    Observation,
    Part,
    Rule,
    RuleError,
    Rules,
    failure,
)
from sage_schroder.limits import LimitError, check_limit

State = tuple[Hashable, ...]
"""An entry for each statistic that is lumped or exact. Those of several parts lie end to end."""

Way = tuple[int, State, tuple[int, ...]]
"""The least size of some objects, the states of their parts end to end, and those by number."""

_GREATEST_CAP = _GREATEST_MODULUS = 64
_MOST_BITS = 10**5
_MOST_KINDS = 2000
_MOST_GUESSES = 6
_MOST_REFINEMENTS = 6


class Lumping(NamedTuple):
    """The values up to ``cap`` are told apart, and the others by their residues."""

    cap: int
    modulus: int = 1


class Beyond:
    """The state of the values past a cap that have the residue of ``least``."""

    def __init__(self, least: int) -> None:
        self.least = least


_beyond = cache(Beyond)


class _Typed(NamedTuple):
    """A value of a user's as an entry of a state: ``True``, ``1`` and ``1.0`` are three entries."""

    value: Any
    types: tuple[Hashable, ...]


def _typed(value: Any) -> _Typed:
    members = [value]
    types: list[Hashable] = []
    for member in members:  # the list grows
        types.append(parent(member))
        if isinstance(member, tuple):
            members += member
        elif isinstance(member, frozenset):
            types.append(frozenset(map(_typed, member)))
    return _Typed(value, tuple(types))


class Need(BaseException):
    """The work must start again, with these statistics lumped so, or exact for ``None``."""

    def __init__(self, statistics: Iterable[Rules], lumping: Lumping | None = None) -> None:
        self.statistics, self.lumping = list(statistics), lumping


class Unbounded(Exception):
    """The states or the exponents grow without end, so that no finite system has them all."""


class Tracer:
    """
    Knows which statistics are states, and remembers what each rule gives on the states.

    An exact statistic with more than ``most_values`` values is taken to be unbounded.
    """

    def __init__(self, part_type: type[Part], most_values: float = inf) -> None:
        self.part_type, self.most_values = part_type, most_values
        self.runs_users_code = False
        self.values: dict[Rules, set[Hashable]] = {}
        """The entries that each state has had so far."""
        self.lumpings: dict[Rules, Lumping | None] = {}
        """The statistics that are states, in the order of a state's entries."""
        self.caps: dict[Rules, int] = {}
        """For some statistics, the value past which a condition has no use for them."""
        self.followed: list[Rules] = []
        self._numbers: dict[Rules, int] = {}
        self._refinements: dict[Rules, int] = {}
        self._memos: dict[tuple[Rules, Production, bool], _Memo] = {}
        self._failures: dict[tuple[Rules, Production], Failure] = {}
        self.places: dict[Rules, int] = {}

    def number(self, statistic: Rules) -> int:
        """Return the index of a statistic in ``followed``."""
        if statistic not in self._numbers:
            if len(self.followed) >= MOST_FOLLOWED:
                raise LimitError(f"its rules call over {MOST_FOLLOWED} statistics")
            self._numbers[statistic] = len(self.followed)
            self.followed.append(statistic)
        return self._numbers[statistic]

    def has_finitely_many_states(self) -> bool:
        """Return whether that is known: each state is lumped, or is promised to be finite."""
        return all(statistic.finite or lumping for statistic, lumping in self.lumpings.items())

    def meet(self, need: Need) -> None:
        """Refine the states as asked, or where that would change nothing make them exact."""
        refined = {s: self._refined(s, need.lumping) for s in need.statistics}
        if refined.items() <= self.lumpings.items():
            refined = dict.fromkeys(refined)
        self.lumpings.update(refined)
        self.places = {statistic: place for place, statistic in enumerate(self.lumpings)}
        self.values = {statistic: set() for statistic in self.lumpings}
        self._memos.clear()

    def _refined(self, statistic: Rules, wanted: Lumping | None) -> Lumping | None:
        known = self.lumpings.get(statistic, Lumping(0))
        if known is None or wanted is None:
            return None
        lumping = Lumping(max(known.cap, wanted.cap), lcm(known.modulus, wanted.modulus))
        self._refinements[statistic] = self._refinements.get(statistic, 0) + (lumping != known)
        if (
            lumping.cap > _GREATEST_CAP + self.caps.get(statistic, 0)
            or lumping.modulus > _GREATEST_MODULUS
            or self._refinements[statistic] > _MOST_REFINEMENTS
        ):
            return None
        return lumping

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
                _UsersRule(statistic.rule(production))
                if statistic.by_user
                else statistic.rule(production)
            )
            call = partial(self._call, statistic, rule, len(production.parts))
            self._memos[key] = _Memo(lambda states, read: call(states, settle, read))
        return self._memos[key]

    def _call(
        self,
        statistic: Rules | None,
        rule: "Rule | _UsersRule",
        arity: int,
        states: State,
        settle: Callable[[Any, "_Run"], Any],
        read: set[int],
    ) -> Any:
        """Run a rule once for each way in which open comparisons may go. All must agree."""
        pending: list[list[bool]] = [[]]
        outcomes = []
        while pending:
            run = _Run(self, statistic, states, read, pending)
            try:
                parts = [self.part_type(partial(run.value, i)) for i in range(arity)]
                value = rule.call(run, parts) if isinstance(rule, _UsersRule) else rule(*parts)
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
        self, statistic: Rules, production: Production, value: Any, run: "_Run"
    ) -> Form | int:
        if type(value) is Form:
            return value
        if not is_whole(value):
            raise Need([statistic])
        return int(value)

    def _as_state(
        self, statistic: Rules, production: Production, value: Any, run: "_Run"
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

    def _entry(self, statistic: Rules, production: Production, value: Any, run: "_Run") -> Hashable:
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
            return _beyond(lumping.cap + 1 + (int(value) - lumping.cap - 1) % lumping.modulus)
        if type(value) is int:
            check_limit(value.bit_length(), _MOST_BITS, "the number of bits in a value")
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
        return _typed(value) if statistic.by_user else value


class _Raised(NamedTuple):
    error: Exception


def _same(first: Any, second: Any) -> bool:
    if type(first) is Form or type(second) is Form:
        return type(first) is type(second) and first.terms == second.terms
    return first == second and parent(first) is parent(second)


class _FormRead(BaseException):
    """A rule that was to get numbers alone has read a statistic that is not known exactly."""

    def __init__(self, statistic: Rules) -> None:
        self.statistic = statistic


class _UsersRule:
    """A rule that runs as it is on numbers, and on forms only as a copy that cannot tell them."""

    def __init__(self, rule: Rule) -> None:
        self.rule, self.traced, self.reads_forms = rule, on_forms(rule), False

    def call(self, run: "_Run", parts: list[Part]) -> Any:
        if not self.reads_forms:
            with suppress(_FormRead):
                return self._on_numbers(run, parts)
        self.reads_forms = True
        try:
            return self.traced(*parts)
        except LimitError:
            raise
        except (CouldTell, Exception):
            if run.variables:  # else the rule itself will give the value, or the error
                raise run.needed or Need(run.suspects()) from None
        try:
            return self._on_numbers(run, parts)
        except _FormRead as read:
            raise Need([read.statistic]) from None

    def _on_numbers(self, run: "_Run", parts: list[Part]) -> Any:
        run.forms_read = []
        try:
            return self.rule(*parts)
        finally:  # the rule may have caught the exception
            read, run.forms_read = run.forms_read, None
            if read:
                raise _FormRead(read[0])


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


class _Run:
    """One call of a rule. Open comparisons go as the last of ``pending`` says, and then true."""

    def __init__(
        self,
        tracer: Tracer,
        statistic: Rules | None,
        states: State,
        read: set[int],
        pending: list[list[bool]],
    ) -> None:
        self.tracer, self.statistic, self.states, self.read = tracer, statistic, states, read
        self.pending, self.guesses, self.guessed = pending, pending.pop(), 0
        self.variables: dict[Rules, None] = {}
        self.needed: Need | None = None
        self.doubt: Need | None = None
        """What would settle the first comparison that was guessed."""
        self.has_rationals = False
        self.forms_read: list[Rules] | None = None
        """While the rule is to get numbers alone, the statistics that it asks for in vain."""

    def suspects(self) -> list[Rules]:
        """Return the variables to make exact after a failure: the size first, as the cheapest."""
        return [SIZE] if SIZE in self.variables else list(self.variables)

    def value(self, part: int, statistic: Rules) -> Any:
        tracer, least, step = self.tracer, None, 1
        if (place := tracer.places.get(statistic)) is not None:
            self.read.add(place := part * len(tracer.places) + place)
            entry = self.states[place]
            if type(entry) is Failure:
                raise entry.error.with_traceback(None)
            if type(entry) is _Typed:
                return entry.value
            if type(entry) is not Beyond:
                return Integer(entry) if type(entry) is int and not statistic.finite else entry
            least, step = entry.least, tracer.lumpings[statistic].modulus  # type: ignore[union-attr]
        elif statistic.finite:
            tracer.number(statistic)
            self._raise(Need([statistic]))
        if self.forms_read is not None:
            self.forms_read.append(statistic)
            raise _FormRead(statistic)
        self.variables[statistic] = None
        return Form({(Variable(part, tracer.number(statistic), least, step),): 1}, self)

    def statistics(self, form: Form) -> list[Rules]:
        return [self.tracer.followed[i] for i in sorted({v.statistic for v in form.variables()})]

    def _raise(self, need: Need) -> NoReturn:
        self.needed = self.needed or need
        raise self.needed

    def need(self, form: Form, modulus: int | None = None) -> NoReturn:
        self._raise(Need(self.statistics(form), None if modulus is None else Lumping(0, modulus)))

    def guess(self, difference: Form) -> bool:
        statistics, caps = self.statistics(difference), self.tracer.caps
        signs = {coefficient > 0 for monomial, coefficient in difference.terms.items() if monomial}
        lumping = Lumping(abs(difference.constant())) if len(signs) == 1 else None
        if any(variable.least is None for variable in difference.variables()):
            if self.statistic in caps:
                cap = caps[self.statistic]
                caps.update((statistic, caps.get(statistic, cap)) for statistic in statistics)
                lumping = Lumping(max(cap, lumping.cap if lumping else 0))
            self._raise(Need(statistics, lumping))
        self.doubt = self.doubt or Need(statistics, lumping)
        if self.guessed == len(self.guesses):
            if self.guessed == _MOST_GUESSES:
                self._raise(self.doubt)
            self.pending.append([*self.guesses, False])
            self.guesses.append(True)
        self.guessed += 1
        return self.guesses[self.guessed - 1]
