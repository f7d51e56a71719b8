"""A di-sk tree."""

from sage.combinat.combinatorial_map import combinatorial_map
from sage.structure.element import Element

from sage_schroder.families.trees.statistics import TABLE, TreeStatistics
from sage_schroder.families.trees.traversals import Traversals
from sage_schroder.kernels import pieces, trees
from sage_schroder.notation.faults import check_room
from sage_schroder.notation.items import items_of
from sage_schroder.notation.trees import chain_fault
from sage_schroder.pictures.layout import Layout
from sage_schroder.pictures.shapes.binary_tree import BinaryTree
from sage_schroder.sets import catalogue
from sage_schroder.sets.elements import CodedElement, shortened
from sage_schroder.storage import stored_name
from sage_schroder.support.arguments import describe, integer, quote
from sage_schroder.support.environment import require


@stored_name("DiSkTree")
class DiSkTree(TreeStatistics, Traversals, CodedElement):
    r"""
    A binary tree with a sign on each node, where no right child has the sign of its parent.

    Nodes are numbered from 1 in in-order.

    INPUT: one of

    - a bracket form, which is ``.`` or ``(LEFT SIGN RIGHT)``; spaces, ⊕, ⊖ and − are read too
    - nested lists ``[left, sign, right]``, with ``None``, ``[]`` or ``"."`` for an empty tree
    - a ``LabelledBinaryTree`` whose labels are signs

    EXAMPLES::

        sage: from sage_schroder import DiSkTree
        sage: DiSkTree("( (. ⊕ .) ⊖ . )") == DiSkTree([[None, "+", None], "-", None])
        True
        sage: DiSkTree("(.-(.-.))")
        Traceback (most recent call last):
        ...
        ValueError: '(.-(.-.))' is not a di-sk tree: node 2 is the right child of node 1 and has
        the same sign -, which breaks the right chain condition
    """

    _constructor = "DiSkTree"

    @staticmethod
    def __classcall_private__(cls: type, tree: object = ".") -> "DiSkTree":
        return DiSkTree.family.read(tree)

    def __str__(self) -> str:
        return trees.brackets(self._code).decode()

    def _repr_(self) -> str:
        return shortened(str(self), f"{self.number_of_nodes()} nodes")

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return what the pictures show. With ``mark``, the right chains stand out.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("(.+(.-.))").layout().size()
            2
        """
        return Layout.of(BinaryTree(self._code, chains=mark))

    @TABLE.statistic(empty=0, plus=1, minus=-1)
    def root_sign(self) -> int:
        r"""
        Return 1 for a plus root, -1 for a minus root, and 0 for the empty tree.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)-.)").root_sign()
            -1
        """
        return self._code.endswith(b"+") - self._code.endswith(b"-")

    @TABLE.statistic(
        empty=0,
        plus=lambda a, b: a.number_of_sums() + b.number_of_sums() + (a.case() != "plus"),
        minus=lambda a, b: a.number_of_sums() + b.number_of_sums() + (a.case() != "minus"),
    )
    def number_of_sums(self) -> int:
        r"""
        Return the number of nodes that are not the left child of a node of their own sign.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+(.-.))+.)").number_of_sums()
            2
        """

    def _replace_leaf(self, other: object, i: object, side: str) -> "DiSkTree":
        other, i, code = self.parent()(other), integer(i, "a node"), self._code
        if not 1 <= i <= self.number_of_nodes():
            raise ValueError(f"{describe(self)} has no node {quote(i)}; nodes count from 1")
        # BinaryNode i lies between two dots, and a dot is a right child just if a sign follows it.
        dot = trees.dot_position(code, i - (side == "left"))
        if (code[dot + 1] == ord(".")) != (side == "left"):
            raise ValueError(f"node {i} of {describe(self)} already has a {side} child")
        grafted = code[:dot] + self.family.code_of(other) + code[dot + 1 :]
        check_room(len(grafted) // 2, None, "the number of nodes")
        if fault := chain_fault(grafted):
            raise ValueError(f"cannot graft {describe(other)} there: {fault}")
        return self.family.from_code(grafted)

    def graft_left(self, other: object, i: object) -> "DiSkTree":
        r"""
        Return this tree with ``other`` as the left subtree of node ``i``, which has none.

        The paper writes S/T[i] for ``T.graft_left(S, i)``.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("(.+(.-.))").graft_left("(.-.)", 2)
            (.+((.-.)-.))
        """
        return self._replace_leaf(other, i, "left")

    def graft_right(self, other: object, i: object) -> "DiSkTree":
        r"""
        Return this tree with ``other`` as the right subtree of node ``i``, which has none.

        The root of ``other`` must have the opposite sign. The paper writes T[i]\\S for this.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)+.)").graft_right("(.-.)", 1)
            ((.+(.-.))+.)
        """
        return self._replace_leaf(other, i, "right")

    def sharp(self, other: object) -> "DiSkTree":
        r"""
        Return the paper's S # T: this tree's root stays first, and the nodes of ``other`` follow.

        This tree must be right-branching. A single node goes under the first node of ``other``;
        otherwise ``other`` becomes the left subtree of node 2.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("(.+.)").sharp("(.-(.+.))")
            ((.+.)-(.+.))
            sage: DiSkTree("(.+(.-.))").sharp("(.+.)")
            (.+((.+.)-.))
        """
        other = self.parent()(other)
        if not self.is_right_branching():
            raise ValueError(f"{describe(self)} is not right-branching")
        if self.number_of_nodes() > 1:
            return self.graft_left(other, 2)
        return other.graft_left(self, 1) if other.number_of_nodes() else self

    def iar_decomposition(self) -> list["DiSkTree"]:
        r"""
        Return ``first_minus()`` *pieces*, each empty or with a minus root, that make up the tree.

        This is to initial plus nodes what the hill decomposition is to hills.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)-.)").iar_decomposition()
            [., (.-.)]

        .. SEEALSO:: :meth:`from_iar_decomposition`
        """
        return self.family.maker.many(pieces.disassemble(self._code))

    @staticmethod
    def from_iar_decomposition(parts: object) -> "DiSkTree":
        r"""
        Return the tree that has this :meth:`iar_decomposition`.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree.from_iar_decomposition([".", "(.-.)"])
            ((.+.)-.)
        """
        items, family = items_of(parts), DiSkTree.family
        if not items:
            raise ValueError(f"give a list of at least one piece, not {quote(parts)}")
        codes = [family.code_of(family.read(item)) for item in items]
        check_room(sum(map(len, codes)) // 2, None, "the number of nodes")
        for number, code in enumerate(codes, 1):
            if code.endswith(b"+"):
                raise ValueError(f"piece {number} is a direct sum: its tree has a plus root")
        return family.from_code(pieces.assemble(codes))

    @combinatorial_map(name="to separable permutation")
    def to_separable_permutation(self) -> Element:
        r"""
        Return the permutation in which each plus node is a direct sum, and each minus a skew sum.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("(.-(.+.))").to_separable_permutation()
            [3, 1, 2]
        """
        return catalogue.preimage("eta", self)

    @combinatorial_map(name="to Schröder path")
    def to_schroder_path(self) -> Element:
        r"""
        Return the path that the paper's bijection sends to this tree.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)-.)").to_schroder_path()
            UDH
        """
        return catalogue.preimage("hills_to_first_minus", self)

    @combinatorial_map(name="to Schröder tree")
    def to_schroder_tree(self) -> Element:
        r"""
        Return the plane tree in which each node is merged with a left child of its own sign.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+(.-.))+.)").to_schroder_tree()
            (.(..).)
        """
        sign = "-" if self.root_sign() < 0 else "+"
        return catalogue.preimage("schroder_tree_to_di_sk_tree", self, sign=sign)

    @combinatorial_map(name="to labelled binary tree")
    def to_labelled_binary_tree(self) -> Element:
        r"""
        Return Sage's tree with the labels ``"+"`` and ``"-"``. This needs the extra ``trees``.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("(.-(.+.))").to_labelled_binary_tree()
            -[., +[., .]]
        """
        labelled = require("trees", "a LabelledBinaryTree").LabelledBinaryTree
        empty, stack = labelled(None), []
        for symbol in self._code.decode():
            if symbol == ".":
                stack.append(empty)
            else:
                stack[-2:] = [labelled(stack[-2:], label=symbol)]
        return stack[0]

    @staticmethod
    @combinatorial_map(name="from labelled binary tree")
    def from_labelled_binary_tree(tree: object) -> "DiSkTree":
        r"""
        Return the tree of a ``LabelledBinaryTree`` whose labels are signs, or 1 and -1.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: from sage.combinat.binary_tree import LabelledBinaryTree
            sage: DiSkTree.from_labelled_binary_tree(LabelledBinaryTree([None, None], label=-1))
            (.-.)
        """
        return DiSkTree.family.read(tree)
