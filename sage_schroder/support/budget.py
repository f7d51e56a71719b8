"""
The one budget: an operation states its time and memory before it starts, and may be refused.

Estimates come first because FLINT ends the process when memory runs out, and does not answer Ctrl-C
within an operation. They are for a machine that does a billion operations on words in a second.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf, log10
from time import perf_counter, thread_time
from typing import NamedTuple

from sage_schroder import limits
from sage_schroder.limits import LimitError

SECONDS_TO_REFUSE = 1.0
"""How long work may be tried on smaller cases, before it is either refused or taken on."""

_OPERATIONS_PER_SECOND = 10**9
_SECONDS_BETWEEN_LOOKS = 0.002  # the processor's clock is slow to read
_LARGEST_FLOAT = 10**300

_patience = ContextVar("seconds for one answer", default=inf)


class Cost(NamedTuple):
    r"""
    The processor's seconds and the bytes that some work is foreseen to take.

    EXAMPLES::

        sage: from sage_schroder.support.budget import Cost
        sage: print(Cost(7200, 3 * 10^8)); print(Cost(0.003)); print(Cost(10^400, 10^20))
        2 hours and 300 MB
        3 ms
        over 10^292 years and 10^11 GB
    """

    seconds: float = 0
    memory: float = 0

    def __str__(self) -> str:
        if self.memory < 10**6:
            return _duration(self.seconds)
        return f"{_duration(self.seconds)} and {_amount(self.memory)}"

    def is_affordable(self) -> bool:
        """Return whether this is within the limits."""
        return self.seconds <= seconds_allowed() and self.memory <= limits.MEMORY


class CostError(LimitError):
    """Some ``work`` is refused for its ``cost``, which may be just a lower bound."""

    def __init__(self, work: str, cost: Cost, is_lower_bound: bool = False) -> None:
        super().__init__(work, cost, is_lower_bound)
        self.work, self.cost, self.is_lower_bound = work, cost, is_lower_bound
        about = "over" if is_lower_bound else "about"
        needs, bounds = [], []
        if cost.seconds > seconds_allowed():
            needs.append(_duration(cost.seconds))
            bounds.append(f"limits.SECONDS, which is {limits.SECONDS}")
        if cost.memory > limits.MEMORY:
            needs.append(_amount(cost.memory))
            bounds.append(f"limits.MEMORY, which is {_amount(limits.MEMORY)}")
        need = f"{about} {' and '.join(needs) or cost}".replace(f"{about} over", "over")
        self._message = f"{work} would take {need}"
        if bounds:
            self._message += f": raise {', and '.join(bounds)}"

    def __str__(self) -> str:
        return self._message


def operations(count: float) -> float:
    """Return the seconds for so many operations on machine words."""
    return min(count, _LARGEST_FLOAT) / _OPERATIONS_PER_SECOND


def seconds_allowed() -> float:
    """Return the seconds that one answer may take here."""
    return min(limits.SECONDS, _patience.get())


@contextmanager
def within(seconds: float) -> Iterator[None]:
    """Refuse slower work, in this thread alone and with no change to the user's limits."""
    token = _patience.set(min(seconds, _patience.get()))
    try:
        yield
    finally:
        _patience.reset(token)


def afford(work: str, seconds: float = 0, memory: float = 0) -> None:
    r"""
    Refuse one operation, unless its estimated cost is within the limits.

    EXAMPLES::

        sage: from sage_schroder.support.budget import afford
        sage: afford("this list", memory=5 * 10^10)
        Traceback (most recent call last):
        ...
        CostError: this list would take about 50 GB: raise limits.MEMORY, which is 2 GB
    """
    if not (cost := Cost(seconds, memory)).is_affordable():
        raise CostError(work, cost)


class Budget:
    """The time that some ``work`` of many steps takes from now on, and the bytes that it keeps."""

    def __init__(self, work: str) -> None:
        self.work, self.seconds, self.kept = work, seconds_allowed(), 0.0
        self._began, self._elapsed, self._next_look = thread_time(), 0.0, 0.0

    def elapsed(self) -> float:
        """Return the processor's seconds so far."""
        return thread_time() - self._began

    def allow(self, seconds: float = 0, memory: float = 0) -> None:
        """Refuse the next step, or all that is left, if it would pass a limit."""
        if (now := perf_counter()) >= self._next_look:
            self._elapsed, self._next_look = self.elapsed(), now + _SECONDS_BETWEEN_LOOKS
        seconds, memory = min(seconds, _LARGEST_FLOAT), min(memory, _LARGEST_FLOAT)
        if self._elapsed + seconds > self.seconds or self.kept + memory > limits.MEMORY:
            with within(self.seconds):
                raise CostError(self.work, Cost(self._elapsed + seconds, self.kept + memory), True)

    def keep(self, memory: float) -> None:
        """Allow for bytes that stay in use until the work ends."""
        self.allow(0, memory)
        self.kept += memory


def _duration(seconds: float) -> str:
    if seconds < 1:
        return f"{max(1000 * float(seconds), 1):.0f} ms"
    for unit, length in (("second", 1), ("minute", 60), ("hour", 3600), ("day", 86400)):
        if seconds < 120 * length:
            count = round(seconds / length)
            return f"{count} {unit}{'s' if count > 1 else ''}"
    years = min(seconds, _LARGEST_FLOAT) / (365 * 86400)
    if years < 2:
        return f"{12 * float(years):.0f} months"
    return f"{'over ' if seconds >= _LARGEST_FLOAT else ''}{_rounded(years)} years"


def _amount(memory: float) -> str:
    for unit, size in (("bytes", 1), ("kB", 10**3), ("MB", 10**6)):
        if memory < 1000 * size:
            return f"{float(memory) / size:.3g} {unit}"
    return f"{_rounded(min(memory, _LARGEST_FLOAT) / 10**9)} GB"


def _rounded(number: float) -> str:
    if number >= 10**6:
        return f"10^{int(log10(number))}"
    return f"{float(number):.2g}" if number < 10 else f"{float(number):.0f}"
