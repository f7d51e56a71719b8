"""The singularities of a series that are nearest to 0, and the growth rate that they give."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from math import gcd, lcm, pi
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq, fmpz_poly

from sage_schroder.algebra.branches import expand
from sage_schroder.algebra.function_fields import FunctionField
from sage_schroder.algebra.number_fields import (
    FieldElement,
    Imprecise,
    NumberField,
    complex_roots,
    precisions,
)
from sage_schroder.algebra.polynomials import (
    LaurentMonomials,
    Monomials,
    flint_rational,
    integer_context,
    monomials,
)
from sage_schroder.formulas.analysis.continuation import BallExpansion, Curve, IsolatedPoint
from sage_schroder.formulas.analysis.puiseux import Puiseux
from sage_schroder.formulas.notation import frozen
from sage_schroder.limits import LimitError
from sage_schroder.support.budget import Budget, afford, operations

_LONGEST_PERIOD = 1000  # a longer one is treated as an oscillation
_MOST_BITS = 8192
_WORK = "the analysis of this series"


class SeriesRoot(NamedTuple):
    """The power series that begins with ``start``, and is the only such root of ``polynomial``."""

    polynomial: Monomials
    start: Sequence[LaurentMonomials]

    def __hash__(self) -> int:
        return hash(frozen([self.polynomial, *self.start]))

    def terms(self, m: int) -> list[LaurentMonomials]:
        """Return the first m coefficients."""
        return expand(self.polynomial, self.start, m)[0]

    def is_polynomial(self) -> bool:
        """Return whether the series is one. Its equation is irreducible."""
        return all(at[:2] == (1, 0) or not at[0] for at in self.polynomial)

    def only_residue(self, period: int) -> int | None:
        """Return the a for which the equation shows that F is x^a times a series in x^period."""
        for a in range(period):
            weights = {(i * a + j) % period for i, j, *_ in self.polynomial}
            if len(weights) == 1 and not any(
                t for n, t in enumerate(self.start) if n % period != a
            ):
                return a
        return None

    def symmetry(self) -> int:
        """Return the greatest period that has such a residue."""
        (a, b), *others = {at[:2] for at in self.polynomial}
        steps = [(i - a, j - b) for i, j in others]
        area = gcd(
            *(i * m - j * k for i, j in steps[:3] for k, m in steps)
        )  # the period divides it
        periods = (p for p in range(area, 1, -1) if not area % p)
        return next((p for p in periods if self.only_residue(p) is not None), 1)

    def last_residue(self, period: int) -> int | None:
        """Return the same for a series with no marks, but for some first terms."""
        if (residue := self.only_residue(period)) is not None:
            return residue
        terms = self.terms(len(self.start) + max(j for _, j in self.polynomial) + 2 * period)
        last = max((n for n, term in enumerate(terms) if term), default=0)
        early = {(0, n): t[()] for n, t in enumerate(terms) if t and (n - last) % period}
        if not early or max(early)[1] >= last - period or any(c % 1 for c in early.values()):
            return None
        context = integer_context(2)
        F, x = context.gens()
        moved = context.from_dict(self.polynomial).compose(F + context.from_dict(early), x)
        rest = [{} if (0, n) in early else term for n, term in enumerate(terms)]
        return SeriesRoot(monomials(moved), rest).only_residue(period)


class Dominant(NamedTuple):
    """
    The ``expansions`` on the circle of convergence, but for those below the real axis.

    Those that a symmetry of the series makes of the positive one may be left out too.

    The growth ``rate`` is the inverse of its radius. If the arguments of the singularities are
    rational multiples of pi, ``period`` is the least that suits all of them. ``gap`` is the
    relative distance to the special points that slow down the convergence.
    """

    expansions: list[Puiseux]
    rate: FieldElement
    period: int | None
    gap: float


def nonzero_factors(polynomials: Iterable[fmpz_poly]) -> list[fmpz_poly]:
    """Return the distinct irreducible factors of some polynomials, but x."""
    factors: dict[tuple[int, ...], fmpz_poly] = {}
    for p in polynomials:
        afford(f"factoring a polynomial of degree {p.degree()}", operations(10 * p.degree() ** 3))
        factors |= {tuple(f.coeffs()): f for f, _ in p.factor()[1] if f[0]}
    return list(factors.values())


def roots_as_points(factors: Iterable[fmpz_poly]) -> list[IsolatedPoint]:
    """Return the roots of some irreducible polynomials, at the present precision."""
    fields = (NumberField(f, index) for f in factors for index, _ in enumerate(complex_roots(f)))
    return [IsolatedPoint(field.ball(ctx.prec), field) for field in fields]


def by_modulus(points: Sequence[IsolatedPoint]) -> Iterator[list[IsolatedPoint]]:
    """Yield the points in groups whose moduli the balls do not tell apart, the nearest first."""
    group: list[IsolatedPoint] = []
    for point in sorted(points, key=lambda point: point.ball.abs_lower()):
        if group and all(abs(other.ball) < abs(point.ball) for other in group):
            yield group
            group = []
        group.append(point)
    if group:
        yield group


def period_of(z: FieldElement) -> int | None:
    """Return the least p for which z^p is positive, unless there is none or it is very large."""
    with ctx.workprec(128):
        ball = z.ball(128)
        turn = Fraction(abs(float(ball.mid().arg())) / (2 * pi))
        period = turn.limit_denominator(_LONGEST_PERIOD).denominator
        power: acb = ball**period
    is_positive = power.imag.contains(0) and power.real > 0 and (z**period).is_real()
    return period if is_positive else None


def common_period(periods: Iterable[int | None]) -> int | None:
    """Return the least common multiple, unless a period is missing."""
    return lcm(*(period or 0 for period in periods)) or None


def common_modulus(numbers: Sequence[FieldElement]) -> FieldElement:
    """Return the modulus of some numbers, and prove that it is that of each."""
    (first, period), *others = sorted(
        ((z, period_of(z)) for z in numbers), key=lambda pair: pair[1] or _LONGEST_PERIOD + 1
    )
    for z, other_period in others:
        p = common_period([period, other_period])
        if z**p != first**p if p else z != first.conjugate() and z.modulus() != first.modulus():
            raise Imprecise
    if period in (1, 2):
        return first if period == 1 else -first
    return (first**period).positive_root(period) if period else first.modulus()


@lru_cache(maxsize=16)
def dominant_singularities(root: SeriesRoot) -> Dominant:
    """Return those of a series with no marks, which is not a polynomial."""
    return on_the_circle(root, root.symmetry(), None)


def on_the_circle(
    root: SeriesRoot, symmetry: int, suspects: Sequence[fmpz_poly] | None
) -> Dominant:
    """
    Return the singularities of a series that has this ``symmetry``.

    With ``suspects``, expand at their roots and at all special points on the circle too.
    """
    field, budget = FunctionField(root.polynomial, _WORK), Budget(_WORK)
    factors = nonzero_factors([field.denominator, field.coefficients[-1], *(suspects or [])])

    @cache
    def terms(m: int) -> list[fmpq]:
        return [flint_rational(term.get((), 0)) for term in root.terms(m)]

    for bits in precisions():
        if bits > _MOST_BITS:
            break
        budget.allow(4 * budget.elapsed())
        try:
            with ctx.workprec(bits):
                curve = Curve(field.coefficients, roots_as_points(factors), terms, budget)
                circle, gap = _nearest(curve, symmetry)
                wanted = [found for found in circle if found.is_singular or suspects is not None]
                expansions = [Puiseux(root.polynomial, found, budget) for found in wanted]
            points = [found.point.field.generator() for found in circle if found.is_singular]
            period = common_period([symmetry, *map(period_of, points)])
            return Dominant(expansions, 1 / common_modulus(points), period, gap)
        except Imprecise:
            continue
    raise LimitError(f"{_MOST_BITS} bits do not tell the singularities of this series apart")


def _representatives(group: list[IsolatedPoint], symmetry: int) -> list[IsolatedPoint]:
    """Return the positive point alone, if the symmetry turns it into all the others."""
    positive = [point for point in group if point.ball.imag.is_zero() and point.ball.real > 0]
    if len(positive) != 1 or not 1 < len(group) <= symmetry:
        return group
    power = positive[0].field.generator() ** symmetry
    return positive if all(p.field.generator() ** symmetry == power for p in group) else group


def _nearest(curve: Curve, symmetry: int) -> tuple[list[BallExpansion], float]:
    """Return the expansions on the first circle that has a singularity, and the gap."""
    groups = by_modulus([point for point in curve.special if not point.ball.imag < 0])
    circle: list[BallExpansion] = []
    while not any(found.is_singular for found in circle):
        circle = [curve.expansion(point) for point in _representatives(next(groups), symmetry)]
    gaps = [found.gap for found in circle if found.is_singular]
    gaps += [abs(further.ball / circle[0].point.ball) - arb(1) for further in next(groups, [])]
    return circle, min(map(float, gaps))
