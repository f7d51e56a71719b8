"""Read a set of steps, and words in those steps: names with powers, rises or vectors."""

import re
import unicodedata
from collections.abc import Mapping, Set
from string import ascii_uppercase
from typing import Any, NamedTuple

from sage_schroder.notation.characters import (
    BRACKETS,
    EMPTY_WORDS,
    as_typeset,
    plain,
    without_full_stop,
)
from sage_schroder.notation.faults import Fault, check_room, misplaced, reading
from sage_schroder.notation.items import WholeObject, items_of, members_of
from sage_schroder.notation.steps import as_vector, is_dyck_word
from sage_schroder.support.arguments import is_integer, quote

_NUMBER = r"[-+]?[0-9]{1,30}"
_SYNTAX = r"""(?P<space>[\s,;·'"]+) | (?P<open>[(\[{⟨]) | (?P<close>[)\]}⟩])
    | (?P<power>\^\s*[0-9]{1,30} | \^\s*\{\s*[0-9]{1,30}\s*\} | [⁰¹²³⁴⁵⁶⁷⁸⁹]{1,30})"""
_VECTOR = rf"(?P<vector>\(\s*(?P<width>{_NUMBER})\s*,\s*(?P<rise>{_NUMBER})\s*\))"


class LatticeStep(NamedTuple):
    """One step of a path."""

    name: str
    width: int
    rise: int


def read_step_set(x: Any) -> tuple[LatticeStep, ...]:
    """Return the steps of a dictionary by name, or of a collection of vectors or rises."""
    with reading(x, "a set of steps"):
        given = list(x.values()) if isinstance(x, Mapping) else members_of(x, "steps")
        if given is None:
            raise Fault("give a list or a dictionary, such as [(1, 1), (1, -1)], and not text")
        if not given:
            raise Fault('give at least one, as in {"U": (1, 1), "D": (1, -1)} or [(1, 1), (1, -1)]')
        vectors = list(map(_vector, given))
        if isinstance(x, Set):
            vectors.sort(key=lambda vector: (-vector[1], vector[0]))
        names = list(x) if isinstance(x, Mapping) else _letters([rise for _, rise in vectors])
        for name in names:
            is_word = isinstance(name, str) and re.fullmatch(r"[^\W\d]\w*|\S", name)
            if not is_word or re.search(rf"{_SYNTAX}|[$~^.]", name, re.X) or plain(name) != name:
                raise Fault(f"the name {quote(name)} should be a letter or a word, such as U or U2")
        return tuple(
            LatticeStep(name, *vector) for name, vector in zip(names, vectors, strict=True)
        )


def _vector(item: object) -> tuple[int, int]:
    vector = (1, int(item)) if is_integer(item) else as_vector(item)
    if vector is None:
        raise Fault(f"{quote(item)} should be two integers, a width and a rise")
    if vector[0] < 1:
        raise Fault(f"the width of {vector} is not positive, and the size of a path is its width")
    return vector[0], vector[1]


def _letters(rises: list[int]) -> list[str]:
    letters = ["U" if rise > 0 else "D" if rise < 0 else "H" for rise in rises]
    if len(set(letters)) == len(letters):
        return letters
    if len(rises) <= len(ascii_uppercase):
        return list(ascii_uppercase[: len(rises)])
    return [f"S{i + 1}" for i in range(len(rises))]


class StepWords:
    """Reads and writes words in some steps. A word is a list of their indices."""

    def __init__(self, steps: tuple[LatticeStep, ...]) -> None:
        self.steps, self.names = steps, [step.name for step in steps]
        self.separator = " " if any(name[1:] for name in self.names) else ""
        self._indices = {name: i for i, name in enumerate(self.names)}
        if len({name.lower() for name in self.names}) == len(steps):
            for change in (str.lower, str.upper):
                self._indices |= {change(name): i for i, name in enumerate(self.names)}
        names = "|".join(map(re.escape, sorted(self._indices, key=len, reverse=True)))
        self._token = re.compile(f"(?P<name>{names}) | {_VECTOR} | {_SYNTAX}", re.X)

    def write(self, word: Any) -> str:
        """Return the text of a word."""
        return self.separator.join([self.names[index] for index in word])

    def read(self, x: Any, most: int | None = None) -> list[int]:
        """Return a word, or raise a fault. See ``check_room`` for ``most``."""
        if is_dyck_word(x):
            x = [1 if step else -1 for step in x]
        elif isinstance(x, str) and (rises := self._rises(x)):
            x = rises
        elif isinstance(x, (str, WholeObject)):
            return self._read_text(str(x), most)
        if (items := items_of(x, most)) is None:
            raise Fault("give a word, or a list of steps")
        return [self._step(item, place) for place, item in enumerate(items, 1)]

    def read_factor(self, x: object) -> tuple[int, ...]:
        """Return a word that is not empty."""
        with reading(x, "a factor of a path"):
            if not (word := self.read(x)):
                raise Fault("it has no step")
            return tuple(word)

    def read_factors(self, x: object) -> tuple[tuple[int, ...], ...]:
        """Return one factor, or a collection of them, in order and without repeats."""
        if isinstance(x, str):
            text = without_full_stop(as_typeset(x))
            words: Any = [w for w in re.split(r"[,;](?![^(]*\))", text.strip("[]{} ")) if w.strip()]
            words = words or [x]
            is_spelt = len(words) > 1 and all(word.strip() in self._indices for word in words)
            is_spaced = not self.separator and re.fullmatch(r"\s*\w\w+(\s+\w\w+)+", text)
            if is_spelt or is_spaced or self._rises(x)[1:]:
                raise ValueError(f"{quote(x)} could be one factor or several: give a list of words")
        else:
            words = (
                [x] if isinstance(x, WholeObject) or is_dyck_word(x) else members_of(x, "factors")
            )
        if words is None or any(map(is_integer, words)):
            raise ValueError(
                f'give a word or a list of words, such as ["UU", "DU"], not {quote(x)}'
            )
        return tuple(sorted(set(map(self.read_factor, words))))

    def _rises(self, x: str) -> list[int]:
        """Return the numbers in a text that has nothing else, unless a step is named so."""
        words = re.findall(r"[^\s,;]+", without_full_stop(as_typeset(x)).strip().strip("[]"))
        is_named = any(name in "+-0123456789" for name in self.names)
        is_numbers = not is_named and all(re.fullmatch(_NUMBER, word) for word in words)
        return list(map(int, words)) if is_numbers else []

    def _step(self, item: object, place: int) -> int:
        if isinstance(item, str):
            found = [self._indices[item.strip()]] if item.strip() in self._indices else []
        elif is_integer(item):
            found = [i for i, step in enumerate(self.steps) if step.rise == item]
        else:
            found = [i for i, step in enumerate(self.steps) if step[1:] == as_vector(item)]
        if len(found) != 1:
            names = ", ".join(self.names[i] for i in found or range(len(self.names)))
            raise Fault(f"step {place} is {quote(item)}, {'' if found else 'not '}one of {names}")
        return found[0]

    def _read_text(self, x: str, most: int | None) -> list[int]:
        text = without_full_stop(as_typeset(x))
        if text.strip() in EMPTY_WORDS and text.strip() not in self._indices:
            return []
        word, opened, place, base = list[int](), list[tuple[int, int]](), 0, None
        while place < len(text):
            token = self._token.match(text, place)
            kind = token and token.lastgroup
            is_paired = opened and BRACKETS[text[opened[-1][0]]] == text[place]
            if (
                not token
                or (kind == "power" and base is None)
                or (kind == "close" and not is_paired)
            ):
                raise misplaced(x, place, f"one of the steps {', '.join(self.names)}")
            if kind in ("name", "vector"):
                item = token[0] if kind == "name" else (int(token["width"]), int(token["rise"]))
                base = len(word)
                word.append(self._step(item, base + 1))
            elif kind == "open":
                opened.append((place, len(word)))
                base = None
            elif kind == "close":
                base = opened.pop()[1]
            elif kind == "power" and base is not None:
                power = int(re.sub(r"\D", "", unicodedata.normalize("NFKC", token[0])))
                check_room(base + (len(word) - base) * power, most, "the number of steps")
                word[base:], base = word[base:] and word[base:] * power, None
            place = token.end()
        if opened:
            raise Fault(f"the bracket at character {opened[-1][0] + 1} is never closed")
        return word
