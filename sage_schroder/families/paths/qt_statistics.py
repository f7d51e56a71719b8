"""
The statistics of the q,t-Schröder polynomials.

They follow Egge, Haglund, Killpatrick and Kremer, *A Schröder generalization of Haglund's statistic
on Catalan paths*, Electron. J. Combin. 10 (2003) R16. The conventions are checked by computation
against the known symmetry and product formula, and may differ from that paper's.
"""

from typing import Any

from sage_schroder.families.paths.statistics import TABLE
from sage_schroder.grammars.rules import Part, Rules
from sage_schroder.kernels import qt

_STEPS: Rules = Rules(
    "the number of steps",
    {
        "empty": 0,
        "level": lambda rest: 1 + _STEPS(rest),
        "arch": lambda inside, rest: 2 + _STEPS(inside) + _STEPS(rest),
    },
)
_DESCENTS: Rules = Rules(
    "the number of descents",
    {
        "empty": 0,
        "level": lambda rest: _DESCENTS(rest) + (rest.case() == "arch"),
        "arch": lambda inside, rest: _DESCENTS(inside) + _DESCENTS(rest) + (rest.case() != "empty"),
    },
)


def _after(steps: object, part: Part, descends_into_it: bool) -> Any:
    """Return what a part adds to the major index, when so many steps come before it."""
    return part.major_index() + steps * (_DESCENTS(part) + descends_into_it)


class QTStatistics:
    """Methods of :class:`~sage_schroder.SchroderPath`. Each takes linear time."""

    _code: bytes

    @TABLE.statistic()
    def dinv(self) -> int:
        r"""
        Return the number of diagonal inversions.

        The *rows* of a path are its U and H, and the *level* of one is the height where it starts.
        Two rows count if they are level and the earlier is a U, or if the later is a U and lies one
        level lower.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UUDHDUD").dinv()
            4

        .. SEEALSO:: :func:`~sage_schroder.bijections.zeta`
        """
        return qt.dinv(self._code)

    @TABLE.statistic()
    def bounce(self) -> int:
        r"""
        Return the bounce statistic.

        Start at the last U. Add up the D and the H before it, and if those D number j > 0, do the
        same at the j-th U. Among the paths with a given number of H, exchanging ``area`` and
        ``bounce`` keeps their joint distribution (Haglund, 2004).

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UUDHDUD").bounce()
            3

        .. SEEALSO:: :func:`~sage_schroder.bijections.zeta`
        """
        return qt.bounce(self._code)

    @TABLE.statistic(
        empty=0,
        level=lambda rest: _after(1, rest, rest.case() == "arch"),
        arch=lambda inside, rest: (
            _after(1, inside, False) + _after(_STEPS(inside) + 2, rest, rest.case() != "empty")
        ),
    )
    def major_index(self) -> int:
        r"""
        Return the sum of the positions, from 1, of the steps that are greater than the next.

        The order is U < H < D. Over the paths of semilength n with d steps H, the powers of q add
        up to `[2n-d]! / ([n-d+1]! [n-d]! [d]!)` (Bonin, Shapiro and Simion, 1993).

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UUDHDUD").major_index()
            8
        """
        return qt.major_index(self._code)
