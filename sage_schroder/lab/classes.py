"""Pattern classes among all permutations."""

from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from random import Random
from typing import TYPE_CHECKING, SupportsIndex

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.combinat.permutation import Permutation, Permutations
from sage.structure.parent import Parent

from sage_schroder import limits
from sage_schroder.families.permutations.parents import SeparablePermutations
from sage_schroder.families.permutations.statistics import number_of_occurrences
from sage_schroder.notation.patterns import read_basis
from sage_schroder.notation.permutations import read_permutation
from sage_schroder.sets.elements import shortened
from sage_schroder.sets.finite import FiniteSet, mismatch
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import natural
from sage_schroder.support.environment import require

if TYPE_CHECKING:
    from permuta import Perm


class _Avoiders(FiniteSet):
    """A class that Permuta lists, in lexicographic order."""

    element_type = Permutation

    def __init__(self, n: int, basis: tuple[tuple[int, ...], ...]) -> None:
        self.n, self._basis = n, basis
        self._permuta = require("permuta", "a class that is not separable")
        Parent.__init__(self, facade=Permutations(), category=FiniteEnumeratedSets())

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("lab.avoiders", self.n, list(map(list, self._basis)))

    def _repr_(self) -> str:
        patterns = ", ".join(str(list(pattern)) for pattern in self._basis)
        patterns = shortened(patterns, f"{len(self._basis)} patterns")
        return f"Permutations of length {self.n} avoiding {patterns}"

    def _perm(self, entries: Iterable[int]) -> "Perm":
        return self._permuta.Perm([entry - 1 for entry in entries])

    @cached_property
    def _listing(self) -> "array[int]":
        """The entries of all the elements in a row, which takes a tenth of Permuta's memory."""
        limits.check_limit(self.n, limits.SUBCLASS_SIZE, "the length in a pattern class")
        # Permuta shares each class that it has made, with all its elements, until told to forget.
        self._permuta.Av.clear_cache()
        listed = self._permuta.Av(list(map(self._perm, self._basis)))
        self._permuta.Av.clear_cache()
        counts = [1]
        for n in range(1, self.n):
            counts.append(listed.count(n))
            if _expected_load(counts, self.n) > limits.AVOIDERS:
                raise limits.LimitError(
                    f"a class that Permuta lists is limited to {limits.AVOIDERS} permutations, and "
                    f"from the {counts[n]} of length {n} it seems that {self} need more"
                )
        ordered = sorted(listed.of_length(self.n), key=tuple)
        return array("I", chain.from_iterable(ordered))

    def _row(self, rank: int) -> list[int]:
        return [entry + 1 for entry in self._listing[rank * self.n : (rank + 1) * self.n]]

    def _read(self, x: object) -> Permutation:
        return Permutation(read_permutation(x, largest=self.n), check=False)

    def _why_not(self, w: Permutation) -> str | None:
        objection = mismatch("length", len(w), self.n)
        for pattern in () if objection else self._basis:
            if self._perm(w).contains(self._perm(pattern)):
                return f"it contains the pattern {list(pattern)}"
        return objection

    def _count(self) -> int:
        return len(self._listing) // self.n if self.n else 1

    def _elements(self, start: int, stop: int | None) -> Iterator[Permutation]:
        for rank in range(self._count())[start:stop]:
            yield Permutation(self._row(rank), check=False)

    def _rank(self, w: Permutation) -> int:
        return bisect_left(range(self._count()), list(w), key=self._row)

    def _sample(self, random: Random) -> Permutation:
        return self._unrank(random.randrange(self._count()))


def _expected_load(counts: list[int], length: int) -> float:
    """
    Estimate the permutations that Permuta keeps on its way from these counts to a length.

    A long one counts for more, as its memory does. Ratios of counts are about linear in 1/n, for
    polynomial and exponential growth alike; a class that is still small may be neither.
    """
    n = len(counts) - 1
    load = sum(count * (m + 30) / 40 for m, count in enumerate(counts))
    if load < 10**4 or not counts[n]:
        return load
    ratio, count = counts[n] / counts[n - 1], float(counts[n])
    slope = (ratio - counts[n - 1] / counts[n - 2]) * (n - 1)
    for m in range(n + 1, length + 1):
        count *= max(ratio + slope * (m - n) / m, 0)
        load += count * (m + 30) / 40
    return load


@stored_name("lab.avoiders")
def avoiders(n: SupportsIndex, patterns: object) -> Parent:
    r"""
    Return the enumerated set of all permutations of length ``n`` that avoid the ``patterns``.

    If they are all separable, this is a subclass of ``SeparablePermutations(n)``, in its order, and
    nothing is listed. Otherwise Permuta lists them, which needs the extra ``permuta``, and they are
    in lexicographic order. With no pattern it is ``Permutations(n)``. The ``patterns`` are one, any
    finite collection, text such as ``"1324_2143"``, or an ``Av`` or a ``Basis`` of Permuta's.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.avoiders(100, ["231"]).cardinality() == catalan_number(100)
        True
        sage: lab.avoiders(6, ["2413", "4213"]).cardinality()  # optional - permuta
        394
    """
    n, basis = natural(n, "the length"), read_basis(patterns)
    if not basis:
        return Permutations(n)
    if all(any(number_of_occurrences(w, b) for b in basis) for w in ([2, 4, 1, 3], [3, 1, 4, 2])):
        return SeparablePermutations(n, avoiding=basis)
    return _Avoiders(n, tuple(sorted(set(map(tuple, basis)))))
