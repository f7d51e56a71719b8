"""
Elements spread over the finished work, with what the job made of them.

No reading of code can tell that a function is still the same, so a checkpoint computes these again.
"""

from random import Random
from time import perf_counter
from typing import Any, NamedTuple

from sage_schroder.support.arguments import describe
from sage_schroder.sweeps.jobs import Job
from sage_schroder.sweeps.seals import fits, seal
from sage_schroder.sweeps.walks import unshared

_USUAL_NUMBER = 250
_MOST_BYTES = 2**21
_MOST_SECONDS = 30.0
"""What computing all of them again may cost."""

_SHARE_OF_THE_WORK = 0.02
_SECONDS_FOR_FREE = 1.0
_SECONDS_PER_RANGE = 0.2


class Witness(NamedTuple):
    """Two seals, and the time that the value took. It is ``None`` if it did not come out twice."""

    rank: int
    element: bytes
    value: bytes | None
    seconds: float


class Summons(NamedTuple):
    """The ranks at which a range is to take witnesses, in this order, while the time lasts."""

    ranks: list[int]
    seconds: float


def testify(job: Job, rank: int, element: Any) -> list[Witness]:
    """Return the witness of an element, unless there is no way to keep it."""
    sealed = seal(element, element)
    if sealed is None:
        return []
    began = perf_counter()
    try:
        values = [job.witness(unshared(element)) for _ in range(2)]
    except Exception:  # the sweep itself got past this element
        return []
    return [Witness(rank, sealed, seal(*values), (perf_counter() - began) / 2)]


class Witnesses:
    """Those of one checkpoint, in rank order, and the time that is left for taking more."""

    def __init__(self) -> None:
        self.kept: list[Witness] = []
        self.repeatable = True
        """A function that is seen to be random, say, is not held to its values."""
        self.allowance = _SECONDS_FOR_FREE

    def summon(self, start: int, stop: int) -> Summons:
        """Choose ranks at uneven steps, since the order of a set may have a period."""
        random, step = Random(start), stop // _USUAL_NUMBER + 1
        ranks, rank = [], start + random.randrange(step)
        while rank < stop and self.allowance > 0:
            ranks.append(rank)
            rank += random.randrange(1, 2 * step)
        random.shuffle(ranks)
        return Summons(ranks, min(self.allowance, _SECONDS_PER_RANGE))

    def add(self, new: list[Witness], seconds_of_work: float, seconds_spent: float) -> None:
        """Take in the witnesses of the next range, and thin out the earlier ones if need be."""
        self.allowance += _SHARE_OF_THE_WORK * seconds_of_work - seconds_spent
        self.repeatable = self.repeatable and all(witness.value for witness in new)
        kept = self.kept + sorted(new)
        while len(kept) > 2 and _are_too_many(kept):
            width = 2 * (kept[-1].rank + 1) // len(kept) + 1
            kept = list({witness.rank // width: witness for witness in kept}.values())
        self.kept = kept

    def objection(self, job: Job, excuse_errors: bool) -> str | None:
        """Return how this job differs from the one that was witnessed, if it is seen to."""
        found = job.walk.elements_at(witness.rank for witness in self.kept)
        for witness in self.kept:
            rank, element = next(found, (None, None))
            if rank != witness.rank or not fits(witness.element, element):
                return (
                    f"the set or its order differs at rank {witness.rank} (if its order comes from "
                    "hashes, go through a FiniteEnumeratedSet of the sorted elements)"
                )
            if not (self.repeatable and witness.value):
                continue
            try:
                if not fits(witness.value, job.witness(unshared(element))):
                    return f"a function now gives another value on {describe(element)}"
            except Exception as error:
                if not excuse_errors:
                    return f"a function now raises {type(error).__name__} on {describe(element)}"
        return None


def _are_too_many(witnesses: list[Witness]) -> bool:
    return (
        len(witnesses) > 2 * _USUAL_NUMBER
        or sum(len(w.element) + len(w.value or b"") for w in witnesses) > _MOST_BYTES
        or sum(w.seconds for w in witnesses) > _MOST_SECONDS
    )
