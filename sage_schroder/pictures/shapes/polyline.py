"""A path with any steps, which may go below the axis."""

from collections.abc import Sequence
from itertools import pairwise

from sage_schroder.pictures.drawing import Drawing, fitted
from sage_schroder.pictures.layout import CharacterGrid, Figure
from sage_schroder.support.budget import afford, operations

Corner = tuple[int, int]


class Polyline(Figure):
    """It goes from left to right through some ``corners``. Its parts are its steps."""

    bytes_per_part = 330

    def __init__(self, corners: Sequence[Corner]) -> None:
        self.corners = corners

    def size(self) -> int:
        return len(self.corners) - 1

    def parts(self) -> list[tuple[Corner, Corner]]:
        return list(pairwise(self.corners))

    def drawing(self) -> Drawing:
        lowest = min(0, *(y for _, y in self.corners))
        drawing, [axis, *points], crowded = fitted(
            [(x, y - lowest) for x, y in [(0, 0), *self.corners]]
        )
        drawing.lines += [([axis, (drawing.width, axis[1])], "guide"), (points, "plain")]
        drawing.lines += [(points[i : i + 2], "marked") for i in sorted(self.marked)]
        if not crowded:
            drawing.dots.append((points, 0.12, "plain"))
        return drawing

    def cells(self, unicode: bool) -> CharacterGrid:
        """A steep step has a bar for each unit of rise that its column cannot show."""
        (up, down, bar), cells = "╱╲│" if unicode else "/\\|", CharacterGrid()
        heights = [y for _, y in self.corners]
        area = (self.corners[-1][0] + 1) * (max(heights) - min(heights) + 1)
        afford(f"a picture of {area} characters", operations(300 * area), 100 * area)
        for index, ((left, before), (right, after)) in enumerate(self.parts()):
            width = right - left
            levels = [before + (after - before) * i // width for i in range(width + 1)]
            for column, (a, b) in enumerate(pairwise(levels), left):
                cells |= {(-level, column): bar for level in range(min(a, b), max(a, b) - 1)}
                cells[-a if a == b else 1 - max(a, b), column] = (
                    "_" if a == b else up if a < b else down
                )
                if index in self.marked:
                    cells[1 - min(heights), column] = "^"
        return cells

    def has_marks_beneath(self) -> bool:
        return bool(self.marked)
