"""A derived rule as a machine with one counter, and the system that counts its objects."""

from collections.abc import Iterator, Sequence

from sage_schroder.algebra.systems import System
from sage_schroder.automata.counters import CounterMachine, End, Transition
from sage_schroder.automata.derived.arguments import of_rule
from sage_schroder.automata.derived.rules import END, ChildRun, ColouredRule, Line, children
from sage_schroder.automata.derived.search import ProvedRule
from sage_schroder.automata.derived.writing import colour_name

_ROOT = "the empty object"


def has_one_counter(rule: ColouredRule) -> bool:
    """Return whether no label has about k children that each keep about k gaps."""
    found = (run for lines in rule.lines for line in lines for run in line.runs)
    return not any(run.copies_per_k and run.slope for run in found)


def machine(rule: ColouredRule, with_empty: bool) -> CounterMachine:
    """Return the machine of a rule that :func:`has_one_counter`. A colour is a state."""

    def moves(state: object) -> Iterator[Transition | End]:
        if state == _ROOT:
            yield from _of_one_label(state, rule.line(rule.root).runs, 1, with_empty)
        elif isinstance(state, int):
            for line in rule.lines[state]:
                yield from _of_line(line)
        elif isinstance(state, tuple):
            yield Transition(state, state[0], size=0, to=state[1])

    return CounterMachine.explored(_ROOT, 1, moves, rule.marks)


def system(derivation: ProvedRule, names: Sequence[str], with_empty: bool) -> System:
    """Return the system of the :func:`machine`."""
    rule = derivation.rule

    def describe(state: object) -> str:
        if isinstance(state, tuple):
            return f"about to take the label ({state[1]}, {colour_name(state[0])})"
        if isinstance(state, int):
            return f"the colour {colour_name(state)}" if len(rule.lines) > 1 else "any other node"
        return _ROOT

    return machine(rule, with_empty).system(list(of_rule(derivation, names)), describe)


def _of_one_label(
    state: object, runs: list[ChildRun], k: int, may_end: bool = True
) -> Iterator[Transition | End]:
    for ((colour, gaps), gains), count in children(runs, k).items():
        if colour != END:
            yield Transition(state, colour, marks=gains, least=k, most=k, to=gaps, count=count)
        elif may_end:
            yield End(state, gains, k, k)


def _of_line(line: Line) -> Iterator[Transition | End]:
    state, least = line.colour, line.least
    if not line.is_general:
        yield from _of_one_label(state, line.runs, least)
        return
    for run in line.runs:
        move = Transition(state, run.colour, marks=run.gains, least=least, count=run.copies)
        if run.colour == END:
            yield End(state, run.gains, least)
        elif run.slope:
            yield move._replace(change=run.offset, down_to=run.start)
        else:
            yield move._replace(to=run.offset, count=run.copies + least * run.copies_per_k)
            if run.copies_per_k:  # one more for each level above the least
                label = run.colour, run.offset
                yield move._replace(target=label, down_to=least + 1, count=run.copies_per_k)
