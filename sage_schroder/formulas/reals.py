"""Real numbers that need no more than FLINT: what all have in common, and approximate ones."""

import operator
from abc import abstractmethod
from collections.abc import Callable, Hashable
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor, inf, isfinite, log
from numbers import Rational, Real
from typing import Any, Self

from flint import arb, ctx, fmpq, fmpz
from sage.rings.abc import AlgebraicField_common
from sage.rings.abc import RealField as RealFields
from sage.rings.infinity import InfinityRing
from sage.rings.integer_ring import ZZ
from sage.rings.real_double import RDF
from sage.structure.element import Element, Expression, InfinityElement, parent

from sage_schroder.algebra.polynomials import flint_rational
from sage_schroder.formulas.notation import Notation, Written
from sage_schroder.notation.exact_numbers import rational
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import natural, quote
from sage_schroder.support.budget import afford, operations
from sage_schroder.support.environment import require

PRECISION = 128  # bits

Operation = Callable[[Any, Any], Any]


def decimal(ball: arb, digits: int) -> str:
    """Return the leading digits of a ball's midpoint, without zeros at the end."""
    mantissa, e, exponent = ball.mid().str(digits, radius=False).partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + exponent


def afford_bits(bits: int) -> int:
    """Return a precision, unless a number that has it would be too large."""
    size = min(bits, 10**100)
    afford(f"a number of {quote(bits)} bits", operations(30 * size**1.2), 4 * size)
    return bits


def _comparison(operation: Callable[[float, float], bool]) -> Callable[["RealNumber", Any], Any]:
    def method(self: "RealNumber", other: Any) -> Any:
        if isinstance(other, InfinityElement) and other.parent() is InfinityRing:
            other = float(other)
        if (number := as_real(other)) is not None:
            return operation(self._sign_against(number), 0)
        if isinstance(other, Element) and (sign := self._sign_against_sage(other)) is not None:
            return operation(sign, 0)
        if isinstance(other, Real) and not isfinite(other):
            return operation(0, float(other))
        return NotImplemented

    return method


def _arithmetic(operation: Operation) -> tuple[Any, Any]:
    """Return the two methods of an operation, which take Python's and Sage's numbers too."""

    def method(self: "RealNumber", other: object, swap: bool = False) -> Any:
        if isinstance(other, Expression) or isinstance(parent(other), AlgebraicField_common):
            same = parent(other)(self)
            return operation(other, same) if swap else operation(same, other)
        if (number := as_real(other)) is None:
            return NotImplemented
        a, b = (number, self) if swap else (self, number)
        if operation is operator.truediv and not b:
            raise ZeroDivisionError("division by zero")
        for operand in a, b:
            if (exact := operand._exactly(operation, a, b)) is not None:
                return exact
        known = min(a._most_digits(), b._most_digits())
        digits = 15 if known == inf else int(known)
        with ctx.workprec(bits := max(PRECISION, 4 * digits)):
            result = operation(a.ball(bits), b.ball(bits))
        if result.is_finite():
            return Approximation.of(result, digits)
        if operation is operator.pow and a < 0:
            raise ValueError("this power of a negative number is not real")
        raise ZeroDivisionError("division by zero")

    return method, lambda self, other: method(self, other, True)


class RealNumber(Written):
    """A real number that compares exactly, and that Python's and Sage's real numbers take."""

    _separating_bits: float = inf
    """Past this precision, numbers with different keys might yet be equal."""

    @abstractmethod
    def ball(self, bits: int = PRECISION) -> arb:
        """Return one of FLINT's balls that holds the number, to about so many bits."""

    def _most_digits(self) -> float:
        return inf

    def _exactly(self, operation: Operation, a: "RealNumber", b: "RealNumber") -> Any:
        """Return the exact result on two numbers, of which this is one, or None."""
        return None

    def _sign_against(self, other: "RealNumber") -> int:
        bits = PRECISION
        while (a := self.ball(bits)).overlaps(b := other.ball(bits)):
            if (a.is_exact() and b.is_exact()) or self._key() == other._key():
                return 0
            if bits > min(self._separating_bits, other._separating_bits):
                raise ArithmeticError(f"cannot decide whether {self} equals {other}")
            bits *= 2
        return -1 if a < b else 1

    def _sign_against_sage(self, other: Any) -> int | None:
        """Compare with an algebraic number or a symbolic constant, which need the extra."""
        if isinstance(other, Expression):
            if other.variables() or not other.is_real():
                return None
            if other.is_infinity():
                return -1 if other > 0 else 1
        elif not isinstance(other.parent(), AlgebraicField_common) or other.imag():
            return None
        from sage.rings.real_mpfi import RealIntervalField

        intervals = RealIntervalField(8 * PRECISION)
        difference = intervals(self) - intervals(other.real())
        if 0 in difference:
            return self._sign_against_near(other)
        return int(difference.unique_sign())

    def _sign_against_near(self, other: Any) -> int:
        from sage.rings.qqbar import AA

        return int((AA(self) - AA(other)).sign())

    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    __add__, __radd__ = _arithmetic(operator.add)
    __sub__, __rsub__ = _arithmetic(operator.sub)
    __mul__, __rmul__ = _arithmetic(operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv)
    __pow__, __rpow__ = _arithmetic(operator.pow)

    def __neg__(self) -> Any:
        return self * -1

    def __abs__(self) -> Any:
        return -self if self < 0 else self

    def __hash__(self) -> int:
        return hash(float(self))

    def __bool__(self) -> bool:
        return not self.ball().is_zero()

    def __float__(self) -> float:
        return float(self.ball())

    def __format__(self, specification: str) -> str:
        if not specification:
            return str(self)
        fits = abs(_magnitude(self.ball())) < 1000
        return format(float(self) if fits else Decimal(decimal(self.ball(), 15)), specification)

    def __floor__(self) -> int:
        size = max(_magnitude(self.ball()), 0)
        mantissa, exponent = map(int, self.ball(afford_bits(size + PRECISION)).mid().man_exp())
        near = mantissa << exponent if exponent > 0 else mantissa >> -exponent
        return next(n for n in (near + 1, near, near - 1) if self >= n)

    def __ceil__(self) -> int:
        below = floor(self)
        return below + (self > below)

    def __int__(self) -> int:
        return floor(self) if self > 0 else ceil(self)

    def __round__(self, ndigits: int | None = None) -> int | float:
        if ndigits is not None:
            return round(float(self), ndigits)
        below = floor(self)
        middle = below + Fraction(1, 2)
        return round(middle) if self == middle else below + (self > middle)

    def numerical_approx(
        self, prec: int | None = None, digits: int | None = None, algorithm: None = None
    ) -> Any:
        r"""
        Return one of Sage's real numbers, with so many bits or digits. ``n`` is the same.

        Those come with the extra ``matrices``. Without it, ``float`` takes this number.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: g = SchroderPaths().equation().asymptotics().growth_rate()
            sage: g.n(), g.n(digits=30)
            (5.82842712474619, 5.82842712474619009760337744842)
        """
        require("matrices", "a real number of Sage")
        from sage.arith.numerical_approx import digits_to_bits
        from sage.rings.real_mpfr import RealField

        bits = digits_to_bits(digits) if prec is None else natural(prec, "the precision", 1)
        if (known := self._most_digits()) < inf and bits > digits_to_bits(known):
            raise ValueError(f"this number can be had to {known} digits")
        return RealField(afford_bits(bits))(self)

    n = numerical_approx

    def log(self, base: Any = None) -> "Approximation":
        r"""
        Return the logarithm, to 15 digits.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: log(SchroderPaths().equation().asymptotics().growth_rate())
            1.76274717403909
        """
        if self <= 0 or (base is not None and base <= 0):
            raise ValueError("only a positive number has a real logarithm")
        with ctx.workprec(PRECISION):
            natural_logarithm = Approximation.of(self.ball().log())
        return natural_logarithm if base is None else natural_logarithm / log(base)

    def sqrt(self) -> Any:
        r"""
        Return the square root, which is exact for an algebraic number.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: sqrt(SchroderPaths().equation().asymptotics().growth_rate())
            1 + sqrt(2)
        """
        return self ** Fraction(1, 2)

    def digits(self, count: int) -> str:
        r"""
        Return the number, rounded to ``count`` digits.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation().asymptotics().growth_rate().digits(40)
            '5.828427124746190097603377448419396157139'
        """
        if (count := natural(count, "the number of digits", 1)) > self._most_digits():
            raise ValueError(f"this number can be had to {self._most_digits()} digits")
        return str(self.ball(afford_bits(4 * count + PRECISION)).str(count, radius=False))

    def _ball_for(self, field: Any) -> arb:
        return self.ball(afford_bits(int(field.prec()) + PRECISION))

    def _mpfr_(self, field: Any) -> Any:
        return _in_field(self._ball_for(field).mid(), field)

    def _real_mpfi_(self, field: Any) -> Any:
        ball = self._ball_for(field)
        radius = _in_field(ball.rad(), field)
        return _in_field(ball.mid(), field) + radius.union(-radius)

    def _arb_(self, field: Any) -> Any:
        from sage.rings.real_mpfi import RealIntervalField

        return field(RealIntervalField(field.precision())(self))

    def _complex_mpfr_field_(self, field: Any) -> Any:
        return field(self._mpfr_(field._real_field()))

    def _real_double_(self, field: Any) -> Any:
        return field(float(self))

    _complex_double_, _complex_mpfi_, _acb_ = _real_double_, _real_mpfi_, _arb_


def _magnitude(ball: arb) -> int:
    """Return about the logarithm to base 2."""
    mantissa, exponent = ball.mid().man_exp()
    return int(mantissa.bit_length() + exponent)


def _in_field(exact: arb, field: Any) -> Any:
    mantissa, exponent = map(int, exact.man_exp())
    return field(ZZ(mantissa)) * field(2) ** exponent


def as_real(value: Any) -> RealNumber | None:
    """Return a rational or a finite float of any precision, unchanged, as one of our numbers."""
    if isinstance(value, RealNumber):
        return value
    if isinstance(value, Rational | fmpz | fmpq):
        return Ratio(rational(int(value) if isinstance(value, bool) else value))
    if isinstance(parent(value), RealFields):
        if value.is_infinity() or value.is_NaN():
            return None
        sign, mantissa, exponent = map(int, value.sign_mantissa_exponent())
        return Approximation(sign * mantissa, exponent, max(15, int(value.prec()) * 3 // 10))
    is_float = isinstance(value, Real) and (not isinstance(value, Element) or value.parent() is RDF)
    if is_float and isfinite(value):
        return Approximation.of(arb(float(value)))
    return None


class Ratio(RealNumber):
    """A rational number of any library, as the other side of an operation."""

    def __init__(self, value: int | Fraction) -> None:
        self.value = Fraction(value)

    def ball(self, bits: int = PRECISION) -> arb:
        with ctx.workprec(bits):
            return arb(flint_rational(self.value))

    def _key(self) -> Hashable:
        return self.value

    def _written(self, notation: Notation) -> str:
        return notation.number(self.value)


@stored_name("formulas.reals.Approximation")
class Approximation(RealNumber):
    r"""
    The number ``mantissa * 2^exponent``, as a float that cannot overflow. It prints 15 digits.

    ``digits`` says how many of them can be asked for.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: A = SchroderPaths().equation().asymptotics()
        sage: A(10^6)
        1.90153348888868e+765542
        sage: SchroderPaths(1000).cardinality() / A(1000)
        0.998853397888252
    """

    def __init__(self, mantissa: int, exponent: int, digits: int = 15) -> None:
        self._parts, self._digits = (mantissa, exponent), digits

    @classmethod
    def of(cls, ball: arb, digits: int = 15) -> Self:
        """Return the midpoint of one of FLINT's balls."""
        mantissa, exponent = ball.mid().man_exp()
        return cls(int(mantissa), int(exponent), digits)

    def ball(self, bits: int = PRECISION) -> arb:
        """Return this as one of FLINT's balls, of radius 0."""
        return arb(self._parts)

    def __reduce__(self) -> Any:
        return stored_as("formulas.reals.Approximation", *self._parts, self._digits)

    def _key(self) -> Hashable:
        return self._parts

    def _written(self, notation: Notation) -> str:
        return notation.decimal(decimal(self.ball(), min(15, self._digits)))

    def _most_digits(self) -> float:
        return self._digits

    def __neg__(self) -> Self:
        return type(self)(-self._parts[0], self._parts[1], self._digits)

    def _algebraic_(self, field: Any) -> Any:
        raise TypeError("an approximation is no exact number")

    def _symbolic_(self, ring: Any) -> Any:
        return ring(self.n(digits=min(15, self._digits)))
