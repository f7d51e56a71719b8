"""An asymptotic series, as a sum of powers of n times exponentials that have one modulus."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from operator import add, mul
from typing import Any, NamedTuple

from flint import acb, arb, ctx, fmpz_poly

from sage_schroder.algebra.number_fields import (
    LEAST_BITS,
    Enclosure,
    FieldElement,
    combined,
    field_element,
    field_of_root,
)
from sage_schroder.formulas.algebraic_numbers import exact_real
from sage_schroder.formulas.analysis.singularities import common_period
from sage_schroder.formulas.constants import over_gamma
from sage_schroder.formulas.reals import Approximation, as_real
from sage_schroder.notation.exact_numbers import rational

_DEEPENINGS = 3  # how often a series is made longer, if too many of its terms are 0


class Component(NamedTuple):
    """
    The real part of amplitude * rate^n * n^exponent * (1 + series[1]/n + series[2]/n^2 + ...).

    ``rate^period`` is positive. ``algebraic`` gives the amplitude times Gamma(exponent + 1). Where
    that is missing, the ball of the ``amplitude`` is only an estimate.
    """

    rate: FieldElement
    period: int | None
    exponent: Any
    series: Sequence[FieldElement]
    amplitude: Enclosure
    algebraic: Callable[[], FieldElement] | None = None


def _root_of_unity(component: Component) -> FieldElement:
    """Return the rate over its modulus."""
    assert component.period
    cyclotomic, rate = fmpz_poly.cyclotomic(component.period), component.rate
    return field_of_root(cyclotomic, lambda bits: rate.ball(bits).sgn()).generator()


def real_ball(number: Any) -> arb:
    """Return a ball for a rational or an algebraic number, at the present precision."""
    real = as_real(number)
    assert real is not None
    return real.ball(ctx.prec)


def decimal_digits(ball: arb | acb) -> int:
    """Return how many digits a ball is good for."""
    return max(min(int(ball.rel_accuracy_bits()), 10**9) * 3 // 10 - 1, 0)


class AsymptoticSeries:
    """
    The sum of some ``components`` whose rates have this ``modulus``, down to so many powers of n.

    With a ``residue``, the sum is 0 unless n has that residue modulo the components' period.
    With ``digits``, the amplitudes are estimates, which are good for so many.
    """

    def __init__(
        self,
        components: Sequence[Component],
        modulus: FieldElement,
        count: int | None = None,
        residue: int | None = None,
        digits: int | None = None,
    ) -> None:
        self.modulus, self.residue, self.digits = modulus, residue, digits
        parts: dict[Any, list[tuple[Component, FieldElement]]] = defaultdict(list)
        for component in components:
            for k, c in enumerate(component.series):
                if c:
                    parts[component.exponent - k].append((component, c))
        self.exponents = sorted(parts, reverse=True)[:count]
        self._parts = {exponent: parts[exponent] for exponent in self.exponents}
        self.coefficient = cache(self._coefficient)

    def period(self, exponents: Sequence[Any]) -> int | None:
        """Return the least period in n of the coefficients of some powers, if they have one."""
        return common_period(part.period for e in exponents for part, _ in self._parts[e])

    def waves(self, exponent: Any) -> list[tuple[acb, acb]]:
        """Return pairs (c, z) such that the real parts of c z^n sum to a coefficient."""
        bits, waves = ctx.prec, defaultdict[int, acb](acb)
        directions, modulus = {}, self.modulus.ball(bits).real
        for component, c in self._parts[exponent]:
            waves[id(component.rate)] += component.amplitude(bits) * c.ball(bits)
            directions[id(component.rate)] = component.rate.ball(bits) / modulus
        return [(waves[key], directions[key]) for key in waves]

    def rough_ball(self, exponent: Any, n: int) -> arb:
        """Return the coefficient of modulus^n n^exponent, as it is at this n."""
        if period := self.period([exponent]):
            n %= period
        if self.residue not in (None, n):
            return arb(0)
        return sum(((c * z**n).real for c, z in self.waves(exponent)), arb(0))

    def ball(self, exponent: Any, n: int) -> arb:
        """Return the same, as exactly 0 if it is."""
        ball = self.rough_ball(exponent, n)
        if not ball.contains(0) or ball.is_zero():
            return ball
        if self.digits:
            return arb(0)
        period = self.period([exponent])
        return real_ball(self.coefficient(exponent, n % period)) if period else ball

    def _coefficient(self, exponent: Any, n: int) -> Any:
        """Return the same exactly, or else as an approximation. It has a period."""
        if self.digits:
            with ctx.workprec(LEAST_BITS + 4 * self.digits):
                ball = self.ball(exponent, n)
            return Approximation.of(ball, max(min(decimal_digits(ball), self.digits), 1))
        total = exact_real(field_element(0))
        for component, c in self._parts[exponent]:
            assert component.algebraic and component.period
            steps = n % component.period
            if self.residue not in (None, steps):
                continue
            term = component.algebraic() * c
            if steps and self.residue is None:
                term = combined(mul, term, _root_of_unity(component) ** steps)
            real_part = combined(add, term, term.conjugate()) / 2
            total += over_gamma(real_part, Fraction(rational(component.exponent + 1)))
        return total

    def ratio(self, exponent: Any, leading: Any, n: int) -> Any:
        """Return the coefficient of one power over that of another, exactly if that is known."""
        above, below = self._parts[exponent], self._parts[leading]
        if len(above) == len(below) and all(
            a[0] is b[0] for a, b in zip(above, below, strict=True)
        ):
            first, *others = (a[1] / b[1] for a, b in zip(above, below, strict=True))
            if all(other == first for other in others) and first.is_real():
                return exact_real(first)  # the amplitudes cancel
        return self.coefficient(exponent, n) / self.coefficient(leading, n)

    def envelope(self, exponent: Any, n: int) -> arb:
        """Return modulus^n n^exponent."""
        return self.modulus.ball(ctx.prec).real ** n * arb(n) ** real_ball(exponent)

    def value(self, n: int, is_rough: bool = False) -> arb:
        """Return the sum, at the present precision."""
        ball = self.rough_ball if is_rough else self.ball
        return sum((ball(e, n) * self.envelope(e, n) for e in self.exponents), arb(0))


def deep_enough(components: Callable[[int], list[Component]], terms: int) -> int:
    """Return how far below the leading power of n the ``components`` have so many ``terms``."""
    depth = terms - 1
    for _ in range(_DEEPENINGS):
        powers = {p.exponent - k for p in components(depth) for k, c in enumerate(p.series) if c}
        if len(powers) >= terms:
            break
        depth = 2 * depth + 1
    return depth
