"""What paths and trees share: they are immutable, and wrap a code of bytes."""

from typing import Self

from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp

from sage_schroder.notation.items import WholeObject
from sage_schroder.sets.family import Family
from sage_schroder.sets.grammar_family import GrammarFamily
from sage_schroder.sets.pictured import Pictured
from sage_schroder.sets.refusals import NoArithmetic
from sage_schroder.statistics.families import Decomposable
from sage_schroder.storage import stored_as

_LONGEST_REPR = 400


def shortened(text: str, size: str) -> str:
    """Return ``text``, or only its two ends and its ``size`` if it is long."""
    return text if len(text) <= _LONGEST_REPR else f"{text[:40]} ... {text[-40:]} ({size})"


class ElementWithCode(
    Pictured, NoArithmetic, WholeObject, Element, metaclass=InheritComparisonClasscallMetaclass
):
    """Elements compare as their parent enumerates them: by size, then by code."""

    __slots__ = ("_code",)  # a dictionary for each element would be most of its memory
    _code: bytes
    family: Family
    _constructor: str

    def __init__(self, parent: Parent, x: object) -> None:
        Element.__init__(self, parent)
        self._code = self.family.read(x)._code

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as(self._constructor, str(self))

    def __copy__(self) -> Self:
        return self

    def __hash__(self) -> int:
        return hash(self._code)

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and self._code == other._code

    def __ne__(self, other: object) -> bool:
        return not self == other

    def _richcmp_(self, other: Self, op: int) -> bool:
        size = self.family.size_of
        return richcmp((size(self), self._code), (size(other), other._code), op)


class CodedElement(Decomposable, ElementWithCode):
    """One whose code spells a derivation of its family's grammar."""

    __slots__ = ()
    family: GrammarFamily
