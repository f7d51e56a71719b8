"""The codes of the walks of one size: their order, their ranks, and uniform samples."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from random import Random

from sage_schroder.automata.tables import AT_WORK
from sage_schroder.automata.walks import Edge, WalkTally
from sage_schroder.grammars.language import Batch, Language, batch_of_words
from sage_schroder.support.budget import Budget

_LONG = 255
"""This byte begins a symbol that is no less. Four more give its length in bytes."""
_SHORT_TAIL, _FEW_TAILS, _KEPT = 12, 200, 1024


def code_of_symbols(symbols: Iterable[int]) -> bytes:
    """Return a code for natural numbers, which compares as their sequence does."""
    return b"".join(map(_code_of_symbol, symbols))


def _code_of_symbol(symbol: int) -> bytes:
    if symbol < _LONG:
        return bytes([symbol])
    length = (symbol.bit_length() + 7) // 8
    return bytes([_LONG]) + length.to_bytes(4) + symbol.to_bytes(length)


def symbols_of(code: bytes) -> Sequence[int]:
    """Undo :func:`code_of_symbols`."""
    if _LONG not in code:
        return code
    symbols, place = list[int](), 0
    while (long := code.find(_LONG, place)) >= 0:
        symbols += code[place:long]
        place = long + 5 + int.from_bytes(code[long + 1 : long + 5])
        symbols.append(int.from_bytes(code[long + 5 : place]))
    return symbols + list(code[place:])


class RankedWalks(Language):
    """
    The walks of a finished ``tally`` that has kept its levels, and has no statistic.

    ALGORITHM:

    The recursive method of Nijenhuis and Wilf, with the number of ways to finish from each state.
    """

    def __init__(self, tally: WalkTally) -> None:
        self.n, self._tally, levels = tally.n, tally, tally.levels or []
        self._rows: list[dict[int, int]] = [{} for _ in levels]
        self._edges = lru_cache(_KEPT)(self._find_edges)
        self._tails = lru_cache(_KEPT)(self._find_tails)
        rows, budget = self._rows, Budget("the table of ranks")
        for size in reversed(range(self.n + 1)):
            row, left, order = rows[size], self.n - size, levels.pop()
            for state in reversed(order):
                total = int(not left and tally.endings[state] is not None)
                for width, target, factor in tally.moves[state] or ():
                    if width <= left and (count := rows[size + width].get(target)):
                        total += count if factor is None else factor * count
                if total:
                    row[state] = total
            if tally.delays and left:  # only the size before needed those
                ahead = rows[size + 1]
                rows[size + 1] = {
                    state: ahead[state] for state in ahead if state not in tally.delays
                }
            budget.allow()

    def _find_edges(self, state: int) -> list[Edge]:
        with AT_WORK:
            edges = self._tally.walks.edges(self._tally.states[state])
            return [edge._replace(target=self._tally.number(edge.target)) for edge in edges]

    def _count(self, state: int, size: int) -> int:
        return self._rows[size].get(state, 0) if size <= self.n else 0

    def cardinality(self) -> int:
        return self._count(0, 0)

    def is_empty(self) -> bool:
        return not self.cardinality()

    def sample(self, random: Random) -> bytes:
        return self.unrank(random.randrange(self.cardinality()))

    def rank(self, word: bytes) -> int:
        state = size = rank = 0
        for chosen in symbols_of(word):
            for symbol, target, width, copies, _ in self._edges(state):
                rank += min(chosen - symbol, copies) * self._count(target, size + width)
                if chosen < symbol + copies:
                    state, size = target, size + width
                    break
        return rank

    def _children(self, state: int, size: int, rank: int) -> Iterator[tuple[bytes, int, int, int]]:
        """Yield the code, state and size of each move from a rank on, and the rank within it."""
        for symbol, target, width, copies, _ in self._edges(state):
            count = self._count(target, size + width)
            if rank >= copies * count:
                rank -= copies * count
                continue
            first, rank = divmod(rank, count)
            for copy in range(first, copies):
                yield _code_of_symbol(symbol + copy), target, size + width, rank
                rank = 0

    def _find_tails(self, state: int, size: int) -> list[bytes]:
        if size == self.n:
            return [b""]
        children = self._children(state, size, 0)
        return [code + tail for code, *place, _ in children for tail in self._tails(*place)]

    def _groups(self, start: int) -> Iterator[list[bytes]]:
        """Yield the words from a rank on, in groups that differ only in a short tail."""
        prefix, stack = bytearray(), [(0, iter([(b"", 0, 0, start)]))]
        while stack:
            length, children = stack[-1]
            if (child := next(children, None)) is None:
                stack.pop()
                continue
            code, state, size, rank = child
            prefix[length:] = code
            if self.n - size <= _SHORT_TAIL and self._count(state, size) <= _FEW_TAILS:
                head = bytes(prefix)
                yield [head + tail for tail in self._tails(state, size)[rank:]]
            else:
                stack.append((len(prefix), self._children(state, size, rank)))

    def batches(self, start: int, stop: int | None, most: int) -> Iterator[Batch]:
        left = (self.cardinality() if stop is None else min(stop, self.cardinality())) - start
        words, size = chain.from_iterable(self._groups(start)), 1
        while left > 0:
            yield batch_of_words(list(islice(words, size := min(4 * size, most, left))))
            left -= size
