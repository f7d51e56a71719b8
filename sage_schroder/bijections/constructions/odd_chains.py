"""The flips of right chains of odd length, which show that descents are gamma-positive."""

from collections.abc import Iterator
from functools import partial
from random import Random
from typing import SupportsIndex

from sage_schroder.bijections.chains import TraceSteps
from sage_schroder.bijections.declarations import Definition, Size, construction, kept
from sage_schroder.bijections.tuple_sets.tuples import TupleElement, TupleSet
from sage_schroder.families.trees.element import DiSkTree
from sage_schroder.families.trees.parents import TREES, DiSkTrees
from sage_schroder.kernels.involutions import flip_odd_chains, odd_chain_heads
from sage_schroder.notation.items import items_of
from sage_schroder.pictures.layout import Layout
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import describe, integer, natural, quote

_SOURCE = "Fu, Lin and Zeng, On two unimodal descent polynomials, arXiv:1507.05184"
_PLUS, _MINUS = b"+-"


class ChosenChains(TupleElement):
    r"""
    A tree whose odd chains all have a plus head, with the numbers of some of those heads.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: tree, heads = bijections.odd_chain_flips(4)("((.-.)-(.+.))"); tree, heads
        (((.+.)-(.+.)), (1,))
    """

    data: tuple[DiSkTree, tuple[int, ...]]
    statistic_names = ("number_of_nodes", "number_of_right_chains", "degree")

    def _repr_(self) -> str:
        return f"({self[0]!r}, {describe(self[1])})"

    def number_of_nodes(self) -> int:
        r"""
        Return the number of nodes of the tree.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.odd_chain_flips(4)("((.-.)-(.+.))").number_of_nodes()
            3
        """
        return self.data[0].number_of_nodes()

    def number_of_right_chains(self) -> int:
        r"""
        Return the number of right chains of the tree, odd or even.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.odd_chain_flips(4)("((.-.)-(.+.))").number_of_right_chains()
            2
        """
        return self.data[0].number_of_right_chains()

    def degree(self) -> int:
        r"""
        Return the number of minus nodes plus that of chosen heads.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.odd_chain_flips(4)("((.-.)-(.+.))").degree()
            2
        """
        return self.data[0].number_of_minus_nodes() + len(self.data[1])

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return the picture of the tree, with the chosen heads beneath.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.odd_chain_flips(2)("(.-.)").layout().panels[0].captions
            ['with (1,)']
        """
        return self[0].layout(mark).captioned(f"with {describe(self[1])}")


@stored_name("bijections.ChainChoices")
class ChainChoices(TupleSet):
    r"""
    The codomain of ``odd_chain_flips(n)``, in the order of the trees that the flips give.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.ChainChoices(2).list()
        [((.+.), ()), ((.+.), (1,))]
    """

    Element, base_family = ChosenChains, TREES

    @staticmethod
    def __classcall_private__(cls: type, n: SupportsIndex) -> "ChainChoices":
        return TupleSet.__classcall__(cls, natural(n, "the size n", 1))

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("bijections.ChainChoices", self.n)

    def _repr_(self) -> str:
        return f"{DiSkTrees(self.n)} and a plus at the head of each odd chain, some of them chosen"

    def _read(self, x: object) -> ChosenChains:
        items = list(x) if isinstance(x, ChosenChains) else items_of(x)
        if items is None or len(items) != 2:
            raise ValueError(f"give a pair (tree, heads), not {quote(x)}")
        tree, given = DiSkTrees(self.n)(items[0]), items[1]
        heads = list(given) if isinstance(given, (set, frozenset)) else items_of(given)
        if heads is None:
            raise ValueError(f"the heads are a set of numbers of nodes, not {quote(given)}")
        chosen = {integer(head, "a head") for head in heads}
        if wrong := odd_chain_heads(TREES.code_of(tree), _MINUS):
            raise ValueError(
                f"node {wrong[0]} of {describe(tree)} is a minus that heads an odd chain"
            )
        if others := chosen.difference(odd_chain_heads(TREES.code_of(tree), _PLUS)):
            raise ValueError(
                f"{describe(tree)} has no odd chain with the head {quote(min(others))}"
            )
        return self.make(tree, tuple(sorted(chosen)))

    def _count(self) -> int:
        """Each odd chain is chosen or not, where in a tree it has either sign at its head."""
        return int(DiSkTrees(self.n).cardinality())

    def _elements(self, start: int, stop: int | None) -> Iterator[ChosenChains]:
        return map(partial(_to_choice, self), DiSkTrees(self.n).iterator_range(start, stop))

    def _rank(self, element: ChosenChains) -> int:
        return int(DiSkTrees(self.n).rank(_to_tree(element)))

    def _sample(self, random: Random) -> ChosenChains:
        return _to_choice(self, TREES.from_code(DiSkTrees(self.n).language.sample(random)))


def _to_choice(choices: ChainChoices, tree: DiSkTree) -> ChosenChains:
    heads = odd_chain_heads(code := TREES.code_of(tree), _MINUS)
    return choices.make(TREES.from_code(flip_odd_chains(code, heads)), tuple(heads))


def _to_tree(choice: ChosenChains) -> DiSkTree:
    return TREES.from_code(flip_odd_chains(TREES.code_of(choice[0]), list(choice[1])))


@construction(
    source=_SOURCE,
    carries=[
        *kept("number_of_nodes", "number_of_right_chains"),
        ("number_of_minus_nodes", "degree"),
    ],
    least=1,
)
def odd_chain_flips(n: int) -> Definition:
    r"""
    Return the map from ``DiSkTrees(n)`` that flips each odd chain with a minus at its head.

    A right chain is *odd* if it has an odd number of nodes, its *head* is the highest, and to
    *flip* it is to change its signs. The image is the new tree with the heads of the flipped
    chains. If that tree has k minus nodes it has n - 1 - 2k odd chains, so those that lead to it
    add `t^k (1 + t)^{n-1-2k}` to the descent polynomial. Both directions take linear time.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: f = bijections.odd_chain_flips(4)
        sage: f.trace("((.-.)-(.+.))")
        start                      ((.-.)-(.+.))
        minus heads of odd chains  (1,)
        flip those, and keep count (((.+.)-(.+.)), (1,))
        sage: (~f)("((.+.)+(.-.))", {1})
        ((.-.)+(.-.))
    """
    choices = ChainChoices(n)

    def trace(tree: DiSkTree) -> TraceSteps:
        choice = _to_choice(choices, tree)
        yield "minus heads of odd chains", choice[1]
        yield "flip those, and keep count", choice

    there = partial(_to_choice, choices)
    return Definition(DiSkTrees(n), choices, there, _to_tree, trace, on_codes=False)


def _flip_at(node: int, code: bytes) -> bytes:
    return flip_odd_chains(code, [node]) if node <= len(code) // 2 else code


@construction(source=_SOURCE, carries=kept("number_of_nodes", "number_of_right_chains"), least=1)
def flip_odd_chain(n: Size = None, node: int = 1) -> Definition:
    r"""
    Return the involution of ``DiSkTrees(n)`` that flips the chain of this ``node``, if that is odd.

    Nodes count from 1, in in-order, and a tree that has fewer is fixed. These involutions commute,
    and :func:`odd_chain_flips` names their orbits.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: [bijections.flip_odd_chain(4, node)("((.-.)-(.+.))") for node in (1, 2)]
        [((.+.)-(.+.)), ((.-.)-(.+.))]
    """
    return Definition(DiSkTrees(n), DiSkTrees(n), partial(_flip_at, natural(node, "the node", 1)))
