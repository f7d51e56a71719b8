r"""
Coefficients of the series `R^h G^b`, which count the ways to finish a path or a tree.

`R = 1 + xR + xR^2` counts Schröder paths, and `1/G = 1/R + cx`. For c = 1, G is `(1 + R)/2` and
counts the hill-free paths, or the little ones; for c = 2 it counts the paths that are both.
"""

from functools import lru_cache
from itertools import islice

from flint import fmpz, fmpz_poly

from sage_schroder.families.paths.numbers import large_schroder_numbers

_SPARE_TERMS = 16


@lru_cache(maxsize=8)
def _power_pair(c: int, b: int, length: int) -> tuple[fmpz_poly, fmpz_poly]:
    """Return `G^b` and `R G^b` to ``length`` terms."""
    large = fmpz_poly(list(islice(large_schroder_numbers(), length)))
    if not b:
        return fmpz_poly([1]), large
    base = (large + 1) // 2
    if c == 2:  # G = (R + 2) / (3 + 2x), and the division is a recurrence
        terms = [fmpz(1)]
        for m in range(1, length):
            terms.append((large[m] - 2 * terms[-1]) // 3)
        base = fmpz_poly(terms)
    power = base.pow_trunc(b, length)
    return power, power.mul_low(large, length)


class PowerCursor:
    """
    Holds `R^h G^b` and `R^{h+1} G^b`, and moves to neighbouring exponents by additions alone.

    Ranking asks for nearby exponents and falling degrees, so a rank costs a few multiplications of
    series and a linear number of additions. Raising an exponent divides by x and loses a term;
    ``known`` says how many terms of the two series are right, and the cursor starts afresh, with
    more to spare, if they run out.
    """

    def __init__(self, c: int) -> None:
        self.c = c
        self.h = self.b = 0
        self.power = self.next_power = fmpz_poly()
        self.known = (0, 0)
        self.spare = _SPARE_TERMS

    def coefficient(self, h: int, b: int, degree: int) -> fmpz:
        """Return the coefficient of `x^{degree}` in `R^h G^b`."""
        if degree < 0:
            return fmpz(0)
        if not self.known[0] or (self.b < b and self.c != 1):
            self._restart(b, degree + h)
        while self.b < b:
            self._raise_b()
        while self.b > b + 1:
            self._lower_b()
        if self.b > b:
            return self._with_h(h - 1, degree) + self.c * self._with_h(h, degree - 1)
        return self._with_h(h, degree)

    def _with_h(self, h: int, degree: int) -> fmpz:
        if degree < 0:
            return fmpz(0)
        while True:
            while self.h > h:
                self._lower_h()
            while self.h < h - 1:
                self._raise_h()
            if self.known[h - self.h] > degree:
                break
            self._restart(self.b, degree + max(h, 0))
        length = degree + 3 * self.spare
        if self.known[0] > length + _SPARE_TERMS:
            self.power, self.next_power = (
                self.power.truncate(length),
                self.next_power.truncate(length),
            )
            self.known = (length, min(self.known[1], length))
        return (self.next_power if h > self.h else self.power)[degree]

    def _restart(self, b: int, degree: int) -> None:
        if self.power:
            self.spare = min(4 * self.spare, degree + _SPARE_TERMS)
        length = (degree // _SPARE_TERMS + 1) * _SPARE_TERMS + self.spare  # rounded, for the cache
        self.h, self.b, self.known = 0, b, (length, length)
        self.power, self.next_power = _power_pair(self.c, b, length)

    def _power_above(self) -> fmpz_poly:
        """Return `R^{h+2} G^b`, by the equation of R."""
        return (self.next_power - self.power).right_shift(1) - self.next_power

    def _power_below(self) -> fmpz_poly:
        """Return `R^{h-1} G^b`, by the equation of R."""
        return (self.power - (self.power + self.next_power).left_shift(1)).truncate(
            max(self.known[0], 0)
        )

    def _raise_h(self) -> None:
        self.power, self.next_power = self.next_power, self._power_above()
        self.h, self.known = self.h + 1, (self.known[1], min(self.known) - 1)

    def _lower_h(self) -> None:
        self.power, self.next_power = self._power_below(), self.power
        self.h, self.known = self.h - 1, (min(self.known[0], self.known[1] + 1), self.known[0])

    def _raise_b(self) -> None:
        """Multiply by G = (1 + R)/2."""
        length = max(min(self.known), 1)
        low, high = self.power + self.next_power, self.next_power + self._power_above()
        self.power, self.next_power = low.truncate(length) // 2, high.truncate(length - 1) // 2
        self.b, self.known = self.b + 1, (min(self.known), min(self.known) - 1)

    def _lower_b(self) -> None:
        """Multiply by 1/G = 1/R + cx."""
        length = max(min(self.known[0], self.known[1] + 1), 0)
        low = self._power_below() + self.c * self.power.left_shift(1)
        high = self.power + self.c * self.next_power.left_shift(1)
        self.power, self.next_power = low.truncate(length), high.truncate(length)
        self.b, self.known = self.b - 1, (length, length)
