"""Sort sets of patterns by the distributions on their avoiders."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, SupportsIndex, cast

from sage_schroder.families.permutations.parents import SeparablePermutations
from sage_schroder.formulas.equations import Equation
from sage_schroder.lab.classes import avoiders
from sage_schroder.lab.experiments import as_statistics
from sage_schroder.lab.proofs import counts
from sage_schroder.lab.results import Classification, Findings
from sage_schroder.notation.patterns import read_basis
from sage_schroder.sets.graded import GradedSet
from sage_schroder.support.arguments import natural, quote

__all__ = ["wilf_classes"]

_FIRST_LENGTHS = range(7)
"""These set most classes apart, which then need no equation."""


def wilf_classes(
    pattern_sets: Iterable[Any],
    statistics: Any,
    up_to: SupportsIndex | None = None,
    *,
    separable: bool = False,
) -> Findings:
    r"""
    Group sets of patterns whose avoiders have the same distribution at each length to ``up_to``.

    ``statistics`` is one or a list; with an empty list the avoiders are only counted. A single
    pattern may stand for its set. The result is a list of lists, in the order given.

    With ``separable``, only separable permutations count, and ``up_to`` may be left out. The
    classes are then proved for every length, and the result has their common ``equations``.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.wilf_classes(["132", "213", "231", "312"], "comp", 6)
        ['132', '213']
        ['231', '312']
        (checked up to length 6)
        sage: lab.wilf_classes(["1342", "1423", "2143", "3412"], "comp", separable=True)
        ['1342', '1423']
        ['2143']
        ['3412']
        (proved for every length)
    """
    statistics = as_statistics(statistics)
    if isinstance(pattern_sets, str) or not isinstance(pattern_sets, Iterable):
        raise ValueError(f"give a list of sets of patterns, not {quote(pattern_sets)}")
    if up_to is None and not separable:
        raise ValueError("give up_to, or separable=True: only separable classes are proved")
    last = None if up_to is None else natural(up_to, "up_to")
    given = list(pattern_sets)
    bases = [read_basis([""] if isinstance(x, str) and not x.strip() else x) for x in given]

    def distributions(index: int) -> Hashable:
        basis = bases[index]
        sets = (
            SeparablePermutations(n, avoiding=basis) if separable else avoiders(n, basis)
            for n in (_FIRST_LENGTHS if last is None else range(1, last + 1))
        )
        return tuple(frozenset(counts(P, statistics, {}).items()) for P in sets)

    def equation(index: int) -> Equation:
        try:
            return cast(GradedSet, SeparablePermutations(avoiding=bases[index])).equation(
                *statistics
            )
        except ValueError as error:
            raise ValueError(
                f"cannot decide the class of {quote(given[index])} for every length, as {error}; "
                f"it agrees with another up to length {_FIRST_LENGTHS[-1]}, and up_to checks more"
            ) from None

    groups = _grouped(range(len(given)), distributions).values()
    if last is not None:
        among = " among the separable permutations" if separable else ""
        classes = ([given[index] for index in group] for group in groups)
        return Findings(classes, f"up to length {last}{among}", last)
    proved = sorted(
        (members, shared)
        for group in groups
        for shared, members in _grouped(group, equation if group[1:] else lambda _: None).items()
    )
    classes = ([given[index] for index in members] for members, _ in proved)
    return Classification(classes, [shared for _, shared in proved])


def _grouped(indices: Sequence[int], key: Callable[[int], Any]) -> dict[Any, list[int]]:
    groups: dict[Any, list[int]] = {}
    for index in indices:
        groups.setdefault(key(index), []).append(index)
    return groups
