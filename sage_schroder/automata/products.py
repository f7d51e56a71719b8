"""A machine of gaps together with the readers of some statistics."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, product
from operator import add, le
from typing import NamedTuple

from sage_schroder.automata.gaps import GapMachine
from sage_schroder.automata.readers import NewEntry, Reader, Reading
from sage_schroder.automata.tables import Machine, Move, Values
from sage_schroder.support.budget import Cost

_SECONDS_PER_READING = 3e-6
_BYTES_PER_READING = 200


class Filter(NamedTuple):
    """Keeps the walks whose values ``keeps`` accepts. None of them has a value past its bound."""

    keeps: Callable[[Values], bool]
    bounds: tuple[float, ...]


class Product(Machine):
    """With a filter, the values are part of the state, and the machine has no statistic left."""

    def __init__(self, base: GapMachine, readers: Sequence[Reader], kept: Filter | None) -> None:
        self.base, self.readers, self.kept = base, readers, kept
        self.statistics = 0 if kept else len(readers)
        self.has_one_start = base.has_one_start and not any(
            reader.counts_positions or len(reader.starts(1)) > 1 for reader in readers
        )
        self._states: list[tuple[int, tuple[Reading, ...], Values]] = []
        self._numbers: dict[tuple[int, tuple[Reading, ...], Values], int] = {}
        self._steps = 0

    def _moves_to(
        self, symbol: int, state: int, choices: list[list[Reading]], totals: Values
    ) -> Iterator[Move]:
        for readings in product(*choices):
            gains = tuple([reading.gain for reading in readings])
            values = tuple(map(add, totals, gains)) if self.kept else ()
            if not self.kept or all(map(le, values, self.kept.bounds)):
                key = (
                    state,
                    tuple([Reading(memory, markers) for memory, markers, _ in readings]),
                    values,
                )
                if (number := self._numbers.get(key)) is None:
                    self._states.append(key)  # first, in case of Ctrl-C
                    number = self._numbers[key] = len(self._states) - 1
                yield Move(symbol, number, () if self.kept else gains)

    def starts(self, n: int) -> list[Move]:
        [(_, state, _)] = self.base.starts(n)
        choices = [reader.starts(self.base.states.gaps(state)) for reader in self.readers]
        return list(self._moves_to(0, state, choices, (0,) * len(self.readers)))

    def moves(self, state: int) -> Iterator[Move]:
        (state, readings, totals), states = self._states[state], self.base.states
        markers = sum((reading.markers for reading in readings), ())
        ends = list(accumulate(len(reading.markers) for reading in readings))
        gaps, is_endless = states.gaps(state), states.is_endless(state)
        self._steps += gaps * (1 + len(readings))
        for gap in range(gaps):
            target, moved = states.follow(state, gap, self.base.middle, markers)
            if target >= 0:
                opened = (
                    states.gaps(target) - 1 if is_endless and states.is_endless(target) else None
                )
                entry = NewEntry(
                    gap, gaps, is_endless and gap == gaps - 1, moved[-2], moved[-1], opened
                )
                choices = [
                    reader.step(last, entry, moved[end - len(last.markers) : end])
                    for reader, last, end in zip(self.readers, readings, ends, strict=True)
                ]
                yield from self._moves_to(gap, target, choices, totals)

    def end(self, state: int) -> Values | None:
        _, readings, totals = self._states[state]
        gains = []
        for reader, reading in zip(self.readers, readings, strict=True):
            if (gain := reader.end(reading.memory)) is None:
                return None
            gains.append(gain)
        if self.kept:
            return () if self.kept.keeps(tuple(map(add, totals, gains))) else None
        return tuple(gains)

    def cost(self) -> Cost:
        seconds, memory = self.base.cost()
        states = len(self._states) * (1 + len(self.readers)) * _BYTES_PER_READING
        return Cost(seconds + self._steps * _SECONDS_PER_READING, memory + states)
