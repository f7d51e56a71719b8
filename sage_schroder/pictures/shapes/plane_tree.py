"""A plane tree, with its leaves in one row."""

from collections.abc import Callable
from typing import NamedTuple

from sage_schroder.pictures.drawing import Drawing, fitted
from sage_schroder.pictures.layout import CharacterGrid, Figure
from sage_schroder.pictures.shapes.rulings import ruled


class PlaneNode(NamedTuple):
    """A node stands over its middle child or two, just above the highest. Leaf i is at 4i."""

    x: int
    height: int
    children: list[int]


class PlaneTree(Figure):
    """Its parts are its nodes, leaves included, in post-order. The text has dots and brackets."""

    def __init__(self, nodes: int, text: Callable[[], str]) -> None:
        self._size, self.text = nodes, text

    def size(self) -> int:
        return self._size

    def nodes(self) -> list[PlaneNode]:
        """Return the nodes in post-order."""
        nodes: list[PlaneNode] = []
        open_nodes: list[list[int]] = [[]]
        x = 0
        for symbol in self.text():
            if symbol == "(":
                open_nodes.append([])
                continue
            if symbol == ".":
                nodes.append(PlaneNode(x, 0, []))
                x += 4
            else:
                children = open_nodes.pop()
                half = len(children) // 2
                middle = (nodes[children[half]].x + nodes[children[~half]].x) // 2
                nodes.append(
                    PlaneNode(middle, 1 + max(nodes[c].height for c in children), children)
                )
            open_nodes[-1].append(len(nodes) - 1)
        return nodes

    def parts(self) -> list[int]:
        return [len(node.children) for node in self.nodes()]

    def drawing(self) -> Drawing:
        """Each node is the apex of a right angle over its leaves, so that no edges cross."""
        nodes = self.nodes()
        spans: list[tuple[float, float]] = []
        for x, _, children in nodes:
            ends = (spans[children[0]][0], spans[children[-1]][1]) if children else (x / 4, x / 4)
            spans.append(ends)
        drawing, points, crowded = fitted([((a + b) / 2, (b - a) / 2) for a, b in spans])
        for index, node in enumerate(nodes):
            for child in node.children:
                style = "marked" if index in self.marked and child in self.marked else "plain"
                drawing.lines.append(([points[index], points[child]], style))
        if not crowded:
            drawing.dots.append((points, 0.12, "plain"))
        if self.marked:
            drawing.dots.append(([points[index] for index in sorted(self.marked)], 0.16, "marked"))
        return drawing

    def cells(self, unicode: bool) -> CharacterGrid:
        nodes = self.nodes()
        lines = []
        for _, height, children in nodes:
            below = [nodes[child] for child in children]
            lines += [((-height, child.x), (-child.height, child.x)) for child in below]
            lines += [((-height, below[0].x), (-height, below[-1].x))] if below else []
        glyphs = "●◆" if unicode else "o#"
        dots = {(-node.height, node.x): glyphs[i in self.marked] for i, node in enumerate(nodes)}
        return ruled(lines, unicode) | dots
