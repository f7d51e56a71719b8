"""
The calls that made the checkpoints in ``format-*/layered``, which are never made again.

Each depends on something behind a wrapper, an object or a module. For a new format, call
:func:`write` with its folder. They hold the compiled code of Python 3.11.
"""

import functools
import operator
from types import ModuleType

from sage_schroder import SchroderPaths, lab

# isort: split
from sage.arith.misc import binomial
from sage.combinat.subset import Subsets
from sage.graphs.graph import Graph
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_function, cached_method
from sage.rings.integer_ring import ZZ
from sage.sets.set import Set

PATHS, WORDS = SchroderPaths(4), Set(map(str, SchroderPaths(4)))
LARGE, SMALL = matrix(30, 30, operator.mul), matrix(2, 2, [1, 2, 3, 4])
GRAPH, T = Graph([(i, j) for i in range(7) for j in range(i) if (i + j) % 3]), ZZ["t"].gen()
WEIGHTS, memo = {"area": 2, "height": 3}, {}

own = ModuleType("own")
own.FACTOR = 3


@cached_function
def power(k):
    return 2**k


@functools.cache
def square(k):
    return k * k


class Weigher:
    factor = 5

    @cached_method
    def weigh(self, path):
        return self.factor * path.area()


SEEN_BY_FORMAT_2 = {
    "dictionary": (PATHS, lambda p: WEIGHTS["area"] * p.area()),
    "small-matrix": (PATHS, lambda p: (SMALL ** p.area()).trace()),
    "polynomial": (PATHS, lambda p: binomial(p.area(), 2) * T ** p.height()),
    "subsets": (Subsets(6), len),
    "strings": (WORDS, len),
}
HIDDEN_FROM_FORMAT_2 = {
    "cached-function": (PATHS, lambda p: power(p.area())),
    "functools-cache": (PATHS, lambda p: square(p.area())),
    "method": (PATHS, lambda p: Weigher().weigh(p)),
    "module": (PATHS, lambda p: own.FACTOR * p.area()),
    "large-matrix": (PATHS, lambda p: LARGE[p.area(), p.height()]),
    "graph": (PATHS, lambda p: GRAPH.degree(p.area())),
    "filled-dictionary": (PATHS, lambda p: memo.setdefault(p, p.area())),
}
CALLS = SEEN_BY_FORMAT_2 | HIDDEN_FROM_FORMAT_2


def run(name, checkpoint):
    memo.clear()
    return lab.map_reduce(*CALLS[name], operator.add, checkpoint=checkpoint)


def write(folder):
    """Interrupt each call when its checkpoint has got past the start."""
    from sage_schroder.support.progress import Progress
    from sage_schroder.sweeps import checkpoints

    def interrupt(self, position):
        if position > 20:
            raise KeyboardInterrupt

    folder.mkdir(parents=True)
    Progress.show, checkpoints._WORK_PER_SAVE = interrupt, 0
    for name in CALLS:
        try:
            run(name, folder / f"{name}.interrupted")
        except KeyboardInterrupt:
            pass
