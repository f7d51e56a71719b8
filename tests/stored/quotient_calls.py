"""
The calls that made the checkpoints in ``format-*/quotients``, which are never made again.

In formats 1 and 2 a statistic was Python's integer. They hold the compiled code of Python 3.11.
"""

import operator
from functools import partial

from sage_schroder import SchroderPaths, lab

# isort: split
from sage.rings.integer_ring import ZZ

PATHS, TWO, T = SchroderPaths(4), ZZ(2), ZZ["t"].gen()


def summed(function):
    return partial(lab.map_reduce, PATHS, function, operator.add)


def mean_height(path):
    return path.area() / path.semilength()


CHANGED = {
    "sum": summed(mean_height),
    "distribution": partial(PATHS.distribution, lambda p: p.area() / p.semilength()),
    "text": summed(lambda p: f"{mean_height(p)} "),
    "power": summed(lambda p: (1 + p.area()) ** -1),
    "beside-a-polynomial": summed(lambda p: [mean_height(p), T ** p.height()]),
    "beside-a-float": summed(lambda p: [(mean_height(p), 0.5)]),
}
UNCHANGED = {
    "float": summed(lambda p: float(p.area()) / p.semilength()),
    "rational": summed(lambda p: p.area() / TWO),
    "floor": summed(lambda p: p.area() // p.semilength()),
}


def write(folder, Progress, checkpoints):
    """Interrupt each call when its checkpoint has got past the start."""

    def interrupt(self, position):
        if position > 20:
            raise KeyboardInterrupt

    folder.mkdir(parents=True)
    Progress.show, checkpoints._WORK_PER_SAVE = interrupt, 0
    for name, call in (CHANGED | UNCHANGED).items():
        try:
            call(checkpoint=folder / f"{name}.interrupted")
        except KeyboardInterrupt:
            pass
