"""Terms and triangles, as people type, paste and save them."""

import csv
import io
import random
from fractions import Fraction
from math import comb

import numpy
import pytest
import sympy
from flint import fmpq, fmpq_series, fmpz, fmpz_mat, fmpz_poly, fmpz_series, nmod
from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.lazy_series_ring import LazyPowerSeriesRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from sage_schroder import RiordanArray, SchroderPaths, SchroderTriangle, hankel_transform, lab
from sage_schroder.notation.terms import read_coefficients, read_terms

LARGE = [1, 2, 6, 22, 90, 394, 1806, 8558, 41586, 206098, 1037718]
PAIRS = list(enumerate(LARGE, 1))
x = PowerSeriesRing(QQ, "x").gen()


def lines(form, pairs=PAIRS, end="\n"):
    return end.join(form.format(*pair) for pair in pairs)


def grouped(mark, between):
    return between.join(f"{a:,}".replace(",", mark) for a in LARGE)


@pytest.mark.parametrize(
    "given",
    [
        *(grouped(mark, ", ") for mark in [",", " ", "\u2009", "\u00a0", "\u202f", r"\,", "{,}"]),
        *(grouped(",", between) for between in [" ", "; ", ";", "\n", "\t", " & "]),
        *(grouped("", between) for between in [",", " ", "\u00a0", "\u2009", ";", ",\n", r",\,"]),
        grouped("\u2009", " "),
        grouped(" ", "\n"),
        grouped("'", ","),
        grouped("", " | "),
        grouped("", ", ") + ", etc.",
        matrix(LARGE),
        matrix(LARGE).transpose(),
        "1, 2, 6, 22, 90, 394, 1806, 8558, 41,586, 206,098, 1,037,718.",
        "1,2,6,22,\n90,394,\n1806,8558,41586,\n206098,1037718",
        "$" + grouped("", ", ") + r", \ldots$",
        r"\[ \left( " + grouped("", r",\ ") + r", \dots \right). \]",
        "a(n) = " + grouped("", ", ") + ", …",
        "Large Schröder numbers, from size 0\n" + grouped(",", ", "),
        "Large Schröder numbers\n" + grouped("", "\n"),
        [f"{a:,}" for a in LARGE],
        f"%1 = {LARGE}",
        f"```\n{grouped('', ' ' * 5000)}\n```",
        iter(LARGE),
        numpy.array(LARGE),
        pari(LARGE),
        *([number(a) for a in LARGE] for number in [SR, pari, sympy.Integer, fmpz, numpy.int64]),
    ],
)
def test_terms_alone(given):
    values, first = read_terms(given)
    assert (values, first, set(map(type, values))) == (LARGE, None, {Integer})


@pytest.mark.parametrize(
    "given",
    [
        *map(lines, ["{} {}", "{},{}", "{};{}", "{}, {}", "{}\t{}", "{},{},", '"{}","{:,}"']),
        *map(lines, ["{} {:,}", "{};{:,}", "{}: {}", "a({}) = {}", "| {} | {} |", "{},{}.0"]),
        *(lines(form, end=";") for form in ["{},{}", "{} {}"]),
        *(lines("{} {}", end=end) for end in [", ", ",", "  ", " | "]),
        *(lines(form, end=" ") + " ..." for form in ["{},{}", "{};{}"]),
        "count,N\n" + lines("{1},{0}"),
        dict(PAIRS).items(),
        matrix(PAIRS),
        lines("{} {}; ", end="").replace("22; ", "22;\n"),
        *(lines(form, end=", ") for form in ["a({}) = {}", "a_{{{}}}={}", "({}, {})"]),
        "{" + lines("{{{},{}}}", end=",") + "}",
        "{" + lines("{{{}, {}}}", end=",\n ") + ", ...}",
        "\ufeff# a b-file\r\n" + lines("{} {}", end="\r\n") + "\r\n\r\n",
        "Table 1: the counts\n\nn,a(n)\n" + lines("{},{}") + "\n...",
        "n\t" + lines("{0}", end="\t") + "\na(n)\t" + lines("{1}", end="\t"),
        rf"\begin{{tabular}}{{c|c}} $n$ & {lines('{0}', end=' & ')} \\ \hline"
        + rf" $a_n$ & {lines('{1:,}', end=' & ')} \end{{tabular}}",
        lines("{} {}", PAIRS[::-1]),
        lines("{} {}").splitlines(keepends=True),
        list(csv.reader(lines("{},{}").splitlines())),
        PAIRS,
        str(PAIRS),
        dict(PAIRS),
        str(dict(PAIRS)),
        lab.to_bfile(LARGE, 1),
        lab.to_csv(dict(PAIRS)),
        lab.to_latex(dict(PAIRS)),
        "%I A999999\n%S A999999 1,2,6,22,90,394,\n%T A999999 1806,8558,41586,\n"
        "%U A999999 206098,1037718\n%N A999999 Paths of 2 kinds.\n%O A999999 1,2\n",
        f"%S {grouped('', ',')}\n%C 5, 6, 7\n%O 1,2",
        f"A999999 Paths\n31\n{grouped('', ', ')}\n(list; graph; refs)\nOFFSET\n1,2\nCOMMENTS\n3",
    ],
)
def test_terms_from_index_one(given):
    assert read_terms(given) == (LARGE, 1)


def test_files(tmp_path):
    path = tmp_path / "b.txt"
    path.write_text(lines("{} {}"), encoding="utf-8-sig")
    with path.open(encoding="utf-8") as text, path.open("rb") as binary:
        assert read_terms(text) == read_terms(binary) == read_terms(path) == (LARGE, 1)
    with pytest.raises(ValueError, match="save it as UTF-8"):
        read_terms(io.BytesIO("1, 2".encode("utf-16")))


def test_series_have_all_the_terms_that_they_know():
    terms, y, s = [0, 1, QQ((-1, 2)), 0, 3, 0], SR.var("y"), sympy.Symbol("s")
    series = x.parent()(terms, 6)
    for given in [
        series,
        series.laurent_series(),
        str(series),
        latex(series),
        "x\n- x^2/2 +\n3x^4\n+ O(x^6)",
        "x - 1/2 x^2 + 3x^{4} + O(x^{6})",
        "𝑡 − t²/2 + 3·t⁴ + O(t⁶)",
        r"$q - \frac12 q^2 + 3\,q^4 + 0 q^5 + \cdots$.",
        (y - y**2 / 2 + 3 * y**4 + y**7).series(y, 6),
        sympy.series(s - s**2 / 2 + 3 * s**4 + s**7, s, 0, 6),
        pari("x - x^2/2 + 3*x^4 + O(x^6)"),
        fmpq_series([0, 2, -1, 0, 6], 2, prec=6),
    ]:
        assert read_terms(given) == (terms, 0)
    for given in ZZ["t"](LARGE), fmpz_poly(LARGE), fmpz_series(LARGE, prec=11):
        assert read_terms(given) == (LARGE, 0)


def test_signs_and_fractions():
    terms = [1, QQ((-1, 2)), -1806]
    for half in Fraction(-1, 2), fmpq(-1, 2), sympy.Rational(-1, 2), -SR(1) / 2, pari("-1/2"):
        assert read_terms([1, half, -1806]).values == terms
    assert read_terms("a\n-1\n-2\n-3").values == [-1, -2, -3]
    assert read_terms(r"$1, -\frac{1}{2}, −1,806$").values == terms
    assert read_terms("%S A999999 1,2,3\n%V A999999 1,-2,3\n%O A999999 -1,2") == ([1, -2, 3], -1)


@pytest.mark.parametrize("seed", range(20))
def test_plain_numbers_are_never_joined(seed):
    rng = random.Random(seed)
    for _ in range(30):
        rows = [[rng.choice([1, 100, 100, -100, 1000]) * rng.randint(1, 9)] for _ in range(4)]
        rows[0] += [5, 5]
        for row in rows[1:]:
            row += [rng.randint(100, 999) for _ in range(rng.choice([0, 2, 3]))]
        for between in ",", ", ", " ", "\u00a0", "\t":
            text = "\n".join(between.join(map(str, row)) for row in rows)
            assert read_terms(text).values == [a for row in rows for a in row]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("1, 2,6, 22, 1,806", "'1,806' is ambiguous"),
        ("1, 22, 90,394, 1806", "'90,394' is ambiguous"),
        ("1\n100,200", "'100,200' is ambiguous"),
        ("1,2,6,1,037,718", "term 5 is '037', .* thousands separators"),
        ("1, 394, 1.806", "points between its thousands"),
        ("0,1\n1,1.03772E+15", "index 1 is .* rounded"),
        ("0,1\n1,2\n3,8", "index 1 is followed by 3"),
        ({0: 1, 2: 1}, "index 0 is followed by 2"),
        ("0 1\n1 2\n1 2", "index 1 comes twice"),
        ("0,1\n1,\n2,4\n3,8", "an index and a term, not '1'"),
        ("0,1,1\n1,2,1\n2,6,3", "2 columns"),
        ("iar,comp,count\n1,1,1\n1,2,1", "3 columns"),
        ("[0] 1; [1] 1, 1; [3] 11, 7, 3, 1", "labelled 1 is followed by 3"),
        ("%S A999998 1,2,\n%S A999999 1,3,", "both A999998 and A999999"),
        ("A999998 ,1,2,\nA999999 ,1,3,", "both A999998 and A999999"),
        ("%S A999999 1,2,\n%U A999999 5,6", "lacks its %T line"),
        ("l, 2, 6,\n22, 90, 394", "term 1 is 'l'"),
        ("1,2,#NUM!,6", "term 3 is '#NUM!'"),
        ("NaN\n2\n6", "term 1 is 'NaN'"),
        ("1;2;;6", "term 3 is missing"),
        ("1,(3),9", r"'\(3\)' is ambiguous"),
        ("1, 2, 6, 22 [13]", "may be a citation"),
        ("1 + 2x + 4x2", "lost a superscript"),
        ("(1 + x)^2", "expand it"),
        ("1 + 9^999999999999 x", "expand it"),
        ("1+t\nt+t^2", "no integer or fraction"),
        ("1 + x + t", "one variable"),
        ("1, 1 - 2", "term 3 is '-'"),
        ("1 2 3 4\n6 8 12 16", "as indices or as terms"),
        ("n,count\n1,\n2,", "an index and a term, not '1'"),
        ({1, 2, 6}, "no order"),
        (LazyPowerSeriesRing(QQ, "z").gen().exp(), "no last term"),
        (1 / (1 - SR.var("y")), "expand it"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_named(given, cause):
    with pytest.raises(ValueError, match=cause):
        read_terms(given)


@pytest.mark.parametrize(
    ("term", "cause"),
    [
        (Zmod(5)(1), "which lies in Ring of integers modulo 5"),
        (nmod(1, 5), "which is of type nmod"),
        (SR(2.0), "not 2.0"),
        (True, "which is of type bool"),
    ],
)
def test_a_term_that_only_looks_like_an_integer(term, cause):
    with pytest.raises(ValueError, match=rf"a\(9\) must be .*{cause}"):
        lab.guess([1] * 9 + [term])


def test_every_function_takes_the_same_terms():
    powers = lines("{},{}", [(n, 2**n) for n in range(1, 10)])
    assert lab.guess(powers).terms(11)[10] == 1024
    assert lab.guess(powers, offset=0).terms(11)[10] == 2048
    assert lab.guess(SchroderPaths().equation().terms(12)) == lab.guess(x.parent()(LARGE, 11))
    assert hankel_transform("1, 2, 6, 22, 90, 394, 1,806") == [1, 2, 8, 64]
    assert hankel_transform(dict(PAIRS[:7])) == [1, 2, 8, 64]
    assert lab.to_bfile(dict(PAIRS)) == lab.to_bfile(PAIRS) == lines("{} {}") + "\n"
    assert lab.gamma_vector("1, 4, 1") == lab.gamma_vector({3: 1, 4: 4, 5: 1}) == [1, 2]
    assert lab.interlaces("1 1\n2 1", "1, 3, 1") is lab.interlaces([0, 1, 1], [1, 3, 1]) is False
    assert lab.interlaces("1, 3, 1", "1 1\n2 1") and not lab.is_real_rooted("0 1\n2 1")
    with pytest.raises(ValueError, match="index -1: give an offset"):
        lab.guess(dict(enumerate(LARGE, -1)))


@pytest.mark.parametrize("number", [SR, pari, sympy.Integer, fmpz])
def test_integers_of_other_libraries_in_the_series_of_an_array(number):
    ones = [number(1)] * 3
    motzkin = RiordanArray.from_sequences(ones, ones[:2])
    assert (motzkin.column(0, 6), motzkin.base_ring()) == ([1, 1, 2, 4, 9, 21], ZZ)
    assert RiordanArray(ones, [0, number(1)]) * ones == [1, 2, 3]
    with pytest.raises(ValueError, match="u is of type Symbol"):
        hankel_transform([*ones, sympy.Symbol("u")])


def test_our_csv_is_read_back():
    counts = {-3: 10**15 - 1, 0: 10**15 + 1, 7: 3**100}
    assert read_coefficients(lab.to_csv(counts)) == counts
    assert read_coefficients(list(csv.reader(lab.to_csv(counts).splitlines()))) == counts


ROWS = [[comb(n, k) * 3 ** (n - k) for k in range(n + 1)] for n in range(8)]
SQUARE = [row + [0] * (8 - len(row)) for row in ROWS]
ENTRIES = {(n, k): a for n, row in enumerate(ROWS) for k, a in enumerate(row)}


def table(between, before="", after="", padding=None, number="{}"):
    rows = [list(map(number.format, row)) for row in ROWS]
    rows = rows if padding is None else [row + [padding] * (8 - len(row)) for row in rows]
    return "\n".join(before.format(n) + between.join(row) + after for n, row in enumerate(rows))


@pytest.mark.parametrize(
    "given",
    [
        *(
            table(", ", label, ";")
            for label in ["", "[{}] ", "{}: ", "n={}: ", "{} | ", "Row {}: "]
        ),
        table(", ", "[{}] ", ";").replace("\n", " "),
        table(", ", number="{:,}"),
        table(" ", "{} "),
        "Triangle begins:\nn\\k| 0 1 2 3 4 5 6 7\n---+------\n" + table("  ", "{} | ") + "\n...",
        *(table(between, padding=empty) for between in ",;\t" for empty in ["", "0"]),
        table(" ", padding="."),
        table(",", padding="", number='"{:,}"'),
        "n/k,0,1,2,3,4,5,6,7\n" + table(",", "{},", padding=""),
        ",0,1,2,3,4,5,6,7\n" + table(",", "{},", padding="", number="{}.0"),
        "0,1,2,3,4,5,6,7\n" + table(",", padding=""),
        "n," + ",".join(f"k={k}" for k in range(8)) + "\n" + table(",", "{},", padding=""),
        list(csv.reader(table(",", padding="").splitlines())),
        [row + [None] * (8 - len(row)) for row in ROWS],
        *(form(matrix(SQUARE)) for form in [lambda m: m, str, latex, pari]),
        numpy.array(SQUARE),
        sympy.Matrix(SQUARE),
        fmpz_mat(SQUARE),
        str(numpy.array(SQUARE)),
        str(ROWS).replace("[", "{").replace("]", "}"),
        [list(map(SR, row)) for row in ROWS],
        [dict(enumerate(row)) for row in ROWS],
        ENTRIES,
        lab.to_csv(ENTRIES),
        "Count,K,N\n" + "".join(f"{a},{k},{n}\n" for (n, k), a in ENTRIES.items()),
        lab.to_latex(ENTRIES),
        lab.to_latex(ENTRIES, ["size", "number_of_hills"]),
    ],
)
def test_triangles(given):
    assert RiordanArray.from_rows(given).rows(8) == ROWS
    assert RiordanArray.from_terms(given).rows(8) == ROWS


@pytest.mark.parametrize("form", [str, latex])
def test_our_printed_arrays_are_read_back(form):
    for T in SchroderTriangle(), ~SchroderTriangle(), RiordanArray("1/(2 - x)", "x/(1 + 3x)"):
        assert RiordanArray.from_rows(form(T)).rows(6) == T.rows(6)
        assert RiordanArray.from_terms(form(T)).rows(6) == T.rows(6)
        production = form(T.production_matrix(5))
        assert RiordanArray.from_production_matrix(production, T[0, 0]).rows(6) == T.rows(6)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("1,,\n1,1,\n3,,1", r"entry \(2, 1\) is missing"),
        ("[0] 1\n[1] 1, 1\n3, 2, 1", "'3, 2, 1' has no label"),
        ("0: 1\n1: 1 1\n3: 11 7 3 1", "labelled 1 is followed by 3"),
        ("n,k,count\n0,0,1\n1,0,\n1,1,1", "must have three cells"),
        ("0 1\n1 1\n2 1\n3 3", "from_terms reads"),
        ({(0, 0): 1, (10**9, 0): 1}, "raise limits.MEMORY"),
    ],
)
def test_bad_triangles(given, cause):
    with pytest.raises(ValueError, match=cause):
        RiordanArray.from_rows(given)
