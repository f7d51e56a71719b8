"""A series that is given by equations in which its arguments change, such as a q-equation."""

from collections.abc import Hashable, Sequence

from sage_schroder.algebra.polynomials import LaurentMonomials
from sage_schroder.formulas.series_formulas import SeriesFormula
from sage_schroder.grammars.functional_systems import (
    FunctionalSystem,
    FunctionalTerm,
    Powers,
    SeriesDefinition,
    first_coefficients,
    lines,
)
from sage_schroder.notation.writing import TEXT, Notation
from sage_schroder.storage import stored_as, stored_name


class FunctionalEquation(SeriesFormula):
    r"""
    The equations of F, and of any series that it needs. Sets make it with ``functional_equation``.

    In a sum over sizes, ``A[i]`` is the coefficient of `x^i` in A. Two of these are equal if they
    are written alike.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: Q = SchroderPaths().functional_equation("area", names="q"); Q
        F(x, q) = 1 + x*F(x, q) + x*F(x*q, q)*F(x, q)
        sage: Q[3]
        2*q^3 + 4*q^2 + 8*q + 8
        sage: latex(Q)
        F(x, q) = 1 + x F(x, q) + x F(x q, q) F(x, q)
    """

    _proved = True

    def __init__(self, system: FunctionalSystem) -> None:
        self._system, self._names = system, tuple(system["F"].variables)

    def __reduce__(self) -> tuple[object, ...]:
        data = [
            (name, list(variables), list(map(tuple, terms)), least)
            for name, (variables, terms, least) in self._system.items()
        ]
        return stored_as("FunctionalEquation", data)

    def _key(self) -> Hashable:
        return self._written(TEXT)

    def _written(self, notation: Notation) -> str:
        return notation.stacked(lines(self._system, notation))

    def _at(self, indices: range) -> list[LaurentMonomials]:
        found = first_coefficients(self._system, indices[-1] + 1)
        return [dict(found[n]) for n in indices]


@stored_name("FunctionalEquation")
def _restored(
    data: Sequence[tuple[str, list[str], list[tuple[Powers, list[tuple[str, list[Powers]]]]], int]],
) -> FunctionalEquation:
    return FunctionalEquation(
        {
            name: SeriesDefinition(variables, [FunctionalTerm(*term) for term in terms], least)
            for name, variables, terms, least in data
        }
    )
