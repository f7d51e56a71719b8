"""A binary tree with a label on each node. Empty subtrees are not drawn."""

from typing import NamedTuple

from sage_schroder.kernels import trees
from sage_schroder.pictures.drawing import Drawing, fitted
from sage_schroder.pictures.layout import CharacterGrid, Figure

_CIRCLED = {"+": "⊕", "-": "⊖", "1": "①", "2": "②"}


class BinaryNode(NamedTuple):
    """A node of a tree. Its ``parent`` is an index in the in-order, or -1."""

    label: str
    depth: int
    parent: int


class BinaryTree(Figure):
    """
    Its parts are its nodes, in in-order. With ``chains``, edges to right children stand out.

    The ``code`` is postfix, with a dot for an empty tree and one of ``+-12`` for a node.
    """

    def __init__(self, code: bytes, chains: bool = False) -> None:
        self.code, self.chains = code, chains

    def size(self) -> int:
        return len(self.code) // 2

    def nodes(self) -> list[BinaryNode]:
        """Return the nodes in in-order."""
        root, left, right, labels = trees.links(self.code)
        nodes, pending = [BinaryNode("", 0, 0)] * self.size(), [(root, 0, 0)]
        for number, depth, parent in pending:
            if number:
                nodes[number - 1] = BinaryNode(chr(labels[number]), depth, parent - 1)
                pending += [(left[number], depth + 1, number), (right[number], depth + 1, number)]
        return nodes

    def parts(self) -> list[tuple[str, bool, bool]]:
        """Describe each node by what surrounds it, so that one that moves counts as changed."""
        nodes = self.nodes()
        with_left = {node.parent for index, node in enumerate(nodes) if node.parent > index}
        return [(n.label, 0 <= n.parent < i, i in with_left) for i, n in enumerate(nodes)]

    def drawing(self) -> Drawing:
        nodes = self.nodes()
        if not nodes:
            return Drawing(dots=[([(0, 0)], 0.12, "guide")])
        deepest = max(node.depth for node in nodes)
        drawing, points, crowded = fitted([(i, deepest - n.depth) for i, n in enumerate(nodes)])
        for index, node in enumerate(nodes):
            if node.parent >= 0:
                style = "marked" if self.chains and node.parent < index else "plain"
                drawing.lines.append(([points[node.parent], points[index]], style))
            if not crowded:
                style = "marked" if index in self.marked else "plain"
                drawing.nodes.append((points[index], node.label, style))
        if crowded and self.marked:
            drawing.dots.append(([points[index] for index in self.marked], 0.15, "marked"))
        return drawing

    def cells(self, unicode: bool) -> CharacterGrid:
        """Each node has three columns, and its edges run along its row to above its children."""
        left, right, chain = ("─┌", "─┐", "━┓") if unicode else ("-,", "-.", "=.")
        cells: CharacterGrid = {}
        nodes = self.nodes()
        for index, (_, depth, parent) in enumerate(nodes):
            if parent >= 0:
                edge = left if parent > index else chain if self.chains else right
                for column in range(3 * min(index, parent) + 2, 3 * max(index, parent) + 1):
                    cells[depth - 1, column] = edge[0]
                cells[depth - 1, 3 * index + 1] = edge[1]
        for index, (label, depth, _) in enumerate(nodes):
            cells[depth, 3 * index + 1] = _CIRCLED[label] if unicode else label
            if index in self.marked or not unicode:
                brackets = "[]" if index in self.marked else "()"
                cells[depth, 3 * index], cells[depth, 3 * index + 2] = brackets[0], brackets[1]
        return cells
