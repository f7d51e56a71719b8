"""What picks out a subset: a statistic, and the values of it that are kept."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from functools import cached_property
from itertools import islice
from numbers import Rational, Real
from typing import Any

from sage.categories.sets_cat import Sets
from sage.rings.integer import Integer
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_schroder.functions.origins import is_ours
from sage_schroder.functions.portable import unpacked
from sage_schroder.functions.snapshots import Snapshot, holds_users_code, users_code_in
from sage_schroder.grammars.forms import is_integer
from sage_schroder.limits import LimitError
from sage_schroder.notation.exact_numbers import as_sage_number, is_symbolic
from sage_schroder.statistics.named import (
    AnyStatistic,
    Function,
    Statistic,
    is_built_in,
    known_statistics,
    name_of,
    resolve,
)
from sage_schroder.support.arguments import quote
from sage_schroder.sweeps.jobs import frozen

AcceptedValues = frozenset[Any] | range | Parent | Callable[[Any], Any]

_MOST_LISTED_VALUES = 10**6
_TRIED_ELEMENTS = 32
_ADVICE_ON_TUPLES = "give several values as a list, and one that is a list as a tuple"


class Condition:
    """
    Keeps the elements on which ``statistic`` has one of the ``values``.

    ``complaint`` says why an element is not kept, if the value would not say it well.
    """

    snapshot: Snapshot | None = None
    """What the user's functions were copied into, if there are any."""

    def __init__(
        self, statistic: Function, values: AcceptedValues, complaint: Function | None = None
    ) -> None:
        self.statistic, self.values, self.complaint = statistic, values, complaint
        self.is_built_in = is_built_in(statistic) and (
            values is bool or isinstance(values, (frozenset, range))
        )

    @staticmethod
    def equal(name: str, value: int, complaint: Function | None = None) -> "Condition":
        """Return the condition that a built-in statistic has one value."""
        return Condition(Statistic(name), frozenset([value]), complaint)

    def stored(self) -> tuple[Any, ...]:
        """Return arguments for ``where`` that pickle and compare."""
        if self.snapshot is None:
            return self.statistic, self.values
        return (self.snapshot,) if len(self.snapshot.values) == 2 else (self.snapshot, self.values)

    def __repr__(self) -> str:
        return f"{name_of(self.statistic)} is {self._kept()}"

    def _kept(self) -> str:
        if isinstance(self.values, frozenset):
            if len(self.values) == 1:
                return quote(*self.values)
            return f"in {{{quote(sorted(self.values, key=_numbers_first))[1:-1]}}}"
        if isinstance(self.values, (range, Parent)):
            return f"in {quote(self.values)}"
        return "true" if self.values is bool else f"accepted by {name_of(self.values)}"

    def keeps(self, value: Any) -> bool:
        """Return whether a value is kept."""
        values = self.values
        if isinstance(values, frozenset):
            return frozen(value) in values or self._equals_one(value)
        if isinstance(values, range):
            return _is_whole(value) and int(value) in values
        if isinstance(values, Parent):
            return (Integer(value) if isinstance(value, int) else value) in values
        return bool(values(Integer(value) if type(value) is int else value))

    def _equals_one(self, value: object) -> bool:
        """Equal numbers of different types, such as 1/2 and 0.5, need not have equal hashes."""
        exact, floats = self._numbers
        if not exact and not floats:
            return False
        if type(value) not in (int, Integer):
            if _is_float(value):
                return any(value == number for number in (*exact, *floats))
            if not isinstance(value := as_sage_number(value), Rational):
                return False
        return value in exact or value in floats

    @cached_property
    def _numbers(self) -> tuple[frozenset[object], list[object]]:
        """The listed values that are rational, as Sage's numbers, and those that are floats."""
        numbers = list(map(as_sage_number, self.values))  # type: ignore[arg-type]
        exact = frozenset(v for v in numbers if isinstance(v, Rational))
        return exact, list(filter(_is_float, numbers))

    def why_not(self, element: object) -> str | None:
        """Return why an element is not kept, if it is not."""
        if self.keeps(value := self.statistic(element)):
            return None
        if self.complaint:
            return self.complaint(element)
        name = name_of(self.statistic)
        subject = f"its {name.replace('_', ' ')}" if is_built_in(self.statistic) else name
        return f"{subject} is {quote(value)}, not {self._kept()}"

    @property
    def predicate(self) -> Callable[[Any], Any]:
        """The user's own function if one was given, so that its code can be read, or ``keeps``."""
        if callable(self.values) and not isinstance(self.values, Parent):
            return self.values
        return self.keeps

    @cached_property
    def greatest(self) -> int | None:
        """A bound on the integers that are kept, if one is known."""
        if isinstance(self.values, range):
            return max([-1, *self.values[:1], *self.values[-1:]])
        if isinstance(self.values, frozenset):
            return max((int(v) for v in self.values if _is_whole(v)), default=-1)
        return None


def first_objection(conditions: Iterable[Condition], element: object) -> str | None:
    """Return why an element fails some conditions, if it does."""
    return next(filter(None, (condition.why_not(element) for condition in conditions)), None)


def _is_whole(value: Any) -> bool:
    try:
        return bool(int(value) == value)
    except (TypeError, ValueError, ArithmeticError):
        return False


def _is_float(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, Rational)


def _numbers_first(value: Any) -> tuple[bool, Any]:
    return (False, value) if is_integer(value) else (True, repr(value))


def fixed_values(conditions: Sequence[Condition]) -> dict[str, int] | None:
    """Return the conditions by name, if each gives another built-in statistic one integer value."""
    fixed: dict[str, int] = {}
    for condition in conditions:
        statistic, values = condition.statistic, condition.values
        if not (isinstance(statistic, Statistic) and isinstance(values, frozenset)):
            return None
        if statistic.arguments or statistic.keywords or list(map(is_integer, values)) != [True]:
            return None
        if fixed.setdefault(statistic.name, value := int(*values)) != value:
            return None
    return fixed


def read_conditions(
    kind: type | None,
    given: Sequence[Any],
    named: Mapping[str, Any],
    examples: Iterable[object] = (),
) -> tuple[Condition, ...]:
    """Return the conditions that the arguments of ``where`` stand for."""
    if len(given) > 2:
        raise ValueError("give one statistic and its values; for more, call where again")
    pairs = list(named.items())
    if given:
        pairs.insert(0, (given[0], given[1] if len(given) == 2 else bool))
    if not pairs:
        raise ValueError("give a statistic and the values to keep, as in where(height=range(4))")
    # A condition must know the elements' own classes, if those are the user's.
    is_foreign = kind is not None and not is_ours(kind)
    kept = users_code_in(list(islice(examples, _TRIED_ELEMENTS))) if is_foreign else []
    return tuple(
        _from_snapshot(s, v)
        if isinstance(s, Snapshot)
        else _as_of_now(resolve(s, kind), _read_values(v), kept)
        for s, v in pairs
    )


def _as_of_now(statistic: Function, values: AcceptedValues, kept: list[type]) -> Condition:
    """Return a condition that has its own copy of whatever might change."""
    is_fixed = values is bool or isinstance(values, (frozenset, range, Parent))
    if not is_fixed or holds_users_code(values):
        return _from_snapshot(Snapshot(statistic, values, kept=kept), values)
    if not is_built_in(statistic) or holds_users_code(statistic):
        return _from_snapshot(Snapshot(statistic, kept=kept), values)
    return Condition(deepcopy(statistic), values)  # an argument may be a list


def _from_snapshot(snapshot: Snapshot, values: AcceptedValues) -> Condition:
    """The snapshot has the statistic, and it may have the values too."""
    statistic, *copied = snapshot.values
    condition = Condition(statistic, copied[0] if copied else values)
    condition.snapshot = snapshot
    return condition


def check_kind_of_values(condition: Condition, examples: Iterable[object]) -> None:
    """Refuse a tuple of heights or a number of ``hills``, which would silently keep nothing."""
    statistic, values = condition.statistic, condition.values
    if not isinstance(values, (frozenset, range)):
        return
    wanted = values[:1] if isinstance(values, range) else values
    if is_built_in(statistic):
        example, kind = next(_kinds_of_values(statistic, islice(examples, 1)), (None, None))
        strays = [v for v in wanted if kind and _kind_of(v) != kind]
        advice = _ADVICE_ON_TUPLES
        if strays and (counted := f"number_of_{statistic}") in known_statistics(type(example)):
            advice = f"for how many there are, ask {counted}"
    else:
        kind, strays = _other_kind(statistic, set(map(_kind_of, wanted)), examples), list(wanted)
        advice = (
            f"{_ADVICE_ON_TUPLES}; for a value that only larger elements have, give a predicate"
        )
    if kind and strays:
        raise ValueError(
            f"the values of {name_of(statistic)} are {kind}, unlike {quote(strays[0])}: {advice}"
        )


def _other_kind(function: Function, wanted: set[str], examples: Iterable[object]) -> str | None:
    """Return the kind of a user's values, if none on the first elements can be a wanted one."""
    # The trial must leave no trace in a function that remembers what it has seen.
    [copy], kind = Snapshot(function).values, None
    for _, kind in _kinds_of_values(copy, islice(examples, _TRIED_ELEMENTS)):
        if kind in wanted or "objects" in {kind, *wanted}:
            return None
    return kind


def _kinds_of_values(statistic: Function, examples: Iterable[object]) -> Iterator[tuple[Any, str]]:
    """Yield elements with the kind of their value. An error that matters is raised in use."""
    with suppress(Exception):
        for example in examples:
            with suppress(Exception):
                if (value := frozen(statistic(example))) is not None:
                    yield example, _kind_of(value)


def _kind_of(value: Any) -> str:
    value = as_sage_number(value)
    kinds = {Real: "numbers", tuple: "tuples", str: "strings", frozenset: "sets"}
    return next((name for kind, name in kinds.items() if isinstance(value, kind)), "objects")


def _read_values(values: Any) -> AcceptedValues:
    values = as_sage_number(values) if is_symbolic(values) else unpacked(values)
    if isinstance(values, Parent):
        is_small = values in Sets().Finite() and values.cardinality() <= _MOST_LISTED_VALUES
        return frozenset(map(frozen, values)) if is_small else values
    if isinstance(values, AnyStatistic):
        raise ValueError("to compare two statistics, ask where their difference is 0")
    if isinstance(values, range) or (callable(values) and not isinstance(values, Element)):
        return values
    if isinstance(values, (tuple, str, bytes, Element)) or not isinstance(values, Iterable):
        values = [values]
    values = list(islice(values, _MOST_LISTED_VALUES + 1))
    if len(values) > _MOST_LISTED_VALUES:
        raise LimitError(f"for over {_MOST_LISTED_VALUES} values, give a range or a predicate")
    try:
        return frozenset(map(frozen, values))
    except TypeError as error:
        raise ValueError(f"the values to keep must be hashable: {error}") from None
