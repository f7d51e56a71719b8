"""
Bring relations among several unknowns to a triangular form, in the manner of Ritt and Wu.

The image picks the factor of each relation that holds, so other solutions are dropped at once.
"""

from collections.abc import Iterable
from heapq import nsmallest

from flint import fmpz_mpoly

from sage_schroder.algebra.elimination.modular_images import ModularImage, UnluckyImageError
from sage_schroder.algebra.elimination.rings import QuotientRing, degree

SHORTLIST = 30


def triangular(
    relations: Iterable[fmpz_mpoly], count: int, ring: QuotientRing, image: ModularImage
) -> list[tuple[int, fmpz_mpoly]]:
    """
    Return each of the first ``count`` variables with a relation that has no later one of the list.

    No leading coefficient vanishes at the solution.
    """

    def simplified(p: fmpz_mpoly) -> list[fmpz_mpoly]:
        if not p:
            return []
        return image.vanishing([f for f in ring.factors(p) if any(f.degrees()[:count])])

    def best(choices: list[tuple[fmpz_mpoly, int]]) -> tuple[fmpz_mpoly, int]:
        """Return a relation of the least degree in a variable, and simple besides."""
        return min(nsmallest(SHORTLIST, choices, key=lambda c: (degree(*c), len(c[0]))), key=cost)

    def cost(choice: tuple[fmpz_mpoly, int]) -> tuple[int, ...]:
        p, variable = choice
        head = ring.leading(p, variable)[0]
        return degree(p, variable), total_degree(head), total_degree(p), len(p) * len(head)

    def total_degree(p: fmpz_mpoly) -> int:
        ring.arithmetic.allow(200 * len(p) * len(ring.gens))
        return max(int(sum(m[:count])) for m in p.monoms())

    pending = [factor for p in relations for factor in simplified(p)]
    chain = []
    while pending:
        choices = [(p, i) for p in pending for i, d in enumerate(p.degrees()[:count]) if d]
        pivot, variable = best(choices)
        while True:
            pending = [p for p in pending if p != pivot]
            head, tail = ring.leading(pivot, variable)
            if any(head.degrees()[:count]) and not image.value(head):
                pending += simplified(head) + simplified(tail)
                break
            pending = [
                factor
                for p in pending
                for factor in (
                    [p]
                    if degree(p, variable) < degree(pivot, variable)
                    else simplified(ring.reduced(ring.remainder(p, pivot, variable)))
                )
            ]
            lower = [(p, variable) for p in pending if degree(p, variable)]
            if not lower:
                chain.append((variable, pivot))
                break
            pending.append(pivot)
            pivot = best(lower)[0]
    if len(chain) < count:
        raise UnluckyImageError
    return chain[::-1]
