"""A subset is what its condition said when ``where`` was called."""

import pickle
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest
from programs import PROGRAMS, run
from sage.categories.cartesian_product import cartesian_product
from sage.libs.pari import pari
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR
from sage.sets.finite_enumerated_set import FiniteEnumeratedSet

from sage_schroder import (
    RecursiveStatistic,
    SchroderPaths,
    SeparablePermutations,
    Statistic,
    bijections,
    compiled,
)
from sage_schroder.functions import code

P = SchroderPaths(4)


def up_to(k):
    return [path for path in P if path.height() <= k]


def test_subsets_made_in_a_loop():
    subsets = {k: P.where("height", lambda v: v <= k) for k in [1, 2, 3]}  # noqa: B023
    assert [S.cardinality() for S in subsets.values()] == [34, 77, 89]


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_later_change_makes_another_subset(name, tmp_path, monkeypatch):
    names = run(PROGRAMS[name], tmp_path, monkeypatch)
    finite, infinite = (whole.where("height", names["f"]) for whole in (P, SchroderPaths()))
    assert finite == P.where("height", names["f"])
    names["change"]()
    later = P.where("height", names["f"])
    assert finite.list() == infinite.graded_component(4).list() == up_to(1)
    assert finite.distribution("height") == {0: 1, 1: 33}
    assert later != finite == infinite.graded_component(4)
    assert "UUUDDDH" in later
    assert "UUUDDDH" not in finite


@pytest.mark.parametrize("name", PROGRAMS)
def test_variables_are_kept_on_an_unknown_python(name, unknown_python, tmp_path, monkeypatch):
    monkeypatch.setattr(code, "_LOADS_OF_GLOBALS", ())  # it has other names for its instructions
    names = run(PROGRAMS[name], tmp_path, monkeypatch)
    subset = P.where("height", names["f"])
    names["change"]()
    assert subset.list() == up_to(1)


def test_rules_give_the_same_counts_on_an_unknown_python(unknown_python):
    def arch(inner, rest):
        return peaks(inner) + peaks(rest) + (inner.semilength() == 0)

    peaks = RecursiveStatistic(empty=0, level=lambda rest: peaks(rest), arch=arch)
    with pytest.raises(ValueError, match="an unknown Python"):
        SchroderPaths().equation(peaks)
    Q = SchroderPaths(30)
    assert Q.distribution(peaks) == Q.distribution("number_of_peaks")


def test_rules_and_the_statistics_that_they_call():
    step = 1
    inner = RecursiveStatistic(
        empty=0, level=lambda r: inner(r), arch=lambda i, r: max(inner(i) + step, inner(r))
    )
    outer = RecursiveStatistic(
        empty=0, level=lambda r: inner(r), arch=lambda i, r: max(inner(i) + step, inner(r))
    )
    subsets = [
        whole.where(s, range(3)) for whole in (P, SchroderPaths()) for s in (outer, outer + 0)
    ]
    series = SchroderPaths().generating_function(outer)
    step = 2
    assert [S.list() for S in subsets[:2]] == [up_to(2)] * 2
    assert [S.graded_component(4).list() for S in subsets[2:]] == [up_to(2)] * 2
    assert series[7] == SchroderPaths(7).generating_polynomial("height")
    assert P.where(outer, range(3)).list() == up_to(1)
    assert P.distribution(outer) == Counter(2 * path.height() for path in P)


@pytest.mark.filterwarnings("ignore:.*numba")
def test_a_compiled_function_and_its_helper():
    k = 1

    @compiled
    def is_low(steps):
        height = 0
        for step in steps:
            height += step
            if height > k:
                return False
        return True

    subset = P.where(is_low)
    k = 2
    assert (subset.list(), P.where(is_low).list()) == (up_to(1), up_to(2))


def test_a_class_of_permuta():
    permuta = pytest.importorskip("permuta")
    avoiders = permuta.Av.from_string("123")
    subset = SeparablePermutations(5).where(lambda w: permuta.Perm.to_standard(w) in avoiders)
    expected = SeparablePermutations(5, avoiding="123").list()
    assert subset.list() == pickle.loads(pickle.dumps(subset)).list() == expected


def test_a_users_exception_can_be_caught():
    class Mine(Exception):
        pass

    def fail(path):
        raise Mine

    with pytest.raises(Mine):
        P.where(fail).list()


def test_the_argument_of_a_built_in_statistic():
    pattern = [1, 2]
    subset = SeparablePermutations(3).where(Statistic("number_of_occurrences", pattern), 0)
    pattern.reverse()
    assert list(map(list, subset)) == [[3, 2, 1]]


def test_what_is_made_of_a_subset_is_not_taken_from_an_older_one():
    def is_low(path):
        return path.height() <= k

    f, found = bijections.hills_to_iar(4), []
    for k in (1, 2):  # noqa: B007
        S = P.where(is_low)
        found += [f.image(S), f.restrict(S).codomain(), cartesian_product([S, P])]
    assert [S.cardinality() for S in found] == [34, 34, 34 * 90, 77, 77, 77 * 90]


def test_workers_have_the_copy(tmp_path, monkeypatch):
    from sage_schroder.sweeps.workers.serialization import pack, unpack

    names = run(PROGRAMS["a module"], tmp_path, monkeypatch)
    subset = P.where("height", names["f"])
    names["change"]()
    assert unpack(pack(subset, [])[0])[0].list() == up_to(1)
    assert subset.distribution(lambda p: p.height(), workers=2) == {0: 1, 1: 33}


class Colour:
    def __init__(self, number):
        self.number = number

    def __eq__(self, other):
        return type(other) is type(self) and other.number == self.number

    def __hash__(self):
        return hash(self.number)


def test_values_and_elements_of_a_users_class():
    assert P.where(lambda p: Colour(p.height()), [Colour(0), Colour(1)]).list() == up_to(1)
    colours = FiniteEnumeratedSet(map(Colour, range(90)))
    f = bijections.Bijection(P, colours, lambda p: Colour(P.rank(p)), lambda c: P[c.number])
    image = f.restrict(P.where(height=0)).codomain()
    assert image.where(lambda colour: colour == Colour(0)).list() == [Colour(0)]


@pytest.mark.parametrize(
    ("program", "cause"),
    [
        ("g = (j for j in range(9))\nf = lambda v: next(g)", "generator.*the variable g"),
        ("f = lambda v: v <= later", "reads later, which has no value yet"),
        ("f = lambda v: v <= globals()['k']", "uses globals"),
        ("import sys\nf = lambda v: v <= sys.modules['settings'].k", "uses sys.modules"),
        ("def f(v):\n    import settings\n    return v <= settings.k", "your module settings"),
        (
            "class E(enum.Enum):\n    a = 1\n    def top(self): return k\nf = lambda v: E.a.top()",
            "the class E cannot be copied, and it reads the variable k",
        ),
    ],
)
def test_what_cannot_be_copied_is_refused(program, cause, tmp_path, monkeypatch):
    with pytest.raises(ValueError, match=cause):
        P.where("height", run(program, tmp_path, monkeypatch)["f"])


def test_a_stored_subset_equals_those_that_say_the_same():
    def is_low(path):
        return path.height() <= k

    k = 1
    data = pickle.dumps(P.where(is_low, [True]))
    assert pickle.loads(data) == P.where(is_low, {True})
    k = 2
    assert pickle.loads(data) != P.where(is_low, [True])
    assert pickle.loads(data).list() == up_to(1)


def test_equal_numbers_of_different_types_are_one_value():
    halves = [QQ((1, 2)), Fraction(1, 2), 0.5, RR(0.5), pari("1/2")]
    for half, given in product(halves, halves[1:]):
        kept = P.where(lambda p, half=half: half if p.height() == 1 else 0, given)
        assert kept.list() == [p for p in P if p.height() == 1]
    for two in Fraction(2), 2.0, pari(2), [Fraction(2)]:
        assert P.where(height=two).list() == [p for p in P if p.height() == 2]
        assert SchroderPaths(40).where(height=two).cardinality() > 2**40


def test_values_of_the_wrong_kind_get_advice():
    height = RecursiveStatistic(
        empty=0, level=lambda r: height(r), arch=lambda i, r: max(height(i) + 1, height(r))
    )
    for statistic in (height, lambda p: p.height()):
        with pytest.raises(ValueError, match=r"numbers, unlike \(1, 2\): give several values as a"):
            P.where(statistic, (1, 2))
    assert P.where(lambda p: (p.height(), 0), (0, 0)).list() == up_to(0)
    assert P.where(lambda p: p.height() if p.height() < 4 else None, None).cardinality() == 1
    assert P.where(lambda p: p.height() or (0, 0), (0, 0)).list() == up_to(0)
