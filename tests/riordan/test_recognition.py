"""Arrays from what researchers have: rows, pasted terms, production matrices and formulas."""

import pickle
from math import comb

import published
import pytest
from sage.rings.integer_ring import ZZ
from sage.rings.lazy_series_ring import LazyPowerSeriesRing
from sage.rings.rational_field import QQ

from sage_schroder import (
    DiSkTrees,
    LittleSchroderPaths,
    PrecisionError,
    RiordanArray,
    RiordanGroup,
    SchroderPaths,
    SchroderTriangle,
    SeparablePermutations,
    hankel_transform,
)

T = SchroderTriangle()
TERMS = published.OEIS["A104219"][1].split()
ROWS = [list(map(str, row)) for row in T.rows(10)]
B_FILE = "\n".join(f"{n} {term}" for n, term in enumerate(TERMS))


def test_the_triangles_of_families():
    for family, statistic, expected in [
        (SchroderPaths(), "number_of_hills", T),
        (LittleSchroderPaths(), "number_of_hills", SchroderTriangle(0, 1)),
        (SeparablePermutations(nonempty=True), "iar", T),
        (DiSkTrees(), "first_minus", T),
        (SeparablePermutations(), "comp", RiordanArray(1, T.f())),
    ]:
        assert RiordanArray.from_rows(family.triangle(statistic, 8)).rows(8) == expected.rows(8)


def test_a_diagonal_that_needs_fractions():
    rows = [[1], [0, 2], [0, 2, 4], [0, 6, 8, 8]]
    U = RiordanArray.from_rows(rows)
    assert U.base_ring() is QQ and U.rows(4) == rows and (U / U).is_one()
    assert RiordanArray.from_sequences([2, 1], [0], corner=3).row(2) == [0, 6, 12]
    assert RiordanArray.from_production_matrix([[0, 2], [0, 1, 2]]).rows(3) == rows[:3]
    u = ZZ["u"].gen()
    assert RiordanArray.from_rows([[1], [1, u], [1, 2 * u, u**2]]).a_sequence(2) == [u, 1]


@pytest.mark.parametrize(
    "rows",
    [
        [[0, *row] for row in T.rows(5)],
        [[], [0], *([0, 0, *row, 0] for row in T.rows(5))],
        T.matrix(5),
        map(tuple, T.rows(5)),
    ],
)
def test_zeros_around_a_triangle(rows):
    assert RiordanArray.from_rows(rows).rows(5) == T.rows(5)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([[1], [1], [1, 1], [1, 4, 1]], "try without row 0"),
        ([[1], [2], [5, 1], [15, 7]], "row 1 needs 2 entries to reach the diagonal"),
        ([[1], [2, 0], [5, 1, 1]], r"entry \(1, 1\) = 0 is not invertible"),
        ([[1], [0, 1, 1], [0, 0, 1, 2, 1]], r"\(1, 2\) is 1, and so far right it must be 0"),
        ([[0], [0, 0]], "two rows that are not 0"),
        ([1, 1, 1], "from_terms reads a flat list"),
        ("1, 1, 1", "from_terms reads a flat list"),
        ([[1], ["u", 1]], r"entry \(1, 0\) is 'u'"),
    ],
)
def test_rows_that_are_no_array(rows, cause):
    with pytest.raises(ValueError, match=cause):
        RiordanArray.from_rows(rows)


@pytest.mark.parametrize(
    "terms",
    [
        list(map(int, TERMS)),
        " ".join(TERMS),
        ", ".join(TERMS) + ", ...",
        ", ".join(TERMS) + " (list; table; graph; refs; listen; history; text; internal format)",
        "A104219 ," + ",".join(TERMS) + ",\n",
        f"%S A104219 {','.join(TERMS[:30])},\n%T A104219 {','.join(TERMS[30:])}",
        "{" + ",\u00a0".join(TERMS) + "}",
        ";\r\n".join(map(", ".join, ROWS)) + ";\r\n…",
        "\n".join(map("\t".join, ROWS)),
        str(T.rows(10)),
        B_FILE,
        "\ufeff# A104219, rows 0 to 9\r\n\r\n" + B_FILE.replace("\n", "\r\n") + "\r\n\r\n",
    ],
)
def test_pasted_terms(terms):
    assert RiordanArray.from_terms(terms).rows(10) == T.rows(10)


def test_signs_fractions_and_long_terms():
    assert RiordanArray.from_terms("1, −1, 1, 1, −2, 1") == ~SchroderTriangle(1, -1)
    assert hankel_transform("1, 1/2, 1/3") == [1, QQ((1, 12))]
    assert hankel_transform("1" + "0" * 5000) == [ZZ(10) ** 5000]


@pytest.mark.parametrize("length", range(3, 16))
def test_an_unfinished_row_is_kept_and_checked(length):
    terms = list(map(int, TERMS[:length]))
    places = [(n, k) for n in range(5) for k in range(n + 1)][:length]
    U = RiordanArray.from_terms(terms)
    assert [U[place] for place in places] == terms
    with pytest.raises(PrecisionError):
        U[places[-1][0] + 1, 0]
    if places[-1][1] > 1:
        with pytest.raises(ValueError, match=f"force {terms[-1]}"):
            RiordanArray.from_terms([*terms[:-1], 99])


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ("1, 1", "three terms"),
        ("1, 1, l, 3", "term 3 is 'l'"),
        ("1, 1, 1.5", "term 3 is '1.5'"),
        ("1, 1, 1/0", "term 3 is '1/0'"),
        ("1, 1, , 3, 2", "term 3 is missing"),
        ("1, 1, 1, ..., 5", "term 4 is '...'"),
        ("0 1\n1 1\n3 3", "index 1 is followed by 3"),
        ("0 1\n1 1\n2", "an index and a term, not '2'"),
        (7, "a list of terms or their text"),
    ],
)
def test_bad_terms(terms, cause):
    with pytest.raises(ValueError, match=cause):
        RiordanArray.from_terms(terms)


def test_production_matrices():
    U = RiordanArray([-1, 2, 0, 3], [0, -1, 4, 1])
    for m in (2, 3, 7):
        V = RiordanArray.from_production_matrix(U.production_matrix(m), corner=-1)
        assert V.rows(m + 1) == U.rows(m + 1)
        with pytest.raises(PrecisionError):
            V.rows(m + 2)
    for rows, cause in [
        ([[0, 1], [0, 1, 1], [0, 0, 2, 1]], r"\(2, 2\) is 2, and columns 0 and 1 force 1"),
        ([[1, 1, 5], [1, 1, 1]], r"\(0, 2\) is 5"),
        ([[1, 0], [1, 1]], r"\(0, 1\) = 0"),
        ([[1]], "columns 0 and 1"),
    ]:
        with pytest.raises(ValueError, match=cause):
            RiordanArray.from_production_matrix(rows)


z = LazyPowerSeriesRing(QQ, "z").gen()


@pytest.mark.parametrize(
    ("text", "series"),
    [
        ("1/(1-x-x^2).", 1 / (1 - z - z**2)),
        ("(1 − 2x)(1 + x)**-2", (1 - 2 * z) / (1 + z) ** 2),
        ("-x^2 + 1 - 2x^3", 1 - z**2 - 2 * z**3),
        ("(1 - Sqrt[1 - 4 x])/(2 x)", (1 - (1 - 4 * z).sqrt()) / (2 * z)),
        ("(1-x-sqrt(1-2*x-3*x^2))/(2*x^2)", (1 - z - (1 - 2 * z - 3 * z**2).sqrt()) / (2 * z**2)),
        ("sqrt(4x^2 + 4x^3) / x", 2 * (1 + z).sqrt()),
        ("(1 - 9x)^(-2/3)", (1 - 9 * z) ** QQ((-2, 3))),
        ("x / (exp(x) - 1)", z / (z.exp() - 1)),
        ("log(1 + x)/x + 010", (1 + z).log() / z + 10),
        ("1/(1 - x^5)^600", 1 + 600 * z**5 + comb(601, 2) * z**10),
        ("1/x - 1/(x + x^2)", 1 / (1 + z)),
        ("((1 + x^300) - 1) / x^300 + x", 1 + z),
        ("x^40 / ((1 + x^40 + x^41) - 1)", 1 / (1 + z)),
    ],
)
def test_formulas(text, series):
    U = pickle.loads(pickle.dumps(RiordanArray(text, "x")))
    assert U.column(0, 12) == [series[n] for n in range(12)]


def test_a_formula_over_other_rings():
    assert RiordanGroup(ZZ)("1/sqrt(1 - 4x)", "x")[200, 0] == comb(400, 200)
    assert SchroderTriangle(1, -1).apply("1/(1 - x)")[9] == 512
    with pytest.raises(ValueError, match="1/2 is not in Integer Ring"):
        RiordanGroup(ZZ)("exp(x)", "x").rows(3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "well-formed"),
        ("1/(1 - x", "well-formed"),
        ("1 + sqrt", "well-formed"),
        ("1/x", "pole at 0"),
        ("1/(x - x)", "divides by 0"),
        ("(1 - sqrt(1 - 4x))/2x", "ambiguous"),
        ("1 + 1 2", "no sign between"),
        ("1 + u z", "the variables u, z"),
        ("1 + t", "one variable, not in t, x"),
        ("c(x)", "c is no function"),
        ("1 + 0.5x", "write a fraction"),
        ("__import__('os')", "no function that is known"),
        ("sqrt(2 + x)", "no rational power series"),
        ("sqrt(-1 + x)", "no rational power series"),
        ("1 + sqrt(x)", "no rational power series"),
        ("exp(1 + x)", "must be 0 at 0"),
        ("2^x", "must be 1 at 0, and is 2"),
    ],
)
def test_bad_formulas(text, cause):
    with pytest.raises(ValueError, match=cause):
        RiordanArray(text, "x")
