"""Read a path, or factors of paths, as people type and paste them."""

import re
from typing import Any

from sage_schroder import limits
from sage_schroder.families.paths.steps import (
    DYCK_HINT,
    GRID_LETTERS,
    LETTERS,
    Notation,
    UnknownStep,
    as_vector,
    is_dyck_word,
    read_steps,
)
from sage_schroder.kernels.paths import first_bad_step
from sage_schroder.sets.elements import CodedElement
from sage_schroder.sets.reading import (
    Fault,
    as_collection,
    as_typeset,
    without_full_stop,
)
from sage_schroder.support.arguments import is_integer, quote

__all__ = ["EMPTY_PATH", "GRID_LETTERS", "read_factor", "read_factors", "read_path"]


EMPTY_PATH = "ε"


def read_path(x: object, notation: Notation = LETTERS, largest: int | None = None) -> bytes:
    """
    Return the steps of a path, or raise a ValueError that names the first fault.

    A long path whose semilength is past ``largest`` is refused before it is built.
    """
    try:
        try:
            steps = read_steps(x, notation, None if largest is None else 2 * largest, plus=False)
        except UnknownStep as unknown:
            _check_above_ground(unknown.before, notation)
            raise Fault(unknown.explained(notation)) from None
        _check_above_ground(steps, notation)
        if height := steps.count(b"U") - steps.count(b"D"):
            is_binary = 2 * height == len(steps) and b"D" not in steps
            in_letters = isinstance(x, str) and "0" not in x
            hint = f"; 0 is a level step: {DYCK_HINT}" if is_binary and not in_letters else ""
            raise Fault(
                f"it ends at height {height} after step {len(steps)}, not at height 0{hint}"
            )
    except Fault as fault:
        raise ValueError(f"{quote(x)} is not a Schröder path: {fault}") from None
    return steps


def read_factor(word: object) -> str:
    """Return a non-empty word in U, H, D and +, which repeats the step before it."""
    try:
        given = str(word) if isinstance(word, CodedElement) else word
        steps = read_steps(given, LETTERS, None, plus=True)
    except UnknownStep as unknown:
        reason = unknown.explained(LETTERS)
    except Fault as fault:
        reason = str(fault)
    else:
        if steps:
            return steps.decode()
        reason = "it has no step"
    raise ValueError(f"{quote(word)} is not a factor of a path: {reason}")


def read_factors(x: object) -> list[str]:
    """Return one factor, or any finite collection of them, as a sorted list without repeats."""
    if isinstance(x, str):
        words: list[Any] | None = _split_factors(x)
    elif isinstance(x, CodedElement) or is_dyck_word(x):
        words = [x]
    else:
        words = as_collection(x, limits.FACTORS, "factors")
    if words is None:
        raise ValueError(f'give a factor or a list of them, such as ["UH", "DU"], not {quote(x)}')
    if words and isinstance(x, (list, tuple)) and all(map(is_integer, words)):
        words = [x]
    elif words and all(as_vector(word) in LETTERS.vectors for word in words):
        raise ValueError(f"{quote(x)} is ambiguous, as a pair is a step or two rises: use letters")
    limits.check_limit(len(words), limits.FACTORS, "the number of factors")
    return sorted(set(map(read_factor, words)))


def _split_factors(x: str) -> list[Any]:
    """Commas and spaces can part steps as well as factors, so some text is either."""
    text = without_full_stop(as_typeset(x)).strip()
    if not re.search("[A-Za-z]", text):
        return [x]
    if re.fullmatch(r"\[[^\[\]]*\]|\{.*\}", text):
        text = text[1:-1]
    words = [word for word in re.split(r"[,;]|\band\b", text) if word.strip()]
    pieces = words if len(words) > 1 else text.split()
    if len(pieces) > 1 and all(
        re.fullmatch(r"\s*[A-Za-z]\s*" if pieces is words else "[A-Za-z+]{2,}", piece)
        for piece in pieces
    ):
        raise ValueError(f"{quote(x)} could be one factor or several: give a list of words")
    return words if len(words) > 1 else [x]


def _check_above_ground(steps: bytes, notation: Notation) -> None:
    if (bad := first_bad_step(steps)) < len(steps):
        raise Fault(f"step {bad + 1} goes below the {notation.ground}")
