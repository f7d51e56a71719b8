"""Guesses, continued fractions and Hankel minors of polynomials, against literal definitions."""

import pickle
import random
from itertools import combinations, permutations
from math import comb, factorial, prod

import pytest
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.rational_field import QQ

from sage_schroder import (
    DiSkTrees,
    Equation,
    Recurrence,
    RiordanArray,
    SchroderPaths,
    SchroderTriangle,
    SeparablePermutations,
    lab,
    limits,
)

t, (u, v) = ZZ["t"].gen(), ZZ["u,v"].gens()
PATHS = SchroderPaths()


def by_peaks(n):
    return sum(comb(n, k) * comb(2 * n - k, n) // (n - k + 1) * t**k for k in range(n + 1))


def motzkin_paths(count, level, fall):
    """Flajolet's theorem: level steps at the height h weigh level(h), and falls from it fall(h)."""
    ends, totals = {0: 1}, []
    for _ in range(count):
        totals.append(ends.get(0, 0))
        ends = {
            h: ends.get(h - 1, 0) + ends.get(h, 0) * level(h) + ends.get(h + 1, 0) * fall(h + 1)
            for h in range(min(len(ends) + 1, count // 2 + 1))
        }
    return totals


def dyck_paths(count, fall):
    return motzkin_paths(2 * count - 1, lambda h: 0, fall)[::2]


def random_polynomial(rng, least=-3):
    return sum(rng.randint(least, 3) * m for m in (u**0, u, v, u * v))


@pytest.mark.parametrize(
    "term, given, kind",
    [
        (by_peaks, 11, Equation),
        (lambda n: by_peaks(n // 2) * (n % 2), 24, Equation),
        (lambda n: by_peaks(n) * 10 ** (25 * n) / 3, 14, Equation),
        (lambda n: sum(comb(n, k) ** 2 * u**k * v ** (n - k) for k in range(n + 1)), 14, Equation),
        (lambda n: (t**40 + 1) ** n, 9, Equation),
        (lambda n: (t + 1) ** n * (n < 3), 12, Equation),
        (lambda n: prod(u + k * v for k in range(n)), 10, Recurrence),
        (lambda n: sum(comb(n, k) * factorial(k) * t**k for k in range(n + 1)), 14, Recurrence),
        (lambda n: sum(comb(n, k) ** 3 * t**k for k in range(n + 1)), 30, Recurrence),
    ],
)
def test_a_guess_with_parameters_gives_later_terms(term, given, kind):
    found = lab.guess([term(n) for n in range(given)])
    assert type(found) is kind and not found.is_proved()
    later = found.terms(given + 5) if kind is Equation else found[: given + 5]
    assert later == [term(n) for n in range(given + 5)]


def test_guesses_are_the_derived_equations():
    three = PATHS.equation("number_of_peaks", "number_of_hills", "number_of_horizontals")
    for E in three, SeparablePermutations().equation("number_of_descents"):
        assert lab.guess(E.terms(22)) == E
    z = LaurentPolynomialRing(ZZ, "z").gen()
    assert lab.guess([(z + 1 / z) ** n for n in range(9)]).terms(12)[11] == (z + 1 / z) ** 11


def test_no_guess_where_a_parameter_breaks_the_formula():
    terms = [by_peaks(n) for n in range(16)]
    assert lab.guess([*terms[:-1], terms[-1] + t - 1]) is None
    assert lab.guess([t ** (n * n) for n in range(30)]) is None


def test_polynomials_as_people_give_them():
    terms, E = [by_peaks(n) for n in range(11)], PATHS.equation("number_of_peaks")
    text = ", ".join(map(str, terms))
    forms = [
        *(text, f"[{text}]", f"${text}, \\ldots$", text.replace(", ", "\r\n")),
        text.replace("*", "").replace("^2 ", "² "),
        *([str(p) for p in terms], [1, *terms[1:]], iter(terms), dict(enumerate(terms))),
        *(PATHS.triangle("number_of_peaks", 11), [p.dict() for p in terms]),
        t.parent()[["x"]](terms, 11),
    ]
    assert [form for form in forms if lab.guess(form) != E] == []
    in_x = [ZZ["x"](p.list()) for p in terms]
    assert lab.guess(in_x, names="t") == E
    for given, cause in [
        (in_x, "x has its own meaning"),
        (text.replace("^", ""), "lost a superscript"),
        ([*terms, 0.5 * t], "integer or a fraction"),
        ([*terms, 1 / (1 - t)], "must be a polynomial"),
    ]:
        with pytest.raises(ValueError, match=cause):
            lab.guess(given)


@pytest.mark.parametrize("seed", range(6))
def test_the_coefficients_are_the_weights_of_paths(seed):
    rng = random.Random(seed)
    draw = (
        random_polynomial if seed % 2 else lambda rng: QQ((rng.randint(-9, 9), rng.randint(1, 5)))
    )
    a, b = ([draw(rng) or 1 for _ in range(10)] for _ in "ab")
    S = lab.continued_fraction(dyck_paths(7, a.__getitem__))
    assert S.coefficients() == a[1:7] and not S.is_proved()
    for count in 8, 9:
        terms = [0, 0, *(a[0] * c for c in motzkin_paths(count, b.__getitem__, a.__getitem__))]
        J = lab.continued_fraction(terms, kind="J")
        assert J.coefficients() == (b[:4], a[1 : (count + 1) // 2])
        assert J.leading_term() == (a[0], 2)
    assert [pickle.loads(pickle.dumps(fraction)) for fraction in (S, J)] == [S, J]


def test_coefficients_that_are_quotients():
    terms = [1, 1 + t, 1 + t**2, t**3, 5]
    a = lab.continued_fraction(terms).coefficients()
    assert dyck_paths(5, [0, *a, 0].__getitem__) == terms and a[1].denominator() == t + 1


def test_fractions_that_end_or_do_not_exist():
    assert lab.continued_fraction([1, 1, 2, 4, 8, 16]).coefficients() == [1, 1]
    low = lab.continued_fraction(PATHS.where(height=range(3)), kind="J")
    assert low.is_proved() and low.period() is None and "it ends" in str(low)
    b, l = ([*row, *[0] * 20] for row in low.coefficients())  # noqa: E741
    assert motzkin_paths(30, b.__getitem__, [0, *l].__getitem__)[29] == (
        SchroderPaths(29).where(height=range(3)).cardinality()
    )
    with pytest.raises(ValueError, match='a3 is 0.*kind="J"'):
        lab.continued_fraction([1, 1, 2, 4, 9, 21])
    with pytest.raises(ValueError, match="no J-fraction: l1 is 0"):
        lab.continued_fraction([1, 1, 1, 2, 4], kind="J")


@pytest.mark.parametrize(
    "P, statistics",
    [
        (PATHS, ["number_of_peaks"]),
        (PATHS, ["number_of_hills", "number_of_peaks"]),
        (DiSkTrees(), []),
        (SeparablePermutations(), ["iar"]),
    ],
)
def test_a_proved_fraction_gives_later_terms(P, statistics):
    fraction, E = lab.continued_fraction(P, *statistics, kind="J"), P.equation(*statistics)
    assert fraction.is_proved()
    (b, l), (c, k) = fraction.coefficients(20), fraction.leading_term()  # noqa: E741
    terms = motzkin_paths(20, b.__getitem__, [0, *l].__getitem__)
    assert [c * term for term in terms] == E.terms(20 + k)[k:]


def test_only_a_proved_equation_proves_a_period():
    fraction = lab.continued_fraction(PATHS, "number_of_peaks")
    assert fraction.coefficients(4) == [1 + t, 1, 1 + t, 1] and fraction.period() == (0, 2)
    in_x = lab.continued_fraction(PATHS.equation("number_of_peaks"), names="x")
    assert in_x.is_proved() and "a = x + 1, 1" in str(in_x)
    terms = [by_peaks(n) for n in range(12)]
    assert lab.continued_fraction(terms).period() is None
    assert "guessed" in str(lab.continued_fraction(lab.guess(terms)))
    assert "guessed" in str(lab.is_hankel_totally_positive(lab.guess(terms), 9))
    # Both begin as the Catalan numbers do, for longer than is looked at.
    for text in "F = 1 + x*F^2 + x^30", "F = 1/(1 - x) + x^30":
        assert not lab.continued_fraction(Equation(text)).is_proved()
    by_area = lab.continued_fraction(PATHS, "area", levels=5)
    assert not by_area.is_proved()
    assert dyck_paths(6, [0, *by_area.coefficients(), 0].__getitem__)[5] == (
        SchroderPaths(5).generating_polynomial("area")
    )
    assert lab.continued_fraction(Recurrence("a(n) = n*a(n-1)", [1])).coefficients(5) == [
        1,
        1,
        2,
        2,
        3,
    ]


def test_the_latex_of_a_fraction():
    assert latex(lab.continued_fraction([1, -t, t**2 + 2], kind="J")).startswith(
        r"\cfrac{1}{1 + t x - \cfrac{2 x^{2}}{\ddots}}"
    )
    assert latex(lab.continued_fraction([1, 2, 4, 8])).startswith(r"\cfrac{1}{1 - 2 x}")


def determinant(terms, rows, columns):
    return sum(
        (-1) ** sum(i > j for i, j in combinations(order, 2))
        * prod(terms[i + j] for i, j in zip(rows, order, strict=True))
        for order in permutations(columns)
    )


def is_negative(value):
    return min(value.coefficients() if hasattr(value, "coefficients") and value else [value]) < 0


def test_total_positivity_against_every_minor():
    rng, outcomes = random.Random(1), set()
    for trial in range(120):
        order = rng.randint(1, 4)
        weights = [
            rng.choice([0, 1, 1, 2, QQ(1) / 2]) + rng.randint(0, 1) * (trial % 2) * t
            for _ in range(9)
        ]
        terms = dyck_paths(2 * order - 1, weights.__getitem__)
        terms[rng.randrange(len(terms))] += rng.choice([0, -1, 1, QQ(1) / 3]) * t ** (trial % 2)
        terms = [term if trial % 2 else QQ(term) for term in terms]
        subsets = [list(combinations(range(order), k + 1)) for k in range(order)]
        minors = (determinant(terms, r, c) for same in subsets for r in same for c in same)
        result = lab.is_hankel_totally_positive(terms, order)
        assert bool(result) == (not any(map(is_negative, minors)))
        if not result:
            assert is_negative(result.minor)
            assert result.minor == determinant(terms, result.rows, result.columns)
        assert pickle.loads(pickle.dumps(result)) == result and not result.is_proved()
        outcomes.add(len(result.rows or ()))
    assert outcomes == {0, 1, 2, 3, 4}


def test_total_positivity_with_no_positive_fraction(monkeypatch):
    """The S-fraction of these polynomials, whose values at 0 are Apéry's numbers, has quotients."""
    terms = [
        sum((comb(n, k) * comb(n + k, k)) ** 2 * (1 + t) ** k for k in range(n + 1))
        for n in range(59)
    ]
    assert not lab.continued_fraction(terms[:7]).is_nonnegative()
    assert lab.is_hankel_totally_positive(terms, 5)
    assert not lab.is_hankel_totally_positive([*terms[:4], *terms[3:]], 30)
    monkeypatch.setattr(limits, "SECONDS", 5)
    with pytest.raises(limits.LimitError, match="limits.SECONDS"):
        lab.is_hankel_totally_positive(terms, 30)


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: lab.continued_fraction([0, 0]), "a term that is not 0"),
        (lambda: lab.continued_fraction([]), "no terms|not 0"),
        (lambda: lab.continued_fraction([1, 2], "J"), 'kind="J"'),
        (lambda: lab.continued_fraction([1, 2], kind="T"), "kind must be"),
        (lambda: lab.continued_fraction(SchroderPaths(3)), "with no size"),
        (lambda: lab.continued_fraction([1, 2, 6]).coefficients(3), "need 4 terms, not 3"),
        (lambda: lab.continued_fraction(PATHS).coefficients(10**12), "limits"),
        (lambda: lab.is_hankel_totally_positive([1, 2, 6], 3), "needs 5 terms, not 3"),
        (lambda: lab.is_hankel_totally_positive([1], 0), "at least 1"),
        (lambda: lab.to_latex(SchroderTriangle()), "T.rows"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_the_latex_of_a_triangle():
    T = SchroderTriangle()
    rows = T.rows(5)
    table = lab.to_latex(rows)
    assert RiordanArray.from_rows(table).rows(5) == rows
    filled = [row + [0] * (5 - len(row)) for row in rows]
    forms = filled, [t.parent()(row) for row in rows], dict(enumerate(rows)), map(tuple, rows)
    assert {lab.to_latex(form) for form in forms} == {table}
    assert lab.to_latex([[QQ(-1) / 2], [t**2, 1]], ["n_1", "%"], offset=3).splitlines()[1:-1] == [
        r"n\_1 / \% & 0 & 1 \\",
        r"\hline",
        r"3 & $-\frac{1}{2}$ &  \\",
        r"4 & $t^{2}$ & 1 \\",
    ]
