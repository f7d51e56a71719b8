"""
Go through the words of a language in lexicographic order, a batch at a time.

A *batch* is ``(symbols, spans)``. Word r keeps the first ``spans[2r]`` symbols of the word before
it, has length ``spans[2r + 1]``, and takes the rest from ``symbols``, where those rests lie end to
end. The first word of a batch keeps nothing. Neighbours share all but a few symbols, so a kernel
that resumes from a prefix spends constant time on a word, on average.
"""

from __future__ import annotations

from array import array

import cython

from sage_schroder.kernels.buffers import cut_out
from sage_schroder.kernels.runtime import ONE_INT, heed_interrupt

_SPARE_EDGES = 1 << 19
_BATCH_SYMBOLS = 1 << 16


@cython.final
@cython.cclass
class Walker:
    """
    Walks an acyclic automaton from a given word on.

    ``moves(state)`` lists the ``(symbol, state)`` that lead on to a word, by symbol, and is empty
    at the end of a word. It is asked once for each state, and its answers are kept in a table of
    edges, which starts afresh if it grows too large. The edges of a state are consecutive, and an
    edge is four numbers: its symbol; the first edge of the state that it leads to, 0 if that state
    is final, or -1 if not yet known; whether a later edge follows it; and padding.
    """

    moves: object
    start: object
    first_edges: dict
    targets: list
    storage: object
    table: cython.int[::1]
    trail: cython.int[::1]
    length: cython.int
    finished: cython.bint

    def __init__(self, moves: object, start: object, word: bytes, longest: int) -> None:
        self.moves, self.start = moves, start
        self.trail = ONE_INT * (longest + 1)
        self.finished = False
        self.follow(word)

    @cython.cfunc
    def follow(self, word: bytes) -> cython.int:
        """Start a table, and stand on the first word that begins with ``word``."""
        self.first_edges, self.targets = {}, [self.start]
        self.table = self.storage = array("i", [0, -1, 0, 0])
        edge: cython.int = 0
        self.length = 0
        while True:
            edge = self.table[edge + 1] if self.table[edge + 1] >= 0 else self.explore(edge)
            if not edge:
                return 0
            while self.length < len(word) and self.table[edge] != word[self.length]:
                edge += 4
            self.trail[self.length] = edge
            self.length += 1

    @cython.cfunc
    def explore(self, edge: cython.int) -> cython.int:
        """Find, note and return the first edge of the state that ``edge`` leads to."""
        state = self.targets[edge // 4]
        if state not in self.first_edges:
            heed_interrupt()
            moves = self.moves(state)  # type: ignore[operator]
            self.first_edges[state] = 4 * len(self.targets) if moves else 0
            if 4 * (len(self.targets) + len(moves)) > len(self.table):
                self.table = self.storage = self.storage + ONE_INT * (  # type: ignore[operator]
                    len(self.table) + 4 * len(moves)
                )
            for index, (symbol, target) in enumerate(moves, 1):
                new: cython.int = 4 * len(self.targets)
                self.table[new], self.table[new + 1] = symbol, -1
                self.table[new + 2] = index < len(moves)
                self.targets.append(target)
        self.table[edge + 1] = self.first_edges[state]
        return self.table[edge + 1]

    @cython.boundscheck(False)
    def batch(self, most: cython.int) -> tuple:
        """Return the next words, ``most`` at most. There is one at least, until the end."""
        spans_array = ONE_INT * (2 * most)
        spans: cython.int[::1] = spans_array
        room: cython.Py_ssize_t = min(_BATCH_SYMBOLS, most * len(self.trail))
        buffer = bytearray(room + 2 * len(self.trail))
        symbols: cython.uchar[::1] = buffer
        table: cython.int[::1] = self.table
        trail: cython.int[::1] = self.trail
        length: cython.int = self.length
        kept: cython.int = 0
        rows: cython.int = 0
        size: cython.Py_ssize_t = 0
        written: cython.Py_ssize_t = 0
        for size in range(length):
            symbols[size] = table[trail[size]]
        size = length
        while rows < most and written < room and not self.finished:
            spans[2 * rows], spans[2 * rows + 1] = kept, length
            rows += 1
            written = size
            kept = length - 1
            while kept >= 0 and not table[trail[kept] + 2]:
                kept -= 1
            if kept < 0:
                self.finished = True
                break
            length = kept
            edge: cython.int = trail[kept] + 4
            while edge:
                trail[length] = edge
                length += 1
                symbols[size] = table[edge]
                size += 1
                edge = table[edge + 1]
                if edge < 0:
                    edge = self.explore(trail[length - 1])
                    table = self.table
        self.length = length
        if len(self.targets) > _SPARE_EDGES + 4 * len(trail):
            self.follow(bytes([table[trail[size]] for size in range(length)]))
        return cut_out(buffer, 0, written), spans_array[: 2 * rows]


def words_of_batch(symbols: bytes, spans: cython.int[::1]) -> list:
    """Return the words of a batch."""
    words = []
    word: bytearray = bytearray(len(symbols))
    source: cython.Py_ssize_t = 0
    row: cython.Py_ssize_t
    position: cython.Py_ssize_t
    for row in range(len(spans) // 2):
        for position in range(spans[2 * row], spans[2 * row + 1]):
            word[position] = symbols[source]
            source += 1
        words.append(cut_out(word, 0, spans[2 * row + 1]))
    return words
