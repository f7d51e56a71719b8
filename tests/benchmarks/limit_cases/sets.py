"""Sets: counting, sampling, ranking and listing them."""

from math import comb

from sage_schroder import RecursiveFamily, SchroderPaths, SeparablePermutations

from .case import Case

Motzkin = RecursiveFamily(
    "Motzkin paths", {"path": {"empty": "", "level": "L{path}", "arch": "U{path}D{path}"}}
)


def by_peaks(n):
    count = SchroderPaths(n).where(number_of_peaks=100).cardinality()
    return count == comb(n, 100) * comb(2 * n - 100, n) // (n - 99)


def ranks_agree(P, rank):
    return P.rank(P.unrank(rank)) == rank


CASES = [
    Case(
        "sets: count the paths", lambda n: SchroderPaths(n).cardinality() % 4 == 2, [10**10, 10**7]
    ),
    Case("sets: count the paths with 100 peaks", by_peaks, [10**6, 3000]),
    Case("sets: the last path", lambda n: SchroderPaths(n).last().height() == n, [10**10, 10**6]),
    Case(
        "sets: the first Motzkin path",
        lambda n: Motzkin(n).first().size() == n,
        [2 * 10**6 + 1, 1000],
    ),
    Case("sets: rank paths", lambda n: ranks_agree(SchroderPaths(n), 10**30), [10**7, 10**5]),
    Case("sets: rank Motzkin paths", lambda n: ranks_agree(Motzkin(n), 10**30), [10**7, 10001]),
    Case(
        "sets: rank permutations",
        lambda n: ranks_agree(SeparablePermutations(n, iar=3), 10**30),
        [10**6, 10**4],
    ),
    Case(
        "sets: rank among all sizes, by digits",
        lambda digits: ranks_agree(SchroderPaths(), 10**digits),
        [10**6, 40000],
    ),
    Case("sets: list the permutations", lambda n: bool(SeparablePermutations(n).list()), [13, 12]),
    Case(
        "sets: draw a permutation",
        lambda n: len(SeparablePermutations(n).random_element()) == n,
        [10**8, 3 * 10**7],
    ),
]
