"""The generating tree of a class whose patterns have length 3 or 4, at a linear cost for a node."""

from collections.abc import Hashable
from typing import Any

from sage_schroder.automata.derived.search import GrowthForm, ProvedRule
from sage_schroder.automata.derived.trees import GrownNode, TreeOfClass
from sage_schroder.automata.gaps import Pattern


def quickest_tree(way: GrowthForm, derivation: ProvedRule | None = None) -> TreeOfClass:
    """Return the tree of a class, with the labels of a rule or else the numbers of children."""
    tree = TreeOfClass(way, derivation)
    is_short = all(len(pattern) in (3, 4) for pattern in way.basis)
    return (
        TreeOfShortPatterns(way) if is_short and not (tree.cells or tree.is_of_sequences) else tree
    )


class TreeOfShortPatterns(TreeOfClass):
    """
    A state has the open gaps as bits, and for each the gaps that it closes below and above itself.

    Gap i has i entries below it, be it open or not. What a gap closes is due to the last two
    entries of a pattern, so a new entry adds only the occurrences in which it comes just before.
    """

    def root(self) -> GrownNode:
        return GrownNode((1, ((0, 0),)), (0,))

    def child(self, node: GrownNode, index: int) -> GrownNode:
        state: Any = node.state
        (is_open, rows), used, n = state, node.steps[index], node.depth + 1

        def halved(gaps: int) -> int:
            return gaps & (2 << used) - 1 | gaps >> used << used + 1

        below, above = rows[index]
        is_open = halved(is_open) & ~(below & (2 << used) - 1 | above >> used << used + 1)
        gaps = [*node.steps[: index + 1], *(gap + 1 for gap in node.steps[index:])]
        steps, found = [], []
        for gap, row in zip(gaps, rows[: index + 1] + rows[index:], strict=True):
            if is_open >> gap & 1:
                closed = [halved(row[0]) & (2 << gap) - 1, halved(row[1]) >> gap << gap]
                for pattern in self.way.basis:
                    closed[pattern[-1] > pattern[-2]] |= _closed(pattern, n, used + 1, gap)
                steps.append(gap)
                found.append(tuple(closed))
        return GrownNode((is_open, tuple(found)), steps, n)

    def labels(self, node: GrownNode) -> list[Hashable]:
        state: Any = node.state
        is_open, rows = state
        return [
            len(rows) + 1 - (below & is_open).bit_count() - (above & is_open).bit_count()
            for below, above in rows
        ]


def _closed(pattern: Pattern, n: int, last: int, gap: int) -> int:
    """Return the gaps that end a pattern after the ``last`` of n entries and one in a gap."""
    *earlier, second, third, fourth = pattern
    if (second < third) != (last <= gap):
        return 0
    low, high = (last, n) if second < fourth else (0, last - 1)
    low, high = (max(low, gap), high) if third < fourth else (low, min(high, gap))
    for first in earlier:  # every other entry may be it
        least, most = (last + 1, n) if second < first else (1, last - 1)
        least, most = (max(least, gap + 1), most) if third < first else (least, min(most, gap))
        if least > most:
            return 0
        low, high = (max(low, least), high) if first < fourth else (low, min(high, most - 1))
    return (2 << high) - (1 << low) if low <= high else 0
