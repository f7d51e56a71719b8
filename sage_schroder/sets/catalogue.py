r"""
The maps by name, so that an element can ask for one that is defined in a later layer.

EXAMPLES::

    sage: from sage_schroder.sets import catalogue
    sage: catalogue.image("hills_to_iar", "UDUHD")
    [3, 4, 1, 2]
    sage: catalogue.preimage("hills_to_iar", [3, 4, 1, 2])
    UDUHD
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, Protocol

from sage_schroder.support.arguments import quote


class InvertibleMap(Protocol):
    """What a shortcut needs of a map."""

    def __call__(self, x: object) -> Any: ...

    def __invert__(self) -> "InvertibleMap": ...


_CONSTRUCTORS: dict[str, Callable[..., InvertibleMap]] = {}


def register(name: str, constructor: Callable[..., InvertibleMap]) -> None:
    """Enter the function that makes a map. The package ``bijections`` does, as it is imported."""
    _CONSTRUCTORS[name] = constructor


def constructor(name: str) -> Callable[..., Any]:
    """Return the function that makes the map of this name."""
    if name not in _CONSTRUCTORS:
        raise ValueError(f"no map is named {quote(name)}: see bijections.catalogue()")
    return _CONSTRUCTORS[name]


def image(name: str, x: object, **options: str) -> Any:
    """Apply a map of every size to ``x``. The ``options`` are its arguments besides the size."""
    return _both_ways(name, **options)[0](x)


def preimage(name: str, y: object, **options: str) -> Any:
    """Apply the inverse of a map of every size to ``y``."""
    return _both_ways(name, **options)[1](y)


@lru_cache(maxsize=128)
def _both_ways(name: str, **options: str) -> tuple[InvertibleMap, InvertibleMap]:
    there = constructor(name)(**options)
    return there, ~there
