"""Read the forms in which several families are written: trees in brackets, and rows of numbers."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from sage_schroder.kernels import schroder_trees, trees
from sage_schroder.sets.reading import (
    Fault,
    as_list,
    as_typeset,
    check_room,
    is_instance,
    symbol_at,
)
from sage_schroder.support.arguments import is_integer, quote

NUMBER = r"\s*(-?\d{1,18})\s*"
"""An entry of a row. A longer number is past every limit."""

_DOTS = str.maketrans("·•", "..")
_PUNCTUATION = str.maketrans("[]{},*", "()()  ")
_LONG_LEAF = re.compile(r"[A-Za-z](?:_\(\w+\)|_?\d+|_[a-z]|[₀-₉]+)|\(\s*\)")
_SHORT_LEAF = re.compile("[A-Za-z•]")
_SPACE = re.compile(r"[^\S ]")
_NO_FILLER = re.compile(r"[^\s,;:()\[\]{}]")


@contextmanager
def reading(x: object, what: str) -> Iterator[None]:
    """Turn a fault into a ValueError that says that ``x`` is not ``what``."""
    try:
        yield
    except Fault as fault:
        shown = "this OrderedTree" if _is_ordered_tree(x) else quote(x)  # its repr recurses
        raise ValueError(f"{shown} is not {what}: {fault}") from None


def _is_ordered_tree(x: object) -> bool:
    return is_instance(x, "sage.combinat.ordered_tree", "OrderedTree")


def _misplaced(text: str, place: int, expected: str) -> Fault:
    found = f"character {place + 1} is {symbol_at(text, place)}" if text[place:] else "it ends"
    return Fault(f"{found} where there should be {expected}")


def binary_tree(text: str, labels: str, largest: int | None) -> bytes:
    """Return the postfix code of ``(LEFT LABEL RIGHT)``, with ``+`` and ``-`` for the labels."""
    spaced = as_typeset(text).translate(_DOTS | str.maketrans("+-" + labels, "??+-"))
    packed = "".join(spaced.split())
    check_room(len(packed) // 4, largest, "the number of nodes")
    result, expected = trees.read_brackets(packed.encode("ascii", "replace"))
    if expected is None:
        return result
    found = next(islice(re.finditer(r"\S", spaced), result, None), None)
    expected = expected.translate(str.maketrans("+-", labels))
    raise _misplaced(text, found.start() if found else len(text), expected)


def plane_tree(text: str, largest: int | None) -> bytes:
    """Return the code of a Schröder tree whose leaves are dots, letters or empty brackets."""
    plain = _SPACE.sub(" ", as_typeset(text)).translate(_PUNCTUATION)
    plain = _SHORT_LEAF.sub(".", _LONG_LEAF.sub(lambda leaf: ".".ljust(len(leaf[0])), plain))
    check_room(plain.count("."), largest, "the number of leaves")
    result, expected = schroder_trees.read_text(plain.encode("ascii", "replace"))
    if expected is None:
        return result
    raise _misplaced(text, result, expected)


def nested_plane_tree(tree: Any, largest: int | None) -> bytes:
    """
    Return the code of a Schröder tree in which each node is the list of its children.

    A few lists that share their items can make a huge tree, so each list is read only once.
    """
    code = bytearray()
    pending = [(tree, -1)]  # a node that has been entered waits with the start of its code
    spans: dict[int, slice | None] = {}
    while pending:
        node, start = pending.pop()
        if start >= 0:
            code += b"1".ljust(len(node) - 1, b"2")
            spans[id(node)] = slice(start, len(code))
        elif not (isinstance(node, (list, tuple)) or _is_ordered_tree(node)):
            raise Fault(f"{quote(node)} is not a list of children, nor an OrderedTree")
        elif len(node) == 1:
            before = len(code) - code.count(b"2") + sum(start >= 0 for _, start in pending)
            raise Fault(f"node {before + 1} in pre-order has just one child")
        elif not len(node):
            code += b"."
        elif id(node) not in spans:
            spans[id(node)] = None
            pending += [(node, len(code)), *((child, -1) for child in reversed(list(node)))]
        elif span := spans[id(node)]:
            check_room((len(code) + span.stop - span.start) // 2, largest, "the number of leaves")
            code += code[span]
        else:
            raise Fault("it contains itself")
    return bytes(code)


def table(text: str, row: re.Pattern[str], what: str, start: int = 0) -> list[list[str]]:
    """Return, for each group of ``row``, its values from ``start`` on. Punctuation parts rows."""
    plain = as_typeset(text)
    pieces, step = row.split(plain[start:]), row.groups + 1
    if _NO_FILLER.search("".join(pieces[::step]).rstrip().removesuffix(".")):
        blanked = row.sub(lambda found: " " * len(found[0]), plain[start:])
        raise _misplaced(text, start + next(_NO_FILLER.finditer(blanked)).start(), what)
    if sum(map(plain.count, "([{")) != sum(map(plain.count, ")]}")):
        raise Fault("its brackets do not match, so it may have been cut short")
    return [pieces[group::step] for group in range(1, step)]


def rows(x: object, numbers: int, others: int, what: str) -> Iterator[list[Any]]:
    """Yield the rows of a list, each of so many integers and then so many other items."""
    items = as_list(x)
    if items is None:
        raise Fault(f"give text, or a list in which each item is {what}")
    for item in items:
        row = as_list(item, numbers + others)
        if row is None or len(row) != numbers + others or not all(map(is_integer, row[:numbers])):
            raise Fault(f"{quote(item)} is not {what}")
        yield [*map(int, row[:numbers]), *row[numbers:]]
