"""Succession rules of pattern classes, derived for every length, and the systems that follow."""
