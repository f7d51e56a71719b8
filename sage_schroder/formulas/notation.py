"""Formulas as text and as LaTeX, and the Sage objects that stand for FLINT's."""

from abc import abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from sage_schroder.notation.writing import LATEX, TEXT, ByExponents, Latex, Notation

__all__ = ["LATEX", "TEXT", "Formula", "Latex", "Notation", "Written", "frozen", "sage_polynomials"]


class Written(SageObject):
    """A result that is written in either notation, and is equal to those with the same key."""

    @abstractmethod
    def _written(self, notation: Notation) -> str: ...

    @abstractmethod
    def _key(self) -> Hashable: ...

    def _repr_(self) -> str:
        return self._written(TEXT)

    def _latex_(self) -> str:
        return self._written(LATEX)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())


class Formula(Written):
    """A statement about a series. Unless it is proved, it ends with a remark that says so."""

    _proved: bool

    def _remark(self, notation: Notation, spare: int | None = None) -> str:
        check = f", with {spare} terms to spare" if spare else ""
        return "" if self._proved else notation.words(f" (guessed{check})")

    def is_proved(self) -> bool:
        r"""
        Return whether this was derived for every size. Whatever follows from a guess was not.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths, lab
            sage: SchroderPaths().equation().recurrence().is_proved()
            True
            sage: lab.guess([binomial(2*n, n) for n in range(12)]).recurrence().is_proved()
            False
        """
        return self._proved


def frozen(polynomials: Iterable[ByExponents]) -> Hashable:
    """Return some polynomials as a key."""
    return tuple(frozenset(terms.items()) for terms in polynomials)


def sage_polynomials(polynomials: Sequence[ByExponents], names: Sequence[str]) -> list[Any]:
    """Return them in the least ring that holds all: numbers, polynomials or Laurent polynomials."""
    base = ZZ if all(c.denominator == 1 for p in polynomials for c in p.values()) else QQ

    def number(c: int | Fraction) -> Any:
        return base(c.numerator if c.denominator == 1 else c)

    if not names:
        return [number(p.get((), 0)) for p in polynomials]
    negative = any(min(exponents) < 0 for p in polynomials for exponents in p)
    ring = (LaurentPolynomialRing if negative else PolynomialRing)(base, list(names))
    several = len(names) > 1
    return [ring({e if several else e[0]: number(c) for e, c in p.items()}) for p in polynomials]
