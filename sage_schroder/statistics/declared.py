"""The table of a family's built-in statistics, which methods, rules and searches all read."""

import inspect
from collections.abc import Callable, Iterable
from functools import cached_property, wraps
from typing import Any, NamedTuple, TypeVar, cast

from sage.rings.integer import Integer

from sage_schroder.grammars.rules import Observation, Part, Rules

_Decorated = TypeVar("_Decorated", bound=Callable[..., Any])
_ElementType = TypeVar("_ElementType", bound=type)


def argument_mismatch(
    function: Callable[..., Any], /, *arguments: object, **keywords: Any
) -> str | None:
    """Return why a function cannot take an element and then these arguments, if it cannot."""
    try:
        inspect.signature(function).bind(None, *arguments, **keywords)
    except TypeError as error:
        return str(error)
    return None


class Declaration(NamedTuple):
    """A statistic, as a function of an element and as one of a part. Either may be missing."""

    of_element: Callable[..., Any] | None
    of_part: Callable[..., Any] | None


class StatisticTable(dict[str, Declaration]):
    r"""
    The statistics of a family by name. The decorator :meth:`statistic` enters each.

    EXAMPLES::

        sage: from sage_schroder import SchroderPath
        sage: table = SchroderPath.family.statistics
        sage: [name for name in table if not table[name].of_part]
        ['dinv', 'bounce']
    """

    def __init__(self, unlisted: Iterable[str] = ()) -> None:
        self.unlisted = {"case", *unlisted}
        """What searches leave out, such as a second name for a statistic."""
        self.divisors: dict[str, tuple[str, Callable[..., int]]] = {}
        """For a ratio, the statistic above, and what is below as a function of n and arguments."""
        self["case"] = Declaration(None, Part.case)

    def statistic(
        self, of_part: Callable[..., Any] | None = None, /, **rules: object
    ) -> Callable[[_Decorated], _Decorated]:
        """
        Decorate a function of an element, to enter it under its name.

        Give a rule for each case. A statistic that follows from others, or that has arguments,
        gives instead ``of_part``, one function of a part and those arguments. With neither, its
        distributions go through the set.

        The body is a shortcut for the rules. If there is only a docstring, they give the value.
        To give rules to a method that exists, call the decorator on it: the class keeps its own.
        """

        def enter(method: _Decorated) -> _Decorated:
            name = method.__name__
            function = wraps(method)(self._exact(method))
            vars(function)["takes_parts"] = True
            self[name] = Declaration(function, of_part or _by_cases(name, rules))
            return cast(_Decorated, function)

        return enter

    def _exact(self, method: Callable[..., Any]) -> Callable[..., Any]:
        """Return the function with Sage's integers for values, so that ``/`` is exact."""
        followed: list[Rules] = []

        def by_rules(element: Any, /, *arguments: object, **keywords: object) -> Any:
            observe = self.observation(method.__name__, *arguments, **keywords)
            value = element.family.evaluate(
                observe, element, [] if arguments or keywords else followed
            )
            return Integer(value) if type(value) is int else value

        def of_element(element: object) -> Any:
            value = method(element)
            if type(value) is int:
                return Integer(value)
            return by_rules(element) if value is None else value

        def with_arguments(*arguments: object, **keywords: object) -> Any:
            value = method(*arguments, **keywords)
            if type(value) is int:
                return Integer(value)
            return by_rules(*arguments, **keywords) if value is None else value

        # Passing on arguments takes as long as a small kernel does.
        return of_element if len(inspect.signature(method).parameters) == 1 else with_arguments

    def put_first(self, names: Iterable[str]) -> None:
        """Make searches report these statistics first, and in this order."""
        entries = {name: self[name] for name in names} | self
        self.clear()
        self.update(entries)

    def give_methods(self, element_type: _ElementType) -> _ElementType:
        """Decorate a class, to make each statistic that is written as a function its method."""
        for name, entry in self.items():
            if entry.of_element and not hasattr(element_type, name):
                setattr(element_type, name, entry.of_element)
        return element_type

    def observation(
        self, name: str, /, *arguments: object, **keywords: object
    ) -> Observation | None:
        """Return a statistic as a function of a part, if it has rules with these arguments."""
        of_part = self[name].of_part if name in self else None
        if of_part is None or (
            (arguments or keywords) and argument_mismatch(of_part, *arguments, **keywords)
        ):
            return None
        return lambda part: of_part(part, *arguments, **keywords)

    @cached_property
    def part_type(self) -> type[Part]:
        """The class of parts that have the statistics as methods."""
        methods = {name: entry.of_part for name, entry in self.items() if entry.of_part}
        return type("Part", (Part,), {"__slots__": (), **methods})


def _by_cases(name: str, rules: dict[str, object]) -> Callable[[Part], Any] | None:
    statistic = Rules(name, rules)
    return (lambda part: part.value(statistic)) if rules else None


FOREIGN_TABLES: dict[type, StatisticTable] = {}
"""For a class of Sage's, the table whose functions take its instances too."""
