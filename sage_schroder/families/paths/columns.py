"""The kernels that measure batches of paths, and that write them as rows."""

from collections.abc import Sequence

from sage_schroder.compiler import register_entries
from sage_schroder.families.paths.element import SchroderPath
from sage_schroder.kernels import path_statistics, paths
from sage_schroder.sets.family import Columns, Rows
from sage_schroder.statistics.named import Statistic

_RISES = {"U": 1, "H": 0, "D": -1}

ROWS = Rows(
    width=lambda n: 2 * n,
    entries=lambda n: range(-1, 3),
    decode=lambda batch, n: paths.rows_of_batch(*batch, n),
    padding=2,
)
register_entries(SchroderPath, lambda path: map(_RISES.__getitem__, path))


def path_columns(n: int, statistics: Sequence[Statistic]) -> Columns | None:
    """Pack the statistics as digits of as few machine words as they fit in."""
    names = [statistic.name for statistic in statistics]
    if not set(names) <= set(path_statistics.NAMES):
        return None
    words: list[dict[str, int]] = [{}]
    places, weight = {}, 1
    for name in dict.fromkeys(names):
        radix = n * n + 1 if name.endswith("area") else n + 1
        if weight * radix >= 2**62:
            words, weight = [*words, {}], 1
        words[-1][name], places[name] = weight, (len(words) - 1, weight, radix)
        weight *= radix
    meters = [path_statistics.PathMeter(word) for word in words]
    digits = [places[name] for name in names]
    return Columns(
        len(meters),
        lambda batch: [meter.measure_batch(*batch, n) for meter in meters],
        lambda row: tuple(row[word] // weight % radix for word, weight, radix in digits),
    )
