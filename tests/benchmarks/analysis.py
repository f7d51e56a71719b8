"""Expansions to a high order, and limit laws."""

from counts import within

from sage_schroder import LatticePaths, Recurrence, SchroderPaths, SeparablePermutations

BAXTER = "(n+2)(n+3)a(n) = (7n^2+7n-2)a(n-1) + 8(n-1)(n-2)a(n-2), a(0) = a(1) = 1"


def expansions():
    """The time to derive the equation is left out."""
    for name, series, terms, limit in [
        ("Schröder numbers", SchroderPaths().equation(), 10, 1),
        ("Schröder numbers", SchroderPaths().equation(), 100, 5),
        ("avoiding 1342", SeparablePermutations(avoiding="1342").equation(), 10, 1),
        ("avoiding 13254", SeparablePermutations(avoiding="13254").equation(), 10, 10),
        ("Duchon's paths", LatticePaths([(1, 2), (1, -3)])().equation(), 10, 5),
        ("Baxter numbers", Recurrence(BAXTER), 10, 1),
    ]:
        work = f"{name}: {terms} terms of the expansion"
        yield within(work, lambda S=series, k=terms: S.asymptotics(k).corrections(), limit)


def limit_laws():
    """The time to derive the equation is included."""
    delannoy = LatticePaths([(1, 1), (1, -1), (2, 0)], floor=None)()
    for whole, statistics, limit in [
        (SchroderPaths(), ["number_of_peaks"], 1),
        (SchroderPaths(), ["number_of_hills"], 1),
        (SchroderPaths(), ["number_of_peaks", "number_of_valleys"], 1),
        (delannoy, ["number_of_returns"], 1),
        (SeparablePermutations(avoiding="1342"), ["number_of_peaks"], 5),
        (SeparablePermutations(avoiding="13254"), ["comp"], 10),
    ]:
        name = f"the law of {', '.join(statistics)} on {whole}"
        yield within(name, lambda P=whole, s=statistics: P.limit_law(*s), limit)


GROUPS = [expansions, limit_laws]
