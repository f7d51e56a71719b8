"""Distributions and moments: by a formula, by a table, and by going through a set."""

from sage_schroder import SchroderPaths, SeparablePermutations, lab

from .case import Case


def distribution(family, statistics, sizes):
    def adds_up(n):
        return sum(family(n).distribution(*statistics).values()) == family(n).cardinality()

    return Case(f"distributions: {', '.join(statistics)}", adds_up, sizes)


def lines_for_findstat(n):
    P = SeparablePermutations(n, avoiding="132, 213")
    return lab.to_findstat(P, "iar").count("\n") == 2 ** (n - 1)


CASES = [
    distribution(SchroderPaths, ["number_of_hills"], [10**6, 5000]),
    distribution(SchroderPaths, ["area"], [1000, 150]),
    distribution(SchroderPaths, ["height"], [10**4, 200]),
    distribution(SchroderPaths, ["dinv"], [18, 12]),
    distribution(SeparablePermutations, ["iar", "comp", "number_of_descents"], [2000, 150]),
    distribution(SeparablePermutations, ["number_of_inversions", "number_of_descents"], [300, 40]),
    Case("distributions: a mean", lambda n: SchroderPaths(n).mean("area") > n, [10**6, 1000]),
    Case(
        "distributions: rows of heights",
        lambda m: bool(SchroderPaths().triangle("height", m)),
        [10**4, 100],
    ),
    Case("distributions: lines for FindStat", lines_for_findstat, [30, 20]),
]
