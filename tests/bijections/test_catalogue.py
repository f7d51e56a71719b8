"""The catalogue, routes through it, restrictions, and searches for maps and statistics."""

import pickle
import runpy
from collections import Counter
from itertools import product
from pathlib import Path

import pytest
from literal import paths
from sage.combinat.dyck_word import DyckWords
from sage.combinat.permutation import Permutations
from sage.misc.sage_unittest import TestSuite as SageSuite
from sage.sets.set import Set

from sage_schroder import (
    DiSkTrees,
    Dissections,
    GuillotineRectangulations,
    LittleSchroderPaths,
    SchroderPaths,
    SchroderTrees,
    SeparablePermutations,
    WellWeightedTrees,
    Zebras,
    bijections,
    lab,
)

CATALOGUE = bijections.catalogue()
PAIR = ["number_of_hills", "number_of_ground_horizontals"]


def reflect(path):
    return "".join(path)[::-1].translate(str.maketrans("UD", "DU"))


def large_sets(n):
    return [
        SchroderPaths(n),
        DiSkTrees(n + 1),
        SeparablePermutations(n + 1),
        Zebras(n),
        GuillotineRectangulations(n + 1),
    ]


def little_sets(n):
    return [
        LittleSchroderPaths(n),
        SchroderPaths(n, 0),
        SeparablePermutations(n + 1, comp=1),
        DiSkTrees(n + 1, 1),
        SchroderTrees(n + 1),
        Dissections(n + 2),
        WellWeightedTrees(n),
    ]


@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry.name)
def test_each_entry_is_a_public_map_that_verifies_and_traces(entry):
    assert entry.name in bijections.__all__ and entry.source and entry.statistics
    f = entry(*entry.example) if len(entry.example) == 2 else entry(3 if entry.example else 6)
    assert f.transported_statistics() == entry.statistics
    for g in (f, ~f):
        assert g.verify()
        assert pickle.loads(pickle.dumps(g)) == g
        for x in g.domain()[::7]:
            assert g.trace(x)[-1].object == g(x)
        assert g.trace(x).svg().startswith("<svg")


def test_the_pictures_in_the_manual_are_those_of_the_catalogue():
    picture = CATALOGUE.svg()
    assert all(f">{entry.name}<" in picture for entry in CATALOGUE)
    manual = Path(__file__).parents[2] / "doctests"
    for name, drawn in runpy.run_path(manual / "make_atlas.py")["pictures"]().items():
        assert drawn == (manual / name).read_text("utf-8"), "run doctests/make_atlas.py"
    assert pickle.loads(pickle.dumps(CATALOGUE)) == CATALOGUE


@pytest.mark.parametrize("sets", [large_sets, little_sets])
def test_a_route_joins_any_two_sets_that_correspond(sets):
    for P, Q in product(sets(3), repeat=2):
        f = bijections.between(P, Q)
        assert (f.domain(), f.codomain()) == (P, Q)
        assert Counter(map(f, P)) == Counter(Q)
    for P, Q in product(sets(300)[:1], sets(300)):
        assert bijections.between(P, Q)(P.random_element()) in Q


def test_routes_of_other_kinds():
    def name(P, Q, **options):
        f = bijections.between(P, Q, **options)
        assert (f.domain(), f.codomain()) == (P, Q)
        return repr(f).split(":")[0].removeprefix("Bijection ")

    assert name(SchroderPaths(), DiSkTrees()) == "hills_to_first_minus"
    assert name(Zebras(10**6), Zebras(10**6)) == "identity"
    pairs = bijections.Phi(4, 1).domain(), bijections.rho(5, 2).domain()
    assert name(*pairs) == "~rho * hills_to_first_minus * Phi"
    assert name(*(SeparablePermutations(5, avoiding=[p]) for p in ("312", "132"))) == "complement"
    theirs = Permutations(4, avoiding=[[2, 4, 1, 3], [3, 1, 4, 2]])
    assert name(theirs, DiSkTrees(4)) == "eta"
    P, Q = Permutations(3), SchroderPaths(2)
    own = bijections.from_functions(P, Q, lambda w: Q[P.rank(w)], name="by_rank")
    assert name(P, Zebras(2), maps=[own]) == "path_to_zebra * by_rank"


@pytest.mark.parametrize("n", [5, 60, None])
def test_routes_carry_the_conditions_of_subsets(n):
    paths, more = SchroderPaths(n), n and n + 1
    for P, Q in [
        (paths.where(number_of_hills=2), SeparablePermutations(more).where(comp=3)),
        (paths.where(number_of_peaks=range(3)), Zebras(n).where(number_of_white_columns=range(3))),
        (SchroderTrees(more), SeparablePermutations(more).where(iar=1)),
        (LittleSchroderPaths(n), paths.where(number_of_ground_horizontals=0)),
        (DiSkTrees(more).where(pop=1), DiSkTrees(more).where(rpop=1)),
        (
            SeparablePermutations(n).where(iar=1, comp=2),
            SeparablePermutations(n).where(iar=2, comp=1),
        ),
    ]:
        f = bijections.between(P, Q)
        assert (f.domain(), f.codomain()) == (P, Q)
        if n == 5:
            assert Counter(map(f, P)) == Counter(Q) and pickle.loads(pickle.dumps(f)) == f
        elif n is None:
            assert set(map(f, P[:5])) <= set(Q[:60])


@pytest.mark.parametrize(
    ("P", "Q", "cause"),
    [
        (SchroderPaths(3), DiSkTrees(3), "has 22 .* has 6; the first corresponds to .* 3 nodes"),
        (SchroderPaths(10**6), DiSkTrees(10**6), "corresponds to Di-sk trees with 1000000 nodes"),
        (SchroderPaths(99), WellWeightedTrees(99), r"has \d\.\d+\.\.\. \* 10\^72 elements"),
        (SchroderPaths(3), SchroderPaths(), "has infinitely many"),
        (Dissections(), Zebras(), "no route is known"),
        (SchroderPaths(3), [1], "between Sage sets"),
    ],
)
def test_between_says_why_there_is_no_route(P, Q, cause):
    with pytest.raises(ValueError, match=cause):
        bijections.between(P, Q)


def test_a_map_with_no_size_takes_that_of_the_other():
    eta, to_iar = bijections.eta, bijections.hills_to_iar
    for f in (eta() * to_iar(3), eta(4) * to_iar(), eta(4) * to_iar(3)):
        assert (f.domain(), f.codomain()) == (SchroderPaths(3), DiSkTrees(4))
        assert f == bijections.hills_to_first_minus(3) and f.verify()
    assert (eta() * to_iar(5, 2)).codomain() == DiSkTrees(6, 3)
    assert (bijections.flip_odd_chain(node=2) * eta(3))("321") == DiSkTrees()("((.-.)+.)")
    assert (to_iar() * bijections.Phi(4, 1)).verify()
    assert (to_iar() * bijections.hill_free_to_little(4)).verify()
    assert (bijections.tau() * eta(4, 2)).verify()
    for left, right in [(eta(), bijections.tau(3)), (eta(5), to_iar(3)), (eta(4, 2), to_iar(3))]:
        with pytest.raises(TypeError, match="cannot compose"):
            left * right


@pytest.mark.parametrize(
    "subset",
    [LittleSchroderPaths(4), bijections.RaisedStartPaths(4, 1), ["UD", "HH", "UUDD", "UD"], []],
    ids=repr,
)
def test_a_restriction_goes_onto_the_image(subset):
    f = bijections.tau() * bijections.hills_to_first_minus()
    g, images = f.restrict(subset), list(dict.fromkeys(map(f, subset)))
    image = g.codomain()
    assert image.list() == images == f.image(subset).list()
    assert [y for y in DiSkTrees()[:130] if y in image] == sorted(images)
    assert [image.rank(y) for y in images] == list(range(image.cardinality()))
    assert g.verify() and (~g).verify()
    assert pickle.loads(pickle.dumps((g, image))) == (g, image)
    if images:
        assert image.distribution("first_minus") == Counter(y.first_minus() for y in images)
        assert image.random_element() in images
        assert g.trace(g.domain().first()) == f.trace(g.domain().first())
        SageSuite(image).run(raise_on_failure=True)


@pytest.mark.parametrize("subset", [DyckWords(3), Set(SchroderPaths(2).list()), {"UD", "H"}])
def test_a_restriction_takes_sets_of_sages_and_of_pythons(subset):
    f = bijections.hills_to_iar()
    assert f.restrict(subset).verify() and set(f.image(subset)) == set(map(f, subset))


def test_restrictions_that_are_large_infinite_or_wrong():
    f = bijections.hills_to_iar()
    image = f.image(LittleSchroderPaths(500))
    assert image.cardinality() == LittleSchroderPaths(500).cardinality()
    assert (~f)(image.random_element()).is_little()
    assert f.image(LittleSchroderPaths())[:5] == list(map(f, LittleSchroderPaths()[:5]))
    with pytest.raises(ValueError, match="is not in .*: it comes from H"):
        (~f.restrict(LittleSchroderPaths()))(f("H"))
    with pytest.raises(ValueError, match="HHH is not in Schröder paths of semilength 2"):
        bijections.hills_to_iar(2).restrict(SchroderPaths(3))
    with pytest.raises(ValueError, match="fails at"):
        f.restrict(SchroderPaths(3, 1), onto=SeparablePermutations(4, comp=2)).verify()


def test_from_functions_finds_the_inverse_or_says_why_not():
    P = SchroderPaths(4)
    f = bijections.from_functions(P, P, reflect)
    assert ~f == bijections.mirror(4) == pickle.loads(pickle.dumps(f))
    with pytest.raises(ValueError, match="HHHH and HHHUD go to HHHH"):
        bijections.from_functions(P, P, lambda p: "HHHH").verify()
    with pytest.raises(ValueError, match="nothing goes to HH"):
        bijections.from_functions(LittleSchroderPaths(2), SchroderPaths(2), lambda p: p).verify()
    with pytest.raises(ValueError, match="give the inverse too"):
        (~bijections.from_functions(SchroderPaths(), SchroderPaths(), reflect))("H")


@pytest.mark.parametrize("P", [SchroderPaths(5), SchroderPaths()], ids=repr)
def test_the_search_rediscovers_the_exchange_of_hills_and_ground_horizontals(P):
    (f,) = lab.find_bijections(P, PAIR, P, PAIR[::-1])
    assert all(str(f(p)) == paths.flip(p) for p in paths.all_paths(5))
    assert lab.find_bijections(P, PAIR, P, PAIR[::-1], length=2) == []


def test_the_search_finds_just_the_composites_that_brute_force_does():
    P, Q = SchroderPaths(4), SeparablePermutations(5)
    maps = [g for e in CATALOGUE if not e.example for g in (e(), ~e())]
    tables = set()
    for f in [f for f in maps if f.domain() == SchroderPaths()]:
        for g in [f, *(g * f for g in maps if g.domain() == f.codomain())]:
            if g.codomain().element_type is Q.element_type:
                tables.add(tuple(map(g, P)))
    wanted = {t for t in tables if [w.comp() - 1 for w in t] == [p.number_of_hills() for p in P]}
    found = lab.find_bijections(P, "number_of_hills", Q, lambda w: w.comp() - 1, 2)
    assert len(found) == len(wanted) > 1 and {tuple(map(f, P)) for f in found} == wanted


def test_the_search_takes_ones_own_maps_and_explains_an_impossible_wish():
    P = SchroderPaths(4)
    flip = bijections.from_functions(P, P, lambda p: paths.flip(str(p)), name="flip")
    assert lab.find_bijections(P, PAIR, P, PAIR[::-1], 1, maps=[flip]) == [flip]
    none = lab.find_bijections(P, "number_of_hills", SeparablePermutations(5), "iar")
    assert none == [] and "iar is distributed as number_of_hills + 1" in repr(none)
    for arguments, cause in [
        ((P, PAIR, P, "area"), "as many statistics"),
        ((P, "area", P, "area", 9), "search for maps would take"),
        ((P, "area", SchroderPaths(3), "area"), "no bijection exists"),
        ((SchroderPaths(12), "area", SchroderPaths(12), "area"), "search for maps would take"),
    ]:
        with pytest.raises(ValueError, match=cause):
            lab.find_bijections(*arguments)


def test_preserved_statistics_takes_ones_own_on_either_side():
    def runs(w):
        return len(w.runs())

    def hills_twice(path):
        return 2 * path.number_of_hills()

    found = lab.preserved_statistics(bijections.eta(), 5, statistics=[runs])
    assert (runs, "number_of_minus_nodes", -1) in found
    found = lab.preserved_statistics(~bijections.eta(5), statistics=runs)
    assert ("number_of_minus_nodes", runs, 1) in found
    with pytest.raises(ValueError, match="hills_twice is defined on neither side"):
        lab.preserved_statistics(bijections.eta(5), statistics=[hills_twice])


def test_find_statistics_on_a_large_set_names_what_it_could_not_try():
    P = SchroderPaths(22)
    found = lab.find_statistics(P, P.distribution("number_of_hills"))
    assert found == [("number_of_hills", 0), ("number_of_ground_horizontals", 0)]
    found = lab.find_statistics(P, P.distribution("area"))
    assert found == [("area", 0)] and "but for dinv, bounce" in repr(found)


def test_find_statistics_takes_joint_distributions_and_ones_own_statistics():
    P, Q = SeparablePermutations(6), SchroderPaths(5)
    for given in (P.distribution("iar", "comp"), P.generating_polynomial("iar", "comp")):
        assert (("iar", 0), ("comp", 0)) in lab.find_statistics(P, given)
    found = lab.find_statistics(P, Q.distribution(*PAIR))
    for (a, s), (b, t) in found:
        assert Counter((getattr(w, a)() + s, getattr(w, b)() + t) for w in P) == Q.distribution(
            *PAIR
        )
    assert (("iar", -1), ("comp", -1)) not in found
    assert ("descent_bottoms", 0) in lab.find_statistics(P, P.distribution("descent_bottoms"))
    found = lab.find_statistics(Q, Q.distribution(len, "area"), [len])
    assert found == [((len, 0), (name, 0)) for name in ("area", "dinv", "bounce")]
