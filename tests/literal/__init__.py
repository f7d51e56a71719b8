"""Slow definitions, read straight off the mathematics. They share no code with the package."""
