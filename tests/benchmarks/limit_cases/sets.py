"""Sets: describing, counting, sampling, ranking and listing them."""

from math import comb
from random import Random

from limit_cases.case import Case, edge, past
from sage_schroder import DiSkTrees, SchroderPaths, SeparablePermutations, lab, limits


def catalan(n):
    return comb(2 * n, n) // (n + 1)


def ranks_agree(P):
    rank = P.cardinality() // 3
    return P.rank(P.unrank(rank)) == rank


def avoids_a_long_basis(entries):
    """At the length of its patterns, a basis takes away just these."""
    P = SeparablePermutations(8)
    basis = P[: entries // 8] + [[1]] * (entries % 8)
    return SeparablePermutations(8, avoiding=basis).cardinality() == P.cardinality() - len(basis)


def avoids_many_factors(n):
    """A whole path is a factor of no other of its size."""
    P = SchroderPaths(8)
    return SchroderPaths(8, avoiding=P[:n]).cardinality() == P.cardinality() - n


def avoids_many_patterns(n):
    """Those of length 7 have many parts, and a class at 14 is too large to be listed instead."""
    basis = SeparablePermutations(7)[:: 1806 // n][:n]
    w = SeparablePermutations(14, avoiding=basis).random_element()
    return not any(map(w.has_pattern, basis))


def avoids_long_factors(n):
    random = Random(1)
    words = ["".join(random.choices("UHD", k=7)) for _ in range(n)]
    path = SchroderPaths(14, avoiding=words).random_element()
    return not any(word in str(path) for word in words)


def longest_slice(work, P, cells):
    sizes = past(limits.LISTED_CELLS // (cells + 150))
    return Case("LISTED_CELLS", work, lambda n: len(P[:n]) == n, sizes)


CASES = [
    Case("BASIS_ENTRIES", "patterns of length 8", avoids_a_long_basis),
    Case("FACTORS", "paths of semilength 8", avoids_many_factors),
    Case("SAMPLE_SIZE", "a path", lambda n: SchroderPaths(n).random_element().semilength() == n),
    Case(
        "SAMPLE_SIZE", "a tree", lambda n: DiSkTrees(n).random_element().number_of_nodes() == n - 1
    ),
    Case(
        "SAMPLE_SIZE",
        "a permutation",
        lambda n: len(SeparablePermutations(n).random_element()) == n,
    ),
    Case("COUNT_SIZE", "paths", lambda n: SchroderPaths(n).cardinality() % 4 == 2),
    Case(
        "COUNT_SIZE",
        "paths with a hill",
        lambda n: SchroderPaths(n + 1, hills=1).cardinality().nbits() > n,
    ),
    Case("WALK_SIZE", "the last path", lambda n: SchroderPaths(n).last().height() == n),
    Case(
        "WALK_SIZE",
        "the first permutation",
        lambda n: SeparablePermutations(n, iar=3).first().iar() == 3,
    ),
    Case("RANK_SIZE", "paths", lambda n: ranks_agree(SchroderPaths(n))),
    Case("RANK_SIZE", "permutations", lambda n: ranks_agree(SeparablePermutations(n, iar=3))),
    longest_slice("permutations of length 14", SeparablePermutations(14), 3 * 14),
    longest_slice("permutations of length 256", SeparablePermutations(256), 3 * 256),
    longest_slice("permutations of length 1000", SeparablePermutations(1000), 3000 + 14 * 744),
    longest_slice("paths of semilength 14", SchroderPaths(14), 14),
    longest_slice("trees with 1999 nodes", DiSkTrees(2000), 2000),
    Case(
        "SUBCLASS_SIZE", "a finite class", lambda n: not lab.avoiders(n, "1234, 4321").cardinality()
    ),
    Case("SUBCLASS_KINDS", "patterns", avoids_many_patterns, range(8, 0, -1), seconds=10),
    # On the way down TABLE_BYTES is met, which is known only once the memory is taken.
    Case("SUBCLASS_KINDS", "factors", avoids_long_factors, range(60, 0, -5), seconds=60),
    Case(
        "AVOIDERS",
        "avoiding 321",
        lambda n: lab.avoiders(n, "321").cardinality() == catalan(n),
        edge(limits.AVOIDERS, lambda n: sum(catalan(m) * (m + 30) / 40 for m in range(n + 1))),
    ),
]
