r"""
Look for a pattern in a sequence, whose entries may be equal.

EXAMPLES::

    sage: from array import array
    sage: from sage_schroder.kernels.containment import occurrence
    sage: occurrence(array("i", [0, 1, 0, 3, 1]), (0r, 2r, 1r), lambda: None)
    [0, 3, 4]
    sage: occurrence(array("i", [0, 1, 0, 3, 1]), (0r, 0r, 0r), lambda: None) is None
    True
"""

from __future__ import annotations

from array import array

import cython

from sage_schroder.kernels.runtime import ONE_INT

_STEPS_BETWEEN_CHECKS = 1 << 20


@cython.boundscheck(False)
def occurrence(sequence: array, pattern: tuple, check: object) -> list | None:
    """
    Return the positions of the first occurrence, by backtracking. Long searches call ``check``.

    Each entry is held only against the earlier ones that are next to it in value. One that no later
    entry is held against is never moved on, since a later place for it would not help.
    """
    n: cython.Py_ssize_t = len(sequence)
    k: cython.Py_ssize_t = len(pattern)
    if not 0 < k <= n:
        return None if k else []
    entries: cython.int[::1] = sequence
    below: cython.int[::1] = ONE_INT * k
    above: cython.int[::1] = ONE_INT * k
    matters: cython.int[::1] = ONE_INT * (k + 2)
    places: cython.int[::1] = ONE_INT * k
    values: cython.int[::1] = ONE_INT * (k + 2)  # after those of the occurrence, two bounds
    values[k], values[k + 1] = -1, n + 1
    depth: cython.Py_ssize_t
    i: cython.Py_ssize_t
    for depth in range(k):
        below[depth], above[depth] = k, k + 1
        for i in range(depth):
            if pattern[i] <= pattern[depth]:
                if below[depth] == k or pattern[i] > pattern[below[depth]]:
                    below[depth] = i
            if pattern[i] >= pattern[depth]:
                if above[depth] > k or pattern[i] < pattern[above[depth]]:
                    above[depth] = i
        matters[below[depth]] = matters[above[depth]] = 1
    steps: cython.Py_ssize_t = 0
    place: cython.Py_ssize_t = 0
    depth = 0
    while 0 <= depth < k:
        is_strict: cython.int = below[depth] != above[depth]
        low: cython.int = values[below[depth]] + is_strict
        high: cython.int = values[above[depth]] - is_strict
        stop: cython.Py_ssize_t = n - k + depth + 1 if low <= high else 0
        steps += 8 + max(stop - place, 0)
        while place < stop and not low <= entries[place] <= high:
            place += 1
        if place < stop:
            places[depth], values[depth] = place, entries[place]
            depth, place = depth + 1, place + 1
        else:
            depth -= 1
            while depth >= 0 and not matters[depth]:
                depth -= 1
            place = places[max(depth, 0)] + 1
        if steps > _STEPS_BETWEEN_CHECKS:
            steps = 0
            check()  # type: ignore[operator]
    return [places[i] for i in range(k)] if depth == k else None
