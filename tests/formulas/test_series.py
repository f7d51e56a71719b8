"""The arithmetic of series, against schoolbook products of lists and binomial coefficients."""

from math import comb, factorial
from random import Random

import pytest
from flint import fmpq, fmpq_poly, fmpz_mod_poly_ctx, fmpz_mpoly_ctx, fmpz_poly, nmod_poly
from sage.rings.integer_ring import ZZ

from sage_schroder.algebra import series
from sage_schroder.algebra.series import DenseSeries, MarkedSeries, first_terms

MARKS = fmpz_mpoly_ctx.get(("t",), "lex")
KINDS = {
    "integers": fmpz_poly,
    "rationals": fmpq_poly,
    "modulo 2": lambda terms: nmod_poly(terms, 2),
    "modulo 12": fmpz_mod_poly_ctx(12),
    "marks": lambda terms: DenseSeries(map(MARKS.constant, terms), MARKS.constant(0)),
    "sparse": lambda terms: MarkedSeries.of({(n, 0): c for n, c in enumerate(terms)}, [3]),
    "Sage": lambda terms: DenseSeries(map(ZZ, terms), ZZ(0)),
}


def times(a, b, length):
    pairs = [(i + j, x * y) for i, x in enumerate(a) for j, y in enumerate(b)]
    return [sum(term for degree, term in pairs if degree == n) for n in range(length)]


def substitute(a, f, length):
    total, power = [0] * length, [1]
    for term in a:
        total = [x + y for x, y in zip(total, times([term], power, length), strict=True)]
        power = times(power, f, length)
    return total


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("length", [0, 1, 2, 3, 4, 7, 8, 9, 21])
def test_operations_agree_with_their_definitions(kind, length):
    make, random = KINDS[kind], Random(length)
    for size in (0, 1, 3, 25):
        a, b = ([random.choice([1, -1]), *random.choices(range(-3, 4), k=size)] for _ in "ab")
        A, B, F = make(a), make(b), make([0, *b])
        assert A.mul_low(B, length) == make(times(a, b, length))
        assert series.quotient(A, B, length).mul_low(B, length) == A.truncate(length)
        assert series.power(A, 3, length) == make(times(a, times(a, a, length), length))
        assert series.power(A, -1, length) == series.reciprocal(A, length)
        assert series.composition(A, F, length) == make(substitute(a, [0, *b], length))
        inverse = series.reversion(F, length)
        assert series.composition(inverse, F, length) == make([0, 1][:length])
        assert inverse.length() <= length == len(first_terms(inverse, length))


@pytest.mark.parametrize("kind", KINDS)
def test_catalan_numbers(kind):
    make = KINDS[kind]
    catalan = [comb(2 * n, n) // (n + 1) for n in range(30)]
    assert series.simple_root([make([1]), make([-1]), make([0, 1])], 1, 30) == make(catalan)
    if "modulo" not in kind:
        root = make([1, *(-2 * term for term in catalan)])
        assert series.square_root(make([1, -4]), 31) == root
        assert series.square_root(make([1, -4]), 31, -1) == -root
        with pytest.raises(ValueError, match="begins with 4"):
            series.square_root(make([4, 1]), 5)


@pytest.mark.parametrize("make", [fmpz_poly, fmpq_poly])
def test_products_in_parts(make, monkeypatch, rng):
    monkeypatch.setattr(series, "_BITS_AT_ONCE", 1)
    for length in (7, 20, 45, 90):
        a, b = (rng.choices(range(-9, 10), k=size) for size in (50, 23))
        assert series.product(make(a), make(b), length) == make(times(a, b, length))
    a, f = a[:12], [0, *b]
    assert series.composition(make(a), make(f), 12) == make(substitute(a, f, 12))


@pytest.mark.parametrize("make", [fmpq_poly, lambda terms: DenseSeries(map(fmpq, terms), fmpq(0))])
def test_exponential_and_logarithm(make):
    exp = make([fmpq(1, factorial(n)) for n in range(19)])
    assert series.exponential(make([0, 1]), 19) == exp
    assert series.logarithm(exp, 19) == make([0, 1])


def test_marks_are_cut_at_their_greatest_degrees():
    ratio = MarkedSeries.of({(1, 0, 0): 1, (1, 1, 0): 1, (1, 0, 1): 1, (1, 9, 0): 1}, [2, 3])
    total = series.reciprocal(1 - ratio, 8)
    assert {e: total.coefficient(e) for e in total.exponents()} == {
        (n, i, j): comb(n, i) * comb(n - i, j)
        for n in range(8)
        for i in range(3)
        for j in range(4)
        if i + j <= n
    }
