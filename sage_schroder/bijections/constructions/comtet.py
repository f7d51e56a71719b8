"""The involution that exchanges the two Comtet statistics, iar and comp."""

from sage_schroder.bijections.chains import TraceSteps
from sage_schroder.bijections.constructions.components import components
from sage_schroder.bijections.declarations import (
    FU_LIN_WANG,
    Definition,
    Size,
    construction,
    kept,
)
from sage_schroder.families.permutations.element import SeparablePermutation
from sage_schroder.families.permutations.parents import PERMUTATIONS, SeparablePermutations
from sage_schroder.families.trees.parents import TREES
from sage_schroder.kernels import comtet, pieces, trees
from sage_schroder.support.budget import afford, operations

_FEW_STEPS = 20  # these cost less than reading the permutation, and a sweep should not pay to ask


def _set_aside(code: bytes) -> tuple[int, bytes, int]:
    """Return how many entries 1, 2, ... begin a permutation, the rest, and the steps it takes."""
    parts = components(code)
    fixed = next((i for i, part in enumerate(parts) if part != b"."), len(parts) - 1)
    steps = len(parts) - trees.measure(code, "first_minus")
    return fixed, pieces.add_up(parts[fixed:]) if fixed else code, steps


def _put_back(fixed: int, rest: bytes) -> bytes:
    return pieces.add_up([b"."] * fixed + components(rest)) if fixed else rest


def _exchanged(code: bytes) -> bytes:
    if not code:
        return code
    fixed, rest, steps = _set_aside(code)
    if abs(steps) > _FEW_STEPS:
        afford("exchanging iar and comp", operations(2 * abs(steps) * len(code)))
    return _put_back(fixed, comtet.take_steps(rest, steps)) if steps else code


def _trace(w: SeparablePermutation) -> TraceSteps:
    code = PERMUTATIONS.code_of(w)
    fixed, rest, steps = _set_aside(code) if code else (0, code, 0)
    if not steps:
        yield "iar is comp", w
        return
    afford("this trace", operations(40 * abs(steps) * len(code)), abs(steps) * len(code))
    yield "eta", TREES.from_code(code)
    if fixed:
        yield "set the first entries aside", TREES.from_code(rest)
    for _ in range(abs(steps)):
        rest = comtet.take_steps(rest, 1 if steps > 0 else -1)
        yield "step" if steps > 0 else "inverse step", TREES.from_code(rest)
    if fixed:
        yield "put them back", TREES.from_code(_put_back(fixed, rest))
    yield "undo eta", PERMUTATIONS.from_code(_put_back(fixed, rest))


@construction(
    source=f"{FU_LIN_WANG}, section 3",
    carries=[
        *kept("size"),
        ("iar", "comp"),
        ("comp", "iar"),
        *kept("number_of_descents", "descent_bottoms"),
        *kept("left_to_right_maxima", "left_to_right_minima"),
    ],
)
def comtet_involution(n: Size = None) -> Definition:
    r"""
    Return the involution of ``SeparablePermutations(n)`` that exchanges ``iar`` and ``comp``.

    It is due to Fu, Lin and Wang, and the name is ours. The values of the left-to-right maxima, of
    the left-to-right minima and of the descent bottoms stay, and so does avoidance of 312.

    ALGORITHM:

    First entries 1, 2, ..., m stay as they are. On the tree of the rest, each step takes one from
    comp and gives it to iar, or the reverse. A step is linear at worst, so the cost is at most the
    length times the difference of iar and comp: quadratic, but linear on a random permutation.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.comtet_involution().trace("2134")
        start    [2, 1, 3, 4]
        eta      (((.-.)+.)+.)
        step     (((.+.)-.)+.)
        step     (((.+.)+.)-.)
        undo eta [2, 3, 4, 1]
    """
    sets = SeparablePermutations(n, nonempty=n is None)
    return Definition(sets, sets, _exchanged, trace=_trace)
