"""
Share the ranges of a job among Dask workers.

Sage can be imported for the first time only in a main thread, and Dask unpickles and runs tasks
in other threads, on the scheduler too. So a plugin imports the package on each worker, and jobs and
results travel as bytes, inside functions that are pickled by value.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from tempfile import TemporaryDirectory
from time import perf_counter, sleep
from traceback import format_exception
from typing import Any

from sage_schroder.arguments import quote
from sage_schroder.environment import require
from sage_schroder.sweeps.jobs import Job, Stages, SweepError
from sage_schroder.sweeps.pacing import next_length

_PURPOSE = "running on workers"
_LOOPBACK = "127.0.0.1"
_latest = threading.local()
_in_sage = threading.Lock()
"""Sage is not safe for threads: two that build a category at once corrupt its classes."""

# Dask watches itself many times a second, which takes a tenth of a small machine.
_QUIET = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.admin.system-monitor.gil.enabled": False,
    "distributed.scheduler.work-stealing-interval": "1s",
    "distributed.worker.memory.monitor-interval": "10s",
}


@contextmanager
def local_client(workers: int) -> Iterator[Any]:
    """
    Run a cluster on the loopback address, with no dashboard.

    The workers are commands of their own: as children of ``multiprocessing`` they would run the
    user's script again.
    """
    distributed = require("dask", _PURPOSE)
    import dask.config

    with ExitStack() as stack:
        stack.enter_context(dask.config.set(_QUIET))
        folder = stack.enter_context(TemporaryDirectory(ignore_cleanup_errors=True))
        cluster = stack.enter_context(
            distributed.LocalCluster(
                n_workers=0,
                host=_LOOPBACK,
                dashboard_address=None,
                scheduler_kwargs={"dashboard": False, "dashboard_address": f"{_LOOPBACK}:0"},
                silence_logs=50,
            )
        )
        log = stack.enter_context(open(os.path.join(folder, "log"), "w+", errors="replace"))
        options = f"--host {_LOOPBACK} --no-dashboard --nthreads 1 --memory-limit 0".split()
        options += ["--dashboard-address", f"{_LOOPBACK}:0", "--death-timeout", "60"]
        process = subprocess.Popen(
            [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
            + [*options, "--nworkers", str(workers), "--local-directory", folder],
            env=_worker_environment(),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,  # Ctrl-C is for this process, which then stops the workers
        )
        stack.callback(_stop, process)
        client = stack.enter_context(distributed.Client(cluster, set_as_default=False))
        while len(client.nthreads()) < workers:
            if process.poll() is not None:
                log.seek(0)
                raise RuntimeError(f"the workers did not start:\n{log.read()[-2000:]}")
            sleep(0.05)
        yield client


def _worker_environment() -> dict[str, str]:
    settings = {
        "DASK_" + key.upper().replace(".", "__").replace("-", "_"): str(value)
        for key, value in _QUIET.items()
    }
    path = os.pathsep.join(map(os.path.abspath, sys.path))
    return {**os.environ, **settings, "PYTHONPATH": path}


def _stop(process: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError):
        os.killpg(process.pid, 9)
    process.wait()


def run_range(payload: bytes, start: int, stop: int) -> bytes:
    """Do one range on a worker. The job is kept between ranges, with its place in the set."""
    with _in_sage:
        return _run_range(payload, start, stop)


def _run_range(payload: bytes, start: int, stop: int) -> bytes:
    from sage_schroder.sweeps.shipping import dumps  # it needs the extra

    if getattr(_latest, "payload", None) != payload:
        _latest.job, _latest.payload = pickle.loads(payload), payload
    began = perf_counter()
    try:
        outcome = _latest.job.advance(_latest.job.empty(), start, stop)[0]
    except SweepError as error:
        return dumps((error, "".join(format_exception(error.__cause__)), 0.0))
    return dumps((outcome, None, perf_counter() - began))


def _prepare(client: Any) -> Any:
    """Load the package on the workers, present and future. Return the function for a task."""
    distributed = require("dask", _PURPOSE)
    if not isinstance(client, distributed.Client):
        raise ValueError(f"client must be a dask.distributed.Client, not {quote(client)}")

    class ImportSage(distributed.WorkerPlugin):  # type: ignore[name-defined]
        name, idempotent = "sage-schroder", True

        def setup(self, worker: Any) -> None:
            __import__("sage_schroder")

    def sage_schroder_range(*arguments: Any) -> bytes:
        from sage_schroder.sweeps.cluster import run_range

        return run_range(*arguments)

    client.register_plugin(ImportSage())
    return sage_schroder_range


def on_client(client: Any, job: Job, result: Any, start: int) -> Stages:
    """Yield the result so far and the rank reached, merging the ranges in their order."""
    task = _prepare(client)
    from sage_schroder.sweeps.shipping import dumps  # it needs the extra

    payload, total = dumps(job), int(job.parent.cardinality())
    running: deque[tuple[Any, int, int]] = deque()
    length = 16
    try:
        while (running or start < total) and not job.is_settled(result):
            window = 3 * max(sum(client.nthreads().values()), 1)
            while len(running) < window and start < total:
                stop = start + min(length, -((start - total) // window))
                future = client.submit(task, payload, start, stop, pure=False)
                running.append((future, start, stop))
                start = stop
            future, low, high = running[0]
            outcome, traceback, seconds = pickle.loads(future.result())
            running.popleft()
            if traceback is not None:
                outcome.add_note(f"On the worker:\n{traceback}")
                raise outcome
            length = next_length(high - low, seconds, growth=16)
            result = job.merge(result, outcome)
            yield result, high
    finally:
        client.cancel([future for future, _, _ in running])
