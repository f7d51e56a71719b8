"""Bijections as Sage morphisms, their domains, their traces, and maps that users make."""

import pickle
from collections import Counter

import pytest
from sage.categories.homset import Hom
from sage.combinat.dyck_word import DyckWords
from sage.misc.sage_unittest import TestSuite as SageSuite

from sage_schroder import DiSkTrees, SchroderPath, SchroderPaths, SeparablePermutations, bijections
from sage_schroder.bijections import Bijection

CALLS = [
    *((name, ()) for name in ("hills_to_iar", "hills_to_iar_direct", "eta", "tau", "iar_to_comp")),
    *((name, (4,)) for name in ("phi", "psi", "hill_free_to_little", "ground_horizontals_to_comp")),
    *((name, (5, 1)) for name in ("Phi", "Psi", "rho", "cancellation", "weighted_Psi")),
    ("hills_to_first_minus", (4, 1)),
    ("iar_to_comp", (0,)),
]
every_map = pytest.mark.parametrize(("name", "arguments"), CALLS)
RECURRENCES = ["Phi", "Psi", "rho", "cancellation", "weighted_Psi"]


def mirror(path):
    return str(path)[::-1].translate(str.maketrans("UD", "DU"))


@every_map
def test_morphism_protocol(name, arguments):
    f = getattr(bijections, name)(*arguments)
    for g in (f, ~f, ~f * f):
        assert g.parent() is Hom(g.domain(), g.codomain())
        assert g in g.parent()
        assert str(g.domain()) in repr(g) and str(g.codomain()) in repr(g)
        twin = pickle.loads(pickle.dumps(g))
        assert (twin, hash(twin)) == (g, hash(g))
        SageSuite(g).run(raise_on_failure=True)
    assert ~~f == f == getattr(bijections, name)(*arguments)
    assert f != 1


@every_map
def test_a_trace_leads_from_the_element_to_its_image(name, arguments):
    f = getattr(bijections, name)(*arguments)
    for g in (f, ~f, ~f * f):
        for x in g.domain()[:40]:
            trace = g.trace(x)
            assert (trace[0], trace[-1].object) == (("start", x), g(x))
            assert pickle.loads(pickle.dumps(trace)) == trace


def test_the_steps_of_traces():
    def steps(f, x):
        return [str(step.object) for step in f.trace(x)[1:]]

    assert steps(bijections.phi(5), ("(UD)^4", "0110")) == ["UUDUDUDUDD", "UUDDUDUUDD", "UUDDHUUDD"]
    assert steps(bijections.psi(4), ("(UD)^3", "021")) == ["UHUDUDD", "UHUDDUD", "UUDHUDD"]
    path = SchroderPaths(12).random_element()
    stages = [step for step in bijections.hills_to_iar().trace(path) if type(step.object) is tuple]
    assert [stage.object[0].semilength() for stage in stages] == list(range(13))
    for (_, (smaller, _)), (name, (larger, tree)) in zip(stages, stages[1:], strict=False):
        base, word = (~bijections.Phi(larger.semilength(), larger.number_of_hills()))(larger)
        assert (base, larger.to_di_sk_tree()) == (smaller, tree)
        assert name == ("prepend UD" if str(larger).startswith("UD") else f"word {word}")


def test_composition():
    f, g = bijections.iar_to_comp(6, 3), bijections.hills_to_iar(5, 2)
    assert (f * g).verify() and (~(f * g)).verify()
    assert ~(f * g) == ~g * ~f
    assert (f * g).transported_statistics() == [
        ("semilength", "size", 1),
        ("number_of_hills", "comp", 1),
    ]
    assert bijections.eta(5) * bijections.hills_to_iar(4) == bijections.hills_to_first_minus(4)
    assert bijections.hills_to_iar(4) != bijections.hills_to_iar_direct(4)
    assert bijections.tau(4) ** 2 == Hom(DiSkTrees(4), DiSkTrees(4)).identity()
    with pytest.raises(TypeError, match="length 6 with comp 3.*semilength 5 with 2 hills"):
        g * f


@pytest.mark.parametrize("name", RECURRENCES)
def test_domains_are_enumerated_sets(name):
    for n, k in [(2, 1), (3, 0), (5, 1), (5, 2), (4, 3), (4, 9)]:
        f = getattr(bijections, name)(n, k)
        for P in (f.domain(), f.codomain()):
            listed = P.list()
            SageSuite(P).run(raise_on_failure=True)
            assert (len(set(listed)), P.is_empty()) == (P.cardinality(), not listed)
            assert [P.rank(x) for x in listed] == list(range(len(listed)))
            assert [P.unrank(i) for i in range(len(listed))] == listed
            assert P[3:-2] == listed[3:-2]
    for P in (getattr(bijections, name)(5, 2).domain(), bijections.RaisedStartPaths(9, 6)):
        counts, size = Counter(P.random_element() for _ in range(60 * len(P))), len(P)
        assert sum((counts[x] - 60) ** 2 / 60 for x in P) < size + 4 * (2 * size) ** 0.5
    f = getattr(bijections, name)(200, 3)
    assert f.domain().cardinality() == f.codomain().cardinality()
    x = f.domain().random_element()
    assert f.domain().unrank(f.domain().rank(x)) == x


@pytest.mark.parametrize(
    ("f", "x", "cause"),
    [
        (bijections.phi(3), ("UDUD", (1,)), "must have length 2, not 1"),
        (bijections.phi(3), ("UDUD", (1, 2)), "digit 2 of the word must be 0 or 1"),
        (bijections.phi(3), ("UDUD", (-1, 0)), "digit 1 of the word must be 0 or 1"),
        (bijections.psi(3), ("UDUD", (3, 0)), "digit 1 of the word must be 0, 1 or 2"),
        (bijections.psi(3), ("UDUD", (0, 2)), "digit 2 of the word must be 0 or 1"),
        (bijections.psi(3), ("HUD", (0,)), "H on the axis"),
        (bijections.psi(3), ("UHD", ()), "takes no word"),
        (bijections.phi(3), ("UD", (0,)), "semilength is 1, not 2"),
        (bijections.phi(3), "UDUD", "give a pair"),
        (bijections.rho(4, 3), ("((.-.)+.)", ()), "takes no word"),
        (bijections.weighted_Psi(3, 0), ("HUD", (0,)), "before its last marked hill"),
        (~bijections.weighted_Psi(2, 1), "HUD", "begins with"),
        (bijections.hills_to_iar(2, 1), "HH", "number of hills is 0, not 1"),
        (~bijections.hills_to_iar(), [], "it is empty"),
        (bijections.eta(), [2, 4, 1, 3], "not separable"),
    ],
)
def test_an_element_outside_the_domain_is_refused(f, x, cause):
    with pytest.raises(ValueError, match=cause):
        f(x)


def test_a_users_map_verifies_composes_and_pickles():
    P = SchroderPaths(4)
    f = Bijection(P, P, mirror, mirror, statistics=[("number_of_hills", "number_of_hills")])
    composite = pickle.loads(pickle.dumps(bijections.hills_to_iar(4) * f))
    assert composite.verify()
    assert composite.transported_statistics() == [("number_of_hills", "iar", 1)]
    words = DyckWords(4)
    assert Bijection(words, words, lambda w: w.reverse(), lambda w: w.reverse()).verify()


def test_verify_fails_on_each_kind_of_broken_map():
    P, same = SchroderPaths(2), lambda x: x
    for broken, cause in [
        (Bijection(P, P, mirror, same), "fails at HUD: it goes to UDH, and that goes back to UDH"),
        (Bijection(P, P, lambda p: p + SchroderPath("H"), same), "fails at HH.*semilength is 3"),
        (Bijection(P, P, lambda p: 1 // 0, same), "fails at HH: ZeroDivisionError"),
        (
            Bijection(P, P, same, same, statistics=[("area", "height")]),
            "fails at HUD: area -> height",
        ),
        (Bijection(SchroderPaths(2, 0), P, same, same), "3 elements to 6, and nothing goes to HUD"),
        (bijections.hills_to_iar(), "is infinite"),
    ]:
        with pytest.raises(ValueError, match=cause):
            broken.verify()
    with pytest.raises(ValueError, match="unknown statistic"):
        Bijection(P, SeparablePermutations(3), same, same, statistics=[("iar", "iar")])


@pytest.mark.parametrize("rank", [0, 15, 16, 700, 1804])
def test_verify_names_the_first_fault_wherever_it_lies(rank):
    P = SchroderPaths(6)
    faulty = P[rank], P[rank + 1]
    with pytest.raises(ValueError, match=f"fails at {faulty[0]}: it goes to {P[2]},"):
        Bijection(P, P, lambda p: P[2] if p in faulty else p, lambda p: p).verify()
