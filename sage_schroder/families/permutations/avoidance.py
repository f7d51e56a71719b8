"""
Avoiding patterns, as a statistic by rules.

The *profile* of a permutation is the set of the parts of the basis that it contains, as a bit mask.
That of a sum depends only on those of its summands, and all that contain a pattern share one.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import inf
from typing import Any

from sage_schroder.families.permutations import patterns
from sage_schroder.grammars.rules import Observation, Part, Rule, Rules
from sage_schroder.kernels import eta
from sage_schroder.statistics.families import HasStatistics
from sage_schroder.statistics.named import AnyStatistic

BasisCodes = tuple[bytes, ...]
"""The codes of some patterns."""

_CONTAINS_ONE = -1


def greatest_length(basis: Sequence[Sequence[int]]) -> float:
    """By Erdős and Szekeres, a class is finite just if its basis has both monotone patterns."""
    rising, falling = (
        min((len(p) - 1 for p in basis if list(p[::step]) == sorted(p)), default=inf)
        for step in (1, -1)
    )
    return 0 if min(rising, falling) <= 0 else rising * falling


class FirstPattern(AnyStatistic):
    """Is false on the permutations that avoid a basis. On an element it gives a pattern in it."""

    is_built_in = True

    def __init__(self, basis: BasisCodes) -> None:
        self.basis = basis

    def __repr__(self) -> str:
        return "a pattern of the basis"

    def __call__(self, w: Any) -> Any:
        code = w.family.code_of(w)
        found = (pattern for pattern in self.basis if patterns.contains(code, pattern))
        return next((str(w.family.from_code(pattern)) for pattern in found), False)

    def observation(self, family: HasStatistics) -> Observation:
        if b"" in self.basis:
            return lambda w: True
        profile = _profile(self.basis)
        return lambda w: profile(w) == _CONTAINS_ONE


def _text(pattern: bytes) -> str:
    entries = [str(entry) for entry in eta.permutation_of_tree(pattern)]
    return ("" if len(entries) < 10 else " ").join(entries)


@lru_cache(maxsize=32)
def _profile(basis: Sequence[bytes]) -> Rules:
    parts, splits = patterns.parts_and_splits([*basis, b"."])
    wanted = set(basis)
    forbidden = sum(1 << index for index, part in enumerate(parts) if part in wanted)

    def rule(sign: int) -> Rule:
        masks = [(1 << whole, 1 << left, 1 << right) for whole, left, right in splits[sign]]

        def of_sum(a: Part, b: Part) -> int:
            left, right = a.value(profile), b.value(profile)
            whole = left | right
            for part, first, second in masks:
                if left & first and right & second:
                    whole |= part
            return _CONTAINS_ONE if whole & forbidden else whole

        return of_sum

    def phrase(mask: int) -> str:
        if mask == _CONTAINS_ONE:
            return "a pattern of the basis occurs"
        found = [_text(part) for index, part in enumerate(parts) if mask >> index & 1]
        return f"the pieces of the basis that occur are just {{{', '.join(found)}}}"

    point = _CONTAINS_ONE if b"." in basis else 1 << len(parts) - 1
    rules = {"point": point, "direct": rule(ord("+")), "skew": rule(ord("-"))}
    profile = Rules("the parts of the basis that occur", rules, finite=True, phrase=phrase)
    return profile
