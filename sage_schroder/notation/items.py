"""The items of a list, an array or an iterator, which may never end."""

from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any

from flint import fmpq_poly, fmpq_series, fmpz_poly, fmpz_series
from sage.structure.element import RingElement, Vector
from sage.structure.parent import Parent

from sage_schroder import limits
from sage_schroder.notation.exact_numbers import is_symbolic
from sage_schroder.notation.faults import ALWAYS_READ, check_room
from sage_schroder.support.arguments import is_instance

FLINT_SERIES = fmpz_poly, fmpq_poly, fmpz_series, fmpq_series

_ITEMS_IN_A_MEMBER = 1000
"""A member of a collection is an object to be read, and counts as so many items."""


class WholeObject:
    """An object that is not read as the list of what it iterates over, as a path is not."""

    __slots__ = ()


_NO_COLLECTIONS = str, bytes, bytearray, Mapping, RingElement, *FLINT_SERIES


def items_of(x: Any, most: int | None = None) -> list[Any] | None:
    """
    Return the items of an ordered collection or an iterator, and ``None`` for anything else.

    Many more than the ``most`` that the caller can use are refused before they are listed.
    """
    if not isinstance(x, (list, tuple)) and hasattr(x, "tolist"):  # of NumPy, SymPy or FLINT
        if is_instance(x, "numpy", "ndarray") and x.ndim:
            check_room(len(x), most, "the length")
        x = x.tolist()
    if isinstance(x, (list, tuple)):
        check_room(len(x), most, "the length")
        return list(x)
    if isinstance(x, (*_NO_COLLECTIONS, Set, Parent, WholeObject)) or is_symbolic(x):
        return None
    if not isinstance(x, (Iterable, Vector)):
        return None
    enough = limits.ITERATED_ITEMS
    if most is not None:
        enough = min(max(most, ALWAYS_READ), enough)
    items = list(islice(x, _one_past(enough)))
    check_room(len(items), most, "the length")
    _check_taken(len(items), limits.ITERATED_ITEMS, "items")
    return items


def members_of(x: object, what: str) -> list[Any] | None:
    """Return the members of any finite collection, ordered or not; ``what`` is what they are."""
    if isinstance(x, (list, tuple, set, frozenset)):
        return list(x)
    if isinstance(x, _NO_COLLECTIONS) or not isinstance(x, Iterable):
        return None
    limit = limits.ITERATED_ITEMS / _ITEMS_IN_A_MEMBER
    members = list(islice(x, _one_past(limit)))
    _check_taken(len(members), limit, what)
    return members


def _one_past(limit: float) -> int:
    return int(min(limit, 2**62)) + 1  # a limit may be infinite


def _check_taken(count: int, limit: float, what: str) -> None:
    if count > limit:
        raise limits.LimitError(
            f"an iterator is limited to {int(limit)} {what}: "
            "give a list, or raise limits.ITERATED_ITEMS"
        )
