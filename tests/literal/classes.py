"""Pattern classes and inversion sequences by brute force, and their statistics by definition."""

from functools import cache
from itertools import combinations, pairwise, permutations, product


def reduced(entries):
    values = sorted(set(entries))
    return tuple(values.index(entry) for entry in entries)


@cache
def patterns_in(entries, length):
    return frozenset(map(reduced, combinations(entries, length)))


def avoids(entries, basis):
    return not any(reduced(p) in patterns_in(entries, len(p)) for p in basis)


def permutation_class(n, basis):
    return [w for w in permutations(range(1, n + 1)) if avoids(w, basis)]


def inversion_sequences(n, basis):
    return [e for e in product(*map(range, range(1, n + 1))) if avoids(e, basis)]


def initial_run(w, rises):
    return next((i + 1 for i, (a, b) in enumerate(pairwise(w)) if (a < b) != rises), len(w))


def records(w, best):
    return sum(entry == best(w[: i + 1]) for i, entry in enumerate(w))


def triples(w):
    return zip(w, w[1:], w[2:], strict=False)


OF_PERMUTATIONS = {
    "iar": lambda w: initial_run(w, True),
    "idr": lambda w: initial_run(w, False),
    "comp": lambda w: sum(max(w[:i]) == i for i in range(1, len(w) + 1)),
    "first_entry": lambda w: sum(w[:1]),
    "last_entry": lambda w: sum(w[-1:]),
    "major_index": lambda w: sum(i for i, (a, b) in enumerate(pairwise(w), 1) if a > b),
    "number_of_descents": lambda w: sum(a > b for a, b in pairwise(w)),
    "number_of_ascents": lambda w: sum(a < b for a, b in pairwise(w)),
    "number_of_peaks": lambda w: sum(a < b > c for a, b, c in triples(w)),
    "number_of_valleys": lambda w: sum(a > b < c for a, b, c in triples(w)),
    "number_of_inversions": lambda w: sum(a > b for a, b in combinations(w, 2)),
    "number_of_left_to_right_maxima": lambda w: records(w, max),
    "number_of_left_to_right_minima": lambda w: records(w, min),
    "number_of_right_to_left_maxima": lambda w: records(w[::-1], max),
    "number_of_right_to_left_minima": lambda w: records(w[::-1], min),
}

OF_INVERSION_SEQUENCES = {
    "last_entry": lambda e: sum(e[-1:]),
    "number_of_ascents": lambda e: sum(a < b for a, b in pairwise(e)),
    "number_of_descents": lambda e: sum(a > b for a, b in pairwise(e)),
    "number_of_zeros": lambda e: list(e).count(0),
    "number_of_distinct_entries": lambda e: len(set(e)),
    "number_of_maximal_entries": lambda e: sum(entry == i for i, entry in enumerate(e)),
}


def random_basis(rng, ties=False):
    """One to three patterns of lengths 2 to 6, most of them 3 to 5."""
    lengths = rng.choices([2, 3, 4, 5, 6], [1, 4, 6, 4, 2], k=rng.randint(1, 3))
    if ties:
        return [reduced(rng.choices(range(k), k=k)) for k in (min(k, 5) for k in lengths)]
    return [tuple(rng.sample(range(k), k)) for k in lengths]
