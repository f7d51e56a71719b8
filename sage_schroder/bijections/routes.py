"""Find a way from one set to another through the catalogue."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, reduce
from itertools import islice
from operator import mul
from typing import cast

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.structure.parent import Parent

from sage_schroder.bijections.chains import Chain, Transport
from sage_schroder.bijections.constructions.generating_trees import to_separable, without_empty
from sage_schroder.bijections.domains import (
    NONEMPTY,
    NamedCondition,
    can_be_listed,
    check_set,
    family_of,
    is_whole_size,
    named_conditions,
    supersets,
    why_not_subset,
)
from sage_schroder.bijections.images import restricted
from sage_schroder.bijections.morphism import Bijection, of_chain
from sage_schroder.bijections.words import composites, declared_maps, onto, witnesses_of
from sage_schroder.sets.coded import CodedSet
from sage_schroder.sets.graded import GradedSet
from sage_schroder.support.arguments import describe, quote

NamedConditions = frozenset[NamedCondition]
MapRoute = tuple[tuple[Chain, ...], Parent, NamedConditions]
"""Some steps, which lead to the elements of a set that meet some conditions."""

_SEARCHED_LENGTH = 4
_NOT_COUNTED = 100
"""Past this size, two sizes of one family are told apart without counting either."""


def between(P: Parent, Q: Parent, *, maps: Iterable[Bijection] = ()) -> Bijection:
    r"""
    Return a shortest composite of known maps from ``P`` onto ``Q``, which prints its steps.

    The conditions of a subset go along with the statistics that the maps carry. Failing that, if
    the sets can be listed within the limits, composites of up to four maps are tried on them. Your
    own ``maps`` are used too. An infinite pattern class stands for its non-empty members.

    EXAMPLES::

        sage: from sage_schroder import *
        sage: bijections.between(Zebras(100), GuillotineRectangulations(101))
        Bijection permutation_to_rectangulation * hills_to_iar * ~path_to_zebra:
          From: ...
          To:   ...
        sage: f = bijections.between(SchroderPaths(5, 2), SeparablePermutations(6, comp=3))
        sage: f.transported_statistics()
        [semilength + 1 -> size, number_of_hills + 1 -> comp]
        sage: bijections.between(SchroderPaths(3), DiSkTrees(3))
        Traceback (most recent call last):
        ...
        ValueError: no bijection exists: Schröder paths of semilength 3 has 22 elements, and Di-sk
        trees with 2 nodes has 6; the first corresponds to Di-sk trees with 3 nodes
    """
    nonempty = ends(P, Q)
    P, Q = (P, Q) if P is Q else nonempty
    own = [*own_maps(maps), *to_separable(P), *to_separable(Q)]
    reached = []
    for steps, parent, conditions in _routes_from(P, own):
        if _describes(parent, conditions, Q):
            f = reduce(mul, map(of_chain, steps[::-1])) if steps else of_chain(Chain(P, ()))
            return of_chain(restricted(f.chain, P, Q, is_onto=True))
        if not conditions:
            reached.append(parent)
    alike = [S for S in reached if is_whole_size(S) and type(S) is type(Q)]
    if (
        alike
        and is_whole_size(Q)
        and min(cast(CodedSet, S).n for S in (Q, alike[0])) > _NOT_COUNTED
    ):
        raise ValueError(
            f"no bijection exists: {describe(P)} corresponds to {alike[0]}, not to {describe(Q)}"
        )
    if reason := why_no_bijection(P, Q):
        hints = [f"; the first corresponds to {S}" for S in alike if S != P]
        raise ValueError(reason + "".join(hints))
    if can_be_listed(P):
        for factors, images in composites(witnesses_of(P), _SEARCHED_LENGTH, own):
            found = onto(factors, P, Q) if all(y in Q for y in images) else None
            if found and found.is_injective():
                return found
    raise ValueError(f"no route is known from {describe(P)} to {describe(Q)}")


def why_no_bijection(P: Parent, Q: Parent) -> str | None:
    """Return how the numbers of elements of two sets differ, if they do."""
    counts = [S.cardinality() for S in (P, Q)]
    if counts[0] == counts[1]:
        return None
    here, there = map(_in_words, counts)
    return f"no bijection exists: {describe(P)} has {here} elements, and {describe(Q)} has {there}"


def _in_words(count: object) -> str:
    if count == Infinity:
        return "infinitely many"
    digits = str(Integer(count))
    return digits if len(digits) <= 30 else f"{digits[0]}.{digits[1:6]}... * 10^{len(digits) - 1}"


def own_maps(maps: Iterable[Bijection]) -> list[Bijection]:
    """Check the argument ``maps`` of a search."""
    found = list(maps) if isinstance(maps, Iterable) else [maps]
    for f in found:
        if not isinstance(f, Bijection):
            raise ValueError(f"maps takes bijections, as from_functions makes, not {quote(f)}")
    return found


def ends(P: Parent, Q: Parent) -> tuple[Parent, Parent]:
    """Check the two sets of a search. The empty permutation has no tree, so no map takes it."""
    check_set(P)
    check_set(Q)
    return without_empty(P), without_empty(Q)


def _asked_of(parent: Parent) -> NamedConditions | None:
    """Return the conditions of a set, but for that which leaves out the empty permutation."""
    conditions = named_conditions(parent)
    return None if conditions is None else conditions - {NONEMPTY}


def _describes(parent: Parent, conditions: NamedConditions, wanted: Parent) -> bool:
    """Return whether the elements of a set that meet some conditions are just a wanted set."""
    if parent == wanted and not conditions:
        return True
    met, asked = _asked_of(parent), _asked_of(wanted)
    if met is None or met | conditions != asked or family_of(parent) is not family_of(wanted):
        return False
    if isinstance(parent, CodedSet):
        return isinstance(wanted, CodedSet) and parent.n == wanted.n
    return isinstance(wanted, GradedSet) and not why_not_subset(wanted, parent)


def _routes_from(start: Parent, own: Sequence[Bijection]) -> Iterator[MapRoute]:
    """Yield a shortest route to each set that corresponds to ``start``, by a search in breadth."""
    seen: set[tuple[Parent, NamedConditions]] = set()
    pending: deque[MapRoute] = deque()

    def reach(steps: tuple[Chain, ...], parent: Parent, conditions: NamedConditions) -> None:
        for place in _descriptions(parent, conditions):
            if place not in seen:
                seen.add(place)
                pending.append((steps, *place))

    steps_from = cache(lambda parent: list(_steps_from(parent, own)))
    reach((), start, NamedConditions())
    while pending:
        yield (route := pending.popleft())
        steps, parent, conditions = route
        for step in steps_from(parent):
            if (carried := _carried(conditions, step.statistics())) is not None:
                reach((*steps, step), step.codomain, carried)


def _descriptions(
    parent: Parent, conditions: NamedConditions
) -> Iterator[tuple[Parent, NamedConditions]]:
    """Yield a set with some conditions, and then the same as a larger set with more."""
    yield parent, conditions
    if asked := _asked_of(parent):
        for whole in (ends(S, S)[0] for S in islice(supersets(parent), 1, None)):
            is_alike = isinstance(whole, GradedSet) == isinstance(parent, GradedSet)
            if is_alike and not why_not_subset(parent, whole):
                yield whole, conditions | asked - (_asked_of(whole) or set())


def _steps_from(parent: Parent, own: Sequence[Bijection]) -> Iterator[Chain]:
    for f in own:
        yield from (chain for g in (f, ~f) if (chain := g.chain.on(parent)))
    for declared in declared_maps():
        for inverted in (False,) if declared.example.is_involution else (False, True):
            if factor := declared.factor_on(parent, inverted):
                yield Chain.of([factor])


def _carried(
    conditions: NamedConditions, statistics: Sequence[Transport]
) -> NamedConditions | None:
    """Return what some conditions say of the image, if the map carries all their statistics."""
    found = set()
    for name, values in conditions:
        stated = next((t for t in statistics if t.source == name), None)
        if stated is None or (stated.shift and values is bool):
            return None
        if shift := stated.shift:
            if isinstance(values, range):
                values = range(values.start + shift, values.stop + shift, values.step)
            else:
                values = frozenset(value + shift for value in values)
        found.add((stated.target, values))
    return frozenset(found)
