"""Pattern classes among all permutations."""

from typing import SupportsIndex

from sage.combinat.permutation import Permutations
from sage.structure.parent import Parent

from sage_schroder.families.classes.permutations import PermutationClass, read_class_basis
from sage_schroder.families.classes.substitutions import is_separable
from sage_schroder.families.permutations.parents import SeparablePermutations
from sage_schroder.storage import stored_name
from sage_schroder.support.arguments import natural


@stored_name("lab.avoiders")
def avoiders(n: SupportsIndex, patterns: object) -> Parent:
    r"""
    Return the enumerated set of all permutations of length ``n`` that avoid the ``patterns``.

    If they are all separable, this is a subclass of ``SeparablePermutations(n)``, in its order.
    With no pattern it is ``Permutations(n)``. Otherwise it is a :class:`PermutationClass`, in
    lexicographic order.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.avoiders(100, ["231"]).cardinality() == catalan_number(100)
        True
        sage: lab.avoiders(6, ["2413", "4213"]).cardinality()
        394
    """
    n, basis = natural(n, "the length"), read_class_basis(patterns)
    if not basis:
        return Permutations(n)
    sets = SeparablePermutations if is_separable(basis) else PermutationClass
    return sets(n, avoiding=[[entry + 1 for entry in pattern] for pattern in basis])
