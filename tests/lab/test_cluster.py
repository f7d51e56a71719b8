"""Sweeps on a real scheduler with separate workers, all on the loopback address."""

import operator
import os
import subprocess
import sys
import time

import psutil
import pytest
from distributed import Client
from sage.combinat.permutation import Permutations
from sage.rings.integer_ring import ZZ

from sage_schroder import SchroderPaths, SeparablePermutations, bijections, lab


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    common = ["--scheduler-file", folder / "scheduler.json", "--host", "127.0.0.1"]
    common += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    worker = ["worker", "--no-nanny", "--nthreads", "2", "--local-directory", folder]
    processes = [
        subprocess.Popen(
            [sys.executable, "-m", "dask", *command, *common], stderr=subprocess.DEVNULL
        )
        for command in (["scheduler", "--port", "0"], worker, worker)
    ]
    try:
        with Client(scheduler_file=str(folder / "scheduler.json"), timeout=120) as connected:
            connected.wait_for_workers(2, timeout=120)
            yield connected
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_results_are_those_of_one_core(client, tmp_path):
    P = SeparablePermutations(7)
    for Q in (P, Permutations(6), SeparablePermutations(7, avoiding=["321"]), SchroderPaths(2, 5)):
        listed = lab.map_reduce(Q, lambda w: [w], operator.add, ["start"], client=client)
        assert listed == ["start", *Q]
    t = ZZ["s,t"].gen(1)
    total = lab.map_reduce(P, lambda w: t ** w.iar(), operator.add, client=client)
    assert total == P.generating_polynomial("iar")(t)
    names = "iar", "major_index"
    assert P.distribution(*names, client=client, checkpoint=tmp_path / "c") == P.distribution(
        *names
    )
    claim = lambda w: w.major_index() != 13  # noqa: E731
    assert lab.counterexample(P, claim, client=client) == lab.counterexample(P, claim) is not None
    assert bijections.rho(7, 2).verify(client=client) is True


def test_the_threads_of_a_worker_take_turns_in_sage(client, tmp_path):
    def alone(path):
        occupied = tmp_path / str(os.getpid())
        occupied.mkdir()  # raises if another thread is here
        time.sleep(0.002)
        occupied.rmdir()
        return 1

    assert lab.map_reduce(SchroderPaths(5), alone, operator.add, client=client) == 394


def test_an_error_comes_back_with_its_element(client):
    with pytest.raises(
        lab.SweepError, match="ZeroDivisionError on the element UUUUUDDDDD"
    ) as failure:
        lab.map_reduce(SchroderPaths(5), lambda p: 1 // (p.height() - 5), max, client=client)
    assert failure.value.element == SchroderPaths(5).last()


def test_a_worker_that_dies_costs_only_time(client, tmp_path):
    P, marker = SchroderPaths(7), str(tmp_path / "died")
    fatal = P[3000]

    def word(path):
        if path == fatal and not os.path.exists(marker):
            os.mkdir(marker)
            os._exit(1)
        return str(path)

    assert lab.map_reduce(P, word, operator.add, client=client) == "".join(map(str, P))
    assert os.path.exists(marker)


def test_local_workers_listen_on_loopback_only_and_leave_nothing():
    me = psutil.Process()
    before = set(me.children(recursive=True))

    def listening(path):
        if str(path) != "HHH":
            return set()
        root = psutil.Process().parent().parent()
        sockets = [c for p in (root, *root.children(recursive=True)) for c in p.net_connections()]
        return {c.laddr.ip for c in sockets if c.status == "LISTEN"}

    assert lab.map_reduce(SchroderPaths(3), listening, operator.or_, workers=2) == {"127.0.0.1"}
    assert set(me.children(recursive=True)) <= before


def test_functions_typed_at_the_sage_prompt_reach_the_workers():
    session = """
shift = 1/2
def weight(p): return 2^p.area() + shift

print("agree:", lab.map_reduce(SchroderPaths(5), weight, operator.add, workers=2) == sum(map(weight, SchroderPaths(5))))
"""  # noqa: E501
    command = [sys.executable, "-m", "sage_schroder.prompt"]
    assert (
        "agree: True"
        in subprocess.run(command, input=session, capture_output=True, text=True).stdout
    )


def test_refusals():
    for options in ({"workers": 0}, {"client": "tcp://here"}, {"client": 1, "workers": 1}):
        with pytest.raises(ValueError, match="workers|client"):
            SchroderPaths(2).distribution("area", **options)
