"""Single objects: reading them, looking into them and drawing them."""

from itertools import repeat
from math import comb

from sage_schroder import DiSkTree, SchroderPath, SeparablePermutation, lab

from .case import Case


def counts_rises(n):
    """Nearly every subsequence is an occurrence, so none is ruled out early."""
    found = lab.number_of_occurrences([2, 4, 1, 3, *range(5, n + 1)], "123456")
    return found == comb(n - 4, 6) + 4 * comb(n - 4, 5) + 3 * comb(n - 4, 4)


def comb_tree(n):
    return DiSkTree("(" * n + "." + "+.)" * n)


CASES = [
    Case("objects: read a path", lambda n: len(SchroderPath(f"H^{n}")) == n, [10**8 + 1, 10**8]),
    Case(
        "objects: read cycles", lambda n: SeparablePermutation(f"(1,{n})")[0] == n, [10**8, 10**7]
    ),
    Case(
        "objects: read an iterator",
        lambda n: len(SchroderPath(repeat("H", n))) == n,
        [10**7 + 1, 10**7],
    ),
    Case("objects: occurrences of 123456", counts_rises, [1000, 90]),
    Case("objects: a tree in TikZ", lambda n: len(comb_tree(n).tikz()) > n, [3001, 3000]),
    Case("objects: a tree in SVG", lambda n: len(comb_tree(n).svg()) > n, [10**7, 10**6]),
]
