"""The solution of a system in a tower of fields, as plain data that is far quicker to check."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpz_mpoly

from sage_schroder.algebra.elimination import solve
from sage_schroder.algebra.elimination.modular_images import unknown_name
from sage_schroder.algebra.polynomials import Monomials, monomials
from sage_schroder.algebra.systems import System, Term, under

MonomialsQuotient = tuple[Monomials, Monomials]


class Generator(NamedTuple):
    """A root of a monic ``relation`` over the generators before it, and its value in an unknown."""

    relation: Monomials
    definition: MonomialsQuotient


class Certificate(NamedTuple):
    """
    The value of each unknown. The variables are the generators, the unknowns, x and the marks.

    ``precision`` terms of the series suffice for Hensel's lemma, and to see each constant term.
    """

    generators: Sequence[Generator]
    values: Sequence[MonomialsQuotient]
    precision: int


def certificate(system: System) -> Certificate:
    """Return the certificate of a system in which unknown 0 needs all others."""
    count = len(system.equations)
    every = [Term(0, (0,) * system.marks, (unknown + 1,), 0) for unknown in range(count)]
    solver = solve(under(every, system))
    tower, image = solver.field, solver.image
    relations = list(tower.ring.relations.items())[::-1]
    names = [tower.names[variable] for variable, _ in relations]
    names += [unknown_name(unknown + 1) for unknown in range(count)]
    names += tower.names[-1 - system.marks :]

    def plain(p: fmpz_mpoly) -> Monomials:
        own = {name: place for place, name in enumerate(p.context().names())}
        places = [own.get(name) for name in names]
        return {
            tuple([0 if place is None else exponents[place] for place in places]): coefficient
            for exponents, coefficient in monomials(p).items()
        }

    def quotient(pair: tuple[fmpz_mpoly, fmpz_mpoly]) -> MonomialsQuotient:
        return plain(pair[0]), plain(pair[1])

    values = [solver.values.get(unknown + 1, tower.zero) for unknown in range(count)]
    divisors = [relation.derivative(variable) for variable, relation in relations]
    divisors += [value.denominator for value in values]
    while max(orders := list(map(image.order, divisors))) == image.length:
        image = image.another(2 * image.length)
    generators = [
        Generator(plain(relation), quotient(image.definitions[tower.names[variable]]))
        for variable, relation in relations
    ]
    precision = sum(orders[: len(relations)]) + max(orders) + 2
    return Certificate(generators, list(map(quotient, values)), precision)
