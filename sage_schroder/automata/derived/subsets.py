"""The system of the objects whose statistics have some values, from one that marks those."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import inf, prod
from operator import sub

from sage_schroder.algebra.legends import Legend, Meaning, in_words, pieces
from sage_schroder.algebra.reduction import reduced
from sage_schroder.algebra.systems import Exponents, System, Term, with_two_parts
from sage_schroder.automata.products import Filter
from sage_schroder.support.budget import Budget

_BYTES_PER_TERM = 1000
_ARGUMENT = (
    "The conditions bound some statistics. So each series is split by their values, up to those "
    "bounds, and the coefficients of a product are found by sharing a value among its factors. "
    "F is the sum of those that the conditions keep."
)


def filtered(system: System, names: Sequence[str], kept: Filter) -> System:
    """Return the terms of a series that are kept. No exponent is negative, and marks stay."""
    budget, equations = Budget("its system of equations"), with_two_parts(system).equations
    is_split = [bound < inf for bound in kept.bounds]
    box = [int(bound) if bound < inf else 0 for bound in kept.bounds]
    shares = prod((max(bound, 0) + 1) * (bound + 2) // 2 for bound in box)
    products = 1 + sum(len(term.parts) > 1 for equation in equations for term in equation)
    budget.allow(0, 2 * _BYTES_PER_TERM * shares * products)
    unknowns: list[tuple[int, Exponents]] = [(-1, ())]
    numbers: dict[tuple[int, Exponents], int] = {}

    def number(unknown: int, values: Exponents) -> int:
        budget.keep(_BYTES_PER_TERM)
        if numbers.setdefault((unknown, values), len(unknowns)) == len(unknowns):
            unknowns.append((unknown, values))
        return numbers[unknown, values]

    def split(term: Term, values: Exponents) -> Iterator[Term]:
        rest = tuple([v - e * own for v, e, own in zip(values, term.marks, is_split, strict=True)])
        if min(rest) < 0 or (any(rest) and not term.parts):
            return
        for first in _up_to(rest) if term.parts[1:] else [rest]:
            parts = map(number, term.parts, (first, tuple(map(sub, rest, first))))
            yield term._replace(parts=tuple(parts))

    def meaning(unknown: int) -> Meaning | None:
        whole, values = unknowns[unknown]
        if whole >= len(system.equations):
            return None
        if not (found := system.legend.meaning(whole) if whole else Meaning("the class")):
            return None
        facts = zip(names, values, is_split, strict=True)
        where = " and ".join(f"{in_words(name)} is {value}" for name, value, own in facts if own)
        return Meaning([*pieces(found.counts), f", where {where}"], "", found.is_auxiliary)

    zeros = (0,) * system.marks
    result = [[Term(0, zeros, (number(0, v),)) for v in _up_to(box) if kept.keeps(v)]]
    while len(result) < len(unknowns):
        whole, values = unknowns[len(result)]
        result.append([part for term in equations[whole] for part in split(term, values)])
    legend = Legend([*system.legend.introduction, _ARGUMENT], meaning)
    return reduced(System(result, system.marks, legend), budget)


def _up_to(bounds: Sequence[int]) -> Iterator[Exponents]:
    return product(*(range(bound + 1) for bound in bounds))
