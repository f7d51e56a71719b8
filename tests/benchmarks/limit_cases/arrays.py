"""Riordan arrays."""

from math import comb

from limit_cases.case import Case
from sage_schroder import RiordanArray, SchroderPaths, SchroderTriangle, hankel_transform

# isort: split
from sage.rings.integer_ring import ZZ

T, x = SchroderTriangle(), ZZ["x"].gen()


def hill_free(n):
    return SchroderPaths(n, hills=0).cardinality()


def weighted_column(n):
    U = SchroderTriangle(99, 99)
    return U.column(0, n)[-1] == U[n - 1, 0]


def central_column(n):
    """This array holds the binomial coefficients of 2n - k over n."""
    last = RiordanArray("1/sqrt(1 - 4x)", "(1 - sqrt(1 - 4x))/2").column(7, n)[-1]
    return last == comb(2 * n + 5, n + 6)


def symbolic_rows(n):
    return SchroderTriangle(*ZZ["u,v"].gens()).rows(n)[-1][0](1, 1) == hill_free(n - 1)


def long_formula(n):
    """A sum of ones, whose tree is as deep as it can be."""
    text = "1+" * ((n - 1) // 2) + "1" * (2 - n % 2)
    return RiordanArray(text, "x")[0, 0] == sum(map(int, text.split("+")))


def memory(work, call, sizes):
    """Near the limit, the estimate takes a sample of a quarter of the size."""
    return Case("ARRAY_MEGABYTES", work, call, sizes, seconds=10)


CASES = [
    Case("ARRAY_ROWS", "(1 + x, x)", lambda n: RiordanArray(1 + x, x).rows(n)[-1][-2:] == [1, 1]),
    Case("ARRAY_ROWS", "a Hankel transform", lambda n: len(hankel_transform(T.column(0, n))) > 1),
    Case("ARRAY_TERMS", "a column", lambda n: T.column(0, n)[-1] == hill_free(n - 1)),
    Case("ARRAY_TERMS", "a row", lambda n: sum(T.row(n)) == SchroderPaths(n).cardinality()),
    Case(
        "ARRAY_TERMS",
        "powers of 2",
        lambda n: RiordanArray(1 / (1 - 2 * x), x).column(3, n)[-1] == 2 ** (n - 1),
    ),
    memory(
        "rows of the triangle",
        lambda n: T.rows(n)[-1][0] == hill_free(n - 1),
        range(3600, 0, -50),
    ),
    memory("a column with u = v = 99", weighted_column, range(80000, 0, -2000)),
    memory(
        "row sums",
        lambda n: T.row_sums(n)[-1] == SchroderPaths(n - 1).cardinality(),
        range(30000, 0, -1000),
    ),
    memory(
        "terms of a root",
        lambda n: RiordanArray("1/sqrt(1 - 4x)", "x").column(0, n)[-1] == comb(2 * n - 2, n - 1),
        range(34000, 0, -1000),
    ),
    memory("a column of long products", central_column, range(32000, 0, -1000)),
    memory("rows in u and v", symbolic_rows, range(160, 0, -5)),
    Case("MINOR_ROWS", "u = 2", lambda n: SchroderTriangle(2, 1).negative_minor(n) is None),
    Case("FORMULA_LENGTH", "a sum", long_formula),
    Case(
        "FORMULA_EXPONENT",
        "a binomial",
        lambda n: RiordanArray(f"(1 + x)^{n}", "x")[n // 2, 0] == comb(n, n // 2),
    ),
]
