"""Tell one job from another, in a way that survives the end of the process."""

import dis
import re
import sys
from collections.abc import Container, Iterator
from contextlib import suppress
from functools import partial
from hashlib import sha256
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from sage_schroder.sweeps.jobs import Job

_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


def fingerprint(job: Job, wanted: Container[str] | None = None) -> dict[str, str]:
    """
    Return a digest of each thing that a job depends on, by a name fit for an error message.

    A user's function counts by its code, and each variable that it reads from outside counts on its
    own. Functions of this package and of installed libraries count by name, so that they may
    change.
    """
    found = {"the kind of job": job.kind}
    pending = [("the set", job.parent), *job.ingredients.items()]
    seen: set[int] = set()
    for name, value in pending:  # the list grows as variables come to light
        while name in found:
            name += "'"
        text = _text(value, pending, seen) if wanted is None or name in wanted else ""
        found[name] = sha256(text.encode(errors="backslashreplace")).hexdigest()[:32]
    return found


def _text(value: Any, pending: list[tuple[str, Any]], seen: set[int]) -> str:
    def inner(*values: Any) -> list[str]:
        return [_text(item, pending, seen) for item in values]

    if isinstance(value, ModuleType):
        return value.__name__
    if isinstance(value, (FunctionType, type)) and _is_installed(value):
        return value.__qualname__
    if isinstance(value, (FunctionType, list, dict)):
        if id(value) in seen:
            return "as before"
        seen.add(id(value))
    if isinstance(value, FunctionType):
        pending += _variables(value)
        return str(inner(value.__code__, value.__defaults__, value.__kwdefaults__))
    if isinstance(value, CodeType):
        return str([value.co_code, value.co_names, *inner(*value.co_consts)])
    if isinstance(value, partial):
        return str(inner(value.func, value.args, value.keywords))
    if isinstance(value, MethodType):
        return str(inner(value.__func__, value.__self__))
    if isinstance(value, (list, tuple)):
        return str([type(value).__name__, *inner(*value)])
    if isinstance(value, (set, frozenset, dict)):
        return str(sorted(inner(*(value.items() if isinstance(value, dict) else value))))
    if isinstance(value, int):
        return hex(value)
    if _is_ours(type(value)) and type(value).__reduce__ is not object.__reduce__:
        return str(inner(*value.__reduce__()[1]))
    if hasattr(type(value), "tobytes"):  # NumPy prints only the corners of a large array
        return sha256(value.tobytes()).hexdigest()
    if not isinstance(value, type) and not _is_installed(type(value)):
        pending.append((f"the state of a {type(value).__name__}", _state(value, seen)))
    return _ADDRESS.sub("", repr(value))


def _state(value: Any, seen: set[int]) -> Any:
    if id(value) in seen:
        return None
    seen.add(id(value))
    return getattr(value, "__dict__", None), vars(type(value)).get("__call__")


def _is_ours(definition: Any) -> bool:
    return str(definition.__module__).partition(".")[0] == "sage_schroder"


def _is_installed(definition: Any) -> bool:
    """Return whether a function or a class has a lasting name, in Python or in a library."""
    package = str(definition.__module__).partition(".")[0]
    location = getattr(sys.modules.get(package), "__file__", None) or ""
    if "<" in definition.__qualname__ or package == "__main__":
        return False
    known = package in sys.stdlib_module_names or package in ("sage", "sage_schroder")
    return known or "site-packages" in location


def _variables(function: FunctionType) -> Iterator[tuple[str, Any]]:
    code = function.__code__
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not assigned yet
            yield f"the variable {name}", cell.cell_contents
    blocks, names = [code], set()
    for block in blocks:
        blocks += [constant for constant in block.co_consts if isinstance(constant, CodeType)]
        names |= {i.argval for i in dis.get_instructions(block) if i.opname == "LOAD_GLOBAL"}
    for name in sorted(names & function.__globals__.keys()):
        yield f"the variable {name}", function.__globals__[name]
