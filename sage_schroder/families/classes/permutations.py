"""The family of all permutations, and its classes."""

from array import array
from bisect import bisect_left
from collections.abc import Sequence

from sage.combinat.permutation import Permutation, Permutations

from sage_schroder.automata import pattern_classes
from sage_schroder.automata.derived.search import ways_of_permutations
from sage_schroder.automata.languages import LONGEST_NARROW_CODE, decoded, encoded
from sage_schroder.automata.readers import OF_PERMUTATIONS
from sage_schroder.families.classes.avoidance import Basis, minimal
from sage_schroder.families.classes.derived import RuleEngine
from sage_schroder.families.classes.engine import AutomatonEngine
from sage_schroder.families.classes.fronts import Avoiders
from sage_schroder.families.classes.substitutions import DecompositionEngine
from sage_schroder.families.permutations.avoidance import greatest_length
from sage_schroder.families.permutations.columns import permutation_columns
from sage_schroder.families.permutations.statistics import TABLE
from sage_schroder.grammars.language import Batch
from sage_schroder.kernels import lehmer
from sage_schroder.kernels.walker import words_of_batch
from sage_schroder.notation.patterns import read_basis
from sage_schroder.notation.permutations import read_permutation
from sage_schroder.pictures.layout import Layout
from sage_schroder.pictures.shapes.point_grid import PointGrid
from sage_schroder.sets.family import Columns, Family, Rows
from sage_schroder.sets.pictured import Pictured
from sage_schroder.statistics.named import Statistic
from sage_schroder.storage import stored_name
from sage_schroder.support.arguments import describe


def _code(entries: list[int]) -> bytes:
    values, digits = sorted(entries), []
    for entry in entries:
        digits.append(bisect_left(values, entry))
        del values[digits[-1]]
    return encoded(digits)


def _entries(code: bytes) -> list[int]:
    digits = decoded(code)
    values = list(range(1, len(digits) + 1))
    return [values.pop(digit) for digit in digits]


def _rows(batch: Batch, n: int) -> "array[int]":
    if n <= LONGEST_NARROW_CODE:
        return lehmer.rows_of_batch(*batch, True)
    return array("i", [entry for code in words_of_batch(*batch) for entry in _entries(code)])


class _AllPermutations(Family):
    """The code of a permutation is its Lehmer code."""

    _data, facade = "_list", Permutations()
    rows = Rows(width=lambda n: n, entries=lambda n: range(1, n + 1), decode=_rows)

    def _made(self, lists: list[list[int]]) -> list[Permutation]:
        elements = self.maker.many(lists)
        for w in elements:
            w._hash = None  # as Sage's constructor leaves it
        return elements

    def parse(self, x: object, largest: int | None) -> Permutation:
        return self._made([read_permutation(x, largest=largest)])[0]

    def read(self, x: object, largest: int | None = None) -> Permutation:
        return self.parse(x, largest)  # Sage lets a Permutation be made unchecked

    def size_of(self, w: Permutation) -> int:
        return len(w)

    def code_of(self, w: Permutation) -> bytes:
        return _code(list(w))

    def from_code(self, code: bytes) -> Permutation:
        return self._made([_entries(code)])[0]

    def from_batch(self, batch: Batch) -> list[Permutation]:
        if batch[1][1] <= LONGEST_NARROW_CODE:
            return self._made(lehmer.lists_of_batch(*batch))
        return self._made(list(map(_entries, words_of_batch(*batch))))

    def memory(self, n: int) -> int:
        return 200 + 8 * n + 32 * max(n - 256, 0)

    def columns(self, n: int, statistics: Sequence[Statistic]) -> Columns | None:
        if any(s.name in ("number_of_occurrences", "pattern_density") for s in statistics):
            return None  # their kernels take the codes of separable permutations
        return permutation_columns(n, statistics, lambda batch: _rows(batch, n))


_AUTOMATON = AutomatonEngine(
    pattern_classes.of_permutations, OF_PERMUTATIONS.keys() & TABLE.keys(), _code
)
_ENGINES = [
    DecompositionEngine(_code),
    _AUTOMATON,
    RuleEngine(ways_of_permutations, _AUTOMATON),
]
ALL_PERMUTATIONS = _AllPermutations("Permutations", "length", Permutation, _ENGINES, TABLE)


def read_class_basis(patterns: object) -> Basis:
    """Return the minimal basis of the class that avoids some patterns, as a user gives them."""
    return minimal(tuple(entry - 1 for entry in pattern) for pattern in read_basis(patterns))


class _Picture(Pictured):
    def __init__(self, w: Permutation) -> None:
        self._w = w

    def __repr__(self) -> str:
        return f"Picture of {describe(self._w)}"

    def layout(self, mark: bool = False) -> Layout:
        return Layout.of(PointGrid(list(self._w)))


@stored_name("PermutationClass")
class PermutationClass(Avoiders):
    r"""
    The permutations that avoid some patterns: all, or those of length ``n``.

    They are Sage's permutations, in lexicographic order. ``avoiding`` is a pattern, any finite
    collection, text such as ``"1324_2143"``, or an ``Av`` or a ``Basis`` of Permuta's. With no
    length, ``nonempty`` leaves out the empty permutation.

    EXAMPLES::

        sage: from sage_schroder import PermutationClass
        sage: PermutationClass(3, avoiding="132").list()
        [[1, 2, 3], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]]
        sage: P = PermutationClass(30, avoiding=["1324", "2134"]); P
        Permutations of length 30 avoiding [1, 3, 2, 4], [2, 1, 3, 4]
        sage: P.cardinality(), P.distribution("iar")[28]
        (79228031819993134650, 462)
        sage: PermutationClass(avoiding="123_321").cardinality()
        12

    ALGORITHM:

    An automaton whose states say what the entries so far still forbid, or a grammar where the class
    has finitely many simple permutations. The manual's page on pattern classes has both.
    """

    family = ALL_PERMUTATIONS
    options = Permutations.options
    _least_entry = 1

    @staticmethod
    def _read_basis(patterns: object) -> Basis:
        return read_class_basis(patterns)

    def _greatest_size(self) -> float:
        return greatest_length(self._patterns())

    def basis(self) -> list[Permutation]:
        r"""
        Return the patterns that are avoided, less those that contain another.

        EXAMPLES::

            sage: from sage_schroder import PermutationClass
            sage: PermutationClass(avoiding="2143, 132, 4321").basis()
            [[1, 3, 2], [4, 3, 2, 1]]
        """
        return list(map(Permutation, self._patterns()))

    def picture(self, w: object) -> Pictured:
        r"""
        Return an element as a grid of points, which has ``text_art``, ``tikz`` and ``plot``.

        EXAMPLES::

            sage: from sage_schroder import PermutationClass
            sage: PermutationClass(avoiding="123").picture("2413").text_art(unicode=False)
            . o . .
            . . . o
            o . . .
            . . o .
        """
        return _Picture(self(w))
