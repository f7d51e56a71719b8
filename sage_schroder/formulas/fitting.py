"""Fit a linear relation to some terms, which may have parameters. The caller checks it."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from math import lcm
from random import Random
from typing import NamedTuple

from flint import fmpz, nmod_mat, nmod_mpoly_ctx, nmod_poly

from sage_schroder.algebra.interpolation import NoRatios, coprime_numerators
from sage_schroder.algebra.modular import rational_reconstruction
from sage_schroder.algebra.polynomials import LaurentMonomials, Monomials
from sage_schroder.algebra.series import first_terms
from sage_schroder.formulas.polynomial_terms import in_integers
from sage_schroder.support.budget import Budget

_PRIMES = 200  # modulo which the coefficients are sought, so they have up to 900 digits

Ansatz = Callable[[list[int], int, int, int], list[list[int]]]
"""Given residues, their prime and the greatest i and j, the column of each unknown (i, j)."""

_Weights = dict[tuple[int, tuple[int, ...]], int]
"""For each unknown, by its number, the coefficient of each monomial in the parameters."""


class Fit(NamedTuple):
    """For each i a polynomial in x or n and the parameters; and the conditions that are spare."""

    polynomials: list[Monomials]
    spare: int


def powers(residues: list[int], prime: int, top: int, degree: int) -> list[list[int]]:
    """Return the series F^i x^j."""
    length, series = len(residues), nmod_poly(residues, prime)
    powers = [
        list(map(int, first_terms(series.pow_trunc(i, length), length))) for i in range(top + 1)
    ]
    return [[0] * j + power[: length - j] for power in powers for j in range(degree + 1)]


def shifts(residues: list[int], prime: int, top: int, degree: int) -> list[list[int]]:
    """Return the sequences a(n - i) n^j, from the first n at which all are known."""
    indices, columns = range(top, len(residues)), []
    for i in range(top + 1):
        column = [residues[n - i] for n in indices]
        for _ in range(degree + 1):
            columns.append(column)
            column = [a * n % prime for a, n in zip(column, indices, strict=True)]
    return columns


class _Image:
    """The terms modulo a prime, as functions of the parameters."""

    def __init__(self, numerators: list[Monomials], denominator: Monomials, prime: int) -> None:
        self.prime, self.variables, self._random = prime, len(max(denominator)), Random(-prime - 1)
        self._polynomials = [denominator, *numerators]
        if self.variables:
            context = nmod_mpoly_ctx.get(("z", self.variables), modulus=prime)
            reduced = ({e: c % prime for e, c in p.items()} for p in self._polynomials)
            self._functions = list(map(context.from_dict, reduced))

    def random_point(self) -> list[int]:
        return [self._random.randrange(1, self.prime) for _ in range(self.variables)]

    def at(self, point: Sequence[int]) -> list[int]:
        """Return the residues at a point with no coordinate 0."""
        if point:
            below, *above = (int(function(*point)) for function in self._functions)
        else:
            below, *above = (p.get((), 0) % self.prime for p in self._polynomials)
        inverse = pow(below, -1, self.prime)
        return [a * inverse % self.prime for a in above]


def _images(terms: Sequence[LaurentMonomials]) -> Iterator[_Image]:
    """Yield those for some primes that divide no term."""
    above, below = in_integers(terms)
    prime = 2**30 - 1
    while True:
        prime -= 2
        if fmpz(prime).is_prime():
            if all(any(c % prime for c in p.values()) for p in [below, *above] if p):
                yield _Image(above, below, prime)


def _relation(columns: list[list[int]], prime: int) -> list[int] | None:
    """Return the weights with which the fewest first columns sum to zero. The last is 1 or -1."""
    kernel, dimension = nmod_mat(columns, prime).transpose().nullspace()
    return [int(kernel[k, 0]) for k in range(len(columns))] if dimension else None


def _weights(
    image: _Image, columns: Ansatz, top: int, degree: int, budget: Budget
) -> _Weights | None:
    """Return the relation modulo one prime. Its last coefficient is 1."""
    prime = image.prime
    first = _relation(columns(image.at(image.random_point()), prime, top, degree), prime)
    if first is None:
        return None
    used = [unknown for unknown, weight in enumerate(first) if weight]

    def ratios(point: Sequence[int]) -> list[int] | None:
        if not all(point):
            return None
        matrix = columns(image.at(point), prime, top, degree)
        found = _relation([matrix[unknown] for unknown in used], prime)
        if not (found and found[-1]):
            return None
        inverse = pow(found[-1], -1, prime)
        return [weight * inverse % prime for weight in found]

    polynomials: list[Monomials] = [{(): first[unknown]} for unknown in used]
    if image.variables:
        try:
            polynomials = coprime_numerators(ratios, image.variables, prime, budget)
        except NoRatios:
            return None
    weights = {(k, e): c for k, p in zip(used, polynomials, strict=True) for e, c in p.items()}
    inverse = pow(weights[max(weights)], -1, prime)
    return {place: c * inverse % prime for place, c in weights.items()}


def _lifted(
    terms: Sequence[LaurentMonomials], columns: Ansatz, top: int, degree: int
) -> _Weights | None:
    """Return the relation in integers, once one more prime does not change it."""
    budget = Budget("this guess")
    modulus, combined, earlier = 1, _Weights(), None
    for image in islice(_images(terms), _PRIMES):
        if (weights := _weights(image, columns, top, degree, budget)) is None:
            return None
        inverse = pow(modulus, -1, image.prime)
        for place in combined.keys() | weights.keys():
            c = combined.get(place, 0)
            combined[place] = c + modulus * ((weights.get(place, 0) - c) * inverse % image.prime)
        modulus *= image.prime
        fractions = {place: rational_reconstruction(c, modulus) for place, c in combined.items()}
        if fractions == earlier:
            scale = lcm(*(int(f.q) for f in fractions.values()))
            return {place: int((f * scale).p) for place, f in fractions.items()}
        earlier = fractions
    return None


def fit(terms: Sequence[LaurentMonomials], columns: Ansatz, spare: int) -> Fit | None:
    """
    Return the relation with the least i, and then the least j, that has conditions to spare.

    ALGORITHM:

    Its shape is found by linear algebra modulo a prime, at random values of the parameters. Its
    coefficients come by interpolation, Chinese remainders and rational reconstruction. See Kauers,
    *Guessing Handbook*, RISC Report 09-07.
    """
    image = next(_images(terms))
    residues, prime = image.at(image.random_point()), image.prime

    def holds(top: int, degree: int) -> bool:
        return _relation(columns(residues, prime, top, degree), prime) is not None

    def room(top: int) -> int:
        """Return the greatest j that leaves enough conditions."""
        conditions = len(terms) - (top if columns is shifts else 0)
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
            polynomials: list[Monomials] = [{} for _ in range(top + 1)]
            for (unknown, marks), c in weights.items():
                i, j = divmod(unknown, degree + 1)
                polynomials[i][j, *marks] = c
            return Fit(polynomials, left)
        # This relation only reflects where the zeros are. A true one may have a lower degree.
        too_high = degree
    return None


def _conditions_to_spare(matrix: list[list[int]], weights: list[int]) -> int:
    """Where many terms are 0, a condition may say nothing, and only the others count."""
    used = [column for column, weight in zip(matrix, weights, strict=True) if weight]
    telling = sum(map(any, zip(*used, strict=True)))
    return min(len(matrix[0]) - len(matrix), telling - len(used)) + 1
