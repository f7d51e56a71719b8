"""Integers and fractions, as text and as other libraries hold them."""

import numbers
import re
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpz
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.structure.element import Element, Expression, parent

from sage_schroder.support.arguments import quote

NUMBER = re.compile(r"([+-]?[0-9]+)(?:/([0-9]+))?")


def read_number(word: str, name: str) -> Integer | Rational:
    """Return the integer or fraction that a word spells; ``name`` is for the error."""
    match = NUMBER.fullmatch(word)
    if match and not re.match("[+-]?0[0-9]{2}$", word):
        if not match[2]:
            return Integer(match[1], 10)
        if match[2].strip("0"):
            return Integer(match[1], 10) / Integer(match[2], 10)
    if not word:
        raise ValueError(f"{name} is missing between two separators")
    raise ValueError(f"{name} is {quote(word)}, which {_why_no_number(word)}")


def _why_no_number(word: str) -> str:
    if word.lstrip("+-").isdecimal() and word.isascii():
        return "looks like a part of a longer number: leave out the thousands separators"
    if re.fullmatch(r"[+-]?[0-9.,]+[Ee][+-]?[0-9]+", word):
        return "may be rounded, as a spreadsheet rounds a long number: give all its digits"
    if re.fullmatch(r"[+-]?[0-9]{1,3}(\.[0-9]{3})+", word):
        return "is a decimal or has points between its thousands: write an integer or a fraction"
    if word == "...":
        return "leaves terms out: give only those before it"
    return "is no integer or fraction"


def is_symbolic(value: object) -> bool:
    """Return whether this belongs to Sage's symbolic ring, to PARI or to SymPy."""
    library = type(value).__module__.partition(".")[0]
    return isinstance(value, Expression) or library in ("cypari2", "sympy")


def as_sage_number(value: object) -> Any:
    """Return an integer or a fraction of any library as Sage's, and all else as it is."""
    if isinstance(value, (Integer, Rational, bool)):
        return value
    if isinstance(value, (numbers.Integral, fmpz)):
        return Integer(int(value))
    if isinstance(value, (numbers.Rational, fmpq)):
        return Integer(int(value.numerator)) / Integer(int(value.denominator))
    if is_symbolic(value) and NUMBER.fullmatch(text := str(value)):
        return read_number(text, "a number")
    return value


def rational(value: object, name: str = "a term") -> int | Fraction:
    """Return an integer or a fraction of any library, or a constant polynomial, as Python's."""
    if type(value) is int:
        return value
    number = as_sage_number(value)
    if isinstance(number, Element) and hasattr(number, "constant_coefficient"):
        if number == (constant := number.constant_coefficient()):
            number = constant
    if not isinstance(number, (Integer, Rational)):
        kind = (
            f"lies in {parent(value)}"
            if isinstance(value, Element)
            else f"is of type {type(value).__name__}"
        )
        raise ValueError(
            f"{name} must be an integer or a fraction, not {quote(value)}, which {kind}"
        )
    above, below = map(int, number.as_integer_ratio())
    return above if below == 1 else Fraction(above, below)
