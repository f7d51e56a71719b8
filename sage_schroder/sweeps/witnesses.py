"""
Elements spread over the finished work, with what the job made of them.

No reading of code can tell that a function is still the same, so a checkpoint computes these again.
"""

from random import Random
from time import perf_counter
from typing import NamedTuple

from sage_schroder.support.arguments import describe
from sage_schroder.sweeps.jobs import Job
from sage_schroder.sweeps.records import matches, record
from sage_schroder.sweeps.walks import unshared

_USUAL_NUMBER = 250
_MOST_BYTES = 2**21
_MOST_SECONDS = 30.0
"""What computing all of them again may cost."""

_SHARE_OF_THE_WORK = 0.02
_SECONDS_FOR_FREE = 1.0
_SECONDS_PER_RANGE = 0.2


class Witness(NamedTuple):
    """Records of an element and of its value, which is ``None`` if two tries gave two values."""

    rank: int
    element: bytes
    value: bytes | None
    seconds: float


class WitnessRequest(NamedTuple):
    """The ranks at which a range is to take witnesses, in this order, while the time lasts."""

    ranks: list[int]
    seconds: float


def take_witness(job: Job, rank: int, element: object) -> Witness | None:
    """Return the witness of an element, unless there is no way to keep it."""
    recorded = record(element, element)
    if recorded is None:
        return None
    began = perf_counter()
    try:
        values = [job.witness(unshared(element)) for _ in range(2)]
    except Exception:  # the sweep itself got past this element
        return None
    return Witness(rank, recorded, record(*values), (perf_counter() - began) / 2)


class Witnesses:
    """Those of one checkpoint, in rank order, and the time that is left for taking more."""

    def __init__(self) -> None:
        self.kept: list[Witness] = []
        self.repeatable = True
        """A function that is seen to be random, say, is not held to its values."""
        self.allowance = _SECONDS_FOR_FREE

    def request(self, start: int, stop: int) -> WitnessRequest:
        """Choose ranks at uneven steps, since the order of a set may have a period."""
        random, step = Random(start), stop // _USUAL_NUMBER + 1
        ranks, rank = [], start + random.randrange(step)
        while rank < stop and self.allowance > 0:
            ranks.append(rank)
            rank += random.randrange(1, 2 * step)
        random.shuffle(ranks)
        return WitnessRequest(ranks, min(self.allowance, _SECONDS_PER_RANGE))

    def add(self, new: list[Witness], seconds_of_work: float, seconds_spent: float) -> None:
        """Take in the witnesses of the next range, and thin out the earlier ones if need be."""
        self.allowance += _SHARE_OF_THE_WORK * seconds_of_work - seconds_spent
        self.repeatable = self.repeatable and all(witness.value for witness in new)
        kept = self.kept + sorted(new)
        while len(kept) > 2 and _are_too_many(kept):
            width = 2 * (kept[-1].rank + 1) // len(kept) + 1
            kept = list({witness.rank // width: witness for witness in kept}.values())
        self.kept = kept

    def difference(self, job: Job, excuse_errors: bool) -> str | None:
        """Return how this job differs from the one that was witnessed, if it is seen to."""
        found = job.walk.elements_at(witness.rank for witness in self.kept)
        for witness in self.kept:
            rank, element = next(found, (None, None))
            if rank != witness.rank or not matches(witness.element, element):
                return (
                    f"the set or its order differs at rank {witness.rank} (if its order comes from "
                    "hashes, go through a FiniteEnumeratedSet of the sorted elements)"
                )
            if not (self.repeatable and witness.value):
                continue
            try:
                if not matches(witness.value, job.witness(unshared(element))):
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
