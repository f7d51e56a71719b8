"""The machine with one counter that follows the labels of a succession rule, if there is one."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from math import gcd, lcm
from typing import Any, NamedTuple

from sage_schroder.algebra.legends import Prose
from sage_schroder.automata.counters import CounterMachine, End, Transition, no_equation
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.notation.productions import (
    Affine,
    LabelProduction,
    LabelRun,
    difference,
    entries_of,
    written_label,
)
from sage_schroder.support.budget import Budget


class Labels(NamedTuple):
    """A state: the label with these ``entries``, plus a multiple of a modulus at one ``place``."""

    entries: tuple[Any, ...]
    place: int | None


class Copies(NamedTuple):
    """A state on the way to one ``label``. The level says which of its copies is meant."""

    label: Hashable


class LabelCounter:
    """
    The ``machine`` has the nodes of depth n as its walks of size n.

    ALGORITHM:

    One entry of a label, divided by a ``modulus``, is the level. The rest is the state. Past all
    the constants of the rule, one production serves a state, and what it gives is affine in the
    level. So two levels show the moves for all. Each lower level is compared with those moves.
    """

    def __init__(
        self,
        root: Hashable,
        productions: Sequence[LabelProduction],
        apply: Callable[[Hashable], tuple[LabelProduction, list[LabelRun]]],
        rule: Prose,
    ) -> None:
        self._apply, self._budget = apply, Budget("its machine with one counter")
        self._places = _counter_places(productions)
        self.modulus = lcm(*(period for p in productions for period in _periods(p)))
        self._high = 4 * max(abs(f.constant) for p in productions for f in _forms(p)) + 3
        self.machine = CounterMachine.explored(*self.split(root), self._moves)
        self.introduction = [rule, _WALKS]
        moves = self.machine.transitions
        faults = [move.target for move in moves if isinstance(move.target, ValueError)]
        if faults and self._reaches(faults):
            faults.sort(key=lambda fault: isinstance(fault, NotAlgebraicError))
            raise faults[
                bisect_left(range(len(faults)), 1, key=lambda i: self._reaches(faults[: i + 1]))
            ]
        kept = [move for move in moves if not isinstance(move.target, ValueError)]
        self.machine = self.machine._replace(transitions=kept)

    def _reaches(self, states: Sequence[Hashable]) -> bool:
        return bool(self.machine._replace(ends=list(map(End, states))).system().equations[0])

    def split(self, label: Hashable) -> tuple[Labels, int]:
        """Return the state and the level of a label."""
        entries = list(entries_of(label))
        place = self._places.get(len(entries))
        if place is None or isinstance(entries[place], str):
            return Labels(tuple(entries), None), 0
        level, entries[place] = divmod(entries[place], self.modulus)
        return Labels(tuple(entries), place), level

    def label(self, state: Any, level: int) -> Hashable:
        """Return the label at a level of a state."""
        entries = list(state.entries)
        if state.place is not None:
            entries[state.place] += self.modulus * level
        return tuple(entries) if len(entries) > 1 else entries[0]

    def describe(self, state: Hashable) -> str:
        """Say what a state stands for."""
        if isinstance(state, Copies):
            return f"a copy of {written_label(entries_of(state.label))}, one for each level"
        if not isinstance(state, Labels):
            return str(state)
        entries = list(state.entries)
        if state.place is None:
            return f"the label {written_label(entries)}"
        entries[state.place] = Affine(entries[state.place], (("j", self.modulus),))
        return f"the label {written_label(entries)} at level j"

    def _moves(self, state: Hashable) -> Iterator[Transition | End]:
        if isinstance(state, Copies):
            target, level = self.split(state.label)
            yield Transition(state, target, size=0, to=level)
        if not isinstance(state, Labels):
            return
        yield End(state)
        if state.place is None:
            yield from self._at_level(state, 0)
            return
        general, least = list(self._at_high_levels(state)), self._high
        while least and self._agree(general, self._at_level(state, least - 1), least - 1):
            least -= 1
        yield from (move._replace(least=max(move.least, least)) for move in general)
        for level in range(least):
            yield from self._at_level(state, level)

    def _at_level(self, state: Labels, level: int) -> list[Transition]:
        """A fault is a state too, so that it counts only if a walk can get there."""
        try:
            runs = self._apply(self.label(state, level))[1]
        except ValueError as fault:
            return [Transition(state, fault, least=level, most=level)]
        self._budget.allow(2e-6 * (labels := sum(run.length for run in runs)), 300 * labels)
        children = (
            (self.split(run.label(i)), run.copies) for run in runs for i in range(run.length)
        )
        return [
            Transition(state, target, least=level, most=level, to=to, count=copies)
            for (target, to), copies in children
        ]

    def _at_high_levels(self, state: Labels) -> list[Transition]:
        try:
            production, runs = self._apply(self.label(state, self._high))
            later = self._apply(self.label(state, self._high + 1))[1]
        except ValueError as fault:
            return [Transition(state, fault)]
        moves = list[Transition]()
        for run, next_run in zip(runs, later, strict=True):
            self._budget.allow(2e-6 * run.length, 300 * run.length)
            ends = [map(self.split, (r.first, r.label(r.length - 1))) for r in (run, next_run)]
            slopes = {j - i if a == b else -1 for (a, i), (b, j) in zip(*ends, strict=True)}
            if not slopes <= {0, 1}:
                cause = "a child's label is a multiple of its parent's"
            elif 1 in slopes and run.copies != next_run.copies:
                cause = "both a label and the number of its copies grow"
            else:
                moves += self._for_run(state, run, slopes, next_run.copies - run.copies)
                continue
            cause = f"in {production.written()} {cause}, which one counter cannot follow"
            return [Transition(state, no_equation(cause))]
        return moves

    def _for_run(
        self, state: Labels, run: LabelRun, slopes: set[int], more: int
    ) -> Iterator[Transition]:
        """The ends of the run rise with the level by the ``slopes``, and its copies by ``more``."""
        children = [self.split(run.label(i)) for i in range(run.length)]
        if slopes == {0, 1}:
            for target in dict.fromkeys(target for target, _ in children):
                levels = [level for other, level in children if other == target]
                change = max(levels) - self._high
                yield Transition(state, target, change, down_to=min(levels), count=run.copies)
            return
        for target, level in children:
            if slopes == {1}:
                yield Transition(state, target, level - self._high, count=run.copies)
                continue
            least = max(self._high - run.copies // more, 0) if more else 0
            copies = run.copies - more * (self._high - least)
            yield Transition(state, target, least=least, to=level, count=copies)
            if more:
                copy = Copies(self.label(target, level))
                yield Transition(state, copy, -1, down_to=least, count=more)

    def _agree(self, general: list[Transition], own: list[Transition], level: int) -> bool:
        def children(moves: list[Transition]) -> Counter[tuple[Hashable, int]]:
            found = Counter[tuple[Hashable, int]]()
            for move in moves:
                top = level + move.change if move.to is None else move.to
                for new in range(max(top if move.down_to is None else move.down_to, 0), top + 1):
                    target = move.target
                    child = (
                        self.split(target.label) if isinstance(target, Copies) else (target, new)
                    )
                    found[child] += move.count if level >= move.least else 0
            return +found

        return children(general) == children(own)


_WALKS = (
    "A node of depth n is the sequence of the n choices of a child that lead to it. So it is a "
    "walk of size n, in which a label is a state and a level."
)


def _forms(production: LabelProduction) -> Iterator[Affine]:
    entries = [*production.parent, *(side for a, _, b in production.guards for side in (a, b))]
    for children in production.children:
        entries += [*children.first, *children.last, children.power, *map(Affine, children.step)]
    return (entry for entry in [Affine(0), *entries] if isinstance(entry, Affine))


def _periods(production: LabelProduction) -> Iterator[int]:
    """Yield what the modulus must be a multiple of, for each range to end alike at all levels."""
    period = lcm(*(c for e in production.parent if isinstance(e, Affine) for _, c in e.terms))
    yield period
    for children in production.children:
        gaps = difference(children.first, children.last) or ()
        for gap, step in zip(gaps, children.step, strict=False):
            if gap.terms:
                yield lcm(step, period * step // gcd(step, *(c for _, c in gap.terms)))


def _counter_places(productions: Sequence[LabelProduction]) -> dict[int, int]:
    """Return for each length of a label the one place at which some label has a variable."""
    places: dict[int, int] = {}
    for production in productions:
        ends = (label for children in production.children for label in children[:2])
        for label in (production.parent, *ends):
            for place, entry in enumerate(label):
                is_variable = isinstance(entry, Affine) and entry.terms
                if is_variable and places.setdefault(len(label), place) != place:
                    raise no_equation(
                        f"two entries of a label vary, as {production.written()} shows, and one "
                        "counter cannot follow both"
                    )
    return places
