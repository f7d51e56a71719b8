r"""
Distributions on paths, from their generating function.

Let h, u, v and p mark hills, ground horizontals, raised horizontals and peaks, and let y count the
non-empty paths that lie above the axis. By the first return, `y = x(1 + y)(v + p + y)`, and all
paths are counted by `1 / (1 - x(u + hp + y))`.
"""

from collections.abc import Mapping, Sequence

from sage_schroder.algebra.lagrange import (
    Distribution,
    MarkedFraction,
    MarkRing,
    coefficient,
    coefficient_cost,
)
from sage_schroder.support.arguments import quote
from sage_schroder.support.budget import Cost, afford

STATISTICS = (
    "semilength",
    "number_of_hills",
    "number_of_peaks",
    "number_of_horizontals",
    "number_of_ground_horizontals",
    "number_of_raised_horizontals",
)


def path_distribution_cost(n: int, statistics: Sequence[str], fixed: Mapping[str, int]) -> Cost:
    """Estimate the cost of :func:`path_distribution`."""
    free = {*statistics, *fixed} - {"semilength", *list(fixed)[:1]}
    seconds, memory = coefficient_cost(n, len(free))
    # These marks are not in phi, so they enter only the last division.
    is_late = free in ({"number_of_hills"}, {"number_of_ground_horizontals"})
    return Cost(seconds / 5 if is_late else seconds, memory)


def path_distribution(
    n: int, statistics: Sequence[str], fixed: Mapping[str, int], little: bool
) -> Distribution:
    """Return a joint distribution, over the paths on which some statistics are ``fixed``."""
    afford(f"this distribution at size {quote(n)}", *path_distribution_cost(n, statistics, fixed))
    marks = MarkRing([*statistics, *fixed])
    y, p, horizontal = marks.y, marks["number_of_peaks"], marks["number_of_horizontals"]
    u = 0 if little else horizontal * marks["number_of_ground_horizontals"]
    v = horizontal * marks["number_of_raised_horizontals"]
    phi = MarkedFraction((1 + y) * (v + p + y))
    x = MarkedFraction(y) / phi
    paths = (x * (u + marks["number_of_hills"] * p + y)).geometric()
    polynomial = coefficient(paths, phi, n, marks, fixed) * marks["semilength"] ** n
    return marks.read(polynomial, statistics, fixed)
