"""A path of steps U = (1, 1), D = (1, -1) and H = (2, 0)."""

from collections.abc import Collection
from itertools import accumulate, pairwise
from typing import Self

from sage_schroder.pictures.drawing import Drawing, fitted
from sage_schroder.pictures.layout import CharacterGrid, Figure

_UP, _DOWN, _LEVEL = b"UDH"


class PathShape(Figure):
    """Its parts are its steps."""

    bytes_per_part = 330

    def __init__(self, steps: bytes) -> None:
        self.steps = steps

    def size(self) -> int:
        return len(self.steps)

    def parts(self) -> bytes:
        return self.steps

    def corners(self) -> list[tuple[int, int]]:
        """Return the points that the path goes through."""
        across = accumulate((1 + (step == _LEVEL) for step in self.steps), initial=0)
        up = accumulate(((step == _UP) - (step == _DOWN) for step in self.steps), initial=0)
        return list(zip(across, up, strict=True))

    def changes(self, earlier: Self) -> Collection[int]:
        """Of two paths with the same ends, the steps that moved have changed."""
        corners, before = self.corners(), earlier.corners()
        if corners[-1] != before[-1]:
            return super().changes(earlier)
        drawn = set(pairwise(before))
        return {index for index, step in enumerate(pairwise(corners)) if step not in drawn}

    def drawing(self) -> Drawing:
        drawing, points, crowded = fitted(self.corners())
        drawing.lines += [([(0, 0), (drawing.width, 0)], "guide"), (points, "plain")]
        drawing.lines += [(points[i : i + 2], "marked") for i in sorted(self.marked)]
        if not crowded:
            drawing.dots.append((points, 0.12, "plain"))
        return drawing

    def cells(self, unicode: bool) -> CharacterGrid:
        cells: CharacterGrid = {}
        by_rise = "_╱╲" if unicode else "_/\\"
        for index, ((left, before), (right, after)) in enumerate(pairwise(self.corners())):
            for column in range(left, right):
                cells[-min(before, after), column] = by_rise[after - before]
                if index in self.marked:
                    cells[1, column] = "^"
        return cells

    def has_marks_beneath(self) -> bool:
        return bool(self.marked)
