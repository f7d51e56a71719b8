"""
Recognize a law from the leading form of a germ, which fixes the limit of every moment.

ALGORITHM:

The method of moments. The forms are those of the quasi-powers theorem and of subcritical
composition, in Flajolet and Sedgewick, "Analytic combinatorics", 2009, chapter IX; of Drmota and
Soria, "Images and preimages in random mappings", 1997, for Rayleigh's law; and of Wallner, "A
half-normal distribution scheme for generating functions", 2020.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple

from sage_schroder.algebra.euclid import squarefree_factors
from sage_schroder.algebra.field_polynomials import FieldPolynomial, isolated_roots
from sage_schroder.algebra.number_fields import FieldElement
from sage_schroder.algebra.series import DenseSeries, product, quotient
from sage_schroder.formulas.analysis.germs import SIGMA, LeadingForm, SigmaQuotient, Y
from sage_schroder.formulas.analysis.puiseux import Puiseux, is_analytic
from sage_schroder.formulas.reals import afford_bits


class NoLimitLaw(ValueError):
    """The conditions of a theorem on limit laws fail, or cannot be decided."""


class Normal(NamedTuple):
    """The means and covariances for each unit of size."""

    means: list[FieldElement]
    covariances: list[list[FieldElement]]


class SquareRootLaw(NamedTuple):
    """That of X/sqrt(n), which is Rayleigh or half-normal."""

    kind: str
    squared_scale: FieldElement


class Discrete(NamedTuple):
    """The means and covariances of a limit, and its generating function if that is rational."""

    means: list[FieldElement]
    covariances: list[list[FieldElement]]
    fraction: tuple[FieldPolynomial, FieldPolynomial] | None = None

    def probability(self, k: int) -> FieldElement | None:
        """Return a coefficient, if there is a fraction and the law has a least or last value."""
        if self.fraction is None:
            return None
        above, below = self.fraction
        lowest, zero = next(i for i, c in enumerate(below) if c), 0 * below[0]
        below, k = below[lowest:], k + lowest
        poles = [z for f in squarefree_factors(below) for z in isolated_roots(f, 64)]
        if all(abs(z) < 1 for z in poles):  # expand in 1/t
            above, below, k = above[::-1], below[::-1], len(above) - len(below) - k
        elif not all(abs(z) > 1 for z in poles):
            return None
        if k < 0:
            return zero
        afford_bits(k * len(below) * max(c.height() for c in below))
        # Bostan and Mori's method: a factor below(-t) makes the denominator even.
        top, bottom = DenseSeries(above, zero), DenseSeries(below, zero)
        while k:
            mirror = DenseSeries((c * (-1) ** i for i, c in enumerate(bottom.coeffs())), zero)
            top, bottom = (
                DenseSeries(product(p, mirror, k + 1).coeffs()[parity::2], zero)
                for p, parity in ((top, k % 2), (bottom, 0))
            )
            k //= 2
        return top[0] / bottom[0]


Shape = Normal | SquareRootLaw | Discrete


def from_binomial_moments(first: FieldElement, second: FieldElement) -> Discrete:
    """Return a discrete law in which X and binomial(X, 2) have these means."""
    return Discrete([first], [[2 * second + first - first * first]])


def discrete(form: LeadingForm) -> Discrete:
    """Return the law whose generating function, at 1 + sigma, is a multiple of ``form``."""
    ring, series = form.ring, form.series(2)
    law = from_binomial_moments(*(series.get((k,), ring.field(0)) / form.first for k in (1, 2)))
    if (fraction := form.rational()) is None:
        return law
    above, below = (
        ring.coefficients(ring.substitute(p, SIGMA, ring.gens[SIGMA] - 1), SIGMA) for p in fraction
    )
    return law._replace(fraction=([c / form.first for c in above], below))


def singular_part(form: LeadingForm, exponent: Fraction) -> LeadingForm:
    """Return a form on the scale sqrt(n) without its terms that are polynomials in x and s."""
    ring, series = form.ring, form.series(max(int(2 * exponent), 0))
    regular = {
        (0, 0, *at): c for at, c in series.items() if is_analytic(exponent - Fraction(sum(at), 2))
    }
    return form._replace(
        equation=ring.substitute(form.equation, Y, ring.gens[Y] + ring.of(regular))
    )


def on_the_square_root_scale(
    form: LeadingForm, exponent: Fraction, branch: Puiseux, drifts: Sequence[FieldElement]
) -> Shape:
    """Return the law of (X - drift n)/sqrt(n), whose form has no polynomial terms."""
    series = form.series(2)
    if not any(sum(at) == 1 for at in series):
        return _normal(form, exponent, branch.scale, drifts, series)
    law = _square_root_law(form, exponent, branch.scale) if len(drifts) == 1 else None
    if law is None:
        raise NoLimitLaw("over sqrt(n), its moments have limits, but of no law that is known here")
    slope = (series[1,] / form.first).ball() / branch.unit_ball(64) ** (branch.ramification // 2)
    if drifts[0] or slope.real < 0:
        raise NoLimitLaw(
            f"it has a {law.kind} law only after a change of sign, or a shift by a multiple of n"
        )
    return law


def _normal(
    form: LeadingForm,
    exponent: Fraction,
    scale: FieldElement,
    drifts: Sequence[FieldElement],
    series: dict[tuple[int, ...], FieldElement],
) -> Normal:
    """The form must be first (1 - q)^exponent, for a quadratic q: the singularity moves."""
    ring, (a, b) = form.ring, exponent.as_integer_ratio()
    q = {at: -c / (form.first * exponent) for at, c in series.items() if sum(at) == 2}
    base, y = 1 - ring.of({(0, 0, *at): c for at, c in q.items()}), ring.gens[Y]
    first = ring.constant(form.first)
    rest = form.cleared(
        form.equation, SigmaQuotient(first * y, y**0) if a > 0 else SigmaQuotient(first, y)
    )
    # Reduce modulo y^b = base^|a|, which is irreducible unless q is 0.
    parts, order, power = ring.parts(rest, Y), b if q else 1, ring.power(base, abs(a))
    if any(ring.evaluate(parts[i::order], power) for i in range(order)):
        raise NoLimitLaw(
            "its fluctuations have the order sqrt(n), but their moments are not normal"
        )

    def covariance(i: int, j: int) -> FieldElement:
        curvature = q.get(tuple((k == i) + (k == j) for k in range(len(drifts))), 0) * scale
        return drifts[i] * drifts[j] + (2 * curvature + drifts[i] if i == j else curvature)

    places = range(len(drifts))
    return Normal(list(drifts), [[covariance(i, j) for j in places] for i in places])


def _square_root_law(
    form: LeadingForm, exponent: Fraction, scale: FieldElement
) -> SquareRootLaw | None:
    """Term k of the form must be first b^k, times a polynomial in k that the exponent fixes."""
    if exponent >= 0 or exponent.denominator > 2 or (fraction := form.rational()) is None:
        return None
    kind, base = ("Rayleigh", Fraction(1, 2)) if exponent.denominator == 2 else ("half-normal", 1)
    degree = int(-exponent - base)

    def weight(k: int) -> Fraction:
        return prod((1 + Fraction(k, 2) / (base + i) for i in range(degree)), start=Fraction(1))

    above, below = (DenseSeries(form.ring.coefficients(p, SIGMA), 0 * scale) for p in fraction)
    length = above.length() + below.length() + 2 * degree + 2  # so many terms fix a quotient
    series = quotient(above, below, length) / form.first
    b = series[1] / weight(1)
    is_law = all(series[k] == b**k * weight(k) for k in range(length))
    return SquareRootLaw(kind, 2 * b * b * scale) if is_law else None
