"""Count equal rows of integers in a hash table, with no Python object for a row."""

from __future__ import annotations

from array import array

import cython

from sage_schroder.kernels.runtime import ONE_LONG


@cython.final
@cython.cclass
class Tally:
    """An open-addressed table, at most half full. A slot is a count followed by its row."""

    width: cython.Py_ssize_t
    capacity: cython.Py_ssize_t
    used: cython.Py_ssize_t
    slots: cython.longlong[::1]

    def __init__(self, width: cython.Py_ssize_t) -> None:
        self.width, self.capacity, self.used = width, 1024, 0
        self.slots = ONE_LONG * (self.capacity * (width + 1))

    @cython.cfunc
    @cython.inline
    @cython.boundscheck(False)
    @cython.exceptval(check=False)
    def insert(
        self,
        cells: cython.longlong[::1],
        start: cython.Py_ssize_t,
        stride: cython.Py_ssize_t,
        count: cython.longlong,
        width: cython.Py_ssize_t,
    ) -> cython.int:
        """Count the row ``cells[start::stride]``."""
        mixed: cython.ulonglong = 0
        multiplier: cython.ulonglong = 0x1E3779B97F4A7C15
        column: cython.Py_ssize_t
        for column in range(width):
            mixed = (mixed ^ cells[start + column * stride]) * multiplier
            mixed ^= mixed >> 32
        index: cython.Py_ssize_t = mixed & (self.capacity - 1)
        while True:
            slot: cython.Py_ssize_t = index * (width + 1)
            if not self.slots[slot]:
                self.used += 1
                for column in range(width):
                    self.slots[slot + 1 + column] = cells[start + column * stride]
            differs: cython.longlong = 0
            for column in range(width):
                differs |= self.slots[slot + 1 + column] ^ cells[start + column * stride]
            if not differs:
                self.slots[slot] += count
                return 0
            index = (index + 1) & (self.capacity - 1)

    @cython.cfunc
    def grow(self) -> cython.int:
        old: cython.longlong[::1] = self.slots
        self.slots = ONE_LONG * (2 * len(old))
        self.capacity, self.used = 2 * self.capacity, 0
        index: cython.Py_ssize_t
        for index in range(self.capacity // 2):
            slot: cython.Py_ssize_t = index * (self.width + 1)
            if old[slot]:
                self.insert(old, slot + 1, 1, old[slot], self.width)
        return 0

    def add(self, columns: list) -> None:
        """Count the rows of these ``width`` arrays of equal length."""
        joined = array("q")
        for column in columns:
            joined += column
        cells: cython.longlong[::1] = joined
        rows: cython.Py_ssize_t = len(cells) // self.width
        row: cython.Py_ssize_t
        for row in range(rows):
            if 2 * self.used >= self.capacity:
                self.grow()
            if self.width == 1:  # a constant width lets the compiler drop the loops
                self.insert(cells, row, rows, 1, 1)
            else:
                self.insert(cells, row, rows, 1, self.width)

    def counts(self) -> dict:
        """Return the count of each row."""
        found = {}
        slot: cython.Py_ssize_t
        for slot in range(0, len(self.slots), self.width + 1):
            if self.slots[slot]:
                row = [self.slots[slot + 1 + column] for column in range(self.width)]
                found[tuple(row)] = self.slots[slot]
        return found
