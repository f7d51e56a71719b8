"""What a derivation tells its reader of why the system of a class is right."""

from collections.abc import Iterator, Sequence

from sage_schroder.algebra.legends import Math, Prose
from sage_schroder.automata.derived.cells import Cells
from sage_schroder.automata.derived.search import GrowthForm, ProvedRule
from sage_schroder.automata.derived.writing import written_lines
from sage_schroder.automata.gaps import InsertionEncoding, InversionTree

_CLOSINGS = (
    "Say that an open gap closes another if no entry may go in the second once one has gone in the "
    "first, and that it closes itself if one of its halves then closes. By induction on the "
    "length, k open gaps close 0, 0, 1, ..., k - 2 gaps. The step of the induction needs seven "
    "conditions on at most five gaps, which the manual of sage_schroder states under “The rule of "
    "West and Kremer”. A fault in any of these would show in a pattern of at most 9 entries, and a "
    "computer has found none up to that length."
)
_STACK = (
    "No cell has more than two long blocks. So their further gaps are tokens on a stack, and the "
    "cells control a pushdown automaton. A run of it goes on until it finishes, or asks for a "
    "token that it did not push. A computer has listed the kinds of runs and of questions. Each "
    "equation takes a run apart at its first step, or where its first part asks a question."
)


def _growth(way: GrowthForm) -> str:
    if way.form is InversionTree:
        return "Append the entries one by one. An open gap is a value that the next entry may take."
    start = f"Build each permutation from {way.direction}, one entry at a time. An open gap is"
    if way.form is InsertionEncoding:
        return f"{start} a place that later entries must fill, as in the insertion encoding."
    return f"{start} a place where the next entry may go."


def _cells(cells: Cells) -> str:
    return (
        "What the entries so far still forbid is a set of obstructions on the open gaps. A step "
        f"depends on a block of alike gaps only through its length up to {cells.bound}, on "
        f"each side of the new entry. So the states fall into cells, and {len(cells.cells)} cells "
        "are closed under the steps. The children of each were found by computer, with the lengths "
        "of its long blocks as unknowns."
    )


def of_rule(derivation: ProvedRule, names: Sequence[str]) -> Iterator[Prose]:
    """Yield the paragraphs that lead to a rule which follows the statistics with some names."""
    way, rule, cells, _ = derivation
    yield _growth(way)
    yield _cells(cells) if cells else _CLOSINGS
    label = "the number k of open gaps" + (", and a colour" if len(rule.lines) > 1 else "")
    sentence: list[str | Math] = [f"This gives a rule for every length, whose label is {label}."]
    for i, name in enumerate(names):
        sentence += [" Each factor ", Math(f"u{i}", f"u_{{{i}}}"), f" of a step adds 1 to {name}."]
    yield sentence
    for text, latex in written_lines(rule):
        yield [Math(text, latex, is_displayed=True)]
    ends = ", and which end at level 0" if way.form is InsertionEncoding else ""
    yield f"So the objects are the walks of a machine whose level is k{ends}."


def of_stack(way: GrowthForm, cells: Cells) -> list[Prose]:
    """Return the paragraphs that lead to the system of a stack."""
    return [_growth(way), _cells(cells), _STACK]
