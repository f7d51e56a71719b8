"""The constants of singularity analysis: algebraic numbers times values of the gamma function."""

import operator
from collections import Counter
from collections.abc import Hashable, Iterable
from fractions import Fraction
from math import ceil, prod
from typing import Any

from flint import arb, ctx
from sage.rings.rational_field import QQ

from sage_schroder.algebra.number_fields import FieldElement, combined, field_element, precisions
from sage_schroder.algebra.polynomials import flint_rational
from sage_schroder.formulas.algebraic_numbers import AlgebraicNumber, as_field_element, exact_real
from sage_schroder.formulas.notation import LATEX, Notation
from sage_schroder.formulas.reals import PRECISION, Operation, RealNumber
from sage_schroder.storage import stored_as, stored_name

Gammas = tuple[tuple[Fraction, int], ...]
"""A product of powers of Gamma(q), as pairs (q, power) in increasing order, where 0 < q < 1."""

_Summands = Iterable[tuple[Gammas, FieldElement]]

_HALF = Fraction(1, 2)
_HIGHEST_POWER = 64  # past this, a power is approximate


def over_gamma(number: FieldElement, argument: Fraction) -> Any:
    """Return a real algebraic number over Gamma(``argument``), which is no pole."""
    steps = ceil(argument) - 1
    reduced = argument - steps
    number *= prod(argument + i for i in range(-steps))
    number /= prod(reduced + i for i in range(steps))
    return _collected([(((reduced, -1),) if reduced < 1 else (), number)])


def _collected(summands: _Summands) -> Any:
    """Return a sum as the simplest kind of number that it is."""
    totals: dict[Gammas, FieldElement] = {}
    for gammas, number in summands:
        totals[gammas] = combined(operator.add, number, totals.get(gammas, field_element(0)))
    totals = {gammas: totals[gammas] for gammas in sorted(totals) if totals[gammas]}
    return GammaConstant(totals) if any(totals) else exact_real(totals.get((), field_element(0)))


def _product(first: Gammas, second: Gammas) -> Gammas:
    powers = Counter(dict(first))
    powers.update(dict(second))
    return tuple(sorted((q, power) for q, power in powers.items() if power))


def _summands(number: RealNumber) -> dict[Gammas, FieldElement] | None:
    if isinstance(number, GammaConstant):
        return number.summands
    return None if (element := as_field_element(number)) is None else {(): element}


def _gamma_power(notation: Notation, q: Fraction, power: int) -> str:
    if q == _HALF:
        pi = notation.name("pi")
        if power == 1:
            return notation.root(pi)
        return pi if power == 2 else notation.raised(pi, str(Fraction(power, 2)))
    gamma = (r"\Gamma" if notation is LATEX else "gamma") + notation.bracket(notation.number(q))
    return gamma if power == 1 else notation.raised(gamma, str(power))


@stored_name("formulas.constants.GammaConstant")
def _stored(summands: Iterable[tuple[Gammas, AlgebraicNumber]]) -> Any:
    return _collected((gammas, number.element) for gammas, number in summands)


class GammaConstant(RealNumber):
    r"""
    A sum of algebraic numbers, each times powers of `\Gamma(q)` for rational q, such as `\sqrt\pi`.

    ``float``, ``RR``, ``RIF`` and ``.n()`` take it, to any precision, and so does ``SR``, with the
    extra ``algebra``. Sums, products and quotients by one summand are exact.

    EXAMPLES::

        sage: from sage_schroder import Equation
        sage: c = Equation("F = 1 + xF^3").asymptotics().constant()
        sage: c, c^2, float(c)
        (sqrt(3)/(4*sqrt(pi)), 3/(16*pi), 0.24430125595145996)
        sage: Equation("F^3 = 1/(1 - 9x)", [1]).asymptotics().constant()
        1/gamma(1/3)
    """

    _separating_bits = 4096  # there are identities between values of the gamma function

    def __init__(self, summands: dict[Gammas, FieldElement]) -> None:
        self.summands = summands

    def _numbers(self) -> list[tuple[Gammas, AlgebraicNumber]]:
        return [(gammas, AlgebraicNumber(number)) for gammas, number in self.summands.items()]

    def __reduce__(self) -> Any:
        return stored_as("formulas.constants.GammaConstant", self._numbers())

    def _key(self) -> Hashable:
        return tuple(self._numbers())

    def ball(self, bits: int = PRECISION) -> arb:
        """Return one of FLINT's balls that holds the number."""
        for working in (b for b in precisions() if b > bits):
            with ctx.workprec(working):
                ball = sum(
                    number.ball(working).real
                    * prod(arb.gamma_fmpq(flint_rational(q)) ** power for q, power in gammas)
                    for gammas, number in self.summands.items()
                )
            if arb(ball).rel_accuracy_bits() >= bits or working > bits + self._separating_bits:
                break
        return ball

    def _exactly(self, operation: Operation, a: RealNumber, b: RealNumber) -> Any:
        left, right = _summands(a), _summands(b)
        if left is None or right is None:
            return None
        if operation is operator.pow:
            if list(right) != [()] or right[()] not in range(-_HIGHEST_POWER, _HIGHEST_POWER):
                return None
            power = int(right[()].fraction())
            return prod([a] * power, start=QQ(1)) if power >= 0 else 1 / a**-power
        if operation in (operator.add, operator.sub):
            signed = [(gammas, operation(0, number)) for gammas, number in right.items()]
            return _collected([*left.items(), *signed])
        if operation is operator.truediv:
            if len(right) > 1:
                return None
            right = {tuple((q, -k) for q, k in gammas): 1 / c for gammas, c in right.items()}
        return _collected(
            (_product(first, second), combined(operator.mul, c, d))
            for first, c in left.items()
            for second, d in right.items()
        )

    def _sign_against_near(self, other: Any) -> int:
        if other.parent()(self) == other:
            return 0
        raise ArithmeticError(f"cannot decide whether {self} equals {other}")

    def _written(self, notation: Notation) -> str:
        return notation.sum(
            number.written(
                notation,
                [_gamma_power(notation, q, power) for q, power in gammas if power > 0],
                [_gamma_power(notation, q, -power) for q, power in gammas if power < 0],
            )
            for gammas, number in self._numbers()
        )

    def _algebraic_(self, field: Any) -> Any:
        raise TypeError(f"{self} is not known to be algebraic")

    def _symbolic_(self, ring: Any) -> Any:
        from sage.functions.gamma import gamma

        return sum(
            ring(number) * prod(gamma(ring(QQ(q))) ** power for q, power in gammas)
            for gammas, number in self._numbers()
        )
