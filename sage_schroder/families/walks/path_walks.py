"""Lattice paths as walks: a state is a height, with what the statistics and conditions remember."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from math import inf
from operator import add, gt
from typing import NamedTuple

from sage.rings.integer import Integer

from sage_schroder.automata.tables import Values
from sage_schroder.automata.walks import Edge, Walks
from sage_schroder.families.sums import Sums
from sage_schroder.families.walks.path_readers import (
    Area,
    FinalHeight,
    GreatestHeight,
    PathReader,
    Region,
)
from sage_schroder.sets.routes import Conditions
from sage_schroder.statistics.conditions import Condition
from sage_schroder.statistics.named import Function, Statistic


class PathWalkState(NamedTuple):
    """The ``memories`` are those of all readers, and the ``totals`` those of the conditions."""

    height: int
    memories: tuple[Hashable, ...]
    totals: Values


def exact(reader: PathReader, value: int) -> object:
    """Return the value of a statistic, from the total that its reader gives."""
    return value if reader.divisor == 1 else Integer(value) / reader.divisor


class PathWalks(Walks):
    """The paths in a region that meet some conditions, with the values of ``reported`` readers."""

    start: PathWalkState

    def __init__(
        self,
        region: Region,
        reader_of: Callable[[Function], PathReader],
        conditions: Conditions,
        reported: Sequence[PathReader],
    ) -> None:
        self.region, self.reported, self.marks = region, reported, len(reported)
        for condition in filter(_is_ceiling, conditions):
            self._lower_ceiling(condition.greatest or 0)
        self.sums = Sums((), tuple(c for c in conditions if not _is_ceiling(c)))
        self.tested = {s: reader_of(s) for s in self.sums.summands}
        self.bounds = self.sums.bounds(self._never_falls)
        """What no total of a tested statistic may pass."""
        for reader, bound in zip(self.tested.values(), self.bounds, strict=True):
            if bound < inf and isinstance(reader, (GreatestHeight, Area)):
                room = (
                    0
                    if isinstance(reader, GreatestHeight)
                    else max(step.rise for step in region.steps)
                )
                self._lower_ceiling(max(int(bound) + room, 0))
        self.readers = [*self.tested.values(), *reported]
        self.start = PathWalkState(0, tuple(r.start for r in self.readers), (0,) * len(self.tested))

    def _lower_ceiling(self, height: int) -> None:
        if self.region.ceiling is None or height < self.region.ceiling:
            self.region = self.region._replace(ceiling=height)

    def _never_falls(self, statistic: Function) -> bool:
        reader = self.tested[statistic]
        if isinstance(reader, Area):
            return self.region.floor == 0 and reader.divisor == 1
        return not isinstance(reader, FinalHeight)

    def edges(self, state: PathWalkState) -> Iterator[Edge]:
        (steps, floor, ceiling, _), tested = self.region, len(self.tested)
        for index, (_, width, rise) in enumerate(steps):
            height = state.height + rise
            if (floor is not None and height < floor) or (ceiling is not None and height > ceiling):
                continue
            readings = zip(self.readers, state.memories, strict=True)
            moved = [reader.step(memory, state.height, index) for reader, memory in readings]
            memories, gains = zip(*moved, strict=True) if moved else ((), ())
            totals = tuple(map(add, state.totals, gains))
            if not any(map(gt, totals, self.bounds)):
                yield Edge(index, PathWalkState(height, memories, totals), width, 1, gains[tested:])

    def end(self, state: PathWalkState) -> Values | None:
        if self.region.end not in (None, state.height):
            return None
        readings = zip(self.readers, state.memories, strict=True)
        lasts = [reader.last(memory, state.height) for reader, memory in readings]
        values = list(map(exact, self.tested.values(), map(add, state.totals, lasts)))
        return tuple(lasts[len(self.tested) :]) if self.sums.keeps(values) else None

    def distance(self, state: PathWalkState) -> float:
        steps, _, _, end = self.region
        if end is None or not (gap := end - state.height):
            return 0
        return min((gap * width // rise for _, width, rise in steps if gap * rise > 0), default=inf)

    def greatest_losses(self, n: int) -> Values:
        steps, floor, _, _ = self.region
        depth = n * max(0, *(-step.rise for step in steps)) if floor is None else -floor
        return tuple(reader.greatest_loss(depth) for reader in self.reported)


def _is_ceiling(condition: Condition) -> bool:
    """Return whether a condition keeps the heights from 0 to some bound, and no others."""
    values, greatest = condition.values, condition.greatest
    if condition.statistic != Statistic("height") or greatest is None or greatest < 0:
        return False
    if isinstance(values, range):
        return 0 in values and abs(values.step) == 1
    return all(map(condition.keeps, range(greatest + 1)))
