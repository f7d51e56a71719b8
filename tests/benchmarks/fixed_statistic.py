"""The distribution of one statistic where another has a given value."""

from measure import Row, seconds

from sage_schroder import SchroderPaths, SeparablePermutations
from sage_schroder.families.paths import closed_forms as path_distributions
from sage_schroder.families.permutations.by_records import RECORDS


def fixed_statistic():
    of_permutations = ["number_of_descents", "iar", "comp", *sorted(RECORDS)]
    for k in (3, 30, 100):
        for P, names in [
            (SchroderPaths(300, hills=k), path_distributions.STATISTICS),
            (SchroderPaths(300, ground_horizontals=k), path_distributions.STATISTICS),
            (SeparablePermutations(300, iar=k), of_permutations),
            (SeparablePermutations(300, comp=k), of_permutations),
        ]:
            taken, name = max((seconds(lambda P=P, s=s: P.distribution(s), 2), s) for s in names)
            yield Row(str(P), f"{taken:.2f} s for the slowest, {name}", "1 s", taken < 1)


GROUPS = [fixed_statistic]
