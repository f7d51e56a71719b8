"""Maps: applying, composing, comparing and finding them."""

from limit_cases.case import Case, edge
from limit_cases.objects import zigzag
from sage_schroder import DiSkTrees, SchroderPaths, bijections, lab, limits

PAIR = ["number_of_hills", "number_of_ground_horizontals"]


def composes(n):
    tau, tree = bijections.tau(), DiSkTrees()("(.+.)")
    return ((tau**1000) ** (n // 1000 - 1) * tau ** (1000 + n % 1000))(tree) == (tau ** (n % 2))(
        tree
    )


def exchanges(n):
    image = bijections.comtet_involution()([2, 1, *range(3, n + 1)])
    return (image.iar(), image.comp()) == (n - 1, 1)


def compares(n):
    f = bijections.hills_to_iar(n)
    return f == bijections.from_functions(f.domain(), f.codomain(), lambda p: f(p), ~f)


def inverts(n):
    P = SchroderPaths(n)
    return (~bijections.from_functions(P, P, lambda p: p))(P.last()) == P.last()


def finds(n, length):
    return len(lab.find_bijections(SchroderPaths(n), PAIR, SchroderPaths(n), PAIR[::-1], length))


SMALL = edge(limits.DECIDED_ELEMENTS, lambda n: SchroderPaths(n).cardinality())

CASES = [
    Case(
        "RECURRENCE_SIZE",
        "the domain of Phi",
        lambda n: (
            bijections.Phi(n, 1).domain().cardinality() == SchroderPaths(n, hills=1).cardinality()
        ),
    ),
    Case(
        "TRACE_SIZE", "a trace", lambda n: len(bijections.hills_to_iar().trace(zigzag(2 * n))) >= n
    ),
    Case("MAP_POWER", "tau", lambda n: (bijections.tau() ** n)("(.+.)") in DiSkTrees(2)),
    Case("MAP_FACTORS", "tau", composes),
    Case("COMTET_WORK", "2 1 3 4 ...", exchanges, edge(limits.COMTET_WORK, lambda n: n * (n - 2))),
    Case("DECIDED_ELEMENTS", "compare two maps", compares, SMALL),
    Case("DECIDED_ELEMENTS", "invert a function", inverts, SMALL),
    Case("DECIDED_ELEMENTS", "search for maps", lambda n: finds(n, 3) > 0, SMALL),
    Case("COMPOSITE_LENGTH", "on 8558 paths", lambda n: finds(7, n) > 0),
]
