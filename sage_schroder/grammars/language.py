"""A finite set of words, given by an automaton: its order, ranks and batches."""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable, Iterator, Sequence
from math import isqrt
from random import Random
from typing import Any

from sage_schroder.kernels.walker import Walker, words_of_batch
from sage_schroder.limits import LimitError
from sage_schroder.support.arguments import quote
from sage_schroder.support.budget import Cost, afford, operations

Batch = tuple[bytes, Any]
"""Consecutive words, in the form that :mod:`~sage_schroder.kernels.walker` describes."""

Moves = list[tuple[int, Any]]

FREE_STEPS = 10**4
"""A set whose size exceeds its k by this much is astronomical: each step at least doubles it."""

_NEAR_THE_START = 64
_LONGEST_WALK = 4 * 10**7


def batch_of_words(words: Sequence[bytes]) -> Batch:
    """Return the batch in which each word is written out."""
    spans = array("i", [0]) * (2 * len(words))
    spans[1::2] = array("i", map(len, words))
    return b"".join(words), spans


class Language(ABC):
    """Words in lexicographic order, none of them a prefix of another."""

    n: int
    """The size of the objects."""

    is_counted = True
    """Whether its words were counted as it was made, or are counted at little cost."""

    @abstractmethod
    def cardinality(self) -> int:
        """Return the number of words."""

    @abstractmethod
    def is_empty(self) -> bool:
        """Return whether there is no word."""

    @abstractmethod
    def sample(self, random: Random) -> bytes:
        """Return a uniform word. The language is not empty."""

    @abstractmethod
    def rank(self, word: bytes) -> int:
        """Return the number of words before ``word``, which is in the language."""

    @abstractmethod
    def batches(self, start: int, stop: int | None, most: int) -> Iterator[Batch]:
        """Yield the words with ranks from ``start`` to ``stop``, in batches of up to ``most``."""

    def counting_cost(self) -> Cost:
        """Return what :meth:`cardinality` is foreseen to take, where that is worth weighing."""
        return Cost()

    def ranking_cost(self) -> Cost:
        """Return what one rank, or the word of one rank, is foreseen to take."""
        return Cost()

    def afford_ranking(self) -> None:
        """Raise a :class:`CostError` unless the :meth:`ranking_cost` is within the limits."""
        afford(f"ranking at the size {quote(self.n)}", *self.ranking_cost())

    def is_astronomical(self) -> bool:
        """Return ``True`` only if there are surely more than `10^{1000}` words."""
        return False

    def word_at(self, rank: int) -> bytes | None:
        """Return the word with this rank, if there is one."""
        return next((words_of_batch(*b)[0] for b in self.batches(rank, rank + 1, 1)), None)

    def unrank(self, rank: int) -> bytes:
        """Return the word with this rank, which is less than the cardinality."""
        return words_of_batch(*next(self.batches(rank, rank + 1, 1)))[0]

    def extreme(self, last: bool) -> bytes:
        """Return the first or the last word. The language is not empty."""
        return self.unrank(self.cardinality() - 1 if last else 0)

    def successor(self, word: bytes) -> bytes | None:
        """Return the word after ``word``, or ``None`` after the last."""
        return self.word_at(self.rank(word) + 1)


class Automaton(Language):
    """
    A language with no word longer than 2n, for which formulas count the ways to finish a prefix.

    A subclass says which symbols can come next, and how many words go on from a state.
    """

    start: Any

    @abstractmethod
    def moves(self, state: Any) -> Moves:
        """Return each ``(symbol, state)`` that leads on to a word, by symbol."""

    @abstractmethod
    def counter(self) -> Callable[[Any], Any]:
        """Return a function for the number of words through a state, asked along one word."""

    def ranking_cost(self) -> Cost:
        """This suits a :meth:`counter` that takes sums of up to n numbers of n digits."""
        return Cost(operations(20 * self.n**2 * isqrt(self.n)), 10 * self.n**2)

    def walking_cost(self) -> Cost:
        """Return what it takes to find the :meth:`moves` along one word, and to keep them."""
        return Cost(operations(10**4 * self.n), 1000 * self.n)

    def rank(self, word: bytes) -> int:
        self.afford_ranking()
        completions, state, rank = self.counter(), self.start, 0
        for symbol in word:
            for option, state in self.moves(state):  # noqa: B020
                if option == symbol:
                    break
                rank += completions(state)
        return int(rank)

    def unrank(self, rank: int) -> bytes:
        self.afford_ranking()
        completions, state, word = self.counter(), self.start, bytearray()
        while moves := self.moves(state):
            symbol, state = moves[-1]
            for option, target in moves[:-1]:
                count = completions(target)
                if rank < count:
                    symbol, state = option, target
                    break
                rank -= count
            word.append(symbol)
        return bytes(word)

    def word_at(self, rank: int) -> bytes | None:
        """Small ranks need no counting."""
        if self.is_empty():
            return None
        if rank == 0:
            return self.extreme(last=False)
        if rank <= _NEAR_THE_START:
            return super().word_at(rank)
        self.afford_ranking()
        return self.unrank(rank) if rank < self.cardinality() else None

    def extreme(self, last: bool) -> bytes:
        afford(f"an element of size {quote(self.n)}", self.walking_cost().seconds, 8 * self.n)
        state, word = self.start, bytearray()
        while moves := self.moves(state):
            symbol, state = moves[-last]
            word.append(symbol)
        return bytes(word)

    def successor(self, word: bytes) -> bytes | None:
        walker = self._walker(word)
        walker.batch(1)
        return next(iter(words_of_batch(*walker.batch(1))), None)

    def batches(self, start: int, stop: int | None, most: int) -> Iterator[Batch]:
        if self.is_empty() or (stop is not None and stop <= start):
            return
        if start <= _NEAR_THE_START:
            walker = self._walker(b"")
            for _ in range(start):
                walker.batch(1)
        else:
            self.afford_ranking()
            if start >= self.cardinality():
                return
            walker = self._walker(self.unrank(start))
        size = 1  # small at first, for those who want only a few
        while start != stop:
            symbols, spans = walker.batch(size if stop is None else min(size, stop - start))
            if not spans:
                return
            yield symbols, spans
            start += len(spans) // 2
            size = min(4 * size, most)

    def _walker(self, word: bytes) -> Walker:
        afford(f"going through a set of size {quote(self.n)}", *self.walking_cost())
        if self.n > _LONGEST_WALK:
            raise LimitError(f"a walk has 32-bit indices, and so a size of at most {_LONGEST_WALK}")
        return Walker(self.moves, self.start, word, 2 * self.n)
