r"""
Schröder paths, di-sk trees, separable permutations and Riordan arrays for SageMath.

EXAMPLES::

    sage: from sage_schroder import SchroderPath
    sage: SchroderPath("UDUHD").to_separable_permutation()
    [3, 4, 1, 2]
"""

from sage_schroder import environment  # first, since it starts Sage

# isort: split
from sage_schroder import bijections, lab
from sage_schroder.families.paths.element import SchroderPath
from sage_schroder.families.paths.parents import LittleSchroderPaths, SchroderPaths
from sage_schroder.families.permutations.element import SeparablePermutation
from sage_schroder.families.permutations.parents import SeparablePermutations
from sage_schroder.families.permutations.statistics import comp, iar
from sage_schroder.families.statistics import Statistic
from sage_schroder.families.trees.element import DiSkTree
from sage_schroder.families.trees.parents import DiSkTrees
from sage_schroder.riordan import (
    PrecisionError,
    RiordanArray,
    RiordanGroup,
    SchroderTriangle,
    hankel_transform,
)

is_compiled = environment.is_compiled

__all__ = [
    "DiSkTree",
    "DiSkTrees",
    "LittleSchroderPaths",
    "PrecisionError",
    "RiordanArray",
    "RiordanGroup",
    "SchroderPath",
    "SchroderPaths",
    "SchroderTriangle",
    "SeparablePermutation",
    "SeparablePermutations",
    "Statistic",
    "bijections",
    "comp",
    "hankel_transform",
    "iar",
    "is_compiled",
    "lab",
]
