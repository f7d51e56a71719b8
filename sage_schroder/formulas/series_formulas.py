"""The terms of a series that a formula gives, exactly or modulo a number."""

from abc import abstractmethod
from collections.abc import Iterator
from functools import cache
from typing import Any

from flint import fmpq
from sage.rings.integer import Integer

from sage_schroder.algebra.modular import prime_powers, residue_of
from sage_schroder.algebra.polynomials import LaurentMonomials, flint_rational
from sage_schroder.formulas.given import (
    indices_of,
)
from sage_schroder.formulas.notation import Formula, sage_polynomials
from sage_schroder.support.arguments import natural

_SMALL_INDEX = 1000  # up to here an exact term costs less than its residue


class SeriesFormula(Formula):
    r"""
    A formula for a power series S in x. ``S[n]`` is a term, and ``S[m:n]`` a list of them.

    EXAMPLES::

        sage: from sage_schroder import Equation
        sage: Equation("F = 1 + x*F^2")[2:10:2]
        [2, 14, 132, 1430]
    """

    _names: tuple[str, ...]

    @abstractmethod
    def _at(self, indices: range) -> list[LaurentMonomials]:
        """Return the terms at some increasing indices."""

    def _residue(self, n: int, p: int, e: int) -> int | None:
        """Return a distant term with no marks modulo p^e, or None if it takes the exact term."""
        return None

    def _numbers(self, start: int, stop: int) -> list[fmpq]:
        return [flint_rational(term.get((), 0)) for term in self._at(range(start, stop))]

    def __getitem__(self, index: object) -> Any:
        if not isinstance(index, slice):
            return self.term(index)
        indices = indices_of(index)
        return sage_polynomials(self._at(indices) if indices else [], self._names)

    def __iter__(self) -> Iterator[Any]:
        raise TypeError("the sequence is infinite: take a slice of it, such as R[:10]")

    def terms(self, m: object) -> list[Any]:
        r"""
        Return the first m terms.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation("number_of_hills").terms(4)
            [1, t + 1, t^2 + 2*t + 3, t^3 + 3*t^2 + 7*t + 11]
        """
        return list(self[: natural(m, "the number of terms")])

    def term(self, n: object, modulus: object = None) -> Any:
        r"""
        Return the coefficient of `x^n`, or its least residue modulo a positive integer.

        Without marks, the residue needs no large numbers, even if a prime of the modulus divides
        the leading coefficient. The exception is a recurrence that has another solution with
        exponentially growing powers of that prime in its denominators, unless an algebraic equation
        serves instead. There, and with marks, the exact term is reduced.

        EXAMPLES::

            sage: from sage_schroder import Recurrence, SchroderPaths
            sage: E = SchroderPaths().equation()
            sage: E.term(10), E.term(10^4, modulus=1000) == E[10^4] % 1000
            (1037718, True)
            sage: apery = Recurrence(
            ....:     "n^3 a(n) = (34n^3 - 51n^2 + 27n - 5) a(n-1) - (n-1)^3 a(n-2)", [1, 5])
            sage: apery.term(10^9 + 1, modulus=8)
            5
        """
        n = natural(n, "an index")
        exact = cache(lambda: self._at(range(n, n + 1))[0])
        if modulus is None:
            return sage_polynomials([exact()], self._names)[0]
        m = natural(modulus, "the modulus", 1)
        if self._names or n <= _SMALL_INDEX:
            reduced = {marks: r for marks, c in exact().items() if (r := residue_of(c, m))}
            return sage_polynomials([reduced], self._names)[0]
        total = 0
        for p, e in prime_powers(m):
            if (residue := self._residue(n, p, e)) is None:
                residue = residue_of(exact().get((), 0), p**e)
            total += residue * (others := m // p**e) * pow(others, -1, p**e)
        return Integer(total % m)
