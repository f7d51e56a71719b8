"""The weights of a sample, and the way to draw by them that any set with a distribution has."""

from bisect import bisect_right
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from math import isfinite, lcm, prod
from numbers import Rational, Real
from operator import mul
from random import Random
from typing import Any, NamedTuple

from sage_schroder.functions.snapshots import Snapshot
from sage_schroder.notation.exact_numbers import rational
from sage_schroder.sets.distributions import distribution
from sage_schroder.statistics.named import Function, element_type, is_built_in, name_of, resolve
from sage_schroder.support.arguments import is_integer, quote
from sage_schroder.support.budget import afford, operations


class Weights(NamedTuple):
    """A positive base for each of some statistics. A user's are in a snapshot, which compares."""

    kept: tuple[Function, ...] | Snapshot = ()
    bases: tuple[Fraction, ...] = ()

    @property
    def statistics(self) -> tuple[Function, ...]:
        return self.kept.values if isinstance(self.kept, Snapshot) else self.kept


def read_fraction(value: object, name: str) -> Fraction:
    """Return a number as a fraction. A decimal is the one that it prints as."""
    if isinstance(value, Real) and not isinstance(value, Rational) and isfinite(value):
        return Fraction(repr(float(value)))
    return Fraction(rational(value, name))


def read_weights(parent: Any, weights: object) -> Weights:
    """Return the argument ``weights`` of ``random_element``, without those that are 1."""
    if weights is None:
        return Weights()
    if not isinstance(weights, Mapping):
        raise ValueError(f'give weights as in {{"number_of_peaks": 3}}, not {quote(weights)}')
    kind, statistics, bases = element_type(parent), [], []
    for given, weight in weights.items():
        name = name_of(statistic := resolve(given, kind))
        if (base := read_fraction(weight, f"the weight of {name}")) <= 0:
            advice = "" if base else f"; for the elements on which {name} is 0, use where"
            raise ValueError(f"the weight of {name} must be positive, not {quote(weight)}{advice}")
        if base != 1:
            statistics.append(statistic)
            bases.append(base)
    is_fixed = all(map(is_built_in, statistics))
    return Weights(tuple(statistics) if is_fixed else Snapshot(*statistics), tuple(bases))


def by_distribution(parent: Any, weights: Weights) -> Callable[[Random], Any]:
    """Draw the values of the statistics, and then a uniform element that has them, if any."""
    statistics = weights.statistics
    counts = distribution(parent, *statistics)
    rows = [row if len(statistics) > 1 else (row,) for row in counts]
    for row in rows:
        for statistic, value in zip(statistics, row, strict=True):
            if not (is_integer(value) or isinstance(value, bool)):
                raise ValueError(
                    f"a weight needs integer values, and {name_of(statistic)} is {quote(value)}"
                )
    heights = [max(base.as_integer_ratio()).bit_length() for base in weights.bases]
    bits = max((sum(map(mul, map(abs, map(int, row)), heights)) for row in rows), default=0)
    afford("the powers of the weights", operations(len(rows) * bits**2 // 300), len(rows) * bits)
    masses = [
        prod(map(pow, weights.bases, map(int, row)), start=Fraction(int(count)))
        for row, count in zip(rows, counts.values(), strict=True)
    ]
    scale = lcm(*(mass.denominator for mass in masses))
    totals = list(accumulate(int(mass * scale) for mass in masses))

    @lru_cache(maxsize=64)
    def subset(index: int) -> Any:
        kept = parent
        for statistic, value in zip(statistics, rows[index], strict=True):
            kept = kept.where(statistic, value)
        return kept

    def element(random: Random) -> Any:
        if not rows:
            return None
        return subset(bisect_right(totals, random.randrange(totals[-1]))).random_element()

    return element
