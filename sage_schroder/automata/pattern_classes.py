"""The machines that count a pattern class with some statistics: each form, in each direction."""

from collections.abc import Sequence
from typing import NamedTuple

from sage_schroder.automata.gaps import (
    FixedLength,
    GapMachine,
    InsertionEncoding,
    InversionTree,
    Pattern,
    SplittingGaps,
    inverse,
)
from sage_schroder.automata.products import Filter, Product
from sage_schroder.automata.readers import OF_INVERSION_SEQUENCES, OF_PERMUTATIONS
from sage_schroder.automata.tables import Machine

_RECORDS = [
    f"number_of_{side}_{kind}"
    for side in ("left_to_right", "right_to_left")
    for kind in ("maxima", "minima")
]


def _involution(*pairs: tuple[str, str]) -> dict[str, str]:
    return dict(pairs) | {second: first for first, second in pairs}


_ON_THE_REVERSE = _involution(
    ("iar", "final descending run"),
    ("idr", "final ascending run"),
    ("comp", "skew components"),
    ("first_entry", "last_entry"),
    ("major_index", "major index of the reverse"),
    ("number_of_descents", "number_of_ascents"),
    ("number_of_peaks", "number_of_peaks"),
    ("number_of_valleys", "number_of_valleys"),
    ("number_of_inversions", "non-inversions"),
    (_RECORDS[0], _RECORDS[2]),
    (_RECORDS[1], _RECORDS[3]),
)
_ON_THE_INVERSE = _involution(
    ("comp", "comp"),
    ("number_of_inversions", "number_of_inversions"),
    (_RECORDS[0], _RECORDS[3]),
    (_RECORDS[1], _RECORDS[1]),
    (_RECORDS[2], _RECORDS[2]),
)


class Direction(NamedTuple):
    """A permutation is perhaps inverted, then perhaps reversed, and then built from the left."""

    inverts: bool = False
    reverses: bool = False

    def __str__(self) -> str:
        return [["the left", "the right"], ["the bottom", "the top"]][self.inverts][self.reverses]

    def turned(self, pattern: Pattern) -> Pattern:
        """Return what is built for a permutation."""
        pattern = inverse(pattern) if self.inverts else pattern
        return pattern[::-1] if self.reverses else pattern

    def turned_back(self, entries: list[int]) -> list[int]:
        """Return the permutation for what was built. Both count from 1."""
        entries = entries[::-1] if self.reverses else entries
        return [position + 1 for position in inverse(entries)] if self.inverts else entries

    def statistic(self, name: str) -> str | None:
        """Return what a statistic is on what is built, if a reader can follow that."""
        turned = _ON_THE_INVERSE.get(name) if self.inverts else name
        return _ON_THE_REVERSE[turned] if turned and self.reverses else turned


DIRECTIONS = [
    Direction(inverts, reverses) for inverts in (False, True) for reverses in (False, True)
]


class ClassAutomaton(NamedTuple):
    """One way to build the objects: a ``base`` of gaps, and a ``machine`` with statistics too."""

    base: GapMachine
    direction: Direction
    machine: Machine

    def __str__(self) -> str:
        return f"{self.base.name} from {self.direction}"

    def entries(self, symbols: Sequence[int]) -> list[int]:
        """Return the object that a walk makes."""
        return self.direction.turned_back(self.base.entries(symbols))

    def is_lexicographic(self) -> bool:
        """Return whether the walks are in the order of their objects."""
        return self.direction == Direction() and isinstance(self.base, (FixedLength, InversionTree))


def of_permutations(
    basis: Sequence[Pattern], names: Sequence[str] = (), kept: Filter | None = None
) -> list[ClassAutomaton]:
    """Return the ways to count a class by some statistics, or just what a filter on them keeps."""
    found = {}
    for form in (SplittingGaps, FixedLength, InsertionEncoding):
        for direction in DIRECTIONS:
            turned = tuple(map(direction.statistic, names))
            readers = [OF_PERMUTATIONS[name] for name in turned if name]
            patterns = tuple(sorted(map(direction.turned, basis)))
            is_read = len(readers) == len(names) and all(form in r.machines for r in readers)
            if is_read and (form, patterns, turned) not in found:
                base = form(patterns)
                machine = Product(base, readers, kept) if names else base
                found[form, patterns, turned] = ClassAutomaton(base, direction, machine)
    return list(found.values())


def of_inversion_sequences(
    basis: Sequence[Pattern], names: Sequence[str] = (), kept: Filter | None = None
) -> list[ClassAutomaton]:
    """Return the one way to count the inversion sequences that avoid some patterns."""
    base, readers = InversionTree(basis), [OF_INVERSION_SEQUENCES[name] for name in names]
    return [ClassAutomaton(base, Direction(), Product(base, readers, kept) if names else base)]
