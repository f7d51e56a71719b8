"""What picks out a subset: a statistic, and the values of it that are kept."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from numbers import Real
from typing import Any

from sage.categories.sets_cat import Sets
from sage.rings.integer import Integer
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_schroder.arguments import quote
from sage_schroder.grammars import questions
from sage_schroder.grammars.forms import is_integer
from sage_schroder.limits import LimitError
from sage_schroder.sets.family import Family
from sage_schroder.sets.portable import packed, unpacked
from sage_schroder.sets.statistics import (
    AnyStatistic,
    Function,
    Statistic,
    is_built_in,
    known_statistics,
    name_of,
    observation,
    resolve,
)
from sage_schroder.sweeps.jobs import frozen

Values = frozenset[Any] | range | Parent | Callable[[Any], Any]

_MOST_LISTED_VALUES = 10**6


class Condition:
    """
    Keeps the elements on which ``statistic`` has one of the ``values``.

    ``complaint`` says why an element is not kept, if the value would not say it well.
    """

    def __init__(
        self, statistic: Function, values: Values, complaint: Function | None = None
    ) -> None:
        self.statistic, self.values, self.complaint = statistic, values, complaint
        self.is_built_in = is_built_in(statistic) and (
            values is bool or isinstance(values, (frozenset, range))
        )

    @staticmethod
    def equal(name: str, value: int, complaint: Function | None = None) -> "Condition":
        """Return the condition that a built-in statistic has one value."""
        return Condition(Statistic(name), frozenset([value]), complaint)

    def stored(self) -> tuple[Any, Any]:
        """Return arguments for ``where`` that pickle and compare."""
        return packed(self.statistic), packed(self.values)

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
            return frozen(value) in values
        if isinstance(values, range):
            return _is_whole(value) and int(value) in values
        if isinstance(values, Parent):
            return (Integer(value) if isinstance(value, int) else value) in values
        return bool(values(Integer(value) if type(value) is int else value))

    def why_not(self, element: Any) -> str | None:
        """Return why an element is not kept, if it is not."""
        if self.keeps(value := self.statistic(element)):
            return None
        if self.complaint:
            return self.complaint(element)
        name = name_of(self.statistic)
        subject = f"its {name.replace('_', ' ')}" if is_built_in(self.statistic) else name
        return f"{subject} is {quote(value)}, not {self._kept()}"

    def for_engine(self, family: Family) -> questions.Condition | None:
        """Return the condition as the engine takes it, if its statistic has rules."""
        if (observe := observation(self.statistic, family)) is None:
            return None
        if callable(self.values) and not isinstance(self.values, Parent):
            return questions.Condition(observe, self.values)
        greatest = None
        if isinstance(self.values, range):
            greatest = max([-1, *self.values[:1], *self.values[-1:]])
        elif isinstance(self.values, frozenset):
            greatest = max((int(v) for v in self.values if _is_whole(v)), default=-1)
        return questions.Condition(observe, self.keeps, greatest)


def _is_whole(value: Any) -> bool:
    try:
        return bool(int(value) == value)
    except (TypeError, ValueError, ArithmeticError):
        return False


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
    kind: type | None, given: Sequence[Any], named: Mapping[str, Any]
) -> tuple[Condition, ...]:
    """Return the conditions that the arguments of ``where`` stand for."""
    if len(given) > 2:
        raise ValueError("give one statistic and its values; for more, call where again")
    pairs = [(*given, bool)[:2]] * bool(given) + list(named.items())
    if not pairs:
        raise ValueError("give a statistic and the values to keep, as in where(height=range(4))")
    return tuple(Condition(resolve(s, kind), _read_values(v)) for s, v in pairs)


def check_kind_of_values(condition: Condition, examples: Iterable[Any]) -> None:
    """Refuse a tuple of heights or a number of ``hills``, which would silently keep nothing."""
    statistic, values = condition.statistic, condition.values
    if not (is_built_in(statistic) and isinstance(values, (frozenset, range))):
        return
    try:
        example = next(iter(examples))
        value = frozen(statistic(example))
    except Exception:  # if it matters, it is raised when the set is used
        return
    wanted = values[:1] if isinstance(values, range) else values
    if value is not None and (strays := [v for v in wanted if _kind_of(v) != _kind_of(value)]):
        advice = "give several values as a list, and one that is a list as a tuple"
        if (counted := f"number_of_{statistic}") in known_statistics(type(example)):
            advice = f"for how many there are, ask {counted}"
        raise ValueError(
            f"the values of {statistic} are {_kind_of(value)}, unlike {quote(strays[0])}: {advice}"
        )


def _kind_of(value: Any) -> str:
    kinds = {Real: "numbers", tuple: "tuples", str: "strings", frozenset: "sets"}
    return next((name for kind, name in kinds.items() if isinstance(value, kind)), "objects")


def _read_values(values: Any) -> Values:
    values = unpacked(values)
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
