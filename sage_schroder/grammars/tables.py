"""Answer a question at one size: estimate the cost, count, and check against small objects."""

import gc
from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from math import inf, log, log2
from operator import sub
from typing import Any, NamedTuple

from sage_schroder import limits
from sage_schroder.grammars.counting import PRODUCT_EXPONENT, Coefficients, PackedCoefficients
from sage_schroder.grammars.grammar import Grammar
from sage_schroder.grammars.listing import Words
from sage_schroder.grammars.questions import Model, Question
from sage_schroder.grammars.rules import Part, RuleError, Rules, evaluate
from sage_schroder.grammars.tracing import Tracer
from sage_schroder.support.budget import (
    SECONDS_TO_REFUSE,
    Budget,
    Cost,
    CostError,
    afford,
    seconds_allowed,
)
from sage_schroder.support.progress import Progress

Answer = dict[tuple[Hashable, ...], Any]
"""The number of objects for each tuple of values; for moments, the sum for each ``(index,)``."""

_FIRST_TRIAL = 6
_CHECKED_OBJECTS = 150
_CHECKED_SIZES = 12
_STEEPEST = 13
"""The greatest power of the size by which a cost is foreseen to grow."""
_DENSE_GROWTH = 3
"""The power where trials show none: there are more sizes, more values and more digits."""
_OVERRUN = 2
"""A table that was taken on may take this many times the seconds that are allowed."""


class Table:
    r"""
    The answers to a question at the sizes up to ``n``.

    EXAMPLES::

        sage: from sage_schroder.grammars.grammar import Grammar, Production
        sage: from sage_schroder.grammars.questions import Question
        sage: from sage_schroder.grammars.rules import Part, Rules
        sage: from sage_schroder.grammars.tables import tabulate
        sage: leaf = Production("leaf", (), 0, b".")
        sage: node = Production("node", ("tree", "tree"), 1, b"o")
        sage: spine = Rules("spine", {"leaf": 0, "node": lambda a, b: 1 + spine(a)})
        sage: question = Question(Grammar({"tree": [leaf, node]}), Part, observations=[spine])
        sage: sorted(tabulate(question, 4).answer(4).items())
        [((1,), 5), ((2,), 5), ((3,), 3), ((4,), 1)]
    """

    def __init__(self, model: Model, n: int, budget: Budget, is_dense: bool = False) -> None:
        self.model, self.n, system = model, n, model.system
        can_pack = is_dense and system.marks == 1 and not (model.caps or model.question.moments)
        if can_pack and all(abs(t.marks[0]) <= n * n for terms in system.equations for t in terms):
            self.counts: Coefficients = PackedCoefficients(system, n, budget)
        else:
            self.counts = Coefficients(system, n, budget, model.caps)

    def answer(self, n: int) -> Answer:
        """Return the answer at one size."""
        model, answer = self.model, Counter[Any]()
        for term in self.counts.system.equations[0]:
            for exponents, count in self.counts.of_term(term, n):
                values: Any = model.read(model.roots[term.parts[0]], exponents)
                if values is not None and model.question.moments:
                    answer[values[:1]] += values[1] * count
                elif values is not None:
                    answer[values] += count
        return {values: count for values, count in answer.items() if count}

    def words(self) -> Words:
        """Return the codes of the objects of size ``n``, for a question with conditions only."""
        model, counts = self.model, self.counts
        kept = [
            (term.parts[0], exponents)
            for term in counts.system.equations[0]
            for exponents in counts.at(term.parts[0], self.n - term.size)
            if model.read(model.roots[term.parts[0]], _sum(exponents, counts.shift(term, self.n)))
            is not None
        ]
        return Words(counts, kept, self.n - model.question.grammar.offset)


def _sum(first: tuple[int, ...], second: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(a + b for a, b in zip(first, second, strict=True))


class _Trial(NamedTuple):
    """What it took to derive the system of one size, and to count by it."""

    size: int
    deriving: Cost
    counting: Cost
    work: float = 0


class _ShownBudget(Budget):
    """A budget whose progress bar shows the share of the foreseen seconds that has passed."""

    def __init__(self, work: str, progress: Progress, foreseen: float) -> None:
        super().__init__(work)
        self._progress, self._foreseen = progress, max(foreseen, 1)

    def keep(self, memory: float) -> None:
        super().keep(memory)
        if self._progress.watched:
            self._progress.show(min(int(100 * self.elapsed() / self._foreseen), 99))


class Tabulation:
    r"""
    The work towards the table of size ``n``, whose cost can be asked first.

    ALGORITHM:

    The tables of growing sizes are made, and a power of the size is fitted to their costs.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: from sage_schroder.grammars.questions import Question
        sage: from sage_schroder.grammars.rules import Part
        sage: from sage_schroder.grammars.tables import Tabulation
        sage: question = Question(SchroderPaths.family.grammar, Part)
        sage: work = Tabulation(question, 10); work.cost(), work.table().answer(10)
        (Cost(seconds=0, memory=0), {(): 1037718})
        sage: Tabulation(question, 10^9).cost().is_affordable()
        False
    """

    def __init__(self, question: Question, n: int) -> None:
        self.question, self.n = question, n
        self._expected = small_answers(question, n) if question.needs_check else {}
        self._tracer = Tracer(question.part_type)
        self._table: Table | None = None
        self._trials: list[_Trial] = []
        self._unfinished: _Trial | None = None
        self._seconds_tried = 0.0

    def cost(self) -> Cost:
        """
        Return what :meth:`table` is foreseen to take from now on: nothing, if it is reached.

        All calls together work for about ``SECONDS_TO_REFUSE`` at most, or what ``within`` allows,
        and the work is kept. A :class:`LimitError` says that no table can be made at any cost.
        """
        while not self._is_reached() and (size := self._trial_size()) is not None:
            budget = Budget("a trial")
            budget.seconds = min(1.5 * SECONDS_TO_REFUSE, budget.seconds) - self._seconds_tried
            try:
                self._make(size, budget)
            except CostError as refusal:
                if refusal.cost.memory > limits.MEMORY:
                    return Cost(self._forecast(self.n).seconds, refusal.cost.memory)
                break
            finally:
                self._seconds_tried += budget.elapsed()
        return Cost() if self._is_reached() else self._forecast(self.n)

    def table(self) -> Table:
        """Return the table, or raise a :class:`CostError` once it is seen to cost too much."""
        cost = self.cost()
        with Progress(lambda: 100) as progress:
            while not self._is_reached():
                afford(self._description(), *cost)
                size = self._next_size()
                foreseen = cost.seconds if size == self.n else inf
                budget = _ShownBudget(self._description(), progress, foreseen)
                budget.seconds *= _OVERRUN if size == self.n else 1
                self._make(size, budget)
                cost = self._forecast(self.n)
        assert self._table is not None
        return self._table

    def series_bytes(self) -> float:
        """Return the memory that the coefficients of the table take, or are foreseen to."""
        return self.cost().memory or self._trials[-1].counting.memory

    def _is_reached(self) -> bool:
        return self._table is not None and self._table.n == self.n

    def _next_size(self) -> int:
        """Return the first of ..., n/4, n/2 and n that is well past the last size."""
        least = 3 * self._trials[-1].size // 2 if self._trials else _FIRST_TRIAL
        return self.n >> max((self.n // least).bit_length() - 1, 0)

    def _trial_size(self) -> int | None:
        """Return a size that there is time to try, and that would tell more."""
        size, seconds = self._next_size(), min(SECONDS_TO_REFUSE, seconds_allowed())
        if self._unfinished and self._seconds_tried >= seconds:
            return None
        if not self._trials:
            return size
        is_long = self._forecast(self.n).seconds > 10 * seconds
        while self._seconds_tried + self._forecast(size).seconds > seconds:
            size = 9 * size // 10
            if not is_long or size < 1.2 * self._trials[-1].size:
                return None
        return size

    def _make(self, size: int, budget: Budget) -> None:
        last, deriving = self._table, None

        def trial() -> _Trial:
            spent = Cost(budget.elapsed(), budget.kept)
            before = deriving or spent
            return _Trial(size, before, Cost(*map(sub, spent, before)))

        try:
            with collector_paused():
                if last is not None and last.model.is_complete:
                    model = last.model
                else:
                    model = Model(self.question, self._tracer, size, budget)
                deriving = trial().deriving
                table = Table(model, size, budget, last is not None and last.counts.is_dense())
        except CostError:
            self._unfinished = trial()
            raise
        self._trials.append(trial()._replace(work=table.counts.work))
        check_table(table, self._expected)
        self._table, self._unfinished = table, None

    def _forecast(self, size: int) -> Cost:
        """Return the cost of a size, by the last trial, or by one that was cut short if greater."""
        lasts = [*self._trials[-1:], *filter(None, [self._unfinished])]
        costs = [self._extrapolated(last, size) for last in lasts]
        return Cost(max(c.seconds for c in costs), max(c.memory for c in costs))

    def _extrapolated(self, last: _Trial, size: int) -> Cost:
        """Times are noisy, so the powers are fitted to the terms, bytes and products alone."""
        earlier = [trial for trial in self._trials if 1.4 * trial.size <= last.size]
        before = earlier[-1] if earlier else last
        doublings = log2(size or 1) - log2(last.size or 1)

        def power(then: float, now: float) -> float:
            if then <= 0 < now:  # nothing was counted until now
                return _DENSE_GROWTH
            return log(now / then) / log(last.size / before.size) if 0 < then < now else 0

        def grown(value: float, power: float) -> float:
            return value * 2 ** min(min(power, _STEEPEST) * doublings, 900)

        terms = power(before.deriving.memory, last.deriving.memory)
        stored = power(before.counting.memory, last.counting.memory)
        products = max(power(before.work, last.work), stored, 1)
        model = self._table.model if self._table else None
        if model and (model.is_complete or self._tracer.has_finitely_many_states()):
            terms = 0  # such states are soon all found
            stored = min(stored, 2 + model.system.marks)
            products = min(products, 2 + PRODUCT_EXPONENT * (1 + model.system.marks))
        deriving = Cost() if model and model.is_complete else last.deriving
        return Cost(
            grown(deriving.seconds, terms) + grown(last.counting.seconds, products),
            grown(deriving.memory, terms) + grown(last.counting.memory, stored),
        )

    def _description(self) -> str:
        many = sorted(self._tracer.values.items(), key=lambda item: -len(item[1]))[:3]
        names = " and of ".join(statistic.name for statistic, values in many if len(values) > 3)
        return f"its table, with a state for each value of {names}," if names else "its table"


def tabulate(question: Question, n: int) -> Table:
    """Return the table of size ``n``, or raise a :class:`CostError` if it would cost too much."""
    return Tabulation(question, n).table()


@contextmanager
def collector_paused() -> Iterator[None]:
    """Keep the garbage collector from scanning what grows, again and again, to find nothing."""
    collecting = gc.isenabled()
    try:
        if collecting:  # else another thread may just have ended its own pause
            gc.disable()
        yield
    finally:
        if collecting:
            gc.enable()


def check_table(table: Table, expected: dict[int, Answer]) -> None:
    """Hold a table against the answers on small objects."""
    for n, answer in expected.items():
        if n <= table.n and table.answer(n) != answer:
            raise RuleError(
                f"at the size {n} the rules give other values on a set than on its elements: "
                "a rule must depend on nothing but the statistics of its parts"
            )


def small_answers(question: Question, n: float) -> dict[int, Answer]:
    """Return the answers at the first sizes up to ``n``, found one object at a time."""

    def row(whole: Part) -> tuple[Any, ...] | None:
        if all(kept.predicate(observe(whole)) for observe, kept in question.conditions):
            return tuple([observe(whole) for observe in question.observations])
        return None

    answers, followed = {}, list[Rules]()
    for size, codes in _small_objects(question.grammar).items():
        answer = Counter[Any]()
        for code in codes if size <= n else ():
            values = evaluate(question.grammar, question.part_type, row, code, followed)
            if values is not None:
                _add_object(answer, values, question)
        answers[size] = {values: count for values, count in answer.items() if count}
    return {size: answer for size, answer in answers.items() if size <= n}


def _add_object(answer: Counter[Any], values: tuple[Any, ...], question: Question) -> None:
    try:
        hash(values)
    except TypeError:
        return  # the tracer meets the same value, and names its rule
    if not question.moments:
        answer[values] += 1
    for index, product in enumerate(question.moments):
        term = 1
        for factor in product:
            term *= values[factor]
        answer[index,] += term


@lru_cache(maxsize=64)
def _small_objects(grammar: Grammar) -> dict[int, list[bytes]]:
    """Return the codes of the first few sizes that have some, as long as they are few."""
    step = min(max(production.size for production in grammar.productions), _CHECKED_SIZES)
    stop = grammar.offset + _CHECKED_SIZES * max(step, 1)
    question = Question(grammar, Part, needs_check=False)
    counts = tabulate(question, stop)
    objects, room = dict[int, list[bytes]](), _CHECKED_OBJECTS
    for n in range(grammar.offset, stop):
        count = counts.answer(n).get((), 0)
        if (room := room - count) < 0 or len(objects) == _CHECKED_SIZES:
            break
        if count:
            words = tabulate(question, n).words()
            objects[n] = [word.removesuffix(grammar.ending) for word in words.all()]
    return objects
