"""Zebras: parallelogram polyominoes whose columns are white or black."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sage.combinat.combinatorial_map import combinatorial_map
from sage.structure.element import Element

from sage_schroder.families.paths.parents import PATHS
from sage_schroder.grammars.language import Language
from sage_schroder.grammars.rules import SIZE
from sage_schroder.kernels import tilings
from sage_schroder.notation.characters import EMPTY_WORDS, as_typeset
from sage_schroder.notation.faults import Fault, check_room, reading
from sage_schroder.notation.rows import NUMBER, rows_of_list, rows_of_text
from sage_schroder.pictures.layout import Layout
from sage_schroder.pictures.shapes.boxes import Box, Boxes
from sage_schroder.sets import catalogue
from sage_schroder.sets.elements import CodedElement, shortened
from sage_schroder.sets.fronts import FamilySets
from sage_schroder.sets.grammar_family import GrammarFamily
from sage_schroder.statistics.declared import StatisticTable
from sage_schroder.storage import stored_name
from sage_schroder.support.arguments import quote

__all__ = ["Zebra", "Zebras"]

_COLUMN = re.compile(rf"""[(\[{{]{NUMBER},{NUMBER},\s*['"]?([A-Za-z]+)['"]?\s*[)\]}}]""")
_STEPS = {"w": b"UD", "white": b"UD", "b": b"H", "black": b"H"}

TABLE = StatisticTable()


@stored_name("Zebra")
class Zebra(CodedElement):
    r"""
    A sequence of columns ``(bottom,top,colour)``, each white, ``w``, or black, ``b``.

    The first bottom is 0, bottoms and tops never decrease, and each bottom is less than its own top
    and the one before. The cases are those of its path, and the parts are the zebras of the path's.

    INPUT: the text, or a list of triples

    EXAMPLES::

        sage: from sage_schroder import Zebra
        sage: Zebra([(0, 2, "w"), (0, 2, "b"), (1, 2, "w")])
        (0,2,w)(0,2,b)(1,2,w)
        sage: Zebra("(0,2,w) (2,3,b)")
        Traceback (most recent call last):
        ...
        ValueError: '(0,2,w) (2,3,b)' is not a zebra: column 2 shares no edge with column 1

    REFERENCES:

    E. Pergola and R. A. Sulanke, *Schröder triangles, paths, and parallelogram polyominoes*,
    J. Integer Seq. 1 (1998).
    """

    _constructor = "Zebra"

    @staticmethod
    def __classcall_private__(cls: type, columns: object = "") -> "Zebra":
        return ZEBRAS.read(columns)

    def __str__(self) -> str:
        return "".join([f"({bottom},{top},{colour})" for bottom, top, colour in self.columns()])

    def _repr_(self) -> str:
        return shortened(str(self), f"size {self.family.size_of(self)}") or EMPTY_WORDS[0]

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return what the pictures show. With ``mark``, the columns of one cell stand out.

        EXAMPLES::

            sage: from sage_schroder import Zebra
            sage: Zebra("(0,2,w)(0,2,b)(1,2,w)").text_art(mark=True)
            ┌───┬───┬───┐
            │   │▒▒▒│ ◆ │
            │   │▒▒▒├───┘
            │   │▒▒▒│
            └───┴───┘
        """

        def boxes() -> list[Box]:
            return [Box(x, b, x + 1, t, c == "b") for x, (b, t, c) in enumerate(self.columns())]

        marked = {x for x, (b, t, _) in enumerate(self.columns()) if t - b == 1} if mark else ()
        return Layout.of(Boxes(self.family.size_of(self), boxes).marking(marked))

    def columns(self) -> tuple[tuple[int, int, str], ...]:
        r"""
        Return ``(bottom, top, colour)`` for each column, from the left.

        EXAMPLES::

            sage: from sage_schroder import Zebra
            sage: Zebra("(0,2,w)(1,2,b)").columns()
            ((0, 2, 'w'), (1, 2, 'b'))
        """
        return tuple(tilings.columns(self._code))

    @TABLE.statistic(lambda zebra: SIZE(zebra))
    def size(self) -> int:
        r"""
        Return the semiperimeter less 1, or 0 for the empty zebra.

        EXAMPLES::

            sage: from sage_schroder import Zebra
            sage: Zebra("(0,2,w)(0,2,b)(1,2,w)").size()
            4
        """
        return self.family.size_of(self)

    @TABLE.statistic(
        empty=0,
        level=lambda b: b.number_of_white_columns(),
        arch=lambda a, b: (
            a.number_of_white_columns() + b.number_of_white_columns() + (a.case() == "empty")
        ),
    )
    def number_of_white_columns(self) -> int:
        r"""
        Return the number of white columns.

        EXAMPLES::

            sage: from sage_schroder import Zebra
            sage: Zebra("(0,2,w)(0,2,b)(1,2,w)").number_of_white_columns()
            2
        """
        return self._code.count(b"UD")

    @TABLE.statistic(
        empty=0,
        level=lambda b: b.number_of_black_columns() + 1,
        arch=lambda a, b: a.number_of_black_columns() + b.number_of_black_columns(),
    )
    def number_of_black_columns(self) -> int:
        r"""
        Return the number of black columns.

        EXAMPLES::

            sage: from sage_schroder import Zebra
            sage: Zebra("(0,2,w)(0,2,b)(1,2,w)").number_of_black_columns()
            1
        """
        return self._code.count(b"H")

    @TABLE.statistic(
        empty=0,
        level=lambda b: b.number_of_columns() + 1,
        arch=lambda a, b: a.number_of_columns() + b.number_of_columns() + (a.case() == "empty"),
    )
    def number_of_columns(self) -> int:
        r"""
        Return the number of columns.

        EXAMPLES::

            sage: from sage_schroder import Zebra
            sage: Zebra("(0,2,w)(0,2,b)(1,2,w)").number_of_columns()
            3
        """
        return self.number_of_white_columns() + self.number_of_black_columns()

    @TABLE.statistic(lambda z: SIZE(z) - z.number_of_columns() + (z.case() != "empty"))
    def height(self) -> int:
        r"""
        Return the top of the last column, or 0.

        EXAMPLES::

            sage: from sage_schroder import Zebra
            sage: Zebra("(0,2,w)(0,2,b)(1,2,w)").height()
            2
        """

    @TABLE.statistic(
        empty=0,
        level=lambda b: b.number_of_cells() + 1,
        arch=lambda a, b: (
            a.number_of_cells()
            + b.number_of_cells()
            + a.number_of_columns()
            + (a.case() == "empty")
        ),
    )
    def number_of_cells(self) -> int:
        r"""
        Return the number of cells, which is not the area of the path.

        EXAMPLES::

            sage: from sage_schroder import Zebra
            sage: Zebra("(0,2,w)(0,2,b)(1,2,w)").number_of_cells()
            5
        """

    @TABLE.statistic(
        empty=0,
        level=lambda b: b.number_of_white_unit_columns(),
        arch=lambda a, b: b.number_of_white_unit_columns() + (a.case() == "empty"),
    )
    def number_of_white_unit_columns(self) -> int:
        r"""
        Return the number of white columns of one cell.

        EXAMPLES::

            sage: from sage_schroder import Zebra
            sage: Zebra("(0,2,w)(0,2,b)(1,2,w)").number_of_white_unit_columns()
            1
        """

    @TABLE.statistic(
        empty=0,
        level=lambda b: b.number_of_black_unit_columns() + 1,
        arch=lambda a, b: b.number_of_black_unit_columns(),
    )
    def number_of_black_unit_columns(self) -> int:
        r"""
        Return the number of black columns of one cell.

        EXAMPLES::

            sage: from sage_schroder import Zebra
            sage: Zebra("(0,2,w)(0,2,b)(1,2,w)").number_of_black_unit_columns()
            0
        """

    @TABLE.statistic(
        empty=0,
        level=lambda b: b.number_of_components() + 1,
        arch=lambda a, b: b.number_of_components() + 1,
    )
    def number_of_components(self) -> int:
        r"""
        Return the number of parts left by cutting wherever two columns share just one edge.

        EXAMPLES::

            sage: from sage_schroder import Zebra
            sage: Zebra("(0,2,w)(0,2,b)(1,2,w)").number_of_components()
            2
        """

    @combinatorial_map(name="to Schröder path")
    def to_schroder_path(self) -> Element:
        r"""
        Return the path that has a peak for each white column and an H for each black one.

        EXAMPLES::

            sage: from sage_schroder import Zebra
            sage: Zebra("(0,2,w)(0,2,b)(1,2,w)").to_schroder_path()
            UUDHDUD
        """
        return catalogue.preimage("path_to_zebra", self)


def _path_of(columns: Iterable[Sequence[Any]], largest: int | None) -> bytes:
    """Before each column go down as its bottom has risen, and then up as its top has."""
    steps = bytearray()
    floor, ceiling = 0, 1
    for number, (bottom, top, colour) in enumerate(columns, 1):
        if not floor <= bottom < ceiling <= top:
            raise Fault(f"column {number} {_fault(number, bottom, top, floor, ceiling)}")
        step = _STEPS.get(colour.lower()) if isinstance(colour, str) else None
        if not step:
            raise Fault(f"column {number} has the colour {quote(colour)}, not 'w' or 'b'")
        if top > ceiling:
            check_room(number + top - 1, largest, "the size")
        steps += b"D" * (bottom - floor) + b"U" * (top - ceiling) + step
        floor, ceiling = bottom, top
    return bytes(steps + b"D" * (ceiling - floor - 1))


def _fault(number: int, bottom: int, top: int, floor: int, ceiling: int) -> str:
    if top <= bottom:
        return "has no cell: its top is not above its bottom"
    if number == 1:
        return "does not have its bottom at 0"
    if bottom < floor or top < ceiling:
        return f"has a lower {'bottom' if bottom < floor else 'top'} than column {number - 1}"
    return f"shares no edge with column {number - 1}"


class _Zebras(GrammarFamily):
    def parse(self, x: object, largest: int | None) -> Zebra:
        what = "a column (bottom, top, colour)"
        with reading(x, "a zebra"):
            if not isinstance(x, str):
                return self.from_code(_path_of(rows_of_list(x, 2, 1, what), largest))
            text = "" if as_typeset(x).strip() in EMPTY_WORDS else x
            bottoms, tops, colours = rows_of_text(text, _COLUMN, what)
            columns = zip(map(int, bottoms), map(int, tops), colours, strict=True)
            return self.from_code(_path_of(columns, largest))

    def language(self, n: int, fixed: Mapping[str, int]) -> Language | None:
        return None if fixed else PATHS.language(n, fixed)


ZEBRAS = _Zebras("Zebras", "size", PATHS.grammar, Zebra, TABLE)


@stored_name("Zebras")
class Zebras(FamilySets):
    r"""
    The zebras: all, or those of size ``n``, which is one less than the semiperimeter.

    They go in the order of their :class:`~sage_schroder.SchroderPaths`.

    EXAMPLES::

        sage: from sage_schroder import Zebras
        sage: Zebras(2).list()
        [(0,1,b)(0,1,b), (0,1,b)(0,1,w), (0,1,w)(0,1,b), (0,1,w)(0,1,w), (0,2,b), (0,2,w)]
        sage: [Zebras(n).cardinality() for n in range(7)]
        [1, 2, 6, 22, 90, 394, 1806]
    """

    family = ZEBRAS
