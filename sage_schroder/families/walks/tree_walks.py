"""The nodes of a generating tree as walks, and as those of a machine with one counter."""

from collections.abc import Hashable, Iterator, Sequence
from math import floor
from numbers import Real
from typing import Any, NamedTuple

from sage_schroder.algebra.systems import Exponents, System
from sage_schroder.automata.counters import CounterMachine, End, Transition, by_levels, no_equation
from sage_schroder.automata.label_counters import LabelCounter, Labels
from sage_schroder.automata.succession import AnySuccessionRule
from sage_schroder.automata.walks import Edge, Outcome, Walks
from sage_schroder.families.sums import Sums
from sage_schroder.notation.productions import LabelRun, entries_of
from sage_schroder.sets.routes import Conditions
from sage_schroder.statistics.named import Function, Statistic, name_of
from sage_schroder.support.arguments import integer, is_integer, quote
from sage_schroder.support.budget import afford, operations


def entry_of(label: Hashable, entry: object = None) -> Any:
    """Return a label, or the entry of it that has this index."""
    if entry is None:
        return label
    try:
        return entries_of(label)[integer(entry, "the index of an entry")]
    except IndexError:
        raise ValueError(f"the label {quote(label)} has no entry {quote(entry)}") from None


def _values(statistics: Sequence[Any], label: Hashable) -> list[Any]:
    return [entry_of(label, *s.arguments, **s.keywords) for s in statistics]


class TreeWalks(Walks):
    """
    A state is a run of labels: just one for a node, and more for the choice of one of them.

    A run is its last label or else a shorter run. So all ranges with one end in common share their
    sums, and a level costs as much as it has labels, not as much as those have children.
    """

    def __init__(
        self, rule: AnySuccessionRule, conditions: Conditions, reported: Sequence[Function]
    ) -> None:
        self.rule, self.sums = rule, Sums(reported, conditions)
        self.start = LabelRun(rule.root())

    def edges(self, state: LabelRun) -> Iterator[Edge]:
        symbol = 0
        for run in self.rule._runs(state.first):
            for index in range(run.length):
                yield Edge(symbol, LabelRun(run.label(index)), 1, run.copies)
                symbol += run.copies

    def shared_edges(self, state: LabelRun) -> Iterator[Edge]:
        if (length := state.length - 1) > 0:
            yield Edge(0, LabelRun(state.label(length)), 0)
            yield Edge(0, state._replace(length=length) if length > 1 else LabelRun(state.first), 0)
            return
        for run in self.rule._runs(state.first):
            yield Edge(0, _from_its_low_end(run), 1, run.copies)

    def delay(self, state: LabelRun) -> int:
        return state.length - 1

    def end(self, state: LabelRun) -> Outcome | None:
        values = _values(self.sums.summands, state.first)
        return self.sums.values(values) if self.sums.keeps(values) else None


def _from_its_low_end(run: LabelRun) -> LabelRun:
    """That end is the more likely to be the same for all parents."""
    if run.length == 1:
        return LabelRun(run.first)
    afford(f"a range of {quote(run.length)} labels", operations(2e4 * min(run.length, 10**99)))

    def lowest(label: Hashable) -> int:
        return min(entry for entry, d in zip(entries_of(label), run.step, strict=True) if d)

    if lowest(last := run.label(run.length - 1)) < lowest(run.first):
        return LabelRun(last, tuple(-d for d in run.step), run.length)
    return run._replace(copies=1)


class _Reading(NamedTuple):
    """A state in which the level of some labels is counted down into the marks."""

    labels: Labels


def tree_system(
    counter: LabelCounter,
    machine: CounterMachine,
    conditions: Conditions,
    statistics: Sequence[Function],
) -> System:
    """Return the system of the nodes whose labels meet the conditions, on a counter's machine."""
    marked, tested = Sums(statistics), Sums((), conditions)
    transitions, ends = list(machine.transitions), list[End]()
    levels = _greatest_named(conditions) // counter.modulus + 2
    afford("its machine", operations(3000 * levels * len(machine.ends)), 8 * levels)

    def marks(state: Labels, level: int) -> Exponents:
        values = _values(marked.summands, counter.label(state, level))
        for statistic, value in zip(marked.summands, values, strict=True):
            if not is_integer(value):
                raise no_equation(f"{name_of(statistic)} can be {value!r}, which is no exponent")
        return marked.values(values)

    for state in (end.state for end in machine.ends if isinstance(end.state, Labels)):
        labels = (counter.label(state, level) for level in range(levels))
        kept = [tested.keeps(_values(tested.summands, label)) for label in labels]
        guards = [(a, b) for is_kept, a, b in by_levels(kept, is_endless=True) if is_kept]
        if not guards:
            continue
        first = marks(state, 0)
        slopes = tuple(b - a for a, b in zip(first, marks(state, 1), strict=True))
        if not any(slopes):
            ends += [End(state, first, *guard) for guard in guards]
            continue
        reading = _Reading(state)
        transitions += [Transition(state, reading, 0, 0, first, *guard) for guard in guards]
        transitions.append(Transition(reading, reading, -1, 0, slopes))
        ends.append(End(reading, most=0))

    def describe(state: Hashable) -> str:
        if isinstance(state, _Reading):
            return f"the end of a walk, going down to mark {counter.describe(state.labels)}"
        return counter.describe(state)

    machine = machine._replace(transitions=transitions, ends=ends, marks=len(statistics))
    return machine.system(counter.introduction, describe)


def _greatest_named(conditions: Conditions) -> int:
    """Return a number past which the conditions do not tell the entries of labels apart."""
    numbers = [0]
    for condition in conditions:
        if not isinstance(condition.statistic, Statistic) or condition.greatest is None:
            raise no_equation("the conditions do not list the labels that they keep")
        numbers.append(condition.greatest)
        for value in condition.values if isinstance(condition.values, frozenset) else ():
            numbers += [int(floor(entry)) for entry in entries_of(value) if isinstance(entry, Real)]
    return max(numbers)
