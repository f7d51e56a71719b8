"""
How an array was made. A recipe gives the series g and h = f/x to any length, and is its pickle.

Recipes form a graph that can be as deep as a user's loop is long, so nothing here recurses.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from math import inf
from typing import Any, ClassVar, NamedTuple, Self, TypeAlias

from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_schroder.riordan import costs
from sage_schroder.riordan.coefficients import AnySeries, check_unit, coefficients
from sage_schroder.riordan.sources import PrecisionError

RecipeLine: TypeAlias = tuple[str, Parent, Sequence[Any], list[int]]
"""A stored recipe: its name, its ring, its data, and the earlier lines that are its operands."""


class SeriesPair(NamedTuple):
    """The series g and h = f/x."""

    g: AnySeries
    h: AnySeries

    @property
    def f(self) -> AnySeries:
        return self.h.left_shift(1)


class Recipe(ABC):
    """
    An operation on some data and on other recipes.

    The truncated series behind it determine ``known_g`` terms of g and ``known_h`` of h. Later
    terms are computed as if zeros followed, and must never be shown.
    """

    name: ClassVar[str]
    copies: float = costs.LONG_PRODUCT_COPIES

    def __init__(self, ring: Parent, *operands: "Recipe") -> None:
        self.ring, self.coefficients, self.operands = ring, coefficients(ring), operands
        self.known_g: float = min((operand.known_g for operand in operands), default=inf)
        self.known_h: float = min((operand.known_h for operand in operands), default=inf)
        self.cached_length = 0
        self.cached = SeriesPair(self.coefficients.series([]), self.coefficients.series([]))

    @abstractmethod
    def compute(self, length: int, *operands: SeriesPair) -> SeriesPair:
        """Return the first terms, from as many of the operands."""

    def data(self) -> Sequence[object]:
        """Return what a pickle holds beside the ring and the operands."""
        return ()

    @classmethod
    def from_data(cls, ring: Parent, data: Sequence[Any], operands: list["Recipe"]) -> Self:
        return cls(ring, *operands, *data)

    def known_rows(self) -> float:
        return min(self.known_g, self.known_h + 1)

    def diagonal(self) -> tuple[RingElement, RingElement]:
        """Return g(0) and f'(0). The entry (n, n) is g(0) f'(0)^n."""
        g, h = self.terms(1)
        return self.coefficients.sage(g[0]), self.coefficients.sage(h[0])

    def check_diagonal(self) -> None:
        """Refuse series that make no Riordan array."""
        for name, value in zip(("g(0)", "f'(0)"), self.diagonal(), strict=True):
            check_unit(name, value)

    def require(self, of_g: int, of_h: int) -> None:
        """Refuse more terms than are determined."""
        if of_g > self.known_g:
            raise PrecisionError(
                f"this needs {of_g} terms of g, and its precision is {self.known_g}"
            )
        if of_h > self.known_h:
            raise PrecisionError(
                f"this needs {of_h + 1} terms of f, and its precision is {self.known_h + 1}"
            )

    def known_terms(self, of_g: int, of_h: int) -> SeriesPair:
        """Return so many terms of each series, if they are determined."""
        self.require(of_g, of_h)
        self._provide(max(of_g, of_h, 1))
        return self._cached_terms(of_g, max(of_h, 0))

    def terms(self, length: int) -> SeriesPair:
        """Return the first terms, whether or not they are determined."""
        self._provide(max(length, 1))
        return self._cached_terms(length, length)

    def _provide(self, length: int) -> None:
        """Compute some more than is asked for, so that asking for one more each time is cheap."""
        if self.cached_length < length:
            cost = costs.afford_by_samples("the series of this array", length, self._bytes_at)
            is_small = cost.memory < 10**8
            self._extend(max(length, self.cached_length * 5 // 4) if is_small else length)

    def _cached_terms(self, of_g: int, of_h: int) -> SeriesPair:
        g, h = self.cached
        return SeriesPair(
            g if g.length() <= of_g else g.truncate(of_g),
            h if h.length() <= of_h else h.truncate(of_h),
        )

    def _extend(self, length: int) -> None:
        for recipe in self._operands_first(lambda r: r.cached_length >= length):
            operands = [operand.terms(length) for operand in recipe.operands]
            recipe.cached, recipe.cached_length = recipe.compute(length, *operands), length

    def _bytes_at(self, length: int) -> float:
        """Each recipe keeps its series, and the costliest needs room to work."""
        self._extend(length)
        kept = working = 0.0
        for recipe in self._all():
            sizes = [recipe.coefficients.memory_of(series, length) for series in recipe.cached]
            kept, working = kept + sum(sizes), max(working, max(sizes) * (recipe.copies - 1))
        return kept + working

    def _operands_first(self, is_done: Callable[["Recipe"], bool]) -> Iterator["Recipe"]:
        """Yield what is not done. The caller must get each one done."""
        pending = [self]
        while pending:
            waiting = [operand for operand in pending[-1].operands if not is_done(operand)]
            if waiting:
                pending += waiting
            elif not is_done(recipe := pending.pop()):
                yield recipe

    def _all(self) -> dict["Recipe", int]:
        """Number this recipe and all that it is made of, operands first."""
        numbers: dict[Recipe, int] = {}
        for recipe in self._operands_first(numbers.__contains__):
            numbers[recipe] = len(numbers)
        return numbers

    def program(self) -> list[RecipeLine]:
        """Return plain data for :func:`from_program`."""
        numbers = self._all()
        return [(r.name, r.ring, r.data(), [numbers[o] for o in r.operands]) for r in numbers]
