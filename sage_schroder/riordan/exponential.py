"""Exponential Riordan arrays. They have the group law of the ordinary ones, and other entries."""

from collections.abc import Iterator
from math import factorial, perm
from typing import NoReturn, SupportsIndex

from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_schroder.algebra.series import Coefficient, exponential, product, quotient, reciprocal
from sage_schroder.riordan import costs
from sage_schroder.riordan.coefficients import AnySeries, common_ring
from sage_schroder.riordan.constructions import ExponentialSequences
from sage_schroder.riordan.constructors import Array
from sage_schroder.riordan.entries import Row
from sage_schroder.riordan.group import ArrayGroup
from sage_schroder.riordan.recipes import SeriesPair
from sage_schroder.riordan.sources import ring_of
from sage_schroder.storage import stored_name


class ExponentialRiordanArray(Array, metaclass=InheritComparisonClasscallMetaclass):
    r"""
    The infinite triangle whose column k has the exponential generating function `g f^k / k!`.

    It has the methods of a :class:`RiordanArray`, over a ring that contains the rationals. Its A-
    and Z-sequences are the coefficients of the series with `f' = A(f)` and `g'/g = Z(f)`, and the
    entry (n, k) of its production matrix is `(z_{n-k} + k a_{n-k+1}) n!/k!`.

    EXAMPLES::

        sage: from sage_schroder import ExponentialRiordanArray
        sage: stirling = ExponentialRiordanArray(1, "exp(x) - 1")
        sage: stirling.row(5), (~stirling).row(5)
        ([0, 1, 15, 25, 10, 1], [0, 24, -50, 35, -10, 1])
        sage: stirling.row_sums(7), stirling.a_sequence(3)
        ([1, 1, 2, 5, 15, 52, 203], [1, 1, 0])
    """

    kind = "Exponential Riordan"
    _in_errors = "an exponential Riordan array"
    _from_sequences = ExponentialSequences

    @staticmethod
    def __classcall_private__(
        cls: type, g: object, f: object, prec: SupportsIndex = 20
    ) -> "ExponentialRiordanArray":
        return ExponentialRiordanGroup(_with_rationals(ring_of(g=g, f=f)), prec)(g, f)

    @staticmethod
    def _group(ring: Parent, prec: SupportsIndex) -> ArrayGroup:
        return ExponentialRiordanGroup(_with_rationals(ring), prec)

    def _entry(self, term: Coefficient, n: int, k: int) -> Coefficient:
        return term * perm(n, n - k) if term else term

    @staticmethod
    def _series_of_column(column: Row) -> Row:
        return [entry / factorial(n) for n, entry in enumerate(column)]

    def _sums(self, m: int, slope: int) -> Row:
        def row_sums(s: int) -> Iterator[Coefficient]:
            terms = self.recipe.known_terms(s, s - 1)
            return self._down_column(product(terms.g, exponential(terms.f, s), s), 0, s)

        if slope == 1:
            self.recipe.require(m, m - 1)
            return self._listed(m, row_sums, costs.LONG_PRODUCT_COPIES)
        rows = self.rows(m)
        return [sum(rows[n - k][k] for k in range(n // 2 + 1)) for n in range(m)]

    def _a_series(self, inverse: SeriesPair, m: int) -> AnySeries:
        return reciprocal(inverse.f.derivative(), m)

    def _z_series(self, inverse: SeriesPair, m: int) -> AnySeries:
        return quotient(-inverse.g.derivative(), product(inverse.g, inverse.f.derivative(), m), m)

    @staticmethod
    def _production_row(a: Row, z: Row, n: int) -> Row:
        row = [z[n] * factorial(n)]
        row += [(z[n - k] + k * a[n - k + 1]) * perm(n, n - k) for k in range(1, n + 1)]
        return [*row, a[0]]

    def _check_production(self, a: Row, z: Row) -> None:
        def bytes_at(m: int) -> int:
            entries = (entry for n in range(m) for entry in self._production_row(a, z, n))
            return sum(map(self._coefficients.memory, map(self._coefficients.native, entries)))

        costs.afford_by_samples("this production matrix", len(a), bytes_at, dimension=2)

    @staticmethod
    def _sequences_of_production(first: Row, second: Row) -> tuple[Row, Row]:
        z = [entry / factorial(n) for n, entry in enumerate(first)]
        return [entry / factorial(n) - (z[n - 1] if n else 0) for n, entry in enumerate(second)], z

    def b_sequence(self, m: SupportsIndex) -> NoReturn:
        r"""
        Refuse, since the recurrence of a B-sequence is one of ordinary arrays.

        EXAMPLES::

            sage: from sage_schroder import ExponentialRiordanArray
            sage: ExponentialRiordanArray("exp(x)", "x").b_sequence(3)
            Traceback (most recent call last):
            ...
            ValueError: only an ordinary Riordan array has a B-sequence
        """
        raise ValueError("only an ordinary Riordan array has a B-sequence")


@stored_name("ExponentialRiordanGroup")
class ExponentialRiordanGroup(ArrayGroup):
    r"""
    The group of the exponential Riordan arrays over a ring that contains the rationals.

    It has the methods of a :class:`RiordanGroup`.

    EXAMPLES::

        sage: from sage_schroder import ExponentialRiordanGroup
        sage: G = ExponentialRiordanGroup(QQ); G
        Exponential Riordan group over Rational Field, comparing 20 rows
        sage: G("exp(x)", "x").row(4)
        [1, 4, 6, 4, 1]
    """

    Element = ExponentialRiordanArray
    _symbol = r"\mathcal{R}_{\exp}"

    def __init__(self, R: Parent, prec: SupportsIndex = 20) -> None:
        if not R.has_coerce_map_from(QQ):
            raise ValueError(f"an exponential array divides by n!, which {R} cannot")
        super().__init__(R, prec)


def _with_rationals(ring: Parent) -> Parent:
    return common_ring([ring, QQ]) if ring.characteristic() == 0 else ring
