"""Sums, products, substitutions and residues, against the same done to lists of exact terms."""

import pickle
import random
from math import comb

import pytest
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_schroder import Equation, Recurrence, SchroderPaths, SeparablePermutations
from sage_schroder.algebra import algebraic_residues
from sage_schroder.algebra.branches import regular_form
from sage_schroder.algebra.recurrences import RecurrentSequence
from sage_schroder.limits import LimitError

n = PolynomialRing(ZZ, "n").gen()
x = PolynomialRing(ZZ, "x").gen()
t, u = PolynomialRing(QQ, "t,u").gens()
CATALAN = "F = 1 + x*F^2"
APERY = "n^3 a(n) = (34n^3 - 51n^2 + 27n - 5) a(n-1) - (n-1)^3 a(n-2), a(0) = 1, a(1) = 5"
SCHRODER = "(n+1)*a(n) = (6n-3)a(n-1) - (n-2)a(n-2), a(0) = 1, a(1) = 2"


def random_equation(rng, degree=3):
    F, x = PolynomialRing(ZZ, "F,x").gens()
    step = sum(
        rng.randint(-2, 2) * F**i * x**j
        for i in range(rng.randint(1, degree + 1))
        for j in range(2)
    )
    return Equation(rng.choice([1, 1, 2]) * F - rng.randint(-1, 2) - x ** rng.randint(1, 2) * step)


def random_recurrence(rng):
    order, root = rng.randint(0, 2), rng.randint(-3, 4)
    leading = rng.choice([1, 2, n - root, 2 * n + 1, n * (n - root)])
    weights = [rng.randint(-3, 3) * n + rng.randint(-3, 3) for _ in range(order)]
    return Recurrence(
        [leading, *weights],
        [rng.randint(-2, 2) for _ in range(root + 1 + rng.randint(0, 1) if root > 1 else 2)],
    )


def convolution(a, b):
    return [sum(a[i] * b[k - i] for i in range(k + 1)) for k in range(len(a))]


@pytest.mark.parametrize("seed", range(20))
def test_sums_and_products_against_the_terms(seed):
    rng = random.Random(seed)
    degree = 3 if seed % 4 == 3 else 2
    A, B = (
        random_equation(rng, degree) if seed & bit else random_recurrence(rng) for bit in (1, 2)
    )
    product = A * B
    m = 40 + (product.start() if isinstance(product, Recurrence) else 0)
    a, b = A.terms(m), B.terms(m)
    assert product.terms(m) == convolution(a, b)
    assert (A + B).terms(m) == [p + q for p, q in zip(a, b, strict=True)]
    assert (3 - A * QQ((1, 2)))[:m] == [3 - a[0] / 2, *(-p / 2 for p in a[1:])]
    assert ((1 + x**2) * A)[:m] == convolution(a, [1, 0, 1, *[0] * m])
    assert (A**2).terms(m) == (A * A).terms(m) == convolution(a, a)
    assert type(A + B) is type(product) is (Equation if seed % 4 == 3 else Recurrence)
    assert (A - A).is_zero() and (A + A - 2 * A).is_zero() and not (A**0).is_zero()
    assert (A - B).is_zero() == (a == b)
    assert pickle.loads(pickle.dumps(product)) == product


def test_identities_come_out_as_equal_equations():
    C, S = Equation(CATALAN), SchroderPaths().equation()
    assert 1 + x * S + x * S * S == S
    assert (C + S) - S == C
    assert C**5 == C * C * C * C * C
    assert (C + x**30 - C).terms(31) == [0] * 30 + [1]


def test_quotients():
    C, R = Equation(CATALAN), Recurrence(APERY)
    assert (C - 1) / x == C**2 and (C - 1) / (x * C) == C == 1 / (1 - x * C)
    assert C / 2 == C * QQ((1, 2))
    marked = Equation("F = t*x + x*F^2")
    for A in C, R:
        assert (A * (1 / (1 - x)))[:20] == convolution(A.terms(20), [1] * 20)
        for B in 2 * x**2 - x**3, C - 1, marked:
            divisor = (0 * C + B).terms(20)
            assert convolution((x**2 * A / B).terms(20), divisor) == [0, 0, *A[:18]]


def test_both_kinds_answer_the_same_questions():
    E = SchroderPaths().equation()
    for S in E, E.recurrence(), Recurrence(SCHRODER):
        assert (S.terms(4), S[4], S[2:7:2], S[5:5]) == ([1, 2, 6, 22], 90, [6, 90, 1806], [])
        assert S[2000] == S.term(2000) == SchroderPaths(2000).cardinality()
        assert S.recurrence() == E.recurrence() and S.subs() == S
        assert S.differential_equation() == E.differential_equation()
        assert pickle.loads(pickle.dumps(S.differential_equation())) == E.differential_equation()


def test_a_guess_stays_a_guess():
    proved, guessed = Equation(CATALAN), Equation("F = 1 + t*x*F^2", proved=False)
    for G in guessed, guessed.recurrence():
        results = [G + proved, proved * G, G**2, -G, G.subs(t=1), G.subs(t=1) + proved]
        assert not any(S.is_proved() for S in results)
    assert (proved * proved.recurrence()).is_proved()


def test_marks_are_matched_by_name():
    A, B = Equation("F = 1 + u*x*F"), SchroderPaths().equation("number_of_peaks")
    a, b = ([t.parent()(term) for term in S.terms(9)] for S in (A, B))
    for first in A, A.recurrence():
        assert list(map(t.parent(), (first * B).terms(9))) == convolution(a, b)
        assert t.parent()((first + t * B)[8]) == a[8] + t * b[8]
    assert A + B == B + A


@pytest.mark.parametrize("value", [0, 1, -1, 2, -2, -4, QQ((1, 3)), u, u - 1, t * u, t**2 + 1])
@pytest.mark.parametrize("statistic", ["number_of_peaks", "number_of_hills"])
def test_subs_against_the_terms(statistic, value):
    E = SchroderPaths().equation(statistic)
    expected = [t.parent()(term(value)) for term in E.terms(25)]
    for S in E, E.recurrence():
        assert list(map(t.parent(), S.subs(t=value).terms(25))) == expected


def test_subs_in_special_places():
    E = SeparablePermutations().equation("iar", "comp", names="t,u")
    assert E.subs(t=1, u=1) == SeparablePermutations().equation()
    assert E.subs({t: 1}) == SeparablePermutations().equation("comp", names="u")
    G = Equation("F = 1 + t*x*F + u*x*F^2")
    assert t.parent()(G.subs(t=u, u=t)[5]) == t.parent()(G[5])(u, t)
    assert Equation("x*F^2 - t*F + t^2", [t]).subs(t=0).is_zero()  # it is t C(x)
    laurent = Equation("F = 1 + x*F + x^9*F^2/t")
    assert laurent.subs(t=2) == Equation("F = 1 + x*F + x^9*F^2/2")
    for S in laurent, laurent.recurrence(), Equation("F = 1 + x^30/t"), Equation("F = 1/t + x"):
        with pytest.raises(ValueError, match="negative powers of t"):
            S.subs(t=0)
    # At t = 1 the leading coefficient is 0, and the rest is a shorter recurrence.
    R = Recurrence("(t - 1)*a(n) = (t^2 - 2t)*a(n-1) + t^2*a(n-2)", [1, t], "t")
    assert R.subs(t=1).terms(6) == [1] * 6


@pytest.mark.parametrize("seed", range(24))
def test_residues_against_the_exact_term(seed):
    rng = random.Random(seed)
    S = (random_equation if seed % 2 else random_recurrence)(rng)
    index = rng.randrange(1001, 2500)
    exact = QQ(S[index])
    for modulus in 1, 8, 9, 35, 101, 1009**2, 2**64, 10**9 + 7:
        if exact.denominator().gcd(modulus) > 1:
            with pytest.raises(ValueError, match="divides its denominator"):
                S.term(index, modulus)
        else:
            assert S.term(index, modulus=modulus) == (exact % modulus if modulus > 1 else 0)


@pytest.mark.parametrize("p, e", [(2, 1), (2, 4), (3, 2), (5, 2), (7, 1)])
def test_digits_and_newton_agree_with_the_terms(p, e):
    E = SeparablePermutations(avoiding=["1342"]).equation()
    shift, rows = regular_form(E._monomials, E._start)
    for index, term in list(enumerate(E.terms(60)))[shift + 1 :: 3]:
        assert algebraic_residues._by_digits(rows, index - shift, p, e) == term % p**e
        assert algebraic_residues._by_newton(rows, index - shift, p**e) == term % p**e


def test_distant_residues_take_no_exact_term(monkeypatch):
    E, R, apery = SchroderPaths().equation(), Recurrence(SCHRODER), Recurrence(APERY)
    expected = {m: R[20000] % m for m in (9, 2**20, 1000, 101, 10**9 + 7)}
    terms = RecurrentSequence.terms

    def only_the_first(self, indices, work):
        assert indices[-1] < 1000
        return terms(self, indices, work)

    monkeypatch.setattr(RecurrentSequence, "terms", only_the_first)
    assert {m: R.term(20000, m) for m in expected} == expected
    for modulus in 8, 9, 25:
        assert R.term(10**7, modulus) == E.term(10**7, modulus)
    # Gessel: the Apéry numbers multiply over the digits modulo a prime.
    small = [sum((comb(m, k) * comb(m + k, k)) ** 2 for k in range(m + 1)) for m in range(7)]
    assert apery.term(10**6, 7) == ZZ.prod(small[d] for d in ZZ(10**6).digits(7)) % 7
    # A Catalan number is odd just before a power of 2.
    assert [Equation(CATALAN).term(2**300 + k, 2) for k in (-2, -1, 0)] == [0, 1, 0]


def test_a_recurrence_that_loses_digits_at_every_step():
    E = SeparablePermutations(avoiding=["2143"]).equation()
    alone = Recurrence(E.recurrence().coefficients(), E.terms(5))
    for n in range(3000, 3004):
        assert alone.term(n, 16) == E.term(n, 16) == E[n] % 16
        assert (6 * alone).term(n, 144) == 6 * E[n] % 144
        assert (alone + Recurrence(APERY)).term(n, 16) == (E[n] + Recurrence(APERY)[n]) % 16
    far = 2**40 - 1
    assert E.recurrence().term(far, 4) == alone.term(far, 4) == E.term(far, 4) != 0
    assert (2 * alone).term(far, 8) == 2 * E.term(far, 4)
    powers = Recurrence("2a(n) = 7a(n - 1) - 3a(n - 2)", [1, 3])
    assert powers.term(10**30 + 3, 2**5) == pow(3, 10**30 + 3, 2**5)


def test_an_equation_that_only_the_first_terms_satisfy_gives_no_residue():
    # These are 1 up to n = 299, and then grow.
    R = Recurrence("2a(n) = 7a(n - 1) - 3a(n - 2)", [1] * 300 + [3])
    assert R._fitted_root is None and R.term(2000, 2**10) == pow(3, 2000 - 299, 2**10)


@pytest.mark.parametrize("value", [0, "u - 1"])
def test_subs_where_the_leading_coefficient_vanishes(value):
    E, G = Equation("F = 1 + x + t*x*F^2 + x^2*F^2"), Equation("F = t + x*F^3 - x*t^2")
    R, x = E.recurrence(), ZZ["x"].gen()
    assert not R.coefficients()[0].subs(t=0)
    number = value and ZZ["u"].gen() - 1
    for S in R, G.recurrence(), R + x, (R * Equation(CATALAN)) / (1 - x), E * E.subs(t="2*t"):
        assert S.subs(t=value).terms(20) == [term(number) for term in S.terms(20)]
    with pytest.raises(ValueError, match="negative powers of t"):
        (R / ZZ["t"].gen()).subs(t=value)
    with pytest.raises(ValueError, match="negative powers of t"):
        R.subs(t="1/t").subs(t=value)


def test_a_closed_form_is_read_as_its_equation():
    E = SchroderPaths().equation("number_of_peaks", "number_of_horizontals", names="u, t")
    assert Equation(E.closed_form()) == E


def test_residues_with_marks():
    E = SchroderPaths().equation("number_of_peaks")
    assert E.term(70, modulus=9) == E[70].map_coefficients(lambda c: c % 9)
    assert E[70].dict() == SchroderPaths(70).distribution("number_of_peaks")


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda E: E.term(5, modulus=0), ValueError, "the modulus must be at least 1"),
        (lambda E: E.term(1.5), ValueError, "an index must be an integer"),
        (lambda E: E.subs(q=2), ValueError, "q is no mark of this series, whose marks are t"),
        (lambda E: E.subs(2), ValueError, "name the mark"),
        (lambda E: E.subs(t=0.5), ValueError, "the value of t must be an integer or a fraction"),
        (lambda E: E.subs(t=x), ValueError, "x has its own meaning"),
        (lambda E: E * 0.5, ValueError, "must be an integer or a fraction"),
        (lambda E: E + "F", TypeError, "unsupported operand"),
        (lambda E: E / x, ValueError, "negative power of x"),
        (lambda E: E / (1 + t), ValueError, "a single term"),
        (lambda E: E / 0, ZeroDivisionError, "the series 0"),
        (lambda E: 1 / E.recurrence(), ValueError, "seldom has one"),
        (lambda E: E**-1, ValueError, "non-negative"),
        (lambda E: list(E), TypeError, "infinite"),
        (lambda E: E.subs(t=1).term(10**40, 10**30 + 57), LimitError, "would take"),
    ],
)
def test_bad_input(call, error, message):
    E = SchroderPaths().equation("number_of_peaks")
    for S in E, E.recurrence():
        with pytest.raises(error, match=message):
            call(S)
