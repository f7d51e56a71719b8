"""Expansions to any order, against published ones and against exact terms."""

import pickle
import random
from math import comb, pi, sqrt

import pytest
from flint import arb, ctx, fmpq
from sage.misc.latex import latex
from sage.rings.rational_field import QQ

from sage_schroder import Equation, Recurrence, SchroderPaths, SeparablePermutations, lab
from sage_schroder.limits import LimitError

BAXTER = "(n+2)(n+3)a(n) = (7n^2+7n-2)a(n-1) + 8(n-1)(n-2)a(n-2), a(0) = a(1) = 1"


def error(A, exact, n):
    """Return |a(n)/A(n) - 1|, from the parts of A as a user would put them together."""
    total = 1 + sum(c / as_ball(n) ** as_ball(k) for k, c in balls(A.corrections(n)))
    growth = as_ball(A.growth_rate()) ** n * as_ball(n) ** as_ball(A.exponent())
    return float(abs(as_ball(exact) / (as_ball(A.constant(n)) * growth * total) - 1))


def as_ball(number):
    if hasattr(number, "ball"):
        return number.ball(ctx.prec)
    return arb(fmpq(*map(int, QQ(number).as_integer_ratio())))


def balls(corrections):
    return [(k, as_ball(c)) for k, c in corrections.items()]


def test_the_schroder_numbers():
    A = SchroderPaths().equation().asymptotics(terms=3)
    root = (A.growth_rate() - 3) / 2
    assert root**2 == 2 and root > 0
    assert A.corrections() == {1: -(24 + 9 * root) / 32, 2: QQ("665/1024") + 45 * root / 128}


def test_the_catalan_numbers():
    """Flajolet and Sedgewick, figure VI.3."""
    A = Equation("F = 1 + xF^2").asymptotics(5)
    expected = ["-9/8", "145/128", "-1155/1024", "36939/32768"]
    assert A.corrections() == {k: QQ(c) for k, c in enumerate(expected, 1)}
    assert str(A.constant()) == "1/sqrt(pi)"


@pytest.mark.parametrize(
    "text, start, keys",
    [
        ("F = 1 + xF + xF^2", [], "1 2 3 4 5"),
        ("F^2 = (1 - 4x)^3", [1], "1 2 3 4 5"),
        ("F^4 - F^2 + x = 0", [1], "1 2 3 4 5"),  # a coefficient lies in a larger field
        ("(1 - 4x)^2F^2 - 2(1 - 4x)F + 4x = 0", [2], "1/2 3/2 5/2 7/2 9/2"),  # a pole too
        ("F^3 - 3(1 - x)F = (1 - x)(2 - x)", [2], "1/3 1 4/3 2 7/3"),  # two cube roots
        ("x(1 - 2x)F^2 + (1 - 2x)F = 1", [1], "1 2 3 4 5"),  # the corrections alternate
        ("F = 1 + x^3F^2", [], "1 2 3 4 5"),
        ("(F - x)(1 - x^3(F - x)) = 1", [1], "1 2 3 4 5"),  # periodic only after a term
        ("(F - 1/(1 - x))(1 - x^3(F - 1/(1 - x))) = 1", [2], "1 2 3 4 5"),  # and only in the limit
    ],
)
def test_the_error_is_what_the_next_terms_foretell(text, start, keys):
    E = Equation(text, start)
    A, longer = E.asymptotics(6), E.asymptotics(10)
    assert list(A.corrections(0)) == list(map(QQ, keys.split()))
    n = 3003
    terms = [1, *(float(c) / n ** float(k) for k, c in longer.corrections(n).items())]
    expected = pytest.approx(abs(sum(terms[6:]) / sum(terms)), rel=1e-3, abs=0)
    with ctx.workprec(400):
        assert error(A, E[n], n) == expected
    assert abs(float(E[n] / A(n) - 1)) == expected


def test_ten_terms_over_a_cubic_field():
    E = SeparablePermutations(avoiding="1342").equation()
    assert 1e-30 < abs(E[2000] / E.asymptotics(10)(2000) - 1) < 1e-20


@pytest.mark.parametrize("parts", [(1, 2, 5), (2, 3, 3, 4)])
def test_the_expansion_of_a_quasi_polynomial_is_exact(parts):
    A = Equation("F = 1/(" + "".join(f"(1 - x^{p})" for p in parts) + ")").asymptotics(9)
    ways = [1] + [0] * 40
    for part in parts:
        for n in range(part, len(ways)):
            ways[n] += ways[n - part]
    for n in range(1, len(ways)):
        total = 1 + sum(c / QQ(n) ** k for k, c in A.corrections(n).items())
        assert A.constant(n) * n ** A.exponent() * total == ways[n] == round(A(n))
    with pytest.raises(ValueError, match="corrections depend on n modulo"):
        A.corrections()


def test_a_residue_without_the_leading_term():
    A = Equation("F = 1/(1 - x^2)^2 + x/(1 - x^2)").asymptotics(2)
    assert "0.5 * n * (1 + 2/n) for n = 0 mod 2; a(n) ~ 1 for n = 1 mod 2" in str(A)
    assert (A.constant(1), A.corrections(), A(101)) == (0, {1: 2}, 1)
    with pytest.raises(ValueError, match="constant is 0"):
        A.corrections(1)


@pytest.mark.parametrize("seed", range(3))
def test_random_series_with_signs(seed):
    a, b, c = (random.Random(seed + 10 * i).choice([-3, -2, 2, 3]) for i in range(3))
    E = Equation(f"F = 1 + ({a})xF + x^2(({b}) + ({c})F^2)")
    A, n = E.asymptotics(5), 1500
    size = max(abs(A(n + k)) / A.growth_rate() ** k for k in range(6))
    assert all(abs(E[n + k] - A(n + k)) / size < 1e-8 for k in range(3))


def test_the_baxter_numbers():
    """Chung, Graham, Hoggatt and Kleiman give the constant and the first correction."""
    A = Recurrence(BAXTER).asymptotics(10)
    assert (A.growth_rate(), A.exponent(), A.corrections()[1]) == (8, -4, QQ("-22/3"))
    assert "estimated, to 47 digits" in str(A) and not A.is_proved()
    n = 500
    total = sum(comb(n + 1, k) * comb(n + 1, k + 1) * comb(n + 1, k + 2) for k in range(n))
    with ctx.workprec(400):
        assert abs(A.constant().ball() * arb.pi() * arb(3).sqrt() - 32) < 1e-46
        assert 1e-24 < error(A, total // ((n + 1) * comb(n + 1, 2)), n) < 1e-19
    assert float(A.constant()) == pytest.approx(32 / pi / sqrt(3), rel=1e-15)
    with pytest.raises(ValueError, match="to 47 digits"):
        A.constant().digits(48)


@pytest.mark.parametrize(
    "text",
    ["F = 1 + xF + x^2F^2", "F = 1 + x^2F^2", "F^3 - 3(1 - x)F = (1 - x)(2 - x), F = 2 - x + ..."],
)
def test_a_recurrence_agrees_with_its_equation(text):
    E = Equation(text)
    exact, estimated = E.asymptotics(3), E.recurrence().asymptotics(3)
    assert exact.growth_rate() == estimated.growth_rate()
    assert (exact.exponent(), exact.period()) == (estimated.exponent(), estimated.period())
    assert abs(estimated.constant() / exact.constant() - 1) < 1e-24
    assert list(exact.corrections()) == list(estimated.corrections())
    for k, c in exact.corrections().items():
        assert abs(float(estimated.corrections()[k] - c)) < 1e-18


def test_an_irrational_exponent():
    R = Recurrence("n a(n) = (n + 1)a(n - 1) + n a(n - 2)", [1, 1])
    A = R.asymptotics(4)
    assert 5 * A.exponent() ** 2 == 1 and abs(R[5000] / A(5000) - 1) < 1e-14


def test_a_sequence_that_lacks_the_largest_solution_says_so():
    """Both 3^n and (n + 1) 2^n solve this."""
    text = "(n - 3)a(n) = (5n - 13)a(n - 1) - (6n - 12)a(n - 2)"
    smaller = Recurrence(text, [1, 4, 12, 32]).asymptotics(2)
    assert (smaller.growth_rate(), smaller.exponent(), smaller.corrections()) == (2, 1, {1: 1})
    assert "larger solutions seem absent" in str(smaller)
    larger = Recurrence(text, [1, 4, 12, 33]).asymptotics()
    assert larger.growth_rate() == 3 and "absent" not in str(larger)


def test_constant_coefficients_and_finite_sequences_are_proved():
    A = Recurrence("a(n) = a(n - 1) + a(n - 2)", [0, 1]).asymptotics()
    assert A.is_proved() and 5 * A.constant() ** 2 == 1
    assert str(Recurrence("n a(n) = (51 - n)a(n - 1)", [1]).asymptotics()) == "a(n) = 0 for n >= 51"


@pytest.mark.parametrize(
    "text, start, cause",
    [
        ("a(n) = n a(n - 1)", [1], "grow like a power of n!"),
        ("n a(n) = a(n - 1)", [1], "decay"),
        ("n a(n) = 2n a(n - 1) - (n - 1)a(n - 2)", [1, 2], "exponential of a root"),
        ("n a(n) = (2n - 1)a(n - 1) - (n - 1)a(n - 2)", [0, 1], "logarithm"),
        ("n^2 a(n) = (2n^2 - 1)a(n - 1) - n^2 a(n - 2)", [1, 2], "not real"),
    ],
)
def test_other_growth_is_refused(text, start, cause, monkeypatch):
    monkeypatch.setattr("sage_schroder.formulas.analysis.amplitudes._TRIES", 1)
    with pytest.raises(ValueError, match=cause):
        Recurrence(text, start).asymptotics()


@pytest.mark.parametrize("series", [Equation("F = 1 + xF^2"), Recurrence(BAXTER)])
def test_pickles_latex_and_bad_arguments(series):
    A = series.asymptotics(terms=6)
    copy = pickle.loads(pickle.dumps(A))
    assert (copy, str(copy), copy.corrections()) == (A, str(A), A.corrections())
    assert A != series.asymptotics() and r"\frac" in latex(A) and "*" not in latex(A)
    for terms in 0, 1.5, "3":
        with pytest.raises(ValueError, match="number of terms"):
            series.asymptotics(terms)
    with pytest.raises(LimitError):
        series.asymptotics(10**6)


def test_a_guess_stays_a_guess():
    A = lab.guess(Recurrence(BAXTER)[:30]).asymptotics()
    assert "(guessed; the constant is estimated" in str(A)


def test_conjugate_singularities_of_a_high_degree():
    """Their field has degree 72, and the modulus must be found without it."""
    E = Equation("F = 1 - x^2*F^3 + x^2 + x^3*F^2")
    A = E.asymptotics(terms=2)
    assert all(abs(E[n] / A(n) - 1) < 1e-3 for n in (600, 601))


@pytest.mark.parametrize(
    "text, period",
    [
        ("x^3(12x^2 - 12x + 3)F^2 + (8x^5+4x^4-4x^3-4x^2+4x-1)F + 4x^4+x^3+4x^2-6x+2", 3),
        ("x^8 F^2 - 2x^7 F^2 + x^6 F^2 + xF - F + 1", 6),
        ("x^9 F^2 + 2x^5 F - x^4 F + x^4 - F + x + 1", 5),
    ],
)
def test_constants_that_mix_several_roots_of_unity(text, period):
    E = Equation(text + " = 0")
    A = E.asymptotics(2)
    assert str(A).endswith("(proved, and checked at n = 1000)") and A.period() == period
    for n in range(1500, 1503):
        scaled = float(E[n] / A.growth_rate().n(100) ** n) * n**1.5
        if constant := float(A.constant(n)):
            constant *= 1 + float(A.corrections(n)[1]) / n
        assert scaled == pytest.approx(constant, rel=1e-3, abs=0.1 * (not constant))
