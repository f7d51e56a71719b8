"""Linear systems over truncated series in the size and the marking variables."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from operator import mul
from typing import TypeAlias

from flint import fmpz_poly

from sage_schroder.algebra.series import MarkedSeries, product, reciprocal
from sage_schroder.algebra.systems import Exponents, System, Term, components
from sage_schroder.grammars.listing import Degree

CountingSeries: TypeAlias = fmpz_poly | MarkedSeries
"""FLINT's dense polynomials are much the quicker, where there is no marking variable."""


def series_of(terms: Mapping[Degree, int], top: Exponents) -> CountingSeries:
    """Return the series with these terms, in which exponents past ``top`` vanish."""
    if top:
        return MarkedSeries.of(terms, top)
    return fmpz_poly([terms.get((size,), 0) for size in range(max(terms, default=(0,))[0] + 1)])


def times(first: CountingSeries, second: CountingSeries, size: int) -> CountingSeries:
    """Return a product that is right up to a size. A series times 1 is the same object."""
    return first if is_one(second) else product(first, second, size + 1)


def is_one(series: CountingSeries) -> bool:
    """Return whether this is 1, and has no marking variable."""
    return not isinstance(series, MarkedSeries) and series.is_one()


def add_to(sums: dict[int, CountingSeries], key: int, series: CountingSeries) -> None:
    """Add a series to one of some sums. A first summand is not copied."""
    sums[key] = sums[key] + series if key in sums else series


def coefficient(series: CountingSeries, degree: Degree) -> int:
    """Return one coefficient."""
    if isinstance(series, MarkedSeries):
        return series.coefficient(degree)
    return series[degree[0]] if degree[0] >= 0 else 0


def coefficient_of_product(first: CountingSeries, second: CountingSeries, degree: Degree) -> int:
    """Return one coefficient of a product."""
    if isinstance(first, MarkedSeries):
        return coefficient(times(first, second, degree[0]), degree)
    seconds = second.truncate(degree[0] + 1).coeffs()
    firsts = first.truncate(degree[0] + 1).right_shift(degree[0] + 1 - len(seconds)).coeffs()
    return int(sum(map(mul, firsts, reversed(seconds))))


def degrees(series: CountingSeries, size: int) -> Iterator[Degree]:
    """Yield the degrees of the terms up to a size."""
    if isinstance(series, MarkedSeries):
        return iter(series.truncate(size + 1).exponents())
    return ((i,) for i in range(min(size + 1, len(series))) if series[i])


def bytes_of(series: CountingSeries) -> int:
    """Return about how much memory a series takes."""
    if isinstance(series, MarkedSeries):
        return series.number_of_terms() * (48 + series.length() // 4)
    bits = series.height_bits()
    return len(series) * (8 if bits < 62 else 48 + bits // 14)


class ProductCache:
    """
    Keeps the last products of series, which it knows by their identity.

    Along a word the same contexts come again and again, as at each return to one height of a path.
    """

    def __init__(self, memory: float) -> None:
        self._known: dict[tuple[int, int], tuple[int, int, CountingSeries, object]] = {}
        self._spare = memory

    def times(self, first: CountingSeries, second: CountingSeries, size: int) -> CountingSeries:
        """Return a product that is right up to a size."""
        if is_one(second):
            return first
        reach, memory, found, _ = self._known.pop(key := (id(first), id(second)), (-1, 0, first, 0))
        if reach < size:
            self._spare += memory
            reach, memory = size, 500 + bytes_of(found := times(first, second, size))
            self._spare -= memory
        self._known[key] = reach, memory, found, (first, second)  # which keeps their identities
        while self._spare < 0:
            self._spare += self._known.pop(next(iter(self._known)))[1]
        return found

    def coefficient(self, first: CountingSeries, second: CountingSeries, degree: Degree) -> int:
        """Return one coefficient of a product."""
        known = self._known.get((id(first), id(second)))
        if is_one(second) or (known and known[0] >= degree[0]):
            return int(coefficient(self.times(first, second, degree[0]), degree))
        return coefficient_of_product(first, second, degree)


class LinearSystem:
    """
    Each unknown is a given series, plus each other unknown times the weight of its edge to this.

    No cycle of edges has the size 0. Gaussian elimination is done in each strongly connected
    component, once, so that a solution costs a product or two for an edge.
    """

    def __init__(self, edges: dict[int, dict[int, CountingSeries]], size: int) -> None:
        self._edges = edges
        successors = [[Term(0, (), tuple(edges.get(u, ())))] for u in range(max(edges) + 1)]
        successors[0] = [Term(0, (), tuple(edges))]
        self._components = list(components(System(successors, 0)))[-2::-1]
        self._loops: dict[int, CountingSeries] = {}
        self._onward: dict[int, dict[int, CountingSeries]] = {}
        self._back: dict[int, dict[int, CountingSeries]] = {}
        for component in self._components:
            self._eliminate(component, size)

    def _eliminate(self, component: list[int], size: int) -> None:
        """Take the edges within a component out of ``_edges``, and order it as it is eliminated."""
        inside, into = set(component), defaultdict[int, dict[int, CountingSeries]](dict)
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
                self._loops[u] = reciprocal(1 - out[u].pop(u), size + 1)
            self._onward[u] = out[u]
            self._back[u] = {
                v: times(weight, self._loops[u], size) if u in self._loops else weight
                for v, weight in into[u].items()
            }
            for v in into[u]:
                del out[v][u]
            for w, onward in out[u].items():
                del into[w][u]
                for v, back in self._back[u].items():
                    out[v][w] = into[w][v] = out[v].get(w, 0) + times(back, onward, size)

    def solve(self, given: dict[int, CountingSeries], size: int) -> dict[int, CountingSeries]:
        """Return the unknowns that are not zero, up to a size. ``given`` is used up."""

        def push(source: CountingSeries, edges: dict[int, CountingSeries]) -> None:
            for target, weight in edges.items() if source else ():
                add_to(given, target, times(source, weight, size))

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
