"""What the dots stand for among the children in a succession rule."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from sage_schroder.notation.faults import Fault
from sage_schroder.notation.productions import (
    Affine,
    Children,
    Entries,
    difference,
    moved,
    usual_step,
    written_label,
)

Stride = tuple[int, ...]


class WrittenLabel(NamedTuple):
    """A label with its power, and its place in the text."""

    entries: Entries
    power: Affine
    place: int


ChildToken = WrittenLabel | tuple[str, int]
"""A label, or ``DOTS``, ``[`` or ``]`` with its place."""


def read_children(items: Sequence[ChildToken]) -> tuple[Children, ...]:
    """Return the children of a production. Square brackets hold one range, and nothing else."""
    children, group, opened = list[Children](), list[ChildToken](), None
    for item in items:
        if isinstance(item, WrittenLabel) or item[0] == "DOTS":
            group.append(item)
            continue
        if (item[0] == "[") != (opened is None):
            raise Fault(f"the {item[0]} at character {item[1] + 1} has no partner")
        found = _with_ranges(group, is_alone=opened is not None)
        if opened is not None and len(found) != 1:
            raise Fault(f"the brackets at character {opened + 1} must hold one range")
        children, group, opened = children + found, [], item[1] if opened is None else None
    if opened is not None:
        raise Fault(f"the [ at character {opened + 1} has no partner")
    return (*children, *_with_ranges(group, is_alone=False))


def _with_ranges(items: Sequence[ChildToken], is_alone: bool) -> list[Children]:
    """A range takes in the labels beside it that continue it: (1)(2)...(k) is (1) if k is 1."""
    stretches, places = [list[WrittenLabel]()], []
    for item in items:
        if isinstance(item, WrittenLabel):
            stretches[-1].append(item)
        else:
            stretches.append([])
            places.append(item[1])
    children = []
    for index, place in enumerate(places):
        before, after = stretches[index : index + 2]
        dots = f"the dots at character {place + 1}"
        if not before or not after:
            raise Fault(f"{dots} need a label of their own on each side")
        step = _step(before, after, dots, is_alone)
        first, last = before.pop(), after.pop(0)
        while before and _continues(before[-1], first, step):
            first = before.pop()
        spared = int(index + 1 < len(places))  # the next range needs its first label
        while len(after) > spared and _continues(last, after[0], step):
            last = after.pop(0)
        children += [*map(_single, before), Children(first.entries, last.entries, step, last.power)]
    return children + list(map(_single, stretches[-1]))


def _single(label: WrittenLabel) -> Children:
    return Children(label.entries, label.entries, (), label.power)


def _between(a: WrittenLabel, b: WrittenLabel) -> Stride | None:
    gaps = difference(a.entries, b.entries)
    if gaps is None or any(gap.terms for gap in gaps):
        return None
    return tuple(gap.constant for gap in gaps)


def _continues(a: WrittenLabel, b: WrittenLabel, step: Stride) -> bool:
    return a.power == b.power and _between(a, b) == step


def _is_doubled(labels: Sequence[WrittenLabel]) -> bool:
    return len(labels) == 2 and labels[0][:2] == labels[1][:2]


def _step(
    before: list[WrittenLabel], after: list[WrittenLabel], dots: str, is_alone: bool
) -> Stride:
    """Return the step that the labels show. One that could be read in two ways is refused."""
    first, last = before[-1].entries, after[0].entries
    if (gaps := difference(first, last)) is None or before[-1].power != after[0].power:
        raise Fault(f"{dots} are between labels of different colours, lengths or powers")
    if not any(unit := usual_step(first, last)):
        raise Fault(f"{dots} are between equal labels: repeat one by a power, as in (k)^{{k-1}}")
    if _is_doubled(before[-2:]) and (_is_doubled(after[:2]) or _is_doubled(before[-4:-2])):
        raise Fault(
            f"{dots} could repeat each label or not: write powers, as in (1)^2...(k)^2, or put the "
            "range in square brackets"
        )
    if _is_doubled([*before[-2:-1], after[0]]) and (
        _is_doubled(before[-4:-1:2]) or not any(gap.terms for gap in gaps)
    ):
        raise Fault(
            f"{dots} seem to go on by pairs: write a range, and a power for the other label"
        )
    leading = [_between(a, b) for a, b in pairwise(before[-3:])]
    step, following = leading[-1] if leading else None, [_between(a, b) for a, b in pairwise(after)]
    if step is None or step == unit or not _is_parallel(gaps, step):
        if not _is_parallel(gaps, unit):
            raise Fault(f"{dots} are between labels that no equal steps join")
        step = following[0] if following and step != unit else None
        if step and step != unit and _is_parallel(gaps, step):
            is_longer = max(map(abs, step)) > 1 and _is_forward(step, unit) and _divides(step, gaps)
            if is_longer or following[1:2] == [step]:
                raise Fault(f"{dots} show their step only after them: show it before them")
        return unit
    is_forward, divides = _is_forward(step, unit), _divides(step, gaps)
    if is_alone or leading == [step, step] or (is_forward and (divides or following[:1] == [step])):
        return step
    is_fixed = not any(e.terms for e, d in zip(first, step, strict=True) if d)  # type: ignore[union-attr]
    if not is_forward and (is_fixed or max(map(abs, step)) > 1) and _is_parallel(gaps, unit):
        return unit
    a, b = (written_label(first) + written_label(moved(first, s, 1)) for s in (step, unit))
    raise Fault(f"{dots} could go on as in {a}... or as in {b}...: write one label more")


def _is_forward(step: Stride, unit: Stride) -> bool:
    return all(d * u >= 0 for d, u in zip(step, unit, strict=True))


def _divides(step: Stride, gaps: Sequence[Affine]) -> bool:
    pairs = [(gap, d) for gap, d in zip(gaps, step, strict=True) if d]
    return all(c % d == 0 for gap, d in pairs for c in (gap.constant, *dict(gap.terms).values()))


def _is_parallel(gaps: Sequence[Affine], step: Stride) -> bool:
    """Return whether some number of steps, which may depend on the variables, makes the gaps."""
    pairs = list(zip(gaps, step, strict=True))
    gap, d = max(pairs, key=lambda pair: abs(pair[1]))
    return bool(d) and all(Affine(0).plus(g, d) == Affine(0).plus(gap, e) for g, e in pairs)
