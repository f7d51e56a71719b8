"""An object with a word of digits."""

from collections.abc import Iterator
from typing import Any

from sage_schroder.bijections.tuple_sets.tuples import TupleElement
from sage_schroder.families.paths.element import monomial
from sage_schroder.pictures.layout import Layout
from sage_schroder.sets.elements import shortened
from sage_schroder.support.arguments import describe


class Pair(TupleElement):
    r"""
    An element of the domain of a recurrence map. It unpacks as, and equals, ``(object, digits)``.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: path, digits = (~bijections.phi(3))("UHHD"); path, digits
        (UDUD, (1, 1))
    """

    data: tuple[Any, bytes]
    statistic_names: tuple[str, ...] = ("size",)

    def __iter__(self) -> Iterator[Any]:
        return iter((self.data[0], tuple(self.data[1])))

    def _repr_(self) -> str:
        base, digits = self
        return f"({base!r}, {shortened(str(digits), f'{len(digits)} digits')})"

    def size(self) -> int:
        r"""
        Return the semilength of the path, or the number of nodes of the tree.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.phi(3).domain().first().size()
            2
        """
        return self.parent().n - self.parent().least

    def column(self) -> int:
        r"""
        Return the k of the entry (n, k) whose recurrence counts this pair.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.Phi(5, 2).domain().first().column()
            2
        """
        return self.parent().k

    def layout(self, mark: bool = False) -> Layout:
        r"""
        Return the picture of the object, with the word beneath.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.phi(3).domain().last().layout().panels[0].captions
            ['with (1, 1)']
        """
        return self[0].layout(mark).captioned(f"with {describe(self[1])}")


class MarkedPath(Pair):
    r"""
    A path whose first hills carry the marks 0, 1, 2 or 3, the last mark being 0 or 1.

    EXAMPLES::

        sage: from sage_schroder import bijections
        sage: bijections.cancellation(5, 1).domain()(("HUDUDUD", (2, 1)))
        (HUDUDUD, (2, 1))
    """

    statistic_names = ("size", "u_degree", "v_degree", "sign")

    def u_degree(self) -> int:
        r"""
        Return the number of H on the axis and of marks 3.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.cancellation(5, 1).domain()(("HUDUDUD", (3, 1))).u_degree()
            2
        """
        return self.data[0].number_of_ground_horizontals() + self.data[1].count(3)

    def v_degree(self) -> int:
        r"""
        Return the number of H above the axis and of marks 1.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.cancellation(5, 1).domain()(("HUDUDUD", (3, 1))).v_degree()
            1
        """
        return self.data[0].number_of_raised_horizontals() + self.data[1].count(1)

    def sign(self) -> int:
        r"""
        Return -1 to the number of marks 3.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.cancellation(5, 1).domain()(("HUDUDUD", (3, 1))).sign()
            -1
        """
        return -1 if self.data[1].count(3) % 2 else 1

    def weight(self, u: object = None, v: object = None) -> Any:
        r"""
        Return the weight of the path, times ``v`` for each mark 1 and ``-u`` for each mark 3.

        By default they are the variables of ``ZZ['u,v']``.

        EXAMPLES::

            sage: from sage_schroder import bijections
            sage: bijections.cancellation(5, 1).domain()(("HUDUDUD", (3, 1))).weight()
            -u^2*v
        """
        return self.sign() * monomial(u, v, self.u_degree(), self.v_degree())
