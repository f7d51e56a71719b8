"""
A series F(x, t) in marks near t = 1 and a point x = z of its circle of convergence.

The coefficient of s^k in F(x, 1 + s) counts the k-th binomial moments, so its expansion at z gives
their growth. To have all k at once, s is put on a scale: s = sigma where a statistic stays bounded,
and s = sigma sqrt(1 - x/z) where it varies by sqrt(n). Then F is expanded in the variable T of the
Puiseux series of F(x, 1), with coefficients that are functions of sigma. As soon as one of them is
a simple root, the implicit function theorem proves that F is analytic in T and sigma.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import floor
from typing import NamedTuple

from flint import fmpq_mpoly

from sage_schroder.algebra.euclid import shortest_denominator
from sage_schroder.algebra.field_polynomials import FieldPolynomials
from sage_schroder.algebra.number_fields import FieldElement, common_field
from sage_schroder.algebra.polynomials import Monomials
from sage_schroder.algebra.series import DenseSeries, evaluate, product, quotient, simple_root
from sage_schroder.formulas.analysis.puiseux import Puiseux, is_analytic
from sage_schroder.support.budget import Budget

Y, T, SIGMA = 0, 1, 2
"""The places of the variables. Several marks have those from ``SIGMA`` on."""


class OffScale(ArithmeticError):
    """The expansion on this scale does not exist, or was not found."""


class SigmaQuotient(NamedTuple):
    """A rational function of sigma, whose denominator is 1 at 0."""

    above: fmpq_mpoly
    below: fmpq_mpoly


class LeadingForm(NamedTuple):
    """The function y of sigma that begins with ``first``, a simple root of ``equation``."""

    ring: FieldPolynomials
    equation: fmpq_mpoly
    first: FieldElement

    def series(self, degree: int) -> dict[tuple[int, ...], FieldElement]:
        """Return its terms up to a total degree, by the exponents of the sigmas."""
        ring, parts = self.ring, self.ring.parts(self.equation, Y)
        root = ring.constant(self.first)
        slope = ring.terms(ring.substitute(self.equation.derivative(Y), Y, root))
        step = ring.constant(1 / slope[(0,) * ring.variables])
        for k in range(1, degree + 1):
            value = ring.zero
            for part in reversed(parts):
                value = ring.truncated(ring.times(value, root) + part, k)
            root -= ring.times(value, step)
        return {at[SIGMA:]: c for at, c in ring.terms(root).items()}

    def cleared(self, polynomial: fmpq_mpoly, value: SigmaQuotient) -> fmpq_mpoly:
        """Return the numerator of a polynomial with ``value`` in the place of y."""
        ring, total, power = self.ring, self.ring.zero, self.ring.zero + 1
        for part in reversed(ring.parts(polynomial, Y)):
            total = ring.times(total, value.above) + ring.times(part, power)
            power = ring.times(power, value.below)
        return total

    def rational(self) -> SigmaQuotient | None:
        """Return it, if it is a rational function of one sigma or a polynomial in several."""
        ring, degree = self.ring, 1
        while True:
            if ring.variables > SIGMA + 1:
                terms = {(0, 0, *at): c for at, c in self.series(degree).items()}
                guess = SigmaQuotient(ring.of(terms), ring.zero + 1)
            else:
                guess = self._approximant(2 * degree + 2)
            if not self.cleared(self.equation, guess):
                return guess
            if degree >= ring.degree(self.equation, SIGMA):
                return None
            degree *= 2

    def _approximant(self, length: int) -> SigmaQuotient:
        ring, zero = self.ring, self.ring.field(0)
        rows = [ring.coefficients(part, SIGMA) for part in ring.parts(self.equation, Y)]
        series = simple_root([DenseSeries(row, zero) for row in rows], self.first, length)
        below = shortest_denominator([series[k] for k in range(length)])
        above = product(series, DenseSeries(below, zero), length).coeffs()
        return SigmaQuotient(
            *(ring.of({(0, 0, k): c for k, c in enumerate(p)}) for p in (above, below))
        )


class Germ:
    """The root of ``polynomial`` that has this ``branch`` at t = 1, where it is a simple root."""

    def __init__(self, polynomial: Monomials, branch: Puiseux, budget: Budget) -> None:
        self.polynomial, self.branch, self.budget = polynomial, branch, budget
        self.marks = len(max(polynomial)) - SIGMA

    def local_equation(
        self, stretch: int, weight: int, drifts: Sequence[FieldElement], order: int
    ) -> tuple[FieldPolynomials, fmpq_mpoly]:
        """
        Return that of F/T^order, where T^stretch is the branch's variable and s = T^weight sigma.

        The point x is moved along with the singularity, by -z times ``drifts`` times s.
        """
        branch = self.branch
        field = common_field([branch.field.generator(), *drifts])
        ring = FieldPolynomials(field, SIGMA + self.marks, self.budget)
        y, step, *sigmas = ring.gens
        place = 1 - ring.constant(branch.scale) * step ** (stretch * branch.ramification)
        for drift, sigma in zip(drifts, sigmas, strict=False):
            place -= ring.constant(drift) * step**weight * sigma
        # The marks become s first, since a substitution for x would not tell x from T.
        p = ring.of(self.polynomial)
        for i, sigma in enumerate(sigmas, SIGMA):
            p = ring.substitute(p, i, 1 + sigma)
        parts = [
            part.compose(y, step, *(step**weight * s for s in sigmas), ring.root)
            for part in ring.parts(p, T)
        ]
        p = ring.evaluate(parts, ring.times(ring.constant(branch.point), place))
        return ring, ring.over_power(p, Y, T, -order)

    @cached_property
    def _valuation(self) -> int:
        return min([0, *self.branch.terms(0)])

    @cached_property
    def _unscaled(self) -> tuple[FieldPolynomials, fmpq_mpoly]:
        return self.local_equation(1, 0, [], self._valuation)

    def moment(self, mark: int, power: int, stop: int) -> dict[int, FieldElement]:
        """Return the terms below T^stop of the coefficient of s or s^2, for one mark."""
        low = self._valuation
        ring, p = self._unscaled
        p, zero = p.subs({SIGMA + i: 0 for i in range(self.marks) if i != mark}), ring.field(0)

        def at_root(q: fmpq_mpoly, length: int) -> DenseSeries:
            terms = self.branch.terms(low + length)
            root = DenseSeries([terms.get(low + k, zero) for k in range(length)], zero)
            rows = (ring.coefficients(part, T) for part in ring.parts(q.subs({s: 0}), Y))
            return evaluate([DenseSeries(row, zero) for row in rows], root, length)

        s, w = SIGMA + mark, 0
        by_y, by_s = p.derivative(Y), p.derivative(s)
        while not at_root(by_y, w + 1)[w]:
            w += 1
        shift = (2 * power - 1) * w  # the series below are T^shift times the coefficient
        n = max(stop - low, 0) + shift + 1
        unit = -at_root(by_y, n + w).right_shift(w)
        series = quotient(at_root(by_s, n), unit, n)
        if power == 2:
            inner = at_root(by_s.derivative(Y), n).left_shift(w)
            inner += product(at_root(by_y.derivative(Y), n), series, n) / 2
            above = at_root(by_s.derivative(s), n).left_shift(2 * w) / 2 + product(inner, series, n)
            series = quotient(above, unit, n)
        return {k: c for k, c in enumerate(series.coeffs(), low - shift) if c and k < stop}


class Descent:
    """
    The expansion of a germ, term by term: on the scale sqrt(n) about ``drifts``, or on the scale 1.

    Now ``form`` is the coefficient of T^``order``, where T^``ramification`` is like 1 - x/z.
    """

    def __init__(
        self, germ: Germ, drifts: Sequence[FieldElement] | None, exponent: Fraction
    ) -> None:
        self._branch = germ.branch
        self._stretch = 2 if drifts is not None and germ.branch.ramification % 2 else 1
        self.ramification = self._stretch * germ.branch.ramification
        self.weight = 0 if drifts is None else self.ramification // 2
        self._last = exponent * self.ramification
        self.order = min(floor(self._last), self._stretch * min([0, *germ.branch.terms(0)]))
        self._ring, self._rest = germ.local_equation(
            self._stretch, self.weight, drifts or [], self.order
        )
        self._look()

    def _look(self) -> None:
        ring, (k, rest) = self._ring, divmod(self.order, self._stretch)
        first = ring.field(0 if rest else self._branch.terms(k + 1).get(k, 0))
        equation, multiplicity = self._rest.subs({T: 0}), 1
        at_one = equation.subs(dict.fromkeys(range(SIGMA, ring.variables), 0))
        if not at_one:
            raise OffScale
        while not ring.substitute(at_one := at_one.derivative(Y), Y, ring.constant(first)):
            equation, multiplicity = equation.derivative(Y), multiplicity + 1
        self.form, self._is_simple = LeadingForm(ring, equation, first), multiplicity == 1

    def _advance(self) -> SigmaQuotient:
        """Pass the present term, and return it."""
        if (term := self.form.rational()) is None:
            raise OffScale
        ring = self._ring
        moved = SigmaQuotient(term.above + term.below * ring.gens[T] * ring.gens[Y], term.below)
        self._rest = ring.without_factor(self.form.cleared(self._rest, moved), T)
        self.order += 1
        self._look()
        return term

    def is_analytic(self, order: int | Fraction, degree: int) -> bool:
        """Return whether T^order times a term of this degree is a polynomial in x and s."""
        return is_analytic(Fraction(order - self.weight * degree, self.ramification))

    def leading_form(self) -> LeadingForm | None:
        """Return the term with the exponent, if any. Prove that no earlier one is singular."""
        if not self.weight and self.ramification == 1 and self.order >= 0 and self._is_simple:
            return None
        while self.order < self._last:
            order, term = self.order, self._advance()
            degrees = {sum(at) for at in self._ring.terms(term.above)}
            is_finite = term.below == 1 or not self.weight
            if not is_finite or not all(self.is_analytic(order, k) for k in degrees):
                raise OffScale
        form = self.form if self.order == self._last else None
        while not self._is_simple:
            self._advance()
        return form
