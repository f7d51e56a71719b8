"""
The exact expansion of one branch of an algebraic function at a point.

ALGORITHM:

Newton's polygons, in the form of Duval, "Rational Puiseux expansions", 1989, which adjoins no root
that the branch does not need. At each step the balls of the branch choose the edge and the root.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property

from flint import acb, ctx

from sage_schroder.algebra.euclid import squarefree_factors
from sage_schroder.algebra.field_polynomials import (
    FieldPolynomial,
    FieldPolynomials,
    in_balls,
    root_in,
)
from sage_schroder.algebra.number_fields import FieldElement, Imprecise, NumberField, compositum
from sage_schroder.algebra.polynomials import Monomials
from sage_schroder.algebra.series import DenseSeries, simple_root
from sage_schroder.formulas.analysis.continuation import BallExpansion
from sage_schroder.support.budget import Budget, afford

_Y, _T = 0, 1


def is_analytic(exponent: Fraction) -> bool:
    """Return whether a power of 1 - x/z is a polynomial, which adds nothing to distant terms."""
    return exponent >= 0 and exponent.denominator == 1


def _edges(
    terms: dict[tuple[int, ...], FieldElement],
) -> Iterator[tuple[Fraction, FieldPolynomial]]:
    """Yield each order p/q > 0 of a root y = cT^(p/q) + ..., with the polynomial of c^q."""
    lowest: dict[int, int] = {}
    for i, j in sorted(terms):
        lowest.setdefault(i, j)
    right = min(lowest, key=lambda i: (lowest[i], i))
    while before := [i for i in lowest if i < right]:
        slope, left = min((Fraction(lowest[i] - lowest[right], right - i), i) for i in before)
        p, q = slope.as_integer_ratio()
        places = [(left + k * q, lowest[left] - k * p) for k in range((right - left) // q + 1)]
        yield slope, [terms.get(at, 0 * terms[places[0]]) for at in places]
        right = left


class Puiseux:
    """
    The root F of ``polynomial`` whose ``balls`` at a ``point`` z are given, as a series in T.

    Here 1 - x/z = ``scale`` T^``ramification``. The terms lie in ``field``, and T is a ``unit``
    times the positive root of 1 - x/z.
    """

    def __init__(self, polynomial: Monomials, balls: BallExpansion, budget: Budget) -> None:
        self.field = balls.point.field
        self.point, self.is_singular = self.field.generator(), balls.is_singular
        self.scale, self.ramification, self._unit = self.field(1), 1, acb(1)
        # F = known + factor T^shift y, where y is a root of ``rest`` that vanishes at T = 0.
        self._known: dict[int, FieldElement] = {}
        self._factor, self._shift = self.field(1), -balls.pole - 1
        self._ring = ring = FieldPolynomials(self.field, 2, budget)
        at_point = ring.times(ring.constant(self.point), 1 - ring.gens[_T])
        local = ring.substitute(ring.of(polynomial), _T, at_point)
        self._rest = ring.over_power(local, _Y, _T, -self._shift)
        while not self._rest.derivative(_Y).subs({_Y: 0, _T: 0}):
            self._peel(balls)
        rows = [self._ring.coefficients(part, _T) for part in ring.parts(self._rest, _Y)]
        self._equation = [DenseSeries(row, self.field(0)) for row in rows]
        self._root: FieldPolynomial = []

    def _peel(self, balls: BallExpansion) -> None:
        """Move the next term of y to those that are known."""
        for slope, polynomial in _edges(self._ring.terms(self._rest)):
            exponent = (self._shift + slope) / self.ramification
            if exponent >= balls.horizon:
                raise Imprecise
            p, q = slope.as_integer_ratio()
            lead = balls.coefficients.get(exponent, acb())
            lead /= self._factor.ball(ctx.prec) * self._unit**self._shift
            power = lead**q / self._unit**p
            if not in_balls(polynomial, ctx.prec)(power).contains(0):
                continue
            factors = squarefree_factors(polynomial)
            near = [f for f in factors if in_balls(f, ctx.prec)(power).contains(0)]
            if len(near) != 1 or lead.rel_accuracy_bits() < 64:
                raise Imprecise
            return self._substitute(root_in(near[0], power), p, q, lead)
        self._rest = self._ring.gens[_Y]  # the expansion is finite

    def _substitute(self, root: FieldElement, p: int, q: int, lead: acb) -> None:
        """Put root^v T^q for T, and T^p (root^w + y) for y, where wq - vp = 1."""
        if not root.is_rational() and (field := compositum(self.field, root.field)) != self.field:
            self._extend(field)
        root, v = self.field(root), -pow(p, -1, q) % q
        w, ball, ring = (1 + v * p) // q, root.ball(ctx.prec), self._ring
        y, T = ring.gens
        rest = ring.substitute(self._rest, _T, ring.constant(root**v) * T**q)
        rest = ring.substitute(rest, _Y, T**p * (ring.constant(root**w) + y))
        self._rest = ring.without_factor(rest, _T)
        self._unit = (self._unit / ball**v) ** w / (lead / ball**w) ** v
        self.scale *= root ** (v * self.ramification)
        self._factor *= root ** (v * self._shift)
        self.ramification, self._shift = q * self.ramification, q * self._shift + p
        self._known = {q * k: c * root ** (v * k) for k, c in self._known.items()}
        self._known[self._shift] = self._factor * root**w

    def _extend(self, field: NumberField) -> None:
        ring = FieldPolynomials(field, 2, self._ring.budget)
        self._rest = ring.of(self._ring.terms(self._rest))
        self._ring, self.field = ring, field
        self.point, self.scale, self._factor = map(field, (self.point, self.scale, self._factor))
        self._known = {k: field(c) for k, c in self._known.items()}

    def terms(self, stop: int) -> dict[int, FieldElement]:
        """Return the coefficients of T^k that are not 0, for k below ``stop``, in order."""
        if (length := stop - self._shift) > len(self._root):
            size = min(length, 10**50)
            each = 1e-5 * (1 + self.field.degree**2 * size / 400)
            afford("these terms of an expansion", len(self._equation) * size**2 * each)
            root = simple_root(self._equation, self.field(0), length)
            self._root = [self._factor * root[k] for k in range(length)]
        terms = self._known | {k: c for k, c in enumerate(self._root, self._shift) if c}
        return {k: c for k, c in terms.items() if k < stop}

    def singular_terms(self, stop: int) -> dict[int, FieldElement]:
        """Return those of the :meth:`terms` that are not polynomials in x."""
        terms = self.terms(stop if self.ramification > 1 else min(stop, 0))
        return {k: c for k, c in terms.items() if not is_analytic(Fraction(k, self.ramification))}

    @cached_property
    def exponent(self) -> Fraction:
        """The least power of 1 - x/z that is not a polynomial. The point is a singularity."""
        stop = self._shift + 1
        while not (terms := self.singular_terms(stop)):
            stop += 1
        return Fraction(min(terms), self.ramification)

    def unit_ball(self, bits: int) -> acb:
        """Return a ball for the ``unit``, without adjoining it."""
        with ctx.workprec(bits):
            near = self._unit.mid()
            return near / (self.scale.ball(bits) * near**self.ramification).root(self.ramification)

    @cached_property
    def unit(self) -> FieldElement:
        """The root of 1/``scale`` that is T over the positive root of 1 - x/z."""
        middle = [self.field(0)] * (self.ramification - 1)
        return root_in([self.field(-1), *middle, self.scale], self.unit_ball(128))
