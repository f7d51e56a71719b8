"""
The modular image of the solution of a system: modulo a prime, with numbers for the marks.

What does not vanish here does not vanish at all. What vanishes here is only likely to.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import prod
from random import Random

from flint import fmpz_mpoly, nmod_poly

from sage_schroder.algebra.polynomials import GuardedArithmetic
from sage_schroder.algebra.systems import System, components

PRIME = 2**61 - 1
ZERO, ONE = nmod_poly([], PRIME), nmod_poly([1], PRIME)


class UnluckyImageError(Exception):
    """An image was too short, or its numbers were unlucky. A longer one will do."""


def unknown_name(unknown: int) -> str:
    """Return the variable that stands for an unknown of the system."""
    return f"u{unknown}"


class ModularImage:
    """
    The first ``length`` coefficients of each series, found when they are asked for.

    A variable is ``x``, a mark ``t0``, ``t1``, ..., an unknown ``u0``, ``u1``, ..., or a name that
    ``definitions`` gives as a quotient in others. The marks are the last variables, after ``x``.
    """

    def __init__(
        self,
        system: System,
        definitions: dict[str, tuple[fmpz_mpoly, fmpz_mpoly]],
        length: int,
        random: Random,
        arithmetic: GuardedArithmetic,
    ) -> None:
        self.system, self.definitions, self.length = system, definitions, length
        self.random, self.arithmetic = random, arithmetic
        self.marks = [random.randrange(2, PRIME) for _ in range(system.marks)]
        self._unknowns: dict[int, nmod_poly] = {}
        self._defined: dict[str, nmod_poly] = {}

    def another(self, length: int) -> "ModularImage":
        """Return an image with other numbers for the marks."""
        return ModularImage(self.system, self.definitions, length, self.random, self.arithmetic)

    def series(self, name: str) -> nmod_poly:
        """Return the series of an unknown or of a defined name."""
        if name in self.definitions:
            if name not in self._defined:
                above, below = map(self.value, self.definitions[name])
                if not below[0]:
                    raise UnluckyImageError
                inverse = below.inverse_series_trunc(self.length)
                self._defined[name] = self._times(above, inverse, self.length)
            return self._defined[name]
        unknown = int(name[1:])
        for component in components(self.system, unknown, self._unknowns):
            self._solve(component)
        return self._unknowns[unknown]

    def monomial(self, exponents: Sequence[int]) -> int:
        """Return the value of a monomial in the marks."""
        return prod(pow(t, int(e), PRIME) for t, e in zip(self.marks, exponents, strict=True) if e)

    def value(self, p: fmpz_mpoly) -> nmod_poly:
        """Return the series of a polynomial."""
        names = p.context().names()
        x = names.index("x")
        self.arithmetic.allow(len(p) * (2000 + 100 * len(names)))
        grouped: dict[tuple[int, ...], list[int]] = defaultdict(lambda: [0] * self.length)
        for exponents, coefficient in p.terms():
            if exponents[x] < self.length:
                weight = int(coefficient) * self.monomial(exponents[x + 1 :])
                grouped[exponents[:x]][exponents[x]] += weight
        total = ZERO
        for exponents, coefficients in grouped.items():
            term = nmod_poly([c % PRIME for c in coefficients], PRIME)
            for name, exponent in zip(names, exponents, strict=False):
                if exponent:
                    power = self.series(name).pow_trunc(int(exponent), self.length)
                    term = self._times(term, power, self.length)
            total += term
        return total

    def order(self, p: fmpz_mpoly) -> int:
        """Return the least exponent of x in the series of ``p``, or the length if none shows."""
        return next((i for i, c in enumerate(self.value(p).coeffs()) if c), self.length)

    def vanishing(self, factors: Sequence[fmpz_mpoly]) -> list[fmpz_mpoly]:
        """Return the factors that may be why their product vanishes."""
        found = [f for f in factors if len(factors) == 1 or not self.value(f)]
        if not found:
            raise UnluckyImageError
        return found

    def _times(self, a: nmod_poly, b: nmod_poly, length: int) -> nmod_poly:
        self.arithmetic.allow()
        return a.mul_low(b, length)

    def _solve(self, component: list[int]) -> None:
        """Iterate the equations of a component: each round fixes about one more coefficient."""
        values, inside = self._unknowns, set(component)
        equations = {}
        for unknown in component:
            equation: dict[tuple[int, ...], nmod_poly] = defaultdict(lambda: ZERO)
            for term in self.system.equations[unknown]:
                if term.size < self.length:
                    weight = term.coefficient * self.monomial(term.marks) % PRIME
                    factor = (ONE * weight).left_shift(term.size)
                    for part in term.parts:
                        if part not in inside:
                            factor = self._times(factor, values[part], self.length)
                    equation[tuple(part for part in term.parts if part in inside)] += factor
            equations[unknown] = equation
        values.update(dict.fromkeys(component, ZERO))
        recursive = any(any(equation) for equation in equations.values())
        length, settled = 0 if recursive else self.length, False
        while not settled:
            self.arithmetic.allow()
            settled, length = length == self.length, min(length + 1, self.length)
            for unknown, equation in equations.items():
                total = ZERO
                for parts, factor in equation.items():
                    for part in parts:
                        factor = factor.mul_low(values[part], length)
                    total += factor
                total = total.truncate(length)
                settled &= total == values[unknown]
                values[unknown] = total


def images_differ(first: System, second: System, length: int) -> bool:
    """Return whether the series of two systems are seen to differ in their first terms."""
    arithmetic = GuardedArithmetic("comparing these series")
    ours, theirs = (
        ModularImage(system, {}, length, Random(0), arithmetic) for system in (first, second)
    )
    return bool(ours.series(unknown_name(0)) != theirs.series(unknown_name(0)))
