"""
Truncated series over a Sage ring, as lists of FLINT's numbers where FLINT has the ring.

Everything is built on multiplication and divides only by units, so it holds in any characteristic.
"""

from collections.abc import Callable, Sequence
from functools import cache
from operator import mul
from typing import Any

import flint
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

Series = list[Any]


class Arithmetic:
    """``native`` and ``sage`` convert a coefficient to the fast type and back."""

    def __init__(self, ring: Any) -> None:
        self.ring = ring
        self.native: Callable[[Any], Any] = ring
        self.sage: Callable[[Any], Any] = ring
        self.polynomial: Any = None
        if ring is ZZ:
            self.native, self.sage = lambda a: flint.fmpz(int(a)), lambda a: ZZ(int(a))
            self.polynomial = flint.fmpz_poly
        elif ring is QQ:
            self.native = lambda a: flint.fmpq(int(a.numerator()), int(a.denominator()))
            self.sage, self.polynomial = lambda a: QQ((int(a.p), int(a.q))), flint.fmpq_poly
        elif isinstance(ring, IntegerModRing_generic) and ring.order() > 1:
            field = flint.fmpz_mod_ctx(int(ring.order()))
            self.native, self.sage = lambda a: field(int(a)), lambda a: ring(int(a))
            self.polynomial = flint.fmpz_mod_poly_ctx(field)
        elif isinstance(ring, MPolynomialRing_base) or isinstance(ring.zero(), Polynomial):
            if ring.base_ring() in (ZZ, QQ) and ring.ngens():
                self._use_polynomials(ring)
        self.zero, self.one = self.native(ring.zero()), self.native(ring.one())

    def _use_polynomials(self, ring: Any) -> None:
        base, several = arithmetic(ring.base_ring()), isinstance(ring, MPolynomialRing_base)
        kind = flint.fmpz_mpoly_ctx if base.ring is ZZ else flint.fmpq_mpoly_ctx
        context = kind.get(("z", ring.ngens()), "lex")
        self.native = lambda a: context.from_dict(
            {tuple(map(int, e if several else [e])): base.native(c) for e, c in a.dict().items()}
        )
        self.sage = lambda a: ring(
            {tuple(map(int, e)) if several else int(e[0]): base.sage(c) for e, c in a.terms()}
        )

    def padded(self, series: Sequence[Any], length: int) -> Series:
        """Return exactly ``length`` terms."""
        return [*series[:length], *[self.zero] * (length - len(series))]

    def times(self, a: Series, b: Series, length: int) -> Series:
        """Return the first terms of a product."""
        a, b = a[:length], b[:length]
        if self.polynomial and a and b:
            return self.padded(
                self.polynomial(a).mul_low(self.polynomial(b), length).coeffs(), length
            )
        b = self.padded(b, length)
        return [sum(map(mul, a, b[m::-1]), self.zero) for m in range(length)]

    def reciprocal(self, a: Series, length: int) -> Series:
        """Return 1/a by Newton's method; its constant term is a unit."""
        result = [self.native(self.ring(self.sage(a[0]).inverse_of_unit()))]
        while len(result) < length:
            size = min(2 * len(result), length)
            error = self.times(a, result, size)[len(result) :]
            result += [-term for term in self.times(result, error, len(error))]
        return result[:length]

    def power(self, a: Series, exponent: int, length: int) -> Series:
        """Return the first terms of a non-negative power."""
        result = self.padded([self.one], length)
        for bit in bin(exponent)[2:]:
            result = self.times(result, result, length)
            if bit == "1":
                result = self.times(result, a, length)
        return result

    def substitute(self, a: Series, h: Series, length: int) -> Series:
        """Return a(xh), by Horner's rule."""
        result: Series = []
        for size, term in enumerate(reversed(self.padded(a, length))):
            result = [term, *self.times(result, h, size)] if any(result) else [term]
        return self.padded(result, length)

    def expand(self, a: Series, h: Series, length: int, stride: int = 1) -> Series:
        """Return the c for which a = c(x^stride h), supposing that there is one."""
        size = stride * (length - 1) + 1
        rest, inverse, result = self.padded(a, size), self.reciprocal(h, size), []
        for _ in range(length):
            result.append(rest[0])
            rest = self.times(rest[stride:], inverse, max(len(rest) - stride, 0))
        return result


@cache
def arithmetic(ring: Any) -> Arithmetic:
    """Return the arithmetic of a ring."""
    return Arithmetic(ring)
