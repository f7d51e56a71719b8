"""
The process of one worker: a copy of this one, or a new Python that is sent its jobs.

The executors of ``concurrent.futures`` do not serve: they cannot start inside a worker of Dask's,
which is a daemon, and a new process of theirs runs the user's script again.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
import warnings
from abc import ABC, abstractmethod
from contextlib import suppress
from typing import IO, NamedTuple, NoReturn

import flint

from sage_schroder.sweeps.jobs import Job
from sage_schroder.sweeps.workers.serialization import Serializer
from sage_schroder.sweeps.workers.serving import NewJob, PackedJob, PackedRange, send, serve

# The replies take over the standard output before anything can print.
_PROGRAM = """
import os, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)
sys.path[:] = sys.argv[1:]
from sage_schroder.sweeps.workers import serving
signal.signal(signal.SIGINT, signal.SIG_IGN)
serving.serve(requests, replies, None, serving.Serializer())
"""


class WorkerDeath(NamedTuple):
    """Stands for the reply to a range that was not done."""

    cause: str
    at_work: bool
    """Whether the worker died on this range, and not before it."""


class LoadFailure(NamedTuple):
    """Stands for the reply of a worker that cannot do the job at all."""

    cause: str


Reply = bytes | WorkerDeath | LoadFailure


class Worker(ABC):
    """A process that does one range at a time. Ctrl-C is for its parent, which then stops it."""

    requests: IO[bytes]
    replies: IO[bytes]
    death: str | None = None
    reason_to_kill: str | None = None

    @abstractmethod
    def kill(self) -> None:
        """End the process, from any thread."""

    @abstractmethod
    def wait(self) -> int:
        """Return the exit code of the process; for a signal, minus its number."""

    def close(self) -> None:
        """End the process and free its pipes, once no thread waits for a reply."""
        if self.death is None:
            self.kill()
            code = self.wait()
            of_signal = signal.strsignal(-code) if code < 0 else None
            self.death = self.reason_to_kill or of_signal or f"exit code {code}"
            for stream in (self.requests, self.replies):
                with suppress(OSError):
                    stream.close()

    def ask(self, message: NewJob | PackedRange) -> bytes | WorkerDeath:
        """Return the reply to a message."""
        if self.death:
            return WorkerDeath(self.death, at_work=False)
        try:
            send(self.requests, message)
            return pickle.load(self.replies)
        except (EOFError, pickle.UnpicklingError, OSError):
            self.close()
            return WorkerDeath(str(self.death), at_work=True)


class ForkedWorker(Worker):
    """Starts at once, with all that was set or computed here. Fork in the thread that runs Sage."""

    def __init__(self, job: Job, serializer: Serializer) -> None:
        (theirs_in, ours_out), (ours_in, theirs_out) = os.pipe(), os.pipe()
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        # Ctrl-C must not throw the copy back into the caller's program.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        # The copy would have FLINT's pool without its threads, and wait for them for ever.
        threads, flint.ctx.threads = flint.ctx.threads, 1
        try:
            # The other threads, a notebook's say, hold no lock that a range needs.
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                self.pid = os.fork()
            if self.pid == 0:
                _serve_in_a_copy(job, serializer, (theirs_in, theirs_out), (ours_in, ours_out))
            self.requests, self.replies = os.fdopen(ours_out, "wb"), os.fdopen(ours_in, "rb")
        finally:
            flint.ctx.threads = threads
            os.close(theirs_in)
            os.close(theirs_out)
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def kill(self) -> None:
        if self.death is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)

    def wait(self) -> int:
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


def _serve_in_a_copy(
    job: Job, serializer: Serializer, pipes: tuple[int, int], parents_pipes: tuple[int, int]
) -> NoReturn:
    try:
        for pipe in parents_pipes:
            os.close(pipe)
        requests, replies = os.fdopen(pipes[0], "rb"), os.fdopen(pipes[1], "wb")
        # A process that the job forks would hide this one's death by keeping the pipe open.
        os.register_at_fork(after_in_child=replies.close)
        gc.freeze()  # a collection would write to every page, and so copy it
        # Share neither NumPy's random numbers nor the sessions of GAP, Maxima and the like.
        if numpy := sys.modules.get("numpy.random"):
            numpy.seed()
        if interfaces := sys.modules.get("sage.interfaces.quit"):
            interfaces.invalidate_all()
        serve(requests, replies, job, serializer)
    finally:
        os._exit(1)


class SpawnedWorker(Worker):
    """A new Python, for Dask and where a fork is not safe. It can go from job to job."""

    def __init__(self) -> None:
        pipe, command = subprocess.PIPE, [sys.executable, "-c", _PROGRAM, *sys.path]
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe)
        assert self.process.stdin and self.process.stdout
        self.requests, self.replies = self.process.stdin, self.process.stdout
        self.job_name: str | None = None

    def kill(self) -> None:
        self.process.kill()

    def wait(self) -> int:
        return self.process.wait()

    def do(self, job: PackedJob, request: PackedRange) -> Reply:
        """Return the reply to a range of this job."""
        if job.name != self.job_name and not self.death:
            self.job_name = None
            if reply := self.ask(NewJob(job, sys.path, os.getcwd())):
                return LoadFailure(
                    reply.cause if isinstance(reply, WorkerDeath) else reply.decode()
                )
            self.job_name = job.name
        return self.ask(request)
