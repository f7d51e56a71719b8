r"""
A distant term of a recurrence modulo a power of a prime p, even one of the leading coefficient.

The term is a quotient of two products: of the matrices of the steps, and of their divisors. Each is
kept as a power of p times a few digits, with a count of the digits that are still right.

ALGORITHM:

The matrix of a block of steps is a polynomial in the number k of the block. Joining p blocks puts
pk + i for k, so that high powers of k vanish modulo `p^N`, and the degree stays small. For a large
prime, blocks are doubled until they are as many as their degree, and evaluated at once: the baby
steps and giant steps of D. V. and G. V. Chudnovsky, "Approximations and complex multiplication
according to Ramanujan", 1988.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import gcd, isqrt, lcm, log
from operator import mul
from typing import NamedTuple

from flint import fmpz_mod_poly, fmpz_mod_poly_ctx, fmpz_poly

from sage_schroder.algebra.modular import DenominatorError, valuation
from sage_schroder.algebra.recurrences import ExactNumber, binary_splitting
from sage_schroder.support.budget import Cost, afford, operations

_FEW_BLOCKS = 8
_SPARE_DIGITS = 10


class _Block(NamedTuple):
    """A square matrix: p^valuation times ``entries``, by rows, which are right to some digits."""

    entries: list[fmpz_mod_poly]
    valuation: int
    digits: int


class _Products:
    """Products of matrices of polynomials, on p-adic numbers of so many digits."""

    def __init__(self, p: int, digits: int) -> None:
        self.p, self.digits, self.ring = p, digits, fmpz_mod_poly_ctx(p**digits)

    def _normal(self, entries: Iterable[fmpz_mod_poly], exponent: int, digits: int) -> _Block:
        """Drop the digits that are not known, and take out the common power of p."""
        modulus = self.p**digits
        rows = [[int(c) % modulus for c in f.coeffs()] for f in entries]
        lost = valuation(gcd(modulus, *(gcd(*row) for row in rows)), self.p)
        common = self.p**lost
        divided = [self.ring([c // common for c in row]) for row in rows]
        return _Block(divided, exponent + lost, digits - lost)

    def _joined(self, earlier: _Block, later: _Block) -> _Block:
        r = isqrt(len(later.entries))
        entries = (
            sum(map(mul, later.entries[i * r : i * r + r], earlier.entries[j::r]))
            for i in range(r)
            for j in range(r)
        )
        digits = min(earlier.digits, later.digits)
        return self._normal(entries, earlier.valuation + later.valuation, digits)

    def _merged(self, block: _Block, radix: int) -> _Block:
        """Return the block whose number k stands for those from ``radix * k`` on."""
        lines = (self.ring([i, radix]) for i in range(radix))
        moved = (block._replace(entries=[f(line) for f in block.entries]) for line in lines)
        return binary_splitting(moved, self._joined)

    def _values(self, block: _Block, numbers: range) -> Iterator[_Block]:
        columns = [f.multipoint_evaluate(list(numbers)) for f in block.entries] if numbers else []
        for values in zip(*columns, strict=True):
            yield self._normal(map(self.ring, values), block.valuation, block.digits)

    def product(self, matrix: Sequence[fmpz_poly], steps: range) -> _Block:
        """Return the product of the values of a matrix, the later ones on the left."""
        entries = (self.ring(f(fmpz_poly([steps.start, 1]))) for f in matrix)
        block, count = self._normal(entries, 0, self.digits), steps.stop - steps.start
        last: list[_Block] = []
        while count > max(degree := max(f.degree() for f in block.entries), _FEW_BLOCKS):
            radix = self.p if degree > 0 and self.p**2 <= count else 2
            if left_over := range(count - count % radix, count):
                last.append(binary_splitting(self._values(block, left_over), self._joined))
            block, count = self._merged(block, radix), count // radix
        return binary_splitting([*self._values(block, range(count)), *last[::-1]], self._joined)


def _cost(order: int, degree: int, n: int, p: int, digits: int) -> Cost:
    """Estimate the cost of both products."""
    words, entries = digits * p.bit_length() // 60 + 1, (order + 1) ** 2
    each = 1000 * entries * (order + 8)  # a product of two matrices of small numbers
    if not degree:
        return Cost(operations(2 * n.bit_length() * each * words))
    joins = p * int(log(n, p) - 1) if p * p <= n else 0
    length, points = degree * digits, min(isqrt(degree * min(n, p * p)), 10**100)
    work = each * (joins * (1 + length * words // 64) + 2 * points * words)
    return Cost(operations(work), 500 * entries * max(points, length) * words)


def term_modulo(
    coefficients: Sequence[fmpz_poly], start: Sequence[ExactNumber], n: int, p: int, e: int
) -> int | None:
    r"""
    Return a term modulo `p^e`, of a recurrence of positive order, past its ``start``.

    Return ``None`` if the digits that are lost grow faster than the square of log n. Then another
    solution of the recurrence has high powers of p in its denominators.

    EXAMPLES::

        sage: from flint import fmpz, fmpz_poly
        sage: from sage_schroder.algebra.p_adic import term_modulo
        sage: catalan = [fmpz_poly([1r, 1r]), fmpz_poly([2r, -4r])]
        sage: [term_modulo(catalan, [fmpz(1r)], int(2^40 + k), 2r, 2r) for k in (-2, -1, 0)]
        [0, 1, 2]
    """
    divisor, weights, r = -coefficients[0], coefficients[1:], len(coefficients) - 1
    matrix = [*weights, *(divisor * int(j == i) for i in range(r - 1) for j in range(r))]
    window, steps = start[::-1][:r], range(len(start), n + 1)
    common = lcm(*(int(a.denominator) for a in window))
    column = [int((a * common).numerator) for a in window]
    degree, digits = max(f.degree() for f in coefficients), e + (_SPARE_DIGITS if p <= n else 0)
    while digits <= 2 * e + 2 * max(degree, 1) * n.bit_length() ** 2:
        afford("this residue", *_cost(r, degree, n, p, digits))
        products = _Products(p, digits)
        above, below = products.product(matrix, steps), products.product([divisor], steps)
        known, in_common = min(above.digits, below.digits), valuation(common, p)
        total = sum(int(f[0]) * a for f, a in zip(above.entries, column, strict=False)) % p**known
        zeros = valuation(total, p) if total else known
        exponent = above.valuation - below.valuation - in_common + zeros
        if total and exponent < 0:
            raise DenominatorError(p)
        if below.digits and exponent - zeros + known >= e:
            unit = int(below.entries[0][0]) * (common // p**in_common)
            return int(total // p**zeros * pow(p, exponent, p**e) * pow(unit, -1, p**e) % p**e)
        digits *= 2
    return None
