"""Look for a rule in each form and direction of a class, and take the simplest."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from sage_schroder import limits
from sage_schroder.algebra.systems import System
from sage_schroder.automata.derived import closings, frames, stacks
from sage_schroder.automata.derived.cells import Cells
from sage_schroder.automata.derived.colours import coloured
from sage_schroder.automata.derived.rules import ColouredRule
from sage_schroder.automata.gaps import (
    GapMachine,
    InsertionEncoding,
    InversionTree,
    Pattern,
    SplittingGaps,
)
from sage_schroder.automata.pattern_classes import DIRECTIONS, Direction
from sage_schroder.automata.readers import OF_INVERSION_SEQUENCES, OF_PERMUTATIONS, Reader

_LEAST_BOUND = 3  # two gaps are often twins only for want of room
_MOST_SECONDS, _MORE_PATIENCE = 60, 8
_ROUNDS = (1, 1 / 30000), (2, 1 / 3000)
"""The most long segments in a cell, and the share of ``limits.SECONDS`` for each way."""

_BY_ORDER = {
    "iar",
    "idr",
    "first_entry",
    "number_of_descents",
    "number_of_ascents",
    "number_of_peaks",
    "number_of_valleys",
    "number_of_left_to_right_maxima",
    "number_of_left_to_right_minima",
}
_READABLE: dict[type[GapMachine], set[str]] = {
    SplittingGaps: _BY_ORDER,
    InsertionEncoding: {*_BY_ORDER, "comp"},
}
"""The readers with a finite memory that ask only on which side of a marker an entry goes."""


class GrowthForm(NamedTuple):
    """A form in a direction, with the basis as it is built there."""

    form: type[GapMachine]
    direction: Direction
    basis: tuple[Pattern, ...]
    readers: tuple[Reader, ...] = ()

    def __str__(self) -> str:
        return f"{self.form.name} from {self.direction}"

    def machine(self) -> GapMachine:
        return self.form(self.basis)  # type: ignore[call-arg]


class ProvedRule(NamedTuple):
    """A rule for every length. It rests on some ``cells``, or else on the test of closings."""

    way: GrowthForm
    rule: ColouredRule
    cells: Cells | None = None
    colours: Sequence[int] = ()


def ways_of_permutations(
    basis: Sequence[Pattern], names: Sequence[str] = ()
) -> tuple[GrowthForm, ...]:
    """Return the ways that can follow some statistics, the generating trees first."""
    found: dict[tuple[object, ...], GrowthForm] = {}
    for form, readable in _READABLE.items():
        for direction in DIRECTIONS:
            turned = [direction.statistic(name) for name in names]
            if readable.issuperset(turned):
                readers = tuple(OF_PERMUTATIONS[name] for name in turned if name)
                patterns = tuple(sorted(map(direction.turned, basis)))
                found.setdefault(
                    (form, patterns, readers), GrowthForm(form, direction, patterns, readers)
                )
    return tuple(found.values())


def ways_of_sequences(
    basis: Sequence[Pattern], names: Sequence[str] = ()
) -> tuple[GrowthForm, ...]:
    """Return the one way to build inversion sequences."""
    readers = tuple(OF_INVERSION_SEQUENCES[name] for name in names)
    return (GrowthForm(InversionTree, Direction(), tuple(basis), readers),)


def trees_among(ways: Sequence[GrowthForm]) -> tuple[GrowthForm, ...]:
    """Return the ways in which every node is an object."""
    return tuple(way for way in ways if way.form is not InsertionEncoding)


def derivations(ways: Sequence[GrowthForm]) -> Iterator[ProvedRule]:
    """Yield the rules that are found: in each round, the simplest first."""
    rest = []
    for way in ways:
        if found := _by_closings(way):
            yield found
        else:
            rest.append(way)
    for most_long, share in _ROUNDS:
        seconds = _seconds(share * (4 if len(ways) == 1 else 1))
        tried = {way: _by_cells(way, most_long, seconds) for way in rest}
        yield from sorted(filter(None, tried.values()), key=lambda found: found.rule.size())
        rest = [way for way in rest if not tried[way]]


def by_stack(
    ways: Sequence[GrowthForm], with_empty: bool
) -> tuple[GrowthForm, Cells, System] | None:
    """Return the smallest system that an insertion encoding with two long segments gives."""
    seconds, machines = _seconds(_ROUNDS[-1][1]), []
    for way in ways:
        if way.form is InsertionEncoding and (cells := _cells(way, 2, seconds)):
            controls = frames.controls(cells)
            controls[0] = controls[0] if with_empty else controls[0]._replace(end=None)
            machines.append((way, cells, controls))
    for patience in 1, _MORE_PATIENCE:
        found = []
        for way, cells, controls in machines:
            if system := stacks.system(controls, len(way.readers), patience * seconds):
                found.append((way, cells, system))
                if patience > 1:
                    break
        if found:
            return min(found, key=lambda one: len(one[2].equations))
    return None


def _seconds(share: float) -> float:
    return min(limits.SECONDS * share, _MOST_SECONDS)


def _by_closings(way: GrowthForm) -> ProvedRule | None:
    by_iar = way.readers == (OF_PERMUTATIONS["iar"],) and closings.keeps_rising_open(way.basis)
    if (
        way.form is SplittingGaps
        and (by_iar or not way.readers)
        and closings.has_schroder_rule(way.basis)
    ):
        return ProvedRule(way, closings.schroder_rule(by_iar))
    return None


@lru_cache(maxsize=256)
def _cells(way: GrowthForm, most_long: int, seconds: float) -> Cells | None:
    base = way.machine()
    cells = Cells(base, way.readers, max(base.states.longest(), _LEAST_BOUND))
    return cells if cells.close(most_long, seconds) else None


@lru_cache(maxsize=256)
def _by_cells(way: GrowthForm, most_long: int, seconds: float) -> ProvedRule | None:
    found = coloured(cells) if (cells := _cells(way, most_long, seconds)) else None
    return ProvedRule(way, found[0], cells, found[1]) if found else None
