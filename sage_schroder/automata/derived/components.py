"""The components of a class that is closed under direct sums, from its series without them."""

from collections.abc import Sequence
from itertools import accumulate

from sage_schroder.algebra.legends import Legend, Meaning
from sage_schroder.algebra.systems import Exponents, System, Term
from sage_schroder.automata.gaps import Pattern

SUMMED = {"iar", "comp", "number_of_descents"}
"""The statistics whose value on a direct sum is known here."""

_MEANINGS = [
    "the non-empty permutations",
    "the indecomposable permutations of length 2 or more",
    "those without the mark of iar",
    "the non-empty permutations without the mark of iar",
]
_ARGUMENT = (
    "Those walks do not mark the components. But no pattern of the basis is a direct sum, so the "
    "class is closed under direct sums. A member is some entries 1, 2, ..., j, and then, unless it "
    "ends there, an indecomposable one of length 2 or more and any member at all. Its first "
    "descent lies in that indecomposable part. Solve this for the series of those parts, and put "
    "them together again with a mark for each component."
)


def is_sum_closed(basis: Sequence[Pattern]) -> bool:
    """Return whether the class has the permutation 1, and all direct sums of its members."""
    return all(
        len(pattern) > 1 and all(top > i for i, top in enumerate(accumulate(pattern[:-1], max)))
        for pattern in basis
    )


def with_components(plain: System, names: Sequence[str], with_empty: bool) -> System:
    """
    Return the system for some ``SUMMED`` statistics, comp among them.

    ``plain`` counts the non-empty permutations by the others, in their order.
    """
    at, zero = names.index("comp"), (0,) * len(names)
    s, t = (tuple(int(name == wanted) for name in names) for wanted in ("comp", "iar"))
    st = tuple(a + b for a, b in zip(s, t, strict=True))
    whole, part, plain_part, rest, first = range(1, 6)
    second = first + len(plain.equations)

    def copy(start: int, dropped: Exponents) -> list[list[Term]]:
        def moved(term: Term) -> Term:
            marks = (*term.marks[:at], 0, *term.marks[at:])
            kept = tuple(0 if drop else e for e, drop in zip(marks, dropped, strict=True))
            return term._replace(marks=kept, parts=tuple(start + p for p in term.parts))

        return [list(map(moved, equation)) for equation in plain.equations]

    def indecomposable(own: int, series: int, mark: Exponents) -> list[Term]:
        rising = [Term(1, mark, (), -1), Term(1, mark, (series,), -1)]
        return [Term(0, zero, (series,)), *rising, Term(0, zero, (own, second), -1)]

    def sums(own: int, mark: Exponents, block: int) -> list[Term]:
        rising = [Term(1, mark, ()), Term(1, mark, (own,))]
        return [*rising, Term(0, s, (block,)), Term(0, s, (block, rest))]

    def meaning(unknown: int) -> Meaning | None:
        if unknown < first:
            return Meaning(_MEANINGS[unknown - 1])
        if unknown in (first, second):
            also = " and iar" if unknown == second else ""
            return Meaning(f"the non-empty permutations, with no mark for comp{also}")
        found = plain.legend.meaning(unknown - (first if unknown < second else second))
        if found and unknown > second:
            counts = [found.counts] if isinstance(found.counts, str) else found.counts
            return Meaning([*counts, ", without the mark of iar"], "", found.is_auxiliary)
        return found

    equations = [
        [Term(0, zero, (whole,))] + [Term(0, zero, ())] * with_empty,
        sums(whole, st, part),
        indecomposable(part, first, t),
        indecomposable(plain_part, second, zero),
        sums(rest, s, plain_part),
        *copy(first, zero),
        *copy(second, t),
    ]
    return System(equations, len(names), Legend([*plain.legend.introduction, _ARGUMENT], meaning))
