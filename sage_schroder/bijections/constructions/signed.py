"""The signed bijection for the (u,v) recurrence: cancel marked paths, then lift the rest."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import Any, SupportsIndex

from sage_schroder.bijections.constructions.lifting import HILLS, LONGER, PREPEND_HILL, PSI
from sage_schroder.bijections.constructions.recurrences import recurrence
from sage_schroder.bijections.declarations import (
    FU_WANG,
    Definition,
    construction,
    kept,
)
from sage_schroder.bijections.tuple_sets.pair_sets import Pairs, pairs_for
from sage_schroder.bijections.tuple_sets.pairs import MarkedPath, Pair
from sage_schroder.families.paths.element import SchroderPath
from sage_schroder.families.paths.language import RaisedStartLanguage
from sage_schroder.families.paths.numbers import triangle_entry, triangle_row_backwards
from sage_schroder.families.paths.parents import PATHS, LittleSchroderPaths, SchroderPaths
from sage_schroder.kernels import paths
from sage_schroder.kernels.path_peeler import undo_psi
from sage_schroder.sets.coded import CodedSet
from sage_schroder.statistics.conditions import Condition
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import integer, natural
from sage_schroder.support.budget import afford, operations

_SOURCE = f"for a question of {FU_WANG}"


class MarkedPaths(Pairs):
    """The paths of semilength n - 1 with k hills left unmarked, and at least one marked."""

    Element = MarkedPath
    name, _has_first_term, _shortest, _radix = "cancellation", False, 1, 4

    def _repr_(self) -> str:
        return f"Marked paths for the entry ({self.n}, {self.k})"

    def _image_set(self) -> Any:
        return SchroderPaths(self.n - 1, self.k + 1 if self.k >= 0 else -1)

    def _sample(self, random: Random) -> Pair:
        self._afford_blocks()
        return self._unrank(random.randrange(self._count()))


class FixedPoints(MarkedPaths):
    """
    The marked paths that do not cancel: a little path, the last marked hill, and any rest.

    They go by the semilength of the little path, its hills, its rank, that of the rest, the marks.
    """

    name, _radix = "weighted_Psi", 3

    def _repr_(self) -> str:
        return f"Marked paths for the entry ({self.n}, {self.k}) that do not cancel"

    def _count(self) -> int:
        return self._weighted_row_sum(2)  # the signed sum, with 2 - u + v at u = v = 1

    def _why_not(self, pair: Any) -> str | None:
        path, marks = pair.data
        is_fixed = paths.cancel(PATHS.code_of(path), marks)[1] == marks
        return None if is_fixed else "it has an H on the axis before its last marked hill"

    def _blocks(self) -> Iterator[tuple[Any, int]]:
        for size in range(self.n - 1 - self.k if self.k >= 0 else 0):
            rests = triangle_entry(self.n - 2 - size, self.k)
            for hills, count in enumerate(reversed(list(triangle_row_backwards(size, u=0)))):
                yield (size, hills), count * rests

    def _afford_blocks(self) -> None:
        """There is a block for each entry of a triangle."""
        afford("ranking these marked paths", operations(self.n**3 // 2), self.n**2 // 4)

    def _length_in(self, key: Any) -> int:
        return key[1] + 1

    def _factors(self, key: Any) -> Sequence[Any]:
        return LittleSchroderPaths(*key), SchroderPaths(self.n - 2 - key[0], self.k)

    def _split(self, pair: Pair) -> tuple[Any, Sequence[Any]]:
        path, marks = pair.data
        steps, hill = PATHS.code_of(path), path.hills()[len(marks) - 1]
        little, rest = PATHS.from_code(steps[:hill]), PATHS.from_code(steps[hill + 2 :])
        return (little.semilength(), len(marks) - 1), (little, rest)

    def _objects(self, key: object, start: int) -> Iterator[SchroderPath]:
        littles, rests = self._factors(key)
        first, skipped = divmod(start, int(rests.cardinality()))
        for little in littles.iterator_range(first):
            for rest in rests.iterator_range(skipped):
                yield PATHS.from_code(PATHS.code_of(little) + b"UD" + PATHS.code_of(rest))
            skipped = 0

    def _sample(self, random: Random) -> Pair:
        return Pairs._sample(self, random)


@stored_name("bijections.RaisedStartPaths")
class RaisedStartPaths(CodedSet):
    r"""
    The paths of ``SchroderPaths(n, k)`` that begin with neither UD nor H, in the same order.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.RaisedStartPaths(3, 1).list()
        [UHDUD, UUDDUD]
    """

    @staticmethod
    def __classcall_private__(cls: type, n: SupportsIndex, k: SupportsIndex) -> "RaisedStartPaths":
        return CodedSet.__classcall__(cls, natural(n, "the size n", 1), integer(k, "k"))

    def __init__(self, n: int, k: int) -> None:
        self.k, self._ambient = k, SchroderPaths(n, k)
        raised = Condition(_has_a_raised_start, bool, lambda path: "it begins with one of them")
        CodedSet.__init__(self, PATHS, n, (*self._ambient.conditions, raised))
        self.planner.closed_form = RaisedStartLanguage(n, k)

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("bijections.RaisedStartPaths", self.n, self.k)

    def _repr_(self) -> str:
        return f"{self._ambient} that begin with neither UD nor H"


def _has_a_raised_start(path: SchroderPath) -> bool:
    return not PATHS.code_of(path).startswith((b"UD", b"H"))


@construction(source=_SOURCE, carries=kept("size", "u_degree", "v_degree"), ours=True, least=1)
def cancellation(n: int, k: int) -> Definition:
    r"""
    Return the involution on the marked paths for the entry (n, k) that reverses their signs.

    Left of the last marked hill, the first H on the axis or hill marked 3 becomes the other. A
    marked path with neither is fixed.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: f = bijections.cancellation(5, 1)
        sage: x = f(("HUDUDUD", (2, 1))); x
        (UDUDUDUD, (3, 2, 1))
        sage: x.weight(), f(x).weight()
        (-u*v, u*v)
    """
    marked = pairs_for("cancellation", n, k)

    def cancel(pair: MarkedPath) -> MarkedPath:
        steps, marks = paths.cancel(PATHS.code_of(pair.data[0]), pair.data[1])
        return marked.make(PATHS.from_code(steps), marks)

    return Definition(marked, marked, cancel, on_codes=False)


@construction(
    source=_SOURCE,
    carries=[
        LONGER,
        ("u_degree", "number_of_ground_horizontals"),
        ("v_degree", "number_of_raised_horizontals"),
        ("weight", "weight"),
    ],
    ours=True,
    least=1,
    k=HILLS,
)
def weighted_Psi(n: int, k: int) -> Definition:
    r"""
    Return the map from the fixed points of :func:`cancellation` to the paths of
    ``SchroderPaths(n, k)`` that begin with neither UD nor H. It keeps the weight.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.weighted_Psi(5, 1)(("UDUDHUD", (2, 1)))
        UUDHDHUD
    """
    sets = pairs_for("weighted_Psi", n, k), RaisedStartPaths(n, k)
    return recurrence(*sets, PREPEND_HILL, PSI, undo_psi)
