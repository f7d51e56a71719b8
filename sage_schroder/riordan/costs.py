"""What an answer from an array will cost, which depends on how fast its terms grow."""

from collections.abc import Callable
from math import log2
from time import thread_time
from typing import NamedTuple

from sage.structure.element import RingElement

from sage_schroder.riordan.coefficients import coefficients
from sage_schroder.support.budget import SECONDS_TO_REFUSE, Cost, afford, operations

LONG_PRODUCT_COPIES = 20
"""The room for a series made of long products: 15 of its size are alive, beside FLINT's own."""

SHORT_PRODUCT_COPIES = 3.5
"""The same where each product has a factor of a few terms."""

TERM_BY_TERM_COPIES = 1.15
"""The same with no product: the allocator leaves gaps between integers that grow."""

BYTES_PER_PLACE = 24
"""What each place of a square matrix takes while it is built. No entry takes less."""

_LEAST_SIZE = 32  # smaller work is not sampled
_GREATEST_EXPONENT = 8


class _Sample(NamedTuple):
    size: int
    seconds: float
    bytes_per_entry: float


def afford_by_samples(
    work: str, size: int, bytes_at: Callable[[int], float], dimension: int = 1
) -> Cost:
    """
    Return the estimated cost of some work, or refuse it.

    It has ``size ** dimension`` entries, and ``bytes_at`` does it for a smaller size.

    ALGORITHM:

    The samples double, and their time and memory are extrapolated. They stop at an eighth of the
    size unless the estimate is near a limit.
    """
    if size < _LEAST_SIZE:
        return Cost()
    entries, samples = size**dimension, []
    afford(work, operations(100 * entries), BYTES_PER_PLACE * entries)
    for halvings in reversed(range(1, size.bit_length() - 1)):
        began, part = thread_time(), size >> halvings
        taken = bytes_at(part)
        samples.append(_Sample(part, thread_time() - began, taken / part**dimension))
        if len(samples) < 3:
            continue
        exponent, bytes_per_entry = _bytes_per_entry(samples, size)
        cost = Cost(_seconds(samples, size), bytes_per_entry * entries)
        is_trusted = halvings == 1 or (halvings == 2 and exponent < 1.05)
        is_last_quick_one = _seconds(samples, 2 * part) > SECONDS_TO_REFUSE
        if is_trusted or is_last_quick_one:
            afford(work, *cost)
        elif not Cost(memory=200 * taken).is_affordable():
            afford(work, memory=cost.memory)
        is_far_below = Cost(32 * cost.seconds, 32 * cost.memory).is_affordable()
        if is_trusted or (halvings <= 3 and is_far_below):
            break
    return cost


def _bytes_per_entry(samples: list[_Sample], size: int) -> tuple[float, float]:
    """Return the exponent with which an entry grows, and its mean bytes at the full size."""
    earlier, last = samples[-2:]
    before, mean = earlier.bytes_per_entry, last.bytes_per_entry
    exponent = log2(mean / before) / log2(last.size / earlier.size)
    if exponent > 1:  # polynomials and factorials; the digits of most entries grow linearly
        return exponent, mean * (size / last.size) ** min(exponent, _GREATEST_EXPONENT)
    return exponent, mean + max(mean - before, 0) * (size - last.size) / (last.size - earlier.size)


def _seconds(samples: list[_Sample], size: int) -> float:
    """Extrapolate by the lesser of two ratios: one sample may be slow for a garbage collection."""
    a, b, c = (max(sample.seconds, 1e-6) for sample in samples[-3:])
    exponent = min(max(log2(min(b / a, c / b)), 1), _GREATEST_EXPONENT)
    return min(c, b * 2**exponent) * (size / samples[-1].size) ** exponent


def afford_power(unit: RingElement, exponent: int, copies: int) -> None:
    """Refuse to hold so many copies of a power of a diagonal entry."""
    if exponent > 64 and unit not in (1, -1):
        ring = coefficients(unit.parent())
        growth = ring.memory(ring.native(unit**64)) - ring.memory(ring.native(unit))
        afford("this power of a diagonal entry", memory=growth * exponent // 64 * copies)
