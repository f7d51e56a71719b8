"""A node of a generating tree."""

from collections.abc import Iterator
from typing import Any

from sage.rings.integer import Integer

from sage_schroder.automata.walk_ranks import code_of_symbols, symbols_of
from sage_schroder.families.walks.tree_walks import entry_of
from sage_schroder.pictures.layout import Layout
from sage_schroder.pictures.shapes.polyline import Polyline
from sage_schroder.sets.elements import ElementWithCode, shortened
from sage_schroder.statistics.declared import StatisticTable
from sage_schroder.storage import stored_as
from sage_schroder.support.arguments import is_integer

TABLE = StatisticTable(unlisted=["depth"])
del TABLE["case"]


class TreeNode(ElementWithCode):
    r"""
    A node of a :class:`~sage_schroder.GeneratingTree`. It is written as its :meth:`choices`.

    EXAMPLES::

        sage: from sage_schroder import GeneratingTree
        sage: West = GeneratingTree(2, "(k) -> (3)...(k+1)(k+1)")
        sage: West(2).list()
        [[0, 0], [0, 1], [0, 2], [1, 0], [1, 1], [1, 2]]
        sage: West()([0, 3])
        Traceback (most recent call last):
        ...
        ValueError: [0, 3] is not a node: choice 2 is 3, and the label 3 has 3 children, from 0 on
    """

    family: Any

    def __str__(self) -> str:
        return str(self.choices())

    def _repr_(self) -> str:
        return shortened(str(self), f"depth {self.depth()}")

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("GeneratingTree._node", self.family.rule, self._code)

    def __iter__(self) -> Iterator[Integer]:
        return iter(self.choices())

    def choices(self) -> list[Integer]:
        r"""
        Return which child is taken at each depth, counted from 0.

        EXAMPLES::

            sage: from sage_schroder import GeneratingTree
            sage: GeneratingTree(1, "(k) -> (1)...(k+1)")(3).last().choices()
            [1, 2, 3]
        """
        return list(map(Integer, symbols_of(self._code)))

    def labels(self) -> list[Any]:
        r"""
        Return the labels from the root to this node.

        EXAMPLES::

            sage: from sage_schroder import GeneratingTree
            sage: GeneratingTree(1, "(k) -> (1)...(k+1)")()("1 2 0").labels()
            [1, 2, 3, 1]
        """
        labels = self.family.labels(symbols_of(self._code))
        return [Integer(label) if type(label) is int else label for label in labels]

    def children(self) -> list["TreeNode"]:
        r"""
        Return the nodes just below this one.

        EXAMPLES::

            sage: from sage_schroder import GeneratingTree
            sage: GeneratingTree(1, "(k) -> (1)...(k+1)")()([1]).children()
            [[1, 0], [1, 1], [1, 2]]
        """
        choices = range(
            len(self.family.rule.children(self.family.labels(symbols_of(self._code))[-1]))
        )
        return [self.family.from_code(self._code + code_of_symbols([i])) for i in choices]

    @TABLE.statistic()
    def depth(self) -> int:
        r"""
        Return the size of this node.

        EXAMPLES::

            sage: from sage_schroder import GeneratingTree
            sage: GeneratingTree(1, "(k) -> (1)...(k+1)")()([1, 0]).depth()
            2
        """
        return len(symbols_of(self._code))

    def label(self, entry: object = None) -> Any:
        r"""
        Return the label, or of one that is a tuple the ``entry`` with this index.

        EXAMPLES::

            sage: from sage_schroder import GeneratingTree, Statistic
            sage: T = GeneratingTree((1, 1), "(h, k) -> (1, k+1)...(h, k+1)(h+1, 1)...(h+1, k)")
            sage: T()([1, 0]).label(), T(3).distribution(Statistic("label", 0))
            ((1, 2), {1: 6, 2: 9, 3: 6, 4: 1})
        """
        value = entry_of(self.family.labels(symbols_of(self._code))[-1], entry)
        return Integer(value) if type(value) is int else value

    TABLE.statistic()(label)  # the class keeps its own, since a label may be None

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return what the pictures show: the labels by depth, or the choices if they are no integers.

        With ``mark``, the steps to a last child stand out.

        EXAMPLES::

            sage: from sage_schroder import GeneratingTree
            sage: GeneratingTree(1, "(k) -> (1)...(k+1)")()([1, 2, 2, 0]).text_art(unicode=False)
              _
             / \
            /  |
        """
        choices = symbols_of(self._code)
        labels = self.family.labels(choices)
        heights = labels if all(map(is_integer, labels)) else [0, *choices]
        figure = Polyline(list(enumerate(map(int, heights))))
        if mark:
            widths = (self.family.number_of_children(label) for label in labels)
            figure = figure.marking({i for i, c in enumerate(choices) if c + 1 == next(widths)})
        return Layout.of(figure)
