"""Exact numbers and generating functions."""
