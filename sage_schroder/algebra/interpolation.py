"""Polynomials in several variables modulo a prime, from their ratios at points."""

from collections.abc import Callable, Sequence
from itertools import accumulate
from operator import mul
from random import Random

from flint import nmod_mpoly_ctx, nmod_poly

from sage_schroder.algebra.polynomials import Monomials
from sage_schroder.support.budget import Budget, operations

Ratios = Callable[[Sequence[int]], Sequence[int] | None]
"""The values of some rational functions at a point, or ``None`` at a rare point that is bad."""

_MOST_BAD_POINTS = 20


class NoRatios(ArithmeticError):
    """The points at which there are no ratios are not rare."""


def coprime_numerators(
    ratios: Ratios, variables: int, prime: int, budget: Budget
) -> list[Monomials]:
    r"""
    Return the coprime polynomials that are in these ratios, up to a constant factor.

    One of the ratios must be 1. A wrong answer is unlikely but possible, so the caller checks it.

    ALGORITHM:

    Rational interpolation by Euclid's algorithm (von zur Gathen and Gerhard, *Modern Computer
    Algebra*, section 5.8), on a line in each direction for the degrees, and then on the curve of
    Kronecker's substitution. A random shift keeps that off the common zeros of the polynomials.

    EXAMPLES::

        sage: from sage_schroder.algebra.interpolation import coprime_numerators
        sage: from sage_schroder.support.budget import Budget
        sage: ratios = lambda z: [int(mod(z[0] + z[1]^2, 1000003) / z[1]), 1r]
        sage: list(map(sorted, coprime_numerators(ratios, 2r, 1000003r, Budget("this"))))
        [[(0, 2), (1, 0)], [(0, 1)]]
    """
    random = Random(prime)
    origin = [random.randrange(prime) for _ in range(variables)]

    def along(powers: Sequence[int], points: int) -> list[nmod_poly]:
        """Each coordinate is that of the origin plus a power of y, or stays if that is 0."""

        def on_curve(y: int) -> Sequence[int] | None:
            moves = (pow(y, power, prime) if power else 0 for power in powers)
            return ratios([(a + b) % prime for a, b in zip(origin, moves, strict=True)])

        return _in_one_variable(on_curve, points, prime, random, budget)

    spans = []
    for i in range(variables):
        found = along([int(i == j) for j in range(variables)], 8)
        spans.append(max(p.degree() for p in found) + 1)
    *strides, box = accumulate(spans, mul, initial=1)
    if variables > 1:
        found = along(strides, 2 * box + 4)
    context = nmod_mpoly_ctx.get(("z", variables), modulus=prime)
    back = [z - a for z, a in zip(context.gens(), origin, strict=True)]
    places = [tuple(k // s % d for s, d in zip(strides, spans, strict=True)) for k in range(box)]
    shifted = (dict(zip(places, map(int, p.coeffs()), strict=False)) for p in found)
    return [
        {tuple(map(int, e)): int(c) for e, c in context.from_dict(p).compose(*back).terms()}
        for p in shifted
    ]


def _in_one_variable(
    ratios: Callable[[int], Sequence[int] | None],
    points: int,
    prime: int,
    random: Random,
    budget: Budget,
) -> list[nmod_poly]:
    """Begin with so many points, and double them until some are left over as a check."""
    y, nodes = nmod_poly([0, 1], prime), nmod_poly([1], prime)
    interpolants: list[nmod_poly] = []
    bad, began = 0, budget.elapsed()
    while True:
        while (done := nodes.degree()) < points:
            point = random.randrange(prime)
            if not (scale := nodes(point)):
                continue
            if (values := ratios(point)) is None:
                if (bad := bad + 1) > _MOST_BAD_POINTS + done:
                    raise NoRatios
                continue
            earlier = interpolants or [0 * y] * len(values)
            pairs = zip(earlier, values, strict=True)
            interpolants = [p + nodes * ((value - p(point)) / scale) for p, value in pairs]
            nodes *= y - point
            if done >= 8 and done.bit_count() == 1:
                each = (budget.elapsed() - began) / done + operations(4 * len(values) * points)
                budget.allow(each * (points - done), 24 * len(values) * points)
        mixed = sum(p * random.randrange(prime) for p in interpolants)
        denominator = _denominator(mixed, nodes)
        numerators = [p * denominator % nodes for p in interpolants]
        if all(2 * p.degree() + 4 <= points for p in numerators):
            return numerators
        points *= 2


def _denominator(residue: nmod_poly, modulus: nmod_poly) -> nmod_poly:
    """Return that of the fraction with this residue whose numerator is of under half the degree."""
    (a, b), (c, d) = (modulus, 0 * modulus), (residue, 0 * modulus + 1)
    while 2 * c.degree() >= modulus.degree():
        quotient, remainder = divmod(a, c)
        a, b, c, d = c, d, remainder, b - quotient * d
    return d
