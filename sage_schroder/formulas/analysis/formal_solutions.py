"""
The solutions rate^n n^exponent (1 + c1/n + c2/n^2 + ...) of a recurrence, exactly.

ALGORITHM:

Undetermined coefficients, as in Wimp and Zeilberger, "Resurrecting the asymptotics of linear
recurrences", 1985. Solutions with a factorial, a logarithm or the exponential of a root are left
out.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

from flint import fmpq, fmpq_poly, fmpz_poly

from sage_schroder.algebra.euclid import trimmed
from sage_schroder.algebra.field_polynomials import FieldPolynomial, roots
from sage_schroder.algebra.number_fields import FieldElement, NumberField
from sage_schroder.support.budget import afford


def characteristic(coefficients: Sequence[fmpz_poly]) -> fmpz_poly:
    """Return the polynomial whose roots are the inverses of the rates, and perhaps 0."""
    degree = max(p.degree() for p in coefficients)
    return fmpz_poly([p[degree] for p in coefficients])


class FormalSolutions:
    """
    Those of p[0] a(n) + p[1] a(n-1) + ... = 0 whose rate is the inverse of a field's generator.

    With rate^n n^e for a(n), the left side is rate^n n^(e + degree) times a series in 1/n. Its
    terms are polynomials in e, and the first that is not 0 has the possible exponents as roots.
    """

    def __init__(self, coefficients: Sequence[fmpz_poly], field: NumberField) -> None:
        self._coefficients, self._field = coefficients, field
        self._degree = max(p.degree() for p in coefficients)
        self.rate = 1 / field.generator()

    def _moments(self, k: int) -> FieldPolynomial:
        """Return the multiples of binomial(e, 0), ..., binomial(e, k) that make up term k."""
        rows = (
            [p[self._degree - k + m] * (-i) ** m for i, p in enumerate(self._coefficients)]
            for m in range(k + 1)
        )
        return [FieldElement(self._field, fmpq_poly(row) % self._field.modulus) for row in rows]

    @cached_property
    def _offset(self) -> int:
        k = 0
        while not any(self._moments(k)):
            k += 1
        return k

    @cached_property
    def exponents(self) -> list[FieldElement]:
        """The distinct roots of the indicial polynomial."""
        indicial, binomial = [self._field(0)] * (self._offset + 1), fmpq_poly(1)
        for m, moment in enumerate(self._moments(self._offset)):
            indicial = [c + moment * binomial[i] for i, c in enumerate(indicial)]
            binomial *= fmpq_poly([-m, 1]) / (m + 1)
        return list(roots(trimmed(indicial))) if any(indicial[1:]) else []

    def solutions(self, length: int) -> Iterator[tuple[FieldElement, FieldPolynomial]]:
        """Yield each exponent that needs no logarithm, with so many terms of its series."""
        size = min(length, 10**50)
        each = 1e-5 * (self._degree + 2) * (1 + self._field.degree**2 * size / 400)
        afford("these terms of an expansion", len(self.exponents) * size**2 * each)
        moments = [self._moments(self._offset + k) for k in range(length)]
        for exponent in self.exponents:
            series: FieldPolynomial = []
            left_side = [self._field(0)] * length
            for s in range(length):
                binomials = [self._field(1)]
                for m in range(self._offset + length - s):
                    binomials.append(binomials[-1] * (exponent - s - m) * fmpq(1, m + 1))
                image = [
                    sum((a * b for a, b in zip(row, binomials, strict=False) if a), self._field(0))
                    for row in moments[: length - s]
                ]
                if not image[0] and left_side[s]:
                    break
                series.append(-left_side[s] / image[0] if image[0] else self._field(int(s == 0)))
                left_side[s:] = [
                    a + series[-1] * b for a, b in zip(left_side[s:], image, strict=True)
                ]
            else:
                yield exponent, series
