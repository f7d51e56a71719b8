"""Exactly uniform paths in linear time. No probability is ever rounded."""

from bisect import bisect_left
from collections.abc import Callable
from math import prod
from random import Random

from sage_schroder.kernels.histories import random_history
from sage_schroder.kernels.path_builder import path_of_history
from sage_schroder.kernels.paths import flip, ground_positions

RatioOfWeights = Callable[[int], tuple[int, int]]


def log_concave_choice(random: Random, low: int, high: int, ratio: RatioOfWeights) -> int:
    """
    Draw i from ``low`` to ``high`` with weights w, where w(i + 1) / w(i) = ``ratio(i)`` decreases.

    The weight at least halves over each ``width`` away from the mode. So propose the j-th window
    on either side with probability 2^-j, and accept by the exact ratio of integers.
    """
    mode = low + bisect_left(range(low, high), True, key=lambda i: ratio(i)[0] <= ratio(i)[1])

    def relative_weight(i: int) -> tuple[int, int]:
        if not low <= i <= high:
            return 0, 1
        ratios = [ratio(j) for j in range(min(i, mode), max(i, mode))]
        above, below = prod(r[0] for r in ratios), prod(r[1] for r in ratios)
        return (above, below) if i >= mode else (below, above)

    width = 1
    while any(2 * a > b for a, b in map(relative_weight, (mode - width, mode + width))):
        width *= 2
    while True:
        window = 0
        while random.getrandbits(1):
            window += 1
        offset = window * width + random.randrange(width)
        i = mode + offset if random.getrandbits(1) else mode - 1 - offset
        numerator, denominator = relative_weight(i)
        if random.randrange(denominator) < numerator << window:
            return i


def path_with_hills(random: Random, n: int, hills: int, little: bool = False) -> bytes:
    """
    Return a uniform path, or little path, with this many hills.

    With m = n - hills, the arrangements of moves with i words number C(n+1, i) C(m-1, i-1) 2^(m-i)
    for Phi, and C(n+1, i) C(m-i-1, i-1) 2^i 3^(m-2i) for Psi.
    """
    m = n - hills

    def ratio(i: int) -> tuple[int, int]:
        if little:
            return 2 * (n + 1 - i) * (m - 2 * i) * (m - 2 * i - 1), 9 * (i + 1) * i * (m - i - 1)
        return (n + 1 - i) * (m - i), 2 * (i + 1) * i

    words = log_concave_choice(random, 1, m // 2 if little else m, ratio) if m else 0
    return path_of_history(random_history(random.randbytes, n, hills, words, little), n, little)


def path(random: Random, n: int) -> bytes:
    """Return a uniform path. Half are little, and U a D b -> b H a gives the other half."""
    steps = flip(path_with_hills(random, n, 0))
    if not steps or random.getrandbits(1):
        return steps
    closure = ground_positions(steps, b"D")[0]
    return steps[closure + 1 :] + b"H" + steps[1:closure]
