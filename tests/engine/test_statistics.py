"""Built-in statistics by their rules, and users' rules that go wrong."""

import math
import pickle
import subprocess
import sys
from collections import Counter
from itertools import count, pairwise

import published
import pytest
from literal import grammars as literal
from literal import trees as literal_trees
from sage.combinat.permutation import Permutation, Permutations
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ
from sage.sets.primes import Primes

from sage_schroder import (
    DiSkTrees,
    LittleSchroderPaths,
    RecursiveFamily,
    RecursiveStatistic,
    SchroderPath,
    SchroderPaths,
    SeparablePermutation,
    SeparablePermutations,
    Statistic,
    iar,
    lab,
    limits,
)
from sage_schroder.grammars.counting import Coefficients, PackedCoefficients
from sage_schroder.grammars.tables import Table, tabulate
from sage_schroder.sets.by_recurrence import ByRecurrence
from sage_schroder.statistics.named import known_statistics
from sage_schroder.support.budget import Budget

inv = RecursiveStatistic(
    name="inv",
    point=0,
    direct=lambda a, b: inv(a) + inv(b),
    skew=lambda a, b: inv(a) + inv(b) + a.size() * b.size(),
)

WITH_ARGUMENTS = [
    *(Statistic("number_of_double_descents", boundary) for boundary in (0, Infinity)),
    *(Statistic("number_of_occurrences", p) for p in ([], "1", "132", "2143", "2413")),
    Statistic("pattern_density", "231"),
]


def by_rules(P, *statistics):
    rows = tabulate(P.family.question(P.conditions, statistics), P.n).answer(P.n)
    return {row if len(row) > 1 else row[0]: total for row, total in rows.items()}


@pytest.mark.parametrize(
    ("sets", "without"),
    [
        ([SchroderPaths(0), SchroderPaths(6), LittleSchroderPaths(6, 1)], ["dinv", "bounce"]),
        ([DiSkTrees(1), DiSkTrees(6), DiSkTrees(6, 2)], []),
        (
            [
                SeparablePermutations(0),
                SeparablePermutations(6),
                SeparablePermutations(6, None, 2, "321"),
            ],
            ["number_of_fixed_points"],
        ),
    ],
)
def test_every_numerical_statistic_has_rules_that_agree_with_its_method(sets, without):
    family, example = sets[0].family, sets[1].last()
    statistics = [Statistic(name) for name in known_statistics(family.element_type)]
    statistics = [s for s in statistics if not isinstance(s(example), tuple)]
    assert [s.name for s in statistics if not s.observation(family)] == without
    statistics += WITH_ARGUMENTS * isinstance(example, Permutation)
    for statistic in (s for s in statistics if s.name not in without):
        for x in sets[1][::7]:
            assert family.evaluate(statistic.observation(family), x, []) == statistic(x), statistic
        for P in sets:
            assert by_rules(P, statistic) == Counter(map(statistic, P)), statistic


@pytest.mark.parametrize(
    ("P", "names"),
    [
        (SchroderPaths(25), ["number_of_hills", "number_of_peaks", "number_of_raised_horizontals"]),
        (LittleSchroderPaths(30, hills=4), ["number_of_horizontals"]),
        (SeparablePermutations(20), ["iar", "comp", "number_of_descents"]),
        (SeparablePermutations(25, iar=3), ["number_of_left_to_right_minima"]),
        (DiSkTrees(30), ["first_minus", "number_of_minus_nodes"]),
    ],
)
def test_shortcuts_agree_with_the_engine(P, names):
    assert P.distribution(*names) == by_rules(P, *map(Statistic, names))
    engine = P.where(Statistic(names[0]) * 0, 0)
    assert engine.planner.closed_form is None
    rank = P.cardinality() // 3
    assert (engine.cardinality(), engine[rank : rank + 9]) == (P.cardinality(), P[rank : rank + 9])


@pytest.mark.parametrize(
    ("P", "statistic"),
    [
        (SeparablePermutations(26, avoiding="4321"), inv),
        (SchroderPaths(30), Statistic("number_of_valleys") - Statistic("number_of_horizontals")),
        (SchroderPaths(25, hills=1), 3 - Statistic("area")),
    ],
)
def test_polynomials_packed_in_integers_agree_with_plain_ones(P, statistic):
    table = tabulate(P.family.question(P.conditions, [statistic]), P.n)
    plain = Table(table.model, P.n, Budget("a table"))
    assert (type(table.counts), type(plain.counts)) == (PackedCoefficients, Coefficients)
    assert all(table.answer(n) == plain.answer(n) for n in (0, 9, P.n))


@pytest.mark.parametrize(
    "statistic",
    [
        Statistic("number_of_valleys"),
        Statistic("number_of_valleys") - Statistic("number_of_horizontals"),
        Statistic("area"),
    ],
)
def test_a_distant_distribution_comes_from_a_recurrence_if_there_is_one(statistic, monkeypatch):
    monkeypatch.setattr(ByRecurrence, "least_size_by_recurrence", 0)
    P = SchroderPaths(20, hills=2)
    routes = {route.name: route for route in P.planner.distribution_routes([statistic])}
    expected = None if statistic == Statistic("area") else routes["a table"].run()
    assert routes["a recurrence"].run() == expected


def test_new_statistics_against_their_definitions():
    for p in SchroderPaths(5):
        levels = [0]
        for step in p:
            levels += [levels[-1] + "DHU".index(step) - 1] * (1 + (step == "H"))
        assert p.geometric_area() == sum(levels)
        word = str(p)
        assert p.number_of_returns() == sum(
            word[:i].count("U") == word[:i].count("D") for i in range(1, len(word) + 1)
        )
    for w in SeparablePermutations(6):
        ups = [a < b for a, b in pairwise(w)]
        assert (w.first_entry(), w.last_entry(), w.number_of_ascents()) == (w[0], w[-1], sum(ups))
        assert w.number_of_valleys() == sum(b > a for a, b in pairwise(ups))


def test_traversals_against_their_definitions():
    def depth_first(tree, order):
        if not tree:
            return []
        met = {"L": depth_first(tree[0], order), "N": [tree[1]], "R": depth_first(tree[2], order)}
        return [sign for letter in order for sign in met[letter]]

    def levels(tree):
        rows = [[tree]]
        while row := [child for node in rows[-1] for child in node[::2] if child]:
            rows.append(row)
        return rows

    for tree in DiSkTrees(6):
        nested = literal_trees.parse(str(tree))
        rows = levels(nested)
        orders = {o: depth_first(nested, o) for o in ("LNR", "RNL", "NLR", "NRL", "LRN", "RLN")}
        orders["level order"] = [node[1] for row in rows for node in row]
        orders["Reverse level-order"] = [node[1] for row in rows for node in row[::-1]]
        expected = [[*signs, "-"].index("-") for signs in orders.values()]
        assert [tree.initial_plus_nodes(order) for order in orders] == expected
        names = ["iop", "riop", "top", "rtop", "pop", "rpop", "lop", "rlop"]
        assert [getattr(tree, name)() for name in names] == expected
        assert tree.iom() == [*orders["LNR"], "+"].index("+")
        assert tree.height() == len(rows)
        assert tree.number_of_leaves() == sum(not any(n[::2]) for row in rows for n in row)
    with pytest.raises(ValueError, match="the order is"):
        tree.initial_plus_nodes("sideways")


def test_factors_against_regular_expressions(rng):
    P = SchroderPaths(6)
    words = list(map(str, P))
    for _ in range(14):
        word = "".join(
            rng.choice("UHD") + rng.choice(["", "", "+"]) for _ in range(rng.randint(1, 4))
        )
        height = rng.choice([None, None, 0, 1, 2, "even", "odd"])
        expected = [literal.factors(path, word, height) for path in words]
        statistic = Statistic("number_of_factors", word, height=height)
        assert list(map(statistic, P)) == expected
        assert by_rules(P, statistic) == Counter(expected)


def test_published_rows():
    paths = SchroderPaths()
    assert paths.triangle(Statistic("number_of_factors", "UH+D"), 10)[9] == published.A104546
    odd_peaks = Statistic("number_of_factors", "UD", height="even")
    assert paths.triangle(odd_peaks, 10)[9] == published.A101894
    assert by_rules(SchroderPaths(3), Statistic("geometric_area")) == dict(
        enumerate(published.A129179)
    )
    double = Statistic("number_of_peaks") + Statistic("number_of_valleys") - Statistic("size")
    alternating = SeparablePermutations().where(double, range(-2, 1))
    assert [alternating.subset(n).cardinality() for n in range(1, 14)] == published.A121703
    involutions = SeparablePermutations().where(lambda w: w == w.inverse())
    assert [involutions.subset(n).cardinality() for n in range(1, 9)] == published.A121704[:8]


def test_rules_on_deep_elements_and_in_the_laboratory():
    n = 20000
    assert inv(SeparablePermutation(range(n, 0, -1))) == n * (n - 1) // 2
    depth = RecursiveStatistic(empty=0, level=lambda r: depth(r), arch=lambda a, r: depth(a) + 1)
    assert depth(f"U^{n} D^{n}") == n
    assert (inv([]), RecursiveStatistic(empty=5, point=0, direct=0, skew=0)([])) == (0, 5)
    assert lab.equidistributed(
        SeparablePermutations(25), inv, SeparablePermutations(25), "number_of_inversions"
    )
    assert lab.distribution(Permutations(3), inv) == {0: 1, 1: 2, 2: 2, 3: 1}
    assert inv(lab.counterexample(SeparablePermutations(4), inv - 5)) == 5
    assert SeparablePermutations().generating_function(inv, names="q")[3].list() == [1, 2, 2, 1]
    runs = RecursiveStatistic(point=1, direct=lambda a, b: iar(a) + len(b), skew=lambda a, b: "x")
    assert SeparablePermutations(3).distribution(runs) == {"x": 3, 2: 1, 3: 2}


def test_moments_against_distributions():
    for P, names in [
        (SchroderPaths(14), ["area", "height"]),
        (SeparablePermutations(14, avoiding="1324"), ["number_of_inversions", "major_index"]),
        (SeparablePermutations(7), [Statistic("pattern_density", "2143"), "iar"]),
        (SeparablePermutations(6), ["number_of_fixed_points", lambda w: w(1) / QQ(3)]),
    ]:
        table = P.distribution(*names)

        def mean(f, table=table):
            return sum(f(*row) * c for row, c in table.items()) / sum(table.values())

        first, second = mean(lambda s, t: s), mean(lambda s, t: t)
        assert P.mean(names[0]) == first
        assert P.variance(names[0]) == mean(lambda s, t: s * s) - first**2
        assert P.covariance(*names) == mean(lambda s, t: s * t) - first * second
    assert SeparablePermutations(120).mean(inv) == QQ(120 * 119) / 4
    with pytest.raises(TypeError, match="workrs"):
        SchroderPaths(3).mean("area", workrs=2)
    with pytest.raises(ValueError, match="is empty"):
        SchroderPaths(3, hills=9).mean("area")
    with pytest.raises(ValueError, match="integers or rationals, not 'H'"):
        SchroderPaths(30).mean(on_paths("H"))


def on_paths(level, arch=lambda inside, rest: 0, **others):
    return RecursiveStatistic(name="mine", empty=0, level=level, arch=arch, **others)


@pytest.mark.parametrize(
    "level",
    [
        lambda rest: rest.area() + isinstance(rest.semilength(), int),
        lambda rest: len(str(rest.area())),
        lambda rest: rest.semilength() in Primes(),
        lambda rest: [0, 5, 1][rest.number_of_peaks() % 3],
        lambda rest: rest.area() / (QQ(1) + rest.semilength()),
        lambda rest: (rest.area(), rest.height() > 1),
        lambda rest: rest.semilength() // 2 - 2 ** rest.number_of_peaks(),
        lambda rest: 10**30 * rest.number_of_peaks() - rest.area(),
    ],
)
def test_whatever_a_rule_does_with_a_number(level):
    statistic, P = on_paths(level), SchroderPaths(7)
    expected = Counter(level(p.parts()[0]) for p in P if p.case() == "level")
    expected[0] += P.cardinality() - SchroderPaths(6).cardinality()
    assert by_rules(P, statistic) == expected


@pytest.mark.parametrize(
    "gain",
    [
        lambda n: n // 2,
        lambda n: n * (n - 1) / QQ(2),
        lambda n: abs(n - 3) + (-1) ** n,
        lambda n: math.floor(n) + (n >> 1),
        lambda n: -(10**400),
    ],
)
def test_a_function_of_a_size_makes_no_state_of_the_sum(gain):
    total = on_paths(
        lambda rest: total(rest), lambda a, rest: total(a) + total(rest) + gain(a.semilength())
    )
    P = SchroderPaths(6)
    table = tabulate(P.family.question((), [total]), 6)
    assert {value: count for (value,), count in table.answer(6).items()} == Counter(map(total, P))
    assert len(table.model.states.states) <= 7


def test_a_text_is_read_in_the_family_whose_rules_it_suits():
    RecursiveFamily("Nests", {"nest": {"empty": "", "level": "x{nest}", "arch": "<{nest}>{nest}"}})
    size = on_paths(lambda rest: rest.size() + 1)
    assert (size("x<x>x"), on_paths(lambda rest: rest.semilength())("HUHD")) == (5, 2)


def test_the_case_is_a_statistic_with_rules():
    P = SchroderPaths(40)
    assert P.distribution("case")["level"] == SchroderPaths(39).cardinality()
    assert P.where(case="level").last() == SchroderPath("H U^39 D^39")


def test_a_rule_that_catches_everything():
    def level(rest):
        try:
            return min(rest.area(), rest.height())
        except BaseException:
            return -1

    assert on_paths(level)("HUUHDD") == 2
    assert -1 not in by_rules(SchroderPaths(9), on_paths(level))


circular = on_paths(lambda rest: circular(SchroderPath("HH")))


@pytest.mark.parametrize(
    ("statistic", "cause"),
    [
        (on_paths(lambda rest: 1 // rest.area()), "rule 'level' of mine failed: ZeroDivision"),
        (on_paths(lambda: 1), "rule 'level' of mine failed: TypeError"),
        (on_paths(lambda rest: rest.dinv()), "rule 'level' of mine.*not 'dinv'"),
        (on_paths(lambda rest: rest == SchroderPath("")), "rule 'level' of mine.*be compared"),
        (on_paths(lambda rest: 1 if rest else 0), "rule 'level' of mine.*neither true nor"),
        (on_paths(lambda rest: f"{rest}".count("U")), "rule 'level' of mine.*has no text"),
        (circular, "rule 'level' of mine.*calls itself on a whole object"),
        (RecursiveStatistic(name="mine", empty=0, level=1), "mine has no rule for the case 'arch'"),
        (on_paths(0, flat=1), "mine has a rule for 'flat'"),
    ],
)
def test_a_faulty_rule_is_named(statistic, cause):
    for use in (statistic, lambda _: SchroderPaths(50).distribution(statistic)):
        with pytest.raises(ValueError, match=cause):
            use(SchroderPath("H"))


def test_a_value_that_cannot_be_a_key_is_named():
    with pytest.raises(ValueError, match=r"rule 'level' of mine.*'set'.*frozenset"):
        SchroderPaths(30).distribution(on_paths(lambda rest: {rest.area()}))


def test_a_rule_with_a_memory_is_refused():
    counter = count()
    with pytest.raises(ValueError, match="other values on a set than on its elements"):
        SchroderPaths(30).distribution(on_paths(lambda rest: next(counter)))


def test_a_table_out_of_reach_is_refused_or_left_to_a_sweep(monkeypatch):
    monkeypatch.setattr(limits, "MEMORY", 10**5)
    with pytest.raises(ValueError, match="a state for each value of the size.*limits.MEMORY"):
        SeparablePermutations(40).distribution(inv)
    monkeypatch.setattr(limits, "MEMORY", 6000)
    P = SeparablePermutations(5)
    assert P.distribution(inv) == Counter(w.number_of_inversions() for w in P)
    assert P.where(inv, 4).list() == [w for w in P if w.number_of_inversions() == 4]
    with pytest.raises(ValueError, match="out of reach"):
        SeparablePermutations(16).distribution(inv)


@pytest.mark.parametrize(
    ("level", "cause"),
    [
        (lambda s, rest: s(rest) ** 2 + 2, "bits in a value"),
        (lambda s, rest: s(rest) + 10**10**5 * rest.number_of_peaks(), "limits.MEMORY"),
    ],
)
def test_giant_values_are_refused_before_they_fill_the_memory(level, cause, monkeypatch):
    monkeypatch.setattr(limits, "MEMORY", 10**7)
    giant = on_paths(lambda rest: level(giant, rest))
    with pytest.raises(ValueError, match=cause):
        SchroderPaths(60).distribution(giant)


def test_polynomials_with_far_or_negative_exponents():
    far = SchroderPaths(8).generating_polynomial(lambda p: 2 ** p.area())
    assert (far.degree(), far.number_of_terms(), far.parent().is_sparse()) == (2**28, 29, True)
    t = (laurent := SchroderPaths(2).generating_polynomial(Statistic("area") - 1)).parent().gen()
    assert laurent == 4 / t + 2
    assert SchroderPaths().generating_function(Statistic("area") - 1)[2] == laurent
    with pytest.raises(ValueError, match="exponents of 31 bits"):
        SchroderPaths(8).generating_polynomial(lambda p: 4 ** p.area(), "height")


def test_statistics_that_name_each_other_open_in_another_process(tmp_path):
    even = RecursiveStatistic(empty=1, level=lambda r: odd(r), arch=lambda a, r: even(a) + odd(r))
    odd = RecursiveStatistic(empty=0, level=lambda r: even(r), arch=lambda a, r: odd(a) - even(r))
    P = SchroderPaths(5).where(2 * even - odd, lambda v: v > 0).where(lambda p: p[0] == "U")
    assert pickle.loads(pickle.dumps(P)) == P != P.where(even)
    (tmp_path / "set").write_bytes(pickle.dumps(P))
    script = "import pickle, sys; print(pickle.load(open(sys.argv[1], 'rb')).list())"
    output = subprocess.check_output([sys.executable, "-c", script, tmp_path / "set"], text=True)
    kept = [p for p in SchroderPaths(5) if 2 * even(p) > odd(p) and p[0] == "U"]
    assert output.strip() == str(kept) != "[]"
