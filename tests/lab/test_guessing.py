"""Guesses find what is there, and nothing where there is nothing."""

import pickle
import random
from fractions import Fraction
from math import comb, factorial, isqrt

import pytest

from sage_schroder import Equation, Recurrence, SchroderPaths, SeparablePermutations, lab


def catalan(n):
    return comb(2 * n, n) // (n + 1)


def apery(n):
    return sum((comb(n, k) * comb(n + k, k)) ** 2 for k in range(n + 1))


@pytest.mark.parametrize(
    "term, given, kind",
    [
        (catalan, 10, Equation),
        (lambda n: catalan(n // 3) * (n % 3 == 2), 33, Equation),
        (lambda n: Fraction(comb(2 * n, n), (-12) ** n), 12, Equation),
        (lambda n: catalan(n) * 10 ** (40 * n), 12, Equation),
        (lambda n: n**3, 16, Equation),
        (lambda n: [1, 1, 2, 4, 4][n] if n < 5 else 0, 12, Equation),
        (lambda n: 0, 6, Equation),
        (factorial, 10, Recurrence),
        (lambda n: factorial(n) if n else 7, 14, Recurrence),
        (lambda n: factorial(n // 3) * (n % 3 == 1), 33, Recurrence),
        (lambda n: sum(Fraction(1, k + 1) for k in range(n)), 15, Recurrence),
        (apery, 20, Recurrence),
    ],
)
def test_a_guess_gives_later_terms(term, given, kind):
    found = lab.guess([term(n) for n in range(given)])
    R = found if kind is Recurrence else found.recurrence()
    assert type(found) is kind
    assert [Fraction(str(a)) for a in R[:60]] == [term(n) for n in range(60)]
    assert not R.is_proved() and "guessed" in str(R)
    assert str(pickle.loads(pickle.dumps(found))) == str(found)


@pytest.mark.parametrize("strays", [[7], [5, 7], [2, 0, 0, 9]])
@pytest.mark.parametrize("start", [[1, 0, 0], [0, 1, 1], [1, 0, 2, 0, 0], [1, 0, 0, 0, 0, 0, 0]])
def test_stray_terms_before_a_recurrence_with_zeros(strays, start):
    a = list(map(Fraction, start))
    for n in range(len(start), 150):
        a.append((n - 1) * a[n - len(start)] / 3)
    found = lab.guess((strays + a)[:90])
    assert [Fraction(str(term)) for term in found[:150]] == (strays + a)[:150]


def test_all_that_follows_is_a_guess():
    E = lab.guess([catalan(n) for n in range(12)])
    for result in (E, E.closed_form(), E.differential_equation(), E.asymptotics()):
        assert not result.is_proved()
        assert "guessed" in str(result) and "proved" not in str(result)


def test_the_guess_of_degree_eight_is_the_derived_equation():
    E = SeparablePermutations(avoiding=["13254"]).equation()
    assert (E.degree(), lab.guess(E.terms(85))) == (8, E)


@pytest.mark.parametrize(
    "terms",
    [
        [random.Random(n).getrandbits(20) for n in range(60)],
        [random.Random(n).getrandbits(20) * (n % 4 == 0 or n == 1) for n in range(60)],
        [int(isqrt(n) ** 2 == n) for n in range(100)],
        [int(n & (n - 1) == 0) for n in range(200)],
        [catalan(n) for n in range(8)],
        [catalan(n) + (n == 29) for n in range(30)],
        [factorial(n) + (n == 44) for n in range(45)],
    ],
    ids="random spaced squares powers short last-wrong unfitted-wrong".split(),
)
def test_no_formula(terms):
    assert lab.guess(terms) is None


@pytest.mark.parametrize(
    "text",
    [
        "1, 2, 6, 22, 90, 394, 1806, 8558, 41586, 206098, 1037718, ...",
        "\t1, 2, 6, 22, 90, 394, 1806,\r\n8558, 41586, 206098 (list; graph; refs; listen)\n",
        "A006318 ,1,2,6,22,90,394,1806,8558,41586,206098,",
        "# b-file\n0 1\n1 2\n2 6\n3 22\n4 90\n5 394\n6 1806\n7 8558\n8 41586\n9 206098\n",
    ],
)
def test_pasted_terms(text):
    assert lab.guess(text) == SchroderPaths().equation()


def test_a_set_stands_for_its_counts():
    assert lab.guess(SchroderPaths()) == SchroderPaths().equation()


def test_offset_and_spare():
    terms = [catalan(n) for n in range(8)]
    assert lab.guess(terms, offset=2, spare=3).terms(12) == [0, 0, *terms, 1430, 4862]
    assert lab.guess([factorial(n) for n in range(1, 12)], offset=1)[20] == factorial(20)


@pytest.mark.parametrize(
    "arguments, message",
    [
        (([1, 2, 3],), "needs more than 3 terms"),
        (([1, 2, 3, 4, 5, 6.5, 7],), "integer or a fraction, not 6.5"),
        (("1, 2, 3, x, 5, 6, 7",), "term 4"),
        (([1] * 10, -1), "offset must be non-negative"),
        (([1] * 10, 10**9), "raise limits.SECONDS"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        lab.guess(*arguments)
