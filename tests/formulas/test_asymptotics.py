"""Asymptotics against classical formulas, and against the terms themselves."""

import math
import random
from fractions import Fraction
from math import gamma, pi, sqrt

import pytest
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_schroder import Equation, SchroderPaths, SeparablePermutations
from sage_schroder.formulas.algebraic_numbers import real_root
from sage_schroder.formulas.analysis import transfer

F, x = PolynomialRing(ZZ, "F,x").gens()
GOLDEN = (1 + sqrt(5)) / 2


@pytest.mark.parametrize(
    "polynomial, start, growth, exponent, constant",
    [
        (x * F**2 - F + 1, [], 4, "-3/2", 1 / sqrt(pi)),
        (x * F**3 - F + 1, [], 27 / 4, "-3/2", sqrt(3 / pi) / 4),
        ((1 - 4 * x) * F**2 - 1, [1], 4, "-1/2", 1 / sqrt(pi)),
        (F**2 - (1 - 4 * x) ** 3, [1], 4, "-5/2", 1 / gamma(-3 / 2)),
        (F**3 - 1 + x, [1], 1, "-4/3", 1 / gamma(-1 / 3)),
        ((F - 2) ** 4 - 1 + 3 * x, [1], 3, "-5/4", -1 / gamma(-1 / 4)),
        ((1 - x - x**2) * F - x, [], GOLDEN, "0", 1 / sqrt(5)),
        ((1 - x) * (1 - x**2) * (1 - x**5) * F - 1, [], 1, "2", 1 / 20),
        # F = (3 + sqrt(25 - 80x))/(1 - 5x) has a pole at 1/5, and its conjugate has none.
        ((1 - 5 * x) * F**2 - 6 * F - 16, [8], 5, "0", 6),
        ((1 - 5 * x) * F**2 - 6 * F - 16, [-2], 16 / 5, "-3/2", -40 / 9 / sqrt(pi)),
        # F = (1 - 10x) sqrt(1 - 4x) meets its conjugate at 1/10, where it is analytic.
        (F**2 - (1 - 10 * x) ** 2 * (1 - 4 * x), [1], 4, "-3/2", 3 / 4 / sqrt(pi)),
        # F = sqrt(1/2 + sqrt(1 - 4x)/2) misses the branch point at 0 of its conjugates.
        (F**4 - F**2 + x, [1], 4, "-3/2", -sqrt(2 / pi) / 8),
    ],
)
def test_known_laws(polynomial, start, growth, exponent, constant):
    A = Equation(polynomial, start).asymptotics()
    assert float(A.growth_rate()) == pytest.approx(growth, rel=1e-14)
    assert float(A.constant()) == pytest.approx(constant, rel=1e-13)
    assert (A.exponent(), A.is_proved(), A.period()) == (QQ(exponent), True, 1)


def assert_like_the_terms(E, n=2000, tolerance=0.02):
    """The error is measured against the largest of some terms, since others may be near 0."""
    A, terms = E.asymptotics(), E.recurrence()[n : n + 12]
    scaled = [
        (a / g**k, A(n + k) / g**k)
        for g in [QQ(Fraction(float(A.growth_rate())))]
        for k, a in enumerate(terms)
    ]
    size = max(abs(estimate) for _, estimate in scaled)
    assert max(abs(a - estimate) for a, estimate in scaled) / size < tolerance


@pytest.mark.parametrize("seed", range(12))
def test_random_series_with_signs(seed):
    rng = random.Random(seed)
    degree = 1 + seed % 3
    lower = sum(rng.randint(-2, 2) * F**i * x**j for i in range(degree + 1) for j in range(2))
    assert_like_the_terms(Equation(1 - F + x * (3 * F**degree + lower), [1]))


@pytest.mark.parametrize(
    "basis, exponent", [("321", "0"), ("1324", "-1/2"), ("1243", "-3/2"), ("1342", "-3/2")]
)
def test_subclasses(basis, exponent):
    E = SeparablePermutations(avoiding=[basis]).equation()
    assert E.asymptotics().exponent() == QQ(exponent)
    assert_like_the_terms(E)


def test_bounded_heights_grow_towards_all_paths():
    sets = [SchroderPaths().where(height=range(h)) for h in (1, 2, 3, 8)] + [SchroderPaths()]
    rates = [P.equation().asymptotics().growth_rate() for P in sets]
    assert sorted(rates[2:] + rates[:2]) == rates
    assert (rates[0], len(set(rates)), str(rates[1])) == (1, 5, "(3 + sqrt(5))/2")
    assert Fraction(5828, 1000) < rates[-1] < 5.829


def test_periodic_counts():
    E = Equation(x**3 * F**2 - F + x**3, [0])  # x^3 C(x^6)
    A = E.asymptotics()
    assert (A.period(), A.growth_polynomial().list()) == (6, [-2, 0, 0, 1])
    assert [k for k in range(6) if A.constant(k)] == [3]
    assert float(A.constant()) == pytest.approx(6**1.5 / 2 / sqrt(pi))
    assert "for n = 3 mod 6; smaller for other n" in str(A)
    assert_like_the_terms(E)


def test_a_constant_for_each_residue():
    A = Equation((1 - 4 * x**2) * F - 1 - x, []).asymptotics()
    assert [float(A.constant(k)) for k in range(3)] == pytest.approx([1, 0.5, 1])
    with pytest.raises(ValueError, match="modulo 2"):
        A.constant()


def test_an_oscillation_with_no_period():
    E = Equation(F**2 - 1 + 2 * x - 5 * x**2, [1])
    assert str(E.asymptotics().growth_rate()) == "sqrt(5)"
    assert_like_the_terms(E)
    with pytest.raises(ValueError, match="no period"):
        E.asymptotics().constant()


def test_a_polynomial():
    A = SeparablePermutations(avoiding=["123", "321"]).equation().asymptotics()
    assert (str(A), A.growth_rate(), A.constant(), A(9)) == ("a(n) = 0 for n >= 5", 0, 0, 0)


def test_a_slow_approach_is_reported():
    """In sqrt(1 - x)/(1 + 10^-6 - x), the pole seems to be the singularity for a million terms."""
    A = Equation((10**6 + 1 - 10**6 * x) ** 2 * F**2 - 1 + x, [QQ((1, 10**6 + 1))])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(transfer, "_DISTANT", [100])
        A = A.asymptotics()
    assert (A.exponent(), float(A.constant())) == (QQ("-3/2"), pytest.approx(1 / gamma(-0.5)))
    assert "proved, but slow: a(n) is -0.0002" in str(A)


def test_terms_that_disagree_are_noticed(monkeypatch):
    binomials = transfer._binomials
    monkeypatch.setattr(
        transfer, "_binomials", lambda *a: (b * 10001 / 10000 for b in binomials(*a))
    )
    monkeypatch.setattr(transfer, "_DISTANT", [2000])
    with pytest.raises(ArithmeticError, match="do not confirm"):
        Equation(x * F**2 - F + 1, []).asymptotics()


def test_close_algebraic_numbers_compare_exactly():
    root = real_root([-2, 0, 1], 1)
    nearby = real_root([-2 * 10**100 - 1, 0, 10**100], 1)
    assert root < nearby and not nearby <= root
    assert root.digits(20) == "1.4142135623730950488"


@pytest.fixture(scope="module")
def reals():
    """Each kind of real number that we return, with a float that is near it."""
    A = Equation("F = 1 + xF + xF^2").asymptotics()
    golden = Equation("F = 1/(1 - x - x^2 - x^3)").asymptotics().growth_rate()
    return [
        (A.growth_rate(), 3 + 8**0.5),
        (golden, (1 + (19 + 3 * 33**0.5) ** (1 / 3) + (19 - 3 * 33**0.5) ** (1 / 3)) / 3),
        (Equation("F = 1 + xF^3").asymptotics().growth_rate(), 6.75),
        (A.constant(), ((4 + 18**0.5) / (4 * math.pi)) ** 0.5),
    ]


def test_reals_as_pythons_numbers(reals):
    for number, near in reals:
        for function in int, round, math.floor, math.ceil, lambda a: f"{a:9.4f}":
            assert function(number) == function(near)
        assert float(number.log(2)) == pytest.approx(math.log2(near))
        for infinite in infinity, math.inf:
            assert -infinite < number < infinite and infinite >= number >= -infinite
            assert number != infinite and not number > infinite
        assert not (number < math.nan or number >= math.nan)
    rational = reals[2][0]
    assert rational == 6.75 and not rational > 6.75 and hash(rational) == hash(6.75)


def test_reals_as_sages_numbers(reals):
    pytest.importorskip("sage.symbolic.ring")
    from sage.all__sagemath_symbolics import AA, RIF, RR, SR, RealField

    for number, near in reals:
        assert RR(number) == number.n() and abs(RR(number) - near) < 1e-14
        assert RIF(number).lower() <= number <= RIF(number).upper()
        assert (number < SR.pi(), number < RR(infinity), number < SR(infinity)) == (near < pi, 1, 1)
    rate, root = reals[0][0], RealField(300)(8).sqrt()
    assert abs(rate.n(300) - 3 - root) < ZZ(2) ** -295
    assert 3 + root - ZZ(2) ** -290 < rate < 3 + root + ZZ(2) ** -290
    assert rate == 3 + AA(8).sqrt() and rate == 3 + SR(8).sqrt() and AA(rate) == rate
    assert abs(reals[3][0].n(300) ** 2 * 4 * RealField(300).pi() - 4 - 3 * root / 2) < ZZ(2) ** -290
    with pytest.raises(ValueError, match="to 15 digits"):
        (rate * 0.5).n(digits=30)
