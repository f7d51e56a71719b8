r"""
A finite test which proves that a class has the rule (k) -> (3)...(k+1)(k+1), whatever its shapes.

An open gap *closes* another if no entry may go in the second once one has gone in the first, and
closes itself if one of its halves then closes. Its *loss* is how many it closes. The rule says that
the losses are 0, 0, 1, ..., k - 2. That follows by induction from some conditions on five gaps at a
time, and for patterns of length 4 a fault in those would show by length 9. The manual's theorem on
the rule of West and Kremer has the proof.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache, reduce
from itertools import combinations, pairwise
from operator import or_
from typing import NamedTuple

from sage_schroder.automata.derived.rules import END, ColouredRule, ColourProduction, Jump
from sage_schroder.automata.gaps import Pattern, SplittingGaps
from sage_schroder.automata.tables import Values

_PATTERN_LENGTH, _LAST_LENGTH = 4, 9


class _Use(NamedTuple):
    """The state after a gap is used, and the open parts of each gap of before, as bits."""

    state: int
    parts: list[int]
    closed: int
    """The gaps of before that have lost a part, as bits."""


@lru_cache(maxsize=1024)
def has_schroder_rule(basis: tuple[Pattern, ...]) -> bool:
    """Return whether the test proves the rule, with entries appended on the right."""
    if any(len(pattern) != _PATTERN_LENGTH for pattern in basis):
        return False
    states = SplittingGaps(basis).states

    @cache
    def uses(state: int) -> list[_Use]:
        found, markers = [], tuple(range(states.gaps(state) + 1))
        for gap in markers[:-1]:
            target, moved = states.follow(state, gap, SplittingGaps.middle, markers)
            parts = [(1 << stop) - (1 << start) for start, stop in pairwise(moved[:-2])]
            lost = [i for i, part in enumerate(parts) if part.bit_count() <= (i == gap)]
            found.append(_Use(target, parts, sum(1 << i for i in lost)))
        return found

    seen = level = {use.state for use in uses(states.start(1, False))}
    for _ in range(_LAST_LENGTH):
        for state in level:
            closed = [use.closed for use in uses(state)]
            if not _is_ordered(closed):
                return False
            for g, use in enumerate(uses(state)):
                after = [later.closed for later in uses(use.state)]
                if not use.parts[g] or not _passes_on(closed, g, use.parts, after):
                    return False
        level = {use.state for state in level for use in uses(state)} - seen
        seen = seen | level
    return True


def _is_ordered(closed: Sequence[int]) -> bool:
    """Return whether the sets of closed gaps are nested, and to close is transitive."""
    return not any(
        upper & ~lower and (lower & ~upper or lower >> f & 1)
        for lower in closed
        for f, upper in enumerate(closed)
    )


def _passes_on(before: Sequence[int], g: int, parts: Sequence[int], after: Sequence[int]) -> bool:
    """Check the step at g for all companions that make a trio with its open halves."""
    left = [f for f in range(len(before)) if f != g and parts[f]]
    kept = {f: sum(part for h, part in enumerate(parts) if before[f] >> h & 1) for f in left}
    new = {f: after[parts[f].bit_length() - 1] & ~kept[f] for f in left}
    for companions in combinations(left, 3 - parts[g].bit_count()):
        own, closed = sum(1 << w for w in companions), reduce(or_, [before[w] for w in companions])
        if closed & (own | 1 << g):
            continue
        trio = parts[g] + sum(parts[w] for w in companions)
        of_trio = [later for i, later in enumerate(after) if trio >> i & 1]
        if sum((later & trio).bit_count() for later in of_trio) != 1:
            return False
        others = [f for f in left if not (own | closed) >> f & 1]
        beaten = {f: sum(bool(later & parts[f]) for later in of_trio) for f in others}
        for f in others:
            if (before[f] >> g & 1) + (new[f] & (trio | parts[f])).bit_count() + beaten[f] != 1:
                return False
            if any(new[f] & parts[h] for h in others if h != f):
                return False
            spared = (own | 1 << f) & ~before[f]
            if not beaten[f] and any(beaten[h] and before[h] & spared for h in others):
                return False
    return True


def keeps_rising_open(basis: Sequence[Pattern]) -> bool:
    """Return whether the increasing permutations have all their gaps open."""
    return not any(list(pattern[:-1]) == sorted(pattern[:-1]) for pattern in basis)


def schroder_rule(by_iar: bool = False) -> ColouredRule:
    """
    Return the rule, from the empty permutation on.

    By iar, the increasing permutations have a colour of their own, and must keep all gaps open.
    """
    zero: Values = (0,) * by_iar
    end = Counter({Jump(END, zero, 0, 0): 1})

    def general(colour: int, gains: Values) -> Counter[Jump]:
        jumps = end + Counter([Jump(0, zero, 0, 3), Jump(colour, gains, 1, 1)])
        jumps.subtract([Jump(0, zero, 1, 2), Jump(colour, gains, 1, 2)])
        return jumps

    spine = int(by_iar), (1,) * by_iar
    first = Counter({**end, Jump(*spine, 0, 2): 1, Jump(*spine, 0, 3): -1})
    productions = [ColourProduction({}, general(0, zero), 2)] if by_iar else []
    return ColouredRule(
        (spine[0], 1), [*productions, ColourProduction({1: first}, general(*spine), 2)], len(zero)
    )
