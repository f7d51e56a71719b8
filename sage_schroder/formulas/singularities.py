"""The singularities of a series that are nearest to 0, and the growth rate that they give."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from math import lcm, pi
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq, fmpq_mat, fmpz_poly

from sage_schroder import limits
from sage_schroder.algebra.function_fields import FunctionField
from sage_schroder.formulas.continuation import Curve, Expansion, Imprecise, Point
from sage_schroder.formulas.reals import AlgebraicNumber, complex_roots, real_roots
from sage_schroder.limits import LimitError, check_limit

_PERIOD = 1000  # a longer period is treated as an oscillation


class Dominant(NamedTuple):
    """
    The ``expansions`` at the nearest singularities, leaving out those below the real axis.

    The growth rate is the inverse of their modulus. If their arguments are rational multiples
    of pi, ``period`` is the least that suits all of them. ``gap`` is the relative distance to
    the special points that slow down the convergence. ``bits`` is the precision of the balls.
    """

    expansions: list[Expansion]
    growth_rate: AlgebraicNumber
    period: int | None
    gap: float
    bits: int


def _by_modulus(points: Sequence[Point]) -> Iterator[list[Point]]:
    """Yield the points in groups whose moduli the balls do not tell apart, the nearest first."""
    group: list[Point] = []
    for point in sorted(points, key=lambda point: point.ball.abs_lower()):
        if group and all(abs(other.ball) < abs(point.ball) for other in group):
            yield group
            group = []
        group.append(point)
    yield group


def _period(points: Sequence[Point]) -> int | None:
    """Return the least p for which the balls suggest that each point's p-th power is positive."""
    turns = [Fraction(float(abs(point.ball.arg())) / (2 * pi)) for point in points]
    period = lcm(*(turn.limit_denominator(_PERIOD).denominator for turn in turns))
    powers = [point.ball**period for point in points]
    return period if all(z.imag.contains(0) and z.real > 0 for z in powers) else None


def _companion(polynomial: fmpz_poly) -> list[list[fmpq]]:
    *lower, leading = polynomial.coeffs()
    size = range(len(lower))
    return [[fmpq(int(j == i + 1)) for j in size] for i in size[:-1]] + [
        [fmpq(-c, leading) for c in lower]
    ]


def _of_powers(polynomial: fmpz_poly, p: int) -> fmpz_poly:
    """Return a polynomial whose roots are the p-th powers of these roots."""
    return polynomial if p == 1 else (fmpq_mat(_companion(polynomial)) ** p).charpoly().numer()


def _of_products(polynomial: fmpz_poly) -> fmpz_poly:
    """Return a polynomial whose roots are the products of two of these roots."""
    check_limit(polynomial.degree() ** 2, limits.SINGULARITY_DEGREE, "the degree of a growth rate")
    rows = _companion(polynomial)
    tensor = [[a * b for a in row for b in other] for row in rows for other in rows]
    return fmpq_mat(tensor).charpoly().numer()


def _root_in(ball: acb, polynomial: fmpz_poly) -> AlgebraicNumber:
    """Return the root of ``polynomial`` that lies in ``ball``, after proving that it is real."""
    near = [
        (factor, root)
        for factor, _ in polynomial.factor()[1]
        for root in complex_roots(factor)
        if root.overlaps(ball)
    ]
    if len(near) != 1 or not near[0][1].imag.is_zero():
        raise Imprecise
    factor, root = near[0]
    index = sum(other < root.real for other in real_roots(factor))
    return AlgebraicNumber([int(c) for c in factor.coeffs()], index)


def _growth_rate(points: Sequence[Point], period: int | None) -> AlgebraicNumber:
    """Return the inverse of the points' modulus, and prove that it and the period are theirs."""

    @cache
    def equation(coefficients: tuple[int, ...]) -> fmpz_poly:
        inverses = fmpz_poly(list(coefficients[::-1]))
        return _of_powers(inverses, period) if period else _of_products(inverses)

    powers = {
        _root_in(z**-period if period else 1 / (z * z.conjugate()), equation(tuple(f.coeffs())))
        for z, f in points
    }
    if len(powers) > 1:
        raise Imprecise
    power = fmpz_poly([int(c) for c in powers.pop().minpoly()])
    check_limit(
        power.degree() * (period or 2), limits.SINGULARITY_DEGREE, "the degree of a growth rate"
    )
    return _root_in(acb(1 / abs(points[0].ball)), power.inflate(period or 2))


def _search(
    field: FunctionField, factors: list[fmpz_poly], terms: Callable[[int], list[fmpq]]
) -> Dominant:
    special = [Point(root, factor) for factor in factors for root in complex_roots(factor)]
    curve = Curve(field.coefficients, special, terms, field.ring.meter)
    groups = _by_modulus([point for point in special if not point.ball.imag < 0])
    expansions: list[Expansion] = []
    while not expansions:
        expansions = [found for point in next(groups) if (found := curve.expansion(point))]
    points = [expansion.point for expansion in expansions]
    gaps = [expansion.gap for expansion in expansions]
    gaps += [abs(further.ball / points[0].ball) - arb(1) for further in next(groups, [])]
    period = _period(points)
    return Dominant(
        expansions, _growth_rate(points, period), period, min(map(float, gaps)), ctx.prec
    )


def dominant_singularities(field: FunctionField, terms: Callable[[int], list[fmpq]]) -> Dominant:
    """Return those of the root of ``field`` whose series has these ``terms``: no polynomial."""
    candidates = field.ring.times(field.denominator, field.coefficients[-1])
    check_limit(
        candidates.degree(), 10 * limits.SINGULARITY_DEGREE, "the number of possible singularities"
    )
    factors = [factor for factor, _ in candidates.factor()[1] if factor[0]]
    check_limit(
        max(f.degree() for f in factors), limits.SINGULARITY_DEGREE, "the degree of a singularity"
    )
    bits = 256
    while bits <= limits.SINGULARITY_BITS:
        try:
            with ctx.workprec(bits):
                return _search(field, factors, cache(terms))
        except Imprecise:
            bits *= 2
    raise LimitError(
        f"{limits.SINGULARITY_BITS} bits do not tell the singularities of this series apart"
    )
