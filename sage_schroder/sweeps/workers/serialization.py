"""Pickle a job for a worker, and then its requests and replies."""

import io
import pickle
from collections.abc import Iterable
from typing import Any

from sage_schroder.functions.origins import is_installed
from sage_schroder.functions.pickling import ByValue, SharingUnpickler


class Serializer:
    """
    Pickles values for two processes that both have the objects in ``shared``.

    Those go by their place in the list. A copy of a user's class would be another class, and
    cloudpickle's way back to the original overwrites its methods.
    """

    def __init__(self, shared: Iterable[object] = ()) -> None:
        self.shared = list(shared)
        self.places = {id(value): place for place, value in enumerate(self.shared)}

    def dumps(self, value: object) -> bytes:
        """Return bytes that :meth:`loads` reads in the other process."""
        file = io.BytesIO()
        _Pickler(file, self.places).dump(value)
        return file.getvalue()

    def loads(self, data: bytes) -> Any:
        """Return the value that the other process sent."""
        return SharingUnpickler(data, shared_object, self.shared).load()


def pack(value: object, shared: Iterable[object]) -> tuple[bytes, Serializer]:
    """Return bytes for :func:`unpack`, and a serializer that also shares the user's classes."""
    file, shared = io.BytesIO(), list(shared)
    pickler = _Pickler(file, {})
    pickler.dump(value)
    shared += pickler.classes
    pickler.dump(shared)
    return file.getvalue(), Serializer(shared)


def unpack(data: bytes) -> tuple[Any, Serializer]:
    """Return the value that was packed, and the other end of its serializer."""
    unpickler = pickle.Unpickler(io.BytesIO(data))
    return unpickler.load(), Serializer(unpickler.load())


def shared_object(place: int) -> object:
    """Stands in a pickle for a look-up in the list of a :class:`Serializer`."""
    raise pickle.UnpicklingError("only a Serializer can read this")


class _Pickler(ByValue):
    def __init__(self, file: io.BytesIO, places: dict[int, int]) -> None:
        super().__init__(file)
        self.places = places
        self.classes: list[type] = []

    def reducer_override(self, value: Any) -> Any:
        if id(value) in self.places:
            return shared_object, (self.places[id(value)],)
        reduced = super().reducer_override(value)
        if isinstance(value, type) and reduced is not NotImplemented and not is_installed(value):
            self.classes.append(value)
        return reduced
