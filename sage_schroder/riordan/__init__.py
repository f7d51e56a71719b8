"""The Riordan group, and the Schröder triangles in it."""

from sage_schroder.riordan.array import RiordanArray
from sage_schroder.riordan.group import RiordanGroup
from sage_schroder.riordan.hankel import hankel_transform
from sage_schroder.riordan.schroder import SchroderTriangle
from sage_schroder.riordan.sources import PrecisionError

__all__ = ["PrecisionError", "RiordanArray", "RiordanGroup", "SchroderTriangle", "hankel_transform"]
