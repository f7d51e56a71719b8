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
from typing import IO, Any, NamedTuple

from sage_schroder.functions.origins import users_modules
from sage_schroder.sweeps.jobs import Job, SweepError
from sage_schroder.sweeps.ranges import Outcome, run_range
from sage_schroder.sweeps.walks import Listed, Walk
from sage_schroder.sweeps.witnesses import Summons
from sage_schroder.sweeps.workers.randomness import repeatably
from sage_schroder.sweeps.workers.shipping import Courier, unpack

NEW_JOB, RANGE = b"J", b"R"
"""The first byte of a message to a worker."""

SEED_BYTES = 16
"""The seed of the sweep stands before each request."""


class Request(NamedTuple):
    """A range. Its ``elements`` come with it, unless the set can start at any rank."""

    start: int
    stop: int
    elements: list[Any] | None
    summons: Summons | None


def send(stream: IO[bytes], message: bytes) -> None:
    """Write a message after its length."""
    stream.write(len(message).to_bytes(8) + message)
    stream.flush()


def receive(stream: IO[bytes]) -> bytes:
    """Read a message, or raise an ``EOFError`` if the other process has ended."""
    header = stream.read(8)
    message = stream.read(length := int.from_bytes(header))
    if len(header) < 8 or len(message) < length:
        raise EOFError
    return message


def serve(requests: IO[bytes], replies: IO[bytes], job: Any, courier: Courier) -> None:
    """Answer until the other process ends. A new job is answered by nothing, or by its error."""
    lasting = set(sys.modules)
    while True:
        try:
            message = receive(requests)
        except EOFError:
            return
        if message.startswith(RANGE):
            reply = _answer(job, courier, message[1:])
        else:
            for name in dict(users_modules()).keys() - lasting:  # it may have been edited since
                del sys.modules[name]
            try:
                (job, courier), reply = _load(*pickle.loads(message[1:])), b""
            except Exception as error:
                reply = f"{type(error).__name__}: {error}".encode(errors="replace")
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        send(replies, reply)


def _load(path: list[str], folder: str, settings: bytes, payload: bytes) -> tuple[Job, Courier]:
    sys.path[:] = path
    os.chdir(folder)
    importlib.invalidate_caches()
    prompt = pickle.loads(settings)
    prompt.apply()
    loaded = unpack(payload)
    prompt.set_variables()
    return loaded


def _answer(job: Job, courier: Courier, message: bytes) -> bytes:
    """Return the outcome of a range, or the exception to raise in its place."""
    seed, message = int.from_bytes(message[:SEED_BYTES]), message[SEED_BYTES:]
    try:
        outcome = repeatably(partial(_run, job, courier, message), job, seed)
    except BaseException as error:
        return _failure(error, courier)
    try:
        return courier.dumps((outcome, None))
    except Exception as error:
        return _failure(SweepError(f"a worker cannot send its result back: {error}"), courier)


def _run(job: Job, courier: Courier, message: bytes) -> Outcome:
    """Read the request anew at each try, since a function may change its element."""
    start, stop, elements, summons = courier.loads(message)
    if elements is not None:
        job.walk = Walk(Listed(elements, start))
    return run_range(job, job.empty(), start, stop, summons)


def _failure(error: BaseException, courier: Courier) -> bytes:
    traceback = "".join(format_exception(error.__cause__ or error))
    try:
        courier.loads(reply := courier.dumps((error, traceback)))
    except Exception:
        reply = courier.dumps((SweepError(f"{type(error).__name__}: {error}"), traceback))
    return reply
