"""
The file that lets a sweep go on after an interruption.

Its lines are ``sage-schroder checkpoint VERSION``, the SHA-256 of the rest of the file, and a JSON
object with the job's fingerprint, the digests that the run itself changed, the rank reached and
whether it is finished. The rest is the pickled result on the ranks before that one and, from
format 2, a pickle of the witnesses.
"""

import json
import os
import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from io import BytesIO
from pathlib import Path
from time import perf_counter
from typing import Any, Generic, Self

from sage.sets.set import Set_object_enumerated

from sage_schroder.sweeps.fingerprints import UnreadableError, digest, fingerprint
from sage_schroder.sweeps.jobs import Job, Result
from sage_schroder.sweeps.old_fingerprints import old_digest, old_fingerprint
from sage_schroder.sweeps.old_results import may_mix_numbers
from sage_schroder.sweeps.walks import Listed, Walk
from sage_schroder.sweeps.witnesses import Witness, Witnesses

_TITLE = b"sage-schroder checkpoint "
_VERSION = 3
_WORK_PER_SAVE = 5


class _Throttle:
    """Between two turns, the sweep works for ``ratio`` times as long as the last one took."""

    def __init__(self, ratio: float) -> None:
        self.ratio, self.next_turn = ratio, 0.0

    def is_due(self) -> bool:
        return perf_counter() >= self.next_turn

    @contextmanager
    def turn(self) -> Iterator[None]:
        began = perf_counter()
        yield
        self.next_turn = began + (1 + self.ratio) * (perf_counter() - began)


class Checkpoint(Generic[Result]):
    """A context in which results are noted; the latest is in the file when the context ends."""

    def __init__(self, path: Path, job: Job[Result]) -> None:
        self.path, self.job = path, job
        try:
            self.fingerprint = fingerprint(job)
        except UnreadableError as error:
            raise ValueError(
                f"a checkpoint could not tell whether this job changes: {error}"
            ) from None
        self.changed: dict[str, str] = {}
        """The digests that differ after the run, such as that of a dictionary which it fills."""
        self.witnesses = Witnesses()
        self.order: list[bytes] = []
        """The digests of the elements of a ``Set``, whose order differs between processes."""
        self.latest: tuple[int, bool, bytes] | None = None
        self.is_written = True
        self.noting, self.writing = _Throttle(_WORK_PER_SAVE), _Throttle(_WORK_PER_SAVE)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self.latest:
            self._write()  # first, since a second Ctrl-C may end the reading of the variables
            self._note_changed_variables()
            self._write()

    def resume(self, is_remote: bool) -> tuple[Result, int, bool]:
        """
        Return the stored result, rank and whether it is finished; or start a new file.

        If the job ``is_remote``, a function may fail on this machine, and still be the same.
        """
        if not self.path.exists() or not self.path.stat().st_size:
            return self._start()
        version, header, body = self._read()
        if version == _VERSION:
            self._compare(self.fingerprint, header["job"], header["changed"])
            self.fingerprint, self.changed = header["job"], header["changed"]
        else:
            self._compare_with_old_format(version, header["job"])
        rank, finished, pickles = int(header["rank"], 16), header["finished"], BytesIO(body)
        result = pickle.load(pickles)
        if version == 1:
            if isinstance(self.job.parent, Set_object_enumerated) and not finished:
                return self._start()  # nothing says which of its elements were taken in
            self._arrange()
            if not finished:
                self._compare_numbers(version, result, rank)
            return result, rank, finished
        rows, self.witnesses.repeatable, self.order = pickle.load(pickles)
        self.witnesses.kept = [Witness(*row) for row in rows]
        self._arrange(old_digest if version == 2 else digest)
        if version == 2 and not finished:
            self._compare_numbers(version, result, rank)
        if difference := self.witnesses.difference(self.job, is_remote):
            raise self._refusal(f"is from a different job: {difference}")
        if finished and not self.job.is_settled(result) and any(self.job.walk.elements_at([rank])):
            raise self._refusal("is from a different job: the set has more elements")
        self.latest = rank, finished, self._body(result)
        return result, rank, finished

    def note(self, result: Result, rank: int, finished: bool = False) -> None:
        """Record a result at once, since a reduction may go on to change it in place."""
        if not (finished or self.noting.is_due()):
            return
        with self.noting.turn():
            self.latest, self.is_written = (rank, finished, self._body(result)), False
        if self.writing.is_due():
            with self.writing.turn():
                self._write()

    def _body(self, result: Result) -> bytes:
        evidence = list(map(tuple, self.witnesses.kept)), self.witnesses.repeatable, self.order
        return pickle.dumps(result, protocol=5) + pickle.dumps(evidence, protocol=5)

    def _compare(self, now: dict[str, str], before: dict[str, str], after: dict[str, str]) -> None:
        """Each thing must be as the first run found it, or as the last one left it."""
        for name, value in now.items():
            if value not in (before.get(name), after.get(name)):
                raise self._refusal(f"is from a different job: {name} differs")

    def _compare_with_old_format(self, version: int, stored: dict[str, str]) -> None:
        now, incomplete = old_fingerprint(self.job, version)
        self._compare({name: now[name] for name in now if name in stored}, stored, {})
        # Those formats dropped each variable that the run changed.
        for name in [*incomplete, *(name for name in now if name not in stored)]:
            raise self._refusal(
                f"is in format {version}, which cannot show that {name} is unchanged: "
                "start a new file, or finish this one with the release that wrote it"
            )

    def _compare_numbers(self, version: int, result: Result, rank: int) -> None:
        if may_mix_numbers(self.job, result, rank, has_witnesses=version > 1):
            raise self._refusal(
                f"is in format {version}, from a release in which a quotient of two statistics "
                "was a float and not a rational, and the result could mix the two: "
                "start a new file, or finish this one with the release that wrote it"
            )

    def _start(self) -> tuple[Result, int, bool]:
        self._arrange()
        self.note(self.job.initial(), 0)  # what cannot be written should fail before the work
        # A copy, since the witnesses need the initial value as it was.
        return pickle.loads(pickle.dumps(self.job.initial())), 0, False

    def _arrange(self, stored_digest: Callable[[object], bytes] = digest) -> None:
        """Give a ``Set`` the order that it had when the file was started."""
        job = self.job
        if isinstance(job.parent, Set_object_enumerated):
            named = [(stored_digest(element), element) for element in job.parent]
            self.order = self.order or [name for name, _ in named]
            waiting: dict[bytes, list[int]] = {}
            for rank, name in reversed(list(enumerate(self.order))):
                waiting.setdefault(name, []).append(rank)
            named.sort(key=lambda pair: (waiting.get(pair[0]) or [len(self.order)]).pop())
            job.walk = Walk(Listed([element for _, element in named]))
            if stored_digest is not digest:
                self.order = [digest(element) for _, element in named]
        job.first_element = next(job.walk.onward_from(0), None)

    def _note_changed_variables(self) -> None:
        with suppress(UnreadableError):  # then the next call is refused, and told why
            now = fingerprint(self.job)
            changed = {name: now[name] for name in now if now[name] != self.fingerprint.get(name)}
            if changed != self.changed:
                self.changed, self.is_written = changed, False

    def _read(self) -> tuple[int, dict[str, Any], bytes]:
        versions = {b"%s%d\n" % (_TITLE, version): version for version in range(1, _VERSION + 1)}
        with self.path.open("rb") as file:
            title = file.readline(100)
            if not title.startswith(_TITLE):
                raise self._refusal("is damaged, or is not a checkpoint")
            if title not in versions:
                raise self._refusal("is damaged, or has the format of a later release")
            checksum, content = file.readline(), file.read()
        # Format 1 left its title out of the sum.
        if checksum != _checksum(title * (versions[title] > 1) + content):
            raise self._refusal("is damaged")
        line, _, body = content.partition(b"\n")
        return versions[title], json.loads(line), body

    def _write(self) -> None:
        if self.is_written or not self.latest:
            return
        rank, finished, body = self.latest
        header = {
            "job": self.fingerprint,
            "changed": self.changed,
            "rank": hex(rank),
            "finished": finished,
        }
        title, content = b"%s%d\n" % (_TITLE, _VERSION), json.dumps(header).encode() + b"\n" + body
        draft = self.path.with_name(f".{self.path.name}.{os.getpid()}.part")
        try:
            with draft.open("wb") as file:
                file.write(title + _checksum(title + content) + content)
                file.flush()
                os.fsync(file.fileno())
            os.replace(draft, self.path)
        finally:
            draft.unlink(missing_ok=True)
        self.is_written = True

    def _refusal(self, reason: str) -> ValueError:
        return ValueError(f"the checkpoint {self.path} {reason}; it was left as it is")


def _checksum(content: bytes) -> bytes:
    return sha256(content).hexdigest().encode() + b"\n"
