"""
The asymptotics of a recurrence: its formal solutions, with amplitudes that its terms suggest.

The amplitudes are fitted to exact terms near n, and again near 2n. The digits in which the two
fits agree are taken as right. This is an estimate, and no proof.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache, partial
from math import inf
from typing import NamedTuple

from flint import acb, acb_mat, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz_poly

from sage_schroder.algebra.field_polynomials import FieldPolynomial, in_balls
from sage_schroder.algebra.number_fields import LEAST_BITS, FieldElement, Imprecise
from sage_schroder.algebra.polynomials import Monomials, univariate
from sage_schroder.formulas.algebraic_numbers import exact_real
from sage_schroder.formulas.analysis.asymptotics import Asymptotics, Check, Vanishing, wanted_terms
from sage_schroder.formulas.analysis.components import (
    AsymptoticSeries,
    Component,
    decimal_digits,
    deep_enough,
)
from sage_schroder.formulas.analysis.formal_solutions import FormalSolutions, characteristic
from sage_schroder.formulas.analysis.singularities import (
    by_modulus,
    common_modulus,
    nonzero_factors,
    period_of,
    roots_as_points,
)
from sage_schroder.formulas.analysis.transfer import Numbers, equation_asymptotics
from sage_schroder.formulas.notation import Formula
from sage_schroder.limits import LimitError
from sage_schroder.support.budget import within

_NEAREST, _TRIES = 1000, 3  # each try goes 8 times as far
_SPARE = 16  # the further powers of n that a fit takes
_FEWEST_DIGITS, _SECONDS_FOR_A_TRY = 10, 2
_LONGEST_TERM = 10**5  # bits, past which no further try is made
_GREATEST_DRIFT = 200  # the logarithm of what a power of n may add to the growth from n to 2n


class _Solution(NamedTuple):
    rate: FieldElement
    exponent: FieldElement
    series: FieldPolynomial

    def at(self, n: int) -> acb:
        bits = ctx.prec
        series: acb_poly = in_balls(self.series, bits)
        return self.rate.ball(bits) ** n * acb(n) ** self.exponent.ball(bits) * series(1 / acb(n))


class _Fit(NamedTuple):
    """The solutions that a sequence has a part of, and whether it lacks a larger one."""

    parts: list[tuple[_Solution, acb]]
    digits: int
    is_smaller: bool
    at: int


def _as_a_fraction(p: fmpz_poly, start: int, numbers: Numbers) -> Monomials:
    """Return the equation of the series, where the coefficients are the constants of p."""
    above = (fmpq_poly(numbers(0, start)) * p).truncate(start)
    common = above.gcd(fmpq_poly(p))
    above, below = above // common, fmpq_poly(p) // common
    scale = above.denom() * below.denom()
    rows = [(-above * scale).numer(), (below * scale).numer()]
    return {(i, j): int(c) for i, row in enumerate(rows) for j, c in enumerate(row.coeffs()) if c}


def _size(window: Sequence[fmpq | acb], rate: arb) -> arb:
    return sum((abs(a) / rate**k for k, a in enumerate(window)), arb(0))


def _amplitudes(solutions: Sequence[_Solution], n: int, window: Sequence[fmpq]) -> list[acb]:
    places = range(n, n + len(solutions))
    matrix = acb_mat([[solution.at(m) for solution in solutions] for m in places])
    return list(matrix.solve(acb_mat([[a] for a in window[: len(places)]])).entries())


def _fit(
    circles: Sequence[list[FormalSolutions]], length: int, n: int, windows: list[list[fmpq]]
) -> _Fit | None:
    """Fit the solutions on the circle that the ``windows`` at n and 2n grow like."""
    rates = [abs(circle[0].rate.ball(ctx.prec)) for circle in circles]
    growths = (_size(windows[1], rate) / _size(windows[0], rate) / rate**n for rate in rates)
    drift, number = min(((abs(float(g.log())), i) for i, g in enumerate(growths)), default=(inf, 0))
    if not drift < _GREATEST_DRIFT:
        return None
    circle, rate = circles[number], rates[number]
    solutions = [_Solution(s.rate, *found) for s in circle for found in s.solutions(length)]
    if not solutions:
        return None
    near, far = (_amplitudes(solutions, k * n, w) for k, w in enumerate(windows, 1))
    errors = [arb(0, (10 * (a - b)).abs_upper()) for a, b in zip(near, far, strict=True)]
    balls = [b + acb(error, error) for b, error in zip(far, errors, strict=True)]
    parts = [(s, c) for s, c in zip(solutions, balls, strict=True) if not c.contains(0)]
    residuals = [
        a - sum((c * s.at(m) for s, c in parts), acb()) for m, a in enumerate(windows[0], n)
    ]
    if not _size(residuals, rate) < _size(windows[0], rate) / 10**8:
        return None
    top = max(float(s.exponent.ball().real) for s, _ in parts)
    highest = max(float(e.ball().real) for s in circle for e in s.exponents)
    digits = min(decimal_digits(c) for s, c in parts if float(s.exponent.ball().real) == top)
    return _Fit(parts, digits, number > 0 or highest > top, 2 * n)


def _components(fit: _Fit, depth: int) -> list[Component]:
    if not all(solution.exponent.is_real() for solution, _ in fit.parts):
        raise ValueError(
            "the terms grow like a power of n that is not real: they oscillate in log(n)"
        )
    top, components = max(exact_real(solution.exponent) for solution, _ in fit.parts), []
    for (rate, exponent, series), amplitude in fit.parts:
        period, power = period_of(rate), exact_real(exponent)
        if power >= top - depth and not rate.ball().imag < 0:
            weight = 1 if period in (1, 2) else 2  # for the conjugate
            kept = series[: int(power - top + depth) + 1]
            components.append(
                Component(rate, period, power, kept, partial(_fixed, amplitude, weight))
            )
    return components


def _fixed(ball: acb, weight: int, bits: int) -> acb:
    return weight * ball


def _windows(numbers: Numbers, first: int, width: int) -> Iterator[tuple[int, list[list[fmpq]]]]:
    for n in (first * 8**k for k in range(_TRIES)):
        try:
            with within(inf if n == first else _SECONDS_FOR_A_TRY):
                windows = [numbers(m, m + width) for m in (n, 2 * n)]
        except LimitError:
            if n == first:
                raise
            return
        yield n, windows
        if max(a.height_bits() for a in windows[1]) > _LONGEST_TERM:
            return


def _no_fit(coefficients: Sequence[fmpz_poly], n: int) -> ValueError:
    polynomial, cause = characteristic(coefficients), "the approach is too slow"
    if not polynomial[0]:
        cause = "the recurrence has solutions that grow like a power of n!"
    elif polynomial.gcd(polynomial.derivative()).degree() > 0:
        cause += ", or a repeated rate brings a logarithm or the exponential of a root of n"
    elif polynomial.degree() < len(coefficients) - 1:
        cause = "the recurrence has solutions that decay like a power of 1/n!"
    return ValueError(f"the terms up to n = {n} are not like an exponential times a power: {cause}")


def recurrence_asymptotics(
    formula: Formula, monomials: Sequence[Monomials], start: int, numbers: Numbers, terms: object
) -> Asymptotics:
    """Return so many ``terms`` for the recurrence ``formula``, which holds from ``start`` on."""
    count, coefficients = wanted_terms(terms), list(map(univariate, monomials))
    polynomial, order = characteristic(coefficients), len(coefficients) - 1
    if all(p.degree() < 1 for p in coefficients):
        equation = _as_a_fraction(polynomial, start, numbers)
        return equation_asymptotics(formula, equation, [], numbers, count)

    wanted, length, best = 17 + 3 * count, 2 * count + _SPARE, None
    with ctx.workprec(2 * LEAST_BITS + 24 * length):
        points = by_modulus(roots_as_points(nonzero_factors([polynomial])))
        circles = [[FormalSolutions(coefficients, p.field) for p in circle] for circle in points]
        ends = (acb_poly(p).root_bound() for p in (coefficients[0], coefficients[-1]) if p.degree())
        first = max(
            [_NEAREST, 2 * start, *(2 * int(bound.mid().ceil().unique_fmpz()) for bound in ends)]
        )
        for n, windows in _windows(numbers, first, order + 2):
            if not any(windows[1]):
                end = bisect_left(
                    range(2 * n), True, key=lambda m: not any(numbers(m, max(m, start) + order))
                )
                return Vanishing(formula, end)
            best = _fit(circles, length, n, windows) or best
            if best and best.digits >= wanted:
                break
    if best is None or best.digits < _FEWEST_DIGITS:
        raise _no_fit(coefficients, 2 * n)
    try:
        modulus = common_modulus([solution.rate for solution, _ in best.parts])
    except Imprecise:
        raise LimitError("the rates of this recurrence are too close to tell apart") from None
    components = cache(partial(_components, best))
    depth = min(deep_enough(components, count), length - 1)
    series = AsymptoticSeries(components(depth), modulus, count, digits=min(best.digits, wanted))
    return Asymptotics(
        formula, count, series, Check(best.at, is_smaller=best.is_smaller or not polynomial[0])
    )
