"""What the ordinary and the exponential Riordan group have in common."""

from typing import NoReturn, Self, SupportsIndex, cast

from sage.categories.groups import Groups
from sage.categories.rings import Rings
from sage.misc.latex import latex
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_schroder.riordan.coefficients import NotInRingError, check_unit
from sage_schroder.riordan.constructions import Conversion, GivenSeries
from sage_schroder.riordan.operations import Operations
from sage_schroder.riordan.recipes import Recipe
from sage_schroder.riordan.sources import read_series
from sage_schroder.storage import stored_as
from sage_schroder.support.arguments import describe, is_integer, natural, quote


class ArrayGroup(UniqueRepresentation, Parent):
    """Methods of :class:`~sage_schroder.RiordanGroup`."""

    Element: type[Operations]
    _symbol: str

    @staticmethod
    def __classcall__(cls: type, R: Parent, prec: SupportsIndex = 20) -> "ArrayGroup":
        if R not in Rings().Commutative():
            raise ValueError(f"the coefficients must lie in a commutative ring, not in {quote(R)}")
        return UniqueRepresentation.__classcall__(cls, R, natural(prec, "prec", least=1))

    def __init__(self, R: Parent, prec: SupportsIndex = 20) -> None:
        self._prec, self._class = int(prec), type(self)  # Sage is about to swap in a subclass
        Parent.__init__(
            self, base=R, category=Groups().Infinite() if R.one() else Groups().Finite()
        )

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as(self._class.__name__, self.base_ring(), self._prec)

    def _repr_(self) -> str:
        return f"{self.Element.kind} group over {self.base_ring()}, comparing {self._prec} rows"

    def _latex_(self) -> str:
        return f"{self._symbol}\\left({latex(self.base_ring())}\\right)"

    def _element_constructor_(self, g: object, f: object = None) -> Operations:
        ring = self.base_ring()
        if isinstance(g, Recipe):
            return self.element_class(self, g)
        if f is None and isinstance(g, Operations):
            return self._converted(g)
        if f is None and is_integer(g) and g == 1:
            return self.one()
        if f is None:
            if not isinstance(g, tuple) or len(g) != 2:
                raise ValueError(f"give two series g and f, or a Riordan array, not {quote(g)}")
            g, f = g
        g, f = read_series(g, ring, "g"), read_series(f, ring, "f")
        check_unit("g(0)", g.term(ring, "g", 0))
        if constant := f.term(ring, "f", 0):
            raise ValueError(f"f(0) must be 0, not {describe(constant)}")
        check_unit("f'(0)", f.term(ring, "f", 1))
        return self(GivenSeries(ring, g, f))

    def _converted(self, array: Operations) -> Operations:
        ring, recipe = self.base_ring(), array.recipe
        if array.kind != self.Element.kind:
            raise ValueError("ordinary and exponential arrays do not convert: give g and f")
        if recipe.ring is not ring:
            recipe = Conversion(ring, recipe)
            recipe.check_diagonal()
            if not ring.has_coerce_map_from(array.base_ring()):
                recipe.terms(int(min(self._prec, recipe.known_rows())))  # fail now, not later
        return self(recipe)

    def __iter__(self) -> NoReturn:
        raise TypeError("the Riordan group is uncountable, and cannot be listed")

    def __getitem__(self, index: object) -> NoReturn:
        self.__iter__()

    def __contains__(self, x: object) -> bool:
        if not isinstance(x, Operations) or x.kind != self.Element.kind:
            return False
        ring = self.base_ring()
        if ring.has_coerce_map_from(x.base_ring()):
            return True
        recipe = Conversion(ring, x.recipe)
        try:
            return all(unit.is_unit() for unit in recipe.diagonal()) and self(x) == x
        except NotInRingError:
            return False

    def _coerce_map_from_(self, other: object) -> bool:
        # Only with the same prec, since no coercion may change what is equal.
        if not isinstance(other, self._class) or other.prec() != self._prec:
            return False
        return self.base_ring().has_coerce_map_from(other.base_ring())

    def _an_element_(self) -> Operations:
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

    def one(self) -> Operations:
        r"""
        Return the identity, which is (1, x).

        EXAMPLES::

            sage: from sage_schroder import RiordanGroup
            sage: RiordanGroup(QQ).one().rows(3)
            [[1], [0, 1], [0, 0, 1]]
        """
        return self([1], [0, 1])

    def some_elements(self) -> list[Operations]:
        r"""
        Return a few arrays, which Sage's generic tests use.

        EXAMPLES::

            sage: from sage_schroder import RiordanGroup
            sage: [T.row(2) for T in RiordanGroup(ZZ).some_elements()]
            [[0, 0, 1], [0, 2, 1], [0, 1, -1], [3, 2, 1]]
        """
        root = "sqrt(1 - 6x + x^2)"
        triangle = self(f"2 / (1 + x + {root})", f"2x / (1 + x + {root})")
        return [self.one(), self.an_element(), self([-1, -1], [0, -1]), triangle]

    def change_ring(self, R: Parent, prec: SupportsIndex | None = None) -> Self:
        r"""
        Return the group over another ring, and with another ``prec`` if one is given.

        EXAMPLES::

            sage: from sage_schroder import RiordanGroup
            sage: RiordanGroup(ZZ, 30).change_ring(QQ)
            Riordan group over Rational Field, comparing 30 rows
        """
        return cast(Self, self._class(R, self._prec if prec is None else prec))

    def base_extend(self, R: Parent) -> Self:
        r"""
        Return the group over a ring into which this one coerces.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().base_extend(QQ).parent()
            Riordan group over Rational Field, comparing 20 rows
        """
        group = self.change_ring(R)
        if not group.has_coerce_map_from(self):
            raise TypeError(f"{self.base_ring()} does not coerce into {R}: use change_ring")
        return group

    def is_exact(self) -> bool:
        r"""
        Return whether the entries are exact.

        EXAMPLES::

            sage: from sage_schroder import RiordanGroup
            sage: RiordanGroup(QQ).is_exact(), RiordanGroup(RDF).is_exact()
            (True, False)
        """
        return self.base_ring().is_exact()

    def gens(self) -> NoReturn:
        r"""
        Refuse, since the group is uncountable.

        EXAMPLES::

            sage: from sage_schroder import RiordanGroup
            sage: RiordanGroup(ZZ).gens()
            Traceback (most recent call last):
            ...
            NotImplementedError: the Riordan group is uncountable, and has no list of generators
        """
        raise NotImplementedError("the Riordan group is uncountable, and has no list of generators")

    def _no_generators(self, *arguments: object, **options: object) -> NoReturn:
        """
        Refuse, as :meth:`gens` does.

        EXAMPLES::

            sage: from sage_schroder import RiordanGroup
            sage: RiordanGroup(ZZ).gen(0)
            Traceback (most recent call last):
            ...
            NotImplementedError: the Riordan group is uncountable, and has no list of generators
        """
        self.gens()

    gen = inject_variables = _no_generators

    def conjugacy_class(self, g: Operations) -> NoReturn:
        r"""
        Refuse, since Sage would list the class.

        EXAMPLES::

            sage: from sage_schroder import SchroderTriangle
            sage: SchroderTriangle().conjugacy_class()
            Traceback (most recent call last):
            ...
            NotImplementedError: a conjugacy class of Riordan arrays cannot be listed
        """
        raise NotImplementedError("a conjugacy class of Riordan arrays cannot be listed")
