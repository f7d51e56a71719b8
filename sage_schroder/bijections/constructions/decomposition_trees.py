"""The di-sk tree of a separable permutation, whose code is also the code of the permutation."""

from sage_schroder.bijections.declarations import Definition, Size, construction
from sage_schroder.families.permutations.parents import SeparablePermutations
from sage_schroder.families.trees.parents import DiSkTrees


@construction(
    source="Fu, Lin and Zeng, On two unimodal descent polynomials, arXiv:1507.05184",
    carries=[
        ("size", "number_of_nodes", -1),
        ("iar", "first_minus"),
        ("number_of_descents", "number_of_minus_nodes"),
    ],
    least=1,
    k=("iar", "first_minus"),
)
def eta(n: Size = None, k: int | None = None) -> Definition:
    r"""
    Return the map from ``SeparablePermutations(n, k)`` to ``DiSkTrees(n, k)``.

    It cuts a permutation at the greatest index where it is a direct or a skew sum, and goes on in
    the two parts.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.eta()([3, 1, 2]), bijections.eta(3, 3)("123")
        ((.-(.+.)), ((.+.)+.))
    """
    return Definition(SeparablePermutations(n, k, nonempty=True), DiSkTrees(n, k), (), ())
