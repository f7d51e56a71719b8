"""The statistics of a lattice path, each read one step at a time from the left."""

from collections.abc import Hashable, Sequence
from math import gcd
from typing import Any, NamedTuple

from sage_schroder.notation.step_sets import LatticeStep, StepWords

StepWord = tuple[int, ...]


class Region(NamedTuple):
    """The steps of some paths, the bounds on their heights, and the height at which they end."""

    steps: tuple[LatticeStep, ...]
    floor: int | None
    ceiling: int | None
    end: int | None

    def unit(self) -> int:
        """Return the greatest number that divides every height."""
        return gcd(*(step.rise for step in self.steps)) or 1

    def jumps(self) -> tuple[int, int] | None:
        """Return the greatest fall and rise in units, if a path can pass through every height."""
        rises, unit = [step.rise for step in self.steps], self.unit()
        fall, rise = -min(rises), max(rises)
        if min(fall, rise) <= 0 or (self.end or 0) % unit:
            return None
        if None not in (self.floor, self.ceiling) and self.ceiling - self.floor < fall + rise:  # type: ignore[operator]
            return None
        return fall // unit, rise // unit


class PathReader:
    """A statistic is the sum of the gains of the steps plus a last value, over a ``divisor``."""

    start: Hashable = None
    """What is remembered of the empty path."""
    divisor = 1
    reads_heights = False

    def __init__(self, steps: Sequence[LatticeStep]) -> None:
        self.steps = steps

    def step(self, memory: Any, height: int, index: int) -> tuple[Hashable, int]:
        """Return what is remembered after a step from this height, and the gain."""
        return memory, 0

    def last(self, memory: Any, height: int) -> int:
        """Return what is added at the end."""
        return 0

    def greatest_loss(self, depth: int) -> int:
        """Return what a unit of width can take away, in a path that goes so far below the axis."""
        return 0

    def describe(self, memory: Any) -> str:
        """Say what is remembered, if anything is."""
        return ""

    def measure(self, word: Sequence[int]) -> int:
        """Return the value on one path, times the divisor."""
        memory, height, total = self.start, 0, 0
        for index in word:
            memory, gain = self.step(memory, height, index)
            height, total = height + self.steps[index].rise, total + gain
        return total + self.last(memory, height)


class Width(PathReader):
    def step(self, memory: None, height: int, index: int) -> tuple[None, int]:
        return None, self.steps[index].width


class NumberOfSteps(PathReader):
    def step(self, memory: None, height: int, index: int) -> tuple[None, int]:
        return None, 1


class Returns(PathReader):
    reads_heights = True

    def step(self, memory: None, height: int, index: int) -> tuple[None, int]:
        return None, int(height + self.steps[index].rise == 0)


class GreatestHeight(PathReader):
    start, reads_heights = 0, True

    def step(self, memory: int, height: int, index: int) -> tuple[int, int]:
        return max(memory, height + self.steps[index].rise), 0

    def last(self, memory: int, height: int) -> int:
        return memory

    def describe(self, memory: int) -> str:
        return f"has reached height {memory}"


class FinalHeight(PathReader):
    reads_heights = True

    def last(self, memory: None, height: int) -> int:
        return height


class Rises(PathReader):
    """The final height again, for a machine whose ends do not tell the high levels apart."""

    def step(self, memory: None, height: int, index: int) -> tuple[None, int]:
        return None, self.steps[index].rise


class Area(PathReader):
    reads_heights = True

    def step(self, memory: None, height: int, index: int) -> tuple[None, int]:
        return None, height if self.steps[index].rise >= 0 else 0

    def greatest_loss(self, depth: int) -> int:
        return self.divisor * depth


class GeometricArea(Area):
    divisor = 2

    def step(self, memory: None, height: int, index: int) -> tuple[None, int]:
        _, width, rise = self.steps[index]
        return None, width * (2 * height + rise)


class Factors(PathReader):
    """
    Counts the steps at which one of some words ends. It remembers a node of their trie.

    ALGORITHM:

    A. V. Aho and M. J. Corasick, *Efficient string matching*, Comm. ACM 18 (1975).
    """

    start = 0

    def __init__(self, notation: StepWords, words: Sequence[StepWord]) -> None:
        super().__init__(notation.steps)
        self._notation, self._words = notation, words
        self._children: list[dict[int, int]] = [{}]
        self._prefixes, self.found = [(0, 0)], list[int | None]([None])
        """For each node, the number of a word that has just ended."""
        for number, word in enumerate(words):
            node = 0
            for length, index in enumerate(word, 1):
                if (node := self._children[node].setdefault(index, len(self.found))) == len(
                    self.found
                ):
                    self._children.append({})
                    self._prefixes.append((number, length))
                    self.found.append(None)
            self.found[node] = number
        self._failures, nodes = [0] * len(self.found), list(self._children[0].values())
        for node in nodes:  # the list grows
            if self.found[node] is None:
                self.found[node] = self.found[self._failures[node]]
            for index, child in self._children[node].items():
                self._failures[child] = self._after(self._failures[node], index)
                nodes.append(child)

    def _after(self, node: int, index: int) -> int:
        while node and index not in self._children[node]:
            node = self._failures[node]
        return self._children[node].get(index, 0)

    def step(self, memory: int, height: int, index: int) -> tuple[int, int]:
        node = self._after(memory, index)
        gain = int(self.found[node] is not None)
        while node and not self._children[node]:  # so that equal states merge
            node = self._failures[node]
        return node, gain

    def first(self, word: Sequence[int]) -> str | None:
        """Return the first of the words that occurs in a path."""
        node = 0
        for index in word:
            if (number := self.found[node := self._after(node, index)]) is not None:
                return self._notation.write(self._words[number])
        return None

    def describe(self, memory: int) -> str:
        number, length = self._prefixes[memory]
        begun = self._notation.write(self._words[number][:length])
        return f"has just begun a factor with {begun}" if length else ""


READERS = {
    "width": Width,
    "number_of_steps": NumberOfSteps,
    "number_of_returns": Returns,
    "height": GreatestHeight,
    "final_height": FinalHeight,
    "area": Area,
    "geometric_area": GeometricArea,
}
