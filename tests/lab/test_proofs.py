"""Equidistributions and Wilf-equivalences for every size."""

import pickle
from collections import Counter
from itertools import combinations

import pytest
from literal import paths, permutations, trees
from sage.misc.latex import latex

from sage_schroder import (
    DiSkTrees,
    LittleSchroderPaths,
    RecursiveStatistic,
    SchroderPaths,
    SchroderTrees,
    SeparablePermutations,
    Statistic,
    lab,
)
from sage_schroder.lab import proofs

PATHS, TREES, PERMUTATIONS = SchroderPaths(), DiSkTrees(), SeparablePermutations()
IAR = Statistic("iar") - 1


@pytest.fixture
def briefly(monkeypatch):
    monkeypatch.setattr("sage_schroder.lab.proofs._SEARCHED_SIZES", 7)


def coefficient(term):
    return {int(e): int(c) for e, c in term.dict().items()}


def test_the_certificate_of_hills_and_iar_has_their_distribution():
    proof = lab.equidistributed(PATHS, "number_of_hills", PERMUTATIONS, IAR, shift=1)
    assert (bool(proof), proof.is_proved(), proof.start) == (True, True, 0)
    first, *terms = proof.equation.terms(7)
    assert first == 0
    for n, term in enumerate(terms):
        assert coefficient(term) == Counter(map(paths.hills, paths.all_paths(n)))
    back = lab.equidistributed(PERMUTATIONS, IAR, PATHS, "number_of_hills", shift=-1)
    assert (back.equation, back.start) == (proof.equation, 1)


def test_a_wrong_shift_or_offset_is_refuted():
    verdict = lab.equidistributed(PATHS, "number_of_hills", PERMUTATIONS, "iar", shift=1)
    assert (bool(verdict), verdict.size, verdict.value, verdict.counts) == (False, 0, 0, (1, 0))
    verdict = lab.equidistributed(PATHS, [], PERMUTATIONS, [])
    assert (verdict.size, verdict.counts, verdict.is_proved()) == (1, (2, 1), False)


def test_only_an_empty_object_goes_without_a_partner():
    assert lab.equidistributed(LittleSchroderPaths(), [], SchroderTrees(), [], shift=1).start == 0
    assert lab.equidistributed(PERMUTATIONS, [], SchroderTrees(), []).size == 2
    assert lab.equidistributed(PATHS, [], PATHS, [], shift=3).size == 0


@pytest.mark.parametrize(("size", "statistics"), [(31, []), (14, ["number_of_hills"])])
def test_sets_that_agree_for_long(size, statistics):
    """Only one path of each semilength is as high as that."""
    low = PATHS.where(height=range(size))
    verdict = lab.equidistributed(PATHS, statistics, low, statistics)
    assert (bool(verdict), verdict.size, verdict.counts[0] - verdict.counts[1]) == (False, size, 1)
    assert verdict.value == (0 if statistics else ())


def test_a_difference_that_only_the_equations_show(monkeypatch):
    monkeypatch.setattr(proofs, "_FIRST_TERMS", 8)
    assert lab.equidistributed(PATHS, [], PATHS.where(height=range(12)), []).size == 12


def test_a_late_difference_under_a_shift():
    low = PATHS.where(height=range(12))
    verdict = lab.equidistributed(PERMUTATIONS, IAR, low, "number_of_hills", shift=-1)
    assert (verdict.size, verdict.value, verdict.counts[0] - verdict.counts[1]) == (13, 0, 1)


def test_what_is_only_checked_is_not_proved(briefly):
    with pytest.raises(ValueError, match="(?s)cannot decide.*add a size.*agree up to size 6"):
        lab.equidistributed(PATHS, "area", PATHS.where(height=range(31)), "area")
    with pytest.raises(ValueError, match="(?s)cannot decide.*agree up to size 6"):
        lab.equidistributed(PATHS, "number_of_peaks", PATHS, lambda p: str(p).count("H"))


def test_a_function_with_no_rules_can_be_refuted(briefly):
    verdict = lab.equidistributed(PATHS, "height", PATHS, lambda p: min(p.height(), 5))
    assert (verdict.size, verdict.value) == (6, 5)


def test_ones_own_rules():
    minus = RecursiveStatistic(
        empty=0,
        plus=lambda a, b: minus(a) + minus(b),
        minus=lambda a, b: minus(a) + minus(b) + 1,
    )
    proof = lab.equidistributed(TREES, minus, PERMUTATIONS, "number_of_ascents")
    assert proof.start == 1
    expected = Counter(trees.text(tree).count("-") for tree in trees.all_trees(5))
    assert coefficient(proof.equation.terms(6)[5]) == expected


def test_bad_arguments():
    with pytest.raises(ValueError, match="is infinite: give a size"):
        lab.equidistributed(PATHS, "area", SchroderPaths(3), "area")
    with pytest.raises(ValueError, match="a shift is for infinite sets"):
        lab.equidistributed(SchroderPaths(3), "area", SchroderPaths(3), "area", shift=1)
    with pytest.raises(ValueError, match="shift must be an integer"):
        lab.equidistributed(PATHS, "area", PATHS, "area", shift=0.5)
    with pytest.raises(ValueError, match="raise limits"):
        lab.equidistributed(PATHS, [], PATHS, [], shift=-(10**9))
    with pytest.raises(ValueError, match="^unknown statistic 'hils'"):
        lab.equidistributed(PATHS, "hils", PATHS, "area")
    with pytest.raises(ValueError, match="give up_to; or, for a proof, separable=True"):
        lab.wilf_classes(["123"], "iar")


def test_patterns_of_length_4_by_iar_against_brute_force():
    patterns, groups = permutations.all_separable(4), {}
    contents = [
        (n, permutations.iar(w), {tuple(permutations.standard(s)) for s in combinations(w, 4)})
        for n in range(4, 7)
        for w in permutations.all_separable(n)
    ]
    for pattern in patterns:
        key = sorted((n, iar) for n, iar, inside in contents if tuple(pattern) not in inside)
        groups.setdefault(str(key), []).append(pattern)
    classes = lab.wilf_classes(patterns, "iar", separable=True)
    assert (classes, classes.is_proved()) == (list(groups.values()), True)


def test_classes_that_part_only_at_a_great_length():
    bases = [["231", list(range(1, 10))], ["231", list(range(1, 11))], ["312", list(range(1, 10))]]
    checked = lab.wilf_classes(bases, [], 8, separable=True)
    assert (checked, checked.is_proved()) == ([bases], False)
    assert lab.wilf_classes(bases, [], separable=True) == [[bases[0], bases[2]], [bases[1]]]


def test_finite_classes_are_classified_too():
    pairs = list(combinations(["123", "132", "213", "231", "312", "321"], 2))
    assert lab.wilf_classes(pairs, [], separable=True) == lab.wilf_classes(
        pairs, [], 8, separable=True
    )


def test_a_classification_that_cannot_be_proved_raises():
    with pytest.raises(ValueError, match="(?s)cannot decide the class of '231'.*up to length 6"):
        lab.wilf_classes(["231", "312"], "number_of_inversions", separable=True)


def test_results_are_stored_and_typeset():
    results = [
        lab.equidistributed(TREES, "iop", PATHS, "number_of_hills", shift=-1),
        lab.equidistributed(TREES, "iop", TREES, "rtop"),
        lab.wilf_classes(["132", "231", "12_21"], [], separable=True),
    ]
    for result in results:
        copy = pickle.loads(pickle.dumps(result))
        assert (copy, repr(copy), vars(copy)) == (result, repr(result), vars(result))
    assert str(latex(results[0].equation)) in latex(results[0])
    assert r"12\_21" in latex(results[2])
