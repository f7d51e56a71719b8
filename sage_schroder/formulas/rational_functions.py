"""Carry a syntax tree into quotients of polynomials over the integers."""

from collections.abc import Sequence
from fractions import Fraction
from operator import sub
from typing import NamedTuple

from flint import fmpz_mpoly

from sage_schroder.algebra.polynomials import (
    LaurentMonomials,
    OpenEndedArithmetic,
    afford_degree,
    integer_context,
    monomials,
)
from sage_schroder.notation.formulas import SyntaxTree, evaluate


class RationalFunction(NamedTuple):
    """A quotient in lowest terms."""

    above: fmpz_mpoly
    below: fmpz_mpoly

    def as_integer(self) -> int | None:
        """Return the value, if it is an integer."""
        if self.above.is_constant() and self.below in (1, -1):
            return int(sum((self.above * self.below).coeffs()))
        return None


class RationalFunctions:
    """The algebra of the quotients of polynomials in some variables."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = list(names)
        self.arithmetic = OpenEndedArithmetic("expanding this formula")
        context = integer_context(max(len(names), 1))
        self.zero, self.one = context.constant(0), context.constant(1)
        self.generators = [RationalFunction(generator, self.one) for generator in context.gens()]

    def _reduced(self, above: fmpz_mpoly, below: fmpz_mpoly) -> RationalFunction:
        return RationalFunction(
            *((above, below) if below == 1 else self.arithmetic.primitive([above, below]))
        )

    def number(self, value: int) -> RationalFunction:
        return RationalFunction(self.zero + value, self.one)

    def variable(self, name: str) -> RationalFunction:
        if name not in self.names:
            known = f"none of the variables {', '.join(self.names)}" if self.names else "no number"
            raise ValueError(f"{name} is {known}")
        return self.generators[self.names.index(name)]

    def call(self, name: str, a: RationalFunction) -> RationalFunction:
        raise ValueError(f"{name} has no place in a polynomial or a quotient of polynomials")

    def negate(self, a: RationalFunction) -> RationalFunction:
        return RationalFunction(-a.above, a.below)

    def add(self, a: RationalFunction, b: RationalFunction) -> RationalFunction:
        if a.below == b.below:
            return self._reduced(a.above + b.above, a.below)
        above = self.arithmetic.dot([a.above, b.above], [b.below, a.below])
        return self._reduced(above, self.arithmetic.times(a.below, b.below))

    def multiply(self, a: RationalFunction, b: RationalFunction) -> RationalFunction:
        return self._reduced(
            self.arithmetic.times(a.above, b.above), self.arithmetic.times(a.below, b.below)
        )

    def divide(self, a: RationalFunction, b: RationalFunction) -> RationalFunction:
        if not b.above:
            raise ValueError("it divides by 0")
        return self.multiply(a, RationalFunction(b.below, b.above))

    def power(self, a: RationalFunction, b: RationalFunction) -> RationalFunction:
        if (exponent := b.as_integer()) is None:
            raise ValueError("an exponent must be an integer")
        degree = int(max(1, *a.above.degrees(), *a.below.degrees()))
        afford_degree(degree * abs(exponent))
        bits = max(c.height_bits() for p in a for c in p.coeffs())
        self.arithmetic.allow(0, bits * abs(exponent) // 64)
        result = self.number(1)
        for bit in bin(abs(exponent))[2:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, a)
        return result if exponent >= 0 else self.divide(self.number(1), result)


def laurent_polynomial(tree: SyntaxTree, names: Sequence[str]) -> LaurentMonomials:
    """Return a formula that divides only by numbers and variables."""
    above, below = evaluate(tree, RationalFunctions(names))
    if len(below) > 1:
        raise ValueError("it is a quotient, and must be a polynomial")
    ((lowest, divisor),) = monomials(below).items()
    return {
        tuple(map(sub, exponents, lowest))[: len(names)]: (
            Fraction(c, divisor) if c % divisor else c // divisor
        )
        for exponents, c in monomials(above).items()
    }
