"""The sequences that generate a Riordan array, the subgroups that it may lie in, and its minors."""

from collections.abc import Callable, Iterator
from typing import SupportsIndex

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix

from sage_schroder.algebra.series import (
    Coefficient,
    composition,
    constant,
    product,
    quotient,
    reciprocal,
)
from sage_schroder.riordan import costs, positivity
from sage_schroder.riordan.coefficients import AnySeries
from sage_schroder.riordan.constructions import Inverse
from sage_schroder.riordan.entries import Row
from sage_schroder.riordan.operations import Operations
from sage_schroder.riordan.recipes import SeriesPair
from sage_schroder.support.arguments import natural
from sage_schroder.support.budget import afford


class Structure(Operations):
    """Methods of :class:`~sage_schroder.RiordanArray`."""

    def _a_series(self, inverse: SeriesPair, m: int) -> AnySeries:
        """Return A, from m terms of the inverse array."""
        return reciprocal(inverse.h, m)

    def _z_series(self, inverse: SeriesPair, m: int) -> AnySeries:
        """Return Z, from m + 1 terms of the inverse array."""
        corner = self.recipe.terms(1).g[0]
        return quotient(-inverse.g.right_shift(1) * corner, inverse.h, m)

    def _sequence(self, series: Callable[[SeriesPair, int], AnySeries], m: int) -> Row:
        inverse = Inverse(self.recipe.ring, self.recipe)

        def terms(s: int) -> Iterator[Coefficient]:
            return map(series(inverse.terms(s + 1), s).__getitem__, range(s))

        return self._listed(m, terms, costs.LONG_PRODUCT_COPIES)

    def a_sequence(self, m: SupportsIndex) -> Row:
        r"""
        Return ``m`` terms of the sequence with `T_{n+1,k+1} = \sum_j a_j T_{n,k+j}`.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().a_sequence(6)
            [1, 1, 2, 4, 8, 16]
        """
        length = natural(m, "the number of terms")
        self.recipe.require(0, length)
        return self._sequence(self._a_series, length)

    def z_sequence(self, m: SupportsIndex) -> Row:
        r"""
        Return ``m`` terms of the sequence with `T_{n+1,0} = \sum_j z_j T_{n,j}`.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().z_sequence(5)
            [1, 2, 4, 8, 16]
        """
        length = natural(m, "the number of terms")
        self.recipe.require(length + 1, length - 1)
        return self._sequence(self._z_series, length)

    def b_sequence(self, m: SupportsIndex) -> Row:
        r"""
        Return ``m`` terms of the sequence with `T_{n+1,k+1} = T_{n,k} + \sum_j b_j T_{n-j,k+1+j}`.

        The array must be a pseudo-involution with f'(0) = 1, as far as these terms reach.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle(3, -1).b_sequence(3)
            [3, 0, 0]
        """
        length, ring = natural(m, "the number of terms"), self._coefficients
        h = self.recipe.known_terms(0, max(2 * length, 1)).h
        reach = min(max(2 * length + 1, self._compared_rows(None)), self.recipe.known_rows())
        if h[0] != ring.one or not self.is_pseudo_involution(int(reach)):
            raise ValueError("only a pseudo-involution with f'(0) = 1 has a B-sequence")
        # B(xf) = (f - x) / (xf): take off one term at a time, and divide by xf.
        size = max(2 * length - 1, 0)
        over_h, terms = reciprocal(h, size), []
        whole = rest = product(h.right_shift(1), over_h, size)
        for left in range(size, 0, -2):
            terms.append(rest[0])
            rest = product(rest.right_shift(2), over_h, max(left - 2, 0))
        if composition(ring.series(terms), h.left_shift(2), size) != whole:
            raise ValueError("in this characteristic, this pseudo-involution has no B-sequence")
        return list(map(ring.sage, terms))

    @staticmethod
    def _production_row(a: Row, z: Row, n: int) -> Row:
        return [z[n], *a[n::-1]]

    def _check_production(self, a: Row, z: Row) -> None:
        """Refuse a production matrix that is too large. An ordinary one shares its entries."""

    def production_matrix(self, m: SupportsIndex) -> Matrix:
        r"""
        Return the corner of the matrix that takes each row to the next.

        This needs the extra ``matrices``.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().production_matrix(3)
            [1 1 0]
            [2 1 1]
            [4 2 1]
        """
        size = natural(m, "the number of rows")
        afford("this production matrix", memory=costs.BYTES_PER_PLACE * size**2)
        a, z = self.a_sequence(size), self.z_sequence(size)
        self._check_production(a, z)
        return self._square_matrix((self._production_row(a, z, n) for n in range(size)), size)

    def is_bell(self, m: SupportsIndex | None = None) -> bool:
        r"""
        Return whether f = xg, as far as the first ``m`` rows show, by default the group's ``prec``.

        Like every test here, ``False`` is a proof, and ``True`` speaks of those rows only.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().is_bell()
            True
        """
        length = max(self._compared_rows(m) - 1, 0)
        g, h = self.recipe.known_terms(length, length)
        return g == h

    def is_appell(self, m: SupportsIndex | None = None) -> bool:
        r"""
        Return whether f = x, as far as the first ``m`` rows show, by default the group's ``prec``.

        EXAMPLES::

            sage: from sage_schroder import RiordanArray
            sage: x = polygen(ZZ)
            sage: T = RiordanArray(1 + x, x + x^25)
            sage: T.is_appell(), T.is_appell(30)
            (True, False)
        """
        length = max(self._compared_rows(m) - 1, 0)
        h = self.recipe.known_terms(0, length).h
        return h == constant(1, h).truncate(length)

    def is_lagrange(self, m: SupportsIndex | None = None) -> bool:
        r"""
        Return whether g = 1, as far as the first ``m`` rows show, by default the group's ``prec``.

        EXAMPLES::

            sage: from sage_schroder import RiordanArray
            sage: x = polygen(ZZ)
            sage: RiordanArray(1, x / (1 - x)).is_lagrange()
            True
        """
        length = self._compared_rows(m)
        g = self.recipe.known_terms(length, 0).g
        return g == constant(1, g).truncate(length)

    def is_pseudo_involution(self, m: SupportsIndex | None = None) -> bool:
        r"""
        Return whether the array times (1, -x) is its own inverse, on the first ``m`` rows, by
        default the group's ``prec``.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle(1, -1).is_pseudo_involution()
            True
            sage: SchroderTriangle().is_pseudo_involution()
            False
        """
        group = self.parent()
        signed = self * group([1], [0, -1])
        return (signed * signed).agrees_with(group.one(), self._compared_rows(m))

    def negative_minor(self, m: SupportsIndex | None = None) -> positivity.Minor | None:
        r"""
        Return the rows, the columns and the value of a negative minor of the first ``m`` rows.

        It ends in the first row that has one, and ``None`` proves that these rows have none. The
        entries must be rational, and ``m`` is by default the group's ``prec``.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: T = SchroderTriangle()
            sage: T.negative_minor(10)
            ((1, 2), (0, 1), -1)
            sage: T.matrix(3)[[1, 2], [0, 1]]
            [1 1]
            [3 2]
        """
        size = self._compared_rows(m)
        if self.base_ring() not in (ZZ, QQ):
            raise ValueError(f"signs of minors need rational entries, not {self.base_ring()}")

        def bytes_at(s: int) -> int:
            return positivity.eliminate(self.rows(s)).memory

        costs.afford_by_samples("the search for a negative minor", size, bytes_at, dimension=2)
        return positivity.eliminate(self.rows(size)).negative_minor

    def is_totally_positive(self, m: SupportsIndex | None = None) -> bool:
        r"""
        Return whether no minor of the first ``m`` rows is negative. Minors may be 0.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle(2, 1).is_totally_positive(30)
            True

        .. SEEALSO:: :meth:`negative_minor`
        """
        return self.negative_minor(m) is None
