"""Go through the composites of the known maps, as words in them."""

from collections.abc import Iterator, Sequence

from sage.structure.parent import Parent

from sage_schroder.bijections.chains import Chain
from sage_schroder.bijections.declarations import CONSTRUCTIONS, Construction
from sage_schroder.bijections.domains import (
    trial_elements,
    why_not_subset,
)
from sage_schroder.bijections.images import restricted
from sage_schroder.bijections.morphism import Bijection, of_chain
from sage_schroder.statistics.named import element_type

_WITNESSES = 8


def declared_maps() -> list[Construction]:
    """Return the constructions, the proved and the published ones first."""
    return sorted(CONSTRUCTIONS.values(), key=lambda c: (not c.proved, c.ours))


def witnesses_of(parent: Parent) -> list[object]:
    """Return a few elements of a set, on which most wrong composites fail."""
    return list(trial_elements(parent))[-_WITNESSES:]


def composites(
    elements: Sequence[object], length: int, own: Sequence[Bijection]
) -> Iterator[tuple[tuple[Bijection, ...], list[object]]]:
    """
    Yield the composites that are defined on some elements, the shortest first, with the images.

    The factors are the user's maps and those of all sizes, in the order in which they apply. None
    follows its own inverse.
    """
    maps = [of_chain(Chain.of([c.factor()])) for c in declared_maps() if not c.needs("n")]
    moves: list[tuple[Bijection, int]] = []  # each with the index of its inverse
    for f in [*own, *maps]:
        at = len(moves)
        moves += [(f, at)] if f.chain == f.chain.inverse() else [(f, at + 1), (~f, at)]
    kinds = [element_type(f.domain()) or () for f, _ in moves]
    level: list[tuple[tuple[Bijection, ...], list[object], int]] = [((), list(elements), -1)]
    yield (), level[0][1]
    for depth in range(length if elements else 0, 0, -1):
        following = []
        for factors, images, barred in level:
            for index, (f, inverse) in enumerate(moves):
                # The first elements may be of another class, as Sage's permutations are.
                fits = index != barred and (not factors or isinstance(images[0], kinds[index]))
                if fits and all(x in f.domain() for x in images):
                    found = (*factors, f), list(map(f, images))
                    yield found
                    if depth > 1:
                        following.append((*found, inverse))
        level = following


def onto(factors: Sequence[Bijection], P: Parent, Q: Parent) -> Bijection | None:
    """Return the composite as a map from ``P`` to ``Q``, if it takes the one into the other."""
    f = of_chain(Chain(P, ()))
    for factor in factors:
        if why_not_subset(f.codomain(), factor.domain()):
            return None
        f = factor * f
    if f.codomain() == Q:
        return f
    if why_not_subset(f.codomain(), Q):
        return None
    return of_chain(restricted(f.chain, P, Q))
