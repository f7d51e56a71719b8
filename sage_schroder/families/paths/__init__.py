"""Schröder paths."""
