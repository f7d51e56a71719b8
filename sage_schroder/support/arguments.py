"""Check numeric arguments, and quote what users gave us in error messages."""

import operator
import reprlib
import sys
from typing import Any, SupportsIndex, TypeGuard

_QUOTE_WIDTH = 80
_brief = reprlib.Repr()
_brief.maxlist = _brief.maxtuple = 20
_brief.maxlevel = 3
_brief.maxstring = _brief.maxother = _QUOTE_WIDTH


def quote(value: object) -> str:
    """Return a ``repr`` of ``value`` that fits on a line or two, whatever its size."""
    if isinstance(value, int) and value.bit_length() > 3 * _QUOTE_WIDTH:
        return f"a number of {value.bit_length()} bits"
    try:
        return _shortened(_brief.repr(value), 3 * _QUOTE_WIDTH)
    except ValueError:  # Python refuses to print a huge integer inside a container
        return f"this {type(value).__name__}"


def is_integer(value: Any) -> TypeGuard[SupportsIndex]:
    """Return whether this is a Python, Sage or NumPy integer. ``True`` and 2.0 are not."""
    try:
        operator.index(value)
    except TypeError:
        return False
    return not isinstance(value, bool)


def is_instance(x: object, module: str, name: str) -> bool:
    """Test for a class of an optional package, without importing it."""
    return module in sys.modules and isinstance(x, getattr(sys.modules[module], name))


def integer(value: object, name: str) -> int:
    """Return an integer as an ``int``; ``name`` is for the error."""
    if not is_integer(value):
        raise ValueError(f"{name} must be an integer, not {quote(value)}")
    return operator.index(value)


def natural(value: object, name: str, least: int = 0) -> int:
    """Return ``value`` as an ``int``, which must be at least ``least``."""
    number = integer(value, name)
    if number < least:
        bound = f"at least {least}" if least else "non-negative"
        raise ValueError(f"{name} must be {bound}, not {quote(number)}")
    return number


def optional_integer(value: object, name: str) -> int | None:
    """Return ``None`` as it is, and anything else as an ``int``."""
    return None if value is None else integer(value, name)


def size_or_none(n: object, name: str, least: int = 0, **conditions: object) -> int | None:
    """Return the size of a set, if it is given. It takes at most one of the ``conditions``."""
    given = [condition for condition, value in conditions.items() if value is not None]
    if len(given) > 1:
        raise ValueError(f"give {' or '.join(given)}, not both")
    if n is None and given:
        raise ValueError(f"{given[0]} needs {name} too")
    return None if n is None else natural(n, name, least)


def describe(element: object) -> str:
    """Return an element as it prints, shortened in the middle if that is long."""
    return _shortened(repr(element), 5 * _QUOTE_WIDTH)


def _shortened(text: str, width: int) -> str:
    end = 2 * width // 5
    return text if len(text) <= width else f"{text[:end]} ... {text[-end:]}"
