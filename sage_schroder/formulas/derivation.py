"""The equation of a system."""

from collections.abc import Sequence

from sage_schroder.algebra.elimination import minimal_polynomial
from sage_schroder.algebra.systems import System
from sage_schroder.formulas.equations import Equation
from sage_schroder.grammars.counting import coefficients
from sage_schroder.support.budget import afford


def derive(system: System, names: Sequence[str] = ()) -> Equation:
    r"""
    Return the proved minimal polynomial of unknown 0, whose marks have these ``names``.

    EXAMPLES::

        sage: from sage_schroder.formulas.derivation import derive
        sage: from sage_schroder import SeparablePermutations
        sage: derive(SeparablePermutations(avoiding=["231"]).system())
        x*F^2 - F + 1 = 0, where F = 1 + x + 2*x^2 + 5*x^3 + ...
    """
    polynomial, fixing = minimal_polynomial(system)
    # An equation keeps its terms as Python's objects, which are far larger than FLINT's.
    afford("this equation", memory=len(polynomial) * (3500 + 300 * system.marks))
    return Equation(polynomial, coefficients(system, fixing - 1), names)
