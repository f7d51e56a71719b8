"""The rational functions of x and an algebraic F: a space of finite dimension, with d/dx on it."""

from collections.abc import Iterator
from itertools import chain

from sage_schroder.algebra.linear_relations import Vector, derivative, fastest_form, first_relation
from sage_schroder.algebra.polynomials import (
    FlintPolynomial,
    Monomials,
    OpenEndedArithmetic,
    by_first_variable,
    monomials,
)
from sage_schroder.support.budget import SECONDS_TO_REFUSE, CostError, seconds_allowed, within


class FunctionField:
    """
    The field of a root F of the irreducible ``polynomial``. ``work`` is for a refusal.

    A vector has the coordinates on 1, F, F^2, ...

    ALGORITHM:

    Comtet, "Calcul pratique des coefficients de Taylor d'une fonction algébrique", 1964.
    """

    def __init__(self, polynomial: Monomials, work: str) -> None:
        self.arithmetic = arithmetic = OpenEndedArithmetic(work)
        self.coefficients = fastest_form(by_first_variable(polynomial))
        self.degree = len(self.coefficients) - 1
        self._zero = 0 * self.coefficients[0]

        # Differentiating P(F, x) = 0 gives F' dP/dF + dP/dx = 0.
        by_root = self._reduced([i * p for i, p in enumerate(self.coefficients[1:], 1)] + [0])
        by_x = self._reduced([derivative(p) for p in self.coefficients])
        slope = first_relation(chain(self._multiples(by_root, self.degree), [by_x]), arithmetic)
        rows = list(self._multiples(slope, self.degree - 1))
        self.denominator = self._zero + 1
        for *_, below in rows:
            self.denominator = arithmetic.times(
                self.denominator, below / below.gcd(self.denominator)
            )
        self._derivatives_of_powers = [[self._zero] * self.degree] + [
            [arithmetic.times(entry, i * self.denominator / below) for entry in above]
            for i, (*above, below) in enumerate(rows, 1)
        ]

    def _reduced(self, numerators: list[FlintPolynomial], below: FlintPolynomial = 1) -> Vector:
        """Return the vector of a quotient whose numerator has the same degree as P."""
        arithmetic, (*lower, leading) = self.arithmetic, self.coefficients
        *rest, top = (self._zero + entry for entry in numerators)
        above = [arithmetic.dot((leading, -top), pair) for pair in zip(rest, lower, strict=True)]
        return arithmetic.primitive([*above, arithmetic.times(leading, self._zero + below)])

    def _multiples(self, vector: Vector, count: int) -> Iterator[Vector]:
        """Yield a vector times 1, F, F^2, ..."""
        for _ in range(count):
            yield vector
            vector = self._reduced([0, *vector[:-1]], vector[-1])

    def _derivatives(self, vector: Vector) -> Iterator[Vector]:
        """Yield a vector and all of its derivatives."""
        arithmetic, q = self.arithmetic, self.denominator
        while True:
            yield vector
            *above, below = vector
            # The logarithmic derivative of a denominator has only simple poles, all among q's.
            scale = arithmetic.times(q, self.coefficients[-1])
            drift = arithmetic.times(derivative(below), scale) / below
            columns = zip(*self._derivatives_of_powers, strict=True)
            above = [
                arithmetic.dot(
                    (scale, -drift, self.coefficients[-1]),
                    (derivative(entry), entry, arithmetic.dot(above, column)),
                )
                for entry, column in zip(above, columns, strict=True)
            ]
            vector = arithmetic.primitive([*above, arithmetic.times(below, scale)])

    def differential_relation(self) -> list[Monomials]:
        """Return the weights with which 1, F, F', ... sum to zero, for the least order."""
        one = [self._zero + 1, *[self._zero] * (self.degree - 1), self._zero + 1]
        root = self._reduced([0, *one[:-1]])
        weights = first_relation(chain([one], self._derivatives(root)), self.arithmetic)
        sign = 1 if weights[-1].leading_coefficient() > 0 else -1
        return [monomials(sign * weight) for weight in weights]


def differential_relation(polynomial: Monomials) -> list[Monomials]:
    """Return that of a root. The field alone takes a known share of the time, so it is a trial."""
    work, ratio = "the differential equation of this series", max(max(polynomial)[0] ** 3 / 27, 1)
    try:
        with within(max(seconds_allowed() / ratio, 2 * SECONDS_TO_REFUSE)):
            field = FunctionField(polynomial, work)
    except CostError as error:
        raise CostError(
            work, error.cost._replace(seconds=ratio * error.cost.seconds), True
        ) from None
    field.arithmetic = OpenEndedArithmetic(work)
    return field.differential_relation()
