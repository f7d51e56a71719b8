r"""
Coefficients of series that are rational in y, where `y = x \varphi(y)` and `\varphi` is rational.

Both the paths and the separable permutations have such a y, whatever is marked. By Lagrange
inversion the coefficient of `x^n` in F is that of `y^n` in `F \varphi^n (1 - y \varphi'/\varphi)`,
which short linear recurrences give in O(n) operations on polynomials in the marks.

A mark whose exponent k is fixed leaves before the inversion: its coefficient in F is a sum of k-th
powers of rational functions, and these have short recurrences too.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import chain, count, islice, repeat
from math import comb, prod
from operator import add
from typing import NamedTuple

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from sage_schroder.support.budget import Cost, operations

Distribution = dict[tuple[int, ...], int]


class MarkRing:
    """The polynomial ring with the variable y, and one variable for each of some statistics."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = list(dict.fromkeys(names))
        self.ring = fmpz_mpoly_ctx.get(("y", *(f"m{i}" for i in range(len(self.names)))), "lex")
        self.y, self.one = self.ring.gen(0), self.ring.constant(1)

    def __getitem__(self, name: str) -> fmpz_mpoly:
        """Return the variable of a statistic, or 1 if it is not marked."""
        return self.ring.gen(self.position(name)) if name in self.names else self.one

    def position(self, name: str) -> int:
        """Return the number of the variable of a marked statistic."""
        return 1 + self.names.index(name)

    def read(
        self, polynomial: fmpz_mpoly, statistics: Sequence[str], fixed: Mapping[str, int]
    ) -> Distribution:
        """Return the distribution of ``statistics`` over the terms with the ``fixed`` exponents."""
        wanted = [self.position(name) for name in statistics]
        conditions = [(self.position(name), value) for name, value in fixed.items()]
        return {
            tuple(int(exponents[i]) for i in wanted): int(count)
            for exponents, count in polynomial.terms()
            if all(exponents[i] == value for i, value in conditions)
        }


class MarkedFraction:
    """A quotient of two polynomials of a ring of :class:`MarkRing`, in lowest terms."""

    def __init__(self, numerator: fmpz_mpoly, denominator: fmpz_mpoly | int = 1) -> None:
        denominator = numerator.context().constant(1) * denominator
        common = numerator.gcd(denominator)
        self.numerator, self.denominator = numerator / common, denominator / common

    def __add__(self, other: "MarkedFraction | fmpz_mpoly") -> "MarkedFraction":
        p, q = _as_fraction(other)
        return MarkedFraction(self.numerator * q + self.denominator * p, self.denominator * q)

    def __mul__(self, other: "MarkedFraction | fmpz_mpoly") -> "MarkedFraction":
        p, q = _as_fraction(other)
        return MarkedFraction(self.numerator * p, self.denominator * q)

    def __truediv__(self, other: "MarkedFraction | fmpz_mpoly") -> "MarkedFraction":
        p, q = _as_fraction(other)
        return MarkedFraction(self.numerator * q, self.denominator * p)

    def geometric(self) -> "MarkedFraction":
        """Return 1 / (1 - self)."""
        return MarkedFraction(self.denominator, self.denominator - self.numerator)

    def logarithmic_derivative(self) -> "MarkedFraction":
        """Return F'/F, in y."""
        p, q = self.numerator, self.denominator
        return MarkedFraction(p.derivative(0) * q - p * q.derivative(0), p * q)

    def at(self, variable: int, value: "MarkedFraction") -> "MarkedFraction":
        """Substitute for a variable."""
        results = []
        for polynomial in self.numerator, self.denominator:
            result = MarkedFraction(0 * polynomial)
            for term in reversed(_coefficients(polynomial, variable)):
                result = result * value + term
            results.append(result)
        return results[0] / results[1]


def _as_fraction(value: MarkedFraction | fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly | int]:
    return (value.numerator, value.denominator) if isinstance(value, MarkedFraction) else (value, 1)


def _coefficients(polynomial: fmpz_mpoly, variable: int = 0) -> list[fmpz_mpoly]:
    """Return the coefficients of the powers of a variable, by default y."""
    generator, coefficients = polynomial.context().gen(variable), []
    while polynomial:
        polynomial, constant = divmod(polynomial, generator)
        coefficients.append(constant)
    return coefficients


def _convolve(weights: Iterable[fmpz_mpoly], latest_first: Iterable[fmpz_mpoly]) -> fmpz_mpoly:
    pairs = zip(weights, latest_first, strict=False)
    products = [term if w == 1 else w * term for w, term in pairs if w and term]
    return reduce(add, products) if products else 0


def _product_of_powers(*powers: tuple[MarkedFraction, int]) -> Iterator[fmpz_mpoly]:
    """Yield the terms in y of a product P, read off qP' = pP. No base is 0 at y = 0."""
    zero = MarkedFraction(0 * powers[0][0].numerator)
    ratio = sum((base.logarithmic_derivative() * exponent for base, exponent in powers), zero)
    p, q = _coefficients(ratio.numerator), _coefficients(ratio.denominator)
    order = max(len(p), len(q) - 1, 1)
    p, q = p + [0] * order, q + [0] * order
    first = prod(_coefficients(base.numerator)[0] ** exponent for base, exponent in powers)
    first /= prod(_coefficients(base.denominator)[0] ** exponent for base, exponent in powers)
    recent = deque([first], maxlen=order)
    for m in count(1):
        yield recent[0]
        weights = (p[i] - (m - 1 - i) * q[i + 1] for i in range(order))
        recent.appendleft(_convolve(weights, recent) / (m * q[0]))


class _Summand(NamedTuple):
    """The series ``factor`` times the power ``exponent`` of y ``base``."""

    factor: MarkedFraction
    base: MarkedFraction
    exponent: int


def _mark_coefficient(series: MarkedFraction, variable: int, k: int) -> list[_Summand]:
    """
    Return the coefficient k of a mark s, by partial fractions.

    The series is bounded as s grows, and its poles are simple: distinct factors 1 - syC.
    """
    ring = series.numerator.context()
    one = MarkedFraction(ring.constant(1))
    if k == 0:
        return [_Summand(series.at(variable, one * 0), one, 0)]
    summands = []
    for factor, _ in series.denominator.factor()[1]:
        if factor.degrees()[variable]:
            constant, slope = _coefficients(factor, variable)
            pole = MarkedFraction(-constant, slope)
            residue = (series * factor / constant).at(variable, pole)
            summands.append(_Summand(residue, one / pole / ring.gen(0), k))
    return summands


def _times(polynomial: fmpz_mpoly, terms: Iterable[fmpz_mpoly]) -> Iterator[fmpz_mpoly]:
    weights = _coefficients(polynomial)
    recent: deque[fmpz_mpoly] = deque(maxlen=len(weights))
    for term in terms:
        recent.appendleft(term)
        yield _convolve(weights, recent)


def _over(polynomial: fmpz_mpoly, terms: Iterable[fmpz_mpoly]) -> Iterator[fmpz_mpoly]:
    first, *rest = _coefficients(polynomial)
    weights = [1, *(-weight for weight in rest)]
    recent: deque[fmpz_mpoly] = deque(maxlen=len(rest))
    for term in terms:
        term = _convolve(weights, [term, *recent])
        recent.appendleft(term := term if first == 1 or not term else term / first)
        yield term


def coefficient(
    series: MarkedFraction, phi: MarkedFraction, n: int, marks: MarkRing, fixed: Mapping[str, int]
) -> fmpz_mpoly:
    """
    Return the coefficient of `x^n`, right in the terms that have the ``fixed`` exponents.

    The denominator of ``phi`` is 1 or -1 at y = 0.
    """
    summands, monomial = [_Summand(series, MarkedFraction(marks.one), 0)], marks.one
    for name, k in islice(fixed.items(), 1):
        if not 0 <= k <= n:
            return 0 * marks.one
        summands, monomial = _mark_coefficient(series, marks.position(name), k), marks[name] ** k
    if not summands:  # the series lacks this mark
        return 0 * marks.one

    # Only the sum need have polynomial terms, so it is divided by a common denominator.
    jacobian = phi.logarithmic_derivative() * -marks.y + 1
    factors = [summand.factor * jacobian for summand in summands]
    denominator = marks.one
    for factor in factors:
        denominator *= factor.denominator / factor.denominator.gcd(denominator)
    numerators = [
        chain(
            repeat(0, exponent),
            _times(
                factor.numerator * (denominator / factor.denominator),
                _product_of_powers((phi, n), (base, exponent)),
            ),
        )
        for factor, (_, base, exponent) in zip(factors, summands, strict=True)
    ]
    terms: Iterator[fmpz_mpoly] = (
        _convolve(repeat(1), column) for column in zip(*numerators, strict=True)
    )
    content, divisors = denominator.factor()
    # A factor with a mark that phi lacks makes all later terms longer, and so is put off. Among
    # those, the one that keeps the fewest terms in memory comes last.
    new = [i for i, d in enumerate((phi.numerator * phi.denominator).degrees()) if not d]
    divisors.sort(key=lambda pair: (any(pair[0].degrees()[i] for i in new), -pair[0].degrees()[0]))
    for divisor, power in divisors:
        if divisor.subs({0: 0}) == -1:
            divisor, content = -divisor, content * (-1) ** power
        for _ in range(power):
            terms = islice(terms, 1, None) if divisor == marks.y else _over(divisor, terms)
    return next(islice(terms, n, None)) * monomial / content


def coefficient_cost(n: int, marks: int) -> Cost:
    """Estimate the cost of :func:`coefficient`, where so many marks have no fixed exponent."""
    n = min(n, 10**20)
    terms = comb(n + marks, marks)
    each = (500 + 6 * n // 5) // max(marks, 1)
    return Cost(operations(10**6 + n * (20000 + terms * each)), terms * (800 + 10 * n // 3))
