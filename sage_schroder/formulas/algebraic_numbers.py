"""Real algebraic numbers as users get them: exact, and written as radicals where that is short."""

import operator
from collections.abc import Hashable, Sequence
from fractions import Fraction
from math import gcd
from typing import Any, NamedTuple

from flint import arb, fmpz, fmpz_poly
from sage.rings.rational_field import QQ

from sage_schroder.algebra.number_fields import FieldElement, NumberField, field_element
from sage_schroder.formulas.notation import Notation, sage_polynomials
from sage_schroder.formulas.reals import (
    PRECISION,
    Operation,
    Ratio,
    RealNumber,
    afford_bits,
    decimal,
)
from sage_schroder.storage import stored_as, stored_name

_LONGEST_RADICAND = 10**12
_HIGHEST_ROOT = 12  # a power whose exponent has a larger denominator is approximate


def _square_part(n: int) -> int:
    """Return a number whose square divides n: the greatest, unless n is hard to factor."""
    root = 1
    for factor, power in fmpz(abs(n)).factor_smooth(24):
        root *= int(factor.isqrt()) ** power if factor.is_square() else int(factor) ** (power // 2)
    return root


class _Surd(NamedTuple):
    """The number (p + q sqrt(r))/s."""

    p: int
    q: int
    r: int
    s: int

    @classmethod
    def of(cls, number: FieldElement) -> "_Surd | None":
        if number.is_rational():
            return cls(number.fraction().numerator, 0, 1, number.fraction().denominator)
        if (quadratic := number.quadratic()) is None:
            return None
        c, b, a = map(int, quadratic.coeffs())
        q = _square_part(b * b - 4 * a * c)
        r, common = (b * b - 4 * a * c) // q**2, gcd(b, q, 2 * a)
        q *= 1 if (number * 2 * a + b).ball().real > 0 else -1
        return cls(-b // common, q // common, r, 2 * a // common) if r < _LONGEST_RADICAND else None

    def summands(self, notation: Notation) -> list[str]:
        root = notation.root(str(self.r))
        multiple = notation.multiple([notation.number(self.q)] * bool(self.q), root)
        whole = [notation.number(self.p)] * bool(self.p)
        return multiple + whole if self.p < 0 < self.q else whole + multiple


class Radical(NamedTuple):
    """The number ``above * sqrt(inner) / below``. The surds have the denominator 1."""

    above: _Surd
    inner: _Surd | None
    below: int

    @classmethod
    def of(cls, number: FieldElement) -> "Radical | None":
        """Return a real number in this form, if it has it."""
        if surd := _Surd.of(number):
            return cls(surd._replace(s=1), None, surd.s)
        if number.quadratic() or not (square := _Surd.of(number * number)):
            return None
        p, q = square.p * square.s, square.q * square.s
        outside = _square_part(gcd(p, q))
        factor = Fraction(outside if number.ball().real > 0 else -outside, square.s)
        inner = _Surd(p // outside**2, q // outside**2, square.r, 1)
        return cls(_Surd(factor.numerator, 0, 1, 1), inner, factor.denominator)

    def written(self, notation: Notation, above: Sequence[str], below: Sequence[str]) -> str:
        """Return it times the factors ``above``, over those ``below``."""
        inner = [notation.root(notation.sum(self.inner.summands(notation)))] if self.inner else []
        summands, sign = self.above.summands(notation), ""
        below = [notation.number(self.below)] * (self.below > 1) + list(below)
        if below and len(summands) > 1 and summands[0][0] == "-":
            summands, sign = [summand[1:] for summand in summands], "-"
        summands = notation.multiple(summands, notation.times.join([*inner, *above]))
        if not below:
            return notation.sum(summands)
        if summands[0][0] == "-":
            summands, sign = [summands[0][1:]], "-"
        return sign + notation.fraction(summands, [notation.times.join(below)])

    def symbolic(self, ring: Any) -> Any:
        """Return it in Sage's symbolic ring."""
        above, inner = (
            ring(p) + ring(q) * ring(r).sqrt()
            for p, q, r, _ in (self.above, self.inner or (1, 0, 1, 1))
        )
        return above * inner.sqrt() / self.below


def exact_real(number: FieldElement) -> Any:
    """Return a number that is known to be real: a rational of Sage, or an algebraic number."""
    return QQ(number.fraction()) if number.is_rational() else AlgebraicNumber(number)


def as_field_element(number: RealNumber) -> FieldElement | None:
    """Return a rational or algebraic number as an element of its field."""
    if isinstance(number, Ratio):
        return field_element(number.value)
    return number.element if isinstance(number, AlgebraicNumber) else None


@stored_name("formulas.reals.AlgebraicNumber")
def real_root(coefficients: Sequence[int], index: int) -> "AlgebraicNumber":
    """Return real root number ``index``, from the least, of an irreducible polynomial."""
    return AlgebraicNumber(NumberField(fmpz_poly(list(coefficients)), index).generator())


class AlgebraicNumber(RealNumber):
    r"""
    A real algebraic number, with exact arithmetic and comparisons.

    It prints as a radical if it or its square is quadratic, and else by its first digits.
    ``float``, ``RR`` and ``RIF`` take it. So do ``AA`` and ``SR``, with the extra ``algebra``.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, SeparablePermutations
        sage: r = SchroderPaths().equation().asymptotics().growth_rate()
        sage: r, 1/r, r + 1/r
        (3 + 2*sqrt(2), 3 - 2*sqrt(2), 6)
        sage: g = SeparablePermutations(avoiding=["1342"]).equation().asymptotics().growth_rate()
        sage: g, 4 < g < 5
        (4.80261914551332..., True)
    """

    def __init__(self, element: FieldElement) -> None:
        self.element = element

    def __reduce__(self) -> Any:
        coefficients, index = self.element.own_field().key
        return stored_as("formulas.reals.AlgebraicNumber", tuple(map(int, coefficients)), index)

    def ball(self, bits: int = PRECISION) -> arb:
        """Return one of FLINT's balls that holds the number."""
        return self.element.ball(bits).real

    def _key(self) -> Hashable:
        return self.element.fraction() if self.element.is_rational() else self.element.own_field()

    def __hash__(self) -> int:
        return hash(self._key() if self.element.is_rational() else float(self))

    def _exactly(self, operation: Operation, a: RealNumber, b: RealNumber) -> Any:
        left, right = as_field_element(a), as_field_element(b)
        if left is None or right is None:
            return None
        if operation is not operator.pow:
            return exact_real(operation(left, right))
        if not right.is_rational():
            return None
        power, order = right.fraction().as_integer_ratio()
        if order > 1 and (order > _HIGHEST_ROOT or a <= 0):
            return None
        afford_bits(abs(power) * (left.height() + left.field.polynomial.height_bits()))
        return exact_real((left.positive_root(order) if order > 1 else left) ** power)

    def _rational_(self) -> Any:
        if not self.element.is_rational():
            raise TypeError(f"{self} is not rational")
        return QQ(self.element.fraction())

    def _integer_(self, ring: Any) -> Any:
        return ring(self._rational_())

    def written(
        self, notation: Notation, above: Sequence[str] = (), below: Sequence[str] = ()
    ) -> str:
        """Return a radical or else the first digits, times and over some more factors."""
        if radical := Radical.of(self.element):
            return radical.written(notation, above, below)
        product = notation.times.join([notation.decimal(decimal(self.ball(), 15)), *above])
        return notation.fraction([product], [notation.times.join(below)]) if below else product

    def _written(self, notation: Notation) -> str:
        return self.written(notation) + ("" if Radical.of(self.element) else notation.dots)

    def minpoly(self) -> Any:
        r"""
        Return the minimal polynomial over the integers.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation().asymptotics().growth_rate().minpoly()
            x^2 - 6*x + 1
        """
        coefficients = self.element.minimal_polynomial().coeffs()
        return sage_polynomials([{(e,): int(c) for e, c in enumerate(coefficients)}], "x")[0]

    def _algebraic_(self, field: Any) -> Any:
        from sage.rings.qqbar import AA

        roots = sorted(self.minpoly().roots(AA, multiplicities=False))
        return field(roots[self.element.own_field().index])

    def _symbolic_(self, ring: Any) -> Any:
        from sage.rings.qqbar import AA

        radical = Radical.of(self.element)
        return radical.symbolic(ring) if radical else ring(AA(self))
