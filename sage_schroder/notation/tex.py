"""Write any text as LaTeX, so that it stays text."""

import re
import sys
import unicodedata
from traceback import walk_stack

_ESCAPES = {
    **{character: "\\" + character for character in "#$%&_{}"},
    **{character: "{" + character + "}" for character in "[]*"},
    "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}",
    '"': r"{\ttfamily\char34}",
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "ε": r"$\varepsilon$",
}
_LIGATURE = re.compile("([-,])(?=\\1)")
"""Hyphens join into dashes, and commas into a quotation mark. Other such signs are escaped."""
_MATH_ESCAPES = {
    **{character: "\\" + character for character in "#$%&_{} "},
    "\\": r"{\backslash}",
    "^": r"{\wedge}",
    "~": r"{\sim}",
    "<": r"{\lt}",
    ">": r"{\gt}",
}


def escaped(text: str) -> str:
    """Return LaTeX that prints this text. What pdfLaTeX has no glyph for is shown by its code."""

    def escape(character: str) -> str:
        if character.isspace():
            return " "
        accented = "À" <= character <= "ÿ" and unicodedata.decomposition(character)
        printable = " " <= character <= "~" or accented
        return _ESCAPES.get(character, character if printable else f"U+{ord(character):04X}")

    apart = _LIGATURE.sub(r"\1\\/", "".join(map(escape, text)))  # LuaTeX joins across braces
    return re.sub("(?<= ) ", r"\\ ", apart)


def for_mathjax(text: str) -> str:
    """Return a formula that prints this text, in the part of LaTeX that every MathJax knows."""
    symbols = (
        _MATH_ESCAPES.get(c, c if c.isalnum() else f"{{{c}}}") for c in " ".join(text.split())
    )
    return f"\\mathtt{{{''.join(symbols)}}}"


def mathjax_is_asking() -> bool:
    """Sage asks a part of a sum or a product for ``_latex_``, and does not say for what medium."""
    callers = (frame.f_globals.get("__name__") for frame, _ in walk_stack(sys._getframe()))
    return "sage.misc.html" in callers


def as_formula(text: str) -> str:
    """Return a formula that prints this text. MathJax would show the escapes within a text."""
    return for_mathjax(text) if mathjax_is_asking() else rf"\text{{{escaped(text)}}}"
