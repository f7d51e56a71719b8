"""Permutations as tuples."""

from functools import cache
from itertools import combinations

from literal import trees


def standard(entries):
    order = sorted(entries)
    return tuple(order.index(entry) + 1 for entry in entries)


def occurrences(w, pattern):
    return sum(standard(part) == tuple(pattern) for part in combinations(w, len(pattern)))


def is_separable(w):
    return not occurrences(w, (2, 4, 1, 3)) and not occurrences(w, (3, 1, 4, 2))


def eta(w):
    for i in range(len(w) - 1, 0, -1):
        if max(w[:i]) < min(w[i:]) or min(w[:i]) > max(w[i:]):
            return (eta(w[:i]), "+" if w[0] < w[-1] else "-", eta(w[i:]))
    assert len(w) == 1
    return None


def of_tree(tree):
    if tree is None:
        return (1,)
    a, b = of_tree(tree[0]), of_tree(tree[2])
    if tree[1] == "+":
        return (*a, *(x + len(a) for x in b))
    return (*(x + len(b) for x in a), *b)


@cache
def all_separable(n):
    return [of_tree(tree) for tree in trees.all_trees(n)] if n else [()]


def iar(w):
    return max(i for i in range(len(w) + 1) if list(w[:i]) == sorted(w[:i]))


def comp(w):
    return sum(set(w[:i]) == set(range(1, i + 1)) for i in range(1, len(w) + 1))


def descents(w):
    return [i for i in range(1, len(w)) if w[i - 1] > w[i]]


def double_descents(w, boundary=None):
    w = w if boundary is None else (boundary, *w, boundary)
    return sum(a > b > c for a, b, c in zip(w, w[1:], w[2:], strict=False))


def longest_increase(w):
    ending = []
    for i, x in enumerate(w):
        ending.append(1 + max((ending[j] for j in range(i) if w[j] < x), default=0))
    return max(ending, default=0)


def _records(extreme, from_left):
    def records(w):
        w = w if from_left else w[::-1]
        return tuple(sorted(x for i, x in enumerate(w) if x == extreme(w[: i + 1])))

    return records


SETS = {
    "left_to_right_maxima": _records(max, True),
    "left_to_right_minima": _records(min, True),
    "right_to_left_maxima": _records(max, False),
    "right_to_left_minima": _records(min, False),
    "descent_bottoms": lambda w: tuple(sorted(w[i] for i in descents(w))),
}
STATISTICS = {
    "iar": iar,
    "idr": lambda w: iar([-x for x in w]),
    "comp": comp,
    "number_of_descents": lambda w: len(descents(w)),
    "major_index": lambda w: sum(descents(w)),
    "number_of_peaks": lambda w: sum(a < b > c for a, b, c in zip(w, w[1:], w[2:], strict=False)),
    "number_of_fixed_points": lambda w: sum(x == i for i, x in enumerate(w, 1)),
    "number_of_inversions": lambda w: sum(a > b for a, b in combinations(w, 2)),
    "longest_increasing_subsequence_length": longest_increase,
    "number_of_double_descents": double_descents,
    **SETS,
    **{f"number_of_{name}": lambda w, f=f: len(f(w)) for name, f in SETS.items()},
}
