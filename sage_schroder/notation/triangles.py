"""Read the rows of a triangle or a matrix, from whatever holds them."""

from collections.abc import Mapping, Sequence
from math import isnan
from typing import Any

from sage.rings.integer import Integer
from sage.structure.element import Matrix

from sage_schroder.notation.exact_numbers import is_symbolic
from sage_schroder.notation.items import items_of
from sage_schroder.notation.oeis import data_of_entry
from sage_schroder.notation.tabular import (
    DOTS,
    Sheet,
    are_consecutive,
    check_labels,
    read_table,
    text_of,
    text_of_items,
)
from sage_schroder.notation.terms import read_coefficients, read_entry, read_terms
from sage_schroder.support.arguments import integer, quote
from sage_schroder.support.budget import afford

_BYTES_PER_CELL = 160  # with the copies that its users make
_BLANKS = "", ".", "-", "·", DOTS
_ADVICE = "from_terms reads a flat list of terms, or a b-file"


def read_rows(given: object) -> list[list[Any]]:
    """Return the rows of a matrix, a list of rows, a dictionary by row and column, or text."""
    return _entries(_required_table(given).rows)


def read_triangle(given: object) -> list[list[Any]]:
    """Return rows as :func:`read_rows` does. Text may have bare numbers of rows and columns."""
    rows = _required_table(given).rows
    if len(rows) > 2 and {len(row) for row in rows} == {2} and _are_labelled(rows):
        raise ValueError(f"these rows are pairs of an index and a term; {_ADVICE}")
    return _entries(_triangle_in(rows) or rows)


def read_triangle_terms(given: object) -> list[Any]:
    """Return the terms of a triangle by rows. The zeros that fill a matrix are no terms."""
    text = text_of(given)
    source = given if text is None else data_of_entry(text)[0]
    source = items if not isinstance(source, Matrix) and (items := items_of(source)) else source
    table = _table(source)
    if table and (rows := _triangle_in(table.rows)):
        return [entry for n, row in enumerate(_entries(rows)) for entry in row[: n + 1]]
    return read_terms(source).values


def has_diagonal(rows: Sequence[Sequence[Any]]) -> bool:
    """Return whether the last entry of each row that is not 0 is on the diagonal."""
    return all(
        len(row) > n and not _is_zero(row[n]) and all(map(_is_zero, row[n + 1 :]))
        for n, row in enumerate(rows)
    )


def _is_zero(cell: object) -> bool:
    return not (cell.strip("0.") if isinstance(cell, str) else cell)


def _are_labelled(rows: list[list[Any]]) -> bool:
    return all(rows) and are_consecutive([row[0] for row in rows])


def _triangle_in(rows: list[list[Any]]) -> list[list[Any]] | None:
    """Return the rows, if they have the shape of a triangle once any margins are cut off."""
    candidates = [rows]
    if rows and rows[0] and isinstance(rows[0][0], str):
        if len(rows[0]) > 2 and are_consecutive(rows[0]):
            candidates.append(rows[1:])
        candidates += [[row[1:] for row in part] for part in candidates if _are_labelled(part)]
    return next((part for part in candidates if len(part) > 1 and has_diagonal(part)), None)


def _required_table(given: object) -> Sheet:
    table = _table(given)
    if table is None:
        raise ValueError(
            f"give a list of rows, a matrix or their text, not {quote(given)}; {_ADVICE}"
        )
    return table


def _table(given: object) -> Sheet | None:
    if isinstance(given, Matrix):
        return Sheet([list(row) for row in given.rows()])
    if isinstance(given, Mapping):
        return _table_of_mapping(given)
    items = None if (text := text_of(given)) is not None else items_of(given)
    if items is not None and (text := text_of_items(items)) is None:
        rows = list(map(_row, items))
        return None if None in rows else Sheet([row for row in rows if row is not None])
    if is_symbolic(given):  # a matrix of PARI's, or its vector of rows
        text = str(given)
    return None if text is None else _table_of_text(text)


def _row(given: object) -> list[Any] | None:
    if isinstance(given, Mapping):
        return _dense(read_coefficients(given))
    cells = items_of(given)
    while cells and _is_blank(cells[-1]):
        cells.pop()
    return cells


def _is_blank(cell: object) -> bool:
    if isinstance(cell, str):
        return cell.strip() in _BLANKS
    return cell is None or (isinstance(cell, float) and isnan(cell))


def _dense(entries: dict[int, Any]) -> list[Any]:
    """Return the list with these entries, and 0 elsewhere."""
    if min(entries, default=0) < 0:
        raise ValueError(f"rows and columns are numbered from 0 up, not from {min(entries)}")
    length = max(entries, default=-1) + 1
    afford(
        f"a triangle of {quote(length)} rows or columns", memory=_BYTES_PER_CELL * length**2 // 2
    )
    return [entries.get(k, Integer(0)) for k in range(length)]


def _table_of_mapping(given: Mapping[Any, Any]) -> Sheet | None:
    """The keys are pairs of a row and a column, or else the numbers of the rows."""
    if all(isinstance(key, tuple) and len(key) == 2 for key in given):
        return _table_of_triples([[*key, entry] for key, entry in given.items()])
    rows = {integer(n, "the number of a row"): _row(row) for n, row in given.items()}
    if None in rows.values():
        return None
    check_labels(sorted(rows))
    return Sheet([rows[n] or [] for n in sorted(rows)])


def _table_of_triples(triples: list[list[Any]]) -> Sheet:
    rows: dict[int, dict[int, Any]] = {}
    for *place, entry in triples:
        n, k = (integer(read_entry(i, "an index"), "an index") for i in place)
        if k in rows.setdefault(n, {}):
            raise ValueError(f"the entry ({n}, {k}) comes twice")
        rows[n][k] = entry
    return Sheet([row or [] for row in _dense({n: _dense(row) for n, row in rows.items()})])


def _table_of_text(text: str) -> Sheet | None:
    table = read_table(text)
    rows = [_row(row) or [] for row in table.rows]
    if max(map(len, rows), default=0) < 2:
        return None
    check_labels(table.labels or [])
    names = [name.lower() for name in table.heading]
    if {"n", "k"} <= set(names) or names[2:] == ["count"]:
        if {len(row) for row in rows} == {3}:
            return _table_of_triples(_in_order(rows, names))
        if len(names) > 2:
            raise ValueError("each line must have three cells: its row, its column and the entry")
    if table.labels is None and names[:1] == ["n"] and len(names) > 2:
        check_labels([integer(read_entry(row[0], "a label"), "a label") for row in rows if row])
        rows = [row[1:] for row in rows]
    return Sheet(rows) if len(rows) > 1 else None


def _in_order(triples: list[list[Any]], names: list[str]) -> list[list[Any]]:
    """Put the columns named n and k first."""
    if len(names) != 3 or not {"n", "k"} <= set(names):
        return triples
    n, k = names.index("n"), names.index("k")
    return [[triple[n], triple[k], triple[3 - n - k]] for triple in triples]


def _entries(rows: list[list[Any]]) -> list[list[Any]]:
    return [
        [read_entry(cell, f"the entry ({n}, {k})") for k, cell in enumerate(row)]
        for n, row in enumerate(rows)
    ]
