"""Count the walks of a machine by levels, from the last level back, and draw one uniformly."""

from abc import ABC, abstractmethod
from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from random import Random
from threading import RLock
from typing import NamedTuple

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from sage_schroder.kernels.levels import Graph
from sage_schroder.support.budget import Cost
from sage_schroder.support.environment import is_compiled

Values = tuple[int, ...]
"""A value of each statistic, or what a move adds to each."""

AT_WORK = RLock()
"""Machines are shared and keep scratch space, so one thread at a time may use them."""

SLOWDOWN = 1 if is_compiled() else 40
"""The costs of machines are those of compiled kernels. A table states its real one."""

_SECONDS_PER_ADDITION = 4e-8
_LENGTH_THAT_DOUBLES_AN_ADDITION = 400


class Move(NamedTuple):
    """A step of a walk. A machine may have several with one ``symbol``, if one at most leads on."""

    symbol: int
    target: int
    gains: Values = ()


class Machine(ABC):
    """States, by number, and moves. The objects of size n are its accepted walks of n moves."""

    statistics = 0
    """The number of values in the ``gains`` of a move."""

    has_one_start = False
    """Whether every size has the same start, so that one table counts them all."""

    @abstractmethod
    def starts(self, n: int) -> list[Move]:
        """Return the states that a walk of this size may start in, as moves with no symbol."""

    @abstractmethod
    def moves(self, state: int) -> Iterator[Move]:
        """Yield the moves from a state, by symbol."""

    @abstractmethod
    def end(self, state: int) -> Values | None:
        """Return the last gains of a walk that ends here, or ``None`` if none may."""

    @abstractmethod
    def cost(self) -> Cost:
        """Estimate the time that all moves so far have taken, and the memory of the states."""

    def targets(self, state: int) -> "tuple[array[int], array[int] | None]":
        """Return the moves as the graph takes them."""
        moves = list(self.moves(state))
        labels = array("i", [self.label(move.gains) for move in moves if self.statistics])
        return array("i", [move.target for move in moves]), labels

    @cached_property
    def graph(self) -> Graph:
        """The moves that have been asked for, which all tables share."""
        return Graph(self.targets)

    @cached_property
    def labels(self) -> dict[Values, int]:
        """The number of each kind of gains."""
        return {(0,) * self.statistics: 0}

    def label(self, gains: Values) -> int:
        return self.labels.setdefault(gains, len(self.labels))


class WalkTable:
    r"""
    The walks of a machine up to a size. ``check`` is told the cost so far, and may raise.

    ALGORITHM:

    The transfer-matrix method. The states that each number of moves can reach are found first. Then
    each gets the generating polynomial of the ways to finish from it, from the last level back.
    """

    def __init__(self, machine: Machine, n: int, check: Callable[[Cost], None]) -> None:
        self.machine, self.n, self._bytes, self._row_bytes = machine, n, 0, 0
        self._context = fmpz_mpoly_ctx.get(("t", machine.statistics or 1), "lex")
        self._rows: dict[int, Sequence[int]] = {}
        self._totals: dict[int, int | fmpz_mpoly] = {}
        with AT_WORK:
            self._starts, self._additions = machine.starts(n), machine.graph.additions
            self._find_levels(lambda: check(self.cost()))
            self._count_back(lambda: check(self.cost()))

    def _find_levels(self, report: Callable[[], None]) -> None:
        machine, graph = self.machine, self.machine.graph
        # With the start on every level, level n - m counts the size m.
        also = self._starts[0].target if machine.has_one_start and self._starts else -1
        self._levels = [array("i", sorted({move.target for move in self._starts}))]
        for _ in range(self.n):
            level = graph.successors(self._levels[-1], also, report)
            self._levels.append(self._levels[-1] if level == self._levels[-1] else level)
            self._bytes += 100 + 4 * len(level)
            report()

    def _count_back(self, report: Callable[[], None]) -> None:
        machine, graph, n = self.machine, self.machine.graph, self.n
        row = [self._monomial(machine.end(state)) for state in self._levels[n]]
        factors = list(map(self._monomial, machine.labels))
        self._note(n, row)
        for level in reversed(range(n)):
            row = graph.sums(self._levels[level], self._levels[level + 1], row, factors, report)
            self._note(level, row)
            report()

    def _monomial(self, gains: Values | None) -> int | fmpz_mpoly:
        if gains is None or not any(gains):
            return int(gains is not None)  # integers add far more quickly
        return self._context.from_dict({gains: 1})

    def _note(self, level: int, row: list[int | fmpz_mpoly]) -> None:
        bits = 3 * (self.n - level) + 256
        if self.machine.statistics:
            some = row[:: len(row) // 16 + 1]
            terms = sum(1 if isinstance(weight, int) else 4 + len(weight) for weight in some)
            self._row_bytes = max(
                self._row_bytes, 2 * len(row) * terms // (len(some) or 1) * bits // 8
            )
        else:
            self._rows[level] = row
            self._bytes += len(row) * (8 + bits // 8)
        if not level or self.machine.has_one_start:
            states = self._levels[level]
            self._totals[self.n - level] = sum(
                self._monomial(move.gains) * row[bisect_left(states, move.target)]
                for move in self._starts
            )

    def cost(self) -> Cost:
        """Estimate what this table has taken, with all the moves of its machine."""
        moves, (states, edges) = self.machine.cost(), self.machine.graph.size()
        additions = self.machine.graph.additions - self._additions
        seconds = (
            additions * _SECONDS_PER_ADDITION * (1 + self.n / _LENGTH_THAT_DOUBLES_AN_ADDITION)
        )
        graph = 26 * states + (9 if self.machine.statistics else 5) * edges
        memory = moves.memory + graph + self._bytes + self._row_bytes
        return Cost(SLOWDOWN * (moves.seconds + seconds), memory)

    def has(self, n: int) -> bool:
        """Return whether this table counts a size."""
        return n in self._totals

    def answer(self, n: int) -> dict[Values, int]:
        """Return the number of walks of a size for each tuple of values."""
        total = self._totals[n]
        if isinstance(total, int):
            return {(0,) * self.machine.statistics: total} if total else {}
        return {tuple(map(int, values)): int(count) for values, count in total.terms()}

    def completions(self, state: int, left: int) -> int:
        """Return the number of ways to finish with so many moves, where there is no statistic."""
        level = self.n - left
        return self._rows[level][bisect_left(self._levels[level], state)]

    def sample(self, n: int, random: Random) -> list[Move]:
        """Return a uniform walk of a size, its start first. There is one, and no statistic."""
        rank, walk = random.randrange(self._totals[n]), list[Move]()
        for left in reversed(range(n + 1)):
            for move in self.machine.moves(walk[-1].target) if walk else self._starts:
                if rank < (count := self.completions(move.target, left)):
                    walk.append(move)
                    break
                rank -= count
        return walk


def can_finish(
    known: dict[tuple[int, int], bool],
    targets: Callable[[int], Iterator[int]],
    accepts: Callable[[int], bool],
    state: int,
    left: int,
) -> bool:
    """Return whether so many moves lead from a state to an end. ``known`` keeps the search."""
    path = [] if (state, left) in known else [(state, targets(state))]
    while path:
        current, remaining = path[-1]
        moves = left + 1 - len(path)
        target = next(remaining, None) if moves else None
        if target is None and (moves or not accepts(current)):
            known[current, moves] = False
            path.pop()
        elif target is None or known.get((target, moves - 1)):
            known.update({(visited, left - i): True for i, (visited, _) in enumerate(path)})
            break
        elif (target, moves - 1) not in known:
            path.append((target, targets(target)))
    return known[state, left]
