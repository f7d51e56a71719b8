"""Sums of multiples of statistics, for an engine that follows each summand on its own."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from math import inf
from typing import Any, NamedTuple

from sage_schroder.sets.routes import Conditions, Counts
from sage_schroder.statistics.named import Combination, Function


class LinearForm(NamedTuple):
    """A constant, plus the values with some indices times their coefficients."""

    terms: tuple[tuple[int, int], ...]
    constant: int

    def __call__(self, values: Sequence[Any]) -> Any:
        if len(self.terms) == 1 == self.terms[0][0] and not self.constant:
            return values[self.terms[0][1]]  # which need not be a number
        return sum([c * values[index] for c, index in self.terms], self.constant)


class Sums:
    """Some statistics and conditions, as linear forms in the values of their ``summands``."""

    def __init__(self, statistics: Sequence[Function] = (), conditions: Conditions = ()) -> None:
        self.summands: list[Function] = []
        self.observed = tuple(map(self._form, statistics))
        self.tested = tuple((self._form(c.statistic), c) for c in conditions)

    def _form(self, statistic: Function) -> LinearForm:
        is_sum = isinstance(statistic, Combination)
        terms, constant = statistic._terms() if is_sum else (((1, statistic),), 0)  # type: ignore[attr-defined]
        for _, term in terms:
            if term not in self.summands:
                self.summands.append(term)
        return LinearForm(tuple((c, self.summands.index(term)) for c, term in terms), constant)

    def values(self, values: Sequence[Any]) -> tuple[Any, ...]:
        """Return those of the statistics."""
        return tuple([form(values) for form in self.observed])

    def gains(self, gains: Sequence[int]) -> tuple[int, ...]:
        """Return what the statistics gain when the summands gain so much."""
        return tuple([form(gains) - form.constant for form in self.observed])

    def keeps(self, values: Sequence[Any]) -> bool:
        """Return whether some values meet the conditions."""
        return all(condition.keeps(form(values)) for form, condition in self.tested)

    def counts(self, outcomes: Iterable[tuple[Sequence[Any], int]]) -> Counts:
        """Return the joint distribution of the statistics, from that of the summands."""
        counts = Counter[tuple[Hashable, ...]]()
        for values, count in outcomes:
            counts[self.values(values)] += count
        return counts

    def bounds(self, is_natural: Callable[[Function], bool] = lambda _: True) -> tuple[float, ...]:
        """Return what no summand may pass, by the conditions on those that are never negative."""
        bounds = [inf] * len(self.summands)
        for (terms, constant), condition in self.tested:
            rises = all(c > 0 and is_natural(self.summands[index]) for c, index in terms)
            if rises and condition.greatest is not None:
                for c, index in terms:
                    bounds[index] = min(bounds[index], (condition.greatest - constant) // c)
        return tuple(bounds)
