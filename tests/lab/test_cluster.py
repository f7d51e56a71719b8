"""Workers give what one core gives: forked, new, or under a scheduler on the loopback address."""

import functools
import importlib
import multiprocessing
import operator
import os
import runpy
import signal
import subprocess
import sys
import threading
import time
import types
import warnings
from contextlib import suppress

import flint
import psutil
import pytest
from distributed import Client
from sage.combinat.partition import Partitions
from sage.combinat.permutation import Permutations
from sage.combinat.subset import Subsets
from sage.misc.cachefunc import cached_function, cached_method
from sage.misc.prandom import randrange
from sage.misc.randstate import seed
from sage.rings.integer_ring import ZZ
from sage.sets.set import Set

from sage_schroder import (
    RecursiveStatistic,
    SchroderPaths,
    SeparablePermutations,
    bijections,
    lab,
    limits,
)
from sage_schroder.sweeps import pacing
from sage_schroder.sweeps.workers import cluster, pools, scheduling


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    """A client, and what starts its one worker. Each process takes seconds to import Sage."""
    folder, processes = tmp_path_factory.mktemp("cluster"), []
    common = ["--scheduler-file", folder / "scheduler.json", "--host", "127.0.0.1"]
    common += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

    def start(*command):
        command = [sys.executable, "-m", "dask", *command, *common]
        processes.append(psutil.Popen(command, stderr=subprocess.DEVNULL))

    @functools.cache
    def start_worker():
        start("worker", "--nthreads", "2", "--memory-limit", "1200MB", "--local-directory", folder)

    start("scheduler", "--port", "0")
    try:
        with Client(scheduler_file=str(folder / "scheduler.json"), timeout=120) as connected:
            yield connected, start_worker
    finally:
        for process in [p for top in processes for p in (top, *top.children(recursive=True))]:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        for process in processes:
            process.wait()


@pytest.fixture(scope="module")
def client(scheduler):
    connected, start_worker = scheduler
    start_worker()
    connected.wait_for_workers(1, timeout=120)
    return connected


@pytest.fixture(params=["workers", "client"])
def shared(request):
    if request.param == "workers":
        return {"workers": 2}
    return {"client": request.getfixturevalue("client")}


def listed(Q, function, **options):
    return lab.map_reduce(Q, lambda x: [function(x)], operator.add, [], **options)


def test_a_client_with_no_workers_says_so_and_waits(scheduler, monkeypatch):
    """It is the first to use the cluster, whose worker it starts."""
    (idle, start_worker), said = scheduler, []
    monkeypatch.setattr(scheduling, "_SECONDS_BETWEEN_COUNTS", 0.05)
    with warnings.catch_warnings(action="always", category=RuntimeWarning):
        warnings.showwarning = lambda text, *_: said.append(str(text)) or start_worker()
        assert lab.map_reduce(SchroderPaths(6), "area", operator.add, client=idle) == 8330
    assert sum("no workers" in text for text in said) == 1
    # As with a plain Client(), multiprocessing would refuse to start a process there.
    assert list(idle.run(lambda: multiprocessing.current_process().daemon).values()) == [True]


def test_results_are_those_of_one_core(shared, tmp_path):
    P, words = SeparablePermutations(7), Set(map(str, SchroderPaths(4)))
    for Q in (
        *(P, SeparablePermutations(7, avoiding=["321"]), SchroderPaths(2, 5)),
        *(Permutations(6), words, Subsets(Set("abcdefg")), Set([])),
    ):
        assert listed(Q, lambda x: x, **shared) == list(Q)
    t = ZZ["s,t"].gen(1)
    total = lab.map_reduce(P, lambda w: t ** w.iar(), operator.add, **shared)
    assert total == P.generating_polynomial("iar")(t)
    names, file = ("iar", "major_index"), tmp_path / "c"
    for _ in range(2):
        assert P.distribution(*names, **shared, checkpoint=file) == P.distribution(*names)
    claim = lambda w: w.major_index() != 13  # noqa: E731
    assert lab.counterexample(P, claim, **shared) == lab.counterexample(P, claim) is not None
    assert bijections.rho(7, 2).verify(**shared) is True


def test_what_was_set_at_the_prompt_holds_on_workers(shared, monkeypatch):
    def settings(partition):
        return str(partition), limits.SECONDS, limits.MEMORY, sys.getrecursionlimit()

    Q, plain = Partitions(6), listed(Partitions(6), settings)
    with monkeypatch.context() as patch:
        patch.setattr(limits, "SECONDS", 17)
        patch.setattr(limits, "MEMORY", float("inf"))
        Partitions.options(display="exp")
        try:
            assert listed(Q, settings, **shared) == list(map(settings, Q)) != plain
        finally:
            Partitions.options._reset()
    assert listed(Q, settings, **shared) == plain


def test_a_system_that_cannot_fork(monkeypatch, tmp_path):
    monkeypatch.setattr(pools, "CAN_FORK", False)
    monkeypatch.delattr(os, "killpg")
    monkeypatch.delattr(os, "fork")
    monkeypatch.setattr(limits, "SECONDS", 17)
    script = types.ModuleType("__main__")
    script.__file__ = str(tmp_path / "script.py")
    (tmp_path / "script.py").write_text("raise SystemExit('the script was run again')")
    monkeypatch.setitem(sys.modules, "__main__", script)
    Q, broken = Partitions(12), tmp_path / "broken"
    power = cached_function(lambda k: 2**k)

    def value(x):
        print(x)
        return power(x[0]) // (len(x) < 12 or not broken.exists()), limits.SECONDS

    broken.touch()
    with pytest.raises(lab.SweepError, match=r"ZeroDivisionError on the element \[1, 1, "):
        listed(Q, value, workers=1, checkpoint=tmp_path / "c")
    broken.unlink()
    assert listed(Q, value, workers=1, checkpoint=tmp_path / "c") == [(2 ** x[0], 17) for x in Q]


@pytest.mark.parametrize("platform, forks", [("linux", True), ("darwin", False), ("win32", False)])
def test_only_linux_forks(platform, forks, monkeypatch):
    monkeypatch.setattr(sys, "platform", platform)
    assert runpy.run_path(pools.__file__)["CAN_FORK"] is forks


def test_a_fork_does_not_wait_for_flints_threads(monkeypatch):
    def square(path):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(60)  # a worker that hangs dies
        return int((flint.fmpz_poly([3**2000] * 2000) ** 2)[0] == 9**2000)

    monkeypatch.setattr(flint.ctx, "threads", 2)
    assert lab.map_reduce(SchroderPaths(1), square, operator.add, workers=2) == 2
    assert flint.ctx.threads == 2


def test_own_modules_are_as_they_are_here(shared, tmp_path, monkeypatch):
    P, source = SchroderPaths(4), tmp_path / "own_weights.py"
    monkeypatch.syspath_prepend(tmp_path)  # a worker takes its path from the machine that it is on
    if "client" in shared:
        shared["client"].run(lambda folder=str(tmp_path): sys.path.insert(0, folder))
    for statistic in ("area", "height"):
        source.write_text(f"FACTOR = 1\ndef weight(p): return FACTOR * p.{statistic}()")
        monkeypatch.delitem(sys.modules, "own_weights", raising=False)
        module = importlib.import_module("own_weights")
        module.FACTOR = 3
        assert listed(P, module.weight, **shared) == list(map(module.weight, P))


def test_cached_functions_reach_the_workers(shared):
    @cached_function
    def fibonacci(n):
        return fibonacci(n - 1) + fibonacci(n - 2)

    fibonacci.set_cache(0, 0)
    fibonacci.set_cache(1, 1)

    @cached_function(key=tuple)
    def total(entries):
        return sum(entries)

    @functools.cache
    def factorial(n):
        return n * factorial(n - 1) if n else 1

    class Weigher:
        @cached_method
        def weigh(self, n):
            return n + 1

    def value(path, weigher=Weigher()):  # noqa: B008
        area = path.area()
        return fibonacci(area), total([area, 1]), factorial(area), weigher.weigh(area)

    P = SchroderPaths(4)
    assert listed(P, value, **shared) == list(map(value, P))


def test_a_function_may_name_the_object_that_holds_it(shared, tmp_path):
    P = SchroderPaths(4)

    def mirror(path):
        return mirroring.codomain()(str(path)[::-1].translate(str.maketrans("UD", "DU")))

    mirroring = bijections.Bijection(P, P, mirror, mirror, statistics=[("area", "area")])
    for _ in range(2):
        assert mirroring.verify(**shared, checkpoint=tmp_path / "c") is True


def test_subsets_and_statistics_that_hold_lambdas(shared, tmp_path):
    def run(weight, **options):
        times = cached_function(lambda a, b: weight * a * b)
        inv = RecursiveStatistic(
            point=0,
            direct=lambda a, b: inv(a) + inv(b),
            skew=lambda a, b: inv(a) + inv(b) + times(a.size(), b.size()),
        )
        Q = P.where(lambda w: w[0] < w[-1]).where(inv, lambda value: value % 3 == 0)
        return listed(Q, lambda w: (w, inv(w)), **options)

    P, file = SeparablePermutations(6), tmp_path / "c"
    expected = [(w, w.length()) for w in P if w[0] < w[-1] and w.length() % 3 == 0]
    assert sorted(first := run(1)) == sorted(expected)
    assert run(1, **shared, checkpoint=file) == run(1, **shared, checkpoint=file) == first
    with pytest.raises(ValueError, match="different job"):
        run(2, checkpoint=file)


def test_a_result_is_of_the_users_own_class(shared):
    class Box:
        def size(self):
            return 1

    method = Box.size
    assert {type(box) for box in listed(SchroderPaths(4), lambda p: Box(), **shared)} == {Box}
    assert Box.size is method


def test_functions_run_in_the_main_thread_as_pari_needs(shared):
    def in_main_thread(path):
        return threading.get_native_id() == os.getpid()

    assert set(listed(SchroderPaths(4), in_main_thread, **shared)) == {True}


DRAWS = {
    "Python's generator": lambda p: randrange(10**30),
    "GMP's": lambda p: ZZ.random_element(10**30),
    "now one and now the other": lambda p: (
        ZZ.random_element(10**30) if p.height() == 3 else randrange(10**30)
    ),
}


@pytest.mark.parametrize("name", DRAWS)
def test_random_numbers_follow_the_seed_however_the_work_is_shared(name, client, monkeypatch):
    def drawn(number, **options):
        with seed(number):
            return listed(SchroderPaths(4), DRAWS[name], **options)

    first = drawn(1, workers=2)
    monkeypatch.setattr(pacing, "FIRST_LENGTH", 5)
    assert drawn(1, workers=1) == drawn(1, client=client) == first
    assert len({*first, *drawn(2, workers=2)}) == 2 * 90


def test_two_sweeps_draw_different_numbers():
    first, second = (listed(SchroderPaths(2), DRAWS["GMP's"], workers=1) for _ in range(2))
    assert len({*first, *second}) == 12


def test_an_error_comes_back_with_its_element(shared):
    with pytest.raises(
        lab.SweepError, match="ZeroDivisionError on the element UUUUUDDDDD"
    ) as failure:
        lab.map_reduce(SchroderPaths(5), lambda p: 1 // (p.height() - 5), max, **shared)
    assert failure.value.element == SchroderPaths(5).last()


def test_an_error_after_the_counterexample_does_not_count(shared):
    P = SchroderPaths(4)
    for Q in (P, P.map(lambda p: P[P.rank(p) // (P.rank(p) < 12)])):
        assert lab.counterexample(Q, lambda p: 1 // (10 - P.rank(p)) < 1, **shared) == P[9]


def test_other_failures_name_their_cause(shared):
    P = SchroderPaths(5)
    with pytest.raises(lab.SweepError, match="TypeError in combining .* two of its own results"):
        lab.map_reduce(P, "area", operator.add, [], **shared)
    with pytest.raises(lab.SweepError, match="cannot send its result back: .*generator"):
        listed(P, lambda p: (step for step in p), **shared)


def test_a_job_that_a_cluster_cannot_take(client):
    P, lock = SchroderPaths(3), threading.Lock()
    with pytest.raises(lab.SweepError, match="cannot be sent to workers: .*lock"):
        listed(P, lambda p: lock.locked(), client=client)

    class Absent:
        def __reduce__(self):
            return __import__, ("a_module_of_this_machine",)

    with pytest.raises(lab.SweepError, match="cannot load the job: .*a_module_of_this_machine"):
        listed(P, lambda p, absent=Absent(): 1, client=client)  # noqa: B008


def test_a_worker_that_dies_costs_only_time(shared, tmp_path):
    P, marker = SchroderPaths(7), str(tmp_path / "died")
    fatal = P[3000]

    def word(path):
        if path == fatal and not os.path.exists(marker):
            os.mkdir(marker)
            os._exit(1)
        return str(path)

    assert lab.map_reduce(P, word, operator.add, **shared) == "".join(map(str, P))
    assert os.path.exists(marker)


@pytest.mark.parametrize("Q", [SchroderPaths(7), Permutations(6)], ids=["ours", "Sage's"])
def test_an_element_that_kills_workers_is_named(Q):
    fatal = Q[700]
    with pytest.raises(lab.SweepError, match=r"a worker died \(Killed.*\) on the element") as error:
        listed(Q, lambda x: x == fatal and os.kill(os.getpid(), signal.SIGKILL), workers=2)
    assert error.value.element == fatal


def test_local_workers_open_no_socket_and_leave_nothing():
    me = psutil.Process()
    before, files = set(me.children(recursive=True)), me.num_fds()
    sockets = {c.laddr for c in me.net_connections()}
    opened = lambda p: {c.laddr for c in psutil.Process().net_connections()} - sockets  # noqa: E731
    assert lab.map_reduce(SchroderPaths(2), opened, operator.or_, workers=2) == set()
    first = SchroderPaths(5).first()
    assert lab.counterexample(SchroderPaths(5), lambda p: p != first and time.sleep(999), workers=2)
    assert set(me.children(recursive=True)) <= before
    assert me.num_fds() <= files


def test_each_outage_of_a_cluster_is_told(client, monkeypatch):
    monkeypatch.setattr(scheduling, "_SECONDS_BETWEEN_COUNTS", 0)
    counts = iter([1, 0, 0, 1, 0])
    monkeypatch.setattr(cluster.DaskPool, "size", lambda self: next(counts, 1))
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("default", RuntimeWarning)  # as at the prompt
        assert lab.map_reduce(SchroderPaths(6), "area", operator.add, client=client) == 8330
    assert sum("no workers" in str(warning.message) for warning in said) == 2


def test_a_worker_with_another_python_is_sent_nothing(client, monkeypatch):
    versions = client.get_versions()
    address = max(versions["workers"])
    versions["workers"][address]["host"]["python"] = "3.9.18.final.0"
    monkeypatch.setattr(client, "get_versions", lambda: versions)
    monkeypatch.setattr(client, "register_plugin", lambda *_, **__: pytest.fail("it was sent"))
    with pytest.raises(lab.SweepError, match=f"the worker at {address} has Python 3.9, "):
        listed(SchroderPaths(2), str, client=client)


def test_dasks_memory_limit_holds_for_our_processes(client):
    def greedy(path):
        hoard = b"x" * 10**9
        time.sleep(20)
        return len(hoard)

    with pytest.raises(lab.SweepError, match=r"memory_limit of 1200 MB\) on the element UD"):
        listed(SchroderPaths(1, hills=1), greedy, client=client)


def test_the_death_of_dasks_own_workers_is_a_sweep_error(client):
    """It is the last to use the cluster, which it ends."""
    client.run_on_scheduler(lambda dask_scheduler: setattr(dask_scheduler, "allowed_failures", 0))
    ours = set(client.run(os.getpid).values())

    def fatal(path):
        if os.getppid() in ours:
            os.kill(os.getppid(), signal.SIGKILL)
        os._exit(1)

    with pytest.raises(lab.SweepError, match="the cluster failed on the ranks .* KilledWorker"):
        listed(SchroderPaths(1, hills=1), fatal, client=client)


def test_functions_typed_at_the_sage_prompt_reach_the_workers():
    session = """
shift = 1/2
@cached_function
def power(k): return 2*power(k - 1) if k else 1

def weight(p): return power(p.area()) + shift

print("agree:", lab.map_reduce(SchroderPaths(5), weight, operator.add, workers=2) == sum(map(weight, SchroderPaths(5))))
"""  # noqa: E501
    command = [sys.executable, "-m", "sage_schroder.prompt"]
    assert (
        "agree: True"
        in subprocess.run(command, input=session, capture_output=True, text=True).stdout
    )
