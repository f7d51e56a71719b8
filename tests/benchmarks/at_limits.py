"""
Under a cap of 4 GB, a call at each limit gives its answer, and one past it a quick refusal.

Each call has a process of its own, and all of them take some hours. To try only some:
``LIMITS="STEPS AVOIDERS" make bench ONLY=limits``.
"""

import os
import resource
import subprocess
import sys
from typing import NamedTuple

from limit_cases import CASES
from measure import Row

MEMORY = 4_000_000 * 1024  # as ulimit -v 4000000
PATIENCE = 3600  # the seconds of CPU for one process
LONGEST_MESSAGE = 500


class Outcome(NamedTuple):
    size: int
    verdict: str
    seconds: float
    gigabytes: float
    message: str

    def __str__(self):
        return f"{self.size} {self.verdict} in {self.seconds:.1f} s, {self.gigabytes:.2f} GB"


def attempt(limit, work, n):
    """In a new process: print the verdict on one call, its seconds of CPU, and the peak memory."""
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (PATIENCE, PATIENCE))
    (case,) = (case for case in CASES if (case.limit, case.work) == (limit, work))
    began, message = sum(os.times()[:4]), ""  # with the seconds of any workers
    try:
        verdict = "answered" if case.call(int(n)) else "WRONG"
    except ValueError as error:
        verdict, message = "refused", " ".join(str(error).split())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 10**9
    print(verdict, sum(os.times()[:4]) - began, peak, message, sep="\t")


def tried(case, n):
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # its threads reserve much of the cap
    command = [sys.executable, __file__, case.limit, case.work, str(n)]
    run = subprocess.run(command, capture_output=True, text=True, env=environment)
    if run.returncode:
        said = (run.stdout + run.stderr).strip().splitlines() or [f"status {run.returncode}"]
        return Outcome(n, "DIED", float("nan"), float("nan"), said[-1])
    verdict, seconds, peak, message = run.stdout.splitlines()[-1].split("\t")
    return Outcome(n, verdict, float(seconds), float(peak), message)


def descend(case):
    refusals = []
    for n in case.descent():
        if (last := tried(case, n)).verdict != "refused":
            break
        refusals.append(last)
    met = (
        last.verdict == "answered"
        and any(case.cause() in refusal.message for refusal in refusals[:1])
        and all(r.seconds < case.seconds and len(r.message) < LONGEST_MESSAGE for r in refusals)
    )
    shown = [last, *sorted(refusals, key=lambda refusal: refusal.seconds)[-1:], *refusals[-1:]]
    shown += [] if met else [o.message[:LONGEST_MESSAGE] for o in (*refusals[:1], last)]
    target = f"an answer in 4 GB, and past it a refusal in {case.seconds} s"
    figures = "; ".join(filter(None, dict.fromkeys(map(str, shown))))
    return Row(f"{case.limit}: {case.work}", figures, target, met)


def limits():
    names = os.environ.get("LIMITS", "").split()
    if unknown := set(names) - {case.limit for case in CASES}:
        sys.exit(f"unknown limit {', '.join(unknown)}")
    return (descend(case) for case in CASES if case.limit in names or not names)


limits.on_request = True
GROUPS = [limits]

if __name__ == "__main__":
    attempt(*sys.argv[1:])
