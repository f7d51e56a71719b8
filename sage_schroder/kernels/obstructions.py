# cython: boundscheck=False
r"""
The states of a sequence that grows on the right and must avoid some patterns.

A *gap* is a place among the values where a later entry can go. An *obstruction* is a pattern with a
gap for each entry, which later entries may not form there. A state is the open gaps with the
minimal obstructions. Neighbouring gaps are *twins* if to delete either leaves the same state, and a
*block* is a maximal run of twins. So a state is stored as the lengths of its blocks and a *shape*,
which has the obstructions on blocks, and each length only up to that of the longest obstruction.

An obstruction is a row: its pattern, and then for each entry, by value, twice its block, plus 1 if
it is in the same gap as the entry before. A move cuts one block into four *pieces*: the gaps below
the one that is used, that gap's parts below and above the new entry, and the gaps above. ``middle``
says which of those two parts stay: 1 is the lower and 2 the upper.

EXAMPLES:

The permutations that avoid 123, where a gap splits in two, have the Catalan rule::

    sage: from sage_schroder.kernels.obstructions import GapStates
    sage: states = GapStates([((0r, 1r, 2r), (2r, 2r, 2r))], False)
    sage: [two] = states.moves(states.start(1r, False), 3r)
    sage: [[states.gaps(child) for child in states.moves(s, 3r)] for s in states.moves(two, 3r)]
    [[4, 2, 3], [3, 2]]
"""

from __future__ import annotations

from array import array

import cython

from sage_schroder.kernels.runtime import ONE_INT, ONE_LONG
from sage_schroder.limits import LimitError

APART, TOGETHER, EITHER = range(3)
"""Whether an entry of a basis pattern shares the gap of the next lower entry."""

_MOST_KEPT_MOVES = 1 << 18
_MOST_STEPS = cython.declare(cython.int, 1 << 22)
_TOO_MANY = "patterns this long can be placed among the gaps in too many ways"


@cython.final
@cython.cclass
class RowNumbering:
    """Numbers the distinct rows. One is looked up by writing it in ``cells``, from ``size`` on."""

    cells: cython.int[::1]
    size: cython.Py_ssize_t
    starts: cython.longlong[::1]
    count: cython.int
    slots: cython.int[::1]
    mask: cython.Py_ssize_t

    def __init__(self) -> None:
        self.cells, self.size = ONE_INT * 256, 0
        self.starts, self.count = ONE_LONG * 17, 0
        self.slots, self.mask = ONE_INT * 64, 31  # a slot is a hash, and a number plus 1

    @cython.cfunc
    @cython.inline
    def reserve(self, length: cython.Py_ssize_t) -> cython.int:
        """Make room to write a row."""
        if self.size + length > len(self.cells):
            self.cells = _longer(self.cells, 3 * (self.size + length) // 2)
        return 0

    @cython.cfunc
    def number(self, length: cython.int, enter: cython.bint) -> cython.int:
        """Return the number of the row just written, or -1 if it is new and not to be entered."""
        mixed: cython.ulonglong = length
        multiplier: cython.ulonglong = 0x1E3779B97F4A7C15
        word: cython.ulonglong = 0xFFFFFFFFFFFFFFFF
        i: cython.Py_ssize_t
        for i in range(length):
            mixed = (mixed + self.cells[self.size + i] + 1) * multiplier & word
        hashed: cython.int = mixed >> 33
        slot: cython.Py_ssize_t = (hashed ^ hashed >> 15) & self.mask
        while self.slots[2 * slot + 1]:
            if self.slots[2 * slot] == hashed:
                known: cython.int = self.slots[2 * slot + 1] - 1
                start: cython.Py_ssize_t = self.starts[known]
                if self.starts[known + 1] - start == length:
                    i = 0
                    while i < length and self.cells[start + i] == self.cells[self.size + i]:
                        i += 1
                    if i == length:
                        return known
            slot = (slot + 1) & self.mask
        if not enter:
            return -1
        self.size, self.count = self.size + length, self.count + 1
        self.starts[self.count] = self.size
        self.slots[2 * slot], self.slots[2 * slot + 1] = hashed, self.count
        if 2 * self.count > self.mask:
            self.rehash()
        return self.count - 1

    @cython.cfunc
    def rehash(self) -> cython.int:
        old: cython.int[::1] = self.slots
        starts: cython.longlong[::1] = ONE_LONG * (self.mask + 2)
        starts[: len(self.starts)] = self.starts
        self.starts, self.slots, self.mask = starts, ONE_INT * (2 * len(old)), len(old) - 1
        i: cython.Py_ssize_t
        for i in range(0, len(old), 2):
            if old[i + 1]:
                slot: cython.Py_ssize_t = (old[i] ^ old[i] >> 15) & self.mask
                while self.slots[2 * slot + 1]:
                    slot = (slot + 1) & self.mask
                self.slots[2 * slot], self.slots[2 * slot + 1] = old[i], old[i + 1]
        return 0

    def memory(self) -> int:
        """With the mean share of spare room, so that it grows smoothly."""
        return 5 * self.size + 36 * self.count


def _longer(cells: cython.int[::1], length: cython.Py_ssize_t) -> array:
    longer = ONE_INT * length
    view: cython.int[::1] = longer
    view[: len(cells)] = cells
    return longer


@cython.final
@cython.cclass
class Shapes:
    """
    The shapes and their moves. A shape is a row: its number of blocks, whether the last block goes
    on without end, their lengths up to ``longest``, and the numbers of its obstructions in order.

    The patterns are the basis and what is left of it as first entries go. Of pattern p,
    ``positions[p * stride + r]`` is where the entry of rank r stands. The basis itself is in no
    shape. While a move is made, the obstructions ``found`` have the ``stamp`` in ``marks``, and
    those of length 2 in ``pairs`` too.
    """

    must_fill: cython.bint
    longest: cython.int
    stride: cython.int
    patterns: cython.int
    bases: cython.int
    lengths: cython.int[::1]
    firsts: cython.int[::1]
    rests: cython.int[::1]
    positions: cython.int[::1]
    ties: cython.int[::1]
    rows: RowNumbering
    obstructions: RowNumbering
    stamp: cython.int
    marks: cython.int[::1]
    pairs: cython.int[::1]
    found: cython.int[::1]
    count: cython.int
    is_dead: cython.bint
    steps: cython.int
    pieces: cython.int
    width: cython.int
    room: cython.int[::1]
    places: cython.int[::1]
    below: cython.int[::1]
    above: cython.int[::1]
    code: cython.int[::1]
    gap: cython.int[::1]
    used: cython.int[::1]
    chosen: cython.int[::1]

    def __init__(self, basis: list, must_fill: bool) -> None:
        patterns = [pattern for pattern, _ in basis]
        rests = {
            pattern: tuple([e - (e > pattern[0]) for e in pattern[1:]]) for pattern in patterns
        }
        left = list(rests.values())
        for pattern in left:  # the list grows
            if pattern not in patterns[len(basis) :]:
                patterns.append(pattern)
                rests[pattern] = tuple([e - (e > pattern[0]) for e in pattern[1:]])
                left.append(rests[pattern])
        numbers = {pattern: number for number, pattern in enumerate(patterns)}
        self.must_fill, self.bases, self.patterns = must_fill, len(basis), len(patterns)
        self.stride = max(2, max(map(len, patterns), default=0))
        self.longest = self.stride - 1
        self.lengths = array("i", [*map(len, patterns), 0])
        self.firsts = array("i", [*[sum(pattern[:1]) for pattern in patterns], 0])
        self.rests = array("i", [*[numbers[rests[pattern]] for pattern in patterns], 0])
        self.positions = ONE_INT * (self.stride * len(patterns) + 1)
        self.ties = ONE_INT * len(self.positions)
        for number, pattern in enumerate(patterns):
            for position, rank in enumerate(pattern):
                self.positions[number * self.stride + rank] = position
        for number, (_, ties) in enumerate(basis):
            for rank, tie in enumerate(ties):
                self.ties[number * self.stride + rank] = tie
        self.rows, self.obstructions, self.stamp = RowNumbering(), RowNumbering(), 0
        self.marks, self.found, self.width = ONE_INT * 64, ONE_INT * 64, 0
        self.code, self.gap = ONE_INT * self.stride, ONE_INT * self.stride
        self.used, self.chosen = ONE_INT * self.stride, ONE_INT * self.stride

    @cython.cfunc
    def move(
        self,
        shape: cython.int,
        block: cython.int,
        lower: cython.int,
        upper: cython.int,
        middle: cython.int,
    ) -> cython.int:
        """
        Return the shape after an entry goes in a gap that has so many others of its block on each
        side, or -1 if none can follow. ``places`` then has the new block of each piece, or -1.
        """
        start: cython.Py_ssize_t = self.rows.starts[shape]
        blocks: cython.int = self.rows.cells[start]
        self.pieces = blocks + 3
        if self.pieces > self.width:
            self.width = 3 * self.pieces // 2
            self.room, self.places = ONE_INT * self.width, ONE_INT * self.width
            self.below, self.above = ONE_INT * self.width, ONE_INT * self.width
            self.pairs = ONE_INT * (4 * self.width * self.width)
        i: cython.Py_ssize_t
        for i in range(blocks):
            self.room[i + 3 * (i > block)] = self.rows.cells[start + 2 + i]
        self.room[block], self.room[block + 3] = lower, upper
        self.room[block + 1], self.room[block + 2] = middle & 1, middle >> 1
        self.stamp, self.count, self.is_dead, self.steps = self.stamp + 1, 0, False, 0
        length: cython.int
        pattern: cython.int
        for length in range(self.longest + 1):  # short ones first, to keep only the minimal
            for i in range(start + 2 + blocks, self.rows.starts[shape + 1] if length else 0):
                at: cython.Py_ssize_t = self.obstructions.starts[self.rows.cells[i]]
                pattern = self.obstructions.cells[at]
                if self.lengths[pattern] == length:
                    self.keep(at, block, middle)
                elif self.lengths[pattern] == length + 1:
                    if self.obstructions.cells[at + 1 + self.firsts[pattern]] >> 1 == block:
                        self.shorten(at, block)
                if self.is_dead:
                    return -1
            for pattern in range(self.bases):
                if self.lengths[pattern] == length + 1:
                    self.shorten_basis(pattern, block)
            if self.is_dead:
                return -1
        self.find_twins()
        return self.merged(self.rows.cells[start + 1] and self.room[self.pieces - 1] > 0)

    @cython.cfunc
    @cython.inline
    def keep(self, at: cython.Py_ssize_t, block: cython.int, middle: cython.int) -> cython.int:
        """Admit an obstruction in each way that it fits the pieces."""
        pattern: cython.int = self.obstructions.cells[at]
        length: cython.int = self.lengths[pattern]
        start: cython.int = 0
        while start < length and self.obstructions.cells[at + 1 + start] >> 1 < block:
            start += 1
        self.place(at, block, start, start, start, False)
        while start < length and self.obstructions.cells[at + 1 + start] >> 1 == block:
            stop: cython.int = start + 1
            while stop < length and self.obstructions.cells[at + 1 + stop] & 1:
                stop += 1
            split: cython.int
            for split in range(start, stop + 1 if middle else start):
                self.place(at, block, start, split, stop, False)
            start = stop
            self.place(at, block, start, start, start, False)
        return 0

    @cython.cfunc
    @cython.inline
    def shorten(self, at: cython.Py_ssize_t, block: cython.int) -> cython.int:
        """Admit what is left of an obstruction whose first entry is the new one."""
        pattern: cython.int = self.obstructions.cells[at]
        first: cython.int = self.firsts[pattern]
        start: cython.int = first
        stop: cython.int = first + 1
        while self.obstructions.cells[at + 1 + start] & 1:
            start -= 1
        while stop < self.lengths[pattern] and self.obstructions.cells[at + 1 + stop] & 1:
            stop += 1
        return self.place(at, block, start, first, stop, True)

    @cython.cfunc
    @cython.inline
    def place(
        self,
        at: cython.Py_ssize_t,
        block: cython.int,
        start: cython.int,
        split: cython.int,
        stop: cython.int,
        is_new: cython.bint,
    ) -> cython.int:
        """Try the ranks from ``start`` to ``stop`` in the used gap. Rank ``split`` may be new."""
        pattern: cython.int = self.obstructions.cells[at]
        length: cython.int = self.lengths[pattern]
        if is_new:
            pattern = self.rests[pattern]
        rank: cython.int
        for rank in range(length):
            code: cython.int = self.obstructions.cells[at + 1 + rank]
            code += 2 * ((rank >= start) + (rank >= split) + (rank >= stop))
            if rank == split + is_new:
                code &= -2
            if not (is_new and rank == split):
                if not self.fits(pattern, rank - (is_new and rank > split), code):
                    return 0
        return self.admit(pattern)

    @cython.cfunc
    def shorten_basis(self, whole: cython.int, block: cython.int) -> cython.int:
        """Admit the rest of a basis pattern in all the ways around the new entry, depth first."""
        pattern: cython.int = self.rests[whole]
        length: cython.int = self.lengths[pattern]
        first: cython.int = self.firsts[whole]
        if not length:
            self.is_dead = True
            return 0
        rank: cython.int = 0
        code: cython.int = 0
        while rank >= 0:
            tie: cython.int = self.ties[whole * self.stride + rank + (rank >= first)]
            stop: cython.int = 2 * self.pieces
            if rank < first:
                is_apart: cython.bint = self.ties[whole * self.stride + first] == 0
                stop = 2 * block + (2 if is_apart else 4)
            elif rank == first:  # a tie here is with the new entry
                code = max(code, 2 * block + (4 if tie else 6))
                stop, tie = (2 * block + 6 if tie == 1 else stop), 0
            elif tie == 1:
                stop = self.code[rank - 1] // 2 * 2 + 2
            if rank < first and rank and tie == 1:
                stop = self.code[rank - 1] // 2 * 2 + 2
            while code < stop:
                if code & 1:
                    if tie and rank and code >> 1 == self.code[rank - 1] >> 1:
                        if self.fits(pattern, rank, code):
                            break
                elif (tie != 1 or not rank) and self.fits(pattern, rank, code):
                    break
                code += 1 if tie else 2
            if code >= stop:
                rank -= 1
            elif rank + 1 < length:
                rank, code = rank + 1, code & -2
                continue
            else:
                self.admit(pattern)
            self.steps += 1
            if self.steps > _MOST_STEPS:
                raise LimitError(_TOO_MANY)
            if rank >= 0:
                tie = self.ties[whole * self.stride + rank + (rank >= first)]
                code = self.code[rank] + (1 if tie and rank != first else 2)
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def fits(self, pattern: cython.int, rank: cython.int, code: cython.int) -> cython.bint:
        """Give a rank its code, if its piece has room and it forms no obstruction of length 2."""
        piece: cython.int = code >> 1
        used: cython.int = 1
        if rank and self.code[rank - 1] >> 1 == piece:
            used = self.used[rank - 1] + 1 - (code & 1)
        if used > self.room[piece]:
            return False
        self.code[rank], self.used[rank] = code, used
        self.gap[rank] = self.gap[rank - 1] + 1 - (code & 1) if rank else 0
        lower: cython.int
        for lower in range(rank if self.lengths[pattern] > 2 else 0):
            if self.pairs[self.pair(pattern, lower, rank)] == self.stamp:
                return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def pair(self, pattern: cython.int, lower: cython.int, upper: cython.int) -> cython.int:
        at: cython.int = pattern * self.stride
        cell: cython.int = (self.code[lower] >> 1) * self.width + (self.code[upper] >> 1)
        is_descent: cython.bint = self.positions[at + lower] > self.positions[at + upper]
        return 4 * cell + 2 * (self.gap[lower] == self.gap[upper]) + is_descent

    @cython.cfunc
    def admit(self, pattern: cython.int) -> cython.int:
        """Add the obstruction in ``code``, if it is minimal. One of length 1 closes its piece."""
        length: cython.int = self.lengths[pattern]
        if length == 1:
            self.room[self.code[0] >> 1], self.is_dead = 0, self.must_fill
            return 0
        if length == 2:
            pair: cython.int = self.pair(pattern, 0, 1)
            self.pairs[pair] = self.stamp
            if self.must_fill and not pair & 2 and self.pairs[pair ^ 1] == self.stamp:
                self.is_dead = True  # two gaps can be filled in neither order
        elif length > 3 and self.contains_another(pattern):
            return 0
        self.obstructions.reserve(length + 1)
        self.obstructions.cells[self.obstructions.size] = pattern
        rank: cython.int
        for rank in range(length):
            self.obstructions.cells[self.obstructions.size + 1 + rank] = self.code[rank]
        number: cython.int = self.obstructions.number(length + 1, True)
        if self.mark(number):
            if self.count == len(self.found):
                self.found = _longer(self.found, 2 * self.count)
            self.found[self.count] = number
            self.count += 1
            for rank in range(1, length if 2 < length < self.longest else 0):
                self.mark_beginning(pattern, rank)
        return 0

    @cython.cfunc
    @cython.inline
    def mark(self, number: cython.int) -> cython.bint:
        """Stamp a row of the obstructions, and return whether that is news."""
        if self.obstructions.count > len(self.marks):
            self.marks = _longer(self.marks, 2 * self.obstructions.count)
        is_new: cython.bint = self.marks[number] != self.stamp
        self.marks[number] = self.stamp
        return is_new

    @cython.cfunc
    @cython.inline
    def is_marked(self, length: cython.int) -> cython.bint:
        """Return whether the row just written among the obstructions has the stamp."""
        number: cython.int = self.obstructions.number(length, False)
        return number >= 0 and self.marks[number] == self.stamp

    @cython.cfunc
    def mark_beginning(self, pattern: cython.int, length: cython.int) -> cython.int:
        """Stamp the lowest entries of an obstruction, so that a search for it can stop early."""
        self.obstructions.reserve(length + 1)
        self.obstructions.cells[self.obstructions.size] = pattern
        rank: cython.int
        for rank in range(length):
            self.obstructions.cells[self.obstructions.size + 1 + rank] = self.code[rank]
        return self.mark(self.obstructions.number(length + 1, True))

    @cython.cfunc
    def contains_another(self, whole: cython.int) -> cython.bint:
        """Return whether the obstruction in ``code`` contains one found of length 3 or more."""
        self.obstructions.reserve(self.stride + 1)
        row: cython.Py_ssize_t = self.obstructions.size
        pattern: cython.int
        for pattern in range(self.bases, self.patterns):
            length: cython.int = self.lengths[pattern]
            spare: cython.int = self.lengths[whole] - length
            depth: cython.int = 0 if length > 2 and spare > 0 else -1
            self.obstructions.cells[row], self.chosen[0] = pattern, -1
            while depth >= 0:
                rank: cython.int = self.chosen[depth] + 1
                if rank > spare + depth:
                    depth -= 1
                    continue
                self.chosen[depth], self.steps = rank, self.steps + 1
                if self.steps > _MOST_STEPS:
                    raise LimitError(_TOO_MANY)
                i: cython.int = 0
                while i < depth and (
                    self.positions[pattern * self.stride + i]
                    < self.positions[pattern * self.stride + depth]
                ) == (
                    self.positions[whole * self.stride + self.chosen[i]]
                    < self.positions[whole * self.stride + rank]
                ):
                    i += 1
                tie: cython.bint = depth and self.gap[self.chosen[depth - 1]] == self.gap[rank]
                self.obstructions.cells[row + 1 + depth] = (self.code[rank] & -2) + tie
                if i == depth and self.is_marked(depth + 2):
                    depth += 1
                    if depth == length:
                        return True
                    self.chosen[depth] = rank
        return False

    @cython.cfunc
    def find_twins(self) -> cython.int:
        """Set ``places`` to 1 for each piece that is no twin of the open one below it."""
        last: cython.int = -1
        piece: cython.int
        for piece in range(self.pieces):
            if self.room[piece]:
                self.places[piece], self.below[piece], self.above[piece] = last < 0, last, -1
                if last >= 0:
                    self.above[last] = piece
                last = piece
        self.obstructions.reserve(self.stride + 1)
        i: cython.int
        for i in range(self.count):
            at: cython.Py_ssize_t = self.obstructions.starts[self.found[i]] + 1
            length: cython.int = self.lengths[self.obstructions.cells[at - 1]]
            start: cython.int = 0
            while start < length:
                piece = self.obstructions.cells[at + start] >> 1
                stop: cython.int = start + 1
                while stop < length and self.obstructions.cells[at + stop] & 1:
                    stop += 1
                if not self.places[piece]:
                    if not start or self.obstructions.cells[at + start - 1] >> 1 != piece:
                        self.places[piece] = self.tells(at, start, stop, self.below[piece])
                other: cython.int = self.above[piece]
                if other >= 0 and not self.places[other]:
                    if stop == length or self.obstructions.cells[at + stop] >> 1 != piece:
                        self.places[other] = self.tells(at, start, stop, other)
                start = stop
        return 0

    @cython.cfunc
    @cython.inline
    def tells(
        self, at: cython.Py_ssize_t, start: cython.int, stop: cython.int, piece: cython.int
    ) -> cython.bint:
        """Return whether an obstruction is none once the ranks of one gap go to a nearby piece."""
        row: cython.Py_ssize_t = self.obstructions.size
        self.obstructions.cells[row] = self.obstructions.cells[at - 1]
        length: cython.int = self.lengths[self.obstructions.cells[row]]
        used: cython.int = 0
        rank: cython.int
        for rank in range(length):
            code: cython.int = self.obstructions.cells[at + rank]
            if start <= rank < stop:
                code = 2 * piece + (code & 1)
            used += code == 2 * piece
            self.obstructions.cells[row + 1 + rank] = code
        return used <= self.room[piece] and not self.is_marked(length + 1)

    @cython.cfunc
    def merged(self, is_endless: cython.bint) -> cython.int:
        """Return the shape in which twins are one block, and turn ``places`` into those blocks."""
        self.rows.reserve(2 + self.pieces + self.count)
        row: cython.Py_ssize_t = self.rows.size + 2
        blocks: cython.int = 0
        i: cython.Py_ssize_t
        for i in range(self.pieces):
            if self.room[i]:
                length: cython.int = self.room[i]
                if self.places[i]:
                    blocks += 1
                else:
                    length += self.rows.cells[row + blocks - 1]
                self.rows.cells[row + blocks - 1] = min(length, self.longest)
            self.places[i] = blocks - 1 if self.room[i] else -1
        self.rows.cells[row - 2], self.rows.cells[row - 1] = blocks, is_endless
        row += blocks
        self.stamp += 1
        kept: cython.Py_ssize_t = 0
        for i in range(self.count):
            self.obstructions.reserve(self.stride + 1)
            at: cython.Py_ssize_t = self.obstructions.starts[self.found[i]]
            self.obstructions.cells[self.obstructions.size] = self.obstructions.cells[at]
            length = self.lengths[self.obstructions.cells[at]]
            rank: cython.int
            for rank in range(1, length + 1):
                code: cython.int = self.obstructions.cells[at + rank]
                code = 2 * self.places[code >> 1] + (code & 1)
                self.obstructions.cells[self.obstructions.size + rank] = code
            number: cython.int = self.obstructions.number(length + 1, True)
            if self.mark(number):
                self.rows.cells[row + kept] = number
                kept += 1
        step: cython.Py_ssize_t = kept
        while step > 1:  # Shell's sort
            step = step // 3 + 1 if step > 24 else 1
            for i in range(row + step, row + kept):
                number, at = self.rows.cells[i], i
                while at >= row + step and self.rows.cells[at - step] > number:
                    self.rows.cells[at] = self.rows.cells[at - step]
                    at -= step
                self.rows.cells[at] = number
        return self.rows.number(2 + blocks + kept, True)


@cython.final
@cython.cclass
class GapStates:
    """
    The states, each a row of its shape and the lengths of its blocks, and their moves.

    ``basis`` has pairs: a permutation of 0, 1, ..., and for each rank ``APART``, ``TOGETHER`` or
    ``EITHER``. If gaps ``must_fill``, a move that closes one is no move.
    """

    shapes: Shapes
    rows: RowNumbering
    known: RowNumbering
    results: cython.int[::1]
    offsets: cython.int[::1]
    filled: cython.Py_ssize_t
    lengths: cython.int[::1]
    result: cython.Py_ssize_t
    work = cython.declare(cython.longlong, visibility="readonly")

    def __init__(self, basis: list, must_fill: bool) -> None:
        self.shapes, self.rows, self.known = (
            Shapes(basis, must_fill),
            RowNumbering(),
            RowNumbering(),
        )
        self.results, self.offsets, self.lengths = ONE_INT * 64, ONE_INT * 64, ONE_INT * 64
        self.filled = self.work = 0

    def start(self, gaps: cython.int, is_endless: bool) -> int:
        """Return the state with so many gaps, and perhaps with one more on top after each move."""
        rows: RowNumbering = self.shapes.rows
        blocks: cython.int = gaps > 0
        rows.reserve(3)
        rows.cells[rows.size], rows.cells[rows.size + 1] = blocks, is_endless
        rows.cells[rows.size + 2] = min(
            self.shapes.longest if is_endless else gaps, self.shapes.longest
        )
        shape: cython.int = rows.number(2 + blocks, True)
        self.rows.reserve(2)
        self.rows.cells[self.rows.size], self.rows.cells[self.rows.size + 1] = shape, gaps
        return self.rows.number(1 + blocks, True)

    def parts(self, state: cython.int) -> tuple:
        """Return the shape of a state, and the lengths of its blocks."""
        starts: cython.longlong[::1] = self.rows.starts
        row = [self.rows.cells[at] for at in range(starts[state], starts[state + 1])]
        return row[0], tuple(row[1:])

    def of_parts(self, shape: cython.int, lengths: list) -> int:
        """Return a state. Up to ``longest()``, the lengths must be those that the shape has."""
        self.rows.reserve(1 + len(lengths))
        self.rows.cells[self.rows.size] = shape
        i: cython.Py_ssize_t
        for i in range(len(lengths)):
            self.rows.cells[self.rows.size + 1 + i] = lengths[i]
        return self.rows.number(1 + len(lengths), True)

    def longest(self) -> int:
        """Return the length from which on a move cannot tell runs of twins apart."""
        return self.shapes.longest

    def gaps(self, state: cython.int) -> int:
        """Return the number of open gaps."""
        total: cython.int = 0
        at: cython.Py_ssize_t
        for at in range(self.rows.starts[state] + 1, self.rows.starts[state + 1]):
            total += self.rows.cells[at]
        return total

    def is_endless(self, state: cython.int) -> bool:
        """Return whether the gaps that open on top are still allowed."""
        shape: cython.int = self.rows.cells[self.rows.starts[state]]
        return bool(self.shapes.rows.cells[self.shapes.rows.starts[shape] + 1])

    def memory(self) -> int:
        """Return the bytes in use, but for the kept moves, which are bounded."""
        return self.rows.memory() + self.shapes.rows.memory() + self.shapes.obstructions.memory()

    def moves(self, state: cython.int, middle: cython.int) -> array:
        """Return for each gap the state after an entry goes there, or -1."""
        targets = ONE_INT * self.gaps(state)
        view: cython.int[::1] = targets
        start: cython.Py_ssize_t = self.rows.starts[state] + 1
        gap: cython.int = 0
        block: cython.int
        lower: cython.int
        for block in range(self.rows.starts[state + 1] - start):
            for lower in range(self.rows.cells[start + block]):
                view[gap] = self.target(state, block, lower, middle)
                gap += 1
        return targets

    def follow(
        self, state: cython.int, gap: cython.int, middle: cython.int, markers: tuple
    ) -> tuple:
        """
        Return the state after an entry goes in a gap, and where some markers then are.

        A marker is the number of gaps below it. Two more come last: those below and above the
        upper part of the gap that was used.
        """
        start: cython.Py_ssize_t = self.rows.starts[state] + 1
        block: cython.int = 0
        lower: cython.int = gap
        while lower >= self.rows.cells[start + block]:
            lower -= self.rows.cells[start + block]
            block += 1
        target: cython.int = self.target(state, block, lower, middle)
        if target < 0:
            return target, ()
        parts: cython.int = (middle & 1) + (middle >> 1)
        moved = [self.open_below(m if m <= gap else m - 1 + parts) for m in markers]
        return target, (*moved, self.open_below(gap + (middle & 1)), self.open_below(gap + parts))

    @cython.cfunc
    def open_below(self, marker: cython.int) -> cython.int:
        """Return how many of the lowest gaps of the pieces are left open by the last move."""
        total: cython.int = 0
        piece: cython.int = 0
        while marker > 0:
            if self.results[self.result + 1 + piece] >= 0:
                total += min(marker, self.lengths[piece])
            marker -= self.lengths[piece]
            piece += 1
        return total

    @cython.cfunc
    def target(
        self, state: cython.int, block: cython.int, lower: cython.int, middle: cython.int
    ) -> cython.int:
        """Return the next state. Its shape and its pieces' places are in ``results``."""
        start: cython.Py_ssize_t = self.rows.starts[state] + 1
        blocks: cython.int = self.rows.starts[state + 1] - start
        upper: cython.int = self.rows.cells[start + block] - 1 - lower
        self.look_up(self.rows.cells[start - 1], blocks, block, lower, upper, middle)
        shape: cython.int = self.results[self.result]
        if shape < 0:
            return -1
        if blocks + 3 > len(self.lengths):
            self.lengths = ONE_INT * (2 * blocks + 6)
        i: cython.int
        for i in range(blocks):
            self.lengths[i + 3 * (i > block)] = self.rows.cells[start + i]
        self.lengths[block], self.lengths[block + 3] = lower, upper
        self.lengths[block + 1], self.lengths[block + 2] = middle & 1, middle >> 1
        at: cython.Py_ssize_t = self.shapes.rows.starts[shape]
        count: cython.int = self.shapes.rows.cells[at]
        self.rows.reserve(count + 1)
        row: cython.Py_ssize_t = self.rows.size
        self.rows.cells[row] = shape
        for i in range(count):
            self.rows.cells[row + 1 + i] = 0
        for i in range(blocks + 3):
            if self.results[self.result + 1 + i] >= 0:
                self.rows.cells[row + 1 + self.results[self.result + 1 + i]] += self.lengths[i]
        self.rows.cells[row + count] += self.shapes.rows.cells[at + 1]
        self.work += 2 + blocks // 4
        return self.rows.number(count + 1, True)

    @cython.cfunc
    def look_up(
        self,
        shape: cython.int,
        blocks: cython.int,
        block: cython.int,
        lower: cython.int,
        upper: cython.int,
        middle: cython.int,
    ) -> cython.int:
        """Point ``result`` at the move of a shape, which is made if it is not known."""
        longest: cython.int = self.shapes.longest
        if block + 1 == blocks and self.shapes.rows.cells[self.shapes.rows.starts[shape] + 1]:
            upper = longest
        lower, upper = min(lower, longest), min(upper, longest)
        if self.known.count == _MOST_KEPT_MOVES:  # where shapes are so many, few come twice
            self.known, self.filled = RowNumbering(), 0
        self.known.reserve(4)
        row: cython.Py_ssize_t = self.known.size
        self.known.cells[row], self.known.cells[row + 1] = shape, 4 * block + middle
        self.known.cells[row + 2], self.known.cells[row + 3] = lower, upper
        number: cython.int = self.known.number(4, False)
        if number >= 0:
            self.result = self.offsets[number]
            return 0
        target: cython.int = self.shapes.move(shape, block, lower, upper, middle)
        self.work += 6 + self.shapes.count + self.shapes.steps // 6 + blocks * blocks * blocks // 32
        if self.filled + blocks + 4 > len(self.results):
            self.results = _longer(self.results, 2 * (self.filled + blocks + 4))
        if self.known.count == len(self.offsets):
            self.offsets = _longer(self.offsets, 2 * self.known.count)
        self.result = self.offsets[self.known.number(4, True)] = self.filled
        self.results[self.result] = target
        self.filled += blocks + 4 if target >= 0 else 1
        i: cython.int
        for i in range(blocks + 3 if target >= 0 else 0):
            self.results[self.result + 1 + i] = self.shapes.places[i]
        return 0
