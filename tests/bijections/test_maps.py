"""Every map against its literal definition, the paper's figures, and on large objects."""

from itertools import product

import published
import pytest
from literal import paths, permutations, trees
from sage.rings.integer_ring import ZZ
from shapes import hard_paths, hard_permutations
from sizes import EXHAUSTIVE, LARGE

from sage_schroder import DiSkTree, SchroderPath, SchroderPaths, SeparablePermutation, bijections
from sage_schroder.bijections.verification import Verifier


def permutation(tree):
    return str(list(permutations.of_tree(tree)))


def iar_to_comp(n):
    return {
        permutation(trees.direct(p)): permutation(trees.kappa(paths.flip(p)))
        for p in paths.all_paths(n)
    }


# For each map: its size for the semilength n, and its table there as text.
OF_FAMILIES = {
    "hills_to_iar": (0, lambda n: {p: permutation(t) for p, t in trees.composite(n).items()}),
    "hills_to_first_minus": (
        0,
        lambda n: {p: trees.text(t) for p, t in trees.composite(n).items()},
    ),
    "hills_to_iar_direct": (
        0,
        lambda n: {p: permutation(trees.direct(p)) for p in paths.all_paths(n)},
    ),
    "ground_horizontals_to_comp": (
        0,
        lambda n: {p: permutation(trees.kappa(p)) for p in paths.all_paths(n)},
    ),
    "iar_to_comp": (1, iar_to_comp),
    "eta": (
        1,
        lambda n: {
            str(list(w)): trees.text(permutations.eta(w)) for w in permutations.all_separable(n + 1)
        },
    ),
    "tau": (1, lambda n: {trees.text(t): trees.text(trees.tau(t)) for t in trees.all_trees(n + 1)}),
    "hill_free_to_little": (
        0,
        lambda n: {p: paths.flip(p) for p in paths.all_paths(n) if not paths.hills(p)},
    ),
}


def words(length, radix):
    return product(*[range(radix)] * (length - 1), *[range(2)] * (length > 0))


def marked(n, k):
    candidates = [p for p in paths.all_paths(n - 1) if paths.hills(p) > k]
    return [(p, t) for p in candidates for t in words(paths.hills(p) - k, 4)]


def path_recurrence(lift, radix, n, k):
    little = lift is paths.psi
    return {
        (p, word): paths.with_hills_kept(lift, p, word, k)
        for p in paths.all_paths(n - 1)
        if paths.hills(p) >= k - 1
        and not (little and (paths.ground_horizontals(p) or paths.hills(p) == k))
        for word in words(max(paths.hills(p) - k, 0), radix)
    }


def rho(n, k):
    return {
        (trees.text(t), word): trees.text(trees.rho(t, word, k))
        for t in trees.all_trees(n - 1)
        if trees.first_minus(t) >= k - 1 and k >= 1
        for word in words(max(trees.first_minus(t) - k, 0), 2)
    }


def weighted_psi(n, k):
    fixed = [x for x in marked(n, k) if paths.cancel(*x) == x]
    return {(p, t): paths.with_hills_kept(paths.psi, p, t, k) for p, t in fixed}


OF_RECURRENCES = {
    "Phi": (0, lambda n, k: path_recurrence(paths.phi, 2, n, k)),
    "Psi": (0, lambda n, k: path_recurrence(paths.psi, 3, n, k)),
    "rho": (1, rho),
    "cancellation": (0, lambda n, k: {x: paths.cancel(*x) for x in marked(n, k)}),
    "weighted_Psi": (0, weighted_psi),
}


def text(x):
    return (str(x[0]), x[1]) if isinstance(x, bijections.Pair) else str(x)


def check(f, table):
    assert {text(x): text(f(x)) for x in f.domain()} == table
    assert f.domain().cardinality() == len(table) == f.codomain().cardinality()
    assert f.verify() is True


@pytest.mark.parametrize("name", OF_FAMILIES)
def test_maps_of_families(name):
    shift, table = OF_FAMILIES[name]
    for n in range(EXHAUSTIVE + 1):
        check(getattr(bijections, name)(n + shift), table(n))
    if name not in ("tau", "hill_free_to_little"):
        assert all(getattr(bijections, name)(5, k).verify() for k in range(-1, 8))


@pytest.mark.parametrize("name", OF_RECURRENCES)
def test_recurrence_maps(name):
    shift, table = OF_RECURRENCES[name]
    for n in range(1 + shift, EXHAUSTIVE + 1 + shift):
        for k in range(n + 2):
            check(getattr(bijections, name)(n, k), table(n, k))
        check(getattr(bijections, name)(n, -1), {})


def test_phi_and_psi_are_the_case_of_no_hills():
    for n in range(1, EXHAUSTIVE + 1):
        check(bijections.phi(n), path_recurrence(paths.phi, 2, n, 0))
        check(bijections.psi(n), path_recurrence(paths.psi, 3, n, 0))


def test_the_figures_of_the_paper():
    for maker, figures in ((bijections.phi, published.PHI), (bijections.psi, published.PSI)):
        for path, word, image in figures:
            f = maker(SchroderPath(image).semilength())
            assert str(f((path, word))) == image
            assert (~f)(image) == (SchroderPath(path), tuple(map(int, word)))
    for tree, k, images in published.RHO:
        f = bijections.rho(DiSkTree(tree).number_of_nodes() + 2, k)
        for word, image in images.items():
            assert str(f((tree, word))) == image
            assert (~f)(image) == (DiSkTree(tree), tuple(map(int, word)))


def test_worked_values():
    small = "HH", "HUD", "UDH", "UDUD", "UHD", "UUDD", "UHDUDHUD"
    for f, images in [
        (bijections.ground_horizontals_to_comp(), "123 132 213 312 231 321 341265"),
        (bijections.hills_to_iar_direct(), "312 132 231 123 213 321 135426"),
    ]:
        assert list(map(f, small)) == list(map(SeparablePermutation, images.split()))


@pytest.mark.parametrize("name", [*OF_FAMILIES, *OF_RECURRENCES, "phi", "psi"])
def test_random_objects_of_semilength_300(name):
    f = getattr(bijections, name)(*((300, 4) if name in OF_RECURRENCES else (300,)))
    assert f.transported_statistics()
    for g in (f, ~f):
        for _ in range(5):
            x = g.domain().random_element()
            assert Verifier(g).fault(x) is None
            assert text(g(x)) in g.codomain()


def test_the_composite_is_the_recurrences_one_after_another():
    for _ in range(10):
        path = smaller = SchroderPaths(150).random_element()
        moves = []
        for n in range(150, 0, -1):
            k = smaller.number_of_hills()
            smaller, word = (~bijections.Phi(n, k))(smaller)
            moves.append((n, k, word))
        tree = None
        for _, k, word in reversed(moves):
            tree = trees.rho(tree, word, k + 1)
        assert str(path.to_di_sk_tree()) == trees.text(tree)


@pytest.mark.parametrize(
    "name", ["hills_to_iar", "hills_to_iar_direct", "ground_horizontals_to_comp"]
)
def test_large_objects_go_there_and_back(name):
    f = getattr(bijections, name)()
    _, (source, target, _) = f.transported_statistics()
    for path in [SchroderPaths(LARGE).random_element(), *hard_paths(LARGE).values()]:
        w = f(path)
        assert (~f)(w) == path
        assert getattr(w, target)() == getattr(path, source)() + 1
    for w in hard_permutations(LARGE).values():
        assert f((~f)(w)) == w


def test_marked_paths_give_the_weighted_recurrence():
    u, v = ZZ["u,v"].gens()

    def r(n, k):
        return sum((path.weight() for path in SchroderPaths(n, k)), 0 * u)

    for n, k in [(i, j) for i in range(1, 7) for j in range(i + 1)]:
        f = bijections.cancellation(n, k)
        total = sum(x.weight() for x in f.domain())
        assert total == (1 + v) * sum((2 - u + v) ** m * r(n - 1, k + m + 1) for m in range(n))
        assert r(n, k) == r(n - 1, k - 1) + u * r(n - 1, k) + total
        assert all(f(x) == x or f(x).weight() == -x.weight() for x in f.domain())
        assert {x for x in f.domain() if f(x) == x} == set(bijections.weighted_Psi(n, k).domain())
