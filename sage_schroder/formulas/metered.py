"""
Polynomials in x and some marks, whose products are weighed before FLINT is asked for them.

FLINT ends the process when memory runs out, and does not answer Ctrl-C within an operation.
"""

from sage_schroder.algebra.polynomials import Monomials, by_first_variable, monomials  # noqa: F401
from sage_schroder.support.budget import Budget, operations


class Meter:
    def __init__(self, goal: str) -> None:
        self.budget = Budget(goal)

    def spend(self, work: int) -> None:
        self.budget.allow(operations(work))


def words(bits: int) -> int:
    return int(bits) // 64 + 1
