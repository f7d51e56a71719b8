"""What an equation and a recurrence have in common: each is a power series."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, Self

from flint import fmpq
from sage.rings.integer import Integer

from sage_schroder.algebra.modular import prime_powers, residue_of
from sage_schroder.algebra.polynomials import LaurentMonomials, Monomials, flint_rational
from sage_schroder.algebra.series import DenseSeries, first_terms, power, product
from sage_schroder.formulas.differential_equations import DifferentialEquation
from sage_schroder.formulas.given import (
    coefficient,
    indices_of,
    is_polynomial,
    names_of_marks,
    values_of_marks,
    variables_in,
)
from sage_schroder.formulas.notation import Formula, sage_polynomials
from sage_schroder.storage import stored_name
from sage_schroder.support.arguments import natural

FirstTerms = Callable[[int], Sequence[object]]
"""Gives so many first terms of a series."""

_SMALL_INDEX = 1000  # up to here an exact term costs less than its residue


class HolonomicSeries(Formula):
    r"""
    A power series in x with a linear recurrence: an ``Equation`` or a ``Recurrence``.

    ``S[n]`` is a term, and ``S[m:n]`` a list of them. Series add, subtract and multiply, with each
    other and with polynomials in x and the marks. Equations give an equation, and all else gives a
    recurrence. Marks with the same name are the same.

    EXAMPLES::

        sage: from sage_schroder import Equation, Recurrence
        sage: C, R = Equation("F = 1 + x*F^2"), Recurrence("a(n) = n*a(n - 1)", [1])
        sage: x = polygen(ZZ, "x")
        sage: 1 + x*C^2 == C
        True
        sage: (C + R)[:6], (C * R)[:6]
        ([2, 2, 4, 11, 38, 162], [1, 2, 5, 15, 53, 222])
    """

    _names: tuple[str, ...]

    @abstractmethod
    def recurrence(self) -> "HolonomicSeries": ...

    @abstractmethod
    def asymptotics(self, terms: int = 1) -> Formula: ...

    @property
    @abstractmethod
    def _differential_relation(self) -> list[Monomials]:
        """The weights with which 1, F, F', ... sum to zero."""

    @abstractmethod
    def _at(self, indices: range) -> list[LaurentMonomials]:
        """Return the terms at some increasing indices."""

    @abstractmethod
    def _residue(self, n: int, p: int, e: int) -> int | None:
        """Return a distant term with no marks modulo p^e, or None if it takes the exact term."""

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
    def _plus(self, other: Self, terms: FirstTerms) -> Self: ...

    @abstractmethod
    def _times(self, other: Self, terms: FirstTerms) -> Self: ...

    @abstractmethod
    def _power(self, exponent: int, terms: FirstTerms) -> "HolonomicSeries": ...

    def _numbers(self, start: int, stop: int) -> list[fmpq]:
        return [flint_rational(term.get((), 0)) for term in self._at(range(start, stop))]

    def __getitem__(self, index: object) -> Any:
        if not isinstance(index, slice):
            return self.term(index)
        indices = indices_of(index)
        return sage_polynomials(self._at(indices) if indices else [], self._names)

    def __iter__(self) -> Iterator[Any]:
        raise TypeError("the sequence is infinite: take a slice of it, such as R[:10]")

    def terms(self, m: object) -> list[Any]:
        r"""
        Return the first m terms.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation("number_of_hills").terms(4)
            [1, t + 1, t^2 + 2*t + 3, t^3 + 3*t^2 + 7*t + 11]
        """
        return list(self[: natural(m, "the number of terms")])

    def term(self, n: object, modulus: object = None) -> Any:
        r"""
        Return the coefficient of `x^n`, or its least residue modulo a positive integer.

        Without marks, the residue needs no large numbers, even if a prime of the modulus divides
        the leading coefficient. The exception is a recurrence, with no equation behind it, that has
        another solution with exponentially growing powers of that prime in its denominators. There,
        and with marks, the exact term is reduced.

        EXAMPLES::

            sage: from sage_schroder import Recurrence, SchroderPaths
            sage: E = SchroderPaths().equation()
            sage: E.term(10), E.term(10^4, modulus=1000) == E[10^4] % 1000
            (1037718, True)
            sage: apery = Recurrence(
            ....:     "n^3 a(n) = (34n^3 - 51n^2 + 27n - 5) a(n-1) - (n-1)^3 a(n-2)", [1, 5])
            sage: apery.term(10^9 + 1, modulus=8)
            5
        """
        n = natural(n, "an index")
        exact = cache(lambda: self._at(range(n, n + 1))[0])
        if modulus is None:
            return sage_polynomials([exact()], self._names)[0]
        m = natural(modulus, "the modulus", 1)
        if self._names or n <= _SMALL_INDEX:
            reduced = {marks: r for marks, c in exact().items() if (r := residue_of(c, m))}
            return sage_polynomials([reduced], self._names)[0]
        total = 0
        for p, e in prime_powers(m):
            if (residue := self._residue(n, p, e)) is None:
                residue = residue_of(exact().get((), 0), p**e)
            total += residue * (others := m // p**e) * pow(others, -1, p**e)
        return Integer(total % m)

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
        return DifferentialEquation(self, self._differential_relation, names)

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
        kept = [name for name in self._names if name not in given]
        brought = [name for value in given.values() for name in variables_in(value)]
        final = list(names_of_marks(list(dict.fromkeys([*kept, *brought])), ["x"]))
        # The values may use the old names, so those step aside first.
        aside = {name: "old_" * (1 + max(map(len, final), default=0)) + name for name in given}
        old = [aside.get(name, name) for name in self._names]
        series = self._renamed(old, [*aside.values(), *final])
        for name, value in given.items():
            read = coefficient(value, series._names[1:], f"the value of {name}")
            series = series._substituted(read, name)
        return series

    def _alike(self, other: object) -> tuple["HolonomicSeries", "HolonomicSeries"] | None:
        """Return both operands as series of one type, in the same marks."""
        first: HolonomicSeries = self
        if not isinstance(other, HolonomicSeries):
            if not is_polynomial(other):
                return None
            marks = [name for name in variables_in(other) if name != "x"]
            if "x" in self._names and "x" in variables_in(other):
                raise ValueError("x is a mark of this series: give it another name with subs")
            other = self._of_polynomial(coefficient(other, ["x", *marks], "an operand"), marks)
        elif type(other) is not type(self):
            first, other = self.recurrence(), other.recurrence()
        names = sorted({*first._names, *other._names})
        orders = {series._names for series in (first, other) if len(series._names) == len(names)}
        names = list(min(orders, default=names))
        return first._renamed(first._names, names), other._renamed(other._names, names)

    def _dense(self, m: int, *others: "HolonomicSeries") -> list[DenseSeries]:
        """Return m terms of this series and of some others, in one of Sage's rings."""
        terms = [term for series in (self, *others) for term in series._at(range(m))]
        zero, *elements = sage_polynomials([{}, *terms], self._names)
        return [DenseSeries(elements[i * m : i * m + m], zero) for i in range(1 + len(others))]

    def __add__(self, other: object) -> "HolonomicSeries":
        if (pair := self._alike(other)) is None:
            return NotImplemented
        a, b = pair
        return a._plus(b, lambda m: first_terms(DenseSeries.__add__(*a._dense(m, b)), m))

    def __mul__(self, other: object) -> "HolonomicSeries":
        if (pair := self._alike(other)) is None:
            return NotImplemented
        a, b = pair

        def terms(m: int) -> Sequence[object]:
            left, right = a._dense(m, b)
            return first_terms(product(left, right, m), m)

        return a._times(b, terms)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "HolonomicSeries":
        return self * -1

    def __sub__(self, other: object) -> "HolonomicSeries":
        if (pair := self._alike(other)) is None:
            return NotImplemented
        return pair[0] + -pair[1]

    def __rsub__(self, other: object) -> "HolonomicSeries":
        return (-self).__add__(other)

    def __pow__(self, exponent: object) -> "HolonomicSeries":
        k = natural(exponent, "the exponent of a series")
        return self._power(k, lambda m: first_terms(power(self._dense(m)[0], k, m), m))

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

    @abstractmethod
    def _is_zero(self) -> bool: ...
