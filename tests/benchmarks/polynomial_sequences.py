"""Guesses with parameters, continued fractions and Hankel minors."""

from math import comb, factorial

from counts import within

from sage_schroder import SchroderPaths, SeparablePermutations, lab

# isort: split
from sage.rings.integer_ring import ZZ


def polynomial_sequences():
    terms = SeparablePermutations().equation("iar", "number_of_descents").terms(40)
    yield within("iar and descents: guessed from 40 terms", lambda: lab.guess(terms), 3)
    rows = SchroderPaths().triangle("number_of_peaks", 101)
    yield within("peaks: 100 levels of the S-fraction", lambda: lab.continued_fraction(rows), 3)
    factorials = list(map(factorial, range(1001)))
    yield within("factorials: 1000 levels", lambda: lab.continued_fraction(factorials), 10)
    yield within(
        "peaks: Hankel positivity at order 50", lambda: lab.is_hankel_totally_positive(rows, 50), 3
    )
    s = ZZ["t"].gen() + 1
    apery = [
        sum((comb(n, k) * comb(n + k, k)) ** 2 * s**k for k in range(n + 1)) for n in range(15)
    ]
    yield within(
        "Apéry polynomials: every Hankel minor at order 8",
        lambda: lab.is_hankel_totally_positive(apery, 8),
        5,
    )


GROUPS = [polynomial_sequences]
