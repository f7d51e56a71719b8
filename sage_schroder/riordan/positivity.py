"""Total positivity of a triangle with no zero on its diagonal, by Neville's elimination."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpq_poly
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_schroder.riordan.coefficients import coefficients

Minor: TypeAlias = tuple[tuple[int, ...], tuple[int, ...], Rational]
"""The rows, the columns and the value."""


class _Reduced(NamedTuple):
    """
    A row less a combination of the rows just above it, which makes it 0 in some ``columns``.

    Those rows are as many as the columns, and have a positive ``minor`` in them. So each entry,
    times that minor, is a minor of the triangle with one more row and column.
    """

    entries: fmpq_poly
    columns: tuple[int, ...]
    minor: fmpq

    def bordered(self, n: int, columns: tuple[int, ...], determinant: fmpq) -> Minor:
        columns = self.columns + columns
        value = coefficients(QQ).sage(determinant * self.minor)
        return tuple(range(n + 1 - len(columns), n + 1)), columns, value


class Elimination(NamedTuple):
    """A negative minor that ends in the earliest row possible, if any, and the bytes it took."""

    negative_minor: Minor | None
    memory: int


def eliminate(rows: Sequence[Sequence[Rational]]) -> Elimination:
    """
    Look for a negative minor.

    ALGORITHM:

    Neville's elimination, as in Gasca and Peña, "Total positivity and Neville elimination". Each
    entry is cleared by the row just above. If all multipliers are non-negative, the triangle is a
    product of non-negative bidiagonal matrices, and has no negative minor by Cauchy and Binet.
    """
    previous: list[_Reduced] = []
    minor = _first_negative(rows, previous)
    bits = sum(row.entries.numer().height_bits() + 64 for row in previous) * len(previous)
    return Elimination(minor, bits // 8 + 8 * len(rows) ** 2)


def _first_negative(rows: Sequence[Sequence[Rational]], previous: list[_Reduced]) -> Minor | None:
    """Keep in ``previous`` the stages of the last row that was cleared."""
    for n, entries in enumerate(rows):
        for k, entry in enumerate(entries):
            if entry < 0:
                return (n,), (k,), QQ(entry)
        stages = [_Reduced(coefficients(QQ).read(entries), (), fmpq(1))]
        for k, above in enumerate(previous):
            row = stages[-1]
            entry, pivot = row.entries[k], above.entries[k]
            if entry < 0:
                return row.bordered(n, (k,), entry)
            if entry and not pivot:
                return above.bordered(n, (k, n - 1), -entry * above.entries[n - 1])
            if entry:
                cleared = row.entries - above.entries * (entry / pivot)
                row = _Reduced(cleared, (*above.columns, k), above.minor * pivot)
            stages.append(row)
        previous[:] = stages
    return None
