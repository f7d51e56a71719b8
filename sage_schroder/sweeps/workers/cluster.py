"""The workers of a Dask cluster."""

import sys
import threading
from contextlib import suppress
from typing import Any

from sage_schroder.support.environment import require
from sage_schroder.sweeps.jobs import Job, SweepError
from sage_schroder.sweeps.workers.pools import FutureReply, Pool, pack_job
from sage_schroder.sweeps.workers.processes import Reply, SpawnedWorker
from sage_schroder.sweeps.workers.serving import PackedJob, PackedRange

_MILLISECONDS_BETWEEN_MEMORY_CHECKS = 100
_SECONDS_TO_FINISH = 3.0
"""How long a process may go on with a range that is no longer wanted."""


class DaskPool(Pool):
    """
    Each thread of the cluster keeps a process, which does its ranges.

    Dask unpickles tasks outside the main thread, where Sage cannot be imported, and on the
    scheduler too, which need not have it. So a plugin imports the package and holds the job, and
    all that Dask sees is bytes, inside definitions that are pickled by value.
    """

    def __init__(self, job: Job, client: Any) -> None:
        distributed = require("dask", "running on a cluster")
        self.client = client
        self.checked: set[str] = set()
        self.size()
        packed, self.serializer = pack_job(job)
        self.tasks: list[Any] = []
        self.name = packed.name
        module, name, fields = __name__, packed.name, tuple(packed)

        class Holder(distributed.WorkerPlugin):  # type: ignore[name-defined]
            def __init__(self) -> None:
                self.job = fields

            def setup(self, worker: Any) -> None:
                __import__(module, fromlist=["watch_memory"]).watch_memory(worker, name)

            def teardown(self, worker: Any) -> None:
                __import__(module, fromlist=["abandon"]).abandon(worker, name)

        def sage_schroder_range(request: PackedRange) -> object:
            from distributed import get_worker

            holder: Any = get_worker().plugins[name]
            return __import__(module, fromlist=["relay"]).relay(holder.job, request)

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

    def submit(self, request: PackedRange) -> FutureReply:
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


def relay(fields: tuple[str, bytes, bytes], request: PackedRange) -> Reply:
    """On a Dask worker, have a range done by the process of this thread."""
    job, worker = PackedJob(*fields), _of_thread.worker
    if worker and worker.reason_to_kill:  # perhaps while it was idle
        worker.close()
    if worker is None or worker.death:
        _alive.difference_update([old for old in list(_alive) if old.death])
        worker = _of_thread.worker = SpawnedWorker()
        _alive.add(worker)
    _at_work[worker] = job.name
    try:
        return worker.do(job, request)
    finally:
        del _at_work[worker]


def watch_memory(host: Any, name: str) -> None:
    """Hold a Dask worker and our processes together to its limit. Dask counts only its own."""
    import psutil
    from tornado.ioloop import PeriodicCallback

    def check_memory() -> None:
        limit, sizes = host.memory_manager.memory_limit, {}
        for worker in list(_alive):
            with suppress(psutil.NoSuchProcess):
                if not worker.death:
                    sizes[worker] = psutil.Process(worker.process.pid).memory_info().rss
        if limit and sizes and psutil.Process().memory_info().rss + sum(sizes.values()) > limit:
            largest = max(sizes, key=sizes.__getitem__)
            largest.reason_to_kill = f"over Dask's memory_limit of {limit // 10**6} MB"
            largest.kill()

    host.periodic_callbacks[name] = PeriodicCallback(
        check_memory, _MILLISECONDS_BETWEEN_MEMORY_CHECKS
    )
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
