"""Tell a user's own code, which may change between two calls, from that of libraries."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from operator import attrgetter
from types import FunctionType, ModuleType
from typing import Any

from sage_schroder.support.environment import SAGE_ENVIRONMENT

_STANDARD_LIBRARY = os.path.dirname(os.__file__)


def is_ours(definition: object) -> bool:
    """Return whether a function or a class is of this package."""
    return str(definition.__module__).partition(".")[0] == "sage_schroder"


def has_our_pickle(kind: type) -> bool:
    """Return whether a class is of this package, and says itself what its objects are made of."""
    return is_ours(kind) and kind.__reduce__ is not object.__reduce__


def is_users_function(value: object) -> bool:
    """Return whether this is a function that a user wrote, whatever name it has taken."""
    return type(value) is FunctionType and not is_library(str(value.__globals__.get("__name__")))


def is_users_class(value: object) -> bool:
    """Return whether this is a class that a user wrote."""
    return issubclass(type(value), type) and not is_library(str(value.__module__))


def is_installed(definition: Any) -> bool:
    """Return whether a function or a class has a lasting name, in Python or in a library."""
    return "<" not in definition.__qualname__ and is_library(str(definition.__module__))


def users_modules() -> Iterator[tuple[str, ModuleType]]:
    """Yield the imported Python files that are of no library, by name, but not the main program."""
    for name, module in list(sys.modules.items()):
        file = _file(name)
        is_own = file.endswith(".py") and "-packages" not in file and not is_library(name)
        if is_own and not name.startswith("_"):
            yield name, module


def is_users_module(value: object) -> bool:
    """Return whether this is a module, and of no library."""
    return issubclass(type(value), ModuleType) and not is_library(vars(value)["__name__"])


def lasting_name(value: Any) -> str | None:
    """
    Return the name under which a library holds this very module, class or function, if one does.

    Ours go without their files, which may move.
    """
    if issubclass(type(value), ModuleType):
        return None if is_users_module(value) else value.__name__
    if not callable(value):
        return None
    with suppress(AttributeError, KeyError, TypeError):
        module, name = value.__module__, getattr(value, "__qualname__", None) or value.__name__
        owner = getattr(value, "__self__", sys)
        if not isinstance(owner, ModuleType):  # as random.randint is a method of a hidden object
            module, name = type(owner).__module__, value.__name__
        if is_library(module) and attrgetter(name)(sys.modules[module]) is value:
            return name if module.partition(".")[0] == "sage_schroder" else f"{module}.{name}"
    return None


def is_library(module: str) -> bool:
    """Return whether the module of this name is of Python, Sage, this package or one installed."""
    package = module.partition(".")[0]
    if package in ("sage", "sage_schroder"):
        return True
    file = _file(package)
    if package in sys.stdlib_module_names:  # a user's statistics.py hides Python's
        return not file.endswith(".py") or file.startswith(_STANDARD_LIBRARY)
    return package != "__main__" and any(f"{kind}-packages" in file for kind in ("site", "dist"))


def sages_namespace() -> dict[str, Any]:
    """Return what Sage puts at the prompt."""
    return vars(sys.modules.get("sage.all") or sys.modules[SAGE_ENVIRONMENT])


def _file(name: str) -> str:
    module = sys.modules.get(name)
    return (vars(module).get("__file__") or "") if issubclass(type(module), ModuleType) else ""
