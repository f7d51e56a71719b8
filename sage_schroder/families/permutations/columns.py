"""The kernels that measure batches of permutations, and that write them as rows."""

from collections.abc import Callable, Sequence
from math import comb
from typing import Any

from sage.rings.integer import Integer

from sage_schroder.families.permutations import patterns
from sage_schroder.families.permutations import statistics as of_permutations
from sage_schroder.grammars.language import Batch
from sage_schroder.kernels import eta, permutation_statistics
from sage_schroder.sets.family import Columns, Rows
from sage_schroder.statistics.named import Statistic

ROWS = Rows(
    width=lambda n: n,
    entries=lambda n: range(1, n + 1),
    decode=lambda batch, n: eta.rows_of_batch(*batch),
    packed_width=eta.packed_width,
    pack=lambda batch: eta.packed_rows_of_batch(*batch),
)


def permutation_columns(
    n: int,
    statistics: Sequence[Statistic],
    decode: Callable[[Batch], object] = lambda batch: eta.rows_of_batch(*batch),
) -> Columns | None:
    """Give each statistic a column, from the codes or from the permutations that they decode to."""
    plans: list[Any] = [_permutation_column(n, statistic) for statistic in statistics]
    if None in plans:
        return None

    def measure(batch: Batch) -> list[Any]:
        rows = decode(batch)
        return [column(batch, rows) for column, _ in plans]

    return Columns(
        len(plans), measure, lambda row: tuple(p[1](x) for p, x in zip(plans, row, strict=True))
    )


def _permutation_column(n: int, statistic: Statistic) -> Any:
    name, given = statistic.name, [*statistic.arguments, *statistic.keywords.values()]
    if name in ("number_of_occurrences", "pattern_density"):
        entries, code = of_permutations.read_pattern(*given)
        places = comb(n, len(entries))
        if not code or not 0 < places < patterns.LARGEST_MODULUS:
            return None
        count = patterns.occurrence_counter(code).count_batch
        read: Any = (
            int if name == "number_of_occurrences" else lambda value: value / Integer(places)
        )
        return lambda batch, rows: count(batch[0], batch[1], patterns.LARGEST_MODULUS), read
    padding = -1
    if name == "number_of_double_descents":
        padding = of_permutations.padding(n, *given)
    elif given or name not in permutation_statistics.NUMBERS + permutation_statistics.SETS:
        return None
    is_set = name in permutation_statistics.SETS
    if is_set and n > permutation_statistics.MASK_LENGTH:
        return None
    return (
        lambda batch, rows: permutation_statistics.measure_rows(rows, n, name, padding),
        (lambda mask: tuple(i for i in range(1, n + 1) if mask >> i & 1)) if is_set else int,
    )
