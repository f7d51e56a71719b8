"""Count walks whose moves have any sizes, from the start on, and foresee what that will cost."""

from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from itertools import islice
from operator import add
from typing import Any, NamedTuple, TypeAlias

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from sage_schroder.automata.tables import Values
from sage_schroder.automata.trials import extrapolated
from sage_schroder.support.budget import Budget, Cost, afford
from sage_schroder.support.progress import Progress

Outcome = tuple[Hashable, ...]
"""The value of each statistic on a walk."""
Weight: TypeAlias = int | fmpz_mpoly

_FIRST_LOOK, _SECOND_LOOK, _WORTH_A_SECOND_LOOK = 0.05, 0.4, 15
"""The seconds for which a forecast counts, and the forecast that makes it count for longer."""
_SECONDS_PER_STATE, _SECONDS_PER_MOVE, _SECONDS_PER_DELAY = 1e-5, 2.5e-7, 2e-6
_SECONDS_PER_POLYNOMIAL, _SECONDS_PER_TERM, _SECONDS_PER_BYTE = 1e-6, 4e-8, 3e-10
_BYTES_PER_STATE, _BYTES_PER_MOVE, _BYTES_PER_CELL = 400, 80, 110
_MOVES_BETWEEN_LOOKS = 1024
_LAST_SIZE_KEPT = 256
"""Up to here the answers for smaller sizes are kept too, as a triangle asks for them next."""


class Edge(NamedTuple):
    """So many ``copies`` of a move. In a code they are the numbers from ``symbol`` on."""

    symbol: int
    target: Any
    size: int = 1
    copies: int = 1
    gains: Values = ()


class Walks(ABC):
    """Walks from a ``start``, on which each statistic is a sum of gains plus a value at the end."""

    start: Hashable
    marks = 0
    """The number of ``gains`` of a move. If it is 0, the values at the end may be anything."""

    @abstractmethod
    def edges(self, state: Any) -> Iterable[Edge]:
        """Yield the moves from a state, by symbol. Their sizes are positive."""

    @abstractmethod
    def end(self, state: Any) -> Outcome | None:
        """Return the values at the end of a walk, or ``None`` if none may end here."""

    def shared_edges(self, state: Any) -> Iterable[Edge]:
        """Yield fewer moves that count the same walks, by states with a positive :meth:`delay`."""
        return self.edges(state)

    def delay(self, state: Any) -> int:
        """If this is positive, all moves from a state have size 0, and lead to a lower delay."""
        return 0

    def distance(self, state: Any) -> float:
        """Return a lower bound on the size that a walk needs to end."""
        return 0

    def greatest_losses(self, n: int) -> Values:
        """Return how much each statistic can lose for each unit of size, in a walk of size n."""
        return (0,) * self.marks


@dataclass
class _Spent:
    """Three kinds of seconds and three of bytes, which grow at different rates."""

    exploring: float = 0
    moving: float = 0
    adding: float = 0
    graph: float = 0
    cells: float = 0
    digits: float = 0

    def cost(self) -> Cost:
        return Cost(
            self.exploring + self.moving + self.adding, self.graph + self.cells + self.digits
        )


class WalkTally:
    """
    The walks of size ``n`` by their outcomes. With ``keeps_all``, those of each smaller size too.

    With ``keeps_levels``, it notes the states at each size, so that they can be counted back.

    ALGORITHM:

    The transfer-matrix method, on the states that are reached and can still end in time.
    """

    def __init__(
        self, walks: Walks, n: int, keeps_all: bool = False, keeps_levels: bool = False
    ) -> None:
        self.walks, self.n = walks, n
        self.states: list[Hashable] = []
        self.moves: list[list[tuple[int, int, Weight | None]] | None] = []
        """For each state that was left, the size, target and factor (if not 1) of each move."""
        self.levels: list[list[int]] | None = [] if keeps_levels else None
        self.delays: dict[int, int] = {}
        self.endings: list[Outcome | None] = []
        self._numbers: dict[Hashable, int] = {}
        self._distances: list[float] = []
        self._last_kept = n if keeps_all else _LAST_SIZE_KEPT
        self._totals: dict[int, dict[Outcome, Weight]] = {}
        self._context = fmpz_mpoly_ctx.get(("t", walks.marks or 1), "lex")
        self._losses = walks.greatest_losses(n)
        self._spent, self._history = _Spent(), list[tuple[float, ...]]()
        self._work = self._sweep()

    def number(self, state: Hashable) -> int:
        """Return the number of a state."""
        if (number := self._numbers.get(state)) is None:
            number = self._numbers[state] = len(self.states)
            self.states.append(state)
            self.moves.append(None)
            self._distances.append(self.walks.distance(state))
            if delay := self.walks.delay(state):
                self.delays[number] = delay
            self.endings.append(None if delay else self.walks.end(state))
            self._spent.exploring += _SECONDS_PER_STATE
            self._spent.graph += _BYTES_PER_STATE
        return number

    def _explore(self, number: int) -> list[tuple[int, int, Weight | None]]:
        moves = []
        for _, target, size, copies, gains in self.walks.shared_edges(self.states[number]):
            exponents = tuple(
                [g + size * loss for g, loss in zip(gains, self._losses, strict=True)]
            )
            factor = self._context.from_dict({exponents: copies}) if any(exponents) else copies
            moves.append((size, self.number(target), None if factor == 1 else factor))
        self.moves[number] = moves
        self._spent.exploring += _SECONDS_PER_STATE * len(moves) / 4
        self._spent.graph += _BYTES_PER_MOVE * len(moves)
        return moves

    def _in_order(self, row: dict[int, Weight]) -> Iterator[int]:
        """Yield the states of a row, which grows by the moves of size 0, each after its sources."""
        delays, known = self.delays, self.moves
        waiting = [(-delays[state], state) for state in row if state in delays] if delays else []
        heapify(waiting)
        while waiting:
            state = heappop(waiting)[1]
            self._spent.moving += _SECONDS_PER_DELAY
            for _, target, _ in known[state] or self._explore(state):
                if target in delays and target not in row:
                    row[target] = 0
                    heappush(waiting, (-delays[target], target))
            yield state
        yield from [state for state in row if state not in delays] if delays else row

    def _sweep(self) -> Iterator[None]:
        """Count, with a pause now and then."""
        rows = defaultdict[int, dict[int, Weight]](dict, {0: {self.number(self.walks.start): 1}})
        known, distances, spent, widest = self.moves, self._distances, self._spent, 0.0
        for size in range(self.n + 1):
            row, left, order, made = rows[size], self.n - size, [], 0
            seconds, memory = self._prices(row)
            for state in self._in_order(row):
                order.append(state)
                if (moves := known[state]) is None:
                    moves = self._explore(state) if left else []
                weight = row[state]
                for width, target, factor in moves:
                    if distances[target] <= left - width:
                        term, ahead = (
                            weight if factor is None else factor * weight,
                            rows[size + width],
                        )
                        ahead[target] = ahead[target] + term if target in ahead else term
                if (made := made + 1 + len(moves)) > _MOVES_BETWEEN_LOOKS or seconds > 1e-4:
                    spent.moving += made * _SECONDS_PER_MOVE
                    spent.adding += made * seconds
                    made = 0
                    yield
            spent.moving += (made + 20) * _SECONDS_PER_MOVE
            spent.adding += made * seconds
            cells = sum(map(len, rows.values()))
            if self.levels is not None:
                self.levels.append(order)
                spent.cells += _BYTES_PER_CELL * (1 + len(order))
                spent.digits += memory * (len(order) - sum(map(self.delays.__contains__, order)))
            spent.digits += max(cells * memory - widest, 0)
            widest = max(widest, cells * memory)
            if not left or size <= self._last_kept:
                self._keep(size, row, memory)
            del rows[size]
            self._history.append(tuple(vars(spent).values()))
            yield

    def _prices(self, row: dict[int, Weight]) -> tuple[float, float]:
        """Return the seconds to add a typical weight of a row, and its bytes."""
        seconds = memory = 0.0
        some = list(islice(row.values(), len(row) // 8, None, len(row) // 4 + 1))
        for weight in some:
            if isinstance(weight, int):
                memory += weight.bit_length() / 7.5
            elif terms := len(weight):
                memory += terms * (40 + weight.coefficient(terms // 2).bit_length() / 8)
                seconds += _SECONDS_PER_POLYNOMIAL + terms * _SECONDS_PER_TERM
        return (seconds + memory * _SECONDS_PER_BYTE) / (len(some) or 1), memory / (len(some) or 1)

    def _keep(self, size: int, row: dict[int, Weight], memory: float) -> None:
        totals = self._totals[size] = {}
        for state, weight in row.items():
            if (ending := self.endings[state]) is not None:
                totals[ending] = totals.get(ending, 0) + weight
        if self._last_kept == self.n:
            self._spent.digits += len(totals) * (memory + 300)

    def forecast(self) -> Cost:
        """Count for a moment, and return what the rest is foreseen to cost."""
        cost = self._look(_FIRST_LOOK)
        return self._look(_SECOND_LOOK) if cost.seconds > _WORTH_A_SECOND_LOOK else cost

    def _look(self, seconds: float) -> Cost:
        for _ in self._work:
            if self._spent.cost().seconds > seconds:
                break
        if self.n in self._totals:
            return Cost()
        if (last := len(self._history) - 1) < 5:  # too soon to say: the budget will stop it
            return self._spent.cost()
        sizes = 3 * last // 5, 4 * last // 5, last
        kinds = zip(*(self._history[size] for size in sizes), strict=True)
        foreseen = (extrapolated(list(zip(sizes, kind, strict=True)), self.n) for kind in kinds)
        seconds, memory = _Spent(*foreseen).cost()
        return Cost(seconds if self.levels is None else 2 * seconds, memory)

    def finish(self, work: str) -> "WalkTally":
        """Count to the end, if that can be afforded."""
        afford(work, *self.forecast())
        budget = Budget(work)
        with Progress(lambda: self.n) as progress:
            for _ in self._work:
                budget.allow(0, self._spent.cost().memory)
                progress.show(len(self._history))
        return self

    def answers(self) -> "Answers":
        """Return what was counted, without the states."""
        return Answers(self._totals, self._losses)


class Answers(NamedTuple):
    """For some sizes, the weight of each value at the end. Exponents are raised by ``losses``."""

    totals: dict[int, dict[Outcome, Weight]]
    losses: Values

    def of_size(self, n: int) -> dict[Outcome, int]:
        """Return the number of walks of a size that have each outcome."""
        if not self.losses:
            return self.totals[n]
        counts = Counter[Outcome]()
        for ending, weight in self.totals[n].items():
            base = [value - n * loss for value, loss in zip(ending, self.losses, strict=True)]  # type: ignore[operator]
            terms = [((0,) * len(base), weight)] if isinstance(weight, int) else weight.terms()
            for exponents, count in terms:
                counts[tuple(map(add, base, map(int, exponents)))] += int(count)
        return counts
