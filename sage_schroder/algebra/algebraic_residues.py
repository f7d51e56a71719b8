r"""
A distant term of an algebraic series modulo a power of a prime, with no recurrence.

Here the series U is the root of ``rows[0] + rows[1] y + ...``, which is dy at x = 0 for a unit d.

ALGORITHM:

U is the residue at y = 0 of `y P_y / P` (Furstenberg, "Algebraic functions over finite fields",
1967). With Q the power `p^{e-1}` of P, we have `Q^p = Q(x^p, y^p)` modulo `p^e`. So each digit of n
in base p takes one product, and leaves a quotient with the same denominator Q (Rowland and Yassawi,
"Automatic congruences for diagonals of rational functions", 2015). That product has about `p^{2e}`
terms, so for a large modulus Newton's method finds all the terms up to n instead.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import gcd, log

from flint import fmpz_mod_poly_ctx, fmpz_poly, nmod_poly

from sage_schroder.algebra.branches import regular_form
from sage_schroder.algebra.modular import valuation
from sage_schroder.algebra.polynomials import LaurentMonomials, Monomials
from sage_schroder.algebra.series import simple_root
from sage_schroder.limits import LimitError
from sage_schroder.support.budget import Cost, operations, within

SECONDS_NOT_TO_COMPARE = 0.2
"""A way to a residue that is so quick is taken with no look at another."""

_WORD = 2**62


def _by_digits(rows: Sequence[fmpz_poly], n: int, p: int, e: int) -> int:
    q, modulus = p ** (e - 1), p**e
    height, width = q * max(map(len, rows)), q * (len(rows) - 1) + 1

    def packed(coefficient: Callable[[int, int], int], height: int, width: int) -> nmod_poly:
        """Put a power of y for x, so high that no product here mixes the two."""
        terms = [0] * (height * stride)
        for i in range(height):
            terms[i * stride : i * stride + width] = [coefficient(i, j) for j in range(width)]
        return nmod_poly(terms, modulus)

    stride, shape = p * width, (max(map(len, rows)), len(rows))
    polynomial = packed(lambda i, j: rows[j][i], *shape)
    numerator = packed(lambda i, j: j * rows[j][i], *shape) * polynomial ** (q - 1)
    multiplier = polynomial ** (modulus - q)
    while n:
        n, digit = divmod(n, p)
        section = (numerator * multiplier).right_shift(digit * stride + p - 1)
        numerator = packed(lambda i, j, s=section: int(s[p * (i * stride + j)]), height, width)  # type: ignore[misc]
    return int(numerator[q - 1]) * pow(int(rows[1][0]), -q, modulus) % modulus


def _by_newton(rows: Sequence[fmpz_poly], n: int, modulus: int) -> int:
    if modulus < _WORD:
        return int(simple_root([nmod_poly(row, modulus) for row in rows], 0, n + 1)[n])
    return int(simple_root(list(map(fmpz_mod_poly_ctx(modulus), rows)), 0, n + 1)[n])


def _cheapest(rows: Sequence[fmpz_poly], n: int, p: int, e: int) -> tuple[Cost, Callable[[], int]]:
    """Return the cost of term n of U modulo `p^e`, and the function that finds it."""
    degree, words = len(rows) - 1, (p**e).bit_length() // 24 + 1
    size = min(p ** (2 * e) * degree * max(map(len, rows)), 10**100)
    by_digits = Cost(operations((150 + 1000 // p**2) * size * int(log(n, p) + 4)), 150 * size)
    by_newton = Cost(operations(600 * (degree + 2) * words * n), 100 * words * n)
    if (not by_digits.is_affordable(), by_digits) < (not by_newton.is_affordable(), by_newton):
        return by_digits, lambda: _by_digits(rows, n, p, e)
    return by_newton, lambda: _by_newton(rows, n, p**e)


def residue_of_root(
    polynomial: Monomials,
    start: Sequence[LaurentMonomials],
    n: int,
    p: int,
    e: int,
    by_recurrence: Callable[[], int | None],
) -> int | None:
    """Return a term modulo `p^e` by the quicker way, or ``None`` if it takes the exact term."""
    shift, rows = regular_form(polynomial, start)
    if n <= shift:
        return None
    # If the root is a multiple of a power of p, the quotient may be the one that has a unit.
    for scale in (p**k for k in range(valuation(int(rows[1][0]), p) + 1)):
        scaled = [row * scale**i for i, row in enumerate(rows)]
        content = gcd(*(int(row.content()) for row in scaled))
        if gcd(int(scaled[1][0]) // content, p) == 1:
            break
    else:
        return by_recurrence()
    cost, direct = _cheapest([row / content for row in scaled], n - shift, p, e)
    if not cost.is_affordable():
        return by_recurrence()
    if cost.seconds > SECONDS_NOT_TO_COMPARE:
        with suppress(LimitError), within(cost.seconds / 2):
            if (found := by_recurrence()) is not None:
                return found
    return direct() * scale % p**e
