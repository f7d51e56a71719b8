"""
Sample a class that has a derived rule: draw a walk of labels, and then an object that has it.

All objects with one label have the same labels among their children. So if each step goes to a
uniform child of those with the next label, the object is uniform among those of the walk.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from random import Random

from sage_schroder.automata.counters import CounterMachine
from sage_schroder.automata.derived import machines
from sage_schroder.automata.derived.cells import Cells
from sage_schroder.automata.derived.rules import Label
from sage_schroder.automata.derived.search import ProvedRule
from sage_schroder.automata.gaps import InsertionEncoding, InversionTree
from sage_schroder.automata.tables import AT_WORK
from sage_schroder.automata.walk_ranks import code_of_symbols, symbols_of
from sage_schroder.grammars.sampling.specification import Specification

_DOWN = 0
_MOST_LONG_SEGMENTS, _SECONDS_FOR_CELLS = 2, 0.2
_KEPT_STATES = 1 << 14


def specification(
    derivation: ProvedRule, with_empty: bool, code_of: Callable[[list[int]], bytes]
) -> Specification | None:
    """Return that of a rule with one counter and no statistic, if its states fall into cells."""
    cells, colours = derivation.cells, derivation.colours
    if cells is None:
        base = derivation.way.machine()
        cells = Cells(base, (), max(base.states.longest(), 2))
        if not cells.close(_MOST_LONG_SEGMENTS, _SECONDS_FOR_CELLS):
            return None
        colours = [0] * len(cells.cells)
    plain, builder = machines.machine(derivation.rule, with_empty), _Builder(cells, colours)
    coded = [
        move._replace(code=code_of_symbols([number]), down_code=code_of_symbols([_DOWN]))
        for number, move in enumerate(plain.transitions, 1)
    ]

    def resolve(word: bytes, random: Random) -> bytes:
        with AT_WORK:
            entries = builder.entries(_labels(plain, symbols_of(word)), random)
        return code_of(derivation.way.direction.turned_back(entries))

    return Specification(plain._replace(transitions=coded).system(), bytes, resolve)


def _labels(machine: CounterMachine, symbols: Sequence[int]) -> list[Label]:
    """Return the labels along a walk. The states that are colours are the integers."""
    states, levels = [machine.start], [machine.level]
    for symbol in symbols:
        if symbol == _DOWN:
            levels[-1] -= 1
        else:
            move = machine.transitions[symbol - 1]
            states.append(move.target)
            levels.append(levels[-1] + move.change if move.to is None else move.to)
    return [(s, level) for s, level in zip(states, levels, strict=True) if isinstance(s, int)]


class _Builder:
    """Takes a few steps for each entry, however many gaps are open: it treats them by blocks."""

    def __init__(self, cells: Cells, colours: Sequence[int]) -> None:
        self._cells, self._states = cells, cells.base.states
        self._by_cell = {
            (cell.shape, cell.lengths): colour
            for cell, colour in zip(cells.cells[1:], colours[1:], strict=True)
        }
        is_encoding = isinstance(cells.base, InsertionEncoding)
        self._middles = range(4) if is_encoding else [cells.base.middle]
        self._children = lru_cache(_KEPT_STATES)(lambda state: list(self._runs(state)))

    def entries(self, labels: Sequence[Label], random: Random) -> list[int]:
        """A gap is known by its value in a sequence, and else by the position just below it."""
        is_sequence = isinstance(self._cells.base, InversionTree)
        state, gaps = self._cells.base.starts(0)[0].target, [0]
        chosen = []
        for position, label in enumerate(labels, 1):
            gap, middle = self._choose(state, label, random)
            chosen.append(gaps[gap])
            state = self._follow(state, gaps, gap, middle, gaps[gap] if is_sequence else position)
            if is_sequence and self._states.is_endless(state):
                gaps.append(position)
        return chosen if is_sequence else _permutation(chosen)

    def _follow(self, state: int, gaps: list[int], gap: int, middle: int, upper: int) -> int:
        """Return the next state, and leave in ``gaps`` those that are open there."""
        cuts = sorted({0, gap, gap + 1, *accumulate(self._states.parts(state)[1])})
        state, (*moved, before, after) = self._states.follow(state, gap, middle, tuple(cuts))
        for (start, low), (stop, high) in reversed(list(pairwise(zip(cuts, moved, strict=True)))):
            if start == gap:
                gaps[start:stop] = [gaps[gap]] * (low < before) + [upper] * (before < after)
            elif low == high:
                del gaps[start:stop]
        return state

    def _choose(self, state: int, label: Label, random: Random) -> tuple[int, int]:
        """Return a uniform gap, with the parts of it that stay, of those that give a label."""
        options = []
        for run, middle, colour, first, slope in self._children(state):
            if colour == label[0]:
                if not slope and first == label[1]:
                    options.append((run, middle))
                elif slope and 0 <= (index := (label[1] - first) * slope) < len(run):
                    options.append((run[index : index + 1], middle))
        ticket = random.randrange(sum(len(run) for run, _ in options))
        for run, middle in options:
            if ticket < len(run):
                return run[ticket], middle
            ticket -= len(run)
        raise AssertionError("a ticket is less than the number of options")

    def _runs(self, state: int) -> Iterator[tuple[range, int, int, int, int]]:
        """
        Yield gaps whose children have one colour, and numbers of gaps in arithmetic progression.

        With them come the parts that stay, the colour, the first number and the difference.
        """
        states, bound = self._states, self._cells.bound
        for start, stop in pairwise(accumulate(states.parts(state)[1], initial=0)):
            inner = range(start + bound, stop - bound)
            outer = [*range(start, inner.start), *range(inner.stop, stop)] if inner else None
            runs = [range(gap, gap + 1) for gap in outer or range(start, stop)]
            for run in [*runs, inner] if inner else runs:
                for middle in self._middles:
                    targets = [states.follow(state, gap, middle, ())[0] for gap in run[:2]]
                    if targets[0] >= 0 and (colour := self._colour(targets[0])) is not None:
                        first = states.gaps(targets[0])
                        yield run, middle, colour, first, states.gaps(targets[-1]) - first

    def _colour(self, state: int) -> int | None:
        """Return ``None`` for a state that leads to no object."""
        shape, lengths = self._states.parts(state)
        return self._by_cell.get((shape, tuple([min(k, self._cells.bound) for k in lengths])))


def _permutation(below: Sequence[int]) -> list[int]:
    """Return the permutation in which each entry came just above the one at some position, or 0."""
    above = [0] * (len(below) + 1)
    for position, lower in enumerate(below, 1):
        above[position], above[lower] = above[lower], position
    entries, position = [0] * len(below), 0
    for value in range(1, len(above)):
        position = above[position]
        entries[position - 1] = value
    return entries
