"""
The statistics of paths, on one path or on a batch.

Each is a sum over the steps, so that several can share one machine word and one pass, and a
path of a batch costs only the steps in which it differs from the path before.
"""

from __future__ import annotations

import cython

from sage_schroder.kernels.runtime import ONE_LONG

# What a step adds, from the step before it, itself, and its starting height capped at 2.
_COUNTED = {
    "semilength": lambda before, step, level: step != "D",
    "number_of_hills": lambda before, step, level: before + step == "UD" and level == 1,
    "number_of_peaks": lambda before, step, level: before + step == "UD",
    "number_of_valleys": lambda before, step, level: before + step == "DU",
    "number_of_horizontals": lambda before, step, level: step == "H",
    "number_of_ground_horizontals": lambda before, step, level: step == "H" and level == 0,
    "number_of_raised_horizontals": lambda before, step, level: step == "H" and level > 0,
    "number_of_closures": lambda before, step, level: step == "D" and level == 1,
}
NAMES = (*_COUNTED, "height", "area")


@cython.final
@cython.cclass
class PathMeter:
    """Measures a sum of statistics with integer weights, which must stay below 2^63."""

    gains: cython.longlong[::1]
    area_weight: cython.longlong
    height_weight: cython.longlong

    def __init__(self, weights: dict) -> None:
        self.area_weight = weights.get("area", 0)
        self.height_weight = weights.get("height", 0)
        self.gains = ONE_LONG * 27
        for index in range(27):
            situation = ("DHU"[index // 3 % 3], "DHU"[index % 3], index // 9)
            for name, counts in _COUNTED.items():
                self.gains[index] += weights.get(name, 0) * counts(*situation)

    @cython.cfunc
    @cython.inline
    @cython.boundscheck(False)
    @cython.exceptval(check=False)
    def gain(
        self, before: cython.int, kind: cython.int, height: cython.longlong
    ) -> cython.longlong:
        """Return what a step adds, its new record of height aside."""
        level: cython.longlong = min(height, 2)
        return self.gains[9 * level + 3 * before + kind] + (kind > 0) * height * self.area_weight

    def measure(self, steps: bytes) -> int:
        """Return the sum on one path."""
        total: cython.longlong = 0
        height: cython.longlong = 0
        summit: cython.longlong = 0
        before: cython.int = 1
        position: cython.Py_ssize_t
        for position in range(len(steps)):
            kind: cython.int = _kind(steps[position])
            total += self.gain(before, kind, height)
            height += kind - 1
            summit = max(summit, height)
            before = kind
        return total + summit * self.height_weight

    @cython.boundscheck(False)
    def measure_batch(self, symbols: bytes, spans: cython.int[::1], n: cython.int) -> object:
        """Return the array of the sums on a batch of paths of semilength ``n``."""
        rows: cython.Py_ssize_t = len(spans) // 2
        column = ONE_LONG * rows
        values: cython.longlong[::1] = column
        # A state is 9 times the height plus 3 times the last step. Add a step to get a move,
        # for which ``moves`` has the gain and the next state.
        moves: cython.longlong[::1] = ONE_LONG * (18 * (n + 1))
        move: cython.Py_ssize_t
        for move in range(9 * (n + 1)):
            moves[2 * move] = self.gain(move // 3 % 3, move % 3, move // 9)
            moves[2 * move + 1] = 9 * (move // 9 + move % 3 - 1) + 3 * (move % 3)
        # Three numbers for each prefix of the current path, which the next path resumes from.
        saved: cython.longlong[::1] = ONE_LONG * (6 * n + 3)
        saved[1] = 3
        source: cython.Py_ssize_t = 0
        row: cython.Py_ssize_t
        position: cython.Py_ssize_t
        for row in range(rows):
            kept: cython.Py_ssize_t = spans[2 * row]
            total: cython.longlong = saved[3 * kept]
            state: cython.longlong = saved[3 * kept + 1]
            summit: cython.longlong = saved[3 * kept + 2]
            for position in range(kept + 1, spans[2 * row + 1] + 1):
                move = state + _kind(symbols[source])
                source += 1
                total += moves[2 * move]
                state = moves[2 * move + 1]
                summit = max(summit, state)
                saved[3 * position] = total
                saved[3 * position + 1] = state
                saved[3 * position + 2] = summit
            values[row] = total + summit // 9 * self.height_weight
        return column


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _kind(step: cython.int) -> cython.int:
    """Return 0, 1, 2 for D, H, U, without a branch."""
    return (step >> 3) & 3


METERS = {name: PathMeter({name: 1}) for name in NAMES}
