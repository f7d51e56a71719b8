"""Foata and Zeilberger's well-weighted trees."""

from sage.combinat.combinatorial_map import combinatorial_map
from sage.structure.element import Element

from sage_schroder.families.little import LittleFamily, little_grammar
from sage_schroder.grammars.rules import SIZE
from sage_schroder.kernels import trees
from sage_schroder.notation.faults import Fault, reading
from sage_schroder.notation.trees import binary_tree
from sage_schroder.pictures.layout import Layout
from sage_schroder.pictures.shapes.binary_tree import BinaryTree
from sage_schroder.sets import catalogue
from sage_schroder.sets.elements import CodedElement, shortened
from sage_schroder.sets.fronts import FamilySets
from sage_schroder.statistics.declared import StatisticTable
from sage_schroder.storage import stored_name

__all__ = ["WellWeightedTree", "WellWeightedTrees"]

_WEIGHTS = bytes.maketrans(b"+-", b"12")

TABLE = StatisticTable()


@stored_name("WellWeightedTree")
class WellWeightedTree(CodedElement):
    r"""
    A leaf ``.``, or a node ``(LEFT WEIGHT RIGHT)`` of weight 1, or of weight 2 if ``RIGHT`` is no
    leaf. Nodes are numbered from 1 in in-order, and leaves are not nodes.

    The cases are ``leaf()``, ``one(left, right)`` and ``two(left, right)``.

    EXAMPLES::

        sage: from sage_schroder import WellWeightedTree
        sage: WellWeightedTree("(. 2 ((. 1 .) 1 .))")
        (.2((.1.)1.))
        sage: WellWeightedTree("((.1.)2.)")
        Traceback (most recent call last):
        ...
        ValueError: '((.1.)2.)' is not a well-weighted tree: node 2 has weight 2, and a leaf to
        its right

    REFERENCES:

    D. Foata and D. Zeilberger, *A classic proof of a recurrence for a very classical sequence*,
    J. Combin. Theory A 80 (1997).
    """

    _constructor = "WellWeightedTree"

    @staticmethod
    def __classcall_private__(cls: type, tree: object = ".") -> "WellWeightedTree":
        return WELL_WEIGHTED_TREES.read(tree)

    def __str__(self) -> str:
        return trees.brackets(self._code).decode()

    def _repr_(self) -> str:
        return shortened(str(self), f"{self.family.size_of(self)} nodes")

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return what the pictures show. With ``mark``, the nodes of weight 2 stand out.

        EXAMPLES::

            sage: from sage_schroder import WellWeightedTree
            sage: WellWeightedTree("(.2((.1.)1.))").text_art(mark=True, unicode=False)
            [2]----.
                ,-(1)
               (1)
        """
        heavy = {i for i, weight in enumerate(self.weights()) if weight == 2} if mark else ()
        return Layout.of(BinaryTree(self._code).marking(heavy))

    def weights(self) -> tuple[int, ...]:
        r"""
        Return the weights in in-order.

        EXAMPLES::

            sage: from sage_schroder import WellWeightedTree
            sage: WellWeightedTree("(.2((.1.)1.))").weights()
            (2, 1, 1)
        """
        return tuple(map(int, trees.links(self._code)[3][1:].decode()))

    def postfix(self) -> str:
        r"""
        Return the word that lists the left subtree, the right subtree, then the weight.

        EXAMPLES::

            sage: from sage_schroder import WellWeightedTree
            sage: WellWeightedTree("(.2((.1.)1.))").postfix()
            '...1.12'
        """
        return self._code.decode()

    @TABLE.statistic(lambda tree: SIZE(tree))
    def number_of_nodes(self) -> int:
        r"""
        Return the number of nodes.

        EXAMPLES::

            sage: from sage_schroder import WellWeightedTree
            sage: WellWeightedTree("(.2((.1.)1.))").number_of_nodes()
            3
        """
        return self.family.size_of(self)

    @TABLE.statistic(
        leaf=0,
        one=lambda a, b: a.number_of_nodes_of_weight_one() + b.number_of_nodes_of_weight_one() + 1,
        two=lambda a, b: a.number_of_nodes_of_weight_one() + b.number_of_nodes_of_weight_one(),
    )
    def number_of_nodes_of_weight_one(self) -> int:
        r"""
        Return the number of nodes of weight 1.

        EXAMPLES::

            sage: from sage_schroder import WellWeightedTree
            sage: WellWeightedTree("(.2((.1.)1.))").number_of_nodes_of_weight_one()
            2
        """
        return self._code.count(b"1")

    @TABLE.statistic(lambda tree: SIZE(tree) - tree.number_of_nodes_of_weight_one())
    def number_of_nodes_of_weight_two(self) -> int:
        r"""
        Return the number of nodes of weight 2.

        EXAMPLES::

            sage: from sage_schroder import WellWeightedTree
            sage: WellWeightedTree("(.2((.1.)1.))").number_of_nodes_of_weight_two()
            1
        """
        return self._code.count(b"2")

    @TABLE.statistic(
        leaf=0, **dict.fromkeys(("one", "two"), lambda a, b: 1 + max(a.height(), b.height()))
    )
    def height(self) -> int:
        r"""
        Return the number of nodes on a longest branch.

        EXAMPLES::

            sage: from sage_schroder import WellWeightedTree
            sage: WellWeightedTree("(.2((.1.)1.))").height()
            3
        """

    @TABLE.statistic(
        leaf=0, **dict.fromkeys(("one", "two"), lambda a, b: a.left_branch_length() + 1)
    )
    def left_branch_length(self) -> int:
        r"""
        Return the number of nodes above the first leaf.

        EXAMPLES::

            sage: from sage_schroder import WellWeightedTree
            sage: WellWeightedTree("(.2((.1.)1.))").left_branch_length()
            1
        """

    @combinatorial_map(name="to Schröder tree")
    def to_schroder_tree(self) -> Element:
        r"""
        Return the tree in which each node of weight 2 is merged with its right child.

        EXAMPLES::

            sage: from sage_schroder import WellWeightedTree
            sage: WellWeightedTree("(.2((.1.)1.))").to_schroder_tree()
            (.(..).)
        """
        return catalogue.preimage("schroder_tree_to_well_weighted_tree", self)


class _WellWeightedTrees(LittleFamily):
    def parse(self, x: object, largest: int | None) -> WellWeightedTree:
        with reading(x, "a well-weighted tree"):
            if not isinstance(x, str):
                raise Fault("give its text, such as '(.2(.1.))'")
            code = binary_tree(x, "12", largest).translate(_WEIGHTS)
            if b".2" in code:
                node = trees.node_numbers(code)[code.index(b".2") + 1]
                raise Fault(f"node {node} has weight 2, and a leaf to its right")
            return self.from_code(code)


_MEANING = (
    "A well-weighted tree is a “leaf”, or has two subtrees and a root of weight “one” or “two”. "
    "With the weight two, the right subtree is no leaf."
)

WELL_WEIGHTED_TREES = _WellWeightedTrees(
    "Well-weighted trees",
    "number of nodes",
    little_grammar("leaf", "one", "two", 0, _MEANING),
    WellWeightedTree,
    TABLE,
)


@stored_name("WellWeightedTrees")
class WellWeightedTrees(FamilySets):
    r"""
    The well-weighted trees: all, or those with ``n`` nodes.

    They go by size, and then in the order of their :meth:`~WellWeightedTree.postfix` words as
    strings, where ``.`` comes before ``1``, and ``1`` before ``2``.

    EXAMPLES::

        sage: from sage_schroder import WellWeightedTrees
        sage: WellWeightedTrees(2).list()
        [(.1(.1.)), (.2(.1.)), ((.1.)1.)]
        sage: [WellWeightedTrees(n).cardinality() for n in range(7)]
        [1, 1, 3, 11, 45, 197, 903]
    """

    family = WELL_WEIGHTED_TREES
