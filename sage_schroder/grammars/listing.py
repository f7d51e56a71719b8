"""
List and sample the words that a solved system counts.

ALGORITHM:

The recursive method: Nijenhuis and Wilf, *Combinatorial algorithms* (1978); Flajolet, Zimmermann
and Van Cutsem, *A calculus for the random generation of labelled combinatorial structures* (1994).
"""

from collections.abc import Callable, Generator, Hashable, Iterator, Sequence
from operator import sub
from random import Random
from typing import Any, TypeVar

from sage_schroder.algebra.systems import Exponents, Term
from sage_schroder.grammars.counting import Coefficients

Degree = tuple[int, ...]
"""A size, and then the exponents of the marks."""

WordsKey = tuple[int, Degree]
"""The words of one unknown that have one degree."""

Task = tuple[Any, ...]
"""A generator function and its arguments. It yields the tasks it needs, and is sent their words."""

Option = TypeVar("Option")

Listing = Generator[Task, list[bytes], list[bytes]]


def minus(first: Degree, second: Degree) -> Degree:
    return tuple(map(sub, first, second))


class Words:
    """The codes of some ``size``, in the unknowns and with the exponents that are ``kept``."""

    def __init__(
        self, counts: Coefficients, kept: Sequence[tuple[int, Exponents]], size: int
    ) -> None:
        self.counts, self.equations, self.size = counts, counts.system.equations, size
        self.roots: list[WordsKey] = [(unknown, (size, *exponents)) for unknown, exponents in kept]
        self.count = sum(counts.at(unknown, size)[exponents] for unknown, exponents in kept)
        self._coefficients: dict[int, dict[Degree, int]] = {}

    def coefficients(self, unknown: int) -> dict[Degree, int]:
        """Return the number of words of each degree in an unknown, by size."""
        if unknown not in self._coefficients:
            self._coefficients[unknown] = {
                (size, *exponents): count
                for size in self.counts.sizes(unknown)
                for exponents, count in self.counts.at(unknown, size).items()
            }
        return self._coefficients[unknown]

    def splits(self, parts: Sequence[int], degree: Degree) -> Iterator[tuple[list[WordsKey], int]]:
        """Yield each way to share a degree among up to two parts, with its number of words."""
        if not parts:
            yield from [([], 1)] * (not any(degree))
        elif len(parts) == 1:
            if count := self.coefficients(parts[0]).get(degree):
                yield [(parts[0], degree)], count
        else:
            seconds = self.coefficients(parts[1])
            for first, count in self.coefficients(parts[0]).items():
                if first[0] > degree[0]:
                    return
                if other := seconds.get(second := minus(degree, first)):
                    yield [(parts[0], first), (parts[1], second)], count * other

    def _ways(self, cell: WordsKey) -> Iterator[tuple[tuple[Term, list[WordsKey]], int]]:
        for term in self.equations[cell[0]]:
            for cells, count in self.splits(term.parts, minus(cell[1], (term.size, *term.marks))):
                yield (term, cells), count

    def sample(self, random: Random) -> bytes:
        """Return a uniform word: choose the production, then the split, then the parts."""

        def choose(options: Iterator[tuple[Option, int]], total: int) -> Option:
            ticket = random.randrange(total)
            for option, count in options:
                if (ticket := ticket - count) < 0:
                    return option
            raise AssertionError("the options are fewer than their total")

        roots = ((cell, self.coefficients(cell[0])[cell[1]]) for cell in self.roots)
        word, pending = bytearray(), list[WordsKey | bytes]([choose(roots, self.count)])
        while pending:
            if isinstance(cell := pending.pop(), bytes):
                word += cell
            else:
                term, cells = choose(self._ways(cell), self.coefficients(cell[0])[cell[1]])
                pending += [term.after, *reversed(cells), term.before]
        return bytes(word)

    def all(self) -> list[bytes]:
        """Return the words in alphabetical order."""
        lister = Lister()
        return sorted(word for cell in self.roots for word in lister.run((self.of_cell, cell)))

    def of_cell(self, cell: WordsKey) -> Listing:
        """The task of listing a cell, in no order."""
        words: list[bytes] = []
        for (term, cells), _ in self._ways(cell):
            words += yield from self.joined([term.before], cells, [term.after])
        return words

    def joined(self, heads: list[bytes], cells: list[WordsKey], tails: list[bytes]) -> Listing:
        """Return each word made of a head, a word of each cell, and a tail."""
        for cell in cells:
            heads = _products(heads, (yield self.of_cell, cell))
        return _products(heads, tails)


def _products(heads: list[bytes], tails: list[bytes]) -> list[bytes]:
    if heads == [b""] or tails == [b""]:
        return tails if heads == [b""] else heads
    return [head + tail for head in heads for tail in tails]


class Lister:
    """Runs tasks without recursion, and keeps their words until they take too much memory."""

    _MOST_BYTES = 2 * 10**8

    def __init__(self) -> None:
        self._known: dict[Hashable, list[bytes]] = {}
        self._bytes = 0

    def run(self, task: Task) -> list[bytes]:
        """Return the words of a task."""
        if self._bytes > self._MOST_BYTES:
            self._known, self._bytes = {}, 0
        known, stack = self._known, list[tuple[Task, Listing]]()
        while True:
            if (words := known.get(task)) is None:
                start: Callable[..., Listing] = task[0]
                stack.append((task, start(*task[1:])))
            while stack:
                try:
                    task = stack[-1][1].send(words)  # type: ignore[arg-type]
                    break
                except StopIteration as finished:
                    words = known[stack.pop()[0]] = finished.value
                    self._bytes += 500 + sum(map(len, words[:1]), 50) * len(words)
            else:
                return words  # type: ignore[return-value]
