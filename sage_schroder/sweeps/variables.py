"""Find what a user's function reads from outside itself, by its bytecode."""

import dis
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import takewhile
from types import CodeType, FunctionType, ModuleType

from sage.misc.lazy_import import LazyImport

from sage_schroder.functions.origins import is_users_module, sages_namespace

Variables = Iterator[tuple[str, object]]

_LOADS_OF_GLOBALS = ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_FROM_DICT_OR_GLOBALS")
_LOADS_OF_CELLS = ("LOAD_DEREF", "LOAD_CLASSDEREF", "LOAD_FROM_DICT_OR_DEREF")
_LOADS_OF_ATTRIBUTES = ("LOAD_ATTR", "LOAD_METHOD")
_BY_COMPUTED_NAME = ("eval", "exec", "globals", "__import__", "import_module")


def enclosed_variables(function: FunctionType) -> Variables:
    """Yield the variables of the closure that have a value."""
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):
            yield name, cell.cell_contents


def outer_variables(function: FunctionType) -> Variables:
    """
    Yield the variables of the closure, the globals that are read, and what is imported.

    Of a user's module, that is the attribute which is read, or else the whole module.
    """
    namespace, found = function.__globals__, dict[str, object]()
    enclosed = dict(enclosed_variables(function))
    for steps in _instructions(function.__code__):
        for index, step in enumerate(steps):
            name = step.argval
            if step.opname in _LOADS_OF_GLOBALS and name in namespace:
                found.update([_followed(name, namespace[name], steps[index + 1 :])])
            elif step.opname in _LOADS_OF_CELLS and name in enclosed:
                found.update([_followed(name, enclosed[name], steps[index + 1 :])])
            elif step.opname == "IMPORT_NAME":
                level, names = steps[index - 2].argval, steps[index - 1].argval
                with suppress(ImportError):  # the function cannot import it either
                    module = __import__(name, namespace, None, names, level)
                    found.update(_imported(module, names))
    yield from sorted(found.items())
    yield from (item for item in enclosed.items() if not isinstance(item[1], ModuleType))


def computed_lookup(function: FunctionType) -> str | None:
    """Return the name, such as ``eval``, by which a function can read any variable at all."""
    for steps in _instructions(function.__code__):
        for step in steps:
            is_global = step.opname in _LOADS_OF_GLOBALS and step.argval in _BY_COMPUTED_NAME
            if is_global or (
                step.opname in _LOADS_OF_ATTRIBUTES and step.argval == "import_module"
            ):
                return str(step.argval)
    return None


def module_variables(module: ModuleType) -> Variables:
    """Yield all that a module holds, but for Python's entries and a star import from Sage."""
    of_sage = sages_namespace()
    for name, value in sorted(vars(module).items()):
        is_sages = type(value) is LazyImport or (name in of_sage and of_sage[name] is value)
        if name == "__getattr__" or not (name.startswith("__") or is_sages):
            yield f"{module.__name__}.{name}", value


def _instructions(code: CodeType) -> Iterator[list[dis.Instruction]]:
    blocks = [code]
    for block in blocks:
        blocks += [constant for constant in block.co_consts if isinstance(constant, CodeType)]
        yield [step for step in dis.get_instructions(block) if step.opname != "EXTENDED_ARG"]


def _followed(name: str, value: object, after: Sequence[dis.Instruction]) -> tuple[str, object]:
    for step in takewhile(lambda step: step.opname in _LOADS_OF_ATTRIBUTES, after):
        if not is_users_module(value) or step.argval not in vars(value):
            break
        name, value = f"{name}.{step.argval}", vars(value)[step.argval]
    return name, value


def _imported(module: ModuleType, names: Sequence[str] | None) -> Variables:
    if not is_users_module(module):
        return
    if names and vars(module).keys() >= set(names):
        yield from ((f"{module.__name__}.{name}", vars(module)[name]) for name in names)
    else:
        yield f"{module.__name__} (imported)", module
