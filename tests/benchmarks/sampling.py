"""Large samples from systems, beside usainboltz. Times are the processor's."""

import json
import subprocess
import venv
from pathlib import Path
from statistics import mean
from time import process_time

from measure import Row
from sage.misc.randstate import set_random_seed

from sage_schroder import (
    GeneratingTree,
    LatticePaths,
    PermutationClass,
    RecursiveFamily,
    SchroderPaths,
    SeparablePermutations,
)

HERE = Path(__file__).parent
PEER = HERE.parents[1] / "build" / "usainboltz"
SAMPLES = 10
"""The time of a Boltzmann sampler is random, so this many are averaged."""

PATHS = {"path": {"empty": "", "level": "L{path}", "arch": "U{path}D{path}"}}
Motzkin = RecursiveFamily("Motzkin paths", PATHS)


def timed(work, *arguments, **options):
    began = process_time()
    result = work(*arguments, **options)
    return process_time() - began, result


def peak_megabytes():
    """Of the process so far, which includes what FLINT holds. Only Linux tells."""
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((int(line.split()[1]) // 1024 for line in lines if line.startswith("VmHWM")), 0)


def exact_samples():
    set_random_seed(0)
    n, peaks = 10**5, {"number_of_peaks": 3}
    for name, P, weights in [
        ("Motzkin paths", Motzkin(n), None),
        ("separable permutations that avoid 1342", SeparablePermutations(n, avoiding="1342"), None),
        ("Schröder paths, by 3^peaks", SchroderPaths(n), peaks),
        ("Duchon's paths", LatticePaths([2, -3])(n), None),
        ("nodes of West's tree", GeneratingTree(2, "(k) -> (3)...(k+1)(k+1)")(n), None),
        ("permutations that avoid 123", PermutationClass(n, avoiding="123"), None),
        ("Motzkin paths", Motzkin(10 * n), None),
    ]:
        first, later = (timed(P.random_element, weights=weights)[0] for _ in range(2))
        peak = peak_megabytes()
        figures = f"{first:.2f} s, then {later:.2f} s each; the process has reached {peak} MB"
        yield Row(f"{name}, size {P.n}", figures, "30 s and 2 GB", first < 30 and peak < 2000)


def run_usainboltz(low, high):
    python = PEER / "bin" / "python"
    if not python.exists():
        venv.create(PEER, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "-q", "usainboltz==0.2.1", "ecos"], check=True)
    script = HERE / "peers" / "with_usainboltz.py"
    command = [python, "-I", "-W", "ignore", script, str(low), str(high), str(SAMPLES)]
    return json.loads(subprocess.check_output(command).splitlines()[-1])


def boltzmann():
    """The built-in Schröder paths have a formula, so here they are a family of one's own."""
    set_random_seed(0)
    n = 10**6

    def mean_time(S):
        return mean(timed(S.random_element, size=n, tolerance=0.1)[0] for _ in range(SAMPLES))

    ours = mean_time(RecursiveFamily("Schröder paths", PATHS, {"L": 1, "U": 1})())
    theirs = mean(run_usainboltz(9 * n // 10, 11 * n // 10))
    figures = f"{ours:.2f} s; usainboltz {theirs:.2f} s, without its tuning"
    yield Row("a Schröder path of size 10^6, within 10%", figures, "3x", theirs >= 3 * ours)
    taken = mean_time(SeparablePermutations(avoiding="1342"))
    yield Row("a separable permutation that avoids 1342, too", f"{taken:.2f} s", "3 s", taken < 3)
    writing, text = timed(str, path := Motzkin(n).random_element())
    reading, again = timed(Motzkin(), text)
    figures = f"{reading:.2f} s; written in {writing:.2f} s"
    yield Row("read a Motzkin path of 10^6 steps", figures, "1 s", reading < 1 and again == path)


GROUPS = [exact_samples, boltzmann]
