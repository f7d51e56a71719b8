"""Have Numba turn the assembly into machine code, run that on rows, and read the values back."""

import ctypes
from array import array
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from typing import Any

from sage.rings.integer import Integer

from sage_schroder.compiler.arithmetic import float_of
from sage_schroder.compiler.assembly import GAVE_UP, HEAP_WORDS, OUTPUT_WORDS, Assembly
from sage_schroder.compiler.sequences import FRACTION, OBJECT, REAL, SEQUENCE, SEQUENCE_TYPES
from sage_schroder.compiler.values import BOOL, INT, INTEGER

_WHOLES = {BOOL: bool, INT: int, INTEGER: Integer}
_POINTER, _WORD = ctypes.c_void_p, ctypes.c_int64
_RUN = ctypes.CFUNCTYPE(_WORD, _POINTER, _WORD, _WORD, _POINTER, _POINTER, _POINTER)


@cache
def _machine_code(text: str) -> tuple[Any, Any]:
    """Return the function, and the library that keeps it alive. Constants are in the text."""
    from llvmlite.binding import parse_assembly
    from numba.core.compiler_lock import global_compiler_lock

    with global_compiler_lock:
        name = f"run{_machine_code.cache_info().misses}"
        library = _code_generator().create_library(name)
        library.add_llvm_module(parse_assembly(text.replace("@run(", f"@{name}(")))
        library.finalize()
        return _RUN(library.get_pointer_to_function(name)), library


@cache
def _code_generator() -> Any:
    from numba.core.codegen import JITCPUCodegen

    return JITCPUCodegen("sage_schroder")


class NativeFunction:
    """
    A translated function, ready for rows of one width.

    A value comes as a few words. The last three bits of the first say what it is.
    """

    def __init__(self, code: Assembly) -> None:
        import numpy

        self.has_long_values, self._objects = code.has_long_values, code.objects
        self._run = _machine_code(code.text())[0]
        self._heap = numpy.empty(HEAP_WORDS, numpy.int64)
        self._output = numpy.empty(OUTPUT_WORDS + 1, numpy.int64)

    def run(self, rows: Any, count: int) -> tuple[Any, Any]:
        """Return the words of the values, end to end, and where each value ends, as arrays."""
        import numpy

        words, ends, done = array("q"), numpy.empty(count, numpy.int64), 0
        places = self._heap.ctypes.data, self._output.ctypes.data, ends.ctypes.data
        while done < count:
            first, done = done, self._run(rows.buffer_info()[0], done, count, *places)
            written, earlier = ends[done - 1], len(words)
            words.frombytes(self._output[:written].data.cast("B"))
            if earlier:
                ends[first:done] += earlier
        return words, ends

    def read(self, words: Iterator[int]) -> Any:
        """Return the value that these words begin with. The machine did not give up on it."""
        payload, tag = divmod(next(words), GAVE_UP + 1)
        if tag == SEQUENCE:
            return SEQUENCE_TYPES[payload % 4]([self.read(words) for _ in range(payload // 4)])
        if tag == FRACTION:
            return Integer(payload) / next(words)
        if tag == REAL:
            number = float_of(next(words))
            return import_module("sage.rings.real_mpfr").RR(number) if payload else number
        return self._objects[payload] if tag == OBJECT else _WHOLES[tag](payload)
