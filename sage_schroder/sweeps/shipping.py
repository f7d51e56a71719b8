"""Pickle for another process: users' functions by value, and Sage's objects in Sage's way."""

import io
from typing import Any

from cloudpickle import Pickler
from sage.structure.dynamic_class import DynamicMetaclass


class _Pickler(Pickler):
    def reducer_override(self, value: Any) -> Any:
        # Sage makes its element classes at run time, and cloudpickle would copy them whole.
        if isinstance(value, DynamicMetaclass):
            return NotImplemented
        return super().reducer_override(value)


def dumps(value: Any) -> bytes:
    """Return bytes that ``pickle.loads`` reads."""
    file = io.BytesIO()
    _Pickler(file).dump(value)
    return file.getvalue()
