"""Sorts and cases, and the codes that spell an object case by case."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from sage_schroder.algebra.systems import System, Term, least_sizes

Value = TypeVar("Value")


class Case(NamedTuple):
    """One way to make an object: from ``parts`` of these sorts, with a ``size`` of its own."""

    name: str
    parts: tuple[str, ...]
    size: int
    symbol: bytes
    """The byte that stands for the case in a code. It is empty only for a case with no code."""


class Grammar:
    r"""
    Sorts, each a list of cases. The first sort is the family, and a case may be in several sorts.

    The *code* of an object is the symbol of its case and then the codes of its parts, or the other
    way round if ``postfix``. Objects of one size are in the alphabetical order of their codes.

    INPUT:

    - ``ending`` -- what every code would end with, and leaves out
    - ``offset`` -- what the family's n exceeds the size by

    EXAMPLES::

        sage: from sage_schroder.grammars.grammar import Case, Grammar
        sage: leaf, node = Case("leaf", (), 0, b"."), Case("node", ("tree", "tree"), 1, b"o")
        sage: binary = Grammar({"tree": [leaf, node]})
        sage: binary.size_of(b"oo..."), binary.split(b"oo...")[1]
        (2, [b'o..', b'.'])
        sage: binary.fold(b"oo...", lambda case, parts: 1 + max(parts, default=-1))
        2
    """

    def __init__(
        self,
        sorts: Mapping[str, Sequence[Case]],
        postfix: bool = False,
        ending: bytes = b"",
        offset: int = 0,
    ) -> None:
        self.sorts = {sort: tuple(cases) for sort, cases in sorts.items()}
        self.top = next(iter(sorts))
        self.postfix, self.ending, self.offset = postfix, ending, offset
        self.cases = tuple(dict.fromkeys(case for cases in sorts.values() for case in cases))
        self._by_symbol = {case.symbol[0] if case.symbol else None: case for case in self.cases}

    @cached_property
    def least_sizes(self) -> dict[str, int]:
        """The size of the smallest object of each sort that has one."""
        numbers = {sort: number for number, sort in enumerate(self.sorts, 1)}
        equations = [
            [Term(case.size, (), tuple(numbers[part] for part in case.parts)) for case in cases]
            for cases in self.sorts.values()
        ]
        least = least_sizes(System([[Term(0, (), (u,)) for u in numbers.values()], *equations], 0))
        return {sort: least[number] for sort, number in numbers.items() if number in least}

    def bottom_up(self, code: bytes) -> Iterator[Case]:
        """Yield the cases of an object, each after those of its parts."""
        code += self.ending
        if not code:
            return iter([self._by_symbol[None]])
        return map(self._by_symbol.__getitem__, code if self.postfix else code[::-1])

    def fold(self, code: bytes, combine: Callable[[Case, list[Value]], Value]) -> Value:
        """Return the value of an object, where ``combine`` makes it from those of the parts."""
        stack: list[Value] = []
        for case in self.bottom_up(code):
            start = len(stack) - len(case.parts)
            parts = stack[start:] if self.postfix else stack[start:][::-1]
            stack[start:] = [combine(case, parts)]
        return stack[0]

    def size_of(self, code: bytes) -> int:
        """Return the n of the object with this code."""
        code += self.ending
        return self.offset + sum(c.size * code.count(c.symbol) for c in self.cases if c.size)

    def case_of(self, code: bytes) -> Case:
        """Return the case of the whole object."""
        code += self.ending
        return self._by_symbol[code[-self.postfix] if code else None]

    def split(self, code: bytes) -> tuple[Case, list[bytes]]:
        """Return the case of an object and the codes of its parts."""
        case, code = self.case_of(code), code + self.ending
        rest = code[-2::-1] if self.postfix else code[1:]
        parts, start, wanted = [], 0, 1
        for stop, symbol in enumerate(rest if case.parts else b"", 1):
            wanted += len(self._by_symbol[symbol].parts) - 1
            if not wanted:
                parts.append(rest[start:stop])
                start, wanted = stop, 1
        if self.postfix:
            parts = [part[::-1] for part in reversed(parts)]
        return case, [part.removesuffix(self.ending) for part in parts]
