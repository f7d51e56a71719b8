"""Find an unknown, the root of a polynomial over the field, in that field or in a larger one."""

from collections.abc import Collection
from copy import copy
from functools import reduce
from random import Random

from flint import fmpz_mpoly

from sage_schroder.algebra.elimination.fields import FREE, Tower, TowerElement, X
from sage_schroder.algebra.elimination.modular_images import ModularImage, UnluckyImageError
from sage_schroder.algebra.elimination.rings import degree


def root(polynomial: TowerElement, name: str, field: Tower, image: ModularImage) -> TowerElement:
    """Return the root that is the unknown ``name``, extending the field if need be."""
    ring, named = field.ring, field.ring_with([name])

    def in_unknown(q: fmpz_mpoly) -> fmpz_mpoly:
        used = {i: name if i == FREE else field.names[i] for i, d in enumerate(q.degrees()) if d}
        return q.project_to_context(named.context, used)

    if degree(polynomial.numerator, FREE) < 1:
        raise UnluckyImageError
    p = field.monic(polynomial).numerator
    while degree(p, FREE) > 1 and (multiples := _split(p, field, image.random)):
        factor = _gcd(p, max(multiples, key=lambda q: image.order(in_unknown(q))), field)
        if not 0 < degree(factor, FREE) < degree(p, FREE):
            raise UnluckyImageError
        p = factor
    if degree(p, FREE) == 1:
        head, tail = ring.leading(p, FREE)
        return field.fraction(-tail, head)
    relation, (above, below) = _integral(p, field)
    variable = field.extend(relation)
    image.definitions[field.names[variable]] = in_unknown(above), in_unknown(below)
    scale, shift = ring.leading(above, FREE)
    return field.fraction(ring.times(ring.gens[variable], below) - shift, scale)


def _integral(p: fmpz_mpoly, field: Tower) -> tuple[fmpz_mpoly, TowerElement]:
    """Return a small monic relation, and its root as a linear function of the root of ``p``."""
    ring, z = field.ring, field.ring.gens[FREE]
    *lower, head = ring.coefficients(p, FREE)
    if len(lower) == 2:
        generator = field.integral(2 * head * z + lower[1])
        lower = [ring.product(4 * head, lower[0]) - ring.product(lower[1], lower[1]), ring.zero]
    else:
        generator = field.integral(head * z)
        for stop in range(1, len(lower)):
            lower[:stop] = [ring.times(c, head) for c in lower[:stop]]
    d = len(lower)
    for factor in ring.factors(reduce(ring.gcd, lower)):
        while not any(factor.degrees()[:X]):
            smaller = field.fraction(generator.numerator, generator.denominator * factor)
            divided = [divmod(c, factor ** (d - i)) for i, c in enumerate(lower)]
            # An image can only divide by a series with a constant term.
            if any(rest for _, rest in divided) or not smaller.denominator.subs({"x": 0}):
                break
            generator, lower = smaller, [quotient for quotient, _ in divided]
    return sum((c * z**i for i, c in enumerate(lower)), z**d), generator


def _split(p: fmpz_mpoly, field: Tower, random: Random) -> list[fmpz_mpoly]:
    """
    Return multiples of proper factors of ``p`` over the field, or none if it is irreducible.

    This is Trager's method. Numbers stand for x and the marks in a first try, which is cheap. It
    proves that ``p`` is irreducible, or tells which generators the factors need.
    """
    ring = field.ring
    point = {name: random.randrange(2**10, 2**14) for name in field.names[X:]}
    numeric = copy(field)
    numeric.ring = copy(ring)
    numeric.ring.relations = {y: m.subs(point) for y, m in ring.relations.items()}
    sample = p.subs(point)
    if degree(sample, FREE) < degree(p, FREE):
        raise UnluckyImageError
    weights = {y: random.randrange(1, 100) for y in ring.relations}

    def offset(generators: Collection[int]) -> fmpz_mpoly:
        return sum((weights[y] * ring.gens[y] for y in generators), ring.zero)

    def norm_factors(q: fmpz_mpoly, over: Tower, generators: Collection[int]) -> list[fmpz_mpoly]:
        norm = over.norm(over.substituted(q, ring.gens[FREE] - offset(generators)))
        factors = [f for f in ring.factors(norm) if degree(f, FREE) > 0]
        if sum(degree(f, FREE) for f in factors) < degree(norm, FREE):
            raise UnluckyImageError
        return factors

    needed = set(ring.relations)
    if degree(_gcd(sample, sample.derivative(FREE), numeric), FREE) > 0:
        repeated = _gcd(p, p.derivative(FREE), field)
        return [repeated, _quotient(p, repeated, field)]
    if len(norm_factors(sample, numeric, needed)) == 1:
        return []
    for y in ring.relations:
        users = [p, *(ring.relations[other] for other in needed - {y})]
        if all(degree(q, y) < 1 for q in users):
            if len(norm_factors(sample, numeric, needed - {y})) > 1:
                needed.remove(y)
    shifted = ring.gens[FREE] + offset(needed)
    return [field.substituted(factor, shifted) for factor in norm_factors(p, field, needed)]


def _gcd(a: fmpz_mpoly, b: fmpz_mpoly, field: Tower) -> fmpz_mpoly:
    while b := field.ring.reduced(field.ring.remainder(b, a, FREE)):
        a, b = field.monic(field.integral(b)).numerator, a
    return a


def _quotient(p: fmpz_mpoly, divisor: fmpz_mpoly, field: Tower) -> fmpz_mpoly:
    """Return the quotient of a division that is exact over the field, up to a factor."""
    ring, quotient = field.ring, field.ring.zero
    head = ring.leading(divisor, FREE)[0]
    while (excess := degree(p, FREE) - degree(divisor, FREE)) >= 0:
        top = ring.leading(p, FREE)[0] * ring.gens[FREE] ** excess
        p = ring.product(p, head) - ring.product(top, divisor)
        quotient = ring.product(quotient, head) + top
    return quotient
