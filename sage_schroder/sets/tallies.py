"""The jobs that go through a set, on batches of codes where the functions allow it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from sage.structure.parent import Parent

from sage_schroder.compiler import Compiled
from sage_schroder.grammars.language import Batch, batch_of_words
from sage_schroder.kernels.tally import Tally
from sage_schroder.kernels.walker import selection
from sage_schroder.sets.compiled_columns import CompiledColumn
from sage_schroder.sets.family import Columns, OfOneSize, has_codes
from sage_schroder.statistics.named import Function, Statistic
from sage_schroder.sweeps.jobs import Count, Job, Search, frozen

_CODES_PER_BATCH = 16384
_LARGEST_SIZE = 1000
"""Past this size an element costs more than its Python object, and a range is slow to unrank."""

_ENTRIES_PER_BATCH = 1 << 18

_SECONDS_COMPILED, _SECONDS_IN_PYTHON = 4e-8, 5e-6


def is_compiled(parent: object, functions: Sequence[Function], has_kernels: bool = True) -> bool:
    """Return whether a sweep makes no Python object for an element."""
    named = [f for f in functions if isinstance(f, Statistic)]
    others = [f for f in functions if not isinstance(f, Statistic)]
    if not (has_codes(parent) and _suits_batches(parent) and all(map(_compiles, others))):
        return False
    return not named or bool(has_kernels and parent.family.columns(parent.n, named))


def seconds_for_each(
    parent: object, functions: Sequence[Function], has_kernels: bool = True
) -> float:
    """Return about how long a sweep takes for an element, if users' functions are quick."""
    seconds = (
        _SECONDS_COMPILED if is_compiled(parent, functions, has_kernels) else _SECONDS_IN_PYTHON
    )
    return seconds * max(min(parent.n, 10**9) / 20, 1) if has_codes(parent) else seconds


def count_job(parent: Parent, functions: list[Function]) -> Job:
    """Return the job that counts the tuples of values of some functions on any finite set."""
    if is_compiled(parent, functions):
        job = CountInBatches(parent, functions)
        job.columns  # noqa: B018 (what cannot be compiled is refused before any worker starts)
        return job
    return Count(parent, functions)


def search_job(parent: Any, claim: Function) -> Job:
    """Return the job that finds the first element of any finite set for which a claim is false."""
    is_quick = _suits_batches(parent) and _compiles(claim)
    return (SearchInBatches if is_quick else Search)(parent, claim)


def kept_batches(parent: OfOneSize, function: Any, keeps: Function) -> Iterator[Batch]:
    """Yield the codes in each batch, if any, on whose elements ``keeps`` accepts the value."""
    family = parent.family
    if not (_suits_batches(parent) and _compiles(function)):
        for batch in _batches(parent, 0, None):
            elements = (x for x in family.from_batch(batch) if keeps(function(x)))
            yield batch_of_words(list(map(family.code_of, elements)))
        return
    import numpy

    column = CompiledColumn(parent, function)
    for batch in _batches(parent, 0, None):
        column.forget()
        numbers, tally = column.measure(batch), Tally()
        tally.add([numbers])
        kept = [number for (number,) in tally.counts() if keeps(column.read(number))]
        yield selection(*batch, numpy.isin(numbers, kept).tobytes()) if kept else batch_of_words([])


def _suits_batches(parent: object) -> bool:
    return has_codes(parent) and 0 < parent.n <= _LARGEST_SIZE


def _compiles(function: Function) -> bool:
    return isinstance(function, Compiled) and function.can_be_compiled()


def _batches(parent: OfOneSize, start: int, stop: int | None) -> Iterator[Batch]:
    most = min(_CODES_PER_BATCH, _ENTRIES_PER_BATCH // (parent.n + 1) + 1)
    return parent.language.batches(start, stop, most)


class _InBatches(Job):
    """Makes its columns anew in each process."""

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in super().__getstate__().items() if name != "columns"}

    def blame(self, batch: Batch, error: Exception) -> tuple[Any, int]:
        """After an error, take a batch one element at a time, to meet what Python meets first."""
        result, reached = self.absorb_all(self.empty(), self.parent.family.from_batch(batch), 0)
        if not self.is_settled(result):
            raise error
        return result, reached


class CountInBatches(_InBatches, Count):
    """For compiled functions, and the built-in statistics that have kernels."""

    @cached_property
    def columns(self) -> tuple[Columns, list[CompiledColumn]] | None:
        """The columns of the built-in statistics and of the others, if all have one."""
        parent = self.parent
        built_in = [f for f in self.functions if isinstance(f, Statistic)]
        compiled = [CompiledColumn(parent, f) for f in self.functions if isinstance(f, Compiled)]
        if not built_in:
            return Columns(0, lambda batch: [], tuple), compiled
        kernels = parent.family.columns(parent.n, built_in)
        return kernels and (kernels, compiled)

    def advance(self, result: Counter[Any], start: int, stop: int) -> tuple[Any, int]:
        assert self.columns
        (kernels, compiled), tally = self.columns, Tally()
        for batch in _batches(self.parent, start, stop):
            try:
                entries = compiled[0].decode(batch) if compiled else None
                tally.add(kernels.measure(batch) + [c.measure(batch, entries) for c in compiled])
            except Exception as error:
                self.blame(batch, error)
            start += len(batch[1]) // 2
            if self.is_overdue():
                break
        is_compiled = [isinstance(function, Compiled) for function in self.functions]
        for row, count in tally.counts().items():
            values = kernels.read(row[: kernels.width])
            if compiled:
                ours, theirs = iter(values), zip(compiled, row[kernels.width :], strict=True)
                read = (frozen(column.read(number)) for column, number in theirs)
                values = tuple([next(read if which else ours) for which in is_compiled])
            result[values] += count
        for column in compiled:
            column.forget()
        return result, start


class SearchInBatches(_InBatches, Search):
    """For a compiled claim. Python has the last word on each element that it finds."""

    def __init__(self, parent: OfOneSize, claim: Any) -> None:
        super().__init__(parent, claim)
        self.columns  # noqa: B018 (what cannot be compiled is refused before any worker starts)

    @cached_property
    def columns(self) -> CompiledColumn:
        """The column of the claim's truth."""
        return CompiledColumn(self.parent, self.claim, truth=True)  # type: ignore[arg-type]

    def advance(self, result: Any, start: int, stop: int) -> tuple[Any, int]:
        for batch in _batches(self.parent, start, stop):
            try:
                suspects = list(self.columns.suspects(batch))
            except Exception as error:
                result, taken = self.blame(batch, error)
                return result, start + taken
            for row, element, is_false in suspects:
                result, reached = self.absorb_all(result, [element], start + row)
                if result:
                    return result, reached
                if is_false:
                    raise self.columns.disagreement(element, False, True)
            start += len(batch[1]) // 2
            if self.is_overdue():
                break
        return result, start
