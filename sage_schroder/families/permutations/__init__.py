"""Separable permutations."""
