"""What a code object names."""

import dis
import inspect
from collections.abc import Iterator
from functools import lru_cache
from types import CodeType
from typing import NamedTuple

_FLAGS_OF_A_CALL = inspect.CO_VARARGS | inspect.CO_VARKEYWORDS | inspect.CO_GENERATOR


class Names(NamedTuple):
    """The names in some code, and in the functions that it defines."""

    variables: tuple[str, ...]
    """The global variables that it may read."""
    needed: tuple[str, ...]
    """Those of them that it does not assign itself."""
    imports: tuple[str, ...]
    """The modules that it imports; a relative one begins with a dot."""
    words: frozenset[str]
    """All names, among which are the attributes that it reads."""


def blocks(code: CodeType) -> Iterator[CodeType]:
    """Yield some code and all that is defined within it."""
    found = [code]
    for block in found:
        yield block
        found += [constant for constant in block.co_consts if isinstance(constant, CodeType)]


@lru_cache(maxsize=1024)
def names_in(code: CodeType) -> Names:
    """Return the names in some code."""
    variables, needed, assigned, imports, words = set(), set(), set(), set(), set[str]()
    for block in blocks(code):
        words.update(block.co_names)
        steps = [step for step in dis.get_instructions(block) if step.opname != "EXTENDED_ARG"]
        for place, step in enumerate(steps):
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                variables.add(step.argval)
            if step.opname == "LOAD_GLOBAL" and block.co_name != "__annotate__":
                needed.add(step.argval)
            if step.opname == "STORE_GLOBAL":
                assigned.add(step.argval)
            if step.opname == "IMPORT_NAME":
                imports.add("." * steps[place - 2].argval + step.argval)
    return Names(
        tuple(sorted(variables)),
        tuple(sorted(needed - assigned)),
        tuple(sorted(imports)),
        frozenset(words),
    )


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
