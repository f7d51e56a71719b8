"""Nonterminals and productions, and the codes that spell a derivation."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple, TypeVar

from sage_schroder.algebra.legends import Prose
from sage_schroder.algebra.systems import System, Term, least_sizes

Value = TypeVar("Value")


class Production(NamedTuple):
    """One way to make an object: of ``parts`` from these nonterminals, with its own ``size``."""

    name: str
    parts: tuple[str, ...]
    size: int
    symbol: bytes
    """What stands for it in a code. It is empty only for an object that is never a part."""


def symbols_for(count: int) -> list[bytes]:
    r"""
    Return symbols for so many productions, in order: bytes if those suffice, else UTF-8.

    UTF-8 keeps the order of the numbers, and no symbol of it occurs across two others.

    EXAMPLES::

        sage: from sage_schroder.grammars.grammar import symbols_for
        sage: symbols_for(256)[200], symbols_for(257)[200]
        (b'\xc8', b'\xc3\x88')
    """
    encoding = "latin-1" if count <= 256 else "utf-8"
    return [chr(number).encode(encoding, "surrogatepass") for number in range(count)]


class Grammar:
    r"""
    The productions of each nonterminal, which the manual calls the *cases* of each *sort*.

    The first nonterminal is the start, and a production may belong to several. An object is a
    derivation tree. Its *code* is the symbol of its production and then the codes of its parts, or
    the other way round if ``postfix``. Objects of one size are in the order of their codes.

    INPUT:

    - ``ending`` -- what every code would end with, and leaves out
    - ``offset`` -- what the family's n exceeds the size by
    - ``explanation`` -- returns the paragraphs that tell a reader what the productions stand for

    EXAMPLES::

        sage: from sage_schroder.grammars.grammar import Grammar, Production
        sage: leaf = Production("leaf", (), 0, b".")
        sage: binary = Grammar({"tree": [leaf, Production("node", ("tree", "tree"), 1, b"o")]})
        sage: binary.size_of(b"oo..."), binary.split(b"oo...")[1]
        (2, [b'o..', b'.'])
        sage: binary.fold(b"oo...", lambda production, parts: 1 + max(parts, default=-1))
        2
    """

    def __init__(
        self,
        nonterminals: Mapping[str, Sequence[Production]],
        postfix: bool = False,
        ending: bytes = b"",
        offset: int = 0,
        explanation: Callable[[], Sequence[Prose]] = list,
    ) -> None:
        self.nonterminals = {name: tuple(own) for name, own in nonterminals.items()}
        self.start = next(iter(nonterminals))
        self.postfix, self.ending, self.offset = postfix, ending, offset
        self.explanation = explanation
        self.productions = tuple(dict.fromkeys(p for own in nonterminals.values() for p in own))
        is_wide = any(len(production.symbol) > 1 for production in self.productions)
        self._encoding = "utf-8" if is_wide else "latin-1"
        self._by_letter = {self._letters(p.symbol): p for p in self.productions}

    def _letters(self, code: bytes) -> str:
        return code.decode(self._encoding, "surrogatepass")

    @cached_property
    def least_sizes(self) -> dict[str, int]:
        """The size of the smallest object of each nonterminal that has one."""
        numbers = {name: number for number, name in enumerate(self.nonterminals, 1)}
        equations = [
            [Term(p.size, (), tuple(numbers[part] for part in p.parts)) for p in productions]
            for productions in self.nonterminals.values()
        ]
        least = least_sizes(System([[Term(0, (), (u,)) for u in numbers.values()], *equations], 0))
        return {name: least[number] for name, number in numbers.items() if number in least}

    def check_well_founded(self) -> None:
        """Raise a ValueError unless each nonterminal has objects, finitely many of each size."""
        least = self.least_sizes
        if barren := [name for name in self.nonterminals if name not in least]:
            raise ValueError(f"the sort {barren[-1]!r} has no object: none of its cases ever ends")
        as_large = {
            name: [
                part
                for production in productions
                for part in production.parts
                if production.size + sum(least[p] for p in production.parts) == least[part]
            ]
            for name, productions in self.nonterminals.items()
        }
        try:
            TopologicalSorter(as_large).prepare()
        except CycleError as cycle:
            raise ValueError(
                f"there are infinitely many objects of one size: a {cycle.args[1][0]!r} can be a "
                "part of another that is no larger"
            ) from None

    def spelled(self, code: bytes) -> Iterator[Production]:
        """Yield the production of each symbol of a code."""
        return map(self._by_letter.__getitem__, self._letters(code))

    def bottom_up(self, code: bytes) -> Iterator[Production]:
        """Yield the productions of an object, each after those of its parts."""
        letters = self._letters(code + self.ending) or [""]
        return map(self._by_letter.__getitem__, letters if self.postfix else letters[::-1])

    def fold(self, code: bytes, combine: Callable[[Production, list[Value]], Value]) -> Value:
        """Return the value of an object, where ``combine`` makes it from those of the parts."""
        stack: list[Value] = []
        for production in self.bottom_up(code):
            start = len(stack) - len(production.parts)
            parts = stack[start:] if self.postfix else stack[start:][::-1]
            stack[start:] = [combine(production, parts)]
        return stack[0]

    def size_of(self, code: bytes) -> int:
        """Return the n of the object with this code."""
        code += self.ending
        return self.offset + sum(p.size * code.count(p.symbol) for p in self.productions if p.size)

    def production_of(self, code: bytes) -> Production:
        """Return the production at the root of an object."""
        letters = self._letters(code + self.ending)
        return self._by_letter[letters[-1:] if self.postfix else letters[:1]]

    def split(self, code: bytes) -> tuple[Production, list[bytes]]:
        """Return the production at the root of an object, and the codes of its parts."""
        production, letters = self.production_of(code), self._letters(code + self.ending)
        rest = letters[-2::-1] if self.postfix else letters[1:]
        parts, start, wanted = [], 0, 1
        for stop, letter in enumerate(rest if production.parts else "", 1):
            wanted += len(self._by_letter[letter].parts) - 1
            if not wanted:
                parts.append(rest[start:stop])
                start, wanted = stop, 1
        if self.postfix:
            parts = [part[::-1] for part in reversed(parts)]
        codes = (part.encode(self._encoding, "surrogatepass") for part in parts)
        return production, [code.removesuffix(self.ending) for code in codes]
