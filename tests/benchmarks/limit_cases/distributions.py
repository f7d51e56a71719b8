"""Distributions: by a formula, by a table, and by going through a set."""

from math import comb
from pathlib import Path
from tempfile import TemporaryDirectory

from limit_cases.case import Case, edge
from sage_schroder import (
    LittleSchroderPaths,
    SchroderPaths,
    SeparablePermutations,
    compiled,
    lab,
    limits,
)

ON_PATHS = [
    f"number_of_{name}"
    for name in ("hills", "peaks", "horizontals", "ground_horizontals", "raised_horizontals")
]


def adds_up(P, *statistics):
    return sum(P.distribution(*statistics).values()) == P.cardinality()


def joint(limit, family, *statistics, sizes=()):
    def monomials(n):
        return comb(n + len(statistics), n)

    sizes = sizes or edge(limits.SERIES_DIGITS, lambda n: n * monomials(n))
    work = ", ".join(name.removeprefix("number_of_") for name in statistics)
    return Case(limit, work, lambda n: adds_up(family(n), *statistics), sizes)


def listed_share(percent):
    @compiled
    def is_kept(path):
        total = 0
        for rise in path:
            total = (3 * total + rise + 1) % 1009
        return total % 100 < percent

    P = SchroderPaths(14, hills=1).where(is_kept)
    return is_kept(P.unrank(P.cardinality() - 1))


def finds_area(n):
    """A search does not refuse: it says what it has left out."""
    P = SchroderPaths(n)
    found = lab.find_statistics(P, P.distribution("area"))
    if not found:
        raise ValueError(repr(found))
    return "area" in [match.name for match in found]


def swept(n):
    """A checkpoint asks for a sweep. Past the limit a table answers instead, and dinv has none."""
    P = LittleSchroderPaths(n)
    with TemporaryDirectory() as folder:
        file = Path(folder, "areas")
        areas = P.distribution("area", workers=2, checkpoint=file)
        return areas == P.distribution("area") if file.exists() else not P.distribution("dinv")


def lines_for_findstat(n):
    """There are 2^(n - 1) of them."""
    P = SeparablePermutations(n, avoiding="132, 213")
    return lab.to_findstat(P, "iar").count("\n") == 2 ** (n - 1)


def table(limit, work, call, sizes, says):
    """A table is refused once the smaller ones have shown what it would cost."""
    return Case(limit, work, call, sizes, says, limits.TABLE_SECONDS // 10)


CASES = [
    Case(
        "SWEEP",
        "areas of little paths, on two cores",
        swept,
        edge(limits.SWEEP, lambda n: LittleSchroderPaths(n).cardinality()),
        "has no rules",
    ),
    Case("SERIES_SIZE", "hills", lambda n: adds_up(SchroderPaths(n), "number_of_hills")),
    Case(
        "SERIES_SIZE", "descents", lambda n: adds_up(SeparablePermutations(n), "number_of_descents")
    ),
    joint("SERIES_DIGITS", SeparablePermutations, "iar", "comp"),
    joint("SERIES_DIGITS", SeparablePermutations, "iar", "comp", "number_of_descents"),
    joint("SERIES_DIGITS", SeparablePermutations, "comp", "number_of_left_to_right_maxima"),
    # SERIES_DIGITS is always met first, so the sizes go on down to where it lets one through.
    joint(
        "SERIES_TERMS",
        SchroderPaths,
        *ON_PATHS,
        sizes=(
            *edge(limits.SERIES_TERMS, lambda n: comb(n + 5, 5)),
            *edge(limits.SERIES_DIGITS, lambda n: n * comb(n + 5, 5)),
        ),
    ),
    Case(
        "DEGREE",
        "two variables",
        lambda n: (
            SchroderPaths(1).generating_polynomial(lambda p: n * p.height(), len).degree() == n + 2
        ),
    ),
    table(
        "TABLE_SECONDS",
        "area",
        lambda n: adds_up(SchroderPaths(n), "area"),
        range(400, 0, -25),
        "time",
    ),
    table(
        "TABLE_BYTES",
        "inversions and descents",
        lambda n: adds_up(SeparablePermutations(n), "number_of_inversions", "number_of_descents"),
        range(120, 0, -10),
        "GB",
    ),
    # What a function will keep cannot be foreseen.
    Case("TABLE_BYTES", "a listed subset", listed_share, range(100, 0, -10), "memory", 300),
    Case("SEARCH_SECONDS", "area", finds_area, (100, 50), "but for", 20),
    Case(
        "FINDSTAT_VALUES",
        "permutations",
        lines_for_findstat,
        edge(limits.FINDSTAT_VALUES, lambda n: 2 ** (n - 1)),
    ),
]
