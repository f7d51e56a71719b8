"""A distribution as a table or a chart."""

import csv
import io
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from sage.rings.integer import Integer

from sage_schroder.arguments import integer, natural, quote
from sage_schroder.pictures import graphics
from sage_schroder.pictures.tex import escaped


def _table(distribution: Any, names: Any) -> tuple[list[str], list[tuple[Any, ...]]]:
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


def to_csv(distribution: Any, names: Any = None) -> str:
    r"""
    Return CSV with a column for each statistic, headed by ``names``, and one for the counts.

    Text that a spreadsheet would run as a formula gets an apostrophe in front.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations, lab
        sage: counts = SeparablePermutations(2).distribution("iar", "comp")
        sage: lab.to_csv(counts, ["iar", "comp"]).splitlines()
        ['iar,comp,count', '1,1,1', '2,2,1']
    """

    def cell(value: Any) -> Any:
        is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
        return "'" + value if is_formula else value

    names, rows = _table(distribution, names)
    text = io.StringIO()
    csv.writer(text).writerows(map(cell, row) for row in [[*names, "count"], *rows])
    return text.getvalue()


def to_latex(distribution: Any, names: Any = None) -> str:
    r"""
    Return a LaTeX ``tabular``: a grid for two statistics, and else a row for each value.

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
    """
    names, rows = _table(distribution, names)
    if len(names) == 2:
        counts = {row[:2]: row[2] for row in rows}
        down, across = (_in_order([row[i] for row in rows]) for i in (0, 1))
        columns, header = "r|" + "r" * len(across), [" / ".join(names), *across]
        rows = [(a, *(counts.get((a, b), 0) for b in across)) for a in down]
    else:
        columns, header = "r" * len(names) + "|r", [*names, "count"]
    lines = [" & ".join(escaped(str(cell)) for cell in row) + r" \\" for row in [header, *rows]]
    body = [lines[0], r"\hline", *lines[1:]]
    return "\n".join([f"\\begin{{tabular}}{{{columns}}}", *body, r"\end{tabular}"])


def _in_order(values: list[Any]) -> list[Any]:
    try:
        return sorted(set(values))
    except TypeError:
        return list(dict.fromkeys(values))


def plot_distribution(distribution: Any, names: Any = None, **options: Any) -> Any:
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
    shares: Any = {
        tuple(integer(value, "a plotted value") for value in values): float(Fraction(int(n), total))
        for *values, n in rows
    }
    if len(names) == 2:
        return graphics.heat_map(shares, names, **options)
    return graphics.bars(
        {key[0]: share for key, share in shares.items()}, [*names, "share"], **options
    )
