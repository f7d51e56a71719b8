"""Pickle users' functions by value, cached ones too, and Sage's objects in Sage's way."""

import functools
import gc
import io
import operator
import pickle
from collections.abc import Callable
from contextvars import ContextVar
from importlib import import_module
from typing import Any

from cloudpickle import Pickler
from sage.misc.cachefunc import CachedFunction, CachedMethod, WeakCachedFunction
from sage.structure.dynamic_class import DynamicMetaclass

from sage_schroder import limits
from sage_schroder.functions.origins import has_our_pickle, is_installed

LRU_CACHE = type(functools.cache(len))

is_by_value = ContextVar("is_by_value", default=False)
"""Whether a :class:`ByValue` is at work, so that an object may hand over bare functions."""


class ByValue(Pickler):
    """Writes what ``pickle.loads`` reads. The pickle does not name this module."""

    def dump(self, value: object) -> None:
        token = is_by_value.set(True)
        try:
            super().dump(value)
        finally:
            is_by_value.reset(token)

    def reducer_override(self, value: Any) -> Any:
        kind: Any = type(value)
        # Sage makes its element classes at run time, and cloudpickle would copy them whole.
        if isinstance(value, DynamicMetaclass):
            return NotImplemented
        if value is limits:  # cloudpickle knows no subclass of modules
            return import_module, (limits.__name__,)
        # Caches pickle as their names, which mean nothing away from the prompt.
        if kind in (CachedFunction, WeakCachedFunction) and not _is_of_a_library(value.f):
            # The values go too, since set_cache may have given the first terms of a recurrence.
            return *_rebuilt(kind, value), (None, {"cache": dict(value.cache)})
        if kind is CachedMethod:
            [function] = [
                part for part in functions_of_cache(value) if type(part) is CachedFunction
            ]
            return _rebuilt(kind, function)
        if kind is LRU_CACHE and not _is_of_a_library(value.__wrapped__):
            return operator.call, (_Decorator(value.cache_parameters()), value.__wrapped__)
        if has_our_pickle(kind):
            return _with_new_containers(value.__reduce_ex__(pickle.HIGHEST_PROTOCOL))
        # Permuta's classes are tuples whose constructors do not take their own entries.
        if issubclass(kind, tuple) and kind.__module__.startswith("permuta."):
            return tuple.__new__, (kind, tuple(value))
        return super().reducer_override(value)


class SharingUnpickler(pickle.Unpickler):
    """Reads a pickle in which the call ``placeholder(i)`` stands for ``shared[i]`` itself."""

    def __init__(
        self, data: bytes, placeholder: Callable[[int], object], shared: list[object]
    ) -> None:
        super().__init__(io.BytesIO(data))
        self._placeholder, self._shared = placeholder, shared

    def find_class(self, module: str, name: str) -> object:
        found = super().find_class(module, name)
        return self._shared.__getitem__ if found is self._placeholder else found


def functions_of_cache(cached: object) -> list[object]:
    """Return the function in one of Sage's caches, and its ``key``, which is no attribute."""
    parts = gc.get_referents(cached)
    return [part for part in parts if callable(part) and part is not type(cached)]


class _Decorator:
    """Is read back as ``lru_cache(**parameters)``."""

    def __init__(self, parameters: dict[str, Any]) -> None:
        self.parameters = parameters

    def __reduce__(self) -> Any:
        return functools.lru_cache, (self.parameters["maxsize"], self.parameters["typed"])


def _with_new_containers(data: Any) -> Any:
    """
    Copy the tuples, lists and dicts that an object is rebuilt from.

    If one of its functions names the object, pickle comes to it again while it is writing them, and
    would rebuild it from a container that is only half filled.
    """
    if type(data) is dict:
        return {key: _with_new_containers(item) for key, item in data.items()}
    return type(data)(map(_with_new_containers, data)) if type(data) in (tuple, list) else data


def _is_of_a_library(function: Any) -> bool:
    return not isinstance(function, functools.partial) and is_installed(function)


def _rebuilt(kind: type, cached: Any) -> tuple[Any, tuple[Any]]:
    """Return the call that makes a cache again."""
    keys = [part for part in functions_of_cache(cached) if part is not cached.f]
    return functools.partial(kind, name=cached.__name__, key=next(iter(keys), None)), (cached.f,)
