"""The maps between generating trees: whole at small sizes, and on samples at a large one."""

import pickle
from itertools import takewhile

import pytest
from sage.misc.randstate import seed

from sage_schroder import (
    GeneratingTree,
    InversionSequences,
    PermutationClass,
    SchroderPaths,
    SeparablePermutations,
    Statistic,
)
from sage_schroder.bijections import between, by_generating_trees, inversion_sequence_to_permutation

FIFTEEN = """1324_2134 1324_3124 1423_4123 1432_4132 2134_2314 2314_3124 2314_3214 2413_3142
2413_4213 2431_3241 2431_4231 3241_3421 3412_4312 3421_4231 3421_4321""".split()
WEST = GeneratingTree(2, "(k) -> (3)...(k+1)(k+1)")
iar = Statistic("iar")


@pytest.mark.parametrize("basis", FIFTEEN)
def test_each_of_the_fifteen_goes_to_the_paths_with_iar(basis):
    f = between(PermutationClass(5, avoiding=basis), SchroderPaths(4))
    assert ("iar", "number_of_hills", -1) in f.transported_statistics()
    assert f.is_proved() and f.verify()
    g = between(SchroderPaths(), PermutationClass(avoiding=basis))
    with seed(0):
        path = SchroderPaths(60).random_element()
    w = g(path)
    assert w in PermutationClass(61, avoiding=basis) and (~g)(w) == path
    assert iar(w) == path.number_of_hills() + 1


@pytest.mark.parametrize(
    ("P", "Q", "is_proved", "keeps_iar"),
    [
        (PermutationClass(6, avoiding="2314_3214"), SeparablePermutations(6), True, True),
        (PermutationClass(5, avoiding="1243_2143"), SeparablePermutations(5), True, False),
        (PermutationClass(5, avoiding="1342_2341"), InversionSequences(5, "021"), True, False),
        (PermutationClass(6, avoiding="123"), PermutationClass(6, avoiding="231"), True, False),
        (PermutationClass(6, "1234_1432"), PermutationClass(6, "4321_2341"), True, False),
        (WEST(4), PermutationClass(5, avoiding="1342_1423"), True, False),
        (WEST(4), GeneratingTree(0, lambda k: [k + 1, *range(1, k + 2)])(4), False, False),
    ],
)
def test_a_map_of_one_size(P, Q, is_proved, keeps_iar):
    f = by_generating_trees(P, Q)
    assert (f.domain(), f.codomain(), f.is_proved()) == (P, Q, is_proved)
    assert (("iar", "iar", 0) in f.transported_statistics()) == keeps_iar
    assert f.verify()
    x = P.last()
    assert f.trace(x)[-1].object == f(x) == pickle.loads(pickle.dumps(f))(x)
    assert (~f).trace(f(x))[-1].object == x


def test_conditions_go_along_a_route():
    P = PermutationClass(6, avoiding="1324_2134").where(iar=3)
    assert between(P, SchroderPaths(5, hills=2)).verify()
    assert between(P, PermutationClass(6, avoiding="3421_4321").where(iar=3)).verify()
    with pytest.raises(ValueError, match="no bijection exists"):
        between(P, SchroderPaths(5, hills=1))


def test_the_first_zeros_of_a_sequence_become_iar():
    f = inversion_sequence_to_permutation(6)
    assert f == by_generating_trees(f.domain(), f.codomain())
    assert all(iar(f(e)) == len(list(takewhile((0).__eq__, e))) for e in f.domain())


def test_a_checked_map_raises_where_the_trees_differ():
    late = GeneratingTree(1, lambda k: [*range(2, k + 2)] if k < 20 else [k])
    f = by_generating_trees(PermutationClass(avoiding="213"), late)
    assert (~f)(f(range(1, 18))) == list(range(1, 18))
    with pytest.raises(ValueError, match="the trees differ"):
        f(range(1, 25))
    with pytest.raises(NotImplementedError, match="not proved"):
        f.is_injective()


@pytest.mark.parametrize(
    ("P", "Q", "message"),
    [
        (PermutationClass(avoiding="123"), SeparablePermutations(), "no common rule"),
        (SchroderPaths(), SeparablePermutations(), "has no generating tree"),
        (SeparablePermutations(4, iar=2), WEST(3), "has no generating tree"),
        (PermutationClass(4, avoiding="123").where(iar=1), WEST(3), "has no generating tree"),
        (SeparablePermutations(4), WEST, "two infinite sets"),
        (SeparablePermutations(4), WEST(5), "other levels"),
        (SeparablePermutations(4), InversionSequences(5, "021"), "other levels"),
        (PermutationClass(avoiding="1"), WEST, "no object of length 1"),
        ("123", WEST, "Sage sets"),
    ],
)
def test_refusals(P, Q, message):
    with pytest.raises(ValueError, match=message):
        by_generating_trees(P, Q)
