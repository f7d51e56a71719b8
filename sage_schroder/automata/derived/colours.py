"""
Colour the cells so that the colours and numbers of gaps of a state's children follow from its own.

ALGORITHM:

Partition refinement. The children of all the states of a cell are one formal sum, in the lengths of
its long segments. Cells keep one colour while their sums are one function of the total length.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from sage_schroder.automata.derived.cells import Cells, Child
from sage_schroder.automata.derived.rules import (
    END,
    ColouredRule,
    ColourProduction,
    Jump,
    Jumps,
    nonzero,
)
from sage_schroder.automata.tables import Values


class _Jump(NamedTuple):
    """
    From some number of gaps on, there are more children in a cell.

    That number is the ``offset`` plus the excesses of the ``summed`` segments over their least
    lengths. If there is a ``factor``, the jump counts as often as that segment's excess.
    """

    cell: int
    gains: Values
    summed: frozenset[int]
    offset: int
    factor: int | None


class _Case(NamedTuple):
    """The states of a cell that have so many ``gaps``, and any excess in the ``free`` segments."""

    gaps: int
    free: frozenset[int]
    jumps: Counter[_Jump]


def coloured(cells: Cells) -> tuple[ColouredRule, list[int]] | None:
    """Return the rule and the colour of each cell, unless the lengths matter one by one."""
    cases = cache(lambda number: list(_cases(cells, number)))
    colours, count = [0] * len(cells.cells), 1
    while True:
        own = []
        for number in range(len(colours)):
            production: ColourProduction | None = ColourProduction()
            for case in cases(number):
                found = _production(case, colours)
                if not found or not production or not (production := production.joined(found)):
                    return None
            own.append(production or ColourProduction())
        groups, refined = _refined(colours, count, own)
        if len(groups) == count:
            return ColouredRule((colours[0], 1), groups, len(cells.readers)), colours
        colours, count = refined, len(groups)


def _refined(
    colours: Sequence[int], count: int, own: Sequence[ColourProduction]
) -> tuple[list[ColourProduction], list[int]]:
    """Put each cell in the first part of its colour that it agrees with, the long cells first."""
    groups, parts = [ColourProduction()] * count, [[colour] for colour in range(count)]
    refined = list(colours)
    for number in sorted(range(len(own)), key=lambda number: own[number].general is None):
        for part in parts[colours[number]]:
            if joined := groups[part].joined(own[number]):
                groups[part], refined[number] = joined, part
                break
        else:
            refined[number] = len(groups)
            parts[colours[number]].append(len(groups))
            groups.append(own[number])
    return groups, refined


def _cases(cells: Cells, number: int) -> Iterator[_Case]:
    """From twice the bound on, every gap of a segment has a long part on one side at least."""
    cell, bound = cells.cells[number], cells.bound
    is_fixed = [length < bound or not number for length in cell.lengths]
    choices = [
        [length] if fixed else range(bound, 2 * bound + 1)
        for length, fixed in zip(cell.lengths, is_fixed, strict=True)
    ]
    for lengths in product(*choices):
        free = frozenset(i for i, length in enumerate(lengths) if length == 2 * bound)
        jumps = Counter[_Jump]()
        if (gains := cells.end(cell)) is not None:
            jumps[_Jump(END, gains, frozenset(), 0, None)] = 1
        for segment, length in enumerate(lengths):
            for lower in range(length):
                upper = length - 1 - lower
                for child in cells.children[number][segment, min(lower, bound), min(upper, bound)]:
                    gaps, summed = _gaps(child, lengths, free, segment, lower, upper)
                    if segment in free and child.places[segment + (lower < bound)] >= 0:
                        summed |= {segment}  # the excess is on the side that is long
                    jumps[_Jump(child.cell, child.gains, summed, gaps, None)] += 1
                    jumps[_Jump(child.cell, child.gains, summed, gaps + 1, None)] -= 1
            for child in cells.children[number][segment, bound, bound] if segment in free else ():
                jumps.update(_in_the_middle(child, lengths, free, segment, bound))
        yield _Case(sum(lengths), free, jumps)


def _gaps(
    child: Child, lengths: Sequence[int], free: frozenset[int], segment: int, lower: int, upper: int
) -> tuple[int, frozenset[int]]:
    """Return a child's number of gaps, and the other free segments that stay open."""
    pieces = [*lengths[:segment], lower, upper, *lengths[segment + 1 :]]
    kept = sum(length for length, place in zip(pieces, child.places, strict=True) if place >= 0)
    summed = [i for i in free if i != segment and child.places[i + (i > segment)] >= 0]
    return child.new_gaps + kept, frozenset(summed)


def _in_the_middle(
    child: Child, lengths: Sequence[int], free: frozenset[int], segment: int, bound: int
) -> dict[_Jump, int]:
    """Return the children at the gaps with long parts on both sides, as many as the excess."""
    gaps, summed = _gaps(child, lengths, free, segment, bound, bound)
    sides = (child.places[segment] >= 0) + (child.places[segment + 1] >= 0)
    first = _Jump(child.cell, child.gains, summed, gaps, None)
    if sides == 1:
        return {first: 1, first._replace(summed=summed | {segment}): -1}
    if sides == 2:  # the two parts have one gap less than the segment
        first = first._replace(summed=summed | {segment}, offset=gaps - 1)
    first = first._replace(factor=segment)
    return {first: 1, first._replace(offset=first.offset + 1): -1}


def _production(case: _Case, colours: Sequence[int]) -> ColourProduction | None:
    """Return the children of a case in terms of its number of gaps, if that is all they need."""
    merged = Counter[_Jump]()
    for (cell, gains, summed, offset, factor), count in case.jumps.items():
        merged[_Jump(END if cell == END else colours[cell], gains, summed, offset, factor)] += count
    jumps: Jumps = Counter()
    for jump, count in nonzero(merged).items():
        if jump.summed and jump.summed != case.free:
            return None
        slope = int(bool(jump.summed))
        plain = Jump(jump.cell, jump.gains, slope, jump.offset - slope * case.gaps, False)
        if jump.factor is None:
            jumps[plain] += count
        elif any(merged[jump._replace(factor=other)] != count for other in case.free):
            return None
        elif jump.factor == min(case.free):
            jumps[plain._replace(times_k=True)] += count
            jumps[plain] -= count * case.gaps
    if case.free:
        return ColourProduction(general=nonzero(jumps), least=case.gaps)
    return ColourProduction({case.gaps: nonzero(jumps)})
