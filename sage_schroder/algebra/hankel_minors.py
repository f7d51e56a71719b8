"""Search the minors of a Hankel matrix of polynomials for a negative coefficient."""

from collections.abc import Sequence
from itertools import combinations
from math import comb

from flint import fmpz_mpoly

from sage_schroder.algebra.polynomials import GuardedArithmetic
from sage_schroder.support.budget import SECONDS_TO_REFUSE

Indices = tuple[int, ...]


def first_negative_minor(terms: Sequence[fmpz_mpoly]) -> tuple[Indices, Indices, fmpz_mpoly] | None:
    """
    Return the rows, the columns and the value of a minor of (a_{i+j}) with a negative coefficient.

    It is one of the least in the least leading submatrix that has any. Order m has 2m - 1 terms.

    ALGORITHM:

    Laplace's expansion along the last row, from smaller minors that are kept. A minor is not
    changed by transposing it, or by moving its rows up and its columns to the right alike.
    """
    arithmetic, order = GuardedArithmetic("the search for a negative minor"), (len(terms) + 1) // 2
    budget = arithmetic.budget
    minors = {_place((n // 2,), ((n + 1) // 2,)): term for n, term in enumerate(terms)}
    for last in range(order):
        began, kept = budget.elapsed(), budget.kept
        for size in range(1, last + 2):
            for upper in combinations(range(last), size - 1):
                rows = (*upper, last)
                for columns in combinations(range(last + 1), size):
                    if (place := _place(rows, columns)) not in minors:
                        minors[place] = minor = arithmetic.dot(
                            (
                                terms[last + j] * (-1) ** (size - 1 - k)
                                for k, j in enumerate(columns)
                            ),
                            (
                                minors[_place(upper, columns[:k] + columns[k + 1 :])]
                                for k in range(size)
                            ),
                        )
                        arithmetic.keep([minor])
                        budget.keep(400)
                    if min(minors[place].coeffs(), default=0) < 0:
                        return rows, columns, minors[place]
        if budget.elapsed() > SECONDS_TO_REFUSE / 4 and last + 1 < order:
            growth = comb(2 * min(order, 400), min(order, 400)) / comb(2 * last + 2, last + 1)
            budget.allow(growth * (budget.elapsed() - began), growth * (budget.kept - kept))
    return None


def _place(rows: Indices, columns: Indices) -> tuple[int, Indices, Indices]:
    """Return what a minor depends on: the index of its first entry, and the two patterns."""
    down, across = (tuple(i - indices[0] for i in indices) for indices in (rows, columns))
    return rows[0] + columns[0], min(down, across), max(down, across)
