r"""
The coefficients of the unknowns of a system, size by size.

EXAMPLES::

    sage: from sage_schroder.grammars.counting import coefficients
    sage: from sage_schroder.algebra.systems import System, Term
    sage: by_leaves = System([[Term(1, (1,), ()), Term(1, (0,), (0,)), Term(1, (0,), (0, 0))]], 1)
    sage: sorted(coefficients(by_leaves, 5)[5].items())
    [((1,), 1), ((2,), 6), ((3,), 2)]
"""

from collections.abc import Iterable, Iterator, Mapping
from graphlib import TopologicalSorter
from operator import add, mul, sub
from typing import TypeAlias

from flint import fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from sage_schroder.algebra.systems import (
    Exponents,
    System,
    Term,
    components,
    least_sizes,
    restricted,
    under,
    with_two_parts,
)
from sage_schroder.grammars.marks import grows, tilted
from sage_schroder.support.budget import Budget

Count: TypeAlias = int | fmpz | fmpz_mpoly
"""The coefficient of one size."""

_SHORT = 8
"""Series with fewer terms than this are multiplied term by term."""

PRODUCT_EXPONENT = 1.15
"""The time of a long product is about this power of its length."""

_MOST_GROWTH = 16
"""Room is kept for the next coefficient to be this much longer: FLINT aborts if it finds none."""


class Coefficients:
    """
    The coefficients that those of unknown 0 up to `x^n` need. Unknown 0 itself is left out.

    A coefficient is an integer, or a polynomial in the marks. ``caps`` has, for some marks that
    only grow, the greatest exponent of any use. A mark that does not only grow is :func:`tilted`.
    """

    def __init__(
        self, system: System, n: int, budget: Budget, caps: Mapping[int, int] | None = None
    ) -> None:
        system, self.slopes = with_two_parts(system), [0] * system.marks
        for mark in range(system.marks):
            if not grows(system, mark):
                system, self.slopes[mark] = tilted(system, mark)
        self._least = least_sizes(system)
        self.system = restricted(system, self._least)
        self._ring = fmpz_mpoly_ctx.get(("m", int(system.marks)), "lex") if system.marks else None
        self._cuts = [self._ring.gen(mark) ** (cap + 1) for mark, cap in (caps or {}).items()]  # type: ignore[union-attr]
        self._budget, self._weights = budget, dict[tuple[int, Exponents], Count]()
        widest = max([0, *(abs(e) for ts in system.equations for t in ts for e in t.marks)])
        self._bytes_per_term = 48 + system.marks * (widest.bit_length() // 8)
        self.work = 0.0
        """Grows as the time of the products does, once their factors are long."""
        self._series: dict[int, list[Count]] = {}
        self._greatest: dict[int, int] = {}
        self._polynomials: dict[int, fmpz_poly] = {}
        order = list(components(self.system))
        rooms = self._rooms(order, n)
        for component in order[:-1]:
            self._solve(component, rooms[component[0]])

    def at(self, unknown: int, size: int) -> dict[Exponents, int]:
        """Return the coefficient of `x^{size}` in an unknown, by the exponents of the marks."""
        series = self._series[unknown]
        value: Count = series[size] if 0 <= size < len(series) else 0
        if not value or isinstance(value, (fmpz, int)):
            return {(0,) * self.system.marks: int(value)} if value else {}
        return {tuple(map(int, exponents)): int(count) for exponents, count in value.terms()}

    def is_dense(self) -> bool:
        """Return whether there is one mark, and its polynomials have few gaps."""
        if self.system.marks != 1 or self._cuts:
            return False
        last = [series[-1] for series in self._series.values() if series]
        polynomials = [value for value in last if not isinstance(value, (fmpz, int))]
        return 4 * sum(map(len, polynomials)) > sum(p.total_degree() + 4 for p in polynomials)

    def solved(self) -> Iterable[int]:
        """Return the unknowns that unknown 0 needs."""
        return self._series.keys()

    def sizes(self, unknown: int) -> range:
        """Return the sizes outside which an unknown has no coefficient that is needed."""
        return range(self._least[unknown], self._greatest[unknown] + 1)

    def shift(self, term: Term, n: int) -> Exponents:
        """Return what a term of unknown 0 adds to the exponents of its part, at `x^n`."""
        return tuple(map(sub, term.marks, [slope * n for slope in self.slopes]))

    def of_term(self, term: Term, n: int) -> Iterator[tuple[Exponents, int]]:
        """Yield the coefficient of `x^n` in a term of unknown 0, which has one part."""
        shift = self.shift(term, n)
        for exponents, count in self.at(term.parts[0], n - term.size).items():
            yield tuple(map(add, exponents, shift)), term.coefficient * count

    def _rooms(self, order: list[list[int]], n: int) -> dict[int, int]:
        """Return the greatest size that is needed of each unknown."""
        rooms, least = {0: n}, self._least
        for component in reversed(order):
            room = max(rooms.get(unknown, -1) for unknown in component)
            for unknown in component:
                for term in self.system.equations[unknown]:
                    spare = room - term.size - sum([least[part] for part in term.parts])
                    for part in term.parts:
                        rooms[part] = max(rooms.get(part, -1), least[part] + spare)
            rooms[component[0]] = room
        return rooms

    def _solve(self, component: list[int], room: int) -> None:
        inside, own_terms = set(component), {}
        for unknown in component:
            terms = self.system.equations[unknown]
            own_terms[unknown] = [term for term in terms if not inside.isdisjoint(term.parts)]
            self._series[unknown] = self._known(
                [t for t in terms if inside.isdisjoint(t.parts)], room
            )
            self._greatest[unknown] = room
        if any(own_terms.values()):
            order = list(TopologicalSorter(self._same_size(own_terms)).static_order())
            for size in range(min(self._least[unknown] for unknown in component), room + 1):
                for unknown in order:
                    total = self._series[unknown][size]
                    for term in own_terms[unknown]:
                        total += self._coefficient(term, size)
                    self._series[unknown][size] = total = self._cut(total)
                    self._budget.keep(self._bytes(total, size))
        for unknown in component:
            series = self._series[unknown]
            while series and not series[-1]:
                series.pop()
            self._greatest[unknown] = len(series) - 1

    def _same_size(self, terms: dict[int, list[Term]]) -> dict[int, list[int]]:
        """Return for each unknown those whose coefficient of the same size it needs."""
        least = self._least
        return {
            unknown: [
                part
                for term in equation
                for part in term.parts
                if part in terms and term.size + sum(least[p] for p in term.parts) == least[part]
            ]
            for unknown, equation in terms.items()
        }

    def _known(self, terms: list[Term], room: int) -> list[Count]:
        """Return the sum of terms whose parts are known in full."""
        series, long_terms = [fmpz(0)] * (room + 1), fmpz_poly()
        for term in terms:
            least = term.size + sum([self._least[part] for part in term.parts])
            greatest = min(term.size + sum([self._greatest[part] for part in term.parts]), room)
            if self._ring is None and greatest - least >= _SHORT:
                product = self._polynomial(term.parts[0]).truncate(room + 1 - least)
                if len(term.parts) == 2:
                    product = product.mul_low(self._polynomial(term.parts[1]), room + 1 - least)
                long_terms += product.left_shift(least) * term.coefficient
            else:
                for size in range(least, greatest + 1):
                    series[size] += self._coefficient(term, size)
        for size, value in enumerate(long_terms.coeffs()):
            series[size] += value
        series = [self._cut(value) for value in series] if self._cuts else series
        self._budget.keep(8 * room + sum([self._bytes(v, i) for i, v in enumerate(series) if v]))
        return series

    def _polynomial(self, unknown: int) -> fmpz_poly:
        if unknown not in self._polynomials:
            self._polynomials[unknown] = fmpz_poly(self._series[unknown][self._least[unknown] :])
        return self._polynomials[unknown]

    def _coefficient(self, term: Term, size: int) -> Count:
        size -= term.size
        if not term.parts:
            return self._weighted(fmpz(size == 0), term)
        first = term.parts[0]
        low, high = self._least[first], self._greatest[first]
        if len(term.parts) == 1:
            value = self._series[first][size] if low <= size <= high else 0
        else:
            second = term.parts[1]
            low, high = (
                max(low, size - self._greatest[second]),
                min(high, size - self._least[second]),
            )
            if low > high:
                return 0
            seconds = self._series[second][size - high : size - low + 1]
            value = sum(map(mul, self._series[first][low : high + 1], reversed(seconds)))
            memory = self._bytes(value, size)
            self._budget.allow(memory=_MOST_GROWTH * memory)
            self.work += (high - low + 1) * memory**PRODUCT_EXPONENT
        return self._weighted(value, term) if term.coefficient != 1 or any(term.marks) else value

    def _weighted(self, value: Count, term: Term) -> Count:
        if not any(term.marks):
            return value * term.coefficient
        if (key := (term.coefficient, term.marks)) not in self._weights:
            self._weights[key] = self._ring.term(int(key[0]), tuple(map(int, key[1])))  # type: ignore[union-attr]
        return value * self._weights[key]

    def _cut(self, value: Count) -> Count:
        for power in () if isinstance(value, fmpz) else self._cuts:
            value %= power
        return value

    def _bytes(self, value: Count, size: int) -> int:
        """Return about how much memory a coefficient takes."""
        if isinstance(value, (fmpz, int)):
            return 64 + value.bit_length() // 8
        return 100 + len(value) * (self._bytes_per_term + size // 3)


class PackedCoefficients(Coefficients):
    """
    The same for one mark with no cap, and no negative coefficient: twice as quick if it is dense.

    The mark is a power of 2 that is greater than any count, so a polynomial is one integer.
    """

    def __init__(self, system: System, n: int, budget: Budget) -> None:
        unmarked = [[term._replace(marks=()) for term in terms] for terms in system.equations]
        totals = Coefficients(System(unmarked, 0), n, budget)._series.values()
        self._width = 1 + max([0, *(max(series, default=0) for series in totals)]).bit_length() // 8
        super().__init__(system, n, budget)

    def at(self, unknown: int, size: int) -> dict[Exponents, int]:
        value, width = sum(super().at(unknown, size).values()), self._width
        digits = value.to_bytes(value.bit_length() // 8 + 1, "little")
        counts = (
            int.from_bytes(digits[i : i + width], "little") for i in range(0, len(digits), width)
        )
        return {(exponent,): count for exponent, count in enumerate(counts) if count}

    def is_dense(self) -> bool:
        return True

    def _weighted(self, value: Count, term: Term) -> Count:
        self._budget.allow(memory=self._width * term.marks[0])
        return value * term.coefficient << 8 * self._width * term.marks[0]


def coefficients(system: System, n: int) -> list[dict[Exponents, int]]:
    """Return the coefficients of unknown 0 up to that of `x^n`, by the exponents of the marks."""
    top = [Term(0, (0,) * system.marks, (1,))]
    counts = Coefficients(under(top, system), n, Budget("the coefficients of the system"))
    terms = counts.system.equations[0]
    return [
        {e: c for term in terms for e, c in counts.of_term(term, size)} for size in range(n + 1)
    ]
