"""Guillotine rectangulations."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import cast

from sage.combinat.combinatorial_map import combinatorial_map
from sage.structure.element import Element

from sage_schroder.families.trees.grammar import sum_grammar
from sage_schroder.families.trees.languages import TreeLanguage
from sage_schroder.grammars.language import Language
from sage_schroder.grammars.rules import SIZE
from sage_schroder.kernels import eta, tilings, trees
from sage_schroder.notation.faults import Fault, reading
from sage_schroder.notation.rows import NUMBER, rows_of_list, rows_of_text
from sage_schroder.notation.trees import binary_tree
from sage_schroder.pictures.layout import Layout
from sage_schroder.pictures.shapes.boxes import Box, Boxes
from sage_schroder.sets import catalogue
from sage_schroder.sets.elements import CodedElement, shortened
from sage_schroder.sets.fronts import FamilySets
from sage_schroder.sets.grammar_family import GrammarFamily
from sage_schroder.statistics.declared import StatisticTable
from sage_schroder.storage import stored_name
from sage_schroder.support.arguments import describe, quote

__all__ = ["GuillotineRectangulation", "GuillotineRectangulations"]

Room = tuple[int, int, int, int]

_CUTS = bytes.maketrans(b"+-", b"|/")
_BAR = re.compile(r"\\mid|\\vert|∣")
_ROOM = re.compile(rf"[(\[{{]{NUMBER},{NUMBER},{NUMBER},{NUMBER}[)\]}}]")

TABLE = StatisticTable()


@stored_name("GuillotineRectangulation")
class GuillotineRectangulation(CodedElement):
    r"""
    A box that straight cuts, each right across what it cuts, have divided into rooms.

    No four rooms meet at a point, and two drawings are the same if segments can slide from one to
    the other. The text of a room is ``.``. That of anything else is ``(LEFT|RIGHT)`` at its
    rightmost vertical cut or, if it has none, ``(UPPER/LOWER)`` at its lowest horizontal cut. The
    cases are ``room()``, ``vertical(left, right)`` and ``horizontal(upper, lower)``.

    INPUT: the text; or the rooms ``(left, top, right, bottom)`` of any drawing on the integer grid,
    in any order, with y growing downwards

    EXAMPLES::

        sage: from sage_schroder import GuillotineRectangulation
        sage: GuillotineRectangulation([(0, 0, 9, 4), (5, 4, 9, 6), (0, 4, 5, 6)])
        (./(.|.))
        sage: GuillotineRectangulation("(.|(.|.))")
        Traceback (most recent call last):
        ...
        ValueError: '(.|(.|.))' is not a guillotine rectangulation: each cut must be the rightmost
        or the lowest of its box, as in ((.|.)|.)

    REFERENCES:

    E. Ackerman, G. Barequet and R. Y. Pinter, *A bijection between permutations and floorplans, and
    its applications*, doi:10.1016/j.dam.2006.03.018.
    """

    _constructor = "GuillotineRectangulation"

    @staticmethod
    def __classcall_private__(cls: type, rooms: object = ".") -> "GuillotineRectangulation":
        return RECTANGULATIONS.read(rooms)

    def __str__(self) -> str:
        return trees.brackets(self._code).translate(_CUTS).decode()

    def _repr_(self) -> str:
        return shortened(str(self), f"{self.family.size_of(self)} rooms")

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return what the pictures show. With ``mark``, the rooms on the top wall stand out.

        EXAMPLES::

            sage: from sage_schroder import GuillotineRectangulation
            sage: GuillotineRectangulation("(./(.|.))").text_art(mark=True)
            ┌───────────┐
            │     ◆     │
            ├───────┬───┤
            │       │   │
            │       │   │
            │       │   │
            └───────┴───┘
        """
        n = self.family.size_of(self)

        def boxes() -> list[Box]:
            return [Box(left, n - low, right, n - high) for left, high, right, low in self.rooms()]

        marked = {index for index, room in enumerate(self.rooms()) if not room[1]} if mark else ()
        return Layout.of(Boxes(n, boxes).marking(marked))

    def rooms(self) -> tuple[Room, ...]:
        r"""
        Return ``(left, top, right, bottom)`` for each of the n rooms, in the square of side n.

        Here y grows downwards. The i-th room holds the i-th cell of the diagonal from the top left.

        EXAMPLES::

            sage: from sage_schroder import GuillotineRectangulation
            sage: GuillotineRectangulation("(./(.|.))").rooms()
            ((0, 0, 3, 1), (0, 1, 2, 3), (2, 1, 3, 3))
        """
        return tuple(tilings.rooms(self._code))

    @TABLE.statistic(lambda plan: SIZE(plan))
    def number_of_rooms(self) -> int:
        r"""
        Return the number of rooms.

        EXAMPLES::

            sage: from sage_schroder import GuillotineRectangulation
            sage: GuillotineRectangulation("((./.)|.)").number_of_rooms()
            3
        """
        return self.family.size_of(self)

    @TABLE.statistic(
        room=0,
        vertical=lambda a, b: a.number_of_vertical_segments() + b.number_of_vertical_segments() + 1,
        horizontal=lambda a, b: a.number_of_vertical_segments() + b.number_of_vertical_segments(),
    )
    def number_of_vertical_segments(self) -> int:
        r"""
        Return the number of maximal vertical segments inside the box.

        EXAMPLES::

            sage: from sage_schroder import GuillotineRectangulation
            sage: GuillotineRectangulation("((./.)|.)").number_of_vertical_segments()
            1
        """
        return self._code.count(b"+")

    @TABLE.statistic(lambda plan: SIZE(plan) - 1 - plan.number_of_vertical_segments())
    def number_of_horizontal_segments(self) -> int:
        r"""
        Return the number of maximal horizontal segments inside the box.

        EXAMPLES::

            sage: from sage_schroder import GuillotineRectangulation
            sage: GuillotineRectangulation("((./.)|.)").number_of_horizontal_segments()
            1
        """
        return self._code.count(b"-")

    @TABLE.statistic(room=0, vertical=lambda a, b: a.number_of_vertical_cuts() + 1, horizontal=0)
    def number_of_vertical_cuts(self) -> int:
        r"""
        Return the number of vertical segments that go right across.

        EXAMPLES::

            sage: from sage_schroder import GuillotineRectangulation
            sage: GuillotineRectangulation("((./.)|.)").number_of_vertical_cuts()
            1
        """

    @TABLE.statistic(room=0, vertical=0, horizontal=lambda a, b: a.number_of_horizontal_cuts() + 1)
    def number_of_horizontal_cuts(self) -> int:
        r"""
        Return the number of horizontal segments that go right across.

        EXAMPLES::

            sage: from sage_schroder import GuillotineRectangulation
            sage: GuillotineRectangulation("((./.)|.)").number_of_horizontal_cuts()
            0
        """

    @TABLE.statistic(
        room=1,
        vertical=lambda a, b: a.number_of_rooms_on_left_wall(),
        horizontal=lambda a, b: a.number_of_rooms_on_left_wall() + b.number_of_rooms_on_left_wall(),
    )
    def number_of_rooms_on_left_wall(self) -> int:
        r"""
        Return the number of rooms on the left wall.

        EXAMPLES::

            sage: from sage_schroder import GuillotineRectangulation
            sage: GuillotineRectangulation("((./.)|.)").number_of_rooms_on_left_wall()
            2
        """

    @TABLE.statistic(
        room=1,
        vertical=lambda a, b: a.number_of_rooms_on_top_wall() + b.number_of_rooms_on_top_wall(),
        horizontal=lambda a, b: a.number_of_rooms_on_top_wall(),
    )
    def number_of_rooms_on_top_wall(self) -> int:
        r"""
        Return the number of rooms on the top wall.

        EXAMPLES::

            sage: from sage_schroder import GuillotineRectangulation
            sage: GuillotineRectangulation("((./.)|.)").number_of_rooms_on_top_wall()
            2
        """

    @TABLE.statistic(
        room=1,
        vertical=lambda a, b: b.number_of_rooms_on_right_wall(),
        horizontal=lambda a, b: (
            a.number_of_rooms_on_right_wall() + b.number_of_rooms_on_right_wall()
        ),
    )
    def number_of_rooms_on_right_wall(self) -> int:
        r"""
        Return the number of rooms on the right wall.

        EXAMPLES::

            sage: from sage_schroder import GuillotineRectangulation
            sage: GuillotineRectangulation("((./.)|.)").number_of_rooms_on_right_wall()
            1
        """

    @TABLE.statistic(
        room=1,
        vertical=lambda a, b: (
            a.number_of_rooms_on_bottom_wall() + b.number_of_rooms_on_bottom_wall()
        ),
        horizontal=lambda a, b: b.number_of_rooms_on_bottom_wall(),
    )
    def number_of_rooms_on_bottom_wall(self) -> int:
        r"""
        Return the number of rooms on the bottom wall.

        EXAMPLES::

            sage: from sage_schroder import GuillotineRectangulation
            sage: GuillotineRectangulation("((./.)|.)").number_of_rooms_on_bottom_wall()
            2
        """

    @combinatorial_map(name="to separable permutation")
    def to_separable_permutation(self) -> Element:
        r"""
        Return the permutation with a direct sum for a vertical cut, and a skew sum for another.

        EXAMPLES::

            sage: from sage_schroder import GuillotineRectangulation
            sage: GuillotineRectangulation("((./.)|(./.))").to_separable_permutation()
            [2, 1, 4, 3]
        """
        return catalogue.preimage("permutation_to_rectangulation", self)


def _cut_last(code: bytes) -> bytes:
    """Return the same rectangulation, each box of it cut at its rightmost or its lowest cut."""
    return cast(bytes, eta.tree_of_permutation(eta.permutation_of_tree(code)))


def _code_of_rooms(given: Iterable[Sequence[int]]) -> bytes:
    rooms = [(left, top, right, bottom) for left, top, right, bottom in given]
    if not rooms:
        raise Fault("it has no room")
    corners: Counter[tuple[int, int]] = Counter()
    for left, top, right, bottom in rooms:
        if left >= right or top >= bottom:
            raise Fault(f"{quote((left, top, right, bottom))} needs left < right and top < bottom")
        corners.update([(left, top), (right, top), (left, bottom), (right, bottom)])
    # Rectangles tile their box just if they have its area, and the only odd corners are its own.
    (left, top), (right, bottom) = min(corners), max(corners)
    odd = {corner for corner, count in corners.items() if count % 2}
    if odd != {(left, top), (right, top), (left, bottom), (right, bottom)} or (
        sum((r - x) * (b - y) for x, y, r, b in rooms) != (right - left) * (bottom - top)
    ):
        raise Fault("its rooms overlap, or leave a gap")
    point, count = corners.most_common(1)[0]
    if count == 4:
        raise Fault(f"four rooms meet at {quote(point)}")
    if not (code := tilings.slicing(rooms)):
        raise Fault("some of its rooms form a box that has no cut right across")
    return _cut_last(code)


class _Rectangulations(GrammarFamily):
    def parse(self, x: object, largest: int | None) -> GuillotineRectangulation:
        what = "a room (left, top, right, bottom) in integers"
        with reading(x, "a guillotine rectangulation"):
            if not isinstance(x, str):
                return self.from_code(_code_of_rooms(rows_of_list(x, 4, 0, what)))
            if _ROOM.search(x):
                walls = (map(int, wall) for wall in rows_of_text(x, _ROOM, what))
                return self.from_code(_code_of_rooms(zip(*walls, strict=True)))
            code = binary_tree(_BAR.sub(lambda bar: "|".ljust(len(bar[0])), x), "|/", largest)
            if b"++" in code or b"--" in code:
                right = describe(self.from_code(_cut_last(code)))
                raise Fault(
                    f"each cut must be the rightmost or the lowest of its box, as in {right}"
                )
            return self.from_code(code)

    def language(self, n: int, fixed: Mapping[str, int]) -> Language | None:
        return None if fixed else TreeLanguage(n)


_MEANING = (
    "A rectangulation is one “room”, or two side by side at its rightmost “vertical” cut, or else "
    "one above another at its lowest “horizontal” cut."
)

RECTANGULATIONS = _Rectangulations(
    "Guillotine rectangulations",
    "number of rooms",
    sum_grammar("room", "vertical", "horizontal", meaning=_MEANING),
    GuillotineRectangulation,
    TABLE,
)


@stored_name("GuillotineRectangulations")
class GuillotineRectangulations(FamilySets):
    r"""
    The guillotine rectangulations: all, or those with ``n`` rooms.

    They go in the order of their :class:`~sage_schroder.SeparablePermutations`.

    EXAMPLES::

        sage: from sage_schroder import GuillotineRectangulations
        sage: GuillotineRectangulations(3).list()
        [((.|.)|.), ((.|.)/.), ((./.)|.), ((./.)/.), (./(.|.)), (.|(./.))]
        sage: [GuillotineRectangulations(n).cardinality() for n in range(1, 8)]
        [1, 2, 6, 22, 90, 394, 1806]
    """

    family = RECTANGULATIONS
