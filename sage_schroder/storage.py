"""
The one function that pickles of this package name. It never moves, so that every other file can.

A pickle holds the name of a public constructor and plain data for it.
"""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from operator import attrgetter
from typing import Any

from sage.rings.polynomial.multi_polynomial import MPolynomial

FORMAT = 1

_TAKEN_AS_STORED = {"RecursiveFamily": "RecursiveFamily._literal"}
"""For a constructor that tidies what is typed, the one that takes stored data as it is."""


def _in_its_ring(x: Any) -> Any:
    """A polynomial stored without Singular comes back as a type that its ring here crashes on."""
    if type(x) in (list, tuple):
        return type(x)(map(_in_its_ring, x))
    return x.parent()(x.monomial_coefficients()) if isinstance(x, MPolynomial) else x


def restore(version: int, constructor: str, *arguments: Any) -> Any:
    """Rebuild a stored object by calling ``constructor``, a dotted name within the package."""
    if version != FORMAT:
        raise ValueError(f"this object was stored in format {version}: upgrade sage-schroder")
    constructor = _TAKEN_AS_STORED.get(constructor, constructor)
    return attrgetter(constructor)(import_module("sage_schroder"))(*_in_its_ring(arguments))


def stored_as(constructor: str, *arguments: Any) -> tuple[Any, tuple[Any, ...]]:
    """Return the value of ``__reduce__`` for an object that this call rebuilds."""
    return restore, (FORMAT, constructor, *arguments)


def stored_function(name: str) -> Callable[..., Any]:
    """Return a function of the package in the form in which a pickle may name it."""
    return partial(restore, FORMAT, name)
