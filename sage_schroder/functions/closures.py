"""Pickle a user's functions together with all that they read, so that the copy stands alone."""

import builtins
import io
import pickle
import sys
from functools import cached_property
from importlib.machinery import PathFinder
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any
from weakref import WeakKeyDictionary

from sage_schroder.functions.code import names_in
from sage_schroder.functions.origins import (
    is_installed,
    is_library,
    is_users_function,
    is_users_module,
)
from sage_schroder.functions.pickling import ByValue
from sage_schroder.functions.variables import computed_lookup, enclosed_variables, global_variables
from sage_schroder.storage import stored_as, stored_function, stored_name

_BY_COMPUTED_NAME = {"getattr", "hasattr", "attrgetter", "methodcaller", "vars", "dir", "__dict__"}
_KEPT_ATTRIBUTES = ("__name__", "__qualname__", "__module__", "__defaults__", "__kwdefaults__")


class CannotCopy(pickle.PicklingError):
    """Its text names the cause."""


class ClosurePickler(ByValue):
    """
    Writes what :func:`read` reads.

    A user's namespace, be it the prompt or a module, becomes a new module that has only the
    variables that are read.
    """

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self._namespaces: dict[int, _Namespace] = {}
        self._cells: dict[int, _Cell] = {}
        self._modules: list[ModuleType] = []
        self._words = {"__getattr__"}
        self._variable_names: dict[int, str] = {}
        self._last: object = None

    def write(self, value: object) -> None:
        """Write a value, and then the members of modules that its code turns out to name."""
        try:
            self.dump(value)
            while members := self._unwritten_members():
                self.dump(members)
            self.dump([])
        except CannotCopy:
            raise
        except Exception as error:
            name = self._variable_names.get(id(self._last))
            raise CannotCopy(f"{error}, which is the variable {name}" if name else error) from error

    def reducer_override(self, value: Any) -> Any:
        self._last, kind = value, type(value)
        if kind is FunctionType and (is_users_function(value) or not is_installed(value)):
            return self._reduce_function(value)
        if kind is _Namespace:
            return stored_as("functions.closures.new_module", value.name)
        if kind is _Cell:
            return stored_as("functions.closures.new_cell")
        if kind is cached_property:  # it holds a lock
            return kind, (value.func,), {"attrname": value.attrname}
        if kind is WeakKeyDictionary:  # singledispatch has one
            return kind, (dict(value),)
        if is_users_module(value) and not getattr(value, "__file__", "").endswith(".so"):
            self._modules.append(value)
            return stored_as("functions.closures.itself", self._namespace(vars(value)))
        return super().reducer_override(value)

    def check(self, function: FunctionType) -> None:
        """Refuse a user's function that reads what its code does not show."""
        name = function.__name__
        if reader := computed_lookup(function):
            raise CannotCopy(f"{name} uses {reader}, which hides the variables that it reads")
        for statement in filter(None, names_in(function.__code__).imports):
            if _is_users_import(module := "." * statement.level + statement.module):
                raise CannotCopy(
                    f"{name} imports your module {module} as it runs: import it outside"
                )

    def _namespace(self, variables: dict[str, Any]) -> "_Namespace":
        return self._namespaces.setdefault(id(variables), _Namespace(variables))

    def _reduce_function(self, function: FunctionType) -> Any:
        code, namespace = function.__code__, function.__globals__
        names = names_in(code)
        closure = dict(zip(code.co_freevars, function.__closure__ or (), strict=True))
        cells = {name: self._cells.setdefault(id(c), _Cell(c)) for name, c in closure.items()}
        contents, variables = dict(enclosed_variables(function)), {}
        if is_users_function(function):
            self.check(function)
            self._words |= names.words
            home: _Namespace | ModuleType = self._namespace(namespace)
            variables = dict(global_variables(function))
        else:
            home = sys.modules[namespace["__name__"]]
        read = variables | contents
        self._variable_names |= {id(value): name for name, value in read.items()}
        state = {
            "attributes": {name: getattr(function, name) for name in _KEPT_ATTRIBUTES}
            | vars(function),
            "variables": variables,
            "cells": contents,
            "imports": _submodules(list(read.values()), names.words),
        }
        blank = stored_as("functions.closures.new_function", code, home, cells)
        return *blank, state, None, None, stored_function("functions.closures.fill")

    def _unwritten_members(self) -> list[tuple["_Namespace", str, object]]:
        members = []
        takes_all = not self._words.isdisjoint(_BY_COMPUTED_NAME)
        for module in self._modules:
            namespace = self._namespace(vars(module))
            for name, value in vars(module).items():
                is_read = name in self._words or (takes_all and not name.startswith("__"))
                if is_read and name not in namespace.written:
                    namespace.written.add(name)
                    members.append((namespace, name, value))
                    self._variable_names[id(value)] = f"{namespace.name}.{name}"
        return members


class _Namespace:
    """Is read back as an empty module."""

    def __init__(self, variables: dict[str, Any]) -> None:
        self.variables, self.name = variables, str(variables.get("__name__", "__main__"))
        self.written: set[str] = set()


class _Cell:
    """Is read back as an empty cell, since a function may be in its own closure."""

    def __init__(self, cell: CellType) -> None:
        self.cell = cell


def _is_users_import(module: str) -> bool:
    package = module.partition(".")[0]
    if not package or package in sys.modules:
        return not is_library(package)
    if package in sys.stdlib_module_names:
        return False
    origin = getattr(PathFinder.find_spec(package), "origin", None)
    return origin is not None and "-packages" not in origin


def _submodules(values: list[object], words: frozenset[str]) -> list[ModuleType]:
    """Return the modules to import, so that a name like ``sage.combinat.partition`` is found."""
    modules = [v for v in values if type(v) is ModuleType and not is_users_module(v)]
    for module in modules:
        inner = [sys.modules.get(f"{module.__name__}.{word}") for word in sorted(words)]
        modules += [found for found in inner if found is not None and found not in modules]
    return modules


def read(unpickler: pickle.Unpickler) -> Any:
    """Return the value that a :class:`ClosurePickler` wrote."""
    value = unpickler.load()
    while members := unpickler.load():
        for module, name, member in members:
            setattr(module, name, member)
    return value


@stored_name("functions.closures.itself")
def itself(value: Any) -> Any:
    """Stands in a pickle for a value that is written as another."""
    return value


@stored_name("functions.closures.new_module")
def new_module(name: str) -> ModuleType:
    """Return an empty namespace."""
    module = ModuleType(name)
    vars(module)["__builtins__"] = builtins  # compiled code that imports looks for it in its caller
    return module


@stored_name("functions.closures.new_cell")
def new_cell() -> CellType:
    """Return an empty cell."""
    return CellType()


@stored_name("functions.closures.new_function")
def new_function(code: CodeType, home: ModuleType, cells: dict[str, CellType]) -> FunctionType:
    """Return a function whose variables have no values yet."""
    return FunctionType(code, vars(home), closure=tuple(cells[n] for n in code.co_freevars))


@stored_name("functions.closures.fill")
def fill(function: FunctionType, state: dict[str, Any]) -> None:
    """Give a new function its attributes, and its variables their values."""
    for name, value in state["attributes"].items():
        setattr(function, name, value)
    function.__globals__.update(state["variables"])
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        if name in state["cells"]:
            cell.cell_contents = state["cells"][name]
