r"""
The ways to finish a path on which nothing is restricted: `T(k, m) = [x^m] R^k`.

ALGORITHM:

The equation `R = 1 + xR + xR^2` and its derivative give the contiguous relations

- `T(k, m) - T(k-1, m) = T(k, m-1) + T(k+1, m-1)`,
- `(m+k+2) T(k+2, m)/(k+2) = 2m T(k+1, m)/(k+1) + (m+k) T(k, m)/k`,

so two neighbouring entries give all the others, each by a few products with small numbers.
"""

from flint import fmpz

from sage_schroder.families.paths.numbers import large_schroder_number


class Endings:
    """Holds `T(k, m)` and `T(k+1, m)`, for a positive `k` and a degree `m` that only falls."""

    def __init__(self, n: int) -> None:
        self.k, self.m = 1, n
        self.low = fmpz(large_schroder_number(n))
        self.high = large_schroder_number(n + 1) - self.low

    def coefficient(self, k: int, m: int) -> fmpz:
        """Return `T(k, m)`."""
        while self.m > m:
            self._lower_degree()
        while self.k > k:
            self.k, self.low, self.high = self.k - 1, self._below(), self.low
        while self.k < k:
            self.k, self.low, self.high = self.k + 1, self.high, self._above()
        return self.low

    def _above(self) -> fmpz:
        k, m = self.k, self.m
        scaled = 2 * m * k * self.high + (m + k) * (k + 1) * self.low
        return scaled * (k + 2) // (k * (k + 1) * (m + k + 2))

    def _below(self) -> fmpz:
        k, m = self.k, self.m
        scaled = (m + k + 1) * k * self.high - 2 * m * (k + 1) * self.low
        return scaled * (k - 1) // (k * (k + 1) * (m + k - 1))

    def _lower_degree(self) -> None:
        k, m = self.k, self.m - 1
        if m:
            upper_sum, lower_sum = self.high - self.low, self.low - self._below()
            scaled = (m + k + 2) * k * upper_sum - (m + k) * (k + 2) * lower_sum
            self.high = scaled * (k + 1) // (2 * m * (k * k + k - 1))
            self.low = lower_sum - self.high
        else:
            self.low = self.high = fmpz(1)
        self.m = m
