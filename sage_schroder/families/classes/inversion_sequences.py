"""Inversion sequences, and those that avoid some patterns."""

from array import array
from collections.abc import Iterator
from itertools import pairwise
from math import inf
from typing import Any

from sage_schroder.automata import pattern_classes
from sage_schroder.automata.derived.search import ways_of_sequences
from sage_schroder.automata.languages import LONGEST_NARROW_CODE, decoded, encoded, length_of
from sage_schroder.automata.readers import OF_INVERSION_SEQUENCES
from sage_schroder.compiler import register_entries
from sage_schroder.families.classes.avoidance import Basis, minimal
from sage_schroder.families.classes.derived import RuleEngine
from sage_schroder.families.classes.engine import AutomatonEngine
from sage_schroder.families.classes.fronts import Avoiders
from sage_schroder.grammars.language import Batch
from sage_schroder.kernels import lehmer
from sage_schroder.kernels.walker import words_of_batch
from sage_schroder.notation.sequences import read_inversion_sequence, read_word_basis
from sage_schroder.pictures.layout import Layout
from sage_schroder.pictures.shapes.point_grid import PointGrid
from sage_schroder.sets.elements import ElementWithCode, shortened
from sage_schroder.sets.family import Family, Rows
from sage_schroder.statistics.declared import StatisticTable
from sage_schroder.storage import stored_name

TABLE = StatisticTable(unlisted=["size"])
del TABLE["case"]


@stored_name("InversionSequence")
class InversionSequence(ElementWithCode):
    r"""
    A sequence `e_1, \ldots, e_n` with `0 \le e_i < i`. It iterates over its entries.

    EXAMPLES::

        sage: from sage_schroder import InversionSequence
        sage: e = InversionSequence("0 1 0 3"); e
        [0, 1, 0, 3]
        sage: e == InversionSequence("0103"), e[-1], len(e)
        (True, 3, 4)
        sage: InversionSequence([0, 2])
        Traceback (most recent call last):
        ...
        ValueError: [0, 2] is not an inversion sequence: entry 2 is 2, and must be from 0 to 1
    """

    _constructor = "InversionSequence"

    @staticmethod
    def __classcall_private__(cls: type, entries: object = ()) -> Any:
        return INVERSION_SEQUENCES.read(entries)

    def __iter__(self) -> Iterator[int]:
        return iter(decoded(self._code))

    def __len__(self) -> int:
        return length_of(self._code)

    def __getitem__(self, index: Any) -> Any:
        return decoded(self._code)[index]

    def __str__(self) -> str:
        return str(list(self))

    def _repr_(self) -> str:
        return shortened(str(self), f"{len(self)} entries")

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return what the pictures show. With ``mark``, the maximal entries stand out.

        EXAMPLES::

            sage: from sage_schroder import InversionSequence
            sage: InversionSequence("0 1 0 2").text_art(mark=True, unicode=False)
            . . . .
            . . . o
            . # . .
            # . o .
        """
        maximal = {i for i, entry in enumerate(self) if entry == i} if mark else ()
        return Layout.of(PointGrid([entry + 1 for entry in self]).marking(maximal))

    @TABLE.statistic()
    def size(self) -> int:
        r"""
        Return the number of entries.

        EXAMPLES::

            sage: from sage_schroder import InversionSequence
            sage: InversionSequence("0 1 0 3 2").size()
            5
        """
        return len(self)

    @TABLE.statistic()
    def last_entry(self) -> int:
        r"""
        Return the last entry, or 0 if there is none.

        EXAMPLES::

            sage: from sage_schroder import InversionSequence
            sage: InversionSequence("0 1 0 3 2").last_entry()
            2
        """
        return sum(self[-1:])

    @TABLE.statistic()
    def number_of_ascents(self) -> int:
        r"""
        Return the number of entries that are less than the next.

        EXAMPLES::

            sage: from sage_schroder import InversionSequence
            sage: InversionSequence("0 1 0 3 2").number_of_ascents()
            2
        """
        return sum(a < b for a, b in pairwise(self))

    @TABLE.statistic()
    def number_of_descents(self) -> int:
        r"""
        Return the number of entries that are greater than the next.

        EXAMPLES::

            sage: from sage_schroder import InversionSequence
            sage: InversionSequence("0 1 0 3 2").number_of_descents()
            2
        """
        return sum(a > b for a, b in pairwise(self))

    @TABLE.statistic()
    def number_of_zeros(self) -> int:
        r"""
        Return the number of entries that are 0.

        EXAMPLES::

            sage: from sage_schroder import InversionSequence
            sage: InversionSequence("0 1 0 3 2").number_of_zeros()
            2
        """
        return list(self).count(0)

    @TABLE.statistic()
    def number_of_distinct_entries(self) -> int:
        r"""
        Return the number of values that occur.

        EXAMPLES::

            sage: from sage_schroder import InversionSequence
            sage: InversionSequence("0 1 0 3 2").number_of_distinct_entries()
            4
        """
        return len(set(self))

    @TABLE.statistic()
    def number_of_maximal_entries(self) -> int:
        r"""
        Return the number of entries with `e_i = i - 1`.

        EXAMPLES::

            sage: from sage_schroder import InversionSequence
            sage: InversionSequence("0 1 0 3 2").number_of_maximal_entries()
            3
        """
        return sum(entry == i for i, entry in enumerate(self))


register_entries(InversionSequence, iter)


def _rows(batch: Batch, n: int) -> "array[int]":
    if n <= LONGEST_NARROW_CODE:
        return lehmer.rows_of_batch(*batch, False)
    return array("i", [entry for code in words_of_batch(*batch) for entry in decoded(code)])


class _InversionSequences(Family):
    rows = Rows(width=lambda n: n, entries=range, decode=_rows)

    def parse(self, x: object, largest: int | None) -> InversionSequence:
        return self.from_code(encoded(read_inversion_sequence(x, largest)))

    def size_of(self, e: InversionSequence) -> int:
        return len(e)


_AUTOMATON = AutomatonEngine(
    pattern_classes.of_inversion_sequences, OF_INVERSION_SEQUENCES, encoded
)
INVERSION_SEQUENCES = InversionSequence.family = _InversionSequences(
    "Inversion sequences",
    "length",
    InversionSequence,
    [_AUTOMATON, RuleEngine(ways_of_sequences, _AUTOMATON)],
    TABLE,
)


@stored_name("InversionSequences")
class InversionSequences(Avoiders):
    r"""
    The inversion sequences that avoid some patterns: all, or those of length ``n``.

    They are in lexicographic order. A pattern is text such as ``"021"``, or a list, and may have
    equal entries. With no length, ``nonempty`` leaves out the empty sequence.

    EXAMPLES::

        sage: from sage_schroder import InversionSequences
        sage: InversionSequences(3, avoiding="000, 010").list()
        [[0, 0, 1], [0, 0, 2], [0, 1, 1], [0, 1, 2]]
        sage: [InversionSequences(n, avoiding="021").cardinality() for n in range(1, 8)]
        [1, 2, 6, 22, 90, 394, 1806]
        sage: InversionSequences(20, avoiding="021").distribution("number_of_ascents")[1]
        1330
    """

    family = INVERSION_SEQUENCES
    _least_entry = 0

    @staticmethod
    def _read_basis(patterns: object) -> Basis:
        return minimal(read_word_basis(patterns))

    def _greatest_size(self) -> float:
        """
        It is infinite unless a constant and an increasing pattern are avoided.

        The i-th entry is less than i, so a greater one must come before its i values are used up.
        """
        basis = self._arguments[0]
        copies = min((len(p) - 1 for p in basis if not any(p)), default=None)
        rises = min((len(p) - 1 for p in basis if list(p) == list(range(len(p)))), default=None)
        if copies is None or rises is None:
            return inf
        length = 0
        for _ in range(rises):
            length = copies * (length + 1)
        return length
