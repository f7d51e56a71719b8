"""An element of the Riordan group."""

from typing import Any

from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.misc.latex import latex
from sage.rings.lazy_series_ring import LazyPowerSeriesRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.structure.element import MultiplicativeGroupElement, parent
from sage.structure.richcmp import op_EQ, op_NE

from sage_schroder.arguments import integer, natural, quote
from sage_schroder.riordan.recipes import Recipe
from sage_schroder.riordan.sources import common_ring, read_series, ring_of
from sage_schroder.riordan.structure import Structure
from sage_schroder.storage import stored_as

_PRINTED_ROWS = 6


def _group(ring: Any, prec: Any = 20) -> Any:
    from sage_schroder.riordan.group import RiordanGroup

    return RiordanGroup(ring, prec)


class RiordanArray(
    Structure, MultiplicativeGroupElement, metaclass=InheritComparisonClasscallMetaclass
):
    r"""
    The infinite triangle whose column k has the generating function `g f^k`.

    ``g`` and ``f`` are polynomials, rational functions, power series or lazy series. Entries are
    computed on demand and are exact. ``==`` compares the first ``prec`` rows of the group, 20 by
    default, and :meth:`agrees_with` looks further. ``T * s`` is :meth:`apply`.

    EXAMPLES::

        sage: from sage_schroder import RiordanArray
        sage: x = polygen(ZZ)
        sage: pascal = RiordanArray(1 / (1 - x), x / (1 - x)); pascal
        Riordan array over Integer Ring
        1
        1 1
        1 2  1
        1 3  3  1
        1 4  6  4 1
        1 5 10 10 5 1
        ...
        sage: pascal[100, 3], (~pascal).row(3), (pascal^2).row(3)
        (161700, [-1, 3, -3, 1], [8, 12, 6, 1])
        sage: RiordanArray(2, x)
        Traceback (most recent call last):
        ...
        ValueError: g(0) = 2 is not invertible in Integer Ring
    """

    @staticmethod
    def __classcall_private__(cls: type, g: Any, f: Any, prec: Any = 20) -> Any:
        return _group(ring_of(g=g, f=f), prec)(g, f)

    def __init__(self, group: Any, recipe: Recipe) -> None:
        MultiplicativeGroupElement.__init__(self, group)
        self._recipe = recipe

    def __reduce__(self) -> Any:
        return stored_as("RiordanArray._from_program", self.parent(), self._recipe.program())

    @staticmethod
    def _from_program(group: Any, lines: list[Any]) -> Any:
        return group._from_recipe(Recipe.from_program(lines))

    @staticmethod
    def from_sequences(A: Any, Z: Any, corner: Any = 1, prec: Any = 20) -> "RiordanArray":
        r"""
        Return the array with this A-sequence and this Z-sequence, whose entry (0, 0) is ``corner``.

        Each is a series, or a list that zeros follow. If only the first terms are known, give a
        truncated series.

        EXAMPLES::

            sage: from sage_schroder import RiordanArray
            sage: RiordanArray.from_sequences([1, 1, 1], [1, 1]).column(0, 7)
            [1, 1, 2, 4, 9, 21, 51]
        """
        group = _group(ring_of(A=A, Z=Z, corner=[corner]), prec)
        ring = group.base_ring()
        a, z = read_series(A, ring, "A"), read_series(Z, ring, "Z")
        group._check_unit("A(0)", group._term(a, "A", 0))
        group._check_unit("the corner", ring(corner))
        return group._from_recipe(Recipe("sequences", ring, (a, z, ring(corner))))

    @staticmethod
    def from_rows(rows: Any) -> "RiordanArray":
        r"""
        Recognise an array from two or more first rows, or name the first entry that rules it out.

        The result knows only the terms that the rows determine; its ``prec`` is at most their
        number.

        EXAMPLES::

            sage: from sage_schroder import RiordanArray
            sage: RiordanArray.from_rows([[1], [1, 1], [3, 2, 1], [11, 7, 3, 1]]).a_sequence(3)
            [1, 1, 2]
            sage: RiordanArray.from_rows([[1], [1, 1], [1, 4, 1], [1, 11, 11, 1]])
            Traceback (most recent call last):
            ...
            ValueError: not a Riordan array: the entry (3, 2) is 11, and columns 0 and 1 force 7
        """
        from sage_schroder.riordan.recognition import recognise

        return recognise(rows)

    def _printed(self) -> list[list[Any]]:
        return self.rows(min(_PRINTED_ROWS, self._known_rows()))

    def _repr_(self) -> str:
        rows = [list(map(repr, row)) for row in self._printed()]
        widths = [max(len(row[k]) for row in rows[k:]) for k in range(len(rows))]
        lines = [" ".join(map(str.rjust, row, widths)) for row in rows]
        return "\n".join([f"Riordan array over {self.base_ring()}", *lines, "..."])

    def _latex_(self) -> str:
        rows = [" & ".join(latex(entry) for entry in row) for row in self._printed()]
        body = " \\\\\n".join([*rows, "\\vdots" + " &" * len(rows) + " \\ddots"])
        return f"\\left(\\begin{{array}}{{{'r' * (len(rows) + 1)}}}\n{body}\n\\end{{array}}\\right)"

    def __iter__(self) -> Any:
        raise TypeError("a Riordan array is infinite: use T.rows(m)")

    def __hash__(self) -> int:
        m = min(self.parent().prec(), self._known_rows(), _PRINTED_ROWS)
        g, h = self._terms(m, m - 1)
        return hash(tuple(self._to_sage(g[:m] + h[: m - 1])))

    def __bool__(self) -> bool:
        return True

    def _richcmp_(self, other: Any, op: int) -> Any:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        return (self is other or self.agrees_with(other, self.parent().prec())) == (op == op_EQ)

    def agrees_with(self, other: Any, m: Any) -> bool:
        r"""
        Return whether two arrays have the same first ``m`` rows.

        If truncated series leave that open, this raises a :class:`PrecisionError`, and so does
        ``==``.

        EXAMPLES::

            sage: from sage_schroder import RiordanArray
            sage: x = polygen(ZZ)
            sage: T, U = RiordanArray(1, x), RiordanArray(1 + x^30, x)
            sage: T == U, T.agrees_with(U, 31)
            (True, False)
        """
        if not isinstance(other, RiordanArray):
            raise ValueError(f"{quote(other)} is not a Riordan array")
        m = natural(m, "the number of rows")
        group = _group(common_ring([self.base_ring(), other.base_ring()]))
        for rows in (min(m, self._known_rows(), other._known_rows()), m):
            (g, h), (other_g, other_h) = (group(T)._terms(rows, rows - 1) for T in (self, other))
            if rows and (g != other_g or h[: rows - 1] != other_h[: rows - 1]):
                return False
        return True

    def _mul_(self, other: Any) -> Any:
        recipe = Recipe("product", self.base_ring(), (), self._recipe, other._recipe)
        return self.parent()._from_recipe(recipe)

    def __mul__(self, other: Any) -> Any:
        if not isinstance(other, RiordanArray):
            return self.apply(other)
        prec = min(self.parent().prec(), other.parent().prec())
        group = _group(common_ring([self.base_ring(), other.base_ring()]), prec)
        return group(self)._mul_(group(other))

    def __invert__(self) -> Any:
        return self.parent()._from_recipe(Recipe("inverse", self.base_ring(), (), self._recipe))

    def __pow__(self, exponent: Any, modulus: None = None) -> Any:
        exponent = integer(exponent, "the exponent")
        base = self if exponent >= 0 else ~self
        result = base if exponent else self.parent().one()
        for bit in bin(abs(exponent))[3:]:
            result = result * result * base if bit == "1" else result * result
        return result

    def apply(self, s: Any) -> Any:
        r"""
        Return the array times a column: g s(f) for a series s, and a list for a list.

        A truncated series gives a truncated one, and any other a lazy one.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: pascal, x = SchroderTriangle(1, -1), polygen(ZZ)
            sage: pascal.apply([1, 2, 4, 8])
            [1, 3, 9, 27]
            sage: pascal * (1 / (1 - x))
            1 + 2*x + 4*x^2 + 8*x^3 + 16*x^4 + 32*x^5 + 64*x^6 + O(x^7)
        """
        ring = self.base_ring()
        if not ring.has_coerce_map_from(parent(s)):
            ring = common_ring([ring, ring_of(s=s)])
        group, source = _group(ring), read_series(s, ring, "the series")
        # Column 0 of the product with (s, x), which is a Riordan array but for its diagonal.
        column = Recipe("pair", ring, (source, read_series([0, 1], ring, "x")))
        image = group(self)._mul_(group._from_recipe(column))
        if isinstance(s, (list, tuple)):
            return image.column(0, len(s))
        known = image._recipe.known[0]
        name = self._variable(ring)
        if known == float("inf"):
            return image.g(name)
        return PowerSeriesRing(ring, name)(image.column(0, known), known)

    def __call__(self, s: Any) -> Any:
        return self.apply(s)

    @staticmethod
    def _variable(ring: Any) -> str:
        return "z" if "x" in getattr(ring, "gens_dict_recursive", dict)() else "x"

    def _lazy(self, name: str | None, which: int) -> Any:
        ring = self.base_ring()
        name, known = name or self._variable(ring), self._recipe.known[which]

        def term(n: int) -> Any:
            terms = self._terms(0, n) if which else self._terms(n + 1, 0)
            return self._series.sage(terms[which][n - which])

        if known == float("inf"):
            return LazyPowerSeriesRing(ring, name)(term, valuation=which)
        terms = [0] * which + [term(n + which) for n in range(known)]
        return PowerSeriesRing(ring, name)(terms, len(terms))

    def g(self, name: str | None = None) -> Any:
        r"""
        Return the series of column 0: lazy, or truncated if the array was made from such.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().g()
            1 + x + 3*x^2 + 11*x^3 + 45*x^4 + 197*x^5 + 903*x^6 + O(x^7)
        """
        return self._lazy(name, 0)

    def f(self, name: str | None = None) -> Any:
        r"""
        Return the series that takes each column to the next, of the same kind as :meth:`g`.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().f()[5]
            45
        """
        return self._lazy(name, 1)
