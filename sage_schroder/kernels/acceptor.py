r"""
Test many words against an automaton, which is explored only as far as they lead.

EXAMPLES::

    sage: from sage_schroder import SchroderPaths
    sage: from sage_schroder.kernels.acceptor import Acceptor
    sage: paths = SchroderPaths(2).language
    sage: acceptor = Acceptor(paths.moves, paths.start)
    sage: acceptor.accepts_all([b"UHD", b"HH"]), acceptor.accepts_all([b"UHD", b"UH"])
    (True, False)
"""

from __future__ import annotations

from typing import Any

import cython

from sage_schroder.kernels.runtime import ONE_INT, heed_interrupt

_MOST_CELLS = 1 << 22


@cython.final
@cython.cclass
class Acceptor:
    """
    ``moves(state)`` lists the ``(symbol, state)`` that lead on to a word, and none at its end.

    A state is a stretch of the table: its number of edges, then for each its symbol and where the
    state that it leads to begins, or 0 if that is not yet known. The table starts afresh when it
    has grown large.
    """

    moves: Any
    start: object
    places: dict
    targets: dict
    storage: Any
    table: cython.int[::1]
    used: cython.Py_ssize_t

    def __init__(self, moves: object, start: object) -> None:
        self.moves, self.start = moves, start
        self.forget()

    @cython.cfunc
    def forget(self) -> cython.int:
        self.places, self.targets, self.used = {}, {}, 1
        self.table = self.storage = ONE_INT * 1024
        return self.place_of(self.start)

    @cython.cfunc
    def place_of(self, state: object) -> cython.int:
        if state not in self.places:
            heed_interrupt()
            moves = self.moves(state)
            if self.used + 2 * len(moves) >= len(self.table):
                self.table = self.storage = self.storage + ONE_INT * (self.used + 2 * len(moves))
            self.places[state] = self.used
            self.table[self.used] = len(moves)
            self.used += 1
            for symbol, target in moves:
                self.table[self.used], self.targets[self.used] = symbol, target
                self.used += 2
        return self.places[state]

    def accepts_all(self, words: list) -> bool:
        """Return whether each of these is a word of the language."""
        word: bytes
        symbol: cython.uchar
        for word in words:
            if self.used > _MOST_CELLS:
                self.forget()
            place: cython.Py_ssize_t = 1
            for symbol in word:
                edge: cython.Py_ssize_t = place + 1
                end: cython.Py_ssize_t = edge + 2 * self.table[place]
                while edge < end and self.table[edge] != symbol:
                    edge += 2
                if edge == end:
                    return False
                place = self.table[edge + 1]
                if not place:
                    place = self.place_of(self.targets[edge])
                    self.table[edge + 1] = place
            if self.table[place]:
                return False
        return True
