"""
FLINT's polynomials over the integers, with the cost of each operation stated to a budget first.

FLINT ends the process when memory runs out, and does not answer Ctrl-C within an operation.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import lcm, log, prod
from operator import sub
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from sage_schroder.support.arguments import quote
from sage_schroder.support.budget import Budget, Cost, afford, operations

FlintPolynomial: TypeAlias = fmpz_poly | fmpz_mpoly | fmpq_mpoly

Monomials = dict[tuple[int, ...], int]
"""A polynomial, by its exponents."""

LaurentMonomials = dict[tuple[int, ...], int | Fraction]
"""The same with any exponents, over the rationals. With no variables, the one key is ``()``."""

_BYTES_PER_WORD = 12 * 8  # a result, FLINT's workspace for it, and the operands
_FOURIER = 300  # the operations for each word of a long, dense product
_UNINTERRUPTED = 10**9  # a sparse product of more operations is made in parts
_FEW_PAIRS = 16
_SECONDS_TO_JUDGE = 0.3  # shorter times are too noisy to extrapolate


def words(p: FlintPolynomial) -> int:
    """Return the length of the largest coefficient, in machine words."""
    if isinstance(p, fmpz_poly):
        return int(p.height_bits()) // 62 + 1
    return int(max([c.height_bits() for c in p.coeffs()], default=0)) // 62 + 1


def _degrees(p: FlintPolynomial) -> list[int]:
    return [p.degree()] if isinstance(p, fmpz_poly) else list(map(int, p.degrees()))


def _dense_words(p: fmpz_mpoly) -> int:
    """Estimate the words that a gcd or a factorization works on: two variables are made dense."""
    lows = _degrees(p.term_content())
    spans = sorted(d - low + 1 for d, low in zip(_degrees(p), lows, strict=True))
    return max(len(p), prod(spans[-2:]) // 8) * words(p)


def afford_degree(degree: int) -> None:
    """Refuse an exponent for which the methods on dense polynomials would take too long."""
    if degree > 1000:
        afford(f"a polynomial of degree {quote(degree)}", operations(30 * degree**2), 100 * degree)


class GuardedArithmetic:
    """The operations on polynomials that go into some ``work``, each refused if it is too large."""

    def __init__(self, work: str) -> None:
        self.budget = Budget(work)

    def allow(self, count: int = 0, size: int = 0) -> None:
        """Refuse a step of so many operations, with a result of so many words, if need be."""
        self.budget.allow(operations(count), _BYTES_PER_WORD * size)

    def keep(self, polynomials: Iterable[FlintPolynomial]) -> None:
        """Allow for polynomials that stay in memory until the work ends."""
        self.budget.keep(sum(8 * len(p) * (words(p) + 2) for p in polynomials))

    def foreseen(self, steps: range) -> Iterator[int]:
        """Yield steps that get dearer, and refuse the rest once their trend shows it too dear."""
        budget, total = self.budget, steps.stop - steps.start
        began, kept = budget.elapsed(), budget.kept
        history: list[tuple[int, float, float]] = []
        for done, step in enumerate(steps, 1):
            yield step
            if history and done < 1.2 * history[-1][0]:
                continue
            history.append((done, budget.elapsed() - began, budget.kept - kept))
            if len(history) > 4 and history[-1][1] > _SECONDS_TO_JUDGE:
                (then, *earlier), (_, *now) = history[-5], history[-1]
                growths = (b / a if a else 1 for a, b in zip(earlier, now, strict=True))
                # Time and memory grow as powers. To err on the low side, take less of each.
                reach = 0.9 * (log(total) - log(done)) / log(done / then)
                factors = (2 ** min(reach * log(growth, 2), 900) for growth in growths)
                budget.allow(*(used * (f - 1) for used, f in zip(now, factors, strict=True)))

    def times(self, a: FlintPolynomial, b: FlintPolynomial) -> FlintPolynomial:
        """Return a product."""
        if not a or not b or a.is_one() or b.is_one():
            return a * b
        degrees = [i + j for i, j in zip(_degrees(a), _degrees(b), strict=True)]
        pairs, box = len(a) * len(b), prod(d + 1 for d in degrees)
        left, right = words(a), words(b)
        width = left + right + len(degrees) // 4
        sparse, dense = pairs * (10 + left * right), _FOURIER * box * width
        size = min(pairs, box) * width
        self.allow(min(sparse, dense))
        fits = Cost(0, self.budget.kept + _BYTES_PER_WORD * size).is_affordable()
        is_sparse = sparse < dense and pairs > _FEW_PAIRS and not isinstance(a, fmpz_poly)
        if is_sparse and (sparse > _UNINTERRUPTED or not fits):
            return self._in_halves(a, b, width)
        self.allow(0, size)
        return a * b

    def _in_halves(self, a: fmpz_mpoly, b: fmpz_mpoly, width: int) -> fmpz_mpoly:
        """A sparse product is often far smaller than its bound, so look at its real size."""
        a, b = sorted((a, b), key=len)
        terms, from_dict = list(b.terms()), b.context().from_dict
        first = self.times(a, from_dict(dict(terms[: len(b) // 2])))
        second = self.times(a, from_dict(dict(terms[len(b) // 2 :])))
        self.allow(0, (len(first) + len(second)) * width)
        return first + second

    def power(self, a: FlintPolynomial, exponent: int) -> FlintPolynomial:
        """Return a power, with a natural exponent."""
        result = 0 * a + 1
        for bit in bin(exponent)[2:]:
            result = self.times(result, result)
            if bit == "1":
                result = self.times(result, a)
        return result

    def dot(
        self, left: Iterable[FlintPolynomial], right: Iterable[FlintPolynomial]
    ) -> FlintPolynomial:
        """Return a sum of products."""
        return sum(self.times(a, b) for a, b in zip(left, right, strict=True))

    def over(self, a: FlintPolynomial, b: FlintPolynomial) -> FlintPolynomial:
        """Return the quotient of a division that is exact."""
        if isinstance(a, fmpz_poly):
            self.allow(2 * _FOURIER * len(a) * words(a))
        elif a and len(b) > 1:
            box = prod(i - j + 1 for i, j in zip(_degrees(a), _degrees(b), strict=True))
            self.allow(10 * min(box, len(a)) * len(b) * words(a))
        return a / b

    def gcd(self, a: FlintPolynomial, b: FlintPolynomial) -> FlintPolynomial:
        """Return the greatest common divisor."""
        if isinstance(a, fmpz_poly):
            self.allow(2 * _FOURIER * (len(a) * words(a) + len(b) * words(b)))
        elif a and b and not a.is_one() and not b.is_one():
            self.allow(sum(_dense_words(p) * (300 + 5 * int(p.total_degree())) for p in (a, b)))
        return a.gcd(b)

    def primitive(self, row: Sequence[FlintPolynomial]) -> list[FlintPolynomial]:
        """Return some polynomials, not all zero, divided by their greatest common divisor."""
        common = 0 * row[0]
        for entry in sorted(row, key=len):
            common = self.gcd(common, entry)
            if common.is_one():
                return list(row)
        return [self.over(entry, common) for entry in row]

    def factors(self, p: fmpz_mpoly) -> list[fmpz_mpoly]:
        """Return the distinct irreducible factors."""
        variables = sum(map(bool, p.degrees()))
        self.allow(30 * _dense_words(p) * (50 + int(p.total_degree())) * variables)
        # Over the integers, python-flint 0.9 overflows as it sorts factors with long coefficients.
        _, found = fmpq_mpoly(p, fmpq_mpoly_ctx.from_context(p.context())).factor()
        return [p.context().from_dict({m: c.p for m, c in f.terms()}) for f, _ in found]


class OpenEndedArithmetic(GuardedArithmetic):
    """
    The same for work, such as an elimination, whose steps grow and cannot be counted beforehand.

    A step of s seconds is taken to foretell 64 s more like it. So the default limit refuses one of
    three seconds, before the time is spent on the way to the next.
    """

    def allow(self, count: int = 0, size: int = 0) -> None:
        super().allow(0, size)
        if count > 10**6:
            afford(self.budget.work, operations(count + 64 * count**2 // 10**9))


def integer_context(variables: int) -> fmpz_mpoly_ctx:
    """Return the polynomials over the integers in so many variables, in lexicographic order."""
    return fmpz_mpoly_ctx.get(("z", variables), "lex")


def monomials(p: fmpz_poly | fmpz_mpoly) -> Monomials:
    """Return an integer polynomial as plain data."""
    if isinstance(p, fmpz_poly):
        return {(j,): int(c) for j, c in enumerate(p.coeffs()) if c}
    return {tuple(map(int, exponents)): int(c) for exponents, c in p.terms()}


def univariate(terms: Mapping[tuple[int, ...], int]) -> fmpz_poly:
    """Return plain data in one variable as a dense polynomial."""
    return fmpz_poly([terms.get((j,), 0) for j in range(max(terms, default=(0,))[0] + 1)])


def by_first_variable(terms: Monomials) -> list[Monomials]:
    """Return the coefficients of the powers of the first variable, from the lowest up."""
    parts: list[Monomials] = [{} for _ in range(max(terms)[0] + 1 if terms else 0)]
    for exponents, c in terms.items():
        parts[exponents[0]][exponents[1:]] = c
    return parts


def cleared(polynomials: Sequence[Mapping[tuple[int, ...], int | Fraction]]) -> list[Monomials]:
    """Multiply some polynomials by the least term that leaves no fraction or negative exponent."""
    terms = [{exponents: c for exponents, c in p.items() if c} for p in polynomials]
    scale = lcm(*(c.denominator for p in terms for c in p.values()))
    lows = [min(0, *column) for column in zip(*(e for p in terms for e in p), strict=True)]
    return [{tuple(map(sub, e, lows)): int(c * scale) for e, c in p.items()} for p in terms]


def python_rational(number: fmpq) -> int | Fraction:
    """Return one of FLINT's rationals as Python's."""
    if number.denominator == 1:
        return int(number.numerator)
    return Fraction(int(number.numerator), int(number.denominator))


def flint_rational(number: int | Fraction) -> fmpq:
    """Return one of Python's rationals as FLINT's."""
    return fmpq(number.numerator, number.denominator)
