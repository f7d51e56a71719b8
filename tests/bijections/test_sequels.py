"""The maps of the neighbouring papers, against literal readings, known values and large objects."""

from collections import Counter
from math import comb

import pytest
from literal import paths, permutations, sequels, trees
from sage.combinat.q_analogues import q_factorial
from shapes import hard_paths, hard_permutations
from sizes import LARGE

from sage_schroder import (
    DiSkTrees,
    SchroderPath,
    SchroderPaths,
    SeparablePermutation,
    SeparablePermutations,
    bijections,
)
from sage_schroder.bijections.verification import Verifier

dinv, bounce, major_index = SchroderPath.dinv, SchroderPath.bounce, SchroderPath.major_index


def some_paths():
    return [*SchroderPaths()[:520], *(SchroderPaths(40).random_element() for _ in range(20))]


def some_trees():
    return [*DiSkTrees()[:520], *(DiSkTrees(25).random_element() for _ in range(20))]


def test_qt_statistics_and_zeta_are_their_definitions():
    zeta = bijections.zeta()
    for path in some_paths():
        word, image = "".join(path), zeta(path)
        assert (dinv(path), bounce(path)) == (sequels.dinv(word), sequels.bounce(word))
        assert (major_index(path), "".join(image)) == (
            sequels.major_index(word),
            sequels.zeta(word),
        )
        assert (dinv(path), path.area()) == (image.area(), bounce(image))
        assert (~zeta)(image) == path


def test_the_qt_symmetry_and_the_product_formula():
    for n in range(7):
        for d in range(n + 1):
            P = [p for p in SchroderPaths(n) if p.number_of_horizontals() == d]
            pairs = Counter((p.area(), bounce(p)) for p in P)
            assert pairs == Counter({pair[::-1]: count for pair, count in pairs.items()})
            majors = Counter(map(major_index, P))
            assert majors == Counter(comb(n, 2) - comb(d, 2) + p.area() - bounce(p) for p in P)
            below = q_factorial(n - d + 1) * q_factorial(n - d) * q_factorial(d)
            assert below.parent()(dict(majors)) * below == q_factorial(2 * n - d) if n else P


def test_qt_statistics_of_a_large_path_do_not_overflow():
    hills = SchroderPath(f"(UD)^{LARGE}")
    assert dinv(hills) == bounce(hills) == major_index(hills) // 2 == comb(LARGE, 2)


def test_theta_is_its_definition_and_exchanges_the_post_orders():
    def initial_plus(tree, sides):
        return (sequels.postorder(tree, sides) + "-").index("-")

    for tree in some_trees():
        literal = trees.parse(str(tree))
        image = sequels.theta(literal)
        assert str(bijections.postorder_involution()(tree)) == trees.text(image)
        assert initial_plus(literal, (0, 2)) == initial_plus(image, (2, 0))


def test_the_comtet_involution_is_its_definition():
    for n, fixed in enumerate([1, 2, 4, 12, 44, 184, 824], 1):
        f = bijections.comtet_involution(n)
        assert {tuple(w): tuple(f(w)) for w in f.domain()} == sequels.comtet(n)
        assert sum(f(w) == w for w in f.domain()) == fixed
    avoiders = SeparablePermutations(7, avoiding=["312"])
    assert f.restrict(avoiders, onto=avoiders).verify()
    assert bijections.comtet_involution(0)([]) == []


def test_the_examples_of_the_comtet_paper():
    f = bijections.comtet_involution()
    one, other = [2, 4, 5, 9, 6, 8, 7, 11, 10, 3, 1], [2, 1, 4, 3, 5, 9, 11, 10, 6, 8, 7]
    assert (f(one), f(other)) == (other, one)
    tree = permutations.eta((5, 2, 3, 4, 1, 9, 11, 10, 6, 8, 7))
    stepped = SeparablePermutation([5, 9, 6, 8, 7, 11, 10, 2, 3, 4, 1])
    assert list(permutations.of_tree(sequels.comtet_step(tree))) == list(stepped)
    assert f.trace([5, 2, 3, 4, 1, 9, 11, 10, 6, 8, 7])[2] == ("step", stepped.to_di_sk_tree())


def test_the_comtet_involution_refuses_too_many_steps(monkeypatch):
    monkeypatch.setattr("sage_schroder.limits.SECONDS", 10)
    with pytest.raises(ValueError, match="exchanging iar and comp would take"):
        bijections.comtet_involution()([2, 1, *range(3, 10**5 + 3)])


def test_flips_of_odd_chains_are_their_definition():
    for tree in some_trees():
        literal, n = trees.parse(str(tree)), tree.number_of_nodes() + 1
        representative, heads = sequels.representative(literal)
        image = bijections.odd_chain_flips(n)(tree)
        assert (str(image[0]), image[1]) == (trees.text(representative), heads)
        node = n // 2 + 1
        chains = [
            c
            for c in sequels.odd_chains(literal)
            if {*c} & {*trees.addresses(literal)[node - 1 : node]}
        ]
        flipped = sequels.flip(literal, chains[0]) if chains else literal
        assert str(bijections.flip_odd_chain(node=node)(tree)) == trees.text(flipped)


def test_the_orbits_of_the_flips_give_the_gamma_vector():
    for n, gamma in [
        (3, [1, 2]),
        (4, [1, 7]),
        (5, [1, 16, 10]),
        (6, [1, 30, 61]),
        (7, [1, 50, 219, 66]),
    ]:
        orbits = Counter(tree for tree, _ in bijections.ChainChoices(n))
        assert all(
            size == 2 ** (n - 1 - 2 * t.number_of_minus_nodes()) for t, size in orbits.items()
        )
        assert Counter(t.number_of_minus_nodes() for t in orbits) == dict(enumerate(gamma))


@pytest.mark.parametrize("n", range(1, 5))
def test_foata_and_zeilberger_is_its_six_rules(n):
    f = bijections.foata_zeilberger(n)
    table = {
        (label, sequels.pointed(tree, at)): sequels.foata_zeilberger(label, tree, at)
        for label in ("L1", "R1", "L2")
        for tree in sequels.weighted_trees(n)
        for at in sequels.subtrees(tree)
    }
    assert {tuple(x): str(f(x)) for x in f.domain()} == table
    assert sorted(map(str, f.codomain())) == sorted(
        sequels.pointed(tree, at)
        for size in (n + 1, n - 1)
        for tree in sequels.weighted_trees(size)
        for at in sequels.subtrees(tree)
        if (trees.at(tree, at) is None) == (size > n)
    )
    assert f.verify()


@pytest.mark.parametrize("n", range(1, 5))
def test_the_map_for_sulankes_recurrence_is_its_table(n):
    f = bijections.sulanke(n)
    triples = [
        (x, f"U{p}D", j) for x in "abc" for p in paths.all_paths(n) for j in range(1, 2 * n + 2)
    ]
    assert [str(f(x)) for x in f.domain()] == [sequels.sulanke(*triple) for triple in triples]
    assert sorted(map(str, f.codomain())) == sorted(sequels.marked_elevated_paths(n))
    assert f.verify()


def test_symmetries_are_their_definitions():
    for w in SeparablePermutations(5):
        assert bijections.reverse()(w) == list(w)[::-1]
        assert bijections.complement()(w) == [6 - entry for entry in w]
        assert bijections.inverse()(w) == [list(w).index(i) + 1 for i in range(1, 6)]
        tree = str(w.to_di_sk_tree())
        assert str(bijections.opposite_signs()(tree)) == "".join(
            trees.OTHER.get(c, c) for c in tree
        )
    for path in SchroderPaths(4):
        assert list(bijections.mirror()(path)) == ["DHU"["UHD".index(s)] for s in str(path)[::-1]]


@pytest.mark.parametrize("name", ["foata_zeilberger", "sulanke", "odd_chain_flips"])
def test_large_random_tuples_go_there_and_back(name):
    f = getattr(bijections, name)(LARGE // 100)
    for g in (f, ~f):
        assert Verifier(g).fault(g.domain().random_element()) is None


def test_deep_objects_go_there_and_back():
    size = LARGE // 10
    for path in hard_paths(size).values():
        assert (~bijections.zeta())(bijections.zeta()(path)) == path
    for w in hard_permutations(size).values():
        tree, f = w.to_di_sk_tree(), bijections.postorder_involution()
        assert f(f(tree)) == tree
        assert bijections.comtet_involution()(bijections.comtet_involution()(w)) == w


@pytest.mark.parametrize(
    ("name", "x", "cause"),
    [
        ("foata_zeilberger", ("L3", "[(.1.)]"), "one of L1, R1, L2"),
        ("foata_zeilberger", ("L1", "(.1.)"), "one part in square brackets"),
        ("foata_zeilberger", ("L1", "([.1].)"), "not at a place"),
        ("foata_zeilberger", ("L1", "([.]2.)"), "weight 2"),
        ("foata_zeilberger", ("L1", "([.]1(.1.))"), "wrong size"),
        ("foata_zeilberger", 5, "give a pair"),
        ("~foata_zeilberger", "[(.1(.1.))]", "not at a place"),
        ("~foata_zeilberger", "[.]", "not at a place"),
        ("sulanke", ("a", "UDUD", 1), "not elevated"),
        ("sulanke", ("a", "UDH", 1), "not elevated"),
        ("sulanke", ("a", "UHD", 4), "from 1 to 3"),
        ("sulanke", ("a", "UHHD", 1), "size 2, not 1"),
        ("~sulanke", "U[U]DHD", "not at a place"),
        ("~sulanke", "[U]D", "not at a place"),
        ("~sulanke", "U]HH[D", "not at a place"),
        ("~odd_chain_flips", (".", [1]), "no odd chain with the head 1"),
    ],
)
def test_a_wrong_tuple_is_refused_with_its_cause(name, x, cause):
    f = getattr(bijections, name.strip("~"))(1)
    with pytest.raises(ValueError, match=cause):
        (~f if name[0] == "~" else f)(x)


def test_pointed_objects_are_read_as_they_print():
    for f in (bijections.foata_zeilberger(2), bijections.sulanke(2)):
        for P in (f.domain(), f.codomain()):
            assert all(P(str(x)) == P(tuple(x)) == P(f" {x}\n") == x for x in P)
