"""Total positivity against all minors."""

from itertools import combinations

import pytest
from flint import fmpz_mat
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_schroder import RiordanArray, SchroderTriangle
from sage_schroder.riordan.positivity import eliminate


def minor(triangle, rows, columns):
    return int(
        fmpz_mat([[int(triangle[n][k]) if k <= n else 0 for k in columns] for n in rows]).det()
    )


def last_rows_of_negative_minors(triangle):
    indices = range(len(triangle))
    return {
        rows[-1]
        for size in indices
        for rows in combinations(indices, size + 1)
        for columns in combinations(range(rows[-1] + 1), size + 1)
        if minor(triangle, rows, columns) < 0
    }


def test_triangles_near_the_boundary(rng):
    sizes = set()
    for _ in range(120):
        # Adding rows to the next keeps every minor non-negative, and leaves many at 0.
        triangle = [[0] * n + [rng.randint(1, 2)] for n in range(6)]
        for n in rng.choices(range(1, 6), k=rng.randint(3, 25)):
            triangle[n][:n] = [a + b for a, b in zip(triangle[n], triangle[n - 1], strict=False)]
        n = rng.randint(1, 5)
        triangle[n][rng.randrange(n)] += rng.randint(-1, 1)
        witness, expected = (
            eliminate(triangle).negative_minor,
            last_rows_of_negative_minors(triangle),
        )
        assert (witness is None) == (not expected)
        if witness:
            rows, columns, value = witness
            assert value == minor(triangle, rows, columns) < 0 and rows[-1] == min(expected)
        sizes.add(witness and len(witness[0]))
    assert sizes >= {None, 1, 2, 3, 4}


def test_arrays():
    assert (
        SchroderTriangle(1, -1).is_totally_positive(40)
        and SchroderTriangle().negative_minor(2) is None
    )
    # A Toeplitz matrix of a polynomial is totally positive just if the roots are real.
    assert RiordanArray("1 + 2x + x^2", "x").is_totally_positive(40)
    T = RiordanArray([100, 199, 100], "x")
    rows, columns, value = T.negative_minor(40)
    assert len(rows) > 20 and value == minor(T.rows(40), rows, columns) < 0
    with pytest.raises(ValueError, match="need rational entries"):
        SchroderTriangle(GF(5)(1)).is_totally_positive()
    with pytest.raises(ValueError, match="limits.MEMORY"):
        T.negative_minor(10**5)
