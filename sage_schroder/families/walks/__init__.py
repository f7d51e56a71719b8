"""Families whose elements are walks: lattice paths with any steps, and generating trees."""
