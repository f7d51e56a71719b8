"""Sort sets of patterns by the distributions on their avoiders."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache, partial
from typing import Any, SupportsIndex, cast

from sage_schroder.families.classes.permutations import PermutationClass
from sage_schroder.families.permutations.parents import SeparablePermutations
from sage_schroder.formulas.equations import Equation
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
    pattern may stand for its set, and an infinite set, such as a class of inversion sequences, for
    itself. The result is a list of lists, in the order given.

    With ``separable``, only separable permutations count. Then, or with infinite sets, ``up_to``
    may be left out: the classes are proved for every length, and have their common ``equations``.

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
    if isinstance(pattern_sets, (str, GradedSet)) or not isinstance(pattern_sets, Iterable):
        raise ValueError(f"give a list of sets of patterns, not {quote(pattern_sets)}")
    given = list(pattern_sets)
    are_sets = [isinstance(x, GradedSet) for x in given]
    if separable and any(are_sets):
        raise ValueError("separable=True is for sets of patterns: give SeparablePermutations")
    if up_to is None and not (separable or all(are_sets)):
        raise ValueError("give up_to; or, for a proof, separable=True or the classes themselves")
    last = None if up_to is None else natural(up_to, "up_to")
    sets = [_as_set(x, separable) for x in given]

    def distribution(n: int, index: int) -> Hashable:
        return frozenset(counts(sets[index].graded_component(n), statistics, {}).items())

    @cache
    def equation(index: int) -> Equation:
        try:
            return sets[index].equation(*statistics)
        except ValueError as error:
            raise ValueError(
                f"cannot decide the class of {quote(given[index])} for every length, as {error}; "
                f"it agrees with another up to length {_FIRST_LENGTHS[-1]}, and up_to checks more"
            ) from None

    groups = [list(range(len(given)))] if given else []
    for n in _FIRST_LENGTHS if last is None else range(1, last + 1):
        groups = sorted(
            part
            for group in groups  # one that is alone needs no more, once its statistics have run
            for part in (
                _grouped(group, partial(distribution, n)).values()
                if len(group) > 1 or n < 2
                else [group]
            )
        )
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
    equations = [
        None if E is None else E._derived_from([s for i in members for s in equation(i)._systems])
        for members, E in proved
    ]
    return Classification(classes, equations)


def _as_set(x: object, separable: bool) -> GradedSet:
    if isinstance(x, GradedSet):
        return x
    basis = [""] if isinstance(x, str) and not x.strip() else x
    sets = SeparablePermutations if separable else PermutationClass
    return cast(GradedSet, sets(avoiding=read_basis(basis)))


def _grouped(indices: Sequence[int], key: Callable[[int], Any]) -> dict[Any, list[int]]:
    groups: dict[Any, list[int]] = {}
    for index in indices:
        groups.setdefault(key(index), []).append(index)
    return groups
