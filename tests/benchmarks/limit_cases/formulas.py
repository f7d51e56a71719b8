"""Equations, recurrences and what follows from them."""

from sage.rings.integer_ring import ZZ

from limit_cases.case import Case
from sage_schroder import Equation, Recurrence, SchroderPaths

SCHRODER = "(n + 1)*a(n) = (6n - 3)*a(n - 1) - (n - 2)*a(n - 2), a(0) = 1, a(1) = 2"
PRIME = 10**9 + 7


def term(n):
    R = Recurrence(SCHRODER)
    return R[n] % PRIME == R.term(n, modulus=PRIME)


def fibonacci(n):
    R = Recurrence([1, -1, -1], [0, 1])
    return R[n] % PRIME == R.term(n, modulus=PRIME)


def residue(n):
    factorial = Recurrence("a(n) = n*a(n - 1)", [1])
    p = ZZ(n).next_prime()
    return factorial.term(p - 1, modulus=p) == p - 1


def terms(n):
    return SchroderPaths().equation().terms(n)[-1] == SchroderPaths(n - 1).cardinality()


def marked_term(n):
    return SchroderPaths().equation("number_of_peaks")[n](1) == SchroderPaths(n).cardinality()


def q_term(n):
    return SchroderPaths().functional_equation("area")[n](1) == SchroderPaths(n).cardinality()


def trees(degree):
    """A dense equation, which has no short recurrence."""
    return Equation(f"F = 1 + x*({' + '.join(f'({i} + x)*F^{i}' for i in range(degree + 1))})")


def recurrence(degree):
    R = trees(degree).recurrence()
    return R[R.start() + 5] == trees(degree)[R.start() + 5]


def total(degree):
    A, B = trees(degree), trees(degree + 1)
    return (A + B)[20] == A[20] + B[20]


def power(k):
    return (Equation("F = 1 + x*F^2") ** k)[1] == k


def formula(k):
    return Equation(f"F = (1 + x + t + u + v)^{k}")[0](1, 1, 1) == 4**k


CASES = [
    Case("a term of a recurrence", term, [10**30, 10**9, 2 * 10**6]),
    Case("a term with constant coefficients", fibonacci, [10**30, 10**11, 10**8]),
    Case("a term modulo a large prime", residue, [10**30, 10**16, 10**10]),
    Case("the terms of an equation", terms, [10**30, 10**6, 20_000]),
    Case("a term with a mark", marked_term, [10**30, 10**5, 2000]),
    Case("a term of a q-equation", q_term, [10**30, 1000, 80]),
    Case("the recurrence of a dense equation", recurrence, [200, 40, 12]),
    Case("the sum of two dense equations", total, [100, 30, 6]),
    Case("a power of an equation", power, [10**30, 10**7, 1000]),
    Case("a power in a formula", formula, [10**30, 999, 30]),
]
