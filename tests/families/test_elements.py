"""The methods of paths, trees and permutations."""

import copy
import inspect
import pickle
from itertools import permutations as orderings
from itertools import product

import published
import pytest
from literal import paths, permutations, trees
from sage.combinat.dyck_word import DyckWords
from sage.combinat.ordered_tree import OrderedTrees
from sage.combinat.permutation import Permutation, Permutations
from shapes import hard_paths, hard_permutations, zigzag
from sizes import LARGE

from sage_schroder import (
    DiSkTree,
    DiSkTrees,
    LittleSchroderPaths,
    SchroderPath,
    SchroderPaths,
    SeparablePermutation,
    SeparablePermutations,
    lab,
)


def test_path_statistics_and_places():
    for word in (p for n in range(7) for p in paths.all_paths(n)):
        path, heights = SchroderPath(word), paths.heights(word)
        for name, statistic in paths.STATISTICS.items():
            assert getattr(path, name)() == statistic(word)
        places = range(len(word))
        assert path.peaks() == [i for i in places if word[i : i + 2] == "UD"]
        assert path.hills() == [i for i in path.peaks() if heights[i] == 0]
        assert path.valleys() == [i for i in places if word[i : i + 2] == "DU"]
        assert path.basins() == [
            i for i in places if word[i] == "D" and word[i + 1 :].lstrip("H")[:1] == "U"
        ]
        assert path.closures() == [i for i in places if word[i] == "D" and heights[i] == 1]
        assert list(map(str, path.hill_decomposition())) == paths.cut_at(word, "UD")
        assert SchroderPath.from_hill_decomposition(path.hill_decomposition()) == path
        assert SchroderPath.from_square_grid(path.to_square_grid()) == path


def test_in_looks_for_a_factor():
    factors = ["".join(steps) for k in range(4) for steps in product("UHD", repeat=k)]
    for word in paths.all_paths(4):
        path = SchroderPath(word)
        assert [f for f in factors if f in path] == [f for f in factors if f in word]
        assert ("UH+D" in path) == any(f"U{'H' * k}D" in word for k in range(1, 4))
    path = SchroderPath("UUHDD")
    assert all(word in path for word in ("u^2 h", [0, -1], SchroderPath("UHD"), SchroderPath("")))
    assert not any(word in path for word in ("UX", None, 1, SchroderPath("UD")))


def test_paths_extend_dyck_words():
    for word in DyckWords(5):
        path = SchroderPath(word)
        assert (path.area(), path.peaks(), path.height()) == (
            word.area(),
            word.peaks(),
            word.height(),
        )
        assert path.to_dyck_word() == word
    with pytest.raises(ValueError, match="step 2 is horizontal"):
        SchroderPath("UHD").to_dyck_word()


def test_little_paths_are_the_plane_trees_with_no_only_child():
    def leaves(tree):
        return float("inf") if len(tree) == 1 else sum(map(leaves, tree)) or 1

    expected = {tree for size in range(1, 10) for tree in OrderedTrees(size) if leaves(tree) == 5}
    images = {path.to_ordered_tree(): path for path in LittleSchroderPaths(4)}
    assert set(images) == expected
    assert all(SchroderPath.from_ordered_tree(tree) == path for tree, path in images.items())
    with pytest.raises(ValueError, match="just one child"):
        SchroderPath.from_ordered_tree(OrderedTrees()([[[]], []]))
    with pytest.raises(ValueError, match="not little"):
        SchroderPath("H").to_ordered_tree()


def test_tree_statistics_and_structure():
    def groups(addresses, side):
        found = {}
        for number, address in enumerate(addresses, 1):
            found.setdefault("".join(map(str, address)).rstrip(side), []).append(number)
        return sorted(found.values())

    for nested in (t for n in range(1, 7) for t in trees.all_trees(n)):
        tree, addresses = DiSkTree(nested), trees.addresses(nested)
        for name, statistic in trees.STATISTICS.items():
            assert getattr(tree, name)() == statistic(nested)
        assert tree.label_sequence() == tuple(trees.labels(nested))
        assert (tree.right_chains(), tree.levels()) == (
            groups(addresses, "2"),
            groups(addresses, "0"),
        )
        assert tree.is_right_branching() == (nested is not None and nested[0] is None)
        assert DiSkTree(tree.to_labelled_binary_tree()) == tree
        parts = tree.iar_decomposition()
        assert trees.assemble([trees.parse(str(part)) for part in parts]) == nested
        assert DiSkTree.from_iar_decomposition(parts) == tree


def test_graftings():
    for nested in trees.all_trees(5):
        for i, address in enumerate(trees.addresses(nested), 1):
            node, tree = trees.at(nested, address), DiSkTree(nested)
            for small in trees.all_trees(3):
                for side, graft in ((0, tree.graft_left), (2, tree.graft_right)):
                    if node[side] or (side == 2 and small[1] == node[1]):
                        with pytest.raises(ValueError, match="already has|right chain"):
                            graft(small, i)
                    else:
                        assert graft(small, i) == DiSkTree(
                            trees.put(nested, (*address, side), small)
                        )
    with pytest.raises(ValueError, match="no node 2"):
        DiSkTree("(.+.)").graft_left(".", 2)


def test_sharp_puts_the_other_tree_right_after_the_root():
    for first in (t for n in (2, 3, 4) for t in DiSkTrees(n) if t.is_right_branching()):
        for second in DiSkTrees()[:31]:
            root, *rest = first.label_sequence()
            assert first.sharp(second).label_sequence() == (root, *second.label_sequence(), *rest)
    with pytest.raises(ValueError, match="not right-branching"):
        DiSkTree("((.+.)+.)").sharp(".")


def test_the_figure_of_trees_with_one_label_sequence():
    assert {form: form in DiSkTrees() for form in published.SAME_LABELS} == published.SAME_LABELS


def test_separability_and_its_witness():
    for w in (w for n in range(8) for w in orderings(range(1, n + 1))):
        if permutations.is_separable(w):
            assert list(SeparablePermutation(list(w))) == list(w)
            continue
        with pytest.raises(ValueError, match="not separable") as refusal:
            SeparablePermutation(list(w))
        entries, pattern = str(refusal.value).split("its entries ")[1].split(" form the pattern ")
        witness = list(map(int, entries.split(",")))
        assert [entry for entry in w if entry in witness] == witness
        assert pattern in ("2413", "3142")
        assert permutations.standard(witness) == tuple(map(int, pattern))


def test_statistics_of_any_permutation(rng):
    samples = [rng.sample(range(1, n + 1), n) for n in range(20) for _ in range(15)]
    for w in samples:
        for name in set(permutations.STATISTICS) & set(lab.__all__):
            assert getattr(lab, name)(w) == permutations.STATISTICS[name](w)
        for boundary in (0, float("inf")):
            assert lab.number_of_double_descents(w, boundary) == permutations.double_descents(
                w, boundary
            )
    with pytest.raises(ValueError, match="boundary must be"):
        lab.number_of_double_descents([1], 5)
    with pytest.raises(ValueError, match="not between 1 and 2"):
        lab.iar(Permutation([1, 99], check=False))


def test_sums_and_symmetries():
    for w in SeparablePermutations(5):
        first, *rest = w.direct_components()
        assert (first.direct_sum(*rest), len(rest) + 1) == (w, w.comp())
        first, *rest = w.skew_components()
        assert (first.skew_sum(*rest), len(rest) + 1) == (w, w.reverse().comp())
        assert SeparablePermutation.from_iar_decomposition(w.iar_decomposition()) == w
        assert SeparablePermutation(w.to_permuta()) == w
        images = w.symmetries()
        assert {x.to_permuta() for x in images} == set(w.to_permuta().all_syms())
        assert all(isinstance(x, SeparablePermutation) for x in images)
    outside = SeparablePermutation([1]).direct_sum("2413")
    assert (outside, outside.parent()) == ([1, 3, 5, 2, 4], Permutations())


def test_conversions_are_combinatorial_maps():
    """Sage's decorator leaves no trace by default, so read the source."""

    for kind in (SchroderPath, DiSkTree, SeparablePermutation):
        names = [n for n in vars(kind) if n.startswith("to_") and n != "to_square_grid"]
        assert names
        for name in names:
            assert inspect.getsource(getattr(kind, name)).lstrip().startswith("@combinatorial_map")


def test_elements_are_the_same_whichever_parent_made_them():
    for small, whole in [
        (LittleSchroderPaths(3, 1), SchroderPaths()),
        (DiSkTrees(4, 2), DiSkTrees()),
        (SeparablePermutations(4, comp=2), SeparablePermutations()),
    ]:
        for x in small:
            twin = whole(str(x))
            assert (x.parent(), x, hash(x), copy.deepcopy(x)) == (whole, twin, hash(twin), twin)
            assert not x != twin
    assert sorted(set(SchroderPaths()[:40])) == SchroderPaths()[:40]
    assert SchroderPath("") != DiSkTree(".") != "."


def test_large_objects_print_compare_and_pickle():
    large = [*hard_paths(LARGE).values(), *hard_permutations(LARGE).values()]
    large += [w.to_di_sk_tree() for w in large[-5:]]
    for x in large:
        twin = pickle.loads(pickle.dumps(x))
        assert twin == x == x.parent()(str(x))
        assert hash(twin) == hash(x)
        assert len(repr(x)) < 150


@pytest.mark.parametrize("n", [2**16 + 1, 2**16 + 2])
def test_a_permutation_is_read_on_either_side_of_a_shallow_stack(n):
    entries = zigzag(n, True)
    right_comb = "".join(f"(.{'+-'[i % 2]}" for i in range(n - 1)) + "." + ")" * (n - 1)
    assert SeparablePermutation(entries).to_di_sk_tree() == DiSkTree(right_comb)
    entries = zigzag(n + 4, True)
    least = min(entries[-4:])
    with pytest.raises(ValueError, match="form the pattern 2413"):
        SeparablePermutation(entries[:-4] + [least + rise for rise in (1, 3, 0, 2)])


def test_deep_trees_convert():
    depth = LARGE // 10
    tree = SeparablePermutation(range(1, depth)).to_di_sk_tree()
    assert DiSkTree(tree.to_labelled_binary_tree()) == tree
    path = SchroderPath(f"U^{depth} D^{depth}")
    assert SchroderPath.from_ordered_tree(path.to_ordered_tree()) == path
