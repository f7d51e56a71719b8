"""One way to meet a limit."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

from sage_schroder import limits


class Case(NamedTuple):
    """
    ``call(n)`` does some work of the size n, and says whether its answer passes a check.

    The ``sizes`` descend, and are tried until one is answered. By default they are one past the
    limit and the limit. The first refusal must hold the words ``says``, by default the limit.
    A refusal may take ``seconds``, which include the making of the input.
    """

    limit: str
    work: str
    call: Callable[[int], bool]
    sizes: Sequence[int] = ()
    says: str = ""
    seconds: float = 2

    def descent(self):
        return self.sizes or past(vars(limits)[self.limit])

    def cause(self):
        return self.says or str(vars(limits)[self.limit])


def past(n):
    return n + 1, n


def edge(limit, measure):
    """The first n, from 2, whose measure is past the limit, and the n before it."""
    return past(next(n for n in count(1) if measure(n + 1) > limit))
