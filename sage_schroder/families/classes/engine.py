"""The routes that automata offer on a pattern class."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from functools import cache, partial
from random import Random
from typing import NamedTuple

from sage_schroder import limits
from sage_schroder.automata.languages import WalkLanguage
from sage_schroder.automata.pattern_classes import ClassAutomaton
from sage_schroder.automata.products import Filter
from sage_schroder.automata.tables import AT_WORK, WalkTable
from sage_schroder.automata.trials import Trial, best
from sage_schroder.families.classes.avoidance import Basis, split
from sage_schroder.families.sums import Sums
from sage_schroder.grammars.language import Language
from sage_schroder.grammars.listed import ListedLanguage
from sage_schroder.sets.routes import Answer, Conditions, Counts, Engine, Route, Sampler
from sage_schroder.statistics.named import Function, Statistic
from sage_schroder.support.budget import Cost

Constructions = Callable[[Basis, Sequence[str], Filter | None], list[ClassAutomaton]]

_ROUTE = "an automaton"
_SECONDS_TO_ASK = 0.003
_KEPT_QUESTIONS = 32

_recent: dict[Hashable, list[Trial[ClassAutomaton]]] = {}
"""The machines of the last few questions, with their tables, so that the next may use them."""


class ClassQuestion(NamedTuple):
    """Some statistics and conditions on a class, whose summands have these ``names``."""

    basis: Basis
    names: tuple[str, ...]
    sums: Sums

    def answer(self, table: WalkTable, n: int) -> Counts:
        """Return the joint distribution, from a table that has the statistics or the filter."""
        is_filtered = table.machine.statistics < len(self.names)
        outcomes = table.answer(n).items()
        return self.sums.counts(o for o in outcomes if is_filtered or self.sums.keeps(o[0]))


class AutomatonEngine(Engine):
    """For the statistics with some ``names``, and their sums. ``code_of`` takes some entries."""

    def __init__(
        self,
        constructions: Constructions,
        names: Collection[str],
        code_of: Callable[[list[int]], bytes],
    ) -> None:
        self.constructions, self.names, self.code_of = constructions, names, code_of

    def question(
        self, conditions: Conditions, statistics: Sequence[Function]
    ) -> ClassQuestion | None:
        """Return the question, if the automata can follow all the statistics involved."""
        basis, others = split(conditions)
        sums = Sums(statistics, others)
        names = [name for s in sums.summands for name in self.names if s == Statistic(name)]
        # Not even the empty object avoids the empty pattern, and no machine reads it.
        if len(names) < len(sums.summands) or () in basis:
            return None
        return ClassQuestion(basis, tuple(names), sums)

    def _trials(self, question: ClassQuestion, is_filtered: bool) -> list[Trial[ClassAutomaton]]:
        """Return the machines that have the conditions in their states, or else as statistics."""
        sums = question.sums
        tested = sums.tested if is_filtered else ()
        key = self, question.basis, question.names, tested
        with AT_WORK:
            if not (trials := _recent.pop(key, None)):
                kept = Filter(sums.keeps, sums.bounds()) if tested else None
                ways = self.constructions(question.basis, question.names, kept)
                trials = [Trial(way, way.machine) for way in ways]
            memory = 0.0
            for age, old in enumerate(reversed(list(_recent))):
                memory += sum(trial.memory() for trial in _recent[old])
                if age >= _KEPT_QUESTIONS or memory > limits.MEMORY / 8:
                    del _recent[old]
            _recent[key] = trials
        return trials

    def _route(
        self,
        n: int,
        trials: Callable[[], Iterable[Trial[ClassAutomaton]]],
        read: Callable[[ClassAutomaton, WalkTable], Answer | None],
        is_for_all: bool = False,
    ) -> Route[Answer]:
        chosen = cache(lambda: best(trials(), n))

        def run() -> Answer | None:
            return read(chosen().kind, chosen().count(n, str(chosen().kind)))

        def forecast() -> Cost | None:
            if is_for_all and not chosen().suits_every_size(n):
                return None
            return chosen().afford(n, str(chosen().kind))

        return Route(_ROUTE, run, Cost(_SECONDS_TO_ASK), forecast)

    def _counting_trials(self, question: ClassQuestion) -> list[Trial[ClassAutomaton]]:
        marked = self._trials(question, is_filtered=False)
        filtered = self._trials(question, is_filtered=True) if question.sums.tested else []
        return marked + filtered

    def count(self, n: int, conditions: Conditions) -> Iterator[Route[int]]:
        if question := self.question(conditions, ()):
            yield self._route(
                n,
                lambda: self._counting_trials(question),
                lambda _, table: question.answer(table, n).get((), 0),
            )

    def counts(self, n: int, conditions: Conditions) -> Iterator[Route[Sequence[int]]]:
        if not (question := self.question(conditions, ())):
            return

        def every_size(_: ClassAutomaton, table: WalkTable) -> Sequence[int] | None:
            if not all(map(table.has, range(n))):
                return None
            return [question.answer(table, size).get((), 0) for size in range(n + 1)]

        yield self._route(n, lambda: self._counting_trials(question), every_size, is_for_all=True)

    def distribution(
        self, n: int, conditions: Conditions, statistics: Sequence[Function]
    ) -> Iterator[Route[Counts]]:
        if question := self.question(conditions, statistics):
            yield self._route(
                n,
                lambda: self._trials(question, is_filtered=False),
                lambda _, table: question.answer(table, n),
            )

    def samplers(self, n: int, conditions: Conditions) -> Iterator[Route[Sampler]]:
        def sampler(way: ClassAutomaton, table: WalkTable) -> Sampler:
            def sample(random: Random) -> bytes:
                with AT_WORK:
                    walk = table.sample(n, random)
                    return self.code_of(way.entries([move.symbol for move in walk[1:]]))

            return sample

        if question := self.question(conditions, ()):
            yield self._route(n, lambda: self._trials(question, is_filtered=True), sampler)

    def language(self, n: int, conditions: Conditions) -> Iterator[Route[Language]]:
        def language(question: ClassQuestion) -> Language:
            trials = self._trials(question, is_filtered=True)
            return WalkLanguage(n, next(trial for trial in trials if trial.kind.is_lexicographic()))

        if question := self.question(conditions, ()):
            yield Route(_ROUTE, partial(language, question))
        elif split(conditions)[0] == ((),):
            yield Route(_ROUTE, lambda: ListedLanguage(n, lambda: iter(()), lambda: None))

    def is_empty(self, n: int, conditions: Conditions) -> Iterator[Route[bool]]:
        if not split(conditions)[1]:
            for route in self.language(n, conditions):
                yield route.then(lambda words: words.is_empty())
