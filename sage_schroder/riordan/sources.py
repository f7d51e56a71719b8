"""Read the series that users give: polynomials, quotients, truncated and lazy series, and lists."""

import pickle
from math import inf
from typing import Any, NamedTuple

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.integer_ring import ZZ
from sage.rings.laurent_series_ring_element import LaurentSeries
from sage.rings.lazy_series import LazyModuleElement
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, coercion_model, parent

from sage_schroder.arguments import describe, quote
from sage_schroder.riordan.arithmetic import Series, arithmetic


class PrecisionError(ValueError, ArithmeticError):
    r"""
    What was asked for depends on terms that a truncated series does not have.

    EXAMPLES::

        sage: from sage_schroder import RiordanArray
        sage: x = PowerSeriesRing(ZZ, "x").gen()
        sage: RiordanArray(1 + x + O(x^3), x)[3, 0]
        Traceback (most recent call last):
        ...
        PrecisionError: this needs 4 terms of g, and its precision is 3
    """


class Source(NamedTuple):
    """A quotient of two lists of coefficients, of which so many terms are ``known``; or lazy."""

    above: Any
    below: Any = (1,)
    known: Any = inf

    def is_lazy(self) -> bool:
        return isinstance(self.above, LazyModuleElement)

    def terms(self, ring: Any, length: int) -> Series:
        """Return the first terms, with zeros for those that are not known."""
        series = arithmetic(ring)
        given = [self.above[i] for i in range(length)] if self.is_lazy() else self.above[:length]
        above = series.padded([series.native(_into(ring, a)) for a in given], length)
        if len(self.below) == 1 and self.below[0] == 1:
            return above
        below = [series.native(_into(ring, b)) for b in self.below[: max(length, 1)]]
        return series.times(above, series.reciprocal(below, length), length)

    def stored(self, name: str) -> tuple[Any, ...]:
        """Return plain data, or refuse a lazy series that Sage cannot store."""
        if self.is_lazy():
            try:
                pickle.dumps(self.above)
            except Exception as error:
                raise pickle.PicklingError(
                    f"cannot store this array, since Sage cannot pickle the lazy series {name} = "
                    f"{describe(self.above)}; use a truncated series or a rational function"
                ) from error
        return tuple(self)


def _into(ring: Any, a: Any) -> Any:
    try:
        return ring(a)
    except (TypeError, ValueError, ArithmeticError):
        raise ValueError(f"the coefficient {quote(a)} is not in {ring}") from None


def _is_series(x: Any) -> bool:
    if isinstance(x, FractionFieldElement):
        x = x.numerator()
    return isinstance(x, (Polynomial, PowerSeries, LaurentSeries, LazyModuleElement))


def _algebraic(x: Any, name: str) -> Any:
    """At a Sage prompt, x is symbolic."""
    if not isinstance(x, Expression):
        return x
    try:
        (variable,) = x.variables() or ("x",)
        return QQ[str(variable)].fraction_field()(x)
    except (TypeError, ValueError):
        raise ValueError(
            f"{name} = {x} is not a rational function of one variable: use a power series ring"
        ) from None


def common_ring(coefficients: Any) -> Any:
    """Return the ring in which these elements or rings meet."""
    try:
        return coercion_model.common_parent(ZZ, *coefficients)
    except TypeError as error:
        raise ValueError(f"the coefficients lie in no common ring: {error}") from None


def ring_of(**series: Any) -> Any:
    """Return the ring of the coefficients of some series, which must be in one variable."""
    given = [_algebraic(x, name) for name, x in series.items()]
    rings = [ZZ]
    for x in given:
        if isinstance(x, (list, tuple)):
            rings += map(parent, x)
        elif not _is_series(x):
            rings.append(parent(x))
        elif isinstance(x, FractionFieldElement):
            constant, base = x.denominator()[0], x.numerator().base_ring()
            rings.append(base if not constant or constant.is_unit() else base.fraction_field())
        else:
            rings.append(x.base_ring())
    ring = common_ring(rings)
    outside = [x for x in given if _is_series(x) and not ring.has_coerce_map_from(x.parent())]
    variables = {name for x in outside for name in x.parent().variable_names()}
    if len(variables) > 1:
        raise ValueError(
            f"the series must be in one variable, not in {', '.join(sorted(variables))}"
        )
    return ring


def read_series(x: Any, ring: Any, name: str) -> Source:
    """Return a series over a ring. A list stands for a polynomial: zeros follow it."""
    x = _algebraic(x, name)
    if isinstance(x, (list, tuple)):
        return Source([_into(ring, a) for a in x])
    if not isinstance(x, Element) and type(x) is not int:
        raise ValueError(f"{name} must be a series, a polynomial or a quotient, not {quote(x)}")
    if not _is_series(x) or ring.has_coerce_map_from(parent(x)):
        return Source([_into(ring, x)])
    pole = ValueError(f"{name} = {describe(x)} is not a power series: it has a pole at 0")
    if isinstance(x, LazyModuleElement):
        if any(x[i] for i in range(min(x._coeff_stream._approximate_order, 0), 0)):
            raise pole
        return Source(x)
    if isinstance(x, FractionFieldElement):
        above, below = x.numerator(), x.denominator()
        order = below.valuation()
        if above and above.valuation() < order:
            raise pole
        above, below = above.list()[order:], below.list()[order:]
        if not (ring.has_coerce_map_from(below[0].parent()) and ring(below[0]).is_unit()):
            above, below = ([a / below[0] for a in terms] for terms in (above, below))
        return Source([_into(ring, a) for a in above], [_into(ring, b) for b in below])
    if isinstance(x, LaurentSeries):
        if x.valuation() < 0:
            raise pole
        x = x.power_series()
    known = inf if isinstance(x, Polynomial) or x.prec() == inf else int(x.prec())
    return Source([_into(ring, a) for a in x.list()], known=known)
