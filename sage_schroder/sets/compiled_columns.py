"""The values of a compiled function on batches of codes."""

from array import array
from collections.abc import Iterator
from typing import Any

from sage_schroder.compiler import GAVE_UP, Compiled, RowShape
from sage_schroder.grammars.language import Batch
from sage_schroder.kernels.tally import Tally
from sage_schroder.kernels.walker import selection
from sage_schroder.sets.arrays import rows_of
from sage_schroder.sets.family import OfOneSize
from sage_schroder.support.arguments import describe, quote
from sage_schroder.sweeps.jobs import SweepError

_FIRST_CHECKED = 20
"""So many elements are all held against Python, and after them one in each of a few batches."""

_TAGS = GAVE_UP + 1
_TRUE = 1 * _TAGS


class CompiledColumn:
    """
    Gives each element of a batch an integer that stands for its value, or for the value's truth.

    That is the value's word if it has only one, and else the number of its words in a tally.
    """

    def __init__(self, parent: OfOneSize, function: Compiled, truth: bool = False) -> None:
        self.family, self.n, self.function, self.truth = parent.family, parent.n, function, truth
        self.rows = rows_of(self.family, "a compiled function")
        rows, n = self.rows, self.n
        self.shape = RowShape(rows.width(n), rows.entries(n), rows.padding, rows.packed_width(n))
        self.machine = function.machine(self.shape, truth)
        self.checked = self.batches = 0
        self.forget()

    def forget(self) -> None:
        """Drop the values that were numbered so far."""
        self.long_values = Tally()
        self.from_python: list[object] = []

    def decode(self, batch: Batch) -> "array[int]":
        """Return the rows, as the machine reads them."""
        if self.rows.pack and self.shape.packed_width:
            return self.rows.pack(batch)
        return self.rows.decode(batch, self.n)

    def measure(self, batch: Batch, entries: "array[int] | None" = None) -> "array[int]":
        """Return the column. The rows' ``entries`` may be given, if they are at hand."""
        import numpy

        words, ends = self._run(batch, entries)
        cells = numpy.frombuffer(words, numpy.int64)
        starts = numpy.concatenate([[0], ends[:-1]]) if self.machine.has_long_values else None
        gave_up = (cells if starts is None else cells[starts]) == GAVE_UP
        if gave_up.any():
            places = gave_up.nonzero()[0] if starts is None else starts[gave_up]
            for place, element in zip(places, self._elements(batch, gave_up), strict=True):
                words[place] += _TAGS * len(self.from_python)
                self.from_python.append(self.function(element))
        if starts is not None:
            words = self.long_values.numbers(words, array("q", ends.tobytes()))
        self._check_a_sample(batch, words)
        return words

    def read(self, number: int) -> Any:
        """Return the value that an integer of a column stands for."""
        words = self.long_values.row(number) if self.machine.has_long_values else (number,)
        if words[0] % _TAGS == GAVE_UP:
            return self.from_python[words[0] // _TAGS]
        return self.machine.read(iter(words))

    def suspects(self, batch: Batch) -> Iterator[tuple[int, object, bool]]:
        """Yield each row and element where a claim was not found true, and whether it was false."""
        import numpy

        words = self._run(batch, None)[0]
        self._check_a_sample(batch, words)
        doubtful = numpy.frombuffer(words, numpy.int64) != _TRUE
        if doubtful.any():
            rows = doubtful.nonzero()[0].tolist()
            for row, element in zip(rows, self._elements(batch, doubtful), strict=True):
                yield row, element, words[row] != GAVE_UP

    def disagreement(self, element: object, value: object, expected: object) -> SweepError:
        """Return the error for machine code that is wrong."""
        return SweepError(
            f"{self.function} gives {quote(value)} on the element {describe(element)}, and Python "
            f"gives {quote(expected)}; unless its variables changed during the run, report this "
            "as a fault of sage-schroder",
            element,
        )

    def _run(self, batch: Batch, entries: "array[int] | None") -> tuple[Any, Any]:
        entries = self.decode(batch) if entries is None else entries
        return self.machine.run(entries, len(batch[1]) // 2)

    def _elements(self, batch: Batch, wanted: Any) -> list[Any]:
        return self.family.from_batch(selection(*batch, bytes(wanted)))

    def _check_a_sample(self, batch: Batch, column: "array[int]") -> None:
        self.batches += 1
        if self.checked < _FIRST_CHECKED:
            rows = range(min(len(column), _FIRST_CHECKED))
        elif self.batches % 256 == 0 or self.batches & (self.batches - 1) == 0:
            rows = range(len(column))[self.batches * 7919 % len(column) :][:1]
        else:
            return
        wanted = bytes(rows.start) + b"\1" * len(rows) + bytes(len(column) - rows.stop)
        self.checked += len(rows)
        for row, element in zip(rows, self._elements(batch, wanted), strict=True):
            if self.truth and column[row] == GAVE_UP:
                continue
            value, expected = self.read(column[row]), self.function(element)
            if value != (bool(expected) if self.truth else expected) and value == value:
                raise self.disagreement(element, value, expected)
