"""The values that a user's function reads from outside itself."""

import builtins
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from types import FunctionType, ModuleType

from sage.misc.lazy_import import LazyImport

from sage_schroder.functions.code import VariableRead, names_in
from sage_schroder.functions.origins import is_users_module, sages_namespace

Variables = Iterator[tuple[str, object]]

_BY_COMPUTED_NAME = ("eval", "exec", "globals", "__import__")


def enclosed_variables(function: FunctionType) -> Variables:
    """Yield the variables of the closure that have a value."""
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):
            yield name, cell.cell_contents


def global_variables(function: FunctionType) -> Variables:
    """Yield the global variables that may be read and have a value, sorted by name."""
    for name in names_in(function.__code__).variables:
        if name in function.__globals__:
            yield name, function.__globals__[name]


def outer_variables(function: FunctionType) -> Variables:
    """
    Yield the variables of the closure, the globals that are read, and what is imported.

    Of a user's module, that is the attribute which is read, or else the whole module.
    """
    names, found = names_in(function.__code__), dict[str, object]()
    enclosed = dict(enclosed_variables(function))
    for read in names.reads:
        scope = function.__globals__ if read.is_global else enclosed
        if read.name in scope:
            found.update([_followed(read, scope[read.name])])
    for name, members, level in filter(None, names.imports):
        with suppress(ImportError):  # the function cannot import it either
            module = __import__(name, function.__globals__, None, members, level)
            found.update(_imported(module, members))
    yield from sorted(found.items())
    yield from (item for item in enclosed.items() if not isinstance(item[1], ModuleType))


def computed_lookup(function: FunctionType) -> str | None:
    """Return the name, such as ``eval``, by which a function can read any variable at all."""
    names = names_in(function.__code__)
    for name in names.variables:
        if name in _BY_COMPUTED_NAME:
            built_in = getattr(builtins, name)
            if function.__globals__.get(name, built_in) is built_in:
                return name
    for read in names.reads:
        value = function.__globals__.get(read.name) if read.is_global else None
        if value is sys.modules or (value is sys and read.attributes[:1] == ("modules",)):
            return "sys.modules"
    if "import_module" in names.words:
        return "import_module"
    return "import" if None in names.imports else None


def module_variables(module: ModuleType) -> Variables:
    """Yield all that a module holds, but for Python's entries and a star import from Sage."""
    of_sage = sages_namespace()
    for name, value in sorted(vars(module).items()):
        is_sages = type(value) is LazyImport or (name in of_sage and of_sage[name] is value)
        if name == "__getattr__" or not (name.startswith("__") or is_sages):
            yield f"{module.__name__}.{name}", value


def _followed(read: VariableRead, value: object) -> tuple[str, object]:
    name = read.name
    for attribute in read.attributes:
        if not is_users_module(value) or attribute not in vars(value):
            break
        name, value = f"{name}.{attribute}", vars(value)[attribute]
    return name, value


def _imported(module: ModuleType, names: Sequence[str] | None) -> Variables:
    if not is_users_module(module):
        return
    if names and vars(module).keys() >= set(names):
        yield from ((f"{module.__name__}.{name}", vars(module)[name]) for name in names)
    else:
        yield f"{module.__name__} (imported)", module
