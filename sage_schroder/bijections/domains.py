r"""
What maps ask of sets: their elements, a few of them to try things on, and inclusion.

EXAMPLES::

    sage: from sage_schroder import LittleSchroderPaths, SchroderPaths
    sage: from sage_schroder.bijections.domains import why_not_subset
    sage: why_not_subset(LittleSchroderPaths(10^6), SchroderPaths()) is None
    True
    sage: why_not_subset(SchroderPaths(2), LittleSchroderPaths())
    'HH is not in Little Schröder paths'
"""

from collections.abc import Iterator
from itertools import islice
from random import Random
from typing import Any

from sage.categories.sets_cat import Sets
from sage.misc.randstate import seed
from sage.sets.set import Set_object
from sage.structure.parent import Parent

from sage_schroder import limits
from sage_schroder.sets.engine import Described
from sage_schroder.sets.enumerated import EnumeratedSet
from sage_schroder.sets.family import Family, OfOneSize
from sage_schroder.sets.finite import FiniteSet
from sage_schroder.sets.graded import GradedSet
from sage_schroder.sets.subsets import Subset
from sage_schroder.statistics.named import Statistic
from sage_schroder.support.arguments import describe, quote

Named = tuple[str, Any]
"""The name of a statistic, and the values that it may take."""

NONEMPTY: Named = ("size", bool)
"""The condition that leaves out the empty permutation."""

_FIRST_ONES, _DRAWN = 100, 8


class UndecidedError(NotImplementedError, ValueError):
    """A question about maps or sets that would take too many elements to settle."""


def not_established(name: str, domain: Parent) -> UndecidedError:
    """Return the error for a question that only a proof of a map, or ``verify``, would settle."""
    if is_finite(domain):
        return UndecidedError(
            f"{name} is not proved a bijection, and {describe(domain)} has more than "
            f"{limits.DECIDED_ELEMENTS} elements to go through: call verify() first"
        )
    return UndecidedError(
        f"{name} is not proved a bijection on {describe(domain)}: "
        "restrict it to a finite set, and call verify() on that"
    )


class Included:
    """A set that is made as a part of another, its ``superset``."""

    superset: Parent

    def _specimens(self) -> Iterator[Any]:
        """Return a few elements, which can be had even where the set cannot be gone through."""
        raise NotImplementedError


def check_set(given: Any) -> None:
    """Refuse what is not a set in Sage's sense."""
    if not isinstance(given, Parent):
        raise ValueError(
            f"a bijection goes between Sage sets, not {quote(given)}; "
            "FiniteEnumeratedSet makes one from a list"
        )


def element_of(parent: Parent, x: Any) -> Any:
    """Return ``x`` as an element of a set. Sage's sets do not all check what they are given."""
    if isinstance(parent, EnumeratedSet):
        return parent(x)
    try:
        element = parent(x)
    except (TypeError, ValueError, NotImplementedError) as error:
        if isinstance(parent, Set_object) and x in parent:  # which cannot be called
            return x
        reason = str(error).replace(repr(parent), "that set")  # Sage prints a list of any length
        raise ValueError(f"{describe(x)} is not in {describe(parent)}: {reason}") from error
    if element not in parent:
        raise ValueError(f"{describe(x)} is not in {describe(parent)}")
    return element


def is_finite(parent: Parent) -> bool:
    """Return whether a set is known to be finite. Sage's ``Set`` does not say so by category."""
    if (
        isinstance(parent, EnumeratedSet)
        or parent in Sets().Finite()
        or parent in Sets().Infinite()
    ):
        return parent in Sets().Finite()
    return bool(parent.cardinality() < float("inf"))


def is_small(parent: Parent) -> bool:
    """Return whether a set has at most ``DECIDED_ELEMENTS``."""
    if not is_finite(parent):
        return False
    count = parent.at_least() if isinstance(parent, EnumeratedSet) else parent.cardinality()
    return count <= limits.DECIDED_ELEMENTS


def is_smaller(one: Parent, other: Parent) -> bool:
    """Return whether a set is known to have fewer elements than another, if both can be counted."""
    if any(isinstance(S, Included) or not _is_counted(S) for S in (one, other)):
        return False
    try:
        return bool(one.cardinality() < other.cardinality())
    except limits.LimitError:
        return False


def _is_counted(parent: Parent) -> bool:
    return is_finite(parent) or parent in Sets().Infinite()


def drawn(parent: Parent, random: Random) -> Any:
    """Return the uniform element of a set that follows from a generator of Python's."""
    with seed(random.getrandbits(128)):
        return parent.random_element()


def specimens(parent: Parent) -> Iterator[Any]:
    """Yield a few elements, the same each time: the first ones, and drawn ones where we can."""
    if isinstance(parent, Included):
        yield from parent._specimens()
    elif not isinstance(parent, FiniteSet):
        yield from islice(parent, _FIRST_ONES)
    elif not parent.is_empty():
        if parent.n <= _FIRST_ONES:
            yield from islice(parent, _FIRST_ONES)
        yield from (drawn(parent, Random(number)) for number in range(_DRAWN))


def supersets(parent: Parent) -> Iterator[Parent]:
    """Yield a set, and the sets that it is plainly a part of, from the smallest."""
    yield parent
    while isinstance(parent, (Included, Subset)):
        parent = parent.superset if isinstance(parent, Included) else parent.whole
        yield parent
    if isinstance(parent, OfOneSize):
        yield parent.family.everything.graded_component(parent.n)
    if isinstance(parent, (OfOneSize, GradedSet)):
        yield parent.family.everything


def why_not_subset(part: Parent, whole: Parent) -> str | None:
    """
    Return why a set is not within another, if it is not.

    An infinite set that is not plainly within is only tried on its first elements. A map on it
    checks each element that it is given, and does not count as proved.
    """
    if is_plainly_within(part, whole):
        return None
    if is_finite(whole) and not is_finite(part):
        return "it is infinite"
    small = is_small(part)
    for x in part if small else specimens(part):
        if x not in whole:
            return f"{describe(x)} is not in {describe(whole)}"
    if small or not is_finite(part):
        return None
    raise UndecidedError(
        f"cannot decide whether {describe(part)} is within {describe(whole)}: "
        f"it has more than {limits.DECIDED_ELEMENTS} elements to try"
    )


def named_conditions(parent: Parent) -> frozenset[Named] | None:
    """Return the conditions of a set, if each gives a statistic by its name some values."""
    if not isinstance(parent, Described):
        return None
    found = set()
    for condition in parent.conditions:
        statistic = condition.statistic
        if not (condition.is_built_in and isinstance(statistic, Statistic)):
            return None
        if statistic.arguments or statistic.keywords:
            return None
        found.add((statistic.name, condition.values))
    return frozenset(found)


def family_of(parent: Parent) -> Family:
    """Return the family of a set that has one."""
    if not isinstance(parent, (OfOneSize, GradedSet)):
        raise TypeError(f"{describe(parent)} belongs to no family")
    return parent.family


def is_plainly_within(part: Parent, whole: Parent) -> bool:
    """Return whether a set is within another by the way that the two are made."""
    if any(_asks_as_much(superset, whole) for superset in supersets(part)):
        return True
    if not (isinstance(whole, GradedSet) and named_conditions(whole) == {NONEMPTY}):
        return False
    everything = whole.family.everything
    empty = everything.graded_component(0)
    return everything in supersets(part) and not any(x in part for x in empty)


def _asks_as_much(part: Parent, whole: Parent) -> bool:
    if part == whole or _is_component(part, whole):
        return True
    met, asked = named_conditions(part), named_conditions(whole)
    if met is None or asked is None or family_of(part) is not family_of(whole) or not asked <= met:
        return False
    if isinstance(part, OfOneSize) and isinstance(whole, OfOneSize):
        return part.n == whole.n
    return isinstance(whole, GradedSet)


def is_whole_size(parent: Parent) -> bool:
    """Return whether a set is all the elements of one size of its family."""
    return isinstance(parent, OfOneSize) and _is_component(parent, parent.family.everything)


def _is_component(part: Parent, whole: Parent) -> bool:
    return (
        isinstance(part, OfOneSize)
        and isinstance(whole, GradedSet)
        and part.family is whole.family
        and part.n >= whole.least_size
        and part == whole.graded_component(part.n)
    )
