"""The three-term recurrence of the little Schröder numbers: graft a leaf on a pointed tree."""

from collections.abc import Iterator

from sage_schroder.bijections.declarations import Definition, construction, kept
from sage_schroder.bijections.tuple_sets.pointed import Pointed, PointedSet, Summand
from sage_schroder.families.well_weighted_trees import (
    WELL_WEIGHTED_TREES,
    WellWeightedTree,
    WellWeightedTrees,
)
from sage_schroder.kernels import pointing
from sage_schroder.storage import stored_name
from sage_schroder.support.arguments import quote

_RULES = {
    1: "(A1[.]) becomes (A2([.]1.))",
    2: "([.]1B) becomes (B2(.1[.]))",
    3: "([.]2B) becomes [B]",
    4: "[S] becomes ([.]2S)",
    5: "[S] becomes ([.]1S)",
    6: "[S] becomes (S1[.])",
}


class _PointedTreeSet(PointedSet):
    base_family, counted = WELL_WEIGHTED_TREES, "2"

    def _object_of(self, plain: str) -> WellWeightedTree:
        return self.base_family.read(plain)

    def _end_of_place(self, plain: bytes, start: int) -> int:
        is_leaf = plain[start] == ord(".")
        return 1 + (start if is_leaf else pointing.closing(plain, start + 1, *b"()"))


class _LabelledTree(Pointed):
    def __iter__(self) -> Iterator[str]:
        return iter([self.term(), self.parent().text_of(self)])


@stored_name("bijections.LabelledPointedTrees")
class LabelledPointedTrees(_PointedTreeSet):
    r"""
    The domain of ``foata_zeilberger(n)``: a label, and a tree with one subtree in brackets.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.LabelledPointedTrees(1)[:4]
        [(L1, [(.1.)]), (L1, ([.]1.)), (L1, (.1[.])), (R1, [(.1.)])]
    """

    Element, _constructor = _LabelledTree, "bijections.LabelledPointedTrees"

    def _repr_(self) -> str:
        return f"Well-weighted trees of size {self.n} with a label, pointed at a subtree"

    def _terms(self) -> dict[str, Summand]:
        trees, places = WellWeightedTrees(self.n), 2 * self.n + 1
        return {label: Summand(trees, places, b"(.", label == "L2") for label in ("L1", "R1", "L2")}

    def _parse(self, x: object) -> Pointed:
        if isinstance(x, str):  # as it prints, or as "L2 ([.]1.)"
            x = x.strip()[1:-1].split(",") if "," in x else x.split(maxsplit=1)
        if not isinstance(x, (tuple, list)) or len(x) != 2:
            raise ValueError(f"give a pair (label, pointed tree), not {quote(x)}")
        return self._read_text(x[1], self._label(x[0]))


@stored_name("bijections.PointedTrees")
class PointedTrees(_PointedTreeSet):
    r"""
    The codomain of ``foata_zeilberger(n)``: long trees pointed at a leaf, and short ones at a node.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.PointedTrees(2)[-2:]
        [(((.1.)1.)1[.]), [(.1.)]]
    """

    _constructor = "bijections.PointedTrees"

    def _repr_(self) -> str:
        long, short = self.n + 1, self.n - 1
        return f"Well-weighted trees of size {long} pointed at a leaf, or of size {short} at a node"

    def _terms(self) -> dict[str, Summand]:
        return {
            "long": Summand(WellWeightedTrees(self.n + 1), self.n + 2, b".", 0),
            "short": Summand(WellWeightedTrees(self.n - 1), self.n - 1, b"(", 2),
        }


@construction(
    source="Foata and Zeilberger, J. Combin. Theory A 80 (1997), "
    "in the form of Lescanne, arXiv:2205.11982",
    carries=kept("degree"),
    least=1,
)
def foata_zeilberger(n: int) -> Definition:
    r"""
    Return Foata and Zeilberger's map, which proves `3(2n+1) s_n = (n+2) s_{n+1} + (n-1) s_{n-1}`.

    It takes a label L1, R1 or L2 and a well-weighted tree with n nodes, one of whose subtrees is in
    square brackets. L1 and R1 graft a leaf on the left or the right of that subtree, under a node
    of weight 1. L2 grafts it on the left with weight 2, unless the subtree is a leaf: the three
    rules for that case are named in the traces. Both directions take linear time.

    Trees that are grown by random labels and places are *not* uniform.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: f = bijections.foata_zeilberger(2)
        sage: f.trace("L2", "([.]1(.1.))")
        start                       (L2, ([.]1(.1.)))
        ([.]1B) becomes (B2(.1[.])) ((.1.)2(.1[.]))
        sage: (~f)("[(.1.)]")
        (L2, ([.]2(.1.)))
    """
    domain, codomain = LabelledPointedTrees(n), PointedTrees(n)

    def trace(x: Pointed) -> list[tuple[str, Pointed]]:
        label, tree = x
        rule, image = pointing.graft_leaf(label, tree.encode())
        return [(_RULES[rule], codomain(image.decode()))]

    def forward(x: Pointed) -> Pointed:
        return next(image for _, image in trace(x))

    def backward(y: Pointed) -> Pointed:
        label, tree = pointing.prune_leaf(str(y).encode())
        return domain((label, tree.decode()))

    return Definition(domain, codomain, forward, backward, trace, on_codes=False)
