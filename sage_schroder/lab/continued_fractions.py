"""The continued fraction of some terms, of a formula, or of an infinite set."""

from contextlib import suppress
from typing import Any, NamedTuple, SupportsIndex

from sage.rings.lazy_series import LazyModuleElement
from sage.structure.parent import Parent

from sage_schroder import limits
from sage_schroder.formulas.continued_fractions import ContinuedFraction, expanded, parameters_of
from sage_schroder.formulas.equations import Equation
from sage_schroder.formulas.functional_equations import FunctionalEquation
from sage_schroder.formulas.given import coefficient
from sage_schroder.formulas.holonomic import HolonomicSeries
from sage_schroder.formulas.polynomial_terms import PolynomialTerms, read_polynomial_terms
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.sets.graded import GradedSet
from sage_schroder.support.arguments import describe, natural, quote
from sage_schroder.support.budget import afford, within

_TERMS_OF_A_FORMULA, _TERMS_OF_A_SET = 17, 11
_SHARE_FOR_AN_EQUATION = 1 / 60
"""Of ``limits.SECONDS``. Without the equation there are still terms."""

_MOST_ZEROS = 256


class Source(NamedTuple):
    """Some terms, the equation of their series if it is known, and whether that is a guess."""

    terms: PolynomialTerms
    equation: Equation | None = None
    is_guessed: bool = False


def read_source(
    given: Any, count: int | None, statistics: tuple[object, ...] = (), names: object = None
) -> Source:
    """Return at most so many terms. Those of a series with no end start at the first but 0."""
    if isinstance(given, GradedSet):
        given, names = _series_of(given, statistics, names), None
    elif isinstance(given, Parent):
        raise ValueError(f"{describe(given)} has no series: give one of our sets with no size")
    elif statistics:
        raise ValueError(
            f"statistics go with a set, and {quote(statistics[0])} is given with terms: "
            'write the other arguments with their names, as in kind="J"'
        )
    is_lazy = isinstance(given, LazyModuleElement)
    if not isinstance(given, LazyModuleElement | HolonomicSeries | FunctionalEquation):
        terms = read_polynomial_terms(given, names)
        return Source(terms._replace(values=terms.values[:count]))

    def first(m: int) -> list[Any]:
        afford(f"a list of {quote(m)} terms", memory=200 * m)
        if not is_lazy:
            return given.terms(m)
        return [given[n] for n in reversed(range(m))][::-1]  # refusals come first

    enough = 2
    while not any(values := first(enough)) and enough < _MOST_ZEROS:
        enough *= 2
    zeros = next((n for n, value in enumerate(values) if value), 0)
    values = first(zeros + (count or (_TERMS_OF_A_SET if is_lazy else _TERMS_OF_A_FORMULA)))[zeros:]
    if isinstance(given, Equation):  # with every name, even one that is unused
        own = parameters_of(given)
        terms = PolynomialTerms([coefficient(value, own) for value in values], own, zeros)
        return Source(terms.renamed(names), given, not given.is_proved())
    terms = read_polynomial_terms(values, names)._replace(first=zeros)
    return Source(terms, None, not (is_lazy or given.is_proved()))


def _series_of(parent: GradedSet, statistics: tuple[object, ...], names: object) -> object:
    with suppress(NotAlgebraicError, limits.LimitError):
        with within(limits.SECONDS * _SHARE_FOR_AN_EQUATION):
            return parent.equation(*statistics, names=names)
    return parent.generating_function(*statistics, names=names)


def continued_fraction(
    terms: object,
    *statistics: object,
    kind: str = "S",
    levels: SupportsIndex | None = None,
    names: object = None,
) -> ContinuedFraction:
    r"""
    Return the continued fraction of a series, whose terms may be polynomials.

    The kind ``"S"``, of Stieltjes, is `1/(1 - a_1 x/(1 - a_2 x/\cdots))`, and the kind ``"J"``, of
    Jacobi, is `1/(1 - b_0 x - l_1 x^2/(1 - b_1 x - l_2 x^2/\cdots))`. Each term after the first
    gives one coefficient. A fraction that ends or is periodic is proved, if there is an equation.

    INPUT:

    - ``terms`` -- as for :func:`guess`; or an equation, a recurrence, a lazy series, or an
      infinite set. The first term that is not 0 is a factor of the fraction
    - ``statistics`` -- of a set, each marked by a parameter
    - ``levels`` -- the most that are found; by default those of all the given terms, or else of 17
      terms of a formula, or 11 of a series that has none
    - ``names`` -- for the parameters

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, lab
        sage: lab.continued_fraction([factorial(n) for n in range(8)]).coefficients()
        [1, 1, 2, 2, 3, 3, 4]
        sage: lab.continued_fraction("1, 1, 2, 5, 15, 52, 203", kind="J")
        J-fraction with b = 1, 2, 3, ... and l = 1, 2, 3, ... (checked on 7 terms)
        sage: lab.continued_fraction(SchroderPaths(), "number_of_peaks")
        S-fraction with a = t + 1, 1, t + 1, 1, ... (proved, with the period 2)
    """
    if not isinstance(kind, str) or kind.upper() not in ("S", "J"):
        raise ValueError(f'kind must be "S" or "J", not {quote(kind)}')
    kind, count = kind.upper(), None
    if levels is not None:
        count = 1 + natural(levels, "the number of levels") * (1 if kind == "S" else 2)
    source = read_source(terms, count, statistics, names)
    return expanded(source.terms, kind, source.equation, source.is_guessed)
