"""Upper bounds on the probability of each size, for each nonterminal, in nearly linear time."""

from array import array
from collections.abc import Sequence
from graphlib import TopologicalSorter

from flint import fmpz_poly

from sage_schroder.grammars.sampling.specification import WeightedGrammar
from sage_schroder.kernels.size_bounds import BLOCK, fill_block, load, numerators
from sage_schroder.support.budget import Cost, operations

MOST_BITS = 400
"""With more bits after the point, a product of two bounds could underflow."""

Polynomials = dict[int, fmpz_poly]
"""A stretch of each of some rows, as numerators."""


class RunawayError(ArithmeticError):
    """The rounding errors feed on themselves: there are too few bits."""


class SizeBounds:
    r"""
    A ``table`` that has a column for each size up to ``n``, with ``bits`` bits after the point.

    It has a row for each nonterminal, then one for each product of two, and last that of the series
    1. An entry is at least what its equation gives from the other *entries*, and is 0 only if that
    is. So it bounds the probability that a derivation has its size, and is 0 just if none has.

    ALGORITHM:

    Relaxed multiplication by halves, in `O(n \log^2 n)`: van der Hoeven, *Relax, but don't be too
    lazy* (2002). The long products are exact, on FLINT's integers.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: from sage_schroder.grammars.sampling.bounds import SizeBounds
        sage: from sage_schroder.grammars.sampling.specification import WeightedGrammar
        sage: grammar = WeightedGrammar(SchroderPaths().system(), [], 5r)
        sage: bounds = SizeBounds(grammar, [1r] * len(grammar.terms), 5r, 4r * 10r)
        sage: [round(bounds.at(grammar.root, size), 6) for size in range(6)]
        [1.0, 2.0, 6.0, 22.0, 90.0, 394.0]
    """

    def __init__(
        self, grammar: WeightedGrammar, chances: Sequence[float], n: int, bits: int
    ) -> None:
        self.grammar, self.chances = grammar, array("d", chances)
        self.width, self.unit = n + 1, 2.0**bits
        rows = {pair: row for row, pair in enumerate(_products(grammar), grammar.root + 1)}
        one = grammar.root + 1 + len(rows)
        self.factors = array("i", [part for pair in rows for part in pair])
        self.sources = array("i", [_row(term.parts, rows, one) for term in grammar.terms])
        """The row that each term is a multiple of."""
        self._pairs = {row: pair for pair, row in rows.items()}
        self.order = array("i", [row for row in self._same_size_order() if row != one])
        self.table = array("d", [0]) * ((one + 1) * self.width)
        self.table[one * self.width] = 1
        self._beginnings: dict[int, Polynomials] = {}
        """The factors up to each power of 2."""
        length = BLOCK << (n // BLOCK).bit_length()
        self._fill(0, length, {row: fmpz_poly() for row in self._pairs})
        self._beginnings.clear()

    def at(self, row: int, size: int) -> float:
        """Return an entry."""
        return self.table[row * self.width + size] if size >= 0 else 0

    def _same_size_order(self) -> list[int]:
        """Return the rows, each after those whose entry of the same size it needs."""
        grammar, sorter = self.grammar, TopologicalSorter[int]()
        for head, source, size in zip(grammar.heads, self.sources, grammar.sizes, strict=True):
            sorter.add(head, *([] if size else [source]))
        for row, (a, b) in self._pairs.items():
            sorter.add(row, *(part for part, other in [(a, b), (b, a)] if not grammar.least[other]))
        return list(sorter.static_order())

    def _fill(self, low: int, length: int, earlier: Polynomials) -> Polynomials:
        """
        Fill the columns from ``low`` on, and return the factors there. It goes log n calls deep.

        ``earlier`` has what each product has there from the columns before ``low`` alone.
        """
        high, half = min(low + length, self.width), length // 2
        if length == BLOCK:
            for row, polynomial in earlier.items():
                load(self, row, low, polynomial.coeffs())
            if not fill_block(self, low, high):
                raise RunawayError
            found = {u: fmpz_poly(numerators(self, u, low, high)) for u in set(self.factors)}
        elif low + half >= high:
            return self._fill(low, half, earlier)
        else:
            left = self._fill(low, half, {row: p.truncate(half) for row, p in earlier.items()})
            later = {
                row: (earlier.pop(row) + self._product(left, pair, low, length)).right_shift(half)
                for row, pair in self._pairs.items()
            }
            right = self._fill(low + half, half, later)
            found = {u: left[u] + right[u].left_shift(half) for u in left}
        if not low:
            self._beginnings[length] = found
        return found

    def _product(
        self, left: Polynomials, pair: tuple[int, int], low: int, length: int
    ) -> fmpz_poly:
        """Return the terms of a product whose later coefficient is in the ``left`` half."""
        (a, b), needed = pair, min(length, self.width - low)
        if not low:
            return left[a].mul_low(left[b], needed)
        beginning = self._beginnings[length]
        product = left[a].mul_low(beginning[b], needed)
        return product + (product if a == b else left[b].mul_low(beginning[a], needed))


def bounds_cost(grammar: WeightedGrammar, n: int, bits: int) -> Cost:
    """Return what :class:`SizeBounds` is foreseen to take."""
    products, words = len(_products(grammar)), max(bits / 64, 1)
    levels = (n // BLOCK).bit_length()
    steps = products * (500 + 500 * levels * words) + 10 * len(grammar.terms) + 30 * grammar.root
    memory = 8 * (grammar.root + 2 + products) + words * (60 * products + 200 * bool(products))
    return Cost(operations(n * steps), n * memory)


def _products(grammar: WeightedGrammar) -> list[tuple[int, int]]:
    return sorted({(min(t.parts), max(t.parts)) for t in grammar.terms if len(t.parts) == 2})


def _row(parts: tuple[int, ...], products: dict[tuple[int, int], int], one: int) -> int:
    if len(parts) == 2:
        return products[min(parts), max(parts)]
    return parts[0] if parts else one
