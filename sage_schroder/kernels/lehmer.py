r"""
Permutations from their Lehmer codes: each digit counts the later entries that are smaller.

EXAMPLES::

    sage: from array import array
    sage: from sage_schroder.kernels.lehmer import lists_of_batch
    sage: lists_of_batch(bytes([0, 1, 0, 2, 0, 0]), array("i", [0, 3, 0, 3]))
    [[1, 3, 2], [3, 1, 2]]
"""

from __future__ import annotations

from array import array

import cython

from sage_schroder.kernels.runtime import ONE_INT


@cython.boundscheck(False)
def rows_of_batch(symbols: bytes, spans: cython.int[::1], is_code: cython.bint) -> array:
    """Return the words of a batch end to end: decoded, if they are Lehmer codes of one length."""
    n: cython.Py_ssize_t = spans[1]
    rows_array = ONE_INT * (n * len(spans) // 2 + 1)
    rows: cython.int[::1] = rows_array
    digits: cython.int[::1] = ONE_INT * (n + 1)
    source: cython.Py_ssize_t = 0
    row: cython.Py_ssize_t
    i: cython.Py_ssize_t
    for row in range(len(spans) // 2):
        start: cython.Py_ssize_t = row * n
        kept: cython.Py_ssize_t = spans[2 * row]
        for i in range(n):
            rows[start + i] = rows[start - n + i] if row else i + 1
        for i in range(n - 1, kept - 1 if row and is_code else n, -1):
            _move(rows, start + i, start + i + digits[i])  # back to increasing order
        for i in range(kept, n):
            digits[i] = symbols[source]
            source += 1
            if is_code:
                _move(rows, start + i + digits[i], start + i)
            else:
                rows[start + i] = digits[i]
    rows = digits  # lets go of the array, so that it can shrink
    rows_array.pop()
    return rows_array


@cython.cfunc
@cython.inline
@cython.boundscheck(False)
@cython.exceptval(check=False)
def _move(
    rows: cython.int[::1], source: cython.Py_ssize_t, target: cython.Py_ssize_t
) -> cython.int:
    entry: cython.int = rows[source]
    step: cython.int = 1 if source < target else -1
    while source != target:
        rows[source] = rows[source + step]
        source += step
    rows[target] = entry
    return 0


@cython.boundscheck(False)
def lists_of_batch(symbols: bytes, spans: cython.int[::1]) -> list:
    """Return the permutations of a batch of Lehmer codes of one length."""
    rows: cython.int[::1] = rows_of_batch(symbols, spans, True) or ONE_INT
    n: cython.Py_ssize_t = spans[1]
    lists = []
    row: cython.Py_ssize_t
    i: cython.Py_ssize_t
    for row in range(len(spans) // 2):
        entries: list = [0] * n
        for i in range(n):
            entries[i] = rows[row * n + i]
        lists.append(entries)
    return lists
