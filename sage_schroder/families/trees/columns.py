"""The kernels that measure batches of trees."""

from collections.abc import Sequence

from sage_schroder.kernels import trees
from sage_schroder.sets.family import Columns
from sage_schroder.statistics.named import Statistic


def tree_columns(n: int, statistics: Sequence[Statistic]) -> Columns | None:
    """Give each statistic a column."""
    names = [statistic.name for statistic in statistics]
    if not set(names) <= set(trees.NAMES):
        return None
    return Columns(len(names), lambda batch: [trees.measure_batch(*batch, s) for s in names], tuple)
