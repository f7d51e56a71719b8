"""
From the expansions of an algebraic series at its singularities to that of its terms.

ALGORITHM:

The transfer theorem of Flajolet and Odlyzko, "Singularity analysis of generating functions", 1990.
The coefficient of x^n in (1 - x)^e is a quotient of gamma functions, with Stirling's series.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from math import floor

from flint import acb, arb, ctx, fmpq, fmpq_poly
from sage.rings.rational_field import QQ

from sage_schroder.algebra.number_fields import LEAST_BITS, FieldElement
from sage_schroder.algebra.polynomials import LaurentMonomials, Monomials, flint_rational
from sage_schroder.algebra.series import exponential, quotient
from sage_schroder.formulas.analysis.asymptotics import Asymptotics, Check, Vanishing, wanted_terms
from sage_schroder.formulas.analysis.components import AsymptoticSeries, Component, deep_enough
from sage_schroder.formulas.analysis.puiseux import Puiseux
from sage_schroder.formulas.analysis.singularities import (
    Dominant,
    SeriesRoot,
    dominant_singularities,
    period_of,
)
from sage_schroder.formulas.notation import Formula
from sage_schroder.limits import LimitError

Numbers = Callable[[int, int], list[fmpq]]
"""Lists the exact terms from one index up to another."""

_DISTANT = 1000, 8000, 64000, 512000  # where the expansion is tried, until the terms agree
_TOLERANCE = 1e-6
_SPARE = 4  # the further powers of n that a check takes


def _binomials(exponent: Fraction, length: int) -> Iterator[fmpq_poly]:
    """Yield [x^n] (1 - x)^(e + j) over n^(-e - 1)/Gamma(-e), in 1/n, for j = 0, 1, ..."""
    e, logarithm = flint_rational(exponent), [fmpq()]
    for k in range(1, length):
        bernoulli = fmpq_poly.bernoulli_poly(k + 1)
        logarithm.append((bernoulli(1) - bernoulli(-e)) * (-1) ** k / (k * (k + 1)))
    series = exponential(fmpq_poly(logarithm), length)
    for j in range(1, length + 1):
        yield series
        series = quotient(series.left_shift(1) * -(e + j), fmpq_poly([1, -(e + j)]), length)


def _component(
    branch: Puiseux, rate: FieldElement, period: int | None, k: int, stop: int, weight: int
) -> Component:
    """Return what T^k and the later powers of its residue give, ``weight`` times."""
    r, terms = branch.ramification, branch.singular_terms(stop)
    powers, exponent = range(k, stop, r), Fraction(k, r)
    series = [branch.field(0)] * len(powers)
    factor, step = 1 / terms[k], 1 / branch.scale
    for j, binomial in enumerate(_binomials(exponent, len(powers))):
        if powers[j] in terms:
            c = terms[powers[j]] * factor
            series[j:] = [total + c * binomial[i] for i, total in enumerate(series[j:], j)]
        factor *= step

    @cache
    def amplitude(bits: int) -> acb:
        gamma = arb.gamma_fmpq(flint_rational(-exponent))
        return weight * terms[k].ball(bits) * branch.unit_ball(bits) ** k / gamma

    def algebraic() -> FieldElement:
        return terms[k] * step ** (k // r) * (branch.unit ** (k % r) if k % r else 1) * weight

    return Component(rate, period, QQ(-exponent - 1), series, amplitude, algebraic)


def _components(dominant: Dominant, depth: int, is_symmetric: bool) -> list[Component]:
    """In a series that is symmetric, the singularity on the positive axis stands for all."""
    last = min(branch.exponent for branch in dominant.expansions) + depth
    components = []
    for branch in dominant.expansions:
        rate, period = 1 / branch.point, period_of(branch.point)
        weight = 1 if period in (1, 2) else 2  # for the conjugate
        if is_symmetric:
            if period != 1:
                continue
            period = weight = dominant.period or 1
        stop, first = floor(last * branch.ramification) + 1, dict[int, int]()
        for k in branch.singular_terms(stop):
            first.setdefault(k % branch.ramification, k)
        components += [_component(branch, rate, period, k, stop, weight) for k in first.values()]
    return components


def _check(series: AsymptoticSeries, longer: AsymptoticSeries, numbers: Numbers) -> Check:
    """Return where the exact terms confirm six digits of the last power in ``series``."""
    last = series.exponents[-1]
    count = max(4, min(longer.period(longer.exponents) or 0, 20))
    for n in _DISTANT:
        try:
            exact = dict(enumerate(numbers(n, n + count), n))
        except LimitError:
            if n == _DISTANT[0]:
                raise
            break
        with ctx.workprec(LEAST_BITS + 24 * int(longer.exponents[0] - longer.exponents[-1])):
            size = sum(
                abs(c) * longer.envelope(e, n) / longer.envelope(last, n)
                for e in longer.exponents
                if e <= last
                for c, _ in longer.waves(e)
            )
            errors = (
                abs(a - longer.value(m, True)) / longer.envelope(last, m) for m, a in exact.items()
            )
            if all(error < _TOLERANCE * size for error in errors):
                return Check(n)
    with ctx.workprec(LEAST_BITS):
        n = max(exact, key=lambda m: abs(float(series.ball(series.exponents[0], m))))
        return Check(n, float(exact[n] / series.value(n)))


def equation_asymptotics(
    formula: Formula,
    polynomial: Monomials,
    start: Sequence[LaurentMonomials],
    numbers: Numbers,
    terms: object,
) -> Asymptotics:
    """Return so many ``terms`` for the root of ``polynomial`` that ``formula`` stands for."""
    count, root = wanted_terms(terms), SeriesRoot(polynomial, start)
    if root.is_polynomial():
        return Vanishing(formula, max((j + 1 for i, j in polynomial if not i), default=0))
    dominant = dominant_singularities(root)
    residue = root.last_residue(dominant.period) if dominant.period else None

    @cache
    def components(depth: int) -> list[Component]:
        return _components(dominant, depth, residue is not None)

    found = components(deep_enough(components, count) + _SPARE)
    series, longer = (AsymptoticSeries(found, dominant.rate, k, residue) for k in (count, None))
    check = _check(series, longer, numbers)
    if check.ratio is not None and check.at * dominant.gap > 1000 * count:
        raise ArithmeticError(f"the terms at n = {check.at} do not confirm the asymptotics")
    return Asymptotics(formula, count, series, check)
