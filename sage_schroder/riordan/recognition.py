"""Bring what users give as a triangle or a production matrix into rows, or say why it is none."""

from collections.abc import Iterable
from math import isqrt

from sage.structure.element import RingElement

from sage_schroder.notation.triangles import has_diagonal, read_triangle
from sage_schroder.riordan.entries import Row
from sage_schroder.support.arguments import describe


def _from_corner(rows: list[Row]) -> list[Row]:
    """Drop the first rows and columns that are all 0: sizes and values that nothing has."""
    top = next((n for n, row in enumerate(rows) if any(row)), len(rows))
    left = min((next(k for k, x in enumerate(row) if x) for row in rows if any(row)), default=0)
    return [row[left:] for row in rows[top:]]


def triangle_of(given: object) -> list[Row]:
    """Return two or more rows, each of which reaches the diagonal."""
    rows = _from_corner(read_triangle(given))
    if len(rows) < 2:
        raise ValueError("it takes at least two rows that are not 0 to determine an array")
    if not has_diagonal(rows) and len(rows) > 2 and has_diagonal(_from_corner(rows[1:])):
        raise ValueError(
            "not a Riordan array: the diagonal starts only in row 1, so try without row 0"
        )
    for n, row in enumerate(rows):
        if len(row) <= n:
            raise ValueError(
                f"not a Riordan array: row {n} needs {n + 1} entries to reach the diagonal, "
                f"which cannot be 0, and has {len(row)}"
            )
    return rows


def cut_into_rows(terms: Row) -> list[Row]:
    """Return rows of 1, 2, 3, ... terms. The last may be short."""
    if len(terms) < 3:
        raise ValueError("it takes at least two rows, or three terms, to determine an array")
    m = (isqrt(8 * len(terms) - 7) + 1) // 2
    return [terms[n * (n + 1) // 2 : (n + 1) * (n + 2) // 2] for n in range(m)]


def check_entries(given: Iterable[Row], forced: Iterable[Row], what: str) -> None:
    """Name the first entry that is not what columns 0 and 1 force. A forced row ends in zeros."""
    for n, (row, expected) in enumerate(zip(given, forced, strict=True)):
        for k, entry in enumerate(row):
            value: RingElement = expected[k] if k < len(expected) else 0
            if entry != value:
                reason = "columns 0 and 1 force" if k < len(expected) else "so far right it must be"
                raise ValueError(
                    f"not {what}: the entry ({n}, {k}) is {describe(entry)}, "
                    f"and {reason} {describe(value)}"
                )
