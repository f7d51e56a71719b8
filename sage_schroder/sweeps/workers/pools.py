"""The workers of one sweep, and those on this machine in particular."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Protocol
from uuid import uuid4

from sage_schroder.sweeps.jobs import Job, SweepError
from sage_schroder.sweeps.workers.processes import ForkedWorker, Reply, SpawnedWorker, Worker
from sage_schroder.sweeps.workers.serialization import Serializer, pack
from sage_schroder.sweeps.workers.serving import PackedJob, PackedRange
from sage_schroder.sweeps.workers.settings import Settings

CAN_FORK = sys.platform == "linux"
"""On macOS the system's libraries start threads of their own, and crash in a forked process."""


class FutureReply(Protocol):
    """A future, of Python's or of Dask's."""

    def add_done_callback(self, function: Callable[[object], object], /) -> None: ...

    def result(self) -> Reply: ...


class Pool(ABC):
    """Requests and replies are written and read by ``serializer``."""

    serializer: Serializer

    @abstractmethod
    def size(self) -> int:
        """Return how many ranges can run at once just now."""

    @abstractmethod
    def submit(self, request: PackedRange) -> FutureReply:
        """Start a range, or put it in line."""

    @abstractmethod
    def close(self) -> None:
        """Stop all that is still running."""


def pack_job(job: Job) -> tuple[PackedJob, Serializer]:
    """Return a job with the settings of this process, and the serializer for its ranges."""
    try:
        payload, serializer = pack(job, [job.parent])
        settings = Serializer().dumps(Settings.of_this_process())
    except Exception as error:
        raise SweepError(f"the job cannot be sent to workers: {error}") from error
    return PackedJob(f"sage-schroder-{uuid4().hex}", settings, payload), serializer


class _Channel:
    """A local worker, and the thread that waits for its replies while the next request is ready."""

    def __init__(self, worker: Worker) -> None:
        self.worker, self.thread = worker, ThreadPoolExecutor(1)
        self.tasks: list[Future[Reply]] = []

    def backlog(self) -> int:
        self.tasks = [task for task in self.tasks if not task.done()]
        return len(self.tasks)


class LocalPool(Pool):
    """Processes on this machine, joined to this one by pipes."""

    def __init__(self, job: Job, workers: int) -> None:
        self.job, self.workers = job, workers
        self.channels: list[_Channel] = []
        self.serializer = Serializer([job.parent])
        if CAN_FORK:
            with suppress(Exception):  # it only finds the user's classes: a fork needs no pickle
                self.serializer = pack(job, [job.parent])[1]
        else:
            self.packed, self.serializer = pack_job(job)

    def size(self) -> int:
        return self.workers

    def submit(self, request: PackedRange) -> FutureReply:
        for channel in [channel for channel in self.channels if channel.worker.death]:
            channel.thread.shutdown()
            self.channels.remove(channel)
        if len(self.channels) < self.workers and all(
            channel.backlog() for channel in self.channels
        ):
            new = ForkedWorker(self.job, self.serializer) if CAN_FORK else SpawnedWorker()
            self.channels.append(_Channel(new))
        channel = min(self.channels, key=_Channel.backlog)
        channel.tasks.append(task := channel.thread.submit(self._do, channel.worker, request))
        return task

    def _do(self, worker: Worker, request: PackedRange) -> Reply:
        if isinstance(worker, SpawnedWorker):
            return worker.do(self.packed, request)
        return worker.ask(request)

    def close(self) -> None:
        for channel in self.channels:
            channel.worker.kill()
        for channel in self.channels:
            channel.thread.shutdown()
            channel.worker.close()
