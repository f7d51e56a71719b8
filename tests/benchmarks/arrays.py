"""Riordan arrays."""

from measure import Row, seconds

from sage_schroder import RiordanArray, SchroderTriangle, hankel_transform

T = SchroderTriangle()


def arrays():
    terms, factors = T.column(0, 200), RiordanArray([1, 5, -7, 3], [0, 1, 9, -4, 6])
    for name, work, target in [
        ("20,000 entries of a column", lambda: T.column(0, 20000), 1),
        ("the Hankel transform of 200 terms", lambda: hankel_transform(terms), 0.1),
        ("300 terms of an A-sequence", lambda: factors.a_sequence(300), 1),
        ("total positivity of 100 rows", lambda: SchroderTriangle(2, 1).negative_minor(100), 1),
    ]:
        taken = seconds(work)
        yield Row(name, f"{taken:.3f} s", f"{target} s", taken < target)


GROUPS = [arrays]
