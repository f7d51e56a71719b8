"""What is asked of a map is answered from a proof or from all its values, or else it raises."""

import pickle

import pytest
from sage.sets.finite_enumerated_set import FiniteEnumeratedSet

from sage_schroder import (
    LittleSchroderPaths,
    SchroderPaths,
    SeparablePermutations,
    Zebras,
    bijections,
    lab,
    limits,
)
from sage_schroder.bijections import domains, from_functions

UNDECIDED = {"expected_exception": NotImplementedError, "match": "not proved a bijection.*verify"}


def same(x):
    return x


def reflect(path):
    return str(path)[::-1].translate(str.maketrans("UD", "DU"))


@pytest.fixture
def few(monkeypatch):
    """Sets of more than 20 elements are not gone through unasked."""
    monkeypatch.setattr(domains, "_SECONDS_PER_ELEMENT", limits.SECONDS / 20.5)


def questions(f):
    return [f.is_injective, f.is_surjective, f.is_bijective, f.image, (~f).is_injective]


def questions_to(image):
    return [image.cardinality, image.list, image.first, image.random_element, image.last]


def test_a_large_inclusion_is_no_surjection():
    Q = SeparablePermutations(12)
    P = Q.where(iar=range(1, 10))
    assert Q.cardinality() - P.cardinality() == Q.where(iar=range(10, 13)).cardinality() > 0
    f = from_functions(P, Q, same, same)
    assert not (f.is_surjective() or (~f).is_injective() or f.is_bijective() or (~f).is_bijective())
    for question in (f.is_injective, f.image):
        with pytest.raises(**UNDECIDED):
            question()


@pytest.mark.parametrize("P", [SchroderPaths(11), SchroderPaths()], ids=repr)
def test_a_map_with_one_rare_fault_is_not_taken_for_a_bijection(P):
    rare, other = P("U^5 H^6 D^5"), P("H^11")
    for question in questions(from_functions(P, P, lambda p: other if p == rare else p, same)):
        with pytest.raises(**UNDECIDED):
            question()


@pytest.mark.parametrize("limit, value", [("SECONDS", 0.001), ("MEMORY", 10**6)])
def test_the_limits_decide_what_is_gone_through(limit, value, monkeypatch):
    P = SchroderPaths(7)
    f = from_functions(P, P, reflect, reflect)
    assert P.cardinality() == len(P.list())
    with monkeypatch.context() as patch:
        patch.setattr(limits, limit, value)
        with pytest.raises(ValueError, match=f"verify.*raise limits.{limit}"):
            f.is_injective()
    assert f.is_injective()


def test_a_slow_function_is_refused_after_a_few_elements(monkeypatch):
    seen = []
    monkeypatch.setattr("sage_schroder.support.budget.thread_time", lambda: len(seen) / 2)
    P = SchroderPaths(7)
    with pytest.raises(ValueError, match="verify.*71 minutes: raise limits.SECONDS"):
        from_functions(P, P, lambda p: seen.append(p) or p, same).is_injective()
    assert len(seen) < 10


def test_a_map_of_the_catalogue_with_no_proof_is_no_exception():
    for question in questions(bijections.zeta(50)):
        with pytest.raises(**UNDECIDED):
            question()


def test_a_proved_map_answers_at_any_size():
    to_comp = bijections.between(SchroderPaths(60, 2), SeparablePermutations(61, comp=3))
    infinite = bijections.eta().restrict(SeparablePermutations().where(iar=1))
    for f in (bijections.mirror(), bijections.mirror(50), to_comp, infinite):
        assert f.is_bijective() and f.image() is f.codomain()
    with pytest.raises(**UNDECIDED):
        bijections.between(Zebras(60), SchroderPaths(60)).is_injective()


def test_verify_settles_a_map_its_inverse_and_what_is_made_of_them(few):
    P = SchroderPaths(4)
    f = from_functions(P, P, reflect, reflect)
    made_before = [~f, bijections.hills_to_iar() * f, f**3]
    image = f.restrict(LittleSchroderPaths(4)).codomain()
    for question in [*questions(f), *questions_to(image)]:
        with pytest.raises(**UNDECIDED):
            question()
    assert f.verify()
    for g in (f, *made_before, f.restrict(LittleSchroderPaths(4))):
        assert g.is_bijective() and g.image() is g.codomain()
    assert (~f * f).is_identity()
    assert set(map(str, image)) == set(map(reflect, LittleSchroderPaths(4)))
    with pytest.raises(**UNDECIDED):
        pickle.loads(pickle.dumps(f)).is_injective()


def test_a_failed_verify_settles_nothing(few):
    P = SchroderPaths(4)
    f = from_functions(P, P, lambda p: P[0] if p == P[-1] else p, same)
    for g in (f, f.restrict(P.where(number_of_horizontals=[0, 1, 4]))):
        with pytest.raises(ValueError, match="fails at UUUUDDDD"):
            g.verify()
        with pytest.raises(**UNDECIDED):
            g.is_injective()


def test_faults_that_cancel_in_a_composite_do_not_settle_its_factors(few):
    P, Q = LittleSchroderPaths(4), SchroderPaths(4)
    into = from_functions(P, Q, same, same)
    back = from_functions(Q, P, lambda p: p if p in P else P[0], same)
    both = back * into
    assert both.verify() and both.is_bijective() and (~both * both).is_bijective()
    assert not into.is_surjective() and not back.is_injective()


def test_the_image_of_a_subset_under_a_constant_map_is_one_element():
    P = SchroderPaths(4)
    f, part = from_functions(P, P, lambda p: "HHHH", same), P.where(number_of_hills=2)
    assert part.cardinality() == 12
    g = f.restrict(part)
    for image in (g.codomain(), f.image(part), g.image()):
        assert image.list() == [P("HHHH")] and image.cardinality() == 1
        assert [p for p in P if p in image] == [image.random_element()]
        assert image.rank("HHHH") == 0 and image.distribution("height") == {0: 1}
    assert g.is_surjective() and not g.is_injective()
    assert (bijections.hills_to_iar() * g).codomain().cardinality() == 1
    with pytest.raises(ValueError, match="fails at"):
        g.verify()


def test_an_image_does_not_rest_on_the_claimed_inverse():
    P = SchroderPaths(4)
    part = P[:30]
    image = from_functions(P, P, reflect, same).image(part)
    assert {str(p) for p in P if p in image} == set(map(reflect, part))
    assert [image.rank(reflect(p)) for p in part] == list(range(30))


def test_a_large_image_answers_once_the_restriction_is_verified(few):
    everything, part = SchroderPaths(), SchroderPaths(4).where(number_of_peaks=1)
    f = from_functions(everything, everything, reflect, reflect)
    g = bijections.hills_to_iar() * f.restrict(part)
    image, outside = g.codomain(), bijections.hills_to_iar()("HHHH")
    assert g(part[3]) in image and (~g)(g(part[3])) == part[3]
    saved = pickle.loads(pickle.dumps(image))
    for question in [*questions_to(image), lambda: outside in image, lambda: f.image(part)]:
        with pytest.raises(**UNDECIDED):
            question()
    assert g.verify() and (~g).verify() and saved.verify()
    for known in (image, saved):
        assert known.list() == list(map(g, part)) and outside not in known


def test_an_infinite_image_is_not_taken_to_be_infinite():
    P = SchroderPaths()
    image = from_functions(P, P, lambda p: "H", same).restrict(LittleSchroderPaths()).codomain()
    for question in (image.cardinality, image.is_finite, image.first):
        with pytest.raises(**UNDECIDED):
            question()


def test_an_inclusion_that_was_only_tried_proves_nothing():
    f = bijections.hill_free_to_little().restrict(SchroderPaths().where(number_of_hills=[0, 9]))
    assert f("UHD") == bijections.hill_free_to_little()("UHD")
    with pytest.raises(ValueError, match="is not in"):
        f("(UD)^9")
    for question in (f.is_injective, f.codomain().cardinality):
        with pytest.raises(**UNDECIDED):
            question()


def test_a_wrong_inverse_gives_no_wrong_preimage():
    P = SchroderPaths(50)
    f, path = from_functions(P, P, reflect, same), P("UD H^49")
    for back in (~f, (~f).trace, bijections.mirror() * ~f, (~f).restrict([path])):
        with pytest.raises(ValueError, match="the inverse of reflect fails at UDH"):
            back(path)
    assert (~f)("H^50") == P("H^50")


def test_an_image_is_that_of_the_function_as_it_is():
    P, target = SchroderPaths(2), ["HH"]
    f = from_functions(P, P, lambda p: target[0])
    before = f.image(["UHD"])
    target[0] = "UDUD"
    assert (before.list(), f.image(["UHD"]).list()) == ([P("HH")], [P("UDUD")])


def test_a_search_on_an_infinite_subset_may_use_a_map_with_no_proof():
    Dyck = SchroderPaths().where(number_of_horizontals=0)
    (f,) = lab.find_bijections(Dyck, "dinv", Dyck, "area", 1, up_to=5)
    assert all(f(p).area() == p.dinv() for p in Dyck[:100])
    with pytest.raises(**UNDECIDED):
        f.is_injective()


def test_two_texts_of_one_element_have_one_image():
    f = bijections.mirror().restrict(FiniteEnumeratedSet(["UD", "U D"]))
    assert list(map(str, f.codomain())) == ["UD"] and not f.is_injective()


def test_a_verification_holds_only_for_the_functions_that_passed_it():
    P, factor = SchroderPaths(4), [1]
    f = from_functions(P, P, lambda p: P[P.rank(p) * factor[0] % 90])
    assert f.verify()
    square = f * f
    assert (f.chain.is_established, square.chain.is_established) == (True, True)
    factor[0] = 0
    assert (f.is_surjective(), f.image().cardinality(), square.is_injective()) == (False, 1, False)
