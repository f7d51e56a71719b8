"""A run goes on from where it was, and a file that does not fit is left alone."""

import fcntl
import io
import itertools
import json
import operator
import os
import pty
import signal
import struct
import subprocess
import sys
import termios
from collections import Counter

import pytest
from sage.combinat.permutation import Permutations

from sage_schroder import SchroderPaths, SeparablePermutations, Statistic, bijections, lab
from sage_schroder.support import progress
from sage_schroder.sweeps import checkpoints, jobs, pacing, ranges

P = SchroderPaths(6)


@pytest.fixture
def file(tmp_path):
    return tmp_path / "progrès du calcul.ckpt"


@pytest.mark.parametrize("failure", [KeyboardInterrupt, OSError])
def test_an_interrupted_run_counts_each_object_once(file, failure, monkeypatch):
    # What is lost would otherwise depend on the clock.
    monkeypatch.setattr(checkpoints, "_WORK_PER_SAVE", 0)
    monkeypatch.setattr(pacing, "next_length", lambda length, seconds: 100)
    calls, fatal = [], [P[1500]]

    def listed(path):
        calls.append(path)
        if path in fatal:
            fatal.clear()
            raise failure
        return [str(path)]

    with pytest.raises((KeyboardInterrupt, lab.SweepError)):
        lab.map_reduce(P, listed, operator.iadd, [], checkpoint=file)
    for left in (306 + 100, 0):
        calls.clear()
        assert lab.map_reduce(P, listed, operator.iadd, [], checkpoint=file) == list(map(str, P))
        assert len(set(calls)) <= left + 501  # the others are witnesses
    assert os.listdir(file.parent) == [file.name]


def test_a_killed_run_goes_on_in_a_new_process(file, tmp_path):
    script = tmp_path / "job.py"
    script.write_text("""
import os, sys, time
from sage_schroder import SchroderPaths
def area(path):
    print(path, file=sys.stderr)
    if str(path) == os.environ["FATAL"]:
        os.kill(os.getpid(), 9)
    if len(os.environ["FATAL"]) > 1:
        time.sleep(0.002)
    return path.area()
print(SchroderPaths(6).distribution(area, checkpoint=sys.argv[1]))
""")

    def run(fatal):
        command, env = [sys.executable, script, file], {**os.environ, "FATAL": fatal}
        return subprocess.run(command, env=env, capture_output=True, text=True)

    assert run(str(P[1500])).returncode == -9
    second = run("-")
    assert second.stdout.strip() == str(P.distribution("area"))
    assert len(set(second.stderr.split())) < 1806


def scaled(factor):
    return lambda path: factor * path.area()


def test_a_different_job_is_refused(file):
    expected = lab.map_reduce(P, scaled(2), operator.add, checkpoint=file)
    before = file.read_bytes()
    for other, cause in [
        (lambda: lab.map_reduce(P, scaled(3), operator.add, checkpoint=file), "variable factor"),
        (
            lambda: lab.map_reduce(P, lambda p: p.height(), operator.add, checkpoint=file),
            "map_function",
        ),
        (lambda: lab.map_reduce(P, scaled(2), max, checkpoint=file), "reduce_function"),
        (lambda: lab.map_reduce(P, scaled(2), operator.add, 1, checkpoint=file), "reduce_init"),
        (
            lambda: lab.map_reduce(SchroderPaths(5), scaled(2), operator.add, checkpoint=file),
            "the set",
        ),
        (lambda: lab.counterexample(P, scaled(2), checkpoint=file), "kind of job"),
    ]:
        with pytest.raises(ValueError, match=f"different job: .*{cause}"):
            other()
        assert file.read_bytes() == before
    assert lab.map_reduce(P, scaled(2), operator.add, checkpoint=file) == expected


def test_other_maps_and_arguments_are_different_jobs(tmp_path):
    Q = SeparablePermutations(5)
    for name, run in {
        "maps": lambda i, **kw: (bijections.hills_to_iar, bijections.hills_to_iar_direct)[i](
            4
        ).verify(**kw),
        "patterns": lambda i, **kw: Q.distribution(
            Statistic("number_of_occurrences", ("12", "21")[i]), **kw
        ),
    }.items():
        assert run(0, checkpoint=tmp_path / name) == run(0, checkpoint=tmp_path / name) == run(0)
        with pytest.raises(ValueError, match="different job"):
            run(1, checkpoint=tmp_path / name)


def test_a_damaged_file_is_refused(file, rng):
    P.distribution("area", checkpoint=file)
    good = file.read_bytes()
    places = rng.sample(range(len(good)), 40)
    damaged = [good[: i + 1] for i in places if i + 1 < len(good)] + [
        good[:i] + bytes([good[i] ^ 1]) + good[i + 1 :] for i in places
    ]
    damaged.append(good.replace(b"checkpoint 3", b"checkpoint 1"))
    for content in [b"my notes\n", good + b"\n", good.replace(b"\n", b"\r\n"), *damaged]:
        file.write_bytes(content)
        with pytest.raises(ValueError, match="damaged"):
            P.distribution("area", checkpoint=file)
        assert file.read_bytes() == content
    for path, cause in (
        (file.parent, "not a file"),
        (file.parent / "no" / "such", "does not exist"),
    ):
        with pytest.raises(ValueError, match=cause):
            P.distribution("area", checkpoint=path)


def test_an_empty_file_is_a_new_checkpoint(file):
    file.touch()
    assert lab.map_reduce(P, "area", operator.add, checkpoint=file) == 8330
    assert stored_rank(file) == 1806


def stored_rank(file):
    return int(json.loads(file.read_bytes().split(b"\n")[2])["rank"], 16)


@pytest.mark.parametrize("workers", [None, 2])
@pytest.mark.parametrize("Q", [SchroderPaths(7), Permutations(7)], ids=["ours", "Sage's"])
def test_work_is_saved_when_elements_turn_slow(file, monkeypatch, Q, workers):
    """The clock stands still, but for a tenth of a second at each slow element."""
    now, elements = [0.0], list(Q)
    slow, last = set(elements[3000:3300]), elements[3200]
    for module in (jobs, ranges):
        monkeypatch.setattr(module, "perf_counter", lambda: now[0])
    monkeypatch.setattr(checkpoints, "_WORK_PER_SAVE", 0)

    def claim(x):
        now[0] += 0.1 * (x in slow)
        if x == last:
            raise KeyboardInterrupt
        return True

    with pytest.raises(KeyboardInterrupt):
        lab.counterexample(Q, claim, checkpoint=file, workers=workers)
    assert 3190 <= stored_rank(file) <= 3200


def test_a_job_in_parts_is_cut_short_only_between_them(monkeypatch):
    now = itertools.count()
    for module in (jobs, ranges):
        monkeypatch.setattr(module, "perf_counter", lambda: next(now) / 2)

    class InTens(jobs.Count):
        def advance(self, result, start, stop):
            while start < stop and not self.is_overdue():
                result, start = super().advance(result, start, start + 10)
            return result, start

    outcome = ranges.run_range(InTens(P, [str]), Counter(), 5, 105, None)
    assert (outcome.reached, list(outcome.result)) == (15, [(str(path),) for path in P[5:15]])


def test_a_set_keeps_its_order_in_another_process(file, tmp_path):
    script = tmp_path / "job.py"
    script.write_text("""
import operator, os, sys
from sage_schroder import SchroderPaths, lab
from sage.sets.set import Set
S = Set(SchroderPaths(6).list())
def listed(path):
    if path == os.fatal:
        raise KeyboardInterrupt
    return [str(path)]
os.fatal = list(S)[900] if sys.argv[2] == "1" else None
print(*S, flush=True)
print(*lab.map_reduce(S, listed, operator.add, checkpoint=sys.argv[1], workers=int(sys.argv[2])))
""")

    def run(seed):
        command, env = [sys.executable, script, file, seed], {**os.environ, "PYTHONHASHSEED": seed}
        return subprocess.run(command, env=env, capture_output=True, text=True).stdout.splitlines()

    [first_order] = run("1")
    assert 0 < stored_rank(file) <= 900
    second_order, result = run("2")
    assert result == first_order != second_order


ENDLESS = """
from sage_schroder import SchroderPaths
SchroderPaths(25).distribution("area", algorithm="enumerate")
"""


def test_a_terminal_sees_a_bar_and_ctrl_c_is_answered():
    terminal, device = pty.openpty()
    fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", 24, 120, 0, 0))
    with subprocess.Popen([sys.executable, "-c", ENDLESS], stderr=device, stdout=device) as process:
        os.close(device)
        shown = b""
        try:
            while b"%|" not in shown or b"<" not in shown:
                shown += os.read(terminal, 1000)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) != 0
        finally:
            process.kill()
            os.close(terminal)


def test_only_a_terminal_sees_a_bar(monkeypatch):
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_SHOWING", 0)
    for is_terminal in (False, True):
        monkeypatch.setattr(sys, "stderr", stream := io.StringIO())
        stream.isatty = lambda answer=is_terminal: answer
        assert lab.map_reduce(P, "area", operator.add) == 8330
        assert bool(stream.getvalue()) is is_terminal


def test_a_few_long_elements_are_swept_with_a_checkpoint(file):
    few = SchroderPaths(125, hills=124)
    assert few.distribution("number_of_valleys", checkpoint=file) == {122: 123, 123: 2}
    assert file.exists()
