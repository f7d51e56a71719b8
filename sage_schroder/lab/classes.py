"""Pattern classes among all permutations, and the first counts of a set."""

from contextlib import suppress
from typing import SupportsIndex

from sage.combinat.permutation import Permutations
from sage.structure.parent import Parent

from sage_schroder.families.classes.permutations import PermutationClass, read_class_basis
from sage_schroder.families.classes.substitutions import is_separable
from sage_schroder.families.permutations.parents import SeparablePermutations
from sage_schroder.limits import LimitError
from sage_schroder.notation.patterns import read_basis
from sage_schroder.sets.graded import GradedSet
from sage_schroder.storage import stored_name
from sage_schroder.support.arguments import natural
from sage_schroder.support.budget import within

_MOST_COUNTS, _SECONDS_TO_COUNT = 120, 5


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
    n, basis = natural(n, "the length"), read_basis(patterns)
    if not basis:
        return Permutations(n)
    if is_separable(read_class_basis(basis)):
        return SeparablePermutations(n, avoiding=basis)
    parent = PermutationClass(n, avoiding=basis)
    vars(parent)["_given_basis"] = basis  # checkpoints of formats 1 and 2 know the class by it
    return parent


def first_counts(parent: GradedSet) -> list[int]:
    """Return the cardinalities of the sizes from 0 on, as far as a few seconds reach."""
    counts: list[int] = []
    with suppress(LimitError), within(_SECONDS_TO_COUNT):
        while len(counts) < _MOST_COUNTS:
            sizes = range(len(counts), min(len(counts) * 9 // 8 + 2, _MOST_COUNTS))
            # From the greatest down, since one table may have them all.
            counts += [int(parent.graded_component(n).cardinality()) for n in sizes[::-1]][::-1]
    return counts
