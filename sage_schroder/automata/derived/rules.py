"""A rule whose labels are a colour and a number k of open gaps, in a form that is unique."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from sage_schroder.automata.tables import Values

Key = TypeVar("Key", bound=Hashable)

END = -1
"""In place of a colour: the label stands for a finished object."""


class Jump(NamedTuple):
    """From ``slope * k + offset`` gaps on, one more child has each number of gaps, or k more do."""

    colour: int
    gains: Values
    slope: int
    offset: int
    times_k: bool = False


Jumps = Counter[Jump]
"""Some children. Two such sums are equal just if the children are for all great k."""


def nonzero(counts: Counter[Key]) -> Counter[Key]:
    return Counter({key: count for key, count in counts.items() if count})


def at(jumps: Jumps, k: int) -> Jumps:
    """Return the children for one k."""
    found: Jumps = Counter()
    for (colour, gains, slope, offset, times_k), count in jumps.items():
        found[Jump(colour, gains, 0, slope * k + offset)] += count * k if times_k else count
    return nonzero(found)


@dataclass(frozen=True)
class ColourProduction:
    """The children of one colour: for each k of a ``table``, and in general from ``least`` on."""

    table: Mapping[int, Jumps] = field(default_factory=dict)
    general: Jumps | None = None
    least: int = 0

    def joined(self, other: "ColourProduction") -> "ColourProduction | None":
        """Return the production for the labels of both, unless they disagree on one."""
        known = [(p.least, p.general) for p in (self, other) if p.general is not None]
        least, general = min(known, key=lambda pair: pair[0], default=(0, None))
        if any(jumps != general for _, jumps in known):
            return None
        table = dict(self.table)
        if any(table.setdefault(k, jumps) != jumps for k, jumps in other.table.items()):
            return None
        for k in [k for k in table if k >= least] if general is not None else ():
            if table.pop(k) != at(general or Counter(), k):
                return None
        return ColourProduction(table, general, least)


class ChildRun(NamedTuple):
    """
    Children with ``slope * k + offset`` gaps, ``copies + k * copies_per_k`` times.

    With a ``start``, there are as many with each number of gaps from that on.
    """

    slope: int
    offset: int
    colour: int
    gains: Values
    copies: int
    copies_per_k: int = 0
    start: int | None = None


def runs(jumps: Jumps) -> list[ChildRun]:
    """Write children as papers do, with the longest ranges. The end comes as a run too."""
    kinds: dict[tuple[int, Values], Jumps] = defaultdict(Counter)
    for jump, count in jumps.items():
        kinds[jump.colour, jump.gains][jump] = count
    found = [run for kind, part in kinds.items() for run in _runs_of_one_kind(*kind, part)]
    return sorted(found, key=lambda run: (run.slope and run.start is None, *run[:4]))


def _runs_of_one_kind(colour: int, gains: Values, jumps: Jumps) -> Iterator[ChildRun]:
    if colour == END:
        yield ChildRun(0, 0, END, gains, 1)
        return
    points: dict[tuple[int, int], list[int]] = {}
    heights, between = [0, 0], 0
    for slope in (0, 1):
        offsets = [jump.offset for jump in jumps if jump.slope == slope]
        for offset in range(min(offsets, default=0), max(offsets, default=0)):
            for times_k in (False, True):
                heights[times_k] += jumps[Jump(colour, gains, slope, offset, times_k)]
            points[slope, offset] = list(heights)
        if not slope:
            between = sum(c for jump, c in jumps.items() if not (jump.slope or jump.times_k))
            heights = [between, 0]
    if between:
        start = max(jump.offset for jump in jumps if not jump.slope)
        stop = min(jump.offset for jump in jumps if jump.slope)
        while points.get((0, start - 1), [0])[0] >= between:
            start -= 1
            points[0, start][0] -= between
        while points.get((1, stop), [0])[0] >= between:
            points[1, stop][0] -= between
            stop += 1
        yield ChildRun(1, stop - 1, colour, gains, between, 0, start)
    yield from (
        ChildRun(*point, colour, gains, *copies) for point, copies in points.items() if any(copies)
    )


Label = tuple[int, int]
"""A colour and a number of open gaps."""


def children(found: Iterable[ChildRun], k: int) -> Counter[tuple[Label, Values]]:
    """Return how often each label occurs among some runs, with its gains."""
    counts = Counter[tuple[Label, Values]]()
    for run in found:
        last = run.slope * k + run.offset
        for gaps in range(last if run.start is None else run.start, last + 1):
            counts[(run.colour, gaps), run.gains] += run.copies + k * run.copies_per_k
    return nonzero(counts)


class Line(NamedTuple):
    """The children of a colour with ``least`` gaps, or with more too if it ``is_general``."""

    colour: int
    least: int
    is_general: bool
    runs: list[ChildRun]


class ColouredRule:
    """The ``lines`` of each colour have each k once at most, and every k that is ever reached."""

    def __init__(self, root: Label, productions: Iterable[ColourProduction], marks: int) -> None:
        self.root, self.marks = root, marks
        self.lines = [list(_lines(*pair)) for pair in enumerate(productions)]

    def line(self, label: Label) -> Line:
        """Return the line for a label."""
        colour, k = label
        return next(
            line
            for line in self.lines[colour]
            if line.least == k or (line.is_general and line.least < k)
        )

    def size(self) -> int:
        """Return the number of runs, by which the simplest of several rules is chosen."""
        return sum(len(line.runs) for lines in self.lines for line in lines)


def _lines(colour: int, production: ColourProduction) -> Iterator[Line]:
    """The general line also takes the smaller k for which it is right."""
    table = {k: runs(jumps) for k, jumps in production.table.items()}
    general, least = runs(production.general or Counter()), production.least
    if production.general is not None:
        while any(run.start is not None and least + run.offset + 1 < run.start for run in general):
            table[least] = runs(at(production.general, least))
            least += 1
        while table and children(table[k := max(table)], k) == children(general, k):
            if any(run.copies + k * run.copies_per_k < 0 for run in general):
                break
            least = k
            del table[k]
    yield from (Line(colour, k, False, table[k]) for k in sorted(table))
    if production.general is not None:
        yield Line(colour, least, True, general)
