"""The grammars of classes with finitely many simple permutations, against brute force."""

from collections import Counter
from itertools import combinations
from random import Random

import pytest
from literal import classes as literal

from sage_schroder import PermutationClass, Statistic, is_compiled
from sage_schroder.families.classes.permutations import ALL_PERMUTATIONS, read_class_basis
from sage_schroder.families.classes.simples import simple_permutations
from sage_schroder.sets.routes import Choice

BASES = ["2413_1243_4321", "3142_123_4321", "2413_3124_52431", "1423_3241_3412", "231"]
N = 7 if is_compiled() else 6
BY_GRAMMAR = ALL_PERMUTATIONS.engines[0]


def answer(routes):
    return Choice(str, routes).required()


def is_simple(w):
    windows = (w[i:j] for i, j in combinations(range(len(w) + 1), 2) if 1 < j - i < len(w))
    return all(max(window) - min(window) >= len(window) for window in windows)


@pytest.mark.parametrize("text", BASES)
def test_simple_permutations(text):
    basis = read_class_basis(text)
    members = (w for n in range(4, N + 1) for w in literal.permutation_class(n, basis))
    found = [tuple(e + 1 for e in w) for w in simple_permutations(basis) if len(w) <= N]
    assert found == list(filter(is_simple, members))


@pytest.mark.parametrize("text", ["321", "2413_4213", "1324_2143", "2143_3412"])
def test_infinitely_many_simple_permutations_give_no_grammar(text):
    assert simple_permutations(read_class_basis(text)) is None


@pytest.mark.parametrize("text", BASES)
def test_each_statistic_and_samples(text):
    conditions, rng = PermutationClass(avoiding=text).conditions, Random(1)
    members = {n: literal.permutation_class(n, read_class_basis(text)) for n in (0, 1, 6)}
    for name, definition in literal.OF_PERMUTATIONS.items():
        for n in (rng.choice([0, 1]), 6):
            found = answer(BY_GRAMMAR.distribution(n, conditions, [Statistic(name)]))
            assert found == Counter((definition(w),) for w in members[n]), name
    draw = answer(BY_GRAMMAR.samplers(6, conditions))
    assert all(tuple(ALL_PERMUTATIONS.from_code(draw(rng))) in members[6] for _ in range(50))


def test_the_equation_agrees_with_the_automata():
    C, by_automata = PermutationClass(avoiding=BASES[3]), ALL_PERMUTATIONS.engines[1]
    equation = answer(BY_GRAMMAR.system(C.conditions, [], [])) and C.equation()
    assert equation.terms(13)[-1] == answer(by_automata.count(12, C.conditions))
