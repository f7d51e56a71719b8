"""Answer a question at one size: estimate the cost, count, and check against small objects."""

import gc
from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple

from sage_schroder.grammars.budget import Budget, Exhausted
from sage_schroder.grammars.counting import Counts, PackedCounts
from sage_schroder.grammars.grammar import Grammar
from sage_schroder.grammars.listing import Words
from sage_schroder.grammars.questions import Model, Question
from sage_schroder.grammars.rules import Part, RuleError, Rules, evaluate
from sage_schroder.grammars.tracing import Tracer
from sage_schroder.limits import LimitError

Answer = dict[tuple[Hashable, ...], Any]
"""The number of objects for each tuple of values; for moments, the sum for each ``(index,)``."""

_FIRST_TRIAL = 6
_CHECKED_OBJECTS = 150
_CHECKED_SIZES = 12
_MEASURABLE = (0.5, 0.5, 10**7)
"""Less time than this to derive and to count, or less memory, is too little to extrapolate."""
_FAR = 8
"""With more doublings than this to go, a rough measure is enough to refuse."""


class Allowance(NamedTuple):
    """What a table may cost. ``report`` is told the share of the work that is done."""

    seconds: float = float("inf")
    memory: float = float("inf")
    report: Callable[[float], None] = lambda share: None


class Table:
    r"""
    The answers to a question at the sizes up to ``n``.

    EXAMPLES::

        sage: from sage_schroder.grammars.grammar import Case, Grammar
        sage: from sage_schroder.grammars.questions import Question
        sage: from sage_schroder.grammars.rules import Part, Rules
        sage: from sage_schroder.grammars.tables import tabulate
        sage: leaf, node = Case("leaf", (), 0, b"."), Case("node", ("tree", "tree"), 1, b"o")
        sage: spine = Rules("spine", {"leaf": 0, "node": lambda a, b: 1 + spine(a)})
        sage: question = Question(Grammar({"tree": [leaf, node]}), Part, observations=[spine])
        sage: sorted(tabulate(question, 4).answer(4).items())
        [((1,), 5), ((2,), 5), ((3,), 3), ((4,), 1)]
    """

    def __init__(self, model: Model, n: int, budget: Budget, is_dense: bool = False) -> None:
        self.model, self.n, system = model, n, model.system
        can_pack = is_dense and system.marks == 1 and not (model.caps or model.question.moments)
        if can_pack and all(abs(t.marks[0]) <= n * n for terms in system.equations for t in terms):
            self.counts: Counts = PackedCounts(system, n, budget)
        else:
            self.counts = Counts(system, n, budget, model.caps)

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


def tabulate(
    question: Question, n: int, allowance: Allowance | None = None, check: bool = True
) -> Table:
    """Return the table of size ``n``, or raise a LimitError once it is seen to cost too much."""
    allowance = allowance or Allowance()
    expected = small_answers(question, n) if check else {}
    with collector_paused():
        return _climb(question, n, Tracer(question.part_type), allowance, expected)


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


def _climb(
    question: Question, n: int, tracer: Tracer, allowance: Allowance, expected: dict[int, Answer]
) -> Table:
    """Make the tables of sizes ..., n/4, n/2 and n, and from each two foresee the last."""
    model, costs, foreseen, is_dense = None, (0.0, 0.0, 0.0), 0.0, False
    for doublings in reversed(range(max((n // _FIRST_TRIAL).bit_length(), 1))):
        # A doubling takes four times as long at least. The last one may overrun a little.
        seconds = allowance.seconds * (2 if not doublings else 1 / 4 ** min(doublings, 2))
        scale = 0 if doublings else 1 / max(foreseen, 1)
        budget = Budget(seconds, allowance.memory, lambda t, s=scale: allowance.report(t * s))  # type: ignore[misc]
        try:
            if model is None or not model.is_complete:
                model = Model(question, tracer, n >> doublings, budget)
            derived = budget.elapsed()
            if doublings and costs[1]:  # past this, the forecast below is bound to refuse
                hopeless = costs[1] * (allowance.seconds / costs[1]) ** (1 / (1 + doublings))
                budget.seconds = min(seconds, derived + max(hopeless, _MEASURABLE[1]))
            table = Table(model, n >> doublings, budget, is_dense)
        except Exhausted as spent:
            raise _refusal(f"too much {spent}", tracer) from None
        check_table(table, expected)
        is_dense = table.counts.is_dense()
        before, costs = costs, (derived, budget.elapsed() - derived, budget.used)
        ratios = [now / then if then else 1 for now, then in zip(costs, before, strict=True)]
        if model.is_complete or all(s.finite or tracer.lumpings[s] for s in tracer.lumpings):
            ratios[0] = 0  # finitely many states are soon all found
            ratios[2] = min(ratios[2], 2 ** (2 + model.system.marks))
        ahead = [
            c * min(r, 10**4) ** min(doublings, 50) for c, r in zip(costs, ratios, strict=True)
        ]
        foreseen = ahead[0] + ahead[1]
        leasts = [least / (10 if doublings > _FAR else 1) for least in _MEASURABLE]
        sure = [a * (c > least) for a, c, least in zip(ahead, costs, leasts, strict=True)]
        if doublings and sure[0] + sure[1] > allowance.seconds:
            raise _refusal(_duration(sure[0] + sure[1]), tracer)
        if doublings and sure[2] > allowance.memory:
            raise _refusal(
                f"some {sure[2] / 10**9:.0f} GB" if sure[2] < 10**15 else "petabytes", tracer
            )
    return table


def _duration(seconds: float) -> str:
    for unit, length in (("seconds", 1), ("minutes", 60), ("hours", 3600), ("days", 86400)):
        if seconds < 120 * length:
            return f"some {seconds / length:.0f} {unit}"
    return "months or more"


def _refusal(cost: str, tracer: Tracer) -> LimitError:
    many = sorted(tracer.values.items(), key=lambda item: -len(item[1]))[:3]
    states = [f"{s.name} ({len(values)} so far)" for s, values in many if len(values) > 3]
    cause = f", with a state for each value of {' and of '.join(states)}" if states else ""
    return LimitError(f"its table would take {cost}{cause}")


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
        if all(condition.keeps(condition.observe(whole)) for condition in question.conditions):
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
    step = min(max(case.size for case in grammar.cases), _CHECKED_SIZES)
    stop = grammar.offset + _CHECKED_SIZES * max(step, 1)
    counts = tabulate(Question(grammar, Part), stop, check=False)
    objects, room = dict[int, list[bytes]](), _CHECKED_OBJECTS
    for n in range(grammar.offset, stop):
        count = counts.answer(n).get((), 0)
        if (room := room - count) < 0 or len(objects) == _CHECKED_SIZES:
            break
        if count:
            words = tabulate(Question(grammar, Part), n, check=False).words()
            objects[n] = [word.removesuffix(grammar.ending) for word in words.all()]
    return objects
