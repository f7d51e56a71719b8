"""Linear differential equations with polynomial coefficients, and the recurrences behind them."""

from collections import Counter
from collections.abc import Hashable, Sequence
from math import prod
from typing import Any

from flint import fmpz_poly

from sage_schroder.algebra.factoring import past_roots
from sage_schroder.algebra.polynomials import Monomials, integer_context, monomials
from sage_schroder.formulas.notation import Formula, Notation, frozen, sage_polynomials
from sage_schroder.storage import stored_as


def _falling(i: int, k: int) -> list[int]:
    """Return (n - i)(n - i - 1)..., with k factors: what k derivatives do to a(n - i)."""
    factors = (fmpz_poly([-i - j, 1]) for j in range(k))
    return [int(c) for c in prod(factors, start=fmpz_poly(1)).coeffs()]


def recurrence_of(relation: Sequence[Monomials]) -> tuple[list[Monomials], int]:
    """
    Return the coefficients of a recurrence, and an index from which it gives each term.

    ``relation`` has the weights with which 1, F, F', ... sum to zero.
    """
    constant, *weights = relation
    shifts = [k - j for k, weight in enumerate(weights) for j, *_ in weight]
    lead = max(shifts)
    parts: list[Counter[tuple[int, ...]]] = [Counter() for _ in range(lead - min(shifts) + 1)]
    for k, weight in enumerate(weights):
        falling = {i: _falling(i, k) for i in {lead - k + j for j, *_ in weight}}
        for (j, *marks), c in weight.items():
            i = lead - k + j
            parts[i].update({(e, *marks): c * f for e, f in enumerate(falling[i])})

    context = integer_context(len(max(weights[-1])))
    coefficients = [context.from_dict(part) for part in parts]
    start = max(len(parts) - 1, past_roots(coefficients[0]))
    if constant:
        start = max(start, max(constant)[0] + lead + 1)
    return list(map(monomials, coefficients)), start


class DifferentialEquation(Formula):
    r"""
    The equation `c_r F^{(r)} + \cdots + c_1 F' + c_0 F = b`, with polynomials.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: SchroderPaths().equation().differential_equation()
        (x^3 - 6*x^2 + x)*F' - (3*x - 1)*F = x + 1
    """

    def __init__(self, equation: Formula, relation: list[Monomials], names: Sequence[str]) -> None:
        self._equation, self._proved = equation, equation.is_proved()
        self._right_side = {exponents: -c for exponents, c in relation[0].items()}
        self._coefficients, self._variables = relation[1:], ("x", *names)

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("Equation.differential_equation", self._equation)

    def _key(self) -> Hashable:
        return frozen([self._right_side, *self._coefficients]), self._variables

    def _written(self, notation: Notation) -> str:
        pairs = [
            (c, "F" + "'" * k if k < 4 else notation.raised("F", f"({k})"))
            for k, c in enumerate(self._coefficients)
        ]
        left = notation.combination(reversed(pairs), self._variables)
        right = notation.sum(notation.summands(self._right_side, self._variables))
        return f"{left} = {right}{self._remark(notation)}"

    def order(self) -> int:
        r"""
        Return r. For an algebraic series, it is less than the degree.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutations
            sage: E = SeparablePermutations(avoiding=["1342"]).equation()
            sage: E.degree(), E.differential_equation().order()
            (4, 3)
        """
        return len(self._coefficients) - 1

    def coefficients(self) -> list[Any]:
        r"""
        Return `c_0, \ldots, c_r`.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation().differential_equation().coefficients()
            [-3*x + 1, x^3 - 6*x^2 + x]
        """
        return sage_polynomials(self._coefficients, self._variables)

    def right_side(self) -> Any:
        r"""
        Return b.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation().differential_equation().right_side()
            x + 1
        """
        return sage_polynomials([self._right_side], self._variables)[0]
