"""The generating tree of a class as something to walk in, and its rule as users get it."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from sage_schroder.automata.derived.search import GrowthForm, ProvedRule
from sage_schroder.automata.derived.writing import colour_name, rule_text
from sage_schroder.automata.gaps import InversionTree, inverse
from sage_schroder.automata.succession import AnySuccessionRule, SuccessionRule
from sage_schroder.storage import stored_as, stored_name

_MOST_KEPT_BYTES = 2 * 10**7


@stored_name("DerivedRule")
class DerivedRule(SuccessionRule):
    r"""
    The succession rule of a class, which is derived for every length.

    EXAMPLES::

        sage: from sage_schroder import PermutationClass
        sage: rule = PermutationClass(avoiding="123").succession_rule(); rule
        (1); (k) -> (2)...(k+1)
        sage: loads(dumps(rule)).direction()
        'left'
    """

    def __init__(self, text: str, direction: str) -> None:
        super().__init__(text)
        self._direction = direction

    def direction(self) -> str:
        r"""
        Return the side from which the objects grow: left, right, bottom or top.

        EXAMPLES::

            sage: from sage_schroder import PermutationClass
            sage: PermutationClass(avoiding="1342_2341").succession_rule().direction()
            'bottom'
        """
        return self._direction

    def is_proved(self) -> bool:
        r"""
        Return ``True``: a class has no rule that is only guessed.

        EXAMPLES::

            sage: from sage_schroder import InversionSequences
            sage: InversionSequences(avoiding="021").succession_rule().is_proved()
            True
        """
        return True

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("DerivedRule", self._text, self._direction)


def derived_rule(derivation: ProvedRule, depth: int) -> DerivedRule:
    """Return the rule of a generating tree, from its one node at depth 0 or 1."""
    side = str(derivation.way.direction).removeprefix("the ")
    return DerivedRule(rule_text(derivation.rule, depth), side)


class GrownNode(NamedTuple):
    """A ``state`` at some depth, and for each child the step that leads there."""

    state: Hashable
    steps: Sequence[int]
    depth: int = 0


class ObjectTree(ABC):
    """A tree whose nodes are objects. An object is known by the steps from the root."""

    @abstractmethod
    def root(self) -> GrownNode:
        """Return the root. The nodes from before may no longer be used."""

    @abstractmethod
    def child(self, node: GrownNode, index: int) -> GrownNode:
        """Return a child."""

    @abstractmethod
    def labels(self, node: GrownNode) -> list[Hashable]:
        """Return the labels of the children."""

    @abstractmethod
    def steps_to(self, x: Any) -> list[int]:
        """Return the steps to an object."""

    @abstractmethod
    def made_by(self, steps: Sequence[int]) -> list[int]:
        """Return the object at the end of some steps, as the list that its set reads."""


class TreeOfRule(ObjectTree):
    """The labels are those of the rule, or else the numbers of children."""

    def __init__(self, rule: AnySuccessionRule, has_labels: bool) -> None:
        self.rule, self.has_labels = rule, has_labels

    def _node(self, label: Hashable, depth: int) -> GrownNode:
        return GrownNode(
            label, range(sum(r.length * r.copies for r in self.rule._runs(label))), depth
        )

    def root(self) -> GrownNode:
        return self._node(self.rule.root(), 0)

    def child(self, node: GrownNode, index: int) -> GrownNode:
        return self._node(self.rule.children(node.state)[index], node.depth + 1)

    def labels(self, node: GrownNode) -> list[Hashable]:
        labels = self.rule.children(node.state)
        return labels if self.has_labels else [len(self._node(x, 0).steps) for x in labels]

    def steps_to(self, x: Any) -> list[int]:
        return list(map(int, x.choices()))

    def made_by(self, steps: Sequence[int]) -> list[int]:
        return list(steps)


class TreeOfClass(ObjectTree):
    """
    The labels are those of a ``derivation``, or else the numbers of children.

    A step is an entry of an inversion sequence, or how many earlier entries are less than the new
    one of a permutation. The last child of a permutation is that by its top gap, and that of a
    sequence is that by its least value: so the increasing ones, and the zeros, keep to the last.
    """

    def __init__(self, way: GrowthForm, derivation: ProvedRule | None = None) -> None:
        self.way, self.is_of_sequences = way, way.form is InversionTree
        is_coloured = derivation is not None and len(derivation.rule.lines) > 1
        self.cells = derivation.cells if derivation and is_coloured else None
        self.colours = derivation.colours if derivation else ()
        self.base = self.cells.base if self.cells else way.machine()

    def root(self) -> GrownNode:
        if not self.cells and self.base.states.memory() > _MOST_KEPT_BYTES:
            self.base = self.way.machine()
        return GrownNode(self.base.starts(0)[0].target, (0,))

    def child(self, node: GrownNode, index: int) -> GrownNode:
        state: Any = node.state
        depth, steps = node.depth + 1, node.steps
        if isinstance(self.base, InversionTree):
            gap = len(steps) - 1 - index
            state, values = self.base.values_after(state, tuple(steps[::-1]), gap, depth)
            return GrownNode(state, values[::-1], depth)
        markers = tuple(range(len(steps) + 1))
        state, (*moved, before, _) = self.base.states.follow(state, index, 3, markers)
        moved.insert(index + 1, before)
        halved = [*steps[: index + 1], *(step + 1 for step in steps[index:])]
        kept = [step for step, (a, b) in zip(halved, pairwise(moved), strict=True) if a < b]
        return GrownNode(state, kept, depth)

    def labels(self, node: GrownNode) -> list[Hashable]:
        states = self.base.states
        children = states.moves(node.state, self.base.middle)
        found: list[Hashable] = list(map(states.gaps, children))
        if self.cells:
            colours = [colour_name(self.colours[self.cells.number_of(c)]) for c in children]
            found = list(zip(found, colours, strict=True))
        return found[::-1] if self.is_of_sequences else found

    def steps_to(self, x: Any) -> list[int]:
        if self.is_of_sequences:
            return list(x)
        earlier, steps = list[int](), []
        for entry in self.way.direction.turned(tuple(x)):
            steps.append(bisect_left(earlier, entry))
            earlier.insert(steps[-1], entry)
        return steps

    def made_by(self, steps: Sequence[int]) -> list[int]:
        if self.is_of_sequences:
            return list(steps)
        by_value = list[int]()
        for position, below in enumerate(steps):
            by_value.insert(below, position)
        return self.way.direction.turned_back([rank + 1 for rank in inverse(by_value)])
