"""Counts, distributions, lists and ranks of sets."""

from math import comb

from sage_schroder import SchroderPaths, SeparablePermutations

from .case import Case


def by_peaks(n):
    count = SchroderPaths(n).where(number_of_peaks=100).cardinality()
    return count == comb(n, 100) * comb(2 * n - 100, n) // (n - 99)


def by_a_sweep(n):
    return sum(SchroderPaths(n).distribution("dinv").values()) == SchroderPaths(n).cardinality()


def among_all_sizes(digits):
    return SchroderPaths().rank(SchroderPaths().unrank(10**digits)) == 10**digits


CASES = [
    Case("sets: count the paths with 100 peaks", by_peaks, [10**6, 3000]),
    Case("sets: sweep for dinv", by_a_sweep, [14, 12]),
    Case("sets: unrank among all sizes, by digits", among_all_sizes, [10**6, 40000]),
    Case("sets: list the permutations", lambda n: bool(SeparablePermutations(n).list()), [13, 12]),
    Case(
        "sets: draw a permutation",
        lambda n: len(SeparablePermutations(n).random_element()) == n,
        [10**8, 3 * 10**7],
    ),
    Case(
        "sets: rows of heights", lambda m: bool(SchroderPaths().triangle("height", m)), [10**4, 100]
    ),
]
