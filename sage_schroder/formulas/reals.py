"""Real numbers that need no more than FLINT: algebraic ones exactly, and others to 15 digits."""

import operator
from abc import abstractmethod
from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor, gcd, isfinite, log
from numbers import Rational, Real
from typing import Any, Self

from flint import acb, arb, ctx, fmpq, fmpz, fmpz_poly
from sage.rings.abc import AlgebraicField_common
from sage.rings.abc import RealField as RealFields
from sage.rings.infinity import InfinityRing
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.structure.element import Element, Expression, InfinityElement, parent

from sage_schroder import limits
from sage_schroder.algebra.branches import native
from sage_schroder.formulas.notation import Notation, Written, sage_polynomials
from sage_schroder.limits import check_limit
from sage_schroder.notation.exact_numbers import rational
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import natural
from sage_schroder.support.environment import require

PRECISION = 128  # bits


def decimal(ball: arb, digits: int) -> str:
    """Return the leading digits of a ball's midpoint, without zeros at the end."""
    mantissa, e, exponent = ball.mid().str(digits, radius=False).partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + exponent


@lru_cache(maxsize=32)
def _roots(coefficients: tuple[fmpz, ...], bits: int) -> tuple[acb, ...]:
    return tuple(root for root, _ in fmpz_poly(list(coefficients)).complex_roots())


def complex_roots(polynomial: fmpz_poly) -> tuple[acb, ...]:
    """Return balls that isolate the roots. That is slow in a high degree, so some are kept."""
    return _roots(tuple(polynomial.coeffs()), ctx.prec)


def real_roots(polynomial: fmpz_poly) -> list[arb]:
    """Return balls that isolate the real roots, in increasing order."""
    roots = [root.real for root in complex_roots(polynomial) if root.imag.is_zero()]
    return sorted(roots, key=arb.mid)


def _comparison(operation: Callable[[float, float], bool]) -> Callable[["RealNumber", Any], Any]:
    def method(self: "RealNumber", other: Any) -> Any:
        if isinstance(other, InfinityElement) and other.parent() is InfinityRing:
            other = float(other)
        if (number := _as_real(other)) is not None:
            return operation(self._sign_against(number), 0)
        if isinstance(other, Element) and (sign := self._sign_against_sage(other)) is not None:
            return operation(sign, 0)
        if isinstance(other, Real) and not isfinite(other):
            return operation(0, float(other))
        return NotImplemented

    return method


class RealNumber(Written):
    """A real number that compares exactly, and that Python's and Sage's real numbers take."""

    @abstractmethod
    def ball(self, bits: int = PRECISION) -> arb:
        """Return one of FLINT's balls that holds the number, to about so many bits."""

    @abstractmethod
    def _most_digits(self) -> int: ...

    def _sign_against(self, other: "RealNumber") -> int:
        if type(other) is type(self) and self._key() == other._key():
            return 0
        bits = PRECISION
        while (a := self.ball(bits)).overlaps(b := other.ball(bits)):
            if a.is_exact() and b.is_exact():
                return 0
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
        from sage.rings.qqbar import AA
        from sage.rings.real_mpfi import RealIntervalField

        intervals = RealIntervalField(8 * PRECISION)
        difference = intervals(self) - intervals(other.real())
        if 0 in difference:
            return int((AA(self) - AA(other)).sign())
        return int(difference.unique_sign())

    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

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
        check_limit(size * 3 // 10, limits.DIGITS, "the number of digits")
        mantissa, exponent = map(int, self.ball(size + PRECISION).mid().man_exp())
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
        if bits > digits_to_bits(self._most_digits()):
            raise ValueError(f"this number can be had to {self._most_digits()} digits")
        return RealField(bits)(self)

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

    def _ball_for(self, field: Any) -> arb:
        check_limit(field.prec() * 3 // 10 - 1, limits.DIGITS, "the number of digits")
        return self.ball(int(field.prec()) + PRECISION)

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


def _as_real(value: Any) -> RealNumber | None:
    """Return a rational or a finite float of any precision, unchanged, as one of our numbers."""
    if isinstance(value, RealNumber):
        return value
    if isinstance(value, Rational | fmpz | fmpq):
        exact = rational(int(value) if isinstance(value, bool) else value)
        return AlgebraicNumber([-exact.numerator, exact.denominator], 0)
    if isinstance(parent(value), RealFields):
        if value.is_infinity() or value.is_NaN():
            return None
        sign, mantissa, exponent = map(int, value.sign_mantissa_exponent())
        return Approximation(sign * mantissa, exponent)
    is_float = isinstance(value, Real) and (not isinstance(value, Element) or value.parent() is RDF)
    if is_float and isfinite(value):
        return Approximation.of(arb(float(value)))
    return None


def _arithmetic(operation: Callable[[arb, arb], arb]) -> tuple[Any, Any]:
    """Return the two methods of an operation, which take rationals and floats too."""

    def method(self: "Approximation", other: object, swap: bool = False) -> Any:
        if (number := _as_real(other)) is None:
            return NotImplemented
        a, b = (number.ball(), self.ball()) if swap else (self.ball(), number.ball())
        with ctx.workprec(PRECISION):
            result = operation(a, b)
        if result.is_finite():
            return Approximation.of(result)
        if operation is operator.pow and a < 0:
            raise ValueError("this power of a negative number is not real")
        raise ZeroDivisionError("division by zero")

    return method, lambda self, other: method(self, other, True)


@stored_name("formulas.reals.Approximation")
class Approximation(RealNumber):
    r"""
    The number ``mantissa * 2^exponent``, as a float that cannot overflow. It prints 15 digits.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: A = SchroderPaths().equation().asymptotics()
        sage: A(10^6)
        1.90153348888868e+765542
        sage: SchroderPaths(1000).cardinality() / A(1000)
        0.998853397888252
    """

    def __init__(self, mantissa: int, exponent: int) -> None:
        self._parts = mantissa, exponent

    @classmethod
    def of(cls, ball: arb) -> Self:
        """Return the midpoint of one of FLINT's balls."""
        return cls(*map(int, ball.mid().man_exp()))

    def ball(self, bits: int = PRECISION) -> arb:
        """Return this as one of FLINT's balls, of radius 0."""
        return arb(self._parts)

    def __reduce__(self) -> Any:
        return stored_as("formulas.reals.Approximation", *self._parts)

    def _key(self) -> Hashable:
        return self._parts

    def _written(self, notation: Notation) -> str:
        return notation.decimal(decimal(self.ball(), 15))

    def _most_digits(self) -> int:
        return 15

    def __neg__(self) -> Self:
        return type(self)(-self._parts[0], self._parts[1])

    def __abs__(self) -> Self:
        return type(self)(abs(self._parts[0]), self._parts[1])

    def _algebraic_(self, field: Any) -> Any:
        raise TypeError("an approximation is no exact number")

    def _symbolic_(self, ring: Any) -> Any:
        return ring(self.n())

    __add__, __radd__ = _arithmetic(operator.add)
    __sub__, __rsub__ = _arithmetic(operator.sub)
    __mul__, __rmul__ = _arithmetic(operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv)
    __pow__, __rpow__ = _arithmetic(operator.pow)


@stored_name("formulas.reals.AlgebraicNumber")
class AlgebraicNumber(RealNumber):
    r"""
    Real root number ``index``, from the least, of the irreducible polynomial of ``coefficients``.

    It compares exactly with other real numbers and with infinity. ``float``, ``RR`` and ``RIF``
    take it. So do ``AA`` and ``SR``, with the extra ``algebra``, and they have exact arithmetic.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, SeparablePermutations
        sage: SchroderPaths().equation().asymptotics().growth_rate()
        3 + 2*sqrt(2)
        sage: g = SeparablePermutations(avoiding=["1342"]).equation().asymptotics().growth_rate()
        sage: g, 4 < g < 5
        (4.80261914551332..., True)
    """

    def __init__(self, coefficients: Sequence[int], index: int) -> None:
        self._coefficients, self._index = tuple(coefficients), index

    def __reduce__(self) -> Any:
        return stored_as("formulas.reals.AlgebraicNumber", self._coefficients, self._index)

    def ball(self, bits: int = PRECISION) -> arb:
        """Return one of FLINT's balls that holds the number, and no other root."""
        with ctx.workprec(bits):
            if isinstance(value := self._key(), Fraction):
                return arb(native(value))
            return real_roots(fmpz_poly(list(self._coefficients)))[self._index]

    def _key(self) -> Hashable:
        if len(self._coefficients) == 2:
            return Fraction(-self._coefficients[0], self._coefficients[1])
        return self._coefficients, self._index

    def __hash__(self) -> int:
        return hash(self._key())

    def _most_digits(self) -> int:
        return limits.DIGITS

    def _rational_(self) -> Any:
        if not isinstance(value := self._key(), Fraction):
            raise TypeError(f"{self} is not rational")
        return QQ(value)

    def _integer_(self, ring: Any) -> Any:
        return ring(self._rational_())

    def _radical(self) -> tuple[int, int, int, int] | None:
        """Return p, q, r, s with this number (p + q sqrt(r))/s, where those are of modest size."""
        if len(self._coefficients) == 2:
            return -self._coefficients[0], 0, 1, self._coefficients[1]
        if len(self._coefficients) > 3 or max(map(abs, self._coefficients)) > 10**9:
            return None
        c, b, a = self._coefficients
        q, r = 1 if self._index else -1, 1
        for prime, power in fmpz(b * b - 4 * a * c).factor():
            q, r = q * int(prime) ** (power // 2), r * int(prime) ** (power % 2)
        common = gcd(b, q, 2 * a)
        return -b // common, q // common, r, 2 * a // common

    def written(self, notation: Notation) -> str:
        """Return a radical where there is a simple one, and else the leading digits."""
        if (radical := self._radical()) is None:
            return notation.decimal(decimal(self.ball(), 15))
        p, q, r, s = radical
        above = [notation.number(p)] * bool(p)
        above += notation.multiple([str(q)] * bool(q), notation.root(str(r)))
        return notation.sum(above) if s == 1 else notation.fraction(above, [notation.number(s)])

    def _written(self, notation: Notation) -> str:
        return self.written(notation) + ("" if self._radical() else notation.dots)

    def minpoly(self) -> Any:
        r"""
        Return the minimal polynomial over the integers.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation().asymptotics().growth_rate().minpoly()
            x^2 - 6*x + 1
        """
        return sage_polynomials([{(e,): c for e, c in enumerate(self._coefficients)}], "x")[0]

    def digits(self, count: int) -> str:
        r"""
        Return the number, rounded to ``count`` digits.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation().asymptotics().growth_rate().digits(40)
            '5.828427124746190097603377448419396157139'
        """
        count = natural(count, "the number of digits", 1)
        check_limit(count, limits.DIGITS, "the number of digits")
        return str(self.ball(4 * count + PRECISION).str(count, radius=False))

    def _algebraic_(self, field: Any) -> Any:
        from sage.rings.qqbar import AA

        return field(sorted(self.minpoly().roots(AA, multiplicities=False))[self._index])

    def _symbolic_(self, ring: Any) -> Any:
        from sage.rings.qqbar import AA

        if (radical := self._radical()) is None:
            return ring(AA(self))
        p, q, r, s = map(ring, radical)
        return (p + q * r.sqrt()) / s
