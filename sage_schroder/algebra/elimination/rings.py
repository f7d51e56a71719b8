"""
Polynomials modulo monic relations, with every step estimated in advance.

FLINT ends the process when memory runs out, and does not answer Ctrl-C. So no resultant is left to
it: it is given one product at a time, whose size has been bounded first.
"""

from collections.abc import Iterable, Sequence

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from sage_schroder.algebra.polynomials import GuardedArithmetic


def degree(p: fmpz_mpoly, variable: int) -> int:
    """Return the degree in one variable, which is -1 for the zero polynomial."""
    return int(p.degrees()[variable])


class QuotientRing:
    """
    The polynomials in the variables ``names``, the first of them the most significant.

    Each of the ``relations`` is monic in its first variable, and they come in the variables' order.
    """

    def __init__(
        self,
        names: Sequence[str],
        arithmetic: GuardedArithmetic,
        relations: Iterable[fmpz_mpoly] = (),
    ) -> None:
        self.context = fmpz_mpoly_ctx.get(tuple(names), "lex")
        self.gens, self.arithmetic = self.context.gens(), arithmetic
        # These four leave the relations aside.
        self.times, self.over = arithmetic.times, arithmetic.over
        self.gcd, self.factors = arithmetic.gcd, arithmetic.factors
        self.zero, self.one = self.context.constant(0), self.context.constant(1)
        self.relations = {
            next(i for i, d in enumerate(m.degrees()) if d): m for m in map(self.adopt, relations)
        }

    def adopt(self, p: fmpz_mpoly) -> fmpz_mpoly:
        """Return ``p`` in this ring, matching the variables by name."""
        self.arithmetic.allow()
        return p.project_to_context(self.context)

    def cofactors(self, a: fmpz_mpoly, b: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        """Return both polynomials, divided by their greatest common divisor."""
        common = self.gcd(a, b)
        return self.over(a, common), self.over(b, common)

    def product(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        """Return the product, reduced by the relations."""
        return self.reduced(self.times(a, b))

    def reduced(self, p: fmpz_mpoly) -> fmpz_mpoly:
        """Return the normal form."""
        for variable, relation in self.relations.items():
            p = self.remainder(p, relation, variable)
        return p

    def leading(self, p: fmpz_mpoly, variable: int) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        """Return the coefficient of the highest power of a variable, and the lower terms."""
        return divmod(p, self.gens[variable] ** degree(p, variable))

    def coefficients(self, p: fmpz_mpoly, variable: int) -> list[fmpz_mpoly]:
        """Return the coefficients of the powers of a variable, from the constant on."""
        found = []
        while p:
            p, constant = divmod(p, self.gens[variable])
            found.append(constant)
        return found

    def remainder(self, p: fmpz_mpoly, divisor: fmpz_mpoly, variable: int) -> fmpz_mpoly:
        """Return the remainder of ``p`` times a factor of a power of the leading coefficient."""
        d = degree(divisor, variable)
        if degree(p, variable) < d:
            return p
        head, tail = self.leading(divisor, variable)
        while (excess := degree(p, variable) - d) >= 0:
            top, p = self.leading(p, variable)
            if not head.is_one():
                top, scale = self.cofactors(top, head)
                p = self.times(p, scale)
            p -= self.times(top, tail * self.gens[variable] ** excess)
        return p
