"""The closed forms with a fixed statistic, against listing and against one another."""

from collections import Counter
from functools import cache
from itertools import combinations, pairwise, permutations
from operator import gt, lt

import pytest
from literal import paths

from sage_schroder.families.paths.closed_forms import path_distribution
from sage_schroder.families.paths.numbers import triangle_entry
from sage_schroder.families.permutations.by_records import RECORDS
from sage_schroder.families.permutations.closed_forms import (
    DESCENTS,
    has_generating_function,
    permutation_distribution,
)

HILLS, GROUND = "number_of_hills", "number_of_ground_horizontals"


def records(w, beats):
    return sum(all(beats(entry, other) for other in w[:i]) for i, entry in enumerate(w))


@cache
def listed_permutations(n):
    return [
        {
            DESCENTS: sum(a > b for a, b in pairwise(w)),
            "iar": next((i for i in range(1, n) if w[i - 1] > w[i]), n),
            "comp": sum(max(w[:i]) == i - 1 for i in range(1, n + 1)),
            "number_of_left_to_right_maxima": records(w, gt),
            "number_of_left_to_right_minima": records(w, lt),
            "number_of_right_to_left_maxima": records(w[::-1], gt),
            "number_of_right_to_left_minima": records(w[::-1], lt),
        }
        for w in permutations(range(n))
        if not any(c < a < d < b or b < d < a < c for a, b, c, d in combinations(w, 4))
    ]


def tally(listed, names, fixed):
    kept = (values for values in listed if fixed.items() <= values.items())
    return Counter(tuple(values[name] for name in names) for values in kept)


@pytest.mark.parametrize("n", [0, 1, 2, 3, 7])
@pytest.mark.parametrize("other", [DESCENTS, "iar", "comp", *sorted(RECORDS)])
def test_permutations(n, other):
    listed = listed_permutations(n)
    for name in ("iar", "comp"):
        for names in ([other], [DESCENTS, other], [other, name, DESCENTS]):
            assert has_generating_function([name, *names])
            for fixed in [{}, *({name: k} for k in range(-1, n + 2))]:
                assert permutation_distribution(n, names, fixed) == tally(listed, names, fixed)


@pytest.mark.parametrize("n", [0, 1, 2, 5])
@pytest.mark.parametrize("little", [False, True])
def test_paths(n, little):
    listed = [
        {
            HILLS: paths.hills(p),
            GROUND: paths.ground_horizontals(p),
            "number_of_peaks": p.count("UD"),
            "number_of_horizontals": p.count("H"),
            "number_of_raised_horizontals": p.count("H") - paths.ground_horizontals(p),
        }
        for p in paths.all_paths(n)
        if not (little and paths.ground_horizontals(p))
    ]
    everything = [HILLS, GROUND, "number_of_peaks", "number_of_horizontals"]
    for names in [everything, ["number_of_raised_horizontals"], *([name] for name in everything)]:
        for fixed in ({name: k} for name in (HILLS, GROUND) for k in range(-1, n + 2)):
            assert path_distribution(n, names, fixed, little) == tally(listed, names, fixed)


@pytest.mark.parametrize("k", [1, 3, 25])
def test_large_distributions_add_up_to_the_triangle(k):
    n, total = 60, triangle_entry(59, k - 1)
    for name in (DESCENTS, "iar", "comp", *RECORDS):
        for fixed in ("iar", "comp"):
            assert sum(permutation_distribution(n, [name], {fixed: k}).values()) == total
    assert sum(path_distribution(59, ["number_of_peaks"], {HILLS: k - 1}, False).values()) == total


def test_what_has_no_closed_form():
    assert not has_generating_function(["iar", "comp", min(RECORDS)])
    assert not has_generating_function(sorted(RECORDS)[:2])
    assert not has_generating_function(["number_of_inversions"])
