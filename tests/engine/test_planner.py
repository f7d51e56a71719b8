"""The choice of routes, and an engine that has no grammar."""

import gc
import pickle
import weakref
from array import array
from collections import Counter
from functools import partial
from itertools import chain, permutations
from math import comb, inf

import pytest
from sage.categories.sets_cat import EmptySetError
from sage.combinat.permutation import Permutation, Permutations
from sage.rings.rational_field import QQ

from sage_schroder import SchroderPaths, SeparablePermutations, Statistic, compiled, limits
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.grammars.language import batch_of_words
from sage_schroder.grammars.listed import ListedLanguage
from sage_schroder.kernels.walker import words_of_batch
from sage_schroder.sets.family import Family, Rows
from sage_schroder.sets.fronts import FamilySets
from sage_schroder.sets.graded import GradedSet
from sage_schroder.sets.routes import Choice, Engine, Route
from sage_schroder.support.budget import Cost, CostError, afford, seconds_allowed


def never():
    raise AssertionError("this route was not to be touched")


def choice(*routes):
    return Choice(lambda: "the work", routes)


def test_the_cheapest_route_is_run_and_no_forecast_is_asked_in_vain():
    dear, cheap = Route("dear", never, Cost(5)), Route("cheap", lambda: 1, Cost(2))
    assert choice(dear, cheap, Route("slow to ask", never, Cost(3), never)).answer() == 1
    assert choice(cheap, Route("asked", never, Cost(1), lambda: Cost(4))).answer() == 1
    assert choice(cheap, Route("asked", lambda: 0, Cost(1), lambda: Cost(1.5))).answer() == 0
    assert choice(Route("first", lambda: 2, Cost(9), is_preferred=True), cheap).answer() == 2


def test_a_route_that_fails_leaves_the_work_to_the_next():
    refused = Route("refused", partial(afford, "it", 10**6))
    assert (
        choice(refused, Route("void", lambda: None), Route("b", lambda: 1, Cost(2))).answer() == 1
    )
    assert choice(Route("void", never, forecast=lambda: None)).answer() is None


def at_least(seconds):
    raise CostError("it", Cost(seconds), is_lower_bound=True)


def test_a_route_of_uncertain_cost_yields_to_a_known_one_and_is_still_tried_last():
    def long():
        afford("it", 100)
        return "long"

    uncertain = Route("uncertain", long, forecast=partial(at_least, 2))
    assert choice(uncertain, Route("known", lambda: "known", Cost(10))).answer() == "known"
    assert choice(uncertain, Route("known", never, Cost(300))).answer() == "long"
    assert choice(uncertain, Route("void", lambda: None, Cost(10))).answer() == "long"


def test_a_trial_that_ran_out_gets_only_half_of_a_foreseen_cost():
    allowed = []
    timed_out = Route(
        "timed out", lambda: allowed.append(seconds_allowed()), forecast=partial(at_least, 1e-12)
    )
    foreseen = Route("foreseen", lambda: 1, forecast=partial(at_least, 8))
    assert (choice(timed_out, foreseen).answer(), allowed) == (1, [4])


def test_a_refusal_names_the_least_cost_and_raising_the_limit_helps(monkeypatch):
    routes = Route("a", never, Cost(10**5)), Route("b", lambda: 1, Cost(7200))
    with pytest.raises(CostError, match="the work is out of reach: b would take about 2 hours"):
        choice(*routes).answer()
    assert choice(*routes).plan().is_refused
    monkeypatch.setattr(limits, "SECONDS", 8000)
    assert choice(*routes).answer() == 1


def test_explain():
    P = SchroderPaths(30)
    assert [P.explain(s).route for s in ("number_of_peaks", "height", "dinv")] == [
        "a formula",
        "a table",
        "a sweep",
    ]
    assert SchroderPaths(3).explain("height").route == "a compiled sweep"
    assert P.where(height=2).explain().route == "a table"
    assert SchroderPaths(5).where("dinv", 2).explain().route == "a listing"
    plan = P.explain("dinv")
    assert repr(pickle.loads(pickle.dumps(plan))) == repr(plan)
    with pytest.raises(ValueError, match="give a size"):
        SchroderPaths().explain("height")


def test_a_sweep_that_is_asked_for_is_not_held_to_the_limit(monkeypatch, tmp_path):
    P = SchroderPaths(5)
    expected = Counter(path.dinv() for path in P)
    monkeypatch.setattr(limits, "SECONDS", 0.0001)
    with pytest.raises(CostError, match="a sweep of 394 elements"):
        P.distribution("dinv")
    assert P.distribution("dinv", algorithm="enumerate") == expected
    assert P.distribution("dinv", checkpoint=tmp_path / "file") == expected


def with_peaks(n, k):
    return comb(n, k) * comb(2 * n - k, n) // (n - k + 1)


def test_a_count_and_a_distribution_under_a_condition_come_from_a_formula():
    P = SchroderPaths(40).where(number_of_peaks=range(7, 9))
    routes = {
        route.name: route for route in P.planner.distribution_routes([Statistic("number_of_hills")])
    }
    hills = routes["a formula for a distribution"].run()
    assert hills == routes["a table"].run()
    assert sum(hills.values()) == with_peaks(40, 7) + with_peaks(40, 8)
    assert SchroderPaths(400).where(number_of_peaks=100).cardinality() == with_peaks(400, 100)


def test_making_a_subset_asks_no_engine(monkeypatch):
    wholes = SchroderPaths(), SeparablePermutations()
    with monkeypatch.context() as patch:
        patch.setattr(GradedSet, "_greatest_size", lambda self: never())
        subsets = wholes[0].where(number_of_peaks=100), wholes[1].where(iar=3)
        assert "(UD)^100" in subsets[0] and [1, 2, 3] in subsets[1]
    assert not subsets[1].is_finite()


def test_a_first_element_is_refused_without_a_count():
    P = SchroderPaths(10**6, avoiding="UU")
    with pytest.raises(CostError, match="its table"):
        P.first()
    assert "count" not in vars(P.planner)
    with pytest.raises(EmptySetError):
        SchroderPaths(10**6, avoiding=["H", "D"]).last()


def test_a_far_rank_among_all_sizes():
    P = SchroderPaths()
    path = P.unrank(10**400)
    n = path.semilength()
    before = sum(SchroderPaths(size).cardinality() for size in range(n))
    assert before + SchroderPaths(n).rank(path) == 10**400 == P.rank(path)
    assert P.unrank(10**400 + 1) == P.next(path)
    for S, rank in (P, 10**10**6), (P.where(height=0), 10**30):
        with pytest.raises(CostError, match="at a size near"):
            S.unrank(rank)


def avoiders(n, pattern):
    return [w for w in map(list, permutations(range(1, n + 1))) if Permutation(w).avoids(pattern)]


class Listing(Engine):
    def __init__(self, pattern):
        self.pattern = pattern

    def language(self, n, conditions):
        def batches():
            yield batch_of_words(list(map(bytes, avoiders(n, self.pattern))))

        if not conditions:
            yield Route(
                "a search", lambda: ListedLanguage(n, batches, lambda: None), Cost(4.0**n / 10**6)
            )


class Narayana(Engine):
    """The descents of the avoiders of 231."""

    def distribution(self, n, conditions, statistics):
        if n and not conditions and list(statistics) == [Statistic("number_of_descents")]:
            counts = {(k,): comb(n, k) * comb(n, k + 1) // n for k in range(n)}
            yield Route("Narayana's formula", lambda: counts)


class Avoiding(Family):
    facade = Permutations()
    rows = Rows(
        lambda n: n,
        lambda n: range(1, n + 1),
        lambda batch, n: array("i", chain.from_iterable(words_of_batch(*batch))),
    )

    def __init__(self, pattern):
        engines = [Narayana()] if pattern == (2, 3, 1) else []
        super().__init__("Avoiders", "length", Permutation, [*engines, Listing(list(pattern))])
        self.pattern, self.sets = list(pattern), partial(Avoiders._make, None, self)

    def read(self, x, largest=None):
        return self.parse(x, largest)

    def parse(self, x, largest):
        if not Permutation(x).avoids(self.pattern):
            raise ValueError("it has the pattern")
        return Permutation(x)

    def size_of(self, w):
        return len(w)

    def code_of(self, w):
        return bytes(list(w))

    def from_code(self, code):
        return Permutation(list(code))

    def from_batch(self, batch):
        return list(map(self.from_code, words_of_batch(*batch)))


class Avoiders(FamilySets):
    @classmethod
    def _choose(cls, n, family):
        return cls._make(n, family)

    @classmethod
    def _family(cls, family):
        return family

    def _greatest_size(self):
        return inf


def test_a_family_with_no_grammar_has_all_that_sets_have():
    family, other = Avoiding((2, 3, 1)), Avoiding((3, 2, 1))
    P, listed = Avoiders(5, family), avoiders(5, [2, 3, 1])
    assert (P.cardinality(), P.list(), P.rank(listed[9])) == (42, listed, 9)
    assert P.random_element() in P and [2, 3, 1] in Avoiders(3, other)
    assert [2, 3, 1] not in Avoiders(3, family)
    assert P.distribution("iar", lambda w: w[0]) == Counter(
        (Statistic("iar")(Permutation(w)), w[0]) for w in listed
    )
    assert P.where(lambda w: w[0] == 2).list() == [w for w in listed if w[0] == 2]
    everything = Avoiders(None, family)
    assert everything[:4] == [[], [1], [1, 2], [2, 1]] and not everything.is_finite()
    assert everything.triangle("number_of_descents", 5)[4] == [1, 6, 6, 1]
    assert everything.where(number_of_descents=2).first() == [3, 2, 1]
    with pytest.raises(NotAlgebraicError, match="no system is known"):
        everything.equation()


def test_its_one_distribution_gives_counts_subsets_and_moments():
    P = Avoiders(100, Avoiding((2, 3, 1)))
    assert P.where(number_of_descents=1).cardinality() == comb(100, 2)
    assert P.mean("number_of_descents") == QQ(99) / 2
    assert P.explain("number_of_descents").route == "Narayana's formula"
    with pytest.raises(CostError, match="a search"):
        P.first()


def test_it_has_arrays_and_compiled_functions():
    pytest.importorskip("numba")
    P, listed = Avoiders(6, Avoiding((3, 2, 1))), avoiders(6, [3, 2, 1])
    assert [row for rows in P.arrays() for row in rows.tolist()] == listed
    assert P.distribution(compiled(lambda w: w[0])) == Counter(w[0] for w in listed)


def test_such_a_family_is_not_kept_alive():
    family = Avoiding((1, 3, 2))
    assert Avoiders(4, family).where(number_of_descents=1).cardinality() == 6
    alive = weakref.ref(family)
    del family
    for n in range(300):  # Sage keeps the last parents that were made
        SchroderPaths(1000 + n)
    gc.collect()
    gc.collect()
    assert alive() is None
