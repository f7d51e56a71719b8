"""Equations, recurrences, asymptotics and proofs."""

from math import comb, log
from random import Random

from limit_cases.case import Case, past
from sage_schroder import (
    Equation,
    Recurrence,
    SchroderPaths,
    SchroderTriangle,
    SeparablePermutations,
    Statistic,
    lab,
    limits,
)
from sage_schroder.algebra.systems import System, Term
from sage_schroder.formulas.elimination import derive

# isort: split
from sage.rings.integer_ring import ZZ

F, X = ZZ["F,x"].gens()
N = ZZ["n"].gen()
PATHS, PEAKS = SchroderPaths(), Statistic("number_of_peaks")
RECORDS = [
    f"number_of_{name}"
    for name in ("left_to_right_maxima", "left_to_right_minima", "right_to_left_maxima")
]


def schroder(n):
    return SchroderPaths(n).cardinality()


def term(size, *parts, marks=()):
    return Term(size, marks, parts)


def bounded_height(n):
    return PATHS.where(height=range(n)).equation().terms(n + 1)[n] == schroder(n) - 1


def continued_fraction(n):
    """Dyck paths of bounded height. Each level is small beside their sum."""
    levels = [[term(0), term(1, i, i + 1)] for i in range(n)]
    return derive(System([*levels, [term(0)]], 0)).terms(6) == [1, 1, 2, 5, 14, 42]


def walks(n):
    """Each step has the size 1, 2 or 3."""
    random = Random(0)
    steps = [[term(random.randint(1, 3), v) for v in range(n)] for _ in range(n)]
    equation = derive(System([[term(0), *row] for row in steps], 0))
    return equation.terms(2) == [1, sum(step.size == 1 for step in steps[0])]


def by_records(n):
    return sum(SeparablePermutations().equation(*RECORDS[:n]).terms(6)[5].coefficients()) == 90


def eighth_power(n):
    """Of a sum of n marks."""
    squares = [[term(0, i + 1, i + 1, marks=(0,) * n)] for i in range(3)]
    marks = [term(0, marks=tuple(int(i == j) for i in range(n))) for j in range(n)]
    equation = derive(System([*squares, marks], n), [f"t{i}" for i in range(n)])
    return equation.polynomial().number_of_terms() == 1 + comb(n + 7, 8)


def late_branching(n):
    """1 / (1 - x) plus x^n times the series of the Catalan numbers."""
    equations = [[term(0, 1), term(n, 2)], [term(0), term(1, 1)], [term(0), term(1, 2, 2)]]
    return derive(System(equations, 0)).terms(n + 4)[n - 1 :] == [1, 2, 2, 3, 6]


def recurrence_in_degree(n):
    equation = Equation(1 + X * sum(F**i * (i + X) for i in range(n + 1)) - F, [])
    return equation.recurrence()[:20] == equation.terms(20)


def by_peaks(n):
    return PATHS.equation(PEAKS).terms(n + 1)[n](1) == schroder(n)


def sums_to_e(n):
    """The coefficients of exp(x) / (1 - x) are fractions."""
    return abs(float(Recurrence([N, -N - 1, 1], [1, 2])[n]) - 2.718281828459045) < 1e-12


def close_poles(n):
    equation = Equation(F * (1 - 2**n * X) * (1 - (2**n + 1) * X) - 1, [1])
    return equation.asymptotics().growth_rate() == 2**n + 1


def estimates(n):
    digits = int(str(PATHS.equation().asymptotics()(n)).partition("e")[2])
    return abs(digits / n - log(3 + 8**0.5, 10)) < 1e-9


def differ_late(n):
    """Rules that read a size give no equation, so the sizes are compared one by one."""
    P, Q = (PATHS.where(semilength=range(least, 1000)) for least in (n - 1, n))
    return not lab.equidistributed(P, [], Q, [])


def differ_in_area(n):
    P = PATHS.where(semilength=range(n))
    return not lab.equidistributed(P, "area", PATHS, "area")


def chebyshev(n):
    return lab.is_real_rooted([comb(2 * n - k, k) for k in range(n + 1)])


CASES = [
    Case("STATE_VALUES", "a bound on height", bounded_height, (200, 199), seconds=5),
    Case(
        "ELIMINATION_SECONDS",
        "walks on a complete graph",
        walks,
        (70, 50, 40),
        "seconds is limited",
        limits.ELIMINATION_SECONDS + 5,
    ),
    Case("ELIMINATION_STEP", "kinds of records", by_records, (3, 2), seconds=5),
    Case("ELIMINATION_WORDS", "an eighth power", eighth_power, range(20, 0, -1), seconds=10),
    Case(
        "ELIMINATION_WORDS",
        "a continued fraction",
        continued_fraction,
        range(4000, 0, -500),
        "all its polynomials",
        limits.ELIMINATION_SECONDS,
    ),
    Case(
        "ELIMINATION_DEGREE",
        "a multiple of peaks",
        lambda n: PATHS.equation(n * PEAKS).terms(2)[1].degree() == n,
        past(limits.ELIMINATION_DEGREE // 3),
    ),
    Case("SHADOW_LENGTH", "late branching", late_branching, range(2050, 0, -1), seconds=5),
    Case(
        "EQUATION_DEGREE", "n-ary trees", lambda n: Equation(1 + X * F**n - F, [1]).terms(3)[2] == n
    ),
    Case(
        "FORMULA_DEGREE",
        "an equation",
        lambda n: Equation(F**256 + X**n - 1, [1]).degree() == 256,
    ),
    Case(
        "FORMULA_DEGREE",
        "a recurrence",
        lambda n: Recurrence([N**n + N + 1, -1], [3])[2] * (2**n + 3) == 1,
    ),
    Case("FORMULA_WORK", "a recurrence", recurrence_in_degree, range(14, 0, -1), "1e+10", 10),
    Case("FORMULA_WORK", "terms by peaks", by_peaks, range(500, 0, -20), "1e+10", 10),
    Case(
        "FORMULA_WORDS",
        "terms",
        lambda n: PATHS.equation().terms(n + 1)[n] == schroder(n),
        range(36000, 0, -1000),
    ),
    Case(
        "TERM_WORK",
        "a Schröder number",
        lambda n: PATHS.equation().recurrence()[n] == schroder(n),
        range(3000000, 0, -100000),
        "1e+12",
    ),
    Case("TERM_WORK", "a fraction", sums_to_e, range(100000, 0, -2000), "1e+12"),
    Case(
        "TERM_WORDS",
        "Schröder numbers",
        lambda n: PATHS.equation().recurrence()[: n + 1][n] == schroder(n),
        range(36000, 0, -1000),
    ),
    Case(
        "SINGULARITY_DEGREE",
        "compositions into 1 and n",
        lambda n: Equation(F * (1 - X - X**n) - 1, [1]).asymptotics().exponent() == 0,
    ),
    # Poles that close need long coefficients, which the limits on work refuse as well.
    Case("SINGULARITY_BITS", "close poles", close_poles, (9000, 8000, 1000, 100, 30), seconds=5),
    Case("ESTIMATE_INDEX", "a Schröder number", estimates),
    Case(
        "DIGITS",
        "a growth rate",
        lambda n: len(PATHS.equation().asymptotics().growth_rate().digits(n)) == n + 1,
    ),
    Case(
        "GUESS_TERMS",
        "little Schröder numbers",
        lambda n: lab.guess(SchroderTriangle().column(0, n)).degree() == 2,
    ),
    Case(
        "GUESS_TERMS",
        "primes",
        lambda n: lab.guess([ZZ(i).next_prime() for i in range(n)]) is None,
    ),
    Case(
        "CHECKED_SECONDS",
        "areas",
        differ_in_area,
        (90, 70, 50, 30),
        "agree up to size",
        2 * limits.CHECKED_SECONDS,
    ),
    Case(
        "CHECKED_SIZES",
        "counts",
        differ_late,
        says=f"agree up to size {limits.CHECKED_SIZES - 1}",
        seconds=2 * limits.CHECKED_SECONDS,
    ),
    Case("SHIFT", "paths", lambda n: not lab.equidistributed(PATHS, [], PATHS, [], shift=n)),
    Case("ROOTS_DEGREE", "matchings of a path", chebyshev),
]
