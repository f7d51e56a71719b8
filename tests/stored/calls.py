"""
The calls that made the checkpoints in ``format-*/sweeps``, which are never made again.

For a new format, run ``python tests/stored/calls.py FOLDER`` and keep the interrupted files.
"""

import operator
import sys
from functools import partial
from pathlib import Path

import sage_schroder as package
from sage_schroder import bijections, lab

# isort: split
from sage.combinat.permutation import Permutations
from sage.rings.integer_ring import ZZ
from sage.sets.set import Set

PATHS, PERMUTATIONS = package.SchroderPaths(5), package.SeparablePermutations(6)
HILLS_TO_IAR, ETA, AREA = bijections.hills_to_iar(5), bijections.eta(6), package.Statistic("area")


def counted(P, *statistics):
    return partial(P.distribution, *statistics, algorithm="enumerate")


def mirror(path):
    return str(path)[::-1].translate(str.maketrans("UD", "DU"))


def through_our_objects(path):
    w = HILLS_TO_IAR(path)
    return (
        package.iar(w) + lab.idr(w) + AREA(path) + PERMUTATIONS.rank(w) + ETA(w).number_of_nodes()
    )


BY_NAME = {
    "paths": counted(
        PATHS,
        *("area", "height", "semilength", "number_of_hills", "number_of_peaks"),
        *("number_of_horizontals", "number_of_ground_horizontals", "number_of_raised_horizontals"),
    ),
    "hills": counted(package.SchroderPaths(6, hills=1), package.SchroderPath.area),
    "little": counted(package.LittleSchroderPaths(6, 1), "height"),
    "trees": counted(package.DiSkTrees(6), "first_minus"),
    "permutations": counted(
        PERMUTATIONS, "iar", "comp", "idr", "major_index", "number_of_descents"
    ),
    "functions": counted(PERMUTATIONS, package.iar, package.comp, lab.idr),
    "pattern": counted(PERMUTATIONS, package.Statistic("number_of_occurrences", [1, 3, 2])),
    "subclass": counted(package.SeparablePermutations(7, 2, avoiding=["4321"]), "major_index"),
    "sage": partial(lab.map_reduce, Permutations(5), lab.iar, operator.mul, ZZ(3)),
    "set": partial(lab.map_reduce, Set(package.SchroderPaths(4)), "area", operator.add),
    "search": partial(lab.counterexample, package.SchroderPaths(5, hills=0), "number_of_peaks"),
    "claim": partial(lab.counterexample, PERMUTATIONS, "iar"),
    "verify": HILLS_TO_IAR.verify,
    "verify-eta": ETA.verify,
    "verify-pairs": bijections.Phi(6, 2).verify,
    "verify-product": (~(bijections.iar_to_comp(6, 2) * bijections.hills_to_iar(5, 1))).verify,
}

BY_CODE = {
    "lambda": counted(PATHS, lambda p: p.area() % 7),
    "variables": partial(lab.map_reduce, PATHS, through_our_objects, operator.add),
    "verify-own": bijections.Bijection(
        PATHS, PATHS, mirror, mirror, None, [("area", "area")]
    ).verify,
}
"""These hold compiled code, so they resume only in the Python that made them, which is 3.11."""


def write(folder):
    """Interrupt each call when its checkpoint has got past the start, and also let it finish."""
    from sage_schroder.support.progress import Progress

    def interrupt(self, position):
        if position > 20:
            raise KeyboardInterrupt

    folder.mkdir(parents=True)
    for name, call in {**BY_NAME, **BY_CODE}.items():
        show, Progress.show = Progress.show, interrupt
        try:
            call(checkpoint=folder / f"{name}.interrupted")
        except KeyboardInterrupt:
            pass
        Progress.show = show
        call(checkpoint=folder / f"{name}.finished")


if __name__ == "__main__":
    write(Path(sys.argv[1]))
