"""An algebraic series, given by its minimal polynomial and its first terms, and what follows."""

from collections.abc import Hashable
from contextlib import suppress
from functools import cached_property
from typing import Any

from flint import fmpq

from sage_schroder.algebra.branches import (
    FirstTermsError,
    NoSuchRoot,
    TooFewTerms,
    expand,
    expansion_cost,
)
from sage_schroder.algebra.factoring import factors_with_first_variable
from sage_schroder.algebra.function_fields import FunctionField
from sage_schroder.algebra.polynomials import (
    LaurentMonomials,
    Monomials,
    by_first_variable,
    flint_rational,
    integer_context,
    monomials,
)
from sage_schroder.formulas.asymptotics import Asymptotics, Vanishing
from sage_schroder.formulas.closed_forms import ClosedForm, solve
from sage_schroder.formulas.differential_equations import DifferentialEquation, recurrence_of
from sage_schroder.formulas.given import first_terms, integer_polynomials, names_of_marks
from sage_schroder.formulas.notation import Formula, Notation, frozen, sage_polynomials
from sage_schroder.formulas.recurrences import Recurrence
from sage_schroder.formulas.singularities import dominant_singularities
from sage_schroder.formulas.statements import Text, read_equation
from sage_schroder.limits import LimitError
from sage_schroder.notation.exact_numbers import rational
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import natural
from sage_schroder.support.budget import within

__all__ = ["Equation", "Recurrence"]


_EXPANDED = 1200  # past this many terms, a recurrence is faster than Newton's method
_SECONDS_FOR_A_CHECK = 10


@stored_name("Equation")
class Equation(Formula):
    r"""
    The power series F in x that is a root of ``polynomial`` and begins with ``start``.

    Sets make their own with ``equation()``. Two equations are equal if their series are.

    INPUT:

    - ``polynomial`` -- in ``F``, ``x`` and the ``names``; of Sage, of FLINT (in that order of the
      variables), or a dictionary from exponents to coefficients. It may also be an equation, as
      text or symbolic. Only the factor that F needs is kept
    - ``start`` -- enough first terms to single out the root, if it has rivals: numbers, or Laurent
      polynomials in the ``names``
    - ``proved``, ``spare`` -- for a guess: false, and the number of terms that checked it

    EXAMPLES::

        sage: from sage_schroder import Equation
        sage: _.<F, x> = ZZ[]
        sage: Equation(1 + x*F^3 - F, [1])
        x*F^3 - F + 1 = 0, where F = 1 + x + 3*x^2 + 12*x^3 + ...
        sage: Equation("F = 1 + x*F^2").terms(6)
        [1, 1, 2, 5, 14, 42]
        sage: Equation(F^2 - 1 + 4*x, [2])
        Traceback (most recent call last):
        ...
        FirstTermsError: no root of this polynomial begins with these terms
    """

    def __init__(
        self,
        polynomial: Any,
        start: Any = (),
        names: Any = (),
        proved: bool = True,
        spare: int | None = None,
    ) -> None:
        self._names = names_of_marks(names, ["F", "x"])
        self._proved, self._spare = bool(proved), spare
        stated: dict[int, LaurentMonomials] = {}
        if isinstance(polynomial, bool):
            raise ValueError(f"this comparison is already {polynomial}: write p - q for p == q")
        if isinstance(polynomial, Text):
            statement = read_equation(polynomial, self._names)
            (polynomial,), stated = statement.polynomials, statement.terms
            self._names = names_of_marks(statement.names, ["F", "x"])
            self._proved, self._spare = self._proved and statement.proved, spare or statement.spare
        (terms,) = integer_polynomials([polynomial], ("F", "x", *self._names))
        given, _ = first_terms(start, self._names, stated)
        context = integer_context(2 + len(self._names))
        roots = []
        for factor in factors_with_first_variable(context.from_dict(terms)):
            minimal = monomials(factor if factor.leading_coefficient() > 0 else -factor)
            with suppress(NoSuchRoot):
                found, fixing = expand(minimal, given, len(given))
                if found == given:
                    roots.append((minimal, given[:fixing]))
        if not roots and not given:
            raise FirstTermsError("no root of this polynomial is a power series")
        if not roots:
            raise FirstTermsError("no root of this polynomial begins with these terms")
        if len(roots) > 1:
            raise TooFewTerms("several roots begin with these terms: give more of them")
        self._monomials, self._start = roots[0]
        if not given:
            self._terms(1)  # refuses a root such as 1/(1 - t), which no first term has ruled out

    def __reduce__(self) -> Any:
        data = self._monomials, self._start, self._names, self._proved, self._spare
        return stored_as("Equation", *data)

    def _key(self) -> Hashable:
        return frozen([self._monomials, *self._start]), self._names

    def _written(self, notation: Notation) -> str:
        parts = by_first_variable(self._monomials)
        pairs = [(part, notation.power("F", i)) for i, part in enumerate(parts)]
        first = self._terms(max(len(self._start), 4))
        while len(self._start) > 1 and not any(first[len(self._start) - 1 :]):
            first = self._terms(2 * len(first))  # only a later term shows that these are 0
        series = notation.combination(
            ((term, notation.power("x", n)) for n, term in enumerate(first)), self._names
        )
        return (
            f"{notation.combination(reversed(pairs), ('x', *self._names))} = 0"
            f"{notation.words(', where ')}F = {series} + {notation.dots}"
            f"{self._remark(notation, self._spare)}"
        )

    def _terms(self, m: int) -> list[LaurentMonomials]:
        return expand(self._monomials, self._start, m)[0]

    def _numbers(self, start: int, stop: int) -> list[fmpq]:
        if stop > _EXPANDED:
            with within(_SECONDS_FOR_A_CHECK):
                return [flint_rational(rational(a)) for a in self.recurrence()[start:stop]]
        return [flint_rational(term.get((), 0)) for term in self._terms(stop)[start:]]

    def polynomial(self) -> Any:
        r"""
        Return the minimal polynomial, in ``F``, ``x`` and the names.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutations
            sage: SeparablePermutations().equation().polynomial()
            F^2 + F*x - 3*F + 2
        """
        return sage_polynomials([self._monomials], ("F", "x", *self._names))[0]

    def degree(self) -> int:
        r"""
        Return the degree in F.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutations
            sage: SeparablePermutations(avoiding=["1342"]).equation().degree()
            4
        """
        return max(self._monomials)[0]

    def terms(self, m: int) -> list[Any]:
        r"""
        Return the first m coefficients of F.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation("number_of_hills").terms(4)
            [1, t + 1, t^2 + 2*t + 3, t^3 + 3*t^2 + 7*t + 11]
        """
        m = natural(m, "the number of terms")
        if m > _EXPANDED and not self._names:
            seconds = expansion_cost(self._monomials, self._start, m).seconds
            with suppress(LimitError), within(seconds):
                return list(self.recurrence()[:m])
        return sage_polynomials(self._terms(m), self._names)

    @stored_name("Equation.closed_form")
    def closed_form(self) -> ClosedForm:
        r"""
        Return F as a rational function, or with one square root.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutations
            sage: SeparablePermutations().equation().closed_form()
            (3 - x - sqrt(1 - 6*x + x^2))/2
        """
        if self.degree() > 2:
            raise ValueError(f"a closed form needs degree 1 or 2, and this has {self.degree()}")
        return ClosedForm(self, solve(self._monomials, self._terms), self._names)

    @cached_property
    def _differential_relation(self) -> list[Monomials]:
        goal = "the differential equation of this series"
        return FunctionField(self._monomials, goal).differential_relation()

    @stored_name("Equation.differential_equation")
    def differential_equation(self) -> DifferentialEquation:
        r"""
        Return the linear differential equation of least order, with a polynomial on the right.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutations
            sage: SeparablePermutations(avoiding=["231"]).equation().differential_equation()
            (4*x^2 - x)*F' + (2*x - 1)*F = -1
        """
        return DifferentialEquation(self, self._differential_relation, self._names)

    @cached_property
    def _recurrence(self) -> Recurrence:
        names = names_of_marks(self._names, ["n"])
        coefficients, start = recurrence_of(self._differential_relation)
        return Recurrence(coefficients, self._terms(start), names, self._proved)

    def recurrence(self) -> Recurrence:
        r"""
        Return the recurrence that the differential equation gives. A shorter one may exist.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: R = SchroderPaths().equation().recurrence(); R
            (n + 1)*a(n) - (6*n - 3)*a(n - 1) + (n - 2)*a(n - 2) = 0 for n >= 2,
            where a(0) = 1, a(1) = 2
            sage: R[20]
            17518619320890
        """
        return self._recurrence

    @cached_property
    def _asymptotics(self) -> Asymptotics:
        parts = by_first_variable(self._monomials)
        if len(parts) == 2 and list(parts[1]) == [(0,)]:
            return Vanishing(self, max(parts[0], default=(-1,))[0] + 1)
        field = FunctionField(self._monomials, "the analysis of this series")
        dominant = dominant_singularities(field, lambda m: self._numbers(0, m))
        return Asymptotics(self, dominant, self._numbers)

    @stored_name("Equation.asymptotics")
    def asymptotics(self) -> Asymptotics:
        r"""
        Return how the coefficients grow. The equation must have no statistics.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutations
            sage: SeparablePermutations(avoiding=["231"]).equation().asymptotics()
            a(n) ~ 0.5641895835 * 4^n * n^(-3/2) (proved, and checked at n = 1000)
        """
        if self._names:
            raise ValueError("asymptotics are for counts: take the equation with no statistics")
        return self._asymptotics
