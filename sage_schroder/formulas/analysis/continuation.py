"""
Follow one branch of an algebraic function to a point, and expand it there. All is done in balls.

A step sums a Taylor series, whose tail Cauchy's estimate bounds, since a bound on the roots of
the polynomial is a bound on the branch. Newton's method then shrinks the ball again.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import acb, acb_poly, arb, ctx, fmpq, fmpz_poly

from sage_schroder.algebra.number_fields import RATIONALS, Imprecise, NumberField
from sage_schroder.algebra.polynomials import flint_rational
from sage_schroder.algebra.series import DenseSeries, simple_root
from sage_schroder.support.budget import Budget, operations

# Ratios with no simple relation to the data, so that no step or circle meets a special point.
_STEP, _CIRCLE, _SURROUNDING = 0.6180339887498949, 0.9137562819034217, 0.5772156649015329
_NEARNESS = 256  # the loop around a point is this much nearer to it than any other special point


class IsolatedPoint(NamedTuple):
    """A ball that isolates the generator of a field."""

    ball: acb
    field: NumberField


class BallExpansion(NamedTuple):
    """
    Balls for the coefficients of (1 - x/z)^e in a branch at a point z, for all e below ``horizon``.

    No branch has an exponent below ``-pole``. ``gap`` is the distance to the next special point,
    over that to 0.
    """

    point: IsolatedPoint
    coefficients: dict[Fraction, acb]
    horizon: int
    pole: int
    is_singular: bool
    gap: arb


def _order(polynomial: fmpz_poly, factor: fmpz_poly) -> int:
    """Return how often ``factor`` divides a polynomial that is not zero."""
    order = 0
    while polynomial.gcd(factor).degree() > 0:
        polynomial, order = polynomial / factor, order + 1
    return order


def _shifted(polynomial: acb_poly, center: acb, scale: acb | int = 1) -> acb_poly:
    return polynomial(acb_poly([center, scale]))


class Curve:
    """
    The root of ``polynomial``, a list of coefficients, whose series has the first ``terms(m)``.

    Every branch is analytic away from 0 and the ``special`` points, which include the roots of
    the leading coefficient.
    """

    def __init__(
        self,
        polynomial: Sequence[fmpz_poly],
        special: Sequence[IsolatedPoint],
        terms: Callable[[int], list[fmpq]],
        budget: Budget,
    ) -> None:
        self.exact, self.special, self.terms, self.budget = polynomial, special, terms, budget
        self.polynomial = [acb_poly(p) for p in polynomial]
        points = [*special, IsolatedPoint(acb(), RATIONALS)]
        self.poles = [(z, k) for z, f in points if (k := _order(polynomial[-1], f.polynomial))]
        self.length = 16  # of the Taylor series; it grows until the steps succeed

    def _bound(self, shifted: Sequence[acb_poly], center: acb, radius: arb) -> arb:
        """Return a bound for every branch on a circle (Fujiwara's)."""
        leading = abs(arb(self.exact[-1].leading_coefficient()))
        for root, order in self.poles:
            leading *= abs(abs(root - center) - radius).abs_lower() ** order
        bound = arb(0)
        for k, p in enumerate(reversed(shifted[:-1]), 1):
            if p.length():
                size = sum(c.abs_upper() * radius**j for j, c in enumerate(p.coeffs()))
                bound = bound.max((size / leading).root(k).abs_upper())
        if not bound.is_finite():
            raise Imprecise
        return 2 * bound

    def _in_root(self, x: acb) -> acb_poly:
        return acb_poly([p(x) for p in self.polynomial])

    def _shrunk(self, x: acb, value: acb) -> acb | None:
        """Return a small ball for the root at x that ``value`` holds, if it is alone there."""
        polynomial = self._in_root(x)
        while value.is_finite():
            local = _shifted(polynomial, value.mid())
            smaller = value.mid() - local[0] / local.derivative()(value - value.mid())
            if not smaller.is_finite() or not smaller.rad() < value.rad() / 2:
                break
            value = smaller
        small = value.is_finite() and value.rad() < (1 + abs(value)) * arb(2) ** (-ctx.prec // 2)
        return value if small else None

    def _step(self, x: acb, value: acb | None, reach: arb, target: acb) -> acb:
        """Return the value at ``target`` of a branch that is analytic within ``reach`` of x."""
        self.budget.allow(operations(30 * ctx.prec * sum(map(len, self.polynomial))))
        if len(self.polynomial) == 2:
            return -self.polynomial[0](target) / self.polynomial[1](target)
        shifted = [_shifted(p, x) for p in self.polynomial]
        radius = reach.abs_lower() * _CIRCLE
        bound, ratio = self._bound(shifted, x, radius), abs(target - x) / radius
        while ratio < 1 and self.length < ctx.prec:
            self.budget.allow(operations(2 * len(shifted) * ctx.prec * self.length**2))
            if value is None:
                taylor = self.terms(self.length)
            else:
                series = [DenseSeries(p.coeffs(), acb()) for p in shifted]
                taylor = simple_root(series, value, self.length).coeffs()
            tail = arb(0, (bound * ratio**self.length / (1 - ratio)).abs_upper())
            found = self._shrunk(target, acb_poly(taylor)(target - x) + acb(tail, tail))
            if found is not None:
                return found
            self.length += self.length // 2
        raise Imprecise

    def _approach(self, z: acb, distance: arb) -> acb:
        """Return the value at z (1 - distance). The branch is analytic in the disc up to z."""
        value, rest = None, arb(1)
        while True:
            nearer = (rest * _STEP).mid()
            nearer = nearer if nearer > distance else distance
            value = self._step(z * (1 - rest), value, abs(z) * rest, z * (1 - nearer))
            if nearer is distance:
                return value
            rest = nearer

    def _loop(self, z: acb, distance: arb, stops: int) -> list[acb]:
        """Return the values at equal stops around z, for as many turns as bring the branch back."""
        places = [z * (1 - distance * acb(fmpq(2 * j, stops)).exp_pi_i()) for j in range(stops)]
        values, reach = [self._approach(z, distance)], abs(z) * distance
        for _ in self.polynomial[1:]:
            for here, there in zip(places, [*places[1:], places[0]], strict=True):
                values.append(self._step(here, values[-1], reach, there))
            if values[-1].overlaps(values[0]):
                both = values[0].union(values[-1])
                if (
                    _shifted(self._in_root(places[0]), both.mid())
                    .derivative()(both - both.mid())
                    .contains(0)
                ):
                    break
                return values[:-1]
        raise Imprecise

    def _least_residue(self, point: IsolatedPoint) -> arb:
        """
        Return a lower bound for the leading coefficient of any branch at a point.

        That is a root of a polynomial made of leading coefficients: an edge of Newton's polygon.
        """
        leading = [
            abs(_shifted(p, point.ball, -point.ball)[_order(exact, point.field.polynomial)])
            for p, exact in zip(self.polynomial, self.exact, strict=True)
            if exact
        ]
        return min(map(arb.abs_lower, leading)) / (2 * max(map(arb.abs_upper, leading)))

    def expansion(self, point: IsolatedPoint) -> BallExpansion:
        """Return the expansion at a special point. No singularity may be nearer to 0."""
        z = point.ball
        others = [(other.ball / z - 1).abs_lower() for other in self.special if other is not point]
        gap = min([arb(1), *others])
        if not gap > 0:
            raise Imprecise
        pole = _order(self.exact[-1], point.field.polynomial)
        distance, stops = (gap * _SURROUNDING * 2 / _NEARNESS).mid(), ctx.prec // 16 + pole
        values = self._loop(z, distance, stops)
        turns, outer = len(values) // stops, (gap * _SURROUNDING).mid()

        # (1 - x/z)^pole F is a power series in a root of 1 - x/z, so Fourier's sums give its terms.
        values = [v * acb(fmpq(2 * j * pole, stops)).exp_pi_i() for j, v in enumerate(values)]
        bound = self._bound([_shifted(p, z) for p in self.polynomial], z, abs(z) * outer)
        aliased = bound * 2 * (distance / outer) ** stops
        horizon, coefficients = ctx.prec // 32, {}
        for k, total in enumerate(acb.dft(values)[: turns * (pole + horizon)]):
            exponent = Fraction(k, turns) - pole
            power = arb(flint_rational(exponent))
            error = arb(0, (aliased / outer**power).abs_upper())
            coefficients[exponent] = total / len(values) / distance**power + acb(error, error)
        residues = [c for exponent, c in coefficients.items() if exponent < 0]
        is_singular = turns > 1 or not all(c.contains(0) for c in residues)
        if not is_singular and not all(abs(c) < self._least_residue(point) for c in residues):
            raise Imprecise
        return BallExpansion(point, coefficients, horizon, pole, is_singular, gap)
