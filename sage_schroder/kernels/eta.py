"""
The map eta, from separable permutations to the postfix codes of di-sk trees, and its inverse.

By definition, eta sends 1 to the empty tree. It cuts any other permutation at the greatest index at
which it is a direct sum (``+``) or a skew sum (``-``), and sends the parts to the two subtrees.
Each way takes linear time.

EXAMPLES::

    sage: from sage_schroder.kernels import eta
    sage: eta.tree_of_permutation([3, 1, 2]), eta.permutation_of_tree(b"...+-")
    (b'...+-', [3, 1, 2])
    sage: eta.tree_of_permutation([1, 3, 5, 2, 4])
    (3, 5, 2, 4)
"""

from __future__ import annotations

from array import array
from typing import Any

import cython

from sage_schroder.kernels.buffers import cut_out
from sage_schroder.kernels.runtime import ONE_INT, ONE_LONG

_ONES_BEFORE = array("q", b"".join(bytes([1] * k).ljust(32, b"\0") for k in range(25)))
"""For each k, four words whose first k bytes are 1."""

_SHALLOW = 1 << 16
"""A stack of this depth does for most permutations, and a full one has 16 bytes for each entry."""


def tree_of_permutation(entries: list) -> bytes | tuple:
    """
    Return the code of a non-empty permutation, or else its four entries in a 2413 or a 3142.

    The stack holds intervals of values, and the two on top are joined as soon as they are adjacent,
    which cuts each sum at its greatest index. An interval that could not be joined must later grow
    towards the one beneath, so what follows is confined between a ``floor`` and a ``ceiling``: an
    entry outside them completes a forbidden pattern.
    """
    return _joined(entries, min(len(entries), _SHALLOW)) or _joined(entries, len(entries))


@cython.cfunc
def _joined(entries: list, depth: cython.Py_ssize_t) -> Any:
    """Do that with a stack of this depth, or return ``None`` if it is too shallow."""
    n: cython.Py_ssize_t = len(entries)
    pool: cython.int[::1] = ONE_INT * (4 * depth)
    lows: cython.int[::1] = pool[:depth]
    highs: cython.int[::1] = pool[depth : 2 * depth]
    floors: cython.int[::1] = pool[2 * depth : 3 * depth]
    ceilings: cython.int[::1] = pool[3 * depth :]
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
        if top == depth:
            return None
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
        self.n, self.greater, self.resumable = n, ONE_INT * n, resumable
        self.saved = ONE_INT * (4 * (2 * n if resumable else n + 1))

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
    index: cython.int = decoder.read(code, 0, 0)
    decoder.saved = None  # the list needs its room
    return decoder.entries(index)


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
def rows_of_batch(symbols: bytes, spans: cython.int[::1]) -> array:
    """Return the permutations of a batch of codes, end to end in one array."""
    n: cython.int = spans[1] // 2 + 1
    count: cython.Py_ssize_t = len(spans) // 2
    out = ONE_INT * (count * n + 24)
    rows: cython.int[::1] = out
    row: cython.Py_ssize_t
    if packed_width(n) == 16:  # a constant width lets the compiler unroll the loops
        _widen(_decode_in_words(symbols, spans, 2), 16, rows, n)
    elif packed_width(n) == 24:
        _widen(_decode_in_words(symbols, spans, 3), 24, rows, n)
    else:
        decoder: Decoder = Decoder(n, True)
        source: cython.Py_ssize_t = 0
        value: cython.int
        for row in range(count):
            index: cython.int = decoder.read(symbols, source, spans[2 * row])
            source += spans[1] - spans[2 * row]
            for value in range(1, n + 1):
                rows[row * n + index] = value
                index = decoder.greater[index]
    rows = None
    del out[count * n :]
    return out


def packed_width(n: int) -> int:
    """Return the bytes of a packed row of length n, or 0 if such rows are not packed."""
    return 0 if not 1 < n <= 24 else 16 if n <= 16 else 24


def packed_rows_of_batch(symbols: bytes, spans: cython.int[::1]) -> array:
    """Return the permutations of a batch with a byte for each entry, padded to the packed width."""
    if packed_width(spans[1] // 2 + 1) == 16:
        return _decode_in_words(symbols, spans, 2)
    return _decode_in_words(symbols, spans, 3)


@cython.cfunc
@cython.inline
@cython.boundscheck(False)
def _widen(
    packed: Any, width: cython.Py_ssize_t, rows: cython.int[::1], n: cython.Py_ssize_t
) -> cython.int:
    """Copy packed rows to ``rows``. Each spills into the next, which then overwrites it."""
    entries: cython.uchar[::1] = memoryview(packed).cast("B")
    row: cython.Py_ssize_t
    index: cython.Py_ssize_t
    for row in range(len(entries) // width):
        for index in range(width):
            rows[row * n + index] = entries[width * row + index]
    return 0


@cython.cfunc
@cython.inline
@cython.boundscheck(False)
def _decode_in_words(
    symbols: cython.const[cython.uchar][::1],
    spans: cython.int[::1],
    width: cython.Py_ssize_t,
) -> Any:
    """
    Return rows of ``width`` machine words, which have a byte for each entry.

    All entries start at 1. Where a sign joins the entries [a, b) to the entries [b, c), a plus
    raises the right part by b - a, and a minus raises the left part by c - b.

    The signs after the last dot alternate, and each has c = n. So what they add depends only on
    the first of them and on the subtrees that wait, and it is worked out as each subtree begins.

    ``prefixes`` has, for each prefix of the code, the words, the start b of its last subtree and
    its number c of dots. ``subtrees`` has, for each b, what the last signs add if the one at b is
    a plus, then a; and then what they add if it is a minus.
    """
    length: cython.Py_ssize_t = spans[1]
    n: cython.Py_ssize_t = length // 2 + 1
    count: cython.Py_ssize_t = len(spans) // 2
    ones: cython.longlong[::1] = _ONES_BEFORE
    prefixes: cython.longlong[::1] = ONE_LONG * (8 * length + 8)
    subtrees: cython.longlong[::1] = ONE_LONG * (8 * n)
    packed_array = ONE_LONG * (width * count)
    packed: cython.longlong[::1] = packed_array
    word: cython.Py_ssize_t
    for word in range(width):
        prefixes[word] = ones[4 * n + word]
    source: cython.Py_ssize_t = 0
    row: cython.Py_ssize_t
    for row in range(count):
        here: cython.Py_ssize_t = 8 * spans[2 * row]
        cursor: cython.Py_ssize_t = source
        source += length - spans[2 * row]
        b: cython.Py_ssize_t = prefixes[here + 3]
        c: cython.Py_ssize_t = prefixes[here + 4]
        a: cython.Py_ssize_t
        while c < n:
            if symbols[cursor] == ord("."):
                a, b, c = b, c, c + 1
                subtrees[8 * b + 3] = a
                for word in range(width):
                    prefixes[here + 8 + word] = prefixes[here + word]
                    by_plus: cython.longlong = (b - a) * (ones[4 * n + word] - ones[4 * b + word])
                    by_minus: cython.longlong = (n - b) * (ones[4 * b + word] - ones[4 * a + word])
                    subtrees[8 * b + word] = by_plus + subtrees[8 * a + 4 + word]
                    subtrees[8 * b + 4 + word] = by_minus + subtrees[8 * a + word]
            else:
                a = subtrees[8 * b + 3]
                plus: cython.bint = symbols[cursor] == ord("+")
                low: cython.Py_ssize_t = b if plus else a
                high: cython.Py_ssize_t = c if plus else b
                rise: cython.longlong = c - a - (high - low)
                for word in range(width):
                    raised: cython.longlong = ones[4 * high + word] - ones[4 * low + word]
                    prefixes[here + 8 + word] = prefixes[here + word] + rise * raised
                b = a
            here += 8
            cursor += 1
            prefixes[here + 3], prefixes[here + 4] = b, c
        ending: cython.Py_ssize_t = 8 * b + 4 * (symbols[cursor] == ord("-"))
        for word in range(width):
            packed[width * row + word] = prefixes[here + word] + subtrees[ending + word]
    return packed_array
