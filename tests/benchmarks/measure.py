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
