"""Rationals and their residues."""

from collections import Counter
from fractions import Fraction
from math import gcd, isqrt

from flint import fmpq, fmpz
from sage.rings.integer import Integer

from sage_schroder.support.arguments import quote


def rational_reconstruction(residue: int, modulus: int) -> fmpq:
    r"""
    Return the fraction of small height that has this residue, if there is one, and else another.

    So the caller checks what it makes of it.

    ALGORITHM:

    Euclid's, stopped halfway: Wang, "A p-adic algorithm for univariate partial fractions", 1981.

    EXAMPLES::

        sage: from sage_schroder.algebra.modular import rational_reconstruction
        sage: rational_reconstruction(int(-3/7 % 1009), 1009r)
        -3/7
    """
    (a, b), (c, d), bound = (modulus, 0), (residue % modulus, 1), isqrt(modulus // 2)
    while c > bound:
        a, b, c, d = c, d, a % c, b - a // c * d
    return fmpq(c, d)


class DenominatorError(ValueError):
    """A fraction has no residue, because of the factor that is the argument."""

    def __str__(self) -> str:
        return f"this term has no residue: {quote(self.args[0])} divides its denominator"


def residue_of(number: int | Fraction, modulus: int) -> int:
    """Return the least natural number that is congruent to a rational."""
    if (common := gcd(number.denominator, modulus)) > 1:
        raise DenominatorError(common)
    return number.numerator % modulus * pow(number.denominator, -1, modulus) % modulus


def valuation(number: int, p: int) -> int:
    """Return how often p divides a number that is not 0."""
    return int(Integer(number).valuation(p))


def prime_powers(modulus: int) -> list[tuple[int, int]]:
    """Return the primes and their exponents. In a long number, large primes stay together."""
    number = fmpz(modulus)
    factors = number.factor() if modulus.bit_length() <= 128 else number.factor_smooth(32)
    exponents = Counter[int]()
    for p, e in factors:
        exponents[int(p)] += int(e)
    return list(exponents.items())
