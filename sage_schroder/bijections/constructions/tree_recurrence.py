"""The recurrence on di-sk trees, and the involution that its last step uses."""

from collections.abc import Iterator

from sage_schroder.bijections.constructions.recurrences import Stage, recurrence
from sage_schroder.bijections.declarations import FU_WANG, Definition, Size, construction, kept
from sage_schroder.bijections.tuple_sets.pair_sets import Pairs, pairs_for
from sage_schroder.families.paths.numbers import triangle_row_backwards
from sage_schroder.families.trees.parents import TREES, DiSkTrees
from sage_schroder.kernels import trees
from sage_schroder.kernels.rho import apply_rho, undo_rho

_PREPEND_PLUS: Stage = ("prepend a plus node", lambda code, _: b"..+" + code[1:])
_RHO: list[Stage] = [
    ("insert a minus node", lambda code, word: apply_rho(code, word, 1)),
    ("move the first run", lambda code, word: apply_rho(code, word, 2)),
    ("peel and chain", apply_rho),
]


class _OfRho(Pairs):
    name, least, _statistic = "rho", 2, "first_minus"
    base_family, _sets = TREES, staticmethod(DiSkTrees)

    def _row_backwards(self) -> Iterator[tuple[int, int]]:
        return zip(range(self.n - 1, 0, -1), triangle_row_backwards(self.n - 2), strict=True)

    def _is_possible(self) -> bool:
        return self.k >= 1


@construction(
    source=FU_WANG, carries=[("size", "number_of_nodes", 1)], least=2, k=("column", "first_minus")
)
def rho(n: int, k: int) -> Definition:
    r"""
    Return the map onto ``DiSkTrees(n, k)``, from ``DiSkTrees(n - 1)`` with binary words.

    A tree whose first minus is j >= k takes a word of length j - k. One whose first minus is k - 1
    takes the empty word, and gets a plus node in front.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.rho(4, 1)(("((.+.)+.)", (1, 1)))
        (.-((.-.)+.))
    """
    return recurrence(pairs_for("rho", n, k), DiSkTrees(n, k), _PREPEND_PLUS, _RHO, undo_rho)


@construction(source=FU_WANG, carries=kept("number_of_nodes", "number_of_right_chains"), least=1)
def tau(n: Size = None) -> Definition:
    r"""
    Return the involution of ``DiSkTrees(n)`` that changes the signs on the root's right chain.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.tau()("((.+.)+(.-.))")
        ((.+.)-(.+.))
    """
    return Definition(DiSkTrees(n), DiSkTrees(n), trees.tau)
