"""The statistics and the structure of a di-sk tree."""

from typing import Any

from sage_schroder.grammars.rules import SIZE
from sage_schroder.kernels import trees
from sage_schroder.statistics.declared import StatisticTable

TABLE = StatisticTable()


def _chains(children: Any) -> list[list[int]]:
    """Return the maximal chains along one kind of edge, each sorted, in sorted order."""
    chains = []
    for node in set(range(1, len(children))).difference(children):
        chain = [node]
        while node := children[node]:
            chain.append(node)
        chains.append(sorted(chain))
    return sorted(chains)


class TreeStatistics:
    """Methods of :class:`~sage_schroder.DiSkTree`. Nodes count from 1, in in-order."""

    _code: bytes

    @TABLE.statistic(lambda tree: SIZE(tree) - 1)
    def number_of_nodes(self) -> int:
        r"""
        Return the number of nodes, which is n - 1 in ``DiSkTrees(n)``.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)+((.-.)-(.+.)))").number_of_nodes()
            5
        """
        return len(self._code) // 2

    @TABLE.statistic(lambda tree: tree.iop() + 1)
    def first_minus(self) -> int:
        r"""
        Return the number of the first minus node, or one more than the last node if there is none.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)+((.-.)-(.+.)))").first_minus()
            3
        """
        return trees.measure(self._code, "first_minus")

    @TABLE.statistic(
        empty=0,
        plus=lambda left, right: left.number_of_minus_nodes() + right.number_of_minus_nodes(),
        minus=lambda left, right: left.number_of_minus_nodes() + right.number_of_minus_nodes() + 1,
    )
    def number_of_minus_nodes(self) -> int:
        r"""
        Return the number of minus nodes, which are the descents of the permutation.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)+((.-.)-(.+.)))").number_of_minus_nodes()
            2
        """
        return trees.measure(self._code, "number_of_minus_nodes")

    @TABLE.statistic(
        empty=0,
        **dict.fromkeys(
            ("plus", "minus"),
            lambda left, right: (
                left.number_of_right_chains()
                + right.number_of_right_chains()
                + (right.number_of_nodes() == 0)
            ),
        ),
    )
    def number_of_right_chains(self) -> int:
        r"""
        Return the number of :meth:`right_chains`.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)+((.-.)-(.+.)))").number_of_right_chains()
            3
        """
        return trees.measure(self._code, "number_of_right_chains")

    @TABLE.statistic(
        empty=0,
        **dict.fromkeys(
            ("plus", "minus"), lambda left, right: 1 + max(left.height(), right.height())
        ),
    )
    def height(self) -> int:
        r"""
        Return the number of nodes on a longest branch.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)+((.-.)-(.+.)))").height()
            3
        """

    @TABLE.statistic(
        empty=0,
        **dict.fromkeys(
            ("plus", "minus"),
            lambda left, right: (
                left.number_of_leaves()
                + right.number_of_leaves()
                + (left.number_of_nodes() == 0 and right.number_of_nodes() == 0)
            ),
        ),
    )
    def number_of_leaves(self) -> int:
        r"""
        Return the number of nodes that have no child.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)+((.-.)-(.+.)))").number_of_leaves()
            3
        """
        return self._code.count(b"..+") + self._code.count(b"..-")

    def label_sequence(self) -> tuple[str, ...]:
        r"""
        Return the signs in in-order.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)+((.-.)-(.+.)))").label_sequence()
            ('+', '+', '-', '-', '+')
        """
        return tuple(trees.links(self._code)[3][1:].decode())

    def right_chains(self) -> list[list[int]]:
        r"""
        Return the nodes of each maximal chain of right edges.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)+((.-.)-(.+.)))").right_chains()
            [[1], [2, 4, 5], [3]]
        """
        return _chains(trees.links(self._code)[2])

    def levels(self) -> list[list[int]]:
        r"""
        Return the nodes of each level, which is a maximal chain of left edges.

        Two right chains are at the same level if their first nodes are.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)+((.-.)-(.+.)))").levels()
            [[1, 2], [3, 4], [5]]
        """
        return _chains(trees.links(self._code)[1])

    def is_right_branching(self) -> bool:
        r"""
        Return whether there is a root, and it has no left child.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)+((.-.)-(.+.)))").is_right_branching()
            False
        """
        code = self._code
        return len(code) > 1 and trees.subtree_start(code, len(code) - 1) == 1

    def postfix(self) -> str:
        r"""
        Return the word that lists the left subtree, the right subtree, then the sign.

        The sets of trees and of permutations are in the alphabetical order of these words.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.+.)+((.-.)-(.+.)))").postfix()
            '..+..-..+-+'
        """
        return self._code.decode()
