"""Clear an equation of its square root, and keep the first terms that tell which root it was."""

from collections.abc import Sequence
from fractions import Fraction

from flint import fmpz_mpoly
from flint.utils.flint_exceptions import DomainError

from sage_schroder.algebra.branches import NoSuchRoot, expand
from sage_schroder.algebra.polynomials import (
    LaurentMonomials,
    Monomials,
    by_first_variable,
    cleared,
    monomials,
)
from sage_schroder.formulas.rational_functions import RationalFunction, RationalFunctions

_ROOT, _SERIES, _X = range(3)  # the places of the first variables


class Radicals(RationalFunctions):
    """
    Quotients in a series, its variable, some marks and one square root, where ``F(x)`` is F.

    As in a closed form, the root is the series whose lowest term is positive.
    """

    def __init__(self, series: str, x: str, marks: Sequence[str]) -> None:
        super().__init__(["the root", series, x, *marks])
        self.series, self.x = series, x
        self.root, self.radicand = self.generators[_ROOT].above, self.zero

    def variable(self, name: str) -> RationalFunction:
        if name not in self.names:
            raise ValueError(f"{name} is none of the variables {', '.join(self.names[1:])}")
        return super().variable(name)

    def _linear_in_root(self, a: fmpz_mpoly) -> fmpz_mpoly:
        return a % (self.root**2 - self.radicand) if self.radicand else a

    def _reduced(self, above: fmpz_mpoly, below: fmpz_mpoly) -> RationalFunction:
        return super()._reduced(self._linear_in_root(above), self._linear_in_root(below))

    def call(self, name: str, a: RationalFunction) -> RationalFunction:
        if name == "sqrt":
            return self._square_root(a)
        if name != self.series:
            return super().call(name, a)
        if a != self.variable(self.x):
            raise ValueError(
                f"{name} takes no argument but {self.x}: for a product, write {name}*(...)"
            )
        return self.variable(name)

    def power(self, a: RationalFunction, b: RationalFunction) -> RationalFunction:
        if b.below in (2, -2):
            return super().power(self._square_root(a), self.add(b, b))
        return super().power(a, b)

    def _square_root(self, a: RationalFunction) -> RationalFunction:
        radicand, below = self.arithmetic.times(*a), _positive(a.below)
        if (exact := _exact_root(radicand)) is not None:
            return self._reduced(exact, below)
        if any(radicand.degrees()[:_X]) or self.radicand not in (0, radicand):
            raise ValueError(f"it may have one square root, with no {self.series} under it")
        self.radicand = radicand
        return RationalFunction(self.root, below)

    def cleared(self, zero: fmpz_mpoly) -> tuple[Monomials, list[LaurentMonomials]]:
        """Return a polynomial with no root for what is ``zero``, and first terms that it needs."""
        if zero.degrees()[_SERIES] < 1:
            raise ValueError(f"it says nothing of {self.series}")
        if not zero.degrees()[_ROOT]:
            return _without_root(zero), []
        if zero.degrees()[_SERIES] > 1:
            raise ValueError(f"with a square root, it must be solved for {self.series}")
        factor, times = zero.derivative(_SERIES), self.arithmetic.times
        conjugate = factor - 2 * self.root * factor.derivative(_ROOT)
        # This is rest - w, with w = q sqrt(r), and no root in rest, which is linear in F.
        zero = self._linear_in_root(times(zero, conjugate))
        rest, q = zero.subs({_ROOT: 0}), -zero.derivative(_ROOT)
        if not q:
            return _without_root(rest), []
        square = times(times(q, q), self.radicand)
        try:
            terms = self._first_terms(rest if _positive(q) == q else -rest, square)
        except NoSuchRoot:
            raise ValueError("it gives no power series with rational terms") from None
        return _without_root(times(rest, rest) - square), terms

    def _first_terms(self, rest: fmpz_mpoly, square: fmpz_mpoly) -> list[LaurentMonomials]:
        """Solve ``rest = sqrt(square)`` for F, up to the term that the other root does not have."""
        order, lowest = _lowest_part(square)
        if order % 2 or (first := _exact_root(lowest)) is None:
            raise NoSuchRoot
        shift = _lowest_part(rest.derivative(_SERIES))[0]
        count = max(order // 2 - shift, 0) + 1
        start: list[LaurentMonomials] = [{} for _ in range(order // 2)]
        start.append({e[_X + 1 :]: c for e, c in monomials(first).items()})
        w = self.generators[_SERIES].above
        terms, _ = expand(_without_root(w * w - square), start, shift + count)
        linear: dict[tuple[int, ...], int | Fraction] = dict(_without_root(rest))
        for n, term in enumerate(terms):
            for marks, c in term.items():
                linear[0, n, *marks] = linear.get((0, n, *marks), 0) - c
        return expand(_integral(linear), [], count)[0]


def _positive(a: fmpz_mpoly) -> fmpz_mpoly:
    """Return a or -a, whichever has a positive lowest term."""
    return -a if a and a.coeffs()[-1] < 0 else a


def _exact_root(a: fmpz_mpoly) -> fmpz_mpoly | None:
    try:
        return _positive(a.sqrt())
    except DomainError:
        return None


def _lowest_part(a: fmpz_mpoly) -> tuple[int, fmpz_mpoly]:
    """Return the least exponent of x, and its coefficient."""
    order = int(a.term_content().degrees()[_X])
    return order, (a / a.context().gen(_X) ** order).subs({_X: 0})


def _without_root(a: fmpz_mpoly) -> Monomials:
    return by_first_variable(monomials(a))[0]


def _integral(terms: LaurentMonomials) -> Monomials:
    """Return a polynomial in F, x and marks, with integers, natural exponents and no factor x."""
    (whole,) = cleared([terms])
    order = min(j for _, j, *_ in whole)
    return {(i, j - order, *marks): c for (i, j, *marks), c in whole.items()}
