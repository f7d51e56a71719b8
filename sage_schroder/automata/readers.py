"""
Statistics as gains on the moves of a machine of gaps.

A *reader* is a transducer that runs beside the machine. It has a memory, and *markers*: places
among the values, each known by the number of open gaps below it.
"""

from collections.abc import Callable, Hashable
from typing import NamedTuple

from sage_schroder.automata.gaps import FixedLength, GapMachine, SplittingGaps

Markers = tuple[int, ...]


class Reading(NamedTuple):
    """What a reader keeps, and what it has just added to its statistic."""

    memory: Hashable = None
    markers: Markers = ()
    gain: int = 0


class NewEntry(NamedTuple):
    """A new entry in one of some ``gaps``. Its value lies between ``before`` and ``after``."""

    gap: int
    gaps: int
    is_newest: bool
    """Whether the gap is the value that has just opened, in an inversion sequence."""
    before: int
    after: int
    opened: int | None
    """The gap of the value that opens after it, in an inversion sequence."""


class Reader:
    """One statistic of the sequence that a machine builds from the left."""

    machines: tuple[type[GapMachine], ...] = (SplittingGaps, FixedLength)
    """Those of permutations that it can read."""

    counts_positions = False
    """Whether its memory differs on every level, so that no table should mix the sizes."""

    def starts(self, gaps: int) -> list[Reading]:
        """Return the readings to start with. Of several, each walk ends with just one."""
        return [Reading()]

    def step(self, last: Reading, entry: NewEntry, moved: Markers) -> list[Reading]:
        """Return the readings after an entry. ``moved`` is where the last markers are by then."""
        raise NotImplementedError

    def end(self, memory: Hashable) -> int | None:
        """Return the last gain, or ``None`` if a guess was wrong."""
        return 0


Advance = Callable[[int, bool], tuple[int | None, int]]


class Steps(Reader):
    """
    Compares each entry with the one before. From a number and whether there is an ascent,
    ``advance`` gives the next number and the gain. That number is ``None`` once all is known.
    """

    def __init__(self, advance: Advance, first: int = 0, counts_positions: bool = False) -> None:
        self.advance, self.first, self.counts_positions = advance, first, counts_positions

    def starts(self, gaps: int) -> list[Reading]:
        return [Reading(0)]

    def step(self, last: Reading, entry: NewEntry, moved: Markers) -> list[Reading]:
        if not isinstance(last.memory, int):
            return [Reading()]
        if not last.markers:
            return [Reading(0, (entry.before,), self.first)]
        memory, gain = self.advance(last.memory, entry.gap >= last.markers[0])
        return [Reading(memory, () if memory is None else (entry.before,), gain)]


def _initial_run(rises: bool) -> Steps:
    return Steps(lambda _, is_ascent: (0, 1) if is_ascent == rises else (None, 0), first=1)


class FinalRun(Steps):
    def __init__(self, rises: bool) -> None:
        super().__init__(lambda steps, is_ascent: (steps + 1 if is_ascent == rises else 0, 0), 1)

    def end(self, memory: Hashable) -> int:
        return memory if isinstance(memory, int) else 0


class Records(Reader):
    """The entries that are greater, or smaller, than all before them."""

    def __init__(self, greater: bool) -> None:
        self.greater = greater

    def starts(self, gaps: int) -> list[Reading]:
        return [Reading(None, (0 if self.greater else gaps,))]

    def step(self, last: Reading, entry: NewEntry, moved: Markers) -> list[Reading]:
        is_record = (entry.gap >= last.markers[0]) == self.greater
        return [Reading(None, (entry.before,) if is_record else moved, int(is_record))]


class Components(Records):
    """One ends where no value is left below the maximum or, for skew sums, above the minimum."""

    machines = (FixedLength,)

    def step(self, last: Reading, entry: NewEntry, moved: Markers) -> list[Reading]:
        [(_, markers, _)] = super().step(last, entry, moved)
        return [Reading(None, markers, int(markers[0] == (0 if self.greater else entry.gaps - 1)))]


class OfDigits(Reader):
    """A sum over the digits of the Lehmer code, which needs no memory."""

    machines = (FixedLength,)

    def __init__(self, gain: Callable[[NewEntry], int]) -> None:
        self.gain = gain

    def step(self, last: Reading, entry: NewEntry, moved: Markers) -> list[Reading]:
        return [Reading(None, (), int(self.gain(entry)))]


class FirstEntry(Reader):
    """It gains 1 for itself and for each later entry below it."""

    def step(self, last: Reading, entry: NewEntry, moved: Markers) -> list[Reading]:
        if not last.markers:
            return [Reading(None, (entry.before,), 1)]
        return [Reading(None, moved, int(entry.gap < last.markers[0]))]


class LastEntry(Reader):
    """The value is chosen at the start, and must be left to the end."""

    machines = (FixedLength,)

    def starts(self, gaps: int) -> list[Reading]:
        return [Reading(None, (gap,), gap + 1) for gap in range(gaps)] or [Reading()]

    def step(self, last: Reading, entry: NewEntry, moved: Markers) -> list[Reading]:
        return [] if entry.gap == last.markers[0] and entry.gaps > 1 else [Reading(None, moved)]


OF_PERMUTATIONS: dict[str, Reader] = {
    "iar": _initial_run(rises=True),
    "idr": _initial_run(rises=False),
    "final ascending run": FinalRun(rises=True),
    "final descending run": FinalRun(rises=False),
    "comp": Components(greater=True),
    "skew components": Components(greater=False),
    "first_entry": FirstEntry(),
    "last_entry": LastEntry(),
    "major_index": Steps(lambda i, is_ascent: (i + 1, 0 if is_ascent else i + 1), 0, True),
    "major index of the reverse": Steps(lambda k, is_ascent: (k + is_ascent, k + is_ascent)),
    "number_of_descents": Steps(lambda _, is_ascent: (0, int(not is_ascent))),
    "number_of_ascents": Steps(lambda _, is_ascent: (0, int(is_ascent))),
    "number_of_peaks": Steps(lambda rose, rises: (int(rises), int(rose and not rises))),
    "number_of_valleys": Steps(lambda fell, rises: (int(not rises), int(fell and rises))),
    "number_of_inversions": OfDigits(lambda entry: entry.gap),
    "non-inversions": OfDigits(lambda entry: entry.gaps - 1 - entry.gap),
    "number_of_left_to_right_maxima": Records(greater=True),
    "number_of_left_to_right_minima": Records(greater=False),
    "number_of_right_to_left_maxima": OfDigits(lambda entry: entry.gap == entry.gaps - 1),
    "number_of_right_to_left_minima": OfDigits(lambda entry: entry.gap == 0),
}
"""The names with spaces serve only as what a statistic is on the reverse."""


class Neighbours(Reader):
    """The ascents, or the descents, of a sequence whose entries may be equal."""

    def __init__(self, rises: bool) -> None:
        self.rises = rises

    def step(self, last: Reading, entry: NewEntry, moved: Markers) -> list[Reading]:
        counts = bool(last.markers) and (entry.gap >= last.markers[0]) == self.rises
        return [Reading(None, (entry.after if self.rises else entry.before,), int(counts))]


class Zeros(Reader):
    def starts(self, gaps: int) -> list[Reading]:
        return [Reading(None, (1,))]

    def step(self, last: Reading, entry: NewEntry, moved: Markers) -> list[Reading]:
        return [Reading(None, moved, int(entry.gap < last.markers[0]))]


class DistinctEntries(Reader):
    """The markers are the ends of the runs of open values that have been used."""

    def step(self, last: Reading, entry: NewEntry, moved: Markers) -> list[Reading]:
        is_new = sum(marker <= entry.gap for marker in last.markers) % 2 == 0
        ends: set[int] = set()
        for marker in (*moved, entry.before, entry.after) if is_new else moved:
            ends ^= {marker}
        return [Reading(None, tuple(sorted(ends)), int(is_new))]


class LastValue(Reader):
    """
    Guesses the last entry as its value opens, and gains 1 for each value that it passes over.

    The markers enclose that value, and the memory says whether the latest entry has it.
    """

    def starts(self, gaps: int) -> list[Reading]:
        return [Reading(True, (0, 1)), Reading(False)]

    def step(self, last: Reading, entry: NewEntry, moved: Markers) -> list[Reading]:
        if last.markers:
            return [Reading(last.markers[0] <= entry.gap < last.markers[1], moved)]
        if entry.opened is None:
            return []
        return [Reading(False, (entry.opened, entry.opened + 1), 1), Reading(False, (), 1)]

    def end(self, memory: Hashable) -> int | None:
        return 0 if memory else None


OF_INVERSION_SEQUENCES: dict[str, Reader] = {
    "last_entry": LastValue(),
    "number_of_ascents": Neighbours(rises=True),
    "number_of_descents": Neighbours(rises=False),
    "number_of_zeros": Zeros(),
    "number_of_distinct_entries": DistinctEntries(),
    "number_of_maximal_entries": OfDigits(lambda entry: entry.is_newest),
}
