"""Separable patterns in separable permutations, both given as postfix codes."""

from array import array
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate
from math import comb

from flint import fmpz

from sage_schroder.kernels.occurrences import OccurrenceCounter
from sage_schroder.kernels.pieces import summands
from sage_schroder.support.budget import afford, operations

LARGEST_MODULUS = 2**31 - 1
_BLOCK = 4096
PatternSplit = tuple[int, int, int]


def length(code: bytes) -> int:
    """Return the length of the permutation with this code."""
    return (len(code) + 1) // 2


def parts_and_splits(
    patterns: Iterable[bytes],
) -> tuple[list[bytes], dict[int, list[PatternSplit]]]:
    """
    Return all that these non-empty patterns fall into when sums are cut, longest first.

    With them comes, for each sign, every ``(whole, left, right)`` of their indices that is a sum.
    """
    pending = set(patterns)
    lengths = list(map(length, pending))
    # A split is at most a choice of three gaps, and keeps the codes of its two sides.
    memory = sum(comb(k + 1, 3) * (2 * k + 200) for k in lengths)
    work = f"looking for a pattern of length {max(lengths)}"
    afford(work, operations(4 * memory), memory)
    cuts: dict[bytes, list[tuple[bytes, bytes]]] = {}
    while pending:
        whole = pending.pop()
        cuts[whole] = []
        start = 0
        for index, summand in enumerate(summands(whole, whole[-1]) if len(whole) > 1 else []):
            stop = start + len(summand) + (index > 0)
            if index:
                cuts[whole].append((whole[:start], summand + whole[stop:]))
            start = stop
        pending.update(part for cut in cuts[whole] for part in cut if part not in cuts)
    parts = sorted(cuts, key=lambda part: (-len(part), part))
    number = {part: index for index, part in enumerate(parts)}
    splits: dict[int, list[PatternSplit]] = {sign: [] for sign in b"+-"}
    for whole in parts:
        for left, right in cuts[whole]:
            splits[whole[-1]].append((number[whole], number[left], number[right]))
    return parts, splits


@lru_cache(maxsize=64)
def _tables(pattern: bytes) -> tuple[int, array, array]:
    parts, splits = parts_and_splits([pattern])
    direct, skew = (array("i", [i for split in splits[sign] for i in split]) for sign in b"+-")
    return len(parts), direct, skew


def occurrence_counter(pattern: bytes) -> OccurrenceCounter:
    """Return the kernel that counts a non-empty pattern."""
    return OccurrenceCounter(*_tables(pattern))


def _afford_passes(code: bytes, pattern: bytes, passes: int) -> None:
    """The kernel keeps a count of each part of the pattern for each subtree on its stack."""
    parts, direct, skew = _tables(pattern)
    blocks = range(0, len(code), _BLOCK)
    depth = _BLOCK + max(accumulate(2 * code.count(b".", i, i + _BLOCK) - _BLOCK for i in blocks))
    work = f"looking for a pattern of length {length(pattern)} among {length(code)} entries"
    steps = passes * length(code) * (4 * parts + max(len(direct), len(skew)))
    afford(work, operations(steps), 12 * parts * depth)


def contains(code: bytes, pattern: bytes) -> bool:
    """Return whether the pattern occurs."""
    if not pattern or len(pattern) >= len(code):
        return pattern in (b"", code)
    if len(code) > _BLOCK:
        _afford_passes(code, pattern, 1)
    return bool(occurrence_counter(pattern).count(code, 0))


def number_of_occurrences(code: bytes, pattern: bytes) -> int:
    """
    Return the exact count.

    ALGORITHM:

    One pass over the tree for each of enough primes, and the Chinese remainder theorem.
    """
    if not pattern or len(pattern) >= len(code):
        return int(pattern in (b"", code))
    counter, bound = occurrence_counter(pattern), comb(length(code), length(pattern))
    if len(code) > _BLOCK:
        _afford_passes(code, pattern, bound.bit_length() // 30 + 1)
    count, modulus, prime = 0, 1, LARGEST_MODULUS
    while modulus <= bound:
        while not fmpz(prime).is_prime():
            prime -= 2
        count += (counter.count(code, prime) - count) * pow(modulus, -1, prime) % prime * modulus
        modulus, prime = modulus * prime, prime - 2
    return count
