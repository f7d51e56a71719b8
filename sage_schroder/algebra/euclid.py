"""Polynomials over any field, as lists from the constant term up to the last that is not 0."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from operator import mul

from sage_schroder.algebra.series import Coefficient


def trimmed(terms: Sequence[Coefficient]) -> list[Coefficient]:
    """Return some terms without the zeros at their end."""
    return list(terms[: max((i + 1 for i, c in enumerate(terms) if c), default=0)])


def divide(
    a: list[Coefficient], b: list[Coefficient]
) -> tuple[list[Coefficient], list[Coefficient]]:
    """Return the quotient and the remainder."""
    rest, quotient, inverse = list(a), [], 1 / b[-1]
    while len(rest) >= len(b):
        quotient.append(rest.pop() * inverse)
        for i, c in enumerate(b[:-1], len(rest) - len(b) + 1):
            rest[i] -= quotient[-1] * c
    return quotient[::-1], trimmed(rest)


def gcd(a: list[Coefficient], b: list[Coefficient]) -> list[Coefficient]:
    """Return the monic greatest common divisor."""
    while b:
        a, b = divide(b, b[-1:])[0], a
        b = divide(b, a)[1]
    return divide(a, a[-1:])[0]


def squarefree_factors(a: list[Coefficient]) -> Iterator[list[Coefficient]]:
    """Yield, for each multiplicity that occurs, the polynomial of the roots that have it."""
    repeated = gcd(a, [c * i for i, c in enumerate(a) if i])
    distinct = divide(a, repeated)[0]
    while len(distinct) > 1:
        later = gcd(distinct, repeated)
        if len(later) < len(distinct):
            yield divide(distinct, later)[0]
        distinct, repeated = later, divide(repeated, later)[0]


def shortest_denominator(terms: Sequence[Coefficient]) -> list[Coefficient]:
    """Return that of the simplest quotient whose series begins so (Berlekamp and Massey)."""
    zero = 0 * terms[0]
    best, earlier, order, miss = [zero + 1], [zero + 1], 0, zero + 1
    for n in range(len(terms)):
        earlier = [zero, *earlier]
        if error := sum(map(mul, best, terms[n::-1]), zero):
            factor, pairs = error / miss, zip_longest(best, earlier, fillvalue=zero)
            better = trimmed([a - factor * b for a, b in pairs])
            if 2 * order <= n:
                earlier, order, miss = best, n + 1 - order, error
            best = better
    return best
