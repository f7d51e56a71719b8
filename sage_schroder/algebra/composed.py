"""
Polynomials for a sum, a product and a power of algebraic series. They may have other factors.

ALGORITHM:

The sums of the powers of the new roots follow from those of the old ones, and Newton's identities
turn them into coefficients: Bostan, Flajolet, Salvy and Schost, "Fast computation of special
resultants", 2006. Each root is scaled by the leading coefficient, so that there are no fractions.
"""

from collections.abc import Callable
from math import comb, factorial

from flint import fmpq_poly, fmpz_poly

from sage_schroder.algebra.linear_relations import fastest_form
from sage_schroder.algebra.polynomials import (
    FlintPolynomial,
    GuardedArithmetic,
    Monomials,
    OpenEndedArithmetic,
    by_first_variable,
    monomials,
)
from sage_schroder.algebra.series import exponential, product, quotient
from sage_schroder.support.budget import afford, operations


class _Roots:
    """The roots of a polynomial, each times its ``leading`` coefficient."""

    def __init__(self, polynomial: Monomials, arithmetic: GuardedArithmetic) -> None:
        *lower, self.leading = fastest_form(by_first_variable(polynomial))
        self.degree, self._arithmetic = len(lower), arithmetic
        self._monic = [
            arithmetic.times(c, arithmetic.power(self.leading, i))
            for i, c in enumerate(reversed(lower))
        ]
        self._sums = [0 * self.leading + self.degree]

    def power_sum(self, k: int) -> FlintPolynomial:
        for j in self._arithmetic.foreseen(range(len(self._sums), k + 1)):
            earlier = [0 * self.leading + j, *self._sums[1:]][::-1][: self.degree]
            self._sums.append(-self._arithmetic.dot(self._monic[:j], earlier))
            self._arithmetic.keep(self._sums[-1:])
        return self._sums[k]


def _with_power_sums(
    power_sum: Callable[[int], FlintPolynomial],
    degree: int,
    scale: FlintPolynomial,
    arithmetic: GuardedArithmetic,
) -> Monomials:
    """Return the polynomial whose roots, each times ``scale``, have these sums of powers."""
    sums, monic = [], [0 * scale + 1]
    for k in arithmetic.foreseen(range(1, degree + 1)):
        sums.append(power_sum(k))
        monic.append(-arithmetic.dot(reversed(monic), sums) / k)
        arithmetic.keep([sums[-1], monic[-1]])
    scaled = [
        arithmetic.times(c, arithmetic.power(scale, i)) for i, c in enumerate(reversed(monic))
    ]
    return {
        (i, *exponents): c
        for i, part in enumerate(arithmetic.primitive(scaled))
        for exponents, c in monomials(part).items()
    }


def composed_sum(first: Monomials, second: Monomials) -> Monomials:
    """Return a polynomial whose roots are the sums of a root of each."""
    arithmetic = OpenEndedArithmetic("the equation of this sum")
    a, b = _Roots(first, arithmetic), _Roots(second, arithmetic)
    left: list[FlintPolynomial] = [a.power_sum(0)]
    right: list[FlintPolynomial] = [b.power_sum(0)]

    def power_sum(k: int) -> FlintPolynomial:
        left.append(arithmetic.times(a.power_sum(k), arithmetic.power(b.leading, k)))
        right.append(arithmetic.times(b.power_sum(k), arithmetic.power(a.leading, k)))
        return arithmetic.dot((comb(k, i) * s for i, s in enumerate(left)), reversed(right))

    scale = arithmetic.times(a.leading, b.leading)
    return _with_power_sums(power_sum, a.degree * b.degree, scale, arithmetic)


def composed_product(first: Monomials, second: Monomials) -> Monomials:
    """Return a polynomial whose roots are the products of a root of each."""
    arithmetic = OpenEndedArithmetic("the equation of this product")
    a, b = _Roots(first, arithmetic), _Roots(second, arithmetic)

    def power_sum(k: int) -> FlintPolynomial:
        return arithmetic.times(a.power_sum(k), b.power_sum(k))

    scale = arithmetic.times(a.leading, b.leading)
    return _with_power_sums(power_sum, a.degree * b.degree, scale, arithmetic)


def composed_power(polynomial: Monomials, exponent: int) -> Monomials:
    """Return a polynomial whose roots are the powers of these."""
    arithmetic = OpenEndedArithmetic("the equation of this power")
    a = _Roots(polynomial, arithmetic)
    a.power_sum(exponent * a.degree)  # if that is out of reach, it is refused soon
    scale = arithmetic.power(a.leading, exponent)
    return _with_power_sums(lambda k: a.power_sum(exponent * k), a.degree, scale, arithmetic)


def composed_numbers(first: fmpz_poly, second: fmpz_poly, is_sum: bool) -> fmpz_poly:
    """Return the same for the sums, or else the products, of numbers. These take power series."""
    length = first.degree() * second.degree() + 1
    bits = first.height_bits() * second.degree() + second.height_bits() * first.degree() + length
    # This allows for factoring the result, which is the slower part.
    afford(
        f"an algebraic number of degree {length - 1}", operations(length**3 * (10 + bits // 500))
    )
    a, b = (
        quotient(fmpq_poly(p.derivative().coeffs()[::-1]), fmpq_poly(p.coeffs()[::-1]), length)
        for p in (first, second)
    )
    if is_sum:
        a, b = (fmpq_poly([s[k] / factorial(k) for k in range(length)]) for s in (a, b))
        both = product(a, b, length)
        sums = [both[k] * factorial(k) for k in range(1, length)]
    else:
        sums = [a[k] * b[k] for k in range(1, length)]
    mirrored = exponential(-fmpq_poly(sums).integral(), length)
    return fmpq_poly([mirrored[k] for k in reversed(range(length))]).numer()
