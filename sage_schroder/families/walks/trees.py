"""The nodes of a generating tree, from its succession rule."""

import re
from collections.abc import Hashable, Sequence
from functools import cache, lru_cache
from math import inf
from typing import Any

from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from sage_schroder.algebra.systems import System
from sage_schroder.automata.succession import AnySuccessionRule, SuccessionRule
from sage_schroder.automata.tree_codes import TreeCodes
from sage_schroder.automata.walk_ranks import code_of_symbols, symbols_of
from sage_schroder.families.walks.engine import WalkEngine
from sage_schroder.families.walks.function_rules import FunctionRule
from sage_schroder.families.walks.tree_element import TABLE, TreeNode
from sage_schroder.families.walks.tree_walks import TreeWalks, tree_system
from sage_schroder.functions.snapshots import Snapshot
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.grammars.sampling.specification import Specification
from sage_schroder.limits import LimitError
from sage_schroder.notation.characters import EMPTY_WORDS, as_typeset, without_full_stop
from sage_schroder.notation.faults import Fault, reading
from sage_schroder.notation.items import items_of
from sage_schroder.sets.elements import shortened
from sage_schroder.sets.family import Family
from sage_schroder.sets.fronts import FamilySets, subclass
from sage_schroder.sets.graded import GradedSet
from sage_schroder.sets.routes import Conditions
from sage_schroder.statistics.named import Function, Statistic, name_of
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import is_integer, quote
from sage_schroder.support.budget import SECONDS_TO_REFUSE, Budget, within

_LEVELS_TRIED, _LABELS_TRIED = 64, 300


@stored_name("GeneratingTree")
class GeneratingTree(SageObject):
    r"""
    The nodes of a generating tree. Call it with a depth for that set, or with none for all.

    The nodes of one depth go from left to right. The root has depth 0.

    INPUT:

    - ``root`` -- the label of the root, unless the rule has it
    - ``rule`` -- a :class:`~sage_schroder.SuccessionRule` or its text; or a function from a label
      to the list of its children's labels, which may be anything hashable. Only text can have an
      equation

    EXAMPLES::

        sage: from sage_schroder import GeneratingTree
        sage: West = GeneratingTree(2, "(k) -> (3)...(k+1)(k+1)"); West
        The generating tree (2); (k) -> (3)...(k+1)(k+1)
        sage: West(10).cardinality(), West(3).distribution("label")
        (1037718, {3: 6, 4: 8, 5: 8})
        sage: West().equation()
        x*F^2 + (x - 1)*F + 1 = 0, where F = 1 + 2*x + 6*x^2 + 22*x^3 + ...
        sage: Bell = GeneratingTree(1, lambda k: [k] * k + [k + 1])
        sage: Bell().triangle("label", 4)
        [[0, 1], [0, 1, 1], [0, 1, 3, 1], [0, 1, 7, 6, 1]]
    """

    def __init__(self, root: Any, rule: Any = None) -> None:
        if callable(rule):
            rule = FunctionRule(root, Snapshot(rule), name_of(rule))
        elif rule is None and isinstance(root, AnySuccessionRule):
            rule = root
        elif rule is None and callable(root):
            raise ValueError("give the label of the root, and then the function")
        else:
            rule = SuccessionRule(root, rule)
        self._family = _family(rule)
        self._family.sets()  # which raises if the rule is seen to reach a label that it lacks

    def __call__(self, n: Any = None) -> Any:
        return self._family.sets(n)

    def succession_rule(self) -> AnySuccessionRule:
        r"""
        Return the rule. The sets have this method too.

        EXAMPLES::

            sage: from sage_schroder import GeneratingTree
            sage: GeneratingTree(1, "(k) → (1)(2)…(k+1)").succession_rule()
            (1); (k) -> (1)...(k+1)
        """
        return self._family.rule

    def _repr_(self) -> str:
        return f"The {self._family.title}"

    def _latex_(self) -> str:
        return self._family.rule._latex_()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, GeneratingTree) and self._family is other._family

    def __hash__(self) -> int:
        return hash(self._family)

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("GeneratingTree", self._family.rule)


@stored_name("GeneratingTree._set")
def _stored_set(rule: AnySuccessionRule, n: int | None) -> Any:
    return _family(rule).sets(n)


@stored_name("GeneratingTree._node")
def _stored_node(rule: AnySuccessionRule, code: bytes) -> TreeNode:
    return _family(rule).from_code(code)


class _TreeEngine(WalkEngine):
    def __init__(self, rule: AnySuccessionRule) -> None:
        self.rule = rule

    def follows(self, statistic: Function) -> bool:
        return isinstance(statistic, Statistic) and statistic.name == "label"

    def walks(self, conditions: Conditions, reported: Sequence[Function]) -> TreeWalks:
        return TreeWalks(self.rule, conditions, reported)

    def derived(self, conditions: Conditions, statistics: Sequence[Function]) -> System:
        return tree_system(self.rule._counter(), self.rule.machine(), conditions, statistics)

    def coded(self, conditions: Conditions, statistics: Sequence[Function]) -> Specification:
        codes = TreeCodes(counter := self.rule._counter(), self.rule._runs)
        return Specification(
            tree_system(counter, codes.machine, conditions, statistics), codes.decode
        )


class _TreeFamily(Family[TreeNode]):
    def __init__(self, rule: AnySuccessionRule) -> None:
        self.rule, self._runs = rule, lru_cache(1024)(rule._runs)
        self.title = f"generating tree {shortened(repr(rule), 'a long rule')}"
        kind = subclass("TreeNode", (TreeNode,), {"family": self, "__module__": __name__})
        super().__init__(f"Nodes of the {self.title}", "depth", kind, [_TreeEngine(rule)], TABLE)
        body = {"family": self, "__doc__": GeneratingTree.__doc__, "__module__": __name__}
        subclass("TreeNodes", (_Sets,), body)

    def number_of_children(self, label: Hashable) -> int:
        return sum(run.length * run.copies for run in self._runs(label))

    def labels(self, choices: Sequence[int]) -> list[Any]:
        """Return the labels along some choices, or raise a fault at the first that is none."""
        labels = [self.rule.root()]
        for choice in choices:
            left = choice
            for run in self._runs(labels[-1]):
                if 0 <= left < run.length * run.copies:
                    labels.append(run.label(left // run.copies))
                    break
                left -= run.length * run.copies
            else:
                raise Fault(
                    f"choice {len(labels)} is {quote(choice)}, and the label {quote(labels[-1])} "
                    f"has {quote(self.number_of_children(labels[-1]))} children, from 0 on"
                )
        return labels

    def parse(self, x: object, largest: int | None) -> TreeNode:
        with reading(x, "a node"):
            items: Any = _numbers(x) if isinstance(x, str) else items_of(x, largest)
            if items is None or not all(map(is_integer, items)):
                raise Fault("give the index of the child at each depth, as in [0, 2, 1]")
            self.labels(choices := list(map(int, items)))
        return self.from_code(code_of_symbols(choices))

    def size_of(self, element: TreeNode) -> int:
        return len(symbols_of(element._code))


def _numbers(text: str) -> list[Integer] | None:
    inner = without_full_stop(as_typeset(text)).strip().strip("[](){}")
    if inner in EMPTY_WORDS:
        return []
    words = re.findall(r"[^\s,;]+", inner)
    if not all(re.fullmatch("0|[1-9][0-9]*", word) for word in words):
        return None
    return list(map(Integer, words))


def _depth(rule: AnySuccessionRule) -> float | None:
    """Return the depth of a tree, if a level is soon empty or has all the labels of one before."""
    levels, number, budget = [{rule.root()}], 0, Budget("its first levels")
    while len(levels) < _LEVELS_TRIED and budget.elapsed() < SECONDS_TO_REFUSE / 10:
        runs = [run for label in levels[-1] for run in rule._runs(label)]
        if (number := number + sum(run.length for run in runs)) > _LABELS_TRIED:
            break
        if not (level := {run.label(i) for run in runs for i in range(run.length)}):
            return len(levels) - 1
        if any(earlier <= level for earlier in levels):
            return inf
        levels.append(level)
    return None


_family = cache(_TreeFamily)


class _Sets(FamilySets):
    family: _TreeFamily

    def succession_rule(self) -> AnySuccessionRule:
        r"""
        Return the rule of the tree.

        EXAMPLES::

            sage: from sage_schroder import GeneratingTree
            sage: GeneratingTree(1, "(k) -> (k)^k (k+1)")().succession_rule().children(2)
            [2, 2, 3]
        """
        return self.family.rule

    def _greatest_size(self) -> float:
        """The system is tried first, since it shows any label that the rule lacks."""
        try:
            with within(SECONDS_TO_REFUSE):
                return GradedSet._greatest_size(self)  # type: ignore[arg-type]
        except (NotAlgebraicError, LimitError):
            if (depth := _depth(self.family.rule)) is not None:
                return depth
            if self.family.rule._has_no_leaf():
                return inf
            raise

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("GeneratingTree._set", self.family.rule, self._size())

    def _repr_(self) -> str:
        n = self._size()
        return self.family.name if n is None else f"Nodes at depth {n} of the {self.family.title}"
