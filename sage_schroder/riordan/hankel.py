"""Hankel determinants."""

from collections.abc import Iterator
from itertools import islice
from operator import mul

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_schroder.algebra.series import Coefficient, constant, first_terms, product, quotient
from sage_schroder.notation.terms import read_terms
from sage_schroder.riordan import costs
from sage_schroder.riordan.coefficients import AnySeries, CoefficientRing, coefficients, common_ring


class _InexactDivision(ArithmeticError):
    """The continued fraction leaves the ring."""


def hankel_transform(terms: object) -> list[RingElement]:
    r"""
    Return the determinants of the matrices `(a_{i+j})` of order 1, 2, ..., as far as the terms go.

    The order m takes 2m - 1 terms. They are a list, a dictionary, a truncated series, text or a
    file. The first that is given is `a_0`, whatever its index.

    ALGORITHM:

    Guo-Niu Han's Hankel continued fraction; where its divisions leave the ring, Berkowitz's
    determinants without division.

    EXAMPLES::

        sage: from sage_schroder import SchroderTriangle, hankel_transform
        sage: hankel_transform(SchroderTriangle().column(0, 9))
        [1, 2, 8, 64, 1024]
        sage: hankel_transform("0, 0, 1, 0, 0, 0, 5")
        [0, 0, -1, -5]
    """
    given = read_terms(terms).values
    ring = common_ring(given)
    arithmetic = coefficients(QQ if ring is ZZ else ring)
    series = arithmetic.read(given)

    def minors(order: int) -> list[Coefficient]:
        try:
            return list(islice(_by_continued_fraction(arithmetic, series, 2 * order - 1), order))
        except _InexactDivision:
            return _by_berkowitz(arithmetic, first_terms(series, 2 * order), order)

    order = (len(given) + 1) // 2
    costs.afford_by_samples(
        "this Hankel transform", order, lambda m: 2 * sum(map(arithmetic.memory, minors(m)))
    )
    return [ring(arithmetic.sage(minor)) for minor in minors(order)]


def _divided(ring: CoefficientRing, a: AnySeries, divisor: Coefficient) -> AnySeries:
    element = ring.sage(divisor)
    if ring.ring.is_exact() and element.is_unit():
        return a * ring.native(ring.ring(element.inverse_of_unit()))
    if ring.has_exact_quotients:
        result = ring.series([term // divisor for term in a.coeffs()])
        if result * divisor == a:
            return result
    raise _InexactDivision


def _by_continued_fraction(
    ring: CoefficientRing, a: AnySeries, known: int
) -> Iterator[Coefficient]:
    """
    Yield the minors of some terms, and then zeros.

    Write the series as `v x^k / (Q - x^{k+2} F)`, with Q(0) = 1 and Q of degree up to k + 1, and go
    on with F. For k = 0 that is the recurrence of the orthogonal polynomials. Otherwise k minors
    vanish: see Guo-Niu Han, "Hankel continued fraction and its applications", Theorem 2.1.
    """
    numerator, denominator = a.truncate(known), constant(1, a)
    minor = weight = ring.one
    while numerator.length():
        k = next(n for n in range(known) if numerator[n] != ring.zero)
        yield from [ring.zero] * k
        weight *= numerator[k]
        minor *= weight ** (k + 1) * (-1) ** (k * (k + 1) // 2)
        yield minor
        monic = _divided(ring, numerator.right_shift(k), numerator[k])
        rest = product(quotient(denominator, monic, k + 2), monic, known - k) - denominator
        known = max(known - 2 * k - 2, 0)
        numerator, denominator = rest.right_shift(k + 2).truncate(known), monic.truncate(known)
    while True:
        yield ring.zero


def _by_berkowitz(ring: CoefficientRing, a: list[Coefficient], order: int) -> list[Coefficient]:
    """Return the leading minors without dividing, from their characteristic polynomials."""
    minors, characteristic = [], ring.series([ring.one])
    for m in range(order):
        border = vector = a[m : 2 * m]
        factor = [ring.one, -a[2 * m]]
        for _ in range(m):
            factor.append(-sum(map(mul, border, vector), ring.zero))
            vector = [sum(map(mul, a[i : i + m], vector), ring.zero) for i in range(m)]
        characteristic = product(ring.series(factor), characteristic, m + 2)
        minors.append(characteristic[m + 1] if m % 2 else -characteristic[m + 1])
    return minors
