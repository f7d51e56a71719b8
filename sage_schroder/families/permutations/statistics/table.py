"""The table of the statistics of permutations, and how a function of any permutation reads it."""

from typing import Any

from sage.combinat.permutation import Permutation

from sage_schroder.grammars.rules import SIZE, Part
from sage_schroder.kernels import permutation_statistics
from sage_schroder.notation.permutations import read_permutation
from sage_schroder.statistics.declared import FOREIGN_TABLES, StatisticTable
from sage_schroder.statistics.families import Decomposable

TABLE = FOREIGN_TABLES[Permutation] = StatisticTable(unlisted=["size", "__len__", "length"])


def entries_of(w: Any) -> list[int]:
    """Sage lets a ``Permutation`` be made unchecked, so only a separable one is trusted."""
    is_ours = isinstance(w, Decomposable) and isinstance(w, Permutation)
    return w._list if is_ours else read_permutation(w)


def measure(w: object, name: str) -> Any:
    """Return a statistic of a permutation by its kernel, or of a part by its rules."""
    if isinstance(w, Part):
        return getattr(w, name)()
    return permutation_statistics.measure(entries_of(w), name)


TABLE.statistic(lambda w: SIZE(w))(Permutation.size)
TABLE.statistic(lambda w: SIZE(w))(Permutation.__len__)
TABLE.statistic()(Permutation.number_of_fixed_points)
