"""Guesses, and questions about polynomials."""

from math import comb

from sage_schroder import SchroderTriangle, lab

from .case import Case


def matchings(n):
    return lab.is_real_rooted([comb(2 * n - k, k) for k in range(n + 1)])


def gammas(n):
    return lab.gamma_vector({0: 1, n: 1})[:2] == [1, -n]


def guesses(n):
    return lab.guess(SchroderTriangle().column(0, 400), offset=n) is not None


CASES = [
    Case("laboratory: real roots", matchings, [3200, 2000]),
    Case("laboratory: a gamma vector", gammas, [10**5, 2000]),
    Case("laboratory: a guess with an offset", guesses, [10**6, 1000]),
]
