"""A Schröder path."""

from collections.abc import Iterator
from typing import Any

from sage.combinat.combinatorial_map import combinatorial_map
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element

from sage_schroder.families.paths.qt_statistics import QTStatistics
from sage_schroder.families.paths.statistics import TABLE, PathStatistics
from sage_schroder.kernels import paths
from sage_schroder.notation.factors import read_factor
from sage_schroder.notation.faults import check_room
from sage_schroder.notation.items import items_of
from sage_schroder.notation.paths import EMPTY_PATH, read_path
from sage_schroder.notation.steps import GRID_LETTERS
from sage_schroder.pictures.layout import Layout
from sage_schroder.pictures.shapes.lattice_path import PathShape
from sage_schroder.sets import catalogue
from sage_schroder.sets.elements import CodedElement, shortened
from sage_schroder.storage import stored_name
from sage_schroder.support.arguments import describe, is_instance, quote


def monomial(u: Any, v: Any, u_degree: int, v_degree: int) -> Any:
    """Return a weight, in ``ZZ['u,v']`` for what is not given."""
    default_u, default_v = ZZ["u,v"].gens()
    return (default_u if u is None else u) ** u_degree * (default_v if v is None else v) ** v_degree


@stored_name("SchroderPath")
class SchroderPath(PathStatistics, QTStatistics, CodedElement):
    r"""
    A path of steps U = (1, 1), D = (1, -1) and H = (2, 0) that never goes below the axis, and
    starts and ends on it.

    INPUT: one of

    - a word, in either case and with any spaces or commas, where F and L also mean H, and where
      letters and brackets may have powers
    - a list of letters, or of the rises 1, 0 and -1
    - a ``DyckWord``

    EXAMPLES::

        sage: from sage_schroder import SchroderPath
        sage: SchroderPath("u^2 h D^{2}"), SchroderPath([1, 0, -1])
        (UUHDD, UHD)
        sage: SchroderPath("((UD)^2 H)^2") + SchroderPath(DyckWord([1, 1, 0, 0]))
        UDUDHUDUDHUUDD

    ``in`` looks for consecutive steps::

        sage: "UD" in SchroderPath("UUDD"), "DU" in SchroderPath("UUDD")
        (True, False)

    Methods count steps from 0. An error message counts them from 1, as a reader would::

        sage: SchroderPath("UDDU")
        Traceback (most recent call last):
        ...
        ValueError: 'UDDU' is not a Schröder path: step 3 goes below the axis

    .. SEEALSO:: :meth:`from_square_grid`
    """

    _constructor = "SchroderPath"

    @staticmethod
    def __classcall_private__(cls: type, steps: object = "") -> "SchroderPath":
        return SchroderPath.family.read(steps)

    def __str__(self) -> str:
        return self._code.decode()

    def _repr_(self) -> str:
        return shortened(str(self), f"semilength {self.semilength()}") or EMPTY_PATH

    def __len__(self) -> int:
        return len(self._code)

    def __iter__(self) -> Iterator[str]:
        return iter(str(self))

    def __getitem__(self, index: Any) -> str:
        steps = self._code[index]
        return steps.decode() if isinstance(index, slice) else chr(steps)

    def __contains__(self, word: object) -> bool:
        try:
            factor = read_factor(word)
        except ValueError:  # it has no step, or something that is no step
            return isinstance(word, (str, SchroderPath)) and not len(word)
        return (
            self.number_of_factors(factor) > 0 if "+" in factor else factor.encode() in self._code
        )

    def __add__(self, other: object) -> "SchroderPath":
        if not isinstance(other, SchroderPath):
            return NotImplemented
        check_room(len(self) + len(other), None, "the number of steps")
        return self.family.from_code(self._code + self.family.code_of(other))

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return what the pictures show. With ``mark``, the hills stand out.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDH").layout().size()
            3
        """
        marked = {hill + i for hill in self.hills() for i in (0, 1)} if mark else ()
        return Layout.of(PathShape(self._code).marking(marked))

    def is_little(self) -> bool:
        r"""
        Return whether the path has no H on the axis.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UHD").is_little(), SchroderPath("UDH").is_little()
            (True, False)
        """
        return not self.number_of_ground_horizontals()

    def weight(self, u: object = None, v: object = None) -> Any:
        r"""
        Return the product of ``u`` for each H on the axis and ``v`` for each other H.

        By default they are the variables of ``ZZ['u,v']``.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("HUHDH").weight(), SchroderPath("HUHDH").weight(2, 3)
            (u^2*v, 12)
        """
        return monomial(
            u, v, self.number_of_ground_horizontals(), self.number_of_raised_horizontals()
        )

    def hill_decomposition(self) -> list["SchroderPath"]:
        r"""
        Return the k + 1 hill-free paths that the k hills separate.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("HUDUDUUDD").hill_decomposition()
            [H, ε, UUDD]

        .. SEEALSO:: :meth:`from_hill_decomposition`
        """
        return self.family.maker.many(paths.split_at_hills(self._code))

    @staticmethod
    def from_hill_decomposition(blocks: object) -> "SchroderPath":
        r"""
        Return the path that has a hill between each two of these hill-free paths.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath.from_hill_decomposition(["H", "", "UUDD"])
            HUDUDUUDD
        """
        items, family = items_of(blocks), SchroderPath.family
        if not items:
            raise ValueError(f"give a list of at least one hill-free path, not {quote(blocks)}")
        code = bytearray()
        for block in map(family.read, items):
            if block.number_of_hills():
                raise ValueError(f"{describe(block)} has a hill, so it is no block")
            code += family.code_of(block) + b"UD"
            check_room(len(code) - 2, None, "the number of steps")
        return family.from_code(bytes(code[:-2]))

    @staticmethod
    def from_square_grid(steps: object) -> "SchroderPath":
        r"""
        Read a path of north, east and diagonal steps N, E and D, never below the diagonal.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath.from_square_grid("N^2 D E^2 D")
            UUHDDH
        """
        return SchroderPath.family.from_code(read_path(steps, GRID_LETTERS))

    def to_square_grid(self) -> str:
        r"""
        Return the word in N, E and D that :meth:`from_square_grid` reads.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UUHDDH").to_square_grid()
            'NNDEED'
        """
        return str(self).translate(str.maketrans("UDH", "NED"))

    @combinatorial_map(name="to separable permutation")
    def to_separable_permutation(self) -> Element:
        r"""
        Return the image under the paper's bijection, whose iar is one more than the hills.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDUHD").to_separable_permutation()
            [3, 4, 1, 2]

        .. SEEALSO:: :func:`~sage_schroder.bijections.hills_to_iar`
        """
        return catalogue.image("hills_to_iar", self)

    @combinatorial_map(name="to di-sk tree")
    def to_di_sk_tree(self) -> Element:
        r"""
        Return the tree of the paper's bijection.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UDH").to_di_sk_tree()
            ((.+.)-.)

        .. SEEALSO:: :func:`~sage_schroder.bijections.hills_to_first_minus`
        """
        return catalogue.image("hills_to_first_minus", self)

    @combinatorial_map(name="to zebra")
    def to_zebra(self) -> Element:
        r"""
        Return the zebra that has a white column for each peak and a black one for each H.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UUDHDUD").to_zebra()
            (0,2,w)(0,2,b)(1,2,w)

        .. SEEALSO:: :func:`~sage_schroder.bijections.path_to_zebra`
        """
        return catalogue.image("path_to_zebra", self)

    @combinatorial_map(name="to Schröder tree")
    def to_schroder_tree(self) -> Element:
        r"""
        Return the plane tree of a little path. It has one leaf more than the semilength.

        Going round the tree, U enters the first child of a node, H each middle child and D the
        last.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UHDUD").to_schroder_tree()
            (..(..))
        """
        if not self.is_little():
            raise ValueError(f"{describe(self)} is not little: it has an H on the axis")
        return catalogue.preimage("schroder_tree_to_path", self)

    @combinatorial_map(name="to Dyck word")
    def to_dyck_word(self) -> Element:
        r"""
        Return a path with no H as a ``DyckWord``.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UUDD").to_dyck_word()
            [1, 1, 0, 0]
        """
        from sage.combinat.dyck_word import DyckWord

        if b"H" in self._code:
            step = self._code.index(b"H") + 1
            raise ValueError(f"{describe(self)} is not a Dyck path: step {step} is horizontal")
        return DyckWord([int(step == "U") for step in self])

    @staticmethod
    @combinatorial_map(name="from Dyck word")
    def from_dyck_word(word: object) -> "SchroderPath":
        r"""
        Return the path of a ``DyckWord``, or of what ``DyckWord`` reads: here 0 is a D.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath.from_dyck_word([1, 0, 1, 0])
            UDUD
        """
        from sage.combinat.dyck_word import DyckWord

        return SchroderPath.family.read(DyckWord(word))

    @combinatorial_map(name="to ordered tree")
    def to_ordered_tree(self) -> Element:
        r"""
        Return :meth:`to_schroder_tree` as Sage's ``OrderedTree``. This needs the extra ``trees``.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UHDUD").to_ordered_tree()
            [[], [], [[], []]]
        """
        return self.to_schroder_tree().to_ordered_tree()

    @staticmethod
    @combinatorial_map(name="from ordered tree")
    def from_ordered_tree(tree: object) -> "SchroderPath":
        r"""
        Return the little path of an ``OrderedTree`` in which no node has just one child.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: from sage.combinat.ordered_tree import OrderedTree
            sage: SchroderPath.from_ordered_tree(OrderedTree([[], [], [[], []]]))
            UHDUD
        """
        if not is_instance(tree, "sage.combinat.ordered_tree", "OrderedTree"):
            raise ValueError(f"give an OrderedTree, not {quote(tree)}")
        return catalogue.image("schroder_tree_to_path", tree)


TABLE.statistic(lambda path: 2 * path.semilength() - path.number_of_horizontals())(
    SchroderPath.__len__
)
