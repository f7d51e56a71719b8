"""
Take a user's class apart, and put it together.

The methods that ``namedtuple`` and ``dataclass`` write have no source, so they are written again.
"""

import dataclasses
import inspect
from abc import ABCMeta
from collections import namedtuple
from types import FunctionType, MemberDescriptorType
from typing import Any
from uuid import uuid4
from weakref import WeakKeyDictionary, WeakSet, WeakValueDictionary

from sage_schroder.storage import stored_as, stored_function, stored_name

_AT_CREATION = ("__module__", "__slots__", "__orig_bases__")
_NOT_KEPT = {
    *("__dict__", "__weakref__", "_abc_impl", "__dataclass_fields__", "__dataclass_params__"),
    *("__annotations__", "__annotate_func__", "__annotations_cache__", "__classdictcell__"),
    *_AT_CREATION,
}
_OF_A_DATACLASS = ("init", "repr", "eq", "order", "unsafe_hash", "frozen")
_OF_A_FIELD = ("default", "default_factory", "init", "repr", "hash", "compare", "kw_only")

_tokens: WeakKeyDictionary[type, str] = WeakKeyDictionary()
_by_token: WeakValueDictionary[str, type] = WeakValueDictionary()
_complete: WeakSet[type] = WeakSet()


def is_plain(kind: type) -> bool:
    """Return whether a class is no more than its bases and attributes, unlike an enumeration."""
    return type(kind) in (type, ABCMeta)


def reduce_class(kind: Any) -> Any:
    """Return how a new class like a plain one is made."""
    attributes = {
        name: value
        for name, value in vars(kind).items()
        if name not in _NOT_KEPT and not isinstance(value, MemberDescriptorType)
    }
    if kind.__bases__ == (tuple,) and "_field_defaults" in attributes:
        defaults = tuple(kind._field_defaults.values())
        blank = stored_as("functions.classes.named_tuple", kind.__name__, kind._fields, defaults)
        written = vars(named_tuple(kind.__name__, kind._fields, defaults))
        attributes = {
            name: value
            for name, value in attributes.items()
            if name not in written or getattr(value, "__module__", None) == kind.__module__
        }
        attributes.pop("__new__", None)
    else:
        first = {name: vars(kind)[name] for name in _AT_CREATION if name in vars(kind)}
        first["__qualname__"] = kind.__qualname__
        blank = type(kind), (kind.__name__, kind.__bases__, first)
    state = {"attributes": attributes}
    if "__dataclass_fields__" in vars(kind):
        state["attributes"] = {k: v for k, v in attributes.items() if not _is_generated(v)}
        state["attributes"].pop("__replace__", None)  # Python 3.13 adds it
        state["options"] = {k: getattr(kind.__dataclass_params__, k) for k in _OF_A_DATACLASS}
        state["fields"] = _fields(kind)
    return *blank, state, None, None, stored_function("functions.classes.fill")


def _is_generated(method: object) -> bool:
    is_function = isinstance(method, FunctionType)
    return is_function and "__create_fn__" in inspect.unwrap(method).__code__.co_qualname  # type: ignore[arg-type]


def _fields(kind: Any) -> dict[str, tuple[bool, dict[str, Any]]]:
    """Return for each field whether it is only an argument of ``__init__``, and its options."""
    kept, given = dataclasses.fields(kind), inspect.signature(kind.__init__).parameters
    return {
        name: (
            field not in kept,
            {k: v for k in _OF_A_FIELD if (v := getattr(field, k)) is not dataclasses.MISSING},
        )
        for name, field in kind.__dataclass_fields__.items()
        if field in kept or name in given
    }


@stored_name("functions.classes.named_tuple")
def named_tuple(name: str, fields: tuple[str, ...], defaults: tuple[Any, ...]) -> type:
    """Return a new class of named tuples."""
    return namedtuple(name, fields, rename=True, defaults=defaults, module="__main__")


@stored_name("functions.classes.fill")
def fill(kind: type, state: dict[str, Any]) -> None:
    """Give a new class its attributes."""
    for name, value in state["attributes"].items():
        setattr(kind, name, value)
    if "fields" in state:
        fields = state["fields"]
        hidden = {name: vars(kind)[name] for name in fields if name in vars(kind)}
        kind.__annotations__ = {}
        for name, (is_argument, options) in fields.items():
            kind.__annotations__[name] = dataclasses.InitVar if is_argument else object
            setattr(kind, name, dataclasses.field(**options))
        dataclasses.dataclass(**state["options"])(kind)
        for name, value in hidden.items():
            setattr(kind, name, value)


def once_in_a_process(kind: type, reduced: Any) -> Any:
    """Make a class open as itself where it exists, since a copy's instances would be unequal."""
    make, arguments, state, _, _, set_state = reduced
    token = _tokens.setdefault(kind, uuid4().hex)
    _by_token[token] = kind
    _complete.add(kind)
    blank = stored_as("functions.classes.known_or_new", token, make, arguments)
    contents = {"set_state": set_state, "state": state}
    return *blank, contents, None, None, stored_function("functions.classes.fill_if_new")


@stored_name("functions.classes.known_or_new")
def known_or_new(token: str, make: Any, arguments: tuple[Any, ...]) -> type:
    """Return the class that has this token, and make it if none has."""
    kind = _by_token.get(token) or make(*arguments)
    _tokens[kind], _by_token[token] = token, kind
    return kind


@stored_name("functions.classes.fill_if_new")
def fill_if_new(kind: type, contents: dict[str, Any]) -> None:
    """Give a class its attributes, unless it was there before."""
    if kind not in _complete:
        contents["set_state"](kind, contents["state"])
        _complete.add(kind)
