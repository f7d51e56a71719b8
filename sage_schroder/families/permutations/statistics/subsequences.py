"""Statistics of subsequences: inversions, the longest increasing one, and patterns."""

from bisect import bisect
from collections.abc import Sequence
from functools import lru_cache
from math import comb
from typing import Any

from sage.combinat.permutation import Permutation
from sage.rings.integer import Integer

from sage_schroder.families.permutations import patterns
from sage_schroder.families.permutations.statistics.table import TABLE, entries_of
from sage_schroder.grammars.rules import SIZE, Observation, Part, Rule, Rules
from sage_schroder.kernels import eta
from sage_schroder.support.budget import afford, operations

_Fence = tuple[int, int]

TABLE.statistic(
    point=0,
    direct=lambda a, b: a.number_of_inversions() + b.number_of_inversions(),
    skew=lambda a, b: a.number_of_inversions() + b.number_of_inversions() + a.size() * b.size(),
)(Permutation.number_of_inversions)
TABLE.statistic(lambda w: w.number_of_inversions())(Permutation.length)
TABLE.statistic(
    point=1,
    direct=lambda a, b: (
        a.longest_increasing_subsequence_length() + b.longest_increasing_subsequence_length()
    ),
    skew=lambda a, b: max(
        a.longest_increasing_subsequence_length(), b.longest_increasing_subsequence_length()
    ),
)(Permutation.longest_increasing_subsequence_length)


def code_if_separable(entries: list[int]) -> bytes | None:
    """Return the postfix code of a permutation, or ``None`` if it has none."""
    code = eta.tree_of_permutation(entries) if entries else b""
    return code if isinstance(code, bytes) else None


def read_pattern(pattern: object) -> tuple[list[int], bytes | None]:
    """Return the entries of a pattern, and its code if it is separable."""
    entries = entries_of(pattern)
    return entries, code_if_separable(entries)


def _occurrences(w: Part, pattern: object) -> Any:
    code = read_pattern(pattern)[1]
    return _occurrences_of(code)(w) if code else int(code is not None)


@lru_cache(maxsize=1024)
def _occurrences_of(pattern: bytes) -> Observation:
    """An occurrence in a sum lies in one summand, or is cut where the pattern is such a sum."""
    if pattern == b".":
        return SIZE
    parts, splits = patterns.parts_and_splits([pattern])

    def rule(sign: int) -> Rule:
        cuts = [(parts[left], parts[right]) for whole, left, right in splits[sign] if not whole]
        return lambda a, b: sum(
            (_occurrences_of(left)(a) * _occurrences_of(right)(b) for left, right in cuts),
            count(a) + count(b),
        )

    count = Rules(
        "number_of_occurrences", {"point": 0, "direct": rule(ord("+")), "skew": rule(ord("-"))}
    )
    return count


def _places(n: int, pattern: object) -> int:
    return comb(n, len(entries_of(pattern))) or 1


@TABLE.statistic(_occurrences)
def number_of_occurrences(w: object, pattern: object) -> int:
    r"""
    Return the number of subsequences whose entries are in the same order as those of ``pattern``.

    This takes linear time if ``w`` is separable. Otherwise a pattern of length k takes
    up to `n^{k-1}` steps.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutation, lab
        sage: lab.number_of_occurrences([2, 4, 1, 3], [2, 1])
        3
        sage: w = SeparablePermutation(range(1, 10^5 + 1))
        sage: w.number_of_occurrences("12345") == binomial(10^5, 5)
        True
    """
    if isinstance(w, Part):
        return _occurrences(w, pattern)
    entries, code = read_pattern(w)
    wanted, wanted_code = read_pattern(pattern)
    if code is None:
        return _count_subsequences(entries, wanted)
    return 0 if wanted_code is None else patterns.number_of_occurrences(code, wanted_code)


def _count_subsequences(entries: Sequence[int], pattern: Sequence[int]) -> int:
    n, k = len(entries), len(pattern)
    if not 2 <= k <= n:
        return comb(n, k)
    beginnings = comb(n - 1, min(k - 1, n - k, 1000))  # with more, the cost is past all bounds
    work = f"counting a pattern of length {k} among {n} entries that are not separable"
    afford(work, operations(beginnings * (400 + n // 8)))
    fences, spare = _fences(pattern), n - k
    # The values of the beginning of an occurrence, after two bounds, and the next place to try.
    chosen, places, total = [0, n + 1], [0], 0
    while places:
        depth, start = len(places) - 1, places.pop()
        del chosen[depth + 2 :]
        if depth == k - 2:
            total += _count_endings(entries[start:], chosen, *fences[-2:])
            continue
        low, high = (chosen[i] for i in fences[depth])
        for place in range(start, spare + depth + 1):
            if low < entries[place] < high:
                chosen.append(entries[place])
                places += place + 1, place + 1
                break
    return total


def _fences(pattern: Sequence[int]) -> list[_Fence]:
    """For each entry, the nearest values below and above among two bounds and those before it."""
    earlier, fences = [(0, 0), (len(pattern) + 1, 1)], []
    for index, value in enumerate(pattern, 2):
        rank = bisect(earlier, (value, index))
        fences.append((earlier[rank - 1][1], earlier[rank][1]))
        earlier.insert(rank, (value, index))
    return fences


def _count_endings(rest: Sequence[int], chosen: list[int], first: _Fence, second: _Fence) -> int:
    """Count the last two entries of an occurrence, with the later values as the bits of a mask."""
    low, high = (chosen[i] for i in first)
    (below, above), later, total = second, 0, 0
    chosen.append(0)
    for value in reversed(rest):
        if low < value < high:
            chosen[-1] = value
            total += ((later & (1 << chosen[above]) - 1) >> chosen[below]).bit_count()
        later |= 1 << value
    return total


@TABLE.statistic(lambda w, pattern: _occurrences(w, pattern) / Integer(_places(w.size(), pattern)))
def pattern_density(w: object, pattern: object) -> Any:
    r"""
    Return the share of the subsequences of its length that are occurrences of ``pattern``.

    It is a rational, and is 0 for a pattern longer than ``w``.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.pattern_density([2, 4, 1, 3], [2, 1])
        1/2
    """
    size = w.size() if isinstance(w, Part) else len(entries_of(w))
    return number_of_occurrences(w, pattern) / Integer(_places(size, pattern))


TABLE.divisors["pattern_density"] = "number_of_occurrences", _places
