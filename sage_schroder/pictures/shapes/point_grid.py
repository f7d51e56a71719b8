"""A permutation as a square grid, with a point in each row and each column."""

from collections.abc import Sequence

from sage_schroder.pictures.drawing import TALLEST, Drawing
from sage_schroder.pictures.layout import CharacterGrid, Figure


class PointGrid(Figure):
    """Its parts are its entries, from the left."""

    bytes_per_part = 480

    def __init__(self, entries: Sequence[int]) -> None:
        self.entries = entries

    def size(self) -> int:
        return len(self.entries)

    def parts(self) -> list[int]:
        return list(self.entries)

    def drawing(self) -> Drawing:
        n = self.size()
        cell = min(0.8, TALLEST / max(n, 1))
        side = n * cell
        drawing = Drawing(side, side)
        for i in range(n + 1) if n <= 30 else (0, n):
            across = [(0, i * cell), (side, i * cell)]
            drawing.lines += [(across, "guide"), ([(y, x) for x, y in across], "guide")]
        points = [((i + 0.5) * cell, (entry - 0.5) * cell) for i, entry in enumerate(self.entries)]
        drawing.dots.append((points, max(0.3 * cell, 0.05), "plain"))
        if self.marked:
            radius = max(0.32 * cell, 0.12)
            drawing.dots.append(([points[i] for i in self.marked], radius, "marked"))
        return drawing

    def cells(self, unicode: bool) -> CharacterGrid:
        glyphs = "·●◆" if unicode else ".o#"
        return {
            (-value, 2 * index): glyphs[(value == entry) * (1 + (index in self.marked))]
            for index, entry in enumerate(self.entries)
            for value in range(1, self.size() + 1)
        }
