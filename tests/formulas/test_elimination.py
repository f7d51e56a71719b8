"""From systems written by hand, or drawn at random, to minimal polynomials."""

import random
from collections import Counter
from itertools import product
from math import comb

import pytest
from flint import fmpq_mpoly, fmpq_mpoly_ctx

from sage_schroder import LatticePaths, SchroderPaths, SeparablePermutations, Statistic, limits
from sage_schroder.algebra.elimination import minimal_polynomial
from sage_schroder.algebra.systems import System, Term, components
from sage_schroder.formulas.derivation import derive


def term(size, *parts, marks=(), times=1):
    return Term(size, marks, parts, times)


def multiply(a, b, m):
    """Series are counters of (exponent of x, exponents of the marks)."""
    result = Counter()
    for (left, c), (right, d) in product(a.items(), b.items()):
        if left[0] + right[0] < m:
            result[tuple(map(sum, zip(left, right, strict=True)))] += c * d
    return result


def iterate(system, m):
    """Unknown 0 modulo x^m, by putting the right sides into themselves until nothing changes."""
    values, before = [Counter() for _ in system.equations], None
    while values != before:
        before = list(values)
        for unknown, equation in enumerate(system.equations):
            total = Counter()
            for size, marks, parts, coefficient, *_ in equation:
                series = {(size, *marks): coefficient} if size < m else {}
                for part in parts:
                    series = multiply(series, values[part], m)
                total.update(series)
            values[unknown] = total
    return values[0]


def check(system, m):
    """The polynomial is irreducible and kills the series, so it is the minimal one."""
    polynomial, _ = minimal_polynomial(system)
    context = fmpq_mpoly_ctx.from_context(polynomial.context())
    assert [power for _, power in fmpq_mpoly(polynomial, context).factor()[1]] == [1]
    series, total = iterate(system, m), Counter()
    for power in range(polynomial.degrees()[0], -1, -1):
        total = multiply(total, series, m)
        for (i, *rest), c in polynomial.terms():
            if i == power and rest[0] < m:
                total[tuple(map(int, rest))] += int(c)
    assert not any(total.values())
    return polynomial


def random_system(rng, unknowns, marks):
    def random_term(unknown):
        parts = [rng.randrange(max(unknown - 1, 0), unknowns) for _ in range(rng.randrange(3))]
        exponents = tuple(rng.randint(-1, 1) for _ in range(marks))
        return term(rng.randint(1, 2), *parts, marks=exponents, times=rng.choice([1, 1, 2, -1]))

    constant = term(0, marks=(0,) * marks)
    return System([[constant, random_term(u), random_term(u)] for u in range(unknowns)], marks)


@pytest.mark.parametrize("marks", [0, 1, 2])
def test_random_systems(marks):
    rng = random.Random(marks)
    degrees = [
        check(random_system(rng, rng.randint(1, 4 - marks), marks), 30 // (1 + marks)).degrees()[0]
        for _ in range(10)
    ]
    assert max(degrees) > 2


def catalan(unknown, size=1):
    return [term(0), term(size, unknown, unknown)]


def test_one_root_met_many_times_is_adjoined_once():
    copies = [catalan(i) for i in range(1, 10)]
    system = System([[term(i, i) for i in range(1, 10)], *copies], 0)
    assert check(system, 25).degrees()[0] == 2


def test_a_root_that_lies_in_the_field_in_disguise():
    # Unknown 2 is the square of unknown 1, by an equation of its own.
    square = [term(0), term(1, 2, times=2), term(2, 2, 2)]
    system = System([[term(0, 1, 1), term(0, 2, times=-1), term(3)], catalan(1), square], 0)
    assert str(derive(system).polynomial()) == "-x^3 + F"


def test_independent_roots_multiply_the_degree():
    system = System([[term(0, 1, 2, 3)], catalan(1), catalan(2, 2), [term(0), term(1, 3, 3, 3)]], 0)
    assert check(system, 25).degrees()[0] == 12


def test_unknowns_that_agree_for_long_are_not_taken_for_equal():
    equations = [[term(0), term(1, 0, 1)], [term(0), term(1, 1, 2)], [term(0), term(1, 2, 0)]]
    assert check(System(equations, 0), 20).degrees() == (2, 1)
    equations[2] = [*equations[2], term(45)]
    assert check(System(equations, 0), 70).degrees()[1] > 45


def test_branches_that_agree_for_long_are_told_apart():
    equation = derive(System([[term(0), term(40, 1)], [term(1), term(0, 1, 1)]], 0))
    assert equation.terms(47)[40:] == [0] + [comb(2 * n, n) // (n + 1) for n in range(6)]


def test_negative_exponents():
    system = System([[term(0, marks=(-2,)), term(1, 0, 0, marks=(1,))]], 1)
    assert str(derive(system, ["q"]).polynomial()) == "F^2*x*q^3 - F*q^2 + 1"


@pytest.mark.parametrize("equations", [[[]], [[term(1, 0, 0)]], [[term(1), term(1, times=-1)]]])
def test_the_zero_series(equations):
    assert str(derive(System(equations, 0)).polynomial()) == "F"


def test_a_long_cycle_needs_no_recursion():
    n = 1100
    system = System([[term(0), term(1, n)], *([term(0, i)] for i in range(n))], 0)
    assert derive(system).terms(5) == [1] * 5


def test_components_against_reachability(rng):
    for _ in range(200):
        n = rng.randint(1, 9)
        edges = [[rng.randrange(n) for _ in range(rng.randrange(3))] for _ in range(n)]
        reach = [{u} for u in range(n)]
        for _, u in product(range(n), repeat=2):
            reach[u] = reach[u].union(*(reach[v] for v in edges[u]))
        seen = set()
        for component in components(System([[term(1, *parts)] for parts in edges], 0), 0):
            u = component[0]
            assert sorted(component) == [v for v in sorted(reach[u]) if u in reach[v]]
            assert seen.isdisjoint(component)
            seen.update(component)
            assert reach[u] <= seen
        assert seen == reach[0]


def squarings(n, last):
    return System([*([term(0, i + 1, i + 1)] for i in range(n)), last], 0)


@pytest.mark.parametrize(
    ("system", "what"),
    [
        (squarings(60, [term(1)]), "of degree"),
        (squarings(60, [term(0, times=3**9)]), "deriving"),
        (System([[term(10**12), term(0)]], 0), "of degree"),
        (System([[term(0), term(1, *[0] * 200)]], 0), "deriving"),
    ],
)
def test_what_would_explode_is_refused(system, what, monkeypatch):
    monkeypatch.setattr(limits, "SECONDS", 2)
    with pytest.raises(limits.LimitError, match=f"{what}.* would take .*: raise limits"):
        derive(system)


def test_the_memory_of_all_steps_is_limited(monkeypatch):
    levels = [[term(0), term(1, i, i + 1)] for i in range(150)]
    monkeypatch.setattr(limits, "MEMORY", 400_000)
    with pytest.raises(limits.LimitError, match="limits.MEMORY"):
        derive(System([*levels, [term(0)]], 0))


def test_the_time_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "SECONDS", 0.05)
    n = 6
    dense = [
        [term(0), *(term(1, v, (u + v) % n, times=u * u + v) for v in range(n))] for u in range(n)
    ]
    with pytest.raises(ValueError, match="limits.SECONDS"):
        derive(System(dense, 0))


@pytest.mark.parametrize(
    ("P", "statistics"),
    [
        # Two solutions of this system meet in one unknown, whose polynomial has a double root.
        (SchroderPaths().where(number_of_peaks=lambda k: k % 3 == 0), []),
        (SeparablePermutations(), ["number_of_peaks"]),
        (SeparablePermutations(avoiding=["13254"]), ["iar"]),
        (SchroderPaths(), [Statistic("number_of_factors", "UUDU")]),
    ],
)
def test_equations_of_sets_against_their_elements(P, statistics):
    for n, found in enumerate(P.equation(*statistics).terms(8)):
        elements = list(P.graded_component(n))
        if statistics:
            statistic = statistics[0] if callable(statistics[0]) else Statistic(statistics[0])
            assert found.dict() == Counter(map(statistic, elements))
        else:
            assert found == len(elements)


def test_a_field_of_high_degree():
    """Paths with the steps 2 and -5 have the degree binomial(7, 2) (Banderier and Flajolet)."""
    E, heights = LatticePaths([(1, 2), (1, -5)])().equation(), Counter([0])
    assert E.degree() == 21
    for found in E.terms(100):
        assert found == heights[0]
        down = Counter({h - 5: c for h, c in heights.items() if h >= 5})
        heights = Counter({h + 2: c for h, c in heights.items()}) + down
