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

from collections.abc import Callable, Iterator
from itertools import chain, islice
from random import Random
from typing import Any, TypeVar

from sage.categories.sets_cat import Sets
from sage.misc.randstate import seed
from sage.sets.set import Set_object
from sage.structure.parent import Parent

from sage_schroder.families.classes.avoidance import ContainedPattern
from sage_schroder.limits import LimitError
from sage_schroder.sets.coded import CodedSet
from sage_schroder.sets.enumerated import EnumeratedSet
from sage_schroder.sets.family import Family
from sage_schroder.sets.finite import FiniteSet
from sage_schroder.sets.graded import GradedSet
from sage_schroder.sets.subsets import Subset
from sage_schroder.statistics.named import Statistic
from sage_schroder.support.arguments import describe, quote
from sage_schroder.support.budget import Cost, CostError
from sage_schroder.support.pacing import paced

T = TypeVar("T")
NamedCondition = tuple[str, Any]
"""The name of a statistic, and the values that it may take."""

NONEMPTY: NamedCondition = ("size", bool)
"""The condition that leaves out the empty permutation."""

_FIRST_ONES, _DRAWN = 100, 8
_SMALL = 10**6  # up to here, a table of a set is no dearer than the ways to do without one
_SECONDS_PER_ELEMENT, _BYTES_PER_ELEMENT, _BYTES_PER_ENTRY = 1e-5, 400, 8


class UndecidedError(NotImplementedError, ValueError):
    """A question about maps or sets that would take too many elements to settle."""


def not_established(name: str, domain: Parent) -> UndecidedError:
    """Return the error for a question that only a proof of a map on an infinite set settles."""
    return UndecidedError(
        f"{name} is not proved a bijection on {describe(domain)}: "
        "restrict it to a finite set, and call verify() on that"
    )


class Included:
    """A set that is made as a part of another, its ``superset``."""

    superset: Parent

    def _trial_elements(self) -> Iterator[object]:
        """Return a few elements, which can be had even where the set cannot be gone through."""
        raise NotImplementedError


def check_set(given: object) -> None:
    """Refuse what is not a set in Sage's sense."""
    if not isinstance(given, Parent):
        raise ValueError(
            f"a bijection goes between Sage sets, not {quote(given)}; "
            "FiniteEnumeratedSet makes one from a list"
        )


def element_of(parent: Parent, x: object) -> Any:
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
    if isinstance(parent, GradedSet):
        return parent._is_known_finite()
    if (
        isinstance(parent, EnumeratedSet)
        or parent in Sets().Finite()
        or parent in Sets().Infinite()
    ):
        return parent in Sets().Finite()
    return bool(parent.cardinality() < float("inf"))


def _at_least(parent: Parent) -> int:
    return int(parent.at_least() if isinstance(parent, EnumeratedSet) else parent.cardinality())


def _cost_per_element(parent: Parent, is_kept: bool) -> Cost:
    size = parent.n if isinstance(parent, FiniteSet) else 0
    return Cost(
        _SECONDS_PER_ELEMENT, _BYTES_PER_ELEMENT + _BYTES_PER_ENTRY * size if is_kept else 0
    )


def can_be_listed(parent: Parent) -> bool:
    """Return whether a table of all elements is within the limits."""
    if not is_finite(parent):
        return False
    count, each = min(_at_least(parent), 10**100), _cost_per_element(parent, is_kept=True)
    return Cost(count * each.seconds, count * each.memory).is_affordable()


def is_small(parent: Parent) -> bool:
    """Return whether a set is listed so quickly that no other way need be tried first."""
    return can_be_listed(parent) and _at_least(parent) <= _SMALL


def go_through(parent: Parent, doubt: str, advice: str, is_kept: bool = False) -> Iterator[object]:
    """
    Yield the elements of a finite set to settle a ``doubt``, or raise if that would pass a limit.

    The ``advice`` is what the user can do instead. ``is_kept`` says that they go into a table.
    """
    work, each = f"going through {describe(parent)}", _cost_per_element(parent, is_kept)
    try:
        yield from paced(work, parent, _at_least(parent), each)
    except CostError as error:
        raise UndecidedError(f"{doubt}: {advice}. Otherwise, {error}") from None


def distinct_images(function: Callable[[Any], T], name: str, domain: Parent) -> list[T]:
    """Return the values of a map that is not known to be a bijection."""
    if not is_finite(domain):
        raise not_established(name, domain)
    doubt = f"{name} is not proved a bijection"
    return list(
        dict.fromkeys(map(function, go_through(domain, doubt, "call verify() first", True)))
    )


def is_smaller(one: Parent, other: Parent) -> bool:
    """Return whether a set is known to have fewer elements than another, if both can be counted."""
    if any(isinstance(S, Included) or not _is_counted(S) for S in (one, other)):
        return False
    try:
        return bool(one.cardinality() < other.cardinality())
    except LimitError:
        return False


def _is_counted(parent: Parent) -> bool:
    return is_finite(parent) or parent in Sets().Infinite()


def drawn(parent: Parent, random: Random) -> object:
    """Return the uniform element of a set that follows from a generator of Python's."""
    with seed(random.getrandbits(128)):
        return parent.random_element()


def trial_elements(parent: Parent) -> Iterator[object]:
    """Yield a few elements, the same each time: the first ones, and drawn ones where we can."""
    if isinstance(parent, Included):
        yield from parent._trial_elements()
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
    if isinstance(parent, CodedSet):
        yield parent.family.everything.graded_component(parent.n)
    if isinstance(parent, (CodedSet, GradedSet)):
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
    tried = () if is_small(part) else trial_elements(part)
    doubt = f"cannot decide whether {describe(part)} is within {describe(whole)}"
    rest = go_through(part, doubt, "try lab.counterexample") if is_finite(part) else ()
    for x in chain(tried, rest):
        if x not in whole:
            return f"{describe(x)} is not in {describe(whole)}"
    return None


def named_conditions(parent: Parent) -> frozenset[NamedCondition] | None:
    """Return the conditions of a set, if each gives a statistic by its name some values."""
    if not isinstance(parent, (CodedSet, GradedSet)):
        return None
    found = set[NamedCondition]()
    for condition in parent.conditions:
        statistic = condition.statistic
        if isinstance(statistic, ContainedPattern):
            found.add(("avoiding", statistic.basis))
            continue
        if not (condition.is_built_in and isinstance(statistic, Statistic)):
            return None
        if statistic.arguments or statistic.keywords:
            return None
        found.add((statistic.name, condition.values))
    return frozenset(found)


def family_of(parent: Parent) -> Family:
    """Return the family of a set that has one."""
    if not isinstance(parent, (CodedSet, GradedSet)):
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
    if isinstance(part, CodedSet) and isinstance(whole, CodedSet):
        return part.n == whole.n
    return isinstance(whole, GradedSet)


def is_whole_size(parent: Parent) -> bool:
    """Return whether a set is all the elements of one size of its family."""
    return isinstance(parent, CodedSet) and _is_component(parent, parent.family.everything)


def _is_component(part: Parent, whole: Parent) -> bool:
    return (
        isinstance(part, CodedSet)
        and isinstance(whole, GradedSet)
        and part.family is whole.family
        and part.n >= whole.least_size
        and part == whole.graded_component(part.n)
    )
