"""A family: its grammar, its elements and their codes, and the shortcuts that it offers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from random import Random
from typing import Any, NamedTuple

from sage_schroder.grammars.grammar import Grammar
from sage_schroder.grammars.language import Batch, Language
from sage_schroder.grammars.rules import Observation, Rules, evaluate
from sage_schroder.kernels.walker import words_of_batch
from sage_schroder.sets.element_maker import ElementMaker
from sage_schroder.statistics.declared import StatisticTable
from sage_schroder.statistics.families import FAMILIES


class Columns(NamedTuple):
    """How to measure a batch into ``width`` arrays, and how to read one row of them."""

    width: int
    measure: Callable[[Batch], list[Any]]
    read: Callable[[tuple[int, ...]], tuple[Any, ...]]


class Family(ABC):
    """
    All that shared code knows of a family.

    A subclass reads elements. The other methods suit elements that keep their code, and the
    shortcuts return ``None`` to leave the work to the engine. Where a shortcut takes ``fixed``, it
    is for the elements on which each of those statistics has that value.
    """

    sets: Callable[..., Any]
    """The front class: ``sets()`` is the parent of the elements, and ``sets(n)`` one size."""

    _data = "_code"
    """The attribute in which an element keeps its data."""

    def __init__(
        self,
        name: str,
        size_name: str,
        grammar: Grammar,
        element_type: Any,
        statistics: StatisticTable | None = None,
    ) -> None:
        self.name, self.size_name = name, size_name
        self.grammar, self.element_type = grammar, element_type
        self.statistics = StatisticTable() if statistics is None else statistics
        element_type.family = self
        FAMILIES.append(self)

    @cached_property
    def everything(self) -> Any:
        """The parent of the elements."""
        return self.sets()

    @cached_property
    def maker(self) -> ElementMaker:
        """The trusted constructor."""
        return ElementMaker(self.everything, self._data)

    @cached_property
    def least_size(self) -> int:
        """The n of the smallest element."""
        return self.grammar.offset + self.grammar.least_sizes[self.grammar.start]

    def case_names(self) -> set[str]:
        """Return the names of the cases that need a rule, and of those that may have one."""
        return {case.name for case in self.grammar.productions}

    @abstractmethod
    def parse(self, x: Any, largest: int | None) -> Any:
        """Return what is not yet an element as one. One of an n past ``largest`` may be refused."""

    def read(self, x: Any, largest: int | None = None) -> Any:
        """Return ``x`` as an element, or raise a ValueError."""
        return x if isinstance(x, self.element_type) else self.parse(x, largest)

    def from_code(self, code: bytes) -> Any:
        """Return the element with a code that is known to be valid."""
        return self.maker.one(code)

    def from_batch(self, batch: Batch) -> list[Any]:
        """Return the elements of a batch of valid codes."""
        return self.maker.many(words_of_batch(*batch))

    def code_of(self, element: Any) -> bytes:
        """Return the code of an element."""
        return getattr(element, self._data)

    def size_of(self, element: Any) -> int:
        """Return the n of the set that an element is in."""
        return self.grammar.size_of(self.code_of(element))

    def cells(self, n: int) -> int:
        """Return the memory of the data of an element, as ``limits.LISTED_CELLS`` counts it."""
        return n

    def evaluate(self, observe: Observation, element: Any, followed: list[Rules]) -> Any:
        """Return a statistic of an element by its rules. ``followed`` keeps those that it calls."""
        code = self.code_of(element)
        return evaluate(self.grammar, self.statistics.part_type, observe, code, followed)

    def embed(self, parent: Any) -> None:  # noqa: B027
        """Give a new set of this family its coercions."""

    def language(self, n: int, fixed: Mapping[str, int]) -> Language | None:
        """Shortcut: return the codes of the elements of this n."""
        return None

    def count(self, n: int) -> int | None:
        """Shortcut: return the number of all the elements of this n, if no n has none."""
        return None

    def sample(self, n: int, random: Random) -> bytes | None:
        """Shortcut: return the code of a uniform element among all of this n, which has some."""
        return None

    def distribution(
        self, n: int, fixed: Mapping[str, int], names: Sequence[str]
    ) -> dict[tuple[int, ...], int] | None:
        """Shortcut: return the joint distribution of some built-in statistics, by a formula."""
        return None

    def columns(self, n: int, statistics: Sequence[Any]) -> Columns | None:
        """Shortcut: return the kernels that measure these built-in statistics on batches."""
        return None


class OfOneSize:
    """A set of some elements of one n of a family, whose codes are the words of a language."""

    family: Family
    n: int
    language: Language
