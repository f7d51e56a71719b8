"""Formulas as people write them, against Sage's lazy series and against known numbers."""

import pickle
from fractions import Fraction
from math import comb, factorial

import pytest
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.rings.lazy_series_ring import LazyLaurentSeriesRing, LazyPowerSeriesRing
from sage.rings.rational_field import QQ

from sage_schroder import (
    Equation,
    ExponentialRiordanArray,
    Recurrence,
    RiordanArray,
    SchroderPaths,
    SeparablePermutations,
    lab,
)
from sage_schroder.limits import LimitError
from sage_schroder.notation.formulas import FUNCTIONS

z = LazyPowerSeriesRing(QQ, "z").gen()
CATALAN = [comb(2 * n, n) // (n + 1) for n in range(9)]
SCHRODER = [sum(comb(n + k, 2 * k) * CATALAN[k] for k in range(n + 1)) for n in range(9)]
FIBONACCI = [0, 1, 1, 2, 3, 5, 8, 13, 21]
C = (1 - (1 - 4 * z).sqrt()) / (2 * z)


def terms(formula, count=12):
    return pickle.loads(pickle.dumps(RiordanArray(formula, "x"))).column(0, count)


@pytest.fixture
def SR():
    pytest.importorskip("sage.symbolic.ring")
    from sage_schroder.support.environment import require

    return require("algebra", "this test").SR


@pytest.mark.parametrize(
    ("text", "series"),
    [
        ("E.g.f.: e^x.", z.exp()),
        ("E^(-X^2/2)", (-(z**2) / 2).exp()),
        ("eˣ + xe^x + xexp(2x)", (1 + z) * z.exp() + z * (2 * z).exp()),
        ("e^(e^x - 1)", (z.exp() - 1).exp()),
        ("1 + ln(1 + x)", 1 + (1 + z).log()),
        ("(1 + x)^x", (z * (1 + z).log()).exp()),
        ("sec x + tan x", z.sec() + z.tan()),
        ("cos 2x + sinh x cosh x", (2 * z).cos() + z.sinh() * z.cosh()),
        ("sech²(x) + cos^3(x)", z.sech() ** 2 + z.cos() ** 3),
        ("1/(1 − x − x²)", 1 / (1 - z - z**2)),
        ("(1 – 𝑥)⁻¹² ⋅ (1 + 2·x)", (1 + 2 * z) / (1 - z) ** 12),
        ("(1 − √(1 − 4x))/(2x)", C),
        ("∛(8 + 8x)", 2 * (1 + z) ** QQ((1, 3))),
        (r"$C(x) = \frac{1 - \sqrt{1 - 4 x}}{2 x}$.", C),
        (r"\sqrt[4]{1+x} \cdot \mathrm{e}^{x}", (1 + z) ** QQ((1, 4)) * z.exp()),
        (r"\left(1 + \operatorname{sech} x\right)^{2}", (1 + z.sech()) ** 2),
        ("LambertW(x)/x", z.parent()(lambda n: QQ((-n - 1) ** n) / factorial(n + 1))),
        ("(" * 240 + "1+x" + ")" * 240, 1 + z),
        (r"\frac1{1-x} + \tfrac12 x", 1 / (1 - z) + z / 2),
    ],
    ids=range(19),
)
def test_series(text, series):
    assert terms(text) == [series[n] for n in range(12)]


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS.values()) - {"sqrt", "log", "lambert_w"}))
def test_each_function(name):
    t = LazyLaurentSeriesRing(QQ, "t").gen()
    series = 1 + t**2 * getattr(2 * t - t**2, name)()
    assert terms(f"1 + x^2 {name}(2x - x^2)", 15) == [series[n] for n in range(15)]


def test_euler_numbers_by_the_boustrophedon():
    row, numbers = [1], [1]
    for _ in range(59):
        row = [sum(row[::-1][:k]) for k in range(len(row) + 1)]
        numbers.append(row[-1])
    assert ExponentialRiordanArray("sec(x) + tan(x)", "x").column(0, 60) == numbers


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/(1-x-x2)", r"lost a superscript: write x\^2 or x\*2"),
        ("1/(1-x-x 2)", "lost a superscript"),
        ("1/(1-x)2", "lost a superscript"),
        ("ex", "e is not rational"),
        ("e^(x+1)", "the exponent of e must be 0 at 0"),
        ("1 + √1-4x", "sqrt needs its argument in brackets"),
        ("1 + sin x/2", "sin needs its argument in brackets"),
        ("1 + sin^-1(x)", "out of place"),
        ("cos(1 + x)", "the argument of cos must be 0 at 0"),
        ("exp(1/x)", "the argument of exp has a pole"),
        ("1 + erf(x)", "'erf' is no variable, and no function"),
        ("1 + x + x^2 + …", "leave out terms"),
        ("1 + x + O(x^2)", "leaves out terms"),
        ("2 + x\n-------\n1 - x", "bar of a fraction"),
        ("1 + log_2(1 + x)", "log takes no subscript"),
        ("1 + 1,000x", "several parts"),
        ("F = 1 + xF^2", "it is an equation"),
        ("exp(t x)", "with t beside x, exp has no place"),
        ("1/(1 - t - x)", "not polynomials in its marks"),
        ("1 + x*F^2", "F is not known"),
        ("1 + x)", "not opened"),
        ("1 + x +", "nothing follows '\\+'"),
    ],
)
def test_bad_series(text, cause):
    with pytest.raises(ValueError, match=cause):
        RiordanArray(text, "x")


def test_closed_forms_as_they_are_and_as_they_print():
    for E in (
        SeparablePermutations(avoiding=["2143"]).equation(),
        lab.guess(CATALAN + [4862, 16796]),
    ):
        f = E.closed_form()
        for given in E, f, str(f), latex(f):
            assert terms(given) == E.terms(12)
    for statistics in ["number_of_peaks"], ["number_of_peaks", "number_of_hills"]:
        E = SchroderPaths().equation(*statistics)
        f = E.closed_form()
        for given in f, str(f), latex(f):
            assert terms(given, 7) == E.terms(7)
        assert Equation(f"F = {f}") == E


def test_an_equation_with_a_square_root_has_the_right_root(rng):
    def polynomial(first):
        return ZZ["x"]([first] + [rng.randint(-3, 3) for _ in range(3)])

    for _ in range(40):
        p, q, d = (polynomial(rng.choice([-5, -1, 7])) for _ in range(3))
        first, k = rng.choice([1, 2, 3]), rng.randrange(4)
        r = polynomial(first**2)
        root = first * z**k * (r(z) / first**2).sqrt()
        series = (p(z) + q(z) * root) / (d(z) - root)
        written = f"sqrt(x^{2 * k} ({r}))"
        E = Equation(f"F = ({p} + ({q}){written}) / ({d} - {written})")
        assert E.terms(9) == [series[n] for n in range(9)]


def test_symbolic_series(SR):
    x = SR.var("x")
    for f, series in [
        (x.exp(), z.exp()),
        (x.exp()._sympy_(), z.exp()),
        ((x.exp() - 1).exp(), (z.exp() - 1).exp()),
        (SR("sech(x)") + x.arctan() / 2, z.sech() + z.arctan() / 2),
        (SR(Equation("F = 1 + xF^2").closed_form()), C),
    ]:
        assert terms(f) == [series[n] for n in range(12)]
    theta = SR.var("theta")
    assert RiordanArray(theta.exp(), theta)[5, 0] == QQ((1, 120))
    for f in SR(1).exp(), SR(-1).sqrt() + 1:
        with pytest.raises(ValueError, match="rational coefficients"):
            RiordanArray(f, 1 * x)


@pytest.mark.parametrize(
    ("text", "series"),
    [
        ("1/(1-x-x2)", 1 / (1 - 3 * z)),
        ("[1 + X]3 − x 2 + x^2(1+x).", 3 + z + z**2 + z**3),
        ("Exp{e}/(1 - E)", z.exp() / (1 - z)),
        ("1" + "+x2" * 166, 1 + 332 * z),
    ],
    ids=range(4),
)
def test_text_in_a_released_pickle_keeps_its_meaning(text, series, monkeypatch):
    from sage_schroder.riordan.constructions import GivenSeries

    with monkeypatch.context() as released:
        released.setattr(
            GivenSeries, "data", lambda _: [(s, (1,), float("inf")) for s in (text, "x")]
        )
        stored = pickle.dumps(RiordanArray("1", "x"))
    for array in pickle.loads(stored), pickle.loads(pickle.dumps(pickle.loads(stored))):
        assert array.column(0, 8) == [series[n] for n in range(8)]


@pytest.mark.parametrize(
    "text",
    [
        "F = 1 + x*F^2",
        "xF² − F + 1",
        "F == 1/(1 - xF)",
        "G.f. A(x) satisfies A(x) = 1 + xA(x)^2.",
        "C(z) = 1 + z C^2(z), C(0) = 1",
        "y = 1 + t y^2",
        "(F - 2)(xF^2 - F + 1) = 0 with F = 1 + x + O(x^2)",
        r"F = \frac{1}{1 - x F}",
        "C(x) = (1 − √(1 − 4x))/(2x)",
        "F = 2/(1 + (1 - 4x)^(1/2))",
    ],
)
def test_equations(text):
    assert Equation(text).terms(9) == CATALAN


@pytest.mark.parametrize(
    ("text", "start", "values"),
    [
        ("(n+1)*a(n) = (6n-3)a(n-1) - (n-2)a(n-2)", [1, 2], SCHRODER),
        ("(n+3)r(n+2) = (6n+9)r(n+1) - nr(n)", "1, 2, 6, ...", SCHRODER),
        ("a(n) = (4n-2)/(n+1)*a(n-1) for n > 0; a(0) = 1.", [], CATALAN),
        (r"C_{n+1} = \frac{2(2n+1)}{n+2} C_n, \quad C_0 = 1", [1, 1], CATALAN),
        ("F₀ = 0, F₁ = F₂ = 1, Fₙ = Fₙ₋₁ + Fₙ₋₂", [], FIBONACCI),
        ("f[n] == f[n-1] + f[n-2]", {1: 1, 2: 1}, FIBONACCI),
        ("a(n) = 2a(n-1) for n ≥ 2, a(0) = a(1) = 1", [], [1, 1, 2, 4, 8, 16, 32, 64, 128]),
        ("na(n) = a(n-1)", ["1"], [Fraction(1, factorial(n)) for n in range(9)]),
        (["n + 1", "2 - 4n"], [1], CATALAN),
    ],
    ids=range(9),
)
def test_recurrences(text, start, values):
    assert Recurrence(text, start)[:9] == list(map(QQ, values))


def test_what_we_print_is_read_back():
    F, x = ZZ["F, x"].gens()
    equations = [
        SchroderPaths().equation(),
        SchroderPaths().equation("number_of_peaks"),
        SchroderPaths().equation("number_of_peaks", "number_of_hills"),
        lab.guess(CATALAN + [4862, 16796]),
        Equation(2 * F - 1 - x * F**2),
        Equation(F - 3),
        Equation((F - 1) * (F - 1 - x**4) - x**13, [1, 0, 0, 0, 0]),
    ]
    for formula in equations + [E.recurrence() for E in equations[:2] + equations[3:6]]:
        for text in str(formula), latex(formula):
            again = type(formula)(text)
            assert (again, str(again)) == (formula, str(formula))


def test_a_recurrence_that_prints_only_some_first_terms():
    R = SeparablePermutations(avoiding=["1342"]).equation().recurrence()
    with pytest.raises(ValueError, match="term 4 is left out"):
        Recurrence(str(R))
    assert Recurrence(str(R), R[: R.start()]) == R


def test_first_terms_from_a_b_file(tmp_path):
    (tmp_path / "b").write_text("1 100\n2 200\n")
    with open(tmp_path / "b") as file:
        assert Recurrence("a(n) = 2a(n-1)", file)[:5] == [0, 100, 200, 400, 800]


def test_marks():
    by_peaks = SchroderPaths().equation("number_of_peaks")
    assert Equation("F = 1 + t*x*F + x*F^2") == by_peaks
    assert Equation("F = 1 + t(xF) + xF^2", "1, t + 1", "t") == by_peaks
    assert Equation("F = 1/(1 - x/q)").terms(3)[2].dict() == {-2: 1}
    F = ZZ["x"]["F"].gen()
    assert Equation(1 + F.base_ring().gen() * F**2 - F).terms(9) == CATALAN
    F, x = ZZ["F, x"].gens()
    assert Equation(F - 1 / (1 - x * F)).terms(9) == CATALAN


def test_symbolic_equations_and_recurrences(SR):
    from sage.symbolic.function_factory import function

    (F, x, n), a = SR.var("F x n"), function("a")
    for given in (
        F == 1 + x * F**2,
        1 / (1 - x * F) - F,
        function("C")(x) * (1 - x * function("C")(x)) == 1,
    ):
        assert Equation(given, [SR(1)]).terms(9) == CATALAN
    rule = (n + 1) * a(n) == (6 * n - 3) * a(n - 1) - (n - 2) * a(n - 2)
    assert Recurrence(rule, [1, 2])[:9] == SCHRODER
    assert Recurrence([n + 1, 2 - 4 * n], [1])[:9] == CATALAN
    fib = function("fib")
    assert Recurrence(fib(n + 2) - fib(n + 1) - fib(n), [0, 1])[:9] == FIBONACCI


@pytest.mark.parametrize(
    ("kind", "text", "start", "cause"),
    [
        (Equation, "F = 1 + xF2", [], "lost a superscript"),
        (Equation, "F = 1 + x F(x^2)", [], "takes no argument but x"),
        (Equation, "F = 1 + x c(x) F", [], "c is no function"),
        (Equation, "F = 1 + x G^2", [], "G is not known"),
        (Equation, "F = exp(xF)", [], "exp has no place"),
        (Equation, "F = (1 + x)^(1/3)", [], "an exponent must be an integer"),
        (Equation, "F = sqrt(1 + xF)", [], "with no F under it"),
        (Equation, "F = sqrt(1 + x) + sqrt(1 - x)", [], "one square root"),
        (Equation, "F = (1 + sqrt(1 - 4x))/(2x)", [], "no power series"),
        (Equation, "F = sqrt(2 + x)", [], "no power series"),
        (Equation, "1 + x", [], "write F for the series"),
        (Equation, "F + x = F", [], "says nothing of F"),
        (Equation, "F = 1/(x - x)", [], "divides by 0"),
        (Equation, "xF = 1", [], "no root of this polynomial is a power series"),
        (Equation, "F^2 = 1 + x", [], "several roots"),
        (Equation, "F = 1 + xF^2, F = 1 + 2x + ...", [], "no root"),
        (Equation, "F = 1 + xF^2, F(0) = 1", [2], "different values for term 0"),
        (Equation, False, [1], "already False"),
        (Recurrence, "a(n) = a(n-1)a(n+1)/a(n)", [1], "not linear"),
        (Recurrence, "a(n) = a(n-1)^2", [1], "not linear"),
        (Recurrence, "a(n) = 1/a(n-1)", [1], "not linear"),
        (Recurrence, "a_n = 2a_n-1", [1], "not homogeneous"),
        (Recurrence, "a(2n) = a(n)", [1], "n plus or minus an integer"),
        (Recurrence, "a(n) = 2^n a(n-1)", [1], "an exponent must be an integer"),
        (Recurrence, "a(n) = n2 a(n-1)", [1], "lost a superscript"),
        (Recurrence, "a(n) = b(n)a(n-1)", [1], "b is no function"),
        (Recurrence, "a(n) = 2a(n-1) for n >= 3", [1], "needs 3 first terms"),
        (Recurrence, "a(n) = 2a(n-1) for n >= 1", [1, 2, 5], r"does not give a\(2\)"),
        (Recurrence, "a(n) = a(n-1) + a(n-2), a(1) = 1", [], "needs 2 first terms, not 1"),
        (Recurrence, "a(n) = 2a(n-1), a(0) = 1,806", [], "one rule"),
        (Recurrence, "n + 1", [1], r"write a\(n\)"),
        (Recurrence, [1, 0.5], [1], "a coefficient must be an integer or a fraction"),
    ],
)
def test_bad_statements(kind, text, start, cause):
    with pytest.raises(ValueError, match=cause):
        kind(text, start)


@pytest.mark.parametrize(
    "text",
    ["F = x^999999", "F = (x^999)^999", "F = (9^99999)^99999", "F = (1 + x + t + u + v)^999"],
)
def test_a_huge_equation_is_refused(text):
    with pytest.raises(LimitError):
        Equation(text)
