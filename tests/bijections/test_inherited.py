"""Every public method that maps, their sets and their tuples inherit from Sage."""

import copy
import os
import pickle

import pytest
from sage.categories.homset import Hom
from sage.categories.morphism import SetMorphism
from sage.misc.sage_unittest import TestSuite as SageSuite
from sage.misc.sage_unittest import TestSuiteFailure as SuiteFailure
from sage.rings.rational_field import QQ

from sage_schroder import DiSkTrees, LittleSchroderPaths, SchroderPaths, bijections
from sage_schroder.bijections import Bijection
from sage_schroder.bijections import declarations as constructions
from sage_schroder.bijections.chains import BasicMap, Chain
from sage_schroder.bijections.morphism import of_chain

STORING = {"dump", "dumps", "save", "rename", "reset_name", "get_custom_name"}
NUMERIC = {"n", "numerical_approx", "base_extend"}
TUPLE_SETS = [
    bijections.Phi(3, 1).domain(),
    bijections.cancellation(3, 0).domain(),
    bijections.ChainChoices(3),
    *(side(2) for side in (bijections.LabelledPointedTrees, bijections.PointedTrees)),
    *(side(1) for side in (bijections.CutElevatedPaths, bijections.MarkedElevatedPaths)),
]


def from_sage(x):
    def owner(name):
        return next((kind.__module__ for kind in type(x).__mro__ if name in vars(kind)), "")

    return {name for name in dir(x) if name[0] != "_" and owner(name).startswith("sage.")}


def check_as_an_element(x):
    """Return the names of the methods checked."""
    for name in NUMERIC:
        with pytest.raises(TypeError, match="combinatorial object"):
            getattr(x, name)(QQ)
    assert x.base_ring() is None and not x.is_zero()
    assert x.subs() == x.substitute() == copy.copy(x) == pickle.loads(pickle.dumps(x)) == x
    assert x in x.parent() and x.category()
    assert tuple(x.cartesian_product(x)) == (x, x)
    return {
        *"base_ring is_zero subs substitute parent category cartesian_product".split(),
        *STORING,
        *NUMERIC,
    }


def test_each_method_of_a_map():
    f, g, P = bijections.tau(3), bijections.eta(3), DiSkTrees(3)
    x = P.first()
    answers = {
        "category_for": P in f.category_for(),
        "domain": g.domain().cardinality() == 6,
        "codomain": g.codomain() is P,
        "domains": list(f.domains()) == [P],
        "extend_codomain": f.extend_codomain(DiSkTrees())(x) == f(x),
        "extend_domain": bijections.tau().extend_domain(P)(x) == f(x),
        "is_bijective": f.is_bijective(),
        "is_endomorphism": f.is_endomorphism() and not g.is_endomorphism(),
        "is_idempotent": (f * f).is_idempotent() and not f.is_idempotent(),
        "is_one": (f * f).is_one() and not f.is_one(),
        "powers": [h(x) for h in f.powers(3)] == [x, f(x), x],
    }
    assert answers == dict.fromkeys(answers, True)
    checked = {*answers, *check_as_an_element(f), "register_as_coercion"}
    assert from_sage(f) | from_sage(g) <= checked
    assert g.image() is P and g.pushforward(["123"]).list() == [g("123")]
    assert f.pre_compose(g) == g.post_compose(f) == f * g


def test_a_map_serves_as_a_coercion():
    f = bijections.hills_to_iar(7, 6)
    f.register_as_coercion()
    assert f.codomain().coerce_map_from(f.domain())("H(UD)^6") == f("H(UD)^6")


@pytest.mark.parametrize("P", TUPLE_SETS, ids=lambda P: type(P).__name__)
def test_each_method_of_a_set_of_tuples_and_of_its_elements(P):
    listed = P.list()
    x = listed[1]
    assert from_sage(x) <= {"rank", *check_as_an_element(x)}
    assert [y.rank() for y in sorted(listed, reverse=True)[::-1]] == list(range(P.cardinality()))
    assert [P.unrank(rank) for rank in range(len(listed))] == listed and P[2:-1] == listed[2:-1]
    assert len(set(listed)) == len(listed) and P.random_element() in listed
    assert None not in P and (1, 2) not in P and "UD" not in P
    SageSuite(P).run(raise_on_failure=True)
    same = bijections.identity(P)
    answers = {
        "Hom": P.Hom(P).identity() == same,
        "algebra": P.algebra(QQ).dimension() == len(listed),
        "an_element": P.an_element() in listed,
        "base": P.base() is None,
        "base_ring": P.base_ring() is None,
        "cartesian_product": P.cartesian_product(P).cardinality() == len(listed) ** 2,
        "categories": P.category() in P.categories(),
        "coerce": P.coerce(x) == x,
        "coerce_embedding": P.coerce_embedding() is None,
        "coerce_map_from": P.coerce_map_from(P)(x) == x and P.coerce_map_from(QQ) is None,
        "construction": P.construction() is None,
        "convert_map_from": P.convert_map_from(P)(x) == x,
        "element_class": P.element_class(P, x) == x,
        "get_action": P.get_action(QQ) is None,
        "has_coerce_map_from": P.has_coerce_map_from(P) and not P.has_coerce_map_from(QQ),
        "hom": P.hom(P)(x) == x,
        "is_exact": P.is_exact(),
        "is_finite": P.is_finite(),
        "is_parent_of": P.is_parent_of(x),
        "map": list(P.map(str)) == list(map(str, listed)),
        "some_elements": set(P.some_elements()) <= set(listed),
    }
    assert answers == dict.fromkeys(answers, True)
    of_rings = ["gens_dict", "gens_dict_recursive", "objgen", "objgens", "inject_variables"]
    of_rings += ["latex_name", "latex_variable_names", "variable_name", "variable_names"]
    for name in of_rings:
        with pytest.raises((AttributeError, ValueError, TypeError), match="gen|variable"):
            getattr(P, name)()
    machinery = {"CartesianProduct", "category", "parent", *STORING}
    assert {
        name for name in from_sage(P) - {*answers, *of_rings, *machinery} if "register_" not in name
    } == set()


def test_equality_is_decided_or_raises():
    for n in (3, 8, 10**5):
        to_iar, to_tree = bijections.hills_to_iar(n), bijections.hills_to_first_minus(n)
        assert to_iar == ~bijections.eta(n + 1) * to_tree
        assert to_iar != bijections.hills_to_iar_direct(n)
        assert (~to_iar * to_iar).is_identity() and ~to_iar * to_iar == to_iar**0
    P = SchroderPaths(7)
    assert Hom(P, P).identity() == ~bijections.hills_to_iar(7) * bijections.hills_to_iar(7)
    last, same = P[-2], bijections.identity(P)
    assert Bijection(P, P, lambda p: p, lambda p: p) == same == Hom(P, P).identity()
    assert same == SetMorphism(Hom(P, P), lambda p: p)
    assert Bijection(P, P, lambda p: P[0] if p == last else p, lambda p: p) != same
    for P in (SchroderPaths(13), SchroderPaths()):
        f = Bijection(P, P, lambda p: p, lambda p: p)
        for question in (f.is_identity, lambda f=f: f == f**0, lambda f=f: f != f**2):
            with pytest.raises(NotImplementedError, match="cannot decide"):
                question()


@pytest.mark.parametrize("P", [SchroderPaths(2), SchroderPaths(50), SchroderPaths()], ids=repr)
def test_a_constant_map_does_not_pass_for_a_bijection(P, capsys):
    f = Bijection(P, P, lambda p: P[0], lambda p: p)
    with pytest.raises(SuiteFailure):
        SageSuite(f).run(raise_on_failure=True)
    assert "the bijection fails at" in capsys.readouterr().out
    assert not (~f * f).is_identity()
    if P == SchroderPaths(2):
        assert not (f.is_injective() or f.is_surjective() or f.is_bijective())
        assert f.image().list() == [P[0]]
    else:
        for question in (f.is_injective, f.is_surjective, f.image):
            with pytest.raises(ValueError, match="not proved a bijection.*verify"):
                question()


def test_a_long_composite_is_refused_before_it_is_made():
    power = bijections.tau() ** 10**6
    assert len(repr(power)) < 200
    for make in (lambda: power**1000, lambda: power**-50, lambda: power**10**400):
        with pytest.raises(ValueError, match="composite of so many maps would take"):
            make()
    stored = pickle.dumps(bijections.tau() ** 10_001)
    assert pickle.loads(stored)("(.+.)") == DiSkTrees()("(.-.)")


def on_codes(P, Q, forward, backward, *statistics):
    functions = constructions.Definition(P, Q, forward, backward).functions()
    carried = tuple(bijections.Transport(*stated) for stated in statistics)
    return of_chain(Chain.of([BasicMap("planted", ("planted",), P, Q, *functions, carried)]))


@pytest.mark.parametrize("rank", [0, 1500, 1805])
def test_verify_on_codes_finds_each_kind_of_planted_fault(rank):
    P = SchroderPaths(6)
    code, other = (str(P[i]).encode() for i in (rank, 77))

    def swap(a, b):
        return lambda x: {a: b, b: a}.get(x, x)

    def fails(x):
        return x if x != code else x[99]

    malformed = b"DHHHHHU"
    for f, cause in [
        (on_codes(P, P, swap(code, malformed), swap(code, malformed)), "which is not in"),
        (on_codes(P, P, swap(code, code + b"H"), swap(code, code + b"H")), "which is not in"),
        (on_codes(P, P, lambda x: other if x == code else x, bytes), "goes back to"),
        (on_codes(P, P, fails, bytes), "IndexError"),
    ]:
        with pytest.raises(ValueError, match=f"fails at {P[rank]}: .*{cause}"):
            f.verify()
    for statistic in ("area", str):
        with pytest.raises(ValueError, match=f"fails at {P[min(rank, 77)]}: .* fails: it has"):
            on_codes(P, P, swap(code, other), swap(code, other), (statistic, statistic)).verify()
    with pytest.raises(ValueError, match="nothing goes to HHHHHH"):
        on_codes(LittleSchroderPaths(6), P, bytes, bytes).verify()


def test_a_checkpoint_of_verify_does_not_serve_another_bijection(tmp_path):
    P, path, switch = SchroderPaths(4), tmp_path / "verify", str(tmp_path / "switch")

    def either(p):
        """Its state is a file, which is hidden from whatever reads the code."""
        return bijections.mirror()(p) if os.path.exists(switch) else p

    f = Bijection(P, P, either, either)
    assert f.verify(checkpoint=path) and f.verify(checkpoint=path)
    (tmp_path / "switch").touch()
    with pytest.raises(ValueError, match="another"):
        f.verify(checkpoint=path)
