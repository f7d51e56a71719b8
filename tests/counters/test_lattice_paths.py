"""Lattice paths with any steps, against their definition and published terms."""

import pickle
from collections import Counter
from fractions import Fraction
from itertools import accumulate
from math import comb
from random import Random

import pytest
from literal.systems import derivations
from sage.combinat.dyck_word import DyckWord
from sage.misc.randstate import set_random_seed
from sage.misc.sage_unittest import TestSuite as Suite
from sage.rings.rational_field import QQ

from sage_schroder import LatticePaths, SchroderPaths, Statistic, compiled
from sage_schroder.automata.counters import CounterMachine
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.limits import LimitError

DUCHON = LatticePaths({"U": (1, 2), "D": (1, -3)})


def words(steps, n):
    if not n:
        return [""]
    return [s + rest for s, (w, _) in steps.items() if w <= n for rest in words(steps, n - w)]


def described(steps, word):
    """Return the heights of a word, and its statistics."""
    heights = list(accumulate((steps[s][1] for s in word), initial=0))
    moves = list(zip(heights, heights[1:], (steps[s][0] for s in word), strict=False))
    return heights, {
        Statistic("height"): max(heights),
        Statistic("final_height"): heights[-1],
        Statistic("area"): sum(a for a, b, _ in moves if b >= a),
        Statistic("geometric_area"): QQ(sum(Fraction(w * (a + b), 2) for a, b, w in moves)),
        Statistic("number_of_returns"): heights[1:].count(0),
        Statistic("number_of_steps"): len(word),
        **{
            Statistic("number_of_factors", f): sum(word.startswith(f, i) for i in range(len(word)))
            for f in ("B", "ABA")
        },
    }


def random_family(seed):
    """Return a family, with a function that lists its paths and their statistics."""
    choose = Random(seed).choice
    steps = {"A": (choose([1, 1, 2]), choose([1, 2])), "B": (1, choose([-1, -1, -2]))}
    if choose([0, 1]):
        steps["C"] = choose([1, 2]), choose([-2, -1, 0, 0, 1])
    floor, ceiling = choose([0, 0, -1, None, None]), choose([None, None, None, 3])
    end, avoided = (
        choose([0, 0, 1, None]),
        choose([[], [], ["AA"], ["BAB", "AAAB"], ["ABAB", "BB"]]),
    )

    def listed(n):
        found = {}
        for word in words(steps, n):
            heights, values = described(steps, word)
            is_inside = floor is None or min(heights) >= floor
            is_inside &= ceiling is None or max(heights) <= ceiling
            if is_inside and end in (None, heights[-1]) and not any(f in word for f in avoided):
                found[word] = values
        return found

    return LatticePaths(steps, floor, ceiling, end, avoided), listed


def random_condition(seed, statistics):
    choose = Random(seed).choice
    return choose(statistics), choose([[0], [1, 3], range(3), range(2, 5), [-1, 2]])


@pytest.mark.parametrize("seed", range(30))
def test_a_random_family_against_its_definition(seed):
    family, listed = random_family(seed)
    n = 6 + seed % 2
    P, expected = family(n), listed(n)
    assert list(map(str, P)) == list(expected)
    assert P.cardinality() == len(expected)
    assert [str(word) for word in words(family.steps(), n) if word in P] == list(expected)
    for rank, word in list(enumerate(expected))[::7]:
        assert (P.rank(word), str(P.unrank(rank))) == (rank, word)
        assert list(map(str, P.iterator_range(rank, rank + 9))) == list(expected)[rank : rank + 9]
        assert all(statistic(P(word)) == value for statistic, value in expected[word].items())
    statistics = list(described(family.steps(), "")[1])
    assert P.distribution(*statistics) == Counter(tuple(v.values()) for v in expected.values())
    for trial in range(4):
        tested, values = random_condition(4 * seed + trial, statistics)
        kept = [word for word in expected if expected[word][tested] in list(values)]
        assert P.where(tested, values).cardinality() == len(kept)
        assert list(map(str, P.where(tested, values))) == kept
    a, b = Random(seed).sample(statistics, 2)
    kept = [word for word, v in expected.items() if 2 * v[a] + v[b] - 1 in (1, 2, 5)]
    assert list(map(str, P.where(2 * a + b - 1, [1, 2, 5]))) == kept


def test_the_systems_of_random_families_count_their_paths():
    derived = Counter()
    for seed in range(80):
        family, listed = random_family(seed)
        statistics = list(described(family.steps(), "")[1])
        marked, (tested, values) = (
            Random(-seed).choice(statistics),
            random_condition(seed, statistics),
        )
        P = family().where(tested, values) if seed % 2 else family()
        try:
            system = P.system(2 * marked + 1)
        except NotAlgebraicError:
            continue
        rows = [(n, v) for n in range(6) for v in listed(n).values()]
        kept = [
            (n, 2 * v[marked] + 1) for n, v in rows if v[tested] in list(values) or not seed % 2
        ]
        assert derivations(system, 5) == Counter((*row, b"") for row in kept), P
        derived[marked.name] += 1
    assert derived.total() > 40
    assert len(derived) == 6


@pytest.mark.parametrize(
    ("family", "period", "degree", "terms"),
    [
        (DUCHON, 5, 10, [1, 2, 23, 377, 7229, 151491, 3361598]),  # A060941
        (LatticePaths([(1, 1), (1, -1), (2, 0)], floor=None), 2, 2, [1, 3, 13, 63, 321]),  # A001850
        (LatticePaths([1, 0, -1], end=None), 1, 2, [1, 2, 5, 13, 35, 96, 267]),  # A005773
        (LatticePaths([2, 1, -1, -2]), 1, 4, [1, 0, 2, 2, 11, 24, 93, 272, 971]),  # A187430
        (LatticePaths([1, -1], ceiling=3), 2, 1, [1, 1, 2, 5, 13, 34, 89]),  # A001519
        (LatticePaths([1, -1], avoiding="UUU"), 2, 2, [1, 1, 2, 4, 9, 21, 51]),  # A001006
    ],
)
def test_published_terms(family, period, degree, terms):
    equation, sizes = family().equation(), range(0, period * len(terms), period)
    assert [family(n).cardinality() for n in sizes] == terms
    assert [equation.recurrence()[n] for n in sizes] == terms
    polynomial = equation.polynomial()
    assert polynomial.degree(polynomial.parent()("F")) == degree


def test_large_widths_against_formulas():
    k = 200  # Duchon, On the enumeration and generation of generalized Dyck words (2000)
    terms = (
        Fraction(comb(5 * k + 1, k - i) * comb(5 * k + 2 * i, i), 5 * k + i + 1)
        for i in range(k + 1)
    )
    assert DUCHON(5 * k).cardinality() == int(sum(terms))
    peaks = LatticePaths([1, -1])(400).distribution(Statistic("number_of_factors", "UD"))
    assert peaks == {k: comb(200, k) * comb(200, k - 1) // 200 for k in range(1, 201)}
    P = LatticePaths([1, -1], floor=None, end=None)(300)
    assert str(P.unrank(5**100)) == f"{5**100:0300b}".replace("0", "U").replace("1", "D")


@pytest.mark.parametrize("name", ["area", "geometric_area", "height", "number_of_returns"])
def test_the_statistics_are_those_of_schroder_paths(name):
    by_steps = LatticePaths([(1, 1), (1, -1), (2, 0)])
    assert by_steps(16).distribution(name) == SchroderPaths(8).distribution(name)


def test_samples_are_uniform():
    set_random_seed(0)
    seen = Counter(DUCHON(10).random_element() for _ in range(1150))
    assert set(seen) == set(DUCHON(10))
    assert sum((count - 50) ** 2 / 50 for count in seen.values()) < 60
    P = LatticePaths([2, -1, -2], floor=None, avoiding="AA")(300)
    assert str(P.random_element()) in P


def test_more_steps_than_a_byte_holds():
    P = LatticePaths(range(-130, 131), floor=None)(2)
    assert [path.height() for path in P] == [max(rise, 0) for rise in range(-130, 131)]
    assert [P.rank(str(path)) for path in P] == list(range(261))
    assert sorted(P) == P.list()


def test_sets_and_paths_pickle_and_pass_sages_tests():
    family = LatticePaths({"up": (1, 1), "down": (2, -1)}, floor=None, avoiding="up up up")
    for x in family, family(), family(6), family(6).last(), family().where(height=1):
        assert pickle.loads(pickle.dumps(x)) == x
    for parent in family(6), DUCHON():
        Suite(parent).run(raise_on_failure=True, max_runs=10)


def test_whether_a_family_is_finite():
    assert LatticePaths([1, 2], end=5)().cardinality() == 8
    assert LatticePaths([2, -2], end=1)().is_empty()
    assert not LatticePaths([2, -3], end=1)().is_finite()
    assert DUCHON(avoiding=["UU"]).cardinality() == 1


def test_a_path_is_read_in_many_forms():
    P = LatticePaths([1, 0, -1], end=None)(4)
    forms = "u²d²", "U^{2} D, D", "1 1 −1 −1", "(1,1)^2 (1,-1)^2", DyckWord([1, 1, 0, 0])
    assert {P(form) for form in (*forms, ["U", (1, 1), -1, "d"])} == {P("UUDD")}
    assert LatticePaths({"1": 1, "0": -1})(4)("1100").height() == 2


def test_compiled_functions_see_the_rises():
    @compiled
    def descent(rises):
        return sum(rise for rise in rises if rise < 0)

    P = LatticePaths([(1, 2), (2, -1), (1, -2)], end=None)(9)
    assert P.distribution(descent) == Counter(-p[:].count("B") - 2 * p[:].count("C") for p in P)


def test_pictures():
    path = LatticePaths([2, -3], floor=None)()("UDUDU")
    assert str(path.text_art(unicode=False)).splitlines() == ["/\\", "||/\\", " |||/", "   ||"]
    [axis, line] = path.layout().panels[0].figures[0].drawing().lines
    assert (axis[0], line[0][0], line[0][4]) == ([(0, 2), (5, 2)], (0, 2), (4, 0))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: LatticePaths([(0, 1), (1, -1)]), r"width of \(0, 1\) is not positive"),
        (lambda: LatticePaths([(1, 0.5)]), "should be two integers"),
        (lambda: LatticePaths([]), "give at least one"),
        (lambda: LatticePaths({"a b": (1, 1)}), "the name 'a b'"),
        (lambda: LatticePaths([1], floor=1), "start at height 0, which is below the floor"),
        (lambda: LatticePaths([1], ceiling=1, end=2), "end at height 2, which is above"),
        (lambda: DUCHON(avoiding="UX"), "character 2 is 'X'"),
        (lambda: DUCHON(avoiding="UU DD"), "one factor or several"),
        (lambda: DUCHON(avoiding="U, D"), "one factor or several"),
        (lambda: DUCHON(avoiding=""), "it has no step"),
        (lambda: DUCHON()("UUD"), "ends at height 1, not 0"),
        (lambda: DUCHON()("(UU"), "never closed"),
        (lambda: DUCHON(5, avoiding="UDU")("UUDUD"), "has the factor UDU"),
        (lambda: LatticePaths([1, 1, -1])()([1, -1]), "step 1 is 1, one of A, B"),
        (lambda: DUCHON().equation("area"), "each step adds its height"),
        (lambda: DUCHON().equation("height"), "second counter"),
    ],
)
def test_errors_name_their_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    "paths",
    [
        lambda: LatticePaths([1, -1], end=10**6)(),
        lambda: LatticePaths([2, 0, -1], floor=-(10**30))(),
        lambda: LatticePaths([1, -1])().where(height=range(10**6)),
        lambda: LatticePaths([1, -1], end=None)().where(final_height=10**6),
        lambda: LatticePaths([7, -9])(),
        lambda: LatticePaths([1, -(10**6)], floor=None)(),
    ],
)
def test_a_large_equation_is_refused_before_its_machine_is_made(paths, monkeypatch):
    monkeypatch.delattr(CounterMachine, "explored")
    with pytest.raises(LimitError, match="would take over"):
        paths().equation()


def test_large_numbers_that_do_not_make_a_large_equation():
    dyck = LatticePaths([1, -1])().equation()
    assert LatticePaths([10**9, -(10**9)], floor=-5)().equation() == dyck
    assert LatticePaths([1, -1, -(10**6)], ceiling=1)().equation().terms(5) == [1, 0, 1, 0, 1]
    assert LatticePaths([7, -9], floor=None, end=None)().equation().terms(4) == [1, 2, 4, 8]
    assert LatticePaths([14, -18], end=1)().equation().terms(3) == [0, 0, 0]


def test_what_is_out_of_reach_is_refused():
    with pytest.raises(LimitError, match="a table"):
        DUCHON(10**5).distribution("area")
    with pytest.raises(LimitError):
        DUCHON()("U^999999999999")
