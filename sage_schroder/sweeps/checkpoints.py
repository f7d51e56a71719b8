"""
The file that lets a sweep go on after an interruption.

Its lines are ``sage-schroder checkpoint VERSION``, the SHA-256 of all that follows, and a JSON
object with the job's fingerprint, the rank reached and whether it is finished. The rest is the
pickled result on the ranks before that one.
"""

import json
import os
import pickle
from hashlib import sha256
from pathlib import Path
from time import perf_counter
from typing import Any

from sage_schroder.arguments import quote
from sage_schroder.sweeps.fingerprints import fingerprint
from sage_schroder.sweeps.jobs import Job

_TITLE = b"sage-schroder checkpoint "
_VERSION = 1
_WORK_PER_SAVE = 20
"""Between two saves, the sweep works for at least this many times as long as the last one took."""


class Checkpoint:
    """A context in which results are noted; the latest is in the file when the context ends."""

    def __init__(self, path: Any, job: Job) -> None:
        if not isinstance(path, (str, os.PathLike)):
            raise ValueError(f"checkpoint must be a path, not {quote(path)}")
        self.path, self.job = Path(path).expanduser().resolve(), job
        self.fingerprint = fingerprint(job)
        self.unwritten: bytes | None = None
        self.next_note = self.next_write = 0.0

    def __enter__(self) -> "Checkpoint":
        return self

    def __exit__(self, *_: Any) -> None:
        self._write()

    def resume(self, initial: Any) -> tuple[Any, int, bool]:
        """Return the stored result, rank and whether it is finished; or start a new file."""
        if not self.path.exists():
            if not self.path.parent.is_dir():
                raise self._refusal("cannot be written: its folder does not exist")
            self.note(initial, 0)  # a path that cannot be written should fail before the work
            return initial, 0, False
        if not self.path.is_file():
            raise self._refusal("is not a file")
        with self.path.open("rb") as file:
            title = file.readline(100)
            if not title.startswith(_TITLE):
                raise self._refusal("is damaged, or is not a checkpoint")
            if title != b"%s%d\n" % (_TITLE, _VERSION):
                raise self._refusal("is damaged, or has the format of a later release")
            digest, body = file.readline(), file.read()
        if digest != sha256(body).hexdigest().encode() + b"\n":
            raise self._refusal("is damaged")
        line, _, result = body.partition(b"\n")
        header = json.loads(line)
        for name, value in header["job"].items():
            if self.fingerprint.get(name) != value:
                raise self._refusal(f"is from a different job: {name} differs")
        self.fingerprint = header["job"]
        return pickle.loads(result), int(header["rank"], 16), header["finished"]

    def note(self, result: Any, rank: int, finished: bool = False) -> None:
        """Record a result at once, since a reduction may go on to change it in place."""
        began = perf_counter()
        if began < self.next_note and not finished:
            return
        # A variable that the run itself changes, such as a cache, is no part of the job.
        now = fingerprint(self.job, wanted=self.fingerprint)
        self.fingerprint = {
            name: value
            for name, value in self.fingerprint.items()
            if now.get(name) == value or not name.startswith(("the variable", "the state"))
        }
        header = {"job": self.fingerprint, "rank": hex(rank), "finished": finished}
        self.unwritten = json.dumps(header).encode() + b"\n" + pickle.dumps(result, protocol=5)
        noted = perf_counter()
        self.next_note = noted + max(_WORK_PER_SAVE * (noted - began - 0.005), 0)
        if noted >= self.next_write:
            self._write()
            self.next_write = noted + _WORK_PER_SAVE * (perf_counter() - noted)

    def _write(self) -> None:
        if self.unwritten is None:
            return
        draft = self.path.with_name(f".{self.path.name}.{os.getpid()}.part")
        try:
            with draft.open("wb") as file:
                digest = sha256(self.unwritten).hexdigest().encode()
                file.write(b"%s%d\n%s\n%s" % (_TITLE, _VERSION, digest, self.unwritten))
                file.flush()
                os.fsync(file.fileno())
            os.replace(draft, self.path)
        finally:
            draft.unlink(missing_ok=True)
        self.unwritten = None

    def _refusal(self, reason: str) -> ValueError:
        return ValueError(f"the checkpoint {self.path} {reason}; it was left as it is")
