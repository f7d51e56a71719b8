"""Read rows of numbers: diagonals, rooms or columns."""

import re
from collections.abc import Iterator
from typing import Any

from sage_schroder.notation.characters import as_typeset
from sage_schroder.notation.faults import (
    Fault,
    misplaced,
)
from sage_schroder.notation.items import items_of
from sage_schroder.support.arguments import is_integer, quote

NUMBER = r"\s*(-?\d{1,18})\s*"
"""An entry of a row. A longer number is past every limit."""

_NO_FILLER = re.compile(r"[^\s,;:()\[\]{}]")


def rows_of_text(text: str, row: re.Pattern[str], what: str, start: int = 0) -> list[list[str]]:
    """Return, for each group of ``row``, its values from ``start`` on. Punctuation parts rows."""
    plain = as_typeset(text)
    pieces, step = row.split(plain[start:]), row.groups + 1
    if _NO_FILLER.search("".join(pieces[::step]).rstrip().removesuffix(".")):
        blanked = row.sub(lambda found: " " * len(found[0]), plain[start:])
        raise misplaced(text, start + next(_NO_FILLER.finditer(blanked)).start(), what)
    if sum(map(plain.count, "([{")) != sum(map(plain.count, ")]}")):
        raise Fault("its brackets do not match, so it may have been cut short")
    return [pieces[group::step] for group in range(1, step)]


def rows_of_list(x: object, numbers: int, others: int, what: str) -> Iterator[list[Any]]:
    """Yield the rows of a list, each of so many integers and then so many other items."""
    items = items_of(x)
    if items is None:
        raise Fault(f"give text, or a list in which each item is {what}")
    for item in items:
        row = items_of(item, numbers + others)
        if row is None or len(row) != numbers + others or not all(map(is_integer, row[:numbers])):
            raise Fault(f"{quote(item)} is not {what}")
        yield [*map(int, row[:numbers]), *row[numbers:]]
