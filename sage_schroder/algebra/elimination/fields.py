"""A tower of algebraic extensions of the rational functions in x and the marks."""

from collections.abc import Iterable, Sequence
from functools import reduce
from math import prod
from typing import NamedTuple

from flint import fmpz_mpoly

from sage_schroder.algebra.elimination.rings import QuotientRing, degree
from sage_schroder.algebra.polynomials import GuardedArithmetic, afford_degree
from sage_schroder.limits import LimitError

FREE = 0
"""The variable of a polynomial over the field. The generators follow it, the newest first."""
SLOTS = 10
"""The variables that are kept for generators. Each at least doubles the degree of the field."""
X = SLOTS + 1


class TowerElement(NamedTuple):
    """An element of the field, in lowest terms. The denominator has only x and the marks."""

    numerator: fmpz_mpoly
    denominator: fmpz_mpoly


class Tower:
    """Each generator has a monic relation, which is irreducible over those before it."""

    def __init__(self, marks: int, arithmetic: GuardedArithmetic) -> None:
        generators = [f"y{i}" for i in reversed(range(SLOTS))]
        self.names = ["z", *generators, "x", *(f"t{i}" for i in range(marks))]
        self.ring = QuotientRing(self.names, arithmetic)
        self.zero, self.one = self.integral(self.ring.zero), self.integral(self.ring.one)

    def extend(self, relation: fmpz_mpoly) -> int:
        """Adjoin a root of a monic irreducible polynomial over the field; return its variable."""
        relations = self.ring.relations
        so_far = prod(degree(m, variable) for variable, m in relations.items())
        # An inverse or a norm takes d^2 products, of polynomials with d^2 terms or more.
        self.ring.arithmetic.allow(10 * (so_far * degree(relation, FREE)) ** 4)
        if len(relations) == SLOTS:
            raise LimitError(f"an equation is derived through at most {SLOTS} extensions of fields")
        variable = SLOTS - len(relations)
        relation = self.substituted(relation, self.ring.gens[variable])
        self.ring.relations = {variable: relation, **relations}
        return variable

    def ring_with(self, unknowns: Sequence[str]) -> QuotientRing:
        """Return the polynomials in some unknowns over the field, denominators cleared."""
        names = [*unknowns, *self.names[X - len(self.ring.relations) :]]
        return QuotientRing(names, self.ring.arithmetic, self.ring.relations.values())

    def substituted(self, p: fmpz_mpoly, value: fmpz_mpoly) -> fmpz_mpoly:
        """Return a polynomial over the field at ``value``, which may hold the free variable."""
        total = self.ring.zero
        for coefficient in reversed(self.ring.coefficients(p, FREE)):
            total = self.ring.product(total, value) + coefficient
        return total

    def integral(self, p: fmpz_mpoly) -> TowerElement:
        """Return a polynomial in normal form as a fraction."""
        return TowerElement(p, self.ring.one)

    def fraction(self, numerator: fmpz_mpoly, denominator: fmpz_mpoly) -> TowerElement:
        """Return a quotient in lowest terms."""
        above, below = self.ring.cofactors(numerator, denominator)
        return (
            TowerElement(above, below)
            if below.leading_coefficient() > 0
            else TowerElement(-above, -below)
        )

    def monomial(self, coefficient: int, exponents: Sequence[int]) -> TowerElement:
        """Return a monomial in x and the marks, whose exponents may be negative."""
        afford_degree(max(map(abs, exponents)))
        above, below = ([0] * X + [max(sign * e, 0) for e in exponents] for sign in (1, -1))
        term = self.ring.context.term
        return TowerElement(term(1, tuple(above)) * coefficient, term(1, tuple(below)))

    def sum(self, terms: Iterable[TowerElement]) -> TowerElement:
        """Return the sum."""
        return reduce(self.plus, terms, self.zero)

    def plus(self, a: TowerElement, b: TowerElement) -> TowerElement:
        """Return the sum. Only a factor of both denominators can cancel, and it often does."""
        if not a.numerator:
            return b
        times, common = self.ring.times, self.ring.gcd(a.denominator, b.denominator)
        left, right = (self.ring.over(c.denominator, common) for c in (a, b))
        above, below = self.fraction(times(a.numerator, right) + times(b.numerator, left), common)
        return TowerElement(above, times(times(left, right), below)) if above else self.zero

    def negative(self, a: TowerElement) -> TowerElement:
        """Return ``-a``."""
        return TowerElement(-a.numerator, a.denominator)

    def product(self, a: TowerElement, b: TowerElement) -> TowerElement:
        """Return the product."""
        if self.one in (a, b):
            return b if a == self.one else a
        numerator = self.ring.product(a.numerator, b.numerator)
        return self.fraction(numerator, self.ring.times(a.denominator, b.denominator))

    def inverse(self, a: TowerElement) -> TowerElement:
        """Return ``1 / a``, freeing its denominator of one generator after another."""
        result = self.one
        for variable in self.ring.relations:
            if degree(a.numerator, variable) > 0:
                coefficients, others = self._characteristic(a, variable)
                result, a = self.product(result, others), self.negative(coefficients[-1])
        return self.product(result, self.fraction(a.denominator, a.numerator))

    def _characteristic(
        self, a: TowerElement, variable: int
    ) -> tuple[list[TowerElement], TowerElement]:
        """
        Return the polynomial of ``a`` over one generator, and its constant term over ``-a``.

        The coefficients come from the highest down, without the leading 1. This is the method of
        Faddeev and Le Verrier. Its fractions stay in lowest terms, since the denominator of an
        element is often far larger than those of its polynomial.
        """
        ring, traces = self.ring, self._traces(variable)
        coefficients: list[TowerElement] = []
        others, whole = self.one, a
        for k in range(1, len(traces) + 1):
            if coefficients:
                others = self.plus(whole, coefficients[-1])
                whole = self.product(a, others)
            parts = ring.coefficients(whole.numerator, variable)
            trace = sum(map(ring.product, parts, traces), ring.zero)
            coefficients.append(self.fraction(-trace, k * whole.denominator))
        return coefficients, others

    def _traces(self, variable: int) -> list[fmpz_mpoly]:
        """Return those of the powers of a generator below its degree, by Newton's identities."""
        ring = self.ring
        relation = ring.coefficients(ring.relations[variable], variable)[::-1]
        traces = [(len(relation) - 1) * ring.one]
        for k in range(1, len(relation) - 1):
            earlier = (ring.product(relation[i], traces[k - i]) for i in range(1, k))
            traces.append(-sum(earlier, k * relation[k]))
        return traces

    def norm(self, p: fmpz_mpoly) -> fmpz_mpoly:
        """
        Return a multiple of ``p`` with no generator, whose roots are conjugates of its roots.

        The leading coefficient of ``p``, a polynomial over the field, must have no generator.
        """
        for variable in self.ring.relations:
            if degree(p, variable) > 0:
                p = self._characteristic(self.integral(p), variable)[0][-1].numerator
                p = self.ring.cofactors(p, self.ring.leading(p, FREE)[0])[0]
        return p

    def annihilator(self, a: TowerElement) -> fmpz_mpoly:
        """Return a power of the minimal polynomial of ``a``, in the free variable."""
        ring, free = self.ring, self.integral(self.ring.gens[FREE])
        variable = next((y for y in ring.relations if degree(a.numerator, y) > 0), None)
        if variable is None:
            return a.denominator * free.numerator - a.numerator
        polynomial = self.one
        for coefficient in self._characteristic(a, variable)[0]:
            polynomial = self.plus(self.product(polynomial, free), coefficient)
        return self.norm(polynomial.numerator)

    def monic(self, p: TowerElement) -> TowerElement:
        """Return a polynomial over the field divided by its leading coefficient."""
        head = self.fraction(self.ring.leading(p.numerator, FREE)[0], p.denominator)
        return self.product(p, self.inverse(head))
