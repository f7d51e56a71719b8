r"""
Experiments on any enumerated set, Sage's own included, and proofs on ours.

EXAMPLES::

    sage: from sage_schroder import lab
    sage: lab.distribution(Permutations(4), "comp")
    {1: 13, 2: 7, 3: 3, 4: 1}
"""

from sage_schroder.families.permutations.statistics import (
    comp,
    descent_bottoms,
    iar,
    idr,
    left_to_right_maxima,
    left_to_right_minima,
    number_of_descent_bottoms,
    number_of_double_descents,
    number_of_left_to_right_maxima,
    number_of_left_to_right_minima,
    number_of_occurrences,
    number_of_right_to_left_maxima,
    number_of_right_to_left_minima,
    pattern_density,
    right_to_left_maxima,
    right_to_left_minima,
)
from sage_schroder.lab.classes import avoiders
from sage_schroder.lab.composites import find_bijections
from sage_schroder.lab.continued_fractions import continued_fraction
from sage_schroder.lab.discovery import find_statistics, preserved_statistics
from sage_schroder.lab.estimates import sample_distribution
from sage_schroder.lab.experiments import counterexample, equidistributed, map_reduce
from sage_schroder.lab.gamma import gamma_vector
from sage_schroder.lab.guessing import guess
from sage_schroder.lab.hankel_positivity import is_hankel_totally_positive
from sage_schroder.lab.polynomials import interlaces, is_log_concave, is_real_rooted
from sage_schroder.lab.submissions import to_bfile, to_findstat
from sage_schroder.lab.tables import plot_distribution, to_csv, to_latex
from sage_schroder.lab.wilf import wilf_classes
from sage_schroder.sets.distributions import distribution, generating_polynomial
from sage_schroder.sweeps.jobs import SweepError

__all__ = [
    "SweepError",
    "avoiders",
    "comp",
    "continued_fraction",
    "counterexample",
    "descent_bottoms",
    "distribution",
    "equidistributed",
    "find_bijections",
    "find_statistics",
    "gamma_vector",
    "generating_polynomial",
    "guess",
    "iar",
    "idr",
    "interlaces",
    "is_hankel_totally_positive",
    "is_log_concave",
    "is_real_rooted",
    "left_to_right_maxima",
    "left_to_right_minima",
    "map_reduce",
    "number_of_descent_bottoms",
    "number_of_double_descents",
    "number_of_left_to_right_maxima",
    "number_of_left_to_right_minima",
    "number_of_occurrences",
    "number_of_right_to_left_maxima",
    "number_of_right_to_left_minima",
    "pattern_density",
    "plot_distribution",
    "preserved_statistics",
    "right_to_left_maxima",
    "right_to_left_minima",
    "sample_distribution",
    "to_bfile",
    "to_csv",
    "to_findstat",
    "to_latex",
    "wilf_classes",
]
