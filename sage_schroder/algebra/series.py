r"""
The arithmetic of truncated power series, for arrays and formulas alike.

A series is one of FLINT's polynomials (``fmpz_poly``, ``fmpq_poly``, ``nmod_poly``,
``fmpz_mod_poly``), or a :class:`DenseSeries` over any other commutative ring, such as FLINT's
polynomials in some marks. A :class:`MarkedSeries` is one sparse polynomial in the size and the
marks. Each function here returns the first ``length`` terms. All but the square root and the
transcendental functions divide only by units, so they hold in any characteristic.

ALGORITHM:

Reciprocals, roots, reversion and the exponential are found by Newton's method, and composition by
baby steps and giant steps: Brent and Kung, "Fast algorithms for manipulating formal power series",
1978.

EXAMPLES::

    sage: from flint import fmpz_poly
    sage: from sage_schroder.algebra.series import reversion
    sage: reversion(fmpz_poly([0r, 1r, -1r]), 6r).coeffs()
    [0, 1, 1, 2, 5, 14]
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from math import isqrt
from operator import mul
from typing import Any, Protocol, Self, TypeAlias, TypeVar

from flint import fmpq_poly, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly
from sage.structure.element import Element

from sage_schroder.algebra.polynomials import GuardedArithmetic

Coefficient: TypeAlias = Any
"""An element of a commutative ring, from FLINT or from Sage. Neither has types."""


class Series(Protocol):
    """What the polynomials of FLINT have in common. Sums and products take scalars too."""

    def __getitem__(self, index: int) -> Coefficient: ...
    def __add__(self, other: Self | Coefficient) -> Self: ...
    def __sub__(self, other: Self | Coefficient) -> Self: ...
    def __neg__(self) -> Self: ...
    def __mul__(self, scalar: Coefficient) -> Self: ...
    def __truediv__(self, scalar: Coefficient) -> Self: ...
    def coeffs(self) -> list[Coefficient]: ...
    def length(self) -> int: ...
    def derivative(self) -> Self: ...
    def truncate(self, length: int) -> Self: ...
    def left_shift(self, places: int) -> Self: ...
    def right_shift(self, places: int) -> Self: ...
    def mul_low(self, other: Self, length: int) -> Self: ...
    def pow_trunc(self, exponent: int, length: int) -> Self: ...


class RationalSeries(Series, Protocol):
    """A series over a ring that contains the rationals."""

    def integral(self) -> Self: ...


S = TypeVar("S", bound=Series)
R = TypeVar("R", bound=RationalSeries)

_SHORT = 6  # FLINT multiplies by so few terms one at a time, with no room to spare
_BITS_AT_ONCE = 2**29


class DenseSeries:
    """A :class:`Series` as a list of terms, in the ring that has this ``zero``."""

    def __init__(self, terms: Iterable[Coefficient], zero: Coefficient) -> None:
        self._terms, self._zero = list(terms), zero
        while self._terms and self._terms[-1] == zero:
            self._terms.pop()

    def _with(self, terms: Iterable[Coefficient]) -> Self:
        return type(self)(terms, self._zero)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DenseSeries) and self._terms == other._terms

    def __getitem__(self, index: int) -> Coefficient:
        return self._terms[index] if 0 <= index < len(self._terms) else self._zero

    def __add__(self, other: Self | Coefficient) -> Self:
        terms = other._terms if isinstance(other, DenseSeries) else [other]
        return self._with(a + b for a, b in zip_longest(self._terms, terms, fillvalue=self._zero))

    def __sub__(self, other: Self | Coefficient) -> Self:
        return self + -other

    def __neg__(self) -> Self:
        return self._with(-term for term in self._terms)

    def __mul__(self, scalar: Coefficient) -> Self:
        return self._with(term * scalar for term in self._terms)

    def __truediv__(self, scalar: Coefficient) -> Self:
        return self._with(term / scalar for term in self._terms)

    def coeffs(self) -> list[Coefficient]:
        return list(self._terms)

    def length(self) -> int:
        return len(self._terms)

    def derivative(self) -> Self:
        return self._with(n * term for n, term in enumerate(self._terms) if n)

    def integral(self) -> Self:
        return self._with([self._zero, *(term / n for n, term in enumerate(self._terms, 1))])

    def truncate(self, length: int) -> Self:
        return self._with(self._terms[: max(length, 0)])

    def left_shift(self, places: int) -> Self:
        return self._with([self._zero] * places + self._terms)

    def right_shift(self, places: int) -> Self:
        return self._with(self._terms[places:])

    def mul_low(self, other: Self, length: int) -> Self:
        a, b = self._terms, other._terms
        return self._with(
            sum(map(mul, a[max(n + 1 - len(b), 0) : n + 1], b[n::-1]), self._zero)
            for n in range(min(length, len(a) + len(b) - 1))
        )

    def pow_trunc(self, exponent: int, length: int) -> Self:
        return power(self, exponent, length)


class MarkedSeries:
    r"""
    A :class:`Series` whose terms are integer polynomials in marks, each of a bounded degree.

    Exponents are tuples: that of x, and then those of the marks.

    EXAMPLES::

        sage: from sage_schroder.algebra.series import MarkedSeries, reciprocal
        sage: ratio = MarkedSeries.of({(1r, 0r): 1r, (1r, 1r): 1r}, [2r])
        sage: binomials = reciprocal(1r - ratio, 6r)
        sage: [binomials.coefficient((5r, k)) for k in range(4)]
        [1, 5, 10, 0]
    """

    def __init__(self, polynomial: fmpz_mpoly, vanishing: Sequence[fmpz_mpoly]) -> None:
        """``vanishing`` has the least power of each mark that is taken as 0."""
        self._polynomial, self._vanishing = polynomial, vanishing

    @classmethod
    def of(cls, terms: Mapping[tuple[int, ...], int], top: Sequence[int]) -> Self:
        """Return the series with these terms, where the marks have at most the degrees ``top``."""
        context = fmpz_mpoly_ctx.get(("m", 1 + len(top)), "lex")
        vanishing = [context.gen(i) ** (degree + 1) for i, degree in enumerate(top, 1)]
        return cls(context.constant(0), vanishing)._reduced(context.from_dict(terms))

    def _with(self, polynomial: fmpz_mpoly) -> Self:
        return type(self)(polynomial, self._vanishing)

    def _reduced(self, polynomial: fmpz_mpoly) -> Self:
        for monomial in self._vanishing:
            polynomial %= monomial
        return self._with(polynomial)

    def _x(self, exponent: int) -> fmpz_mpoly:
        return self._polynomial.context().gen(0) ** max(exponent, 0)

    def coefficient(self, exponents: tuple[int, ...]) -> int:
        """Return the integer before a monomial."""
        return int(self._polynomial[exponents]) if min(exponents) >= 0 else 0

    def number_of_terms(self) -> int:
        """Return how many monomials occur."""
        return len(self._polynomial)

    def exponents(self) -> list[tuple[int, ...]]:
        """Return those of the monomials that occur."""
        return [tuple(map(int, exponents)) for exponents in self._polynomial.monoms()]

    def __bool__(self) -> bool:
        return bool(self._polynomial)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MarkedSeries) and self._polynomial == other._polynomial

    def __getitem__(self, index: int) -> fmpz_mpoly:
        return self.truncate(index + 1).right_shift(index)._polynomial

    def __add__(self, other: Self | Coefficient) -> Self:
        summand = other._polynomial if isinstance(other, MarkedSeries) else other
        return self._with(self._polynomial + summand)

    __radd__ = __add__

    def __sub__(self, other: Self | Coefficient) -> Self:
        return self + -other

    def __rsub__(self, other: Coefficient) -> Self:
        return -self + other

    def __neg__(self) -> Self:
        return self._with(-self._polynomial)

    def __mul__(self, scalar: Coefficient) -> Self:
        return self._reduced(self._polynomial * scalar)

    def __truediv__(self, scalar: Coefficient) -> Self:
        return self._with(self._polynomial / scalar)

    def coeffs(self) -> list[fmpz_mpoly]:
        return [self[n] for n in range(self.length())]

    def length(self) -> int:
        return int(self._polynomial.monomial(0)[0]) + 1 if self else 0

    def derivative(self) -> Self:
        return self._with(self._polynomial.derivative(0))

    def truncate(self, length: int) -> Self:
        return self if self.length() <= length else self._with(self._polynomial % self._x(length))

    def left_shift(self, places: int) -> Self:
        return self._with(self._polynomial * self._x(places))

    def right_shift(self, places: int) -> Self:
        return self._with(self._polynomial // self._x(places))

    def mul_low(self, other: Self, length: int) -> Self:
        a, b = self.truncate(length)._polynomial, other.truncate(length)._polynomial
        whole = GuardedArithmetic("a product of series").times(a, b)
        return self._reduced(whole % self._x(length))

    def pow_trunc(self, exponent: int, length: int) -> Self:
        return power(self, exponent, length)


def first_terms(a: Series, length: int) -> list[Coefficient]:
    """Return exactly ``length`` terms as a list, with the zeros at the end."""
    terms = a.truncate(length).coeffs()
    return terms + [a[a.length()]] * (length - len(terms))


def constant(value: Coefficient, like: S) -> S:
    """Return a constant as a series of the same kind as another."""
    return like.truncate(0) + value


def _height(a: Series) -> int:
    """Return the bits of the largest term, where FLINT's product gives each term that much room."""
    integers = a.numer() if isinstance(a, fmpq_poly) else a
    return integers.height_bits() if isinstance(integers, fmpz_poly) else 0


def product(a: S, b: S, length: int) -> S:
    """Return ab. A large one is made in parts, which bounds FLINT's memory and lets Ctrl-C in."""
    longer, shorter = sorted((min(a.length(), length), min(b.length(), length)), reverse=True)
    if shorter <= _SHORT or 2 * longer * (_height(a) + _height(b)) <= _BITS_AT_ONCE:
        return a.mul_low(b, length)
    a, b = sorted((a.truncate(length), b.truncate(length)), key=lambda c: -c.length())
    half = longer // 2
    upper = product(a.right_shift(half), b.truncate(length - half), length - half).left_shift(half)
    return upper + product(a.truncate(half), b, length)


def _doublings(known: int, length: int) -> Iterator[tuple[int, int]]:
    """Yield the precisions before and after each step of Newton's method."""
    precisions = [length]
    while precisions[-1] > known:
        precisions.append((precisions[-1] + 1) // 2)
    for precision in reversed(precisions[:-1]):
        yield known, precision
        known = precision


def power(a: S, exponent: int, length: int) -> S:
    """Return a power, whatever the size and the sign of the exponent."""
    base, result = a if exponent >= 0 else reciprocal(a, length), constant(1, a)
    for bit in bin(abs(exponent))[2:]:
        result = product(result, result, length)
        if bit == "1":
            result = product(result, base, length)
    return result


def reciprocal(a: S, length: int) -> S:
    """Return 1/a. Its constant term is a unit."""
    # In Sage, a quotient would leave the ring for its field of fractions.
    result = constant(a[0].inverse_of_unit() if isinstance(a[0], Element) else 1 / a[0], a)
    if a.length() > 1:
        for known, precision in _doublings(1, length):
            error = product(a, result, precision).right_shift(known)
            result -= product(result, error, precision - known).left_shift(known)
    return result.truncate(length)


def quotient(a: S, b: S, length: int) -> S:
    """Return a/b. The constant term of b is a unit."""
    return product(a, reciprocal(b, length), length)


def square_root(a: S, length: int, first: Coefficient = 1) -> S:
    """Return the root that begins with the unit ``first``. Its terms must lie in the ring."""
    root = constant(first, a)
    if root[0] * root[0] != a[0]:
        raise ValueError(f"the square root of a series that begins with {a[0]} is not {first} at 0")
    for known, precision in _doublings(1, length):
        error = (a.truncate(precision) - product(root, root, precision)).right_shift(known)
        root += (quotient(error, root, precision - known) / 2).left_shift(known)
    return root.truncate(length)


def evaluate(polynomial: Sequence[S], a: S, length: int) -> S:
    """Return p[0] + p[1] a + p[2] a^2 + ..., where the p[i] are series too."""
    value = constant(0, a)
    for coefficient in reversed(polynomial):
        value = product(value, a, length) + coefficient.truncate(length)
    return value


def simple_root(polynomial: Sequence[S], first: Coefficient, length: int) -> S:
    """
    Return the F that begins with ``first`` and has p[0] + p[1] F + p[2] F^2 + ... = 0.

    The derivative in F must be a unit at x = 0.
    """
    derivative = [coefficient * i for i, coefficient in enumerate(polynomial) if i]
    root = constant(first, polynomial[0])
    for known, precision in _doublings(1, length):
        error, new = evaluate(polynomial, root, precision).right_shift(known), precision - known
        root -= quotient(error, evaluate(derivative, root, new), new).left_shift(known)
    return root.truncate(length)


def composition(a: S, f: S, length: int) -> S:
    """Return a(f), where f(0) = 0, in about 2 sqrt(length) products (Brent and Kung)."""
    terms = a.truncate(length).coeffs()
    powers, bits = [constant(1, f), f.truncate(length)], 0
    while len(powers) <= isqrt(len(terms) // 2) and bits < 4 * _BITS_AT_ONCE:
        powers.append(product(powers[-1], f, length))
        bits += powers[-1].length() * _height(powers[-1])
    block = len(powers) - 1
    giant_step, result = powers.pop().right_shift(block), constant(0, f)
    for start in reversed(range(0, len(terms), block)):
        needed = length - start
        result = product(result, giant_step, max(needed - block, 0)).left_shift(block)
        for term, baby_step in zip(terms[start : start + block], powers, strict=False):
            if term != 0:
                result += baby_step.truncate(needed) * term
    return result


def reversion(f: S, length: int) -> S:
    """Return the r with f(r) = x. Here f(0) = 0, and f'(0) is a unit."""
    result = reciprocal(f.right_shift(1), 1).left_shift(1)
    # Newton's method, with r' for 1/f'(r). That costs one term, so it is h = r/x that doubles.
    for known, precision in _doublings(1, length - 1):
        error = composition(f, result, precision + 1).right_shift(known + 1)
        result -= product(error, result.derivative(), precision - known).left_shift(known + 1)
    return result.truncate(length)


def logarithm(a: R, length: int) -> R:
    """Return log(a), where a(0) = 1."""
    return quotient(a.derivative(), a, max(length - 1, 0)).integral()


def exponential(a: R, length: int) -> R:
    """Return exp(a), where a(0) = 0."""
    result = constant(1, a)
    for known, precision in _doublings(1, length):
        error = (a.truncate(precision) - logarithm(result, precision)).right_shift(known)
        result += product(result, error, precision - known).left_shift(known)
    return result.truncate(length)


def arctangent(a: R, length: int) -> R:
    """Return arctan(a), where a(0) = 0."""
    return quotient(a.derivative(), product(a, a, length) + 1, max(length - 1, 0)).integral()


def tangent(a: R, length: int) -> R:
    """Return tan(a), where a(0) = 0."""
    result = constant(0, a)
    for known, precision in _doublings(1, length):
        error = (a.truncate(precision) - arctangent(result, precision)).right_shift(known)
        slope = product(result, result, precision - known) + 1
        result += product(slope, error, precision - known).left_shift(known)
    return result.truncate(length)
