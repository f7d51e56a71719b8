"""The recurrences on paths: lift the first hills, as a word says."""

from collections.abc import Iterator

from sage_schroder.bijections.constructions.recurrences import Stage, recurrence
from sage_schroder.bijections.declarations import FU_WANG, Definition, construction
from sage_schroder.bijections.tuple_sets.pair_sets import Pairs, pairs_for
from sage_schroder.families.paths.numbers import triangle_row_backwards
from sage_schroder.families.paths.parents import LittleSchroderPaths, SchroderPaths
from sage_schroder.kernels.path_builder import lift_hills
from sage_schroder.kernels.path_peeler import undo_phi, undo_psi

PREPEND_HILL: Stage = ("prepend a hill", lambda steps, _: b"UD" + steps)
_PHI: list[Stage] = [
    ("lift", lambda steps, word: lift_hills(steps, bytes(len(word)), False)),
    ("flatten or reverse marked hills", lambda steps, word: lift_hills(steps, word, False, False)),
    ("level new hills", lambda steps, word: lift_hills(steps, word, False)),
]
PSI: list[Stage] = [
    ("lift", lambda steps, word: lift_hills(steps, bytes(len(word) - 1) + word[-1:], True)),
    ("flatten or reverse marked hills", lambda steps, word: lift_hills(steps, word, True, False)),
    ("remove an early closure", lambda steps, word: lift_hills(steps, word, True)),
]
LONGER, HILLS = ("size", "semilength", 1), ("column", "number_of_hills")


class _OfPhi(Pairs):
    name = "Phi"


class _OfPsi(Pairs):
    name, _shortest, _radix = "Psi", 1, 3
    _sets = staticmethod(LittleSchroderPaths)

    def _row_backwards(self) -> Iterator[tuple[int, int]]:
        row = triangle_row_backwards(self.n - 1, u=0)
        return zip(range(self.n - 1, -1, -1), row, strict=True)


def _large(n: int, k: int) -> Definition:
    return recurrence(pairs_for("Phi", n, k), SchroderPaths(n, k), PREPEND_HILL, _PHI, undo_phi)


def _little(n: int, k: int) -> Definition:
    return recurrence(
        pairs_for("Psi", n, k), LittleSchroderPaths(n, k), PREPEND_HILL, PSI, undo_psi
    )


@construction(source=FU_WANG, carries=[LONGER], least=1, k=HILLS)
def Phi(n: int, k: int) -> Definition:
    r"""
    Return the map onto ``SchroderPaths(n, k)``, from paths of semilength n - 1 with binary words.

    A path with j >= k hills takes a word of length j - k, and :func:`phi` is applied to its part
    before the last k hills. A path with k - 1 hills takes the empty word, and gets a hill in front.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: f = bijections.Phi(4, 1)
        sage: f(("UDUDUD", (1, 0))), f(("HUHD", ()))
        (UHUDDUD, UDHUHD)
        sage: f.domain().cardinality() == f.codomain().cardinality()
        True
    """
    return _large(n, k)


@construction(source=FU_WANG, carries=[LONGER], least=1)
def phi(n: int) -> Definition:
    r"""
    Return the map onto ``SchroderPaths(n, 0)``, from paths of semilength n - 1 with a binary digit
    for each hill.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.phi(2)(("UD", (1,)))
        UHD
        sage: bijections.phi(2)(("UD", (2,)))
        Traceback (most recent call last):
        ...
        ValueError: digit 1 of the word must be 0 or 1, not 2
    """
    return _large(n, 0)


@construction(source=FU_WANG, carries=[LONGER], least=1, k=HILLS)
def Psi(n: int, k: int) -> Definition:
    r"""
    Return the map onto ``LittleSchroderPaths(n, k)``, from little paths of semilength n - 1.

    A path with j > k hills takes a word of length j - k, as in :func:`psi`. A path with k - 1 hills
    takes the empty word, and gets a hill in front.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.Psi(4, 1)(("UDUDUD", (2, 1)))
        UUDHDUD
    """
    return _little(n, k)


@construction(source=FU_WANG, carries=[LONGER], least=1)
def psi(n: int) -> Definition:
    r"""
    Return the map onto ``LittleSchroderPaths(n, 0)``, from little paths of semilength n - 1 with a
    digit for each hill: 0, 1 or 2, but 0 or 1 for the last.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.psi(3)(("UDUD", (1, 0)))
        UUHDD
    """
    return _little(n, 0)
