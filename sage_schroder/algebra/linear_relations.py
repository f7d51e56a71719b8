"""Linear algebra over the rational functions in x, or n, and some marks, without fractions."""

from collections.abc import Iterable, Sequence
from itertools import chain

from flint import fmpz_poly

from sage_schroder.algebra.polynomials import (
    FlintPolynomial,
    GuardedArithmetic,
    Monomials,
    integer_context,
    univariate,
)

Vector = list[FlintPolynomial]
"""The numerators of some coordinates, and then their common denominator."""


def fastest_form(polynomials: Sequence[Monomials]) -> list[FlintPolynomial]:
    """Return FLINT's polynomials, not all zero. With no marks, the dense ones are much faster."""
    variables = len(max(next(filter(None, polynomials))))
    make = univariate if variables == 1 else integer_context(variables).from_dict
    return list(map(make, polynomials))


def derivative(p: FlintPolynomial) -> FlintPolynomial:
    """Return the derivative in the first variable."""
    return p.derivative() if isinstance(p, fmpz_poly) else p.derivative(0)


def first_relation(
    vectors: Iterable[Vector], arithmetic: GuardedArithmetic
) -> list[FlintPolynomial]:
    """Return the coprime weights with which the fewest first vectors sum to zero."""
    echelon: list[tuple[int, list[FlintPolynomial]]] = []
    first = next(rest := iter(vectors))
    d = len(first) - 1
    for k, (*above, below) in zip(
        arithmetic.foreseen(range(d + 1)), chain([first], rest), strict=False
    ):
        row = [*above, *(below if i == k else 0 * below for i in range(d + 1))]
        for pivot, earlier in echelon:
            if row[pivot]:
                weights = arithmetic.primitive([earlier[pivot], -row[pivot]])
                pairs = zip(row, earlier, strict=True)
                row = arithmetic.primitive([arithmetic.dot(weights, pair) for pair in pairs])
        if not any(row[:d]):
            break
        arithmetic.keep(row)
        echelon.append((min((i for i in range(d) if row[i]), key=lambda i: len(row[i])), row))
    return arithmetic.primitive(row[d : d + len(echelon) + 1])
