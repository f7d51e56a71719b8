"""The laboratory on one core."""

import operator
import socket
from itertools import combinations

import pytest
from literal import permutations
from sage.combinat.dyck_word import DyckWords
from sage.combinat.permutation import Permutations
from sage.misc.sage_unittest import TestSuite as SageSuite
from sage.rings.integer_ring import ZZ
from sage.sets.finite_enumerated_set import FiniteEnumeratedSet

from sage_schroder import SchroderPaths, SeparablePermutations, bijections, lab, limits
from sage_schroder.lab import discovery


def brute_avoiders(n, basis):
    return [w for w in Permutations(n) if not any(permutations.occurrences(w, b) for b in basis)]


@pytest.mark.parametrize("basis", [[], [[]], [[3, 2, 1]], [[2, 3, 1]], [[2, 4, 1, 3], [1, 2, 3]]])
def test_avoiders(basis):
    for n in range(7):
        P, expected = lab.avoiders(n, basis), brute_avoiders(n, basis)
        assert sorted(map(list, P)) == list(map(list, expected))
        assert [w for w in Permutations(n) if w in P] == expected
        assert [P.rank(w) for w in P] == list(range(P.cardinality()))
    if basis:
        SageSuite(lab.avoiders(5, basis)).run(raise_on_failure=True)


def test_map_reduce_keeps_the_order_and_uses_the_start_once():
    for P in (SchroderPaths(5), Permutations(5), DyckWords(6), FiniteEnumeratedSet("abc")):
        assert lab.map_reduce(P, repr, operator.add, ">") == ">" + "".join(map(repr, P))
    assert lab.map_reduce(SchroderPaths(2, 5), str, operator.add) is None
    assert lab.map_reduce(SchroderPaths(2, 5), str, operator.add, "start") == "start"


def test_counterexample_stops_at_the_first():
    seen = []
    found = lab.counterexample(SchroderPaths(40), lambda p: seen.append(p) or p.height() < 3)
    assert (found, len(seen)) == (seen[-1], SchroderPaths(40).rank(found) + 1)
    assert lab.counterexample(DyckWords(4), lambda w: w.area() <= 6) is None
    assert lab.counterexample(SchroderPaths(2), "is_little") == SchroderPaths(2)("HH")


def test_an_error_comes_with_its_element():
    with pytest.raises(lab.SweepError, match="KeyError on the element UHD") as failure:
        lab.map_reduce(SchroderPaths(2), lambda p: {0: 0}[p.area()], operator.add)
    assert (str(failure.value.element), type(failure.value.__cause__)) == ("UHD", KeyError)


def test_equidistributed():
    assert lab.equidistributed(Permutations(5), "major_index", Permutations(5), "length")
    P, Q = DyckWords(5), lab.avoiders(5, ["231"])
    assert lab.equidistributed(P, "number_of_peaks", Q, lambda w: w.number_of_descents() + 1)
    verdict = lab.equidistributed(SchroderPaths(2), ["area"], SchroderPaths(2), ["height"])
    assert (bool(verdict), verdict.value, verdict.counts) == (False, 0, (4, 1))
    with pytest.raises(ValueError, match="2 statistics with 1"):
        lab.equidistributed(P, ["area", "bounce"], P, "area")


def test_wilf_classes_against_brute_force():
    pairs = list(combinations(map(list, Permutations(3)), 2))
    groups = {}
    for pair in pairs:
        key = str([sorted(map(permutations.iar, brute_avoiders(n, pair))) for n in range(7)])
        groups.setdefault(key, []).append(pair)
    found = lab.wilf_classes(pairs, ["iar"], 6)
    assert (found, found.up_to) == (list(groups.values()), 6)
    assert len(lab.wilf_classes(Permutations(3), [], 6)) == 1


def test_find_statistics():
    hills = SchroderPaths(5).generating_polynomial("number_of_hills")
    found = lab.find_statistics(SeparablePermutations(6), hills)
    assert found == [("iar", -1), ("idr", -1), ("comp", -1)]
    assert "length 6" in repr(found)
    large = lab.find_statistics(
        SeparablePermutations(40), SchroderPaths(39).distribution("number_of_hills")
    )
    assert large == found
    words = DyckWords(5)
    assert {("area", 0), ("bounce", 0), ("dinv", 0)} <= set(
        lab.find_statistics(words, lab.distribution(words, "area"))
    )
    with pytest.raises(ValueError, match="add up to 3"):
        lab.find_statistics(words, [1, 2])


def test_a_search_names_what_it_gave_up_and_leaves_the_limits_alone(monkeypatch):
    P, usual, seen = SchroderPaths(20), limits.SECONDS, set()
    wanted = P.distribution("area")
    monkeypatch.setattr(discovery, "_SECONDS_PER_STATISTIC", 0)
    monkeypatch.setattr(
        discovery,
        "distribution_of",
        lambda *given: seen.add(limits.SECONDS) or lab.distribution(*given),
    )
    found = lab.find_statistics(P, wanted)
    assert not found and "area" in repr(found).partition("but for")[2]
    assert seen == {usual} and P.distribution("area") == wanted


@pytest.mark.parametrize("name", ["hills_to_iar", "iar_to_comp", "eta", "hills_to_iar_direct"])
def test_preserved_statistics_include_the_stated_ones(name):
    f = getattr(bijections, name)
    stated = {t for t in f().transported_statistics() if "size" not in t}
    assert stated <= set(lab.preserved_statistics(f(6)))
    assert stated <= set(lab.preserved_statistics(f(), up_to=5))
    assert ("iar", "iar", 0) not in lab.preserved_statistics(f(6))


def test_gamma_vector(rng):
    t = ZZ["t"].gen()
    for degree in range(9):
        gammas = [rng.randint(1, 9) for _ in range(degree // 2 + 1)]
        polynomial = sum(g * t**i * (1 + t) ** (degree - 2 * i) for i, g in enumerate(gammas))
        assert lab.gamma_vector(polynomial) == lab.gamma_vector(t * polynomial) == gammas
    with pytest.raises(ValueError, match="not palindromic"):
        lab.gamma_vector(1 + 2 * t)


def test_formats(monkeypatch):
    monkeypatch.delattr(socket, "socket")
    assert lab.to_findstat(DyckWords(2), "area") == "[1,0,1,0] => 0\n[1,1,0,0] => 1\n"
    assert lab.to_findstat(Permutations(2), "comp") == "[1,2] => 2\n[2,1] => 1\n"
    assert lab.to_bfile([[1], [-2, 10**5000]], -1) == f"-1 1\n0 -2\n1 1{'0' * 5000}\n"
    table = {"=1+1": 1, 'a,"b"': 2, -3: 4}
    assert lab.to_csv(table, "@x") == '\'@x,count\r\n\'=1+1,1\r\n"a,""b""",2\r\n-3,4\r\n'
    assert lab.to_csv({(1, 3): 2}, "records").splitlines()[1] == '"(1, 3)",2'
    with pytest.raises(ValueError, match="must be an integer"):
        lab.to_findstat(Permutations(2), "descent_bottoms")
    with pytest.raises(ValueError, match="term 1 must be an integer"):
        lab.to_bfile([1, 0.5], 0)


def test_finite_classes_are_compared_whole():
    P, Q = (SeparablePermutations(avoiding=b) for b in (["123", "4321"], ["321", "1234"]))
    assert lab.equidistributed(P, lambda w: w.number_of_descents(), Q, "number_of_ascents")
    assert not lab.equidistributed(P, "number_of_descents", Q, "number_of_descents")
