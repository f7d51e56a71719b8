"""The bijection between two sets whose generating trees have one rule."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

from sage.structure.parent import Parent

from sage_schroder.automata.derived import closings
from sage_schroder.automata.derived.isomorphisms import Isomorphism, Rooted, TreesDifferError
from sage_schroder.automata.derived.search import (
    ways_of_permutations,
    ways_of_sequences,
)
from sage_schroder.automata.derived.short_patterns import quickest_tree
from sage_schroder.automata.gaps import SplittingGaps
from sage_schroder.automata.tables import AT_WORK
from sage_schroder.bijections.chains import BasicMap, Chain, Transport, Verification
from sage_schroder.bijections.declarations import Definition, Size, construction, kept
from sage_schroder.bijections.domains import check_set, family_of, supersets
from sage_schroder.bijections.growth import Grown, chosen_trees, grown
from sage_schroder.bijections.morphism import Bijection, of_chain
from sage_schroder.families.classes.derived import HasRule, depth_of_root
from sage_schroder.families.classes.inversion_sequences import InversionSequences
from sage_schroder.families.permutations.parents import SeparablePermutations
from sage_schroder.families.walks.trees import GeneratingTree
from sage_schroder.sets import catalogue
from sage_schroder.sets.coded import CodedSet
from sage_schroder.sets.graded import GradedSet
from sage_schroder.support.arguments import describe

_NAME = "by_generating_trees"
_SEPARABLE = (1, 3, 0, 2), (2, 0, 3, 1)


@dataclass(frozen=True)
class _Walk:
    """One direction of the map, into a ``target`` set."""

    isomorphism: Isomorphism
    target: Parent

    def _made(self, steps: Sequence[int]) -> object:
        return family_of(self.target).read(self.isomorphism.target.tree.made_by(steps))

    def _walk(self, x: object) -> Iterator[tuple[Hashable, list[int]]]:
        return self.isomorphism.walk(self.isomorphism.source.tree.steps_to(x))

    def __call__(self, x: object) -> object:
        with AT_WORK:
            *_, (_, steps) = self._walk(x)
        return self._made(steps)

    def trace(self, x: object) -> list[tuple[str, object]]:
        with AT_WORK:
            found = [(label, self._made(steps)) for label, steps in self._walk(x)]
        return [("root", found[0][1])] + [(f"label {label}", y) for label, y in found[1:]]


def _defined(domain: Parent, codomain: Parent, isomorphism: Isomorphism) -> Definition:
    there, back = _Walk(isomorphism, codomain), _Walk(isomorphism.inverse(), domain)
    return Definition(domain, codomain, there, back, there.trace, back.trace, on_codes=False)


@lru_cache(maxsize=64)
def _factor(P: GradedSet, Q: GradedSet) -> BasicMap:
    """Return the map between two infinite sets whose roots correspond."""
    depths = depth_of_root(P), depth_of_root(Q)
    try:
        with AT_WORK:
            one, other = chosen_trees([side for S in (P, Q) if (side := grown(S))], depths)
    except TreesDifferError as fault:
        sets = f"{describe(P)} and {describe(Q)}"
        raise ValueError(f"no common rule is found for {sets}, as {fault}") from None
    isomorphism = Isomorphism(Rooted(one.tree, depths[0]), Rooted(other.tree, depths[1]))
    found, shift = _defined(P, Q, isomorphism), depths[1] - depths[0]
    source, target = ("size" if choice.way else "depth" for choice in (one, other))
    carried = [Transport(source, target, shift)]
    if one.follows_iar() and other.follows_iar():
        carried.append(Transport("iar", "iar"))
    return BasicMap(
        _NAME,
        (_NAME, P, Q),
        P,
        Q,
        *found.functions(),
        tuple(carried),
        found.trace,
        found.backward_trace,
        is_proved=one.rule is not None,
        resize=partial(_resized, P, Q),
    )


def _resized(P: GradedSet, Q: GradedSet, parent: Parent, inverted: bool) -> BasicMap | None:
    """Return the map, or its inverse, on all of one size, or on all but the empty object."""
    whole, given = _factor(P, Q), Q if inverted else P
    here: Parent
    there: Parent
    if isinstance(parent, CodedSet) and parent.n >= given.least_size:
        n = parent.n - depth_of_root(given)
        here, there = (S.graded_component(n + depth_of_root(S)) for S in (P, Q))
    elif all(sides := [grown(S) for S in (P, Q)]) and all(side and side.ways for side in sides):
        here, there = (side.infinite_set(1) for side in sides if side)
    else:
        return None
    factor = replace(whole, call=(_NAME, here, there), domain=here, codomain=there)
    factor = replace(factor, verification=Verification())
    factor = factor.inverse if inverted else factor
    return factor if factor.domain == parent else None


def by_generating_trees(P: Parent, Q: Parent) -> Bijection:
    r"""
    Return the bijection between two sets whose generating trees have the same succession rule.

    Each set is a :class:`~sage_schroder.PermutationClass`, some separable permutations or inversion
    sequences that avoid patterns, or the nodes of a :class:`~sage_schroder.GeneratingTree`. Both
    are infinite, or both have one size. Against a root with several children, a class loses its
    empty object.

    The map is proved if both rules are derived, and read alike. If not, a label is a number of
    children, and the trees are only checked near their roots. The map then raises at any object on
    whose way they differ. It keeps iar if both classes grow from the left with such labels, and no
    pattern rises up to its last entry but one.

    EXAMPLES::

        sage: from sage_schroder import GeneratingTree, PermutationClass, bijections
        sage: C, D = (PermutationClass(avoiding=b) for b in ("2314_3214", "3421_4321"))
        sage: f = bijections.by_generating_trees(C, D)
        sage: f.transported_statistics(), f.is_proved()
        ([size -> size, iar -> iar], True)
        sage: f.trace("3421")
        start   [3, 4, 2, 1]
        root    []
        label 2 [1]
        label 3 [1, 2]
        label 3 [2, 3, 1]
        label 3 [3, 4, 1, 2]
        sage: West = GeneratingTree(2, "(k) -> (3)...(k+1)(k+1)")
        sage: bijections.by_generating_trees(West(), C)([1, 0, 0])
        [3, 4, 2, 1]

    ALGORITHM:

    Follow the object from the root. Of the children with the label of each of its steps, take the
    same one in the other tree. That takes quadratic time for patterns of length up to 4.

    REFERENCES:

    - J. West, *Generating trees and the Catalan and Schröder numbers*, Discrete Math. 146 (1995).
    """
    given = [S() if isinstance(S, GeneratingTree) else S for S in (P, Q)]
    sides = list(map(_checked, given))
    if isinstance(given[0], GradedSet) != isinstance(given[1], GradedSet):
        raise ValueError("give two infinite sets, or two sets that have a size")
    depths = _depths(given, sides)
    ends = [side.infinite_set(depth) for side, depth in zip(sides, depths, strict=True)]
    factor: BasicMap | None = _factor(*ends)
    if not isinstance(given[0], GradedSet):
        factor = _resized(ends[0], ends[1], given[0], False)
        if factor is None or factor.codomain != given[1]:
            raise ValueError(f"{describe(given[0])} and {describe(given[1])} are on other levels")
    return of_chain(Chain.of([factor] if factor else []))


def _checked(parent: Parent) -> Grown:
    check_set(parent)
    if (side := grown(parent)) is None:
        raise ValueError(
            f"{describe(parent)} has no generating tree: give a whole class of permutations or of "
            "inversion sequences, or a GeneratingTree"
        )
    if any(len(pattern) < 2 for way in side.ways for pattern in way.basis):
        raise ValueError(f"{describe(parent)} has no object of length 1, so no tree to follow")
    return side


def _depths(given: Sequence[Any], sides: Sequence[Grown]) -> list[int]:
    """Return the size of the root on each side. That of a user's tree is 0."""
    if isinstance(given[0], GradedSet):
        rules = [side.rule for side in sides if side.rule is not None]
        is_cut = any(len(rule.children(rule.root())) != 1 for rule in rules)
        is_cut = is_cut or any(map(depth_of_root, given))
    else:
        is_cut = given[0].n != given[1].n
    return [int(is_cut and side.rule is None) for side in sides]


def without_empty(parent: Parent) -> Parent:
    """Return the non-empty members of a whole class that has maps here, or else the set itself."""
    if parent is SeparablePermutations():
        return SeparablePermutations(nonempty=True)
    side = grown(parent) if isinstance(parent, HasRule) and isinstance(parent, GradedSet) else None
    has_maps = parent is InversionSequences(avoiding="021") or (side and _has_that_rule(side))
    return side.infinite_set(1) if side and has_maps else parent


def to_separable(parent: Parent) -> list[Bijection]:
    """Return the proved map from the class that a set lies in, if it has the rule of those."""
    for S in supersets(parent):
        if isinstance(S, HasRule) and (side := grown(S)) and _has_that_rule(side):
            return [by_generating_trees(side.infinite_set(0), SeparablePermutations())]
    return []


def _has_that_rule(side: Grown) -> bool:
    return any(
        way.form is SplittingGaps and closings.has_schroder_rule(way.basis) for way in side.ways
    )


@construction(
    source="after West, Generating trees and the Catalan and Schröder numbers",
    carries=kept("size"),
    ours=True,
    least=1,
)
def inversion_sequence_to_permutation(n: Size = None) -> Definition:
    r"""
    Return the map from ``InversionSequences(n, avoiding="021")`` to ``SeparablePermutations(n)``.

    It is that of :func:`by_generating_trees`. The run of zeros at the start becomes iar.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.inversion_sequence_to_permutation()("0 0 1 0 3")
        [1, 4, 2, 3, 5]
    """
    ways = ways_of_sequences([(0, 2, 1)])[0], ways_of_permutations(_SEPARABLE)[0]
    isomorphism = Isomorphism(*(Rooted(quickest_tree(way), 0) for way in ways))
    domain = InversionSequences(n, avoiding="021", nonempty=True)
    return _defined(domain, SeparablePermutations(n, nonempty=True), isomorphism)


catalogue.register(_NAME, by_generating_trees)
