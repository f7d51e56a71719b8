"""Equations and what follows from them, against fixed-point iteration and the sets' own counts."""

import pickle
import random
import signal
from fractions import Fraction
from math import comb, factorial

import pytest
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_schroder import (
    Equation,
    Recurrence,
    SchroderPaths,
    SeparablePermutations,
    Statistic,
    limits,
)
from sage_schroder.limits import LimitError

F, x, t, s = PolynomialRing(ZZ, "F,x,t,s").gens()
n = PolynomialRing(ZZ, "n").gen()
X = PolynomialRing(QQ, "x").gen()


def random_step(seed):
    """The polynomial S of F = S(F, x), in which each F comes with an x."""
    rng = random.Random(seed)
    degree = 1 + seed % 4
    return rng.randint(-2, 2) + x * (
        F**degree + sum(rng.randint(-2, 2) * F**i * x**j for i in range(degree) for j in range(2))
    )


def iterated(step, m):
    series = 0 * X
    for k in range(1, m + 1):
        series = sum(c * series**i * X**j for (i, j, _, _), c in step.dict().items()).truncate(k)
    return series.padded_list(m)


@pytest.mark.parametrize("seed", range(16))
def test_random_equations_against_iteration(seed):
    step, m = random_step(seed), 30
    terms = iterated(step, m)
    E = Equation(step - F, terms[:8])
    assert E.terms(m) == terms

    R = E.recurrence()
    assert R[:m] == terms
    longer = E.terms(R.start() + 10)
    for k in range(R.start(), len(longer)):
        assert sum(p(k) * longer[k - i] for i, p in enumerate(R.coefficients())) == 0
        assert R.coefficients()[0](k) != 0

    D, series = E.differential_equation(), X.parent()(terms)
    left = sum(c(X) * series.derivative(k) for k, c in enumerate(D.coefficients()))
    assert (left - D.right_side()(X)).truncate(m - D.order()) == 0
    assert D.order() < E.degree()


@pytest.mark.parametrize("seed", range(18))
def test_a_closed_form_is_on_the_branch(seed):
    """Any (p + q sqrt(r))/s is recovered from its equation and terms, with either sign."""
    rng = random.Random(seed)
    p, q, u, v = (sum(rng.randint(-3, 3) * X**j for j in range(3)) for _ in range(4))
    q, r, below = (q or 1 + 0 * X) * X ** (seed % 3), (1 + seed % 2) ** 2 + X * u + X**5, 2 + X * v

    def expanded(p, q, r, below, m=20):
        root = [r[0].sqrt()]
        for k in range(1, m):
            root.append((r[k] - sum(root[i] * root[k - i] for i in range(1, k))) / (2 * root[0]))
        return (p + q * X.parent()(root)).multiplication_trunc(below.inverse_series_trunc(m), m)

    series = expanded(p, q, r, below)
    polynomial = (below(x) * F - p(x)) ** 2 - (q**2 * r)(x)
    parts = Equation(polynomial, series.padded_list(20)).closed_form().parts()
    assert expanded(*(part(X) for part in parts)) == series


@pytest.mark.parametrize(
    "polynomial, start, names, text",
    [
        (x * F**2 - F + 1, [], "", "(1 - sqrt(1 - 4*x))/(2*x)"),
        ((F - 1) ** 2 - x**2 * (1 - 4 * x), [1, 1], "", "1 + x*sqrt(1 - 4*x)"),
        ((F - 1) ** 2 - x**2 * (1 - 4 * x), [1, -1], "", "1 - x*sqrt(1 - 4*x)"),
        (x * F**2 - t * F + t, [1], "t", "(t - sqrt(t^2 - 4*t*x))/(2*x)"),
        ((1 - t * x) * F - x, [], "t", "x/(1 - t*x)"),
        (F, [], "", "0"),
    ],
)
def test_closed_forms_in_print(polynomial, start, names, text):
    assert str(Equation(polynomial, start, names).closed_form()) == text


def test_conversion_to_the_symbolic_ring():
    SR = pytest.importorskip("sage.all__sagemath_symbolics").SR
    E = SchroderPaths().equation()
    assert SR(E.closed_form()).subs(x=QQ((1, 6))) == 2
    assert SR(E.asymptotics().growth_rate()) == 3 + 2 * SR(2).sqrt()


@pytest.mark.parametrize("pattern", ["321", "1243", "1324", "1342", "13254"])
def test_the_recurrence_of_a_subclass_against_its_table(pattern):
    R = SeparablePermutations(avoiding=[pattern]).equation().recurrence()
    size = R.start() + 5
    assert R[size] == SeparablePermutations(size, avoiding=[pattern]).cardinality()


@pytest.mark.parametrize(
    "family, statistics",
    [
        (SchroderPaths, ["number_of_hills", "number_of_peaks"]),
        (SeparablePermutations, ["number_of_descents"]),
    ],
)
def test_a_recurrence_with_marks_against_the_distribution(family, statistics):
    E = family().equation(*statistics)
    expected = family(14).generating_polynomial(*statistics)
    assert E.recurrence().start() < 14
    assert E.recurrence()[14] == E.terms(15)[14] == expected


@pytest.mark.parametrize(
    "factor, height, row",
    [
        ("UH+D", None, [98072, 84864, 21510, 1628, 24]),
        ("UD", "even", [39587, 68032, 55875, 28852, 10387, 2736, 539, 80, 9, 1]),
    ],
)
def test_published_rows(factor, height, row):
    """Row 9 of A104546 and of A101894, in the On-Line Encyclopedia of Integer Sequences."""
    R = SchroderPaths().equation(Statistic("number_of_factors", factor, height)).recurrence()
    assert R.start() < 9
    assert R[9].list() == row


def test_negative_exponents():
    E = Equation(x * F**2 - t * F + t, [1], "t")
    expected = [{-k: comb(2 * k, k) // (k + 1)} for k in range(12)]
    assert [a.dict() for a in E.terms(12)] == [a.dict() for a in E.recurrence()[:12]] == expected


def test_a_leading_coefficient_that_vanishes():
    """The series x^9/(1 - 4x)^(1/2) has the coefficient n - 9 before a(n)."""
    R = Equation(F**2 * (1 - 4 * x) - x**18, [0] * 9 + [1]).recurrence()
    assert (R.coefficients()[0], R.start()) == (n - 9, 10)
    assert R[8:40] == [0, *(comb(2 * k, k) for k in range(31))]
    with pytest.raises(ValueError, match="needs 10 first terms, not 9"):
        Recurrence(R.coefficients(), [0] * 9)


def test_distant_terms_in_any_order():
    R = Equation(x * F**2 - F + 1, [1]).recurrence()
    for k in (3000, 3001, 5, 2999, 1500, 0):
        assert R[k] == comb(2 * k, k) // (k + 1)
    assert R[1:3000:1400] == [R[1], R[1401], R[2801]]
    assert Recurrence([n, -1], [1])[1200] == QQ((1, factorial(1200)))


@pytest.mark.parametrize("coefficients", [[1, -1, -1], [2, 0, -3, 1], [1, -2], [1]])
def test_a_leap_with_constant_coefficients(coefficients):
    terms = [Fraction(5), Fraction(1), Fraction(-2), Fraction(7)]
    R = Recurrence(coefficients, terms)
    while len(terms) < 2600:
        later = sum(c * terms[-i] for i, c in enumerate(coefficients) if i)
        terms.append(-Fraction(later) / coefficients[0])
    assert R[2595:2600] == list(map(QQ, terms[2595:]))


def test_equal_series_give_equal_equations():
    catalan = x * F**2 - F + 1
    E = Equation(catalan, [])
    same = Equation(-QQ((3, 2)) * x * (F - 2) * catalan, [1, 1, 2, 5], proved=False)
    assert (E, hash(E), E.polynomial()) == (same, hash(same), same.polynomial())
    assert Equation(F**2 - 1 + 4 * x, [1]) != Equation(F**2 - 1 + 4 * x, [-1])
    assert E.recurrence() == Recurrence([-n * (n + 1), n * (4 * n - 2)], [1, 1, 2])


@pytest.mark.parametrize("statistics", [[], ["number_of_peaks"]])
def test_pickles_and_latex(statistics):
    E = SchroderPaths().equation(*statistics)
    results = [E, E.closed_form(), E.differential_equation(), E.recurrence()]
    if not statistics:
        A = E.asymptotics()
        results += [A, A.growth_rate(), A.constant(), A(10**6)]
    for result in results:
        copy = pickle.loads(pickle.dumps(result))
        assert (copy, hash(copy), str(copy)) == (result, hash(result), str(result))
        assert "*" not in latex(result)
        assert latex(result).count("{") == latex(result).count("}")


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: Equation((F - 1) ** 2 - x**2 - x**3, [1]), "several roots"),
        (lambda: Equation((F - 1) * (F - 1 - x), [1]), "several roots"),
        (lambda: Equation(x * F**2 - F + 1, [1, 1, 3]), "no root"),
        (lambda: Equation(F**2 - x, [0]), "no root"),
        (lambda: Equation(0, []), "no root"),
        (lambda: Equation(F - t, []), "t is none of the variables F, x"),
        (lambda: Equation(F - 1, [1.0]), "integer or a fraction, not 1.0"),
        (lambda: Equation(F - 1, [], "x"), "x has its own meaning"),
        (lambda: Equation((1 - t) * F - x, [], "t").terms(3), "not polynomials"),
        (lambda: Equation(x * F**3 - F + 1, []).closed_form(), "degree 1 or 2, and this has 3"),
        (lambda: Equation(F - t * x, [], "t").asymptotics(), "no statistics"),
        (lambda: SchroderPaths().equation("number_of_peaks", names="n").recurrence(), "n has its"),
        (lambda: Recurrence([0, 1], [1]), "not zero"),
        (lambda: Recurrence([1, -1], [1])[-1], "non-negative"),
        (lambda: Recurrence([1, -1], [1])[3:], "give the slice an end"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: Equation({(10**9, 0): 1}, []),
        lambda: SchroderPaths().equation().recurrence()[10**10],
        lambda: SchroderPaths().equation().recurrence()[10**30],
        lambda: SchroderPaths().equation().terms(10**6),
        lambda: SchroderPaths().equation("number_of_peaks").terms(10**5),
        lambda: SchroderPaths().equation("number_of_peaks").recurrence()[10**6],
    ],
)
def test_what_is_out_of_reach_is_refused(call):
    with pytest.raises(LimitError):
        call()


@pytest.mark.parametrize("limit, value", [("SECONDS", 0.0005), ("MEMORY", 20_000)])
def test_the_derivation_keeps_the_limits(limit, value, monkeypatch):
    E = Equation(1 + x * sum(F**i * (i + x) for i in range(8)) - F, [])
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(LimitError, match="the differential equation"):
        E.recurrence()


def test_an_interrupted_term_spoils_nothing():
    def interrupt(*_):
        raise KeyboardInterrupt

    R = Equation(x * F**2 - F + 1, [1]).recurrence()
    earlier = signal.signal(signal.SIGVTALRM, interrupt)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
        with pytest.raises(KeyboardInterrupt):
            R[2 * 10**6]
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, earlier)
    assert R[100] == comb(200, 100) // 101


def test_factors_with_long_coefficients():
    a, b = 2**70, 2**71
    assert Equation((F - 1 - a * x) * (F - 1 - b * x), [1, b]).polynomial() == F - 1 - b * x
    assert Recurrence([(n + a) * (n + b), -1], [1])[1] * (a + 1) * (b + 1) == 1


def test_only_the_factor_with_the_root_is_kept():
    catalan = x * F**2 - F + 1
    for other in 1 + x**9000, (1 + t) * (F + 2), catalan, (x - 2) * (x - 5) * (x - 11) * F + 3:
        assert Equation(6 * catalan * other, [1], "t") == Equation(catalan, [1], "t")
    # This one is irreducible, though it is a difference of squares at x = 2, 5 and 11.
    square = 1 + (x - 2) * (x - 5) * (x - 11) * x
    assert Equation(F**2 - square, [1]).degree() == 2


@pytest.mark.parametrize(
    "leading, needed",
    [
        ((n - 7) * (n**3000 + n + 1), 8),
        (n * (n + 5) * (2 * n - 19) * (n - 3) ** 2, 4),
        (n**2 * (n + 1), 1),
        ((n - 4) * (n - 2**80), 2**80 + 1),
        ((n - 5) * (n + 2**61 - 10), 6),
    ],
    ids=range(5),
)
def test_a_recurrence_starts_past_the_roots(leading, needed):
    with pytest.raises(ValueError, match=f"needs {needed} first terms"):
        Recurrence([leading], [])


def test_an_index_has_no_limit_of_its_own():
    assert Recurrence([1, 1], [1])[10**30] == 1
    assert Recurrence([n, -1], [1])[3000] * factorial(3000) == 1
