"""Every form and direction, with each statistic, against brute force on seeded bases."""

import os
from collections import Counter
from math import inf
from random import Random

import pytest
from literal import classes as literal

from sage_schroder import is_compiled
from sage_schroder.automata.pattern_classes import of_inversion_sequences, of_permutations
from sage_schroder.automata.products import Filter
from sage_schroder.automata.tables import WalkTable

SEEDS = range(int(os.environ.get("SEEDS", 8 if is_compiled() else 3)))
N = 7 if is_compiled() else 6

KINDS = {
    "permutations": (of_permutations, literal.permutation_class, literal.OF_PERMUTATIONS),
    "sequences": (
        of_inversion_sequences,
        literal.inversion_sequences,
        literal.OF_INVERSION_SEQUENCES,
    ),
}
every_kind_and_seed = pytest.mark.parametrize(
    ("kind", "seed"), [(kind, seed) for kind in KINDS for seed in SEEDS]
)


def table(construction, n):
    return WalkTable(construction.machine, n, lambda cost: None)


def walks(machine, n):
    found = [[start] for start in machine.starts(n)]
    for _ in range(n):
        found = [[*walk, move] for walk in found for move in machine.moves(walk[-1].target)]
    accepted = (walk for walk in found if machine.end(walk[-1].target) is not None)
    return [[move.symbol for move in walk[1:]] for walk in accepted]


@every_kind_and_seed
def test_the_walks_are_the_objects(kind, seed):
    constructions, listed, _ = KINDS[kind]
    basis = literal.random_basis(Random(seed), ties=kind == "sequences")
    for construction in constructions(basis):
        assert table(construction, N).answer(N).get((), 0) == len(listed(N, basis))
        made = [tuple(construction.entries(walk)) for walk in walks(construction.machine, 5)]
        assert (made if construction.is_lexicographic() else sorted(made)) == listed(5, basis)


@every_kind_and_seed
def test_statistics_alone_and_jointly(kind, seed):
    constructions, listed, statistics = KINDS[kind]
    rng = Random(seed)
    basis = literal.random_basis(rng, ties=kind == "sequences")
    for names in [*([name] for name in statistics), rng.sample(list(statistics), 3)]:
        n = rng.choice([1, 2, N - 1, N - 1, N - 1])
        ways = constructions(basis, names)
        assert ways
        for construction in ways:
            counted = table(construction, n)
            for m in filter(counted.has, range(n + 1)):
                rows = (tuple(statistics[s](x) for s in names) for x in listed(m, basis))
                assert counted.answer(m) == Counter(rows), (basis, names, str(construction))


@every_kind_and_seed
def test_a_filter_keeps_its_walks(kind, seed):
    constructions, listed, statistics = KINDS[kind]
    rng = Random(seed)
    basis, names = literal.random_basis(rng, kind == "sequences"), rng.sample(list(statistics), 2)
    first, second = (statistics[name] for name in names)
    expected = [x for x in listed(5, basis) if first(x) <= 2 and second(x) % 2]
    kept = Filter(lambda values: values[0] <= 2 and values[1] % 2 == 1, (2, inf))
    for construction in constructions(basis, names, kept):
        made = (tuple(construction.entries(walk)) for walk in walks(construction.machine, 5))
        assert sorted(made) == expected


@pytest.mark.skipif(not is_compiled(), reason="too slow without the kernels")
def test_forms_agree_on_long_patterns():
    """Past brute force, where obstructions of length 4 and 5 contain shorter ones."""
    basis = [(0, 2, 1, 3), (4, 1, 3, 0, 2), (2, 0, 5, 3, 1, 4)]
    counts = {table(construction, 8).answer(8)[()] for construction in of_permutations(basis)}
    assert len(counts) == 1
