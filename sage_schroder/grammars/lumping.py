"""
Which statistics are states, and how finely their values are told apart.

A statistic is at first a *variable*, which rules only add and multiply. If a rule compares it with
a constant or takes a residue, it is *lumped*: its small values are states, and so is each residue
class of the rest, within which it is still a variable. If that is not enough it is *exact*: each
of its values is a state.
"""

from collections.abc import Hashable, Iterable
from functools import cache
from math import lcm
from typing import NamedTuple

from sage.structure.element import parent

from sage_schroder.grammars.rules import MOST_FOLLOWED, Rules
from sage_schroder.limits import LimitError

State = tuple[Hashable, ...]
"""An entry for each statistic that is lumped or exact. Those of several parts lie end to end."""

Way = tuple[int, State, tuple[int, ...]]
"""The least size of some objects, the states of their parts end to end, and those by number."""

_GREATEST_CAP = _GREATEST_MODULUS = 64
_MOST_REFINEMENTS = 6


class Lumping(NamedTuple):
    """The values up to ``cap`` are told apart, and the others by their residues."""

    cap: int
    modulus: int = 1


class Beyond:
    """The state of the values past a cap that have the residue of ``least``."""

    def __init__(self, least: int) -> None:
        self.least = least


beyond = cache(Beyond)


class Typed(NamedTuple):
    """A value of a user's as an entry of a state: ``True``, ``1`` and ``1.0`` are three entries."""

    value: object
    types: tuple[Hashable, ...]


def typed(value: object) -> Typed:
    """Return a value with the types of all that it is made of."""
    members = [value]
    types: list[Hashable] = []
    for member in members:  # the list grows
        types.append(parent(member))
        if isinstance(member, tuple):
            members += member
        elif isinstance(member, frozenset):
            types.append(frozenset(map(typed, member)))
    return Typed(value, tuple(types))


class Need(BaseException):
    """The work must start again, with these statistics lumped so, or exact for ``None``."""

    def __init__(self, statistics: Iterable[Rules], lumping: Lumping | None = None) -> None:
        self.statistics, self.lumping = list(statistics), lumping


class Unbounded(Exception):
    """The states or the exponents grow without end, so that no finite system has them all."""


class Abstraction:
    """The statistics that rules have read so far, and the lumping of those that are states."""

    def __init__(self) -> None:
        self.followed: list[Rules] = []
        self.lumpings: dict[Rules, Lumping | None] = {}
        """The statistics that are states, in the order of a state's entries."""
        self.places: dict[Rules, int] = {}
        self.values: dict[Rules, set[Hashable]] = {}
        """The entries that each state has had so far."""
        self.caps: dict[Rules, int] = {}
        """For some statistics, the value past which a condition has no use for them."""
        self._numbers: dict[Rules, int] = {}
        self._refinements: dict[Rules, int] = {}

    def number(self, statistic: Rules) -> int:
        """Return the index of a statistic in ``followed``."""
        if statistic not in self._numbers:
            if len(self.followed) >= MOST_FOLLOWED:
                raise LimitError(f"its rules call over {MOST_FOLLOWED} statistics")
            self._numbers[statistic] = len(self.followed)
            self.followed.append(statistic)
        return self._numbers[statistic]

    def has_finitely_many_states(self) -> bool:
        """Return whether that is known: each state is lumped, or is promised to be finite."""
        return all(statistic.finite or lumping for statistic, lumping in self.lumpings.items())

    def meet(self, need: Need) -> None:
        """Refine the states as asked, or where that would change nothing make them exact."""
        refined = {s: self._refined(s, need.lumping) for s in need.statistics}
        if refined.items() <= self.lumpings.items():
            refined = dict.fromkeys(refined)
        self.lumpings.update(refined)
        self.places = {statistic: place for place, statistic in enumerate(self.lumpings)}
        self.values = {statistic: set() for statistic in self.lumpings}

    def _refined(self, statistic: Rules, wanted: Lumping | None) -> Lumping | None:
        known = self.lumpings.get(statistic, Lumping(0))
        if known is None or wanted is None:
            return None
        lumping = Lumping(max(known.cap, wanted.cap), lcm(known.modulus, wanted.modulus))
        self._refinements[statistic] = self._refinements.get(statistic, 0) + (lumping != known)
        if (
            lumping.cap > _GREATEST_CAP + self.caps.get(statistic, 0)
            or lumping.modulus > _GREATEST_MODULUS
            or self._refinements[statistic] > _MOST_REFINEMENTS
        ):
            return None
        return lumping
