"""
What a code object reads from outside itself. Copies, pickles and checkpoints all ask here.

On a Python whose bytecode we do not know, any name in the code may be a variable that is read.
"""

import dis
import inspect
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import takewhile
from types import CodeType
from typing import NamedTuple

from sage_schroder.support.environment import knows_bytecode

_FLAGS_OF_A_CALL = inspect.CO_VARARGS | inspect.CO_VARKEYWORDS | inspect.CO_GENERATOR
_LOADS_OF_GLOBALS = ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_FROM_DICT_OR_GLOBALS")
_LOADS_OF_CELLS = ("LOAD_DEREF", "LOAD_CLASSDEREF", "LOAD_FROM_DICT_OR_DEREF")
_LOADS_OF_ATTRIBUTES = ("LOAD_ATTR", "LOAD_METHOD")


class VariableRead(NamedTuple):
    """A global variable or one of a closure, with the attributes taken from it, as in ``a.b.c``."""

    name: str
    is_global: bool
    attributes: tuple[str, ...] = ()


class ImportStatement(NamedTuple):
    """The arguments of ``__import__``."""

    module: str
    names: tuple[str, ...] | None
    level: int


class Names(NamedTuple):
    """The names in some code, and in the functions that it defines."""

    reads: tuple[VariableRead, ...]
    needed: tuple[str, ...]
    """The global variables that it surely names, and does not assign itself."""
    imports: tuple[ImportStatement | None, ...]
    """``None`` stands for an import of we know not what."""
    words: frozenset[str]
    """All names, among which are the attributes that it reads."""

    @property
    def variables(self) -> list[str]:
        """The global variables that it may read."""
        return sorted({read.name for read in self.reads if read.is_global})


def blocks(code: CodeType) -> Iterator[CodeType]:
    """Yield some code and all that is defined within it."""
    found = [code]
    for block in found:
        yield block
        found += [constant for constant in block.co_consts if isinstance(constant, CodeType)]


@lru_cache(maxsize=1024)
def names_in(code: CodeType) -> Names:
    """Return the names in some code."""
    reads, imports, needed, assigned, words = [], [], set(), set(), set[str]()
    for block in blocks(code):
        words.update(block.co_names)
        steps = [step for step in dis.get_instructions(block) if step.opname != "EXTENDED_ARG"]
        for place, step in enumerate(steps):
            if step.opname in _LOADS_OF_GLOBALS or step.opname in _LOADS_OF_CELLS:
                is_global = step.opname in _LOADS_OF_GLOBALS
                reads.append(VariableRead(step.argval, is_global, _attributes(steps[place + 1 :])))
            if step.opname == "LOAD_GLOBAL" and block.co_name != "__annotate__":
                needed.add(step.argval)
            if step.opname == "STORE_GLOBAL":
                assigned.add(step.argval)
            if "IMPORT" in step.opname and step.opname != "IMPORT_FROM":
                imports.append(_import(*steps[place - 2 : place + 1]))
    if not knows_bytecode():
        reads = [VariableRead(name, True) for name in sorted(words)]
        reads += [VariableRead(name, False) for name in code.co_freevars]
    return Names(tuple(reads), tuple(sorted(needed - assigned)), tuple(imports), frozenset(words))


def _attributes(steps: Sequence[dis.Instruction]) -> tuple[str, ...]:
    loads = takewhile(lambda step: step.opname in _LOADS_OF_ATTRIBUTES, steps)
    return tuple(step.argval for step in loads)


def _import(
    level: dis.Instruction, names: dis.Instruction, module: dis.Instruction
) -> ImportStatement | None:
    has_operands = isinstance(level.argval, int) and isinstance(names.argval, tuple | None)
    if module.opname == "IMPORT_NAME" and has_operands:
        return ImportStatement(module.argval, names.argval, level.argval)
    return None


def divides(code: CodeType) -> bool:
    """Return whether some code has the operator ``/``."""
    steps = (step for block in blocks(code) for step in dis.get_instructions(block))
    return any(step.opname == "BINARY_OP" and step.argrepr in ("/", "/=") for step in steps)


def behaviour(code: CodeType) -> list[object]:
    """Return all that decides what some code does, without its name and its place in a file."""
    return [
        (
            (block.co_argcount, block.co_posonlyargcount, block.co_kwonlyargcount),
            (block.co_varnames, block.co_cellvars, block.co_freevars, block.co_names),
            (block.co_code, block.co_exceptiontable, block.co_flags & _FLAGS_OF_A_CALL),
            [_constant(c) for c in block.co_consts if not _names_the_class(block, c)],
        )
        for block in blocks(code)
    ]


def _names_the_class(block: CodeType, constant: object) -> bool:
    return not block.co_flags & inspect.CO_OPTIMIZED and str(constant) == block.co_qualname


def _constant(value: object) -> object:
    """Tell apart 1, 1.0 and True, which are equal."""
    if isinstance(value, CodeType):
        return "code"
    if isinstance(value, tuple):
        return tuple(map(_constant, value))
    if isinstance(value, frozenset):
        return sorted(repr(_constant(item)) for item in value)
    return hex(value) if type(value) is int else repr(value)
