r"""
A finite test which proves that a class has the rule (k) -> (3)...(k+1)(k+1), whatever its shapes.

Take two extreme gaps that never close. Within a set of open gaps that has these *anchors*, the
*loss* of a gap is how many close when it is used, its own two halves included. If, up to length 7,
the losses in each such set of m <= 5 gaps are 0, 0, 1, ..., m - 2, then at every length all gaps
but one anchor form a transitive tournament, and the rule follows. The manual's theorem on
tournaments has the proof.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, pairwise

from sage_schroder.automata.derived.rules import END, Jump, Production, Rule
from sage_schroder.automata.gaps import GeneratingTree, Pattern
from sage_schroder.automata.tables import Values
from sage_schroder.kernels.obstructions import States

_LONGEST_PATTERN, _LAST_LENGTH, _MOST_OTHER_GAPS = 4, 7, 3


@lru_cache(maxsize=1024)
def anchors(basis: tuple[Pattern, ...]) -> tuple[int, int] | None:
    """Return how many of the anchors are the lowest gaps and how many the highest, if it passes."""
    if any(len(pattern) != _LONGEST_PATTERN for pattern in basis):
        return None
    for low, high in (1, 1), (2, 0), (0, 2):
        never_close = all(low <= pattern[-1] < len(pattern) - high for pattern in basis)
        if never_close and all(_is_sound(found, low, high) for found in _losses(basis)):
            return low, high
    return None


def _losses(basis: Sequence[Pattern]) -> Iterator[list[list[int]]]:
    """Yield for each state from length 1 on what each gap closes of each: 0, 1, or 2 halves."""
    states = GeneratingTree(basis).states
    level = set(states.moves(states.start(1, False), GeneratingTree.middle))
    seen = set(level)
    for _ in range(_LAST_LENGTH):
        following = set[int]()
        for state in level:
            moves = [_closed_by(states, state, gap) for gap in range(states.gaps(state))]
            following.update(target for target, _ in moves)
            yield [closed for _, closed in moves]
        level = following - seen
        seen |= level


def _closed_by(states: States, state: int, gap: int) -> tuple[int, list[int]]:
    markers = tuple(range(states.gaps(state) + 1))
    target, moved = states.follow(state, gap, GeneratingTree.middle, markers)
    return target, [1 + (i == gap) - (b - a) for i, (a, b) in enumerate(pairwise(moved[:-2]))]


def _is_sound(closed: Sequence[Sequence[int]], low: int, high: int) -> bool:
    others = range(low, len(closed) - high)
    fixed = [gap for gap in range(len(closed)) if gap not in others]
    for count in range(_MOST_OTHER_GAPS + 1):
        for chosen in combinations(others, count):
            gaps = [*fixed, *chosen]
            if sorted(sum(closed[g][h] for h in gaps) for g in gaps) != [0, *range(count + 1)]:
                return False
    return True


def keeps_rising_open(basis: Sequence[Pattern]) -> bool:
    """Return whether the increasing permutations have all their gaps open."""
    return not any(list(pattern[:-1]) == sorted(pattern[:-1]) for pattern in basis)


def schroder_rule(by_iar: bool = False) -> Rule:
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
    productions = [Production({}, general(0, zero), 2)] if by_iar else []
    return Rule(
        (spine[0], 1), [*productions, Production({1: first}, general(*spine), 2)], len(zero)
    )
