"""
The plus nodes that a traversal meets before the first minus node.

These are the statistics of Fu, Lin and Wang, *A combinatorial bijection on di-sk trees*
(doi:10.37236/10484), section 4.
"""

import re
from typing import Any

from sage_schroder.families.trees.statistics import TABLE
from sage_schroder.grammars.rules import Part, Rule, Rules
from sage_schroder.support.arguments import quote

_ORDERS = {
    "iop": ("lnr", "in"),
    "riop": ("rnl", "reversein"),
    "top": ("nlr", "pre"),
    "rtop": ("nrl", "reversepre"),
    "pop": ("lrn", "post"),
    "rpop": ("rln", "reversepost"),
    "lop": ("level",),
    "rlop": ("reverselevel",),
}


def _short_name(order: object) -> str:
    word = (
        re.sub(r"order|[\W_]", "", order.lower()).replace("reversed", "reverse")
        if isinstance(order, str)
        else None
    )
    for name, others in _ORDERS.items():
        if word in (name, *others):
            return name
    raise ValueError(
        f'the order is "in", "pre", "post" or "level", perhaps after "reverse", or one of '
        f"{', '.join(_ORDERS)}, not {quote(order)}"
    )


def _all_of_sign(sign: str, other: str) -> Rules:
    rules = {"empty": True, sign: lambda left, right: is_all(left) and is_all(right), other: False}
    is_all: Rules = Rules(f"whether every node is {sign}", rules, finite=True)
    return is_all


_IS_ALL = {"plus": _all_of_sign("plus", "minus"), "minus": _all_of_sign("minus", "plus")}


def _depth_first(name: str, order: str, counted: str = "plus") -> dict[str, Any]:
    """Return the rules for an order of the Left subtree, the Node and the Right subtree."""

    def rule(sign: str) -> Rule:
        def count(left: Part, right: Part) -> Any:
            total = 0
            for letter in order:
                if letter == "N":
                    total, goes_on = total + (sign == counted), sign == counted
                else:
                    part = left if letter == "L" else right
                    total, goes_on = total + getattr(part, name)(), _IS_ALL[counted](part)
                if not goes_on:
                    break
            return total

        return count

    return {"empty": 0, "plus": rule("plus"), "minus": rule("minus")}


class Traversals:
    """Methods of :class:`~sage_schroder.DiSkTree`."""

    @TABLE.statistic(lambda tree, order: getattr(tree, _short_name(order))())
    def initial_plus_nodes(self, order: object) -> int:
        r"""
        Return the number of nodes that a traversal meets before the first minus node.

        The ``order`` is ``"in"``, ``"pre"``, ``"post"`` or ``"level"``, perhaps after
        ``"reverse"``, which exchanges left and right; or letters such as ``"LNR"``; or a short
        name, from ``"iop"`` to ``"rlop"``.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: tree = DiSkTree("(((.+((.+.)-.))-.)+((.-(.+.))-(.+.)))")
            sage: tree.initial_plus_nodes("in-order"), tree.initial_plus_nodes("reverse in-order")
            (2, 1)
        """
        return getattr(self, _short_name(order))()

    @TABLE.statistic(**_depth_first("iop", "LNR"))
    def iop(self) -> int:
        r"""
        Return the number of initial plus nodes in in-order.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("(((.+((.+.)-.))-.)+((.-(.+.))-(.+.)))").iop()
            2
        """

    @TABLE.statistic(**_depth_first("riop", "RNL"))
    def riop(self) -> int:
        r"""
        Return the number of initial plus nodes in in-order from the right.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("(((.+((.+.)-.))-.)+((.-(.+.))-(.+.)))").riop()
            1
        """

    @TABLE.statistic(**_depth_first("top", "NLR"))
    def top(self) -> int:
        r"""
        Return the number of initial plus nodes in pre-order.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("(((.+((.+.)-.))-.)+((.-(.+.))-(.+.)))").top()
            1
        """

    @TABLE.statistic(**_depth_first("rtop", "NRL"))
    def rtop(self) -> int:
        r"""
        Return the number of initial plus nodes in pre-order from the right.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("(((.+((.+.)-.))-.)+((.-(.+.))-(.+.)))").rtop()
            1
        """

    @TABLE.statistic(**_depth_first("pop", "LRN"))
    def pop(self) -> int:
        r"""
        Return the number of initial plus nodes in post-order.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("(((.+((.+.)-.))-.)+((.-(.+.))-(.+.)))").pop()
            1
        """

    @TABLE.statistic(**_depth_first("rpop", "RLN"))
    def rpop(self) -> int:
        r"""
        Return the number of initial plus nodes in post-order from the right.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("(((.+((.+.)-.))-.)+((.-(.+.))-(.+.)))").rpop()
            2
        """

    # The right child of a plus node is minus, and ends the count on its level.
    @TABLE.statistic(
        empty=0,
        plus=lambda left, right: (
            1 + (left.lop() if right.case() == "empty" else left.case() == "plus")
        ),
        minus=0,
    )
    def lop(self) -> int:
        r"""
        Return the number of initial plus nodes level by level, each from the left.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("(((.+((.+.)-.))-.)+((.-(.+.))-(.+.)))").lop()
            1
        """

    @TABLE.statistic(
        empty=0, plus=lambda left, right: 1 + left.rlop() * (right.case() == "empty"), minus=0
    )
    def rlop(self) -> int:
        r"""
        Return the number of initial plus nodes level by level, each from the right.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("(((.+((.+.)-.))-.)+((.-(.+.))-(.+.)))").rlop()
            1
        """

    @TABLE.statistic(**_depth_first("iom", "LNR", "minus"))
    def iom(self) -> int:
        r"""
        Return the number of initial minus nodes in in-order.

        EXAMPLES::

            sage: from sage_schroder import DiSkTree
            sage: DiSkTree("((.-.)-(.+.))").iom()
            2
        """
