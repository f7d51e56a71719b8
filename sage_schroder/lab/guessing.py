"""Guess an equation or a recurrence from terms: linear algebra modulo primes, checked exactly."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import islice
from math import gcd, lcm
from typing import Any, NamedTuple

from flint import fmpz, fmpz_poly, nmod_mat, nmod_poly

from sage_schroder.algebra.branches import FirstTermsError
from sage_schroder.algebra.modular import rational_reconstruction
from sage_schroder.algebra.series import first_terms
from sage_schroder.formulas.equations import Equation, Recurrence
from sage_schroder.notation.exact_numbers import rational
from sage_schroder.notation.terms import read_terms
from sage_schroder.support.arguments import natural, quote
from sage_schroder.support.budget import afford, operations

__all__ = ["guess"]


_FITTED = 40, 150, 400  # how many terms are fitted, in turn; any others only check
_PRIMES = 200  # modulo which the coefficients are sought, so they have up to 900 digits
_FIXING = 600  # the terms that an equation is given, to fix its branch

ExactNumber = int | Fraction
Ansatz = Callable[[list[int], int, int, int], list[list[int]]]
"""Given residues, their prime and the greatest i and j, the column of each unknown (i, j)."""


def _powers(residues: list[int], prime: int, top: int, degree: int) -> list[list[int]]:
    """Return the series F^i x^j."""
    length, series = len(residues), nmod_poly(residues, prime)
    powers = [
        list(map(int, first_terms(series.pow_trunc(i, length), length))) for i in range(top + 1)
    ]
    return [[0] * j + power[: length - j] for power in powers for j in range(degree + 1)]


def _shifts(residues: list[int], prime: int, top: int, degree: int) -> list[list[int]]:
    """Return the sequences a(n - i) n^j, from the first n at which all are known."""
    indices, columns = range(top, len(residues)), []
    for i in range(top + 1):
        column = [residues[n - i] for n in indices]
        for _ in range(degree + 1):
            columns.append(column)
            column = [a * n % prime for a, n in zip(column, indices, strict=True)]
    return columns


def _reductions(terms: Sequence[ExactNumber]) -> Iterator[tuple[list[int], int]]:
    """Yield the terms modulo each of some primes that divide none of them."""
    prime = 2**30 - 1
    while True:
        prime -= 2
        if fmpz(prime).is_prime() and all(a.numerator * a.denominator % prime for a in terms if a):
            yield [a.numerator * pow(a.denominator, -1, prime) % prime for a in terms], prime


def _relation(columns: list[list[int]], prime: int) -> list[int] | None:
    """Return the weights with which the fewest first columns sum to zero. The last is 1 or -1."""
    kernel, dimension = nmod_mat(columns, prime).transpose().nullspace()
    return [int(kernel[k, 0]) for k in range(len(columns))] if dimension else None


class _Fit(NamedTuple):
    """The polynomial of each i, and by how many the conditions outnumber the unknowns."""

    polynomials: list[fmpz_poly]
    spare: int


def _lifted(
    terms: Sequence[ExactNumber], columns: Ansatz, top: int, degree: int
) -> list[int] | None:
    """Return the relation in integers, once one more prime does not change it."""
    modulus, combined, earlier = 1, [0] * ((top + 1) * (degree + 1)), None
    for residues, prime in islice(_reductions(terms), _PRIMES):
        weights = _relation(columns(residues, prime, top, degree), prime)
        if weights is None:
            return None
        inverse, pairs = pow(modulus, -1, prime), zip(combined, weights, strict=True)
        combined = [c + modulus * ((w - c) * inverse % prime) for c, w in pairs]
        modulus *= prime
        fractions = [rational_reconstruction(c, modulus) for c in combined]
        if fractions == earlier:
            scale = lcm(*(int(f.q) for f in fractions))
            return [int((f * scale).p) for f in fractions]
        earlier = fractions
    return None


def _fit(terms: Sequence[ExactNumber], columns: Ansatz, spare: int) -> _Fit | None:
    """Return the relation with the least i, and then the least j, that has conditions to spare."""
    residues, prime = next(_reductions(terms))

    def holds(top: int, degree: int) -> bool:
        return _relation(columns(residues, prime, top, degree), prime) is not None

    def room(top: int) -> int:
        """Return the greatest j that leaves enough conditions."""
        conditions = len(terms) - (top if columns is _shifts else 0)
        return (conditions - spare + 1) // (top + 1) - 1

    # A relation stays one in any larger box, so only the corners need be tried at first.
    corners = [i for i in range(1, len(terms)) if room(i) > max(room(i + 1), -1)]
    too_high = len(terms)
    for corner in corners:
        most = room(corner)
        if most >= too_high or not holds(corner, most):
            continue
        top = bisect_left(range(corner), True, 1, key=partial(holds, degree=most))
        degree = bisect_left(range(most), True, key=partial(holds, top))
        matrix = columns(residues, prime, top, degree)
        left = _conditions_to_spare(matrix, _relation(matrix, prime) or [])
        if left >= spare and 2 * sum(map(bool, terms[-left:])) >= spare:
            weights = _lifted(terms, columns, top, degree)
            if weights is None:
                return None
            rows = [weights[k : k + degree + 1] for k in range(0, len(weights), degree + 1)]
            return _Fit(list(map(fmpz_poly, rows)), left)
        # This relation only reflects where the zeros are. A true one may have a lower degree.
        too_high = degree
    return None


def _conditions_to_spare(matrix: list[list[int]], weights: list[int]) -> int:
    """Where many terms are 0, a condition may say nothing, and only the others count."""
    used = [column for column, weight in zip(matrix, weights, strict=True) if weight]
    telling = sum(map(any, zip(*used, strict=True)))
    return min(len(matrix[0]) - len(matrix), telling - len(used)) + 1


def _equation(fit: _Fit, terms: list[ExactNumber], first: int, stride: int) -> Equation | None:
    """Return the equation of x^first G(x^stride), where G has the fit, if it gives the terms."""
    top = len(fit.polynomials) - 1
    polynomial = {
        (i, stride * j + first * (top - i)): c
        for i, p in enumerate(fit.polynomials)
        for j, c in enumerate(p.coeffs())
    }
    equation = Equation(polynomial, terms[: first + _FIXING], proved=False, spare=fit.spare)
    return equation if list(map(rational, equation.terms(len(terms)))) == terms else None


def _recurrence(fit: _Fit, terms: list[ExactNumber], first: int, stride: int) -> Recurrence | None:
    """Return the recurrence of terms that are 0 but for a(first + stride k), which has the fit."""
    degree = max(p.degree() for p in fit.polynomials)
    coefficients: list[Any] = []
    for p in fit.polynomials:
        scaled = fmpz_poly([c * stride ** (degree - j) for j, c in enumerate(p.coeffs())])
        in_n = scaled(fmpz_poly([-first, 1])).coeffs()
        coefficients += [{(j,): c for j, c in enumerate(in_n)}, *[0] * (stride - 1)]
    recurrence = Recurrence(coefficients, terms, proved=False, spare=fit.spare)
    # It starts after the last term that it does not give, and must give all that were spared.
    checked = range(first, len(terms), stride)[-fit.spare :]
    return recurrence if recurrence.start() <= checked[0] else None


def _spacing(support: list[int], strays: int) -> tuple[int, int]:
    """
    Return the first index and the stride of the terms that are not 0, but for some first ones.

    Only those are fitted, since zeros in a regular pattern would pass for checks.
    """
    stride = gcd(*(support[-1] - n for n in support[strays:])) or 1
    while strays and (support[-1] - support[strays - 1]) % stride == 0:
        strays -= 1
    return support[strays], stride


def guess(terms: Any, offset: int | None = None, spare: int = 5) -> Equation | Recurrence | None:
    r"""
    Return an algebraic equation that the terms satisfy, or else a recurrence, or else ``None``.

    The result gives every one of the terms, and is still a guess. So is all that follows from it.

    INPUT:

    - ``terms`` -- integers or fractions: a list, a dictionary, a truncated series, text or a file
    - ``offset`` -- the index of the first term, in place of the one that ``terms`` states, or of 0.
      The terms before it are 0
    - ``spare`` -- how many more terms there must be than it takes to determine the formula

    At most 400 terms are fitted, and the others check.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.guess("1, 1, 2, 4, 9, 21, 51, 127, 323, 835, 2188, 5798, 15511, 41835")
        x^2*F^2 + (x - 1)*F + 1 = 0, where F = 1 + x + 2*x^2 + 4*x^3 + ...
        (guessed, with 6 terms to spare)
        sage: lab.guess([1/factorial(n) for n in range(12)])
        n*a(n) - a(n - 1) = 0 for n >= 1, where a(0) = 1 (guessed, with 8 terms to spare)
        sage: lab.guess([n^n for n in range(30)]) is None
        True
    """
    given, stated = read_terms(terms)
    if offset is None and stated and stated < 0:
        raise ValueError(f"these terms start at the index {stated}: give an offset of 0 or more")
    offset = (stated or 0) if offset is None else natural(offset, "the offset")
    spare = natural(spare, "spare", 1)
    count = offset + len(given)
    afford(f"a guess from {quote(count)} terms", operations(200 * count**2), 200 * count)
    if len(given) <= spare:
        raise ValueError(f"a guess with {spare} terms to spare needs more than {len(given)} terms")
    numbers = [0] * offset + [rational(a, f"a({n})") for n, a in enumerate(given, offset)]
    support = [n for n, a in enumerate(numbers) if a]
    zeros = len(numbers) - (support[-1] + 1 if support else offset)
    if zeros >= max(spare, len(given) / 2):
        polynomial = {(1, 0): -1} | {(0, n): numbers[n] for n in support}
        return Equation(polynomial, numbers[:1], proved=False, spare=zeros)

    everywhere, after_strays = _spacing(support, 0), _spacing(support, len(support) // 2)
    attempts = [(_powers, _equation, everywhere), (_shifts, _recurrence, after_strays)]
    if after_strays != everywhere:
        attempts.append((_shifts, _recurrence, everywhere))
    for columns, build, (first, stride) in attempts:
        dense = numbers[first::stride]
        for length in sorted({min(length, len(dense)) for length in _FITTED}):
            if fit := _fit(dense[:length], columns, spare):
                fit = fit._replace(spare=fit.spare + len(dense) - length)
                with suppress(FirstTermsError):
                    if (found := build(fit, numbers, first, stride)) is not None:
                        return found
    return None
