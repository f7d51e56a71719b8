"""Subsets are full enumerated sets, in the order of the whole."""

import inspect
import itertools
import pickle
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest
from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.infinite_enumerated_sets import InfiniteEnumeratedSets
from sage.categories.sets_with_grading import SetsWithGrading
from sage.combinat.combinat import catalan_number
from sage.combinat.permutation import Permutations
from sage.misc.sage_unittest import TestSuite as SageSuite
from sage.misc.sageinspect import sage_getargspec, sage_getdoc
from sage.sets.integer_range import IntegerRange
from sage.sets.primes import Primes

from sage_schroder import (
    DiSkTrees,
    LittleSchroderPaths,
    RecursiveStatistic,
    SchroderPaths,
    SeparablePermutations,
    Statistic,
    bijections,
    lab,
)

UH = Statistic("number_of_factors", "UH")
SUBSETS = [
    (
        SchroderPaths(6),
        lambda P: P.where(height=range(3), number_of_valleys=2),
        lambda p: p.height() < 3 and p.number_of_valleys() == 2,
    ),
    (
        SchroderPaths(6),
        lambda P: SchroderPaths(6, 1, avoiding=["UH", "D+H"]),
        lambda p: p.number_of_hills() == 1 and "UH" not in str(p) and "DH" not in str(p),
    ),
    (SchroderPaths(5), lambda P: P.where("area", Primes()), lambda p: p.area() in (2, 3, 5, 7)),
    (
        SchroderPaths(5),
        lambda P: P.where(area=IntegerRange(2, 5)).where("dinv", [1, 2]),
        lambda p: 2 <= p.area() < 5 and p.dinv() in (1, 2),
    ),
    (
        SchroderPaths(5),
        lambda P: P.where("area", lambda v: isinstance(v, str) or v == 9),
        lambda p: p.area() == 9,
    ),
    (SchroderPaths(5), lambda P: P.where("number_of_hills"), lambda p: p.hills()),
    (SchroderPaths(4), lambda P: P.where(area=99), lambda p: False),
    (DiSkTrees(6), lambda P: P.where(height=3), lambda t: t.height() == 3),
    (
        SeparablePermutations(6),
        lambda P: P.where(iar=2, comp=2),
        lambda w: w.iar() == w.comp() == 2,
    ),
    (
        SeparablePermutations(5),
        lambda P: P.where(descent_bottoms=(1,)),
        lambda w: w.descent_bottoms() == (1,),
    ),
    (
        SeparablePermutations(6),
        lambda P: P.where(lambda w: w == w.inverse()),
        lambda w: w == w.inverse(),
    ),
    (lab.avoiders(5, ["4231"]), lambda P: P.where("iar", 2), lambda w: lab.iar(w) == 2),
    (
        bijections.Phi(4, 1).domain(),
        lambda P: P.where(lambda x: "H" in str(x)),
        lambda x: "H" in str(x),
    ),
]


@pytest.mark.parametrize(("whole", "narrow", "holds"), SUBSETS)
def test_a_finite_subset(whole, narrow, holds):
    P, expected = narrow(whole), list(filter(holds, whole))
    assert P.list() == expected == [x for x in whole if x in P]
    assert (P.cardinality(), P.is_empty()) == (len(expected), not expected)
    assert P.distribution(str) == Counter(map(str, expected))
    assert pickle.loads(pickle.dumps(P)).list() == expected
    if expected:
        assert (P.first(), P.last(), P.next(P.last())) == (expected[0], expected[-1], False)
        assert [P.rank(x) for x in expected[::9]] == list(range(len(expected)))[::9]
        SageSuite(P).run(raise_on_failure=True, max_runs=30)


def test_samples_are_uniform():
    P = SeparablePermutations(5).where(number_of_inversions={3, 4}, number_of_peaks=1)
    counts = Counter(P.random_element() for _ in range(100 * P.cardinality()))
    assert set(counts) == set(P)
    assert sum((c - 100) ** 2 / 100 for c in counts.values()) < 2.2 * len(counts)


def test_a_large_subset_is_ranked_and_sampled():
    P = SchroderPaths(120).where(height=range(3))
    # Transfer along the steps, by height and half-width.
    ways = [[1, 0, 0], [0, 1, 0]]
    for _ in range(239):
        a, b = ways[-1], ways[-2]
        ways.append([a[1] + b[0], a[0] + a[2] + b[1], a[1] + b[2]])
    assert P.cardinality() == ways[240][0]
    path = P.random_element()
    assert path in P
    assert P.unrank(P.rank(path)) == path < P.next(path)


def test_a_subclass_is_counted_past_the_tables():
    assert SeparablePermutations(20000, avoiding="231").cardinality() == catalan_number(20000)


@pytest.mark.parametrize(
    ("P", "holds"),
    [
        (SchroderPaths().where(UH, 0), lambda p: "UH" not in str(p)),
        (SchroderPaths(avoiding="UH"), lambda p: "UH" not in str(p)),
        (SchroderPaths().where(area=3), lambda p: p.area() == 3),
        (SchroderPaths().where("semilength", lambda n: n % 2), lambda p: p.semilength() % 2),
        (LittleSchroderPaths().where(height=range(3)), lambda p: p.is_little() and p.height() < 3),
    ],
)
def test_an_infinite_subset(P, holds):
    expected = list(filter(holds, SchroderPaths()[:515]))
    assert not P.is_finite() and P in InfiniteEnumeratedSets()
    assert P in SetsWithGrading()
    assert P[: len(expected)] == expected
    assert (P.rank(expected[-1]), P.next(expected[1])) == (len(expected) - 1, expected[2])
    assert list(P.equation().terms(6)) == [
        sum(p.semilength() == n for p in expected) for n in range(6)
    ]
    assert P.graded_component(5).list() == [p for p in expected if P.grading(p) == 5]
    SageSuite(P).run(raise_on_failure=True, max_runs=30)


def test_ranks_across_many_sizes():
    low = SchroderPaths().where(height=range(2))
    before = sum(low.graded_component(n).cardinality() for n in range(25))
    assert (low.rank("H^25"), str(low[before])) == (before, "H" * 25)
    assert SchroderPaths().where(semilength=30).cardinality() == SchroderPaths(30).cardinality()


def test_finiteness_is_decided_or_refused():
    few = SchroderPaths(avoiding="H").where(number_of_peaks=range(3), height=range(3))
    assert few.is_finite() and few in FiniteEnumeratedSets()
    assert few.list() == [p for p in SchroderPaths()[:2400] if p in few]
    assert few.mean("semilength") == sum(p.semilength() for p in few) / few.cardinality()
    assert SchroderPaths().where(area=-1).list() == []
    unknown = SchroderPaths().where(lambda p: p.dinv() == 2)
    assert unknown[:3] == [p for p in SchroderPaths()[:31] if p.dinv() == 2][:3]
    for question in (unknown.cardinality, unknown.is_finite, unknown.list, unknown.last):
        with pytest.raises(NotImplementedError, match="cannot decide"):
            question()


def test_the_errors_of_a_function_show():
    least = [3]

    def is_large(path):
        return 1 // (path.area() - least[0]) >= 0

    P = SchroderPaths(3).where(is_large)
    with pytest.raises(ZeroDivisionError):
        P.cardinality()
    least[0] = -1
    with pytest.raises(ZeroDivisionError):
        P.cardinality()
    assert SchroderPaths(3).where(is_large).cardinality() == 22
    least[0] = 9
    assert SchroderPaths(3).where(is_large).cardinality() == 0
    huge = SchroderPaths(60).where(lambda p: p.dinv() == 1)
    assert huge.first().dinv() == 1
    with pytest.raises(ValueError, match=r"a listing of at least 10\^43 elements"):
        huge.cardinality()


def test_threads_share_a_listed_subset():
    def is_kept(path):
        time.sleep(0.001 * (path.area() == 14))  # lets another thread in
        return path.dinv() == 3

    P, expected = SchroderPaths(6).where(is_kept), [p for p in SchroderPaths(6) if p.dinv() == 3]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(P.unrank, range(len(expected)))) == expected


def test_sweeps_of_a_subset_by_rules(tmp_path):
    runs = RecursiveStatistic(empty=0, level=lambda r: runs(r) + 1, arch=lambda a, r: runs(a))
    P, file = SchroderPaths(6).where(runs, 2), tmp_path / "run"
    expected = Counter(p.dinv() for p in SchroderPaths(6) if runs(p) == 2)
    assert P.distribution("dinv", workers=1, checkpoint=file) == expected
    assert SchroderPaths(6).where(runs, 2).distribution("dinv", checkpoint=file) == expected
    with pytest.raises(ValueError, match="the set"):
        SchroderPaths(6).where(runs, 3).distribution("dinv", checkpoint=file)


@pytest.mark.parametrize(
    ("arguments", "keywords", "cause"),
    [
        ((), {}, "give a statistic"),
        (("area", 1, 2), {}, "call where again"),
        ((), {"hills": 2}, "ask number_of_hills"),
        ((), {"hills": range(2)}, "ask number_of_hills"),
        ((), {"height": (1, 2)}, "are numbers, unlike .1, 2.: give several values as a list"),
        ((), {"height": "2"}, "are numbers"),
        ((), {"height": [range(2), 5]}, "are numbers"),
        ((), {"case": 1}, "are strings"),
        ((), {"height": Statistic("area")}, "their difference"),
        ((), {"height": itertools.count()}, "give a range or a predicate"),
        ((), {"hieght": 2}, "unknown statistic 'hieght'"),
        (("area", [{}]), {}, "hashable"),
    ],
)
def test_refusals(arguments, keywords, cause):
    with pytest.raises(ValueError, match=cause):
        SchroderPaths(3).where(*arguments, **keywords)


def test_separable_permutations_coerce():
    for P in (SeparablePermutations(), SeparablePermutations(4).where(iar=2)):
        assert Permutations().has_coerce_map_from(P)
        assert Permutations().coerce(P[3]).parent() is Permutations()


def test_help_shows_the_real_signature():
    names = ["n", "hills", "ground_horizontals", "avoiding"]
    assert (
        sage_getargspec(SchroderPaths).args
        == list(inspect.signature(SchroderPaths).parameters)
        == names
    )
    assert list(inspect.signature(SchroderPaths(3)).parameters) == ["x"]
    assert "those of semilength" in sage_getdoc(SchroderPaths(3))
    with pytest.raises(TypeError, match=r"SchroderPaths\(n=None.*'hils'"):
        SchroderPaths(3, hils=2)
