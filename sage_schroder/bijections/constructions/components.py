"""Cut a path at its ground horizontals, and make each part a component of a permutation."""

from sage_schroder.bijections.chains import TraceSteps
from sage_schroder.bijections.declarations import Definition, Size, construction, shifted
from sage_schroder.families.paths.element import SchroderPath
from sage_schroder.families.paths.parents import PATHS, SchroderPaths
from sage_schroder.families.permutations.parents import PERMUTATIONS, SeparablePermutations
from sage_schroder.families.trees.parents import TREES
from sage_schroder.kernels import pieces

LENGTH = ("semilength", "size", 1)
_MARKED = ("number_of_ground_horizontals", "comp", 1)


def components(code: bytes) -> list[bytes]:
    """Return the codes of the direct summands of a tree."""
    return pieces.summands(code, ord("+"))


def steps_to_pieces(path: bytes) -> TraceSteps:
    """Yield the steps from a path to the trees of its parts."""
    parts = components(pieces.kappa(path))
    yield "cut at ground steps", tuple(PATHS.from_code(pieces.undo_kappa(p)) for p in parts)
    yield "make a chain of each part", tuple(map(TREES.from_code, parts))


def steps_to_permutation(name: str, code: bytes) -> TraceSteps:
    """Yield the step that makes a tree, and the step to its permutation."""
    yield name, TREES.from_code(code)
    yield "undo eta", PERMUTATIONS.from_code(code)


def _trace(path: SchroderPath) -> TraceSteps:
    yield from steps_to_pieces(PATHS.code_of(path))
    yield from steps_to_permutation("take the direct sum", pieces.kappa(PATHS.code_of(path)))


@construction(
    source="after a result of Claesson, Kitaev and Steingrímsson",
    carries=[LENGTH, _MARKED],
    ours=True,
    k=_MARKED,
)
def ground_horizontals_to_comp(n: Size = None, k: int | None = None) -> Definition:
    r"""
    Return a map from ``SchroderPaths(n, ground_horizontals=k)`` to
    ``SeparablePermutations(n + 1, comp=k + 1)``.

    Each part between two H on the axis becomes a component.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.ground_horizontals_to_comp()("UHDUDHUD")
        [3, 4, 1, 2, 6, 5]
    """
    images = SeparablePermutations(shifted(n, 1), comp=shifted(k, 1), nonempty=True)
    domain = SchroderPaths(n, ground_horizontals=k)
    return Definition(domain, images, pieces.kappa, pieces.undo_kappa, _trace)
