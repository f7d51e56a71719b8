"""Lattice paths and generating trees. Each is timed once, since its answers are then kept."""

from measure import Row, seconds

from sage_schroder import GeneratingTree, LatticePaths

PATHS = {
    "Duchon's paths": lambda: LatticePaths([2, -3]),
    "Delannoy paths": lambda: LatticePaths([(1, 1), (1, -1), (2, 0)], floor=None),
    "Motzkin meanders": lambda: LatticePaths([1, 0, -1], end=None),
    "paths with steps ±1 and ±2": lambda: LatticePaths([2, 1, -1, -2]),
    "meanders with steps ±1 and ±2": lambda: LatticePaths([2, 1, -1, -2], end=None),
}
TREES = {
    "West's tree": (2, "(k) -> (3)...(k+1)(k+1)", 1000),
    "the tree of the Bell numbers": (1, "(k) -> (k)^k(k+1)", 1000),
    "the tree of the Baxter numbers": ((1, 1), "(h,k) -> (1,k+1)...(h,k+1)(h+1,1)...(h+1,k)", 100),
}


def timed(name, work, target):
    taken = seconds(work, 1)
    return Row(name, f"{taken:.2f} s", f"{target} s", taken < target)


def lattice_paths():
    for name, make in PATHS.items():
        yield timed(f"count {name} of width 1000", lambda f=make: f()(1000).cardinality(), 1)
        yield timed(f"the equation of {name}", lambda f=make: f()().equation(), 5)
        yield timed(f"unrank {name} of width 1000", lambda f=make: f()(1000).unrank(10**200), 5)


def generating_trees():
    for name, (root, rule, n) in TREES.items():
        nodes = GeneratingTree(root, rule)(n)
        yield timed(f"count {name} at depth {n}", nodes.cardinality, 5)
        yield timed(f"unrank {name} at depth {n}", lambda P=nodes: P.unrank(10**50), 10)


GROUPS = [lattice_paths, generating_trees]
