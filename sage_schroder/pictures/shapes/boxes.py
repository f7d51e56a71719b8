"""Rectangles on the integer grid, some of them dark."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from sage_schroder.pictures.drawing import TALLEST, Drawing
from sage_schroder.pictures.layout import CharacterGrid, Figure
from sage_schroder.pictures.shapes.rulings import ruled


class Box(NamedTuple):
    """A rectangle, with y growing upwards."""

    left: int
    bottom: int
    right: int
    top: int
    dark: bool = False


class Boxes(Figure):
    """Its parts are its rectangles. Its ``size`` is about the length of a side of the whole."""

    bytes_per_part = 1200

    def __init__(self, size: int, boxes: Callable[[], Sequence[Box]]) -> None:
        self._size, self.boxes = size, boxes

    def size(self) -> int:
        return self._size

    def parts(self) -> Sequence[Box]:
        return self.boxes()

    def drawing(self) -> Drawing:
        boxes = self.boxes()
        if not boxes:
            return Drawing(dots=[([(0, 0)], 0.12, "guide")])
        width, height = max(box.right for box in boxes), max(box.top for box in boxes)
        unit = min(1, TALLEST / max(width, height))
        drawing = Drawing(width * unit, height * unit)
        # Where boxes are narrow, dark lines would hide which of them are dark.
        style = "guide" if unit < 0.2 and any(box.dark for box in boxes) else "plain"
        for index, box in enumerate(boxes):
            left, bottom, right, top = (unit * wall for wall in box[:4])
            outline = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
            if box.dark or index in self.marked:
                drawing.areas.append((outline, "dark" if box.dark else "tinted"))
            drawing.lines.append((outline, "marked" if index in self.marked else style))
        drawing.lines.sort(key=lambda line: line[1] == "marked")
        return drawing

    def cells(self, unicode: bool) -> CharacterGrid:
        """A unit square is four columns wide and two rows high."""
        lines = []
        inside: CharacterGrid = {}
        for index, box in enumerate(self.boxes()):
            top, left, bottom, right = -2 * box.top, 4 * box.left, -2 * box.bottom, 4 * box.right
            lines += [((row, left), (row, right)) for row in (top, bottom)]
            lines += [((top, column), (bottom, column)) for column in (left, right)]
            for row in range(top + 1, bottom) if box.dark else ():
                inside |= {(row, c): "▒" if unicode else "#" for c in range(left + 1, right)}
            if index in self.marked:
                inside[(top + bottom) // 2, (left + right) // 2] = "◆" if unicode else "*"
        return ruled(lines, unicode) | inside
