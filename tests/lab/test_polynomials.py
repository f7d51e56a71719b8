"""Real roots and interlacing, against polynomials that are built from their roots."""

from fractions import Fraction
from itertools import pairwise, product
from math import comb, prod

import pytest
from flint import fmpz_poly
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_schroder import lab

t = QQ["t"].gen()


def with_roots(roots, leading=1):
    return prod((t - root for root in roots), start=leading * t**0)


def eulerian(n):
    return [
        sum((-1) ** i * comb(n + 1, i) * (k + 1 - i) ** n for i in range(k + 1)) for k in range(n)
    ]


def test_small_polynomials_against_their_isolated_roots():
    for terms in product(range(-2, 3), repeat=4):
        p = [*terms, 1]
        expected = all(root.imag == 0 for root, _ in fmpz_poly(p).complex_roots())
        assert lab.is_real_rooted(p) == expected


def test_interlacing_against_the_roots(rng):
    answers = []
    for _ in range(400):
        roots = sorted(
            (QQ((rng.randint(-6, 6), 2)) for _ in range(rng.randint(0, 8))), reverse=True
        )
        of_p, of_q = roots[1::2], roots[::2]
        if rng.random() < 0.6:
            rng.shuffle(roots)
            cut = len(roots) // 2 + rng.choice([0, 0, 0, 1])
            of_p, of_q = sorted(roots[:cut], reverse=True), sorted(roots[cut:], reverse=True)
        merged = [root for i, q in enumerate(of_q) for root in (q, *of_p[i : i + 1])]
        expected = len(of_q) - len(of_p) in (0, 1) and all(a >= b for a, b in pairwise(merged))
        p, q = with_roots(of_p, rng.choice([-2, 3])), with_roots(of_q, rng.choice([-1, 5]))
        assert lab.interlaces(p, q) == expected
        assert lab.is_real_rooted(p * q) and not lab.interlaces(p * (t**2 + 1), q * (t**2 + 1))
        answers.append(expected)
    assert 100 < sum(answers) < 350


def test_roots_that_floating_point_cannot_tell_apart():
    tiny, rest = QQ((1, 10**400)), with_roots(range(2, 30))
    assert lab.is_real_rooted(((t - 1) ** 2 - tiny) * rest)
    assert not lab.is_real_rooted(((t - 1) ** 2 + tiny) * rest)
    assert not lab.is_real_rooted((3 * t - 1) ** 30 + 1)  # a remainder drops many degrees


def test_eulerian_polynomials():
    assert lab.is_real_rooted(eulerian(100)) and lab.is_log_concave(eulerian(100))
    assert lab.interlaces(eulerian(99), eulerian(100))
    assert not lab.interlaces(eulerian(98), eulerian(100))


def test_zero_and_constants():
    assert all(map(lab.is_real_rooted, ([], {}, 0 * t, 5, [0, 0, 3])))
    assert lab.interlaces([], [1, 2, 1]) and lab.interlaces([1, 1], []) and lab.interlaces([], [])
    assert lab.interlaces(2, 3) and lab.interlaces(1, t) and not lab.interlaces(t, 1)
    assert not lab.interlaces([], [1, 1, 1])


@pytest.mark.parametrize("middle", [1, 2, 3])
def test_each_form_of_a_polynomial(middle):
    s, y = LaurentPolynomialRing(ZZ, "s").gen(), PolynomialRing(ZZ, 1, "y").gen()
    for p in (
        [2, middle, 1],
        (Fraction(1), Fraction(middle, 2), Fraction(1, 2)),
        f"2, {middle}, 1",
        {10**30: 2, 10**30 + 1: middle, 10**30 + 2: 1},
        {-1: 2, 0: middle, 1: 1},
        2 / s + middle + s,
        2 + middle * y + y**2,
    ):
        assert (lab.is_log_concave(p), lab.is_real_rooted(p)) == (middle >= 2, middle >= 3)


def test_gaps_are_zeros():
    assert not lab.is_log_concave({0: 1, 2: 1}) and lab.is_log_concave({0: 1, 10**9: 1})


@pytest.mark.parametrize(
    ("p", "cause"),
    [
        ([1, 0.5], "integer or a fraction, not 0.5"),
        (GF(5)["t"].gen(), "integer or a fraction"),
        (sum(ZZ["a,b"].gens()), "one variable"),
        ({(0, 1): 1}, "one statistic"),
        ({0: 1, 10**9: 1}, "raise limits.SECONDS"),
        (None, "give a list"),
    ],
)
def test_refusals(p, cause):
    with pytest.raises(ValueError, match=cause):
        lab.is_real_rooted(p)
