"""The cost of a loop over a user's function, which is learnt from its first rounds."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from sage_schroder.support.budget import SECONDS_TO_REFUSE, Budget, Cost, afford

T = TypeVar("T")


def paced(work: str, items: Iterable[T], total: int, each: Cost) -> Iterator[T]:
    """
    Yield ``total`` items, unless what is done with all of them would pass a limit.

    The work on one costs at least ``each``. Its true time is taken from the first second's items.
    The very first does not count, as it may fill a table.
    """
    total = min(int(total), 10**300)
    afford(work, each.seconds * total, each.memory * total)
    rest = iter(items)
    for item in rest:
        yield item
        break
    budget, next_look = Budget(work), 2
    for done, item in enumerate(rest, 1):
        yield item
        if done == next_look:
            next_look += 1 + done // 4
            if (elapsed := budget.elapsed()) > min(SECONDS_TO_REFUSE, budget.seconds):
                afford(work, elapsed / done * total)
                break
    yield from rest
