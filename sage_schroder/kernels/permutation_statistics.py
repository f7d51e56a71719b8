"""
The statistics of any permutations, on rows of length n that lie end to end in an array.

Each takes linear time on a row, or n log n for inversions and increasing subsequences. The
definitions are those of the functions with the same names in
:mod:`sage_schroder.families.permutations.statistics`.

EXAMPLES::

    sage: from array import array
    sage: from sage_schroder.kernels.permutation_statistics import measure, measure_rows
    sage: measure([2, 4, 1, 3], "number_of_inversions"), measure([2, 4, 1, 3], "descent_bottoms")
    (3, (1,))
    sage: measure_rows(array("i", [1, 2, 3, 2, 3, 1]), 3r, "iar")
    array('q', [3, 2])
"""

from __future__ import annotations

from array import array

import cython

from sage_schroder.kernels.runtime import ONE_INT, ONE_LONG

RECORDS = (
    "left_to_right_maxima",
    "left_to_right_minima",
    "right_to_left_maxima",
    "right_to_left_minima",
)
SETS = (*RECORDS, "descent_bottoms")
"""Their values are sets of entries. In an array they are bit masks, up to ``MASK_LENGTH``."""
MASK_LENGTH = 62

NUMBERS = (
    "iar",
    "idr",
    "comp",
    "number_of_descents",
    "major_index",
    "number_of_peaks",
    "number_of_fixed_points",
    "number_of_inversions",
    "longest_increasing_subsequence_length",
    "number_of_double_descents",
    "number_of_ascents",
    "number_of_valleys",
    "first_entry",
    "last_entry",
    *(f"number_of_{name}" for name in SETS),
)
_INDEX = {name: index for index, name in enumerate(NUMBERS)}


@cython.final
@cython.cclass
class _Rows:
    """Rows of permutations. Each method measures the row that begins at ``start``."""

    cells: cython.int[::1]
    n: cython.int
    work: cython.int[::1]

    def __init__(self, cells: cython.int[::1], n: cython.int) -> None:
        self.cells, self.n, self.work = cells, n, ONE_INT * (n + 1)

    @cython.cfunc
    @cython.inline
    @cython.boundscheck(False)
    @cython.exceptval(check=False)
    def initial_run(self, start: cython.Py_ssize_t, ascending: cython.bint) -> cython.int:
        length: cython.int = min(self.n, 1)
        while length < self.n:
            if (self.cells[start + length - 1] < self.cells[start + length]) != ascending:
                break
            length += 1
        return length

    @cython.cfunc
    @cython.inline
    @cython.boundscheck(False)
    @cython.exceptval(check=False)
    def components(self, start: cython.Py_ssize_t) -> cython.int:
        count: cython.int = 0
        greatest: cython.int = 0
        index: cython.Py_ssize_t
        for index in range(self.n):
            greatest = max(greatest, self.cells[start + index])
            count += greatest == index + 1
        return count

    @cython.cfunc
    @cython.inline
    @cython.boundscheck(False)
    @cython.exceptval(check=False)
    def descents(self, start: cython.Py_ssize_t, by_index: cython.bint) -> cython.longlong:
        total: cython.longlong = 0
        index: cython.Py_ssize_t
        for index in range(1, self.n):
            falls: cython.int = self.cells[start + index - 1] > self.cells[start + index]
            total += falls * (index if by_index else 1)
        return total

    @cython.cfunc
    @cython.inline
    @cython.boundscheck(False)
    @cython.exceptval(check=False)
    def falls_after(
        self, start: cython.Py_ssize_t, a_rise: cython.bint, padding: cython.int
    ) -> cython.int:
        """Count the entries before a fall that follow a rise, or a fall; -1 is no padding."""
        count: cython.int = 0
        index: cython.Py_ssize_t
        for index in range(padding < 0, self.n - (padding < 0)):
            before: cython.int = self.cells[start + index - 1] if index else padding
            after: cython.int = self.cells[start + index + 1] if index + 1 < self.n else padding
            entry: cython.int = self.cells[start + index]
            count += ((before < entry) == a_rise) & (entry > after)
        return count

    @cython.cfunc
    @cython.inline
    @cython.boundscheck(False)
    @cython.exceptval(check=False)
    def valleys(self, start: cython.Py_ssize_t) -> cython.int:
        count: cython.int = 0
        index: cython.Py_ssize_t
        for index in range(start + 1, start + self.n - 1):
            entry: cython.int = self.cells[index]
            count += (self.cells[index - 1] > entry) & (entry < self.cells[index + 1])
        return count

    @cython.cfunc
    @cython.inline
    @cython.boundscheck(False)
    @cython.exceptval(check=False)
    def fixed_points(self, start: cython.Py_ssize_t) -> cython.int:
        count: cython.int = 0
        index: cython.Py_ssize_t
        for index in range(self.n):
            count += self.cells[start + index] == index + 1
        return count

    @cython.cfunc
    @cython.inline
    @cython.boundscheck(False)
    @cython.exceptval(check=False)
    def inversions(self, start: cython.Py_ssize_t) -> cython.longlong:
        """Count the greater entries seen: in the nibbles of a word, or in a Fenwick tree."""
        total: cython.longlong = 0
        index: cython.Py_ssize_t
        entry: cython.int
        if self.n < 16:
            ones: cython.longlong = 0x111111111111111
            greater: cython.longlong = 0
            for index in range(self.n):
                entry = self.cells[start + index]
                total += greater >> 4 * (entry - 1) & 15
                greater += ones >> 4 * (16 - entry)
            return total
        for index in range(self.n + 1):
            self.work[index] = 0
        for index in range(self.n):
            entry = self.cells[start + index]
            while entry <= self.n:
                total += self.work[entry]
                entry += entry & -entry
            entry = self.cells[start + index]
            while entry:
                self.work[entry] += 1
                entry &= entry - 1
        return total

    @cython.cfunc
    @cython.inline
    @cython.boundscheck(False)
    @cython.exceptval(check=False)
    def longest_increase(self, start: cython.Py_ssize_t) -> cython.int:
        """Sort by patience: ``work`` has the least end of an increase of each length."""
        piles: cython.int = 0
        index: cython.Py_ssize_t
        for index in range(self.n):
            low: cython.int = 0
            high: cython.int = piles
            while low < high:
                middle: cython.int = (low + high) >> 1
                if self.work[middle] < self.cells[start + index]:
                    low = middle + 1
                else:
                    high = middle
            self.work[low] = self.cells[start + index]
            piles = max(piles, low + 1)
        return piles

    @cython.cfunc
    @cython.inline
    @cython.boundscheck(False)
    @cython.exceptval(check=False)
    def collect(self, start: cython.Py_ssize_t, which: cython.int) -> cython.int:
        """Put the set with this index in ``SETS`` into ``work``, and return its size."""
        count: cython.int = 0
        index: cython.Py_ssize_t
        for index in range(self.n):
            entry: cython.int = self.cells[start + (self.n - 1 - index if which & 2 else index)]
            if which == 4:
                member: cython.bint = index > 0 and self.cells[start + index - 1] > entry
            else:
                member = count == 0 or (entry < self.work[count - 1]) == which & 1
            self.work[count] = entry
            count += member
        return count

    @cython.cfunc
    @cython.inline
    @cython.boundscheck(False)
    @cython.exceptval(check=False)
    def number(
        self, start: cython.Py_ssize_t, which: cython.int, padding: cython.int
    ) -> cython.longlong:
        """Return the statistic with this index in ``NUMBERS``."""
        if which <= 1:
            return self.initial_run(start, which == 0)
        if which == 2:
            return self.components(start)
        if which <= 4:
            return self.descents(start, which == 4)
        if which == 5:
            return self.falls_after(start, True, -1)
        if which == 6:
            return self.fixed_points(start)
        if which == 7:
            return self.inversions(start)
        if which == 8:
            return self.longest_increase(start)
        if which == 9:
            return self.falls_after(start, False, padding)
        if which == 10:
            return max(self.n - 1, 0) - self.descents(start, False)
        if which == 11:
            return self.valleys(start)
        if which <= 13:
            return self.cells[start + (which - 12) * max(self.n - 1, 0)]
        return self.collect(start, which - 14)


def measure(entries: list, name: str, padding: cython.int = -1) -> int | tuple:
    """Return a statistic of one permutation. ``padding`` is for double descents."""
    rows: _Rows = _Rows(array("i", entries or [0]), len(entries))
    if name in _INDEX:
        return rows.number(0, _INDEX[name], padding)
    return tuple(sorted([rows.work[index] for index in range(rows.collect(0, SETS.index(name)))]))


def initial_run(entries: list, ascending: cython.bint) -> int:
    """Return the length of the first run of one permutation, and read no further."""
    length: cython.Py_ssize_t = min(len(entries), 1)
    while length < len(entries) and (entries[length - 1] < entries[length]) == ascending:
        length += 1
    return length


@cython.boundscheck(False)
def measure_rows(
    cells: cython.int[::1], n: cython.int, name: str, padding: cython.int = -1
) -> object:
    """Return the array of a statistic's values on rows of length ``n``, which is positive."""
    rows: _Rows = _Rows(cells, n)
    column = ONE_LONG * (len(cells) // n)
    values: cython.longlong[::1] = column
    is_set: cython.bint = name in SETS
    which: cython.int = (SETS if is_set else NUMBERS).index(name)
    one: cython.longlong = 1
    row: cython.Py_ssize_t
    index: cython.int
    for row in range(len(values)):
        if is_set:
            for index in range(rows.collect(row * n, which)):
                values[row] |= one << rows.work[index]
        else:
            values[row] = rows.number(row * n, which, padding)
    return column


def first_invalid(entries: list) -> int:
    """Return the index of the first integer that is repeated or outside 1..n, else n."""
    seen: bytearray = bytearray(len(entries) + 1)
    index: cython.Py_ssize_t
    for index in range(len(entries)):
        entry = entries[index]
        if not 0 < entry <= len(entries) or seen[entry]:
            return index
        seen[entry] = 1
    return len(entries)
