"""The iar decomposition of a tree, which matches the hill decomposition of a path."""

from sage_schroder.bijections.chains import TraceSteps
from sage_schroder.bijections.constructions.components import (
    LENGTH,
    components,
    steps_to_permutation,
    steps_to_pieces,
)
from sage_schroder.bijections.declarations import (
    FU_WANG,
    Definition,
    Size,
    construction,
    kept,
    shifted,
)
from sage_schroder.families.paths.element import SchroderPath
from sage_schroder.families.paths.parents import PATHS, SchroderPaths
from sage_schroder.families.permutations.element import SeparablePermutation
from sage_schroder.families.permutations.parents import PERMUTATIONS, SeparablePermutations
from sage_schroder.families.trees.parents import TREES
from sage_schroder.kernels import paths, pieces

_SOURCE = f"for a question of {FU_WANG}"
_HILLS = ("number_of_hills", "iar", 1)


def _trace_direct(path: SchroderPath) -> TraceSteps:
    flipped = paths.flip(PATHS.code_of(path))
    yield "exchange hills and ground steps", PATHS.from_code(flipped)
    yield from steps_to_pieces(flipped)
    yield from steps_to_permutation("assemble", pieces.assemble(components(pieces.kappa(flipped))))


def _trace_iar_to_comp(w: SeparablePermutation) -> TraceSteps:
    code = PERMUTATIONS.code_of(w)
    parts = pieces.disassemble(code)
    yield "eta", TREES.from_code(code)
    yield "take apart", tuple(map(TREES.from_code, parts))
    yield from steps_to_permutation("take the direct sum", pieces.add_up(parts))


@construction(source=_SOURCE, carries=[LENGTH, _HILLS], ours=True, k=_HILLS)
def hills_to_iar_direct(n: Size = None, k: int | None = None) -> Definition:
    r"""
    Return a map from ``SchroderPaths(n, k)`` to ``SeparablePermutations(n + 1, k + 1)`` that does
    not go through the smaller sizes.

    The parts of the hill decomposition become those of the iar decomposition.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.hills_to_iar_direct()("HUDUUDDUD")
        [1, 4, 6, 5, 3, 2]
    """
    return Definition(
        SchroderPaths(n, k),
        SeparablePermutations(shifted(n, 1), shifted(k, 1), nonempty=True),
        (paths.flip, pieces.kappa, components, pieces.assemble),
        (pieces.disassemble, pieces.add_up, pieces.undo_kappa, paths.flip),
        _trace_direct,
    )


@construction(
    source=_SOURCE,
    carries=[*kept("size", "number_of_descents"), ("iar", "comp")],
    ours=True,
    k=("iar", "comp"),
)
def iar_to_comp(n: Size = None, k: int | None = None) -> Definition:
    r"""
    Return a map from ``SeparablePermutations(n, k)`` to ``SeparablePermutations(n, comp=k)``.

    It takes the direct sum of the iar decomposition, and keeps the number of descents. It is not an
    involution.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.iar_to_comp()("146532")
        [2, 1, 5, 4, 3, 6]
    """
    domain = SeparablePermutations(n, iar=k, nonempty=n is None)
    codomain = SeparablePermutations(n, comp=k, nonempty=n is None)
    if n == 0:
        return Definition(domain, codomain, (), ())
    there, back = (pieces.disassemble, pieces.add_up), (components, pieces.assemble)
    return Definition(domain, codomain, there, back, _trace_iar_to_comp)
