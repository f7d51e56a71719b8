"""What a statistic needs of a family, and of an element that comes apart."""

from typing import Any, Protocol, TypeGuard

from sage_schroder.grammars.grammar import Grammar
from sage_schroder.grammars.rules import Observation, Rules
from sage_schroder.statistics.declared import StatisticTable


class HasStatistics(Protocol):
    """Any family. It needs neither a grammar nor a class of elements of its own."""

    name: str
    statistics: StatisticTable


class HasGrammar(HasStatistics, Protocol):
    """A family on whose elements rules can be run."""

    @property
    def grammar(self) -> Grammar: ...

    def case_names(self) -> set[str]: ...

    def read(self, x: object, /) -> Any: ...

    def code_of(self, element: Any, /) -> bytes: ...

    def from_code(self, code: bytes, /) -> Any: ...

    def evaluate(self, observe: Observation, element: Any, followed: list[Rules], /) -> Any: ...


FAMILIES: list[HasStatistics] = []
"""Every family, in the order in which they were made."""


def has_grammar(family: HasStatistics) -> TypeGuard[HasGrammar]:
    """Return whether rules can be run on the elements of a family."""
    return getattr(family, "grammar", None) is not None


class Decomposable:
    """An element of a family, which comes apart as the rules of a statistic see it."""

    family: HasGrammar

    def case(self) -> str:
        r"""
        Return the name of the case that this element is.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath, SeparablePermutation
            sage: SchroderPath("UHDH").case(), SeparablePermutation("3412").case()
            ('arch', 'skew')
        """
        return self.family.grammar.production_of(self.family.code_of(self)).name

    def parts(self) -> tuple[Any, ...]:
        r"""
        Return the parts that this element's :meth:`case` puts together.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath, SeparablePermutation
            sage: SchroderPath("UHDUD").parts(), SeparablePermutation("1243").parts()
            ((H, UD), ([1, 2], [2, 1]))
        """
        codes = self.family.grammar.split(self.family.code_of(self))[1]
        return tuple(map(self.family.from_code, codes))
