"""Read a sum of powers of one variable, as Sage, PARI, SymPy and FLINT print a series."""

import re

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_schroder.notation.exact_numbers import read_number

_POWER = r"(?P<variable>[A-Za-z])(?:(?:\^|\*\*)[({]?(?P<exponent>-?[0-9]{1,18})[)}]?)?"
_MONOMIAL = re.compile(
    rf"""(?P<sign>[+-])\s* (?=[0-9(A-Za-z])
    (?:(?P<number>[0-9]+(?:/[0-9]+)?) | \((?P<bracketed>-?[0-9]+(?:/[0-9]+)?)\))?
    (?:\s*\*?\s*{_POWER}(?:/(?P<divisor>[1-9][0-9]*))?)? \s*""",
    re.X,
)
_REST = re.compile(rf"\+\s*(?:(?:O|Order)\({_POWER}\)|\.\.\.|…|\\[lc]?dots)\s*\Z")


def read_written_series(text: str) -> tuple[dict[int, Integer | Rational], int | None] | None:
    """Return the coefficients by exponent, and the exponent in `O(x^n)`. Other text gives None."""
    text = text.strip().strip("$").strip()
    text = text if text.startswith(("+", "-")) else "+" + text
    variables, order = set(), None
    if rest := _REST.search(text):
        text = text[: rest.start()]
        if rest["variable"]:
            variables, order = {rest["variable"]}, int(rest["exponent"] or 1)
    coefficients: dict[int, Integer | Rational] = {}
    position = 0
    while (match := _MONOMIAL.match(text, position)) and re.search(r"\w", match[0]):
        exponent = int(match["exponent"] or 1) if match["variable"] else 0
        value = read_number(match["number"] or match["bracketed"] or "1", "a coefficient")
        if match["divisor"]:
            value /= Integer(match["divisor"])
        value = -value if match["sign"] == "-" else value
        coefficients[exponent] = coefficients.get(exponent, 0) + value
        variables.add(match["variable"])
        position = match.end()
    if position < len(text) or len(variables - {None}) != 1:
        return None
    return coefficients, order
