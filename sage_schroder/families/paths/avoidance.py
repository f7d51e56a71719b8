"""Avoiding factors, as one statistic by rules, however many they are."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any

from sage_schroder.families.paths.scanning import Scanner
from sage_schroder.grammars.rules import Observation
from sage_schroder.statistics.families import HasStatistics
from sage_schroder.statistics.named import AnyStatistic


class FirstFactor(AnyStatistic):
    """Is false on the paths that avoid some words. On an element it gives one that occurs."""

    is_built_in = True

    def __init__(self, words: Sequence[str]) -> None:
        self.scanner = Scanner(words)

    def __repr__(self) -> str:
        return "a factor that is avoided"

    def __call__(self, path: Any) -> Any:
        return self.scanner.found(path._code.decode()) or False

    def observation(self, family: HasStatistics) -> Observation:
        return lambda path: self._has_one(path)

    @cached_property
    def _has_one(self) -> Observation:
        """Made only when a table asks, since a set with too many states can still be listed."""
        automaton = self.scanner.automaton(stops=True)
        exits = automaton.exits("the ends that matter to the factors")
        return lambda path: automaton.accepts[exits(path)[0]]


first_factor = lru_cache(maxsize=32)(FirstFactor)
