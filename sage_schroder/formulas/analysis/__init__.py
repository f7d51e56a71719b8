"""Singularity analysis: the asymptotics of terms, and the limit laws of statistics."""
