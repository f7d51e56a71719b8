"""The terms of a linear recurrence with polynomial coefficients, however distant."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Sequence
from math import isqrt
from operator import mul
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_poly

from sage_schroder import limits
from sage_schroder.algebra.branches import Coefficient, native, plain
from sage_schroder.formulas.metered import Meter, Monomials, words
from sage_schroder.limits import LimitError

_TRIAL = 1000  # the steps from which the cost of the others is estimated
_GCD = 100  # the operations of a gcd of w words, divided by w^(3/2)
_TERM = 50  # the words that Python adds to a term
_OVERHEAD = 500  # what Python adds to an operation, in products of words


class Unrolling(ABC):
    """The sequence that begins with ``start``, and goes on by p[0] a(n) + p[1] a(n-1) + ... = 0."""

    def __init__(self, coefficients: Sequence[Monomials], start: Sequence[Coefficient]) -> None:
        self.order, self.start = len(coefficients) - 1, list(start)

    @abstractmethod
    def gives(self, n: int) -> bool:
        """Return whether the recurrence gives term n of ``start`` from those before it."""

    @abstractmethod
    def _later(self, indices: range) -> list[Coefficient]: ...

    def terms(self, indices: range) -> list[Coefficient]:
        """Return the terms at some increasing indices."""
        known = [self.start[n] for n in indices[: len(self.start)] if n < len(self.start)]
        rest = indices[len(known) :]
        return known + self._later(rest) if rest else known


class _Numbers(Unrolling):
    def __init__(self, coefficients: Sequence[Monomials], start: Sequence[Coefficient]) -> None:
        super().__init__(coefficients, start)
        self.polynomials = [
            fmpz_poly([p.get((e,), 0) for e in range(max(p, default=(0,))[0] + 1)])
            for p in coefficients
        ]
        numbers = [native(term.get((), 0)) for term in start]
        self.numbers = [a.p if a.q == 1 else a for a in numbers]
        # The next index and the terms before it, latest first, so that a later call can go on.
        self.first = self.reached = len(start), self._before(len(start))

    def _before(self, n: int) -> list[Any]:
        return self.numbers[n - self.order : n][::-1]

    def _next(self, n: int, window: Sequence[Any]) -> Any:
        divisor, *weights = (p(n) for p in self.polynomials)
        total = sum(map(mul, weights, window), fmpz())
        if total.denominator == 1:
            quotient, remainder = divmod(total.numerator, -divisor)
            if not remainder:
                return quotient
        return total / native(-int(divisor))

    def gives(self, n: int) -> bool:
        return bool(self.polynomials[0](n)) and self._next(n, self._before(n)) == self.numbers[n]

    def _later(self, indices: range) -> list[Coefficient]:
        reached = self.reached
        begin, recent = reached if reached[0] <= indices[0] else self.first
        terms: list[Coefficient] = []
        window, n = deque(recent, self.order), begin
        while n <= indices[-1]:
            if n == begin + _TRIAL:
                size = self._size(window, n, indices[-1])
                if len(indices) * (size + _TERM) > limits.TERM_WORDS:
                    raise LimitError(f"these terms have more than {limits.TERM_WORDS} words")
                if max(p.degree() for p in self.polynomials) == 0 and indices[0] - n > _TRIAL:
                    window, n = self._leap(window, indices[0] - n, size), indices[0]
                self._check_cost(window, n, indices[-1], size)
            term = self._next(n, window)
            window.appendleft(term)
            if n in indices:
                terms.append({(): plain(term)} if term else {})
            n += 1
        self.reached = n, list(window)
        return terms

    @staticmethod
    def _size(window: Sequence[Any], n: int, last: int) -> int:
        """Estimate the words of the last term, from those before term n."""
        bits = max((a.height_bits() for a in window), default=0)
        return words(bits * last // n)

    def _check_cost(self, window: Sequence[Any], n: int, last: int, size: int) -> None:
        weights = sum(words(p(last).height_bits()) + 1 for p in self.polynomials)
        if any(a.denominator != 1 for a in window):
            weights += _GCD * isqrt(size) * self.order
        work = (last - n) * (weights * size // 2 + _OVERHEAD * len(self.polynomials))
        if work > limits.TERM_WORK:
            raise LimitError(f"term {last} needs more than {limits.TERM_WORK:.0e} operations")

    def _leap(self, window: Sequence[Any], steps: int, size: int) -> deque[Any]:
        """With constant coefficients, a(n + k) combines a(n), ... as x^k does modulo the rule."""
        Meter("this term").spend(0, 4 * self.order * size)
        rule, power = fmpq_poly([p[0] for p in reversed(self.polynomials)]), fmpq_poly(1)
        for bit in bin(steps)[2:]:
            power = (power * power).left_shift(int(bit)) % rule
        # The terms that follow the window let the one power serve for all of the new window.
        run, following = list(window)[::-1], deque(window, self.order)
        for _ in range(self.order - 1):
            following.appendleft(self._next(0, following))
            run.append(following[0])
        weights = power.coeffs()
        leapt = [sum(map(mul, weights, run[k:]), fmpz()) for k in range(self.order)]
        return deque((a.numerator if a.denominator == 1 else a for a in leapt[::-1]), self.order)


class _Polynomials(Unrolling):
    """Terms are kept times a power of the product of the marks, which clears their exponents."""

    def __init__(self, coefficients: Sequence[Monomials], start: Sequence[Coefficient]) -> None:
        super().__init__(coefficients, start)
        self.context = fmpq_mpoly_ctx.get(("z", len(max(coefficients[0]))), "lex")
        self.polynomials = [self.context.from_dict(p) for p in coefficients]
        self.lift = -min([0, *(e for term in start for marks in term for e in marks)])
        self.raised = [
            self.context.from_dict(
                {(0, *(e + self.lift for e in marks)): native(c) for marks, c in term.items()}
            )
            for term in start
        ]

    def _sides(self, n: int, window: Sequence[fmpq_mpoly], meter: Meter) -> list[fmpq_mpoly]:
        """Return the polynomials d and s for which d a(n) = s."""
        divisor, *weights = (p.subs({0: n}) for p in self.polynomials)
        return [-divisor, sum(map(meter.times, weights, window), self.context.constant(0))]

    def gives(self, n: int) -> bool:
        divisor, total = self._sides(n, self.raised[:n][::-1], Meter("checking a term"))
        return bool(divisor) and divisor * self.raised[n] == total

    def _later(self, indices: range) -> list[Coefficient]:
        meter, lift, terms = Meter(f"term {indices[-1]}"), self.lift, []
        window = deque(self.raised[::-1][: self.order], self.order)
        for n in range(len(self.start), indices[-1] + 1):
            divisor, total = self._sides(n, window, meter)
            if more := int(max(divisor.term_content().degrees())):
                scale = self.context.from_dict({(0, *[more] * (self.context.nvars() - 1)): 1})
                window = deque((scale * term for term in window), self.order)
                total, lift = scale * total, lift + more
            term, remainder = divmod(total, divisor)
            if remainder:
                raise ValueError(f"term {n} is not a polynomial in the marks")
            window.appendleft(term)
            meter.foresee(indices[-1] - n)
            if n in indices:
                terms.append(
                    {tuple(int(e) - lift for e in at[1:]): plain(c) for at, c in term.terms()}
                )
        return terms


def unrolling(coefficients: Sequence[Monomials], start: Sequence[Coefficient]) -> Unrolling:
    """Return the unrolling that suits the coefficients, which are in n and perhaps marks."""
    return (_Polynomials if len(max(coefficients[0])) > 1 else _Numbers)(coefficients, start)
