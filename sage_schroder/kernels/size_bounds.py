r"""
The short sums of :class:`~sage_schroder.grammars.sampling.bounds.SizeBounds`, rounded upwards.

EXAMPLES::

    sage: from sage_schroder.kernels.size_bounds import rounded_up
    sage: rounded_up(0.3r, 1r, 4.0r), rounded_up(0.5r, 1r, 4.0r), rounded_up(0.0r, 1r, 4.0r)
    (0.5, 0.75, 0.0)
"""

from __future__ import annotations

from typing import Any

import cython

BLOCK = 128
"""Products of so few coefficients are quicker term by term."""


@cython.ccall
@cython.cdivision(True)
def rounded_up(
    total: cython.double, terms: cython.Py_ssize_t, unit: cython.double
) -> cython.double:
    """Return a multiple of 1/``unit`` no less than the sum of products that gave ``total``."""
    if not total:
        return 0.0
    return (total * (1 + (terms + 4) / 2.0**51) * unit // 1.0 + 1) / unit


@cython.boundscheck(False)
def fill_block(bounds: Any, low: cython.Py_ssize_t, high: cython.Py_ssize_t) -> bool:
    """
    Finish the sizes from ``low`` to ``high``. Return ``False`` if the bounds have run away.

    The row of a product has there already what comes from coefficients before ``low`` alone.
    """
    table: cython.double[::1] = bounds.table
    order: cython.int[::1] = bounds.order
    sources: cython.int[::1] = bounds.sources
    factors: cython.int[::1] = bounds.factors
    chances: cython.double[::1] = bounds.chances
    starts: cython.int[::1] = bounds.grammar.starts
    sizes: cython.longlong[::1] = bounds.grammar.sizes
    width: cython.Py_ssize_t = bounds.width
    unit: cython.double = bounds.unit
    unknowns: cython.Py_ssize_t = len(starts) - 1
    size: cython.Py_ssize_t
    place: cython.Py_ssize_t
    i: cython.Py_ssize_t
    terms: cython.Py_ssize_t
    for size in range(low, high):
        for place in range(len(order)):
            row: cython.Py_ssize_t = order[place]
            total: cython.double = table[row * width + size]
            if row < unknowns:
                terms = starts[row + 1] - starts[row]
                for i in range(starts[row], starts[row + 1]):
                    if sizes[i] <= size:
                        chance: cython.double = max(chances[i], 1e-100)  # which cannot underflow
                        total += chance * table[sources[i] * width + size - sizes[i]]
            else:
                terms = 2 * (size - low + 1)
                a: cython.Py_ssize_t = factors[2 * (row - unknowns)] * width
                b: cython.Py_ssize_t = factors[2 * (row - unknowns) + 1] * width
                mirrored: cython.double = 0
                for i in range(low, size + 1):
                    total += table[a + i] * table[b + size - i]
                    mirrored += table[b + i] * table[a + size - i]
                total += mirrored if low else 0
            if total > 1e20:
                return False
            table[row * width + size] = rounded_up(total, terms, unit)
    return True


def numerators(bounds: Any, row: cython.Py_ssize_t, low: int, high: int) -> list:
    """Return some entries of a row, as multiples of the last place."""
    table: cython.double[::1] = bounds.table
    unit: cython.double = bounds.unit
    start: cython.Py_ssize_t = row * bounds.width
    i: cython.Py_ssize_t
    found = []
    for i in range(start + low, start + high):
        scaled: cython.double = table[i] * unit
        found.append(int(scaled))
    return found


def load(bounds: Any, row: cython.Py_ssize_t, low: int, products: list) -> None:
    """Put sums of products of two :func:`numerators` in a row, from ``low`` on."""
    table: cython.double[::1] = bounds.table
    scale: cython.double = 1 / bounds.unit**2
    place: cython.Py_ssize_t = row * bounds.width + low
    for product in products:
        table[place] = float(product) * scale
        place += 1
