"""Statistics by name, their sums and multiples, and how each becomes a function or rules."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from operator import index
from typing import Any

from sage.misc.latex import latex

from sage_schroder.functions.portable import packed, unpacked
from sage_schroder.functions.snapshots import reduce_with_functions
from sage_schroder.grammars.rules import Observation
from sage_schroder.statistics.declared import FOREIGN_TABLES, StatisticTable, argument_mismatch
from sage_schroder.statistics.families import HasStatistics
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import is_integer, quote

Function = Callable[[Any], Any]

_USUAL_NAMES = ("area", "bounce", "dinv", "height", "length", "major_index")


class NamesItsStatistics:
    """An element of no family, with some methods that searches are to try."""

    statistic_names: tuple[str, ...] = ()


class AnyStatistic(ABC):
    """A function of an element that may have rules. These add, subtract and scale by integers."""

    is_built_in = False
    """Whether its rules are ours, and so need no check against small elements."""

    @abstractmethod
    def __call__(self, element: Any) -> Any: ...

    @abstractmethod
    def observation(self, family: HasStatistics) -> Observation | None:
        """Return the statistic as a function of a part, if it has rules."""

    def _terms(self) -> tuple[tuple[tuple[int, Function], ...], int]:
        return ((1, self),), 0

    def _latex_(self) -> str:
        return str(latex(repr(self)))

    def __add__(self, other: object) -> "Combination":
        terms, constant = self._terms()
        if is_integer(other):
            return Combination(terms, constant + index(other))
        if isinstance(other, AnyStatistic):
            others, more = other._terms()
            return Combination(terms + others, constant + more)
        return (
            Combination((*terms, (1, other)), constant)
            if inspect.isfunction(other)
            else NotImplemented
        )

    def __mul__(self, factor: object) -> "Combination":
        if not is_integer(factor):
            raise TypeError(
                f"a statistic is scaled only by an integer, and {quote(factor)} is none: "
                "write a RecursiveStatistic or a function"
            )
        terms, constant = self._terms()
        return Combination(
            tuple((index(factor) * c, f) for c, f in terms), index(factor) * constant
        )

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Combination":
        return self * -1

    def __sub__(self, other: object) -> "Combination":
        return -(-self + other)

    def __rsub__(self, other: object) -> "Combination":
        return -self + other


class Statistic(AnyStatistic):
    r"""
    A statistic given by its name and its arguments.

    Unlike a ``lambda``, it brings its rules and its kernel, so that a set need not be listed.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations, Statistic
        sage: occurrences = Statistic("number_of_occurrences", [1, 3, 2]); occurrences
        number_of_occurrences([1, 3, 2])
        sage: occurrences(Permutation([1, 4, 3, 2]))
        3
        sage: SeparablePermutations(4).distribution(occurrences)
        {0: 14, 1: 3, 2: 4, 3: 1}

    Statistics add, subtract and scale by integers::

        sage: excess = Statistic("iar") - 2 * Statistic("comp") + 1; excess
        iar - 2*comp + 1
        sage: SeparablePermutations(3).distribution(excess)
        {-2: 2, -1: 1, 0: 2, 1: 1}
    """

    is_built_in = takes_parts = True

    def __init__(self, name: str, /, *arguments: object, **keywords: object) -> None:
        if not isinstance(name, str):
            raise ValueError(f"the name of a statistic must be a string, not {quote(name)}")
        self.name, self.arguments, self.keywords = name, arguments, keywords
        self._functions: dict[type, Callable[..., Any]] = {}

    def __repr__(self) -> str:
        given = [*map(repr, self.arguments), *(f"{k}={v!r}" for k, v in self.keywords.items())]
        return f"{self.name}({', '.join(given)})" if given else self.name

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("Statistic._from_parts", self.name, self.arguments, self.keywords)

    __reduce_ex__ = reduce_with_functions

    @staticmethod
    @stored_name("Statistic._from_parts")
    def _from_parts(
        name: str, arguments: tuple[object, ...], keywords: dict[str, object]
    ) -> "Statistic":
        return Statistic(name, *arguments, **keywords)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Statistic) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self.name)

    def __call__(self, element: Any) -> Any:
        function = self._functions.get(type(element)) or self.function_on(type(element))
        return function(element, *self.arguments, **self.keywords)

    def observation(self, family: HasStatistics) -> Observation | None:
        r"""
        Return the statistic as the engine sees it, or ``None`` if it has no rules.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths, Statistic
            sage: Statistic("dinv").observation(SchroderPaths().family) is None
            True
        """
        return family.statistics.observation(self.name, *self.arguments, **self.keywords)

    def function_on(self, element_type: type) -> Callable[..., Any]:
        r"""
        Return the function that the name stands for, on the elements of a class.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath, Statistic
            sage: Statistic("area").function_on(SchroderPath) is SchroderPath.area
            True
        """
        function = _look_up(self.name, element_type)
        if function is None:
            raise ValueError(
                f"unknown statistic {quote(self.name)}; the known ones are "
                f"{', '.join(known_statistics(element_type)) or 'none'}, and any other method or "
                "function of an element"
            )
        if problem := argument_mismatch(function, *self.arguments, **self.keywords):
            raise ValueError(
                f"the statistic {self.name} cannot be called so ({problem}): "
                f"give its arguments as in Statistic({self.name!r}, ...)"
            )
        self._functions[element_type] = function
        return function

    @staticmethod
    @stored_name("Statistic._combined")
    def _combined(terms: Iterable[tuple[int, object]], constant: int) -> "Combination":
        return Combination(tuple((c, unpacked(f)) for c, f in terms), constant)


class Combination(AnyStatistic):
    """A constant, plus some statistics with their coefficients."""

    def __init__(self, terms: tuple[tuple[int, Function], ...], constant: int) -> None:
        self.terms, self.constant = terms, constant
        self.is_built_in = all(isinstance(f, Statistic) for _, f in terms)
        self.takes_parts = all(getattr(f, "takes_parts", False) for _, f in terms)

    def _terms(self) -> tuple[tuple[tuple[int, Function], ...], int]:
        return self.terms, self.constant

    def __repr__(self) -> str:
        terms = [
            (c, name_of(f) if abs(c) == 1 else f"{abs(c)}*{name_of(f)}") for c, f in self.terms
        ]
        if self.constant:
            terms.append((self.constant, str(abs(self.constant))))
        text = " ".join(f"{'-' if c < 0 else '+'} {term}" for c, term in terms)
        return text[2:] if text[0] == "+" else f"-{text[2:]}"

    def __reduce__(self) -> tuple[object, ...]:
        terms = tuple((c, packed(f)) for c, f in self.terms)
        return stored_as("Statistic._combined", terms, self.constant)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Combination) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self.constant)

    def __call__(self, element: Any) -> Any:
        return sum([c * f(element) for c, f in self.terms], self.constant)

    def observation(self, family: HasStatistics) -> Observation | None:
        terms: Any = [(c, observation(f, family)) for c, f in self.terms]
        if not all(observe for _, observe in terms):
            return None
        return Combination(tuple(terms), self.constant)


def name_of(statistic: Function) -> str:
    """Return what a statistic is called in a message."""
    if inspect.isroutine(statistic) and hasattr(statistic, "__name__"):
        return statistic.__name__.replace("<lambda>", "a function")
    return repr(statistic) if isinstance(statistic, AnyStatistic) else quote(statistic)


def observation(statistic: Function, family: HasStatistics) -> Observation | None:
    """Return a resolved statistic as a function of a part, if it has rules."""
    return statistic.observation(family) if isinstance(statistic, AnyStatistic) else None


def is_built_in(statistic: Function) -> bool:
    """Return whether a resolved statistic is known by name, and so is no user's code."""
    return isinstance(statistic, AnyStatistic) and statistic.is_built_in


def _table_of(element_type: type) -> StatisticTable | None:
    table = getattr(getattr(element_type, "family", None), "statistics", None)
    if isinstance(table, StatisticTable):
        return table
    return next((FOREIGN_TABLES[c] for c in element_type.__mro__ if c in FOREIGN_TABLES), None)


def _look_up(name: str, element_type: type) -> Callable[..., Any] | None:
    if name.startswith("_"):
        return None
    method = getattr(element_type, name, None)
    if not callable(method):
        table = _table_of(element_type)
        return table[name].of_element if table and name in table else None
    if inspect.isfunction(method):
        return method
    # Sage's cached methods work only when they are looked up on the element.
    return lambda element, *arguments, **keywords: getattr(element, name)(*arguments, **keywords)


def known_statistics(element_type: type) -> list[str]:
    """Return the statistics that need no argument; for a class with no table, guessed by name."""
    if (table := _table_of(element_type)) is not None:
        names = [name for name in table if name not in table.unlisted]
    elif issubclass(element_type, NamesItsStatistics):
        names = list(element_type.statistic_names)
    else:
        names = [n for n in dir(element_type) if n.startswith("number_of_") or n in _USUAL_NAMES]
    return [
        name for name in names if (f := _look_up(name, element_type)) and not argument_mismatch(f)
    ]


def element_type(parent: Iterable[object]) -> type | None:
    """Return the class of the elements of a set; ``None`` if a set of Sage's is empty."""
    if hasattr(parent, "element_type"):
        return parent.element_type
    return next((type(element) for element in parent), None)


def resolve(statistic: object, kind: type | None) -> Function:
    """Return a name or a function as a function, which is a ``Statistic`` if it has a name."""
    statistic = unpacked(statistic)
    if isinstance(statistic, str):
        statistic = Statistic(statistic)
    elif not callable(statistic):
        raise ValueError(f"a statistic is a name or a function, not {quote(statistic)}")
    elif kind and inspect.isfunction(statistic):
        if statistic is _look_up(statistic.__name__, kind):
            statistic = Statistic(statistic.__name__)
    elif isinstance(statistic, Combination):
        terms = tuple((c, resolve(f, kind)) for c, f in statistic.terms)
        statistic = Combination(terms, statistic.constant)
    if kind and isinstance(statistic, Statistic):
        statistic.function_on(kind)
    return statistic


def unwrapped(statistic: Function, kind: type | None) -> Function:
    """Return a resolved statistic in the form that is quickest to call."""
    if (
        kind
        and isinstance(statistic, Statistic)
        and not (statistic.arguments or statistic.keywords)
    ):
        return statistic.function_on(kind)
    return statistic
