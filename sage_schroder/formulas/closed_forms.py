"""The root of an equation of degree 1 or 2, as an expression."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from math import gcd, isqrt, prod
from operator import add
from typing import Any

from flint import fmpz_mpoly

from sage_schroder.algebra.polynomials import (
    GuardedArithmetic,
    LaurentMonomials,
    Monomials,
    by_first_variable,
    integer_context,
    monomials,
)
from sage_schroder.formulas.notation import Formula, Notation, frozen, sage_polynomials
from sage_schroder.storage import stored_as


def solve(polynomial: Monomials, terms: Callable[[int], list[LaurentMonomials]]) -> list[Monomials]:
    """Return p, q, r, s with F = (p + q sqrt(r))/s, where the root's lowest term is positive."""
    context = integer_context(len(max(polynomial)) - 1)
    parts = [context.from_dict(part) for part in by_first_variable(polynomial)]
    if len(parts) == 2:
        p, q, r, s = -parts[0], context.constant(0), context.constant(1), parts[1]
    else:
        c, b, a = parts
        times = GuardedArithmetic("the closed form").times
        q, r = _square_and_rest(times(b, b) - 4 * times(a, c))
        # 2aF + b = q sqrt(r), and the lowest terms of the two sides fix the sign of q.
        lowest = min(monomials(q))
        side: Counter[tuple[int, ...]] = Counter(monomials(b))
        for n, term in enumerate(terms(lowest[0] + 1)):
            for exponents, weight in monomials(2 * a).items():
                for marks, count in term.items():
                    side[tuple(map(add, exponents, (n, *marks)))] += weight * count  # type: ignore[assignment]
        if side[min(e for e in side if side[e])] * _lowest(q) < 0:
            q = -q
        p, s = -b, 2 * a
    common = p.gcd(q).gcd(s)
    if _lowest(s / common) < 0:
        common = -common
    return [monomials(part) for part in (p / common, q / common, r, s / common)]


def _lowest(polynomial: fmpz_mpoly) -> int:
    return int(polynomial.coeffs()[-1])


def _square_and_rest(discriminant: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
    """Return q and r with ``q^2 r`` as given. The lowest coefficient of that is a square."""
    content, factors = discriminant.factor_squarefree()
    q = r = discriminant.context().constant(1)
    for factor, multiplicity in factors:
        q, r = q * factor ** (multiplicity // 2), r * factor ** (multiplicity % 2)
    inside = gcd(int(content), _lowest(r))
    return q * isqrt(abs(int(content)) // inside), r * (inside if content > 0 else -inside)


class ClosedForm(Formula):
    r"""
    A series as `(p + q \sqrt{r})/s`, with polynomials p, q, r and s.

    The root is the series whose lowest term is positive: the usual one, for small x and small
    positive marks. With the extra ``algebra``, Sage's ``SR`` converts it.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: f = SchroderPaths().equation().closed_form(); f
        (1 - x - sqrt(1 - 6*x + x^2))/(2*x)
        sage: latex(f)
        \frac{1 - x - \sqrt{1 - 6 x + x^{2}}}{2 x}
    """

    def __init__(self, equation: Formula, parts: list[Monomials], names: Sequence[str]) -> None:
        self._equation, self._proved = equation, equation.is_proved()
        self._parts, self._variables = parts, ("x", *names)

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("Equation.closed_form", self._equation)

    def _key(self) -> Hashable:
        return frozen(self._parts), self._variables

    def _written(self, notation: Notation) -> str:
        p, q, r, s = (notation.summands(part, self._variables, True) for part in self._parts)
        above = p + notation.multiple(q, notation.root(notation.sum(r)))
        quotient = notation.sum(above) if s == ["1"] else notation.fraction(above, s)
        return quotient + self._remark(notation)

    def equation(self) -> Formula:
        r"""
        Return the equation that this solves.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation().closed_form().equation().terms(5)
            [1, 2, 6, 22, 90]
        """
        return self._equation

    def parts(self) -> tuple[Any, ...]:
        r"""
        Return the polynomials p, q, r and s. For a rational function q is 0.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation().closed_form().parts()
            (-x + 1, -1, x^2 - 6*x + 1, 2*x)
        """
        return tuple(sage_polynomials(self._parts, self._variables))

    def _symbolic_(self, ring: Any) -> Any:
        variables = list(map(ring.var, self._variables))
        p, q, r, s = (
            ring(sum(c * prod(map(pow, variables, e), start=ring(1)) for e, c in part.items()))
            for part in self._parts
        )
        return (p + q * r.sqrt()) / s
