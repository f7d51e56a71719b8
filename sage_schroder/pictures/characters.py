"""Pictures in characters."""

from itertools import zip_longest
from typing import Any, NamedTuple

from sage.typeset.ascii_art import AsciiArt
from sage.typeset.unicode_art import UnicodeArt

from sage_schroder import limits
from sage_schroder.families.paths.element import SchroderPath
from sage_schroder.families.trees.element import DiSkTree
from sage_schroder.pictures.panels import Figure, Panel, nodes_of, panels_of, segments

Cells = dict[tuple[int, int], str]
"""The character at each (row, column); rows count downwards and may be negative."""


class _Font(NamedTuple):
    up: str
    down: str
    nodes: dict[str, str]
    left_edge: str
    right_edge: str
    chain_edge: str
    grid: str
    arrow: str


_ASCII = _Font("/", "\\", {"+": "(+)", "-": "(-)"}, ",-", "-.", "=.", ".o#", "->")
_UNICODE = _Font("╱", "╲", {"+": "─⊕─", "-": "─⊖─"}, "┌─", "─┐", "━┓", "·●◆", "→")


def _path(figure: Figure, font: _Font) -> Cells:
    cells: Cells = {}
    by_rise = {1: font.up, -1: font.down, 0: "_"}
    for index, ((left, before), (right, after)) in enumerate(segments(figure.subject)):
        for column in range(left, right):
            cells[-min(before, after), column] = by_rise[after - before]
            if index in figure.marked:
                cells[1, column] = "^"
    return cells


def _tree(figure: Figure, font: _Font) -> Cells:
    """Each node has three columns, and its edges run along its row to above its children."""
    cells: Cells = {}
    nodes = nodes_of(figure.subject)
    for index, (_, depth, parent) in enumerate(nodes):
        if parent > index:
            corner, line = font.left_edge[0], font.left_edge[1]
        elif parent >= 0:
            line, corner = tuple(font.chain_edge if figure.chains else font.right_edge)
        else:
            continue
        for column in range(3 * min(index, parent) + 2, 3 * max(index, parent) + 1):
            cells[depth - 1, column] = line
        cells[depth - 1, 3 * index + 1] = corner
    for index, (sign, depth, _) in enumerate(nodes):
        text = f"[{font.nodes[sign][1]}]" if index in figure.marked else font.nodes[sign]
        cells.update({(depth, 3 * index + i): c for i, c in enumerate(text) if c != "─"})
    return cells


def _permutation(figure: Figure, font: _Font) -> Cells:
    return {
        (-value, 2 * index): font.grid[(value == entry) * (1 + (index in figure.marked))]
        for index, entry in enumerate(figure.subject)
        for value in range(1, len(figure.subject) + 1)
    }


def _lines(figure: Figure, font: _Font) -> list[str]:
    subject = figure.subject
    draw = (
        _path
        if isinstance(subject, SchroderPath)
        else _tree
        if isinstance(subject, DiSkTree)
        else _permutation
    )
    cells = draw(figure, font)
    if not cells:
        return ["."]
    rows, columns = zip(*cells, strict=True)
    across = range(min(columns), max(columns) + 1)
    return [
        "".join(cells.get((r, c), " ") for c in across) for r in range(min(rows), max(rows) + 1)
    ]


def _side_by_side(blocks: list[list[str]], gap: str) -> list[str]:
    """Align blocks at their bottom; the gap's text goes on the last line."""
    widths = [max(map(len, block), default=0) for block in blocks]
    rows = zip_longest(*map(reversed, blocks), fillvalue="")
    gaps = (gap, " " * len(gap))
    return [gaps[i > 0].join(map(str.ljust, row, widths)) for i, row in enumerate(rows)][::-1]


def _panel(panel: Panel, font: _Font) -> list[str]:
    blocks = [_lines(figure, font) for figure in panel.figures]
    for block, figure in zip(blocks, panel.figures, strict=True):
        if panel.captions and not (isinstance(figure.subject, SchroderPath) and figure.marked):
            block.append("")  # where a path has its marks, so that all stand on one line
    caption = [", ".join(panel.captions)] if panel.captions else []
    return _side_by_side(blocks, "  ") + caption


def text_art(x: Any, mark: bool, unicode: bool) -> Any:
    """Return Sage's character art."""
    font = _UNICODE if unicode else _ASCII
    panels = panels_of(x, mark, limits.TEXT_PARTS, "text art")
    lines = _side_by_side([_panel(panel, font) for panel in panels], f" {font.arrow} ")
    lines = [line.rstrip() for line in lines]
    if unicode:
        return UnicodeArt(lines, baseline=0)
    return AsciiArt([line.encode("ascii", "replace").decode() for line in lines], baseline=0)
