"""Seeded random rules, subsets and grammars, against plain recursion on listed objects."""

import os
from collections import Counter
from fractions import Fraction
from random import Random

import pytest
from literal.grammars import path_tree, permutation_tree
from random_rules import ANY, LINEAR, SizedGrammar, random_sorts, random_statistics, random_values

import sage_schroder
from sage_schroder import (
    LittleSchroderPaths,
    RecursiveFamily,
    SchroderPaths,
    SeparablePermutations,
    limits,
)
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.grammars.counting import coefficients
from sage_schroder.grammars.ranking import TableLanguage
from sage_schroder.sets import distributions, tallies
from sage_schroder.statistics.named import known_statistics

SEEDS = range(int(os.environ.get("SEEDS", 24)))


@pytest.fixture(autouse=True)
def no_sweeps(monkeypatch):
    """Small sets would otherwise be listed as soon as their tables are slower than that."""
    monkeypatch.setattr(tallies, "_SECONDS_IN_PYTHON", 10**6)
    monkeypatch.setattr(tallies, "_SECONDS_COMPILED", 10**6)
    monkeypatch.setattr(distributions, "sweep", None)


def nodes(tree, free):
    return (tree[0] not in free) + sum(nodes(part, free) for part in tree[1:])


FURTHER = """DiSkTrees SchroderTrees Dissections WellWeightedTrees Zebras
GuillotineRectangulations""".split()


def further_setting(rng, name, kinds):
    """The rules read one of the family's own statistics, and their twins ask it of the parts."""
    whole, known = getattr(sage_schroder, name)(), {}
    family = whole.family
    names = known_statistics(family.element_type)
    method = rng.choice([name for name in names if family.statistics.observation(name)])

    def tree_of(x):
        known[tree := (x.case(), *map(tree_of, x.parts()))] = getattr(x, method)()
        return tree

    arities = {case.name: len(case.parts) for case in family.grammar.productions}
    n = max(n for n in range(9) if whole.subset(n).cardinality() < 200)
    statistics = random_statistics(rng, arities, method, known.get, kinds)
    return whole, n, lambda n: [(x, tree_of(x)) for x in whole.subset(n)], statistics


def setting(rng, seed, kinds):
    """Return a set of every size, a size, the pairs (element, tree) of a size, and statistics."""
    if seed % 4 == 3:
        return further_setting(rng, FURTHER[seed // 4 % len(FURTHER)], kinds)
    if seed % 4 == 0:
        whole = rng.choice([SchroderPaths(), LittleSchroderPaths(), SchroderPaths(avoiding="DH")])
        arities = {"empty": 0, "level": 1, "arch": 2}
        statistics = random_statistics(
            rng, arities, "semilength", lambda t: nodes(t, ["empty"]), kinds
        )
        return whole, 5, lambda n: [(p, path_tree(str(p))) for p in whole.subset(n)], statistics
    if seed % 4 == 1:
        whole = SeparablePermutations(avoiding=rng.choice([[], "1342", "4321"]), nonempty=True)
        arities = {"point": 0, "direct": 2, "skew": 2}
        statistics = random_statistics(
            rng, arities, "size", lambda t: nodes(t, ["direct", "skew"]), kinds
        )
        return (
            whole,
            6,
            lambda n: [(w, permutation_tree(list(w))) for w in whole.subset(n)],
            statistics,
        )
    literal = SizedGrammar(*(grammar := random_sorts(rng)))
    whole = RecursiveFamily("Words", *grammar)()
    n = max(range(12), key=lambda n: min(len(literal.objects(literal.top, n)), 150))
    arities = {case: len(parts) for case, parts in literal.parts.items()}
    statistics = random_statistics(rng, arities, "size", literal.size, kinds)
    return (
        whole,
        n,
        lambda n: [(whole(literal.text(t)), t) for t in literal.in_order(n)],
        statistics,
    )


def counted(functions, pairs):
    rows = (tuple(f(tree) for f in functions) for _, tree in pairs)
    return Counter(row if len(row) > 1 else row[0] for row in rows)


def check_set(P, pairs, rng):
    elements = [x for x, _ in pairs]
    assert P.cardinality() == len(elements)
    assert P.list() == elements
    for rank in rng.sample(range(len(elements)), min(len(elements), 4)):
        assert (P.unrank(rank), P.rank(elements[rank])) == (elements[rank], rank)
        assert P[rank : rank + 70] == elements[rank : rank + 70]
        assert P.random_element() in elements


@pytest.mark.parametrize("seed", SEEDS)
def test_distributions_moments_and_subsets(seed):
    rng = Random(seed)
    whole, n, listing, (ours, literal) = setting(rng, seed, rng.choice([ANY, ANY, LINEAR]))
    P, pairs = whole.graded_component(n), listing(n)
    check_set(P, pairs, rng)
    assert all(ours[0](x) == literal[0](tree) for x, tree in pairs[::37])
    disguised, twin = ours.pop(), literal.pop()
    kept = {twin(rng.choice(pairs)[1]) for _ in "ab"}
    assert P.distribution(disguised) == counted([twin], pairs)
    check_set(P.where(disguised, kept), [p for p in pairs if twin(p[1]) in kept], rng)
    ours.append(ours[-1] - 2 * ours[0] + 1)
    literal.append(lambda tree, f=literal[-1]: f(tree) - 2 * literal[0](tree) + 1)
    for _ in range(2):
        assert P.distribution(*ours[:2]) == counted(literal[:2], pairs)
        first, last = ([int(f(tree)) for _, tree in pairs] for f in (literal[0], literal[-1]))
        mean = Fraction(sum(first), len(pairs))
        covariance = sum((a - mean) * b for a, b in zip(first, last, strict=True)) / len(pairs)
        assert str(P.mean(ours[0])) == str(mean)
        assert str(P.covariance(ours[0], ours[-1])) == str(covariance)
        i = rng.randrange(len(ours))
        values, keeps = random_values(rng, [literal[i](tree) for _, tree in pairs])
        outside = [x for x, tree in pairs if not keeps(literal[i](tree))]
        P, pairs = P.where(ours[i], values), [p for p in pairs if keeps(literal[i](p[1]))]
        assert isinstance(P.language, TableLanguage)
        assert not any(x in P for x in outside[:5])
        check_set(P, pairs, rng)
        if not pairs:
            break
    assert P.distribution(ours[0]) == counted(literal[:1], pairs)


def test_systems_for_every_size(monkeypatch):
    monkeypatch.setattr("sage_schroder.grammars.algebraic._MOST_VALUES", 16)
    monkeypatch.setattr(limits, "MEMORY", 2 * 10**6)
    derived = 0
    for seed in SEEDS:
        rng = Random(seed)
        whole, n, listing, (ours, literal) = setting(rng, seed, [*LINEAR, "case", "test", "mod"])
        pairs = listing(n)
        if rng.random() < 0.5:
            values, keeps = random_values(rng, [literal[-1](tree) for _, tree in pairs])
            whole, pairs = (
                whole.where(ours[-1], values),
                [p for p in pairs if keeps(literal[-1](p[1]))],
            )
        try:
            system = whole.system(ours[0])
        except (NotAlgebraicError, limits.LimitError):
            continue
        derived += 1
        found = {value: count for (value,), count in coefficients(system, n)[n].items()}
        assert found == counted(literal[:1], pairs), seed
    assert derived >= len(SEEDS) // 8
