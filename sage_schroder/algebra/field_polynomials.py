"""Polynomials over a number field: in one variable as lists, and in several as FLINT's."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from sage_schroder.algebra.euclid import squarefree_factors
from sage_schroder.algebra.number_fields import (
    FieldElement,
    Imprecise,
    NumberField,
    Scalar,
    adjoin,
    precisions,
)
from sage_schroder.support.budget import Budget, operations

FieldPolynomial = list[FieldElement]
"""A polynomial in one variable, from its constant term up to its last that is not 0."""


def in_balls(a: FieldPolynomial, bits: int) -> acb_poly:
    """Return a polynomial whose coefficients are balls."""
    return acb_poly([c.ball(bits) for c in a])


def isolated_roots(squarefree: FieldPolynomial, bits: int) -> list[acb]:
    """Return a ball for each root, with a radius of at most 2^-bits."""
    for working in (b for b in precisions() if b > bits):
        with ctx.workprec(working):
            try:
                balls = in_balls(squarefree, working).roots(arb(2) ** -bits, 4 * working)
            except ValueError:
                continue
        break
    return list(balls)


def root_in(squarefree: FieldPolynomial, ball: acb) -> FieldElement:
    """Return the root that lies in a ball, which must be far from the others."""

    def enclosure(bits: int) -> acb:
        near = [root for root in isolated_roots(squarefree, bits) if root.overlaps(ball)]
        if len(near) != 1:
            raise Imprecise
        return near[0]

    return adjoin(squarefree, enclosure)


def roots(a: FieldPolynomial) -> Iterator[FieldElement]:
    """Yield the distinct roots."""
    if len(a) == 2:
        yield -a[0] / a[1]
        return
    for factor in squarefree_factors(a):
        for ball in isolated_roots(factor, 128):
            yield root_in(factor, ball)


class FieldPolynomials:
    """The ring in some ``variables``. An element has one more, the last, for the field's root."""

    def __init__(self, field: NumberField, variables: int, budget: Budget) -> None:
        self.field, self.variables, self.budget = field, variables, budget
        self._context = fmpq_mpoly_ctx.get(("z", variables + 1), "lex")
        (*self.gens, self.root), self.zero = self._context.gens(), self._context.constant(0)
        self._modulus = self._lifted({(0,) * variables: field.modulus})

    def _lifted(self, terms: Mapping[tuple[int, ...], fmpq_poly]) -> fmpq_mpoly:
        return self._context.from_dict(
            {(*at, i): c for at, p in terms.items() for i, c in enumerate(p.coeffs()) if c}
        )

    def of(self, terms: Mapping[tuple[int, ...], Scalar]) -> fmpq_mpoly:
        """Return the polynomial that has these coefficients."""
        return self._lifted({at: self.field(c).polynomial for at, c in terms.items()})

    def constant(self, number: Scalar) -> fmpq_mpoly:
        """Return a number as a polynomial."""
        return self.of({(0,) * self.variables: number})

    def terms(self, p: fmpq_mpoly) -> dict[tuple[int, ...], FieldElement]:
        """Return the coefficients that are not 0."""
        rows: dict[tuple[int, ...], list[fmpq | int]] = defaultdict(lambda: [0] * self.field.degree)
        for (*at, i), c in p.terms():
            rows[tuple(map(int, at))][int(i)] = c
        return {at: FieldElement(self.field, fmpq_poly(row)) for at, row in rows.items()}

    def coefficients(self, p: fmpq_mpoly, variable: int) -> FieldPolynomial:
        """Return a polynomial that has no other variable as a list."""
        terms = {at[variable]: c for at, c in self.terms(p).items()}
        return [terms.get(i, self.field(0)) for i in range(max(terms, default=-1) + 1)]

    def times(self, a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
        """Return a product."""
        if a and b:
            words = sum(p.leading_coefficient().height_bits() for p in (a, b)) / 64 + 2
            size = 4 * (len(a) + len(b)) + 100
            self.budget.allow(operations(10 * len(a) * len(b) * words), 100 * size * words)
        return a * b % self._modulus

    def power(self, a: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
        """Return a power that is not negative."""
        return self.evaluate([*[self.zero] * exponent, self.zero + 1], a)

    def parts(self, p: fmpq_mpoly, variable: int) -> list[fmpq_mpoly]:
        """Return the coefficients of the powers of one variable."""
        parts = []
        while p:
            parts.append(p.subs({variable: 0}))
            p = (p - parts[-1]) / self._context.gen(variable)
        return parts

    def evaluate(self, parts: Sequence[fmpq_mpoly], value: fmpq_mpoly) -> fmpq_mpoly:
        """Return the sum of ``parts[i] * value^i``."""
        total = self.zero
        for part in reversed(parts):
            total = self.times(total, value) + part
        return total

    def substitute(self, p: fmpq_mpoly, variable: int, value: fmpq_mpoly) -> fmpq_mpoly:
        """Return p with a polynomial in the place of a variable."""
        return self.evaluate(self.parts(p, variable), value)

    def degree(self, p: fmpq_mpoly, first: int) -> int:
        """Return the total degree in the variables from the ``first`` on."""
        return int(max(sum(at[first:-1]) for at in p.monoms()))

    def truncated(self, p: fmpq_mpoly, degree: int) -> fmpq_mpoly:
        """Return the terms up to a total degree."""
        return self._context.from_dict({at: c for at, c in p.terms() if sum(at[:-1]) <= degree})

    def over_power(self, p: fmpq_mpoly, variable: int, other: int, exponent: int) -> fmpq_mpoly:
        """Put variable/other^exponent for a variable, and clear all powers of the other."""
        y, step, parts = self.gens[variable], self.gens[other] ** exponent, self.parts(p, variable)
        total = sum(part * y**i * step ** (len(parts) - i) for i, part in enumerate(parts))
        return self.without_factor(total, other)

    def without_factor(self, p: fmpq_mpoly, variable: int) -> fmpq_mpoly:
        """Return p over the greatest power of a variable that divides it."""
        return p / self.gens[variable] ** p.term_content().degrees()[variable]
