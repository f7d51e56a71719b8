"""
The program of a worker: read a request, do the range, write the reply.

It runs in the main thread of a process of its own. Sage is not safe for threads, and PARI crashes
in any thread but the one that started it.
"""

import importlib
import os
import pickle
import sys
from functools import partial
from traceback import format_exception
from typing import IO, NamedTuple

from sage_schroder.functions.origins import users_modules
from sage_schroder.sweeps.jobs import Job, SweepError
from sage_schroder.sweeps.ranges import RangeResult, run_range
from sage_schroder.sweeps.walks import Listed, Walk
from sage_schroder.sweeps.witnesses import WitnessRequest
from sage_schroder.sweeps.workers.randomness import repeatably
from sage_schroder.sweeps.workers.serialization import Serializer, unpack


class PackedJob(NamedTuple):
    """A job for a process that is no copy of the user's. It travels through Dask as a tuple."""

    name: str
    settings: bytes
    job: bytes


class RangeRequest(NamedTuple):
    """A range. Its ``elements`` come with it, unless the set can start at any rank."""

    start: int
    stop: int
    elements: list[object] | None
    witnesses: WitnessRequest | None


class NewJob(NamedTuple):
    """Tells a worker to change its job, with the ``sys.path`` and the folder of its parent."""

    packed: PackedJob
    path: list[str]
    folder: str


PackedRange = tuple[int, bytes]
"""The seed of the sweep, and a :class:`RangeRequest` as the job's serializer wrote it."""


def send(stream: IO[bytes], message: NewJob | PackedRange | bytes) -> None:
    """Write a message for ``pickle.load``."""
    pickle.dump(message, stream)
    stream.flush()


def serve(requests: IO[bytes], replies: IO[bytes], job: Job | None, serializer: Serializer) -> None:
    """Answer until the other process ends. A new job is answered by nothing, or by its error."""
    lasting = set(sys.modules)
    while True:
        try:
            message = pickle.load(requests)
        except (EOFError, pickle.UnpicklingError):
            return
        if isinstance(message, NewJob):
            for name in dict(users_modules()).keys() - lasting:  # it may have been edited since
                del sys.modules[name]
            try:
                (job, serializer), reply = _load(message), b""
            except Exception as error:
                reply = f"{type(error).__name__}: {error}".encode(errors="replace")
        else:
            assert job
            reply = _answer(job, serializer, *message)
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        send(replies, reply)


def _load(message: NewJob) -> tuple[Job, Serializer]:
    sys.path[:] = message.path
    os.chdir(message.folder)
    importlib.invalidate_caches()
    settings = pickle.loads(message.packed.settings)
    settings.apply()
    loaded = unpack(message.packed.job)
    settings.set_variables()
    return loaded


def _answer(job: Job, serializer: Serializer, seed: int, request: bytes) -> bytes:
    """Return the result on a range, or the exception to raise in its place."""
    try:
        result = repeatably(partial(_run, job, serializer, request), job, seed)
    except BaseException as error:
        return _failure(error, serializer)
    try:
        return serializer.dumps((result, None))
    except Exception as error:
        return _failure(SweepError(f"a worker cannot send its result back: {error}"), serializer)


def _run(job: Job, serializer: Serializer, request: bytes) -> RangeResult:
    """Read the request anew at each try, since a function may change its element."""
    start, stop, elements, witnesses = serializer.loads(request)
    if elements is not None:
        job.walk = Walk(Listed(elements, start))
    return run_range(job, job.empty(), start, stop, witnesses)


def _failure(error: BaseException, serializer: Serializer) -> bytes:
    traceback = "".join(format_exception(error.__cause__ or error))
    try:
        serializer.loads(reply := serializer.dumps((error, traceback)))
    except Exception:
        reply = serializer.dumps((SweepError(f"{type(error).__name__}: {error}"), traceback))
    return reply
