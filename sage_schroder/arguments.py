"""Check numeric arguments, and quote what users gave us in error messages."""

import operator
import reprlib
from typing import Any

_QUOTE_WIDTH = 80
_brief = reprlib.Repr()
_brief.maxlist = _brief.maxtuple = 20
_brief.maxstring = _brief.maxother = _QUOTE_WIDTH


def quote(value: Any) -> str:
    """Return a ``repr`` of ``value`` that fits on a line or two, whatever its size."""
    if isinstance(value, int) and value.bit_length() > 3 * _QUOTE_WIDTH:
        return f"a number of {value.bit_length()} bits"
    try:
        return _brief.repr(value)
    except ValueError:  # Python refuses to print a huge integer inside a container
        return f"this {type(value).__name__}"


def integer(value: Any, name: str) -> int:
    """Return a Python, Sage or NumPy integer as an ``int``; ``name`` is for the error."""
    if not isinstance(value, bool):
        try:
            return operator.index(value)
        except TypeError:
            pass
    raise ValueError(f"{name} must be an integer, not {quote(value)}")


def natural(value: Any, name: str, least: int = 0) -> int:
    """Return ``value`` as an ``int``, which must be at least ``least``."""
    number = integer(value, name)
    if number < least:
        bound = f"at least {least}" if least else "non-negative"
        raise ValueError(f"{name} must be {bound}, not {quote(number)}")
    return number


def optional_integer(value: Any, name: str) -> int | None:
    """Return ``None`` as it is, and anything else as an ``int``."""
    return None if value is None else integer(value, name)


def size_or_none(n: Any, name: str, least: int = 0, **conditions: Any) -> int | None:
    """Return the size of a set, if it is given. It takes at most one of the ``conditions``."""
    given = [condition for condition, value in conditions.items() if value is not None]
    if len(given) > 1:
        raise ValueError(f"give {' or '.join(given)}, not both")
    if n is None and given:
        raise ValueError(f"{given[0]} needs {name} too")
    return None if n is None else natural(n, name, least)


def describe(element: Any) -> str:
    """Return an element as it prints, shortened in the middle if that is long."""
    text = repr(element)
    return text if len(text) <= 5 * _QUOTE_WIDTH else f"{text[:160]} ... {text[-160:]}"
