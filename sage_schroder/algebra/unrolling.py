"""The terms of a linear recurrence as python_rational data, with marks or without."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Sequence
from contextlib import suppress

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from sage_schroder.algebra.p_adic import term_modulo
from sage_schroder.algebra.polynomials import (
    GuardedArithmetic,
    LaurentMonomials,
    Monomials,
    flint_rational,
    python_rational,
    univariate,
    words,
)
from sage_schroder.algebra.recurrences import RecurrentSequence
from sage_schroder.support.arguments import quote
from sage_schroder.support.budget import CostError, within

_BYTES_PER_MONOMIAL = 300  # what Python and Sage add


class Unrolling(ABC):
    """The sequence that begins with ``start``, and goes on by p[0] a(n) + p[1] a(n-1) + ... = 0."""

    def __init__(
        self, coefficients: Sequence[Monomials], start: Sequence[LaurentMonomials]
    ) -> None:
        self.order, self.start = len(coefficients) - 1, list(start)

    @abstractmethod
    def gives(self, n: int) -> bool:
        """Return whether the recurrence gives term n of ``start`` from those before it."""

    @abstractmethod
    def _later(self, indices: range) -> list[LaurentMonomials]: ...

    def residue(self, n: int, p: int, e: int) -> int | None:
        """Return a term modulo p^e, or None if that takes the exact term."""
        return None

    def terms(self, indices: range) -> list[LaurentMonomials]:
        """Return the terms at some increasing indices."""
        known = [self.start[n] for n in indices[: len(self.start)] if n < len(self.start)]
        rest = indices[len(known) :]
        return known + self._later(rest) if rest else known


def _work(indices: range) -> str:
    return f"{'the terms up to' if indices[1:] else 'term'} {quote(indices[-1])}"


class _Numbers(Unrolling):
    def __init__(
        self, coefficients: Sequence[Monomials], start: Sequence[LaurentMonomials]
    ) -> None:
        super().__init__(coefficients, start)
        numbers = [flint_rational(term.get((), 0)) for term in start]
        self.polynomials, self.numbers = list(map(univariate, coefficients)), numbers
        self.sequence = RecurrentSequence(self.polynomials, numbers)

    def residue(self, n: int, p: int, e: int) -> int | None:
        if n < len(self.start) or not self.order:
            return None
        exact = self.sequence.cost(range(n, n + 1))
        if not exact.is_affordable():
            return term_modulo(self.polynomials, self.numbers, n, p, e)
        with suppress(CostError), within(max(exact.seconds, 1)):
            return term_modulo(self.polynomials, self.numbers, n, p, e)
        return None

    def gives(self, n: int) -> bool:
        return self.sequence.gives(n)

    def _later(self, indices: range) -> list[LaurentMonomials]:
        return [
            {(): python_rational(a)} if a else {}
            for a in self.sequence.terms(indices, _work(indices))
        ]


class _Polynomials(Unrolling):
    """Terms are kept times a power of the product of the marks, which clears their exponents."""

    def __init__(
        self, coefficients: Sequence[Monomials], start: Sequence[LaurentMonomials]
    ) -> None:
        super().__init__(coefficients, start)
        self.context = fmpq_mpoly_ctx.get(("z", len(max(coefficients[0]))), "lex")
        self.polynomials = [self.context.from_dict(p) for p in coefficients]
        self.lift = -min([0, *(e for term in start for marks in term for e in marks)])
        self.raised = [
            self.context.from_dict(
                {
                    (0, *(e + self.lift for e in marks)): flint_rational(c)
                    for marks, c in term.items()
                }
            )
            for term in start
        ]

    def _sides(
        self, n: int, window: Sequence[fmpq_mpoly], arithmetic: GuardedArithmetic
    ) -> list[fmpq_mpoly]:
        """Return the polynomials d and s for which d a(n) = s."""
        divisor, *weights = (p.subs({0: n}) for p in self.polynomials)
        return [-divisor, sum(map(arithmetic.times, weights, window), self.context.constant(0))]

    def gives(self, n: int) -> bool:
        divisor, total = self._sides(
            n, self.raised[n - self.order : n][::-1], GuardedArithmetic("checking a term")
        )
        return bool(divisor) and divisor * self.raised[n] == total

    def _later(self, indices: range) -> list[LaurentMonomials]:
        arithmetic, lift, terms = GuardedArithmetic(_work(indices)), self.lift, []
        window = deque(self.raised[::-1][: self.order], self.order)
        for n in arithmetic.foreseen(range(len(self.start), indices[-1] + 1)):
            divisor, total = self._sides(n, window, arithmetic)
            if more := int(max(divisor.term_content().degrees())):
                scale = self.context.from_dict({(0, *[more] * (self.context.nvars() - 1)): 1})
                window = deque((scale * term for term in window), self.order)
                total, lift = scale * total, lift + more
            term, remainder = divmod(total, divisor)
            if remainder:
                raise ValueError(f"term {n} is not a polynomial in the marks")
            window.appendleft(term)
            if n in indices:
                arithmetic.budget.keep(len(term) * (_BYTES_PER_MONOMIAL + 16 * words(term)))
                terms.append(
                    {
                        tuple(int(e) - lift for e in at[1:]): python_rational(c)
                        for at, c in term.terms()
                    }
                )
        return terms


def unrolling(coefficients: Sequence[Monomials], start: Sequence[LaurentMonomials]) -> Unrolling:
    """Return the unrolling that suits the coefficients, which are in n and perhaps marks."""
    return (_Polynomials if len(max(coefficients[0])) > 1 else _Numbers)(coefficients, start)
