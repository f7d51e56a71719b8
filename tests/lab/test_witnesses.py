"""An edit that no reading of the code shows is caught by computing some values again."""

import importlib
import operator
import pickle
import random

import numpy
import pytest
from sage.categories.cartesian_product import cartesian_product
from sage.combinat.combination import Combinations
from sage.combinat.permutation import Permutations
from sage.graphs.graph import Graph
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.sets.set import Set

from sage_schroder import SchroderPaths, SeparablePermutations, bijections, lab
from sage_schroder.sweeps import checkpoints, records, witnesses
from sage_schroder.sweeps.driver import sweep
from sage_schroder.sweeps.jobs import Count

P = SchroderPaths(5)
library = importlib.import_module("colorsys")
"""A library counts by its name alone, so what it holds can be edited unseen."""


@pytest.fixture
def file(tmp_path, monkeypatch):
    # A busy machine would otherwise take fewer witnesses.
    monkeypatch.setattr(witnesses, "_SECONDS_FOR_FREE", 100)
    monkeypatch.setattr(witnesses, "_SECONDS_PER_RANGE", 100)
    return tmp_path / "checkpoint"


def summed(function, Q=P):
    return lambda **options: lab.map_reduce(Q, function, operator.add, **options)


def mirror(path):
    return str(path)[::-1].translate(str.maketrans("UD", "DU"))


def weigher(method):
    return type("Weigher", (), {"weigh": method, "__repr__": lambda self: "a weigher"})()


def through_library(path):
    return library.value(path)


EDITS = {
    "a function": (summed(through_library), lambda p: p.area(), lambda p: 2 * p.area()),
    "one that now fails": (summed(through_library), lambda p: 1, lambda p: 1 // p.area()),
    "only on late elements": (summed(through_library), lambda p: 0, lambda p: p.height() >= 4),
    "a method": (
        summed(lambda p: library.value.weigh(p)),
        weigher(lambda self, p: p.area()),
        weigher(lambda self, p: p.height()),
    ),
    "rings whose elements print alike": (summed(lambda p: library.value(1)), Zmod(7), Zmod(11)),
    "rings whose elements are equal": (summed(lambda p: library.value(1)), ZZ, Zmod(7)),
    "exact to inexact": (summed(lambda p: library.value(p.area())), QQ, float),
    "graphs that print alike": (
        lambda **options: SchroderPaths(3).distribution(lambda p: library.value, **options),
        Graph([(0, 1), (1, 2)], immutable=True),
        Graph([(0, 2), (1, 2)], immutable=True),
    ),
    "the reduction": (
        lambda **options: lab.map_reduce(P, "area", lambda a, b: library.value(a, b), **options),
        max,
        min,
    ),
    "a reduction into another type": (
        lambda **options: lab.map_reduce(
            P, "area", lambda a, b: library.value(a, b), [], **options
        ),
        lambda found, area: found.append(area) or found,
        lambda found, area: found.append(-area) or found,
    ),
    "a claim made false": (
        lambda **options: lab.counterexample(P, through_library, **options),
        lambda p: True,
        lambda p: p.height() < 4,
    ),
    "a claim mended at its one counterexample": (
        lambda **options: lab.counterexample(SchroderPaths(7), through_library, **options),
        SchroderPaths(7)[5001].__ne__,
        lambda p: True,
    ),
    "a bijection made constant": (
        bijections.Bijection(P, P, through_library, mirror).verify,
        mirror,
        lambda p: "HHHHH",
    ),
    "the image of a set": (
        lambda **options: summed(lambda x: 1, P.map(through_library))(**options),
        str,
        lambda p: str(p).lower(),
    ),
    "a set that grows at its end": (
        lambda **options: summed(lambda x: 1, P.map(through_library, is_injective=False))(
            **options
        ),
        lambda p: min(P.rank(p), 30),
        lambda p: min(P.rank(p), 31),
    ),
    "a set of Sage's": (summed(through_library, Permutations(6)), lab.iar, lab.idr),
}


@pytest.mark.parametrize("name", EDITS)
def test_an_edit_is_refused(name, file):
    run, library.value, edited = EDITS[name]
    expected = run()
    assert run(checkpoint=file) == run(checkpoint=file) == expected
    before, library.value = file.read_bytes(), edited
    with pytest.raises(ValueError, match="different job: (a function now|the set (or|has))"):
        run(checkpoint=file)
    assert file.read_bytes() == before


@pytest.mark.parametrize("workers", [None, 2])
def test_an_interrupted_run_is_not_mixed_with_an_edit(file, workers, monkeypatch):
    monkeypatch.setattr(checkpoints, "_WORK_PER_SAVE", 0)
    run, last = summed(through_library), P[300]
    library.value = lambda p: p.area() // (p != last)
    with pytest.raises(lab.SweepError):
        run(checkpoint=file, workers=workers)
    library.value = lambda p: p.height()
    with pytest.raises(ValueError, match="another value on"):
        run(checkpoint=file, workers=workers)
    library.value = lambda p: p.area()  # mended, with the same values so far
    assert run(checkpoint=file, workers=workers) == sum(p.area() for p in P)


def test_a_set_in_another_order_is_refused(file):
    def run(order):
        Q = cartesian_product([Permutations(3).map(lambda w: library.value[w[0]] + str(w)), P])
        library.value = order
        return summed(lambda pair: 1, Q)(checkpoint=file)

    assert run(" abc") == 6 * 394
    with pytest.raises(ValueError, match="order differs"):
        run(" cba")


class InBatches(Count):
    def advance(self, result, start, stop):
        batch = self.parent[start:stop]
        result.update((self.functions[0](x),) for x in batch)
        return result, start + len(batch)


def test_a_job_on_batches_has_witnesses_too(file):
    library.value = lambda p: p.area()
    sweep(InBatches(P, [through_library]), checkpoint=file)
    library.value = lambda p: p.height()
    with pytest.raises(ValueError, match="another value on"):
        sweep(InBatches(P, [through_library]), checkpoint=file)


def test_some_hundreds_of_witnesses_are_spread_over_the_work(file):
    Q = SeparablePermutations(10)
    Q.distribution("major_index", algorithm="enumerate", checkpoint=file)
    with file.open("rb") as stream:
        for _ in range(3):
            stream.readline()
        pickle.load(stream)
        rows = pickle.load(stream)[0]
    assert 200 <= len(rows) <= 500
    assert {20 * row[0] // Q.cardinality() for row in rows} == set(range(20))
    assert all(pickle.loads(row[1][1:]) == Q[row[0]] for row in rows)


class Incomparable:
    def __init__(self, number):
        self.number = number


@pytest.mark.parametrize("workers", [None, 2])
def test_the_same_job_is_not_refused(file, workers):
    cache = {}

    def shortened(combination):
        combination[:1] = []
        return len(combination)

    for index, run in enumerate(
        [
            summed(lambda p: random.random()),
            summed(lambda p: cache.setdefault(p, p.area())),
            summed(lambda p: numpy.arange(2000) * p.height(), SchroderPaths(3)),
            summed(lambda p: float("nan")),
            summed(shortened, Combinations(range(6))),
            summed(len, Set([Set(["a", "b"]), Set(["c"])])),
            summed(len, SchroderPaths(2, hills=5)),
            lambda **options: (
                lab.map_reduce(
                    P, lambda p: Incomparable(p.area()), lambda a, b: a, **options
                ).number
            ),
        ]
    ):
        first, *others = (repr(run(checkpoint=f"{file}{index}", workers=workers)) for _ in range(3))
        assert others == [first, first]


def test_values_that_cannot_be_compared_are_told_apart():
    for make in (Incomparable, lambda n: numpy.arange(2000) % (1000 + n), lambda n: lambda: n):
        recorded = records.record(make(1), make(1))
        assert (records.matches(recorded, make(1)), records.matches(recorded, make(2))) == (
            True,
            False,
        )
        assert records.record(make(1), make(2)) is None
