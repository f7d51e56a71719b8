"""The symmetries of the square on permutations, and the plain ones of paths and trees."""

from sage_schroder.bijections.declarations import Definition, Size, construction, kept
from sage_schroder.families.paths.parents import SchroderPaths
from sage_schroder.families.permutations.element import SeparablePermutation
from sage_schroder.families.permutations.parents import SeparablePermutations
from sage_schroder.families.trees.parents import DiSkTrees
from sage_schroder.kernels import involutions

SYMMETRY = "a symmetry"
_BACKWARDS = bytes.maketrans(b"UD", b"DU")
_RECORDS = [
    f"number_of_{way}_{kind}"
    for way in ("left_to_right", "right_to_left")
    for kind in ("maxima", "minima")
]


def _records_go_to(*places: int) -> list[tuple[str, str]]:
    return [(name, _RECORDS[place]) for name, place in zip(_RECORDS, places, strict=True)]


def _mirrored(steps: bytes) -> bytes:
    return steps[::-1].translate(_BACKWARDS)


@construction(source=SYMMETRY, carries=[*kept("size"), *_records_go_to(2, 3, 0, 1)])
def reverse(n: Size = None) -> Definition:
    r"""
    Return the involution of ``SeparablePermutations(n)`` that reads a permutation from the right.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.reverse()("1342")
        [2, 4, 3, 1]
    """
    sets = SeparablePermutations(n, nonempty=n is None)
    return Definition(sets, sets, SeparablePermutation.reverse, on_codes=False)


@construction(
    source=SYMMETRY,
    carries=[*kept("size"), ("iar", "idr"), ("idr", "iar"), *_records_go_to(1, 0, 3, 2)],
)
def complement(n: Size = None) -> Definition:
    r"""
    Return the involution of ``SeparablePermutations(n)`` that puts n + 1 - i for each entry i.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.complement()("1342")
        [4, 2, 1, 3]
    """
    sets = SeparablePermutations(n, nonempty=n is None)
    return Definition(sets, sets, involutions.opposite)


@construction(
    source=SYMMETRY,
    carries=[
        *kept("size", "comp", "number_of_inversions", "number_of_descents"),
        *_records_go_to(3, 1, 2, 0),
    ],
)
def inverse(n: Size = None) -> Definition:
    r"""
    Return the involution of ``SeparablePermutations(n)`` that inverts a permutation.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.inverse()("1342")
        [1, 4, 2, 3]
    """
    sets = SeparablePermutations(n, nonempty=n is None)
    return Definition(sets, sets, SeparablePermutation.inverse, on_codes=False)


@construction(
    source=SYMMETRY,
    carries=kept(
        "semilength",
        "number_of_hills",
        "number_of_peaks",
        "number_of_valleys",
        "number_of_horizontals",
        "number_of_ground_horizontals",
        "number_of_raised_horizontals",
        "height",
        "area",
    ),
    k=("number_of_hills", "number_of_hills"),
)
def mirror(n: Size = None, k: int | None = None) -> Definition:
    r"""
    Return the involution of ``SchroderPaths(n, k)`` that reflects a path from left to right.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.mirror()("HUUDHD")
        UHUDDH
    """
    return Definition(SchroderPaths(n, k), SchroderPaths(n, k), _mirrored)


@construction(source=SYMMETRY, carries=kept("number_of_nodes", "number_of_right_chains"), least=1)
def opposite_signs(n: Size = None) -> Definition:
    r"""
    Return the involution of ``DiSkTrees(n)`` that changes every sign.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.opposite_signs()("((.+.)+(.-.))")
        ((.-.)-(.+.))
    """
    return Definition(DiSkTrees(n), DiSkTrees(n), involutions.opposite)
