"""The power series that solves a polynomial equation and starts with given terms."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from sage_schroder.algebra.series import first_terms, simple_root
from sage_schroder.formulas.metered import Meter, Monomials, words

Coefficient = dict[tuple[int, ...], int | Fraction]
"""A Laurent polynomial in the marks, by its exponents. With no marks, the one key is ``()``."""

_TRIAL = 200  # the terms from which the size of the others is estimated


class Misfit(ValueError):
    """The first terms do not single out a solution of a formula."""


class NoSuchRoot(Misfit):
    """No root of the polynomial, with coefficients of our kind, begins with the terms."""


class _TooSteep(Exception):
    """A coefficient has a negative exponent that the slope does not clear."""


class _Branch:
    """
    The root F of ``polynomial`` that begins with ``start``.

    Its coefficient of `x^n` is kept times `T^{slope (n + 1)}`, where T is the product of the
    marks, since FLINT has no negative exponents.
    """

    def __init__(
        self, polynomial: Monomials, start: Sequence[Coefficient], slope: int, meter: Meter
    ) -> None:
        self.slope, self.meter = slope, meter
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
                raise Misfit("several roots may begin with these terms: give more of them")
            self._peel(self._raised(start[len(self.fixing)], len(self.fixing)))

    def _peel(self, term: fmpq_mpoly) -> None:
        """Replace F by ``term + xF``. After enough terms, ``rest`` is linear in F modulo x."""
        F, x, *_ = self.context.gens()
        parts, rest = self._parts(1), self.context.constant(0)
        for i in range(max(parts)[0], -1, -1):
            rest = self.meter.times(rest, term + x * F) + parts.get((i,), 0)
        self.rest = rest / rest.term_content().subs({0: 1})
        self.fixing.append(term)

    def _parts(self, variables: int) -> dict[tuple[int, ...], fmpq_mpoly]:
        """Return the coefficients of ``rest`` as a polynomial in its first variables."""
        grouped: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = defaultdict(dict)
        for exponents, c in self.rest.terms():
            place = tuple(map(int, exponents[:variables]))
            grouped[place][(0,) * variables + exponents[variables:]] = c
        return {place: self.context.from_dict(part) for place, part in grouped.items()}

    def _raised(self, term: Coefficient, n: int) -> fmpq_mpoly:
        lift = self.slope * (n + 1)
        if any(e + lift < 0 for marks in term for e in marks):
            raise _TooSteep
        return self.context.from_dict(
            {(0, 0, *(e + lift for e in marks)): native(c) for marks, c in term.items()}
        )

    def _lowered(self, term: fmpq_mpoly, n: int) -> Coefficient:
        lift = self.slope * (n + 1)
        return {
            tuple(int(e) - lift for e in exponents[2:]): plain(c) for exponents, c in term.terms()
        }

    def _one_by_one(self, m: int) -> Iterator[fmpq_mpoly]:
        """Yield m terms of the root of ``rest``. Newton's method would divide by the marks."""
        parts, times = self._parts(2), self.meter.times
        divisor, zero = -parts.pop((1, 0)), self.context.constant(0)
        powers: list[list[fmpq_mpoly]] = [[] for _ in range(self.rest.degrees()[0] + 1)]
        for n in range(m):
            powers[0].append(zero + int(n == 0))
            total = sum((times(c, powers[i][n - j]) for (i, j), c in parts.items() if j <= n), zero)
            term, remainder = divmod(total, divisor)
            if remainder:
                if divmod(total, divisor / divisor.term_content())[1]:
                    raise NoSuchRoot("the terms of this series are not polynomials in its marks")
                raise _TooSteep
            yield term
            self.meter.foresee(m - n - 1 if n else 0)
            powers[1].append(term)
            for lower, higher in zip(powers[1:], powers[2:], strict=False):
                higher.append(sum(map(times, powers[1], reversed(lower)), zero))

    def _by_newton(self, m: int) -> list[fmpq_mpoly]:
        """Return m terms of the root of ``rest``, which has no marks."""
        degree, length = map(int, self.rest.degrees())
        rows = [[self.rest[i, j] for j in range(length + 1)] for i in range(degree + 1)]
        polynomial, first = list(map(fmpq_poly, rows)), -rows[0][0] / rows[1][0]
        root = simple_root(polynomial, first, min(m, _TRIAL))
        if m > _TRIAL:
            bits = root.numer().height_bits() + root.denom().height_bits()
            size = m * words(bits * m // _TRIAL)
            self.meter.spend(1000 * degree * size, 4 * size)
            root = simple_root(polynomial, first, m)
        return [self.context.constant(term) for term in first_terms(root, m)]

    def terms(self, m: int) -> list[Coefficient]:
        """Return the first m coefficients."""
        terms, wanted = self.fixing[:m], m - len(self.fixing)
        if wanted > 0:
            marked = self.context.nvars() > 2
            terms += self._one_by_one(wanted) if marked else self._by_newton(wanted)
        return [self._lowered(term, n) for n, term in enumerate(terms)]


def plain(number: fmpq) -> int | Fraction:
    """Return one of FLINT's rationals as Python's."""
    if number.denominator == 1:
        return int(number.numerator)
    return Fraction(int(number.numerator), int(number.denominator))


def native(number: int | Fraction) -> fmpq:
    """Return one of Python's rationals as FLINT's."""
    return fmpq(number.numerator, number.denominator)


def expand(
    polynomial: Monomials, start: Sequence[Coefficient], m: int
) -> tuple[list[Coefficient], int]:
    """Return m terms of the root that begins with ``start``, and how many terms single it out."""
    slope, meter = 0, Meter(f"finding {m} terms")
    while True:
        try:
            branch = _Branch(polynomial, start, slope, meter)
            return branch.terms(m), len(branch.fixing)
        except _TooSteep:
            slope = 2 * slope + 1
