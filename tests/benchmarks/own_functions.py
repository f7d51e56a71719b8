"""A user's own functions under ``@compiled``, beside the same functions run by Python."""

import os
import tempfile
import time
from pathlib import Path

from measure import Row, drain, in_turn, megabytes
from sage.repl.preparse import preparse

from sage_schroder import SchroderPaths, SeparablePermutations, compiled, lab
from sage_schroder.sets.arrays import arrays
from sage_schroder.support.environment import SAGE_ENVIRONMENT

TYPED = """
def big_descents(w):
    return sum(1 for i in range(len(w) - 1) if w[i] > w[i + 1] + 1)

def inversions(w):
    return sum(w[i] > w[j] for i in range(len(w)) for j in range(i + 1, len(w)))

def records(w):
    return sum(1 for i in range(len(w)) if all(x < w[i] for x in w[:i]))

def excedances_and_displacement(w):
    return sum(w[i] > i + 1 for i in range(len(w))), max(abs(w[i] - i - 1) for i in range(len(w)))

def odd_peaks(path):
    height = count = 0
    for i in range(len(path) - 1):
        height += path[i]
        if path[i] == 1 and path[i + 1] == -1 and height % 2 == 1:
            count += 1
    return count

def descents_match_the_inverse(w):
    "The permutation has as many descents as its inverse."
    seen = inverse_descents = 0
    for x in w:
        inverse_descents += seen >> x & 1
        seen |= 1 << (x - 1)
    return inverse_descents == sum(a > b for a, b in zip(w, w[1:]))
"""


def as_at_the_prompt():
    names = {}
    exec(
        f"from {SAGE_ENVIRONMENT} import *\n{preparse(TYPED)}",
        names,
    )
    return names


def compiled_functions():
    """Python's time is that of the undecorated function, on a slice from the middle of the set."""
    names, permutations, paths = as_at_the_prompt(), SeparablePermutations(13), SchroderPaths(12)
    rise = {"U": 1, "H": 0, "D": -1}
    for name in "big_descents inversions records excedances_and_displacement odd_peaks".split():
        P, plain = paths if name == "odd_peaks" else permutations, names[name]
        total, sample, fast = int(P.cardinality()), 20000, compiled(plain)
        if P is paths:
            plain = lambda path, f=plain: f([rise[step] for step in path])  # noqa: E731

        def in_python(P=P, plain=plain, middle=total // 2, sample=sample):
            drain(map(plain, P.iterator_range(middle, middle + sample)))

        ours, python = in_turn(lambda P=P, fast=fast: P.distribution(fast), in_python)
        each, other = ours / total, python / sample
        figures = f"{each * 1e9:.0f} ns, Python {other * 1e9:.0f} ns: {other / each:.0f} times"
        yield Row(f"{name} on {P}", figures, "100 times", other >= 100 * each)


def numpy_rows():
    for P in (SeparablePermutations(13), SchroderPaths(12)):
        work = lambda P=P: drain(arrays(P))  # noqa: E731
        each = in_turn(work)[0] / int(P.cardinality())
        figures = f"{each * 1e9:.0f} ns a row; {megabytes(work)}"
        yield Row(f"arrays() of {P}", figures, "22 ns", each <= 22e-9)


def headline():
    """The claim holds for all separable permutations, and fails for 2413. Ten minutes at most."""
    claim = compiled(as_at_the_prompt()["descents_match_the_inverse"])
    assert not claim([2, 4, 1, 3])
    P = SeparablePermutations(int(os.environ.get("HEADLINE_LENGTH", 17)))
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        found = lab.counterexample(P, claim, workers=2, checkpoint=Path(folder, "claim"))
        elapsed = time.perf_counter() - began
    total = int(P.cardinality())
    figures = f"{elapsed:.0f} s, {2e9 * elapsed / total:.0f} ns of a core each; found {found}"
    name = f"a claim on all {total:,} of {P}, with two workers and a checkpoint"
    yield Row(name, figures, "600 s", found is None and elapsed < 600)


headline.on_request = True

GROUPS = [compiled_functions, numpy_rows, headline]
