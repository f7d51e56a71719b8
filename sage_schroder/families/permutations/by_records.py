r"""
Separable permutations by one kind of records, with descents, and with a given comp or iar.

Here x, y and t are those of :mod:`.closed_forms`, z marks the records, and A counts
the non-empty permutations. Some records add up in direct sums, and come from one summand of a skew
sum: put w = 1 and X = x(1 + ty). For the others it is the other way round: put w = t and
X = x(1 + y). Then `A = zX(1 + wA) / (1 - tyA)`. So Lagrange inversion in z gives the terms of
`A^a (1 + wA)^b` as polynomials in y, and a second one takes them from y to x.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count
from math import comb
from operator import mul, sub
from typing import NamedTuple, TypeAlias

from flint import fmpz_poly

_LEFT_MAXIMA, _LEFT_MINIMA = "number_of_left_to_right_maxima", "number_of_left_to_right_minima"
_RIGHT_MAXIMA, _RIGHT_MINIMA = "number_of_right_to_left_maxima", "number_of_right_to_left_minima"
RIGHT_TO_LEFT_RECORDS = frozenset({_RIGHT_MAXIMA, _RIGHT_MINIMA})
RECORDS = RIGHT_TO_LEFT_RECORDS | {_LEFT_MAXIMA, _LEFT_MINIMA}

ByDescents: TypeAlias = "fmpz_poly | int"
"""A polynomial in t, or its value at 1 if descents are not marked."""

SeriesInY: TypeAlias = list[ByDescents]
"""A truncated series in y."""

_Count: TypeAlias = tuple[int, int, ByDescents]
"""The value of iar or comp, the number of records, and the permutations that have these."""


class _Factor(NamedTuple):
    """The polynomial `1 + coefficient y^{degree}`."""

    coefficient: ByDescents
    degree: int


def _times(terms: SeriesInY, factor: _Factor) -> SeriesInY:
    c, degree = factor
    return terms[:degree] + [a + c * b for a, b in zip(terms[degree:], terms, strict=False)]


def _over(terms: SeriesInY, factor: _Factor) -> SeriesInY:
    c, degree = factor
    result = terms[:degree]
    for term in terms[degree:]:
        result.append(term - c * result[-degree])
    return result


def _lagrange_weights(j: int, a: int, b: int, length: int) -> Iterator[int]:
    """
    Yield j(j + b) times the coefficients of `(zX)^j (ty)^i w^m` in `A^a (1 + wA)^b`, by i.

    Here m = j - a - i, and they are `C(j + i - 1, i) C(j + b, m) (a(j + b) + bm)`.
    """
    binomials, first = comb(j + b, j - a), a * (j + b)
    for i, m in enumerate(range(j - a, j - a - length, -1)):
        yield binomials * (first + b * m)
        binomials = binomials * ((j + i) * m) // ((i + 1) * (i + 1 + a + b))


class _Inversion:
    """
    Takes the coefficient of `x^n` in `F(y) A^a (1 + wA)^b`.

    F is given by the n + 1 first terms in y of its product with the :meth:`kernel`.
    """

    def __init__(self, by_descents: bool, add_up_in_direct_sums: bool) -> None:
        self.by_descents, self.add_up_in_direct_sums = by_descents, add_up_in_direct_sums
        self.t = fmpz_poly([0, 1]) if by_descents else 1
        # y = x phi, where phi = direct * skew / square.
        self.direct, self.skew, self.square = _Factor(1, 1), _Factor(self.t, 1), _Factor(-self.t, 2)

    def kernel(self, n: int) -> SeriesInY:
        r"""Return `\varphi^n (1 - y \varphi' / \varphi)`."""
        terms = [self.t**0] + [self.t * 0] * n
        for _ in range(n):
            terms = _over(_times(_times(terms, self.direct), self.skew), self.square)
        quotients = (_over(terms, factor) for factor in (self.direct, self.skew, self.square))
        return [a + b + c - 2 * d for a, b, c, d in zip(terms, *quotients, strict=True)]

    def times_powers_of_x(self, terms: SeriesInY) -> Iterator[SeriesInY]:
        """Yield the products with X, X^2, ..., each without its leading zeros."""
        divisor = self.direct if self.add_up_in_direct_sums else self.skew
        while len(terms) > 1:
            if self.by_descents:
                terms = _over(_times(terms[:-1], self.square), divisor)
            else:  # X = y(1 - y)
                terms = [terms[0], *map(sub, terms[1:-1], terms)]
            yield terms

    def coefficient(self, terms: SeriesInY, j: int, a: int, b: int) -> ByDescents:
        """Return the coefficient of `z^j`, from the product with `X^j`."""
        if j + b == 0:
            return terms[-1]
        terms = terms[: -(j - a + 2) : -1]
        if self.by_descents and self.add_up_in_direct_sums:
            terms = list(map(fmpz_poly.left_shift, terms, count()))
        weights = _lagrange_weights(j, a, b, len(terms))
        total = sum(map(mul, terms, weights)) // (j * (j + b))
        return total if self.add_up_in_direct_sums else total * self.t ** (j - a)

    def by_records(self, terms: SeriesInY, b: int, a: int = 1) -> dict[int, ByDescents]:
        """Return the coefficient of each positive power of z. Here a is 0 or 1."""
        products = enumerate(self.times_powers_of_x(terms), 1)
        return {j: self.coefficient(product, j, a, b) for j, product in products}


def _with_comp(inversion: _Inversion, n: int, values: range) -> Iterator[_Count]:
    """The series is (A / (1 + A))^k; or A y^(k-1) / (1 + y)^k if one component has the records."""
    terms = inversion.kernel(n)
    if inversion.add_up_in_direct_sums:
        for j, product in enumerate(inversion.times_powers_of_x(terms), 1):
            yield from ((k, j, inversion.coefficient(product, j, k, -k)) for k in values if k <= j)
        return
    for k in range(1, values.stop):
        terms = _over(terms[: n - k + 2], inversion.direct)
        if k in values:
            yield from ((k, j, total) for j, total in inversion.by_records(terms, 0).items())


def _with_iar(inversion: _Inversion, n: int, k: int) -> dict[int, ByDescents]:
    """
    Count by right-to-left records, with R = (1 + ty) / (1 - ty^2) and sums over i from 1 to k.

    Off the identity, the series is x^k times: for minima, the sum of z^(k-i) R^i tA(1+A) / (1+ty);
    for maxima, z(1 + tA)^k plus the sum of R^i tyA (1 + tA)^(k-i+1) / (1 + ty).
    """
    minima = inversion.add_up_in_direct_sums
    if n == k:
        return {n if minima else 1: 1}
    terms = inversion.kernel(n - k)
    counts: Counter[int] = Counter()
    if not minima:
        counts.update({j + 1: total for j, total in inversion.by_records(terms, k, a=0).items()})
        terms.pop()
    terms = [inversion.t * term for term in _over(terms, inversion.skew)]
    for rest in reversed(range(k)):
        terms = _over(_times(terms, inversion.skew), inversion.square)
        for j, total in inversion.by_records(terms, 1 if minima else rest + 1).items():
            counts[j + rest if minima else j] += total
    return counts


def counts_by_records(
    n: int, records: str, by_descents: bool, statistic: str | None, value: int | None
) -> Iterator[tuple[int, int, int, int]]:
    """
    Yield (k, records, descents, count) for a length n > 0. What is not marked is 0.

    Here k is the ``statistic``, iar or comp, and it is ``value`` if that is given.
    """
    inversion = _Inversion(by_descents, records in (_LEFT_MAXIMA, _RIGHT_MINIMA))
    values = range(1, n + 1) if value is None else range(max(value, 1), min(value, n) + 1)
    counts: Iterable[_Count]
    if statistic is None:
        counts = ((0, *item) for item in inversion.by_records(inversion.kernel(n), 0).items())
    elif statistic == "iar" and records in RIGHT_TO_LEFT_RECORDS:
        counts = ((k, *item) for k in values for item in _with_iar(inversion, n, k).items())
    else:
        # Beside left-to-right records and descents, iar and comp are interchangeable: Fu, Lin and
        # Wang, "A combinatorial bijection on di-sk trees", doi:10.37236/10484.
        counts = _with_comp(inversion, n, values)
    for k, j, polynomial in counts:
        for descents, total in enumerate(fmpz_poly(polynomial).coeffs()):
            if total:
                yield k, j, descents, int(total)
