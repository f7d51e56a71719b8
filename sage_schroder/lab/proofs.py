"""
Compare the distributions on two infinite sets, at every size.

Two series are equal if they have one minimal polynomial, and share the terms that fix its branch.
If they do not, they differ at some size, and it remains to find the first.
"""

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from time import process_time
from typing import Any

from sage.rings.integer import Integer
from sage.structure.parent import Parent

from sage_schroder.algebra.elimination import minimal_polynomial
from sage_schroder.algebra.elimination.modular_images import images_differ
from sage_schroder.algebra.systems import System
from sage_schroder.formulas.equations import Equation
from sage_schroder.formulas.proofs.systems import NamedSystem
from sage_schroder.grammars.counting import coefficients
from sage_schroder.lab.results import Proof, Verdict
from sage_schroder.limits import LimitError
from sage_schroder.sets.distributions import distribution
from sage_schroder.sets.graded import GradedSet
from sage_schroder.statistics.named import resolve
from sage_schroder.support.budget import seconds_allowed

_FIRST_SIZES, _FIRST_TERMS = 5, 64
"""A difference that shows in these distributions, or in these terms, needs no equation."""

_SEARCHED_SIZES, _SEARCHED_SECONDS = 100, 10
"""How far and how long a difference is looked for, where there is no proof."""

CountsByValue = Mapping[Hashable, int]
Difference = tuple[Any, tuple[int, int]]


class Side:
    """An infinite set with statistics. The ``options`` are those of ``distribution``."""

    def __init__(
        self, parent: GradedSet, statistics: Sequence[object], options: Mapping[str, Any]
    ) -> None:
        self.parent, self.options = parent, options
        self.statistics = [resolve(statistic, parent.element_type) for statistic in statistics]

    def counts(self, n: int) -> CountsByValue:
        """Return the distribution at one size."""
        if n < self.parent.least_size:
            return {}
        return counts(self.parent.graded_component(n), self.statistics, self.options)

    def system(self, start: int, power: int) -> NamedSystem:
        """Return the system of the sizes from ``start`` on, the first at this power of x."""
        return self.parent.system(*self.statistics).shifted(start, power - start)


def counts(P: Parent, statistics: Sequence[object], options: Mapping[str, Any]) -> CountsByValue:
    """Return the distribution on a finite set. With no statistic, the one value is ()."""
    if statistics:
        return distribution(P, *statistics, **options)
    return {(): total} if (total := P.cardinality()) else {}


def difference(here: Mapping[Any, int], there: Mapping[Any, int]) -> Difference | None:
    """Return the least value whose two counts differ, and those counts."""
    values = [value for value in {**here, **there} if here.get(value) != there.get(value)]
    if not values:
        return None
    with suppress(TypeError):
        values = sorted(values)
    return values[0], (here.get(values[0], 0), there.get(values[0], 0))


def compare(first: Side, second: Side, shift: int, checked: str) -> Verdict:
    """Hold each size n of the first side against the size n + ``shift`` of the second."""
    start = max(0, -shift)
    if (start == 0 and shift < second.parent.least_size) or (
        start + shift == 0 and start < first.parent.least_size
    ):
        start += 1
    search = _Search(first, second, start, shift, checked)
    if (verdict := search.until(start + _FIRST_SIZES)) is not None:
        return verdict
    power = max(start, start + shift)
    try:
        named = first.system(start, power), second.system(start + shift, power)
        systems, proof = (named[0].derived, named[1].derived), None
        if not images_differ(*systems, _FIRST_TERMS):
            (equation, terms), (other, _) = map(_certificate, systems)
            if equation == other:
                proof = Proof(equation._derived_from(named), terms, start, shift)
    except ValueError as error:
        obstacle = f"cannot decide this for every size, as {error}"
        verdict = search.until(start + _SEARCHED_SIZES)
    else:
        obstacle = "the series differ, but the first difference is out of reach"
        verdict = search.along(systems, power) if proof is None else proof
    if verdict is None:
        raise ValueError(f"{obstacle}\n{search.progress()}")
    return verdict


def _certificate(system: System) -> tuple[Equation, int]:
    polynomial, terms = minimal_polynomial(system)
    names = ["t"] if system.marks == 1 else [f"t{i}" for i in range(system.marks)]
    return Equation(polynomial, coefficients(system, terms - 1), names), terms


def _deadline() -> float:
    return process_time() + min(_SEARCHED_SECONDS, seconds_allowed())


class _Search:
    """Looks for a difference. The sizes from ``start`` to just before ``n`` have none."""

    def __init__(self, first: Side, second: Side, start: int, shift: int, checked: str) -> None:
        self.first, self.second, self.shift, self.checked = first, second, shift, checked
        self.start = self.n = start

    def progress(self) -> str:
        if self.n == self.start:
            return "No size could be checked."
        return f"The sets agree up to size {self.n - 1}."

    def until(self, stop: int) -> Verdict | None:
        """Compare distributions, while the next size is likely to be done in time."""
        deadline, last, growth = _deadline(), 0.0, 1.0
        while self.n < stop and (began := process_time()) + last * growth < deadline:
            try:
                here, there = self.first.counts(self.n), self.second.counts(self.n + self.shift)
            except LimitError:
                return None
            if found := difference(here, there):
                return Verdict(self.checked, *found, self.n)
            self.n, taken = self.n + 1, process_time() - began
            last, growth = taken, min(taken / last, 10) if last else 1.0
        return None

    def along(self, systems: Sequence[System], power: int) -> Verdict | None:
        """Compare ever more coefficients of two series that are known to differ."""
        deadline, offset = _deadline(), power - self.start
        while process_time() < deadline:
            stop = offset + self.n * 5 // 4 + 4
            ours, theirs = (coefficients(system, stop) for system in systems)
            while self.n + offset <= stop:
                if found := difference(ours[self.n + offset], theirs[self.n + offset]):
                    value, (here, there) = found
                    value = value[0] if len(value) == 1 else value
                    return Verdict(self.checked, value, (Integer(here), Integer(there)), self.n)
                self.n += 1
        return None
