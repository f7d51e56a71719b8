"""The family of the di-sk trees, and its sets."""

from collections.abc import Mapping, Sequence
from typing import Any, SupportsIndex

from sage_schroder.algebra.lagrange import Distribution
from sage_schroder.families.permutations.closed_forms import (
    DESCENTS,
    permutation_distribution,
)
from sage_schroder.families.trees.columns import tree_columns
from sage_schroder.families.trees.element import DiSkTree
from sage_schroder.families.trees.grammar import sum_grammar
from sage_schroder.families.trees.languages import FirstMinusLanguage, TreeLanguage
from sage_schroder.families.trees.statistics import TABLE
from sage_schroder.grammars.language import Language
from sage_schroder.notation.trees import read_tree
from sage_schroder.sets.family import Columns
from sage_schroder.sets.finite import mismatch
from sage_schroder.sets.fronts import FamilySets
from sage_schroder.sets.grammar_family import GrammarFamily
from sage_schroder.statistics.conditions import Condition
from sage_schroder.statistics.named import Statistic
from sage_schroder.storage import stored_name
from sage_schroder.support.arguments import optional_integer, size_or_none

_ON_PERMUTATIONS = {"first_minus": "iar", "number_of_minus_nodes": DESCENTS}


class _Trees(GrammarFamily[DiSkTree]):
    def parse(self, x: object, largest: int | None) -> DiSkTree:
        return self.from_code(read_tree(x, largest))

    def size_of(self, tree: DiSkTree) -> int:
        return tree.number_of_nodes() + 1

    def language(self, n: int, fixed: Mapping[str, int]) -> Language | None:
        if fixed.keys() - {"first_minus"}:
            return None
        return FirstMinusLanguage(n, fixed["first_minus"]) if fixed else TreeLanguage(n)

    def distribution(
        self, n: int, fixed: Mapping[str, int], names: Sequence[str]
    ) -> Distribution | None:
        if not set(names) <= _ON_PERMUTATIONS.keys() or not self.language(n, fixed):
            return None
        iar = {_ON_PERMUTATIONS[name]: k for name, k in fixed.items()}
        return permutation_distribution(n, [_ON_PERMUTATIONS[name] for name in names], iar)

    def columns(self, n: int, statistics: Sequence[Statistic]) -> Columns | None:
        return tree_columns(n, statistics)


TREES = _Trees(
    "Di-sk trees", "number of dots", sum_grammar("empty", "plus", "minus"), DiSkTree, TABLE
)


@stored_name("DiSkTrees")
class DiSkTrees(FamilySets):
    r"""
    The di-sk trees: all, or those with ``n - 1`` nodes, perhaps with a given ``first_minus``.

    They go by size, and then in the order of their :meth:`~DiSkTree.postfix` words as strings,
    where ``+`` comes before ``-``, and ``-`` before ``.``.

    EXAMPLES::

        sage: from sage_schroder import DiSkTrees
        sage: DiSkTrees(3)
        Di-sk trees with 2 nodes
        sage: _.list()
        [((.+.)+.), ((.+.)-.), ((.-.)+.), ((.-.)-.), (.-(.+.)), (.+(.-.))]
        sage: [DiSkTrees(4, first_minus=k).cardinality() for k in range(1, 5)]
        [11, 7, 3, 1]
    """

    family = TREES

    @classmethod
    def _choose(
        cls, n: SupportsIndex | None = None, first_minus: SupportsIndex | None = None
    ) -> Any:
        n = size_or_none(n, "n, the number of nodes plus one,", least=1, first_minus=first_minus)
        return cls._make(n, optional_integer(first_minus, "first_minus"))

    @classmethod
    def _conditions(cls, n: int | None, *arguments: Any) -> tuple[Condition, ...]:
        return tuple(Condition.equal("first_minus", k) for k in arguments if k is not None)

    def _repr_(self) -> str:
        n, (k,) = self._size(), self._arguments
        text = "Di-sk trees" if n is None else f"Di-sk trees with {n - 1} node{'s' * (n != 2)}"
        return text if k is None else f"{text} and first minus {k}"

    def _why_not(self, tree: DiSkTree) -> str | None:
        nodes = None if (n := self._size()) is None else n - 1
        return mismatch("number of nodes", tree.number_of_nodes(), nodes) or super()._why_not(tree)
