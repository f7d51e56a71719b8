"""The functional equation of a set by size, for statistics that have no algebraic one."""

from sage_schroder.formulas.equations import Equation
from sage_schroder.formulas.functional_equations import FunctionalEquation
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.grammars.functional_systems import first_coefficients
from sage_schroder.sets.distributions import distribution
from sage_schroder.sets.series import BySize, equation

_CHECKED_SIZES = 5


def functional_equation(
    parent: BySize, /, *statistics: object, names: object = None
) -> FunctionalEquation | Equation:
    r"""
    Return the equations that the rules of some statistics give, where arguments may change.

    If they are algebraic, that is the :meth:`equation`.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: Q = SchroderPaths().functional_equation("area", names="q"); Q
        F(x, q) = 1 + x*F(x, q) + x*F(x*q, q)*F(x, q)
        sage: Q[12] == SchroderPaths().generating_function("area", names="q")[12]
        True
    """
    try:
        return equation(parent, *statistics, names=names)
    except NotAlgebraicError as error:
        if (system := error.functional_system) is None:
            raise
    # Users' rules are traced, and a rule that hides something from the tracing shows here.
    terms = first_coefficients(system, parent.least_size + _CHECKED_SIZES)
    for n in range(parent.least_size, len(terms)):
        counts = distribution(parent.graded_component(n), *statistics)
        if {v if isinstance(v, tuple) else (v,): c for v, c in counts.items()} != terms[n]:
            raise ValueError(f"the equations of these rules do not give their counts at size {n}")
    return FunctionalEquation(system)
