"""Schröder paths, di-sk trees, separable permutations and Riordan arrays for SageMath."""

from sage_schroder import environment as environment  # first, since it starts Sage
