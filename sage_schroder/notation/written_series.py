"""Read a sum of powers of one variable, as people, Sage, PARI, SymPy and FLINT write a series."""

import re
from typing import NoReturn, TypeAlias

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_schroder.notation.formulas import evaluate, plain_formula, read_clauses, variables_of
from sage_schroder.support.arguments import quote

_Sum: TypeAlias = dict[int, Integer | Rational]

_OF_A_TABLE = re.compile(r"[;&|:=>≥#%]|(?<!\\),|[0-9]\s+[0-9]|(?<![-+$])\n(?![+$]|- )")
"""A series breaks a line only at a sign, and -1 on a line of its own is a term of a column."""
_REST = re.compile(r"\+\s*(?:(?:O|Order)\s*\(((?:[^()]|\([^()]*\))*)\)|\.\.\.)\Z")
_FRACTION = re.compile(r"(?<![^-+ ])[0-9]+/[0-9]+(?= ?[A-Za-z])")
"""In a series, 1/2 x is half of x."""


class _Sums:
    """The algebra of sums of monomials. It expands nothing, so no result outgrows its text."""

    def number(self, value: int) -> _Sum:
        return {0: Integer(value)}

    def variable(self, name: str) -> _Sum:
        return {1: Integer(1)}

    def call(self, name: str, a: _Sum) -> _Sum:
        _refuse()

    def negate(self, a: _Sum) -> _Sum:
        return {exponent: -c for exponent, c in a.items()}

    def add(self, a: _Sum, b: _Sum) -> _Sum:
        a.update({exponent: a.get(exponent, 0) + c for exponent, c in b.items()})
        return a

    def multiply(self, a: _Sum, b: _Sum) -> _Sum:
        (i, c), (j, d) = _monomial(a), _monomial(b)
        return {i + j: c * d}

    def divide(self, a: _Sum, b: _Sum) -> _Sum:
        exponent, c = _monomial(b)
        if not c:
            raise ValueError("it divides by 0")
        return self.multiply(a, {-exponent: 1 / c})

    def power(self, a: _Sum, b: _Sum) -> _Sum:
        (i, c), (j, exponent) = _monomial(a), _monomial(b)
        if c != 1 or j or exponent.denominator() != 1:
            _refuse()
        return {i * int(exponent): c}


def _monomial(a: _Sum) -> tuple[int, Integer | Rational]:
    if len(a) > 1:
        _refuse()
    return next(iter(a.items()))


def _refuse() -> NoReturn:
    raise ValueError("expand it into rational multiples of whole powers")


def read_written_series(text: str) -> tuple[_Sum, int | None] | None:
    """Return the coefficients by exponent, and the exponent in `O(x^n)`. Other text gives None."""
    if _OF_A_TABLE.search(text) or not re.search(r"(?<![^\W\d_])[^\W\d_](?![A-Za-z])", text):
        return None
    formula = _FRACTION.sub(r"(\g<0>)", plain_formula(text))
    rest = _REST.search(formula)
    if rest:
        formula = formula[: rest.start()] + (f",{rest[1]}" if rest[1] else "")
    try:
        trees = [side for clause in read_clauses(formula) for side in clause.sides]
        if len(set[str]().union(*map(variables_of, trees))) != 1:
            raise ValueError("it must have one variable")
        coefficients, *orders = (evaluate(tree, _Sums()) for tree in trees)
        return coefficients, _monomial(orders[0])[0] if orders else None
    except ValueError as error:
        if re.search(r"[^Ee]\+|\^", formula):
            raise ValueError(f"{quote(text)} is no list of terms or series: {error}") from None
    return None
