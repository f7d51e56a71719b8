"""Guess linear relations among unknowns. They only shorten the search: none is taken on trust."""

from collections.abc import Sequence
from itertools import combinations_with_replacement
from math import lcm

from flint import fmpz_mpoly, nmod_mat

from sage_schroder.algebra.elimination.modular_images import ONE, PRIME, ModularImage
from sage_schroder.algebra.elimination.rings import QuotientRing
from sage_schroder.algebra.modular import rational_reconstruction

DEGREES_IN_X = (0, 1, 2, 4, 7, 11, 16, 24)
COLUMNS = 1500

Column = tuple[int | None, int, tuple[int, ...]]
"""A monomial: its variable if it has one, its exponent of x, and those of the marks."""


def linear_relations(count: int, ring: QuotientRing, image: ModularImage) -> list[fmpz_mpoly]:
    """
    Return independent relations among the first ``count`` variables, the generators and 1.

    Their coefficients are polynomials in x and the marks, of about the least degrees that will do.
    """
    guesser = _Guesser(count, ring, image)
    for in_x in DEGREES_IN_X:
        if len(guesser.found) + 2 > count or not guesser.extend(in_x):
            break
    return guesser.found


class _Guesser:
    def __init__(self, count: int, ring: QuotientRing, image: ModularImage) -> None:
        self.count, self.ring, self.images = count, ring, [image]
        self.names, self.spare = ring.context.names(), image.length // 2
        self.x, self.marks = self.names.index("x"), len(image.marks)
        self.variables: list[int | None] = [None, *reversed(range(self.x))]
        self.found: list[fmpz_mpoly] = []

    def extend(self, in_x: int) -> bool:
        """Add the relations of this degree in x. Return whether they were all within reach."""
        length = len(self.variables) * (in_x + 1) + self.spare
        if length > COLUMNS // 3:
            return False
        if length > self.images[0].length:
            self.images = [self.images[0].another(length)]
        # With numbers for the marks, it is cheap to see how many there are.
        columns = self._columns(in_x, 0)
        wanted = len(self.found) + len(self._new(columns, self.images[:1], length))
        in_marks = 0
        while len(self.found) < wanted:
            columns = self._columns(in_x, in_marks)
            if len(columns) > COLUMNS or (in_marks and not self.marks):
                return False
            relations = self._confirmed(columns, length)
            if relations is None:
                return False
            self.found += relations
            if not in_x and not in_marks:
                # Each of these gives its first variable as a sum of others, with integer factors.
                spare = {p.monomial(0).index(1) for p in relations}
                self.variables = [v for v in self.variables if v not in spare]
            in_marks += 1
        self.images[1:] = []
        return True

    def _confirmed(self, columns: Sequence[Column], length: int) -> list[fmpz_mpoly] | None:
        """Return new relations, once they hold at numbers that had no part in finding them."""
        points = len({marks for _, _, marks in columns})
        for factor in (1, 2, 4, 8) if self.marks else (1,):
            while len(self.images) < points * factor + bool(self.marks):
                self.images.append(self.images[0].another(length))
            vectors = self._new(columns, self.images[: points * factor], length)
            relations = [self._lifted(vector, columns) for vector in vectors]
            if not any(map(self.images[-1].value, relations)):
                return relations
        return None

    def _columns(self, in_x: int, in_marks: int) -> list[Column]:
        """Return the monomials, the simplest first. A relation ends with the least that it can."""
        choices = combinations_with_replacement(range(-1, self.marks), in_marks)
        monomials = [tuple(map(choice.count, range(self.marks))) for choice in choices]
        return [
            (v, i, marks) for marks in monomials for i in range(in_x + 1) for v in self.variables
        ]

    def _new(
        self, columns: Sequence[Column], images: Sequence[ModularImage], length: int
    ) -> list[list[int]]:
        """Return the relations that hold in the images, and are independent of those found."""
        self.ring.arithmetic.allow(len(columns) * len(images) * length * (200 + len(columns) // 4))
        entries: list[int] = []
        for variable, shift, marks in columns:
            for image in images:
                series = ONE if variable is None else image.series(self.names[variable])
                terms = (series * image.monomial(marks)).left_shift(shift).coeffs()[:length]
                entries += terms + [0] * (length - len(terms))
        matrix = nmod_mat(len(columns), len(images) * length, entries, PRIME).transpose()
        kernel, nullity = matrix.nullspace()
        # Independence is that of the coefficients of the unknowns, at one point.
        x, first = self.images[0].random.randrange(PRIME), self.images[0]
        weights = [pow(x, i, PRIME) * first.monomial(marks) for _, i, marks in columns]
        at_point = [
            [
                weight if v == unknown else 0
                for (v, _, _), weight in zip(columns, weights, strict=True)
            ]
            for unknown in range(self.count)
        ]
        point = [0] * self.x + [x, *first.marks]
        rows = [
            [p.derivative(unknown)(*point) for p in self.found] + list(map(int, row[:nullity]))
            for unknown, row in enumerate((nmod_mat(at_point, PRIME) * kernel).tolist())
        ]
        if not nullity:
            return []
        echelon, rank = nmod_mat(rows, PRIME).rref()
        pivots = [next(j for j, c in enumerate(row) if c) for row in echelon.tolist()[:rank]]
        return [
            [int(kernel[i, j - len(self.found)]) for i in range(len(columns))]
            for j in pivots
            if j >= len(self.found)
        ]

    def _lifted(self, vector: Sequence[int], columns: Sequence[Column]) -> fmpz_mpoly:
        """Return the relation with small integers that has these residues, up to a factor."""
        unit = pow(next(filter(None, vector)), -1, PRIME)
        terms = {
            (*(int(i == variable) for i in range(self.x)), shift, *marks): rational_reconstruction(
                c * unit, PRIME
            )
            for (variable, shift, marks), c in zip(columns, vector, strict=True)
            if c
        }
        scale = lcm(*(int(c.q) for c in terms.values()))
        return self.ring.context.from_dict({m: (c * scale).p for m, c in terms.items()})
