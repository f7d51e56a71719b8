"""Find a Riordan array from its first rows."""

from typing import Any

from sage_schroder.arguments import quote
from sage_schroder.riordan.arithmetic import arithmetic
from sage_schroder.riordan.group import RiordanGroup
from sage_schroder.riordan.recipes import Recipe
from sage_schroder.riordan.sources import Source, common_ring


def recognise(given: Any) -> Any:
    """Read g and f off the first two columns, and hold every other entry against them."""
    rows = _read_rows(given)
    ring, m = common_ring([entry for row in rows for entry in row]), len(rows)
    group: Any = RiordanGroup(ring, min(m, 20))
    series = arithmetic(ring)
    for n in (0, 1):
        group._check_unit(f"not a Riordan array: the entry ({n}, {n})", ring(rows[n][n]))
    g, second = ([series.native(ring(row[k])) for row in rows[k:]] for k in (0, 1))
    f = [series.zero, *series.times(second, series.reciprocal(g, m - 1), m - 1)]
    sources = [Source(list(map(series.sage, terms)), known=m) for terms in (g, f)]
    array = group._from_recipe(Recipe("pair", ring, sources))
    for n, (row, forced) in enumerate(zip(rows, array.rows(m), strict=True)):
        for k, entry in enumerate(row):
            if entry != (forced[k] if k <= n else 0):
                reason = f"columns 0 and 1 force {forced[k]}" if k <= n else "above the diagonal"
                raise ValueError(
                    f"not a Riordan array: the entry ({n}, {k}) is {entry}, and {reason}"
                )
    return array


def _read_rows(given: Any) -> list[list[Any]]:
    try:
        rows = [list(row) for row in given] if hasattr(given, "nrows") or len(given) else []
    except TypeError:
        raise ValueError(f"give a list of rows or a matrix, not {quote(given)}") from None
    if len(rows) < 2:
        raise ValueError("it takes at least two rows to determine an array")
    for n, row in enumerate(rows):
        if len(row) <= n:
            raise ValueError(f"row {n} needs {n + 1} entries, and has {len(row)}")
    return rows
