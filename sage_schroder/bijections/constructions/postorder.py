"""The involution that exchanges the two post-orders of a di-sk tree."""

from sage_schroder.bijections.chains import TraceSteps
from sage_schroder.bijections.declarations import (
    FU_LIN_WANG,
    Definition,
    Size,
    construction,
    kept,
)
from sage_schroder.families.trees.element import DiSkTree
from sage_schroder.families.trees.parents import TREES, DiSkTrees
from sage_schroder.kernels import involutions, trees


def _trace(tree: DiSkTree) -> TraceSteps:
    """Show the root's own step. The same has been done at each node beneath it."""
    code = TREES.code_of(tree)
    if tree.number_of_nodes():
        middle = trees.subtree_start(code, len(code) - 1)
        parts = [code[:middle], code[middle:-1]]
        yield "take off the root", tuple(map(TREES.from_code, parts))
        images = tuple(TREES.from_code(involutions.theta(part)) for part in parts)
        yield "map each subtree", images
        if b"." not in parts:
            yield "exchange them", images[::-1]
    yield "join, with a sign that fits", TREES.from_code(involutions.theta(code))


@construction(
    source=f"{FU_LIN_WANG}, section 4",
    carries=[*kept("number_of_nodes"), ("pop", "rpop"), ("rpop", "pop")],
    least=1,
)
def postorder_involution(n: Size = None) -> Definition:
    r"""
    Return Fu, Lin and Wang's theta, the involution of ``DiSkTrees(n)`` that exchanges ``pop`` and
    ``rpop``.

    The subtrees of a node are mapped, and change places unless one is empty. The node keeps its
    sign if it has no right child, and otherwise opposes that child. This takes linear time.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.postorder_involution().trace("((.+.)+(.-.))")
        start                       ((.+.)+(.-.))
        take off the root           ((.+.), (.-.))
        map each subtree            ((.+.), (.-.))
        exchange them               ((.-.), (.+.))
        join, with a sign that fits ((.-.)-(.+.))
    """
    return Definition(DiSkTrees(n), DiSkTrees(n), involutions.theta, trace=_trace)
