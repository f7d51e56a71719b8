"""The operations that stay within the separable permutations: symmetries and sums."""

from typing import Any, Self

from sage.combinat.combinatorial_map import combinatorial_map
from sage.combinat.permutation import Permutations

from sage_schroder.families.permutations.statistics import code_if_separable
from sage_schroder.kernels import pieces
from sage_schroder.notation.permutations import afford_permutation, read_permutation


class PermutationOperations:
    """Methods of :class:`~sage_schroder.SeparablePermutation`."""

    _list: list[int]

    def _like(self: Any, entries: list[int]) -> Any:
        return self.family.maker.one(entries)

    @combinatorial_map(order=2, name="reverse")
    def reverse(self) -> Self:
        r"""
        Return the permutation read from the right.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation("1342").reverse()
            [2, 4, 3, 1]
        """
        return self._like(self._list[::-1])

    @combinatorial_map(order=2, name="complement")
    def complement(self) -> Self:
        r"""
        Return the permutation with n + 1 - i for each entry i.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation("1342").complement()
            [4, 2, 1, 3]
        """
        top = len(self._list) + 1
        return self._like([top - entry for entry in self._list])

    @combinatorial_map(order=2, name="inverse")
    def inverse(self) -> Self:
        r"""
        Return the inverse, which is separable too.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation("1342").inverse()
            [1, 4, 2, 3]
        """
        positions = [0] * len(self._list)
        for position, entry in enumerate(self._list, 1):
            positions[entry - 1] = position
        return self._like(positions)

    def __invert__(self) -> Self:
        return self.inverse()

    def symmetries(self) -> list[Self]:
        r"""
        Return the images under the eight symmetries of the square, repeats included.

        They are this permutation, its reverse, its complement and its reverse complement, and then
        the same four of its inverse.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: [w[0] for w in SeparablePermutation("1342").symmetries()]
            [1, 2, 4, 3, 1, 3, 4, 2]
        """
        return [
            image
            for w in (self, self.inverse())
            for image in (w, w.reverse(), w.complement(), w.reverse().complement())
        ]

    def _sum(self, others: tuple[object, ...], direct: bool) -> Self:
        summands = [
            w._list if isinstance(w, PermutationOperations) else read_permutation(w)
            for w in (self, *others)
        ]
        n = sum(map(len, summands))
        afford_permutation(n)
        entries: list[int] = []
        for summand in summands:
            below = len(entries) if direct else n - len(entries) - len(summand)
            entries += [below + entry for entry in summand]
        return (
            Permutations()(entries) if code_if_separable(entries) is None else self._like(entries)
        )

    def direct_sum(self, *others: object) -> Self:
        r"""
        Return this permutation followed by the ``others``, each above the one before.

        If one of them is not separable, the result is an ordinary permutation.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation("21").direct_sum("1", "231")
            [2, 1, 3, 5, 6, 4]
        """
        return self._sum(others, direct=True)

    def skew_sum(self, *others: object) -> Self:
        r"""
        Return this permutation followed by the ``others``, each below the one before.

        If one of them is not separable, the result is an ordinary permutation.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation("12").skew_sum("132")
            [4, 5, 1, 3, 2]
        """
        return self._sum(others, direct=False)

    def _summands(self: Any, sign: str) -> list[Any]:
        family = self.family
        codes = pieces.summands(family.code_of(self), ord(sign)) if self._list else []
        return [family.from_code(code) for code in codes]

    def direct_components(self) -> list[Self]:
        r"""
        Return the ``comp()`` permutations, none a direct sum, whose direct sum this is.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation("213564").direct_components()
            [[2, 1], [1], [2, 3, 1]]
        """
        return self._summands("+")

    def skew_components(self) -> list[Self]:
        r"""
        Return the permutations, none a skew sum, whose skew sum this is.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation("45132").skew_components()
            [[1, 2], [1, 3, 2]]
        """
        return self._summands("-")
