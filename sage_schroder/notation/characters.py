"""Plain characters for those that come with text pasted from a page, a word processor or TeX."""

import re
import unicodedata

_PLAIN_CHARACTERS = str.maketrans("\ufeff\u200b\u2060\u00ad−–‐‑‘’“”", "    ----''\"\"")
_STYLED_CHARACTERS = re.compile("[\U0001d400-\U0001d7ff\uff01-\uff5e]")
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


def plain(text: str) -> str:
    """Return text with plain letters and signs, and spaces for its invisible characters."""
    if text.isascii():
        return text
    text = text.translate(_PLAIN_CHARACTERS)
    return _STYLED_CHARACTERS.sub(lambda styled: unicodedata.normalize("NFKC", styled[0]), text)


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
