"""A separable permutation answers every method of Sage's as the plain permutation does."""

import inspect
import operator
from collections.abc import Iterator

import pytest
from literal import permutations
from sage.combinat.permutation import Permutation, Permutations

from sage_schroder import SeparablePermutation, SeparablePermutations

NOT_MATHEMATICS = {"parent", "category", "dump", "dumps", "save", "show", "rename", "reset_name"}
NOT_MATHEMATICS.add("cartesian_product")  # its result lies in the product of the parents
METHODS = sorted(n for n in dir(Permutation([1])) if n[0] != "_" and n not in NOT_MATHEMATICS)
SAMPLES = [[], [1], [2, 1], [1, 3, 2], [2, 1, 4, 3], [3, 4, 1, 2], [2, 3, 1, 5, 4], [5, 1, 3, 4, 2]]


def outcome(function, *arguments):
    try:
        value = function(*arguments)
        if isinstance(value, Iterator):
            value = list(value)
    except Exception as error:
        return type(error)
    for item in value if isinstance(value, list) else [value]:
        if isinstance(item, SeparablePermutation):
            assert permutations.is_separable(tuple(item))
    return value


def argument_lists(method, n):
    try:
        parameters = inspect.signature(method).parameters.values()
    except ValueError:
        return [()]
    needed = [p for p in parameters if p.default is p.empty and p.kind == p.POSITIONAL_OR_KEYWORD]
    if not needed:
        return [()]
    other = Permutation(list(range(n, 0, -1)))
    return [(x,) * len(needed) for x in (2, other, Permutation([1, 2]), [1] * n)]


@pytest.mark.parametrize("name", METHODS)
def test_method(name):
    for entries in SAMPLES:
        ours, plain = SeparablePermutation(entries), Permutation(entries)
        for arguments in argument_lists(getattr(plain, name), len(entries)):
            if name in ("has_pattern", "avoids") and not isinstance(arguments[0], Permutation):
                continue  # Sage takes anything for a pattern, and finds none
            expected = outcome(getattr(plain, name), *arguments)
            assert outcome(getattr(ours, name), *arguments) == expected, (entries, arguments)


@pytest.mark.parametrize(
    "operation", [operator.mul, operator.eq, operator.ne, operator.lt, operator.ge, operator.add]
)
def test_operators(operation):
    for a in SeparablePermutations(4):
        for b in SeparablePermutations(4):
            expected = outcome(operation, a.to_permutation(), b.to_permutation())
            for pair in ((a, b), (a, b.to_permutation()), (a.to_permutation(), b)):
                assert outcome(operation, *pair) == expected


def test_the_rest_of_the_protocol():
    for entries in SAMPLES:
        ours, plain = SeparablePermutation(entries), Permutation(entries)
        functions = [hash, repr, str, bool, len, next, operator.invert, lambda w: w(1)]
        functions += [lambda w, e=e: w**e for e in (-2, -1, 0, 1, 3)]
        functions += [Permutations(len(entries)), Permutations(len(entries)).rank]
        for function in functions:
            assert outcome(function, ours) == outcome(function, plain)
    assert (SeparablePermutation("1243") * SeparablePermutation("2314")).parent() is Permutations()
