"""The ways to write a sequence of steps: letters with powers, rises, and vectors."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from sage.combinat.permutation import Permutation

from sage_schroder.notation.characters import (
    BRACKETS,
    EMPTY_WORDS,
    as_typeset,
    symbol_at,
    without_full_stop,
)
from sage_schroder.notation.faults import Fault, check_room
from sage_schroder.notation.items import items_of
from sage_schroder.support.arguments import integer, is_instance, is_integer, quote


class StepNotation(NamedTuple):
    """The ways to write the steps U, H and D, and the line that a path stays above."""

    letters: Mapping[str, str]
    rises: Mapping[int, str]
    vectors: Mapping[tuple[int, ...], str]
    names: str
    ground: str


LETTERS = StepNotation(
    letters={"U": "U", "D": "D", "H": "H", "F": "H", "L": "H"},
    rises={1: "U", 0: "H", -1: "D"},
    vectors={(1, 1): "U", (1, -1): "D", (2, 0): "H"},
    names="U, D or H",
    ground="axis",
)
GRID_LETTERS = StepNotation(
    letters={"N": "U", "E": "D", "D": "H"},
    rises={},
    vectors={(0, 1): "U", (1, 0): "D", (1, 1): "H"},
    names="N, E or D",
    ground="diagonal",
)

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_NUMBER = r"[-+]?(?:0|[1-9][0-9]{0,30})"
_TOKEN = re.compile(
    rf"""(?P<letters>[A-Za-z]+) | (?P<space>[\s,;·'"]+)
    | (?P<vector>[(\[{{] \s*(?P<run>{_NUMBER})\s* , \s*(?P<rise>{_NUMBER})\s* [)\]}}])
    | (?P<open>[(\[{{⟨]) | (?P<close>[)\]}}⟩])
    | (?P<power>\^\s*[0-9]+ | \^\s*\{{\s*[0-9]+\s*\}} | [{_SUPERSCRIPTS}]+)
    | (?P<plus>\^\s*\{{\s*\+\s*\}} | (?:\^\s*)?\+ | ⁺) | (?P<other>.)""",
    re.VERBOSE,
)
_PAST_ANY_LIMIT = 10**30
DYCK_HINT = "for a Dyck word, give DyckWord(...)"


class UnknownStep(Exception):
    """What is no step: the ``item``, which is ``shown`` so, after the steps ``before`` it."""

    def __init__(self, before: bytes, item: object, shown: str) -> None:
        self.before, self.item, self.shown = before, item, shown

    def explained(self, notation: StepNotation) -> str:
        """Say what should stand there, and name the other notation if the item belongs to one."""
        item, expected, hint = self.item, notation.names, ""
        if isinstance(item, tuple):
            expected = "one of " + ", ".join(map(str, notation.vectors))
        elif notation.rises and not isinstance(item, str):
            expected = "1, 0 or -1"
        if isinstance(item, bool):
            hint = f"; {DYCK_HINT}"
        elif isinstance(item, tuple) and item == (0, 0):
            hint = "; give the steps of the path, not its points"
        elif isinstance(item, (str, tuple)) and item in ("N", "E", "n", "e", (0, 1), (1, 0)):
            hint = "; SchroderPath.from_square_grid reads N, E and D, or (0, 1), (1, 0) and (1, 1)"
        elif isinstance(item, str) and item.isdigit() and self.before:
            hint = "; a power is written as in U^2"
        return f"step {len(self.before) + 1} is {self.shown}, not {expected}{hint}"


def is_dyck_word(x: object) -> bool:
    return is_instance(x, "sage.combinat.dyck_word", "DyckWord")


def read_steps(x: Any, notation: StepNotation, most: int | None, plus: bool) -> bytes:
    """Return any word of steps, if need be with ``plus`` signs; see ``check_room`` for ``most``."""
    if isinstance(x, str):
        return _read_text(x, notation, most, plus)
    if is_dyck_word(x) and notation.rises:
        return "".join("U" if step else "D" for step in x).encode()
    items = None if isinstance(x, Permutation) else items_of(x, most)
    if items is None:
        raise Fault("give a word, a list of steps or a DyckWord")
    return _read_items(items, notation)


def as_vector(item: object) -> tuple[int, ...] | None:
    try:
        pair = items_of(item, 2)
    except ValueError:
        return None
    if pair is None or len(pair) != 2 or not all(map(is_integer, pair)):
        return None
    return tuple(map(int, pair))


def _read_items(items: list[Any], notation: StepNotation) -> bytes:
    steps: list[str] = []
    for item in items:
        if isinstance(item, str):
            step = notation.letters.get(item.strip().upper())
        elif is_integer(item):
            step = notation.rises.get(integer(item, "a step"))
        elif vector := as_vector(item):
            item, step = vector, notation.vectors.get(vector)
        else:
            step = None
        if step is None:
            raise UnknownStep("".join(steps).encode(), item, quote(item))
        steps.append(step)
    return "".join(steps).encode()


def _read_text(x: str, notation: StepNotation, most: int | None, plus: bool) -> bytes:
    text = without_full_stop(as_typeset(x))
    inner = text.lstrip()
    if inner and BRACKETS.get(inner[0]) == inner[-1]:
        inner = inner[1:-1].strip()
    if inner in EMPTY_WORDS:
        return b""
    if re.fullmatch(r"[\s,]*[-+]?[0-9][-+0-9\s,]*", inner):
        return _read_rises(inner, notation, most)

    _check_length(text, most, plus)
    table = str.maketrans(dict(notation.letters))
    stranger = re.compile(f"[^{''.join(notation.letters)}]")
    steps, opened, start = bytearray(), [], 0
    for token in _TOKEN.finditer(text):
        kind, place = token.lastgroup, token.start()
        if kind == "letters":
            word = token[0].upper()
            unknown = stranger.search(word)
            steps += word[: unknown.start() if unknown else None].translate(table).encode()
            if unknown:
                place += unknown.start()
                raise UnknownStep(bytes(steps), text[place], symbol_at(x, place))
            start = len(steps) - 1
        elif kind == "vector":
            vector = int(token["run"]), int(token["rise"])
            if vector not in notation.vectors:
                raise UnknownStep(bytes(steps), vector, str(vector))
            start = len(steps)
            steps += notation.vectors[vector].encode()
        elif kind == "open":
            opened.append(len(steps))
        elif kind == "close":
            start = opened.pop()
        elif kind == "power":
            if (exponent := _exponent(token[0])) != 1 and start < len(steps):
                steps[start:] = steps[start:] * exponent
        elif kind == "plus" and plus:
            steps += b"+"
        elif kind != "space":
            raise UnknownStep(bytes(steps), text[place], symbol_at(x, place))
    return bytes(steps)


def _read_rises(text: str, notation: StepNotation, most: int | None) -> bytes:
    if re.fullmatch("1[01]*0", text):
        raise Fault(f"rises need spaces or commas between them, and 0 is a level step; {DYCK_HINT}")
    words = text.replace(",", " ").split()
    check_room(len(words), most, "the number of steps")
    return _read_items([int(w) if re.fullmatch(_NUMBER, w) else w for w in words], notation)


def _exponent(power: str) -> int:
    digits = re.sub("[^0-9]", "", power.translate(str.maketrans(_SUPERSCRIPTS, "0123456789")))
    return int(digits.lstrip("0")[:30] or "0")  # thirty digits are past the limit already


def _check_length(text: str, most: int | None, plus: bool) -> None:
    """Check brackets and powers, and refuse what would expand to too many steps."""
    total = written = base = 0  # base is what a power would repeat; ^0 undoes what was written
    opened: list[tuple[int, int]] = []
    last = None
    for token in _TOKEN.finditer(text):
        kind, place = token.lastgroup, f"at character {token.start() + 1}"
        if kind == "space":
            continue
        if kind == "open":
            opened.append((token.start(), total))
            total = 0
        elif kind == "close":
            if not opened:
                raise Fault(f"the bracket {place} closes nothing")
            start, before = opened.pop()
            if BRACKETS[text[start]] != token[0]:
                raise Fault(f"the {token[0]} {place} does not match the {text[start]} before it")
            if last == "open" and token[0] == ")":
                raise Fault(f"the brackets {place} hold no step; {DYCK_HINT}")
            base, total = total, total + before
        elif kind == "power":
            if last not in ("letters", "vector", "close", "other"):
                raise Fault(f"the power {place} follows no step or bracket")
            added = min(base * (_exponent(token[0]) - 1), _PAST_ANY_LIMIT)
            total, written = total + added, written + max(added, 0)
        elif token[0] == "^" or (token[0][0] == "^" and not plus):
            raise Fault(f"the ^ {place} needs a whole number, as in U^2 or U^{{2}}")
        elif kind == "plus" and plus and last not in ("letters", "vector", "other"):
            raise Fault(f"the + {place} must follow a single step")
        else:
            length, base = len(token[0]) if kind == "letters" else 1, 1
            total, written = total + length, written + length
        last = kind
    if opened:
        raise Fault(f"the bracket at character {opened[-1][0] + 1} is never closed")
    check_room(total, most, "the number of steps")
    check_room(written, None, "the number of steps")
