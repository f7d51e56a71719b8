"""Read the rows of a path level by level."""

from itertools import islice

from sage_schroder.bijections.chains import TraceSteps
from sage_schroder.bijections.declarations import Definition, Size, construction, kept
from sage_schroder.families.paths.element import SchroderPath
from sage_schroder.families.paths.parents import PATHS, SchroderPaths
from sage_schroder.kernels import qt
from sage_schroder.support.budget import afford, operations


def _trace(path: SchroderPath) -> TraceSteps:
    afford("this trace", operations(1000 * path.semilength()), 200 * path.semilength())
    rows, level, lengths = [], 0, [0] * (path.height() + 1)
    for step in path:
        if step != "D":
            rows.append(f"{step}{level}")
        level += (step == "U") - (step == "D")
        lengths[level] += 1
    image = PATHS.from_code(qt.zeta(PATHS.code_of(path)))
    letters = iter(image)
    yield "rows, with their levels", " ".join(rows)
    yield "a word for each level", " ".join("".join(islice(letters, m)) for m in lengths[::-1])
    yield "join the words", image


@construction(
    source="Egge, Haglund, Killpatrick and Kremer, Electron. J. Combin. 10 (2003) R16",
    carries=[*kept("semilength", "number_of_horizontals"), ("dinv", "area"), ("area", "bounce")],
    proved=False,
)
def zeta(n: Size = None) -> Definition:
    r"""
    Return the bijection of ``SchroderPaths(n)`` that takes (dinv, area) to (area, bounce).

    For each level k, from the highest down, go through the U and H of the path from the right, and
    write U for a U that ends at k, D for one that starts there, and H for an H there. Both
    directions take linear time.

    The idea is that of Egge, Haglund, Killpatrick and Kremer. This form of it has not been compared
    with theirs, and is only checked by computation.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.zeta().trace("UUDHDUD")
        start                   UUDHDUD
        rows, with their levels 'U0 U1 H1 U0'
        a word for each level   'U UHDU DD'
        join the words          UUHDUDD
    """
    return Definition(SchroderPaths(n), SchroderPaths(n), qt.zeta, qt.undo_zeta, _trace)
