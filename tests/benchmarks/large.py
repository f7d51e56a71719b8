"""Single objects of a million steps, and ranks at a thousand."""

import random
import subprocess
import sys

from measure import Row, megabytes, peak_bytes, seconds
from shapes import hard_paths, hard_permutations

import sage_schroder
from sage_schroder import SchroderPath, SchroderPaths, bijections

MILLION = 10**6
FAMILIES = [
    "SchroderPaths({n})",
    "SchroderPaths({n}, 3)",
    "SchroderPaths({n}, ground_horizontals=3)",
    "LittleSchroderPaths({n})",
    "LittleSchroderPaths({n}, 3)",
    "DiSkTrees({n})",
    "DiSkTrees({n}, 3)",
    "SeparablePermutations({n})",
    "SeparablePermutations({n}, 3)",
    "SeparablePermutations({n}, comp=3)",
    "SeparablePermutations({n}, comp={n} // 2)",
]


def family(text, n):
    return eval(text.format(n=n), vars(sage_schroder))  # the texts above, and nothing else


def paths(n):
    preimages = {name: w.to_schroder_path() for name, w in hard_permutations(n + 1).items()}
    return {"random": SchroderPaths(n).random_element(), **hard_paths(n), **preimages}


def cases(path):
    """Each bijection, with an element of its domain that has the shape of this path."""
    n, hills = path.semilength(), path.number_of_hills()
    w = bijections.hills_to_iar()(path)
    tree = w.to_di_sk_tree()
    for name in ("hills_to_iar", "hills_to_first_minus", "hills_to_iar_direct"):
        yield name, getattr(bijections, name)(), path
    yield "ground_horizontals_to_comp", bijections.ground_horizontals_to_comp(), path
    yield "iar_to_comp", bijections.iar_to_comp(), w
    yield "eta", bijections.eta(), w
    yield "tau", bijections.tau(), tree
    hill_free = SchroderPath("H".join(map(str, path.hill_decomposition())))
    little = bijections.hill_free_to_little(n)(hill_free)
    yield "hill_free_to_little", bijections.hill_free_to_little(n), hill_free
    yield "Phi", bijections.Phi(n + 1, 0), (path, (1,) * hills)
    yield "rho", bijections.rho(n + 2, 1), (tree, (1,) * hills)
    marked = little + SchroderPath("UD"), (2,) * little.number_of_hills() + (1,)
    yield "Psi", bijections.Psi(n + 2, 0), marked
    yield "weighted_Psi", bijections.weighted_Psi(n + 2, 0), marked
    yield (
        "cancellation",
        bijections.cancellation(n + 2, 0),
        (path + SchroderPath("UD"), (0,) * (hills + 1)),
    )


def directions(n):
    for shape, path in paths(n).items():
        for name, f, x in cases(path):
            image, inverse = f(x), ~f
            yield (name, shape), lambda f=f, x=x: f(x)
            yield ("~" + name, shape), lambda g=inverse, y=image: g(y)


def maps():
    from sage.combinat.permutation import Permutation

    entries = random.Random(0).sample(range(1, MILLION + 1), MILLION)
    peer = seconds(lambda: Permutation(entries))
    small = {key: seconds(work, 5) for key, work in directions(MILLION // 10)}
    times, memory = {}, {}
    for key, work in directions(MILLION):
        times[key], memory[key] = seconds(work), peak_bytes(work) / MILLION
    growth = {key: times[key] / small[key] for key in times if times[key] > 0.005}
    slowest, largest, steepest = (max(d, key=d.get) for d in (times, memory, growth))
    composite = times["hills_to_iar", "random"], times["~hills_to_iar", "random"]
    figures = (
        f"{composite[0]:.2f} s there, {composite[1]:.2f} s back; Permutation(list) {peer:.2f} s"
    )
    yield Row("hills_to_iar at a million", figures, "10 times", max(composite) <= 10 * peer)
    figures = (
        f"{times[slowest]:.2f} s, {times[slowest] / peer:.1f} times Permutation(list), {slowest}"
    )
    yield Row("slowest map and shape", figures, "10 times", times[slowest] <= 10 * peer)
    figures = f"{memory[largest]:.0f} bytes a step, {largest}"
    yield Row("most memory", figures, "200 bytes", memory[largest] < 200)
    figures = f"{growth[steepest]:.1f} times as long, {steepest}"
    yield Row("steepest, from 10^5 to 10^6", figures, "20 times", growth[steepest] <= 20)


def samples():
    from sage.combinat.dyck_word import DyckWords

    peer = seconds(DyckWords(MILLION).random_element)
    times = {text: seconds(family(text, MILLION).random_element) for text in FAMILIES}
    slowest = max(times, key=times.get)
    memory = megabytes(family(slowest, MILLION).random_element)
    figures = f"{times[slowest]:.2f} s, DyckWords {peer:.2f} s, {slowest}; {memory}"
    yield Row("slowest random_element at a million", figures, "3 times", times[slowest] <= 3 * peer)


def ranks():
    """Each in a new process, so that it is a first call."""
    script = """
from time import perf_counter as now
from sage_schroder import *
P = {family}
x, rank = P.random_element(), P.cardinality() // 3
began = now(); {call}; print(now() - began)
"""
    times = {}
    for text in FAMILIES:
        for call in ("P.rank(x)", "P.unrank(rank)"):
            program = script.format(family=text.format(n=1000), call=call)
            times[text, call] = float(subprocess.check_output([sys.executable, "-c", program]))
    slowest = max(times, key=times.get)
    P = family(slowest[0], 1000)
    figures = f"{times[slowest]:.2f} s, {slowest}; {megabytes(lambda: P.rank(P.random_element()))}"
    yield Row("slowest first rank or unrank at 1,000", figures, "1 s", times[slowest] < 1)
