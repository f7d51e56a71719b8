"""Pickle users' functions by value, since a ``lambda`` has no name to be found by."""

import pickle
import sys
from collections.abc import Callable
from types import FunctionType
from typing import Any
from uuid import uuid4
from weakref import WeakKeyDictionary

from sage_schroder.functions.pickling import is_by_value
from sage_schroder.functions.storing import stored_whole
from sage_schroder.storage import stored_as, stored_name


class Portable:
    """
    An object that holds users' functions, perhaps ones that name the object itself.

    Code cannot be compared, so a copy is known by a token that it keeps from the original.
    """

    _constructor: str
    _token: str

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "_constructor" in vars(cls):
            stored_name(f"{cls._constructor}._blank")(cls._blank)
            stored_name(f"{cls._constructor}._unpack")(cls._unpack)

    def _contents(self) -> Any:
        """Return the data that ``__setstate__`` takes."""
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Portable) and self._token == other._token

    def __hash__(self) -> int:
        return hash(self._token)

    def __reduce__(self) -> Any:
        """Say what this is made of. Checkpoints read it; pickles use the next method."""
        return type(self), (self._contents(),)

    def __reduce_ex__(self, protocol: Any) -> Any:
        if is_by_value.get():
            return *stored_as(f"{self._constructor}._blank", self._token), self._contents()
        return stored_whole(self)

    @classmethod
    def _blank(cls, token: str) -> "Portable":
        blank = cls.__new__(cls)
        blank._token = token
        return blank

    @staticmethod
    def _unpack(version: tuple[int, int], data: bytes) -> Any:
        """Open a pickle that holds bytecode and no source."""
        if version != sys.version_info[:2]:
            raise ValueError(
                f"this holds functions that Python {version[0]}.{version[1]} compiled, "
                "and only that version can run them"
            )
        return pickle.loads(data)


def new_token() -> str:
    """Return a token that nothing else has."""
    return uuid4().hex


_tokens: WeakKeyDictionary[Callable[..., Any], str] = WeakKeyDictionary()


class PortableFunction(Portable):
    """Stands for a plain function in a pickle, or in a comparison."""

    _constructor = "sets.portable.PortableFunction"

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function, self._token = function, _tokens.setdefault(function, new_token())

    def _contents(self) -> Any:
        return (self.function,)

    def __setstate__(self, contents: Any) -> None:
        (self.function,) = contents
        _tokens.setdefault(self.function, self._token)


def packed(value: Any) -> Any:
    """Return anything as it is, but a plain function as one that pickles."""
    return PortableFunction(value) if isinstance(value, FunctionType) else value


def unpacked(value: Any) -> Any:
    """Undo :func:`packed`."""
    return value.function if isinstance(value, PortableFunction) else value
