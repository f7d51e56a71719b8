"""Run a job from its checkpoint to the end."""

from contextlib import ExitStack, closing

from sage_schroder.support.progress import Progress
from sage_schroder.sweeps import pacing
from sage_schroder.sweeps.checkpoints import Checkpoint
from sage_schroder.sweeps.jobs import Job, PartialResults, Result
from sage_schroder.sweeps.options import SweepOptions, sweep_options
from sage_schroder.sweeps.ranges import run_range
from sage_schroder.sweeps.witnesses import Witnesses
from sage_schroder.sweeps.workers.cluster import DaskPool
from sage_schroder.sweeps.workers.pools import LocalPool
from sage_schroder.sweeps.workers.scheduling import Schedule


def sweep(
    job: Job[Result], client: object = None, workers: object = None, checkpoint: object = None
) -> Result:
    """Return the result of a job on the whole set."""
    options = sweep_options(client, workers, checkpoint)
    with ExitStack() as stack:
        path, is_remote = options.checkpoint, options.client is not None
        store = None if path is None else stack.enter_context(Checkpoint(path, job))
        result, position, finished = store.resume(is_remote) if store else (job.initial(), 0, False)
        if finished:
            return result
        witnesses = store.witnesses if store else None
        progress = stack.enter_context(Progress(job.parent.cardinality))
        if client is None and workers is None:
            timed = bool(store) or progress.watched  # the clock costs as much as an element
            results = _on_one_core(job, result, position, witnesses, timed)
        else:
            results = _on_workers(job, result, position, witnesses, options)
        stack.callback(results.close)
        for result, position in results:  # noqa: B020
            progress.show(position)
            if store:
                store.note(result, position)
        if store:
            store.note(result, position, finished=True)
        return result


def _on_one_core(
    job: Job[Result], result: Result, start: int, witnesses: Witnesses | None, timed: bool
) -> PartialResults[Result]:
    length = pacing.FIRST_LENGTH
    while not job.is_settled(result):
        stop = start + length
        wanted = witnesses.request(start, stop) if witnesses else None
        outcome = run_range(job, result, start, stop, wanted, timed)
        if outcome.reached == start:
            return
        if witnesses:
            witnesses.add(outcome.witnesses, outcome.seconds, outcome.seconds_for_witnesses)
        length = pacing.next_length(outcome.reached - start, outcome.seconds)
        result, start = outcome.result, outcome.reached
        yield result, start


def _on_workers(
    job: Job[Result], result: Result, start: int, witnesses: Witnesses | None, options: SweepOptions
) -> PartialResults[Result]:
    workers = options.workers
    pool = LocalPool(job, workers) if workers else DaskPool(job, options.client)
    with closing(pool):
        yield from Schedule(job, pool, start, witnesses).results(result)
