"""The table of a family's built-in statistics, which methods, rules and searches all read."""

import inspect
from collections.abc import Callable, Iterable
from functools import cached_property, wraps
from typing import Any, NamedTuple, TypeVar, cast

from sage.rings.integer import Integer

from sage_schroder.grammars.rules import Observation, Part, Rules

Method = TypeVar("Method", bound=Callable[..., Any])
Class = TypeVar("Class", bound=type)


def misfit(function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> str | None:
    """Return why a function cannot take an element and then these arguments, if it cannot."""
    try:
        inspect.signature(function).bind(None, *arguments, **keywords)
    except TypeError as error:
        return str(error)
    return None


class Declared(NamedTuple):
    """A statistic, as a function of an element and as one of a part. Either may be missing."""

    of_element: Callable[..., Any] | None
    of_part: Callable[..., Any] | None
    is_listed: bool = True
    """Whether searches try it. They leave out other names for a statistic."""


class StatisticTable(dict[str, Declared]):
    r"""
    Its decorators enter the methods of an element.

    They take a rule for each case. A statistic that follows from others, or that has arguments,
    gives instead one function of a part and those arguments.

    EXAMPLES::

        sage: from sage_schroder import SchroderPath
        sage: table = SchroderPath.family.statistics
        sage: [name for name in table if not table[name].of_part]
        ['dinv', 'bounce']
    """

    def __init__(self) -> None:
        self.divisors: dict[str, tuple[str, Callable[..., int]]] = {}
        """For a ratio, the statistic above, and what is below as a function of n and arguments."""
        self.alias("case", Part.case)

    def declare(
        self, name: str, of_part: Callable[..., Any] | None = None, /, **rules: Any
    ) -> None:
        """Give rules to a method that the elements inherit."""
        self[name] = Declared(None, of_part or _by_cases(name, rules))

    def alias(self, name: str, of_part: Callable[..., Any]) -> None:
        """Let parts answer a method of the elements that searches need not try."""
        self[name] = Declared(None, of_part, is_listed=False)

    def with_kernel(
        self, of_part: Callable[..., Any] | None = None, /, **rules: Any
    ) -> Callable[[Method], Method]:
        """Decorate a method whose body is a shortcut for its rules, or that has none."""

        def enter(method: Method) -> Method:
            name = method.__name__

            @wraps(method)
            def exact(*arguments: Any, **keywords: Any) -> Any:
                value = method(*arguments, **keywords)
                return Integer(value) if type(value) is int else value  # so that / is exact

            vars(exact)["takes_parts"] = True
            self[name] = Declared(exact, of_part or _by_cases(name, rules))
            return cast(Method, exact)

        return enter

    def by_rules(
        self, of_part: Callable[..., Any] | None = None, /, **rules: Any
    ) -> Callable[[Method], Method]:
        """Decorate a method that has only a docstring: its rules give its values."""

        def enter(method: Method) -> Method:
            name, followed = method.__name__, list[Rules]()

            @wraps(method)
            def evaluated(element: Any, *arguments: Any, **keywords: Any) -> Any:
                observe = self.observation(name, *arguments, **keywords)
                if observe is None:
                    raise TypeError(f"{name}() {misfit(method, *arguments, **keywords)}")
                return element.family.evaluate(
                    observe, element, [] if arguments or keywords else followed
                )

            return self.with_kernel(of_part, **rules)(cast(Method, evaluated))

        return enter

    def put_first(self, names: Iterable[str]) -> None:
        """Make searches report these statistics first, and in this order."""
        entries = {name: self[name] for name in names} | self
        self.clear()
        self.update(entries)

    def give_methods(self, element_type: Class) -> Class:
        """Decorate a class, to make each statistic that is written as a function its method."""
        for name, entry in self.items():
            if entry.of_element:
                setattr(element_type, name, entry.of_element)
        return element_type

    def observation(self, name: str, /, *arguments: Any, **keywords: Any) -> Observation | None:
        """Return a statistic as a function of a part, if it has rules with these arguments."""
        of_part = self[name].of_part if name in self else None
        if of_part is None or ((arguments or keywords) and misfit(of_part, *arguments, **keywords)):
            return None
        return lambda part: of_part(part, *arguments, **keywords)

    @cached_property
    def part_type(self) -> type[Part]:
        """The class of parts that have the statistics as methods."""
        methods = {name: entry.of_part for name, entry in self.items() if entry.of_part}
        return type("Part", (Part,), {"__slots__": (), **methods})


def _by_cases(name: str, rules: dict[str, Any]) -> Callable[[Part], Any] | None:
    statistic = Rules(name, rules)
    return (lambda part: part.value(statistic)) if rules else None


FOREIGN_TABLES: dict[type, StatisticTable] = {}
"""For a class of Sage's, the table whose functions take its instances too."""
