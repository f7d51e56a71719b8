"""The ways to make an array from something other than g and f, and the way that it prints."""

from abc import abstractmethod
from typing import NoReturn, Self, SupportsIndex

from sage.misc.latex import latex
from sage.structure.parent import Parent

from sage_schroder.algebra.series import quotient
from sage_schroder.notation.triangles import read_rows, read_triangle_terms
from sage_schroder.riordan import recognition
from sage_schroder.riordan.coefficients import (
    check_unit,
    coefficients,
    common_ring,
    ring_with_inverses,
)
from sage_schroder.riordan.constructions import GivenSeries, Sequences, from_program
from sage_schroder.riordan.entries import Row
from sage_schroder.riordan.group import ArrayGroup
from sage_schroder.riordan.recipes import RecipeLine
from sage_schroder.riordan.sources import InputSeries, Quotient, read_series, ring_of
from sage_schroder.riordan.structure import Structure
from sage_schroder.storage import stored_as, stored_name

_PRINTED_ROWS = 6
_DEFAULT_PREC = 20


class Array(Structure):
    """Methods of :class:`~sage_schroder.RiordanArray`."""

    _in_errors: str
    _from_sequences: type[Sequences]

    @staticmethod
    @abstractmethod
    def _group(ring: Parent, prec: SupportsIndex) -> ArrayGroup:
        """Return the least group for arrays of this kind whose data lie in a ring."""

    @staticmethod
    def _sequences_of_production(first: Row, second: Row) -> tuple[Row, Row]:
        """Return the terms of A and Z, from columns 0 and 1 of the production matrix."""
        return second, first

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("RiordanArray._from_program", self.parent(), self.recipe.program())

    @staticmethod
    @stored_name("RiordanArray._from_program")
    def _from_program(group: ArrayGroup, lines: list[RecipeLine]) -> "Array":
        return group(from_program(lines))

    @classmethod
    def from_sequences(
        cls, A: object, Z: object, corner: object = 1, prec: SupportsIndex = 20
    ) -> Self:
        r"""
        Return the array with this A-sequence and this Z-sequence, whose entry (0, 0) is ``corner``.

        Each is a series, or a list that zeros follow. If only the first terms are known, give a
        truncated series.

        EXAMPLES::

            sage: from sage_schroder import RiordanArray
            sage: RiordanArray.from_sequences([1, 1, 1], [1, 1]).column(0, 7)
            [1, 1, 2, 4, 9, 21, 51]
        """
        ring = ring_of(A=A, Z=Z, corner=[corner])
        ring = ring_with_inverses(ring, read_series(A, ring, "A").term(ring, "A", 0), corner)
        group = cls._group(ring, prec)
        ring = group.base_ring()
        return cls._with_sequences(
            group, read_series(A, ring, "A"), read_series(Z, ring, "Z"), corner
        )

    @classmethod
    def _with_sequences(
        cls, group: ArrayGroup, a: InputSeries, z: InputSeries, corner: object
    ) -> Self:
        ring = group.base_ring()
        check_unit("A(0)", a.term(ring, "A", 0))
        check_unit("the corner", ring(corner))
        return group(cls._from_sequences(ring, a, z, ring(corner)))

    @classmethod
    def from_production_matrix(cls, P: object, corner: object = 1) -> Self:
        r"""
        Recognise an array from the first rows of its production matrix, or name a wrong entry.

        ``P`` is a matrix, a list of rows or their text. Its m rows determine m + 1 rows of the
        array. For all rows, use :meth:`from_sequences`.

        EXAMPLES::

            sage: from sage_schroder import RiordanArray
            sage: RiordanArray.from_production_matrix([[1, 1], [2, 1, 1], [4, 2, 1, 1]]).row(3)
            [11, 7, 3, 1]
        """
        rows = read_rows(P)
        m = len(rows)
        if not rows or min(map(len, rows)) < 2:
            raise ValueError(
                "it takes columns 0 and 1 of a production matrix to determine an array"
            )
        ring = common_ring([corner, *(entry for row in rows for entry in row)])
        group = cls._group(ring_with_inverses(ring, rows[0][1], corner), min(m + 1, _DEFAULT_PREC))
        first, second = ([group.base_ring()(row[k]) for row in rows] for k in (0, 1))
        what = f"the production matrix of {cls._in_errors}"
        check_unit(f"not {what}: the entry (0, 1)", second[0])
        a, z = cls._sequences_of_production(first, second)
        recognition.check_entries(rows, (cls._production_row(a, z, n) for n in range(m)), what)
        return cls._with_sequences(group, Quotient(a, known=m), Quotient(z, known=m), corner)

    @classmethod
    def from_rows(cls, rows: object) -> Self:
        r"""
        Recognise an array from two or more first rows, or name the first entry that rules it out.

        The result knows only the terms that the rows determine; its ``prec`` is at most their
        number. It lies over the field of fractions if the diagonal needs that. First rows and
        columns that are all 0 are dropped, so a statistic may start at any value.

        The ``rows`` are a matrix, a list of lists or of distributions, a dictionary by row and
        column, or a table as text or in a file.

        EXAMPLES::

            sage: from sage_schroder import RiordanArray
            sage: RiordanArray.from_rows([[1], [1, 1], [3, 2, 1], [11, 7, 3, 1]]).a_sequence(3)
            [1, 1, 2]
            sage: RiordanArray.from_rows("[0] 1; [1] 1, 1; [2] 3, 2, 1;").row(2)
            [3, 2, 1]
            sage: RiordanArray.from_rows([[1], [1, 1], [1, 4, 1], [1, 11, 11, 1]])
            Traceback (most recent call last):
            ...
            ValueError: not a Riordan array: the entry (3, 2) is 11, and columns 0 and 1 force 7
        """
        return cls._recognised(recognition.triangle_of(rows))

    @classmethod
    def from_terms(cls, terms: object) -> Self:
        r"""
        Recognise an array from its entries read by rows, as the OEIS lists a triangle.

        The ``terms`` are a list, text or a file, such as a b-file or an entry of the OEIS. Those
        of an unfinished last row are checked too.

        EXAMPLES::

            sage: from sage_schroder import RiordanArray, SchroderTriangle
            sage: T = RiordanArray.from_terms("1, 1, 1, 3, 2, 1, 11, 7, 3, 1, 45, ...")
            sage: T == SchroderTriangle()
            True
        """
        return cls._recognised(recognition.cut_into_rows(read_triangle_terms(terms)))

    @classmethod
    def _recognised(cls, rows: list[Row]) -> Self:
        """Read g and f off the first two columns, and hold every other entry against them."""
        ring = ring_with_inverses(
            common_ring(entry for row in rows for entry in row), rows[0][0], rows[1][1]
        )
        m = len(rows) - (len(rows[-1]) < 2)
        group = cls._group(ring, min(m, _DEFAULT_PREC))
        ring, what = group.base_ring(), cls._in_errors
        for n in (0, 1):
            check_unit(f"not {what}: the entry ({n}, {n})", ring(rows[n][n]))
        g, gf = (
            cls._series_of_column(
                [ring(row[k] if n >= k else 0) for n, row in enumerate(rows[:size])]
            )
            for k, size in ((0, len(rows)), (1, m))
        )
        arithmetic = coefficients(ring)
        f = arithmetic.to_sage(quotient(arithmetic.read(gf), arithmetic.read(g), m), m)
        array = group(GivenSeries(ring, Quotient(g, known=len(g)), Quotient(list(f), known=m)))
        recognition.check_entries(rows[:m], array.rows(m), what)
        return array

    def _printed_rows(self) -> list[Row]:
        return self.rows(int(min(_PRINTED_ROWS, self.recipe.known_rows())))

    def _repr_(self) -> str:
        rows = [list(map(repr, row)) for row in self._printed_rows()]
        widths = [max(len(row[k]) for row in rows[k:]) for k in range(len(rows))]
        lines = [" ".join(map(str.rjust, row, widths)) for row in rows]
        return "\n".join([f"{self.kind} array over {self.base_ring()}", *lines, "..."])

    def _latex_(self) -> str:
        rows = [" & ".join(latex(entry) for entry in row) for row in self._printed_rows()]
        body = " \\\\\n".join([*rows, "\\vdots" + " &" * len(rows) + " \\ddots"])
        return f"\\left(\\begin{{array}}{{{'r' * (len(rows) + 1)}}}\n{body}\n\\end{{array}}\\right)"

    def __iter__(self) -> NoReturn:
        raise TypeError("a Riordan array is infinite: use T.rows(m)")

    def __contains__(self, entry: object) -> NoReturn:
        self.__iter__()
