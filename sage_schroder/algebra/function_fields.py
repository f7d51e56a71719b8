"""The rational functions of x and an algebraic F: a space of finite dimension, with d/dx on it."""

from collections.abc import Iterable, Iterator
from itertools import chain

from sage_schroder.formulas.metered import (
    Monomials,
    Polynomial,
    by_first_variable,
    polynomial_ring,
)

Vector = list[Polynomial]
"""The numerators of the coordinates on 1, F, F^2, ..., and then their common denominator."""


class FunctionField:
    """The field of a root F of the irreducible ``polynomial``. ``goal`` is for a refusal."""

    def __init__(self, polynomial: Monomials, goal: str) -> None:
        self.ring = ring = polynomial_ring(len(max(polynomial)) - 2, goal)
        self.coefficients = [ring.element(part) for part in by_first_variable(polynomial)]
        self.degree = len(self.coefficients) - 1

        # Differentiating P(F, x) = 0 gives F' dP/dF + dP/dx = 0.
        by_root = self._reduced([i * p for i, p in enumerate(self.coefficients[1:], 1)] + [0])
        by_x = self._reduced([ring.derivative(p) for p in self.coefficients])
        slope = self._first_relation(chain(self._multiples(by_root, self.degree), [by_x]))
        rows = list(self._multiples(slope, self.degree - 1))
        self.denominator = ring.one
        for *_, below in rows:
            self.denominator = ring.times(self.denominator, below / below.gcd(self.denominator))
        self._derivatives_of_powers = [[ring.zero] * self.degree] + [
            [ring.times(entry, i * self.denominator / below) for entry in above]
            for i, (*above, below) in enumerate(rows, 1)
        ]

    def _reduced(self, numerators: list[Polynomial], below: Polynomial = 1) -> Vector:
        """Return the vector of a quotient whose numerator has the same degree as P."""
        ring, (*lower, leading) = self.ring, self.coefficients
        *rest, top = (ring.zero + entry for entry in numerators)
        above = [ring.dot((leading, -top), pair) for pair in zip(rest, lower, strict=True)]
        return ring.primitive([*above, ring.times(leading, ring.zero + below)])

    def _multiples(self, vector: Vector, count: int) -> Iterator[Vector]:
        """Yield a vector times 1, F, F^2, ..."""
        for _ in range(count):
            yield vector
            vector = self._reduced([0, *vector[:-1]], vector[-1])

    def _derivatives(self, vector: Vector) -> Iterator[Vector]:
        """Yield a vector and all of its derivatives."""
        ring, q = self.ring, self.denominator
        while True:
            yield vector
            *above, below = vector
            # The logarithmic derivative of a denominator has only simple poles, all among q's.
            scale = ring.times(q, self.coefficients[-1])
            drift = ring.times(ring.derivative(below), scale) / below
            columns = zip(*self._derivatives_of_powers, strict=True)
            above = [
                ring.dot(
                    (scale, -drift, self.coefficients[-1]),
                    (ring.derivative(entry), entry, ring.dot(above, column)),
                )
                for entry, column in zip(above, columns, strict=True)
            ]
            vector = ring.primitive([*above, ring.times(below, scale)])

    def _first_relation(self, vectors: Iterable[Vector]) -> list[Polynomial]:
        """Return the coprime weights with which the fewest first vectors sum to zero."""
        ring, d = self.ring, self.degree
        echelon: list[tuple[int, list[Polynomial]]] = []
        for k, (*above, below) in enumerate(vectors):
            row = [*above, *(below if i == k else ring.zero for i in range(d + 1))]
            for pivot, earlier in echelon:
                if row[pivot]:
                    weights = ring.primitive([earlier[pivot], -row[pivot]])
                    pairs = zip(row, earlier, strict=True)
                    row = ring.primitive([ring.dot(weights, pair) for pair in pairs])
            if not any(row[:d]):
                break
            echelon.append((min((i for i in range(d) if row[i]), key=lambda i: len(row[i])), row))
        return row[d : d + len(echelon) + 1]

    def differential_relation(self) -> list[Monomials]:
        """Return the weights with which 1, F, F', ... sum to zero, for the least order."""
        one = [self.ring.one, *[self.ring.zero] * (self.degree - 1), self.ring.one]
        root = self._reduced([0, *one[:-1]])
        weights = self._first_relation(chain([one], self._derivatives(root)))
        sign = 1 if weights[-1].leading_coefficient() > 0 else -1
        return [self.ring.monomials(sign * weight) for weight in weights]
