"""A derived rule as a machine with one counter, and the system that counts its objects."""

from collections.abc import Iterator

from sage_schroder.algebra.legends import Math, Prose
from sage_schroder.algebra.systems import System
from sage_schroder.automata.counters import CounterMachine, End, Transition
from sage_schroder.automata.derived.rules import END, Line, Rule, Run, children
from sage_schroder.automata.derived.search import Derivation
from sage_schroder.automata.derived.writing import colour_name, written_lines
from sage_schroder.automata.gaps import InsertionEncoding, InversionTree

_ROOT = "the empty object"


def has_one_counter(rule: Rule) -> bool:
    """Return whether no label has about k children that each keep about k gaps."""
    found = (run for lines in rule.lines for line in lines for run in line.runs)
    return not any(run.copies_per_k and run.slope for run in found)


def machine(rule: Rule, with_empty: bool) -> CounterMachine:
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


def system(derivation: Derivation, with_empty: bool = True) -> System:
    """Return the system of the :func:`machine`."""
    rule = derivation.rule

    def describe(state: object) -> str:
        if isinstance(state, tuple):
            return f"about to take the label ({state[1]}, {colour_name(state[0])})"
        if isinstance(state, int):
            return f"the colour {colour_name(state)}" if len(rule.lines) > 1 else "any other node"
        return _ROOT

    return machine(rule, with_empty).system(list(_introduction(derivation)), describe)


def _of_one_label(
    state: object, runs: list[Run], k: int, may_end: bool = True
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


def _introduction(derivation: Derivation) -> Iterator[Prose]:
    way, rule, cells, _ = derivation
    if way.form is InversionTree:
        yield "Append the entries one by one. An open gap is a value that the next entry may take."
    else:
        yield (
            f"Build each permutation from {way.direction}, one entry at a time. An open gap is a "
            + (
                "place that later entries must fill, as in the insertion encoding, and an object "
                "is finished when none is left."
                if way.form is InsertionEncoding
                else "place where the next entry may go."
            )
        )
    if cells is None:
        yield (
            "Say that an open gap closes another if no entry may go in the second once one has "
            "gone in the first, and that it closes itself if one of its halves then closes. By "
            "induction on the length, k open gaps close 0, 0, 1, ..., k - 2 gaps. The step of the "
            "induction needs that the sets of closed gaps are nested, that to close is transitive, "
            "and four conditions on at most five gaps, which the manual of sage_schroder states "
            "under 'The rule of West and Kremer'. A fault in any of these would show in a pattern "
            "of at most 9 entries, and a computer has found none up to that length."
        )
    else:
        yield (
            "What the entries so far still forbid is a set of obstructions on the open gaps. A "
            "step depends on a run of interchangeable gaps only through its length up to "
            f"{cells.bound}, on each side of the new entry. So the states fall into cells, and "
            f"{len(cells.cells)} cells are closed under the steps. The children of each were found "
            "by computer, with the lengths of its long runs as unknowns."
        )
    label = "the number k of open gaps" + (", and a colour" if len(rule.lines) > 1 else "")
    marked = " A monomial before a label is what that step adds to the statistics."
    yield f"This gives a rule for every length, whose label is {label}.{marked * bool(rule.marks)}"
    for text, latex in written_lines(rule):
        yield [Math(text, latex, is_displayed=True)]
    yield "So the objects are the walks of a machine whose level is k."
