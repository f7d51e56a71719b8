"""Results on finite sets: with no statistic, and on sets that print all their elements."""

import pytest
from sage.sets.finite_enumerated_set import FiniteEnumeratedSet

from sage_schroder import SchroderPaths, SeparablePermutations, bijections, lab


def test_finite_sets_are_compared_by_their_numbers_alone():
    A, B = (SeparablePermutations(avoiding=["123", p]) for p in ("321", "21"))
    assert lab.equidistributed(A, [], A, [])
    assert lab.equidistributed(A, [], B, []).counts == (len(list(A)), len(list(B)))
    assert lab.equidistributed(SchroderPaths(4), [], SeparablePermutations(5), [])
    verdict = lab.equidistributed(SchroderPaths(2), [], FiniteEnumeratedSet([]), [])
    assert repr(verdict).startswith("False: the elements are 6 and 0")


def test_a_listed_set_is_not_printed_whole():
    P = SeparablePermutations(6)
    S = FiniteEnumeratedSet(P.list())
    f = bijections.reverse().restrict(S)
    with pytest.raises(ValueError, match="is not in") as refusal:
        f(P[0][:3])
    results = [
        lab.equidistributed(S, "iar", S, "comp"),
        lab.equidistributed(S, "iar", P, "number_of_descents"),
        lab.equidistributed(S, lambda w: (0,) * 3000, S, lambda w: (1,)),
        lab.find_statistics(S, P.distribution("iar")),
        lab.preserved_statistics(f).checked,
        lab.sample_distribution(S, "iar", 5),
        f,
        refusal.value,
    ]
    assert len(repr(S)) > 7000
    assert [len(repr(result)) < 1000 for result in results] == [True] * len(results)
