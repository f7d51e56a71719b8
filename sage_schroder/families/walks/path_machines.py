"""Lattice paths as a machine whose counter is the distance from the floor, ceiling or axis."""

from collections.abc import Hashable, Iterator, Sequence
from math import comb, inf
from typing import Any, NamedTuple

from sage_schroder.algebra.systems import System
from sage_schroder.automata.counters import CounterMachine, End, Transition, by_levels, no_equation
from sage_schroder.automata.tables import Values
from sage_schroder.automata.walk_ranks import code_of_symbols
from sage_schroder.families.sums import Sums
from sage_schroder.families.walks.path_readers import (
    Area,
    FinalHeight,
    GreatestHeight,
    PathReader,
    Region,
)
from sage_schroder.families.walks.path_walks import PathWalks, PathWalkState
from sage_schroder.statistics.named import Function, Statistic, name_of
from sage_schroder.support.arguments import is_integer
from sage_schroder.support.budget import Budget, Cost, CostError, operations

_SECONDS_PER_STEP, _BYTES_PER_STEP = 5e-6, 300
_STEEPEST = 1000
"""A binomial coefficient of greater numbers is as far out of reach."""


def check_degree(region: Region) -> None:
    """
    Refuse the equation of all the paths in a region, if its degree is known to be too high.

    REFERENCES:

    - M. Bousquet-Mélou, *Discrete excursions*, Sém. Lothar. Combin. 57 (2008).
    """
    _, floor, ceiling, end = region
    if not (jumps := region.jumps()) or None not in (floor, ceiling) or floor is ceiling is end:
        return
    least, most = sorted(min(jump, _STEEPEST) for jump in jumps)
    rises = {step.rise for step in region.steps}
    degree = 2**most if rises == {-rise for rise in rises} else comb(least + most, most)
    # With a jump of 1 on one side, there is a single unknown to eliminate.
    _refuse("deriving this equation", (1500 if least == 1 else 10**5) * degree**3)


def _refuse(work: str, least_operations: int) -> None:
    if not (cost := Cost(operations(least_operations))).is_affordable():
        raise CostError(work, cost, is_lower_bound=True)


class _Control(NamedTuple):
    """Level j of this state is the height ``base + direction * j``."""

    base: int
    direction: int
    memories: tuple[Hashable, ...]
    totals: Values


class PathMachine:
    """
    The ``walks`` report the summands of the ``statistics``, which the machine marks.

    ALGORITHM:

    Beyond the heights that the region and the conditions name, and one step more, a step does the
    same at every height. So it is tried at each level up to there.
    """

    def __init__(self, walks: PathWalks, statistics: Sequence[Function], has_codes: bool) -> None:
        self.walks, self.sums, self.has_codes = walks, Sums(statistics), has_codes
        self._budget = Budget("its machine")
        steps, floor, ceiling, end = walks.region
        self._is_strip = floor is not None and ceiling is not None
        for statistic, reader in zip(self.sums.summands, walks.reported, strict=True):
            self._check_has_marks(statistic, reader)
        named = [height for height in (floor, ceiling, end) if height is not None]
        self._has_counter = bool(named) or any(reader.reads_heights for reader in walks.readers)
        named += [0, *self._tested_heights()]
        self._unit = walks.region.unit()
        if self._has_counter and all(isinstance(r, FinalHeight) for r in walks.tested.values()):
            self._check_levels(named)
        reach = max(abs(step.rise) for step in steps) + self._unit
        self._lowest = min(named) - reach if floor is None else floor
        self._highest = max(named) + reach if ceiling is None else ceiling

    def _check_levels(self, named: Sequence[int]) -> None:
        """Each level that a path needs has an unknown, and one more round tells those apart."""
        (_, floor, ceiling, _), sums = self.walks.region, self.walks.sums
        if not (jumps := self.walks.region.jumps()):
            return
        low, high = -inf if floor is None else floor, inf if ceiling is None else ceiling
        if sums.tested:
            named = [0, *(h for h in named if not h % self._unit and sums.keeps([h]))]
        named = [height for height in named if low <= height <= high]
        levels = max((max(named) - min(named)) // self._unit, max(jumps) // 4)
        _refuse("its system of equations", 10**4 * levels**2)

    def _check_has_marks(self, statistic: Function, reader: PathReader) -> None:
        if reader.divisor != 1:
            raise no_equation(f"a step can add a half to {name_of(statistic)}")
        if isinstance(reader, Area) and not self._is_strip:
            raise no_equation("each step adds its height to area, and the heights have no bound")
        if isinstance(reader, GreatestHeight) and self.walks.region.ceiling is None:
            raise no_equation("height would be a second counter, unless there is a ceiling")

    def _tested_heights(self) -> Iterator[int]:
        """Yield the extreme final heights that conditions name. Other totals must be bounded."""
        walks = self.walks
        for (statistic, reader), bound in zip(walks.tested.items(), walks.bounds, strict=True):
            if isinstance(reader, GreatestHeight):
                self._check_has_marks(statistic, reader)
            elif not isinstance(reader, FinalHeight) and bound == inf:
                raise no_equation(f"the conditions give no bound on {name_of(statistic)}")
        if self._is_strip or walks.region.end is not None:
            return
        for _, condition in walks.sums.tested:
            if Statistic("final_height") in Sums([condition.statistic]).summands:
                values: Any = condition.values
                if not isinstance(condition.statistic, Statistic) or condition.greatest is None:
                    raise no_equation("the conditions do not list the values of final_height")
                listed = [*values[:1], *values[-1:]] if isinstance(values, range) else values
                yield from (int(v) for v in listed if is_integer(v) or v == int(v))

    def _place(self, state: PathWalkState) -> tuple[_Control, int]:
        (_, floor, ceiling, _), height, unit = self.walks.region, state.height, self._unit
        if not self._has_counter:
            return _Control(0, 0, *state[1:]), 0
        if floor is not None:
            base, direction = floor + -floor % unit, unit
        elif ceiling is not None:
            base, direction = ceiling - ceiling % unit, -unit
        else:
            base, direction = (0, unit) if height >= 0 else (-unit, -unit)
        return _Control(base, direction, *state[1:]), (height - base) // direction

    def _moves(self, control: Any) -> Iterator[Transition | End]:
        base, direction, *remembered = control
        farthest = self._highest if direction > 0 else self._lowest
        levels = 1 + (farthest - base) // direction if direction else 1
        steps = len(self.walks.region.steps)
        self._budget.allow(levels * steps * _SECONDS_PER_STEP, levels * steps * _BYTES_PER_STEP)
        moves: list[list[Transition | None]] = [[None] * levels for _ in range(steps)]
        ends: list[End | None] = []
        for level in range(levels):
            state = PathWalkState(base + direction * level, *remembered)
            last = self.walks.end(state)
            ends.append(None if last is None else End(control, self.sums.values(last)))
            for index, after, width, _, gains in self.walks.edges(state):
                (target, new), marks = self._place(after), self.sums.gains(gains)
                code = code_of_symbols([index]) if self.has_codes else b""
                change, to = (new - level, None) if target.direction == direction else (0, new)
                moves[index][level] = Transition(
                    control, target, change, width, marks, to=to, code=code
                )
        rows: list[Sequence[Transition | End | None]] = [ends, *moves]
        for row in rows:
            for move, least, most in by_levels(row, is_endless=not self._is_strip):
                if move is not None:
                    yield move._replace(least=least, most=most)

    def _describe(self, control: Any) -> str:
        base, direction, memories, totals = control
        levels = "j" if self._unit == 1 else f"{self._unit}j"
        height = f"{base} {'+' if direction > 0 else '-'} {levels}".removeprefix("0 + ")
        facts = [f"is at height {height}, for level j" if direction else "is at any height"]
        facts += [
            r.describe(memory) for r, memory in zip(self.walks.readers, memories, strict=True)
        ]
        for statistic, total in zip(self.walks.tested, totals, strict=True):
            facts += [f"has {name_of(statistic)} equal to {total}"] if total else []
        return f"the path {', and '.join(filter(None, facts))}"

    def system(self) -> System:
        """Return the system of the paths."""
        steps = ", ".join(f"{name} = ({w}, {rise})" for name, w, rise in self.walks.region.steps)
        introduction = (
            f"A path with the steps {steps} is read from the left. It is a walk in which each step "
            "is a move, with its width as its size. A move exists if its step is allowed there, "
            "and a walk may end where a path may."
        )
        machine = CounterMachine.explored(
            *self._place(self.walks.start), self._moves, len(self.sums.observed)
        )
        return machine.system([introduction], self._describe)
