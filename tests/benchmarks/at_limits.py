"""
Under a cap of 4 GB, work near the limits gives its answer, and work past them a quick refusal.

Each call has a process of its own. The group ``refusals`` tries only the greatest size of each
case. The group ``limits`` descends to an answer, which takes hours; ``CASES="paths rank"`` keeps
the cases that have one of these words.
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
SECONDS_TO_REFUSE = 2.5


class Outcome(NamedTuple):
    size: int
    verdict: str
    seconds: float
    gigabytes: float
    message: str

    def __str__(self):
        return f"{self.size} {self.verdict} in {self.seconds:.1f} s, {self.gigabytes:.2f} GB"


def attempt(work, n):
    """In a new process: print the verdict on one call, its seconds of CPU, and the peak memory."""
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (PATIENCE, PATIENCE))
    (case,) = (case for case in CASES if case.work == work)
    began, message = sum(os.times()[:4]), ""  # with the seconds of any workers
    try:
        verdict = "answered" if case.call(int(n)) else "WRONG"
    except ValueError as error:
        verdict, message = "refused", " ".join(str(error).split())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 10**9
    print(verdict, sum(os.times()[:4]) - began, peak, message, sep="\t")


def tried(case, n):
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # its threads reserve much of the cap
    command = [sys.executable, __file__, case.work, str(n)]
    run = subprocess.run(command, capture_output=True, text=True, env=environment)
    if run.returncode:
        said = (run.stdout + run.stderr).strip().splitlines() or [f"status {run.returncode}"]
        return Outcome(n, "DIED", float("nan"), float("nan"), said[-1])
    verdict, seconds, peak, message = run.stdout.splitlines()[-1].split("\t")
    return Outcome(n, verdict, float(seconds), float(peak), message)


def is_quick_refusal(outcome):
    is_clear = "limits." in outcome.message and len(outcome.message) < LONGEST_MESSAGE
    return outcome.verdict == "refused" and is_clear and outcome.seconds < SECONDS_TO_REFUSE


def descend(case):
    refused = []
    for n in case.sizes:
        if (last := tried(case, n)).verdict != "refused":
            break
        refused.append(last)
    met = last.verdict == "answered" and refused and all(map(is_quick_refusal, refused))
    shown = [last, *sorted(refused, key=lambda refusal: refusal.seconds)[-1:], *refused[-1:]]
    figures = "; ".join(dict.fromkeys(map(str, shown)))
    return Row(case.work, figures, "an answer in 4 GB, and past it quick refusals", bool(met))


def chosen():
    words = os.environ.get("CASES", "").split()
    return [case for case in CASES if not words or any(word in case.work for word in words)]


def refusals():
    for case in chosen():
        outcome = tried(case, case.sizes[0])
        figures = f"{outcome}: {outcome.message[:LONGEST_MESSAGE]}"
        yield Row(case.work, figures, "a refusal in 2 s", is_quick_refusal(outcome))


def limits():
    return map(descend, chosen())


limits.on_request = True
GROUPS = [refusals, limits]

if __name__ == "__main__":
    attempt(*sys.argv[1:])
