r"""
From a system of equations to the minimal polynomial of its first unknown.

The unknowns are found a strongly connected component at a time, in a tower of extensions of the
field of rational functions in x and the marks. The minimal polynomial is then a norm.
"""

from collections.abc import Sequence
from random import Random

from flint import fmpz_mpoly

from sage_schroder import limits
from sage_schroder.algebra.elimination.fields import FREE, Field, X
from sage_schroder.algebra.elimination.modular_images import MisledError, Shadow, unknown_name
from sage_schroder.algebra.elimination.rings import Clock, Ring, degree, too_large
from sage_schroder.algebra.elimination.solving import Solver
from sage_schroder.algebra.systems import System, trimmed
from sage_schroder.formulas.equations import Equation
from sage_schroder.grammars.counting import coefficients


def derive(system: System, names: Sequence[str] = ()) -> Equation:
    r"""
    Return the proved minimal polynomial of unknown 0, whose marks have these ``names``.

    A ``ValueError`` says if that would pass a limit.

    EXAMPLES::

        sage: from sage_schroder.algebra.elimination import derive
        sage: from sage_schroder import SeparablePermutations
        sage: derive(SeparablePermutations(avoiding=["231"]).system())
        x*F^2 - F + 1 = 0, where F = 1 + x + 2*x^2 + 5*x^3 + ...
    """
    polynomial, fixing = minimal_polynomial(system)
    # An equation keeps its terms as Python's objects, which are far larger than FLINT's.
    if len(polynomial) * (36 + 3 * system.marks) > limits.ELIMINATION_WORDS:
        raise too_large("the number of words in a polynomial", limits.ELIMINATION_WORDS)
    return Equation(polynomial, coefficients(system, fixing - 1), names)


def minimal_polynomial(system: System) -> tuple[fmpz_mpoly, int]:
    """Return it in F, x and the marks, with how many terms of unknown 0 fix the branch."""
    system, clock, random = trimmed(system), Clock(), Random(0)
    length = 32
    while True:
        field, shadow = Field(system.marks, clock), Shadow(system, {}, length, random, clock)
        try:
            above, below = Solver(system, field, shadow).solve()
            break
        except MisledError:
            length = _doubled(length)
    # In a field, the norm is a power of the minimal polynomial.
    power = field.norm(below * field.ring.gens[FREE] - above)
    minimal = field.ring.cofactors(power, power.derivative(FREE))[0]
    ring = Ring([unknown_name(0), *field.names[X:]], clock)
    renamed = {FREE: 0} | {X + i: 1 + i for i in range(1 + system.marks)}
    polynomial = minimal.project_to_context(ring.context, renamed)
    return polynomial, _fixing_terms(polynomial, shadow)


def _doubled(length: int) -> int:
    if length >= limits.SHADOW_LENGTH:
        raise too_large("the number of terms that tell its branches apart", limits.SHADOW_LENGTH)
    return 2 * length


def _fixing_terms(polynomial: fmpz_mpoly, shadow: Shadow) -> int:
    """Read from the Newton polygon at the series how far another root can agree with it."""
    if degree(polynomial, 0) == 1:
        return 1
    derivative = polynomial.derivative(0)
    while (first := shadow.order(derivative)) == shadow.length:
        shadow = shadow.another(_doubled(shadow.length))
    agreement = 0
    for step in range(1, degree(polynomial, 0)):
        derivative = derivative.derivative(0)
        agreement = max(agreement, (first - shadow.order(derivative)) // step)
    return agreement + 1
