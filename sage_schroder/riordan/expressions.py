"""Expand a formula in one variable, such as ``(1 - sqrt(1 - 4x)) / (2x)``, into a power series."""

import re
from collections.abc import Callable, Collection
from functools import cache
from math import ceil, log2
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from sage_schroder.algebra import series
from sage_schroder.notation.formulas import (
    Node,
    SyntaxTree,
    evaluate,
    plain_formula,
    read_clauses,
    variables_of,
)
from sage_schroder.riordan.costs import LONG_PRODUCT_COPIES
from sage_schroder.support.budget import Budget, afford, operations

_WORK = "expanding this formula"
_PER_WORD = 100  # operations, in a long product
_MOST_CANCELLED = 2048  # no method tells in general whether a formula is 0


def _lambert_w(a: fmpq_poly, length: int) -> fmpq_poly:
    terms, term = [fmpq(0)], fmpq(1)
    for n in range(1, length):
        terms.append(term * (-n) ** (n - 1))
        term /= n + 1
    return series.composition(fmpq_poly(terms), a, length)


_PRIMITIVES: dict[str, Callable[[fmpq_poly, int], fmpq_poly]] = {
    "exp": series.exponential,
    "log": series.logarithm,
    "tan": series.tangent,
    "arctan": series.arctangent,
    "lambert_w": _lambert_w,
}
_DEFINITIONS = {
    "sin": "2 tan(x/2) / (1 + tan(x/2)^2)",
    "cos": "2 / (1 + tan(x/2)^2) - 1",
    "cot": "1 / tan(x)",
    "sec": "1 / cos(x)",
    "csc": "1 / sin(x)",
    "sinh": "(exp(x) - exp(-x)) / 2",
    "cosh": "(exp(x) + exp(-x)) / 2",
    "tanh": "1 - 2 / (exp(2x) + 1)",
    "coth": "1 / tanh(x)",
    "sech": "1 / cosh(x)",
    "csch": "1 / sinh(x)",
    "arcsin": "arctan(x / sqrt(1 - x^2))",
    "arcsinh": "log(x + sqrt(1 + x^2))",
    "arctanh": "log((1 + x) / (1 - x)) / 2",
}


@cache
def _definition(name: str) -> SyntaxTree:
    return read_clauses(_DEFINITIONS[name])[0].sides[0]


class _Cancelled(Exception):
    """All known terms are 0 where the first one that is not is needed."""


class _Laurent(NamedTuple):
    """
    The series `x^{order} (terms + O(x^{known}))`.

    It ``is_number`` if its formula has no variable.
    """

    order: int
    terms: fmpq_poly
    known: int
    is_number: bool = False

    def with_unit_first(self) -> "_Laurent":
        if not self.terms:
            raise _Cancelled
        zeros = next(n for n in range(self.known) if self.terms[n])
        return self._replace(
            order=self.order + zeros, terms=self.terms.right_shift(zeros), known=self.known - zeros
        )

    def as_power_series(self, most: int, what: str = "it") -> tuple[fmpq_poly, int]:
        """Return the terms from the constant one, and how many: ``most``, if those are 0."""
        if self.order >= most:
            return fmpq_poly(), most
        if self.order + self.known < 1:
            raise _Cancelled
        if self.order >= 0:
            return self.terms.left_shift(self.order), self.order + self.known
        if self.terms.truncate(-self.order):
            raise ValueError(f"{what} has a pole at 0")
        return self.terms.right_shift(-self.order), self.order + self.known

    def beginning_with(self, needed: int, most: int, what: str) -> tuple[fmpq_poly, int]:
        """Return the same, for an argument at which a function has rational terms."""
        terms, known = self.as_power_series(most, what)
        if terms[0] != needed:
            raise ValueError(f"{what} must be {needed} at 0, and is {terms[0]}")
        return terms, known


def _root(a: _Laurent, degree: int) -> _Laurent:
    a = a.with_unit_first()
    first = a.terms[0]
    # Beyond the bits of a number its whole root is 1, so only the parity of the degree matters.
    index = min(degree, 2 * first.height_bits() + degree % 2)
    root = fmpq(abs(first.p).root(index), first.q.root(index)) * (1 if first > 0 else -1)
    if a.order % degree or root**index != first:
        raise ValueError(f"a root of {first}*x^{a.order} + ... is no rational power series")
    if degree == 2:
        terms = series.square_root(a.terms, a.known, root)
    else:
        logarithm = series.logarithm(a.terms / first, a.known)
        terms = root * series.exponential(logarithm / degree, a.known)
    return a._replace(order=a.order // degree, terms=terms)


def _afford_power(a: _Laurent, p: int) -> None:
    """Each term of the power holds the p-th power of the first term, and a binomial coefficient."""
    terms = min(a.known, max(a.terms.degree(), 0) * p + 1) if p >= 0 else a.known
    first = max(abs(int(a.terms[0].p)), int(a.terms[0].q))
    power_words = abs(p) * ceil(log2(first)) // 64 * terms
    binomial_words = (min(terms, abs(p)) * p.bit_length() // 64 + 10) * terms
    seconds = operations(_PER_WORD * (power_words + binomial_words * p.bit_length()))
    afford(_WORK, seconds, 8 * (LONG_PRODUCT_COPIES * power_words + binomial_words))


def _power(a: _Laurent, exponent: fmpq) -> _Laurent:
    if exponent.q > 1:
        a = _root(a, int(exponent.q))
    elif exponent < 0:
        a = a.with_unit_first()
    p = int(exponent.p)
    _afford_power(a, p)
    return a._replace(order=a.order * p, terms=series.power(a.terms, p, a.known))


_E = _Laurent(0, fmpq_poly(), 0)
"""Euler's number, which is not rational: it can only be raised to a power."""


def _rational(a: _Laurent) -> _Laurent:
    if a is _E:
        raise ValueError("e is not rational: it needs an exponent, as in e^x")
    return a


class _Expansions:
    """The algebra of series with so many ``known`` terms. A name is ``x``, or else e."""

    def __init__(self, known: int, x: _Laurent) -> None:
        self.known, self.x, self.most = known, x, known + _MOST_CANCELLED

    def number(self, value: int) -> _Laurent:
        return _Laurent(0, fmpq_poly([value]), self.known, is_number=True)

    def variable(self, name: str) -> _Laurent:
        return self.x if name == "x" else _E

    def call(self, name: str, a: _Laurent) -> _Laurent:
        a = _rational(a)
        if name == "sqrt":
            return _root(a, 2)
        terms, known = a.beginning_with(int(name == "log"), self.most, f"the argument of {name}")
        if name in _DEFINITIONS:
            return evaluate(_definition(name), _Expansions(self.known, a))
        return a._replace(order=0, terms=_PRIMITIVES[name](terms, known), known=known)

    def negate(self, a: _Laurent) -> _Laurent:
        return a._replace(terms=-_rational(a).terms)

    def add(self, a: _Laurent, b: _Laurent) -> _Laurent:
        order = min(_rational(a).order, _rational(b).order)
        known = min(a.order + a.known, b.order + b.known) - order
        left, right = (c.terms.left_shift(min(c.order - order, known)) for c in (a, b))
        return _Laurent(order, (left + right).truncate(known), known, a.is_number and b.is_number)

    def multiply(self, a: _Laurent, b: _Laurent) -> _Laurent:
        known = min(_rational(a).known, _rational(b).known)
        terms = series.product(a.terms, b.terms, known)
        return _Laurent(a.order + b.order, terms, known, a.is_number and b.is_number)

    def divide(self, a: _Laurent, b: _Laurent) -> _Laurent:
        return self.multiply(a, _power(_rational(b), fmpq(-1)))

    def power(self, a: _Laurent, b: _Laurent) -> _Laurent:
        if a is _E:
            _rational(b).beginning_with(0, self.most, "the exponent of e")
            return self.call("exp", b)
        if not _rational(b).is_number:
            a.beginning_with(1, self.most, "the base of a power with a variable exponent")
            return self.call("exp", self.multiply(b, self.call("log", a)))
        return _power(a, b.terms[0])


def first_terms(tree: SyntaxTree, length: int) -> fmpq_poly:
    """Return the first terms of a formula in x. More are tried while too many cancel."""
    spare, budget = 2, Budget(_WORK)
    while spare <= _MOST_CANCELLED:
        budget.allow(4 * budget.elapsed())
        x = _Laurent(1, fmpq_poly([1]), length + spare)
        try:
            value = _rational(evaluate(tree, _Expansions(x.known, x)))
            terms, known = value.as_power_series(x.known)
            if known >= length:
                return terms.truncate(length)
        except _Cancelled:
            pass
        spare *= 8 if spare < 100 else 2
    raise ValueError(f"it divides by 0, or by a series with {_MOST_CANCELLED} terms 0")


def without_name(text: str) -> str:
    """Return a plain formula without a name before it, such as ``C(x) =`` or ``E.g.f.:``."""
    text = re.sub(r"^[Ee]\.g\.f\.:? ?", "", plain_formula(text))
    return re.sub(r"^ ?([A-Za-z]) ?(\( ?[a-z] ?\))? ?=(?!.*\1)", "", text)


def read_formula(text: str, names: Collection[str] = ()) -> tuple[SyntaxTree, set[str]]:
    """
    Return a formula with x for its variable, and the name that this had, if there is one.

    The variable is a letter in either case, or one of the ``names``. Beside another letter, e is
    Euler's number.
    """
    clause, *others = read_clauses(text, names)
    if others or clause.relations:
        raise ValueError(
            "it has several parts, and must be one formula"
            if others
            else "it is an equation: Equation(text) is the series that solves it"
        )
    (tree,) = clause.sides
    spelled = {name: name if name in names else name.lower() for name in variables_of(tree)}
    variables = set(spelled.values()) - {"e"} or set(spelled.values())
    if len(variables) > 1:
        listed = ", ".join(sorted(variables))
        raise ValueError(f"it has the variables {listed}: beside marks, call the variable x")
    renamed = {
        Node("variable", name): Node("variable", "x" if lower in variables else "e")
        for name, lower in spelled.items()
    }
    return tuple(renamed.get(node, node) for node in tree), variables


def read_stored_text(text: str) -> SyntaxTree:
    """Return a formula that a pickle holds as text. There, ``x2`` and ``(x)2`` are products."""
    return read_formula(re.sub(r"(?<=[a-z)])(?=\s*[0-9])", "*", plain_formula(text).lower()))[0]
