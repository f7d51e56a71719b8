"""Paths with no hill against paths with no H on the axis."""

from functools import cache

from sage.structure.parent import Parent

from sage_schroder.bijections.declarations import FU_WANG, Definition, Size, construction, kept
from sage_schroder.families.paths.parents import LittleSchroderPaths, SchroderPaths
from sage_schroder.kernels import paths


@cache
def _all_hill_free() -> Parent:
    return SchroderPaths().where(number_of_hills=0)


@construction(
    source=FU_WANG,
    carries=[
        *kept("semilength", "number_of_raised_horizontals", "area"),
        ("number_of_ground_horizontals", "number_of_hills"),
    ],
)
def hill_free_to_little(n: Size = None) -> Definition:
    r"""
    Return the map from ``SchroderPaths(n, 0)`` to ``LittleSchroderPaths(n)``.

    It turns each H on the axis into a hill.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.hill_free_to_little(4)("HUHDH")
        UDUHDUD
    """
    hill_free = _all_hill_free() if n is None else SchroderPaths(n, 0)
    return Definition(hill_free, LittleSchroderPaths(n), paths.flip, paths.flip)
