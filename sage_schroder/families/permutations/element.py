"""A separable permutation."""

from typing import Any, Self

from sage.combinat.combinatorial_map import combinatorial_map
from sage.combinat.permutation import Permutation
from sage.structure.element import Element

from sage_schroder.families.permutations import patterns, statistics
from sage_schroder.families.permutations.operations import PermutationOperations
from sage_schroder.families.trees.element import DiSkTree
from sage_schroder.kernels import pieces
from sage_schroder.notation.items import items_of
from sage_schroder.notation.permutations import read_permutation
from sage_schroder.pictures.layout import Layout
from sage_schroder.pictures.shapes.point_grid import PointGrid
from sage_schroder.sets import catalogue
from sage_schroder.sets.elements import shortened
from sage_schroder.sets.pictured import Pictured
from sage_schroder.sets.refusals import NoArithmetic
from sage_schroder.statistics.families import Decomposable
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import quote
from sage_schroder.support.environment import require

_LONGEST_PRINTED = 1000


@stored_name("SeparablePermutation")
@statistics.TABLE.give_methods
class SeparablePermutation(
    Pictured, NoArithmetic, Decomposable, PermutationOperations, Permutation
):
    r"""
    A permutation that avoids 2413 and 3142. It is a Sage ``Permutation``, and equal to it.

    INPUT: one of

    - one-line notation: a list, a NumPy array, or a string such as ``"312"`` or ``"3, 1, 2"``
    - cycles: a list of tuples, or a string such as ``"(1,3,2)"``
    - a ``Permutation``, or Permuta's ``Perm``

    A flat tuple is refused here, since Sage takes it for a cycle; a parent reads it as one line.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutation
        sage: w = SeparablePermutation("2314"); w
        [2, 3, 1, 4]
        sage: w == Permutation([2, 3, 1, 4]), w.iar(), w.comp(), w.cycle_type()
        (True, 2, 2, [3, 1])
        sage: SeparablePermutation([1, 3, 5, 2, 4])
        Traceback (most recent call last):
        ...
        ValueError: [1, 3, 5, 2, 4] is not separable: its entries 3, 5, 2, 4 form the pattern 2413
    """

    __slots__ = ("_list",)  # a dictionary for each element would be most of its memory
    family: Any
    # Sage's methods expect these on each permutation; here they cost nothing.
    _algorithm = "lex"
    _hash = None

    @staticmethod
    def __classcall_private__(cls: type, entries: object = ()) -> "SeparablePermutation":
        if isinstance(entries, SeparablePermutation):
            return entries
        return SeparablePermutation.family.from_entries(read_permutation(entries, tuples=False))

    def __init__(self, parent: Any, x: object) -> None:
        Element.__init__(self, parent)
        self._list = list(self.family.read(x))

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("SeparablePermutation", self._list)

    def __copy__(self) -> Self:
        return self

    def __str__(self) -> str:
        return repr(self._list)

    def _repr_(self) -> str:
        if len(self) <= _LONGEST_PRINTED:
            return Permutation._repr_(self)
        return shortened(str(self._list[:100] + self._list[-100:]), f"length {len(self)}")

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return what the pictures show. With ``mark``, the initial ascending run stands out.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation("231").layout().size()
            3
        """
        return Layout.of(PointGrid(self._list).marking(range(statistics.iar(self) if mark else 0)))

    def has_pattern(self, patt: object) -> bool:
        r"""
        Return whether the pattern occurs, in linear time. ``avoids`` gives the opposite.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: w = SeparablePermutation(range(1, 10^5))
            sage: w.has_pattern([1, 2, 3]), w.avoids([2, 1]), w.avoids([2, 4, 1, 3])
            (True, True, True)
        """
        code = statistics.read_pattern(patt)[1]
        return code is not None and patterns.contains(self.family.code_of(self), code)

    def sylvester_class(self, left_to_right: bool = False) -> Any:
        r"""
        Iterate over the sylvester class, as ordinary permutations: it need not be separable.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: sorted(SeparablePermutation("2143").sylvester_class())
            [[2, 1, 4, 3], [2, 4, 1, 3], [4, 2, 1, 3]]
        """
        return self.to_permutation().sylvester_class(left_to_right)

    def iar_decomposition(self) -> list["SeparablePermutation"]:
        r"""
        Return ``iar()`` permutations, none a direct sum, that make up this one.

        Each such list comes from just one permutation, whose length is the sum of theirs.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation("146532").iar_decomposition()
            [[2, 1], [3, 2, 1], [1]]

        .. SEEALSO:: :meth:`from_iar_decomposition`
        """
        family = self.family
        codes = pieces.disassemble(family.code_of(self)) if self._list else []
        return [family.from_code(code) for code in codes]

    @staticmethod
    def from_iar_decomposition(parts: object) -> "SeparablePermutation":
        r"""
        Return the permutation that has this :meth:`iar_decomposition`.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation.from_iar_decomposition(["21", "321", "1"])
            [1, 4, 6, 5, 3, 2]
        """
        items, family = items_of(parts), SeparablePermutation.family
        if items is None:
            raise ValueError(f"give a list of permutations, not {quote(parts)}")
        if not items:
            return family.from_code(b"")
        trees = [family.read(item).to_di_sk_tree() for item in items]
        return DiSkTree.from_iar_decomposition(trees).to_separable_permutation()

    @combinatorial_map(name="to di-sk tree")
    def to_di_sk_tree(self) -> Element:
        r"""
        Return the tree of sums, each cut at its greatest index. The empty permutation has none.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation("123").to_di_sk_tree()
            ((.+.)+.)

        .. SEEALSO:: :func:`~sage_schroder.bijections.eta`
        """
        if not self._list:
            raise ValueError("the empty permutation has no tree")
        return DiSkTree.family.from_code(self.family.code_of(self))

    @combinatorial_map(name="to Schröder path")
    def to_schroder_path(self) -> Element:
        r"""
        Return the path that the paper's bijection sends to this non-empty permutation.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation("231").to_schroder_path()
            UDH
        """
        return self.to_di_sk_tree().to_schroder_path()

    @combinatorial_map(name="to guillotine rectangulation")
    def to_rectangulation(self) -> Element:
        r"""
        Return the rectangulation with a vertical cut for a direct sum, a horizontal for a skew sum.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation("2143").to_rectangulation()
            ((./.)|(./.))
        """
        if not self._list:
            raise ValueError("the empty permutation has no rectangulation")
        return catalogue.image("permutation_to_rectangulation", self)

    @combinatorial_map(name="to permutation")
    def to_permutation(self) -> Permutation:
        r"""
        Return the same permutation as an element of ``Permutations()``.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation("231").to_permutation().parent()
            Standard permutations
        """
        return Permutation(list(self._list), check=False)

    @staticmethod
    @combinatorial_map(name="from permutation")
    def from_permutation(w: object) -> "SeparablePermutation":
        r"""
        Return a Sage ``Permutation`` or a Permuta ``Perm`` as a separable permutation.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation.from_permutation(Permutation([2, 3, 1])).iar()
            2
        """
        return SeparablePermutation.family.from_entries(read_permutation(w, tuples=False))

    @combinatorial_map(name="to Permuta")
    def to_permuta(self) -> Any:
        r"""
        Return Permuta's ``Perm``, whose entries start from 0. This needs the extra ``permuta``.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutation
            sage: SeparablePermutation("231").to_permuta()  # optional - permuta
            Perm((1, 2, 0))
        """
        return require("permuta", "a Perm").Perm([entry - 1 for entry in self._list])

    from_permuta = from_permutation
