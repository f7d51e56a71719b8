r"""
The Schröder numbers and the entries of the (u,v) triangle, for integers u and v.

The triangle is a Bell array with A-series `A(t) = (1 - at)(1 - bt) / (1 - ct)`, where
`a = 1 - u`, `b = 1 - u + v` and `c = 2 - u + v`. By Lagrange inversion its entry `(n, k)` is
`(k + 1) / (n + 1)` times the coefficient of `t^{n-k}` in `A(t)^{n+1}`. A power of a rational
function satisfies a short recurrence, so no entry needs the rows above it.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count, islice

from flint import fmpz, fmpz_poly

from sage_schroder.algebra.recurrences import RecurrentSequence
from sage_schroder.support.arguments import quote
from sage_schroder.support.budget import Cost


def _schroder_sequence() -> RecurrentSequence:
    """Return the terms of (n + 1) a(n) = (6n - 3) a(n - 1) - (n - 2) a(n - 2)."""
    return RecurrentSequence([fmpz_poly([1, 1]), fmpz_poly([3, -6]), fmpz_poly([-2, 1])], [1, 2])


def large_schroder_numbers() -> Iterator[fmpz]:
    """Yield 1, 2, 6, 22, 90, ..."""
    return iter(_schroder_sequence())


def schroder_number_cost(n: int) -> Cost:
    """Estimate the cost of the large or the little Schröder number."""
    return _schroder_sequence().cost(range(n, n + 1))


@lru_cache(maxsize=64)
def large_schroder_number(n: int) -> int:
    """Return the number of Schröder paths of semilength ``n``."""
    return int(_schroder_sequence().term(n, f"the Schröder number at {quote(n)}"))


def little_schroder_number(n: int) -> int:
    """Return the number of little Schröder paths of semilength ``n``."""
    return large_schroder_number(n) // 2 if n else 1


def _power_of_a_series(exponent: int, u: int, v: int) -> RecurrentSequence:
    """Return the coefficients of F = A^exponent. Their recurrence is read off q F' = p F."""
    numerator = fmpz_poly([1, u - 1]) * fmpz_poly([1, u - v - 1])
    denominator = fmpz_poly([1, u - v - 2])
    q = numerator * denominator
    p = exponent * (numerator.derivative() * denominator - numerator * denominator.derivative())
    lags = range(max(q.degree(), 1) + 1)
    return RecurrentSequence([fmpz_poly([-i * q[i] - p[i - 1], q[i]]) for i in lags], [1])


def triangle_entry_cost(n: int, k: int, u: int = 1, v: int = 1) -> Cost:
    """Estimate the cost of :func:`triangle_entry`."""
    if not 0 <= k <= n:
        return Cost()
    return _power_of_a_series(n + 1, u, v).cost(range(n - k, n - k + 1))


@lru_cache(maxsize=256)
def triangle_entry(n: int, k: int, u: int = 1, v: int = 1) -> int:
    """Return the total weight of the paths of semilength ``n`` with ``k`` hills."""
    if not 0 <= k <= n:
        return 0
    work = f"entry ({quote(n)}, {quote(k)}) of the Schröder triangle"
    return int(_power_of_a_series(n + 1, u, v).term(n - k, work) * (k + 1) // (n + 1))


def triangle_row_backwards(n: int, u: int = 1, v: int = 1) -> Iterator[int]:
    """Yield the entries (n, n), (n, n - 1), ..., (n, 0), at a few operations each."""
    for m, term in enumerate(islice(_power_of_a_series(n + 1, u, v), n + 1)):
        yield int(term * (n - m + 1) // (n + 1))


def triangle_column(k: int, u: int = 1, v: int = 1) -> Iterator[fmpz]:
    """
    Yield the entries (k, k), (k + 1, k), ..., at a few operations each.

    The series f = xA(f) has `xSf' = f(1 - cf)` and `Sf' = (1 - af)(1 - bf)`, where S is linear in
    f. These tie together the terms p(n) and q(n) of `x f^k f'` and of `x f^{k+1} f'`.
    """
    a, b, c = 1 - u, 1 - u + v, 2 - u + v
    total, product = a + b, a * b
    earlier_p, earlier_q, p, q = fmpz(0), fmpz(0), fmpz(1), fmpz(0)
    for n in count(k + 1):
        entry, neighbour = p * (k + 1) // n, q * (k + 2) // n
        yield entry
        if c:
            rest = (2 * earlier_p - q - total * earlier_q - neighbour) * product
            next_q = rest // c + 2 * p - entry + total * (neighbour - q)
        else:
            next_q = (2 * p - total * q) * (n + 1) // (n + k + 3)
        next_p = (2 * product * q - total * p) * (n + 1) + c * (2 * n - k) * next_q
        earlier_p, earlier_q, p, q = p, q, next_p // (n - k), next_q
