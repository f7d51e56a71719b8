"""Read inversion sequences, and patterns whose entries may be equal."""

import re
from operator import index

from sage_schroder.notation.characters import as_typeset, without_full_stop
from sage_schroder.notation.faults import Fault, check_room, reading
from sage_schroder.notation.items import items_of, members_of
from sage_schroder.notation.patterns import split_basis
from sage_schroder.support.arguments import is_integer, quote

_NUMBERS = re.compile(r"[0-9]+(?:(?:\s*[,;]\s*|\s+)[0-9]+)*,?")


def _entries(x: object, most: int | None = None) -> list[int]:
    """Text is numbers with commas or spaces between them, or single digits with none."""
    if is_integer(x):
        raise Fault("write it as text or as a list, since a number loses its first zeros")
    if isinstance(x, str):
        text = without_full_stop(as_typeset(x)).strip()
        if text[:1] + text[-1:] in ("()", "[]", "{}"):
            text = text[1:-1].strip()
        if text in ("", "ε", "∅"):
            return []
        if not _NUMBERS.fullmatch(text):
            raise Fault("give its entries, as in '0 1 0 3'")
        words = list(text) if text.isdigit() else re.findall("[0-9]+", text)
        check_room(len(words), most, "the length")
        if stray := next((w for w in words if len(w) > 9 or w != str(int(w))), None):
            raise Fault(f"{quote(stray)} is no entry: put a space between any two, or none")
        return list(map(int, words))
    items = items_of(x, most)
    if items is None or not all(map(is_integer, items)):
        raise Fault("give text, or a list of integers")
    return list(map(int, items))


def read_inversion_sequence(x: object, most: int | None = None) -> list[int]:
    """Return the entries of an inversion sequence, or raise a ValueError."""
    with reading(x, "an inversion sequence"):
        entries = _entries(x, most)
        for i, entry in enumerate(entries):
            if not 0 <= entry <= i:
                raise Fault(f"entry {i + 1} is {quote(entry)}, and must be from 0 to {i}")
    return entries


def read_word_basis(basis: object) -> list[tuple[int, ...]]:
    """Return the patterns, each from 0 on, of one pattern, any finite collection, or text."""
    items = split_basis(basis) if isinstance(basis, str) else members_of(basis, "patterns")
    if items is None:
        items = [basis]
    elif items and all(is_integer(item) and index(item) <= len(items) for item in items):
        items = [items if items_of(basis) is not None else basis]
    return list(map(_read_pattern, items))


def _read_pattern(x: object) -> tuple[int, ...]:
    with reading(x, "a classical pattern"):
        entries = _entries(x)
        least = min(entries, default=0)
        if least not in (0, 1) or max(entries, default=-1) - least + 1 != len(set(entries)):
            raise Fault("its values must go up from 0, or from 1, with none left out")
    return tuple(entry - least for entry in entries)
