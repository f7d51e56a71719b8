"""Carry the coefficients of a Sage ring to FLINT and back, where FLINT has the ring."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import TypeAlias

import flint
from sage.categories.rings import Rings
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_ring import MPolynomialRing_polydict
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement, coercion_model
from sage.structure.parent import Parent

from sage_schroder.algebra.series import Coefficient, DenseSeries, RationalSeries, Series
from sage_schroder.support.arguments import describe, quote

AnySeries: TypeAlias = RationalSeries
"""A series of :class:`CoefficientRing`. It has an integral if the ring contains the rationals."""

# The bytes that Sage's elements take beside their digits, with their place in a list.
_RESIDUE_BYTES, _INTEGER_BYTES, _RATIONAL_BYTES, _MONOMIAL_BYTES = 56, 84, 150, 250


class NotInRingError(ValueError):
    """A coefficient does not lie in the ring of an array."""


class CoefficientRing:
    """
    The arithmetic of one ring.

    ``native`` takes an element of the ring to the fast type, and ``sage`` takes it back.
    ``series`` makes a series of native terms. ``memory`` is what a native term would take in Sage.
    If it ``has_exact_quotients``, then ``a // b`` is the quotient wherever b divides a.
    """

    def __init__(self, ring: Parent) -> None:
        self.ring = ring
        self.native: Callable[[RingElement], Coefficient] = ring
        self.sage: Callable[[Coefficient], RingElement] = ring
        self.series: Callable[[list[Coefficient]], AnySeries] = lambda a: DenseSeries(a, self.zero)
        self.memory: Callable[[Coefficient], int] = lambda a: _MONOMIAL_BYTES
        self.has_exact_quotients = False
        if ring is ZZ:
            self.native, self.sage = lambda a: flint.fmpz(int(a)), lambda a: ZZ(int(a))
            self.series, self.memory = flint.fmpz_poly, lambda a: _INTEGER_BYTES + _digits(a)
        elif ring is QQ:
            self.native = lambda a: flint.fmpq(int(a.numerator()), int(a.denominator()))
            self.sage, self.series = lambda a: QQ((int(a.p), int(a.q))), flint.fmpq_poly
            self.memory = lambda a: _RATIONAL_BYTES + _digits(a.p) + _digits(a.q)
        elif isinstance(ring, IntegerModRing_generic) and ring.order() > 1:
            self._use_residues(int(ring.order()))
        elif is_polynomial_ring(ring) and ring.base_ring() in (ZZ, QQ) and ring.ngens():
            self._use_polynomials()
        self.zero, self.one = self.native(ring.zero()), self.native(ring.one())

    def _use_residues(self, modulus: int) -> None:
        self.sage = lambda a: self.ring(int(a))
        if modulus < 2**31:
            self.native = lambda a: flint.nmod(int(a), modulus)
            self.series = lambda terms: flint.nmod_poly(terms, modulus)
            self.memory = lambda a: _RESIDUE_BYTES
        else:
            residues = flint.fmpz_mod_ctx(modulus)
            self.native, self.series = lambda a: residues(int(a)), flint.fmpz_mod_poly_ctx(residues)
            self.memory = lambda a: _RATIONAL_BYTES + 2 * _digits(modulus)

    def _use_polynomials(self) -> None:
        ring = self.ring
        base, several = coefficients(ring.base_ring()), isinstance(ring, MPolynomialRing_base)
        kind = flint.fmpz_mpoly_ctx if base.ring is ZZ else flint.fmpq_mpoly_ctx
        context = kind.get(("z", ring.ngens()), "lex")
        self.native = lambda a: context.from_dict(
            {tuple(map(int, e if several else [e])): base.native(c) for e, c in a.dict().items()}
        )
        self.sage = lambda a: ring(
            {tuple(map(int, e)) if several else int(e[0]): base.sage(c) for e, c in a.terms()}
        )
        self.has_exact_quotients = True
        # Singular, where it is installed, packs the exponents that Python keeps as objects.
        packed = 8 * (ring.ngens() + 2) if several else 0
        per_term = _MONOMIAL_BYTES if isinstance(ring, MPolynomialRing_polydict) else packed
        self.memory = lambda a: _MONOMIAL_BYTES + sum(base.memory(c) + per_term for c in a.coeffs())

    def element(self, value: object) -> RingElement:
        """Return a user's value in the ring."""
        try:
            return self.ring(value)
        except (TypeError, ValueError, ArithmeticError):
            raise NotInRingError(f"the coefficient {quote(value)} is not in {self.ring}") from None

    def read(self, values: Iterable[object]) -> AnySeries:
        """Return the series that has a user's values as its terms."""
        return self.series([self.native(self.element(value)) for value in values])

    def to_sage(self, a: Series, length: int) -> Iterator[RingElement]:
        """Yield the first terms of a series in Sage's ring."""
        return map(self.sage, map(a.__getitem__, range(length)))

    def memory_of(self, a: Series, length: int) -> int:
        """Return the bytes that the first terms would take in Sage."""
        return sum(map(self.memory, map(a.__getitem__, range(length))))


def _digits(number: flint.fmpz) -> int:
    return number.bit_length() // 8


@cache
def coefficients(ring: Parent) -> CoefficientRing:
    """Return the arithmetic of a ring."""
    return CoefficientRing(ring)


def is_polynomial_ring(ring: Parent) -> bool:
    """Return whether this is a ring of polynomials in one variable or in several."""
    return isinstance(ring, MPolynomialRing_base) or isinstance(ring.zero(), Polynomial)


def common_ring(values: Iterable[object]) -> Parent:
    """Return the ring in which these elements or rings meet."""
    values = list(values)
    if text := next((value for value in values if isinstance(value, str)), None):
        raise ValueError(f"the text {quote(text)} lies in no commutative ring: give an element")
    try:
        ring = coercion_model.common_parent(ZZ, *values)
    except TypeError as error:
        for value in values:
            if not isinstance(value, (Element, Parent, int)):
                raise ValueError(
                    f"{quote(value)} is of type {type(value).__name__}, and no element of a ring"
                ) from None
        raise ValueError(f"the coefficients lie in no common ring: {error}") from None
    if ring not in Rings().Commutative():
        raise ValueError(f"the coefficients must lie in a commutative ring, not in {quote(ring)}")
    return ring


def ring_with_inverses(ring: Parent, *values: object) -> Parent:
    """Return the ring, or its field of fractions if only there the values are invertible."""
    needs_fractions = any(value and not ring(value).is_unit() for value in values)
    return ring.fraction_field() if needs_fractions and ring.is_integral_domain() else ring


def check_unit(name: str, value: RingElement) -> None:
    """Refuse a value that has no inverse in its ring."""
    ring = value.parent()
    if not value.is_unit():
        advice = (
            f": work over {ring.fraction_field()}" if value and ring.is_integral_domain() else ""
        )
        raise ValueError(f"{name} = {describe(value)} is not invertible in {ring}{advice}")
