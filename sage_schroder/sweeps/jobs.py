"""What a sweep computes on a range of ranks, and how the results of two ranges combine."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator
from copy import deepcopy
from functools import cached_property, reduce
from itertools import islice
from time import perf_counter
from typing import Any, Generic, Literal, TypeVar

from sage_schroder.support.arguments import describe
from sage_schroder.sweeps.pacing import LONGEST_RANGE
from sage_schroder.sweeps.walks import RankedSet as RankedSet
from sage_schroder.sweeps.walks import Walk

Result = TypeVar("Result")

AtMostOne = tuple[object, ...]
"""``()`` or ``(value,)``, where the value may be ``None``."""

ValueCounts = Counter[tuple[Any, ...]]
"""How many elements have each tuple of values."""

PartialResults = Generator[tuple[Result, int], None, None]
"""The result so far and the rank reached, after each range."""


class SweepError(RuntimeError):
    r"""
    A function or a worker failed during a sweep.

    The attribute ``element`` is the element that it failed on, or ``None`` if none is to blame.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, lab
        sage: try:
        ....:     SchroderPaths(2).distribution(lambda p: 1 / p.number_of_horizontals())
        ....: except lab.SweepError as error:
        ....:     print(error)
        ....:     culprit = error.element
        ZeroDivisionError on the element UDUD: rational division by zero
        sage: culprit
        UDUD
    """

    def __init__(self, message: str, element: object = None) -> None:
        super().__init__(message)
        self.element = element

    def __reduce__(self) -> tuple[type, tuple[str, object]]:
        return SweepError, (str(self), self.element)


class Job(ABC, Generic[Result]):
    """
    A computation over the elements of ``parent``, in the order of iteration.

    Checkpoints hold the ``kind``, the names of the ``inputs``, the results and the values of
    :meth:`witness`, so those stay the same from one release to the next.
    """

    kind: str

    first_element: object = None
    """That of rank 0. It is set before :meth:`witness` is called."""

    began = 0.0
    """When the work on the present range began, not counting the way there."""

    timed_range: tuple[int, int] | None = None
    """The bounds of the present range, if it is to end in time."""

    draws_from: Literal["python", "all"] | None = None
    """Which of Sage's random generators a worker has seen the job use."""

    before_rank: Callable[[int], None] | None = None
    """Is called with the rank of each element, just before that is taken in."""

    def __init__(self, parent: Any, **inputs: object) -> None:
        self.parent = parent
        self.inputs = inputs
        """All that the result depends on besides the set. A checkpoint is tied to it."""

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "walk"}

    @cached_property
    def walk(self) -> Walk:
        """Where the elements come from."""
        return Walk(self.parent)

    @abstractmethod
    def empty(self) -> Result:
        """Return the result on an empty range."""

    def initial(self) -> Result:
        """Return the result that the first range goes on from."""
        return self.empty()

    @abstractmethod
    def absorb(self, result: Result, element: object) -> Result:
        """Return the result with one more element taken in."""

    @abstractmethod
    def merge(self, earlier: Result, later: Result) -> Result:
        """Return the result on two adjacent ranges."""

    def is_settled(self, result: Result) -> bool:
        """Return whether later elements cannot change the result."""
        return False

    def witness(self, element: object) -> object:
        """Return what the job makes of one element, for a checkpoint to keep and compute again."""
        return self.absorb(self.empty(), element)

    def is_overdue(self) -> bool:
        """Return whether the range should end now. A job that works on batches asks after each."""
        return self.timed_range is not None and perf_counter() > self.began + LONGEST_RANGE

    def advance(self, result: Result, start: int, stop: int) -> tuple[Result, int]:
        """
        Take in a range. Return the result and the rank reached.

        That is less than ``stop`` at the end of the set, when the result is settled, or when the
        sweep's range is overdue. A part of that range, which a subclass asks for, is done whole.
        """
        walk = self.walk
        rest = walk.onward_from(start)
        elements: Iterator[object] = islice(rest, stop - start)
        if (start, stop) == self.timed_range:
            elements = self._until_overdue(elements)
        if walk.wanted:
            elements = walk.noting(elements, start)
        if self.before_rank:
            elements = _announced(elements, start, self.before_rank)
        result, reached = self.absorb_all(result, elements, start)
        if not self.is_settled(result):  # else it may have read past the rank reached
            walk.pause(reached, rest)
        return result, reached

    def absorb_all(
        self, result: Result, elements: Iterable[object], rank: int
    ) -> tuple[Result, int]:
        """Take in elements, the first of this rank, until the result is settled."""
        absorb, is_settled = self.absorb, self.is_settled
        for element in elements:
            try:
                result = absorb(result, element)
            except Exception as error:
                message = f"{type(error).__name__} on the element {describe(element)}: {error}"
                raise SweepError(message, element) from error
            rank += 1
            if is_settled(result):
                break
        return result, rank

    def _until_overdue(self, elements: Iterator[object]) -> Iterator[object]:
        for element in islice(elements, 1):
            self.began = perf_counter()  # unranking can take longer than a whole range
            yield element
        due = self.began + LONGEST_RANGE
        if perf_counter() < due:
            for element in elements:
                yield element
                if perf_counter() > due:
                    return


def _announced(
    elements: Iterator[object], start: int, tell: Callable[[int], None]
) -> Iterator[object]:
    for rank, element in enumerate(elements, start):
        tell(rank)
        yield element


class MapReduce(Job[AtMostOne]):
    """Its result starts as ``()``, so that the reduction needs no neutral element."""

    kind = "map_reduce"

    def __init__(
        self,
        parent: Any,
        mapper: Callable[..., object],
        reducer: Callable[..., object],
        first: object,
    ) -> None:
        super().__init__(parent, map_function=mapper, reduce_function=reducer, reduce_init=first)
        self.mapper, self.reducer, self.first = mapper, reducer, first

    def empty(self) -> AtMostOne:
        return ()

    def initial(self) -> AtMostOne:
        return () if self.first is None else (self.first,)

    def absorb(self, result: AtMostOne, element: object) -> AtMostOne:
        value = self.mapper(element)
        return (self.reducer(result[0], value) if result else value,)

    def merge(self, earlier: AtMostOne, later: AtMostOne) -> AtMostOne:
        return (self.reducer(earlier[0], later[0]),) if earlier and later else earlier or later

    def witness(self, element: object) -> object:
        """Return the value, and a short reduction that ends with it."""
        value = self.mapper(element)
        operands = *self.initial(), self._first_value, value, value
        try:
            return value, reduce(self.reducer, map(deepcopy, operands))
        except Exception:  # the reduction need not make sense on a value taken twice
            return value, None

    @cached_property
    def _first_value(self) -> object:
        return self.mapper(self.first_element)


class Search(Job[AtMostOne]):
    """Stops at the first element for which ``claim`` is false. A result is ``()`` or that one."""

    kind = "search"

    def __init__(self, parent: Any, claim: Callable[[Any], object]) -> None:
        super().__init__(parent, claim=claim)
        self.claim = claim

    def empty(self) -> AtMostOne:
        return ()

    def absorb(self, result: AtMostOne, element: object) -> AtMostOne:
        return () if self.claim(element) else (element,)

    def merge(self, earlier: AtMostOne, later: AtMostOne) -> AtMostOne:
        return earlier or later

    def is_settled(self, result: AtMostOne) -> bool:
        return bool(result)


class Count(Job[ValueCounts]):
    """Counts the tuples of values of some functions."""

    kind = "distribution"

    def __init__(self, parent: Any, functions: list[Callable[[Any], object]]) -> None:
        super().__init__(parent, statistics=functions)
        self.functions = functions

    def empty(self) -> ValueCounts:
        return Counter()

    def absorb(self, result: ValueCounts, element: object) -> ValueCounts:
        result[tuple([frozen(function(element)) for function in self.functions])] += 1
        return result

    def merge(self, earlier: ValueCounts, later: ValueCounts) -> ValueCounts:
        earlier.update(later)
        return earlier


def frozen(value: object) -> Any:
    """Return a statistic's value with its lists as tuples and its sets frozen."""
    if isinstance(value, list) or type(value) is tuple:
        return tuple([frozen(item) for item in value])
    return frozenset(value) if isinstance(value, set) else value
