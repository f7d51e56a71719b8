"""The five further families: their sets, their texts and their faults."""

import pickle
from collections import Counter
from itertools import combinations, product

import pytest
from literal import atlas
from sage.combinat.ordered_tree import OrderedTree, OrderedTrees
from sage.misc.sage_unittest import TestSuite as SageTests
from sizes import LARGE

from sage_schroder import (
    Dissection,
    Dissections,
    GuillotineRectangulation,
    GuillotineRectangulations,
    SchroderPaths,
    SchroderTree,
    SchroderTrees,
    SeparablePermutations,
    WellWeightedTree,
    WellWeightedTrees,
    Zebra,
    Zebras,
)

SETS = [SchroderTrees, Dissections, WellWeightedTrees, Zebras, GuillotineRectangulations]


@pytest.mark.parametrize("n", range(6))
def test_the_sets_and_their_orders(n):
    weighted = sorted(atlas.well_weighted_trees(n), key=atlas.postfix)
    assert list(map(str, WellWeightedTrees(n))) == list(map(atlas.binary_text, weighted))
    trees = sorted(
        atlas.schroder_trees(n + 1), key=lambda t: weighted.index(atlas.well_weighted_tree(t))
    )
    assert list(map(str, SchroderTrees(n + 1))) == list(map(atlas.text, trees))
    dissections = [d.diagonals() for d in Dissections(n + 2)]
    assert dissections == list(map(atlas.diagonals, trees))
    assert sorted(dissections) == sorted(atlas.dissections(n + 2))
    zebras = [z.columns() for z in Zebras(n)]
    assert zebras == [atlas.zebra(str(path)) for path in SchroderPaths(n)]
    assert sorted(zebras) == sorted(atlas.zebras(n))
    rooms = [r.rooms() for r in GuillotineRectangulations(n + 1)]
    assert rooms == [atlas.rooms(tuple(w)) for w in SeparablePermutations(n + 1)]
    assert list(map(str, GuillotineRectangulations(n + 1))) == list(
        map(atlas.rectangulation, rooms)
    )


@pytest.mark.parametrize("sets", SETS)
def test_a_family_is_a_full_enumerated_set(sets, rng):
    for P in (sets(), sets(4), sets(4).last()):
        SageTests(P).run(raise_on_failure=True, max_runs=30)
    listed = sets(5).list()
    assert [sets(5).unrank(rank) for rank in range(len(listed))] == listed == sorted(listed)
    assert all(sets(5)(str(x)) == sets(5)(repr(x)) == x and x not in sets(4) for x in listed)
    assert sets()[:40] == [x for n in range(sets().least_size, 7) for x in sets(n)][:40]
    rank = rng.randrange(sets(40).cardinality())
    assert sets(40).rank(sets(40).unrank(rank)) == rank
    drawn = Counter(sets(4).random_element() for _ in range(100 * sets(4).cardinality()))
    assert set(drawn) == set(sets(4)) and all(55 < times < 150 for times in drawn.values())


@pytest.mark.parametrize("sets", SETS)
def test_the_engine_ranks_as_the_shortcut_does(sets, rng):
    P = sets(9)
    everything = P.where("case", list(P.family.case_names()))
    assert everything.planner.closed_form is None and everything.cardinality() == P.cardinality()
    for rank in rng.sample(range(P.cardinality()), 2):
        assert everything.rank(P.unrank(rank)) == P.rank(P.unrank(rank)) == rank


@pytest.mark.parametrize("sets", SETS)
def test_a_large_element_is_drawn_written_and_read(sets):
    x = sets(LARGE // 10).random_element()
    assert pickle.loads(pickle.dumps(x)) == x and x in sets(LARGE // 10)
    assert len(repr(x)) < 200


def test_deep_elements_need_no_recursion():
    n = 20000
    nested = []
    for _ in range(n):
        nested = [[], nested]
    assert str(SchroderTree(nested)) == "(." * n + "." + ")" * n
    fan = Dissection(n, [(0, j) for j in range(2, n - 1)])
    assert str(fan.to_schroder_tree()) == "(" * (n - 2) + "." + ".)" * (n - 2)
    spiral = GuillotineRectangulation("(.|(./" * n + "." + "))" * n)
    assert GuillotineRectangulation(spiral.rooms()[::-1]) == spiral


def test_just_the_sets_of_diagonals_that_do_not_cross_are_read(rng):
    for k in range(5):
        for chosen in combinations(atlas.chords(7), k):
            given = [rng.sample(chord, 2) for chord in rng.sample(chosen, k)]
            if atlas.is_dissection(chosen):
                assert Dissection(7, given).diagonals() == chosen
            else:
                with pytest.raises(ValueError, match="cross"):
                    Dissection(7, given)


def test_just_the_zebras_are_read():
    for width in range(3):
        for columns in product(product(range(-1, 3), range(4), "w"), repeat=width):
            assert (columns in Zebras()) == atlas.is_zebra(columns)
            assert not atlas.is_zebra(columns) or Zebra(columns).columns() == columns


def test_every_drawing_on_a_grid_is_read_or_refused(rng):
    seen = Counter()
    for tiles in atlas.tilings(4, 3):
        text, shuffled = atlas.rectangulation(tiles), rng.sample(tiles, len(tiles))
        fault = "four rooms" if atlas.has_a_cross(tiles) else "no cut" if "?" in text else None
        seen[fault] += 1
        if fault:
            with pytest.raises(ValueError, match=fault):
                GuillotineRectangulation(shuffled)
        else:
            assert str(GuillotineRectangulation(shuffled)) == text
    assert len(seen) == 3


def test_ordered_trees():
    for tree in (tree for nodes in range(1, 8) for tree in OrderedTrees(nodes)):
        if any(len(node) == 1 for node in tree.pre_order_traversal_iter()):
            assert tree not in SchroderTrees()
        else:
            ours = SchroderTree.from_ordered_tree(tree)
            assert (str(ours), ours.to_ordered_tree()) == (atlas.text(tree), tree)
            assert list(map(str, ours.children())) == list(map(atlas.text, tree))
            assert (
                SchroderTree(str(tree))
                == SchroderTree.from_bracketing(ours.to_bracketing())
                == ours
            )


PASTED = {
    SchroderTree("((...)(..))"): [
        *("(xxx)(xx)", "((a b c)(d e))", "(…)(..)", "((a,b,c),\r\n (d,e))", "[[[],[],[]],[[],[]]]"),
        *(r"$\left(x_1 x_{2} x_3\right)(x_{10}\,x_n)$", "(x₁x₂x₃)(x₄x₅)", "\ufeff(•••)(••)\n"),
        (((), (), ()), ((), ())),
    ],
    Dissection(6, [(0, 3), (3, 5)]): [
        *("6, ((0,3), (3,5))", "(6, [(3, 5), (3, 0)])", "6: 0–3, 3–5", "{6, {{0, 3}, {3, 5}}}"),
        *(r"$6,\ \{(0,3),(3,5)\}$.", (6, {(0, 3), frozenset((3, 5))}), [6, "(0,3) (3,5)"]),
        (6, iter([[0, 3], [3, 5]])),
    ],
    Dissection(5): ["5", "5, ()", (5, [])],
    Dissection(5, [(1, 3)]): ["5, ((1,3))", "(5, ((1, 3),))"],
    WellWeightedTree("(.2(.1.))"): ["( . 2 ( . 1 . ) )\n", r"$(\bullet 2 (\cdot\,1 \cdot))$"],
    Zebra("(0,2,w)(1,2,b)"): ["(0, 2, W), (1, 2, black).", "[(0, 2, 'w'), (1, 2, 'b')]"],
    Zebra(): ["", "ε", " ", []],
    GuillotineRectangulation("(./(.|.))"): [
        " (. / (. | .))",
        r"(./(\cdot \mid \cdot))",
        "((0,0,3,1), (0,1,2,3), (2,1,3,3))",
    ],
}


def test_pasted_input():
    for element, forms in PASTED.items():
        assert [element.parent()(form) for form in forms] == [element] * len(forms)


def itself():
    cycle = [[]]
    cycle.append(cycle)
    return cycle


@pytest.mark.parametrize(
    ("kind", "given", "cause"),
    [
        (SchroderTree, "", "it ends where there should be '\\(' or a leaf"),
        (SchroderTree, "((..)", "it ends where there should be '\\)'"),
        (SchroderTree, "(..))", "character 5 is '\\)'"),
        (SchroderTree, "((..))", "character 6 .* at least two"),
        (SchroderTree, "(x_{12} + x)", "character 9 is '\\+'"),
        (SchroderTree, "(.1.)", "character 3 is '1'"),
        (SchroderTree, "hello world", "all the same or all different"),
        (SchroderTree, "UUDD", "to_schroder_tree"),
        (SchroderTree, [[], [[], []], [[]]], "node 6 in pre-order has just one child"),
        (SchroderTree, OrderedTree([[[], []]]), "this OrderedTree .* node 1"),
        (SchroderTree, [[], 3], "3 is not a list of children"),
        (SchroderTree, itself(), "contains itself"),
        (Dissection, "((0,3), (3,5))", "start with the number of vertices"),
        (Dissection, "0-3, 3-5", "start with the number of vertices"),
        (Dissection, [(0, 3), (3, 5)], "give the number of vertices"),
        (Dissection, "6, ((0,3), ", "cut short"),
        (Dissection, "6, ((0,3), (3,x))", "character 13 is '3' where there should be a diagonal"),
        (Dissection, "6, ((1,6))", "vertices, which are 0 to 5"),
        (Dissection, "6, ((-1,3))", "vertices, which are 0 to 5"),
        (Dissection, "6, ((0,5))", "a side"),
        (Dissection, "6, ((2,2))", "one vertex"),
        (Dissection, "6, ((0,3), (3,0))", "twice"),
        (Dissection, (6, [(0, 2.5)]), "is not a diagonal"),
        (Dissection, (6, 3), "a list in which each item is a diagonal"),
        (Dissection, 1, "at least 2 vertices"),
        (Dissection, 10**12, "limited to"),
        (WellWeightedTree, "(. + .)", "character 4 is '\\+' where there should be '1' or '2'"),
        (WellWeightedTree, "((.2.)1.)", "node 1 has weight 2"),
        (WellWeightedTree, 3, "give its text"),
        (Zebra, "(1,2,w)", "bottom at 0"),
        (Zebra, "(0,0,w)", "no cell"),
        (Zebra, "(0,3,w)(0,2,w)", "lower top than column 1"),
        (Zebra, "(0,3,w)(1,3,w)(0,3,w)", "lower bottom than column 2"),
        (Zebra, "(0,1,red)", "colour 'red'"),
        (Zebra, "UD", "character 1 is 'U' where there should be a column"),
        (Zebra, [(0, 1)], "is not a column"),
        (Zebra, [(0, 10**30, "w")], "limited to"),
        (
            GuillotineRectangulation,
            "(.-.)",
            "character 3 is '-' where there should be '\\|' or '/'",
        ),
        (GuillotineRectangulation, "(./(./.))", r"as in \(\(./.\)/.\)"),
        (GuillotineRectangulation, [], "no room"),
        (GuillotineRectangulation, [(0, 1, 1, 0)], "top < bottom"),
        (GuillotineRectangulation, [(0, 0, 1, 1), (2, 0, 3, 1)], "leave a gap"),
        (GuillotineRectangulation, [(0, 0, 1, 1)] * 3, "overlap"),
    ],
)
def test_a_fault_is_named(kind, given, cause):
    with pytest.raises(ValueError, match=cause):
        kind(given)


def test_lists_that_share_their_items_are_refused_at_once():
    tree = []
    for _ in range(200):
        tree = [tree, tree]
    assert tree not in SchroderTrees(5)
