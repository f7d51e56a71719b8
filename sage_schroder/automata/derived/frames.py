"""
An insertion encoding with two long segments, as a machine with a stack.

If entries go in only one long segment at a time, that one is the *top frame*, and the other is the
*deep frame*. A *token* is a gap that a long segment has beyond the bound. A *control* is a cell
with the order of its frames. Controls that act alike are merged.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from sage_schroder.automata.derived.cells import Cells, Child, Place
from sage_schroder.automata.tables import Values

TOP, DEEP = 0, 1


class Action(NamedTuple):
    """A step that takes some tokens off the top frame: all that it has, if it ``is_exact``."""

    pops: int
    is_exact: bool
    gains: Values
    top: tuple[int, ...]
    """The frames in which the rest of the top frame stays: two, if it is cut in the middle."""
    deep: int | None
    """The frame that the deep one goes to."""
    pushes: tuple[int, ...]
    """The new tokens of each frame."""
    target: int


class Control(NamedTuple):
    frames: int
    end: Values | None
    actions: Counter[Action]


class _NoStack(Exception):
    """Two long segments change places."""


def controls(cells: Cells) -> list[Control] | None:
    """Return the controls, that of the empty object first, unless the frames form no stack."""
    long = [[i for i, n in enumerate(cell.lengths) if n == cells.bound] for cell in cells.cells]
    try:
        tops = _tops(cells, long)
        found = list(_controls(cells, long, tops))
    except _NoStack:
        return None
    return _merged(found)


def _places(child: Child, place: Place, bound: int, segment: int) -> list[int]:
    """Return the segments of a child that have the long pieces of a long segment."""
    used, *sides = place
    if segment != used:
        return [child.places[segment + (segment > used)]]
    return [child.places[used + i] for i, side in enumerate(sides) if side == bound]


def _tops(cells: Cells, long: Sequence[Sequence[int]]) -> dict[int, int]:
    """Return for cells with two long segments the one that is used first, if that is known."""
    tops: dict[int, int] = {}
    doubled = [number for number, segments in enumerate(long) if len(segments) == 2]
    known = -1
    while known < (known := len(tops)):
        for number in doubled:
            for place, children in cells.children[number].items():
                for child in children:
                    for one, other in permutations(long[number]):
                        there = [_places(child, place, cells.bound, i) for i in (one, other)]
                        is_later = there[1] != there[0] == [tops.get(child.cell)]
                        if (one == place[0] or is_later) and tops.setdefault(number, one) != one:
                            raise _NoStack
    return tops


def _controls(
    cells: Cells, long: Sequence[Sequence[int]], tops: dict[int, int]
) -> Iterator[Control]:
    bound, orders = cells.bound, [(0, tuple[int, ...]())]
    numbers = {orders[0]: 0}
    for number, frames in orders:  # the list grows
        actions = Counter[Action]()
        for place, children in cells.children[number].items():
            used, lower, upper = place
            for child in children:
                top, deep = ([_places(child, place, bound, i) for i in frames] + [[], []])[:2]
                age = dict.fromkeys(top, 1) | dict.fromkeys(deep, 2)
                order = tuple(
                    sorted(
                        long[child.cell], key=lambda i: (i != tops.get(child.cell), age.get(i, 0))
                    )
                )
                if numbers.setdefault((child.cell, order), len(orders)) == len(orders):
                    orders.append((child.cell, order))
                action = Action(
                    lower + upper + 1 - bound if used in frames else 0,
                    bool(frames) and not top,
                    child.gains,
                    tuple(sorted(map(order.index, top))),
                    order.index(deep[0]) if deep else None,
                    tuple(child.lengths[segment] - bound for segment in order),
                    numbers[child.cell, order],
                )
                if action.deep == TOP and DEEP in action.top:
                    raise _NoStack
                actions[action] += 1
        yield Control(len(frames), cells.end(cells.cells[number]), actions)


def _merged(found: Sequence[Control]) -> list[Control]:
    """Merge by partition refinement. The first control stays alone."""
    classes = [min(number, 1) for number in range(len(found))]
    while True:
        numbers: dict[object, int] = {}
        merged, refined = list[Control](), list[int]()
        for old, control in zip(classes, found, strict=True):
            actions = Counter[Action]()
            for action, count in control.actions.items():
                actions[action._replace(target=classes[action.target])] += count
            key = old, control.frames, control.end, frozenset(actions.items())
            refined.append(numbers.setdefault(key, len(numbers)))
            if len(numbers) > len(merged):
                merged.append(control._replace(actions=actions))
        if refined == classes:
            return merged
        classes = refined
