r"""
Evaluate the generating functions of a weighted grammar at a point, in floating point.

Nothing exact rests on these values: they only make a sampler quick. All are logarithms, so that no
weight is too large or too small.

ALGORITHM:

Newton's iteration from below, on each strongly connected component: Pivoteau, Salvy and Soria,
*Algorithms for combinatorial structures: well-founded systems and Newton iterations* (2012). The
equations are convex in the logarithms too, so it rises to the least solution if there is one.

EXAMPLES::

    sage: from array import array
    sage: from math import exp, inf, log
    sage: from sage_schroder import SchroderPaths
    sage: from sage_schroder.grammars.sampling.specification import WeightedGrammar
    sage: from sage_schroder.kernels.oracle import Oracle
    sage: grammar = WeightedGrammar(SchroderPaths().system(), [], 100r)
    sage: oracle = Oracle(grammar, array("d", [0] * len(grammar.terms)))
    sage: values = array("d", [-inf] * (grammar.root + 1))
    sage: round(oracle.solve(log(1/6), values), 6), round(exp(values[-1]), 6)
    (3.0, 2.0)
    sage: oracle.solve(log(1/5), values)
    inf
"""

from __future__ import annotations

from array import array
from math import exp, inf, log
from typing import Any

import cython

from sage_schroder.kernels.runtime import heed_interrupt

_ONE_DOUBLE = array("d", [0])
_MOST_ITERATIONS = 200


@cython.final
@cython.cclass
class Oracle:
    """
    Solves a system whose equations are each multiplied by a little more than 1.

    That *slack* exceeds the rounding errors, so each value is above the sum of its terms.
    """

    component_starts: cython.int[::1]
    starts: cython.int[::1]
    firsts: cython.int[::1]
    seconds: cython.int[::1]
    sizes: cython.longlong[::1]
    weights: cython.double[::1]
    values: cython.double[::1]
    means: cython.double[::1]
    shares: cython.double[::1]
    matrix: cython.double[::1]
    point: cython.double
    slack: cython.double
    zero: cython.double

    def __init__(self, grammar: Any, weights: Any) -> None:
        self.component_starts, self.starts = grammar.component_starts, grammar.starts
        self.firsts, self.seconds, self.sizes = grammar.firsts, grammar.seconds, grammar.sizes
        self.weights, self.zero = weights, -inf
        self.means, self.shares = _ONE_DOUBLE * len(grammar.starts), _ONE_DOUBLE * len(weights)

    def solve(self, point: float, values: Any) -> float:
        """
        Raise ``values`` to those at a point, from those at a lesser point or from ``-inf``.

        Return the mean size of a derivation of the root, or infinity if some series diverges.
        """
        self.point, self.values = point, values
        index: cython.Py_ssize_t
        for index in range(len(self.component_starts) - 1):
            low: cython.Py_ssize_t = self.component_starts[index]
            high: cython.Py_ssize_t = self.component_starts[index + 1]
            if not (self.begin(low, high) and self.iterate(low, high)):
                return inf
        return self.means[len(self.values) - 1]

    @cython.cfunc
    def evaluate(self, unknown: cython.Py_ssize_t) -> cython.double:
        """Return the sum of the terms of an unknown, and set their ``shares`` and its ``slack``."""
        greatest: cython.double = self.zero
        magnitude: cython.double = 0
        term: cython.Py_ssize_t
        for term in range(self.starts[unknown], self.starts[unknown + 1]):
            first: cython.double = self.values[self.firsts[term]] if self.firsts[term] >= 0 else 0
            last: cython.double = self.values[self.seconds[term]] if self.seconds[term] >= 0 else 0
            self.shares[term] = self.weights[term] + self.point * self.sizes[term] + first + last
            greatest = max(greatest, self.shares[term])
            own: cython.double = abs(self.weights[term]) + (1 + abs(self.point)) * self.sizes[term]
            magnitude = max(magnitude, own + abs(first) + abs(last))
        if greatest == self.zero:
            return greatest
        total: cython.double = 0
        for term in range(self.starts[unknown], self.starts[unknown + 1]):
            self.shares[term] = exp(self.shares[term] - greatest)
            total += self.shares[term]
        for term in range(self.starts[unknown], self.starts[unknown + 1]):
            self.shares[term] /= total
        self.slack = (256 + magnitude + self.starts[unknown + 1] - self.starts[unknown]) / 2.0**46
        return greatest + log(total)

    @cython.cfunc
    def begin(self, low: cython.Py_ssize_t, high: cython.Py_ssize_t) -> cython.bint:
        """Substitute until no value is zero. Return whether none is far too large."""
        unknown: cython.Py_ssize_t
        has_zero: cython.bint = True
        while has_zero:
            heed_interrupt()
            has_zero = False
            for unknown in range(low, high):
                self.values[unknown] = self.evaluate(unknown)
                if self.values[unknown] > 1e30:
                    return False
                has_zero = has_zero or self.values[unknown] == self.zero
        return True

    @cython.cfunc
    def iterate(self, low: cython.Py_ssize_t, high: cython.Py_ssize_t) -> cython.bint:
        """Return whether a component converges. The means solve the same system as a step."""
        count: cython.Py_ssize_t = high - low
        width: cython.Py_ssize_t = count + 2
        row: cython.Py_ssize_t
        term: cython.Py_ssize_t
        for _ in range(_MOST_ITERATIONS):
            self.matrix = _ONE_DOUBLE * (count * width)
            is_close: cython.bint = True
            for row in range(count):
                start: cython.Py_ssize_t = row * width
                residue: cython.double = self.evaluate(low + row) - self.values[low + row]
                residue += self.slack
                is_close = is_close and abs(residue) < self.slack / 4
                self.matrix[start + row], self.matrix[start + count] = 1, residue
                for term in range(self.starts[low + row], self.starts[low + row + 1]):
                    self.matrix[start + count + 1] += self.shares[term] * self.sizes[term]
                    self.enter(start, low, high, self.firsts[term], self.shares[term])
                    self.enter(start, low, high, self.seconds[term], self.shares[term])
            if not self.eliminate(count):
                return False
            for row in range(count):
                self.means[low + row] = self.matrix[row * width + count + 1]
                self.values[low + row] += 0 if is_close else self.matrix[row * width + count]
            if is_close:
                return True
        return False

    @cython.cfunc
    def enter(
        self,
        start: cython.Py_ssize_t,
        low: cython.Py_ssize_t,
        high: cython.Py_ssize_t,
        part: cython.Py_ssize_t,
        share: cython.double,
    ) -> cython.void:
        if part >= low:
            self.matrix[start + part - low] -= share
        elif part >= 0:
            self.matrix[start + high - low + 1] += share * self.means[part]

    @cython.cfunc
    @cython.boundscheck(False)
    def eliminate(self, count: cython.Py_ssize_t) -> cython.bint:
        """Solve for the last two columns. The pivots are positive just if the series converge."""
        matrix: cython.double[::1] = self.matrix
        width: cython.Py_ssize_t = count + 2
        pivot: cython.Py_ssize_t
        row: cython.Py_ssize_t
        column: cython.Py_ssize_t
        factor: cython.double
        for pivot in range(count):
            heed_interrupt()
            factor = matrix[pivot * width + pivot]
            if not factor > 1e-14:
                return False
            for column in range(pivot, width):
                matrix[pivot * width + column] /= factor
            for row in range(pivot + 1, count):
                factor = matrix[row * width + pivot]
                if factor:
                    for column in range(pivot, width):
                        matrix[row * width + column] -= factor * matrix[pivot * width + column]
        for row in range(count - 1, -1, -1):
            for pivot in range(row + 1, count):
                factor = matrix[row * width + pivot]
                for column in range(count, width):
                    matrix[row * width + column] -= factor * matrix[pivot * width + column]
        return True
