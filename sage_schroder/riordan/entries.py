"""The numbers in a Riordan array."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from math import ceil
from typing import SupportsIndex, TypeAlias

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Matrix, RingElement

from sage_schroder.algebra.series import Coefficient, constant, power, product, quotient
from sage_schroder.families.paths import numbers
from sage_schroder.riordan import costs
from sage_schroder.riordan.coefficients import AnySeries, CoefficientRing
from sage_schroder.riordan.constructions import Schroder
from sage_schroder.riordan.recipes import Recipe
from sage_schroder.support.arguments import natural, quote
from sage_schroder.support.environment import require

Row: TypeAlias = list[RingElement]

_WORK = "these entries of the array"


class ArrayEntries:
    """Methods of :class:`~sage_schroder.RiordanArray`. Rows and columns count from 0."""

    recipe: Recipe

    @property
    def _coefficients(self) -> CoefficientRing:
        return self.recipe.coefficients

    def _entry(self, term: Coefficient, n: int, k: int) -> Coefficient:
        """Return the entry (n, k), from the coefficient of `x^n` in `g f^k`."""
        return term

    def _integer_weights(self) -> tuple[int, int] | None:
        """Return u and v if this is an integer Schröder triangle, whose entries have formulas."""
        recipe = self.recipe
        if isinstance(recipe, Schroder) and recipe.ring is ZZ:
            return int(recipe.u), int(recipe.v)
        return None

    def _listed(
        self, m: int, entries: Callable[[int], Iterable[Coefficient]], copies: float
    ) -> Row:
        """Return ``entries(m)`` in Sage's ring, if there is room for so many copies of them."""
        memory = self._coefficients.memory
        costs.afford_by_samples(_WORK, m, lambda s: copies * sum(map(memory, entries(s))))
        return list(map(self._coefficients.sage, entries(m)))

    def _down_column(self, series: AnySeries, k: int, m: int) -> Iterator[Coefficient]:
        return (self._entry(series[i], k + i, k) for i in range(m))

    def _column_series(self, k: int, m: int) -> AnySeries:
        """Return m terms of `g h^k`."""
        g, h = self.recipe.known_terms(m, m if k else 0)
        if k == 0 or m == 0:
            return g
        costs.afford_power(self._coefficients.sage(h[0]), k, ceil(m * costs.SHORT_PRODUCT_COPIES))
        return product(g, power(h, k, m), m)

    def _copies(self, k: int, m: int) -> float:
        """Return the room that m terms of column k need, which is little if `h^k` is short."""
        is_short = k == 0 or (self.recipe.terms(m).h.length() - 1) * k < 6
        return costs.SHORT_PRODUCT_COPIES if is_short else costs.LONG_PRODUCT_COPIES

    def _columns(self, m: int) -> Iterator[AnySeries]:
        g, h = self.recipe.known_terms(m, m - 1)
        for length in range(m, 0, -1):
            yield g
            g = product(g, h, length - 1)

    def __getitem__(self, index: tuple[SupportsIndex, SupportsIndex]) -> RingElement:
        if not isinstance(index, tuple) or len(index) != 2:
            raise ValueError(f"an entry is T[n, k], not T[{quote(index)}]; for a row use T.row(n)")
        n, k = natural(index[0], "a row"), natural(index[1], "a column")
        if k > n:
            return self.recipe.ring.zero()
        if weights := self._integer_weights():
            return ZZ(numbers.triangle_entry(n, k, *weights))
        m, ring = n - k + 1, self._coefficients
        self.recipe.require(m, m if k else 0)

        def bytes_at(s: int) -> float:
            return self._copies(k, s) * ring.memory_of(self._column_series(k, s), s)

        if k:
            costs.afford_by_samples("this entry of the array", m, bytes_at)
        return ring.sage(self._entry(self._column_series(k, m)[m - 1], n, k))

    def row(self, n: SupportsIndex) -> Row:
        r"""
        Return row ``n``, up to the diagonal.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().row(4)
            [45, 28, 12, 4, 1]
        """
        m = natural(n, "a row") + 1
        if weights := self._integer_weights():
            self.recipe.require(m - 1, 0)
            backwards = numbers.triangle_row_backwards
            copies = costs.TERM_BY_TERM_COPIES
            return self._listed(m, lambda s: backwards(s - 1, *weights), copies)[::-1]

        def last_row(s: int) -> Iterator[Coefficient]:
            return (self._entry(c[s - 1 - k], s - 1, k) for k, c in enumerate(self._columns(s)))

        self.recipe.require(m, m - 1)
        return self._listed(m, last_row, costs.LONG_PRODUCT_COPIES)

    def rows(self, m: SupportsIndex) -> list[Row]:
        r"""
        Return the first ``m`` rows.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle(0, 1).rows(4)
            [[1], [0, 1], [2, 0, 1], [6, 4, 0, 1]]
        """
        return self._rows(natural(m, "the number of rows"), 0)

    def _rows(self, m: int, bytes_per_place: int) -> list[Row]:
        self.recipe.require(m, m - 1)
        ring, recipe = self._coefficients, self.recipe

        def bytes_at(s: int) -> int:
            entries = (e for line in lines(s) for e in line)
            return sum(map(ring.memory, entries)) + bytes_per_place * s * s

        def lines(s: int) -> Iterator[Iterable[Coefficient]]:
            if isinstance(recipe, Schroder):
                return islice(recipe.rows(), s)
            return (self._down_column(c, k, s - k) for k, c in enumerate(self._columns(s)))

        costs.afford_by_samples(_WORK, m, bytes_at, dimension=2)
        if isinstance(recipe, Schroder):
            return [list(map(ring.sage, row)) for row in lines(m)]
        rows: list[Row] = [[] for _ in range(m)]
        for k, column in enumerate(lines(m)):
            for row, entry in zip(rows[k:], column, strict=True):
                row.append(ring.sage(entry))
        return rows

    def column(self, k: SupportsIndex, m: SupportsIndex) -> Row:
        r"""
        Return ``m`` entries of column ``k``, from the diagonal down.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().column(1, 5)
            [1, 2, 7, 28, 121]
        """
        j, length = natural(k, "a column"), natural(m, "the number of terms")
        self.recipe.require(length, length if j else 0)
        if weights := self._integer_weights():
            return self._listed(
                length,
                lambda s: islice(numbers.triangle_column(j, *weights), s),
                costs.TERM_BY_TERM_COPIES,
            )
        ring = self._coefficients

        def entries(s: int) -> Iterator[Coefficient]:
            return self._down_column(self._column_series(j, s), j, s)

        costs.afford_by_samples(
            _WORK, length, lambda s: self._copies(j, s) * sum(map(ring.memory, entries(s)))
        )
        return list(map(ring.sage, entries(length)))

    def _sums(self, m: int, slope: int) -> Row:
        """Return the terms of g / (1 - x^slope h)."""

        def sums(s: int) -> Iterator[Coefficient]:
            g, h = self.recipe.known_terms(s, s - slope)
            return self._down_column(quotient(g, constant(1, h) - h.left_shift(slope), s), 0, s)

        self.recipe.require(m, m - slope)
        return self._listed(m, sums, costs.LONG_PRODUCT_COPIES)

    def row_sums(self, m: SupportsIndex) -> Row:
        r"""
        Return the sums of the first ``m`` rows.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().row_sums(6)
            [1, 2, 6, 22, 90, 394]
        """
        return self._sums(natural(m, "the number of sums"), 1)

    def diagonal_sums(self, m: SupportsIndex) -> Row:
        r"""
        Return the sums of ``T[n - k, k]`` over k, for the first ``m`` values of n.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle(1, -1).diagonal_sums(7)
            [1, 1, 2, 3, 5, 8, 13]
        """
        return self._sums(natural(m, "the number of sums"), 2)

    def row_polynomial(self, n: SupportsIndex, name: str = "t") -> Polynomial:
        r"""
        Return the polynomial whose coefficients are row ``n``.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().row_polynomial(3)
            t^3 + 3*t^2 + 7*t + 11
        """
        return PolynomialRing(self.recipe.ring, name)(self.row(n))

    def _square_matrix(self, rows: Iterable[Row], m: int) -> Matrix:
        ring = self.recipe.ring
        entries = [[*row, *[ring.zero()] * (m - len(row))][:m] for row in rows]
        return require("matrices", "a matrix").matrix(ring, m, m, entries)

    def matrix(self, m: SupportsIndex) -> Matrix:
        r"""
        Return the first ``m`` rows as a square matrix. This needs the extra ``matrices``.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().matrix(3)
            [1 0 0]
            [1 1 0]
            [3 2 1]
        """
        size = natural(m, "the number of rows")
        return self._square_matrix(self._rows(size, costs.BYTES_PER_PLACE), size)
