"""A copy of users' functions and of all that they read, which no later assignment reaches."""

import builtins
import io
import pickle
from collections.abc import Container
from contextlib import suppress
from functools import cached_property, lru_cache
from hashlib import sha256
from types import CodeType, FunctionType
from typing import Any
from uuid import uuid4

from sage.categories.map import Map
from sage.misc.lazy_import import LazyImport
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_schroder.functions import classes
from sage_schroder.functions.closures import CannotCopy, ClosurePickler, read
from sage_schroder.functions.code import behaviour, names_in
from sage_schroder.functions.origins import (
    is_installed,
    is_users_class,
    is_users_function,
    lasting_name,
)
from sage_schroder.functions.pickling import ByValue, SharingUnpickler, is_by_value
from sage_schroder.functions.storing import as_bytes, opened, stored_whole
from sage_schroder.functions.variables import enclosed_variables, global_variables
from sage_schroder.storage import stored_as, stored_name

_MODULES_OF_LAZY_ELEMENTS = ("sage.rings.lazy_series", "sage_schroder.riordan")
_INJECTORS = ("var", "function", "inject_variables", "inject_shorthands")
"""Sage's ways to assign a global variable from within a function."""


class Snapshot:
    """
    Its ``values`` are copies of those given, as they are now. Equal snapshots behave alike.

    What cannot change is not copied: libraries, Sage's parents and its immutable elements. Nor are
    the classes in ``kept``, so that the copies know their instances.
    """

    values: tuple[Any, ...]

    def __init__(self, *values: object, kept: Container[type] = ()) -> None:
        copier = _Copier(file := io.BytesIO(), kept)
        try:
            copier.write(values)
            self.values = read(SharingUnpickler(file.getvalue(), _shared, copier.shared))
        except Exception as error:
            raise ValueError(
                f"cannot keep the function with its variables as they are now: {error}"
            ) from error
        self._copied, self._shared = sha256(file.getvalue()).digest(), copier.shared

    @cached_property
    def token(self) -> str:
        """A digest of the code and the variables, which a stored snapshot takes along."""
        file = io.BytesIO()
        try:
            _Digester(file).dump(self._shared)
        except Exception:  # what does not pickle cannot be compared
            return uuid4().hex
        return sha256(self._copied + file.getvalue()).hexdigest()

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Snapshot) and self.token == other.token)

    def __hash__(self) -> int:
        return hash(self.token)

    def __reduce__(self) -> Any:
        # It is stored apart even on the way to a worker, where its modules would go by name.
        return stored_as("functions.snapshots.Snapshot._opened", self.token, as_bytes(self.values))

    @staticmethod
    @stored_name("functions.snapshots.Snapshot._opened")
    def _opened(token: str, data: bytes) -> "Snapshot":
        snapshot = Snapshot.__new__(Snapshot)
        snapshot.token, snapshot.values = token, opened(data)
        return snapshot


def holds_users_code(value: object) -> bool:
    """Return whether a value is made of a user's function or class, other than in a snapshot."""
    return bool(users_code_in(value))


def users_code_in(value: object) -> list[Any]:
    """Return the user's functions and classes that a value is made of, with their bases."""
    finder = _Finder(io.BytesIO())
    with suppress(Exception):  # the search ends at what does not pickle
        finder.dump(value)
    return finder.found


def reduce_with_functions(value: object, protocol: object) -> Any:
    """Is the ``__reduce_ex__`` of an object whose ``__reduce__`` may name users' functions."""
    if is_by_value.get() or not holds_users_code(value):
        return value.__reduce__()
    return stored_whole(value, by_name=True)


def _is_constant(value: Any) -> bool:
    kind: type = type(value)
    if _is_simple_element(kind):
        return not _may_be_mutable(kind) or not value.is_mutable()
    if kind is FunctionType:
        return is_installed(value) and not is_users_function(value)
    if issubclass(kind, (Parent, Element)):
        return not holds_users_code(value)
    return kind in (CodeType, Snapshot, LazyImport)


@lru_cache(maxsize=256)
def _is_simple_element(kind: type) -> bool:
    """Return whether these are elements that call no function later, unlike maps and series."""
    is_lazy = issubclass(kind, Map) or str(kind.__module__).startswith(_MODULES_OF_LAZY_ELEMENTS)
    return issubclass(kind, Element) and not is_lazy


@lru_cache(maxsize=256)
def _may_be_mutable(kind: type) -> bool:
    return hasattr(kind, "is_mutable")


def _shared(place: int) -> object:
    """Stands in a pickle for something that is not copied. Its name is part of each token."""
    raise pickle.UnpicklingError("only a snapshot can read this")


class _Copier(ClosurePickler):
    def __init__(self, file: io.BytesIO, kept: Container[type]) -> None:
        super().__init__(file)
        self.shared: list[object] = []
        self._kept = kept

    def reducer_override(self, value: Any) -> Any:
        if value is _shared:
            return NotImplemented
        if is_users_class(value):
            is_kept = value in self._kept or issubclass(value, BaseException)  # to be caught
            if classes.is_plain(value) and not is_kept:
                return classes.reduce_class(value)
            _refuse_variables(value)
        elif not _is_constant(value):
            return super().reducer_override(value)
        self.shared.append(value)
        return _shared, (len(self.shared) - 1,)

    def check(self, function: FunctionType) -> None:
        super().check(function)
        code = function.__code__
        names = names_in(code)
        unset = [
            name
            for name in (names.needed if names.words.isdisjoint(_INJECTORS) else ())
            if name not in function.__globals__ and not hasattr(builtins, name)
        ]
        enclosed = dict(enclosed_variables(function))
        unset += [name for name in code.co_freevars if name not in enclosed]
        if unset:
            raise CannotCopy(f"{function.__name__} reads {unset[0]}, which has no value yet")


def _refuse_variables(kind: type) -> None:
    """Refuse a class that is not copied, if its methods read a variable that may change."""
    definitions: list[Any] = [kind]
    for definition in definitions:
        if is_users_class(definition):
            bases = filter(is_users_class, definition.__mro__)
            members = [member for base in bases for member in vars(base).values()]
            methods = [getattr(m, "__func__", getattr(m, "fget", m)) for m in members]
            definitions += [m for m in methods if is_users_function(m) and m not in definitions]
            continue
        for name, value in global_variables(definition):
            if is_users_function(value) or is_users_class(value):
                definitions += [] if value in definitions else [value]
            # The preparser makes a variable of each number in a file.
            elif not (name.startswith(("_sage_const_", "__")) or _is_of_a_library(value)):
                raise CannotCopy(
                    f"the class {kind.__name__} cannot be copied, and it reads the variable "
                    f"{name}: make that an attribute of its instances"
                )


def _is_of_a_library(value: object) -> bool:
    return type(value) is LazyImport or isinstance(value, Parent) or bool(lasting_name(value))


class _Digester(ByValue):
    """Writes bytes that are only compared."""

    def reducer_override(self, value: Any) -> Any:
        if type(value) is CodeType:
            return str, (repr(behaviour(value)),)
        if type(value) is Snapshot:
            return str, (value.token,)
        if type(value) is LazyImport:
            return list, ([value._get_object()],)
        return super().reducer_override(value)


class _Finder(ByValue):
    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.found: list[Any] = []

    def reducer_override(self, value: Any) -> Any:
        if is_users_function(value) or is_users_class(value):
            self.found += (
                filter(is_users_class, value.__mro__) if is_users_class(value) else [value]
            )
            return tuple, ()
        kind: type = type(value)
        if kind is Snapshot or _is_simple_element(kind):
            return tuple, ()
        return super().reducer_override(value)
