"""
Recurrences and differential equations for a sum and a product of series that have them.

A *recurrence* is the list of the polynomials in n before a(n), a(n - 1), ... A *differential
relation* is the list of the polynomials in x with which 1, F, F', ... sum to zero.

ALGORITHM:

The shifts of a sum, and the derivatives of a product, lie in a space of finite dimension, so that
the first few are dependent: Salvy and Zimmermann, "Gfun", 1994.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, pairwise, product

from flint import fmpz_poly

from sage_schroder.algebra.linear_relations import Vector, derivative, fastest_form, first_relation
from sage_schroder.algebra.polynomials import (
    FlintPolynomial,
    GuardedArithmetic,
    LaurentMonomials,
    Monomials,
    OpenEndedArithmetic,
    cleared,
    monomials,
)


def shifted(p: FlintPolynomial, places: int) -> FlintPolynomial:
    """Return a polynomial with n + ``places`` for its first variable n."""
    if isinstance(p, fmpz_poly):
        return p(fmpz_poly([places, 1]))
    n, *marks = p.context().gens()
    return p.compose(n + places, *marks)


def _later_terms(
    recurrence: Sequence[Monomials], arithmetic: GuardedArithmetic
) -> Iterator[Vector]:
    """Yield a(n), a(n + 1), ... by their coordinates on a(n), a(n - 1), ..., a(n - r + 1)."""
    leading, *weights = fastest_form(recurrence)
    zero, order = 0 * leading, len(weights)
    above, below = [zero + int(i == 0) for i in range(order)], zero + 1
    while True:
        yield [*above, below]
        # Put n + 1 for n, and write a(n + 1) by the recurrence.
        divisor, *moved = (shifted(p, 1) for p in [leading, *above, zero])
        above = [
            arithmetic.dot((divisor, -shifted(weight, 1)), (rest, moved[0]))
            for weight, rest in zip(weights, moved[1:], strict=True)
        ]
        *above, below = arithmetic.primitive([*above, arithmetic.times(divisor, shifted(below, 1))])


def recurrence_of_sum(first: Sequence[Monomials], second: Sequence[Monomials]) -> list[Monomials]:
    """Return a recurrence that holds, if its order is r, from r places after both of these."""
    arithmetic = OpenEndedArithmetic("the recurrence of this sum")

    def vectors() -> Iterator[Vector]:
        pairs = zip(_later_terms(first, arithmetic), _later_terms(second, arithmetic), strict=True)
        for (*left, p), (*right, q) in pairs:
            above = [arithmetic.times(c, q) for c in left] + [arithmetic.times(c, p) for c in right]
            yield arithmetic.primitive([*above, arithmetic.times(p, q)])

    weights = first_relation(vectors(), arithmetic)
    return [monomials(shifted(weight, 1 - len(weights))) for weight in reversed(weights)]


class _Derivatives:
    """The space that 1, F, F', ... span, with their derivatives over one denominator."""

    def __init__(self, relation: Sequence[Monomials]) -> None:
        *lower, self.denominator = fastest_form(relation)
        zero, size = 0 * self.denominator, len(lower)
        self.rows = [{i + 1: self.denominator} for i in range(size)]
        self.rows[-1] = {i: -weight for i, weight in enumerate(lower)}
        self.rows[0] = {}
        self.series: Vector = [zero + int(i in (1, size)) for i in range(size + 1)]
        if size == 1:  # F is rational
            self.series = [-lower[0], self.denominator]


def relation_of_product(first: Sequence[Monomials], second: Sequence[Monomials]) -> list[Monomials]:
    """Return a differential relation for the product of two series that have these."""
    arithmetic = OpenEndedArithmetic("the recurrence of this product")
    times, f, g = arithmetic.times, _Derivatives(first), _Derivatives(second)
    basis = list(product(range(len(f.rows)), range(len(g.rows))))
    common, zero = times(f.denominator, g.denominator), 0 * f.denominator

    def derivatives() -> Iterator[Vector]:
        above = [times(f.series[i], g.series[j]) for i, j in basis]
        below = times(f.series[-1], g.series[-1])
        while True:
            *above, below = arithmetic.primitive([*above, below])
            yield [*above, below]
            total = {
                place: times(derivative(c), common) for place, c in zip(basis, above, strict=True)
            }
            for (i, j), c in zip(basis, above, strict=True):
                for k, weight in f.rows[i].items():
                    total[k, j] += times(times(c, weight), g.denominator)
                for k, weight in g.rows[j].items():
                    total[i, k] += times(times(c, weight), f.denominator)
            drift = -times(derivative(below), common)
            pairs = zip(total.values(), above, strict=True)
            above = [arithmetic.dot((below, drift), pair) for pair in pairs]
            below = times(times(below, below), common)

    one = [zero + 1, *[zero] * (len(basis) - 1), zero + 1]
    return list(map(monomials, first_relation(chain([one], derivatives()), arithmetic)))


def relation_of_recurrence(
    recurrence: Sequence[Monomials], start: Sequence[LaurentMonomials]
) -> list[Monomials]:
    """Return a differential relation for the series that has a recurrence after its ``start``."""
    degree = max(e for p in recurrence for e, *_ in p)
    GuardedArithmetic("this differential equation").allow(
        1000 * sum(map(len, recurrence)) * (degree**2 + len(start) * sum(map(len, start[-1:])))
    )
    relation: list[Counter[tuple[int, ...]]] = [Counter() for _ in range(degree + 1)]
    for i, p in enumerate(recurrence):
        for (e, *marks), c in p.items():
            # x^k F^(k) has the terms of F times falling factorials, so expand (n + i)^e in those.
            values = [(n + i) ** e for n in range(e + 1)]
            for k in range(e + 1):
                relation[k][i + k, *marks] += c * values[0]
                values = [(b - a) // (k + 1) for a, b in pairwise(values)]
    constant: dict[tuple[int, ...], int | Fraction] = {}
    for n in range(len(start)):
        for p, term in zip(
            recurrence, reversed(start[max(n + 1 - len(recurrence), 0) : n + 1]), strict=False
        ):
            for ((e, *marks), c), (others, a) in product(p.items(), term.items()):
                place = (n, *map(sum, zip(marks, others, strict=True)))
                constant[place] = constant.get(place, 0) - c * n**e * a
    weights = cleared([constant, *relation])
    order = min(j for weight in weights for j, *_ in weight)
    sign = 1 if weights[-1][max(weights[-1])] > 0 else -1
    return [{(j - order, *marks): sign * c for (j, *marks), c in w.items()} for w in weights]
