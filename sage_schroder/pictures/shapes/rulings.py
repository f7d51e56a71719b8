"""Horizontal and vertical lines in characters, joined where they meet."""

from collections import defaultdict
from collections.abc import Iterable

from sage_schroder.pictures.layout import CharacterGrid

GridCell = tuple[int, int]

_LEFT, _RIGHT, _UP, _DOWN = 1, 2, 4, 8
_UNICODE, _ASCII = " ───│┘└┴│┐┌┬│┤├┼", " ---|+++|+++|+++"


def ruled(lines: Iterable[tuple[GridCell, GridCell]], unicode: bool) -> CharacterGrid:
    """Return the cells of lines, each from a (row, column) down or to the right to another."""
    arms: dict[GridCell, int] = defaultdict(int)
    for (top, left), (bottom, right) in lines:
        for column in range(left, right):
            arms[top, column] |= _RIGHT
            arms[top, column + 1] |= _LEFT
        for row in range(top, bottom):
            arms[row, left] |= _DOWN
            arms[row + 1, left] |= _UP
    return {cell: (_UNICODE if unicode else _ASCII)[arm] for cell, arm in arms.items()}
