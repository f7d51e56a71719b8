"""Riordan arrays, their group, and the (u,v) triangle of Fu and Wang in it."""

from typing import SupportsIndex

from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.structure.parent import Parent

from sage_schroder.riordan.coefficients import common_ring
from sage_schroder.riordan.constructions import Schroder, Sequences
from sage_schroder.riordan.constructors import Array
from sage_schroder.riordan.group import ArrayGroup
from sage_schroder.riordan.sources import ring_of
from sage_schroder.storage import stored_name


class RiordanArray(Array, metaclass=InheritComparisonClasscallMetaclass):
    r"""
    The infinite triangle whose column k has the generating function `g f^k`.

    ``g`` and ``f`` are polynomials, rational functions, power series, lazy series, or formulas as
    text. Entries are computed on demand and are exact. ``==`` compares the first ``prec`` rows, 20
    by default, or as many as both arrays know; :meth:`agrees_with` looks further. ``T * s`` is
    :meth:`apply`.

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
        sage: RiordanArray("(1 - sqrt(1 - 4z)) / (2z)", "(1 - sqrt(1 - 4z)) / 2").row(4)
        [14, 14, 9, 4, 1]
        sage: RiordanArray(2, x)
        Traceback (most recent call last):
        ...
        ValueError: g(0) = 2 is not invertible in Integer Ring: work over Rational Field
    """

    kind = "Riordan"
    _in_errors = "a Riordan array"
    _from_sequences = Sequences

    @staticmethod
    def __classcall_private__(
        cls: type, g: object, f: object, prec: SupportsIndex = 20
    ) -> "RiordanArray":
        return RiordanGroup(ring_of(g=g, f=f), prec)(g, f)

    @staticmethod
    def _group(ring: Parent, prec: SupportsIndex) -> ArrayGroup:
        return RiordanGroup(ring, prec)


@stored_name("RiordanGroup")
class RiordanGroup(ArrayGroup):
    r"""
    The group of the Riordan arrays over a commutative ring, under the product of matrices.

    ``prec`` is the number of rows that ``==`` and the ``is_`` tests look at. It does not limit the
    entries. Arrays of different groups multiply in their common ring, with the smaller ``prec``.

    EXAMPLES::

        sage: from sage_schroder import RiordanGroup, SchroderTriangle
        sage: G = RiordanGroup(GF(2)); G
        Riordan group over Finite Field of size 2, comparing 20 rows
        sage: x = polygen(GF(2))
        sage: G(1 / (1 - x), x / (1 - x))^2 == G.one()
        True
        sage: G(SchroderTriangle()).row(5)
        [1, 1, 0, 0, 1, 1]
    """

    Element = RiordanArray
    _symbol = r"\mathcal{R}"


def SchroderTriangle(u: object = 1, v: object = 1, prec: SupportsIndex = 20) -> RiordanArray:
    r"""
    Return the Riordan array whose entry (n, k) is the weight of ``SchroderPaths(n, k)``.

    A path weighs ``u`` for each H on the axis and ``v`` for each other H. They may lie in any
    commutative ring. Over the integers, one entry or row is found without the rows above it.

    EXAMPLES::

        sage: from sage_schroder import SchroderTriangle
        sage: SchroderTriangle().row(3), SchroderTriangle(0, 1).row(3)
        ([11, 7, 3, 1], [6, 4, 0, 1])
        sage: R.<u, v> = ZZ[]
        sage: SchroderTriangle(u, v).row(2)
        [u^2 + v + 1, 2*u, 1]
    """
    ring = common_ring([u, v])
    return RiordanGroup(ring, prec)(Schroder(ring, ring(u), ring(v)))
