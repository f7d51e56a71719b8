"""The (u,v) triangle of Fu and Wang."""

from typing import Any

from sage_schroder.riordan.group import RiordanGroup
from sage_schroder.riordan.recipes import Recipe
from sage_schroder.riordan.sources import common_ring


def SchroderTriangle(u: Any = 1, v: Any = 1, prec: Any = 20) -> Any:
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
    group: Any = RiordanGroup(ring, prec)
    return group._from_recipe(Recipe("schroder", ring, (ring(u), ring(v))))
