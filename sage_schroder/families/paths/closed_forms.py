r"""
Distributions on paths, from their generating function.

Let h, u, v and p mark hills, ground horizontals, raised horizontals and peaks, and let y count the
non-empty paths that lie above the axis. By the first return, `y = x(1 + y)(v + p + y)`, and all
paths are counted by `1 / (1 - x(u + hp + y))`.
"""

from collections.abc import Mapping, Sequence

from sage_schroder.algebra.lagrange import (
    Distribution,
    Marks,
    Rational,
    check_size,
    coefficient,
)

STATISTICS = (
    "semilength",
    "number_of_hills",
    "number_of_peaks",
    "number_of_horizontals",
    "number_of_ground_horizontals",
    "number_of_raised_horizontals",
)


def path_distribution(
    n: int, statistics: Sequence[str], fixed: Mapping[str, int], little: bool
) -> Distribution:
    """Return a joint distribution, over the paths on which some statistics are ``fixed``."""
    marks = Marks([*statistics, *fixed])
    check_size(n, marks)
    y, p, horizontal = marks.y, marks["number_of_peaks"], marks["number_of_horizontals"]
    u = 0 if little else horizontal * marks["number_of_ground_horizontals"]
    v = horizontal * marks["number_of_raised_horizontals"]
    phi = Rational((1 + y) * (v + p + y))
    x = Rational(y) / phi
    paths = (x * (u + marks["number_of_hills"] * p + y)).geometric()
    polynomial = coefficient(paths, phi, n, marks, fixed) * marks["semilength"] ** n
    return marks.read(polynomial, statistics, fixed)
