"""Lay panels out as a drawing: lines, dots and text, in units of about one step."""

from dataclasses import dataclass, field
from typing import Any

from sage_schroder.families.paths.element import SchroderPath
from sage_schroder.families.trees.element import DiSkTree
from sage_schroder.pictures.panels import Figure, Panel, corners, nodes_of

Point = tuple[float, float]

COLOURS = {"guide": "#C8C8C8", "plain": "#1F2937", "marked": "#D55E00"}
THICKNESS = {"guide": 0.04, "plain": 0.08, "marked": 0.16}
NODE_RADIUS = 0.36
TEXT_HEIGHT = 0.7
MARGIN = 0.5

_WIDEST, _TALLEST, _ROW_WIDTH, _GAP = 60, 24, 44, 3


@dataclass
class Drawing:
    """Each item ends with its style, a key of ``COLOURS``. The origin is at the bottom left."""

    width: float = 0
    height: float = 0
    lines: list[tuple[list[Point], str]] = field(default_factory=list)
    dots: list[tuple[list[Point], float, str]] = field(default_factory=list)
    nodes: list[tuple[Point, str, str]] = field(default_factory=list)
    texts: list[tuple[Point, str]] = field(default_factory=list)

    def add(self, other: "Drawing", x: float, y: float) -> None:
        """Copy another drawing in, with its origin at (x, y)."""

        def moved(point: Point) -> Point:
            return point[0] + x, point[1] + y

        self.lines += [(list(map(moved, points)), style) for points, style in other.lines]
        self.dots += [(list(map(moved, at)), radius, style) for at, radius, style in other.dots]
        self.nodes += [(moved(point), sign, style) for point, sign, style in other.nodes]
        self.texts += [(moved(point), text) for point, text in other.texts]
        self.width = max(self.width, x + other.width)
        self.height = max(self.height, y + other.height)


def _fitted(points: list[Any]) -> tuple[Drawing, list[Point], bool]:
    """Shrink what is too large. Return a blank of its size, the points, and whether they shrank."""
    width, height = (max((point[axis] for point in points), default=0) for axis in (0, 1))
    across, up = min(1, _WIDEST / max(width, 1)), min(1, _TALLEST / max(height, 1))
    blank = Drawing(width * across, height * up)
    return blank, [(x * across, y * up) for x, y in points], min(across, up) < 0.8


def _path(figure: Figure) -> Drawing:
    drawing, points, crowded = _fitted(corners(figure.subject))
    drawing.lines += [([(0, 0), (drawing.width, 0)], "guide"), (points, "plain")]
    drawing.lines += [(points[i : i + 2], "marked") for i in sorted(figure.marked)]
    if not crowded:
        drawing.dots.append((points, 0.12, "plain"))
    return drawing


def _tree(figure: Figure) -> Drawing:
    nodes = nodes_of(figure.subject)
    if not nodes:
        return Drawing(dots=[([(0, 0)], 0.12, "guide")])
    deepest = max(node.depth for node in nodes)
    drawing, points, crowded = _fitted([(i, deepest - n.depth) for i, n in enumerate(nodes)])
    for index, node in enumerate(nodes):
        if node.parent >= 0:
            style = "marked" if figure.chains and node.parent < index else "plain"
            drawing.lines.append(([points[node.parent], points[index]], style))
        if not crowded:
            style = "marked" if index in figure.marked else "plain"
            drawing.nodes.append((points[index], node.sign, style))
    if crowded and figure.marked:
        drawing.dots.append(([points[index] for index in figure.marked], 0.15, "marked"))
    return drawing


def _permutation(figure: Figure) -> Drawing:
    n = len(figure.subject)
    cell = min(0.8, _TALLEST / max(n, 1))
    side = n * cell
    drawing = Drawing(side, side)
    for i in range(n + 1) if n <= 30 else (0, n):
        across = [(0, i * cell), (side, i * cell)]
        drawing.lines += [(across, "guide"), ([point[::-1] for point in across], "guide")]
    points = [((i + 0.5) * cell, (entry - 0.5) * cell) for i, entry in enumerate(figure.subject)]
    drawing.dots.append((points, max(0.3 * cell, 0.05), "plain"))
    if figure.marked:
        drawing.dots.append(([points[i] for i in figure.marked], max(0.32 * cell, 0.12), "marked"))
    return drawing


def _figure(figure: Figure) -> Drawing:
    if isinstance(figure.subject, SchroderPath):
        return _path(figure)
    return _tree(figure) if isinstance(figure.subject, DiSkTree) else _permutation(figure)


def _panel(panel: Panel, caption_lines: int) -> Drawing:
    figures = Drawing()
    for index, figure in enumerate(panel.figures):
        figures.add(_figure(figure), figures.width + 1.5 * (index > 0), 0)
    width = max([figures.width, *(0.55 * TEXT_HEIGHT * len(text) for text in panel.captions)])
    drawing = Drawing(width)
    for index, text in enumerate(panel.captions):
        drawing.texts.append(((width / 2, caption_lines - index - 0.7), text))
    drawing.add(figures, (width - figures.width) / 2, caption_lines + 0.4 * (caption_lines > 0))
    return drawing


def _arrow(y: float) -> Drawing:
    tip = (_GAP - 0.9, y)
    barbs = [(tip[0] - 0.3, y + 0.2), tip, (tip[0] - 0.3, y - 0.2)]
    return Drawing(_GAP, y, lines=[([(0.9, y), tip], "plain"), (barbs, "plain")])


def draw(panels: list[Panel]) -> Drawing:
    """Return the panels in a row with arrows between, which goes on beneath if it is long."""
    caption_lines = max((len(panel.captions) for panel in panels), default=0)
    rows = [Drawing()]
    for index, panel in enumerate(panels):
        drawing = _panel(panel, caption_lines)
        if index:
            if rows[-1].width + drawing.width > _ROW_WIDTH:
                rows.append(Drawing())
            rows[-1].add(_arrow(caption_lines + 0.9), rows[-1].width, 0)
        rows[-1].add(drawing, rows[-1].width, 0)
    whole = Drawing()
    for index, row in enumerate(reversed(rows)):
        whole.add(row, 0, whole.height + 1.5 * (index > 0))
    return whole
