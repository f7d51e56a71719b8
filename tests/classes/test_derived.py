"""Derived rules and systems: against brute force, the counts by levels and the OEIS."""

import csv
import os
import pickle
from collections import Counter
from functools import cache
from itertools import combinations, permutations
from operator import add
from pathlib import Path
from random import Random

import pytest
from literal import classes as literal
from published_classes import PAIRS

from sage_schroder import (
    GeneratingTree,
    InversionSequences,
    PermutationClass,
    SeparablePermutations,
    Statistic,
    is_compiled,
)
from sage_schroder.algebra.systems import trimmed
from sage_schroder.automata import gaps
from sage_schroder.automata.derived import closings, frames, machines, search, stacks
from sage_schroder.automata.derived.rules import END, children
from sage_schroder.automata.derived.short_patterns import TreeOfShortPatterns
from sage_schroder.automata.derived.trees import TreeOfClass
from sage_schroder.automata.derived.writing import rule_text
from sage_schroder.automata.products import Product
from sage_schroder.automata.readers import OF_PERMUTATIONS
from sage_schroder.automata.tables import WalkTable
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.grammars.counting import coefficients

SEEDS = range(int(os.environ.get("SEEDS", 8 if is_compiled() else 2)))
LONG = 12 if is_compiled() else 8
"""From twice the bound of a cell on, its segments have unknown lengths."""

ALL_PAIRS = list(combinations(permutations(range(4)), 2))
KINDS = {
    "permutations": (
        search.ways_of_permutations,
        PermutationClass,
        literal.permutation_class,
        literal.OF_PERMUTATIONS,
    ),
    "sequences": (
        search.ways_of_sequences,
        InversionSequences,
        literal.inversion_sequences,
        literal.OF_INVERSION_SEQUENCES,
    ),
}


def given(basis, kind="permutations"):
    return [[entry + (kind == "permutations") for entry in pattern] for pattern in basis]


def by_rule(rule, n):
    level, found = Counter({(rule.root, (0,) * rule.marks): 1}), []
    for _ in range(n + 1):
        following, ended = Counter(), Counter()
        for (label, values), count in level.items():
            for (child, gains), copies in children(rule.line(label).runs, label[1]).items():
                total = tuple(map(add, values, gains))
                if child[0] == END:
                    ended[total] += count * copies
                else:
                    following[child, total] += count * copies
        level = following
        found.append(dict(ended))
    return found


def by_levels(parent, names):
    if not names:
        return {(): total} if (total := parent.cardinality()) else {}
    found = parent.distribution(*names)
    return {key if len(names) > 1 else (key,): count for key, count in found.items()}


def random_case(kind, seed):
    """A basis and statistics that have a rule, and all the rules that the first round finds."""
    rng, (ways, _, _, statistics) = Random(seed), KINDS[kind]
    while True:
        lengths = rng.choices([3, 4, 5], [2, 5, 1], k=rng.randint(1, 4))
        if kind == "sequences":
            basis = [literal.reduced(rng.choices(range(k), k=min(k, 4))) for k in lengths]
        else:
            basis = [tuple(rng.sample(range(k), k)) for k in lengths]
        names = rng.sample(list(statistics), rng.choice([0, 0, 1, 1, 2]))
        found = [search._by_cells(way, 2, 0.02) for way in ways(basis, names)]
        if any(found):
            return basis, names, list(filter(None, found))


@pytest.mark.parametrize(("kind", "seed"), [(kind, seed) for kind in KINDS for seed in SEEDS])
def test_rules_and_systems_on_random_bases(kind, seed):
    _, sets, listed, statistics = KINDS[kind]
    basis, names, derivations = random_case(kind, seed)
    small = [
        dict(Counter(tuple(statistics[name](w) for name in names) for w in listed(n, basis)))
        for n in range(7)
    ]
    large = by_levels(sets(LONG, avoiding=given(basis, kind)), names)
    for derivation in derivations:
        found = by_rule(derivation.rule, LONG)
        assert (found[:7], found[LONG]) == (small, large)
    simplest = min(derivations, key=lambda derivation: derivation.rule.size())
    if machines.has_one_counter(simplest.rule):
        assert list(coefficients(machines.system(simplest, names, True), LONG))[: LONG + 1] == found
    if not names and search.trees_among([simplest.way]):
        for depth in 0, 1:
            nodes = GeneratingTree(rule_text(simplest.rule, depth))(LONG - depth)
            assert nodes.cardinality() == sum(large.values())


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_stacks_on_random_bases(seed):
    rng = Random(seed)
    while True:
        lengths = rng.choices([3, 4, 5], [1, 8, 1], k=rng.randint(2, 3))
        basis = [tuple(rng.sample(range(k), k)) for k in lengths]
        names = rng.sample(
            ["comp", "iar", "number_of_descents", "first_entry"], rng.choice([0, 0, 1])
        )
        way = rng.choice(search.ways_of_permutations(basis, names))
        if way.form is gaps.InsertionEncoding and (cells := search._cells(way, 2, 0.05)):
            controls = frames.controls(cells)
            has_two = any(control.frames == 2 for control in controls)
            if has_two and (system := stacks.system(controls, len(names), 0.05)):
                break
    found = coefficients(trimmed(system), LONG + 4)
    for n in 0, 5, LONG + 4:
        assert found[n] == by_levels(PermutationClass(n, avoiding=given(basis)), names)


@pytest.mark.skipif(not is_compiled(), reason="it is slow")
def test_frames_that_change_places():
    ways = search.ways_of_permutations([(0, 1, 3, 2), (2, 3, 0, 1)])
    _, cells, system = search.by_stack([w for w in ways if w.direction.reverses], with_empty=True)
    assert any(control.swap for control in frames.controls(cells))
    counts = [term[()] for term in coefficients(trimmed(system), 13)[1:14]]
    assert counts == list(map(int, PAIRS["A165529"][1].split()[:13]))


@pytest.mark.parametrize("basis", ["1243_1324", "1432_3412", "1432_2413"])
def test_two_long_segments_add_up(basis):
    [terms] = [terms for bases, terms in PAIRS.values() if basis in bases.split()]
    patterns = [tuple(int(entry) - 1 for entry in pattern) for pattern in basis.split("_")]
    ways = search.ways_of_permutations(patterns)
    added = [search._by_cells(way, 2, 0.1) for way in ways if not search._by_cells(way, 1, 0.02)]
    counts = [[level[()] for level in by_rule(d.rule, 13)[1:]] for d in filter(None, added)]
    assert counts and all(row == list(map(int, terms.split()[:13])) for row in counts)


def test_the_table_of_the_manual():
    with (Path(__file__).parents[2] / "doctests" / "pairs.csv").open() as file:
        rows = list(csv.DictReader(file))
    proved = [row for row in rows if row["equation"] == "proved"]
    assert len(rows) == 56 and len(proved) >= 44
    quick = [row for row in proved if int(row["degree"]) < 6]
    for row in quick[:: 6 if is_compiled() else 20]:  # the script that makes it checks them all
        equation = PermutationClass(avoiding=row["basis"]).equation()
        terms = list(map(int, PAIRS[row["OEIS"]][1].split()))
        assert list(equation.terms(len(terms) + 1))[1:] == terms
        assert equation.degree() == int(row["degree"])


def test_no_proof_is_no_equation():
    with pytest.raises(NotAlgebraicError, match=r"lab\.guess"):
        PermutationClass(avoiding="1243_1432").equation()
    with pytest.raises(NotAlgebraicError, match=r"follows major_index.*lab\.guess"):
        PermutationClass(avoiding="2413_4213").equation("major_index")
    with pytest.raises(NotAlgebraicError, match=r"lab\.guess"):
        InversionSequences().equation()
    assert InversionSequences().succession_rule().children(3) == [4, 4, 4]


@cache
def passing_pairs():
    return [pair for pair in ALL_PAIRS if closings.has_schroder_rule(pair)]


def first_fault_of_the_rule(basis, last):
    """By brute force on the permutations themselves."""

    @cache
    def appended(w):
        grown = ((*(e + (e >= gap) for e in w), gap) for gap in range(len(w) + 1))
        return [v for v in grown if literal.avoids(v, basis)]

    level = [(0,)]
    for n in range(1, last + 1):
        families = list(map(appended, level))
        for family in families:
            k = len(family)
            if sorted(len(appended(v)) for v in family) != [*range(3, k + 2), k + 1]:
                return n
        level = [v for family in families for v in family]
    return None


def test_the_finite_test_passes_just_the_pairs_that_have_the_rule():
    assert passing_pairs() == [b for b in ALL_PAIRS if first_fault_of_the_rule(b, 4) is None]
    assert len(passing_pairs()) == 19
    assert not any(closings.has_schroder_rule((p,)) for p in permutations(range(4)))


def test_the_rule_holds_far_past_the_finite_test():
    rng = Random(0)
    for basis in passing_pairs():
        tree = TreeOfShortPatterns(search.ways_of_permutations(basis)[0])
        node = tree.child(tree.root(), 0)
        for _ in range(60):
            labels, k = tree.labels(node), len(node.steps)
            assert sorted(labels) == [*range(3, k + 2), k + 1]
            node = tree.child(node, rng.choice([i for i in range(k) if labels[i] >= k]))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_tree_of_short_patterns_is_that_of_the_kernel(seed):
    rng = Random(seed)
    basis = [tuple(rng.sample(range(k), k)) for k in rng.choices([3, 4, 4], k=rng.randint(1, 3))]
    way = search.ways_of_permutations(basis)[0]
    trees = TreeOfShortPatterns(way), TreeOfClass(way)
    nodes = [tree.root() for tree in trees]
    while nodes[0].steps and nodes[0].depth < 14:
        assert list(nodes[0].steps) == list(nodes[1].steps)
        assert trees[0].labels(nodes[0]) == trees[1].labels(nodes[1])
        index = rng.randrange(len(nodes[0].steps))
        nodes = [tree.child(node, index) for tree, node in zip(trees, nodes, strict=True)]


def by_iar(basis, n):
    machine = Product(gaps.SplittingGaps(basis), [OF_PERMUTATIONS["iar"]], None)
    return {k: count for (k,), count in WalkTable(machine, n, lambda cost: None).answer(n).items()}


@pytest.mark.skipif(not is_compiled(), reason="it counts 276 classes")
def test_just_fifteen_pairs_agree_on_iar():
    pairs = ALL_PAIRS
    for n in range(5, 10):
        wanted = SeparablePermutations(n).distribution("iar")
        pairs = [basis for basis in pairs if by_iar(basis, n) == wanted]
    assert pairs == list(filter(closings.keeps_rising_open, passing_pairs()))
    assert len(pairs) == 15


@pytest.mark.parametrize(
    ("basis", "names"),
    [
        ("2314_3214", ["iar"]),
        ("1243_2143", ["iar"]),
        ("2431_3241", ["comp", "iar"]),
        ("2341_3241", ["comp"]),
        ("2431_4231", ["iar", "number_of_descents", "comp"]),
        ("1324_3124", ["number_of_descents"]),
    ],
)
def test_systems_with_statistics(basis, names):
    found = coefficients(PermutationClass(avoiding=basis).system(*names), 9)
    for n in 0, 1, 2, 5, 9:
        assert found[n] == by_levels(PermutationClass(n, avoiding=basis), names)


def test_sums_of_statistics_and_no_empty_object():
    C, iar = PermutationClass(avoiding="2413_4213", nonempty=True), Statistic("iar")
    sums = [2 * iar - Statistic("comp") + 3, iar - 1]
    found = coefficients(C.system(*sums), 6)
    assert found[0] == {} and found[6] == by_levels(C.graded_component(6), sums)


@pytest.mark.parametrize(
    ("kind", "basis", "conditions", "names"),
    [
        ("permutations", [(0, 2, 1, 3), (1, 0, 2, 3)], {"iar": [2, 4]}, []),
        ("permutations", [(2, 1, 0)], {"iar": [2]}, ["comp"]),
        ("permutations", [(2, 1, 0)], {"comp": [1], "number_of_descents": [0, 2]}, ["iar"]),
        ("sequences", [(0, 2, 1)], {"number_of_zeros": [1, 3]}, ["number_of_zeros"]),
    ],
)
def test_the_equation_of_a_subset(kind, basis, conditions, names):
    _, sets, listed, statistics = KINDS[kind]
    subset = sets(avoiding=given(basis, kind)).where(**conditions)
    found = coefficients(subset.system(*names).derived, 7)
    for n in range(8):
        kept = (
            w
            for w in listed(n, basis)
            if all(statistics[s](w) in conditions[s] for s in conditions)
        )
        assert found[n] == Counter(tuple(statistics[name](w) for name in names) for w in kept)
    assert subset.equation()[LONG] == subset.graded_component(LONG).cardinality()


def test_whether_a_subset_is_finite():
    assert PermutationClass(avoiding="231_312_321").where(comp=1).list() == [[1], [2, 1]]
    assert not PermutationClass(avoiding="321").where(comp=1).is_finite()
    # Three runs, each of at most two entries.
    few = sum(
        literal.OF_PERMUTATIONS["number_of_descents"](w) == 2
        for n in range(7)
        for w in literal.permutation_class(n, [(0, 1, 2)])
    )
    assert PermutationClass(avoiding="123").where(number_of_descents=2).cardinality() == few
    with pytest.raises(NotAlgebraicError, match="no bound on iar"):
        PermutationClass(avoiding="321").where("iar").equation()


def test_a_rule_is_a_value():
    rule = PermutationClass(avoiding="1234_1432").succession_rule()
    copy = pickle.loads(pickle.dumps(rule))
    assert (copy, copy.direction()) == (rule, "right")
    assert PermutationClass(avoiding="4321_2341").succession_rule("left") == rule
    for parent, direction, message in [
        (PermutationClass(avoiding="123"), "up", "the direction is 'left' or"),
        (InversionSequences(avoiding="021"), "top", "the direction is 'left', not"),
        (PermutationClass(5, avoiding="123"), None, "has no length"),
        (PermutationClass(avoiding="1", nonempty=True), None, "is empty"),
    ]:
        with pytest.raises(ValueError, match=message):
            parent.succession_rule(direction)
