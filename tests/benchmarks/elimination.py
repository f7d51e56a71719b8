"""Equations from the set on, and subclasses beside Tilings. Times are the processor's."""

import json
import subprocess
import venv
from pathlib import Path
from time import process_time

from measure import Row

from sage_schroder import (
    DiSkTrees,
    LatticePaths,
    SchroderPaths,
    SeparablePermutations,
    Statistic,
    lab,
)

HERE = Path(__file__).parent
PEER = HERE.parents[1] / "build" / "tilings"
PATIENCE = 30
"""The seconds that Tilings gets for one class."""


def timed(work):
    """Time the first run, since a set remembers its answers."""
    began = process_time()
    result = work()
    return process_time() - began, result


def equation(name, limit, make, *statistics):
    taken, found = timed(lambda: make().equation(*statistics))
    return Row(name, f"{taken:.2f} s, degree {found.degree()}", f"{limit} s", taken < limit)


def avoiding(*patterns):
    return lambda: SeparablePermutations(avoiding=list(patterns))


def equations():
    everything = SeparablePermutations
    yield equation("separable permutations", 1, everything)
    for pattern in ("231", "2143", "1342", "13254"):
        yield equation(f"avoiding {pattern}", 1, avoiding(pattern))
    yield equation("descents", 1, everything, "number_of_descents")
    yield equation("iar, comp, descents", 1, everything, "iar", "comp", "number_of_descents")
    yield equation("paths by the factor UH", 1, SchroderPaths, Statistic("number_of_factors", "UH"))
    yield equation("peaks of permutations", 5, everything, "number_of_peaks")
    for up, down, limit in (2, -3, 1), (2, -5, 5), (3, -4, 60):
        yield equation(f"steps {up} and {down}", limit, LatticePaths([(1, up), (1, down)]))
    for length in (4, 5):
        patterns = [list(w) for w in SeparablePermutations(length)]
        taken, slowest = max((timed(lambda p=p: avoiding(p)().equation())[0], p) for p in patterns)
        name = f"the slowest of the {len(patterns)} separable patterns of length {length}"
        yield Row(name, f"{taken:.2f} s, for {''.join(map(str, slowest))}", "60 s", taken < 60)


def proofs():
    T = DiSkTrees()
    claims = [("riop", "rpop", "number_of_minus_nodes"), ("iop", "rpop", "number_of_minus_nodes")]
    for a, b, *rest in [*claims, ("riop", "pop")]:
        taken, proof = timed(
            lambda s=(a, b, *rest), t=(b, a, *rest): lab.equidistributed(T, s, T, t)
        )
        met = proof.is_proved() and taken < 5
        yield Row(f"the symmetry of {a} and {b}", f"{taken:.2f} s", "5 s", met)
    patterns = SeparablePermutations(4)
    taken, classes = timed(lambda: lab.wilf_classes(patterns, "iar", separable=True))
    figures = f"{taken:.2f} s, {len(classes)} classes"
    yield Row("the patterns of length 4 by iar", figures, "60 s", taken < 60)


def run_tilings(basis, length):
    python = PEER / "bin" / "python"
    if not python.exists():
        venv.create(PEER, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "-q", "tilings==4.1.*"], check=True)
    command = [python, "-I", HERE / "peers" / "with_tilings.py", "_".join(basis), str(length)]
    try:
        output = subprocess.run(
            command, stdout=subprocess.PIPE, timeout=PATIENCE, check=True
        ).stdout
    except subprocess.TimeoutExpired as late:
        output = late.stdout or b""
    return {key: value for line in output.splitlines() for key, value in json.loads(line).items()}


def beside(name, ours, theirs, agree=True):
    peer = f"no answer in {PATIENCE} s" if theirs is None else f"{theirs:.2f} s"
    figures = f"{ours:.3f} s; Tilings {peer}{'' if agree else '; THE COUNTS DIFFER'}"
    return Row(name, figures, "faster than Tilings", agree and ours < (theirs or PATIENCE))


def tilings():
    length = 100
    for pattern in ("231", "2143", "1342", "1324", "13254"):
        peer = run_tilings([pattern] if len(pattern) < 4 else ["2413", "3142", pattern], length)
        P = SeparablePermutations(length, avoiding=[pattern])
        taken, count = timed(P.cardinality)
        name, agree = (
            f"count the avoiders of {pattern} at {length}",
            peer.get("count", count) == count,
        )
        yield beside(name, taken, peer.get("counting"), agree)
        taken, _ = timed(avoiding(pattern)().equation)
        yield beside(f"their equation, for {pattern}", taken, peer.get("solving"))


GROUPS = [equations, proofs, tilings]
