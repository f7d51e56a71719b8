r"""
The machines whose states are open gaps with obstructions: one for each way to use a gap.

REFERENCES:

- J. West, *Generating trees and the Catalan and Schröder numbers*, Discrete Math. 146 (1995)
- M. Albert, S. Linton and N. Ruškuc, *The insertion encoding of permutations*, Electron. J. Combin.
  12 (2005)
"""

from array import array
from collections.abc import Iterable, Iterator, Sequence

from sage_schroder.automata.tables import Machine, Move, Values, can_finish
from sage_schroder.kernels.obstructions import APART, EITHER, TOGETHER, GapStates
from sage_schroder.support.budget import Cost

Pattern = tuple[int, ...]
"""Entries from 0 on, with no value left out."""

_SECONDS_PER_WORK = 9e-8


class GapMachine(Machine):
    """The symbol of a move is the index of its gap, from the lowest."""

    name: str
    middle: int
    """The parts of a used gap that stay: 1 for the lower, and 2 for the upper."""

    def __init__(self, basis: Iterable[Pattern], tie: int, must_fill: bool) -> None:
        self.states = GapStates([_by_rank(pattern, tie) for pattern in basis], must_fill)

    def moves(self, state: int) -> Iterator[Move]:
        for gap in range(self.states.gaps(state)):
            if (target := self.states.follow(state, gap, self.middle, ())[0]) >= 0:
                yield Move(gap, target)

    def targets(self, state: int) -> "tuple[array[int], None]":
        return self.states.moves(state, self.middle), None

    def end(self, state: int) -> Values | None:
        return ()

    def cost(self) -> Cost:
        return Cost(self.states.work * _SECONDS_PER_WORK, self.states.memory())

    def entries(self, symbols: Sequence[int]) -> list[int]:
        """Return the permutation that a walk makes."""
        state, by_value, entries_below = self.starts(len(symbols))[0].target, list[int](), [0]
        for position, symbol in enumerate(symbols):
            gap, middle = self._read(symbol)
            below = entries_below[gap]
            by_value.insert(below, position)
            parts = [below] * (middle & 1), [below + 1] * (middle >> 1)
            markers = tuple(range(len(entries_below) + 1))
            state, (*moved, before, after) = self.states.follow(state, gap, middle, markers)
            kept = [i for i in markers[:-1] if moved[i] < moved[i + 1]]
            entries_below = [
                *(entries_below[i] for i in kept if i < gap),
                *(parts[0] if moved[gap] < before else ()),
                *(parts[1] if before < after else ()),
                *(entries_below[i] + 1 for i in kept if i > gap),
            ]
        return [rank + 1 for rank in inverse(by_value)]

    def _read(self, symbol: int) -> tuple[int, int]:
        return symbol, self.middle


def inverse(pattern: Sequence[int]) -> Pattern:
    """Return the positions of the entries by value, and of equal ones from the left."""
    return tuple(sorted(range(len(pattern)), key=pattern.__getitem__))


def _by_rank(pattern: Pattern, tie: int) -> tuple[Pattern, tuple[int, ...]]:
    values = sorted(pattern)
    ties = [TOGETHER if rank and values[rank - 1] == v else tie for rank, v in enumerate(values)]
    return inverse(inverse(pattern)), tuple(ties)


class SplittingGaps(GapMachine):
    """A gap splits in two, so that a walk of each length is a permutation."""

    name, middle, has_one_start = "the generating tree", 3, True

    def __init__(self, basis: Iterable[Pattern]) -> None:
        super().__init__(basis, EITHER, must_fill=False)

    def starts(self, n: int) -> list[Move]:
        return [Move(0, self.states.start(1, False))]


class FixedLength(GapMachine):
    """A gap is one value, which goes once it is used. A walk spells the Lehmer code."""

    name, middle = "the automaton of one length", 0

    def __init__(self, basis: Iterable[Pattern]) -> None:
        super().__init__(basis, APART, must_fill=True)

    def starts(self, n: int) -> list[Move]:
        return [Move(0, self.states.start(n, False))]

    def entries(self, symbols: Sequence[int]) -> list[int]:
        values = list(range(1, len(symbols) + 1))
        return [values.pop(digit) for digit in symbols]


class InsertionEncoding(GapMachine):
    """Each gap must get an entry, and keeps either part, both or none, as the symbol says."""

    name, has_one_start = "the insertion encoding", True

    def __init__(self, basis: Iterable[Pattern]) -> None:
        super().__init__(basis, EITHER, must_fill=True)
        self._fillable: dict[tuple[int, int], bool] = {}

    def starts(self, n: int) -> list[Move]:
        return [Move(0, self.states.start(1, False))]

    def moves(self, state: int) -> Iterator[Move]:
        by_gap = zip(*(self.states.moves(state, middle) for middle in range(4)), strict=True)
        for gap, targets in enumerate(by_gap):
            for middle, target in enumerate(targets):
                if target >= 0 and self.can_be_filled(target):
                    yield Move(4 * gap + middle, target)

    targets = Machine.targets  # type: ignore[assignment]

    def can_be_filled(self, state: int) -> bool:
        """If gaps can be filled at all, they can be with one entry each."""

        def targets(state: int) -> Iterator[int]:
            yield from (target for target in self.states.moves(state, 0) if target >= 0)

        return can_finish(self._fillable, targets, lambda _: True, state, self.states.gaps(state))

    def end(self, state: int) -> Values | None:
        return None if self.states.gaps(state) else ()

    def cost(self) -> Cost:
        seconds, memory = super().cost()
        return Cost(2 * seconds + 3e-6 * len(self._fillable), memory + 150 * len(self._fillable))

    def _read(self, symbol: int) -> tuple[int, int]:
        return divmod(symbol, 4)


class InversionTree(GapMachine):
    """A gap is one value, which stays. A greater value opens after each entry."""

    name, middle, has_one_start = "the generating tree", 2, True

    def __init__(self, basis: Iterable[Pattern]) -> None:
        super().__init__(basis, APART, must_fill=False)

    def starts(self, n: int) -> list[Move]:
        return [Move(0, self.states.start(1, True))]

    def values_after(self, state: int, values: Values, gap: int, length: int) -> tuple[int, Values]:
        """Return the state and its open values, once the entry that makes this length is added."""
        markers = tuple(range(len(values) + 1))
        state, moved = self.states.follow(state, gap, self.middle, markers)
        kept = [value for i, value in enumerate(values) if moved[i] < moved[i + 1]]
        return state, (*kept, length) if self.states.is_endless(state) else tuple(kept)

    def entries(self, symbols: Sequence[int]) -> list[int]:
        state, entries = self.starts(0)[0].target, list[int]()
        values: Values = (0,)
        for gap in symbols:
            entries.append(values[gap])
            state, values = self.values_after(state, values, gap, len(entries))
        return entries
