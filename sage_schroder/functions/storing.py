"""Store users' functions so that another process, and another version of Python, opens them."""

import io
import pickle
import sys
from contextlib import suppress
from operator import attrgetter
from types import CodeType
from typing import Any

from sage.misc.lazy_import import LazyImport
from sage.structure.dynamic_class import DynamicMetaclass

from sage_schroder.functions import classes
from sage_schroder.functions.closures import CannotCopy, ClosurePickler, read
from sage_schroder.functions.origins import is_library, is_users_class, is_users_function
from sage_schroder.functions.sources import reduce_code
from sage_schroder.storage import stored_as, stored_name


def stored_whole(value: object, by_name: bool = False) -> Any:
    """Return the value of ``__reduce_ex__`` for something that holds users' functions."""
    return stored_as("functions.storing.opened", as_bytes(value, by_name))


def as_bytes(value: object, by_name: bool = False) -> bytes:
    """
    Return bytes that are known to open.

    With ``by_name``, a function that can be imported is stored as its name, as ``pickle`` does.
    """
    file = io.BytesIO()
    try:
        _Storer(file, by_name).write(value)
    except CannotCopy as error:
        raise pickle.PicklingError(f"cannot save this: {error}") from None
    try:
        read(_AsInANewProcess(io.BytesIO(file.getvalue())))
    except Exception as error:
        raise pickle.PicklingError(f"cannot save this, as it would not open: {error}") from error
    return file.getvalue()


@stored_name("functions.storing.opened")
def opened(data: bytes) -> Any:
    """Undo :func:`as_bytes`."""
    return read(pickle.Unpickler(io.BytesIO(data)))


class _Storer(ClosurePickler):
    def __init__(self, file: io.BytesIO, by_name: bool) -> None:
        super().__init__(file)
        self._by_name = by_name

    def reducer_override(self, value: Any) -> Any:
        if type(value) is CodeType:
            return reduce_code(value)
        if type(value) is LazyImport:
            return stored_as("functions.closures.itself", value._get_object())
        if self._by_name and is_users_function(value) and _can_be_imported(value):
            return NotImplemented
        if not is_users_class(value) or isinstance(value, DynamicMetaclass):
            return super().reducer_override(value)
        if _can_be_imported(value):
            return NotImplemented
        reduce = classes.reduce_class if classes.is_plain(value) else super().reducer_override
        reduced = reduce(value)
        return reduced if reduced is NotImplemented else classes.once_in_a_process(value, reduced)


class _AsInANewProcess(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        found = super().find_class(module, name)
        if not _is_lasting(module):
            raise pickle.UnpicklingError(f"{name} has only its name in this process to go by")
        return found


def _is_lasting(module: str) -> bool:
    """Return whether a module would be found if it had not been imported yet."""
    package = module.partition(".")[0]
    if package == "__main__":
        return False
    return is_library(package) or any(finder.find_spec(package, None) for finder in sys.meta_path)


def _can_be_imported(definition: Any) -> bool:
    with suppress(AttributeError):
        if _is_lasting(module := definition.__module__):
            return attrgetter(definition.__qualname__)(sys.modules[module]) is definition
    return False
