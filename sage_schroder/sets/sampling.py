"""Random elements: uniform or weighted, of one size or near one. These are methods of the sets."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import lru_cache, partial
from math import ceil, floor, inf
from random import Random
from threading import Lock
from typing import Any, NamedTuple

from flint import fmpq
from sage.categories.sets_cat import EmptySetError
from sage.misc.randstate import current_randstate

from sage_schroder import limits
from sage_schroder.functions.snapshots import Snapshot
from sage_schroder.grammars.sampling.samplers import WordSampler
from sage_schroder.grammars.sampling.specification import Specification
from sage_schroder.limits import LimitError
from sage_schroder.sets.family import Family
from sage_schroder.sets.planner import Planner
from sage_schroder.sets.routes import Choice, Conditions
from sage_schroder.sets.weights import Weights, by_distribution, read_fraction, read_weights
from sage_schroder.statistics.named import Function
from sage_schroder.support.arguments import describe, natural, quote
from sage_schroder.support.budget import SECONDS_TO_REFUSE, Budget, CostError, afford, within

_SECONDS_TO_DRAW = 4e-7
"""For each unit of size, by the slowest closed form."""

_LAST_SMALL_SIZE = 20
"""Up to this, a subset's table of counts is sooner made than its system for every size."""

_QUICK_SHARE, _PATIENT_SHARE = 1 / 300, 1 / 30
"""Of ``limits.SECONDS``, to find a system: before the other routes are asked, and after."""

_KEPT_DRAWS = 16


class Draw(NamedTuple):
    """``element`` gives ``None`` if the set is empty. ``memory`` has the bytes that it keeps."""

    element: Callable[[Random], Any]
    memory: Callable[[], int] = lambda: 0


_recent: dict[Hashable, Draw] = {}
_RECENT_LOCK = Lock()


def random_element(parent: Any, /, *, weights: object = None) -> Any:
    r"""
    Return an exactly uniform element, following ``set_random_seed``.

    INPUT:

    - ``weights`` -- a positive number for each of some statistics with integer values. The
      probability is then exactly proportional to the product of each number to the power of its
      statistic. A decimal stands for its fraction

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, SeparablePermutations
        sage: SchroderPaths(10^5, hills=7).random_element().number_of_hills()
        7
        sage: len(SeparablePermutations(1000, avoiding="1342").random_element())
        1000
        sage: SchroderPaths(4).random_element(weights={"number_of_hills": 10^20})
        UDUDUDUD
    """
    return _required(_draw(parent, read_weights(parent, weights)), parent)


def random_element_by_size(
    parent: Any, /, size: object = None, *, tolerance: object = 0, weights: object = None
) -> Any:
    r"""
    Return an element of this size or near it, exactly uniform among those of its own size.

    With no size, it is uniform in the whole set, which must be finite.

    INPUT:

    - ``tolerance`` -- by what share of itself the size may be missed, from 0 to less than 1. That
      takes linear time, where the set has a system of equations. Nothing is promised of the law
      of the size
    - ``weights`` -- as for a set of one size

    EXAMPLES::

        sage: from sage_schroder import DiSkTrees, SeparablePermutations
        sage: C = SeparablePermutations(avoiding="1342")
        sage: 900 <= len(C.random_element(size=1000, tolerance=0.1)) <= 1100
        True
        sage: DiSkTrees().random_element()
        Traceback (most recent call last):
        ...
        NotImplementedError: Di-sk trees is infinite: give a size to draw from
    """
    tilt, share = read_weights(parent, weights), read_fraction(tolerance, "the tolerance")
    if not 0 <= share < 1:
        raise ValueError(
            f"the tolerance is a share of the size, from 0 to less than 1, not {quote(tolerance)}"
        )
    if size is None:
        if share:
            raise ValueError("a tolerance needs a size")
        return _from_all_sizes(parent, tilt)
    n = natural(size, "the size")
    part, sizes = parent.graded_component(n), range(ceil(n - n * share), floor(n + n * share) + 1)
    if sizes[0] == sizes[-1]:
        return _required(_draw(part, tilt), part)
    _afford_element(part, sizes[-1])
    if not tilt.bases and _has_formula(part.planner) and not part.is_empty():
        return sample(part, generator())  # which is as quick, and misses by nothing
    nearest = partial(_of_nearest_size, parent, n, sizes, tilt)
    draw = _remembered((parent, sizes, tilt), partial(_by_system, parent, n, sizes, tilt, nearest))
    if (element := draw.element(generator())) is None:
        raise EmptySetError(f"{parent} has no element of a size from {sizes[0]} to {sizes[-1]}")
    return element


def sample(parent: Any, random: Random) -> Any:
    """Return a uniform element of a set that has codes, and is not empty."""
    return _draw(parent, Weights()).element(random)


def generator() -> Random:
    """Return a generator that follows ``set_random_seed``."""
    # In doctests Sage's own is Python 2's, whose randrange rounds a float.
    return Random(current_randstate().python_random().getrandbits(512))


def _required(draw: Draw, parent: object) -> Any:
    if (element := draw.element(generator())) is None:
        raise _empty(parent)
    return element


def _empty(parent: object) -> EmptySetError:
    return EmptySetError(f"{parent} is empty, so it has no random element")


def _afford_element(parent: Any, n: int) -> None:
    size = min(n, 10**280)
    memory = 16 * size + parent._memory_of(size)
    afford("a random element of this size", size * _SECONDS_TO_DRAW, memory)


def _has_formula(planner: Planner) -> bool:
    n, conditions, engines = planner.n, planner.conditions, planner.family.engines
    routes = (route for engine in engines for route in engine.samplers(n, conditions))
    return bool(planner.closed_form) or any(route.is_preferred for route in routes)


def _draw(parent: Any, weights: Weights) -> Draw:
    """Routes go in a fixed order, and not by their costs, so that a seed gives one sample."""
    _afford_element(parent, n := parent.n)
    planner: Planner | None = getattr(parent, "planner", None)

    def by_counts() -> Draw:
        if weights.bases:
            return Draw(by_distribution(parent, weights))
        if parent.is_empty():
            return Draw(lambda random: None)
        if planner is None:
            return Draw(parent._sample)
        code = planner.sampler
        return Draw(lambda random: planner.family.from_code(code(random)))

    def chosen() -> Draw:
        if planner is None or (not weights.bases and _has_formula(planner)):
            return by_counts()
        return _by_system(parent, n, range(n, n + 1), weights, by_counts)

    if not weights.bases and (
        planner is None or planner.closed_form or (planner.conditions and n <= _LAST_SMALL_SIZE)
    ):
        return by_counts()
    return _remembered((parent, weights), chosen)


def _remembered(key: Hashable, make: Callable[[], Draw]) -> Draw:
    with _RECENT_LOCK:
        draw = _recent.pop(key, None)
    draw = draw or make()
    with _RECENT_LOCK:
        memory = 0.0
        for age, (old, kept) in enumerate(reversed(list(_recent.items()))):
            memory += kept.memory()
            if age >= _KEPT_DRAWS or memory > limits.MEMORY / 8:
                del _recent[old]
        _recent[key] = draw
    return draw


def _by_system(
    parent: Any, n: int, sizes: range, weights: Weights, otherwise: Callable[[], Draw]
) -> Draw:
    """Return the draw from a system if one is within the limits, or else the other."""
    family = parent.family
    find = partial(_specification, family, parent.conditions, weights.kept)

    def of(found: Specification) -> Draw:
        bases = [fmpq(base.numerator, base.denominator) for base in weights.bases]
        sampler = WordSampler(found.system, bases, n, sizes)

        def element(random: Random) -> Any:
            if (word := sampler.draw(random)) is None:
                return None
            return family.from_code(found.decode(found.resolve(word, random)))

        return Draw(element, sampler.memory)

    found, refusal = None, None
    try:
        if found := find(_QUICK_SHARE):
            return of(found)
    except LimitError as error:
        refusal = error
    is_too_costly = found and isinstance(refusal, CostError)  # then counts seldom do better
    try:
        with within(SECONDS_TO_REFUSE if is_too_costly else inf):
            return otherwise()
    except LimitError as error:
        if refusal and not found:
            with suppress(LimitError):
                found = find(_PATIENT_SHARE)
            if found:
                return of(found)
        raise (refusal if found and refusal else error) from None


@lru_cache(maxsize=16)
def _specification(
    family: Family, conditions: Conditions, kept: tuple[Function, ...] | Snapshot, share: float
) -> Specification | None:
    statistics = Weights(kept).statistics
    routes = (r for engine in family.engines for r in engine.specification(conditions, statistics))
    try:
        with within(limits.SECONDS * share):
            return Choice(lambda: "a system", routes).answer()
    except LimitError:
        raise
    except ValueError:  # there is no finite system, or a rule fails, perhaps only at larger sizes
        return None


def _of_nearest_size(parent: Any, n: int, sizes: range, weights: Weights) -> Draw:
    budget = Budget(f"the search for a size near {n} in {describe(parent)}")
    for distance in range(len(sizes) // 2 + 1):
        for size in sorted({n - distance, n + distance}):
            budget.allow()
            if size in sizes and not (part := parent.graded_component(size)).is_empty():
                return _draw(part, weights)
    return Draw(lambda random: None)


def _from_all_sizes(parent: Any, weights: Weights) -> Any:
    if not parent.is_finite():
        raise NotImplementedError(f"{parent} is infinite: give a size to draw from")
    if weights.bases:
        draw = _remembered((parent, weights), lambda: Draw(by_distribution(parent, weights)))
        return _required(draw, parent)
    if parent.is_empty():
        raise _empty(parent)
    random = generator()
    return sample(parent._of_size(parent._size_at(random.randrange(parent.cardinality()))), random)
