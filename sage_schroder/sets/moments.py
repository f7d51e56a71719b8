"""Exact means, variances and covariances. These functions are methods of the finite sets."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from sage.categories.sets_cat import EmptySetError
from sage.rings.rational import Rational
from sage.structure.parent import Parent

from sage_schroder.sets.distributions import by_size, functions_on
from sage_schroder.sets.planner import sums_of
from sage_schroder.sets.routes import Products


def _means(
    parent: Parent, statistics: Sequence[object], products: Products, options: dict[str, Any]
) -> list[Rational]:
    """Return the mean of each product of statistics, given by their indices."""
    functions, products = functions_on(parent, statistics, **options), [(), *products]
    count, *sums = by_size(
        parent,
        functions,
        lambda planner: planner.moment_routes(functions, products),
        partial(sums_of, products),
        lambda parts: list(map(sum, zip(*parts, strict=True))),
        **options,
    )
    if not count:
        raise EmptySetError(f"{parent} is empty, so nothing has a mean on it")
    return [total / count for total in sums]


def mean(parent: Parent, statistic: object, **options: Any) -> Rational:
    r"""
    Return the exact mean of a statistic.

    One that has rules needs no distribution. For any other the set is gone through, with the
    ``options`` of :meth:`distribution`.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, SeparablePermutations, Statistic
        sage: SchroderPaths(3).mean("area")
        1
        sage: SeparablePermutations(60).mean(Statistic("pattern_density", "1324")).n(digits=4)
        0.04979
    """
    return _means(parent, [statistic], [(0,)], options)[0]


def variance(parent: Parent, statistic: object, **options: Any) -> Rational:
    r"""
    Return the exact variance of a statistic on a uniform element, found as the :meth:`mean` is.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations
        sage: SeparablePermutations(4).variance("number_of_inversions")
        26/11
    """
    first, second = _means(parent, [statistic], [(0,), (0, 0)], options)
    return second - first**2


def covariance(parent: Parent, statistic: object, other: object, **options: Any) -> Rational:
    r"""
    Return the exact covariance of two statistics, found as the :meth:`mean` is.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations
        sage: SeparablePermutations(4).covariance("iar", "number_of_descents")
        -4/11
    """
    first, second, both = _means(parent, [statistic, other], [(0,), (1,), (0, 1)], options)
    return both - first * second
