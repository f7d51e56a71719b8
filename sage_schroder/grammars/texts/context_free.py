"""A context-free grammar in numbers, as its parsers and the proof of its unambiguity see it."""

from collections.abc import Iterator, Sequence
from functools import cached_property

Symbol = str | int
"""A letter, or the number of a nonterminal."""

Tree = tuple["int | Tree", ...]
"""A derivation tree: the number of a production, and then the tree of each of its nonterminals."""

END = ""
"""The letter that follows every text."""


class Unexpected(Exception):
    """No text of the grammar goes on with the letter at this index, which may be the end."""

    def __init__(self, index: int) -> None:
        self.index = index


class ContextFreeGrammar:
    """Production p rewrites the nonterminal ``heads[p]`` as ``bodies[p]``. The start is 0."""

    def __init__(self, heads: Sequence[int], bodies: Sequence[tuple[Symbol, ...]]) -> None:
        self.heads, self.bodies = heads, bodies
        self.alternatives: list[list[int]] = [[] for _ in range(max(heads) + 1)]
        """The productions of each nonterminal."""
        for production, head in enumerate(heads):
            self.alternatives[head].append(production)
        self.letters = sorted({s for body in bodies for s in body if isinstance(s, str)})
        self.letter_bits = {letter: 1 << i for i, letter in enumerate([END, *self.letters])}

    @cached_property
    def mirror(self) -> "ContextFreeGrammar":
        """The grammar of the texts read backwards."""
        return ContextFreeGrammar(self.heads, [body[::-1] for body in self.bodies])

    def reachable(self, symbols: Sequence[Symbol]) -> list[int]:
        """Return the nonterminals that these symbols are or need, the nearest first."""
        pending, found = list(symbols), dict[int, None]()
        for symbol in pending:  # the list grows
            if isinstance(symbol, int) and symbol not in found:
                found[symbol] = None
                pending += [s for p in self.alternatives[symbol] for s in self.bodies[p]]
        return list(found)

    def productions_below(self, symbols: Sequence[Symbol]) -> list[int]:
        """Return the productions that a derivation from these symbols may use."""
        return [p for head in self.reachable(symbols) for p in self.alternatives[head]]

    @cached_property
    def nullable(self) -> dict[Symbol, Tree]:
        """A derivation of the empty text from each nonterminal that has one."""
        trees, known = dict[Symbol, Tree](), -1
        while known < len(trees):
            known = len(trees)
            for production, body in reversed(list(enumerate(self.bodies))):
                if all(symbol in trees for symbol in body):
                    trees.setdefault(self.heads[production], (production, *map(trees.get, body)))  # type: ignore[arg-type]
        return trees

    def openers(self, body: Sequence[Symbol], start: int = 0) -> Iterator[int]:
        """Yield the places from ``start`` on whose symbol may give the first letter."""
        for place in range(start, len(body)):
            yield place
            if body[place] not in self.nullable:
                return

    def vanishes(self, symbols: Sequence[Symbol]) -> bool:
        """Return whether these symbols derive the empty text."""
        return all(symbol in self.nullable for symbol in symbols)

    @cached_property
    def _firsts(self) -> dict[Symbol, int]:
        firsts: dict[Symbol, int] = dict.fromkeys(self.heads, 0)
        firsts.update(self.letter_bits.items())
        before = None
        while firsts != before:
            before = firsts.copy()
            for head, body in zip(self.heads[::-1], self.bodies[::-1], strict=True):
                for place in self.openers(body):
                    firsts[head] |= firsts[body[place]]
        return firsts

    def first(self, symbols: Sequence[Symbol]) -> int:
        """Return the letters with which these symbols can begin, as a sum of ``letter_bits``."""
        letters = 0
        for place in self.openers(symbols):
            letters |= self._firsts[symbols[place]]
        return letters
