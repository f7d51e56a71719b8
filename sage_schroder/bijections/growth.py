"""The generating trees of a set, and the choice of one for each of two sets."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from sage_schroder.automata.derived import closings
from sage_schroder.automata.derived.isomorphisms import Isomorphism, Rooted, TreesDifferError
from sage_schroder.automata.derived.search import (
    GrowthForm,
    derivations,
)
from sage_schroder.automata.derived.short_patterns import quickest_tree
from sage_schroder.automata.derived.trees import ObjectTree, TreeOfClass, TreeOfRule, derived_rule
from sage_schroder.automata.gaps import SplittingGaps
from sage_schroder.automata.pattern_classes import Direction
from sage_schroder.automata.succession import AnySuccessionRule
from sage_schroder.families.classes.derived import HasRule
from sage_schroder.families.classes.inversion_sequences import InversionSequences
from sage_schroder.families.classes.permutations import PermutationClass
from sage_schroder.families.permutations.parents import SeparablePermutations
from sage_schroder.families.walks.trees import GeneratingTree
from sage_schroder.sets.graded import GradedSet


class Grown(NamedTuple):
    """An infinite set with the ``ways`` in which it grows, or else with a user's ``rule``."""

    whole: Callable[..., Any]
    ways: tuple[GrowthForm, ...] = ()
    rule: AnySuccessionRule | None = None

    def infinite_set(self, depth: int) -> GradedSet:
        return self.whole(nonempty=True) if depth else self.whole()


class TreeOfSet(NamedTuple):
    """One tree of a set, with its rule if that is known."""

    tree: ObjectTree
    rule: AnySuccessionRule | None = None
    way: GrowthForm | None = None

    def follows_iar(self) -> bool:
        """Return whether the increasing permutations are the last children with the most gaps."""
        way = self.way
        if not way or (way.form, way.direction) != (SplittingGaps, Direction()):
            return False
        has_colours = isinstance(self.tree, TreeOfClass) and self.tree.cells
        return closings.keeps_rising_open(way.basis) and not has_colours


def grown(parent: Any) -> Grown | None:
    """Return how a set grows, if it is a whole class or tree, or all of one size of that."""
    if isinstance(parent, SeparablePermutations) and parent._arguments[:2] == (None, None):
        further = parent._patterns()
        same: Any = PermutationClass(avoiding=["2413", "3142", *further])
        return Grown(partial(SeparablePermutations, avoiding=further), same._trees())
    if isinstance(parent, HasRule):
        basis: Any = parent._arguments[0]
        if isinstance(parent, PermutationClass):
            return Grown(partial(PermutationClass, avoiding=parent.basis()), parent._trees())
        return Grown(partial(InversionSequences, avoiding=list(map(list, basis))), parent._trees())
    if hasattr(parent, "succession_rule") and not parent.conditions:
        return Grown(GeneratingTree(parent.succession_rule()), (), parent.succession_rule())
    return None


def _with_rules(side: Grown, depth: int, ways: Sequence[GrowthForm]) -> Iterator[TreeOfSet]:
    if side.rule is not None:
        yield TreeOfSet(TreeOfRule(side.rule, has_labels=True), side.rule)
    for found in derivations(ways):
        yield TreeOfSet(quickest_tree(found.way, found), derived_rule(found, depth), found.way)


def _without_rules(side: Grown) -> list[TreeOfSet]:
    if side.rule is not None:
        return [TreeOfSet(TreeOfRule(side.rule, has_labels=False))]
    return [TreeOfSet(TreeOfClass(way), None, way) for way in side.ways]


def chosen_trees(sides: Sequence[Grown], depths: Sequence[int]) -> tuple[TreeOfSet, TreeOfSet]:
    """Return two trees with one rule, or else two that agree near their roots."""
    for stop in 1, None:  # those that grow from the left come first
        ours, theirs = (
            list(_with_rules(side, depth, side.ways[:stop]))
            for side, depth in zip(sides, depths, strict=True)
        )
        for one, other in product(ours, theirs):
            if one.rule == other.rule:
                return one, other
    faults = []
    for pair in product(*map(_without_rules, sides)):
        try:
            Isomorphism(*(Rooted(c.tree, d) for c, d in zip(pair, depths, strict=True))).check()
        except TreesDifferError as fault:
            faults.append(fault)
        else:
            one, other = (c._replace(tree=quickest_tree(c.way)) if c.way else c for c in pair)
            return one, other
    raise faults[0]
