r"""
The terms of a linear recurrence with polynomial coefficients, however distant.

ALGORITHM:

A step multiplies the last r terms by a companion matrix. The matrices of a block of steps are
multiplied by binary splitting (D. V. and G. V. Chudnovsky, "Computer algebra in the service of
mathematical physics and number theory", 1990), and the product is applied to the terms. Blocks grow
with the terms, so the time is nearly linear in their digits. Since a product of matrices costs
`r^3`, a high order has shorter blocks, or single steps. With constant coefficients, the block is a
power of x modulo the characteristic polynomial (Fiduccia, "An efficient formula for linear
recurrences", 1985).
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, reduce
from itertools import count
from math import log2, sqrt
from operator import mul
from typing import TypeAlias, TypeVar

from flint import fmpq, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from sage_schroder.support.budget import Cost, afford, operations

ExactNumber: TypeAlias = fmpz | fmpq
Factor = TypeVar("Factor")

_TRIAL = 500  # the steps from which the growth of the terms is estimated
_LONG_COEFFICIENT = 5000  # bits; with longer ones that trial would be slow itself
_LEAST_BLOCK = 16
_FARTHEST = 10**100  # beyond this the estimates would overflow, and all are too high anyway
_GCD = 12  # the cost of a gcd, in divisions
_BYTES_PER_TERM = 400  # what Python and Sage add


def binary_splitting(factors: Iterable[Factor], join: Callable[[Factor, Factor], Factor]) -> Factor:
    """Return a product, by ``join(earlier, later)`` on parts that have equally many factors."""
    stack: list[Factor] = []
    for number, factor in enumerate(factors, 1):
        while number % 2 == 0:
            factor, number = join(stack.pop(), factor), number // 2
        stack.append(factor)
    return reduce(lambda later, earlier: join(earlier, later), reversed(stack))


def integer_product_operations(bits: float, other_bits: float) -> float:
    """Estimate the operations on machine words in a product of two integers."""
    shorter, longer = sorted((bits / 64 + 1, other_bits / 64 + 1))
    return 10 + longer * min(0.6 * shorter, 3.5 * sqrt(shorter), 12 * log2(shorter) + 12)


def _quotient(a: ExactNumber, divisor: fmpz) -> ExactNumber:
    if a.denominator == 1:
        quotient, remainder = divmod(a.numerator, divisor)
        if not remainder:
            return quotient
    return a / fmpq(divisor)


def _height(window: Sequence[ExactNumber]) -> int:
    return max((a.height_bits() for a in window), default=0)


class RecurrentSequence:
    r"""
    The numbers that begin with ``start``, and go on by p[0] a(n) + p[1] a(n-1) + ... = 0.

    Terms before a(0) are 0, and p[0] has no root past ``start``. A *window* is the list of the
    r terms before some index, the latest first.

    EXAMPLES::

        sage: from flint import fmpz_poly
        sage: from sage_schroder.algebra.recurrences import RecurrentSequence
        sage: catalan = RecurrentSequence([fmpz_poly([1r, 1r]), fmpz_poly([2r, -4r])], [1r])
        sage: catalan.terms(range(0, 12, 2))
        [1, 2, 14, 132, 1430, 16796]
    """

    def __init__(
        self, coefficients: Sequence[fmpz_poly], start: Sequence[ExactNumber | int]
    ) -> None:
        self._divisor, self._weights = -coefficients[0], list(coefficients[1:])
        self._order, self._degree = len(self._weights), max(p.degree() for p in coefficients)
        self._start = [fmpz(a.numerator) if a.denominator == 1 else a for a in start]
        # The last window that was reached, with its index, so that a later call can go on.
        self._reached = len(start), self._window_at_start(len(start))

    def _window_at_start(self, n: int) -> list[ExactNumber]:
        return [self._start[i] if i >= 0 else fmpz() for i in range(n - 1, n - 1 - self._order, -1)]

    def _next(self, n: int, window: Sequence[ExactNumber]) -> ExactNumber:
        total = sum(map(mul, [p(n) for p in self._weights], window), fmpz())
        return _quotient(total, self._divisor(n))

    def _stepped(self, window: list[ExactNumber], steps: range) -> list[ExactNumber]:
        for n in steps:
            window = [self._next(n, window), *window[:-1]]
        return window

    def gives(self, n: int) -> bool:
        """Return whether the recurrence gives term n of ``start`` from those before it."""
        return bool(self._divisor(n)) and self._next(n, self._window_at_start(n)) == self._start[n]

    def __iter__(self) -> Iterator[ExactNumber]:
        yield from self._start
        window = self._window_at_start(len(self._start))
        for n in count(len(self._start)):
            window = [self._next(n, window), *window[:-1]]
            yield window[0]

    def term(self, n: int, work: str = "this term") -> ExactNumber:
        """Return one term. A refusal calls it ``work``."""
        return self.terms(range(n, n + 1), work)[0]

    def terms(self, indices: range, work: str = "these terms") -> list[ExactNumber]:
        """Return the terms at some increasing indices."""
        found = [self._start[n] for n in indices[: len(self._start)] if n < len(self._start)]
        if not (later := indices[len(found) :]):
            return found
        afford(work, *self.cost(later))
        n, window = self._reached
        if n > later[0]:
            n, window = len(self._start), self._window_at_start(len(self._start))
        for index in later:
            window = self._advanced(window, n, index)
            window, n = [self._next(index, window), *window[:-1]], index + 1
            found.append(window[0])
        self._reached = n, window
        return found

    def _advanced(self, window: list[ExactNumber], n: int, stop: int) -> list[ExactNumber]:
        """Return the window at ``stop``, from that at n."""
        if not self._order:
            return window
        if stop - n < _TRIAL:
            return self._stepped(window, range(n, stop))
        if not self._degree:
            return self._by_powers(window, stop - n)
        for steps in _stages(n, stop):
            is_integral = all(a.denominator == 1 for a in window)
            _, block = self._plan(steps, _height(window), is_integral)
            if block == 1:
                window = self._stepped(window, steps)
            else:
                for first in range(0, len(steps), block):
                    window = self._by_splitting(window, steps[first : first + block])
        return window

    def _companion(self, n: int) -> tuple[fmpz_mat, fmpz]:
        """Return the matrix of a step, and its denominator."""
        order, divisor = self._order, self._divisor(n)
        matrix = fmpz_mat(order, order)
        for i, p in enumerate(self._weights):
            matrix[0, i] = p(n)
            if i:
                matrix[i, i - 1] = divisor
        return matrix, divisor

    def _by_splitting(self, window: list[ExactNumber], steps: range) -> list[ExactNumber]:
        matrix, divisor = binary_splitting(
            map(self._companion, steps), lambda a, b: (b[0] * a[0], b[1] * a[1])
        )
        common = reduce(fmpz.lcm, (a.denominator for a in window))
        column = fmpz_mat([[a.numerator * (common // a.denominator)] for a in window])
        return [_quotient(total, divisor * common) for total in (matrix * column).entries()]

    def _by_powers(self, window: list[ExactNumber], steps: int) -> list[ExactNumber]:
        """With constant coefficients, a(n + k) combines a(n), a(n + 1), ... as x^k does."""
        ((_, power),) = deque(self._powers_of_x(steps), maxlen=1)
        weights, run = power.coeffs(), window[::-1]
        for _ in range(self._order - 1):
            window = self._stepped(window, range(1))
            run.append(window[0])
        totals = (sum(map(mul, weights, run[k:]), fmpq()) for k in reversed(range(self._order)))
        return [a.numerator if a.denominator == 1 else a for a in totals]

    def _powers_of_x(self, exponent: int) -> Iterator[tuple[int, fmpq_poly]]:
        """Yield each k on the way to ``exponent``, and x^k modulo the characteristic polynomial."""
        modulus = fmpq_poly([*(p[0] for p in reversed(self._weights)), -self._divisor[0]])
        k, power = 0, fmpq_poly(1)
        for bit in map(int, bin(exponent)[2:]):
            k, power = 2 * k + bit, (power * power).left_shift(bit) % modulus
            yield k, power

    def _coefficient_bits(self, n: int) -> int:
        return max(p(n).height_bits() for p in (self._divisor, *self._weights))

    def _plan(self, steps: range, bits: float, is_integral: bool) -> tuple[float, int]:
        """Return the least operations for each step on terms of this size, and the block for it."""
        r, product = self._order, integer_product_operations
        growth = self._coefficient_bits(steps.stop)
        evaluation = (r + 1) * (250 + (self._degree + 1) * product(growth, 0))
        divisions = 2 if is_integral else 2 * _GCD
        single = 1000 + (r + divisions) * (2 * product(bits, growth) + 100)
        if not is_integral:
            single += (r - 1) * _GCD * product(bits, bits)
        best, block, tree = (single, 1), 1, 2000.0
        while block < steps.stop - steps.start:
            tree += r**3 * product(block * growth, block * growth) / (2 * block)
            block *= 2
            applying = r * (r + divisions) * product(bits, block * growth)
            if not is_integral:
                applying += 2 * r * _GCD * product(bits, bits)
            if block >= _LEAST_BLOCK:
                best = min(best, (tree + applying / block, block))
        return evaluation + best[0], best[1]

    @cached_property
    def _trial(self) -> tuple[int, float, bool]:
        """The bits of the terms after some steps, their growth in a step, and if they are whole."""
        n = len(self._start)
        if (bits := self._coefficient_bits(n + _TRIAL)) > _LONG_COEFFICIENT:
            return _height(self._start) + _TRIAL * bits, bits, True
        halfway = self._stepped(self._window_at_start(n), range(n, n + _TRIAL // 2))
        window = self._stepped(halfway, range(n + _TRIAL // 2, n + _TRIAL))
        growth = max(_height(window) - _height(halfway), 1) / (_TRIAL // 2)
        return _height(window), growth, all(a.denominator == 1 for a in window)

    def _bits(self, n: int) -> float:
        """Estimate the size of term n."""
        bits, growth, is_integral = self._trial
        tried = len(self._start) + _TRIAL
        if not self._degree:
            for k, power in self._powers_of_x(n):
                height = power.numer().height_bits() + power.denom().height_bits()
                if height > 1000 + self._order * k.bit_length():  # the growth is exponential
                    break
            return _height(self._start) + height * n / k
        factorials = self._degree - (self._divisor.degree() if is_integral else 0)
        return bits + max(n - tried, 0) * (growth + factorials * log2(1 + n / tried))

    def cost(self, indices: range) -> Cost:
        """Estimate the cost of some terms. It takes a few hundred steps to see how they grow."""
        first, last, r = min(indices[0], _FARTHEST), min(indices[-1], _FARTHEST), self._order
        if last < len(self._start) + 2 * _TRIAL:
            bits: float = self._coefficient_bits(last)
            each = 500 + integer_product_operations(last * bits / 8, bits)
            return Cost(operations(last * (r + 2) * each), (r + 2) * last * bits / 8)
        number = min((indices[-1] - indices[0]) // indices.step + 1, _FARTHEST)
        bits, is_integral = self._bits(last), self._trial[2]
        # Terms that lie close together are reached one by one.
        close = first if indices.step < _TRIAL else last
        work = (last - close) * self._plan(range(last, last + 1), bits / 2, is_integral)[0]
        if self._degree:
            for steps in _stages(len(self._start), close):
                each, _ = self._plan(steps, self._bits(steps.stop), is_integral)
                work += each * (steps.stop - steps.start)
        else:
            leap = 8 * integer_product_operations(r * bits, r * bits) + 200 * r * r
            work += leap * (1 if is_integral else _GCD) * (1 if close == first else number)
        size = bits / 8 * (1 if is_integral else 2)
        copies = 10 * r * r if self._degree and r < 20 else 40 * r
        listed = number * (_BYTES_PER_TERM + 1.6 * size * (1 + first / last))
        return Cost(operations(work + 2 * listed), copies * size + listed)


def _stages(n: int, stop: int) -> Iterator[range]:
    """Cut the steps from n to ``stop`` into ranges in which the terms grow by a half at most."""
    while n < stop:
        following = min(n + max(n // 2, _TRIAL), stop)
        yield range(n, following)
        n = following
