"""Run a job from its checkpoint to the end."""

from contextlib import ExitStack, closing
from typing import Any

from sage_schroder.support.progress import Progress
from sage_schroder.sweeps import pacing
from sage_schroder.sweeps.checkpoints import Checkpoint
from sage_schroder.sweeps.jobs import Job, Stages
from sage_schroder.sweeps.options import sweep_options
from sage_schroder.sweeps.ranges import run_range
from sage_schroder.sweeps.witnesses import Witnesses
from sage_schroder.sweeps.workers import pools, scheduling


def sweep(job: Job, client: Any = None, workers: Any = None, checkpoint: Any = None) -> Any:
    """Return the result of a job on the whole set."""
    client, workers, checkpoint = sweep_options(client, workers, checkpoint)
    with ExitStack() as stack:
        store = None if checkpoint is None else stack.enter_context(Checkpoint(checkpoint, job))
        result, position, finished = (
            store.resume(runs_elsewhere=client is not None) if store else (job.initial(), 0, False)
        )
        if finished:
            return result
        witnesses = store.witnesses if store else None
        progress = stack.enter_context(Progress(job.parent.cardinality))
        if client is None and workers is None:
            timed = bool(store) or progress.watched  # the clock costs as much as an element
            stages = _on_one_core(job, result, position, witnesses, timed)
        else:
            stages = _on_workers(job, result, position, witnesses, client, workers)
        stack.callback(stages.close)
        for result, position in stages:  # noqa: B020
            progress.show(position)
            if store:
                store.note(result, position)
        if store:
            store.note(result, position, finished=True)
        return result


def _on_one_core(
    job: Job, result: Any, start: int, witnesses: Witnesses | None, timed: bool
) -> Stages:
    length = pacing.FIRST_LENGTH
    while not job.is_settled(result):
        stop = start + length
        summons = witnesses.summon(start, stop) if witnesses else None
        outcome = run_range(job, result, start, stop, summons, timed)
        if outcome.reached == start:
            return
        if witnesses:
            witnesses.add(outcome.witnesses, outcome.seconds, outcome.seconds_for_witnesses)
        length = pacing.next_length(outcome.reached - start, outcome.seconds)
        result, start = outcome.result, outcome.reached
        yield result, start


def _on_workers(
    job: Job, result: Any, start: int, witnesses: Witnesses | None, client: Any, workers: int
) -> Stages:
    pool = pools.LocalPool(job, workers) if client is None else pools.DaskPool(job, client)
    with closing(pool):
        yield from scheduling.Schedule(job, pool, start, witnesses).stages(result)
