"""The paper's bijection: take a path apart with Phi, and put a tree together with rho."""

import re

from sage_schroder.bijections.chains import TraceSteps
from sage_schroder.bijections.declarations import (
    FU_WANG,
    Definition,
    Size,
    construction,
    shifted,
)
from sage_schroder.families.paths.element import SchroderPath
from sage_schroder.families.paths.parents import PATHS, SchroderPaths
from sage_schroder.families.permutations.element import SeparablePermutation
from sage_schroder.families.permutations.parents import SeparablePermutations
from sage_schroder.families.trees.element import DiSkTree
from sage_schroder.families.trees.parents import TREES, DiSkTrees
from sage_schroder.kernels.path_builder import END, PREPEND, path_of_history
from sage_schroder.kernels.path_peeler import history_of_path
from sage_schroder.kernels.rho import history_of_tree, tree_of_history
from sage_schroder.support.budget import afford, operations

_MOVE = re.compile(b"[\0\1]*[%c%c]" % (PREPEND, END))
_FIRST_MINUS, _IAR = ("number_of_hills", "first_minus", 1), ("number_of_hills", "iar", 1)


def _path_code(code: bytes) -> bytes:
    return path_of_history(history_of_tree(code), len(code) // 2)


_KERNELS = (history_of_path, tree_of_history), _path_code


def _stages(path: SchroderPath) -> TraceSteps:
    """Yield, for each size, the word that leads to it, with the path and the tree of that size."""
    n = int(path.semilength())
    afford("this trace", operations(35 * n**2), 2 * n**2)
    history = history_of_path(PATHS.code_of(path))
    yield "empty", (PATHS.from_code(b""), TREES.from_code(b"."))
    for size, move in enumerate(_MOVE.finditer(history), 1):
        name = "prepend UD" if move[0][-1] == PREPEND else f"word {tuple(move[0][:-1])}"
        so_far = history[: move.end()]
        steps, code = path_of_history(so_far, size), tree_of_history(so_far)
        yield name, (PATHS.from_code(steps), TREES.from_code(code))


def _trace_to_tree(path: SchroderPath) -> TraceSteps:
    yield from _stages(path)
    yield "take the tree", path.to_di_sk_tree()


def _trace_from_tree(tree: DiSkTree) -> TraceSteps:
    path = tree.to_schroder_path()
    yield from _stages(path)
    yield "take the path", path


def _trace_to_permutation(path: SchroderPath) -> TraceSteps:
    yield from _trace_to_tree(path)
    yield "undo eta", path.to_separable_permutation()


def _trace_from_permutation(w: SeparablePermutation) -> TraceSteps:
    yield "eta", w.to_di_sk_tree()
    yield from _trace_from_tree(w.to_di_sk_tree())


@construction(
    source=FU_WANG, carries=[("semilength", "number_of_nodes"), _FIRST_MINUS], k=_FIRST_MINUS
)
def hills_to_first_minus(n: Size = None, k: int | None = None) -> Definition:
    r"""
    Return the paper's map from ``SchroderPaths(n, k)`` to ``DiSkTrees(n + 1, k + 1)``.

    The tree is built by :func:`rho` from the words by which :func:`Phi` builds the path. Both
    directions take linear time.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.hills_to_first_minus().trace("UDUHD")
        start         UDUHD
        empty         (ε, .)
        prepend UD    (UD, (.+.))
        word (1,)     (UHD, (.-(.+.)))
        prepend UD    (UDUHD, ((.+.)-(.+.)))
        take the tree ((.+.)-(.+.))
    """
    sets = SchroderPaths(n, k), DiSkTrees(shifted(n, 1), shifted(k, 1))
    return Definition(*sets, *_KERNELS, _trace_to_tree, _trace_from_tree)


@construction(source=FU_WANG, carries=[("semilength", "size", 1), _IAR], k=_IAR)
def hills_to_iar(n: Size = None, k: int | None = None) -> Definition:
    r"""
    Return the paper's map from ``SchroderPaths(n, k)`` to ``SeparablePermutations(n + 1, k + 1)``.

    It is :func:`hills_to_first_minus` followed by the inverse of :func:`eta`.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: f = bijections.hills_to_iar(3, 1); f
        Bijection hills_to_iar:
          From: Schröder paths of semilength 3 with 1 hill
          To:   Separable permutations of length 4 with iar 2
        sage: f("UDUHD"), (~f)([3, 4, 1, 2])
        ([3, 4, 1, 2], UDUHD)
    """
    sets = SchroderPaths(n, k), SeparablePermutations(shifted(n, 1), shifted(k, 1), nonempty=True)
    return Definition(*sets, *_KERNELS, _trace_to_permutation, _trace_from_permutation)
