"""Read factors of paths: words of steps, in which + repeats the step before it."""

import re
from typing import Any

from sage_schroder.notation.characters import as_typeset, without_full_stop
from sage_schroder.notation.faults import Fault
from sage_schroder.notation.items import WholeObject, members_of
from sage_schroder.notation.steps import (
    LETTERS,
    UnknownStep,
    as_vector,
    is_dyck_word,
    read_steps,
)
from sage_schroder.support.arguments import is_integer, quote
from sage_schroder.support.budget import Budget

_SECONDS_PER_FACTOR = 3e-5


def read_factor(word: object) -> str:
    """Return a non-empty word in U, H, D and +, which repeats the step before it."""
    try:
        given = str(word) if isinstance(word, WholeObject) else word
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
    elif isinstance(x, WholeObject) or is_dyck_word(x):
        words = [x]
    else:
        words = members_of(x, "factors")
    if words is None:
        raise ValueError(f'give a factor or a list of them, such as ["UH", "DU"], not {quote(x)}')
    if words and isinstance(x, (list, tuple)) and all(map(is_integer, words)):
        words = [x]
    elif words and all(as_vector(word) in LETTERS.vectors for word in words):
        raise ValueError(f"{quote(x)} is ambiguous, as a pair is a step or two rises: use letters")
    budget = Budget(f"reading {len(words)} factors")
    budget.allow(_SECONDS_PER_FACTOR * len(words))
    factors = set()
    for word in words:
        factors.add(factor := read_factor(word))
        budget.keep(len(factor))
    return sorted(factors)


def _split_factors(x: str) -> list[str]:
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
