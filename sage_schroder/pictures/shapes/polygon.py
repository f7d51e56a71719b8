"""A polygon with diagonals that do not cross."""

from collections.abc import Callable, Sequence
from math import cos, pi, sin

from sage_schroder.pictures.drawing import TALLEST, Drawing, Point
from sage_schroder.pictures.layout import CharacterGrid, Figure
from sage_schroder.pictures.shapes.rulings import ruled

_MOST_NUMBERED = 40


class Polygon(Figure):
    """Its parts are its diagonals. The vertices go clockwise, from 0 at the left of the base."""

    def __init__(self, vertices: int, diagonals: Callable[[], Sequence[tuple[int, int]]]) -> None:
        self.vertices, self.diagonals = vertices, diagonals

    def size(self) -> int:
        return self.vertices

    def parts(self) -> Sequence[tuple[int, int]]:
        return self.diagonals()

    def drawing(self) -> Drawing:
        n = self.vertices
        radius = min(1.2 + n / 6, TALLEST / 2)
        centre = radius + 0.9 * (n <= _MOST_NUMBERED)

        def at(vertex: int, distance: float) -> Point:
            angle = pi * (2 * vertex + 1) / n
            return centre - distance * sin(angle), centre - distance * cos(angle)

        points = [at(vertex, radius) for vertex in range(n)]
        drawing = Drawing(2 * centre, 2 * centre, lines=[([*points, points[0]], "plain")])
        for index, (i, j) in enumerate(self.diagonals()):
            style = "marked" if index in self.marked else "plain"
            drawing.lines.append(([points[i], points[j]], style))
        if n <= _MOST_NUMBERED:
            drawing.dots.append((points, 0.12, "plain"))
            drawing.texts += [(at(vertex, radius + 0.7), str(vertex)) for vertex in range(n)]
        return drawing

    def cells(self, unicode: bool) -> CharacterGrid:
        """The vertices are in a row. Each diagonal, and the base, is an arch over those inside."""
        last, diagonals = self.vertices - 1, self.diagonals()
        step = len(str(last)) + 3
        lines = [((0, 0), (0, step * last))]
        marked = {diagonals[index] for index in self.marked}
        marks: CharacterGrid = {}
        outermost: list[tuple[int, int]] = []  # the start and the height of each
        base = [(0, last)] * (last > 1)
        for i, j in sorted([*diagonals, *base], key=lambda chord: (chord[1], -chord[0])):
            height = 1
            while outermost and outermost[-1][0] >= i:
                height = max(height, outermost.pop()[1] + 1)
            outermost.append((i, height))
            left, right = (-height, step * i), (-height, step * j)
            lines += [(left, right), (left, (0, left[1])), (right, (0, right[1]))]
            if (i, j) in marked:
                across = range(left[1] + 1, right[1])
                marks |= {(-height, column): "━" if unicode else "=" for column in across}
        numbers = {
            (0, step * vertex + place): digit
            for vertex in range(last + 1)
            for place, digit in enumerate(str(vertex))
        }
        return ruled(lines, unicode) | marks | numbers
