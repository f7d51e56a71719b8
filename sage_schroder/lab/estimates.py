"""Estimates of a distribution from uniform samples, for what cannot be counted."""

from collections import Counter
from collections.abc import Hashable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from math import floor, log10, sqrt
from numbers import Rational, Real
from typing import TYPE_CHECKING, Any, SupportsIndex

from sage.rings.integer import Integer
from sage.structure.parent import Parent

from sage_schroder.lab.tables import plot_distribution
from sage_schroder.notation.tex import as_formula
from sage_schroder.pictures.drawing import COLOURS
from sage_schroder.sets.distributions import check_finite
from sage_schroder.statistics.named import resolve
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import describe, is_integer, natural, quote
from sage_schroder.support.budget import Cost
from sage_schroder.support.environment import require
from sage_schroder.support.pacing import paced
from sage_schroder.support.progress import Progress

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

__all__ = ["sample_distribution"]

_MOST_PRINTED = 12
_MOST_BARS = 60
_THE_MEAN = object()
_LEAST_COST = Cost(seconds=3e-6)  # of one sample


def _rounded(value: float, error: float) -> tuple[str, str]:
    """Return a value and its error, to the error's second digit."""
    places = max(1 - floor(log10(error)), 0) if error else 6
    return f"{value:.{places}f}", f"{error:.{places}f}"


def _exact(value: object) -> Fraction:
    if is_integer(value) or isinstance(value, bool):
        return Fraction(int(value))
    if isinstance(value, Rational):
        return Fraction(str(value))  # Sage's numerator is a method, and Python's is not
    if isinstance(value, Real):
        return Fraction(float(value))
    raise ValueError(f"the value {quote(value)} is not a real number")


@stored_name("lab.estimates.Estimate")
class Estimate:
    """How often samples of a set had each value of a statistic. Nothing in it is exact."""

    def __init__(self, counts: Mapping[Hashable, SupportsIndex], statistic: str, of: str) -> None:
        self._counts = {value: natural(count, "a count") for value, count in counts.items()}
        self._samples, self._statistic, self._of = sum(self._counts.values()), statistic, of

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("lab.estimates.Estimate", self._counts, self._statistic, self._of)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Estimate) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((self._samples, self._statistic, self._of))

    def _rows(self) -> list[tuple[str, str, str]]:
        """The mean if there is one, and the shares if they are few."""
        rows = []
        with suppress(ValueError):
            rows.append(("mean", *_rounded(self.mean(), self.standard_error())))
        for value in self._counts if len(self._counts) <= _MOST_PRINTED else ():
            rows.append((quote(value), *_rounded(self.share(value), self.standard_error(value))))
        return rows

    def _footnote(self) -> str:
        seen = f"{len(self._counts)} values seen; " if len(self._counts) > _MOST_PRINTED else ""
        return f"({seen}estimated from {self._samples} samples, with standard errors)"

    def __repr__(self) -> str:
        rows = [f"{name}: {value} ± {error}" for name, value, error in self._rows()]
        return "\n".join([f"{self._statistic} on {self._of}", *rows, self._footnote()])

    def _latex_(self) -> str:
        rows = [rf"{as_formula(name)} & {x} \pm {error} \\" for name, x, error in self._rows()]
        heading = rf"{as_formula(self._statistic)} & {as_formula(self._footnote())} \\ \hline"
        return "\n".join([r"\begin{array}{r|l}", heading, *rows, r"\end{array}"])

    def counts(self) -> dict[Hashable, Integer]:
        r"""
        Return how many of the samples had each value, as ``lab.to_csv`` takes them.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths, lab
            sage: lab.sample_distribution(SchroderPaths(50, hills=2), "number_of_hills", 9).counts()
            {2: 9}
        """
        return {value: Integer(count) for value, count in self._counts.items()}

    def share(self, value: Hashable) -> float:
        r"""
        Return the estimated share of the elements that have this value.

        EXAMPLES::

            sage: from sage_schroder import lab
            sage: E = lab.sample_distribution(Permutations(20), "number_of_fixed_points", 500)
            sage: abs(E.share(0) - 0.3679) < 5 * E.standard_error(0)
            True
        """
        return self._counts.get(value, 0) / self._samples

    @cached_property
    def _moments(self) -> tuple[float, float]:
        """The mean and the unbiased variance, rounded only at the end."""
        try:
            values = [(_exact(value), count) for value, count in self._counts.items()]
            mean = sum(value * count for value, count in values) / self._samples
            squares = sum((value - mean) ** 2 * count for value, count in values)
            return float(mean), float(squares / (self._samples - 1))
        except (OverflowError, ValueError) as error:
            raise ValueError(f"the mean of {self._statistic} has no estimate: {error}") from None

    def mean(self) -> float:
        r"""
        Return the estimated mean of a statistic whose values are real numbers.

        EXAMPLES::

            sage: from sage_schroder import lab
            sage: E = lab.sample_distribution(Permutations(20), "major_index", 500)
            sage: abs(E.mean() - 95) < 5 * E.standard_error()
            True
        """
        return self._moments[0]

    def variance(self) -> float:
        r"""
        Return the estimated variance of the statistic.

        EXAMPLES::

            sage: from sage_schroder import lab
            sage: E = lab.sample_distribution(Permutations(11), "number_of_descents", 500)
            sage: 0.6 < E.variance() < 1.4
            True
        """
        return self._moments[1]

    def standard_error(self, value: Hashable = _THE_MEAN) -> float:
        r"""
        Return the standard error of the mean or, given a ``value``, of its share.

        A value that no sample had, or that all had, gets the error of one exception, not 0.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths, lab
            sage: E = lab.sample_distribution(SchroderPaths(9), "area", 100)
            sage: round(E.standard_error(-1), 3), 0.1 < E.standard_error() < 2
            (0.01, True)
        """
        if value is _THE_MEAN:
            return sqrt(self.variance() / self._samples)
        share = min(max(self._counts.get(value, 0), 1), self._samples - 1) / self._samples
        return sqrt(share * (1 - share) / self._samples)

    def plot(self, **options: object) -> "Graphics":
        r"""
        Return bars with their standard errors; for many values or fractions a histogram, and for a
        pair of integers a heat map. This needs the extra ``plot``.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths, lab
            sage: lab.sample_distribution(SchroderPaths(200), "area", 100).plot()
            Graphics object consisting of 1 graphics primitive
        """
        require("plot", "a plot")
        from sage.plot.all import histogram, line2d

        values: list[Any] = list(self._counts)
        options = {"title": f"estimated from {self._samples} samples", **options}
        if all(isinstance(value, tuple) for value in values):
            names = self._statistic.split("; ")
            return plot_distribution(self._counts, names if len(names) > 1 else None, **options)
        if not all(map(is_integer, values)) or max(values) - min(values) > _MOST_BARS:
            self.mean()  # only real numbers have a place on the axis
            labels = [self._statistic.replace("$", r"\$"), "share"]
            look = {"frame": True, "axes": False, "axes_labels": labels, "axes_labels_size": 1.1}
            return histogram(
                [float(value) for value in values],
                weights=list(map(self.share, values)),
                bins=min(round(sqrt(self._samples)), _MOST_BARS // 2),
                color=COLOURS["marked"],
                **look | options,
            )
        picture = plot_distribution(self._counts, self._statistic, **options)
        for value in values:
            share, error = self.share(value), self.standard_error(value)
            picture += line2d([(value, share - error), (value, share + error)], color="black")
        return picture


def sample_distribution(P: Parent, statistic: object, samples: SupportsIndex) -> Estimate:
    r"""
    Estimate the distribution of a statistic, or of a list of them, from random elements of ``P``.

    They come from ``P.random_element()``, which follows ``set_random_seed`` and is exactly uniform
    on the sets of this package. The result has ``share(value)``, ``mean()``, ``variance()``,
    ``standard_error()``, ``counts()`` and ``plot()``.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations, lab
        sage: lab.sample_distribution(SeparablePermutations(500), lambda w: w[0] < w[1], 400)
        a function on Separable permutations of length 500
        mean: 0... ± 0.025
        False: 0... ± 0.025
        True: 0... ± 0.025
        (estimated from 400 samples, with standard errors)
    """
    check_finite(P)
    total = natural(samples, "the number of samples", least=2)
    given = list(statistic) if isinstance(statistic, (list, tuple)) else [statistic]
    if not given:
        raise ValueError("give at least one statistic")
    element = P.random_element()
    functions = [resolve(each, type(element)) for each in given]
    counts: Counter[Any] = Counter()
    with Progress(lambda: total) as progress:
        for done in paced("drawing these samples", range(total), total, _LEAST_COST):
            element = P.random_element() if done else element
            values = tuple(function(element) for function in functions)
            try:
                counts[values if len(values) > 1 else values[0]] += 1
            except TypeError:
                raise ValueError(
                    f"the value on {describe(element)} cannot be counted, as it is not hashable: "
                    "return a tuple or a frozenset"
                ) from None
            progress.show(done)
    order = list(counts)
    with suppress(TypeError, NotImplementedError):  # values need not be comparable
        order = sorted(order)
    names = (getattr(f, "__name__", None) or describe(f) for f in functions)
    name = "; ".join(names).replace("<lambda>", "a function")
    return Estimate({value: counts[value] for value in order}, name, describe(P))
