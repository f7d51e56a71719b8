"""The workers of one sweep: processes on this machine, or those of a Dask cluster."""

import sys
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Protocol
from uuid import uuid4

from sage_schroder.support.environment import require
from sage_schroder.sweeps.jobs import Job, SweepError
from sage_schroder.sweeps.workers.processes import ForkedWorker, Reply, SpawnedWorker, Worker
from sage_schroder.sweeps.workers.settings import Settings
from sage_schroder.sweeps.workers.shipping import Courier, pack

CAN_FORK = sys.platform == "linux"
"""On macOS the system's libraries start threads of their own, and crash in a forked process."""

_MILLISECONDS_BETWEEN_WEIGHINGS = 100
_SECONDS_TO_FINISH = 3.0
"""How long a process of a cluster may go on with a range that is no longer wanted."""


class Task(Protocol):
    """A future, of Python's or of Dask's."""

    def add_done_callback(self, function: Callable[[Any], object], /) -> None: ...

    def result(self) -> Reply: ...


class Pool(ABC):
    """Requests and replies are written and read by ``courier``."""

    courier: Courier

    @abstractmethod
    def size(self) -> int:
        """Return how many ranges can run at once just now."""

    @abstractmethod
    def submit(self, request: bytes) -> Task:
        """Start a range, or put it in line."""

    @abstractmethod
    def close(self) -> None:
        """Stop all that is still running."""


def _packed(job: Job) -> tuple[tuple[bytes, bytes], Courier]:
    try:
        payload, courier = pack(job, [job.parent])
        return (Courier().dumps(Settings.of_this_process()), payload), courier
    except Exception as error:
        raise SweepError(f"the job cannot be sent to workers: {error}") from error


class _Line:
    """A local worker, and the thread that waits for its replies while the next request is ready."""

    def __init__(self, worker: Worker) -> None:
        self.worker, self.thread = worker, ThreadPoolExecutor(1)
        self.tasks: list[Any] = []

    def length(self) -> int:
        self.tasks = [task for task in self.tasks if not task.done()]
        return len(self.tasks)


class LocalPool(Pool):
    """Processes on this machine, joined to this one by pipes."""

    def __init__(self, job: Job, workers: int) -> None:
        self.job, self.workers = job, workers
        self.lines: list[_Line] = []
        self.courier = Courier([job.parent])
        if not CAN_FORK:
            self.packed, self.courier = _packed(job)
        else:
            with suppress(Exception):  # it only finds the user's classes: a fork needs no pickle
                self.courier = pack(job, [job.parent])[1]

    def size(self) -> int:
        return self.workers

    def submit(self, request: bytes) -> Task:
        for line in [line for line in self.lines if line.worker.death]:
            line.thread.shutdown()
            self.lines.remove(line)
        if len(self.lines) < self.workers and all(line.length() for line in self.lines):
            new = ForkedWorker(self.job, self.courier) if CAN_FORK else SpawnedWorker()
            self.lines.append(_Line(new))
        line = min(self.lines, key=_Line.length)
        line.tasks.append(task := line.thread.submit(self._do, line.worker, request))
        return task

    def _do(self, worker: Worker, request: bytes) -> Reply:
        if isinstance(worker, SpawnedWorker):
            return worker.do_for("the job", self.packed, request)
        return worker.do(request)

    def close(self) -> None:
        for line in self.lines:
            line.worker.kill()
        for line in self.lines:
            line.thread.shutdown()
            line.worker.close()


class DaskPool(Pool):
    """
    Each thread of the cluster keeps a process, which does its ranges.

    Dask unpickles tasks outside the main thread, where Sage cannot be imported, and on the
    scheduler too, which need not have it. So a plugin imports the package and holds the job, and
    all that Dask sees is bytes, inside definitions that are pickled by value.
    """

    def __init__(self, job: Job, client: Any) -> None:
        distributed = require("dask", "running on a cluster")
        self.client, self.name = client, f"sage-schroder-{uuid4().hex}"
        self.checked: set[str] = set()
        self.size()
        packed, self.courier = _packed(job)
        self.tasks: list[Any] = []
        module, name = __name__, self.name

        class Holder(distributed.WorkerPlugin):  # type: ignore[name-defined]
            def __init__(self) -> None:
                self.job = packed

            def setup(self, worker: Any) -> None:
                __import__(module, fromlist=["watch_memory"]).watch_memory(worker, name)

            def teardown(self, worker: Any) -> None:
                __import__(module, fromlist=["abandon"]).abandon(worker, name)

        def sage_schroder_range(request: bytes) -> Any:
            from distributed import get_worker

            holder: Any = get_worker().plugins[name]
            return __import__(module, fromlist=["relay"]).relay(name, holder.job, request)

        self.function = sage_schroder_range
        try:
            client.register_plugin(Holder(), name=name)
        except Exception as error:
            self.close()
            raise SweepError(f"the workers cannot load sage_schroder: {error}") from error

    def size(self) -> int:
        threads = self.client.nthreads()
        if not threads.keys() <= self.checked:
            self._check_versions()
        return sum(threads.values())

    def _check_versions(self) -> None:
        """Functions travel as bytecode, which another Python would misread."""
        ours = f"{sys.version_info[0]}.{sys.version_info[1]}"
        for address, versions in self.client.get_versions()["workers"].items():
            theirs = ".".join(versions["host"]["python"].split(".")[:2])
            if theirs != ours:
                raise SweepError(
                    f"the worker at {address} has Python {theirs}, and cannot run functions that "
                    f"were compiled here by Python {ours}"
                )
            self.checked.add(address)

    def submit(self, request: bytes) -> Task:
        self.tasks = [task for task in self.tasks if not task.done()]
        self.tasks.append(self.client.submit(self.function, request, pure=False))
        return self.tasks[-1]

    def close(self) -> None:
        with suppress(Exception):  # if the cluster is gone, an earlier error says so
            self.client.cancel(self.tasks)
            self.client.unregister_worker_plugin(self.name)


class _OfThread(threading.local):
    worker: SpawnedWorker | None = None


_of_thread = _OfThread()
_alive: set[SpawnedWorker] = set()
_at_work: dict[SpawnedWorker, str] = {}


def relay(name: str, job: tuple[bytes, bytes], request: bytes) -> Reply:
    """On a Dask worker, have a range done by the process of this thread."""
    worker = _of_thread.worker
    if worker and worker.reason_to_kill:  # perhaps while it was idle
        worker.close()
    if worker is None or worker.death:
        _alive.difference_update([old for old in list(_alive) if old.death])
        worker = _of_thread.worker = SpawnedWorker()
        _alive.add(worker)
    _at_work[worker] = name
    try:
        return worker.do_for(name, job, request)
    finally:
        del _at_work[worker]


def watch_memory(host: Any, name: str) -> None:
    """Hold a Dask worker and our processes together to its limit. Dask counts only its own."""
    import psutil
    from tornado.ioloop import PeriodicCallback

    def weigh() -> None:
        limit, sizes = host.memory_manager.memory_limit, {}
        for worker in list(_alive):
            with suppress(psutil.NoSuchProcess):
                if not worker.death:
                    sizes[worker] = psutil.Process(worker.process.pid).memory_info().rss
        if limit and sizes and psutil.Process().memory_info().rss + sum(sizes.values()) > limit:
            largest = max(sizes, key=sizes.__getitem__)
            largest.reason_to_kill = f"over Dask's memory_limit of {limit // 10**6} MB"
            largest.kill()

    host.periodic_callbacks[name] = PeriodicCallback(weigh, _MILLISECONDS_BETWEEN_WEIGHINGS)
    host.periodic_callbacks[name].start()


def abandon(host: Any, name: str) -> None:
    """On a Dask worker, end the processes that stay busy with a job that is over."""
    if watch := host.periodic_callbacks.pop(name, None):
        watch.stop()

    def end() -> None:
        for worker, job_name in list(_at_work.items()):
            if job_name == name:
                worker.kill()

    timer = threading.Timer(_SECONDS_TO_FINISH, end)
    timer.daemon = True
    timer.start()
