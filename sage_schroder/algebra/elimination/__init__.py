r"""
From a system of equations to the minimal polynomial of its first unknown.

The unknowns are found a strongly connected component at a time, in a tower of extensions of the
field of rational functions in x and the marks. The minimal polynomial is then a norm.

ALGORITHM:

Triangular sets as in Wu, "Basic principles of mechanical theorem proving in elementary geometries",
1986, and factors over an extension by Trager, "Algebraic factoring and rational function
integration", 1976. A modular image of the series guides each choice, and the result is then proved.
"""

from random import Random

from flint import fmpz_mpoly

from sage_schroder.algebra.elimination.fields import FREE, Tower, X
from sage_schroder.algebra.elimination.modular_images import (
    ModularImage,
    UnluckyImageError,
    unknown_name,
)
from sage_schroder.algebra.elimination.rings import QuotientRing, degree
from sage_schroder.algebra.elimination.solving import Solver
from sage_schroder.algebra.polynomials import GuardedArithmetic, OpenEndedArithmetic
from sage_schroder.algebra.systems import System, trimmed


def solve(system: System) -> Solver:
    """Return the solver that has found and proved the value of unknown 0."""
    system, random, length = trimmed(system), Random(0), 32
    arithmetic = OpenEndedArithmetic("deriving this equation")
    while True:
        image = ModularImage(system, {}, length, random, arithmetic)
        solver = Solver(system, Tower(system.marks, arithmetic), image)
        try:
            solver.solve()
            return solver
        except UnluckyImageError:
            length = _doubled(length, arithmetic)


def minimal_polynomial(system: System) -> tuple[fmpz_mpoly, int]:
    """Return it in F, x and the marks, with how many terms of unknown 0 fix the branch."""
    solver = solve(system)
    field, image = solver.field, solver.image
    power = field.annihilator(solver.values[0])
    minimal = field.ring.cofactors(power, power.derivative(FREE))[0]
    ring = QuotientRing([unknown_name(0), *field.names[X:]], image.arithmetic)
    renamed = {FREE: 0} | {X + i: 1 + i for i in range(1 + system.marks)}
    polynomial = minimal.project_to_context(ring.context, renamed)
    return polynomial, _fixing_terms(polynomial, image)


def _doubled(length: int, arithmetic: GuardedArithmetic) -> int:
    arithmetic.allow(1000 * length**2)  # an image takes a product of series for each term
    return 2 * length


def _fixing_terms(polynomial: fmpz_mpoly, image: ModularImage) -> int:
    """Read from the Newton polygon at the series how far another root can agree with it."""
    if degree(polynomial, 0) == 1:
        return 1
    derivative = polynomial.derivative(0)
    while (first := image.order(derivative)) == image.length:
        image = image.another(_doubled(image.length, image.arithmetic))
    agreement = 0
    for step in range(1, degree(polynomial, 0)):
        derivative = derivative.derivative(0)
        agreement = max(agreement, (first - image.order(derivative)) // step)
    return agreement + 1
