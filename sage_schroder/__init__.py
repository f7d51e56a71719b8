r"""
Schröder paths, di-sk trees, separable permutations and Riordan arrays for SageMath.

EXAMPLES::

    sage: from sage_schroder import SchroderPath
    sage: SchroderPath("UDUHD").to_separable_permutation()
    [3, 4, 1, 2]
"""

from sage_schroder.support import environment  # first, since it starts Sage

# isort: split
from sage_schroder import bijections, lab, storage
from sage_schroder.automata.succession import SuccessionRule
from sage_schroder.compiler import compiled
from sage_schroder.families.classes.inversion_sequences import InversionSequence, InversionSequences
from sage_schroder.families.classes.permutations import PermutationClass
from sage_schroder.families.dissections import Dissection, Dissections
from sage_schroder.families.paths.element import SchroderPath
from sage_schroder.families.paths.parents import LittleSchroderPaths, SchroderPaths
from sage_schroder.families.permutations.element import SeparablePermutation
from sage_schroder.families.permutations.parents import SeparablePermutations
from sage_schroder.families.permutations.statistics import comp, iar
from sage_schroder.families.rectangulations import (
    GuillotineRectangulation,
    GuillotineRectangulations,
)
from sage_schroder.families.recursive import RecursiveFamily
from sage_schroder.families.schroder_trees import SchroderTree, SchroderTrees
from sage_schroder.families.trees.element import DiSkTree
from sage_schroder.families.trees.parents import DiSkTrees
from sage_schroder.families.walks.paths import LatticePaths
from sage_schroder.families.walks.trees import GeneratingTree
from sage_schroder.families.well_weighted_trees import WellWeightedTree, WellWeightedTrees
from sage_schroder.families.zebras import Zebra, Zebras
from sage_schroder.formulas.equations import Equation
from sage_schroder.formulas.recurrences import Recurrence
from sage_schroder.riordan import (
    ExponentialRiordanArray,
    ExponentialRiordanGroup,
    PrecisionError,
    RiordanArray,
    RiordanGroup,
    SchroderTriangle,
    hankel_transform,
)
from sage_schroder.statistics.named import Statistic
from sage_schroder.statistics.recursive import RecursiveStatistic

is_compiled = environment.is_compiled

__all__ = [
    "DiSkTree",
    "DiSkTrees",
    "Dissection",
    "Dissections",
    "Equation",
    "ExponentialRiordanArray",
    "ExponentialRiordanGroup",
    "GeneratingTree",
    "GuillotineRectangulation",
    "GuillotineRectangulations",
    "InversionSequence",
    "InversionSequences",
    "LatticePaths",
    "LittleSchroderPaths",
    "PermutationClass",
    "PrecisionError",
    "Recurrence",
    "RecursiveFamily",
    "RecursiveStatistic",
    "RiordanArray",
    "RiordanGroup",
    "SchroderPath",
    "SchroderPaths",
    "SchroderTree",
    "SchroderTrees",
    "SchroderTriangle",
    "SeparablePermutation",
    "SeparablePermutations",
    "Statistic",
    "SuccessionRule",
    "WellWeightedTree",
    "WellWeightedTrees",
    "Zebra",
    "Zebras",
    "bijections",
    "comp",
    "compiled",
    "hankel_transform",
    "iar",
    "is_compiled",
    "lab",
]

storage.answer_for_released_modules(
    {name: vars(module)[name] for module in (lab, bijections) for name in module.__all__}
    | {name: globals()[name] for name in __all__}
)
