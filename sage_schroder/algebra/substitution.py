"""Renaming marks and giving them values, in polynomials as plain data."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from operator import add
from typing import TypeVar

from sage_schroder.algebra.polynomials import (
    GuardedArithmetic,
    LaurentMonomials,
    cleared,
    integer_context,
    monomials,
)

Rational = TypeVar("Rational", bound=int | Fraction)


def renamed(
    terms: Mapping[tuple[int, ...], Rational], old: Sequence[str], new: Sequence[str]
) -> dict[tuple[int, ...], Rational]:
    """Return a polynomial whose last variables are ``old``, with ``new`` there, which has them."""
    places = [old.index(name) - len(old) if name in old else None for name in new]
    return {
        (*e[: len(e) - len(old)], *(0 if i is None else e[i] for i in places)): c
        for e, c in terms.items()
    }


class Substitution:
    """Puts a ``value``, a Laurent polynomial in the other marks, for the first mark."""

    def __init__(self, value: LaurentMonomials, marks: int, name: str) -> None:
        """``marks`` is the number of the others, and errors call the first one ``name``."""
        self.value, self.marks, self.name = value, marks, name
        self._power = cache(self._find_power)

    def is_unit(self) -> bool:
        """Return whether the value is one term, so that its negative powers are at hand."""
        return len(self.value) == 1

    def _find_power(self, k: int) -> LaurentMonomials:
        if k < 0 and not self.is_unit():
            raise ValueError(
                f"this series has negative powers of {self.name}, so that its value "
                f"must be one term, not {'a sum' if self.value else 0}"
            )
        arithmetic = GuardedArithmetic(f"a power of the value of {self.name}")
        from_dict = integer_context(self.marks + 1).from_dict
        fraction = cleared([self.value, {(0,) * self.marks: 1}])
        above, below = (
            monomials(arithmetic.power(from_dict({(0, *e): c for e, c in p.items()}), abs(k)))
            for p in (fraction if k >= 0 else fraction[::-1])
        )
        ((low, divisor),) = below.items()
        return {
            tuple(i - j for i, j in zip(e[1:], low[1:], strict=True)): Fraction(c, divisor)
            for e, c in above.items()
        }

    def __call__(self, terms: Mapping[tuple[int, ...], int | Fraction]) -> LaurentMonomials:
        """Return a polynomial, whose last variables are the marks, with the value put in."""
        total: LaurentMonomials = defaultdict(int)
        for e, c in terms.items():
            place = len(e) - self.marks - 1
            for others, weight in self._power(e[place]).items():
                total[*e[:place], *map(add, e[place + 1 :], others)] += c * weight
        return {e: c for e, c in total.items() if c}
