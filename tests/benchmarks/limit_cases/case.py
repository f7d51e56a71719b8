"""One way to meet a limit."""

from collections.abc import Callable, Sequence
from typing import NamedTuple


class Case(NamedTuple):
    """
    ``call(n)`` does some work of the size n, and says whether its answer passes a check.

    The ``sizes`` descend, and are tried until one is answered. Each one before it must be refused
    at once, with the name of a limit.
    """

    work: str
    call: Callable[[int], bool]
    sizes: Sequence[int]
