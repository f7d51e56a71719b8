"""What the readers of all families share: pasted text, sequences, and the room for an object."""

import re
import sys
from array import array
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any

from sage.structure.element import RingElement, Vector
from sage.structure.parent import Parent

from sage_schroder import limits
from sage_schroder.notation.characters import plain
from sage_schroder.sets.elements import CodedElement
from sage_schroder.support.arguments import quote

_ALWAYS_READ = 1000
"""An object of this size is read even if it is too large, so that an error can say more of it."""

_TEX_FONT = re.compile(r"(\\(?:math[a-z]+|text[a-z]*|operatorname)\s*\{)([^{}]*)\}")
_TEX_SPACING = re.compile(
    r"""[$~] | \\[\s,;:!()\[\]] | \\(?=[{}])
    | \\(?:q?quad|enspace|thinspace|left|right|[Bb]igg?[lr]?)(?![A-Za-z])""",
    re.VERBOSE,
)
_TEX_COMMAND = re.compile(r"\\[A-Za-z]+")
_TEX_SYMBOLS = {
    r"\oplus": "⊕",
    r"\ominus": "⊖",
    r"\cdot": "·",
    r"\bullet": "•",
    r"\epsilon": "ε",
    r"\varepsilon": "ε",
    r"\emptyset": "∅",
    r"\varnothing": "∅",
    r"\langle": "⟨",
    r"\rangle": "⟩",
}
EMPTY_WORDS = ("ε", "ϵ", "∅")
BRACKETS = {"(": ")", "[": "]", "{": "}", "⟨": "⟩"}


class Fault(Exception):
    """What is wrong with the input; the caller says what the input was."""


def cleaned(text: str) -> str:
    """Return pasted text with plain letters and signs, and spaces for its invisible characters."""
    return plain(text).strip()


def as_typeset(text: str) -> str:
    """
    Return pasted text as TeX would show it, with plain characters.

    Spaces stand for all that goes, so each character keeps its place and an error can name it.
    """
    text = plain(text)
    if "\\" not in text:
        return text.replace("$", " ").replace("~", " ")
    text = _TEX_FONT.sub(lambda font: " " * len(font[1]) + font[2] + " ", text)
    text = _TEX_SPACING.sub(lambda spacing: " " * len(spacing[0]), text)
    return _TEX_COMMAND.sub(
        lambda name: _TEX_SYMBOLS.get(name[0], name[0]).ljust(len(name[0])), text
    )


def without_full_stop(text: str) -> str:
    """Drop the spaces at the end, and the full stop that a formula takes from its sentence."""
    return text.rstrip().removesuffix(".").rstrip() or text.rstrip()


def symbol_at(text: str, place: int) -> str:
    """Return the character at a place, or the whole TeX command that starts there, in quotes."""
    command = _TEX_COMMAND.match(text, place)
    return f"'{command[0][:30]}'" if command else repr(text[place])


def check_room(amount: int, most: int | None, what: str) -> None:
    """
    Refuse to build an object of more than the ``most`` that the caller can use, or past the limit.

    The first is an answer to a question of membership. Only the second is a ``LimitError``.
    """
    if most is not None and amount > max(most, _ALWAYS_READ):
        raise ValueError(f"{what} is {quote(amount)} or more, and can be at most {most} here")
    limits.check_limit(amount, limits.STEPS, what)


def is_instance(x: object, module: str, name: str) -> bool:
    """Test for a class of an optional package, without importing it."""
    return module in sys.modules and isinstance(x, getattr(sys.modules[module], name))


def as_list(x: Any, most: int | None = None) -> list[Any] | None:
    """Return the items of an iterable; ``None`` for text, a set, or an object in its own right."""
    if is_instance(x, "numpy", "ndarray"):
        check_room(x.size and x.ndim and len(x), most, "the length")
        return x.tolist() if x.ndim else None
    if isinstance(x, (list, tuple, array)):
        check_room(len(x), most, "the length")
    elif isinstance(x, range):
        check_room(x.index(x[-1]) + 1 if x else 0, most, "the length")
    elif isinstance(x, (str, bytes, bytearray, Set, Mapping, Parent, RingElement, CodedElement)):
        return None
    elif isinstance(x, (Iterable, Vector)):
        enough = (
            limits.ITERATED_ITEMS
            if most is None
            else min(max(most, _ALWAYS_READ), limits.ITERATED_ITEMS)
        )
        items = list(islice(x, enough + 1))
        check_room(len(items), most, "the length")
        if len(items) > limits.ITERATED_ITEMS:
            raise limits.LimitError(
                f"an iterator is limited to {limits.ITERATED_ITEMS} items: give a list"
            )
        return items
    else:
        return None
    return list(x)


def as_collection(x: object, limit: int, what: str) -> list[Any] | None:
    """Return the members of any finite collection, ordered or not; ``what`` is what they are."""
    if isinstance(x, (str, bytes, Mapping, RingElement)) or not isinstance(x, Iterable):
        return None
    members = list(islice(x, limit + 1))
    if len(members) > limit:
        raise limits.LimitError(f"the number of {what} is limited to {limit}, and here are more")
    return members
