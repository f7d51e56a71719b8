"""Polynomials and terms as callers give them, turned into plain data."""

import re
from collections.abc import Iterable, Mapping, Sequence
from numbers import Number
from typing import Any

from flint import fmpz_mpoly
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.structure.category_object import normalize_names
from sage.structure.element import Expression

from sage_schroder.algebra.branches import FirstTermsError
from sage_schroder.algebra.polynomials import LaurentMonomials, Monomials, afford_degree, cleared
from sage_schroder.formulas.statements import (
    Text,
    afford_first_terms,
    read_polynomials,
    variables_of_text,
)
from sage_schroder.notation.exact_numbers import as_sage_number, rational
from sage_schroder.notation.items import items_of
from sage_schroder.notation.tabular import text_of
from sage_schroder.notation.terms import Terms, read_terms
from sage_schroder.support.arguments import integer, natural, quote


def names_of_marks(names: object, taken: Sequence[str]) -> tuple[str, ...]:
    """Return the names as a tuple. None of them may be one of those ``taken``."""
    marks = tuple(normalize_names(-1, names)) if names else ()
    for name in set(marks) & set(taken):
        raise ValueError(f"{name} has its own meaning here: give the marks other names")
    return marks


_SagePolynomial = Polynomial | MPolynomial | LaurentPolynomial


def coefficient(value: Any, variables: Sequence[str], name: str = "a term") -> LaurentMonomials:
    """Return a number, a polynomial of Sage or FLINT, its text, or a dictionary of exponents."""
    is_nested = isinstance(value, _SagePolynomial) and isinstance(
        value.base_ring().one(), _SagePolynomial | Text
    )
    if is_nested or isinstance(value, Text):
        polynomial, *others = read_polynomials(value, variables)
        if others:
            raise ValueError(f"{name} must be one formula, not {quote(value)}")
        return polynomial
    if isinstance(value, _SagePolynomial):
        own = value.parent().variable_names()
        terms = {}
        for exponents, c in value.dict().items():
            powers = dict(zip(own, [exponents] if exponents in QQ else exponents, strict=True))
            for stray in (v for v in own if powers[v] and v not in variables):
                known = (
                    f"none of the variables {', '.join(variables)}" if variables else "no number"
                )
                raise ValueError(f"{stray} is {known}: if it is a mark, give it in names")
            terms[tuple(powers.get(v, 0) for v in variables)] = c
    elif isinstance(value, fmpz_mpoly):
        terms = value.to_dict()
    else:
        terms = dict(value) if isinstance(value, Mapping) else {(0,) * len(variables): value}
    result = {}
    for exponents, c in terms.items():
        if not isinstance(exponents, tuple) or len(exponents) != len(variables):
            raise ValueError(f"{quote(exponents)} is not a tuple of {len(variables)} exponents")
        if number := rational(c, name):
            result[tuple(integer(e, "an exponent") for e in exponents)] = number
    return result


def is_polynomial(value: object) -> bool:
    """Return whether a value may be a number or a polynomial, so that it is worth reading."""
    return (
        isinstance(value, _SagePolynomial | Expression | FractionFieldElement | Number)
        or as_sage_number(value) is not value
    )


def variables_in(value: object) -> list[str]:
    """Return the names that a polynomial or its text uses."""
    if isinstance(value, str):
        return variables_of_text(value)
    if isinstance(value, Expression):
        return list(map(str, value.variables()))
    if isinstance(value, _SagePolynomial | FractionFieldElement):
        return list(dict.fromkeys(re.findall(r"[^\W\d]\w*", str(value))))
    return []


def values_of_marks(
    values: object, named: Mapping[str, object], names: Sequence[str]
) -> dict[str, object]:
    """Return the arguments of ``subs``: a dictionary, by variables or their names, and keywords."""
    if not isinstance(values, Mapping | None):
        raise ValueError(f"name the mark, as in subs(t=2), in place of {quote(values)}")
    given = {str(mark): value for mark, value in (values or {}).items()} | dict(named)
    for name in (name for name in given if name not in names):
        marks = f"whose marks are {', '.join(names)}" if names else "which has none"
        raise ValueError(f"{name} is no mark of this series, {marks}")
    return given


def indices_of(index: slice) -> range:
    """Return the indices that a slice takes from an infinite sequence."""
    if index.stop is None:
        raise ValueError("the sequence is infinite: give the slice an end")
    first = 0 if index.start is None else natural(index.start, "an index")
    step = 1 if index.step is None else natural(index.step, "a step", 1)
    return range(first, natural(index.stop, "an index"), step)


def _terms(start: object, names: Sequence[str]) -> Terms:
    """With marks, each item of a list is one term, though it is a dictionary or text."""
    if (text := text_of(start)) is not None:
        return Terms(read_polynomials(text, names)) if names else read_terms(text)
    items = items_of(start)
    if items is not None and (names or not items or isinstance(items[0], Mapping)):
        return Terms(items)
    return read_terms(start if items is None else items)


def first_terms(
    start: object, names: Sequence[str], stated: Mapping[int, LaurentMonomials]
) -> tuple[list[LaurentMonomials], int]:
    """
    Return the terms of ``start`` and those that a formula ``stated``, and the index of the first.

    The list begins at the index 0, with zeros up to that of the first.
    """
    values, first = _terms(start, names)
    terms = dict(stated)
    for index, value in enumerate(values, first or 0):
        term = coefficient(value, names)
        if terms.setdefault(index, term) != term:
            raise FirstTermsError(f"the formula and start give different values for term {index}")
    first, count = min(terms, default=0), max(terms, default=-1) + 1
    if first < 0:
        raise ValueError(f"the terms start at the index {first}, and none can come before 0")
    afford_first_terms(count)
    for missing in (index for index in range(first, count) if index not in terms):
        raise FirstTermsError(f"term {missing} is left out: give all the first terms in start")
    return [terms.get(index, {}) for index in range(count)], first


def integer_polynomials(values: Iterable[object], variables: Sequence[str]) -> list[Monomials]:
    """Return some polynomials, all times the least number that clears their denominators."""
    polynomials = [coefficient(value, variables, "a coefficient") for value in values]
    exponents = [e for p in polynomials for monomial in p for e in monomial]
    if min(exponents, default=0) < 0:
        raise ValueError("a polynomial has no negative exponent")
    afford_degree(max(exponents, default=0))
    return cleared(polynomials)
