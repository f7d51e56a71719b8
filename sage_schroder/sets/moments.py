"""Exact means, variances and covariances. These functions are methods of the finite sets."""

from collections.abc import Sequence
from contextlib import suppress
from math import prod
from numbers import Rational
from typing import Any

from sage.categories.sets_cat import EmptySetError
from sage.rings.rational_field import QQ

from sage_schroder import limits
from sage_schroder.grammars.forms import Form
from sage_schroder.grammars.rules import Observation
from sage_schroder.sets.distributions import check_finite, check_options, distribution
from sage_schroder.sets.engine import Component, Described, inquiry, without_divisors
from sage_schroder.statistics.named import Function, element_type, resolve
from sage_schroder.support.arguments import quote

Products = Sequence[tuple[int, ...]]


def _number(value: Any) -> Any:
    if not isinstance(value, (Rational, Form)):
        raise ValueError(
            f"a moment needs values that are integers or rationals, not {quote(value)}"
        )
    return value


def _means(parent: Any, statistics: Sequence[Any], products: Products, options: Any) -> list[Any]:
    """Return the mean of each product of statistics, given by their indices."""
    check_finite(parent)
    check_options(**options)
    functions, products = [resolve(s, element_type(parent)) for s in statistics], [(), *products]
    sums = None
    if isinstance(parent, Described) and not (
        options.get("algorithm") or options.get("checkpoint")
    ):
        with suppress(limits.LimitError):  # a formula or a sweep may still do
            rows = [_sums_by_rules(part, functions, products) for part in parent.components]
            if None not in rows:
                sums = [sum(row[i] for row in rows) for i in range(len(products))]
    if sums is None:
        counts = distribution(parent, *functions, **options)
        table = [
            ([_number(v) for v in (row if functions[1:] else [row])], c)
            for row, c in counts.items()
        ]
        sums = [sum(c * prod(QQ(row[i]) for i in p) for row, c in table) for p in products]
    if not sums[0]:
        raise EmptySetError(f"{parent} is empty, so nothing has a mean on it")
    return [QQ(total) / sums[0] for total in sums[1:]]


def _sums_by_rules(part: Component, functions: list[Function], products: Products) -> Any:
    numerators, divisors = without_divisors(part.family, part.n, functions)
    if (asked := inquiry(part.family, part.conditions, numerators)) is None:
        return None
    observations = list(map(_numerical, asked.question.observations))
    question = asked.question._replace(observations=observations, moments=products)
    sums = asked._replace(question=question).table(part.n).answer(part.n)
    return [
        QQ(sums.get((i,), 0)) / prod(divisors[k] or 1 for k in p) for i, p in enumerate(products)
    ]


def _numerical(observe: Observation) -> Observation:
    return lambda whole: _number(observe(whole))


def mean(parent: Any, statistic: Any, **options: Any) -> Any:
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


def variance(parent: Any, statistic: Any, **options: Any) -> Any:
    r"""
    Return the exact variance of a statistic on a uniform element, found as the :meth:`mean` is.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations
        sage: SeparablePermutations(4).variance("number_of_inversions")
        26/11
    """
    first, second = _means(parent, [statistic], [(0,), (0, 0)], options)
    return second - first**2


def covariance(parent: Any, statistic: Any, other: Any, **options: Any) -> Any:
    r"""
    Return the exact covariance of two statistics, found as the :meth:`mean` is.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations
        sage: SeparablePermutations(4).covariance("iar", "number_of_descents")
        -4/11
    """
    first, second, both = _means(parent, [statistic, other], [(0,), (1,), (0, 1)], options)
    return both - first * second
