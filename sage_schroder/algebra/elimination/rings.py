"""
Polynomials modulo monic relations, with every step estimated in advance.

FLINT ends the process when memory runs out, and does not answer Ctrl-C. So no resultant is left to
it: it is given one product at a time, whose size has been bounded first.
"""

from collections.abc import Iterable, Sequence
from math import prod
from time import thread_time

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from sage_schroder import limits
from sage_schroder.algebra.factoring import bulk, cost_of_factors, factors, words
from sage_schroder.limits import LimitError

_PIECES = 8  # A product may take this many steps.


def too_large(what: str, limit: int) -> LimitError:
    """Return the error for an elimination that would pass a limit."""
    return LimitError(f"this equation is too large to derive: {what} is limited to {limit}")


class Clock:
    """Stands before each call to FLINT."""

    def __init__(self) -> None:
        self._deadline = thread_time() + limits.ELIMINATION_SECONDS

    def allow(self, work: int = 0) -> None:
        """Refuse a step of so many operations if it is too long, or if the time is up."""
        if work > limits.ELIMINATION_STEP:
            raise too_large("the work of one step", limits.ELIMINATION_STEP)
        if thread_time() > self._deadline:
            raise too_large("the number of seconds", limits.ELIMINATION_SECONDS)


def check_degrees(exponents: Iterable[int]) -> None:
    """Refuse what FLINT could not hold as a dense polynomial."""
    if max(map(abs, exponents)) > limits.ELIMINATION_DEGREE:
        raise too_large("a degree", limits.ELIMINATION_DEGREE)


def degree(p: fmpz_mpoly, variable: int) -> int:
    """Return the degree in one variable, which is -1 for the zero polynomial."""
    return int(p.degrees()[variable])


class Ring:
    """
    The polynomials in the variables ``names``, the first of them the most significant.

    Each of the ``relations`` is monic in its first variable, and they come in the variables' order.
    """

    def __init__(
        self, names: Sequence[str], clock: Clock, relations: Iterable[fmpz_mpoly] = ()
    ) -> None:
        self.context = fmpz_mpoly_ctx.get(tuple(names), "lex")
        self.gens, self.clock = self.context.gens(), clock
        self.zero, self.one = self.context.constant(0), self.context.constant(1)
        self.relations = {
            next(i for i, d in enumerate(m.degrees()) if d): m for m in map(self.adopt, relations)
        }

    def adopt(self, p: fmpz_mpoly) -> fmpz_mpoly:
        """Return ``p`` in this ring, matching the variables by name."""
        self.clock.allow()
        return p.project_to_context(self.context)

    def times(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        """Return the product, not reduced."""
        if not a or not b:
            return self.zero
        if a.is_one() or b.is_one():
            return a * b
        degrees = [int(i + j) for i, j in zip(a.degrees(), b.degrees(), strict=True)]
        check_degrees(degrees)
        pairs, box = len(a) * len(b), prod(d + 1 for d in degrees)
        left, right = words(a), words(b)
        width = left + right + len(degrees) // 4
        work = min(10 * pairs * left * right, 500 * box * (left + right))
        self.clock.allow(work // _PIECES)
        if (
            work <= limits.ELIMINATION_STEP // 4
            and min(pairs, box) * width <= limits.ELIMINATION_WORDS
        ):
            return a * b
        # Sparse products are far smaller than that bound. Go by halves, and look at the real size.
        a, b = sorted((a, b), key=len)
        if len(b) > 1:
            terms = list(b.terms())
            halves = terms[: len(b) // 2], terms[len(b) // 2 :]
            first, second = (self.times(a, self.context.from_dict(dict(half))) for half in halves)
            if (len(first) + len(second)) * width <= limits.ELIMINATION_WORDS:
                return first + second
        raise too_large("the number of words in a polynomial", limits.ELIMINATION_WORDS)

    def over(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        """Return the quotient of a division that is exact, the relations aside."""
        if a and len(b) > 1:
            box = prod(int(i - j) + 1 for i, j in zip(a.degrees(), b.degrees(), strict=True))
            self.clock.allow(10 * min(box, len(a)) * len(b) * words(a))
        return a / b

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

    def gcd(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        """Return the greatest common divisor of two polynomials, the relations aside."""
        if a.is_one() or b.is_one():
            return self.one
        self.clock.allow(sum(bulk(p) * (300 + 5 * int(p.total_degree())) for p in (a, b)))
        return a.gcd(b)

    def factors(self, p: fmpz_mpoly) -> list[fmpz_mpoly]:
        """Return the distinct irreducible factors, the relations aside."""
        self.clock.allow(cost_of_factors(p))
        return factors(p)
