r"""
Complex algebraic numbers on FLINT alone, as elements of number fields that grow when they must.

ALGORITHM:

A field is Q(a), for one root a of an irreducible polynomial. A root b is adjoined by finding a
primitive element b + ka through linear algebra: Cohen, "A course in computational algebraic number
theory", 1993, section 4.5. Balls tell which factor and which root are meant.

EXAMPLES::

    sage: from sage_schroder.algebra.number_fields import field_element
    sage: a, b = field_element(2r).positive_root(2r), field_element(3r).positive_root(2r)
    sage: (a + b).minimal_polynomial(), (a + b) * (b - a) == 1r
    (x^4 + (-10)*x^2 + 1, True)
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import count
from operator import add
from typing import Any, Self, TypeAlias

from flint import acb, acb_poly, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_poly

from sage_schroder.algebra.composed import composed_numbers
from sage_schroder.algebra.euclid import divide, gcd
from sage_schroder.support.budget import afford, operations

LEAST_BITS = 256
"""The roots of a polynomial are numbered as FLINT lists them at this precision."""

Scalar: TypeAlias = "FieldElement | int | Fraction | fmpz | fmpq"
Enclosure: TypeAlias = Callable[[int], acb]
"""Gives a ball that holds some number, to about so many bits."""


class Imprecise(ArithmeticError):
    """The balls are too wide at this precision."""


def precisions() -> Iterator[int]:
    """Yield ever more bits, for a loop that ends once its balls are small enough."""
    return (LEAST_BITS << k for k in count())


@lru_cache(maxsize=128)
def _roots(coefficients: tuple[fmpz, ...], bits: int) -> tuple[acb, ...]:
    degree = len(coefficients) - 1
    work = degree**3 * 5000 + degree**2 * 30 * min(bits, 10**100) ** 1.2
    afford(f"the roots of a polynomial of degree {degree}", operations(work), 4 * degree * bits)
    with ctx.workprec(bits):
        return tuple(root for root, _ in fmpz_poly(list(coefficients)).complex_roots())


def complex_roots(polynomial: fmpz_poly, bits: int = LEAST_BITS) -> tuple[acb, ...]:
    """Return balls that isolate the roots, the real ones first and in increasing order."""
    return _roots(tuple(polynomial.coeffs()), next(b for b in precisions() if b >= bits))


class NumberField:
    """The field of root number ``index`` of an irreducible polynomial."""

    def __init__(self, polynomial: fmpz_poly, index: int) -> None:
        self.polynomial, self.index, self.degree = polynomial, index, polynomial.degree()
        self.modulus, self.key = fmpq_poly(polynomial), (tuple(polynomial.coeffs()), index)
        self.subfields: dict[NumberField, fmpq_poly] = {}  # each with its generator, in this one

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NumberField) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def generator(self) -> "FieldElement":
        """Return the root."""
        return FieldElement(self, fmpq_poly([0, 1]) % self.modulus)

    def ball(self, bits: int = LEAST_BITS) -> acb:
        """Return a ball that holds the root. That of a real root has the imaginary part 0."""
        known = complex_roots(self.polynomial)[self.index]
        while (
            len(near := [z for z in complex_roots(self.polynomial, bits) if z.overlaps(known)]) > 1
        ):
            bits *= 2
        return near[0]

    def __call__(self, number: Scalar) -> "FieldElement":
        """Return a number that lies in this field as an element of it."""
        number = field_element(number)
        if number.field == self or number.is_rational():
            return FieldElement(self, number.polynomial)
        if number.field not in self.subfields and compositum(self, number.field) is not self:
            raise ValueError("this number does not lie in the field")
        image, value = self.subfields[number.field], fmpq_poly()
        for c in reversed(number.polynomial.coeffs()):
            value = (value * image + c) % self.modulus
        return FieldElement(self, value)


RATIONALS = NumberField(fmpz_poly([0, 1]), 0)


def field_of_root(polynomial: fmpz_poly, enclosure: Enclosure) -> NumberField:
    """Return the field of the root of any polynomial that lies in an ``enclosure``."""
    factors = [factor for factor, _ in polynomial.factor()[1]]
    for bits in precisions():
        with ctx.workprec(bits):
            ball = enclosure(bits)
            factors = [factor for factor in factors if acb_poly(factor)(ball).contains(0)]
        near = [
            (factor, index)
            for factor in factors
            for index, root in enumerate(complex_roots(factor))
            if root.overlaps(ball)
        ]
        if len(near) > 1:
            near = [pair for pair in near if NumberField(*pair).ball(bits).overlaps(ball)]
        if len(near) < 2:
            break
    return NumberField(*near[0])


class FieldElement:
    """A polynomial in the generator of a field. Those of different fields meet in a larger one."""

    __slots__ = ("field", "polynomial", "_own_field")

    def __init__(self, field: NumberField, polynomial: fmpq_poly) -> None:
        self.field, self.polynomial = field, polynomial
        self._own_field: NumberField | None = None

    def _with(self, other: Scalar) -> tuple[NumberField, fmpq_poly, fmpq_poly]:
        """Return a field that has both numbers, and their polynomials there."""
        other = field_element(other)
        if other.field is self.field or other.is_rational():
            return self.field, self.polynomial, other.polynomial
        field = other.field if self.is_rational() else compositum(self.field, other.field)
        return field, field(self).polynomial, field(other).polynomial

    def __add__(self, other: Scalar) -> "FieldElement":
        field, a, b = self._with(other)
        return FieldElement(field, a + b)

    def __mul__(self, other: Scalar) -> "FieldElement":
        field, a, b = self._with(other)
        return FieldElement(field, a * b % field.modulus)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "FieldElement":
        return FieldElement(self.field, -self.polynomial)

    def __sub__(self, other: Scalar) -> "FieldElement":
        return self + -other

    def __rsub__(self, other: Scalar) -> "FieldElement":
        return -self + other

    def __truediv__(self, other: Scalar) -> "FieldElement":
        return self * field_element(other) ** -1

    def __rtruediv__(self, other: Scalar) -> "FieldElement":
        return self**-1 * other

    def __pow__(self, exponent: int) -> "FieldElement":
        base, modulus, result = self.polynomial, self.field.modulus, fmpq_poly(1)
        if exponent < 0:
            if not self:
                raise ZeroDivisionError("division by zero")
            if (degree := self.field.degree) > 2:
                work = operations(5 * degree * (degree * self.height() / 64) ** 2)
                afford(f"a division by an algebraic number of degree {degree}", work)
            base = base.xgcd(modulus)[1]
        for bit in bin(abs(exponent))[2:]:
            result = result * result % modulus
            if bit == "1":
                result = result * base % modulus
        return FieldElement(self.field, result)

    def __bool__(self) -> bool:
        return not self.polynomial.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, FieldElement | int | Fraction | fmpz | fmpq):
            return NotImplemented
        other = field_element(other)
        if self.is_rational() or other.is_rational() or self.field == other.field:
            return bool(self.polynomial == other.polynomial)
        return self.ball().overlaps(other.ball()) and self.own_field() == other.own_field()

    def is_rational(self) -> bool:
        """Return whether this is a rational number."""
        return bool(self.polynomial.length() <= 1)

    def fraction(self) -> Fraction:
        """Return a rational number as Python's."""
        return Fraction(int(self.polynomial[0].p), int(self.polynomial[0].q))

    def height(self) -> int:
        """Return about the bits in a coefficient."""
        return int(self.polynomial.numer().height_bits() + self.polynomial.denom().height_bits())

    def ball(self, bits: int = 64) -> acb:
        """Return a ball that holds the number, and is so many bits smaller than it."""
        if self.is_rational():
            with ctx.workprec(bits + 8):
                return acb(self.polynomial[0])
        for working in precisions():
            if working > bits:
                with ctx.workprec(working):
                    ball = acb_poly(self.polynomial)(self.field.ball(working))
                if ball.rel_accuracy_bits() >= bits:
                    break
        return ball

    def conjugate(self) -> Self:
        """Return the complex conjugate."""
        field = self.field
        if self.is_rational() or field.ball().imag.is_zero():
            return self
        mirror = field_of_root(field.polynomial, lambda bits: field.ball(bits).conjugate())
        return type(self)(mirror, self.polynomial)

    def modulus(self) -> "FieldElement":
        """Return the absolute value of a number other than 0. Its square is a product of roots."""
        own = self.minimal_polynomial()
        products = composed_numbers(own, own, is_sum=False).inflate(2)
        return field_of_root(products, lambda bits: acb(abs(self.ball(bits)))).generator()

    def quadratic(self) -> fmpz_poly | None:
        """Return the minimal polynomial if its degree is 1 or 2, which is quick to see."""
        a = self.polynomial
        if self.is_rational():
            return fmpq_poly([-a[0], 1]).numer()
        square = (self * self).polynomial
        slope = square[a.degree()] / a[a.degree()]
        rest = square - slope * a
        return fmpq_poly([-rest[0], -slope, 1]).numer() if rest.length() <= 1 else None

    def minimal_polynomial(self) -> fmpz_poly:
        """Return that over the integers."""
        return self.quadratic() or self.own_field().polynomial

    def own_field(self) -> NumberField:
        """Return the field that has this number as its generator. It is that of no other."""
        if self._own_field is None:
            if self.polynomial.is_gen():
                return self.field
            polynomial = self.quadratic()
            if polynomial is None:
                degree, x = self.field.degree, self.field.generator()
                _afford_matrix(degree, self.height())
                rows = [self]
                while len(rows) < degree:
                    rows.append(rows[-1] * x)
                polynomial = _matrix([[row] for row in rows], degree).charpoly().numer()
            self._own_field = field_of_root(polynomial, self.ball)
        return self._own_field

    def is_real(self) -> bool:
        """Return whether the imaginary part is 0."""
        imaginary = self.ball().imag
        return imaginary.is_zero() or (imaginary.contains(0) and self == self.conjugate())

    def positive_root(self, order: int) -> "FieldElement":
        """Return the positive root of a positive number."""

        def enclosure(bits: int) -> acb:
            return acb(self.ball(bits).real.root(order))

        return adjoin([-self.own_field().generator(), *[0] * (order - 1), 1], enclosure)


def field_element(number: Scalar) -> FieldElement:
    """Return a rational number of Python or FLINT as an element, and an element as it is."""
    if isinstance(number, FieldElement):
        return number
    return FieldElement(RATIONALS, fmpq_poly([number.numerator], number.denominator))


def combined(
    operation: Callable[[Any, Any], Any], a: FieldElement, b: FieldElement
) -> FieldElement:
    """Return a sum or a product, with no field that has both: their degrees would pile up."""
    if a.field == b.field or a.is_rational() or b.is_rational():
        return operation(a, b)
    polynomial = composed_numbers(a.minimal_polynomial(), b.minimal_polynomial(), operation is add)
    return field_of_root(polynomial, lambda bits: operation(a.ball(bits), b.ball(bits))).generator()


def _afford_matrix(degree: int, height: int) -> None:
    words = degree * (height + degree) / 64 + 1
    work = f"an algebraic number of degree {degree}"
    afford(work, operations(30 * degree**3 * words + (degree * words) ** 2), 80 * degree**2 * words)


def _matrix(rows: Sequence[Sequence[FieldElement]], degree: int) -> fmpq_mat:
    return fmpq_mat([[c.polynomial[i] for c in row for i in range(degree)] for row in rows])


def common_field(numbers: Sequence[Scalar]) -> NumberField:
    """Return a field that has all these numbers, and that takes each of them."""
    fields = [a.field for a in map(field_element, numbers) if not a.is_rational()]
    field, *others = dict.fromkeys(fields or [RATIONALS])
    for other in others:
        field = compositum(field, other)
    return field


def adjoin(polynomial: Sequence[Scalar], enclosure: Enclosure) -> FieldElement:
    """
    Return the root in an ``enclosure`` of a squarefree polynomial, given by its coefficients.

    It lies in their field if it can, and else in one that has theirs as a known subfield.
    """
    field = common_field(polynomial)
    return _adjoined(field, list(map(field, polynomial)), enclosure)


def _adjoined(field: NumberField, given: list[FieldElement], enclosure: Enclosure) -> FieldElement:
    *lower, leading = given
    lower, a, zero = [c / leading for c in lower], field.generator(), field(0)
    if len(lower) == 1:
        return -lower[0]
    size, rest = field.degree * len(lower), [zero] * (len(lower) - 1)
    _afford_matrix(size, size * max(c.height() for c in lower) // 8)
    for k in count():
        powers = [[field(1), *rest]]  # of b + ka, as polynomials in b
        for _ in range(size):
            last = powers[-1]
            triples = zip([zero, *last[:-1]], last, lower, strict=True)
            powers.append([shifted + c * a * k - last[-1] * g for shifted, c, g in triples])
        wanted = _matrix([powers.pop(), [a, *rest]], field.degree).transpose()
        try:
            solved = _matrix(powers, field.degree).transpose().solve(wanted)
        except ZeroDivisionError:
            continue
        break
    top, image = map(fmpq_poly, solved.transpose().table())
    relation = fmpq_poly([1]).left_shift(size) - top
    larger = field_of_root(relation.numer(), lambda bits: enclosure(bits) + k * field.ball(bits))
    larger.subfields[field] = image % larger.modulus
    root = larger.generator() - larger(a) * k
    if larger.degree > field.degree:
        return root
    basis = [[larger(a**i)] for i in range(field.degree)]
    column = _matrix([[root]], field.degree).transpose()
    found = _matrix(basis, field.degree).transpose().solve(column)
    return FieldElement(field, fmpq_poly(found.entries()))


def compositum(first: NumberField, second: NumberField) -> NumberField:
    """Return a field that has both as known subfields, or is one of them."""
    if first == second:
        return first
    if second.degree > first.degree:
        first, second = second, first
    if second in first.subfields:
        return first
    larger, images = _joined(first, second)
    if larger == first:
        larger = first
    larger.subfields.update(images)
    return larger


@lru_cache(maxsize=256)
def _joined(
    first: NumberField, second: NumberField
) -> tuple[NumberField, dict[NumberField, fmpq_poly]]:
    root = _adjoined(first, _factor_over(first, second), second.ball)
    return root.field, root.field.subfields | {second: root.polynomial}


def _factor_over(field: NumberField, other: NumberField) -> list[FieldElement]:
    """Return the minimal polynomial over a field of the generator of another (Trager's method)."""
    degree = field.degree * other.degree
    bits = degree + sum(degree // f.degree * f.polynomial.height_bits() for f in (field, other))
    afford(f"an algebraic number of degree {degree}", operations(10 * degree**3 * (1 + bits / 64)))
    for k in count(1):
        multiples = field.modulus(fmpq_poly([0, 1], k)).numer()
        norm = composed_numbers(multiples, other.polynomial, is_sum=True)
        if norm.gcd(norm.derivative()).degree() == 0:
            break
    of_sum = field_of_root(norm, lambda bits: other.ball(bits) + k * field.ball(bits)).polynomial
    whole, shift = list(map(field, other.polynomial.coeffs())), field.generator() * k
    if of_sum.degree() == degree:
        return whole
    rest: list[FieldElement] = []
    for c in reversed(of_sum.coeffs()):  # of_sum(y + ka) modulo the whole polynomial
        pairs = zip([field(c), *rest], [*rest, 0], strict=True)
        rest = divide([lower + shift * same for lower, same in pairs], whole)[1]
    return gcd(whole, rest)
