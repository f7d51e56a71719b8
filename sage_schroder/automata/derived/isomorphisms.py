"""
Walk in two generating trees at once.

Two trees with one rule are isomorphic: match the children that have the same label, in order.

REFERENCES:

- J. West, *Generating trees and the Catalan and Schröder numbers*, Discrete Math. 146 (1995)
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from sage_schroder.automata.derived.trees import GrownNode, ObjectTree
from sage_schroder.support.arguments import quote
from sage_schroder.support.budget import Budget

_CHECKED_DEPTH, _CHECKED_NODES = 12, 5000


class TreesDifferError(ValueError):
    """Two nodes that correspond have other children."""


class Rooted(NamedTuple):
    """A tree from its root, or from its one node at ``depth`` 1."""

    tree: ObjectTree
    depth: int

    def start(self) -> tuple[GrownNode, list[int]]:
        root = self.tree.root()
        return (self.tree.child(root, 0), [root.steps[0]]) if self.depth else (root, [])


class Isomorphism(NamedTuple):
    """The map between two trees, as far as their labels agree."""

    source: Rooted
    target: Rooted

    def inverse(self) -> "Isomorphism":
        return Isomorphism(self.target, self.source)

    def _matched(self, here: GrownNode, there: GrownNode) -> list[tuple[int, Hashable]]:
        """Return for each child of one node its partner among those of the other, and its label."""
        ours, theirs = self.source.tree.labels(here), self.target.tree.labels(there)
        if Counter(ours) != Counter(theirs):
            first, second = (quote(sorted(labels, key=str)) for labels in (ours, theirs))
            raise TreesDifferError(
                f"the trees differ: a node of size {here.depth} in one has children with the "
                f"labels {first}, where its partner has {second}"
            )
        waiting = defaultdict[Hashable, list[int]](list)
        for index, label in reversed(list(enumerate(theirs))):
            waiting[label].append(index)
        return [(waiting[label].pop(), label) for label in ours]

    def walk(self, steps: Sequence[int]) -> Iterator[tuple[Hashable, list[int]]]:
        """Yield each label on the way to a node, with one list that grows to its image's steps."""
        (here, _), (there, image) = self.source.start(), self.target.start()
        budget = Budget(f"following {len(steps)} steps in two generating trees")
        yield None, image
        for step in steps[self.source.depth :]:
            budget.allow()
            partner, label = self._matched(here, there)[index := here.steps.index(step)]
            image.append(there.steps[partner])
            yield label, image
            if here.depth + 1 < len(steps):
                here = self.source.tree.child(here, index)
                there = self.target.tree.child(there, partner)

    def check(self) -> None:
        """Raise if the trees differ near their roots."""
        level = [(self.source.start()[0], self.target.start()[0])]
        seen, left = set[tuple[Hashable, Hashable]](), _CHECKED_NODES
        for _ in range(_CHECKED_DEPTH):
            following = []
            for here, there in level:
                for index, (partner, _) in enumerate(self._matched(here, there)):
                    if not (left := left - 1):
                        return
                    one = self.source.tree.child(here, index)
                    other = self.target.tree.child(there, partner)
                    if (one.state, other.state) not in seen:
                        seen.add((one.state, other.state))
                        following.append((one, other))
            level = following
