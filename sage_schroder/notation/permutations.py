"""Read permutations as people type and paste them. Sage's own reader misreads text and tuples."""

import re
from collections.abc import Sequence
from typing import Any

from sage.combinat.permutation import Permutation

from sage_schroder.kernels.permutation_statistics import first_invalid
from sage_schroder.notation.characters import (
    BRACKETS,
    EMPTY_WORDS,
    as_typeset,
    symbol_at,
    without_full_stop,
)
from sage_schroder.notation.faults import (
    ALWAYS_READ,
    Fault,
    check_room,
    refusal,
)
from sage_schroder.notation.items import items_of
from sage_schroder.support.arguments import integer, is_instance, is_integer, quote
from sage_schroder.support.budget import afford, operations

BYTES_PER_ENTRY = 40
GROUP_ELEMENTS = "sage.groups.perm_gps.permgroup_element", "PermutationGroupElement"
_CYCLE = re.compile(r"\s*\(([^()]*)\)\s*,?")
PERMUTA_REPR = re.compile(r"Perm\(\(([0-9,\s]*)\)\)")
_MATHEMATICA_CYCLES = re.compile(r"Cycles\s*\[\s*\{(.*)\}\s*\]", re.DOTALL)
_LONG_ENTRY = r"\(\s*[0-9]{2,}\s*\)|\[\s*[0-9]{2,}\s*\]|\{\s*[0-9]{2,}\s*\}"


def read_permutation(x: Any, tuples: bool = True, largest: int | None = None) -> list[int]:
    """
    Return one-line notation, or raise a ValueError that names the first fault.

    A flat tuple is one line too, or is refused without ``tuples``. A long permutation whose length
    is past ``largest`` is refused before it is built.
    """
    try:
        if isinstance(x, Permutation):
            return _checked(list(x))
        if isinstance(x, str):
            return _read_text(x, largest)
        if is_instance(x, "permuta", "Perm"):
            return _checked([entry + 1 for entry in x])
        if is_instance(x, *GROUP_ELEMENTS):
            return _checked(list(x.domain()))
        if isinstance(x, range) and x:
            afford_permutation(x.index(x[-1]) + 1, largest)
            return _checked(list(x))
        items = items_of(x, largest)
        if items is None:
            raise Fault("give a list, a string, a list of cycles or a Permutation")
        if items and all(isinstance(item, tuple) for item in items):
            return _from_cycles(items, largest)
        if len(items) == 2 and all(
            is_instance(t, "sage.combinat.tableau", "Tableau") for t in items
        ):
            return _checked(list(Permutation(items)))
        if isinstance(x, tuple) and x and not tuples:
            raise ValueError(
                f"the tuple {quote(x)} is ambiguous, since Sage takes it for a cycle: "
                "give a list for one-line notation, or a list of tuples for cycles"
            )
        return _checked(items)
    except Fault as fault:
        raise refusal(x, "a permutation", fault) from None


def afford_permutation(n: int, largest: int | None = None) -> None:
    """Refuse to build a permutation that is too long; see ``check_room`` for ``largest``."""
    check_room(n, largest, "the length")
    if n > ALWAYS_READ:
        afford(f"a permutation of length {n}", operations(100 * n), BYTES_PER_ENTRY * n)


def _integers(items: list[Any]) -> list[int]:
    return items if set(map(type, items)) <= {int} else list(map(_entry, items))


def _entry(item: object) -> int:
    if isinstance(item, str) and re.fullmatch(r"\s*[0-9]{1,30}\s*", item):
        return int(item)
    if not is_integer(item):
        hint = "; cycles are written as tuples" if isinstance(item, list) else ""
        raise Fault(f"an entry must be an integer, not {quote(item)}{hint}")
    return integer(item, "an entry")


def _is_permutation(entries: list[int]) -> bool:
    return first_invalid(entries) == len(entries)


def _checked(items: list[Any]) -> list[int]:
    entries = _integers(items)
    index, n = first_invalid(entries), len(entries)
    if index == n:
        return entries
    if min(entries) == 0 and _is_permutation([entry + 1 for entry in entries]):
        raise Fault("it starts from 0, and entries start from 1")
    if 1 <= entries[index] <= n:
        raise Fault(f"the entry {entries[index]} is repeated")
    raise Fault(f"the entry {quote(entries[index])} is not between 1 and {n}")


def _from_cycles(cycles: Sequence[Sequence[object]], largest: int | None) -> list[int]:
    images: dict[int, int] = {}
    for cycle in (_integers(list(cycle)) for cycle in cycles):
        for entry, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            if entry < 1:
                raise Fault(f"a cycle has {quote(entry)}, and entries start from 1")
            if entry in images:
                raise Fault(f"the entry {quote(entry)} is repeated in its cycles")
            images[entry] = image
    n = max(images, default=0)
    afford_permutation(n, largest)
    return [images.get(entry, entry) for entry in range(1, n + 1)]


def _read_text(x: str, largest: int | None) -> list[int]:
    if re.fullmatch("[0-9, ]*", x):
        return _read_line(x.strip(), largest)
    text = without_full_stop(as_typeset(x))
    start = len(text) - len(text.lstrip())
    if found := PERMUTA_REPR.fullmatch(text, start):
        return _checked([entry + 1 for entry in _numbers(found[1])])
    if found := _MATHEMATICA_CYCLES.fullmatch(text, start):
        start, text = found.start(1), text[: found.end(1)].replace("{", "(").replace("}", ")")
        _check_characters(x, text, start, r"[^0-9,\s()]")
        return _from_cycles(_cycles(text[start:]), largest)
    opening = text[start : start + 1]
    if opening != "(" and opening in BRACKETS and not re.match(f"({_LONG_ENTRY}).", text[start:]):
        if BRACKETS[opening] != text[-1]:
            _check_characters(x, text, start + 1, r"[^0-9,\s()\[\]{}]")
            raise Fault(f"the {opening} at character {start + 1} is not closed at the end")
        start, text = start + 1, text[:-1]

    body = text[start:].strip()
    if body in EMPTY_WORDS:
        return []
    if len(body) <= 35 and re.fullmatch("[0-9A-Za-z]+", body) and set(body) > set("123456789"):
        if re.search("[Aa]", body):  # letters stand for the entries from 10 on
            return _checked([int(symbol, 36) for symbol in body])
    _check_characters(x, text, start, r"[^0-9,\s()\[\]{}]")
    if not re.search(r"[^0-9,\s]", body):
        return _read_line(body, largest)
    around = re.sub(_LONG_ENTRY, " ", body)
    if re.search("[0-9]", around) and not re.search(r"[^0-9,\s]", around):
        return _checked(_numbers(" ".join(re.findall(f"{_LONG_ENTRY}|[0-9]", body)), "()[]{}"))
    if re.match(r"[\[{]", body):
        raise Fault("a list of lists could be cycles or rows: write cycles as in (1,3)(2,4)")
    _check_characters(x, text, start, r"[\[\]{}]")
    cycles = _cycles(body)
    if "," not in body.replace("),", ")"):
        _check_not_run_together(cycles)
    return _from_cycles(cycles, largest)


def _check_characters(x: str, text: str, start: int, strangers: str) -> None:
    if stranger := re.compile(strangers).search(text, start):
        place = stranger.start()
        raise Fault(f"it has the character {symbol_at(x, place)} at position {place + 1}")


def _read_line(text: str, largest: int | None) -> list[int]:
    if text.isdigit():
        if len(text) > 9 and sorted(text) != list("0123456789"):
            raise Fault(
                "more than nine entries need spaces or commas between them, "
                "or brackets around those past 9"
            )
        text = " ".join(text)
    entries = _numbers(text)
    check_room(len(entries), largest, "the length")
    return _checked(entries)


def _numbers(text: str, ignored: str = "") -> list[int]:
    if re.search(r"\A\s*,|,\s*,", text):
        raise Fault("an entry is missing before a comma")
    if re.search("[0-9]{30}", text):
        raise Fault("an entry has thirty digits or more")
    return list(map(int, text.translate(dict.fromkeys(map(ord, "," + ignored), " ")).split()))


def _cycles(text: str) -> list[list[int]]:
    cycles, position = [], 0
    while cycle := _CYCLE.match(text, position):
        cycles.append(_numbers(cycle[1]))
        position = cycle.end()
    if rest := text[position:].strip():
        raise Fault(f"{quote(rest)} is not a cycle in brackets")
    return cycles


def _check_not_run_together(cycles: list[list[int]]) -> None:
    """Sage takes (132) for the fixed point 132, and a paper for three entries."""
    if any(len(cycle) > 1 for cycle in cycles):
        return
    points = [point for cycle in cycles for point in cycle]
    if _is_permutation(points):
        if len(points) > 9 and points != sorted(points):
            raise Fault("it is ambiguous, as fixed points or as one line: leave the brackets out")
        return
    for digits in map(str, points):
        if 1 < len(digits) == len(set(digits) - {"0"}):
            raise Fault(
                f"({digits}) is ambiguous: write ({','.join(digits)}) for a cycle, "
                f"{digits} for one-line notation, or ({digits},) for a fixed point"
            )
