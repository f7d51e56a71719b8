"""One call of a rule on parts whose statistics are forms, and what it finds that it needs."""

from contextlib import suppress
from typing import NoReturn

from sage.rings.integer import Integer

from sage_schroder.grammars.forms import Form, Variable
from sage_schroder.grammars.lumping import Abstraction, Beyond, Lumping, Need, State, Typed
from sage_schroder.grammars.proxies import CouldTell, on_forms
from sage_schroder.grammars.rules import SIZE, Failure, Part, Rule, Rules
from sage_schroder.limits import LimitError

_MOST_GUESSES = 6


class _FormRead(BaseException):
    """A rule that was to get numbers alone has read a statistic that is not known exactly."""

    def __init__(self, statistic: Rules) -> None:
        self.statistic = statistic


class RuleCall:
    """One call of a rule. Open comparisons go as the last of ``pending`` says, and then true."""

    def __init__(
        self,
        abstraction: Abstraction,
        statistic: Rules | None,
        states: State,
        read: set[int],
        pending: list[list[bool]],
    ) -> None:
        self.abstraction, self.statistic = abstraction, statistic
        self.states, self.read = states, read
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

    def value(self, part: int, statistic: Rules) -> object:
        abstraction, least, step = self.abstraction, None, 1
        if (place := abstraction.places.get(statistic)) is not None:
            self.read.add(place := part * len(abstraction.places) + place)
            entry = self.states[place]
            if type(entry) is Failure:
                raise entry.error.with_traceback(None)
            if type(entry) is Typed:
                return entry.value
            if type(entry) is not Beyond:
                return Integer(entry) if type(entry) is int and not statistic.finite else entry
            least, step = entry.least, abstraction.lumpings[statistic].modulus  # type: ignore[union-attr]
        elif statistic.finite:
            abstraction.number(statistic)
            self._raise(Need([statistic]))
        if self.forms_read is not None:
            self.forms_read.append(statistic)
            raise _FormRead(statistic)
        self.variables[statistic] = None
        return Form({(Variable(part, abstraction.number(statistic), least, step),): 1}, self)

    def statistics(self, form: Form) -> list[Rules]:
        return [
            self.abstraction.followed[i] for i in sorted({v.statistic for v in form.variables()})
        ]

    def _raise(self, need: Need) -> NoReturn:
        self.needed = self.needed or need
        raise self.needed

    def need(self, form: Form, modulus: int | None = None) -> NoReturn:
        self._raise(Need(self.statistics(form), None if modulus is None else Lumping(0, modulus)))

    def guess(self, difference: Form) -> bool:
        statistics, caps = self.statistics(difference), self.abstraction.caps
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


class UsersRule:
    """A rule that runs as it is on numbers, and on forms only as a copy that cannot tell them."""

    def __init__(self, rule: Rule) -> None:
        self.rule, self.traced, self.reads_forms = rule, on_forms(rule), False

    def call(self, run: RuleCall, parts: list[Part]) -> object:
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

    def _on_numbers(self, run: RuleCall, parts: list[Part]) -> object:
        run.forms_read = []
        try:
            return self.rule(*parts)
        finally:  # the rule may have caught the exception
            read, run.forms_read = run.forms_read, None
            if read:
                raise _FormRead(read[0])
