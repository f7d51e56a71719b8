"""Pictures in characters."""

from itertools import zip_longest

from sage.typeset.ascii_art import AsciiArt
from sage.typeset.unicode_art import UnicodeArt

from sage_schroder.pictures.layout import CharacterGrid, Layout, Panel


def _lines(cells: CharacterGrid) -> list[str]:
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


def _panel(panel: Panel, unicode: bool) -> list[str]:
    blocks = [_lines(figure.cells(unicode)) for figure in panel.figures]
    for block, figure in zip(blocks, panel.figures, strict=True):
        if panel.captions and not figure.has_marks_beneath():
            block.append("")  # so that all stand on one line
    caption = [", ".join(panel.captions)] if panel.captions else []
    return _side_by_side(blocks, "  ") + caption


def text_art(layout: Layout, unicode: bool) -> AsciiArt | UnicodeArt:
    """Return Sage's character art."""
    layout.check_legible("text art")
    panels = layout.marked_panels()
    lines = _side_by_side([_panel(p, unicode) for p in panels], " → " if unicode else " -> ")
    lines = [line.rstrip() for line in lines]
    if unicode:
        return UnicodeArt(lines, baseline=0)
    return AsciiArt([line.encode("ascii", "replace").decode() for line in lines], baseline=0)
