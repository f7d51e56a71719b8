"""Rewrite a system so that its marks are cheaper to carry: never negative, or gone."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

from sage_schroder.algebra.systems import System, Term, components, is_cyclic, minima, restricted

_MOST_TERMS = 10**5
"""With more terms than this, a system is slower to solve than one that keeps the mark."""


def grows(system: System, mark: int) -> bool:
    """Return whether a mark has no negative exponent, those of unknown 0 aside."""
    return all(term.marks[mark] >= 0 for equation in system.equations[1:] for term in equation)


def tilted(system: System, mark: int) -> tuple[System, int]:
    """
    Return a system in which a mark :func:`grows`, and the slope that it took.

    Each unit of size adds the slope to the exponent of the mark. Then each unknown but 0 is divided
    by the greatest power of the mark that divides it.
    """
    slope = 0
    while (least := minima(system, lambda t, s=slope: t.marks[mark] + s * t.size)) is None:  # type: ignore[misc]
        slope = 2 * slope or 1
    least[0] = 0

    def moved(unknown: int, term: Term) -> Term:
        exponent = term.marks[mark] + slope * term.size + sum(least[p] for p in term.parts)
        marks = (*term.marks[:mark], exponent - least[unknown], *term.marks[mark + 1 :])
        return term._replace(marks=marks)

    equations = restricted(system, least).equations
    return System(
        [[moved(u, t) for t in ts] for u, ts in enumerate(equations)], system.marks
    ), slope


def by_exponent(
    system: System, mark: int, wanted: Mapping[int, Sequence[int]]
) -> tuple[System, dict[tuple[int, int], int]] | None:
    """
    Give each small power of a mark that :func:`grows` its own unknown, and the mark the exponent 0.

    ``wanted`` has the exponents that are asked of some unknowns, and the answer has the new unknown
    for each old one and exponent that is needed and not zero. Unknown 0 is left empty. Return
    ``None`` if the system would be too large.
    """
    cap = max((max(exponents, default=0) for exponents in wanted.values()), default=0)
    possible = _possible_exponents(system, mark, cap)
    if possible is None:
        return None
    equations: list[list[Term]] = [[]]
    numbers: dict[tuple[int, int], int] = {}
    pending: list[tuple[int, int]] = []

    def number(key: tuple[int, int]) -> int:
        if key not in numbers:
            numbers[key] = len(equations)
            equations.append([])
            pending.append(key)
        return numbers[key]

    for key in [(u, e) for u, exponents in wanted.items() for e in exponents if e in possible[u]]:
        number(key)
    for unknown, exponent in pending:  # the list grows
        for term in system.equations[unknown]:
            marks = (*term.marks[:mark], 0, *term.marks[mark + 1 :])
            for split in _splits([possible[p] for p in term.parts], exponent - term.marks[mark]):
                parts = tuple(map(number, zip(term.parts, split, strict=True)))
                equations[numbers[unknown, exponent]].append(
                    term._replace(marks=marks, parts=parts)
                )
    return System(equations, system.marks), numbers


def _splits(choices: list[set[int]], total: int) -> Iterator[tuple[int, ...]]:
    if not choices:
        yield from [()] * (total == 0)
        return
    for first in product(*choices[:-1]) if len(choices[0]) <= len(choices[-1]) else ():
        if total - sum(first) in choices[-1]:
            yield (*first, total - sum(first))
    for rest in product(*choices[1:]) if len(choices[0]) > len(choices[-1]) else ():
        if total - sum(rest) in choices[0]:
            yield (total - sum(rest), *rest)


def _possible_exponents(system: System, mark: int, cap: int) -> dict[int, set[int]] | None:
    """Return the exponents up to ``cap`` in each unknown, unless they combine in too many ways."""
    if cap > _MOST_TERMS:
        return None
    masks, full, ways = dict.fromkeys(range(len(system.equations)), 0), (2 << cap) - 1, 0
    for component in components(system):
        changed = component != [0]
        while changed:
            changed, more = False, 0
            for unknown in component:
                for term in system.equations[unknown]:
                    mask, combinations = (term.marks[mark] <= cap) << min(term.marks[mark], cap), 1
                    for part in term.parts:
                        mask = _sums(mask, masks[part]) & full
                        combinations *= masks[part].bit_count()
                    more += combinations
                    if ways + more > _MOST_TERMS + 2 * len(system.equations):
                        return None
                    changed |= bool(mask & ~masks[unknown])
                    masks[unknown] |= mask
            ways += more * (not (changed := changed and is_cyclic(system, component)))
    return {unknown: set(_bits(mask)) for unknown, mask in masks.items()}


def _bits(mask: int) -> Iterator[int]:
    while mask:
        yield (mask & -mask).bit_length() - 1
        mask &= mask - 1


def _sums(first: int, second: int) -> int:
    """Return the bit mask of the sums of a member of each of two."""
    total = 0
    for bit in _bits(min(first, second, key=int.bit_count)):
        total |= max(second, first, key=int.bit_count) << bit
    return total
