"""What an equation and a recurrence have in common: each is a power series."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Self

from sage.rings.fraction_field_element import FractionFieldElement
from sage.structure.element import Expression

from sage_schroder.algebra.polynomials import LaurentMonomials, Monomials
from sage_schroder.algebra.series import DenseSeries, first_terms, power, product, reciprocal
from sage_schroder.formulas.differential_equations import DifferentialEquation
from sage_schroder.formulas.given import (
    coefficient,
    is_polynomial,
    names_of_marks,
    values_of_marks,
    variables_in,
)
from sage_schroder.formulas.notation import Formula, sage_polynomials
from sage_schroder.formulas.series_formulas import SeriesFormula
from sage_schroder.storage import stored_name
from sage_schroder.support.arguments import natural

FirstTerms = Callable[[int], Sequence[object]]
"""Gives so many first terms of a series."""


def is_polynomial_in_marks(terms: Sequence[LaurentMonomials]) -> bool:
    """Return whether no exponent is negative."""
    return all(e >= 0 for term in terms for marks in term for e in marks)


class HolonomicSeries(SeriesFormula):
    r"""
    A power series in x with a linear recurrence: an ``Equation`` or a ``Recurrence``.

    Series add and multiply, with each other and with polynomials in x and the marks. They divide by
    an equation or a polynomial. Equations give an equation, and all else gives a recurrence. Marks
    with the same name are the same.

    EXAMPLES::

        sage: from sage_schroder import Equation, Recurrence
        sage: C, R = Equation("F = 1 + x*F^2"), Recurrence("a(n) = n*a(n - 1)", [1])
        sage: x = polygen(ZZ, "x")
        sage: 1 + x*C^2 == C == 1/(1 - x*C)
        True
        sage: (C + R)[:6], (C * R)[:6]
        ([2, 2, 4, 11, 38, 162], [1, 2, 5, 15, 53, 222])
    """

    _algebraic: "HolonomicSeries | None" = None
    """The equation from which a recurrence was made, which has better ways to some answers."""

    @abstractmethod
    def recurrence(self) -> "HolonomicSeries": ...

    @abstractmethod
    def asymptotics(self, terms: int = 1) -> Formula: ...

    @property
    @abstractmethod
    def _differential_relation(self) -> list[Monomials]:
        """The weights with which 1, F, F', ... sum to zero."""

    @classmethod
    @abstractmethod
    def _of_polynomial(cls, polynomial: LaurentMonomials, names: Sequence[str]) -> Self:
        """Return a polynomial in x and the marks as a series."""

    @abstractmethod
    def _renamed(self, old: Sequence[str], new: Sequence[str]) -> Self:
        """Call the marks ``old``, and return the series in the marks ``new``, which has them."""

    @abstractmethod
    def _substituted(self, value: LaurentMonomials, name: str) -> Self:
        """Put a value, in the other marks, for the first one. Errors call that ``name``."""

    @abstractmethod
    def _keeps_polynomials(self) -> bool:
        """Return whether the formula itself shows that no term has a negative power of a mark."""

    @cached_property
    def _has_polynomial_terms(self) -> bool:
        """Whether that is known, from the formula or from the series that this was made from."""
        return not self._names or self._keeps_polynomials()

    def _made_from(self, *operands: "HolonomicSeries") -> Self:
        """Return this series, whose terms are polynomials in those of some others."""
        if all(series._has_polynomial_terms for series in operands):
            self._has_polynomial_terms = True
        return self

    @abstractmethod
    def _plus(self, other: Self, terms: FirstTerms) -> Self: ...

    @abstractmethod
    def _times(self, other: Self, terms: FirstTerms) -> Self: ...

    @abstractmethod
    def _power(self, exponent: int, terms: FirstTerms) -> "HolonomicSeries": ...

    @abstractmethod
    def _lowered(self, places: int) -> Self:
        """Return the series over a power of x that divides it."""

    @abstractmethod
    def _reciprocal(self, terms: FirstTerms) -> "HolonomicSeries": ...

    @abstractmethod
    def _is_zero(self) -> bool: ...

    @stored_name("Equation.differential_equation")
    def differential_equation(self) -> DifferentialEquation:
        r"""
        Return a linear one, with a polynomial on the right. An equation gives the least order.

        EXAMPLES::

            sage: from sage_schroder import Recurrence, SeparablePermutations
            sage: SeparablePermutations(avoiding=["231"]).equation().differential_equation()
            (4*x^2 - x)*F' + (2*x - 1)*F = -1
            sage: Recurrence("a(n) = n*a(n - 1)", [1]).differential_equation()
            x^2*F' + (x - 1)*F = -1
        """
        names = names_of_marks(self._names, ["F", "x"])
        return DifferentialEquation(self._algebraic or self, self._differential_relation, names)

    def subs(self, values: object = None, /, **named: object) -> Self:
        r"""
        Return the series with numbers, or polynomials in any marks, for some of the marks.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: E = SchroderPaths().equation("number_of_peaks")
            sage: E.subs(t=0)
            x*F^2 - F + 1 = 0, where F = 1 + x + 2*x^2 + 5*x^3 + ...
            sage: E.recurrence().subs(t=1) == SchroderPaths().equation().recurrence()
            True
            sage: E.subs(t="u - 1")[3]
            u^3 + 3*u^2 + u
        """
        given = values_of_marks(values, named, self._names)
        brought = [name for value in given.values() for name in variables_in(value)]
        kept = [name for name in self._names if name not in given or name in brought]
        final = list(names_of_marks(list(dict.fromkeys([*kept, *brought])), ["x"]))
        # The values may use the old names, so those step aside first.
        aside = {name: "old_" * (1 + max(map(len, final), default=0)) + name for name in given}
        old = [aside.get(name, name) for name in self._names]
        series = self._renamed(old, [*aside.values(), *final])._made_from(self)
        for name, value in given.items():
            read = coefficient(value, series._names[1:], f"the value of {name}")
            before, series = series, series._substituted(read, name)
            if is_polynomial_in_marks([read]):
                series = series._made_from(before)
        return series

    def _operand(self, value: object) -> "HolonomicSeries | None":
        """Return a series as it is, and a rational function as a series of this type."""
        if isinstance(value, HolonomicSeries):
            return value
        if not is_polynomial(value):
            return None
        if isinstance(value, FractionFieldElement | Expression):
            return self._constant(value.numerator()) / self._constant(value.denominator())
        return self._constant(value)

    def _constant(self, polynomial: object) -> Self:
        marks = [name for name in variables_in(polynomial) if name != "x"]
        if "x" in self._names and "x" in variables_in(polynomial):
            raise ValueError("x is a mark of this series: give it another name with subs")
        return self._of_polynomial(coefficient(polynomial, ["x", *marks], "an operand"), marks)

    def _alike(self, value: object) -> tuple["HolonomicSeries", "HolonomicSeries"] | None:
        """Return both operands as series of one type, in the same marks."""
        first: HolonomicSeries = self
        if (other := self._operand(value)) is None:
            return None
        if type(other) is not type(self):
            first, other = self.recurrence(), other.recurrence()
        names = sorted({*first._names, *other._names})
        orders = {series._names for series in (first, other) if len(series._names) == len(names)}
        names = list(min(orders, default=names))
        a, b = (s._renamed(s._names, names)._made_from(s) for s in (first, other))
        return a, b

    def _dense(self, m: int, *others: "HolonomicSeries") -> list[DenseSeries]:
        """Return m terms of this series and of some others, in one of Sage's rings."""
        terms = [term for series in (self, *others) for term in series._at(range(m))]
        zero, *elements = sage_polynomials([{}, *terms], self._names)
        return [DenseSeries(elements[i * m : i * m + m], zero) for i in range(1 + len(others))]

    def __add__(self, other: object) -> "HolonomicSeries":
        if (pair := self._alike(other)) is None:
            return NotImplemented
        a, b = pair
        total = a._plus(b, lambda m: first_terms(DenseSeries.__add__(*a._dense(m, b)), m))
        return total._made_from(a, b)

    def __mul__(self, other: object) -> "HolonomicSeries":
        if (pair := self._alike(other)) is None:
            return NotImplemented
        a, b = pair

        def terms(m: int) -> Sequence[object]:
            left, right = a._dense(m, b)
            return first_terms(product(left, right, m), m)

        return a._times(b, terms)._made_from(a, b)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "HolonomicSeries":
        return self * -1

    def __sub__(self, other: object) -> "HolonomicSeries":
        if (pair := self._alike(other)) is None:
            return NotImplemented
        return pair[0] + -pair[1]

    def __rsub__(self, other: object) -> "HolonomicSeries":
        return (-self).__add__(other)

    def __truediv__(self, other: object) -> "HolonomicSeries":
        if (divisor := self._operand(other)) is None:
            return NotImplemented
        if divisor.is_zero():
            raise ZeroDivisionError("this divides by the series 0")
        length = 1
        while not any(first := divisor._at(range(length))):
            length *= 2
        order, lowest = next((n, term) for n, term in enumerate(first) if term)
        if any(self._at(range(order))):
            raise ValueError("this quotient is no power series: it has a negative power of x")
        (marks, c), *others = lowest.items()
        if others:
            raise ValueError("a divisor must begin with a single term in the marks, not a sum")
        unit: LaurentMonomials = {tuple(-e for e in marks): 1 / Fraction(c)}
        lowered = divisor._lowered(order)

        def terms(m: int) -> Sequence[object]:
            zero, scale, *found = sage_polynomials(
                [{}, unit, *lowered._at(range(m))], lowered._names
            )
            return first_terms(reciprocal(DenseSeries(found, zero) * scale, m) * scale, m)

        inverse = lowered._reciprocal(terms)
        if is_polynomial_in_marks([unit]):
            inverse = inverse._made_from(divisor)
        return self._lowered(order)._made_from(self) * inverse

    def __rtruediv__(self, other: object) -> "HolonomicSeries":
        return NotImplemented if (dividend := self._operand(other)) is None else dividend / self

    def __pow__(self, exponent: object) -> "HolonomicSeries":
        k = natural(exponent, "the exponent of a series")
        raised = self._power(k, lambda m: first_terms(power(self._dense(m)[0], k, m), m))
        return raised._made_from(self)

    def is_zero(self) -> bool:
        r"""
        Return whether every term is 0. So a difference tells whether two series are the same.

        EXAMPLES::

            sage: from sage_schroder import Equation, Recurrence
            sage: R = Recurrence("a(n) = 3*a(n - 1) - 2*a(n - 2)", [1, 2])
            sage: (Equation("F = 1 + 2*x*F") - R).is_zero(), (R - 1).is_zero()
            (True, False)
        """
        return self._is_zero()
