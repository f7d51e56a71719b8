"""Time and memory of one piece of work."""

import gc
import time
import tracemalloc
from collections import deque
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    figures: str
    target: str
    met: bool


def seconds(work, repeats=3):
    """The best of some runs. What the work returns is freed outside the timing."""
    best = float("inf")
    gc.collect()
    for _ in range(repeats):
        began = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - began)
        del result
    return best


def in_turn(*works, rounds=3):
    """The best time of each work. They take turns, so that a drift of the machine hits all."""
    times = [[seconds(work, 1) for work in works] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def peak_bytes(work):
    """The most that Python's allocator holds during the work; the kernels use no other."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def megabytes(work):
    return f"peak {peak_bytes(work) / 2**20:.1f} MB"


def drain(iterable):
    deque(iterable, maxlen=0)
