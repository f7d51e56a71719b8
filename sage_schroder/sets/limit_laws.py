"""The limit law of some statistics on a set by size, as the size grows."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cache
from math import exp, gcd, pi, sqrt
from typing import Any

from sage.rings.rational_field import QQ

from sage_schroder.algebra.number_fields import FieldElement
from sage_schroder.formulas.algebraic_numbers import AlgebraicNumber, exact_real
from sage_schroder.formulas.analysis.laws import joint_shape, limit_shape, marginal
from sage_schroder.formulas.analysis.shapes import (
    Discrete,
    NoLimitLaw,
    Normal,
    Shape,
    SquareRootLaw,
)
from sage_schroder.formulas.constants import over_gamma
from sage_schroder.formulas.equations import Equation
from sage_schroder.formulas.notation import LATEX, Formula, Notation
from sage_schroder.functions.snapshots import Snapshot, reduce_with_functions
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.notation.tex import as_formula
from sage_schroder.pictures import graphics
from sage_schroder.pictures.drawing import COLOURS
from sage_schroder.statistics.named import Function, is_built_in, name_of, resolve
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import integer, natural, quote
from sage_schroder.support.environment import require

_PLOTTED_SIZE, _EMPTY_SIZES = 100, 64
_TALLEST_OVER_LEAST = 500  # a lower bar is left out


def _kind(shape: Shape) -> str:
    if isinstance(shape, SquareRootLaw):
        return shape.kind
    return "normal" if isinstance(shape, Normal) else "discrete"


class LimitLaw(Formula):
    r"""
    The law to which the distribution of some statistics tends, on a uniform element of size n.

    The sizes at which the set is empty are left out. All constants are exact.

    - ``"normal"``: (X - mean n)/sqrt(variance n) tends to the standard normal law
    - ``"discrete"``: X itself has a limit, with this mean and variance
    - ``"Rayleigh"``, ``"half-normal"``: X/sqrt(n) has a limit, with this mean and variance

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: SchroderPaths().limit_law("number_of_peaks")
        number_of_peaks: normal, with mean (2 - sqrt(2))*n/2 and variance sqrt(2)*n/8 (proved)
    """

    def __init__(
        self, parent: Any, functions: Sequence[Function], shape: Shape, equation: Equation
    ) -> None:
        self._parent, self._functions, self._shape = parent, list(functions), shape
        self._proved, self._equation = True, equation
        self._probability = cache(self._share)

    def __reduce__(self) -> Any:
        return stored_as("limit_law", self._parent, *self._functions)

    __reduce_ex__ = reduce_with_functions

    def _key(self) -> Hashable:
        return self._parent, self._equation, self._label()

    def _label(self) -> str:
        return ", ".join(map(name_of, self._functions))

    def _written(self, notation: Notation) -> str:
        words, shape = notation.words, self._shape
        label = as_formula(self._label()) if notation is LATEX else self._label()

        def listed(numbers: Sequence[FieldElement], unit: list[str]) -> str:
            texts = [AlgebraicNumber(a).written(notation, unit) for a in numbers]
            return notation.bracket(", ".join(texts)) if len(texts) > 1 else texts[0]

        if isinstance(shape, SquareRootLaw):
            scale = shape.squared_scale.positive_root(2)
            parameters = words("scale ") + listed([scale], [notation.root("n")])
        else:
            unit = ["n"] if isinstance(shape, Normal) else []
            variances = [row[i] for i, row in enumerate(shape.covariances)]
            parameters = words("mean ") + listed(shape.means, unit)
            parameters += words(" and variance ") + listed(variances, unit)
        return f"{label}{words(f': {self.kind()}, with ')}{parameters}{words(' (proved)')}"

    def kind(self) -> str:
        r"""
        Return ``"normal"``, ``"discrete"``, ``"Rayleigh"`` or ``"half-normal"``.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutations
            sage: SeparablePermutations().limit_law("iar").kind()
            'discrete'
        """
        return _kind(self._shape)

    def _one_or_all(self, numbers: Sequence[Any]) -> Any:
        return numbers[0] if len(numbers) == 1 else tuple(numbers)

    def mean(self) -> Any:
        r"""
        Return the mean, or a tuple of those of several statistics.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: L = SchroderPaths().limit_law("number_of_peaks")
            sage: L.mean(), float(100 * L.mean()), float(SchroderPaths(100).mean("number_of_peaks"))
            ((2 - sqrt(2))/2, 29.28932188134525, 29.56...)
        """
        if not isinstance(shape := self._shape, SquareRootLaw):
            return self._one_or_all(list(map(exact_real, shape.means)))
        if shape.kind == "Rayleigh":
            return 1 / over_gamma((2 / shape.squared_scale).positive_root(2), Fraction(1, 2))
        return over_gamma((2 * shape.squared_scale).positive_root(2), Fraction(1, 2))

    def variance(self) -> Any:
        r"""
        Return the variance, or a tuple of those of several statistics.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().limit_law("number_of_hills").variance()
            4 - 2*sqrt(2)
        """
        return self._one_or_all([row[i] for i, row in enumerate(self.covariance_matrix())])

    def covariance_matrix(self) -> list[list[Any]]:
        r"""
        Return the covariances as rows, in the units of the :meth:`variance`.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: L = SchroderPaths().limit_law("number_of_peaks", "number_of_horizontals")
            sage: L.covariance_matrix()
            [[sqrt(2)/8, (5*sqrt(2) - 8)/8], [(5*sqrt(2) - 8)/8, sqrt(2)/8]]
        """
        if not isinstance(shape := self._shape, SquareRootLaw):
            return [list(map(exact_real, row)) for row in shape.covariances]
        square = exact_real(shape.squared_scale * (2 if shape.kind == "Rayleigh" else 1))
        return [[square - self.mean() ** 2]]

    def scale(self) -> Any:
        r"""
        Return the s of a Rayleigh or half-normal law: the density has the factor `e^{-x^2/2s^2}`.

        EXAMPLES::

            sage: from sage_schroder import RecursiveFamily, Statistic
            sage: Meanders = RecursiveFamily("Meanders", {
            ....:     "walk": {"end": "", "arch": "U{path}D{walk}", "rise": "R{walk}"},
            ....:     "path": {"empty": "", "inner": "U{path}D{path}"}})
            sage: Meanders().limit_law(Statistic("number_of_cases", "rise")).scale()
            1
        """
        if not isinstance(self._shape, SquareRootLaw):
            raise ValueError(
                f"this law is {self.kind()}: it has a mean and a variance, but no scale"
            )
        return exact_real(self._shape.squared_scale.positive_root(2))

    def probability(self, *values: Any) -> Any:
        r"""
        Return the limit of the probability of a value, or of one value for each statistic.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: L = SchroderPaths().limit_law("number_of_hills")
            sage: [L.probability(k) for k in range(3)]
            [1/2, (2 - sqrt(2))/2, (9 - 6*sqrt(2))/4]
        """
        if not isinstance(self._shape, Discrete):
            raise ValueError(f"this law is {self.kind()}, so each value has the probability 0")
        row = values[0] if len(values) == 1 and isinstance(values[0], tuple | list) else values
        if len(row) != len(self._functions):
            raise ValueError(f"give one value for each of {self._label()}, not {quote(row)}")
        return self._probability(*(integer(value, "a value") for value in row))

    def _share(self, *values: int) -> Any:
        """Without a generating function, compare the growth of a subset with that of the whole."""
        assert isinstance(self._shape, Discrete)
        if (known := self._shape.probability(values[0])) is not None:
            return exact_real(known)
        subset = self._parent
        for function, value in zip(self._functions, values, strict=True):
            subset = subset.where(function, value)
        part, whole = (parent.equation().asymptotics() for parent in (subset, self._parent))
        if (part.growth_rate(), part.exponent()) != (whole.growth_rate(), whole.exponent()):
            return QQ(0)
        residue = next(r for r in range(whole.period()) if whole.constant(r))
        return part.constant(residue) / whole.constant(residue)

    def _density(self, n: int, x: float) -> float:
        """Return that which the law gives the statistic at the size n."""
        if self.kind() == "normal":
            variance = n * float(self.variance())
            return exp(-((x - n * float(self.mean())) ** 2) / (2 * variance)) / sqrt(
                2 * pi * variance
            )
        assert isinstance(self._shape, SquareRootLaw)
        square = n * float(AlgebraicNumber(self._shape.squared_scale))
        factor = x / square if self.kind() == "Rayleigh" else sqrt(2 / (pi * square))
        return factor * exp(-x * x / (2 * square)) if x >= 0 else 0.0

    def plot(self, size: Any = None, **options: Any) -> Any:
        r"""
        Return the law over the bars of the exact distribution at a ``size``, by default 100.

        This needs the extra ``plot``.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().limit_law("number_of_peaks").plot(30)
            Graphics object consisting of 17 graphics primitives
        """
        require("plot", "a plot")
        from sage.plot.all import line2d, point2d

        if len(self._functions) > 1:
            raise ValueError("a plot shows the law of one statistic")
        first = _PLOTTED_SIZE if size is None else natural(size, "the size", 1)
        for n in range(first, first + (_EMPTY_SIZES if size is None else 1)):
            if counts := self._parent.graded_component(n).distribution(*self._functions):
                break
        else:
            raise ValueError(f"no element has the size {first}: give another")
        total, least = sum(counts.values()), max(counts.values()) / _TALLEST_OVER_LEAST
        shares = {int(k): float(c / total) for k, c in counts.items() if c >= least}
        picture = graphics.bars(shares, [self._label(), f"share at size {n}"], **options)
        style = {"color": COLOURS["plain"], "zorder": 5}
        if self.kind() == "discrete":
            law = point2d([(k, float(self.probability(k))) for k in shares], size=40, **style)
        else:
            # Where the values have gaps, each bar holds the mass of its gap too.
            low, high = min(shares), max(shares)
            span = gcd(*(int(k) - low for k in counts)) or 1
            places = [low + (high - low) * i / 200 for i in range(201)]
            law = line2d([(x, span * self._density(n, x)) for x in places], thickness=2, **style)
        picture.add_primitive(law[0])
        return picture


def _shape(equation: Equation, names: Sequence[str]) -> Shape:
    marginals = []
    for i, name in enumerate(names):
        try:
            marginals.append(limit_shape(marginal(equation, [i])))
        except NoLimitLaw as reason:
            raise NoLimitLaw(f"no limit law follows for {name}: {reason}") from None
    if len(marginals) == 1:
        return marginals[0]
    refusal = f"no joint limit law follows for {', '.join(names)}"
    if set(map(_kind, marginals)) not in ({"normal"}, {"discrete"}):
        kinds = ", ".join(map(_kind, marginals))
        raise NoLimitLaw(f"{refusal}: their laws are {kinds}, so ask for each alone")
    try:
        return joint_shape(equation, marginals)
    except NoLimitLaw as reason:
        raise NoLimitLaw(f"{refusal}: {reason}") from None


@stored_name("limit_law")
def limit_law(parent: Any, /, *statistics: Any) -> LimitLaw:
    r"""
    Return the law to which some statistics tend as the size grows. It is proved from the equation.

    If the conditions of the theorems fail or cannot be decided, the error says which.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, SeparablePermutations
        sage: SeparablePermutations().limit_law("number_of_descents")
        number_of_descents: normal, with mean n/2 and variance (sqrt(2) - 1)*n/4 (proved)
        sage: SchroderPaths().limit_law("area")
        Traceback (most recent call last):
        ...
        NotAlgebraicError: a limit law needs an equation; mean and variance give the exact moments
        at any size without one. For area, no algebraic equation follows, ...
    """
    if not statistics:
        raise ValueError("give at least one statistic")
    functions = [resolve(statistic, parent.family.element_type) for statistic in statistics]
    if not all(map(is_built_in, functions)):  # probabilities and plots are computed later
        functions = list(Snapshot(*functions).values)
    names = list(map(name_of, functions))
    try:
        equation = parent.equation(*functions)
    except NotAlgebraicError as reason:
        raise NotAlgebraicError(
            "a limit law needs an equation; mean and variance give the exact moments at any size "
            f"without one. For {', '.join(names)}, {reason}"
        ) from None
    return LimitLaw(parent, functions, _shape(equation, names), equation)
