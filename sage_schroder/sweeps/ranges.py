"""One range of a sweep, here or on a worker: it ends in time, and takes its witnesses."""

from collections.abc import Iterator
from time import perf_counter
from typing import Generic, NamedTuple

from sage_schroder.sweeps.jobs import Job, Result
from sage_schroder.sweeps.walks import Walk
from sage_schroder.sweeps.witnesses import Witness, WitnessRequest, take_witness


class RangeResult(NamedTuple, Generic[Result]):
    """The result on a range, as far as the rank ``reached``."""

    result: Result
    reached: int
    seconds: float
    witnesses: list[Witness]
    seconds_for_witnesses: float


def run_range(
    job: Job[Result],
    result: Result,
    start: int,
    stop: int,
    wanted: WitnessRequest | None,
    timed: bool = True,
) -> RangeResult[Result]:
    """Go on from ``result``. Witnesses are ``wanted`` if the sweep has a checkpoint."""
    walk = job.walk
    walk.wanted, walk.noted = wanted.ranks if wanted else (), {}
    job.began, job.timed_range = perf_counter(), (start, stop) if timed else None
    try:
        result, reached = job.advance(result, start, stop)
    finally:
        job.timed_range, walk.wanted = None, ()
    ended = perf_counter()
    seconds, witnesses = ended - job.began, []
    if wanted:
        ranks = [rank for rank in wanted.ranks if rank < reached]
        if job.is_settled(result):  # the result rests on the last element
            ranks = list(dict.fromkeys([reached - 1, *ranks]))
        for rank, element in _elements_at(walk, ranks):
            if witness := take_witness(job, rank, element):
                witnesses.append(witness)
            if perf_counter() > ended + wanted.seconds:
                break
    return RangeResult(result, reached, seconds, witnesses, perf_counter() - ended)


def _elements_at(walk: Walk, ranks: list[int]) -> Iterator[tuple[int, object]]:
    """A job that works on batches has noted no element, and none knows where it will settle."""
    for rank in ranks:
        if rank in walk.noted:
            yield rank, walk.noted[rank]
        else:
            yield from Walk(walk.parent).elements_at([rank])
