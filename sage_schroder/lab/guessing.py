"""Guess an equation or a recurrence from terms: a relation is fitted, and checked exactly."""

from contextlib import suppress
from math import gcd
from typing import SupportsIndex

from sage_schroder.algebra.branches import FirstTermsError
from sage_schroder.algebra.polynomials import (
    LaurentMonomials,
    afford_degree,
    integer_context,
    monomials,
)
from sage_schroder.formulas.equations import Equation, Recurrence
from sage_schroder.formulas.fitting import Fit, fit, powers, shifts
from sage_schroder.formulas.given import coefficient
from sage_schroder.formulas.polynomial_terms import in_integers, read_polynomial_terms
from sage_schroder.lab.classes import first_counts
from sage_schroder.sets.graded import GradedSet
from sage_schroder.support.arguments import natural, quote
from sage_schroder.support.budget import afford, operations

__all__ = ["guess"]


_FITTED = 40, 150, 400  # how many terms are fitted, in turn; any others only check
_FIXING = 600  # the terms that an equation is given, to fix its branch


def _equation(
    found: Fit, terms: list[LaurentMonomials], names: tuple[str, ...], first: int, stride: int
) -> Equation | None:
    """Return the equation of x^first G(x^stride), where G has the fit, if it gives the terms."""
    top = len(found.polynomials) - 1
    polynomial = {
        (i, stride * j + first * (top - i), *marks): c
        for i, p in enumerate(found.polynomials)
        for (j, *marks), c in p.items()
    }
    start = terms[: first + _FIXING]
    equation = Equation(polynomial, start, names, proved=False, spare=found.spare)
    if len(start) < len(terms):
        if [coefficient(term, names) for term in equation.terms(len(terms))] != terms:
            return None
    return equation


def _recurrence(
    found: Fit, terms: list[LaurentMonomials], names: tuple[str, ...], first: int, stride: int
) -> Recurrence | None:
    """Return the recurrence of terms that are 0 but for a(first + stride k), which has the fit."""
    degree = max(j for p in found.polynomials for j, *_ in p)
    context = integer_context(1 + len(names))
    n, *marks = context.gens()
    coefficients: list[object] = []
    for p in found.polynomials:
        scaled = context.from_dict({e: c * stride ** (degree - e[0]) for e, c in p.items()})
        coefficients += [monomials(scaled.compose(n - first, *marks)), *[0] * (stride - 1)]
    recurrence = Recurrence(coefficients, terms, names, proved=False, spare=found.spare)
    # It starts after the last term that it does not give, and must give all that were spared.
    checked = range(first, len(terms), stride)[-found.spare :]
    return recurrence if recurrence.start() <= checked[0] else None


def _polynomial(terms: list[LaurentMonomials], names: tuple[str, ...], spare: int) -> Equation:
    """Return the equation of the series that ends with these terms."""
    above, below = in_integers([*terms, {(0,) * len(names): 1}])
    polynomial = {(0, n, *e): -c for n, p in enumerate(above[:-1]) for e, c in p.items()}
    polynomial |= {(1, 0, *e): c for e, c in below.items()}
    return Equation(polynomial, terms[:1], names, proved=False, spare=spare)


def _spacing(support: list[int], strays: int) -> tuple[int, int]:
    """
    Return the first index and the stride of the terms that are not 0, but for some first ones.

    Only those are fitted, since zeros in a regular pattern would pass for checks.
    """
    stride = gcd(*(support[-1] - n for n in support[strays:])) or 1
    while strays and (support[-1] - support[strays - 1]) % stride == 0:
        strays -= 1
    return support[strays], stride


def guess(
    terms: object,
    offset: SupportsIndex | None = None,
    spare: SupportsIndex = 5,
    names: object = None,
) -> Equation | Recurrence | None:
    r"""
    Return an algebraic equation that the terms satisfy, or else a recurrence, or else ``None``.

    The result gives every one of the terms, and is still a guess. So is all that follows from it.

    INPUT:

    - ``terms`` -- integers, fractions or polynomials: a list, a dictionary, a truncated series,
      text or a file; the rows of a triangle, or distributions, for polynomials in t; or an infinite
      set, for as many of its counts as a few seconds give
    - ``offset`` -- the index of the first term, in place of the one that ``terms`` states, or of 0.
      The terms before it are 0
    - ``spare`` -- how many more terms there must be than it takes to determine the formula
    - ``names`` -- for the parameters, in place of their own, which cannot be F, x or n

    At most 400 terms are fitted, and the others check.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, lab
        sage: lab.guess("1, 1, 2, 4, 9, 21, 51, 127, 323, 835, 2188, 5798, 15511, 41835")
        x^2*F^2 + (x - 1)*F + 1 = 0, where F = 1 + x + 2*x^2 + 4*x^3 + ...
        (guessed, with 6 terms to spare)
        sage: lab.guess([1/factorial(n) for n in range(12)])
        n*a(n) - a(n - 1) = 0 for n >= 1, where a(0) = 1 (guessed, with 8 terms to spare)
        sage: lab.guess([n^n for n in range(30)]) is None
        True
        sage: lab.guess(SchroderPaths().triangle("number_of_peaks", 12))
        x*F^2 + (t*x - 1)*F + 1 = 0, where F = 1 + (t + 1)*x + ... (guessed, with 7 terms to spare)
    """
    if isinstance(terms, GradedSet):
        terms = first_counts(terms)
    given, parameters, stated = read_polynomial_terms(terms, names)
    if taken := {"F", "x", "n"}.intersection(parameters):
        raise ValueError(
            f"{min(taken)} has its own meaning in a formula: give the parameters other names, "
            'as in names="t"'
        )
    if offset is None and stated and stated < 0:
        raise ValueError(f"these terms start at the index {stated}: give an offset of 0 or more")
    offset = (stated or 0) if offset is None else natural(offset, "the offset")
    spare = natural(spare, "spare", 1)
    count = offset + len(given)
    afford(f"a guess from {quote(count)} terms", operations(200 * count**2), 200 * count)
    if len(given) <= spare:
        raise ValueError(f"a guess with {spare} terms to spare needs more than {len(given)} terms")
    afford_degree(max((abs(e) for p in given[: _FITTED[0]] for row in p for e in row), default=0))
    sequence = [LaurentMonomials() for _ in range(offset)] + given
    support = [n for n, a in enumerate(sequence) if a]
    zeros = count - (support[-1] + 1 if support else offset)
    if zeros >= max(spare, len(given) / 2):
        return _polynomial(sequence, parameters, zeros)

    everywhere, after_strays = _spacing(support, 0), _spacing(support, len(support) // 2)
    attempts = [(powers, _equation, everywhere), (shifts, _recurrence, after_strays)]
    if after_strays != everywhere:
        attempts.append((shifts, _recurrence, everywhere))
    for columns, build, (first, stride) in attempts:
        dense = sequence[first::stride]
        for length in sorted({min(length, len(dense)) for length in _FITTED}):
            if found := fit(dense[:length], columns, spare):
                found = found._replace(spare=found.spare + len(dense) - length)
                with suppress(FirstTermsError):
                    if (formula := build(found, sequence, parameters, first, stride)) is not None:
                        return formula
    return None
