"""
How an array was made. A recipe gives the series g and h = f/x to any length, and is its pickle.

Recipes form a graph that can be as deep as a user's loop is long, so nothing here recurses.
"""

from collections.abc import Callable, Iterator
from math import inf
from typing import Any

from sage_schroder.riordan.arithmetic import Arithmetic, Series, arithmetic
from sage_schroder.riordan.sources import Source

Terms = tuple[Series, Series]


class Recipe:
    """
    An operation on ``data`` and on other recipes.

    ``known`` is how many terms of g and of h the truncated series behind it determine. Later terms
    are computed as if zeros followed, and must never be shown.
    """

    def __init__(self, operation: str, ring: Any, data: Any = (), *operands: "Recipe") -> None:
        self.operation, self.ring, self.data, self.operands = operation, ring, data, operands
        self.cached: Terms = [], []
        self.known = self._precision()

    def _precision(self) -> tuple[Any, Any]:
        if self.operation == "pair":
            return self.data[0].known, self.data[1].known - 1
        if self.operation == "sequences":
            return min(self.data[0].known + 2, self.data[1].known + 1), self.data[0].known
        g = min((operand.known[0] for operand in self.operands), default=inf)
        h = min((operand.known[1] for operand in self.operands), default=inf)
        if self.operation in ("product", "inverse"):
            g = min(g, self.operands[0].known[1] + 1)
        return g, h

    def terms(self, length: int) -> Terms:
        """Return the first terms of g and h. Asking for one more each time stays cheap."""
        if len(self.cached[0]) < length:
            target = max(length, len(self.cached[0]) * 5 // 4)
            for recipe in self._upwards(lambda r: len(r.cached[0]) >= target):
                operands = [operand.cached for operand in recipe.operands]
                operation = _OPERATIONS[recipe.operation]
                recipe.cached = operation(recipe, arithmetic(recipe.ring), target, *operands)
        return self.cached[0][:length], self.cached[1][:length]

    def _upwards(self, is_done: Callable[["Recipe"], bool]) -> Iterator["Recipe"]:
        """Yield what is not done, operands first. The caller must get each one done."""
        pending = [self]
        while pending:
            waiting = [operand for operand in pending[-1].operands if not is_done(operand)]
            if waiting:
                pending += waiting
            elif not is_done(recipe := pending.pop()):
                yield recipe

    def program(self) -> list[Any]:
        """Return lines of plain data, in which operands are the numbers of earlier lines."""
        lines: list[Any] = []
        numbers: dict[int, int] = {}
        for recipe in self._upwards(lambda r: id(r) in numbers):
            data = recipe.data
            if names := _SOURCES.get(recipe.operation):
                data = (data[0].stored(names[0]), data[1].stored(names[1]), *data[2:])
            numbers[id(recipe)] = len(lines)
            lines.append(
                (recipe.operation, recipe.ring, data, [numbers[id(r)] for r in recipe.operands])
            )
        return lines

    @staticmethod
    def from_program(lines: list[Any]) -> "Recipe":
        recipes: list[Recipe] = []
        for operation, ring, data, operands in lines:
            if operation in _SOURCES:
                data = (Source(*data[0]), Source(*data[1]), *data[2:])
            recipes.append(Recipe(operation, ring, data, *(recipes[i] for i in operands)))
        return recipes[-1]


def schroder_rows(series: Arithmetic, u: Any, v: Any) -> Iterator[Series]:
    """Yield the rows of the (u,v) triangle. The recurrence's sum runs along each from the right."""
    u, v, row = series.native(u), series.native(v), [series.one]
    last_mark, other_marks = 1 + v, 2 - u + v
    while True:
        yield row
        new, tail = [row[-1]], series.zero
        for k in range(len(row) - 1, -1, -1):
            new.append((row[k - 1] if k else 0) + u * row[k] + last_mark * tail)
            tail = row[k] + other_marks * tail
        row = new[::-1]


def _pair(recipe: Recipe, series: Arithmetic, length: int) -> Terms:
    g, f = recipe.data
    return g.terms(recipe.ring, length), f.terms(recipe.ring, length + 1)[1:]


def _sequences(recipe: Recipe, series: Arithmetic, length: int) -> Terms:
    """The inverse of f is x/A, and g = g(0) / (1 - xZ(f))."""
    a, z = (source.terms(recipe.ring, length) for source in recipe.data[:2])
    h = series.expand([series.zero, series.one], series.reciprocal(a, length), length + 1)[1:]
    below = [series.one, *(-term for term in series.substitute(z, h, length))]
    corner = series.native(recipe.data[2])
    return [corner * term for term in series.reciprocal(below, length)], h


def _schroder(recipe: Recipe, series: Arithmetic, length: int) -> Terms:
    """With R = 1 + vxR + xR^2 for the paths above the axis, g = 1 / (1 - x(u + R - 1))."""
    u, v = map(series.native, recipe.data)
    raised = [series.one, 1 + v]
    while len(raised) < length:  # Newton's method on xR^2 + (vx - 1)R + 1
        size = min(2 * len(raised), length)
        factor = [-series.one, v + raised[0], *raised[1:]]
        error = series.times(raised, factor, size)[len(raised) :]
        slope = [series.one, -v - 2 * raised[0], *(-2 * term for term in raised[1:])]
        raised += series.times(error, series.reciprocal(slope, len(error)), len(error))
    g = series.reciprocal([series.one, -u, *(-term for term in raised[1:])], length)
    return g, g


def _product(recipe: Recipe, series: Arithmetic, length: int, left: Terms, right: Terms) -> Terms:
    g, h = (
        series.times(outer, series.substitute(inner, left[1], length), length)
        for outer, inner in zip(left, right, strict=True)
    )
    return g, h


def _inverse(recipe: Recipe, series: Arithmetic, length: int, terms: Terms) -> Terms:
    g, h = (series.expand(series.reciprocal(a, length), terms[1], length) for a in terms)
    return g, h


def _conversion(recipe: Recipe, series: Arithmetic, length: int, terms: Terms) -> Terms:
    old = arithmetic(recipe.operands[0].ring)
    g, h = (
        Source([old.sage(term) for term in a[:length]]).terms(recipe.ring, length) for a in terms
    )
    return g, h


_SOURCES = {"pair": ("g", "f"), "sequences": ("A", "Z")}
_OPERATIONS: dict[str, Callable[..., Terms]] = {
    "pair": _pair,
    "sequences": _sequences,
    "schroder": _schroder,
    "product": _product,
    "inverse": _inverse,
    "conversion": _conversion,
}
