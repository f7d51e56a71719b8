"""Riordan arrays, maps and the searches of the laboratory."""

from limit_cases.case import Case
from sage_schroder import RiordanArray, SchroderPaths, SchroderTriangle, bijections, lab

T = SchroderTriangle()
PAIR = ["number_of_hills", "number_of_ground_horizontals"]


def rows(n):
    return T.rows(n)[-1][0] == SchroderPaths(n - 1, hills=0).cardinality()


def row_sums(n):
    return T.row_sums(n)[-1] == SchroderPaths(n - 1).cardinality()


def power_in_formula(n):
    return RiordanArray(f"(2 + x)^{n}", "x")[0, 0] == 2**n


def exchanges(n):
    image = bijections.comtet_involution()([2, 1, *range(3, n + 1)])
    return (image.iar(), image.comp()) == (n - 1, 1)


def finds(length):
    P = SchroderPaths(7)
    return len(lab.find_bijections(P, PAIR, P, PAIR[::-1], length)) > 0


def samples(n):
    return lab.sample_distribution(SchroderPaths(1000), "area", n).mean() > 0


CASES = [
    Case("rows of the triangle", rows, range(4000, 0, -100)),
    Case("row sums of the triangle", row_sums, range(40000, 0, -2000)),
    Case("a row of its inverse", lambda n: (~T).row(n)[-1] == 1, [50000, 5000]),
    Case("total positivity", SchroderTriangle(2, 1).is_totally_positive, [1000, 300]),
    Case("a power in an array", power_in_formula, [10**12, 10**7]),
    Case("the Comtet involution", exchanges, [10**6, 10**5]),
    Case("a search for maps", finds, [8, 6]),
    Case("samples of a statistic", samples, [10**8, 10**5]),
]
