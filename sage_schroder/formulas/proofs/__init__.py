"""Proofs to take away: named systems, the section of a paper, and the program that checks it."""
