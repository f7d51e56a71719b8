"""The elements of one size that meet some conditions, and their subsets."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from math import inf
from random import Random
from typing import Any

from sage_schroder import limits
from sage_schroder.grammars.language import FREE_STEPS, Language
from sage_schroder.grammars.listed import ListedLanguage
from sage_schroder.grammars.ranking import TableLanguage
from sage_schroder.sets.distributions import SLOW_SWEEP, refuse_a_long_sweep
from sage_schroder.sets.engine import SECONDS_BEFORE_A_RECURRENCE, Described, inquiry
from sage_schroder.sets.family import Family
from sage_schroder.sets.finite import CodedSet, mismatch
from sage_schroder.sets.subsets import Subset
from sage_schroder.sets.tallies import kept_batches
from sage_schroder.statistics.conditions import Condition, fixed_values
from sage_schroder.support.arguments import describe


class DescribedSet(CodedSet, Described):
    """Its language is a family's shortcut, or else the engine's, or else a list."""

    def __init__(self, family: Family, n: int, conditions: tuple[Condition, ...]) -> None:
        self.conditions = conditions
        self._start(family, n)

    @property
    def components(self) -> Sequence["DescribedSet"]:
        return [self]

    @cached_property
    def shortcut(self) -> Language | None:
        """The language, if the family has its own for this set."""
        fixed = fixed_values(self.conditions)
        if fixed is None or self.n < self.family.least_size:
            return None
        return self.family.language(self.n, fixed)

    @cached_property
    def language(self) -> Language:  # type: ignore[override]
        if self.shortcut:
            return self.shortcut
        plain = [c for c in self.conditions if not c.for_engine(self.family)]
        if plain:
            return self._listed(plain[-1])
        try:
            return self._from_table()
        except limits.LimitError as refusal:
            with suppress(limits.LimitError):
                if self.conditions and self._without(self.conditions[-1]).at_least() <= SLOW_SWEEP:
                    return self._listed(self.conditions[-1])
            raise limits.LimitError(f"{describe(self)} is out of reach: {refusal}") from None

    def _from_table(self, seconds: float = inf) -> Language:
        table = inquiry(self.family, self.conditions).table(self.n, seconds)  # type: ignore[union-attr]
        return TableLanguage(self.family.grammar, self.n, table.words())

    def _without(self, dropped: Condition) -> "DescribedSet":
        return _Unnamed(self.family, self.n, tuple(c for c in self.conditions if c is not dropped))

    def _listed(self, condition: Condition) -> Language:
        wider = self._without(condition)
        return ListedLanguage(
            self.n,
            lambda: kept_batches(wider, condition.statistic, condition.keeps),
            lambda: refuse_a_long_sweep(wider, f"{self} has to be listed"),
        )

    def _has_formula(self) -> bool:
        family = self.family
        is_whole = not self.conditions and self.n >= family.least_size
        return is_whole and family.count(family.least_size) is not None

    @cached_property
    def _cardinality(self) -> int:
        if self._has_formula():
            return self.family.count(self.n)  # type: ignore[return-value]
        is_large = self.n > limits.SUBCLASS_SIZE and not self.shortcut
        if (
            is_large
            and "language" not in vars(self)
            and (asked := inquiry(self.family, self.conditions))
        ):
            with suppress(limits.LimitError):
                self.language = self._from_table(SECONDS_BEFORE_A_RECURRENCE)
                return self.language.cardinality()
            if (count := asked.by_recurrence(self.n)) is not None:
                return int(count)
        return self.language.cardinality()

    def _count(self) -> int:
        return self._cardinality

    def at_least(self) -> int:
        is_huge = self.shortcut.is_astronomical() if self.shortcut else self._has_formula()
        return limits.ASTRONOMICAL if is_huge and self.n > FREE_STEPS else self._count()

    def _is_empty(self) -> bool:
        if self._has_formula():
            return False
        is_counted = not self.shortcut and self.n > limits.SUBCLASS_SIZE
        return not self._count() if is_counted else self.language.is_empty()

    def _sample(self, random: Random) -> Any:
        code = None if self.conditions else self.family.sample(self.n, random)
        return super()._sample(random) if code is None else self.family.from_code(code)

    def _why_not(self, element: Any) -> str | None:
        size = mismatch(self.family.size_name, self.family.size_of(element), self.n)
        return size or self._unmet_condition(element)

    def _subset(self, conditions: tuple[Condition, ...]) -> Any:
        return FiniteSubset(self, conditions)


class _Unnamed(DescribedSet):
    """A set that is listed for the sake of a subset."""

    @staticmethod
    def __classcall__(cls: type, *arguments: Any) -> Any:
        return type.__call__(cls, *arguments)

    def _repr_(self) -> str:
        return "the set around it"


class FiniteSubset(Subset, DescribedSet):
    """What ``where`` gives on a set of one size."""

    def __init__(self, whole: DescribedSet, conditions: tuple[Condition, ...]) -> None:
        self._describe(whole, conditions)
        DescribedSet.__init__(self, whole.family, whole.n, whole.conditions + conditions)

    def _without(self, dropped: Condition) -> DescribedSet:
        return self.whole if self.added == (dropped,) else super()._without(dropped)
