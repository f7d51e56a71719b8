"""The kinds of recipe: what each way to make an array does to the series g and h = f/x."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, Self

from sage.rings.integer_ring import ZZ
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_schroder.algebra.series import (
    Coefficient,
    composition,
    constant,
    exponential,
    product,
    reciprocal,
    reversion,
    simple_root,
)
from sage_schroder.families.paths.numbers import triangle_column
from sage_schroder.riordan.coefficients import AnySeries
from sage_schroder.riordan.recipes import Recipe, RecipeLine, SeriesPair
from sage_schroder.riordan.sources import InputSeries, stored_source


class GivenSeries(Recipe):
    """The array of two given series."""

    name = "pair"

    def __init__(self, ring: Parent, g: InputSeries, f: InputSeries) -> None:
        super().__init__(ring)
        self.g, self.f, self.copies = g, f, max(g.copies, f.copies)
        self.known_g, self.known_h = g.known, f.known - 1

    def compute(self, length: int, *operands: SeriesPair) -> SeriesPair:
        f = self.f.terms(self.coefficients, length + 1)
        return SeriesPair(self.g.terms(self.coefficients, length), f.right_shift(1))

    def data(self) -> Sequence[object]:
        return self.g.stored("g"), self.f.stored("f")

    @classmethod
    def from_data(cls, ring: Parent, data: Sequence[Any], operands: list[Recipe]) -> Self:
        return cls(ring, stored_source(*data[0]), stored_source(*data[1]))


class Sequences(Recipe):
    """The array with an A-sequence and a Z-sequence: f = xA(f) and g = g(0) / (1 - xZ(f))."""

    name = "sequences"

    def __init__(self, ring: Parent, a: InputSeries, z: InputSeries, corner: RingElement) -> None:
        super().__init__(ring)
        self.a, self.z, self.corner = a, z, corner
        self.known_g, self.known_h = min(a.known + 2, z.known + 1), a.known

    def compute(self, length: int, *operands: SeriesPair) -> SeriesPair:
        a, z = (source.terms(self.coefficients, length) for source in (self.a, self.z))
        g, f = self.solve(reciprocal(a, length), z, length)
        return SeriesPair(g * self.coefficients.native(self.corner), f.right_shift(1))

    def solve(self, over_a: AnySeries, z: AnySeries, length: int) -> tuple[AnySeries, AnySeries]:
        """Return g / g(0) and f."""
        f = reversion(over_a.left_shift(1), length + 1)
        return reciprocal(constant(1, f) - composition(z, f, length).left_shift(1), length), f

    def data(self) -> Sequence[object]:
        return self.a.stored("A"), self.z.stored("Z"), self.corner

    @classmethod
    def from_data(cls, ring: Parent, data: Sequence[Any], operands: list[Recipe]) -> Self:
        return cls(ring, stored_source(*data[0]), stored_source(*data[1]), data[2])


class ExponentialSequences(Sequences):
    """The same for an exponential array: f' = A(f) and g'/g = Z(f)."""

    name = "exponential sequences"

    def solve(self, over_a: AnySeries, z: AnySeries, length: int) -> tuple[AnySeries, AnySeries]:
        f = reversion(over_a.integral(), length + 1)
        return exponential(composition(z, f, length).integral(), length), f


class Schroder(Recipe):
    """With R = 1 + vxR + xR^2 for the paths above the axis, g = h = 1 / (1 - x(u + R - 1))."""

    name = "schroder"

    def __init__(self, ring: Parent, u: RingElement, v: RingElement) -> None:
        super().__init__(ring)
        self.u, self.v = u, v

    def compute(self, length: int, *operands: SeriesPair) -> SeriesPair:
        read = self.coefficients.read
        if self.ring is ZZ:
            column = triangle_column(0, int(self.u), int(self.v))
            g = self.coefficients.series(list(islice(column, length)))
        else:
            equation = [read([1]), read([-1, self.v]), read([0, 1])]
            raised = simple_root(equation, self.coefficients.one, length)
            g = reciprocal(read([1, 1 - self.u]) - raised.left_shift(1), length)
        return SeriesPair(g, g)

    def rows(self) -> Iterator[list[Coefficient]]:
        """Yield the rows. The sum in their recurrence runs along each from the right."""
        ring = self.coefficients
        u, v, row = ring.native(self.u), ring.native(self.v), [ring.one]
        last_mark, other_marks = 1 + v, 2 - u + v
        while True:
            yield row
            new, tail = [row[-1]], ring.zero
            for k in range(len(row) - 1, -1, -1):
                new.append((row[k - 1] if k else 0) + u * row[k] + last_mark * tail)
                tail = row[k] + other_marks * tail
            row = new[::-1]

    def data(self) -> Sequence[object]:
        return self.u, self.v


class ArrayProduct(Recipe):
    """(g, f)(G, F) = (g G(f), F(f))."""

    name = "product"

    def __init__(self, ring: Parent, left: Recipe, right: Recipe) -> None:
        super().__init__(ring, left, right)
        self.known_g = min(self.known_g, left.known_h + 1)

    def compute(self, length: int, *operands: SeriesPair) -> SeriesPair:
        left, right = operands
        g = product(left.g, composition(right.g, left.f, length), length)
        return SeriesPair(g, product(left.h, composition(right.h, left.f, length), length))


class Inverse(Recipe):
    """The inverse of (g, f) is (1 / g(r), r), where f(r) = x."""

    name = "inverse"

    def __init__(self, ring: Parent, operand: Recipe) -> None:
        super().__init__(ring, operand)
        self.known_g = operand.known_rows()

    def compute(self, length: int, *operands: SeriesPair) -> SeriesPair:
        r = reversion(operands[0].f, length + 1)
        g = reciprocal(composition(operands[0].g, r, length), length)
        return SeriesPair(g, r.right_shift(1))


class Conversion(Recipe):
    """The same array in another ring, with ``values`` for some variables of its coefficients."""

    name = "conversion"

    def __init__(self, ring: Parent, operand: Recipe, *values: tuple[str, RingElement]) -> None:
        super().__init__(ring, operand)
        self.values = values

    def compute(self, length: int, *operands: SeriesPair) -> SeriesPair:
        old, values = self.operands[0].coefficients, dict(self.values)
        g, h = (
            self.coefficients.read(
                term.subs(**values) if values else term for term in old.to_sage(series, length)
            )
            for series in operands[0]
        )
        return SeriesPair(g, h)

    def data(self) -> Sequence[object]:
        return self.values


_KINDS: list[type[Recipe]] = [
    *(GivenSeries, Sequences, ExponentialSequences, Schroder, ArrayProduct, Inverse, Conversion)
]


def from_program(lines: list[RecipeLine]) -> Recipe:
    """Undo :meth:`Recipe.program`."""
    kinds = {kind.name: kind for kind in _KINDS}
    recipes: list[Recipe] = []
    for name, ring, data, operands in lines:
        recipes.append(kinds[name].from_data(ring, data, [recipes[i] for i in operands]))
    return recipes[-1]
