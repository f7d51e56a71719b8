"""Separable permutations to the postfix codes of their di-sk trees and back, in linear time."""

from __future__ import annotations

import cython

from sage_schroder.kernels.buffers import cut_out
from sage_schroder.kernels.runtime import ONE_INT, ONE_LONG


def tree_of_permutation(entries: list) -> bytes | tuple:
    """
    Return the code of a non-empty permutation, or else its four entries in a 2413 or a 3142.

    The stack holds intervals of values, and the two on top are joined as soon as they are adjacent,
    which cuts each sum at its greatest index. An interval that could not be joined must later grow
    towards the one beneath, so what follows is confined between a ``floor`` and a ``ceiling``: an
    entry outside them completes a forbidden pattern.
    """
    n: cython.Py_ssize_t = len(entries)
    pool: cython.int[::1] = ONE_INT * (4 * n)
    lows: cython.int[::1] = pool[:n]
    highs: cython.int[::1] = pool[n : 2 * n]
    floors: cython.int[::1] = pool[2 * n : 3 * n]
    ceilings: cython.int[::1] = pool[3 * n :]
    code: bytearray = bytearray(2 * n - 1)
    size: cython.int = 0
    top: cython.int = -1
    entry: cython.int
    for entry in entries:
        if top > 0 and not floors[top] < entry < ceilings[top]:
            return _forbidden(entry, lows, highs, top, floors[top], ceilings[top])
        code[size] = ord(".")
        size += 1
        low: cython.int = entry
        high: cython.int = entry
        while top >= 0 and (highs[top] + 1 == low or high + 1 == lows[top]):
            code[size] = ord("+") if highs[top] < low else ord("-")
            size += 1
            low, high = min(low, lows[top]), max(high, highs[top])
            top -= 1
        top += 1
        lows[top], highs[top] = low, high
        if top == 0:
            floors[0], ceilings[0] = 0, n + 1
        elif highs[top - 1] < low:
            floors[top], ceilings[top] = highs[top - 1], ceilings[top - 1]
        else:
            floors[top], ceilings[top] = floors[top - 1], lows[top - 1]
    return cut_out(code, 0, size)


@cython.cfunc
def _forbidden(
    entry: cython.int,
    lows: cython.int[::1],
    highs: cython.int[::1],
    top: cython.int,
    floor: cython.int,
    ceiling: cython.int,
) -> tuple:
    """
    Return the pattern that ``entry`` completes.

    Above the ceiling it is 3142: the ceiling, the lower of the two top intervals, the entry, and
    the value just over that interval, which is still to come. Below the floor it is 2413.
    """
    rising: cython.bint = highs[top - 1] < lows[top]
    if entry > ceiling:
        lower: cython.int = highs[top - 1] if rising else highs[top]
        return ceiling, lower, entry, lower + 1
    upper: cython.int = lows[top] if rising else lows[top - 1]
    return floor, upper, entry, upper - 1


@cython.final
@cython.cclass
class Decoder:
    """
    Reads codes of permutations of length n, and resumes from any prefix of the last one.

    The entries of each subtree are linked in the order of their values, so that a sign joins two
    lists. For each prefix of the code, a slot of ``saved`` has the slot of the prefix before its
    last subtree, that subtree's least and greatest entry, and the number of dots. To be
    ``resumable``, it keeps each prefix in the slot of its length; else the slots are a stack.
    """

    n: cython.int
    greater: cython.int[::1]
    saved: cython.int[::1]
    resumable: cython.bint

    def __init__(self, n: cython.Py_ssize_t, resumable: cython.bint) -> None:
        pool: cython.int[::1] = ONE_INT * (n + 4 * (2 * n if resumable else n + 1))
        self.n, self.greater, self.saved, self.resumable = n, pool[:n], pool[n:], resumable

    @cython.cfunc
    @cython.boundscheck(False)
    @cython.exceptval(check=False)
    def read(
        self, symbols: bytes, source: cython.Py_ssize_t, kept: cython.Py_ssize_t
    ) -> cython.int:
        """Read the code from position ``kept`` on, and return the index of the entry 1."""
        start: cython.int = self.saved[4 * kept]
        least: cython.int = self.saved[4 * kept + 1]
        greatest: cython.int = self.saved[4 * kept + 2]
        dots: cython.int = self.saved[4 * kept + 3]
        slot: cython.Py_ssize_t = kept
        position: cython.Py_ssize_t
        for position in range(source, source + 2 * self.n - 1 - kept):
            symbol: cython.int = symbols[position]
            if symbol == ord("."):
                start, least, greatest = slot, dots, dots
                dots += 1
            elif symbol == ord("+"):
                self.greater[self.saved[4 * start + 2]] = least
                start, least = self.saved[4 * start], self.saved[4 * start + 1]
            else:
                self.greater[greatest] = self.saved[4 * start + 1]
                start, greatest = self.saved[4 * start], self.saved[4 * start + 2]
            slot = slot + 1 if self.resumable else start + 1
            self.saved[4 * slot] = start
            self.saved[4 * slot + 1] = least
            self.saved[4 * slot + 2] = greatest
            self.saved[4 * slot + 3] = dots
        return least

    @cython.cfunc
    def entries(self, index: cython.int) -> list:
        """Return the permutation just read, whose entry 1 has this index."""
        out: list = [0] * self.n
        value: cython.int
        for value in range(1, self.n + 1):
            out[index] = value
            index = self.greater[index]
        return out


def permutation_of_tree(code: bytes) -> list:
    """Return the permutation with this code."""
    decoder: Decoder = Decoder(len(code) // 2 + 1, False)
    return decoder.entries(decoder.read(code, 0, 0))


def lists_of_batch(symbols: bytes, spans: cython.int[::1]) -> list:
    """Return the permutations of a batch of codes, as lists."""
    decoder: Decoder = Decoder(spans[1] // 2 + 1, True)
    out = []
    source: cython.Py_ssize_t = 0
    row: cython.Py_ssize_t
    for row in range(len(spans) // 2):
        out.append(decoder.entries(decoder.read(symbols, source, spans[2 * row])))
        source += spans[1] - spans[2 * row]
    return out


@cython.boundscheck(False)
def rows_of_batch(symbols: bytes, spans: cython.int[::1]) -> object:
    """Return the permutations of a batch of codes, end to end in one array."""
    n: cython.int = spans[1] // 2 + 1
    out = ONE_INT * (len(spans) // 2 * n)
    rows: cython.int[::1] = out
    if n < 16:
        _decode_in_nibbles(symbols, spans, rows)
        return out
    decoder: Decoder = Decoder(n, True)
    source: cython.Py_ssize_t = 0
    row: cython.Py_ssize_t
    value: cython.int
    for row in range(len(spans) // 2):
        index: cython.int = decoder.read(symbols, source, spans[2 * row])
        source += spans[1] - spans[2 * row]
        for value in range(1, n + 1):
            rows[row * n + index] = value
            index = decoder.greater[index]
    return out


@cython.cfunc
@cython.boundscheck(False)
def _decode_in_nibbles(symbols: bytes, spans: cython.int[::1], rows: cython.int[::1]) -> cython.int:
    """
    Fill ``rows`` where a permutation fits in one word, with its last entry in the lowest nibble.

    For each prefix of the code, ``saved`` has the length of the prefix before its last subtree,
    and that subtree's word and number of entries.
    """
    length: cython.Py_ssize_t = spans[1]
    n: cython.Py_ssize_t = length // 2 + 1
    saved: cython.longlong[::1] = ONE_LONG * (3 * length + 3)
    ones: cython.longlong = 0x111111111111111
    source: cython.Py_ssize_t = 0
    row: cython.Py_ssize_t
    position: cython.Py_ssize_t
    for row in range(len(spans) // 2):
        kept: cython.Py_ssize_t = spans[2 * row]
        start: cython.Py_ssize_t = saved[3 * kept]
        word: cython.longlong = saved[3 * kept + 1]
        size: cython.longlong = saved[3 * kept + 2]
        for position in range(kept, length):
            symbol: cython.int = symbols[source]
            source += 1
            if symbol == ord("."):
                start, word, size = position, 1, 1
            else:
                left: cython.longlong = saved[3 * start + 1]
                left_size: cython.longlong = saved[3 * start + 2]
                if symbol == ord("+"):
                    word += left_size * (ones >> 60 - 4 * size)
                else:
                    left += size * (ones >> 60 - 4 * left_size)
                start, word, size = saved[3 * start], left << 4 * size | word, left_size + size
            saved[3 * position + 3] = start
            saved[3 * position + 4] = word
            saved[3 * position + 5] = size
        for position in range(n):
            rows[row * n + n - 1 - position] = word & 15
            word >>= 4
    return 0
