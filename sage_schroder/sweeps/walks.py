"""Reach the elements of a set by rank, whether it can unrank or must be walked."""

from abc import ABC
from collections.abc import Iterable, Iterator
from copy import copy
from itertools import chain, islice
from typing import Any

_QUICKER_TO_WALK = 1000
"""A gap of ranks that is crossed by iterating."""


class RankedSet(ABC):  # noqa: B024
    """
    A set that has one order in every process, and starts at any rank without walking there.

    Sage's parents have a metaclass of their own, and so are registered.
    """

    def iterator_range(self, start: Any = None, stop: Any = None, step: Any = None) -> Any:
        """Return an iterator over a slice of the set."""
        raise NotImplementedError


class Listed(RankedSet):
    """The elements of a set from the rank ``first`` on, as far as a list holds them."""

    def __init__(self, elements: list[object], first: int = 0) -> None:
        self.elements, self.first = elements, first

    def iterator_range(self, start: Any = None, stop: Any = None, step: Any = None) -> Any:
        ranks = range(self.first, self.first + len(self.elements))
        wanted = ranks[start - self.first : None if stop is None else stop - self.first : step]
        return (self.elements[rank - self.first] for rank in wanted)


class Walk:
    """A place in a set. It notes the elements that it passes at the ranks in ``wanted``."""

    def __init__(self, parent: Any) -> None:
        self.parent = parent
        self.wanted: Iterable[int] = ()
        self.noted: dict[int, object] = {}
        self._place: tuple[int, Iterator[object]] | None = None

    def onward_from(self, rank: int) -> Iterator[object]:
        """Return the elements from this rank to the end."""
        place, self._place = self._place, None
        if place and place[0] > rank:
            place = None
        if isinstance(self.parent, RankedSet) and not (
            place and rank - place[0] < _QUICKER_TO_WALK
        ):
            return self.parent.iterator_range(rank)
        position, elements = place or (0, iter(self.parent))
        next(islice(elements, rank - position, rank - position), None)
        return elements

    def pause(self, rank: int, elements: Iterator[object]) -> None:
        """Keep an iterator whose next element has this rank, to go on from there."""
        self._place = rank, elements

    def noting(self, elements: Iterator[object], start: int) -> Iterator[object]:
        """Pass on elements, the first of rank ``start``, with no Python code run on the others."""

        def stretches(position: int) -> Iterator[Iterable[object]]:
            for rank in sorted(rank for rank in self.wanted if rank >= start):
                yield islice(elements, rank - position)
                for element in islice(elements, 1):
                    self.noted[rank] = unshared(element)
                    yield [element]
                position = rank + 1
            yield elements

        return chain.from_iterable(stretches(start))

    def elements_at(self, ranks: Iterable[int]) -> Iterator[tuple[int, object]]:
        """Yield each of these increasing ranks that the set has, with its element."""
        for rank in ranks:
            elements = self.onward_from(rank)
            for element in islice(elements, 1):
                self.pause(rank + 1, elements)
                yield rank, element


def unshared(element: object) -> object:
    """Return an element that a function may change: some of Sage's sets yield plain lists."""
    return copy(element) if type(element) in (list, set, dict) else element
