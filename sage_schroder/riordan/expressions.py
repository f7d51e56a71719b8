"""Expand a formula in one variable that is given as text, such as ``(1 - sqrt(1 - 4x)) / (2x)``."""

import ast
import re
from math import isqrt
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz

from sage_schroder import limits
from sage_schroder.arguments import quote
from sage_schroder.formulas import series
from sage_schroder.sets.reading import cleaned, without_full_stop

_FUNCTIONS = ("sqrt", "exp", "log")
_TOKEN = re.compile(rf"\d+|{'|'.join(_FUNCTIONS)}|[A-Za-z]+|\*\*|\S")
_OPERATORS = {"^": "**", "·": "*", "×": "*", "[": "(", "]": ")", "{": "(", "}": ")"}
_OPERATORS |= {sign: sign for sign in ("+", "-", "*", "/", "**", "(", ")")}


class _Cancelled(Exception):
    """All known terms are 0 where the first one that is not is needed."""


class _Laurent(NamedTuple):
    """The series `x^{order} (terms + O(x^{known}))`."""

    order: int
    terms: fmpq_poly
    known: int

    def with_unit_first(self) -> "_Laurent":
        if not self.terms:
            raise _Cancelled
        zeros = next(n for n in range(self.known) if self.terms[n])
        return _Laurent(self.order + zeros, self.terms.right_shift(zeros), self.known - zeros)

    def as_power_series(self) -> tuple[fmpq_poly, int]:
        """Return the terms from the constant one, and how many are known."""
        if self.order + self.known < 1:
            raise _Cancelled
        if self.order >= 0:
            return self.terms.left_shift(self.order), self.order + self.known
        if self.terms.truncate(-self.order):
            raise ValueError("it has a pole at 0")
        return self.terms.right_shift(-self.order), self.order + self.known


def _sum(a: _Laurent, b: _Laurent, sign: int) -> _Laurent:
    order = min(a.order, b.order)
    known = min(a.order + a.known, b.order + b.known) - order
    terms = a.terms.left_shift(a.order - order) + sign * b.terms.left_shift(b.order - order)
    return _Laurent(order, terms.truncate(known), known)


def _product(a: _Laurent, b: _Laurent) -> _Laurent:
    known = min(a.known, b.known)
    return _Laurent(a.order + b.order, series.product(a.terms, b.terms, known), known)


def _power(a: _Laurent, exponent: fmpq) -> _Laurent:
    if exponent.q > 1 or exponent < 0:
        a = a.with_unit_first()
    if exponent.q > 1:
        first, degree = a.terms[0], int(exponent.q)
        root = fmpq(isqrt(abs(int(first.p))), isqrt(int(first.q))) if degree == 2 else fmpq(1)
        if a.order % degree or root**degree != first:
            raise ValueError(f"a root of {first}*x^{a.order} + ... is no rational power series")
        if degree == 2:
            terms = series.square_root(a.terms, a.known, root)
        else:
            terms = series.exponential(series.logarithm(a.terms, a.known) / degree, a.known)
        a = _Laurent(a.order // degree, terms, a.known)
    numerator = int(exponent.p)
    return _Laurent(a.order * numerator, series.power(a.terms, numerator, a.known), a.known)


def _function(name: str, a: _Laurent) -> _Laurent:
    if name == "sqrt":
        return _power(a, fmpq(1, 2))
    terms, known = a.as_power_series()
    needed, function = (0, series.exponential) if name == "exp" else (1, series.logarithm)
    if terms[0] != needed:
        raise ValueError(f"the argument of {name} must be {needed} at 0, and is {terms[0]}")
    return _Laurent(0, function(terms, known), known)


def _exponent(node: ast.expr) -> fmpq:
    match node:
        case ast.Constant(int(value)):
            return fmpq(value)
        case ast.UnaryOp(ast.USub(), operand):
            return -_exponent(operand)
        case ast.BinOp(left, ast.Div(), right) if _exponent(right):
            return _exponent(left) / _exponent(right)
    raise ValueError("an exponent must be an integer or a fraction")


def _expand(node: ast.expr, known: int, room: fmpz) -> _Laurent:
    """Expand with so many terms of each leaf. The exponents below may multiply up to ``room``."""
    match node:
        case ast.Constant(int(value)):
            return _Laurent(0, fmpq_poly([value]), known)
        case ast.Name(name) if name not in _FUNCTIONS:
            return _Laurent(1, fmpq_poly([1]), known)
        case ast.UnaryOp(sign, operand):
            a = _expand(operand, known, room)
            return a._replace(terms=-a.terms) if isinstance(sign, ast.USub) else a
        case ast.Call(ast.Name(name), [argument], []) if name in _FUNCTIONS:
            return _function(name, _expand(argument, known, room))
        case ast.BinOp(left, ast.Pow(), right):
            exponent = _exponent(right)
            most = limits.FORMULA_EXPONENT if isinstance(left, ast.Name) else room
            if abs(exponent.p) > most or exponent.q > limits.FORMULA_EXPONENT:
                raise limits.LimitError(f"its exponents are limited to {limits.FORMULA_EXPONENT}")
            return _power(_expand(left, known, room // max(abs(exponent.p), 1)), exponent)
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
            a, b = _expand(left, known, room), _expand(right, known, room)
            return _sum(a, b, 1 if isinstance(sign, ast.Add) else -1)
        case ast.BinOp(left, ast.Mult() | ast.Div() as sign, right):
            a, b = _expand(left, known, room), _expand(right, known, room)
            return _product(a, b if isinstance(sign, ast.Mult) else _power(b, fmpq(-1)))
    raise ValueError("it is not a well-formed formula")


class Formula:
    """A power series over the rationals. The text is parsed, and never run."""

    def __init__(self, text: str) -> None:
        if len(text) > limits.FORMULA_LENGTH:
            raise limits.LimitError(f"a formula is limited to {limits.FORMULA_LENGTH} characters")
        self.text = text
        self.variables: set[str] = set()
        try:
            self._tree = ast.parse(" ".join(self._tokens()), mode="eval").body
        except SyntaxError:
            raise ValueError("it is not a well-formed formula") from None
        if len(self.variables) > 1:
            names = ", ".join(sorted(self.variables))
            raise ValueError(f"text takes one variable, not {names}: use a ring of power series")
        self.terms(2)

    def _tokens(self) -> list[str]:
        """Return Python's tokens, with the products that are written with no sign."""
        tokens: list[str] = []
        divisions = [False]  # at each depth: whether the last operator was /
        for token in _TOKEN.findall(without_full_stop(cleaned(self.text)).lower()):
            if token.isascii() and token.isalnum():
                if len(token) > 1 and not token.isdigit() and token not in _FUNCTIONS:
                    raise ValueError(f"{quote(token)} is no variable, nor {', '.join(_FUNCTIONS)}")
                self.variables.update([token] if len(token) == 1 and token.isalpha() else [])
            elif (token := _OPERATORS.get(sign := token, "")) == "":
                raise ValueError(f"{sign!r} has no place in a formula")
            last = tokens[-1] if tokens else "("
            if last not in _FUNCTIONS and (last == ")" or last.isalnum()):
                if token == "(" or token.isalnum():
                    if token.isdigit() and last.isdigit():
                        raise ValueError(f"{last} and {token} have no sign between them")
                    if divisions[-1]:
                        raise ValueError("a/bc is ambiguous: write a/(bc) or (a/b)c")
                    tokens.append("*")
                elif token in ("+", "-", "*", "/"):
                    divisions[-1] = token == "/"
            if token == "(":
                divisions.append(False)
            elif token == ")" and len(divisions) > 1:
                divisions.pop()
            tokens.append(token.lstrip("0") or "0")
        return tokens

    def terms(self, length: int) -> fmpq_poly:
        """Return the first terms. More are tried while too many cancel."""
        spare = 2
        while spare <= 4 * limits.FORMULA_EXPONENT:
            try:
                expansion = _expand(self._tree, length + spare, fmpz(limits.FORMULA_EXPONENT))
                terms, known = expansion.as_power_series()
                if known >= length:
                    return terms.truncate(length)
            except _Cancelled:
                pass
            spare *= 8 if spare < 100 else 2
        raise ValueError(f"it divides by 0, or by a series with {limits.FORMULA_EXPONENT} terms 0")
