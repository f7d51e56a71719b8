"""The power series that solves a polynomial equation and starts with given terms."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from math import gcd
from typing import TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from sage_schroder.algebra.polynomials import (
    GuardedArithmetic,
    LaurentMonomials,
    Monomials,
    by_first_variable,
    cleared,
    flint_rational,
    python_rational,
    univariate,
)
from sage_schroder.algebra.series import first_terms, simple_root
from sage_schroder.support.arguments import quote
from sage_schroder.support.budget import Cost, afford, operations

T = TypeVar("T")

_TRIAL = 200  # the terms from which the size of the others is estimated


class FirstTermsError(ValueError):
    """The first terms do not single out a solution of a formula."""


class NoSuchRoot(FirstTermsError):
    """No root of the polynomial, with coefficients of our kind, begins with the terms."""


class TooFewTerms(FirstTermsError):
    """Several roots may begin with the terms."""


class _TooSteep(Exception):
    """A coefficient has a negative exponent that the slope does not clear."""


class _Branch:
    """
    The root F of ``polynomial`` that begins with ``start``.

    Its coefficient of `x^n` is kept times `T^{slope (n + 1)}`, where T is the product of the
    marks, since FLINT has no negative exponents.
    """

    def __init__(
        self, polynomial: Monomials, start: Sequence[LaurentMonomials], slope: int, work: str
    ) -> None:
        self.slope, self.arithmetic = slope, GuardedArithmetic(work)
        self.context = fmpq_mpoly_ctx.get(("z", len(max(polynomial))), "lex")
        top = max(polynomial)[0]
        self.rest = self.context.from_dict(
            {
                (i, j, *(e + slope * (top - i + j) for e in marks)): c
                for (i, j, *marks), c in polynomial.items()
            }
        )
        self.fixing: list[fmpq_mpoly] = []
        while (degree := self.rest.subs({1: 0}).degrees()[0]) != 1:
            if degree < 1:
                raise NoSuchRoot
            if len(self.fixing) == len(start):
                raise TooFewTerms("several roots may begin with these terms: give more of them")
            self._peel(self._raised(start[len(self.fixing)], len(self.fixing)))

    def _peel(self, term: fmpq_mpoly) -> None:
        """Replace F by ``term + xF``. After enough terms, ``rest`` is linear in F modulo x."""
        F, x, *_ = self.context.gens()
        parts, rest = self._parts(1), self.context.constant(0)
        for i in range(max(parts)[0], -1, -1):
            rest = self.arithmetic.times(rest, term + x * F) + parts.get((i,), 0)
        self.rest = rest / rest.term_content().subs({0: 1})
        self.fixing.append(term)

    def _parts(self, variables: int) -> dict[tuple[int, ...], fmpq_mpoly]:
        """Return the coefficients of ``rest`` as a polynomial in its first variables."""
        grouped: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = defaultdict(dict)
        for exponents, c in self.rest.terms():
            place = tuple(map(int, exponents[:variables]))
            grouped[place][(0,) * variables + exponents[variables:]] = c
        return {place: self.context.from_dict(part) for place, part in grouped.items()}

    def _raised(self, term: LaurentMonomials, n: int) -> fmpq_mpoly:
        lift = self.slope * (n + 1)
        if any(e + lift < 0 for marks in term for e in marks):
            raise _TooSteep
        return self.context.from_dict(
            {(0, 0, *(e + lift for e in marks)): flint_rational(c) for marks, c in term.items()}
        )

    def _lowered(self, term: fmpq_mpoly, n: int) -> LaurentMonomials:
        lift = self.slope * (n + 1)
        return {
            tuple(int(e) - lift for e in exponents[2:]): python_rational(c)
            for exponents, c in term.terms()
        }

    def _one_by_one(self, m: int) -> Iterator[fmpq_mpoly]:
        """Yield m terms of the root of ``rest``. Newton's method would divide by the marks."""
        parts, times = self._parts(2), self.arithmetic.times
        divisor, zero = -parts.pop((1, 0)), self.context.constant(0)
        powers: list[list[fmpq_mpoly]] = [[] for _ in range(self.rest.degrees()[0] + 1)]
        for n in self.arithmetic.foreseen(range(m)):
            powers[0].append(zero + int(n == 0))
            total = sum((times(c, powers[i][n - j]) for (i, j), c in parts.items() if j <= n), zero)
            term, remainder = divmod(total, divisor)
            if remainder:
                if divmod(total, divisor / divisor.term_content())[1]:
                    raise NoSuchRoot("the terms of this series are not polynomials in its marks")
                raise _TooSteep
            yield term
            powers[1].append(term)
            for lower, higher in zip(powers[1:], powers[2:], strict=False):
                higher.append(sum(map(times, powers[1], reversed(lower)), zero))
            self.arithmetic.keep(power[-1] for power in powers)

    def _root(self, m: int) -> fmpq_poly:
        """Return m terms of the root of ``rest``, which has no marks, by Newton's method."""
        degree, length = map(int, self.rest.degrees())
        rows = [[self.rest[i, j] for j in range(min(length + 1, m))] for i in range(degree + 1)]
        return simple_root(list(map(fmpq_poly, rows)), -rows[0][0] / rows[1][0], m)

    def cost(self, m: int) -> Cost:
        """Estimate the cost of m terms with no marks, from the size of the first ones."""
        root = self._root(_TRIAL)
        bits = root.numer().height_bits() + root.denom().height_bits()
        size = m * (bits * m // _TRIAL // 64 + 1)
        return Cost(operations(1000 * int(self.rest.degrees()[0]) * size), 200 * size + 500 * m)

    def _by_newton(self, m: int) -> list[fmpq_mpoly]:
        if m > _TRIAL:
            afford(self.arithmetic.budget.work, *self.cost(m))
        return [self.context.constant(term) for term in first_terms(self._root(m), m)]

    def terms(self, m: int) -> list[LaurentMonomials]:
        """Return the first m coefficients."""
        terms, wanted = self.fixing[:m], m - len(self.fixing)
        if wanted > 0:
            marked = self.context.nvars() > 2
            terms += self._one_by_one(wanted) if marked else self._by_newton(wanted)
        return [self._lowered(term, n) for n, term in enumerate(terms)]


def expand(
    polynomial: Monomials, start: Sequence[LaurentMonomials], m: int
) -> tuple[list[LaurentMonomials], int]:
    """Return m terms of the root that begins with ``start``, and how many terms single it out."""
    work = f"finding {quote(m)} terms"
    return _unfolded(polynomial, start, work, lambda branch: (branch.terms(m), len(branch.fixing)))


def _unfolded(
    polynomial: Monomials,
    start: Sequence[LaurentMonomials],
    work: str,
    read: Callable[[_Branch], T],
) -> T:
    """Read something from the branch, with a slope that is steep enough for that."""
    slope = 0
    while True:
        try:
            return read(_Branch(polynomial, start, slope, work))
        except _TooSteep:
            slope = 2 * slope + 1


def expansion_cost(polynomial: Monomials, start: Sequence[LaurentMonomials], m: int) -> Cost:
    """Estimate the cost of :func:`expand`, where there are no marks."""
    return _Branch(polynomial, start, 0, "finding the first terms").cost(m)


def regular_form(
    polynomial: Monomials, start: Sequence[LaurentMonomials]
) -> tuple[int, list[fmpz_poly]]:
    """
    Return k, and by powers of y a polynomial that is a multiple of y alone at x = 0.

    Past the first, the terms of its root are those of F, k places on. There are no marks.
    """
    branch = _Branch(polynomial, start, 0, "this residue")
    rest, (y, x) = branch.rest, branch.context.gens()
    rest = rest.compose(y - rest[0, 0] / rest[1, 0], x)
    (whole,) = cleared([{tuple(map(int, e)): python_rational(c) for e, c in rest.terms()}])
    content = gcd(*whole.values())
    return len(branch.fixing), [univariate(part) / content for part in by_first_variable(whole)]


def dividing_marks(polynomial: Monomials, start: Sequence[LaurentMonomials]) -> set[int]:
    """Return the marks that the way to the terms divides by. No other has a negative power."""
    branch = _unfolded(polynomial, start, "this substitution", lambda branch: branch)
    found = {mark for term in start for marks in term for mark, e in enumerate(marks) if e < 0}
    for mark in range(branch.context.nvars() - 2):
        # With the slope undone, each monomial must have the mark at least as often as the divisor.
        orders: dict[tuple[int, int], int] = {}
        for (i, j, *marks), _ in branch.rest.terms():
            order = marks[mark] - branch.slope * (j - i * (len(branch.fixing) + 1))
            orders[i, j] = min(order, orders.get((i, j), order))
        if orders[1, 0] > min(orders.values()):
            found.add(mark)
    return found
