"""Paragraphs and long formulas in LaTeX, with no package but amsmath."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence

from sage_schroder.algebra.legends import Math, Prose, pieces
from sage_schroder.notation.tex import escaped
from sage_schroder.notation.writing import Latex

LINE = 50
"""About so many letters and signs fit on a line of a display."""

_LINES_IN_A_DISPLAY = 30
_QUOTES = {"“": "``", "”": "''", "’": "'"}


class _Indexed(Latex):
    """Several subscripts, as in ``G_1_2``, stand side by side."""

    def name(self, name: str) -> str:
        letter, *subscripts = name.split("_")
        if len(letter) == 1 and len(subscripts) > 1 and all(map(str.isalnum, subscripts)):
            return f"{letter}_{{{','.join(subscripts)}}}"
        return super().name(name)


INDEXED = _Indexed()


def variable(name: str) -> Math:
    """Return a variable or a series, such as ``t0`` or ``G_1_2``, as a formula."""
    return Math(name, INDEXED.name(name))


def formula(latex: str) -> Math:
    """Return a formula for prose that is only ever typeset."""
    return Math(latex, latex)


def inline(prose: Prose) -> str:
    """Return prose as LaTeX. Its text stays text, whatever signs it has."""

    def piece(part: str | Math) -> str:
        if isinstance(part, str):
            words = re.split("([“”’])", re.sub(r"(?<=\w)'(?=[\w ])", "’", part))
            return "".join(_QUOTES.get(s) or escaped(s) for s in words)
        return rf" \[ {part.latex} \] " if part.is_displayed else f"${part.latex}$"

    return "".join(map(piece, pieces(prose)))


def paragraph(prose: Prose, opening: str = "") -> str:
    """Return a paragraph after some LaTeX, in short lines."""
    text = opening + inline(prose)
    return textwrap.fill(text, 100, break_long_words=False, break_on_hyphens=False)


def itemized(items: Iterable[Prose]) -> str:
    """Return a list with bullets."""
    lines = [paragraph(item, r"\item ") for item in items]
    return "\n".join([r"\begin{itemize}", *lines, r"\end{itemize}"])


def width(latex: str) -> float:
    """Return about how many letters wide a formula is."""
    small = "".join(re.findall(r"[_^]\{([^{}]*)\}", latex))
    letters = re.sub(r"[{}^_ ]|\\left|\\right", "", re.sub(r"\\(?!left|right)[a-z]+", "m", latex))
    return len(letters) - len(small) / 3 + len(re.findall(" [-+=] ", latex))


def aligned(rows: Sequence[tuple[str, Sequence[str]]], ending: str = ".") -> str:
    """Return a display of equations, each a left side and summands, which breaks across pages."""
    lines = []
    for place, (left, summands) in enumerate(rows, 1):
        first, *others = _lines(summands)
        lines.append(f"{left} &= {first}")
        lines += [rf"&\quad {'- ' + s[1:] if s[0] == '-' else '+ ' + s}" for s in others]
        lines[-1] += ending if place == len(rows) else ","
    displays = [
        "\\begin{align*}\n" + " \\\\\n".join(lines[i : i + _LINES_IN_A_DISPLAY]) + "\n\\end{align*}"
        for i in range(0, len(lines), _LINES_IN_A_DISPLAY)
    ]
    text = "\n".join(displays)
    return f"{{\\allowdisplaybreaks\n{text}}}" if len(lines) > 5 else text


def _lines(summands: Sequence[str]) -> Iterator[str]:
    line, used = list[str](), 0.0
    for summand in summands:
        if line and used + width(summand) > LINE:
            yield INDEXED.sum(line)
            line, used = [], 0
        line.append(summand)
        used += width(summand) + 2
    yield INDEXED.sum(line)
