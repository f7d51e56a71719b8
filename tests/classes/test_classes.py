"""Pattern classes and inversion sequences as sets: against brute force, Permuta and the OEIS."""

import operator
import pickle
import re
from collections import Counter
from itertools import combinations, islice
from math import factorial
from pathlib import Path
from random import Random

import pytest
from literal import classes as literal
from permuta import Av, Perm
from published_classes import INVERSION_SEQUENCES, PAIRS
from sage.combinat.combinat import catalan_number
from sage.combinat.permutation import Permutation, Permutations
from sage.misc.sage_unittest import TestSuite as SageSuite
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ

from sage_schroder import (
    InversionSequence,
    InversionSequences,
    PermutationClass,
    SchroderPaths,
    SeparablePermutations,
    Statistic,
    compiled,
    is_compiled,
    lab,
)
from sage_schroder.limits import LimitError

KINDS = {
    PermutationClass: (literal.permutation_class, literal.OF_PERMUTATIONS, 1),
    InversionSequences: (literal.inversion_sequences, literal.OF_INVERSION_SEQUENCES, 0),
}
seeded = pytest.mark.parametrize("seed", range(6 if is_compiled() else 2))
both = pytest.mark.parametrize("sets", KINDS)


def case(sets, seed, n):
    listed, statistics, least = KINDS[sets]
    basis = literal.random_basis(Random(100 + seed), ties=not least)
    P = sets(n, avoiding=[[entry + least for entry in pattern] for pattern in basis])
    return P, listed(n, basis), statistics


@both
@seeded
def test_order_ranks_and_membership(sets, seed):
    for n in (0, 1, 3, 6):
        P, expected, _ = case(sets, seed, n)
        assert list(map(tuple, P)) == expected
        assert (P.cardinality(), P.is_empty()) == (len(expected), not expected)
        for rank in range(0, len(expected), 7):
            assert (tuple(P.unrank(rank)), P.rank(list(expected[rank]))) == (expected[rank], rank)
        assert [x for x in KINDS[sets][0](n, []) if list(x) in P] == expected
        assert pickle.loads(pickle.dumps(P)) is P


@both
@seeded
def test_statistics_moments_and_subsets(sets, seed):
    P, expected, statistics = case(sets, seed, 6)
    a, b = Random(seed).sample(list(statistics), 2)
    f, g = statistics[a], statistics[b]
    assert P.distribution(a, b) == Counter((f(x), g(x)) for x in expected)
    assert P.distribution(Statistic(a) - 2 * Statistic(b)) == Counter(
        f(x) - 2 * g(x) for x in expected
    )
    if expected:
        assert P.mean(a) == QQ(sum(map(f, expected))) / len(expected)
    subset, kept = P.where(a, [1, 3]), [x for x in expected if f(x) in (1, 3)]
    assert subset.distribution(b) == Counter(map(g, kept))
    assert list(map(tuple, subset)) == kept
    assert [subset.rank(x) for x in subset] == list(range(len(kept)))
    assert P.where(lambda x: x[-1] == 2).cardinality() == sum(x[-1] == 2 for x in expected)


@both
def test_each_statistic_of_an_element_and_of_a_sweep(sets):
    listed, statistics, _ = KINDS[sets]
    for n in (0, 5):
        for name, definition in statistics.items():
            assert [Statistic(name)(x) for x in sets(n)] == list(map(definition, listed(n, [])))
            swept = sets(n).distribution(name, algorithm="enumerate")
            assert swept == sets(n).distribution(name) == Counter(map(definition, listed(n, [])))


@seeded
def test_against_permuta(seed):
    basis, n = literal.random_basis(Random(200 + seed)), 8 if is_compiled() else 6
    theirs = Av(list(map(Perm, basis)))
    expected = sorted([entry + 1 for entry in w] for w in theirs.of_length(n))
    assert list(map(list, PermutationClass(n, avoiding=theirs))) == expected


def test_the_published_counts_of_the_pairs():
    n = 13 if is_compiled() else 7
    for bases, terms in PAIRS.values():
        for basis in bases.split():
            assert PermutationClass(n, avoiding=basis).cardinality() == int(terms.split()[n - 1])


def test_the_published_counts_of_inversion_sequences():
    n = 12 if is_compiled() else 8
    for patterns, terms in INVERSION_SEQUENCES.values():
        for pattern in patterns.split():
            series = InversionSequences(avoiding=pattern).generating_function()
            assert series[: n + 1] == list(map(int, terms.split()[: n + 1]))


@pytest.mark.parametrize(
    "P",
    [
        PermutationClass(4, avoiding="1234_2143"),
        PermutationClass(4, avoiding="231"),
        PermutationClass(4, avoiding="4321").where(number_of_descents=2),
        InversionSequences(4, avoiding="010"),
    ],
)
def test_samples_are_uniform(P):
    size = int(P.cardinality())
    counts = Counter(P.random_element() for _ in range(60 * size))
    assert counts.keys() == set(P)
    assert sum((count - 60) ** 2 / 60 for count in counts.values()) < size + 4 * (2 * size) ** 0.5


@pytest.mark.parametrize(
    "P",
    [
        PermutationClass(4, avoiding="321"),
        PermutationClass(avoiding="1324"),
        PermutationClass(avoiding="123_321"),
        PermutationClass(0),
        InversionSequences(4, avoiding="021"),
        InversionSequences(avoiding="000"),
    ],
)
def test_sages_suite(P):
    SageSuite(P).run(raise_on_failure=True, max_runs=20)


def test_bases_at_the_edges():
    assert PermutationClass(30).cardinality() == factorial(30)
    assert PermutationClass(4, avoiding=[]).list() == Permutations(4).list()
    assert PermutationClass(5, avoiding="123, 1234, 123") is PermutationClass(5, avoiding="123")
    assert PermutationClass(avoiding="1").list() == [Permutation([])]
    for sets in KINDS:
        for n in (0, 1, 40):
            assert sets(n, avoiding=[[]]).list() == [] == list(sets(n, avoiding=[[]]))
        assert sets(avoiding=[[]]).cardinality() == 0
    assert PermutationClass(avoiding="1234_4321").cardinality() == 4834
    assert PermutationClass(400, avoiding="1234_4321").cardinality() == 0
    assert PermutationClass(avoiding="1324").cardinality() == Infinity


@pytest.mark.parametrize("basis", [["00", "012"], ["000", "012"], ["000", "01"], ["0", "01"]])
def test_a_finite_class_of_inversion_sequences(basis):
    patterns = [tuple(map(int, pattern)) for pattern in basis]
    expected = [e for n in range(8) for e in literal.inversion_sequences(n, patterns)]
    assert len(expected[-1]) < 7
    assert list(map(tuple, InversionSequences(avoiding=basis))) == expected


def test_far_beyond_listing():
    assert lab.avoiders(30, ["123"]).cardinality() == catalan_number(30)
    hills = SchroderPaths(24).distribution(Statistic("number_of_hills") + 1)
    assert PermutationClass(25, avoiding="2413_4213").distribution("iar") == hills
    assert InversionSequences(25, avoiding="021").cardinality() == sum(hills.values())
    assert PermutationClass(40, avoiding="2413_3142").random_element() in SeparablePermutations(40)


@pytest.mark.skipif(not is_compiled(), reason="too slow without the kernels")
def test_entries_past_one_byte():
    for P in (PermutationClass(260, avoiding="123_132"), InversionSequences(260, avoiding="001")):
        assert P.cardinality() == 2**259
        x = P.random_element()
        assert len(x) == 260 and x in P and P.unrank(P.rank(x)) == x
        assert [P.rank(y) for y in islice(P, 3)] == [0, 1, 2]


def test_exponential_growth_is_refused_with_the_length_in_reach():
    P = PermutationClass(60, avoiding="1324")
    with pytest.raises(LimitError, match=r"reach length [12]\d,.*limits\.SECONDS"):
        P.cardinality()
    assert list(P.first()) == list(range(1, 61))


def test_arrays_workers_compiled_functions_and_checkpoints(tmp_path):
    for P in (PermutationClass(6, avoiding="1324"), InversionSequences(6, avoiding="110")):
        listed = list(map(list, P))
        assert [row for array in P.arrays() for row in array.tolist()] == listed
        expected = Counter(x[1] * x[-1] for x in listed)
        product = compiled(lambda x: x[1] * x[-1])
        assert P.distribution(product) == P.distribution(product, workers=2) == expected
        file = tmp_path / f"{len(listed)}.checkpoint"
        for _ in range(2):
            total = lab.map_reduce(P, lambda x: x[2], operator.add, checkpoint=file)
            assert total == sum(x[2] for x in listed)


def test_the_laboratory_takes_these_sets():
    patterns = ["".join(map(str, w)) for w in Permutations(3)]
    pairs, groups = list(combinations(patterns, 2)), {}
    for pair in pairs:
        basis = [tuple(map(int, pattern)) for pattern in pair]
        classes = (literal.permutation_class(n, basis) for n in range(7))
        key = str([sorted(map(literal.OF_PERMUTATIONS["comp"], members)) for members in classes])
        groups.setdefault(key, []).append(pair)
    assert list(lab.wilf_classes(pairs, "comp", 6)) == list(groups.values())
    sets = [InversionSequences(avoiding=pattern) for pattern in ("101", "201", "110", "210")]
    assert list(lab.wilf_classes(sets, [], 9)) == [sets[::2], sets[1::2]]
    found = lab.find_statistics(sets[0].subset(6), sets[0].subset(6).distribution("last_entry"))
    assert ("last_entry", 0) in found


@pytest.mark.skipif(not is_compiled(), reason="too slow without the kernels")
def test_the_manuals_table_of_pairs_by_iar():
    page = (Path(__file__).parents[2] / "doctests" / "classes.rst").read_text("utf-8")
    table = page.split("checked to length 14")[1].split("each of the other")[0]
    written = [re.findall(r"\d{4}_\d{4}", part) for part in re.split(r";|\n\d", table)]
    patterns = ["".join(map(str, w)) for w in Permutations(4)]
    classes = list(lab.wilf_classes(map("_".join, combinations(patterns, 2)), "iar", 9))
    assert len(classes) == 206
    assert sorted(filter(None, written)) == sorted(group for group in classes if len(group) > 1)


@pytest.mark.parametrize("text", ["0103", "0 1 0 3", "(0, 1, 0, 3)", "[0,1,0,3].", (0, 1, 0, 3)])
def test_reading_an_inversion_sequence(text):
    e = InversionSequence(text)
    assert list(e) == [0, 1, 0, 3] and pickle.loads(pickle.dumps(e)) == e


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: InversionSequence("0 2"), "entry 2 is 2"),
        (lambda: InversionSequence(103), "loses its first zeros"),
        (lambda: InversionSequences(3, avoiding="031"), "none left out"),
        (lambda: InversionSequences(3, avoiding="01")("001"), r"form the pattern \[0, 1\]"),
        (lambda: PermutationClass(4, avoiding="123")("2134"), r"\[2, 3, 4\] form the pattern"),
        (lambda: PermutationClass(4, avoiding="12-3"), "vincular"),
        (lambda: PermutationClass(-1), "length"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
