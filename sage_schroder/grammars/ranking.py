"""
Rank the words of a solved system in alphabetical order, by counting the ways to finish a prefix.

A prefix is parsed as in Earley's algorithm. Where it ends, each unknown that may start there has a
*context*: the series of the ways to finish the word after it. That of a first part follows from the
contexts of the unknowns that it can begin, by a linear system which is eliminated once for all.

ALGORITHM:

Earley's parser (1970) with weights, as for the prefix probabilities of Stolcke, *An efficient
probabilistic context-free parsing algorithm that computes prefix probabilities* (1995).
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from functools import cached_property, lru_cache, partial
from operator import add
from random import Random
from typing import NamedTuple

from sage_schroder import limits
from sage_schroder.algebra.systems import Exponents, Term
from sage_schroder.grammars.language import Batch, Language, batch_of_words
from sage_schroder.grammars.linear import (
    CountingSeries,
    LinearSystem,
    ProductCache,
    add_to,
    bytes_of,
    coefficient,
    degrees,
    series_of,
    times,
)
from sage_schroder.grammars.listing import Degree, Lister, Listing, Words, minus
from sage_schroder.grammars.tables import Tabulation
from sage_schroder.support.budget import Cost, afford, operations

_START = -1
"""The unknown whose terms are the roots."""

_CHUNK_SYMBOLS = 2**19
"""How much is listed and sorted at once."""

_LARGE, _DEEP = 30, 30
"""The size from which the memory of contexts is watched, and the depth from which foreseen."""


class Item(NamedTuple):
    """A term of ``unknown`` that began at ``origin``, with the marks so far and what is to come."""

    unknown: int
    origin: "Position"
    marks: Exponents

    parts: tuple[int, ...]
    after: bytes


class Position:
    """The end of a prefix: the items that are under way there, and whether a word ends there."""

    def __init__(self, items: frozenset[Item], room: int, ends: frozenset[Exponents]) -> None:
        self.items, self.room, self.ends = items, room, ends
        self.waiting: dict[int | bytes, list[Item]] = defaultdict(list)
        for item in items:
            self.waiting[item.parts[0] if item.parts else item.after].append(item)
        self.contexts: dict[int, CountingSeries] | None = None
        self.completions: dict[tuple[int, Exponents], list[Item]] = {}
        chains = [(item.origin.depth + 1, item.origin.memory) for item in items]
        self.depth: int = max(chains, default=(0, 0))[0]
        self.memory: int = max(chains, default=(0, 0))[1]
        """The longest chain of origins that this keeps alive, and the bytes of their contexts."""


class Prefix:
    """A state of the language. Its position is found only if the word is to go on from it."""

    def __init__(self, find: Callable[[], Position], word: bytes, left: int, count: int) -> None:
        self.find, self.word, self.left, self.count = find, word, left, count

    @cached_property
    def position(self) -> Position:
        position, self.find = self.find(), lambda: position  # lets go of the prefix before
        return position


class Parser:
    """Advances positions by symbols, and counts and lists the ways to finish from them."""

    def __init__(self, words: Words, sizes: dict[bytes, int]) -> None:
        self.words, self.sizes = words, sizes
        marks = words.counts.system.marks
        self.top = tuple(max(degree[1 + i] for _, degree in words.roots) for i in range(marks))
        self.series = lru_cache(None)(lambda u: series_of(words.coefficients(u), self.top))
        self.rest = lru_cache(1 << 14)(self._rest)
        self._products = ProductCache(limits.MEMORY / 8)
        self.beginning_with: dict[int | bytes, list[tuple[int, Term]]] = defaultdict(list)
        for unknown in words.counts.solved():
            for term in words.equations[unknown]:
                first = term.before or (term.parts[0] if term.parts else term.after)
                self.beginning_with[first].append((unknown, term))
        self._positions: dict[Hashable, Position] = {}
        ground = Position(frozenset(), words.size, frozenset())
        ground.contexts = {_START: series_of({(0,) * (1 + marks): 1}, self.top)}
        roots = (Item(_START, ground, minus(self.top, d[1:]), (u,), b"") for u, d in words.roots)
        self.start = Position(frozenset(roots), words.size, frozenset())

    @cached_property
    def _first_parts(self) -> LinearSystem:
        edges: dict[int, dict[int, CountingSeries]] = {u: {} for u in self.words.counts.solved()}
        for first, uses in self.beginning_with.items():
            for unknown, term in uses if isinstance(first, int) else ():
                weight = self.rest(term.marks, term.parts[1:], term.after)
                add_to(edges[unknown], int(first), weight)
        return LinearSystem(edges, self.words.size)

    def _rest(self, marks: Exponents, parts: tuple[int, ...], after: bytes) -> CountingSeries:
        series = series_of({(self.sizes[after], *marks): 1}, self.top)
        for part in parts:
            series = times(series, self.series(part), self.words.size)
        return series

    def contexts(self, position: Position) -> dict[int, CountingSeries]:
        """Return the context of each unknown that may start at a position."""
        if position.contexts is None:
            given: dict[int, CountingSeries] = {}
            for item in position.items:
                if item.parts:
                    rest = self.rest(item.marks, item.parts[1:], item.after)
                    outer = self.contexts(item.origin)[item.unknown]
                    add_to(given, item.parts[0], self._products.times(outer, rest, position.room))
            position.contexts = self._first_parts.solve(given, position.room)
            if self.words.size >= _LARGE:
                self._afford(position)
        return position.contexts

    def _afford(self, position: Position) -> None:
        """A deep word may go on as it began, with contexts that shrink as the room squared."""
        shared = {id(s) for item in position.items for s in self.contexts(item.origin).values()}
        own = {id(s): s for s in (position.contexts or {}).values() if id(s) not in shared}
        position.memory += sum(map(bytes_of, own.values()))
        share = 1 - (position.room / self.words.size) ** 3 if position.depth > _DEEP else 1
        afford(f"ranking this object of size {self.words.size}", 0, position.memory / (share or 1))

    def _advanced(self, position: Position, first: int | bytes, marks: Exponents) -> Iterator[Item]:
        """Yield the items once a symbol or an unknown, which has these marks, has been read."""
        for item in position.waiting.get(first, ()):
            total = tuple(map(add, item.marks, marks))
            yield Item(*item[:2], total, item.parts[1:], item.after if item.parts else b"")
        uses = self.beginning_with.get(first, ())
        contexts = self.contexts(position) if uses else {}
        for unknown, term in uses:
            if unknown in contexts:
                total = tuple(map(add, term.marks, marks))
                parts = term.parts if term.before else term.parts[1:]
                after = term.after if term.before or term.parts else b""
                yield Item(unknown, position, total, parts, after)

    def _completed(self, item: Item) -> list[Item]:
        """Return what follows a complete item. A right branch is climbed once (Leo, 1991)."""
        chain = []
        while (found := item.origin.completions.get(key := (item.unknown, item.marks))) is None:
            chain.append((item.origin, key))
            found = list(self._advanced(item.origin, *key))
            if len(found) != 1 or found[0].parts or found[0].after or found[0].unknown == _START:
                break
            item = found[0]
        for origin, key in chain:
            if all(other.origin is not origin for other in found):  # else it would outlive its use
                origin.completions[key] = found
        return found

    def step(self, position: Position, symbol: bytes, left: int) -> Position:
        """Return the position after one more symbol, which leaves this much size."""
        pending, items, ends = list(self._advanced(position, symbol, (0,) * len(self.top))), [], []
        while pending:
            item = pending.pop()
            if item.parts or item.after:
                items.append(item)
            elif item.unknown == _START:
                ends.append(item.marks)
            else:
                pending += self._completed(item)
        found = Position(frozenset(items), left, frozenset(ends))
        # Along a left branch the same items come again and again, and have the same contexts.
        known = self._positions.get(key := (found.items, found.ends))
        if known is None or known.room < left:
            if len(self._positions) > 200:
                self._positions.clear()
            known = self._positions[key] = found
        return known

    def count(self, position: Position, left: int) -> int:
        """Return the number of ways to finish with this much size."""
        total, degree = int(not left and self.top in position.ends), (left, *self.top)
        for unknown, origin, marks, parts, after in position.items:
            rest = self.rest(marks, parts, after)
            total += self._products.coefficient(self.contexts(origin)[unknown], rest, degree)
        return total

    def endings(self, position: Position, left: int) -> Listing:
        """The task of listing the ways to finish from a position."""
        words = [b""] * (not left and self.top in position.ends)
        for item in position.items:
            words += yield from self._through(item, (left, *self.top))
        return words

    def _after(self, origin: Position, unknown: int, degree: Degree) -> Listing:
        """The task of listing the ways to finish after an unknown that began at ``origin``."""
        words = [b""] * (unknown == _START)
        for item in self._advanced(origin, unknown, (0,) * len(self.top)):
            words += yield from self._through(item, degree)
        return words

    def _through(self, item: Item, degree: Degree) -> Listing:
        unknown, origin, marks, parts, after = item
        context, words = self.contexts(origin)[unknown], list[bytes]()
        degree = minus(degree, (self.sizes[after], *marks))
        for own in degrees(self.rest((0,) * len(marks), parts, b""), degree[0]):
            if coefficient(context, outer := minus(degree, own)):
                tails = yield self._after, origin, unknown, outer
                tails = [after + tail for tail in tails] if after else tails
                for cells, _ in self.words.splits(parts, own):
                    words += yield from self.words.joined([b""], cells, tails)
        return words


class TableLanguage(Language):
    """The codes of the objects that a table counts. It is made only once it is needed."""

    def __init__(self, work: Tabulation) -> None:
        grammar = work.question.grammar
        self.n, self._work, self._ending = work.n, work, grammar.ending
        self._sizes = {b"": 0} | dict(sorted((p.symbol, p.size) for p in grammar.productions))

    @cached_property
    def _words(self) -> Words:
        return self._work.table().words()

    @cached_property
    def _parser(self) -> Parser:
        self.afford_ranking()
        return Parser(self._words, self._sizes)

    @cached_property
    def _start(self) -> Prefix:
        parser = self._parser
        return Prefix(lambda: parser.start, b"", self._words.size, self._words.count)

    def counting_cost(self) -> Cost:
        return self._work.cost()

    def ranking_cost(self) -> Cost:
        """Each symbol costs a few products of each series. Their memory depends on the word."""
        table, memory = self._work.cost(), self._work.series_bytes()
        return Cost(table.seconds + operations(3.5 * self.n * memory), 20 * memory)

    def cardinality(self) -> int:
        return self._words.count

    def is_empty(self) -> bool:
        return not self._words.count

    def sample(self, random: Random) -> bytes:
        return self._words.sample(random).removesuffix(self._ending)

    def rank(self, word: bytes) -> int:
        prefix, rank = self._start, 0
        while len(prefix.word) < len(word):
            for prefix in self._longer(prefix):  # noqa: B020
                if word.startswith(prefix.word):
                    break
                rank += prefix.count
        return rank

    def extreme(self, last: bool) -> bytes:
        return self.unrank(self._start.count - 1 if last else 0)

    def _longer(self, prefix: Prefix) -> Iterator[Prefix]:
        """Yield the prefixes with one more symbol. The last has whatever words the others leave."""
        parser, position, spare = self._parser, prefix.position, prefix.count
        symbols = [s for s, size in self._sizes.items() if s and size <= prefix.left]
        for symbol in symbols if prefix.left or parser.top not in position.ends else ():
            left = prefix.left - self._sizes[symbol]
            find = partial(parser.step, position, symbol, left)
            longer = Prefix(find, prefix.word + symbol, left, spare)
            if symbol != symbols[-1]:
                longer.count = parser.count(longer.position, left)
            if longer.count:
                yield longer
            if not (spare := spare - longer.count):
                return

    def batches(self, start: int, stop: int | None, most: int) -> Iterator[Batch]:
        if self.counting_cost().seconds:  # a refusal comes before the table
            self.afford_ranking()
        wanted = min(self._words.count if stop is None else stop, self._words.count) - start
        for chunk in self._chunks(start, wanted):
            for first in range(0, min(len(chunk), wanted), most):
                yield batch_of_words(chunk[first : min(first + most, wanted)])
            if (wanted := wanted - len(chunk)) <= 0:
                return

    def _chunks(self, start: int, wanted: int) -> Iterator[list[bytes]]:
        """Yield the words from a rank on: all those of a prefix at once, when they are few."""
        if wanted <= 0:
            return
        lister, few, pending = Lister(), 64, [iter([self._start])]
        while pending:
            if (prefix := next(pending[-1], None)) is None:
                pending.pop()
            elif prefix.count <= start:
                start -= prefix.count
            elif prefix.count > few:
                pending.append(self._longer(prefix))
            else:
                endings = sorted(lister.run((self._parser.endings, prefix.position, prefix.left)))
                head, cut = prefix.word, -len(self._ending) or None
                yield [(head + ending)[:cut] for ending in endings[start:]]
                start, few = 0, max(min(4 * few, _CHUNK_SYMBOLS // (2 * self.n + 8)), 64)
