"""The elements of a set as rows of integers."""

from array import array
from collections.abc import Iterator
from typing import Any, SupportsIndex

from sage_schroder.sets.family import Family, OfOneSize, Rows
from sage_schroder.support.arguments import natural, optional_integer
from sage_schroder.support.environment import require

_ENTRIES_PER_BATCH = 1 << 17


def rows_of(family: Family, purpose: str) -> Rows:
    """Return how a family writes its rows, or refuse."""
    if family.rows is None:
        raise ValueError(f"{purpose} is for paths and permutations, not for {family.name}")
    return family.rows


def arrays(
    parent: OfOneSize,
    start: SupportsIndex | None = None,
    stop: SupportsIndex | None = None,
    rows: SupportsIndex | None = None,
) -> Iterator[Any]:
    r"""
    Return an iterator over NumPy arrays that hold the elements in rank order, one to a row.

    A row has the entries of a permutation, or the rises 1, 0 and -1 of a path, padded with 2 to
    twice the semilength. The rises of a lattice path are padded to its width, with one more than
    the greatest rise. Each array is new, and its type is ``int32``.

    INPUT:

    - ``start``, ``stop`` -- ranks, as in a slice
    - ``rows`` -- the most rows in one array; the default keeps it within half a megabyte

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, SeparablePermutations
        sage: next(SchroderPaths(2).arrays(0, 3))  # optional - numba
        array([[ 0,  0,  2,  2],
               [ 0,  1, -1,  2],
               [ 1, -1,  0,  2]], dtype=int32)
        sage: P = SeparablePermutations(8)
        sage: sum(int((rows[:, 0] == 1).sum()) for rows in P.arrays())  # optional - numba
        1806
    """
    form = rows_of(parent.family, "arrays()")
    numpy = _numpy()
    start, stop = (optional_integer(bound, "a rank") for bound in (start, stop))
    if min(start or 0, stop or 0) < 0:
        start, stop, _ = slice(start, stop).indices(parent.language.cardinality())
    width = form.width(parent.n)
    fitting = max(_ENTRIES_PER_BATCH // max(width, 1), 1)
    most = fitting if rows is None else natural(rows, "the number of rows", least=1)

    def gathered() -> Iterator[Any]:
        """The first batches are small, and are put together."""
        waiting: list[Any] = []
        count = 0
        for batch in parent.language.batches(start or 0, stop, min(most, fitting)):
            entries = form.decode(batch, parent.n) if width else array("i")
            part = numpy.frombuffer(entries, numpy.intc).reshape(len(batch[1]) // 2, width)
            if count + len(part) > most:
                yield waiting[0] if len(waiting) == 1 else numpy.concatenate(waiting)
                waiting, count = [], 0
            waiting.append(part)
            count += len(part)
        if waiting:
            yield numpy.concatenate(waiting)

    return gathered()


def _numpy() -> Any:
    try:
        import numpy
    except ImportError:
        require("numba", "arrays() uses NumPy, and so it")
        raise
    return numpy
