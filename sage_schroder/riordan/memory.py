"""Refuse in advance what would not fit in memory, since FLINT and GMP would end the process."""

from collections.abc import Callable
from math import ceil, log2

from sage.structure.element import RingElement

from sage_schroder import limits
from sage_schroder.riordan.coefficients import coefficients

LONG_PRODUCT_COPIES = 20
"""The room for a series made of long products: 15 of its size are alive, beside FLINT's own."""

SHORT_PRODUCT_COPIES = 3.5
"""The same where each product has a factor of a few terms."""

TERM_BY_TERM_COPIES = 1.15
"""The same with no product: the allocator leaves gaps between integers that grow."""

_LEAST_SIZE = 32  # smaller work is not sampled


def check_bytes(amount: float) -> None:
    """Refuse work that needs so much memory."""
    what = "the estimated memory for a Riordan array, in megabytes,"
    limits.check_limit(int(amount // 10**6), limits.ARRAY_MEGABYTES, what)


def check_memory(size: int, bytes_at: Callable[[int], float], dimension: int = 1) -> float:
    """
    Estimate the memory for some size, and refuse it if that is too much.

    The work has ``size ** dimension`` entries, and ``bytes_at`` does it for a smaller size. The
    samples double. They stop at an eighth of the size unless the estimate is near the limit.
    """
    if size < _LEAST_SIZE:
        return 0
    limit, halvings = limits.ARRAY_MEGABYTES * 10**6, size.bit_length() - 2
    sample = size >> halvings
    mean = bytes_at(sample) / sample**dimension
    for left in reversed(range(1, halvings)):
        earlier, earlier_mean, sample = sample, mean, size >> left
        taken = bytes_at(sample)
        mean = taken / sample**dimension
        # The digits of most entries grow linearly. Polynomials and factorials grow faster.
        exponent = log2(mean / earlier_mean) / log2(sample / earlier)
        if exponent > 1:
            final_mean = mean * (size / sample) ** min(exponent, 8)
        else:
            final_mean = mean + max(mean - earlier_mean, 0) * (size - sample) / (sample - earlier)
        estimate = final_mean * size**dimension
        is_trusted = left == 1 or left == 2 and exponent < 1.05
        if is_trusted or taken > limit / 200:
            check_bytes(estimate)
        if is_trusted or left <= 3 and estimate < limit / 32:
            break
    return estimate


def check_power(unit: RingElement, exponent: int, copies: float) -> None:
    """Refuse to hold so many copies of a power of a diagonal entry."""
    ring = coefficients(unit.parent())
    if exponent > 64 and unit not in (1, -1):
        growth = ring.memory(ring.native(unit**64)) - ring.memory(ring.native(unit))
        check_bytes(growth * exponent // 64 * ceil(copies))
