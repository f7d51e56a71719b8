"""The group law, equality, and the action of an array on series."""

from math import inf
from operator import mul
from typing import Any, NoReturn, Self, SupportsIndex

from sage.rings.infinity import Infinity, PlusInfinity
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.lazy_series import LazyPowerSeries
from sage.rings.lazy_series_ring import LazyPowerSeriesRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.rational_field import QQ
from sage.structure.element import Element, MultiplicativeGroupElement, RingElement, Vector, parent
from sage.structure.parent import Parent

from sage_schroder.notation.exact_numbers import as_sage_number
from sage_schroder.riordan import costs
from sage_schroder.riordan.coefficients import common_ring
from sage_schroder.riordan.constructions import ArrayProduct, Conversion, GivenSeries, Inverse
from sage_schroder.riordan.entries import ArrayEntries, Row
from sage_schroder.riordan.recipes import Recipe
from sage_schroder.riordan.sources import Quotient, read_series, ring_of
from sage_schroder.support.arguments import integer, natural, quote

_TELLING_ROWS = 4  # most arrays that differ do so in these


def _over(ring: Parent, recipe: Recipe) -> Recipe:
    return recipe if recipe.ring is ring else Conversion(ring, recipe)


def _same_rows(a: Recipe, b: Recipe, m: int) -> bool:
    if a.ring is not b.ring:
        ring = common_ring([a.ring, b.ring])
        a, b = _over(ring, a), _over(ring, b)
    known = int(min(m, a.known_rows(), b.known_rows()))
    sizes = sorted({min(known, _TELLING_ROWS), known, m})
    return all(a.known_terms(s, s - 1) == b.known_terms(s, s - 1) for s in sizes)


class Operations(ArrayEntries, MultiplicativeGroupElement):
    """Methods of :class:`~sage_schroder.RiordanArray`."""

    kind: str
    """What the array is called. Arrays of two kinds neither multiply nor compare."""

    def __init__(self, group: Parent, recipe: Recipe) -> None:
        MultiplicativeGroupElement.__init__(self, group)
        self.recipe = recipe

    def _compared_rows(self, m: SupportsIndex | None) -> int:
        if m is None:
            return int(min(self.parent().prec(), self.recipe.known_rows()))
        return natural(m, "the number of rows")

    def __hash__(self) -> int:
        # Equal arrays may have no more than their first row in common.
        return hash(self.recipe.diagonal()[0])

    def __bool__(self) -> bool:
        return True

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Operations) or other.kind != self.kind:
            return False
        if self.recipe.ring is not other.recipe.ring:
            try:
                common_ring([self.recipe.ring, other.recipe.ring])
            except ValueError:
                return False
        m = int(min(self._compared_rows(None), other.parent().prec(), other.recipe.known_rows()))
        return self is other or _same_rows(self.recipe, other.recipe, m)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def _checked(self, other: object) -> "Operations":
        if not isinstance(other, Operations):
            raise ValueError(f"{quote(other)} is not a Riordan array")
        if other.kind != self.kind:
            raise ValueError("an ordinary and an exponential Riordan array lie in no common group")
        return other

    def agrees_with(self, other: Self, m: SupportsIndex) -> bool:
        r"""
        Return whether two arrays have the same first ``m`` rows.

        If truncated series leave that open, this raises a :class:`PrecisionError`.

        EXAMPLES::

            sage: from sage_schroder import RiordanArray
            sage: x = polygen(ZZ)
            sage: T, U = RiordanArray(1, x), RiordanArray(1 + x^30, x)
            sage: T == U, T.agrees_with(U, 31)
            (True, False)
        """
        return _same_rows(
            self.recipe, self._checked(other).recipe, natural(m, "the number of rows")
        )

    def _mul_(self, other: "Operations") -> Self:
        group = self.parent()
        if other.parent() is not group:
            ring = common_ring([self.base_ring(), self._checked(other).base_ring()])
            group = group.change_ring(ring, min(group.prec(), other.parent().prec()))
        ring = group.base_ring()
        return group(ArrayProduct(ring, _over(ring, self.recipe), _over(ring, other.recipe)))

    def __mul__(self, other: object) -> Any:
        if isinstance(other, Operations):
            return self._mul_(other)
        if isinstance(other, Element) and other.parent().get_action(self.parent(), mul, False):
            return MultiplicativeGroupElement.__mul__(self, other)  # on a representation
        return self.apply(other)

    def __invert__(self) -> Self:
        return self.parent()(Inverse(self.base_ring(), self.recipe))

    def __truediv__(self, other: Self) -> Self:
        return self._mul_(~other) if isinstance(other, Operations) else NotImplemented

    def __pow__(self, exponent: SupportsIndex, modulus: None = None) -> Self:
        n = integer(exponent, "the exponent")
        for unit in self.recipe.diagonal():
            costs.afford_power(unit, abs(n), int(self.parent().prec()) ** 2)
        base = self if n >= 0 else ~self
        result = base if n else self.parent().one()
        for bit in bin(abs(n))[3:]:
            result = result * result * base if bit == "1" else result * result
        return result

    def multiplicative_order(self) -> Integer | PlusInfinity:
        r"""
        Return the order. An infinite one is proved; 1 or 2 speaks of the rows that ``==`` compares.

        In characteristic p the first rows always have a finite order, which says little of the
        array. There any order but 1 or 2 is left undecided.

        EXAMPLES::

            sage: from sage_schroder import RiordanArray, SchroderTriangle
            sage: SchroderTriangle().order(), RiordanArray("1/(1-x)", "-x/(1-x)").order()
            (+Infinity, 2)
        """
        if self.is_one() or (self * self).is_one():
            return ZZ(1 if self.is_one() else 2)
        ring = self.base_ring()
        # The square has 1 on its diagonal, or a rational number that is no root of 1.
        has_signs = all(unit in (1, -1) for unit in self.recipe.diagonal())
        if ring.base_ring() in (ZZ, QQ) and ring.is_integral_domain() and has_signs or ring is QQ:
            return Infinity
        raise NotImplementedError(f"over {ring}, the first rows do not decide the order")

    def change_ring(self, R: Parent) -> Self:
        r"""
        Return the same array over another ring.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().change_ring(GF(3)).row(3)
            [2, 1, 0, 1]
        """
        return self.parent().change_ring(R)(self)

    def subs(self, in_dict: dict[Any, Any] | None = None, **values: object) -> Self:
        r"""
        Return the array with values for variables of its entries.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: R.<u, v> = ZZ[]
            sage: SchroderTriangle(u, v).subs({u: 0}, v=1).row(3)
            [6, 4, 0, 1]
        """
        values |= {str(variable): value for variable, value in (in_dict or {}).items()}
        if unknown := values.keys() - self.base_ring().gens_dict_recursive().keys():
            raise ValueError(f"{quote(min(unknown))} is no variable of {self.base_ring()}")
        group = self.parent().change_ring(common_ring([self.base_ring(), *values.values()]))
        ring = group.base_ring()
        pairs = [(name, ring(value)) for name, value in values.items()]
        recipe = Conversion(ring, self.recipe, *pairs)
        recipe.check_diagonal()
        return group(recipe)

    def numerical_approx(self, *arguments: object, **options: object) -> NoReturn:
        r"""
        Refuse, since an array is no number.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().n()
            Traceback (most recent call last):
            ...
            TypeError: a Riordan array is no number: use T.matrix(m).n()
        """
        raise TypeError("a Riordan array is no number: use T.matrix(m).n()")

    @staticmethod
    def _series_of_column(column: Row) -> Row:
        """Return the terms of the series that stands for a column."""
        return column

    def apply(self, s: Any) -> Row | PowerSeries | LazyPowerSeries:
        r"""
        Return the array times a column: g s(f) for a series s, and a list for a list.

        A truncated series gives a truncated one, and any other a lazy one.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: pascal, x = SchroderTriangle(1, -1), polygen(ZZ)
            sage: pascal.apply([1, 2, 4, 8])
            [1, 3, 9, 27]
            sage: pascal * (1 / (1 - x))
            1 + 2*x + 4*x^2 + 8*x^3 + 16*x^4 + 32*x^5 + 64*x^6 + O(x^7)
        """
        ring, s = self.base_ring(), list(s) if isinstance(s, Vector) else s
        if not ring.has_coerce_map_from(parent(s)):
            ring = common_ring([ring, ring_of(s=s)])
        is_column = isinstance(s, (list, tuple))
        if is_column:
            s = self._series_of_column([ring(as_sage_number(term)) for term in s])
        # Column 0 of the product with (s, x), which is a Riordan array but for its diagonal.
        factor = GivenSeries(ring, read_series(s, ring, "the series"), Quotient([0, 1]))
        image = self.parent().change_ring(ring)(
            ArrayProduct(ring, _over(ring, self.recipe), factor)
        )
        return image.column(0, len(s)) if is_column else image.g()

    def __call__(self, s: object) -> Row | PowerSeries | LazyPowerSeries:
        return self.apply(s)

    def _sage_series(self, name: str | None, is_f: bool) -> PowerSeries | LazyPowerSeries:
        ring, recipe, sage = self.base_ring(), self.recipe, self._coefficients.sage
        name = name or ("z" if "x" in ring.gens_dict_recursive() else "x")
        known = recipe.known_h + 1 if is_f else recipe.known_g

        def term(n: int) -> RingElement:
            return sage(
                recipe.known_terms(0, n).h[n - 1] if is_f else recipe.known_terms(n + 1, 0).g[n]
            )

        if known == inf:
            return LazyPowerSeriesRing(ring, name)(term, valuation=int(is_f))
        length = int(known)
        series = recipe.known_terms(0, length - 1).f if is_f else recipe.known_terms(length, 0).g
        return PowerSeriesRing(ring, name)(list(self._coefficients.to_sage(series, length)), length)

    def g(self, name: str | None = None) -> PowerSeries | LazyPowerSeries:
        r"""
        Return the series of column 0: lazy, or truncated if the array was made from such.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().g()
            1 + x + 3*x^2 + 11*x^3 + 45*x^4 + 197*x^5 + 903*x^6 + O(x^7)
        """
        return self._sage_series(name, is_f=False)

    def f(self, name: str | None = None) -> PowerSeries | LazyPowerSeries:
        r"""
        Return the series that takes each column to the next, of the same kind as :meth:`g`.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().f()[5]
            45
        """
        return self._sage_series(name, is_f=True)
