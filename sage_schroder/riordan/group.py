"""The Riordan group over a commutative ring."""

from typing import Any

from sage.categories.groups import Groups
from sage.categories.rings import Rings
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_schroder.arguments import describe, natural, quote
from sage_schroder.riordan.arithmetic import arithmetic
from sage_schroder.riordan.array import RiordanArray
from sage_schroder.riordan.recipes import Recipe
from sage_schroder.riordan.sources import PrecisionError, Source, read_series
from sage_schroder.storage import stored_as


class RiordanGroup(UniqueRepresentation, Parent):
    r"""
    The group of the Riordan arrays over a commutative ring, under the product of matrices.

    ``prec`` is the number of rows that ``==`` and the ``is_`` tests look at. It does not limit the
    entries. Arrays of different groups multiply in their common ring, with the smaller ``prec``.

    EXAMPLES::

        sage: from sage_schroder import RiordanGroup, SchroderTriangle
        sage: G = RiordanGroup(GF(2)); G
        Riordan group over Finite Field of size 2, comparing 20 rows
        sage: x = polygen(GF(2))
        sage: G(1 / (1 - x), x / (1 - x))^2 == G.one()
        True
        sage: G(SchroderTriangle()).row(5)
        [1, 1, 0, 0, 1, 1]
    """

    Element = RiordanArray

    @staticmethod
    def __classcall_private__(cls: type, R: Any, prec: Any = 20) -> Any:
        if R not in Rings().Commutative():
            raise ValueError(f"the coefficients must lie in a commutative ring, not in {quote(R)}")
        return UniqueRepresentation.__classcall__(cls, R, natural(prec, "prec", least=1))

    def __init__(self, R: Any, prec: int) -> None:
        self._prec = prec
        Parent.__init__(self, base=R, category=Groups())

    def __reduce__(self) -> Any:
        return stored_as("RiordanGroup", self.base_ring(), self._prec)

    def _repr_(self) -> str:
        return f"Riordan group over {self.base_ring()}, comparing {self._prec} rows"

    def _from_recipe(self, recipe: Recipe) -> Any:
        return self.element_class(self, recipe)

    def _check_unit(self, name: str, value: Any) -> None:
        if not value.is_unit():
            raise ValueError(f"{name} = {describe(value)} is not invertible in {self.base_ring()}")

    def _term(self, source: Source, name: str, index: int) -> Any:
        if source.known <= index:
            raise PrecisionError(f"{name} needs a precision of at least {index + 1}")
        ring = self.base_ring()
        return arithmetic(ring).sage(source.terms(ring, index + 1)[index])

    def _element_constructor_(self, g: Any, f: Any = None) -> Any:
        ring = self.base_ring()
        if f is None and isinstance(g, RiordanArray):
            if g.base_ring() is ring:
                return self._from_recipe(g._recipe)
            array = self._from_recipe(Recipe("conversion", ring, (), g._recipe))
            self._check_unit("g(0)", array[0, 0])
            self._check_unit("f'(0)", array.a_sequence(1)[0])
            if not ring.has_coerce_map_from(g.base_ring()):
                array.rows(min(self._prec, array._known_rows()))  # fail now, for membership
            return array
        if f is None:
            if not isinstance(g, tuple) or len(g) != 2:
                raise ValueError(f"give two series g and f, or a Riordan array, not {quote(g)}")
            g, f = g
        g, f = read_series(g, ring, "g"), read_series(f, ring, "f")
        self._check_unit("g(0)", self._term(g, "g", 0))
        if constant := self._term(f, "f", 0):
            raise ValueError(f"f(0) must be 0, not {describe(constant)}")
        self._check_unit("f'(0)", self._term(f, "f", 1))
        return self._from_recipe(Recipe("pair", ring, (g, f)))

    def _coerce_map_from_(self, other: Any) -> bool:
        # Only with the same prec, or equal arrays could have different hashes.
        if not isinstance(other, RiordanGroup) or other._prec != self._prec:
            return False
        return self.base_ring().has_coerce_map_from(other.base_ring())

    def _an_element_(self) -> Any:
        return self([1, 1], [0, 1, 1])

    def prec(self) -> int:
        r"""
        Return the number of rows that ``==`` compares.

        EXAMPLES::

            sage: from sage_schroder import RiordanGroup
            sage: RiordanGroup(ZZ).prec(), RiordanGroup(ZZ, prec=50).prec()
            (20, 50)
        """
        return self._prec

    def one(self) -> Any:
        r"""
        Return the identity, which is (1, x).

        EXAMPLES::

            sage: from sage_schroder import RiordanGroup
            sage: RiordanGroup(QQ).one().rows(3)
            [[1], [0, 1], [0, 0, 1]]
        """
        return self([1], [0, 1])

    def some_elements(self) -> list[Any]:
        r"""
        Return a few arrays, which Sage's generic tests use.

        EXAMPLES::

            sage: from sage_schroder import RiordanGroup
            sage: [T.row(2) for T in RiordanGroup(ZZ).some_elements()]
            [[0, 0, 1], [0, 2, 1], [0, 1, -1], [3, 2, 1]]
        """
        ring = self.base_ring()
        triangle = self._from_recipe(Recipe("schroder", ring, (ring.one(), ring.one())))
        return [self.one(), self.an_element(), self([-1, -1], [0, -1]), triangle]
