"""A family: its elements and their codes, and the engines that answer for its sets."""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Generic, NamedTuple, Protocol, TypeGuard, TypeVar

from sage.structure.parent import Parent

from sage_schroder.grammars.language import Batch, Language
from sage_schroder.kernels.walker import words_of_batch
from sage_schroder.sets.element_maker import ElementMaker
from sage_schroder.sets.routes import Engine
from sage_schroder.statistics.declared import StatisticTable

Member = TypeVar("Member")
"""The type of the elements of a family."""


class Columns(NamedTuple):
    """How to measure a batch into ``width`` arrays, and how to read one row of them."""

    width: int
    measure: Callable[[Batch], list[Any]]
    read: Callable[[tuple[int, ...]], tuple[Any, ...]]


class Rows(NamedTuple):
    """How a family writes a batch of size n as rows of C integers, end to end."""

    width: Callable[[int], int]
    entries: Callable[[int], range]
    decode: Callable[[Batch, int], "array[int]"]
    padding: int | None = None
    """What fills the end of a row, if the elements differ in length."""
    packed_width: Callable[[int], int] = lambda n: 0
    """The bytes of a row if ``pack`` can write a byte for each entry, which is quicker; else 0."""
    pack: Callable[[Batch], "array[int]"] | None = None


class Family(ABC, Generic[Member]):
    """
    All that shared code knows of a family.

    A subclass reads elements and gives their sizes. The other methods suit elements that keep their
    code. The ``engines`` are asked in order, and one must give a language where there is no
    condition. Several families may share an ``element_type``, and then override :meth:`read`.
    """

    sets: Callable[..., Any]
    """``sets()`` is the set of all the elements."""

    least_size = 0
    """The n of the smallest element."""

    facade: Parent | None = None
    """The parent of the elements, if it is not ``sets()``."""

    rows: Rows | None = None
    """How the elements are written for ``arrays()`` and for compiled functions."""

    has_negative_values = False
    """Whether a built-in statistic can be negative."""

    _data = "_code"
    """The attribute in which an element keeps its data."""

    def __init__(
        self,
        name: str,
        size_name: str,
        element_type: Any,
        engines: Sequence[Engine],
        statistics: StatisticTable | None = None,
    ) -> None:
        self.name, self.size_name = name, size_name
        self.element_type, self.engines = element_type, engines
        self.statistics = StatisticTable() if statistics is None else statistics

    @property
    def everything(self) -> Any:
        """The set of all the elements. If it were kept here, Sage's cache might keep both alive."""
        return self.sets()

    @cached_property
    def parent(self) -> Parent:
        """The parent of the elements."""
        return self.everything if self.facade is None else self.facade

    @cached_property
    def maker(self) -> ElementMaker:
        """The trusted constructor."""
        return ElementMaker(self.parent, self._data)

    @abstractmethod
    def parse(self, x: object, largest: int | None) -> Member:
        """Return what is not yet an element as one. One of an n past ``largest`` may be refused."""

    @abstractmethod
    def size_of(self, element: Member) -> int:
        """Return the n of the set that an element is in."""

    def read(self, x: object, largest: int | None = None) -> Member:
        """Return ``x`` as an element, or raise a ValueError."""
        return x if isinstance(x, self.element_type) else self.parse(x, largest)

    def from_code(self, code: bytes) -> Member:
        """Return the element with a code that is known to be valid."""
        return self.maker.one(code)

    def from_batch(self, batch: Batch) -> list[Member]:
        """Return the elements of a batch of valid codes."""
        return self.maker.many(words_of_batch(*batch))

    def code_of(self, element: Member) -> bytes:
        """Return the code of an element."""
        return getattr(element, self._data)

    def memory(self, n: int) -> int:
        """Return the bytes of the data of an element."""
        return 2 * n

    def embed(self, parent: Parent) -> None:  # noqa: B027
        """Give a new set of this family its coercions."""

    def columns(self, n: int, statistics: Sequence[Any]) -> Columns | None:
        """Return the kernels that measure these built-in statistics on batches, if all have one."""
        return None


class OfOneSize(Protocol):
    """Some elements of one n of a family, whose codes are the words of a language."""

    family: Family
    n: int

    @property
    def language(self) -> Language: ...


def has_codes(parent: object) -> TypeGuard[OfOneSize]:
    """Return whether a set has a language, without making that."""
    return hasattr(type(parent), "language") and hasattr(parent, "family")
