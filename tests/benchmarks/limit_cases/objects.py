"""Single objects: reading them, looking into them and drawing them."""

from itertools import repeat
from math import comb

from limit_cases.case import Case, edge
from sage_schroder import (
    DiSkTree,
    RecursiveFamily,
    SchroderPath,
    SeparablePermutation,
    lab,
    limits,
)


def identity(n):
    return SeparablePermutation(range(1, n + 1))


def long_sum(n):
    return identity(n % 1000).skew_sum(*repeat(identity(1000), n // 1000))


def zigzag(n):
    return SchroderPath("UD" * (n // 2) + "H" * (n % 2))


def comb_tree(n):
    return DiSkTree("(" * n + "." + "+.)" * n)


def motzkin_path(n):
    cases = {"empty": "", "level": "L{path}", "arch": "U{path}D{path}"}
    return RecursiveFamily("Motzkin paths", {"path": cases})()("ULD" * (n // 3) + "L" * (n % 3))


def counts_a_factor(n):
    return SchroderPath("H^1000").number_of_factors("H" * n) == 1001 - n


def counts_rises(n):
    """Nearly every subsequence is an occurrence, so none is ruled out early."""
    found = lab.number_of_occurrences([2, 4, 1, 3, *range(5, n + 1)], "123456")
    return found == comb(n - 4, 6) + 4 * comb(n - 4, 5) + 3 * comb(n - 4, 4)


CASES = [
    Case("STEPS", "read a path", lambda n: len(SchroderPath(f"H^{n}")) == n),
    Case("STEPS", "read a tree", lambda n: comb_tree(n).number_of_nodes() == n),
    Case("PERMUTATION_LENGTH", "read cycles", lambda n: SeparablePermutation(f"(1,{n})")[0] == n),
    Case("PERMUTATION_LENGTH", "read a range", lambda n: identity(n).iar() == n),
    Case("PERMUTATION_LENGTH", "a sum", lambda n: long_sum(n)[-1000] == 1),
    Case("TEXT_LENGTH", "read a Motzkin path", lambda n: motzkin_path(n).size() == n),
    Case("ITERATED_ITEMS", "steps", lambda n: len(SchroderPath(repeat("H", n))) == n),
    Case(
        "ITERATED_ITEMS",
        "entries",
        lambda n: SeparablePermutation(iter(range(n, 0, -1)))[0] == n,
    ),
    Case(
        "PATTERN_LENGTH",
        "occurrences",
        lambda n: identity(1000).number_of_occurrences(identity(n)) == comb(1000, n),
    ),
    Case("PATTERN_LENGTH", "a factor", counts_a_factor),
    Case(
        "SUBSEQUENCES",
        "occurrences of 2413",
        lambda n: lab.number_of_occurrences([2, 4, 1, 3, *range(5, n + 1)], "2413") == 1,
        edge(limits.SUBSEQUENCES, lambda n: comb(n, 4)),
    ),
    Case(
        "SUBSEQUENCES",
        "occurrences of 123456",
        counts_rises,
        edge(limits.SUBSEQUENCES, lambda n: comb(n, 6)),
    ),
    Case("TEXT_PARTS", "a permutation", lambda n: identity(n).text_art().height() >= n),
    Case("TYPESET_PARTS", "a tree", lambda n: len(comb_tree(n).tikz()) > n),
    Case("PLOTTED_PARTS", "a tree in SVG", lambda n: len(comb_tree(n).svg()) > n),
    Case("PLOTTED_PARTS", "a plot of a path", lambda n: len(zigzag(n).plot()) > 0),
    Case("PLOTTED_PARTS", "a plot of a tree", lambda n: len(comb_tree(n).plot()) > 0),
]
