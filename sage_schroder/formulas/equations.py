"""An algebraic series, given by its minimal polynomial and its first terms, and what follows."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import cached_property
from math import inf
from typing import Any, Self

from flint import fmpq

from sage_schroder.algebra.algebraic_residues import residue_of_root
from sage_schroder.algebra.branches import (
    FirstTermsError,
    NoSuchRoot,
    TooFewTerms,
    dividing_marks,
    expand,
    expansion_cost,
)
from sage_schroder.algebra.composed import composed_power, composed_product, composed_sum
from sage_schroder.algebra.factoring import factors_with_first_variable
from sage_schroder.algebra.function_fields import differential_relation
from sage_schroder.algebra.polynomials import (
    LaurentMonomials,
    Monomials,
    by_first_variable,
    cleared,
    integer_context,
    monomials,
)
from sage_schroder.algebra.substitution import Substitution, renamed
from sage_schroder.formulas.analysis.asymptotics import Asymptotics
from sage_schroder.formulas.analysis.transfer import equation_asymptotics
from sage_schroder.formulas.closed_forms import ClosedForm, solve
from sage_schroder.formulas.differential_equations import recurrence_of
from sage_schroder.formulas.given import first_terms, integer_polynomials, names_of_marks
from sage_schroder.formulas.holonomic import FirstTerms, HolonomicSeries
from sage_schroder.formulas.notation import Notation, frozen, sage_polynomials
from sage_schroder.formulas.proofs.derivable import DerivableEquation
from sage_schroder.formulas.recurrences import Recurrence
from sage_schroder.formulas.statements import Text, read_equation
from sage_schroder.limits import LimitError
from sage_schroder.storage import stored_name
from sage_schroder.support.budget import within

__all__ = ["Equation", "Recurrence"]


_EXPANDED = 1200  # past this many terms, a recurrence is faster than Newton's method
_EXPANDED_WITH_MARKS = 60
_SECONDS_FOR_A_CHECK = 10


@stored_name("Equation")
class Equation(HolonomicSeries, DerivableEquation):
    r"""
    The power series F in x that is a root of ``polynomial`` and begins with ``start``.

    Sets make their own with ``equation()``. Two equations are equal if their series are. Terms,
    sums, products and ``subs`` are those of
    :class:`~sage_schroder.formulas.holonomic.HolonomicSeries`.

    INPUT:

    - ``polynomial`` -- in ``F``, ``x`` and the ``names``; of Sage, of FLINT (in that order of the
      variables), or a dictionary from exponents to coefficients. It may also be an equation, as
      text or symbolic, or a closed form. Only the factor that F needs is kept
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
        polynomial: object,
        start: object = (),
        names: object = (),
        proved: bool = True,
        spare: int | None = None,
    ) -> None:
        self._names = names_of_marks(names, ["F", "x"])
        self._proved, self._spare = bool(proved), spare
        stated: dict[int, LaurentMonomials] = {}
        if isinstance(polynomial, bool):
            raise ValueError(f"this comparison is already {polynomial}: write p - q for p == q")
        if isinstance(polynomial, ClosedForm):
            self._names, polynomial = self._names or polynomial._variables[1:], f"F = {polynomial}"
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

    def __reduce__(self) -> tuple[object, ...]:
        data = self._monomials, self._start, self._names, self._proved, self._spare
        return self._stored_as("Equation", *data)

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

    def _at(self, indices: range) -> list[LaurentMonomials]:
        stop = indices[-1] + 1 if indices else 0
        if stop > (_EXPANDED_WITH_MARKS if self._names else _EXPANDED) and "n" not in self._names:
            # Finding the recurrence must not take longer than doing without it.
            seconds = (
                inf if self._names else expansion_cost(self._monomials, self._start, stop).seconds
            )
            recurrence = None
            with suppress(LimitError), within(min(seconds, stop**2 / _EXPANDED_WITH_MARKS**2)):
                recurrence = self._recurrence
            if recurrence is not None:
                return recurrence._at(indices)
        return self._terms(stop)[indices.start :: indices.step]

    def _numbers(self, start: int, stop: int) -> list[fmpq]:
        with within(_SECONDS_FOR_A_CHECK):
            return super()._numbers(start, stop)

    def _residue(self, n: int, p: int, e: int) -> int | None:
        def by_recurrence() -> int | None:
            return self._recurrence._unrolling.residue(n, p, e)

        return residue_of_root(self._monomials, self._start, n, p, e, by_recurrence)

    def _is_zero(self) -> bool:
        return min(self._monomials)[0] > 0

    @classmethod
    def _of_polynomial(cls, polynomial: LaurentMonomials, names: Sequence[str]) -> Self:
        terms = {(0, *exponents): -c for exponents, c in polynomial.items()}
        return cls(cleared([terms | {(1, 0, *[0] * len(names)): 1}])[0], (), names)

    @classmethod
    def _root(
        cls, polynomial: Monomials, terms: FirstTerms, names: Sequence[str], proved: bool
    ) -> Self:
        """Return the root that has these terms. It is known to be one."""
        m = 4
        while True:
            with suppress(TooFewTerms):
                return cls(polynomial, terms(m), names, proved)
            m *= 2

    def _renamed(self, old: Sequence[str], new: Sequence[str]) -> Self:
        if tuple(old) == tuple(new) == self._names:
            return self
        start = [renamed(term, old, new) for term in self._start]
        return type(self)(renamed(self._monomials, old, new), start, new, self._proved)

    @cached_property
    def _dividing_marks(self) -> set[int]:
        return dividing_marks(self._monomials, self._start)

    def _keeps_polynomials(self) -> bool:
        return any(not s.derived.is_laurent() for s in self._systems) or not self._dividing_marks

    def _substituted(self, value: LaurentMonomials, name: str) -> Self:
        put = Substitution(value, len(self._names) - 1, name)
        if not (put.is_unit() or self._has_polynomial_terms) and 0 in self._dividing_marks:
            self._recurrence._substituted(value, name)  # which refuses any negative power
        (polynomial,) = cleared([put(self._monomials)])
        return self._root(
            polynomial, lambda m: list(map(put, self._terms(m))), self._names[1:], self._proved
        )

    def _plus(self, other: Self, terms: FirstTerms) -> Self:
        if self == other:
            doubled = {e: c << self.degree() - e[0] for e, c in self._monomials.items()}
            return self._with(other, doubled, terms)
        return self._with(other, composed_sum(self._monomials, other._monomials), terms)

    def _times(self, other: Self, terms: FirstTerms) -> Self:
        if self == other:
            return self._with(other, composed_power(self._monomials, 2), terms)
        return self._with(other, composed_product(self._monomials, other._monomials), terms)

    def _power(self, exponent: int, terms: FirstTerms) -> Self:
        return self._with(self, composed_power(self._monomials, exponent), terms)

    def _lowered(self, places: int) -> Self:
        def terms(m: int) -> Sequence[object]:
            return self._terms(places + m)[places:]

        polynomial = {(i, j + i * places, *e): c for (i, j, *e), c in self._monomials.items()}
        return self._with(self, polynomial, terms) if places else self

    def _reciprocal(self, terms: FirstTerms) -> Self:
        polynomial = {(self.degree() - i, *e): c for (i, *e), c in self._monomials.items()}
        return self._with(self, polynomial, terms)

    def _with(self, other: Self, polynomial: Monomials, terms: FirstTerms) -> Self:
        return self._root(polynomial, terms, self._names, self._proved and other._proved)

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
        return differential_relation(self._monomials)

    @cached_property
    def _recurrence(self) -> Recurrence:
        names = names_of_marks(self._names, ["n"])
        coefficients, start = recurrence_of(self._differential_relation)
        recurrence = Recurrence(coefficients, self._terms(start), names, self._proved)
        recurrence._algebraic = self
        return recurrence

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

    @stored_name("Equation.asymptotics")
    def asymptotics(self, terms: int = 1) -> Asymptotics:
        r"""
        Return so many ``terms`` of the expansion of the coefficients. There must be no marks.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutations
            sage: SeparablePermutations(avoiding=["231"]).equation().asymptotics()
            a(n) ~ 0.5641895835 * 4^n * n^(-3/2) (proved, and checked at n = 1000)
        """
        if self._names:
            raise ValueError("asymptotics are for counts: take no statistics, or use subs first")
        return equation_asymptotics(self, self._monomials, self._start, self._numbers, terms)
