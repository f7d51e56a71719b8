"""Subclasses and occurrences, against Permuta."""

import random
from collections import Counter
from math import comb

import pytest
from literal import permutations
from permuta import Av, Perm
from sage.misc.sage_unittest import TestSuite as SageSuite
from sizes import LARGE

from sage_schroder import SeparablePermutation, SeparablePermutations, lab


def perm(entries):
    return Perm.to_standard(entries)


def random_pattern(rng, least=1):
    n = rng.randint(least, 5)
    return rng.sample(range(1, n + 1), n)


@pytest.mark.parametrize("seed", range(60))
def test_random_bases(seed):
    rng = random.Random(seed)
    basis, n = [random_pattern(rng, 3) for _ in range(rng.randint(1, 3))], rng.randint(4, 7)
    listed = Av([perm(b) for b in [*basis, (2, 4, 1, 3), (3, 1, 4, 2)]])
    counts = [SeparablePermutations(m, avoiding=basis).cardinality() for m in range(9)]
    assert counts == listed.enumeration(8)
    members = [w for w in permutations.all_separable(n) if perm(w) in listed]
    names = "iar", "comp", "number_of_descents"
    for name, k in [("iar", None), *((name, k) for name in names[:2] for k in range(n + 1))]:
        P = SeparablePermutations(n, avoiding=basis, **{name: k})
        expected = [w for w in members if k in (None, permutations.STATISTICS[name](w))]
        assert list(map(tuple, P)) == expected
        assert P.cardinality() == len(expected)
        joint = Counter(tuple(permutations.STATISTICS[s](w) for s in names) for w in expected)
        assert P.distribution(*names) == joint
        for rank in rng.sample(range(len(expected)), min(4, len(expected))):
            assert (P.rank(expected[rank]), tuple(P.unrank(rank))) == (rank, expected[rank])
    P = SeparablePermutations(n, avoiding=basis)
    assert [w for w in permutations.all_separable(n) if w in P] == members


def test_degenerate_bases():
    def counts(basis):
        return [SeparablePermutations(n, avoiding=basis).cardinality() for n in range(6)]

    assert counts([[]]) == [0] * 6
    assert counts([[1]]) == [1, 0, 0, 0, 0, 0]
    assert counts(["12"]) == counts(["21"]) == [1] * 6
    assert counts(["123", "321"]) == [1, 1, 2, 4, 2, 0]
    assert counts(["321"]) == [1, 1, 2, 5, 12, 28]
    assert SeparablePermutations(5, avoiding=["2413"]) is SeparablePermutations(5)
    assert SeparablePermutations(5, avoiding=["321", "4321"]) is SeparablePermutations(
        5, avoiding=["321"]
    )
    assert SeparablePermutations(5, avoiding=[3, 2, 1]) is SeparablePermutations(5, avoiding="321")
    finite = SeparablePermutations(avoiding=["123", "321"])
    assert finite.list() == [w for n in range(5) for w in finite.graded_component(n)]
    assert (finite.cardinality(), finite.last(), finite.next("2143")) == (10, finite[9], False)
    assert finite.distribution("size") == {0: 1, 1: 1, 2: 2, 3: 4, 4: 2}
    assert finite.random_element() in finite


@pytest.mark.parametrize("condition", [{}, {"iar": 3}, {"comp": 3}])
def test_a_subclass_too_large_to_list(condition):
    P = SeparablePermutations(60, avoiding=["312"], **condition)
    # Both statistics have the ballot numbers for their distribution on this class.
    assert P.cardinality() == (3 * comb(116, 59) // 60 if condition else comb(120, 60) // 61)
    w = P.random_element()
    assert w.to_permuta().avoids(perm((3, 1, 2)))
    assert P.unrank(P.rank(w) + 1) == P.next(w)


def test_a_subclass_is_a_sage_set_with_uniform_samples():
    P = SeparablePermutations(5, avoiding=["321"])
    SageSuite(P).run(raise_on_failure=True)
    counts = Counter(P.random_element() for _ in range(28 * 40))
    assert sum((counts[w] - 40) ** 2 / 40 for w in P) < 55  # 27 degrees of freedom, p = 0.001


def test_occurrences(rng):
    for _ in range(400):
        w, pattern = SeparablePermutations(rng.randint(0, 14)).random_element(), random_pattern(rng)
        expected = perm(w).count_occurrences_of(perm(pattern))
        assert (w.number_of_occurrences(pattern), w.has_pattern(pattern)) == (
            expected,
            expected > 0,
        )
        other = rng.sample(range(1, 9), 8)
        assert lab.number_of_occurrences(other, pattern) == perm(other).count_occurrences_of(
            perm(pattern)
        )
    assert SeparablePermutation("21").number_of_occurrences([]) == 1


def test_the_patterns_of_one_length_share_out_all_subsequences():
    w = SeparablePermutations(LARGE // 10).random_element()
    counts = [w.number_of_occurrences(p) for p in SeparablePermutations(4)]
    assert sum(counts) == comb(len(w), 4)
    assert SeparablePermutation(range(LARGE, 0, -1)).number_of_occurrences("4321") == comb(LARGE, 4)


def test_occurrences_in_any_permutation():
    rng = random.Random(5)
    for _ in range(400):
        n, k = rng.randint(4, 10), rng.randint(0, 7)
        w, pattern = rng.sample(range(1, n + 1), n), rng.sample(range(1, k + 1), k)
        assert lab.number_of_occurrences(w, pattern) == permutations.occurrences(w, pattern)


def test_a_basis_is_cut_down_to_its_least_patterns():
    rng = random.Random(6)
    basis = {
        tuple(w) for n in (4, 5, 6) for w in rng.sample(SeparablePermutations(n).list(), 3 * n - 9)
    }
    least = [w for w in basis if not any(permutations.occurrences(w, v) for v in basis - {w})]
    assert 3 < len(least) < len(basis)
    whole, cut = (SeparablePermutations(avoiding=list(map(list, b))) for b in (basis, least))
    assert whole is cut and repr(whole).count("[") == len(least)
