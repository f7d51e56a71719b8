r"""
Distributions on separable permutations, from their generating functions.

Let t mark descents, and let y count the non-empty separable permutations. Those that are no direct
sum are counted by `y / (1 + y)` and those that are no skew sum by `y / (1 + ty)`. Only ``1`` is
neither, so these add up to `x + y`, which is `y = x (1 + y)(1 + ty) / (1 - ty^2)`.
"""

from collections.abc import Mapping, Sequence

from sage_schroder.algebra.lagrange import (
    Distribution,
    Marks,
    Rational,
    check_size,
    coefficient,
)
from sage_schroder.families.permutations.by_records import RECORDS, counts_by_records

DESCENTS = "number_of_descents"


def has_generating_function(statistics: Sequence[str]) -> bool:
    """Return whether these are descents and two of iar, comp and one kind of records, or fewer."""
    others = set(statistics) - {DESCENTS}
    records = others & RECORDS
    return others - records <= {"iar", "comp"} and len(records) <= 1 and len(others) <= 2


def permutation_distribution(
    n: int, statistics: Sequence[str], fixed: Mapping[str, int]
) -> Distribution:
    """Return a joint distribution, over the permutations on which some statistics are ``fixed``."""
    marks = Marks([*statistics, *fixed])
    check_size(n, marks)
    if n == 0:
        return marks.read(marks.one, statistics, fixed)
    if RECORDS.intersection(marks.names):
        return _with_records(n, marks.names, statistics, fixed)
    y, t, s, c = marks.y, marks[DESCENTS], marks["iar"], marks["comp"]
    phi = Rational((1 + y) * (1 + t * y), 1 - t * y**2)
    point = Rational(y) / phi * s
    # The shares of the direct and the skew sums, under any marks on the first summand alone.
    direct, skew = Rational(y, 1 + y), Rational(t * y, 1 + t * y)
    by_iar = point * (point + skew * (1 + y)).geometric()
    # The initial run goes through leading components 1, and ends in the first skew sum.
    series = (point * c).geometric() * (point + skew * by_iar * (direct * c).geometric()) * c
    return marks.read(coefficient(series, phi, n, marks, fixed), statistics, fixed)


def _with_records(
    n: int, names: Sequence[str], statistics: Sequence[str], fixed: Mapping[str, int]
) -> Distribution:
    (records,) = RECORDS.intersection(names)
    other = next((name for name in names if name in ("iar", "comp")), None)
    value = fixed.get(other) if other else None
    # A row of counts holds the values of these statistics, and then their count.
    column = {other: 0, records: 1, DESCENTS: 2}
    wanted = [column[name] for name in statistics]
    conditions = [(column[name], value) for name, value in fixed.items()]
    return {
        tuple([row[i] for i in wanted]): row[-1]
        for row in counts_by_records(n, records, DESCENTS in names, other, value)
        if not conditions or all(row[i] == value for i, value in conditions)
    }
