"""Hand out ranges, the lowest first, and merge what comes back in rank order."""

import warnings
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, pairwise
from queue import Empty, SimpleQueue
from time import perf_counter
from typing import Generic

from sage.rings.integer_ring import ZZ

from sage_schroder.support.arguments import describe
from sage_schroder.sweeps import pacing
from sage_schroder.sweeps.jobs import Job, PartialResults, Result, SweepError
from sage_schroder.sweeps.ranges import RangeResult
from sage_schroder.sweeps.walks import RankedSet, Walk
from sage_schroder.sweeps.witnesses import Witnesses
from sage_schroder.sweeps.workers.pools import FutureReply, Pool
from sage_schroder.sweeps.workers.processes import LoadFailure, WorkerDeath
from sage_schroder.sweeps.workers.serving import RangeRequest

_SECONDS_BETWEEN_COUNTS = 2.0
"""How often the workers are counted."""

_PARTS_AFTER_A_DEATH = 16


@dataclass(eq=False)
class _Range:
    """It waits, or runs as a ``task``, or has its ``outcome``."""

    start: int
    stop: int
    elements: list[object] | None = None
    task: FutureReply | None = None
    outcome: RangeResult | BaseException | None = None
    seconds_to_send: float = 0.0
    has_killed: bool = False

    def cut(self, *ranks: int) -> list["_Range"]:
        """Return the waiting ranges between these ranks."""
        return [
            _Range(a, b, self.elements and self.elements[a - self.start : b - self.start])
            for a, b in pairwise(ranks)
            if a < b
        ]


class Schedule(Generic[Result]):
    """
    The ranges between the merged result and the part of the set that is untouched.

    A set that is not a ``RankedSet`` is walked here and its elements are sent, since another
    process may walk it in another order.
    """

    def __init__(
        self, job: Job[Result], pool: Pool, start: int, witnesses: Witnesses | None
    ) -> None:
        self.job, self.pool, self.witnesses = job, pool, witnesses
        self.seed = int(ZZ.random_element(2**128))
        self.ranges: list[_Range] = []
        self.untouched, self.length = start, pacing.FIRST_LENGTH
        self.finished: SimpleQueue[_Range] = SimpleQueue()
        is_ranked = isinstance(job.parent, RankedSet)
        self.total = int(job.parent.cardinality()) if is_ranked else None
        self.elements = None if is_ranked else job.walk.onward_from(start)
        self.workers, self.counted, self.has_warned = pool.size(), perf_counter(), False

    def results(self, result: Result) -> PartialResults[Result]:
        """Yield the result so far and the rank reached."""
        while not self.job.is_settled(result):
            if self.ranges and (outcome := self.ranges[0].outcome) is not None:
                if isinstance(outcome, BaseException):
                    raise outcome
                result = self._merge(result, outcome, self.ranges.pop(0).start)
                yield result, outcome.reached
                continue
            self._hand_out()
            if not self.ranges:
                return
            if self.ranges[0].outcome is None:
                with suppress(Empty):
                    self._receive(self.finished.get(timeout=_SECONDS_BETWEEN_COUNTS))
            self._count_workers()

    def _merge(self, result: Result, outcome: RangeResult[Result], start: int) -> Result:
        try:
            result = self.job.merge(result, outcome.result)
        except Exception as error:
            raise SweepError(
                f"{type(error).__name__} in combining the results before and from rank {start}: "
                f"{error}; with workers, the reduction must take two of its own results"
            ) from error
        if self.witnesses:
            self.witnesses.add(outcome.witnesses, outcome.seconds, outcome.seconds_for_witnesses)
        return result

    def _count_workers(self) -> None:
        if perf_counter() >= self.counted + _SECONDS_BETWEEN_COUNTS:
            self.workers, self.counted = self.pool.size(), perf_counter()
            if not self.workers and not self.has_warned:  # a queue of jobs may yet start some
                message = "the client has no workers: waiting for one, until Ctrl-C"
                # Unlike warn, this keeps no list of what it has said, and so tells of each outage.
                warnings.warn_explicit(message, RuntimeWarning, __file__, 0, __name__)
            self.has_warned = not self.workers

    def _hand_out(self) -> None:
        """Keep two ranges for each worker, but never run far ahead: that work cannot be saved."""
        window = 2 * max(self.workers, 1)
        running = sum(part.task is not None for part in self.ranges)
        for index in range(2 * window):
            if running >= window or (index == len(self.ranges) and not self._extend(window)):
                return
            part = self.ranges[index]
            if isinstance(part.outcome, RangeResult) and not self.job.is_settled(
                part.outcome.result
            ):
                continue
            if part.outcome is not None:  # the sweep ends here at the latest
                return
            if part.task is None:
                if part.stop - part.start > 2 * self.length:
                    middle = part.start + self.length
                    self.ranges[index : index + 1] = part.cut(part.start, middle, part.stop)
                self._submit(self.ranges[index])
                running += 1

    def _extend(self, window: int) -> bool:
        """Add a range from the untouched part, if there is any."""
        start, began = self.untouched, perf_counter()
        if self.total is not None:
            # The last ranges are shorter, so that the workers end together.
            share = max((self.total - start) // window, self.length // 16, 1)
            new = [_Range(start, min(start + min(self.length, share), self.total))]
        else:
            new = self._walk_on(start)
            new[0].seconds_to_send = perf_counter() - began
        new = [part for part in new if part.start < part.stop]
        self.ranges += new
        self.untouched = new[-1].stop if new else start
        return bool(new)

    def _walk_on(self, start: int) -> list[_Range]:
        taken, due = [], perf_counter() + pacing.SECONDS_PER_RANGE
        try:
            for element in islice(self.elements or (), self.length):
                taken.append(element)
                if perf_counter() > due:
                    break
        except Exception as error:  # one core would take in the earlier elements first
            stop = start + len(taken)
            return [_Range(start, stop, taken), _Range(stop, stop + 1, outcome=error)]
        return [_Range(start, start + len(taken), taken)]

    def _submit(self, part: _Range) -> None:
        began = perf_counter()
        wanted = self.witnesses.request(part.start, part.stop) if self.witnesses else None
        try:
            request = self.pool.serializer.dumps(
                RangeRequest(part.start, part.stop, part.elements, wanted)
            )
        except Exception as error:
            raise SweepError(f"the elements cannot be sent to workers: {error}") from error
        if part.elements:
            part.seconds_to_send += perf_counter() - began
        part.task = self.pool.submit((self.seed, request))
        part.task.add_done_callback(lambda _: self.finished.put(part))

    def _receive(self, part: _Range) -> None:
        task, part.task = part.task, None
        assert task
        try:
            reply = task.result()
        except Exception as error:  # Dask's KilledWorker, or a lost connection
            part.outcome = SweepError(
                f"the cluster failed on the ranks from {part.start} to {part.stop}: "
                f"{type(error).__name__}: {str(error)[:300]}"
            )
            part.outcome.__cause__ = error
            return
        if isinstance(reply, LoadFailure):
            raise SweepError(f"a worker cannot load the job: {reply.cause}")
        if isinstance(reply, WorkerDeath):
            if reply.at_work:
                self._narrow_down(part, reply.cause)
            return
        try:
            outcome, traceback = self.pool.serializer.loads(reply)
        except Exception as error:
            raise SweepError(f"the result of a worker cannot be read: {error}") from error
        part.outcome = outcome
        if traceback is not None:
            outcome.add_note(f"On the worker:\n{traceback}")
        elif outcome.reached == part.start:
            part.outcome = SweepError(f"on a worker, the set has no element of rank {part.start}")
        else:
            seconds = outcome.seconds + part.seconds_to_send
            self.length = pacing.next_length(outcome.reached - part.start, seconds, growth=8)
            after = self.ranges.index(part) + 1
            self.ranges[after:after] = part.cut(outcome.reached, part.stop)

    def _narrow_down(self, part: _Range, cause: str) -> None:
        """Try again in parts. An element that kills two workers on its own is to blame."""
        if part.has_killed:
            source = part.elements or Walk(self.job.parent).onward_from(part.start)
            element = next(iter(source))
            message = f"a worker died ({cause}) on the element {describe(element)}"
            part.outcome = SweepError(message, element)
        elif part.stop - part.start == 1:
            part.has_killed = True
        else:
            step = -((part.start - part.stop) // _PARTS_AFTER_A_DEATH)
            index = self.ranges.index(part)
            self.ranges[index : index + 1] = part.cut(
                *range(part.start, part.stop, step), part.stop
            )
