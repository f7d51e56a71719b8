"""
An insertion encoding with two long segments, as a machine with a stack.

One long segment is the *top frame*, and the other is the *deep frame*. A *token* is a gap that a
long segment has beyond the bound. A *control* is a cell with the order of its frames. A step that
depends on the length of the deep frame must first swap the two. Controls that act alike are merged.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from sage_schroder.automata.derived.cells import Cells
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
    swap: int | None = None
    """The control that has the frames the other way round, and the steps that need that."""


class _Step(NamedTuple):
    """An action before the frames have an order. It has segments in their place."""

    used: int | None
    """The long segment whose length matters, if one does."""
    pops: int
    is_exact: bool
    gains: Values
    places: tuple[tuple[int, tuple[int, ...]], ...]
    """For each long segment, those of the child in which its tokens stay."""
    lengths: tuple[int, ...]
    cell: int


def controls(cells: Cells) -> list[Control]:
    """Return the controls, that of the empty object first."""
    long = [[i for i, n in enumerate(cell.lengths) if n == cells.bound] for cell in cells.cells]
    steps = [_shortened(Counter(_steps(cells, *pair)), cells.bound) for pair in enumerate(long)]
    return _merged(list(_controls(cells, long, steps)))


def _steps(cells: Cells, number: int, long: Sequence[int]) -> Iterator[_Step]:
    for (used, *sides), children in cells.children[number].items():
        for child in children:
            places: dict[int, tuple[int, ...]]
            places = {i: (child.places[i + (i > used)],) for i in long}
            rest = child.gains, (), child.lengths, child.cell
            step = _Step(None, 0, False, *rest)
            if used in long:
                own = [child.places[used + i] for i in (0, 1) if sides[i] == cells.bound]
                places[used] = tuple(own)
                step = _Step(used, sum(sides) + 1 - cells.bound, not own, *rest)
            yield step._replace(places=tuple(places.items()))


def _shortened(steps: Counter[_Step], bound: int) -> Counter[_Step]:
    """Do not pop a token just to push it again, where the same step is there without it."""
    for pops in range(bound + 1, 0, -1):
        for step in [step for step in steps if step.pops == pops and not step.is_exact]:
            own = dict(step.places)[step.used or 0]
            if len(own) == 1 and step.lengths[own[0]] > bound:
                lengths = tuple(n - (i == own[0]) for i, n in enumerate(step.lengths))
                shorter = step._replace(pops=pops - 1, lengths=lengths)
                places = tuple((i, () if i == step.used else kept) for i, kept in step.places)
                exact = shorter._replace(is_exact=True, places=places)
                shorter = shorter if pops > 1 else shorter._replace(used=None)
                count = min(steps[step], steps[exact])
                steps.update({step: -count, exact: -count, shorter: count})
    return +steps


def _tops(long: Sequence[Sequence[int]], steps: Sequence[Counter[_Step]]) -> dict[int, int]:
    """Return for cells with two long segments one whose length matters first. It is only a hint."""
    doubled = [number for number, segments in enumerate(long) if len(segments) == 2]
    tops = {n: step.used for n in doubled for step in steps[n] if step.used is not None}
    known = -1
    while known < (known := len(tops)):
        for number in doubled:
            for step in steps[number]:
                for (one, here), (_, there) in permutations(step.places):
                    if there != here == (tops.get(step.cell),):
                        tops.setdefault(number, one)
    return tops


def _controls(
    cells: Cells, long: Sequence[Sequence[int]], steps: Sequence[Counter[_Step]]
) -> Iterator[Control]:
    tops, keys = _tops(long, steps), [(0, tuple[int, ...](), False)]
    numbers = {keys[0]: 0}

    def control(cell: int, order: Sequence[int], is_swapped: bool = False) -> int:
        if numbers.setdefault(key := (cell, tuple(order), is_swapped), len(keys)) == len(keys):
            keys.append(key)
        return numbers[key]

    for number, frames, is_swapped in keys:  # the list grows
        actions, swap = Counter[Action](), None
        for step, count in steps[number].items():
            if is_swapped and step.used != frames[TOP]:
                continue
            if step.used in frames[DEEP:]:
                swap = control(number, frames[::-1], True)
                continue
            top, deep, *_ = *map(dict(step.places).__getitem__, frames), (), ()
            hint = tops.get(step.cell)
            is_under = {i: i in deep and bool(set(top) - set(deep)) for i in long[step.cell]}
            order = sorted(is_under, key=lambda i: (is_under[i], i != hint, i in top + deep))
            action = Action(
                step.pops,
                step.is_exact,
                step.gains,
                tuple(sorted(map(order.index, top))),
                order.index(deep[0]) if deep else None,
                tuple(step.lengths[segment] - cells.bound for segment in order),
                control(step.cell, order),
            )
            actions[action] += count
        yield Control(len(frames), cells.end(cells.cells[number]), actions, swap)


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
            swap = None if control.swap is None else classes[control.swap]
            key = old, control.frames, control.end, frozenset(actions.items()), swap
            refined.append(numbers.setdefault(key, len(numbers)))
            if len(numbers) > len(merged):
                merged.append(control._replace(actions=actions, swap=swap))
        if refined == classes:
            return merged
        classes = refined
