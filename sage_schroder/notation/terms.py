"""Read the terms of a sequence, and the index of the first, from whatever holds them."""

import re
from collections.abc import ItemsView, Iterable, Mapping, Set
from itertools import dropwhile, pairwise
from typing import Any, NamedTuple

from sage.rings.infinity import infinity
from sage.rings.integer import Integer
from sage.rings.laurent_series_ring_element import LaurentSeries
from sage.rings.lazy_series import LazyModuleElement
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.power_series_ring_element import PowerSeries
from sage.structure.element import Matrix

from sage_schroder.notation.exact_numbers import NUMBER, as_sage_number, is_symbolic, read_number
from sage_schroder.notation.items import FLINT_SERIES, items_of
from sage_schroder.notation.oeis import data_of_entry
from sage_schroder.notation.tabular import (
    DOTS,
    Sheet,
    are_consecutive,
    check_labels,
    read_cell,
    read_table,
    text_of,
    text_of_items,
)
from sage_schroder.notation.written_series import read_written_series
from sage_schroder.support.arguments import integer, is_integer, quote
from sage_schroder.support.budget import afford, operations

_SAGE_SERIES = Polynomial, MPolynomial, LaurentPolynomial, PowerSeries, LaurentSeries
_BYTES_PER_TERM = 200  # with the copies that its users make


class Terms(NamedTuple):
    """Consecutive terms, and the index of the first if the input states it."""

    values: list[Any]
    first: int | None = None


class _Series(NamedTuple):
    """Coefficients by exponent. The others are 0 up to the precision, or else up to the last."""

    coefficients: dict[int, Any]
    precision: int | None
    zero: Any = Integer(0)


_Indexed = dict[int, Any]


def read_terms(given: object) -> Terms:
    """
    Return the terms in a list, a dictionary, pairs of index and term, a series, text or a file.

    Integers and fractions of any library become Sage's. Other terms are left as they are.
    """
    found = _read(given)
    if isinstance(found, Terms):
        return found
    if isinstance(found, _Series):
        first = min([0, *found.coefficients])
        stop = max([-1, *found.coefficients]) + 1 if found.precision is None else found.precision
        count = stop - first
        afford(f"a list of {quote(count)} terms", operations(200 * count), _BYTES_PER_TERM * count)
        return Terms([found.coefficients.get(n, found.zero) for n in range(first, stop)], first)
    indices = sorted(found)
    for index, following in pairwise(indices):
        if following != index + 1:
            raise ValueError(
                f"the index {index} is followed by {following}: give the term of each index, "
                "also where it is 0, or give terms alone, all on one line"
            )
    return Terms([found[index] for index in indices], indices[0] if indices else None)


def read_coefficients(given: object) -> dict[int, Any]:
    """Return the coefficients of a polynomial by exponent. One that the input leaves out is 0."""
    found = _read(given)
    if isinstance(found, Terms):
        return dict(enumerate(found.values, found.first or 0))
    return found.coefficients if isinstance(found, _Series) else found


def read_entry(value: object, name: str) -> Any:
    """Return one term, which may be the text of a number; ``name`` is for the error."""
    return read_number(read_cell(value), name) if isinstance(value, str) else as_sage_number(value)


def _read(given: object) -> Terms | _Series | _Indexed:
    if isinstance(given, LazyModuleElement):
        raise ValueError("a lazy series has no last term: give a list of its first coefficients")
    if isinstance(given, _SAGE_SERIES):
        return _of_series(given)
    if isinstance(given, Mapping):
        return _of_pairs(given.items())
    if isinstance(given, ItemsView):
        return _of_pairs(given)
    if isinstance(given, Matrix):
        return _of_items(list(map(list, given.rows())))
    if (text := text_of(given)) is not None:
        return _of_text(text)
    if (items := items_of(given)) is not None:
        return _of_items(items)
    if is_symbolic(given) or isinstance(given, FLINT_SERIES):
        text = str(given)
        if text.startswith("[") or NUMBER.fullmatch(text) or read_written_series(text):
            return _of_text(text)
        raise ValueError(f"{quote(given)} is no series with rational coefficients: expand it")
    reason = ", which has no order" if isinstance(given, Set) else ""
    raise ValueError(f"give a list of terms or their text, not {quote(given)}{reason}")


def _of_series(series: Any) -> _Series:
    if series.parent().ngens() != 1:
        raise ValueError(f"{quote(series)} must be a polynomial in one variable, or such a series")
    is_truncated = isinstance(series, (PowerSeries, LaurentSeries)) and series.prec() != infinity
    known = series.laurent_polynomial() if isinstance(series, LaurentSeries) else series
    coefficients = {int(e if is_integer(e) else e[0]): c for e, c in known.dict().items()}
    precision = int(series.prec()) if is_truncated else None
    return _Series(coefficients, precision, series.base_ring()(0))


def _of_pairs(pairs: Iterable[Any]) -> _Indexed:
    terms: _Indexed = {}
    for key, value in pairs:
        if isinstance(key, tuple):
            raise ValueError(f"an index is the value of one statistic, not {quote(key)}")
        index = integer(read_entry(key, "an index"), "an index")
        if index in terms:
            raise ValueError(
                f"the index {index} comes twice: two numbers to a row are an index and a term"
            )
        terms[index] = read_entry(value, f"the term of index {index}")
    return terms


def _of_items(items: list[Any]) -> Terms | _Series | _Indexed:
    are_words = all(isinstance(item, str) and re.fullmatch("[-+/0-9]*", item) for item in items)
    if not are_words and (text := text_of_items(items)) is not None:
        return _of_text(text)
    if items and all(isinstance(item, (list, tuple)) for item in items):
        return _of_table(Sheet([list(item) for item in items]))
    return Terms([read_entry(item, f"term {place}") for place, item in enumerate(items, 1)])


def _of_text(text: str) -> Terms | _Series | _Indexed:
    if series := read_written_series(text):
        return _Series(*series)
    data, offset = data_of_entry(text)
    found = _of_table(read_table(data))
    return Terms(found.values, offset) if isinstance(found, Terms) else found


def _of_table(table: Sheet) -> Terms | _Indexed:
    """Take rows as pairs of an index and a term where they can be, and else read along them."""
    rows, labels = table.rows, table.labels
    if rows and _is_word(rows[-1][-1:], DOTS):
        rows = [*rows[:-1], _without_end(rows[-1])]
    widths = list(map(len, rows))
    if labels is not None:
        if set(widths) == {1}:
            return _of_pairs(zip(labels, (row[0] for row in rows), strict=False))
        check_labels(labels)
    elif pairs := _pairs_in_columns(rows):
        return _of_pairs(pairs)
    elif _has_pairs(table.heading, widths):
        for row in rows:
            if len(row) != 2:
                line = quote(" ".join(map(str, row)))
                raise ValueError(f"a line of a b-file is an index and a term, not {line}")
        is_index = [name.lower() == "n" for name in table.heading]
        return _of_pairs([row[::-1] for row in rows] if is_index == [False, True] else rows)
    elif len(rows) > 2 and min(widths) > 1 and are_consecutive([row[0] for row in rows]):
        if not are_consecutive(widths):
            raise ValueError(_several_columns(widths[0] - 1))
        rows = [row[1:] for row in rows]  # a triangle, with the number of each row before it
    has_columns = len(table.heading) > 2 or labels is not None
    if has_columns and len(rows) > 1 and min(widths) == max(widths) > 1:
        raise ValueError(_several_columns(widths[0]))
    cells = (cell for row in rows for cell in row)
    return Terms([read_entry(cell, f"term {place}") for place, cell in enumerate(cells, 1)])


def _is_word(cells: list[Any], word: str) -> bool:
    return any(isinstance(cell, str) and cell == word for cell in cells)


def _without_end(row: list[Any]) -> list[Any]:
    row = row[:-1]
    return row[:-1] if _is_word(row[-1:], "") else row


def _pairs_in_columns(rows: list[list[Any]]) -> list[tuple[Any, Any]]:
    """Return the pairs of a table with a row of indices above a row of terms. Each may be named."""
    if len(rows) != 2:
        return []
    indices, terms = (list(dropwhile(_is_name, row)) for row in rows)
    if not (len(indices) == len(terms) > 3 and are_consecutive(indices)):
        return []
    if not _is_name(rows[0][0]):
        raise ValueError(
            "the first of these two rows is ambiguous, as indices or as terms: "
            "start it with n, or give the terms on one line"
        )
    return list(zip(indices, terms, strict=True))


def _is_name(cell: object) -> bool:
    return isinstance(cell, str) and cell[:1].isalpha()


def _has_pairs(heading: tuple[str, ...], widths: list[int]) -> bool:
    """Most rows have two numbers, so any other is a fault in a list of pairs."""
    if len(heading) == 2 and heading[0].isalpha() and set(widths) == {1}:
        return True
    pairs = widths.count(2)
    return 2 * pairs > len(widths) and (pairs > 1 or len(heading) == 2)


def _several_columns(count: int) -> str:
    return f"this table has {count} columns of numbers: give one, with or without its indices"
