"""Samples of the classes that have a derived rule, against lists and the literal definition."""

from collections import Counter
from itertools import combinations, permutations, product
from math import sqrt

import pytest
from sizes import LARGE

from sage_schroder import InversionSequences, PermutationClass
from sage_schroder.families.classes.derived import RuleEngine
from sage_schroder.grammars.sampling.samplers import WordSampler

CLASSES = [
    (PermutationClass, "123"),
    (PermutationClass, "2413_4213"),
    (PermutationClass, "1324_2134"),
    (PermutationClass, "1243_1324"),
    (PermutationClass, "321_3412"),
    (PermutationClass, "1234_2143"),
    (InversionSequences, "021"),
    (InversionSequences, "001"),
]


def avoids(word, basis):
    def pattern(entries):
        return [sorted(set(entries)).index(entry) for entry in entries]

    return all(
        pattern(entries) != pattern(forbidden)
        for forbidden in basis.split("_")
        for entries in combinations(word, len(forbidden))
    )


@pytest.mark.parametrize(("sets", "basis"), CLASSES)
def test_a_walk_of_labels_gives_a_uniform_object(sets, basis, rng):
    C, n = sets(avoiding=basis), 5
    [engine] = [engine for engine in C.family.engines if isinstance(engine, RuleEngine)]
    found = next(engine.specification(C.conditions, ())).run()
    sampler = WordSampler(found.system, [], n, range(n, n + 1))
    words = permutations(range(1, n + 1))
    if sets is InversionSequences:
        words = product(*(range(i + 1) for i in range(n)))
    members = {word for word in words if avoids(word, basis)}
    codes = (found.resolve(sampler.draw(rng), rng) for _ in range(20 * len(members)))
    seen = Counter(tuple(C.family.from_code(code)) for code in codes)
    assert seen.keys() == members
    assert sum((k - 20) ** 2 / 20 for k in seen.values()) < len(seen) + 5 * sqrt(2 * len(seen))


@pytest.mark.parametrize(("sets", "basis"), CLASSES)
def test_long_blocks_of_gaps(sets, basis):
    C = sets(avoiding=basis)
    for _ in range(5):
        assert C.random_element(size=80) in C
    assert len(list(C.random_element(size=LARGE // 40))) == LARGE // 40
