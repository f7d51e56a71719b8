"""Read the series that users give: polynomials, quotients, series, formulas and equations."""

import pickle
import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from contextlib import suppress
from math import inf
from typing import Any

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.integer_ring import ZZ
from sage.rings.laurent_series_ring_element import LaurentSeries
from sage.rings.lazy_series import LazyLaurentSeries, LazyModuleElement
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, RingElement, parent
from sage.structure.parent import Parent

from sage_schroder.algebra.series import quotient
from sage_schroder.formulas.closed_forms import ClosedForm
from sage_schroder.formulas.equations import Equation
from sage_schroder.limits import LimitError
from sage_schroder.notation.exact_numbers import as_sage_number
from sage_schroder.notation.formulas import LONGEST_FORMULA, Node, SyntaxTree, lone_letters
from sage_schroder.riordan.coefficients import (
    AnySeries,
    CoefficientRing,
    coefficients,
    common_ring,
)
from sage_schroder.riordan.costs import LONG_PRODUCT_COPIES, SHORT_PRODUCT_COPIES
from sage_schroder.riordan.expressions import (
    first_terms,
    read_formula,
    read_stored_text,
    without_name,
)
from sage_schroder.support.arguments import describe, is_instance, quote
from sage_schroder.support.budget import CostError

_TELLING_TERMS = 8  # of an equation: enough to see whether its marks have negative exponents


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


class InputSeries(ABC):
    """A series of which so many terms are ``known``. Making it holds so many ``copies`` of it."""

    known: float = inf
    copies = SHORT_PRODUCT_COPIES

    @abstractmethod
    def terms(self, ring: CoefficientRing, length: int) -> AnySeries:
        """Return the first terms, with zeros for those that are not known."""

    @abstractmethod
    def stored(self, name: str) -> tuple[object, Sequence[RingElement], float]:
        """Return plain data for :func:`stored_source`: a numerator, a denominator and ``known``."""

    def term(self, ring: Parent, name: str, index: int) -> RingElement:
        """Return an early term, which must be known; ``name`` is for the error."""
        if self.known <= index:
            raise PrecisionError(f"{name} needs a precision of at least {index + 1}")
        return coefficients(ring).sage(self.terms(coefficients(ring), index + 1)[index])


class Quotient(InputSeries):
    """A quotient of two lists of coefficients."""

    def __init__(
        self,
        numerator: Sequence[RingElement],
        denominator: Sequence[RingElement] = (1,),
        known: float = inf,
    ) -> None:
        self.numerator, self.denominator, self.known = numerator, denominator, known
        if len(denominator) > 6:
            self.copies = LONG_PRODUCT_COPIES

    def terms(self, ring: CoefficientRing, length: int) -> AnySeries:
        numerator = ring.read(self.numerator[:length])
        if list(self.denominator) == [1]:
            return numerator
        return quotient(numerator, ring.read(self.denominator[: max(length, 1)]), length)

    def stored(self, name: str) -> tuple[object, Sequence[RingElement], float]:
        return self.numerator, self.denominator, self.known


class _Lazy(InputSeries):
    def __init__(self, series: LazyModuleElement) -> None:
        self.series = series

    def terms(self, ring: CoefficientRing, length: int) -> AnySeries:
        try:
            terms = [self.series[i] for i in range(length)]
        except (TypeError, RuntimeError) as error:  # the second is how it fails a second time
            if self.series.base_ring().has_coerce_map_from(QQ):
                raise
            raise ValueError(
                f"Sage cannot expand this lazy series over {self.series.base_ring()} ({error}). "
                "Its roots need fractions: make it over QQ, or give it as text, such as "
                "'(1 - sqrt(1 - 4z)) / (2z)'. RiordanGroup(ZZ)(g, f) takes either"
            ) from error
        return ring.read(terms)

    def stored(self, name: str) -> tuple[object, Sequence[RingElement], float]:
        try:
            pickle.dumps(self.series)
        except Exception as error:
            raise pickle.PicklingError(
                f"cannot store this array, since Sage cannot pickle the lazy series {name} = "
                f"{describe(self.series)}; use text, a truncated series or a rational function"
            ) from error
        return self.series, (1,), inf


class _Formula(InputSeries):
    copies = LONG_PRODUCT_COPIES

    def __init__(self, tree: SyntaxTree, variables: Collection[str] = ()) -> None:
        self.tree, self.variables = tree, variables

    def ring(self) -> Parent:
        return QQ

    def terms(self, ring: CoefficientRing, length: int) -> AnySeries:
        terms = first_terms(self.tree, length)
        return terms if ring.ring is QQ else ring.read(coefficients(QQ).to_sage(terms, length))

    def stored(self, name: str) -> tuple[object, Sequence[RingElement], float]:
        return {"formula": list(map(tuple, self.tree))}, (1,), inf


def _formula(given: str | Expression, name: str) -> "_Formula | _Algebraic":
    """Read text, or a symbolic expression as it prints. One with marks is a closed form."""
    text, names = str(given), [] if isinstance(given, str) else list(map(str, given.variables()))
    try:
        if len(text) > LONGEST_FORMULA:
            raise LimitError(f"the length of a formula is limited to {LONGEST_FORMULA}")
        formula = without_name(text)
        if re.search(r"\b(?:O|Order) ?\(", formula):
            raise ValueError("O(...) leaves out terms: give it as a power series of Sage")
        letters = {letter.lower() for letter in lone_letters(formula)}
        if "x" in letters and (marks := letters - {"x", "e"}) and "=" not in formula:
            return _closed_form(formula, marks)
        tree, variables = read_formula(formula, names)
        if isinstance(given, Expression) and variables != set(names):
            raise ValueError("it must have one variable, and rational coefficients")
        first_terms(tree, 2)
    except CostError:
        raise
    except ValueError as error:
        kind = LimitError if isinstance(error, LimitError) else ValueError
        raise kind(f"{name} = {quote(text)} gives no power series: {error}") from None
    return _Formula(tree, variables)


class _Algebraic(InputSeries):
    copies = LONG_PRODUCT_COPIES

    def __init__(self, equation: Equation, variables: Collection[str] = ()) -> None:
        self.equation, self.variables = equation, variables

    def ring(self) -> Parent:
        return common_ring([QQ, self.equation.terms(_TELLING_TERMS)[0]])

    def terms(self, ring: CoefficientRing, length: int) -> AnySeries:
        return ring.read(self.equation.terms(length))

    def stored(self, name: str) -> tuple[object, Sequence[RingElement], float]:
        return self.equation, (1,), inf


def _closed_form(formula: str, marks: Collection[str]) -> _Algebraic:
    try:
        if "F" in formula:
            raise ValueError("F is not known")
        return _Algebraic(Equation(f"F = {formula}"), {"x"})
    except LimitError:
        raise
    except ValueError as error:
        listed = ", ".join(sorted(marks))
        raise ValueError(f"with {listed} beside x, {error.__cause__ or error}") from None


def stored_source(numerator: Any, denominator: Sequence[RingElement], known: float) -> InputSeries:
    """Undo :meth:`InputSeries.stored`."""
    if isinstance(numerator, dict):
        return _Formula(tuple(Node(*node) for node in numerator["formula"]))
    if isinstance(numerator, str):
        return _Formula(read_stored_text(numerator))
    if isinstance(numerator, Equation):
        return _Algebraic(numerator)
    if isinstance(numerator, LazyModuleElement):
        return _Lazy(numerator)
    return Quotient(numerator, denominator, known)


def _is_series(x: object) -> bool:
    if isinstance(x, FractionFieldElement):
        x = x.numerator()
    return isinstance(x, (Polynomial, PowerSeries, LaurentSeries, LazyModuleElement))


def _simplest(x: object) -> Any:
    """Return a closed form as its equation, and a symbolic rational function as a quotient."""
    if isinstance(x, (list, tuple)):
        return list(map(as_sage_number, x))
    if isinstance(x, ClosedForm):
        return x.equation()
    if is_instance(x, "sympy", "Expr"):
        return str(x)
    if isinstance(x, Expression):
        with suppress(TypeError, ValueError):
            (variable,) = x.variables() or ("x",)
            return QQ[str(variable)].fraction_field()(x)
    return x


def ring_of(**series: object) -> Parent:
    """Return the ring of the coefficients of some series, which must be in one variable."""
    given = {name: _simplest(x) for name, x in series.items()}
    rings, variables = [ZZ], set[str]()
    for name, x in given.items():
        if isinstance(x, str | Expression | Equation):
            source = _Algebraic(x) if isinstance(x, Equation) else _formula(x, name)
            rings.append(source.ring())
            variables.update(source.variables)
        elif isinstance(x, (list, tuple)):
            rings.append(common_ring(x))
        elif not _is_series(x):
            rings.append(parent(_checked_constant(x, name)))
        elif isinstance(x, FractionFieldElement):
            constant, base = x.denominator()[0], x.numerator().base_ring()
            rings.append(base if not constant or constant.is_unit() else base.fraction_field())
        else:
            rings.append(x.base_ring())
    ring = common_ring(rings)
    for x in given.values():
        if _is_series(x) and not ring.has_coerce_map_from(x.parent()):
            variables.update(x.parent().variable_names())
    if len(variables) > 1:
        raise ValueError(
            f"the series must be in one variable, not in {', '.join(sorted(variables))}"
        )
    return ring


def _checked_constant(x: object, name: str) -> object:
    if not isinstance(x, Element) and type(x) is not int:
        raise ValueError(f"{name} must be a series, a polynomial or a quotient, not {quote(x)}")
    return x


def read_series(x: Any, ring: Parent, name: str) -> InputSeries:
    """Return a series over a ring. A list stands for a polynomial: zeros follow it."""
    x, element = _simplest(x), coefficients(ring).element
    if isinstance(x, str | Expression):
        return _formula(x, name)
    if isinstance(x, Equation):
        return _Algebraic(x)
    if isinstance(x, (list, tuple)):
        return Quotient(list(map(element, x)))
    if not _is_series(x) or ring.has_coerce_map_from(parent(x)):
        if name == "f" and isinstance(x, MPolynomial):
            raise ValueError(f"f = {describe(x)} has no main variable: use a ring such as R['x']")
        return Quotient([element(_checked_constant(x, name))])
    if _has_pole(x):
        raise ValueError(f"{name} = {describe(x)} is not a power series: it has a pole at 0")
    if isinstance(x, LazyModuleElement):
        return _Lazy(x)
    if isinstance(x, FractionFieldElement):
        order = x.denominator().valuation()
        parts = [x.numerator().list()[order:], x.denominator().list()[order:]]
        first = parts[1][0]
        if not (ring.has_coerce_map_from(first.parent()) and ring(first).is_unit()):
            parts = [[a / first for a in terms] for terms in parts]
        return Quotient(list(map(element, parts[0])), list(map(element, parts[1])))
    if isinstance(x, LaurentSeries):
        x = x.power_series()
    known = inf if isinstance(x, Polynomial) or x.prec() == inf else int(x.prec())
    return Quotient(list(map(element, x.list())), known=known)


def _has_pole(x: object) -> bool:
    if isinstance(x, LazyLaurentSeries):
        _Lazy(x).terms(coefficients(x.base_ring()), 2)  # so that a failure is explained
        return bool(x.truncate(0))
    if isinstance(x, FractionFieldElement):
        return x.numerator().valuation() < x.denominator().valuation()
    return isinstance(x, LaurentSeries) and x.valuation() < 0
