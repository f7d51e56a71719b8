"""Generating functions and compiled sweeps, against literal counts."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import comb

import pytest
from literal import paths, permutations, trees
from sage.rings.infinity import Infinity
from sizes import EXHAUSTIVE

from sage_schroder import (
    DiSkTrees,
    LittleSchroderPaths,
    SchroderPaths,
    SeparablePermutations,
    Statistic,
    iar,
    lab,
)
from sage_schroder.families.paths import closed_forms as path_distributions
from sage_schroder.sets import distributions
from sage_schroder.sweeps import jobs

RECORDS = [f"number_of_{name}" for name in list(permutations.SETS)[:4]]
DESCENTS = "number_of_descents"


def forbid(*arguments):
    raise AssertionError("this route must not be taken")


@pytest.mark.parametrize(
    ("family", "listing", "statistics"),
    [
        (SchroderPaths, paths.all_paths, paths.STATISTICS),
        (DiSkTrees, trees.all_trees, trees.STATISTICS),
        (SeparablePermutations, permutations.all_separable, permutations.STATISTICS),
    ],
)
def test_built_in_statistics_make_no_elements(family, listing, statistics, monkeypatch):
    monkeypatch.setattr(jobs.Count, "absorb", forbid)
    for n in range(1, 8):
        expected = Counter(tuple(f(x) for f in statistics.values()) for x in listing(n))
        assert family(n).distribution(*statistics, algorithm="enumerate") == expected


def test_statistics_with_arguments_make_no_elements(monkeypatch):
    monkeypatch.setattr(jobs.Count, "absorb", forbid)
    statistics = [
        Statistic("number_of_occurrences", "2143"),
        Statistic("pattern_density", pattern=[2, 1]),
        Statistic("number_of_double_descents", 0),
        Statistic("number_of_double_descents", boundary=Infinity),
        iar,
    ]
    expected = Counter(
        (
            permutations.occurrences(w, (2, 1, 4, 3)),
            Fraction(permutations.occurrences(w, (2, 1)), comb(6, 2)),
            permutations.double_descents(w, 0),
            permutations.double_descents(w, 9),
            permutations.iar(w),
        )
        for w in permutations.all_separable(6)
    )
    found = SeparablePermutations(6).distribution(*statistics)
    assert {(a, Fraction(str(b)), *rest): n for (a, b, *rest), n in found.items()} == expected


def test_long_objects_overflow_no_word():
    for P, statistics in [
        (SchroderPaths(150, 149), paths.STATISTICS),
        (SeparablePermutations(16, 14), permutations.STATISTICS),
        (SeparablePermutations(15, comp=13), permutations.STATISTICS),
        (SeparablePermutations(15, avoiding=["123", "132", "213"]), permutations.STATISTICS),
        (SeparablePermutations(62, 61), permutations.STATISTICS),
        (SeparablePermutations(63, 62), permutations.STATISTICS),
    ]:
        plain = str if statistics is paths.STATISTICS else tuple
        expected = Counter(tuple(f(plain(x)) for f in statistics.values()) for x in P)
        assert P.distribution(*statistics) == expected


def requests(n):
    for P in (SchroderPaths(n), SchroderPaths(n, 1), SchroderPaths(n, ground_horizontals=2)):
        yield P, path_distributions.STATISTICS
    yield from ((LittleSchroderPaths(n, k), path_distributions.STATISTICS) for k in (None, 0))
    for condition in ({}, {"iar": 2}, {"comp": 2}):
        yield SeparablePermutations(n, **condition), ("iar", "comp", DESCENTS)
    for records in RECORDS:
        yield from (
            (SeparablePermutations(n, comp=k), (records, "comp", DESCENTS)) for k in (None, 2)
        )
    if n:
        yield from ((DiSkTrees(n, k), ("first_minus", "number_of_minus_nodes")) for k in (None, 3))


@pytest.mark.parametrize("n", [0, 1, 2, 3, 5, EXHAUSTIVE + 1])
def test_generating_functions_agree_with_listing(n, monkeypatch):
    for P, names in requests(n):
        joint = P.distribution(*names, algorithm="enumerate")
        with monkeypatch.context() as patch:
            patch.setattr(distributions, "sweep", forbid)
            for chosen in (c for size in range(len(names)) for c in combinations(names, size + 1)):
                expected = Counter()
                for values, count in joint.items():
                    key = tuple(values[names.index(name)] for name in reversed(chosen))
                    expected[key if len(key) > 1 else key[0]] += count
                assert P.distribution(*reversed(chosen)) == expected


def test_large_distributions_agree_with_other_counts():
    joint = SeparablePermutations(50).distribution("iar", "comp", DESCENTS)
    assert all(joint[b, a, d] == count for (a, b, d), count in joint.items())
    assert sum(joint.values()) == SchroderPaths(49).cardinality()
    assert (
        SchroderPaths(300).distribution("number_of_hills")[7] == SchroderPaths(300, 7).cardinality()
    )
    horizontals = SchroderPaths(300).distribution("number_of_horizontals")
    assert horizontals[100] == comb(500, 100) * comb(400, 200) // 201


def test_functions_lists_and_other_methods():
    P = SeparablePermutations(3)
    assert P.distribution("descents") == {(): 1, (1,): 2, (1, 2): 1, (2,): 2}
    assert P.distribution(lambda w: [[w[0]]], "iar")[((3,),), 1] == 2
    assert P.distribution("iar", "iar") == {(1, 1): 3, (2, 2): 2, (3, 3): 1}
    assert SchroderPaths(3, 9).distribution("area") == {}
    assert SchroderPaths(3, 9).generating_polynomial("number_of_peaks") == 0


def test_polynomials_and_series():
    polynomial = SchroderPaths(2).generating_polynomial("number_of_hills", "area", names="h,q")
    h, q = polynomial.parent().gens()
    assert polynomial == 1 + 2 * h + h**2 + 2 * q
    series = DiSkTrees().generating_function("first_minus")
    assert [series[n].list() for n in range(4)] == [[], [0, 1], [0, 1, 1], [0, 3, 2, 1]]
    assert LittleSchroderPaths().generating_function()[:5] == [1, 1, 3, 11, 45]


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        (
            lambda: SchroderPaths(3, 9).distribution("hils"),
            "known ones are semilength, number_of_hills",
        ),
        (lambda: SchroderPaths().generating_function("hils"), "unknown statistic 'hils'"),
        (lambda: SchroderPaths(3).distribution(), "at least one"),
        (lambda: SchroderPaths(3).distribution(5), "a name or a function"),
        (lambda: SchroderPaths(3).distribution("area", algorithm="fast"), "algorithm must be"),
        (lambda: SchroderPaths(19).distribution("dinv"), "sweep of 3236724317174 elements"),
        (lambda: SchroderPaths(10**9).distribution("dinv"), r"at least 10\^1000 elements"),
        (lambda: SchroderPaths(10**9).distribution("area"), "out of reach.*each value of the size"),
        (lambda: SchroderPaths(10**9).distribution("number_of_hills"), "raise limits.SECONDS"),
        (lambda: SeparablePermutations(3).distribution("number_of_occurrences"), "its arguments"),
        (lambda: SeparablePermutations(3).generating_polynomial("descent_bottoms"), "an exponent"),
        (
            lambda: SeparablePermutations(3).generating_polynomial("iar", names="s,t"),
            "one variable",
        ),
        (lambda: lab.distribution(SchroderPaths(), "area"), "is infinite"),
        (lambda: lab.distribution([1, 2], str), "not an enumerated set"),
    ],
)
def test_refusals(request_, cause):
    with pytest.raises(ValueError, match=cause):
        request_()
