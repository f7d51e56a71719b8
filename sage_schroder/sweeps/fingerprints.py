"""
Tell one job from another by its code and data, in a way that survives the end of the process.

A value is taken apart down to numbers and strings, and its digest is made of those of its parts.
Checkpoints of format 3 hold these digests, so the parts of a value must stay what they are.
"""

import copyreg
import functools
import inspect
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from hashlib import sha256
from types import CodeType, FunctionType, GetSetDescriptorType, MappingProxyType
from typing import Any

from sage.features import FeatureNotPresentError
from sage.misc.cachefunc import CachedFunction, CachedMethod
from sage.misc.lazy_attribute import lazy_attribute
from sage.misc.lazy_import import LazyImport
from sage.rings.integer import Integer
from sage.sets.set import Set_object_enumerated
from sage.structure.dynamic_class import DynamicMetaclass
from sage.structure.element import Expression, Matrix
from sage.structure.parent import Parent

from sage_schroder.compiler import Compiled
from sage_schroder.functions.origins import (
    has_our_pickle,
    is_installed,
    is_library,
    is_users_function,
    is_users_module,
    lasting_name,
)
from sage_schroder.functions.pickling import LRU_CACHE, functions_of_cache
from sage_schroder.functions.variables import (
    Variables,
    computed_lookup,
    enclosed_variables,
    module_variables,
    outer_variables,
)
from sage_schroder.sweeps.jobs import Job

ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")

_PRINTED_WHOLE = (type(None), type(...), type(NotImplemented), bool, float, complex, str, bytes)
_VIEWS = (type(vars().keys()), type(vars().values()), type(vars().items()))
_SINGLE_DISPATCH = functools.singledispatch(len).__code__  # type: ignore[attr-defined]
_CACHES = (CachedFunction, CachedMethod, lazy_attribute, functools.cached_property)
_LEARNT_BY_SAGE = {"_hash", "_hash_labels", "_category", "_cached_methods", "precomputed"}
_OF_A_LISTED_SET = {"_list", "__iter__", "cardinality", "tuple", "unrank"}
_OTHER_PROGRAMS = ("Pari", "Gap", "Interface")
"""The classes of ``pari``, ``libgap``, ``maxima`` and the like, which may not be installed."""

_IS_IMMUTABLE = 1 << 8
"""The flag of a class that is written in C."""

_BOOKKEEPING = {
    *("__dict__", "__weakref__", "__module__", "__doc__", "__slotnames__", "_abc_impl"),
    *("__firstlineno__", "__static_attributes__", "__orig_bases__", "__parameters__"),
    *("__annotations__", "__annotate_func__", "__annotations_cache__", "__type_params__"),
    *("__dataclass_params__", "__dataclass_fields__", "__classdictcell__"),
}
"""What Python writes into a class."""


class UnreadableError(ValueError):
    """There is no telling whether a value has changed."""


def fingerprint(job: Job) -> dict[str, str]:
    """
    Return a digest of each thing that a job depends on, by a name fit for an error message.

    A user's function counts by its code, and each variable that it reads from outside counts on its
    own. Functions of this package and of installed libraries count by name, so that they may
    change.
    """
    digests = _Hasher([("the set", job.parent), *job.inputs.items()]).digests()
    return {"the kind of job": job.kind, **digests}


def digest(value: object) -> bytes:
    """Return 16 bytes for a value and all that it reads, or raise an ``UnreadableError``."""
    return sha256(str(_Hasher([("the value", value)]).digests()).encode()).digest()[:16]


@dataclass
class _Unordered:
    items: Iterable[object]


@dataclass
class _Node:
    """A value whose parts are being read."""

    value: object
    parts: Iterator[object]
    digests: list[bytes] = field(default_factory=list)

    def digest(self) -> bytes:
        is_unordered = type(self.value) is _Unordered
        return sha256(b"".join(sorted(self.digests) if is_unordered else self.digests)).digest()


class _Hasher:
    def __init__(self, named_values: list[tuple[str, object]]) -> None:
        self.pending = named_values
        self.namesakes = Counter[str]()
        self.known: dict[int, tuple[bytes, object]] = {}
        """Each value is kept alive, so that no other takes its id."""

    def digests(self) -> dict[str, str]:
        found = {}
        for name, value in self.pending:  # the list grows as variables come to light
            try:
                found[name] = self.read(value).hex()[:32]
            except Exception as error:
                raise UnreadableError(f"{name} cannot be read ({error})") from error
        return found

    def read(self, root: object) -> bytes:
        stack, depths = [_Node(None, iter([root]))], dict[int, int]()
        while True:
            node = stack[-1]
            for part in node.parts:
                value = _imported(part) if type(part) is LazyImport else part
                if (text := _atom(value)) is not None:
                    node.digests.append(sha256(text.encode(errors="surrogatepass")).digest())
                elif id(value) in self.known:
                    node.digests.append(self.known[id(value)][0])
                elif id(value) in depths:  # it holds itself
                    node.digests.append(
                        sha256(b"%d up" % (len(stack) - depths[id(value)])).digest()
                    )
                else:
                    depths[id(value)] = len(stack)
                    stack.append(_Node(value, iter(self.parts(value))))
                    break
            else:
                stack.pop()
                if not stack:
                    return node.digests[0]
                del depths[id(node.value)]
                self.known[id(node.value)] = (done := node.digest()), node.value
                stack[-1].digests.append(done)

    def parts(self, value: Any) -> Iterable[object]:
        kind: Any = type(value)
        if kind is _Unordered:
            return value.items
        if kind in (list, tuple, *_VIEWS):
            return kind.__name__, *value
        if kind in (dict, MappingProxyType):
            return "dict", *value.keys(), *value.values()
        if kind in (set, frozenset) or issubclass(kind, Set_object_enumerated):
            return kind, _Unordered(list(value))
        if name := lasting_name(value):
            return "name", name
        if is_users_module(value):
            return "module", self.deferred(module_variables(value))
        if kind is FunctionType:
            return self.parts_of_function(value)
        if kind is CodeType:
            return _parts_of_code(value)
        if issubclass(kind, type):
            return self.parts_of_class(value)
        if wrapped := _wrapped(value):
            return "wrapper", kind.__name__, *wrapped
        return _parts_of_object(value)

    def parts_of_function(self, function: FunctionType) -> Iterable[object]:
        if function.__code__ is _SINGLE_DISPATCH:
            return "single dispatch", vars(function)["registry"]
        if not is_users_function(function):
            outside: object = list(enclosed_variables(function))
        elif name := computed_lookup(function):
            raise UnreadableError(f"{function.__name__} uses {name}, and so may read any variable")
        else:
            outside = self.deferred(outer_variables(function))
        defaults = function.__defaults__, _Unordered((function.__kwdefaults__ or {}).items())
        attributes = [item for item in vars(function).items() if item[0] != "__pyx_vtable__"]
        return "function", function.__code__, defaults, _Unordered(attributes), outside

    def parts_of_class(self, kind: type) -> Iterable[object]:
        if isinstance(kind, DynamicMetaclass):  # Sage adds the methods of a category, as it learns
            return "with category", kind.__bases__[0]
        if is_library(kind.__module__) and kind.__flags__ & _IS_IMMUTABLE:
            return "name", f"{kind.__module__}.{kind.__qualname__}"
        names = sorted(vars(kind).keys() - _BOOKKEEPING)
        attributes = ((f"{kind.__name__}.{name}", vars(kind)[name]) for name in names)
        return "class", kind.__name__, type(kind), kind.__bases__, self.deferred(attributes)

    def deferred(self, variables: Variables) -> list[str]:
        """Have each variable read on its own, and return the names that they get."""
        names = []
        for name, value in variables:
            names.append(f"the variable {name}" + "'" * self.namesakes[name])
            self.namesakes[name] += 1
            self.pending.append((names[-1], value))
        return names


def _imported(lazy: Any) -> object:
    try:
        return lazy._get_object()
    except (ImportError, FeatureNotPresentError):  # a function may name it, and never come to it
        return "not installed"


def _atom(value: Any) -> str | None:
    kind = type(value)
    if kind in (int, Integer):
        return f"{kind.__name__} {int(value):x}"
    return f"{kind.__name__} {value!r}" if kind in _PRINTED_WHOLE else None


def _parts_of_code(code: CodeType) -> Iterable[object]:
    """Leave out the name, the file and the lines."""
    stars = code.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS)
    signature = code.co_argcount, code.co_posonlyargcount, code.co_kwonlyargcount, stars
    names = code.co_names, code.co_varnames, code.co_freevars
    return "code", code.co_code, code.co_exceptiontable, code.co_consts, signature, names


def _wrapped(value: Any) -> list[object]:
    """Return what a cache, a descriptor or a compiled function is made of."""
    kind = type(value)
    if issubclass(kind, (CachedFunction, CachedMethod)):
        return [*functions_of_cache(value), getattr(value, "_instance", None)]
    if issubclass(kind, lazy_attribute):
        return [value.f]
    if kind is functools.cached_property:
        return [value.func]
    if kind is property:
        return [value.fget, value.fset]
    if kind in (LRU_CACHE, staticmethod, classmethod, Compiled):
        return [value.__wrapped__]
    if kind.__module__.startswith("numba.") and hasattr(value, "py_func"):
        return [value.py_func]
    return []


def _parts_of_object(value: Any) -> Iterable[object]:
    """Read what a pickle would hold, which is whole where the printed form is abbreviated."""
    kind: Any = type(value)
    if has_our_pickle(kind):
        return "ours", *value.__reduce__()[1]
    if issubclass(kind, Matrix):  # its pickle holds all that was ever computed about it
        entries = _Unordered(value.dict().items()) if value.is_sparse() else value.list()
        return "matrix", value.base_ring(), value.dimensions(), entries
    if issubclass(kind, Expression):  # its pickle differs from one process to the next
        leaf = value.pyobject() if value.is_numeric() else value.operator() or repr(value)
        return "expression", value.parent(), leaf, value.operands()
    if kind.__module__.startswith("flint.") and hasattr(kind, "repr"):  # few have a pickle
        return "flint", value.repr()
    if kind is GetSetDescriptorType:
        return "attribute", value.__objclass__, value.__name__
    if any(base.__name__ in _OTHER_PROGRAMS and is_installed(base) for base in kind.__mro__):
        return "interface", kind
    if issubclass(kind, io.IOBase) and not value.readable():
        return ("a file to write to",)
    reducer = copyreg.dispatch_table.get(kind)
    reduced: Any = reducer(value) if reducer else value.__reduce_ex__(4)
    if isinstance(reduced, str):
        module = getattr(value, "__module__", None) or kind.__module__
        if not is_library(module) or "<" in reduced:
            raise UnreadableError(f"the code of {reduced} is not Python's")
        return "name", f"{module}.{reduced}"
    maker, arguments, state, items, pairs = [*reduced, None, None, None][:5]
    data = [_without_caches(value, part) for part in (arguments, state)]
    if any(not is_library(base.__module__) for base in kind.__mro__):
        data.append(_without_caches(value, object.__getstate__(value)))  # a pickle may omit some
    return "object", kind, maker, *data, list(items or ()), list(pairs or ())


def _without_caches(owner: object, state: object) -> object:
    """Return the state of an object without what is computed from the rest of it."""
    if type(state) is tuple:
        return tuple(_without_caches(owner, part) if type(part) is dict else part for part in state)
    if type(state) is not dict or not all(type(name) is str for name in state):
        return state
    learnt = set(_LEARNT_BY_SAGE if is_installed(type(owner)) else ())
    if isinstance(owner, Parent) and (learnt or "__iter__" in state):
        learnt |= _OF_A_LISTED_SET
    kept = [(n, part) for n, part in state.items() if not (n in learnt or _is_cached(owner, n))]
    if learnt:  # Sage names a map after its function, with the address
        kept = [(n, ADDRESS.sub("", part) if type(part) is str else part) for n, part in kept]
    return _Unordered(kept) if kept else None


def _is_cached(owner: object, name: str) -> bool:
    declared = inspect.getattr_static(type(owner), name.removeprefix("_cache__"), None)
    return issubclass(type(declared), _CACHES)
