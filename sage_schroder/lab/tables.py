"""A distribution or a triangle as a table or a chart."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from numbers import Rational, Real
from typing import TYPE_CHECKING, Any, SupportsIndex

from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import Matrix, RingElement

from sage_schroder.limits import LimitError
from sage_schroder.notation.items import items_of
from sage_schroder.notation.tabular import text_of
from sage_schroder.notation.tex import escaped
from sage_schroder.notation.triangles import read_rows
from sage_schroder.pictures import graphics
from sage_schroder.riordan.constructors import Array
from sage_schroder.support.arguments import integer, natural, quote
from sage_schroder.support.budget import afford, operations

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics


ColumnNames = str | Iterable[object] | None

_KEPT_INTEGER = re.compile("0|-?[1-9][0-9]{0,14}")  # a spreadsheet has 15 digits
_FORMULA_OR_NUMBER = re.compile(r"[=+@'-].*|[$.]?[0-9][-+0-9.,:/%Ee ]*|\([0-9.]+\)", re.DOTALL)


def _printable(value: object) -> object:
    """Return a value with Sage's numbers in it, which print at any length, for Python's."""
    if type(value) is int or type(value) is Fraction:
        return Integer(value.numerator) / Integer(value.denominator)
    return tuple(map(_printable, value)) if type(value) is tuple else value


def _table(distribution: object, names: ColumnNames) -> tuple[list[str], list[tuple[Any, ...]]]:
    """Return the names, and rows that end with a count. One name keeps a tuple whole."""
    if not isinstance(distribution, Mapping):
        raise ValueError(f"a distribution is a dictionary of counts, not {quote(distribution)}")
    lengths = {len(key) if isinstance(key, tuple) else 0 for key in distribution}
    width = max(lengths.pop(), 1) if len(lengths) == 1 else 1
    if names is None:
        names = ["value"] if width == 1 else [f"value {i + 1}" for i in range(width)]
    names = [names] if isinstance(names, str) else list(map(str, names))
    if distribution and len(names) not in (1, width):
        raise ValueError(f"{len(names)} names were given for {width} statistics")
    return names, [
        (*(key if len(names) > 1 else [key]), Integer(natural(count, "a count")))
        for key, count in distribution.items()
    ]


def _cell(value: object) -> str:
    """Return the text of a value, behind an apostrophe if a spreadsheet would change it."""
    text = "" if value is None else str(_printable(value))
    is_decimal = isinstance(value, Real) and not isinstance(value, Rational)
    if is_decimal or _KEPT_INTEGER.fullmatch(text):
        return text
    return "'" + text if _FORMULA_OR_NUMBER.fullmatch(text.strip()) else text


def to_csv(distribution: Mapping[Any, SupportsIndex], names: ColumnNames = None) -> str:
    r"""
    Return CSV with a column for each statistic, headed by ``names``, and one for the counts.

    What a spreadsheet would change gets an apostrophe in front: an integer of more than 15 digits,
    a fraction, which it takes for a date, and text that looks like a number or a formula.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations, lab
        sage: counts = SeparablePermutations(2).distribution("iar", "comp")
        sage: lab.to_csv(counts, ["iar", "comp"]).splitlines()
        ['iar,comp,count', '1,1,1', '2,2,1']
        sage: lab.to_csv({1/2: 10^15 + 1}).splitlines()
        ['value,count', "'1/2,'1000000000000001"]
    """
    names, rows = _table(distribution, names)
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in [[*names, "count"], *rows])
    return text.getvalue()


def to_latex(distribution: object, names: ColumnNames = None, offset: SupportsIndex = 0) -> str:
    r"""
    Return a LaTeX ``tabular``: a grid for two statistics, and else a row for each value.

    In place of a distribution it takes a triangle: rows, a matrix, or a distribution or polynomial
    for each row. Its first row has the number ``offset``, and ``names`` are in place of n and k.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations, lab
        sage: counts = SeparablePermutations(3).distribution("iar", "comp")
        sage: print(lab.to_latex(counts, ["iar", "comp"]))
        \begin{tabular}{r|rrr}
        iar / comp & 1 & 2 & 3 \\
        \hline
        1 & 2 & 1 & 0 \\
        2 & 1 & 1 & 0 \\
        3 & 0 & 0 & 1 \\
        \end{tabular}
        sage: print(lab.to_latex(SeparablePermutations().triangle("iar", 3)))
        \begin{tabular}{r|rrr}
        n / k & 0 & 1 & 2 \\
        \hline
        0 & 1 &  &  \\
        1 & 0 & 1 &  \\
        2 & 0 & 1 & 1 \\
        \end{tabular}
    """
    if not isinstance(distribution, Mapping):
        return _triangle(distribution, names, integer(offset, "the offset"))
    if any(isinstance(row, list | tuple | Mapping) for row in distribution.values()):
        return _triangle(distribution, names, min(integer(n, "a row") for n in distribution))
    names, rows = _table(distribution, names)
    if len(names) == 2:
        counts = {row[:2]: row[2] for row in rows}
        down, across = (_in_order([row[i] for row in rows]) for i in (0, 1))
        cells = len(down) * len(across)
        afford("this table", operations(3000 * cells), 30 * cells)
        columns, header = "r|" + "r" * len(across), [" / ".join(names), *across]
        rows = [(a, *(counts.get((a, b), 0) for b in across)) for a in down]
    else:
        columns, header = "r" * len(names) + "|r", [*names, "count"]
    return _tabular(
        columns, [[escaped(str(_printable(c))) for c in row] for row in [header, *rows]]
    )


def _tabular(columns: str, rows: list[list[str]]) -> str:
    header, *lines = (" & ".join(row) + r" \\" for row in rows)
    return "\n".join(
        [f"\\begin{{tabular}}{{{columns}}}", header, r"\hline", *lines, r"\end{tabular}"]
    )


def _triangle(given: object, names: ColumnNames, offset: int) -> str:
    if isinstance(given, Array):
        raise ValueError("a Riordan array has no last row: give its first ones, as T.rows(8)")
    names = ["n", "k"] if names is None else [names] if isinstance(names, str) else list(names)
    if len(names) != 2:
        raise ValueError(f"a triangle takes two names, for rows and columns, not {quote(names)}")
    items = None if isinstance(given, Matrix) or text_of(given) is not None else items_of(given)
    if items and any(isinstance(item, Polynomial) for item in items):
        items = [item.list() if isinstance(item, Polynomial) else [item] for item in items]
    rows = read_rows(given if items is None else items)
    if len(set(map(len, rows))) == 1 and not any(any(row[n + 1 :]) for n, row in enumerate(rows)):
        rows = [row[: n + 1] for n, row in enumerate(rows)]  # these zeros only fill a matrix
    width = max(map(len, rows), default=0)
    afford("this table", operations(3000 * width * len(rows)), 30 * width * len(rows))
    header = [escaped(" / ".join(map(str, names))), *map(str, range(width))]
    body = [
        [_entry(Integer(n)), *map(_entry, row), *[""] * (width - len(row))]
        for n, row in enumerate(rows, offset)
    ]
    return _tabular("r|" + "r" * width, [header, *body])


def _entry(value: object) -> str:
    if isinstance(value, Integer) and value >= 0:
        return str(value)
    return f"${latex(value)}$" if isinstance(value, RingElement) else escaped(str(value))


def _in_order(values: list[Any]) -> list[Any]:
    try:
        return sorted(set(values))
    except TypeError:
        return list(dict.fromkeys(values))


def plot_distribution(
    distribution: Mapping[Any, SupportsIndex], names: ColumnNames = None, **options: object
) -> "Graphics":
    r"""
    Return bars for one integer statistic, or a heat map for two. This needs the extra ``plot``.

    They show shares of the whole, since counts can be too large for floating point.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations, lab
        sage: counts = SeparablePermutations(20).distribution("iar", "comp")
        sage: lab.plot_distribution(counts, ["iar", "comp"])
        Graphics object consisting of 1 graphics primitive
    """
    names, rows = _table(distribution, names)
    total = int(sum(row[-1] for row in rows))
    if len(names) > 2 or not total:
        raise ValueError("a plot takes a non-empty distribution of one or two statistics")
    shares: dict[Any, float] = {
        tuple(integer(value, "a plotted value") for value in values): float(Fraction(int(n), total))
        for *values, n in rows
    }
    farthest = max(abs(value) for values in shares for value in values)
    if farthest > 2**53:
        raise LimitError("a plotted value is limited to 2^53, as it is a floating-point number")
    if len(names) == 2:
        return graphics.heat_map(shares, names, **options)
    return graphics.bars(
        {key[0]: share for key, share in shares.items()}, [*names, "share"], **options
    )
