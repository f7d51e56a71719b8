r"""
The bijections, as Sage morphisms.

Their names stay out of the top level, because ``psi`` and ``eta`` are Sage globals.

EXAMPLES::

    sage: from sage_schroder import bijections
    sage: f = bijections.hills_to_iar(4)
    sage: (~f)(f("UDUHDH")), f.verify()
    (UDUHDH, True)
"""

from sage_schroder.bijections.chains import Transport
from sage_schroder.bijections.constructions.components import ground_horizontals_to_comp
from sage_schroder.bijections.constructions.composite import hills_to_first_minus, hills_to_iar
from sage_schroder.bijections.constructions.comtet import comtet_involution
from sage_schroder.bijections.constructions.decomposition_trees import eta
from sage_schroder.bijections.constructions.diagonals import zeta
from sage_schroder.bijections.constructions.direct import hills_to_iar_direct, iar_to_comp
from sage_schroder.bijections.constructions.elevated import (
    CutElevatedPaths,
    MarkedElevatedPaths,
    sulanke,
)
from sage_schroder.bijections.constructions.generating_trees import (
    by_generating_trees,
    inversion_sequence_to_permutation,
)
from sage_schroder.bijections.constructions.grafting import (
    LabelledPointedTrees,
    PointedTrees,
    foata_zeilberger,
)
from sage_schroder.bijections.constructions.lifting import Phi, Psi, phi, psi
from sage_schroder.bijections.constructions.little import hill_free_to_little
from sage_schroder.bijections.constructions.more_families import (
    path_to_zebra,
    permutation_to_rectangulation,
    schroder_tree_to_di_sk_tree,
    schroder_tree_to_dissection,
    schroder_tree_to_path,
    schroder_tree_to_well_weighted_tree,
)
from sage_schroder.bijections.constructions.odd_chains import (
    ChainChoices,
    ChosenChains,
    flip_odd_chain,
    odd_chain_flips,
)
from sage_schroder.bijections.constructions.postorder import postorder_involution
from sage_schroder.bijections.constructions.signed import (
    RaisedStartPaths,
    cancellation,
    weighted_Psi,
)
from sage_schroder.bijections.constructions.symmetries import (
    complement,
    inverse,
    mirror,
    opposite_signs,
    reverse,
)
from sage_schroder.bijections.constructions.tree_recurrence import rho, tau
from sage_schroder.bijections.entries import catalogue
from sage_schroder.bijections.morphism import Bijection
from sage_schroder.bijections.routes import between
from sage_schroder.bijections.traces import Trace
from sage_schroder.bijections.tuple_sets.pair_sets import Pairs
from sage_schroder.bijections.tuple_sets.pairs import MarkedPath, Pair
from sage_schroder.bijections.tuple_sets.pointed import Pointed
from sage_schroder.bijections.user_maps import from_functions, identity

__all__ = [
    "Bijection",
    "ChainChoices",
    "ChosenChains",
    "CutElevatedPaths",
    "LabelledPointedTrees",
    "MarkedElevatedPaths",
    "MarkedPath",
    "Pair",
    "Pairs",
    "Phi",
    "Pointed",
    "PointedTrees",
    "Psi",
    "RaisedStartPaths",
    "Trace",
    "Transport",
    "between",
    "by_generating_trees",
    "cancellation",
    "catalogue",
    "complement",
    "comtet_involution",
    "eta",
    "flip_odd_chain",
    "foata_zeilberger",
    "from_functions",
    "ground_horizontals_to_comp",
    "hill_free_to_little",
    "hills_to_first_minus",
    "hills_to_iar",
    "hills_to_iar_direct",
    "iar_to_comp",
    "identity",
    "inverse",
    "inversion_sequence_to_permutation",
    "mirror",
    "odd_chain_flips",
    "opposite_signs",
    "path_to_zebra",
    "permutation_to_rectangulation",
    "phi",
    "postorder_involution",
    "psi",
    "reverse",
    "rho",
    "schroder_tree_to_di_sk_tree",
    "schroder_tree_to_dissection",
    "schroder_tree_to_path",
    "schroder_tree_to_well_weighted_tree",
    "sulanke",
    "tau",
    "weighted_Psi",
    "zeta",
]
