"""The gamma expansion of a palindromic polynomial."""

from math import comb
from typing import Any

from sage_schroder.notation.terms import read_coefficients
from sage_schroder.support.arguments import describe, quote
from sage_schroder.support.budget import afford, operations


def gamma_vector(polynomial: object) -> list[Any]:
    r"""
    Return the `\gamma_i` with `p = t^a \sum_i \gamma_i t^i (1 + t)^{d - 2i}`, where p runs from the
    degree a to a + d. The ``polynomial`` must be palindromic. It may be a list of coefficients, or
    the distribution of a statistic.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations, lab
        sage: lab.gamma_vector(SeparablePermutations(8).generating_polynomial("number_of_descents"))
        [1, 77, 602, 575]
    """
    present = {degree: c for degree, c in read_coefficients(polynomial).items() if c}
    if any(isinstance(c, (list, tuple)) for c in present.values()):
        raise ValueError(f"give a polynomial in one variable, or a list, not {quote(polynomial)}")
    low, high = min(present, default=0), max(present, default=-1)
    span = high - low
    afford(f"a gamma vector of degree {quote(span)}", operations(span**2 * (50 + span)), 8 * span)
    terms = [present.get(degree, 0) for degree in range(low, high + 1)]
    if terms != terms[::-1]:
        raise ValueError(f"{describe(polynomial)} is not palindromic")
    gammas: list[Any] = []
    for m in range((len(terms) + 1) // 2):
        earlier = sum(gamma * comb(len(terms) - 1 - 2 * i, m - i) for i, gamma in enumerate(gammas))
        gammas.append(terms[m] - earlier)
    return gammas
