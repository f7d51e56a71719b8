"""Number fields and exact constants, against balls and against Sage's algebraic numbers."""

import operator
import pickle
import random
from fractions import Fraction
from math import gamma, pi, sqrt

import pytest
from flint import ctx, fmpz_poly
from sage.misc.latex import latex
from sage.rings.rational_field import QQ

from sage_schroder.algebra.euclid import shortest_denominator
from sage_schroder.algebra.field_polynomials import roots
from sage_schroder.algebra.number_fields import NumberField, field_element
from sage_schroder.formulas.algebraic_numbers import real_root
from sage_schroder.formulas.constants import over_gamma
from sage_schroder.limits import LimitError

POLYNOMIALS = [[-2, 0, 1], [-8, 0, 1], [1, 1, 1], [-2, 0, 0, 1], [1, 0, 0, 0, 1], [-1, -1, 3]]
OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv]
ROOT_2, ROOT_3 = real_root([-2, 0, 1], 1), real_root([-3, 0, 1], 1)
ROOT_PI = 1 / over_gamma(field_element(1), Fraction(1, 2))


def some_number(rng):
    polynomial = fmpz_poly(rng.choice(POLYNOMIALS))
    generator = NumberField(polynomial, rng.randrange(polynomial.degree())).generator()
    return generator * rng.randint(1, 3) + Fraction(rng.randint(-4, 4), 3)


@pytest.mark.parametrize("seed", range(12))
def test_arithmetic_across_fields(seed):
    rng = random.Random(seed)
    a, b = some_number(rng), some_number(rng)
    with ctx.workprec(300):
        for operation in OPERATIONS:
            result, ball = operation(a, b), operation(a.ball(300), b.ball(300))
            assert result.ball(300).overlaps(ball)
        assert result.minimal_polynomial()(ball).contains(0)
        assert result.conjugate().ball(300).overlaps(ball.conjugate())
    assert (a + b) - b == a and a * b / a == b and a + Fraction(1, 10**200) != a
    assert (a * a.conjugate()).is_real() and (a == a.conjugate()) == a.is_real()


def test_roots_over_a_field():
    a, i = ROOT_2.element, NumberField(fmpz_poly([1, 0, 1]), 0).generator()
    found = list(roots([2 + 0 * a, -2 * a, 3 + 0 * a, -2 * a, 1 + 0 * a]))  # (y^2 + 1)(y - a)^2
    assert len(found) == 3 and all(root in found for root in (a, i, -i))


def test_the_shortest_denominator():
    a = ROOT_2.element
    terms = [a * 7] + [a**n + n for n in range(1, 10)]
    assert shortest_denominator(terms) == [1, -2 - a, 1 + 2 * a, -a]  # (1 - ay)(1 - y)^2


CONSTANTS = [
    (1 - ROOT_2, "1 - sqrt(2)", 1 - sqrt(2)),
    ((ROOT_2 - 3) / 7, "(sqrt(2) - 3)/7", (sqrt(2) - 3) / 7),
    (-(ROOT_2 + 3) / 7, "-(3 + sqrt(2))/7", -(sqrt(2) + 3) / 7),
    (-(3 + ROOT_2).sqrt() * 2 / 3, "-2*sqrt(3 + sqrt(2))/3", -2 * sqrt(3 + sqrt(2)) / 3),
    (ROOT_2 - ROOT_3, "-sqrt(5 - 2*sqrt(6))", sqrt(2) - sqrt(3)),
    (ROOT_2 ** Fraction(2, 3), "1.25992104989487...", 2 ** (1 / 3)),
    ((-1 - ROOT_2) * ROOT_PI, "-(1 + sqrt(2))*sqrt(pi)", -(1 + sqrt(2)) * sqrt(pi)),
    (2 - ROOT_3 / ROOT_PI**3, "2 - sqrt(3)/pi^(3/2)", 2 - sqrt(3) / pi**1.5),
    (over_gamma(ROOT_2.element, Fraction(-5, 3)), None, sqrt(2) / gamma(-5 / 3)),
    (over_gamma(ROOT_2.element, Fraction(9, 4)), None, sqrt(2) / gamma(9 / 4)),
]


@pytest.mark.parametrize("number, text, near", CONSTANTS)
def test_constants(number, text, near):
    assert text in (None, str(number)) and "*" not in latex(number)
    assert float(number) == pytest.approx(near, rel=1e-14)
    copy = pickle.loads(pickle.dumps(number))
    assert (copy, hash(copy), str(copy)) == (number, hash(number), str(number))
    assert number - copy == 0 and (number * QQ("2/3") + 1 - 1) * 3 == 2 * number
    assert number + Fraction(1, 10**300) > number and abs(number * 0.5 - near / 2) < 1e-14
    with pytest.raises(ZeroDivisionError):
        number / 0
    with pytest.raises(LimitError):
        number.digits(10**12)


def test_sage_takes_every_constant():
    pytest.importorskip("sage.symbolic.ring")
    from sage.all__sagemath_symbolics import RR, SR

    for number, _, near in CONSTANTS:
        assert abs(RR(number) - near) < 1e-14 and number.n() == RR(number)
        assert abs(SR(number).n(200) - number.n(200)) < 1e-55
    assert SR(ROOT_2 / ROOT_PI) == SR(2).sqrt() / SR.pi().sqrt() and ROOT_PI**2 == SR.pi()
    assert SR.var("n") / ROOT_PI == SR.var("n") / SR.pi().sqrt() and ROOT_2 - SR(2).sqrt() == 0


def test_an_identity_of_the_gamma_function_is_not_called_false():
    thirds = [1 / over_gamma(field_element(1), Fraction(k, 3)) for k in (1, 2)]
    with pytest.raises(ArithmeticError, match="cannot decide"):
        assert thirds[0] * thirds[1] == 2 * ROOT_PI**2 / ROOT_3
