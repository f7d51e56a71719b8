"""Write a drawing as TikZ, and any text as LaTeX."""

import re
import sys
import unicodedata
from traceback import walk_stack

from sage_schroder.pictures.drawing import (
    COLOURS,
    DIGIT_SCALE,
    FILLS,
    NODE_RADIUS,
    TEXT_HEIGHT,
    THICKNESS,
    Point,
)
from sage_schroder.pictures.layout import Layout

_CENTIMETRES_PER_UNIT, _PAGE_WIDTH, _POINTS_PER_CENTIMETRE = 0.5, 12.0, 28.45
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


def _colour(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"color={{rgb,255:red,{red};green,{green};blue,{blue}}}"


def tikz(layout: Layout) -> str:
    """Return a picture that is no wider than the text of an article."""
    layout.check_legible("TikZ")
    drawing = layout.drawing()
    unit = min(_CENTIMETRES_PER_UNIT, _PAGE_WIDTH / max(drawing.width + 1, drawing.height))

    def at(point: Point) -> str:
        return f"({point[0] * unit:.3f},{point[1] * unit:.3f})"

    def through(points: list[Point]) -> str:
        pieces = [" -- ".join(map(at, points[i : i + 5])) for i in range(0, len(points), 5)]
        return "\n  -- ".join(pieces)

    def label(point: Point, text: str, scale: float = 1) -> str:
        scale *= TEXT_HEIGHT * unit * _POINTS_PER_CENTIMETRE / 10
        return f"\\node[scale={scale:.2f},inner sep=0pt] at {at(point)} {{{text}}};"

    styles = [
        f"  {s}/.style={{{_colour(COLOURS[s])},line width={THICKNESS[s] * unit:.3f}cm}},"
        for s in COLOURS
    ]
    lines = ["\\begin{tikzpicture}[", *styles, "  line cap=round,line join=round]"]
    for points, fill in drawing.areas:
        lines.append(f"\\fill[{_colour(FILLS[fill])}] {through(points)};")
    lines += [f"\\draw[{style}] {through(points)};" for points, style in drawing.lines]
    for points, radius, style in drawing.dots:
        lines += [f"\\fill[{style}] {at(point)} circle ({radius * unit:.3f});" for point in points]
    for point, symbol, style in drawing.nodes:
        lines.append(f"\\draw[{style},fill=white] {at(point)} circle ({NODE_RADIUS * unit:.3f});")
        lines.append(label(point, f"${symbol}$", DIGIT_SCALE if symbol.isdigit() else 1))
    lines += [label(point, escaped(text)) for point, text in drawing.texts]
    return "\n".join([*lines, "\\end{tikzpicture}"])
