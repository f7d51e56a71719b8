"""Every form of every family, against the literal lists."""

import gc
import pickle
from collections import Counter
from itertools import islice

import pytest
from literal import paths, permutations, trees
from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.infinite_enumerated_sets import InfiniteEnumeratedSets
from sage.misc.randstate import set_random_seed
from sage.misc.sage_unittest import TestSuite as SageSuite
from sizes import LARGE

from sage_schroder import DiSkTrees, LittleSchroderPaths, SchroderPaths, SeparablePermutations
from sage_schroder.kernels import walker
from sage_schroder.limits import LimitError


def little(n):
    return [p for p in paths.all_paths(n) if not paths.ground_horizontals(p)]


def items_of(w):
    return str(list(w))


# family, keyword, literal list, literal statistic, text form
FORMS = {
    "hills": (SchroderPaths, "hills", paths.all_paths, paths.hills, str),
    "ground": (SchroderPaths, "ground_horizontals", paths.all_paths, paths.ground_horizontals, str),
    "little": (LittleSchroderPaths, "hills", little, paths.hills, str),
    "trees": (DiSkTrees, "first_minus", trees.all_trees, trees.first_minus, trees.text),
    "iar": (SeparablePermutations, "iar", permutations.all_separable, permutations.iar, items_of),
    "comp": (
        SeparablePermutations,
        "comp",
        permutations.all_separable,
        permutations.comp,
        items_of,
    ),
}
every_form = pytest.mark.parametrize("form", FORMS)


def make(form, n, k=None):
    family, keyword, *_ = FORMS[form]
    return family(n, **{keyword: k})


def small_sets(form, largest):
    _, _, listing, statistic, text = FORMS[form]
    for n in range(form == "trees", largest + 1):
        for k in (None, *range(-1, n + 2)):
            yield make(form, n, k), [text(x) for x in listing(n) if k in (None, statistic(x))]


@every_form
def test_order_counts_and_ranks(form):
    for P, expected in small_sets(form, 6):
        listed = P.list()
        assert list(map(str, listed)) == expected
        assert (P.cardinality(), P.is_empty()) == (len(expected), not expected)
        assert [P.rank(x) for x in listed] == list(range(len(listed)))
        assert [P.unrank(i) for i in range(len(listed))] == listed
        if listed:
            assert (P.first(), P.last(), P[-1]) == (listed[0], listed[-1], listed[-1])
            assert [P.next(x) for x in listed[-40:]] == [*listed[-40:][1:], False]


@every_form
def test_membership(form):
    everything = make(form, 4).list() + make(form, 3).list()
    for P, expected in small_sets(form, 4):
        for x in everything:
            assert (x in P) == (str(x) in P) == (str(x) in expected)
            if str(x) in expected:
                assert P(x) == P(str(x)) == x
            else:
                with pytest.raises(ValueError, match="is not in"):
                    P(x)


@every_form
def test_slices(form, rng):
    P = make(form, 6, 2)
    listed = list(P)
    bounds = [None, 0, 1, -1, -7, 70, len(listed), 10**30, -(10**30)]
    for _ in range(150):
        cut = slice(rng.choice(bounds), rng.choice(bounds), rng.choice([None, 1, 3, -1, -5, 2000]))
        assert P[cut] == listed[cut]


@every_form
def test_sage_test_suite(form):
    for n, k in [(None, None), (1, None), (4, None), (4, 2), (3, 9), (40, 3)]:
        P = make(form, n, k)
        assert P in (InfiniteEnumeratedSets() if n is None else FiniteEnumeratedSets())
        assert P is make(form, n, k) is pickle.loads(pickle.dumps(P))
        SageSuite(P).run(raise_on_failure=True)
    if form != "trees":
        SageSuite(make(form, 0)).run(raise_on_failure=True)


@pytest.mark.parametrize(
    ("P", "parts"),
    [
        (SchroderPaths(), map(SchroderPaths, range(6))),
        (LittleSchroderPaths(), map(LittleSchroderPaths, range(6))),
        (DiSkTrees(), map(DiSkTrees, range(1, 6))),
        (SeparablePermutations(), map(SeparablePermutations, range(6))),
        (SeparablePermutations(nonempty=True), map(SeparablePermutations, range(1, 6))),
        (
            SeparablePermutations(avoiding=["321"]),
            (SeparablePermutations(n, avoiding=["321"]) for n in range(6)),
        ),
    ],
)
def test_infinite_sets_go_by_size(P, parts):
    listed = [x for part in parts for x in part]
    assert list(islice(P, len(listed))) == listed == P[: len(listed)]
    assert P[5:40:3] == listed[5:40:3]
    assert [P.rank(x) for x in listed] == list(range(len(listed)))
    assert [P.next(x) for x in listed[:-1]] == listed[1:]
    assert P.rank(P.unrank(10**12)) == 10**12
    for refused in (P.last, P.random_element, P.list):
        with pytest.raises(NotImplementedError, match="infinite"):
            refused()


@every_form
@pytest.mark.parametrize("k", [None, 3, 400])
def test_ranks_at_a_thousand(form, k):
    P = make(form, 1000, k)
    x = P.random_element()
    rank = P.rank(x)
    assert P.unrank(rank + 1) == P.next(x)
    assert P.rank(P.last()) == P.cardinality() - 1


@every_form
def test_ranks_of_every_shape_agree_with_the_walk(form, rng):
    """Series lose terms as a rank goes along, most of all at extreme ranks and values of k."""
    for _ in range(40):
        n = rng.randint(20, 150)
        P = make(form, n, rng.choice([None, 1, rng.randint(1, n - 2), n - 2]))
        total = int(P.cardinality())
        rank = rng.randrange(min(total - 1, 10 ** rng.randint(1, 120)))
        rank = rng.choice([rank, total - 2 - rank])
        assert P.rank(P.next(P.unrank(rank))) == rank + 1


@every_form
@pytest.mark.parametrize("k", [None, 1, 2])
def test_samples_are_uniform(form, k):
    P = make(form, 5, k)
    size, each = int(P.cardinality()), 40
    counts = Counter(P.random_element() for _ in range(size * each))
    assert set(counts) == set(P)
    chi_squared = sum((count - each) ** 2 / each for count in counts.values())
    assert abs(chi_squared - (size - 1)) < 4 * (2 * (size - 1)) ** 0.5


@pytest.mark.parametrize("P", [SchroderPaths(60), LittleSchroderPaths(60, 2), SchroderPaths(60, 9)])
def test_samples_have_the_exact_mean_number_of_horizontals(P):
    counts, total = P.distribution("number_of_horizontals"), P.cardinality()
    mean = sum(value * count for value, count in counts.items()) / total
    variance = sum((value - mean) ** 2 * count for value, count in counts.items()) / total
    drawn = sum(P.random_element().number_of_horizontals() for _ in range(3000))
    assert (drawn - 3000 * mean) ** 2 < 16 * 3000 * variance


@every_form
@pytest.mark.parametrize("k", [None, 5, LARGE - 2])
def test_large_samples_follow_the_seed(form, k):
    P = make(form, LARGE, k)
    x = P.random_element()
    assert str(x) in P
    assert k == LARGE - 2 or P.random_element() != x
    set_random_seed(1)
    assert P.random_element() == x


def test_the_start_of_a_set_too_large_to_rank():
    P = SchroderPaths(20000)
    assert [str(p)[-4:] for p in P[:3]] == ["HHHH", "HHUD", "HUDH"]
    assert P.next(P.first()) == P[1]
    assert P.last().height() == 20000


def test_a_walk_goes_on_when_its_table_starts_afresh(monkeypatch):
    P = SeparablePermutations(7, iar=2)
    expected = P.list()
    monkeypatch.setattr(walker, "_SPARE_EDGES", 0)
    assert P.list() == expected


@every_form
def test_refusals(form):
    for size in (-1, 2.5, "3", True, [3]):
        with pytest.raises(ValueError, match="must be"):
            make(form, size)
    with pytest.raises(ValueError, match="must be an integer"):
        make(form, 3, 0.5)
    with pytest.raises(ValueError, match="needs"):
        make(form, None, 1)
    P, empty, huge = make(form, 3), make(form, 3, 7), make(form, 10**12)
    for rank in (-1, P.cardinality()):
        with pytest.raises(ValueError, match="out of range"):
            P.unrank(rank)
    with pytest.raises(IndexError):
        P[10**9]
    for method in (empty.first, empty.last, empty.random_element):
        with pytest.raises(ValueError, match="is empty"):
            method()
    too_much = [huge.random_element, huge.list, huge.cardinality, huge.first, make(form, 30).list]
    for method in [*too_much, lambda: huge.unrank(10**9), lambda: make(form, 30)[: 10**15]]:
        with pytest.raises(LimitError, match="limits.SECONDS|limits.MEMORY|limited to"):
            method()


@every_form
def test_membership_is_false_for_strangers_and_hides_no_error(form):
    class Awkward(list):
        def __iter__(self):
            raise RuntimeError

        __getitem__ = __len__ = __iter__

    loop = [None, "+", None]
    loop[0] = loop
    strangers = [3, 2.5, object(), b"\xff", "?", {1: 1}, loop, [[[]]], [1.5]]
    for P in (make(form, 3), make(form, None)):
        assert not any(x in P for x in strangers)
        with pytest.raises(RuntimeError):
            assert Awkward([1, 1]) in P
    assert not any(x in make(form, 3) for x in [iter(int, 1), range(10**30), "U^99999999999"])


@pytest.mark.parametrize("collecting", [True, False])
def test_a_list_is_not_kept_and_the_collector_is_restored(collecting):
    P = SchroderPaths(4)
    (gc.enable if collecting else gc.disable)()
    try:
        P.list().clear()
        assert gc.isenabled() == collecting
    finally:
        gc.enable()
    assert len(P.list()) == 90
    assert P.list()[0] is not P.list()[0]
