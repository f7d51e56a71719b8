"""The sequences that generate a Riordan array, and the subgroups that it may lie in."""

from typing import Any

from sage_schroder import limits
from sage_schroder.arguments import natural
from sage_schroder.riordan.entries import Entries


class Structure(Entries):
    """Methods of :class:`~sage_schroder.RiordanArray`."""

    def a_sequence(self, m: Any) -> list[Any]:
        r"""
        Return ``m`` terms of the sequence with `T_{n+1,k+1} = \sum_j a_j T_{n,k+j}`.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().a_sequence(6)
            [1, 1, 2, 4, 8, 16]
        """
        m = natural(m, "the number of terms")
        _, h = self._terms(0, m)
        return self._to_sage(self._series.expand(h, h, m))

    def z_sequence(self, m: Any) -> list[Any]:
        r"""
        Return ``m`` terms of the sequence with `T_{n+1,0} = \sum_j z_j T_{n,j}`.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().z_sequence(5)
            [1, 2, 4, 8, 16]
        """
        m, series = natural(m, "the number of terms"), self._series
        g, h = self._terms(m + 1, m - 1)
        return self._to_sage(series.expand(series.times(g[1:], series.reciprocal(g, m), m), h, m))

    def b_sequence(self, m: Any) -> list[Any]:
        r"""
        Return ``m`` terms of the sequence with `T_{n+1,k+1} = T_{n,k} + \sum_j b_j T_{n-j,k+1+j}`.

        The array must be a pseudo-involution with f'(0) = 1, as far as these terms reach.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle(3, -1).b_sequence(3)
            [3, 0, 0]
        """
        m, series = natural(m, "the number of terms"), self._series
        _, h = self._terms(0, 2 * m)
        reach = min(max(2 * m + 1, self._compared_rows(None)), self._known_rows())
        if h[0] != series.one or not self.is_pseudo_involution(reach):
            raise ValueError("only a pseudo-involution with f'(0) = 1 has a B-sequence")
        quotient = series.times(h[1:], series.reciprocal(h, 2 * m), max(2 * m - 1, 0))
        b = series.expand(quotient, h, m, stride=2)
        if series.substitute(b, [series.zero, *h], len(quotient)) != quotient:
            raise ValueError("in this characteristic, this pseudo-involution has no B-sequence")
        return self._to_sage(b)

    def production_matrix(self, m: Any) -> Any:
        r"""
        Return the corner of the matrix that takes each row to the next.

        This needs the extra ``matrices``.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().production_matrix(3)
            [1 1 0]
            [2 1 1]
            [4 2 1]
        """
        m = natural(m, "the number of rows")
        limits.check_limit(m, limits.ARRAY_ROWS, "the number of rows of an array")
        a, z = self.a_sequence(m), self.z_sequence(m)
        return self._square([[z[n], *a[n::-1]] for n in range(m)])

    def _compared_rows(self: Any, m: Any) -> int:
        return self.parent().prec() if m is None else natural(m, "the number of rows")

    def is_bell(self, m: Any = None) -> bool:
        r"""
        Return whether f = xg, as far as the first ``m`` rows show, by default the group's ``prec``.

        Like every test here, ``False`` is a proof, and ``True`` speaks of those rows only.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().is_bell()
            True
        """
        m = max(self._compared_rows(m) - 1, 0)
        g, h = self._terms(m, m)
        return g[:m] == h[:m]

    def is_appell(self, m: Any = None) -> bool:
        r"""
        Return whether f = x, as far as the first ``m`` rows show, by default the group's ``prec``.

        EXAMPLES::

            sage: from sage_schroder import RiordanArray
            sage: x = polygen(ZZ)
            sage: T = RiordanArray(1 + x, x + x^25)
            sage: T.is_appell(), T.is_appell(30)
            (True, False)
        """
        m = max(self._compared_rows(m) - 1, 0)
        return self._terms(0, m)[1][:m] == self._series.padded([self._series.one], m)

    def is_lagrange(self, m: Any = None) -> bool:
        r"""
        Return whether g = 1, as far as the first ``m`` rows show, by default the group's ``prec``.

        EXAMPLES::

            sage: from sage_schroder import RiordanArray
            sage: x = polygen(ZZ)
            sage: RiordanArray(1, x / (1 - x)).is_lagrange()
            True
        """
        m = self._compared_rows(m)
        return self._terms(m, 0)[0][:m] == self._series.padded([self._series.one], m)

    def is_pseudo_involution(self: Any, m: Any = None) -> bool:
        r"""
        Return whether the array times (1, -x) is its own inverse, on the first ``m`` rows, by
        default the group's ``prec``.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle(1, -1).is_pseudo_involution()
            True
            sage: SchroderTriangle().is_pseudo_involution()
            False
        """
        group = self.parent()
        signed = self * group([1], [0, -1])
        return (signed * signed).agrees_with(group.one(), self._compared_rows(m))
