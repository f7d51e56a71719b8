"""
The states of a machine of gaps at every length, as finitely many cells.

The blocks of a state, cut again at the markers of its statistics, are its *segments*. A segment is
*long* from some ``bound`` on. A *cell* is all the states that differ only in the lengths of their
long segments. A move sees of a segment, and of its parts on both sides of the gap that is used,
only their lengths up to the bound. So it is made once, on the least state of a cell, for all of
them.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise, product
from typing import NamedTuple

from sage_schroder.automata.gaps import GapMachine, InsertionEncoding
from sage_schroder.automata.readers import NewEntry, Reader, Reading
from sage_schroder.automata.tables import Values
from sage_schroder.support.budget import Budget

_SECONDS_PER_MOVE = 3e-5


class Cell(NamedTuple):
    """The markers of the ``readings`` count segments here, and not gaps."""

    shape: int
    blocks: tuple[int, ...]
    """The block of each segment."""
    lengths: tuple[int, ...]
    readings: tuple[Reading, ...] | None
    """``None`` for the empty object, whose readers have yet to start."""


class Child(NamedTuple):
    """
    A child's cell, by number, and the gains on the way there.

    The *pieces* of its parent are the segments, but for the one that is used, which gives its gaps
    below and above. Each stays open in the segment of the child that ``places`` has, or else has
    -1.
    """

    cell: int
    gains: Values
    places: tuple[int, ...]
    new_gaps: int
    lengths: tuple[int, ...]
    """Those of its segments, where no piece is longer than the bound."""


Place = tuple[int, int, int]
"""A segment, and how many of its gaps lie below and above one, up to the bound."""


class Cells:
    """The cells that the moves reach. The first is that of the empty object."""

    def __init__(self, base: GapMachine, readers: Sequence[Reader], bound: int) -> None:
        self.base, self.readers, self.bound = base, readers, bound
        shape, lengths = base.states.parts(base.starts(0)[0].target)
        self.cells = [Cell(shape, (0,), lengths, None)]
        self.children: list[dict[Place, list[Child]]] = []
        self._numbers: dict[Cell, int | None] = {}
        self._moves = 0

    def close(self, most_long: int, seconds: float) -> bool:
        """
        Find the children of every cell, unless one has too many long segments or it takes too long.

        The seconds are reckoned from the work, so that every machine gives the same answer.
        """
        seconds, budget = seconds + self.base.cost().seconds, Budget("the search for a rule")
        while len(self.children) < len(self.cells):
            budget.allow()
            cell = self.cells[len(self.children)]
            if cell.readings is not None and cell.lengths.count(self.bound) > most_long:
                return False
            if self.base.cost().seconds + self._moves * _SECONDS_PER_MOVE > seconds:
                return False
            self.children.append({p: list(self._children(cell, p)) for p in self._places(cell)})
        return True

    def end(self, cell: Cell) -> Values | None:
        """Return the last gains of the objects in a cell, or ``None`` if they are unfinished."""
        if cell.readings is None:
            return (0,) * len(self.readers)
        if cell.lengths and isinstance(self.base, InsertionEncoding):
            return None
        gains = [r.end(last.memory) for r, last in zip(self.readers, cell.readings, strict=True)]
        return None if None in gains else tuple(gain or 0 for gain in gains)

    def number_of(self, state: int) -> int:
        """Return the cell of a state that is reached, where there is no reader."""
        return self.cells.index(self._cell(state, ())[0])

    def _places(self, cell: Cell) -> Iterator[Place]:
        for segment, length in enumerate(cell.lengths):
            for lower, upper in product(range(self.bound + 1), repeat=2):
                if min(lower + 1 + upper, self.bound) == length:
                    yield segment, lower, upper

    def _state(self, cell: Cell, lengths: Sequence[int]) -> int:
        blocks = [0] * len(set(cell.blocks))
        for block, length in zip(cell.blocks, lengths, strict=True):
            blocks[block] += length
        return self.base.states.of_parts(cell.shape, blocks)

    def _children(self, cell: Cell, place: Place) -> Iterator[Child]:
        states, (segment, lower, upper) = self.base.states, place
        lengths = [*cell.lengths[:segment], lower + 1 + upper, *cell.lengths[segment + 1 :]]
        state, ends = self._state(cell, lengths), (0, *accumulate(lengths))
        gap = ends[segment] + lower
        lasts = [[last] for last in cell.readings or ()] or [r.starts(1) for r in self.readers]
        for middle in range(4) if isinstance(self.base, InsertionEncoding) else [self.base.middle]:
            self._moves += 1
            target, found = states.follow(state, gap, middle, (*ends, gap, gap + 1))
            if target < 0:
                continue
            *moved, below, above, before, after = found
            pieces = list(pairwise(moved))
            pieces[segment : segment + 1] = (moved[segment], below), (above, moved[segment + 1])
            gaps, is_endless = states.gaps(target), states.is_endless(state)
            opened = gaps - 1 if states.is_endless(target) else None
            entry = NewEntry(
                gap, ends[-1], is_endless and gap + 1 == ends[-1], before, after, opened
            )
            choices = [
                [
                    reading
                    for last in choice
                    for reading in reader.step(
                        last._replace(markers=tuple([ends[m] for m in last.markers])),
                        entry,
                        tuple([moved[m] for m in last.markers]),
                    )
                ]
                for reader, choice in zip(self.readers, lasts, strict=True)
            ]
            for readings in product(*choices):
                child, starts = self._cell(target, readings)
                if (number := self._number(child)) is not None:
                    places = [sum(s <= a for s in starts) - 1 if a < b else -1 for a, b in pieces]
                    gains = tuple([reading.gain for reading in readings])
                    new_gaps = gaps - sum(b - a for a, b in pieces)
                    sizes = tuple([b - a for a, b in pairwise([*starts, gaps])])
                    yield Child(number, gains, tuple(places), new_gaps, sizes)

    def _cell(self, state: int, readings: Sequence[Reading]) -> tuple[Cell, list[int]]:
        """Return the cell of a state, and where the state's segments start."""
        shape, lengths = self.base.states.parts(state)
        ends = list(accumulate(lengths))
        cuts = sorted({0, *ends, *(m for reading in readings for m in reading.markers)})
        cell = Cell(
            shape,
            tuple([sum(end <= start for end in ends) for start in cuts[:-1]]),
            tuple([min(stop - start, self.bound) for start, stop in pairwise(cuts)]),
            tuple([Reading(r.memory, tuple(map(cuts.index, r.markers))) for r in readings]),
        )
        return cell, cuts[:-1]

    def _number(self, cell: Cell) -> int | None:
        """Where the gaps of the least state cannot all be filled, more of them cannot either."""
        if cell not in self._numbers:
            base = self.base
            is_dead = isinstance(base, InsertionEncoding) and not base.can_be_filled(
                self._state(cell, cell.lengths)
            )
            self._numbers[cell] = None if is_dead else len(self.cells)
            self.cells += [] if is_dead else [cell]
        return self._numbers[cell]
