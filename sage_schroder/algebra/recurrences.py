"""Sequences of integers that satisfy a linear recurrence with polynomial coefficients."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count

from flint import fmpz, fmpz_mat

Recurrence = Callable[[int], tuple[int, Sequence[int]]]
"""Sends m to (d, c) such that d a(m) = c[0] a(m-1) + c[1] a(m-2) + ..., with d not zero."""


def terms(recurrence: Recurrence) -> Iterator[fmpz]:
    """Yield a(0) = 1, a(1), a(2), ..., where the terms before a(0) are zero."""
    recent = [fmpz(1)]
    for m in count(1):
        yield recent[0]
        divisor, weights = recurrence(m)
        total = sum(weight * term for weight, term in zip(weights, recent, strict=False))
        recent = [total // divisor, *recent[: len(weights) - 1]]


def distant_term(recurrence: Recurrence, index: int) -> fmpz:
    """
    Return term ``index`` of :func:`terms` by binary splitting, in nearly linear time.

    The stack holds products of consecutive companion matrices, and two are merged as soon as
    they span equally many steps, so that the factors of each product are of one size.
    """
    order = len(recurrence(1)[1])
    stack: list[tuple[fmpz_mat, fmpz, int]] = []
    for m in range(1, index + 1):
        divisor, weights = recurrence(m)
        shifts = [[divisor * (i == j) for j in range(order)] for i in range(order - 1)]
        matrix, denominator, steps = fmpz_mat([list(weights), *shifts]), fmpz(divisor), 1
        while stack and stack[-1][2] == steps:
            earlier, earlier_denominator, _ = stack.pop()
            matrix, denominator = matrix * earlier, denominator * earlier_denominator
            steps *= 2
        stack.append((matrix, denominator, steps))

    row, denominator = fmpz_mat([[int(j == 0) for j in range(order)]]), fmpz(1)
    for earlier, earlier_denominator, _ in reversed(stack):
        row, denominator = row * earlier, denominator * earlier_denominator
    return row[0, 0] // denominator
