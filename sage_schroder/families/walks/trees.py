"""The nodes of a generating tree, from its succession rule."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from itertools import groupby
from math import inf
from typing import Any

from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from sage_schroder.algebra.systems import System
from sage_schroder.automata.counters import no_equation
from sage_schroder.automata.label_counters import LabelCounter
from sage_schroder.automata.succession import AnySuccessionRule, SuccessionRule
from sage_schroder.automata.tree_codes import TreeCodes
from sage_schroder.automata.walk_ranks import code_of_symbols, symbols_of
from sage_schroder.families.walks.engine import WalkEngine
from sage_schroder.families.walks.tree_walks import TreeWalks, entry_of, tree_system
from sage_schroder.functions.snapshots import Snapshot
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.grammars.sampling.specification import Specification
from sage_schroder.limits import LimitError
from sage_schroder.notation.characters import EMPTY_WORDS, as_typeset, without_full_stop
from sage_schroder.notation.faults import Fault, reading
from sage_schroder.notation.items import items_of
from sage_schroder.notation.productions import Run
from sage_schroder.notation.tex import as_formula
from sage_schroder.pictures.layout import Layout
from sage_schroder.pictures.shapes.polyline import Polyline
from sage_schroder.sets.elements import ElementWithCode, shortened
from sage_schroder.sets.family import Family
from sage_schroder.sets.fronts import FamilySets, subclass
from sage_schroder.sets.graded import GradedSet
from sage_schroder.sets.routes import Conditions
from sage_schroder.statistics.declared import StatisticTable
from sage_schroder.statistics.named import Function, Statistic, name_of
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import is_integer, quote
from sage_schroder.support.budget import SECONDS_TO_REFUSE, within

TABLE = StatisticTable(unlisted=["depth"])
del TABLE["case"]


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
            rule = _FunctionRule(root, Snapshot(rule), name_of(rule))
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
def _stored_node(rule: AnySuccessionRule, code: bytes) -> "TreeNode":
    return _family(rule).from_code(code)


@stored_name("GeneratingTree._function")
class _FunctionRule(AnySuccessionRule):
    """A user's function, as it was when it was given."""

    def __init__(self, root: Hashable, snapshot: Snapshot, name: str) -> None:
        self._root, self._snapshot, self._name = _hashable(root), snapshot, name
        self._runs(root)

    def _runs(self, label: Hashable) -> list[Run]:
        function: Callable[[Any], object] = self._snapshot.values[0]
        if (children := items_of(given := function(label))) is None:
            raise ValueError(
                f"the rule must list labels, and for {quote(label)} it gives {quote(given)}"
            )
        return [Run(_hashable(child), copies=len(list(run))) for child, run in groupby(children)]

    def _counter(self) -> LabelCounter:
        raise no_equation("the rule is a function, and only text can be followed to every depth")

    def _repr_(self) -> str:
        return f"({quote(self._root)}); children by {self._name}"

    def _latex_(self) -> str:
        return as_formula(repr(self))

    def _key(self) -> Hashable:
        return type(self._root), self._root, self._snapshot

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _FunctionRule) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("GeneratingTree._function", self._root, self._snapshot, self._name)


def _hashable(label: Any) -> Hashable:
    try:
        hash(label)
    except TypeError:
        raise ValueError(
            f"a label must be hashable, as a tuple is, and {quote(label)} is not"
        ) from None
    return label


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

    family: "_TreeFamily"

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
        """The system is tried first, since it shows a label that the rule lacks."""
        hidden = (NotAlgebraicError, LimitError) if self.family.rule._has_no_leaf() else ()
        with suppress(*hidden), within(SECONDS_TO_REFUSE):
            return GradedSet._greatest_size(self)  # type: ignore[arg-type]
        return inf

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("GeneratingTree._set", self.family.rule, self._size())

    def _repr_(self) -> str:
        n = self._size()
        return self.family.name if n is None else f"Nodes at depth {n} of the {self.family.title}"
