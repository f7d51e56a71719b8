r"""
Distributions on separable permutations, from their generating functions.

Let t mark descents, and let y count the non-empty separable permutations. Those that are no direct
sum are counted by `y / (1 + y)` and those that are no skew sum by `y / (1 + ty)`. Only ``1`` is
neither, so these add up to `x + y`, which is `y = x (1 + y)(1 + ty) / (1 - ty^2)`.
"""

from collections.abc import Mapping, Sequence

from sage_schroder.algebra.lagrange import (
    Distribution,
    MarkedFraction,
    MarkRing,
    coefficient,
    coefficient_cost,
)
from sage_schroder.families.permutations.by_records import (
    RECORDS,
    RIGHT_TO_LEFT_RECORDS,
    counts_by_records,
)
from sage_schroder.support.arguments import quote
from sage_schroder.support.budget import Cost, afford

DESCENTS = "number_of_descents"


def has_generating_function(statistics: Sequence[str]) -> bool:
    """Return whether these are descents and two of iar, comp and one kind of records, or fewer."""
    others = set(statistics) - {DESCENTS}
    records = others & RECORDS
    return others - records <= {"iar", "comp"} and len(records) <= 1 and len(others) <= 2


def permutation_distribution_cost(
    n: int, statistics: Sequence[str], fixed: Mapping[str, int]
) -> Cost:
    """Estimate the cost of :func:`permutation_distribution`."""
    names = {*statistics, *fixed}
    free = names - ({"iar", "comp"} & fixed.keys() if names & RECORDS else set(list(fixed)[:1]))
    seconds, memory = coefficient_cost(n, len(free))
    if free in ({"iar"}, {"comp"}):  # these are not in phi, so they enter only the last division
        seconds /= 5
    if "iar" in names and names & RIGHT_TO_LEFT_RECORDS:  # an inversion for each entry of the run
        seconds *= 1 + min(fixed.get("iar", n // 8), n, 10**6) / 4
    return Cost(seconds, memory)


def permutation_distribution(
    n: int, statistics: Sequence[str], fixed: Mapping[str, int]
) -> Distribution:
    """Return a joint distribution, over the permutations on which some statistics are ``fixed``."""
    cost = permutation_distribution_cost(n, statistics, fixed)
    afford(f"this distribution at size {quote(n)}", *cost)
    marks = MarkRing([*statistics, *fixed])
    if n == 0:
        return marks.read(marks.one, statistics, fixed)
    if RECORDS.intersection(marks.names):
        return _with_records(n, marks.names, statistics, fixed)
    y, t, s, c = marks.y, marks[DESCENTS], marks["iar"], marks["comp"]
    phi = MarkedFraction((1 + y) * (1 + t * y), 1 - t * y**2)
    point = MarkedFraction(y) / phi * s
    # The shares of the direct and the skew sums, under any marks on the first summand alone.
    direct, skew = MarkedFraction(y, 1 + y), MarkedFraction(t * y, 1 + t * y)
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
