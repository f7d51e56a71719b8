"""Elements that are tuples, and their sets. A Sage map cannot take or return a plain tuple."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp

from sage_schroder.sets.element_maker import ElementMaker
from sage_schroder.sets.family import Family
from sage_schroder.sets.finite import FiniteSet
from sage_schroder.sets.pictured import Pictured
from sage_schroder.sets.refusals import NoArithmetic
from sage_schroder.statistics.named import NamesItsStatistics
from sage_schroder.storage import stored_as


class TupleElement(
    NamesItsStatistics,
    NoArithmetic,
    Pictured,
    Element,
    metaclass=InheritComparisonClasscallMetaclass,
):
    """It unpacks as, and equals, the tuple of its items. Those of one set compare by rank."""

    __slots__ = ("data",)
    data: tuple[Any, ...]
    """The items, in the form that the kernels take."""

    def __init__(self, parent: Parent, x: object) -> None:
        Element.__init__(self, parent)
        self.data = parent(x).data

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("bijections.Pairs._element", self.parent(), *self)

    def __copy__(self) -> "TupleElement":
        return self

    def __iter__(self) -> Iterator[Any]:
        return iter(self.data)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, index: int | slice) -> Any:
        return tuple(self)[index]

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, TupleElement):
            return self.data == other.data
        return isinstance(other, tuple) and tuple(self) == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    def _richcmp_(self, other: "TupleElement", op: int) -> bool:
        return richcmp(self.parent().rank(self), self.parent().rank(other), op)


class TupleSet(FiniteSet):
    """A finite set of such elements, each of which it checks as it reads it."""

    Element: Any
    base_family: Family
    """That of the object in each element."""

    def __init__(self, n: int) -> None:
        self.n, self.element_type = n, self.Element
        Parent.__init__(self, category=FiniteEnumeratedSets())

    @cached_property
    def _maker(self) -> ElementMaker:
        return ElementMaker(self, "data")

    def make(self, *data: object) -> Any:
        r"""
        Return the element with this data, which is not checked.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath, bijections
            sage: bijections.phi(2).domain().make(SchroderPath("UD"), bytes([1]))
            (UD, (1,))
        """
        return self._maker.one(data)

    def _why_not(self, element: object) -> str | None:
        return None

    def _is_empty(self) -> bool:
        return False
