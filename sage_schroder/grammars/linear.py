"""Truncated series in the size and the marks, and linear systems over them."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator, Mapping
from operator import mul
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly

from sage_schroder.algebra.systems import Exponents, System, Term, components
from sage_schroder.grammars.listing import Degree

Series = Any
"""A polynomial of FLINT's."""


class SeriesRing(ABC):
    """The first variable is the size."""

    one: Series

    @abstractmethod
    def of(self, terms: Mapping[Degree, int]) -> Series:
        """Return the series with these coefficients."""

    @abstractmethod
    def times(self, first: Series, second: Series, size: int) -> Series:
        """Return a product up to a size."""

    @abstractmethod
    def at(self, series: Series, degree: Degree) -> int:
        """Return a coefficient."""

    @abstractmethod
    def degrees(self, series: Series, size: int) -> Iterator[Degree]:
        """Yield the degrees of the terms up to a size."""

    def pair(self, first: Series, second: Series, degree: Degree) -> int:
        """Return one coefficient of a product."""
        return self.at(self.times(first, second, degree[0]), degree)

    def geometric(self, ratio: Series, size: int) -> Series:
        """Return 1 / (1 - ratio) up to a size, by Newton's method."""
        total = self.one
        for halvings in reversed(range(size.bit_length())):
            known = size >> halvings
            total = self.times(total, 2 - self.times(1 - ratio, total, known), known)
        return total


class _Plain(SeriesRing):
    one = fmpz_poly([1])

    def of(self, terms: Mapping[Degree, int]) -> Series:
        return fmpz_poly([terms.get((size,), 0) for size in range(max(terms, default=(0,))[0] + 1)])

    def times(self, first: Series, second: Series, size: int) -> Series:
        return first.truncate(size + 1) if second.is_one() else first.mul_low(second, size + 1)

    def at(self, series: Series, degree: Degree) -> int:
        return series[degree[0]] if degree[0] >= 0 else 0

    def degrees(self, series: Series, size: int) -> Iterator[Degree]:
        return ((i,) for i in range(min(size + 1, len(series))) if series[i])

    def pair(self, first: Series, second: Series, degree: Degree) -> int:
        seconds = second.truncate(degree[0] + 1).coeffs()
        firsts = first.truncate(degree[0] + 1).right_shift(degree[0] + 1 - len(seconds)).coeffs()
        return int(sum(map(mul, firsts, reversed(seconds))))


class _Marked(SeriesRing):
    def __init__(self, top: Exponents) -> None:
        self.ring = fmpz_mpoly_ctx.get(("m", 1 + len(top)), "lex")
        self.one = self.ring.constant(1)
        self.cuts = [self.ring.gen(i) ** (cap + 1) for i, cap in enumerate(top, 1)]

    def of(self, terms: Mapping[Degree, int]) -> Series:
        return self._cut(self.ring.from_dict(terms))

    def _cut(self, series: Series) -> Series:
        for power in self.cuts:
            series %= power
        return series

    def times(self, first: Series, second: Series, size: int) -> Series:
        past = self.ring.gen(0) ** (size + 1)
        return self._cut((first % past) * (second % past) % past)

    def at(self, series: Series, degree: Degree) -> int:
        return int(series[degree]) if min(degree) >= 0 else 0

    def degrees(self, series: Series, size: int) -> Iterator[Degree]:
        return (tuple(map(int, degree)) for degree in series.monoms() if degree[0] <= size)


def series_ring(top: Exponents) -> SeriesRing:
    """Return the series in which the marks have at most these exponents."""
    return _Marked(top) if top else _Plain()


class LinearSystem:
    """
    Each unknown is a given series, plus each other unknown times the weight of its edge to this.

    No cycle of edges has the size 0. Gaussian elimination is done in each strongly connected
    component, once, so that a solution costs a product or two for an edge.
    """

    def __init__(self, edges: dict[int, dict[int, Series]], ring: SeriesRing, size: int) -> None:
        self._ring, self._edges = ring, edges
        successors = [[Term(0, (), tuple(edges.get(u, ())))] for u in range(max(edges) + 1)]
        successors[0] = [Term(0, (), tuple(edges))]
        self._components = list(components(System(successors, 0)))[-2::-1]
        self._loops: dict[int, Series] = {}
        self._onward: dict[int, dict[int, Series]] = {}
        self._back: dict[int, dict[int, Series]] = {}
        for component in self._components:
            self._eliminate(component, size)

    def _eliminate(self, component: list[int], size: int) -> None:
        """Take the edges within a component out of ``_edges``, and order it as it is eliminated."""
        ring, inside, into = self._ring, set(component), defaultdict[int, dict[int, Series]](dict)
        out = {
            u: {v: self._edges[u].pop(v) for v in inside & self._edges[u].keys()} for u in inside
        }
        for u in inside:
            for v, weight in out[u].items():
                into[v][u] = weight
        for place in range(len(component)):
            component[place] = u = min(inside, key=lambda v: len(out[v]) * len(into[v]))
            inside.remove(u)
            if into[u].pop(u, None) is not None:
                self._loops[u] = ring.geometric(out[u].pop(u), size)
            loop = self._loops.get(u, ring.one)
            self._onward[u] = out[u]
            self._back[u] = {v: ring.times(weight, loop, size) for v, weight in into[u].items()}
            for v in into[u]:
                del out[v][u]
            for w, onward in out[u].items():
                del into[w][u]
                for v, back in self._back[u].items():
                    out[v][w] = into[w][v] = out[v].get(w, 0) + ring.times(back, onward, size)

    def solve(self, given: dict[int, Series], size: int) -> dict[int, Series]:
        """Return the unknowns that are not zero, up to a size. ``given`` is used up."""
        times = self._ring.times

        def push(source: Series, edges: dict[int, Series]) -> None:
            for target, weight in edges.items() if source else ():
                given[target] = given.get(target, 0) + times(source, weight, size)

        for component in self._components:
            if given.keys().isdisjoint(component):
                continue
            for u in component:
                if u in self._loops and given.get(u):
                    given[u] = times(given[u], self._loops[u], size)
                push(given.get(u), self._onward[u])
            for u in reversed(component):
                for v, back in self._back[u].items():
                    push(given.get(v), {u: back})
                push(given.get(u), self._edges[u])
        return {unknown: series for unknown, series in given.items() if series}
