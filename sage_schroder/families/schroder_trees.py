"""Schröder trees: the plane trees in which no node has just one child."""

import re
from typing import Any

from sage.combinat.combinatorial_map import combinatorial_map
from sage.structure.element import Element

from sage_schroder.families.little import LittleFamily, little_grammar
from sage_schroder.grammars.rules import SIZE, Rules
from sage_schroder.kernels import schroder_trees, trees
from sage_schroder.notation.faults import Fault, reading
from sage_schroder.notation.trees import nested_plane_tree, plane_tree
from sage_schroder.pictures.layout import Layout
from sage_schroder.pictures.shapes.plane_tree import PlaneTree
from sage_schroder.sets import catalogue
from sage_schroder.sets.elements import CodedElement, shortened
from sage_schroder.sets.fronts import FamilySets
from sage_schroder.statistics.declared import StatisticTable
from sage_schroder.storage import stored_name
from sage_schroder.support.environment import require

__all__ = ["SchroderTree", "SchroderTrees"]

_PATH = re.compile(r"\s*[Uu][UDHudh\s]*[Dd]\s*")

TABLE = StatisticTable()
_IS_TWIG = Rules("twig", {"leaf": 0, "pair": lambda a, b: int(a.case() == "leaf"), "longer": 0})


@stored_name("SchroderTree")
class SchroderTree(CodedElement):
    r"""
    A leaf ``.``, or a node ``(c1...ck)`` with k >= 2 children in order.

    The cases are ``leaf()``; ``pair(first, last)``, a node with two children; and
    ``longer(first, rest)``, where ``rest`` is the same node without its first child.

    INPUT: one of

    - the text, or a bracketing of letters such as ``"a(bc)d"`` or ``"(x_1, x_2)"``
    - nested lists with ``[]`` for a leaf, or their text
    - an ``OrderedTree``

    EXAMPLES::

        sage: from sage_schroder import SchroderTree
        sage: SchroderTree("a(bc)d"), SchroderTree([[], [[], []], []])
        ((.(..).), (.(..).))
        sage: SchroderTree("(.(.).)")
        Traceback (most recent call last):
        ...
        ValueError: '(.(.).)' is not a Schröder tree: character 5 is ')' where there should be
        another child, since a node has at least two
    """

    _constructor = "SchroderTree"

    @staticmethod
    def __classcall_private__(cls: type, tree: object = ".") -> "SchroderTree":
        return SCHRODER_TREES.read(tree)

    def __str__(self) -> str:
        return schroder_trees.text_of(self._code).decode()

    def _repr_(self) -> str:
        return shortened(str(self), f"{self.family.size_of(self)} leaves")

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return what the pictures show. With ``mark``, the branch to the last leaf stands out.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("(.(..).)").text_art()
            ┌─────●─────┐
            │   ┌─●─┐   │
            ●   ●   ●   ●
        """
        nodes = len(self._code) - self._code.count(b"2")
        branch = self._code[self._code.rindex(b".") :].count(b"1") + 1 if mark else 0
        return Layout.of(PlaneTree(nodes, self.__str__).marking(range(nodes - branch, nodes)))

    def children(self) -> list["SchroderTree"]:
        r"""
        Return the subtrees under the root.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("(.(..).)").children()
            [., (..), .]
        """
        codes, stop = [], len(self._code.rstrip(b"2")) - 1
        while stop:
            start = trees.subtree_start(self._code, stop)
            codes.append(self._code[start:stop])
            stop = start
        return self.family.maker.many(codes[::-1])

    @TABLE.statistic(lambda tree: SIZE(tree) + 1)
    def number_of_leaves(self) -> int:
        r"""
        Return the number of leaves.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("(.(..).(.(..)))").number_of_leaves()
            7
        """
        return self.family.size_of(self)

    @TABLE.statistic(
        leaf=0,
        pair=lambda a, b: a.number_of_internal_nodes() + b.number_of_internal_nodes() + 1,
        longer=lambda a, b: a.number_of_internal_nodes() + b.number_of_internal_nodes(),
    )
    def number_of_internal_nodes(self) -> int:
        r"""
        Return the number of nodes that have children.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("(.(..).(.(..)))").number_of_internal_nodes()
            4
        """
        return self._code.count(b"1")

    @TABLE.statistic(lambda tree: SIZE(tree) - tree.number_of_internal_nodes())
    def number_of_middle_children(self) -> int:
        r"""
        Return the number of children that are neither first nor last.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("(.(..).(.(..)))").number_of_middle_children()
            2
        """
        return self._code.count(b"2")

    @TABLE.statistic(leaf=0, pair=2, longer=lambda a, b: b.root_degree() + 1)
    def root_degree(self) -> int:
        r"""
        Return the number of children of the root.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("(.(..).(.(..)))").root_degree()
            4
        """

    @TABLE.statistic(
        leaf=0,
        pair=lambda a, b: 1 + max(a.height(), b.height()),
        longer=lambda a, b: max(1 + a.height(), b.height()),
    )
    def height(self) -> int:
        r"""
        Return the number of edges on a longest branch.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("(.(..).(.(..)))").height()
            3
        """

    @TABLE.statistic(
        leaf=0, **dict.fromkeys(("pair", "longer"), lambda a, b: a.first_branch_length() + 1)
    )
    def first_branch_length(self) -> int:
        r"""
        Return the number of nodes above the first leaf.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("(.(..).(.(..)))").first_branch_length()
            1
        """

    @TABLE.statistic(
        leaf=0,
        pair=lambda a, b: b.last_branch_length() + 1,
        longer=lambda a, b: b.last_branch_length(),
    )
    def last_branch_length(self) -> int:
        r"""
        Return the number of nodes above the last leaf.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("(.(..).(.(..)))").last_branch_length()
            3
        """

    @TABLE.statistic(
        leaf=0,
        pair=lambda a, b: a.number_of_twigs() + b.number_of_twigs() + (a.case() == "leaf"),
        longer=lambda a, b: a.number_of_twigs() + b.number_of_twigs() - _IS_TWIG(b),
    )
    def number_of_twigs(self) -> int:
        r"""
        Return the number of *twigs*: nodes with just two children, the first of them a leaf.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("(.(..).(.(..)))").number_of_twigs()
            3
        """

    @TABLE.statistic(
        leaf=0,
        pair=lambda a, b: b.number_of_last_branch_twigs() + (a.case() == "leaf"),
        longer=lambda a, b: b.number_of_last_branch_twigs() - _IS_TWIG(b),
    )
    def number_of_last_branch_twigs(self) -> int:
        r"""
        Return the number of twigs above the last leaf.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("(.(..).(.(..)))").number_of_last_branch_twigs()
            2
        """

    @combinatorial_map(name="to bracketing")
    def to_bracketing(self) -> str:
        r"""
        Return the text with ``x`` for each leaf, and without its outermost brackets.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("((...)(..))").to_bracketing()
            '(xxx)(xx)'
        """
        return (str(self)[1:-1] or ".").replace(".", "x")

    @staticmethod
    @combinatorial_map(name="from bracketing")
    def from_bracketing(text: str) -> "SchroderTree":
        r"""
        Return the tree of a bracketing of any letters.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree.from_bracketing("(abc)(de)")
            ((...)(..))
        """
        return SCHRODER_TREES.read(text)

    @combinatorial_map(name="to ordered tree")
    def to_ordered_tree(self) -> Element:
        r"""
        Return Sage's ``OrderedTree``. This needs the extra ``trees``.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("(.(..).)").to_ordered_tree()
            [[], [[], []], []]
        """
        require("trees", "a plane tree")
        from sage.combinat.ordered_tree import OrderedTree

        leaf = OrderedTree([])
        open_nodes: list[list[Any]] = [[]]
        for symbol in str(self):
            if symbol == "(":
                open_nodes.append([])
            else:
                finished = leaf if symbol == "." else OrderedTree(open_nodes.pop())
                open_nodes[-1].append(finished)
        return open_nodes[0][0]

    @staticmethod
    @combinatorial_map(name="from ordered tree")
    def from_ordered_tree(tree: object) -> "SchroderTree":
        r"""
        Return the tree of an ``OrderedTree`` in which no node has just one child.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: from sage.combinat.ordered_tree import OrderedTree
            sage: SchroderTree.from_ordered_tree(OrderedTree([[], [[], []], []]))
            (.(..).)
        """
        return SCHRODER_TREES.read(tree)

    @combinatorial_map(name="to Schröder path")
    def to_schroder_path(self) -> Element:
        r"""
        Return the little path in which U enters a first child, H a middle one and D a last one.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("(.(..).)").to_schroder_path()
            UHUDD
        """
        return catalogue.image("schroder_tree_to_path", self)

    @combinatorial_map(name="to di-sk tree")
    def to_di_sk_tree(self, sign: str | int = "+") -> Element:
        r"""
        Return the di-sk tree in which the root is a sum of this ``sign``, and the sums alternate.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: tree = SchroderTree("(.(..).)")
            sage: tree.to_di_sk_tree("+"), tree.to_di_sk_tree("-")
            (((.+(.-.))+.), ((.-(.+.))-.))
        """
        return catalogue.image("schroder_tree_to_di_sk_tree", self, sign=str(sign))

    @combinatorial_map(name="to dissection")
    def to_dissection(self) -> Element:
        r"""
        Return the dissection that has a side for each leaf, and a face for each other node.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("((...)(..))").to_dissection()
            (6, ((0,3), (3,5)))
        """
        return catalogue.image("schroder_tree_to_dissection", self)

    @combinatorial_map(name="to well-weighted tree")
    def to_well_weighted_tree(self) -> Element:
        r"""
        Return the tree that has ``(c1 2 (c2 2 ... (c(k-1) 1 ck)))`` for each node ``(c1...ck)``.

        EXAMPLES::

            sage: from sage_schroder import SchroderTree
            sage: SchroderTree("(.(..).)").to_well_weighted_tree()
            (.2((.1.)1.))
        """
        return catalogue.image("schroder_tree_to_well_weighted_tree", self)


class _SchroderTrees(LittleFamily):
    def parse(self, x: object, largest: int | None) -> SchroderTree:
        if not isinstance(x, str):
            with reading(x, "a Schröder tree"):
                return self.from_code(nested_plane_tree(x, largest))
        text = x.replace("…", "...")
        with reading(text, "a Schröder tree"):
            if _PATH.fullmatch(text):
                raise Fault("for the tree of a path, use SchroderPath(...).to_schroder_tree()")
            letters = "".join(text.split())
            if letters.isalpha() and 1 < len(set(letters)) < len(letters):
                raise Fault("with no brackets, its letters must be all the same or all different")
            return self.from_code(plane_tree(text, largest))


_MEANING = (
    "A Schröder tree is a “leaf”, or its root has a “pair” of subtrees, or it is “longer”: a first "
    "subtree, and a tree that is no leaf, whose root has the others."
)

SCHRODER_TREES = _SchroderTrees(
    "Schröder trees",
    "number of leaves",
    little_grammar("leaf", "pair", "longer", 1, _MEANING),
    SchroderTree,
    TABLE,
)


@stored_name("SchroderTrees")
class SchroderTrees(FamilySets):
    r"""
    The Schröder trees: all, or those with ``n`` leaves.

    They go in the order of their :class:`~sage_schroder.WellWeightedTrees`.

    EXAMPLES::

        sage: from sage_schroder import SchroderTrees
        sage: SchroderTrees(3).list()
        [(.(..)), (...), ((..).)]
        sage: [SchroderTrees(n).cardinality() for n in range(1, 8)]
        [1, 1, 3, 11, 45, 197, 903]
    """

    family = SCHRODER_TREES
