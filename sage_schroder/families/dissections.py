"""Dissections of a convex polygon."""

import re
from collections.abc import Iterable, Sequence, Set

from sage.combinat.combinatorial_map import combinatorial_map
from sage.structure.element import Element

from sage_schroder.families.little import LittleFamily, little_grammar
from sage_schroder.grammars.rules import SIZE
from sage_schroder.kernels import tilings
from sage_schroder.notation.characters import as_typeset
from sage_schroder.notation.faults import Fault, check_room, reading
from sage_schroder.notation.items import items_of
from sage_schroder.notation.rows import NUMBER, rows_of_list, rows_of_text
from sage_schroder.pictures.layout import Layout
from sage_schroder.pictures.shapes.polygon import Polygon
from sage_schroder.sets import catalogue
from sage_schroder.sets.elements import CodedElement, shortened
from sage_schroder.sets.fronts import FamilySets
from sage_schroder.statistics.declared import StatisticTable
from sage_schroder.storage import stored_name
from sage_schroder.support.arguments import is_integer, quote

__all__ = ["Dissection", "Dissections"]

Diagonal = tuple[int, int]

_WHAT = "a diagonal (i, j)"
_VERTICES = re.compile(r"[\s(\[{]*(\d{1,18})(?!\d)")
_IN_BRACKETS = re.compile(rf"[(\[{{]{NUMBER},{NUMBER}[)\]}}]")
_WITH_A_DASH = re.compile(r"(?<![\d-])(\d{1,18})\s*-\s*(\d{1,18})(?!\d)")

TABLE = StatisticTable()


@stored_name("Dissection")
class Dissection(CodedElement):
    r"""
    A polygon with vertices 0, ..., n - 1, and some diagonals of which no two cross.

    Its *base* is the side (0, n - 1). The cases are ``side()``, the polygon with two vertices;
    ``triangle(first, last)``, with the dissections beyond the two other sides of the face on the
    base; and ``longer(first, rest)`` for a larger face, where ``rest`` is what remains when vertex
    0 and all beyond the face's first side are taken away.

    INPUT: the number of vertices and the diagonals, in any order; or that pair; or its text

    EXAMPLES::

        sage: from sage_schroder import Dissection
        sage: d = Dissection(6, [(5, 3), (0, 3)]); d
        (6, ((0,3), (3,5)))
        sage: str(d), d == Dissection("6: 0-3, 3-5")
        ('6, ((0,3), (3,5))', True)
        sage: Dissection(6, [(0, 3), (2, 5)])
        Traceback (most recent call last):
        ...
        ValueError: (6, [(0, 3), (2, 5)]) is not a dissection: (0, 3) and (2, 5) cross
    """

    _constructor = "Dissection"

    @staticmethod
    def __classcall_private__(
        cls: type, vertices: object = 2, diagonals: object = None
    ) -> "Dissection":
        if diagonals is None and not is_integer(vertices):
            return DISSECTIONS.read(vertices)
        return DISSECTIONS.read((vertices, () if diagonals is None else diagonals))

    def __str__(self) -> str:
        diagonals = ", ".join([f"({i},{j})" for i, j in self.diagonals()])
        return f"{self.family.size_of(self)}, ({diagonals})"

    def _repr_(self) -> str:
        return shortened(f"({self})", f"{self.family.size_of(self)} vertices")

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return what the pictures show. With ``mark``, the diagonals at the last vertex stand out.

        In characters the vertices are in a row, under an arch for each diagonal and for the base.

        EXAMPLES::

            sage: from sage_schroder import Dissection
            sage: Dissection(6, [(0, 3), (3, 5)]).text_art()
            ┌───────────────────┐
            ├───────────┬───────┤
            0───1───2───3───4───5
        """
        n = self.family.size_of(self)
        marked = {k for k, (_, j) in enumerate(self.diagonals()) if j == n - 1} if mark else ()
        return Layout.of(Polygon(n, self.diagonals).marking(marked))

    def diagonals(self) -> tuple[Diagonal, ...]:
        r"""
        Return the diagonals (i, j), with i < j, sorted.

        EXAMPLES::

            sage: from sage_schroder import Dissection
            sage: Dissection(6, [(5, 3), (0, 3)]).diagonals()
            ((0, 3), (3, 5))
        """
        return tuple(tilings.diagonals(self._code))

    @TABLE.statistic(lambda dissection: SIZE(dissection) + 2)
    def number_of_vertices(self) -> int:
        r"""
        Return the number of vertices.

        EXAMPLES::

            sage: from sage_schroder import Dissection
            sage: Dissection(7, [(0, 3), (3, 5)]).number_of_vertices()
            7
        """
        return self.family.size_of(self)

    @TABLE.statistic(
        side=0,
        triangle=lambda a, b: a.number_of_faces() + b.number_of_faces() + 1,
        longer=lambda a, b: a.number_of_faces() + b.number_of_faces(),
    )
    def number_of_faces(self) -> int:
        r"""
        Return the number of faces inside the polygon.

        EXAMPLES::

            sage: from sage_schroder import Dissection
            sage: Dissection(7, [(0, 3), (3, 5)]).number_of_faces()
            3
        """
        return self._code.count(b"1")

    @TABLE.statistic(
        side=0,
        triangle=lambda a, b: a.number_of_faces() + b.number_of_faces(),
        longer=lambda a, b: a.number_of_faces() + b.number_of_faces() - 1,
    )
    def number_of_diagonals(self) -> int:
        r"""
        Return the number of diagonals.

        EXAMPLES::

            sage: from sage_schroder import Dissection
            sage: Dissection(7, [(0, 3), (3, 5)]).number_of_diagonals()
            2
        """
        return max(self.number_of_faces() - 1, 0)

    @TABLE.statistic(
        side=0,
        triangle=lambda a, b: a.number_of_triangles() + b.number_of_triangles() + 1,
        longer=lambda a, b: (
            a.number_of_triangles() + b.number_of_triangles() - (b.case() == "triangle")
        ),
    )
    def number_of_triangles(self) -> int:
        r"""
        Return the number of faces with three sides.

        EXAMPLES::

            sage: from sage_schroder import Dissection
            sage: Dissection(7, [(0, 3), (3, 5)]).number_of_triangles()
            1
        """

    @TABLE.statistic(side=0, triangle=2, longer=lambda a, b: b.base_degree() + 1)
    def base_degree(self) -> int:
        r"""
        Return the number of other sides of the face on the base.

        EXAMPLES::

            sage: from sage_schroder import Dissection
            sage: Dissection(7, [(0, 3), (3, 5)]).base_degree()
            3
        """

    @TABLE.statistic(
        side=0,
        **dict.fromkeys(
            ("triangle", "longer"), lambda a, b: a.number_of_faces_at_first_vertex() + 1
        ),
    )
    def number_of_faces_at_first_vertex(self) -> int:
        r"""
        Return the number of faces at the vertex 0.

        EXAMPLES::

            sage: from sage_schroder import Dissection
            sage: Dissection(7, [(0, 3), (3, 5)]).number_of_faces_at_first_vertex()
            2
        """

    @TABLE.statistic(
        side=0,
        triangle=lambda a, b: b.number_of_faces_at_last_vertex() + 1,
        longer=lambda a, b: b.number_of_faces_at_last_vertex(),
    )
    def number_of_faces_at_last_vertex(self) -> int:
        r"""
        Return the number of faces at the vertex n - 1.

        EXAMPLES::

            sage: from sage_schroder import Dissection
            sage: Dissection(7, [(0, 3), (3, 5)]).number_of_faces_at_last_vertex()
            1
        """

    @combinatorial_map(name="to Schröder tree")
    def to_schroder_tree(self) -> Element:
        r"""
        Return the tree of the faces, with a leaf for each side but the base.

        EXAMPLES::

            sage: from sage_schroder import Dissection
            sage: Dissection(6, [(0, 3), (3, 5)]).to_schroder_tree()
            ((...)(..))
        """
        return catalogue.preimage("schroder_tree_to_dissection", self)


def _read_text(text: str) -> tuple[int, Iterable[Sequence[int]]]:
    plain = as_typeset(text)
    diagonal = _WITH_A_DASH if _WITH_A_DASH.search(plain) else _IN_BRACKETS
    vertices, first = _VERTICES.match(plain), diagonal.search(plain)
    if not vertices or (first and first.start() < vertices.end()):
        raise Fault("it must start with the number of vertices")
    starts, ends = rows_of_text(text, diagonal, _WHAT, vertices.end())
    return int(vertices[1]), zip(map(int, starts), map(int, ends), strict=True)


def _read_pair(x: object) -> tuple[int, Iterable[Sequence[int]]]:
    pair = items_of(x, 2)
    if not pair or len(pair) != 2 or not is_integer(pair[0]):
        raise Fault("give the number of vertices, and then the diagonals")
    vertices, diagonals = int(pair[0]), pair[1]
    if isinstance(diagonals, str):
        return _read_text(f"{vertices}, {diagonals}")
    unordered = list(diagonals) if isinstance(diagonals, Set) else items_of(diagonals)
    listed = unordered and [list(d) if isinstance(d, Set) else d for d in unordered]
    return vertices, rows_of_list(listed, 2, 0, _WHAT)


def _code_of(vertices: int, pairs: Iterable[Sequence[int]]) -> bytes:
    if vertices < 2:
        raise Fault("a polygon has at least 2 vertices")
    diagonals = [(i, j) if i < j else (j, i) for i, j in pairs]
    for i, j in diagonals:
        if i < 0 or j >= vertices:
            raise Fault(f"{quote((i, j))} leaves the vertices, which are 0 to {vertices - 1}")
        if not 1 < j - i < vertices - 1:
            raise Fault(f"{(i, j)} is {'a side' if i < j else 'one vertex'}, not a diagonal")
    found = tilings.dissection(vertices, diagonals)
    if isinstance(found, bytes):
        return found
    crossed = next((d for d in diagonals if d[0] < found[0] < d[1] < found[1]), None)
    raise Fault(f"{crossed} and {found} cross" if crossed else f"{found} is there twice")


class _Dissections(LittleFamily):
    def parse(self, x: object, largest: int | None) -> Dissection:
        with reading(x, "a dissection"):
            vertices, pairs = _read_text(x) if isinstance(x, str) else _read_pair(x)
            check_room(vertices, largest, "the number of vertices")
            return self.from_code(_code_of(vertices, pairs))


_MEANING = (
    "A dissection is a single “side”, or its face on the base is a “triangle” with a dissection "
    "beyond each other side. Or that face is “longer”: the parts are then what lies beyond its "
    "first side, and all the rest."
)

DISSECTIONS = _Dissections(
    "Dissections",
    "number of vertices",
    little_grammar("side", "triangle", "longer", 2, _MEANING),
    Dissection,
    TABLE,
)


@stored_name("Dissections")
class Dissections(FamilySets):
    r"""
    The dissections: all, or those of the polygon with ``n`` vertices, from ``n = 2`` on.

    They go in the order of their :class:`~sage_schroder.SchroderTrees`.

    EXAMPLES::

        sage: from sage_schroder import Dissections
        sage: Dissections(4).list()
        [(4, ((1,3))), (4, ()), (4, ((0,2)))]
        sage: [Dissections(n).cardinality() for n in range(2, 9)]
        [1, 1, 3, 11, 45, 197, 903]
    """

    family = DISSECTIONS
