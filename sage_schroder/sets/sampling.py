"""Random elements: uniform or weighted, of one size or near one. These are methods of the sets."""

from bisect import bisect_right
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from math import ceil, floor, isfinite, lcm, prod
from numbers import Rational, Real
from random import Random
from threading import Lock
from typing import Any, NamedTuple

from flint import fmpq
from sage.categories.sets_cat import EmptySetError
from sage.misc.randstate import current_randstate

from sage_schroder import limits
from sage_schroder.functions.snapshots import Snapshot
from sage_schroder.grammars.rules import RuleError
from sage_schroder.grammars.sampling.samplers import Sampler
from sage_schroder.grammars.sampling.specification import Specification
from sage_schroder.limits import LimitError
from sage_schroder.notation.exact_numbers import rational
from sage_schroder.sets.distributions import distribution
from sage_schroder.sets.family import Family, has_codes
from sage_schroder.sets.planner import Planner
from sage_schroder.sets.routes import Choice, Conditions
from sage_schroder.statistics.named import Function, element_type, is_built_in, name_of, resolve
from sage_schroder.support.arguments import describe, is_integer, natural, quote
from sage_schroder.support.budget import Budget, afford, operations, within

Draw = Callable[[Random], Any]
"""Returns an element, or ``None`` if the set is empty."""

_SECONDS_TO_DRAW = 4e-7
"""For each unit of size, by the slowest closed form."""

_LAST_SMALL_SIZE = 20
"""Up to this, a subset's table of counts is sooner made than its system for every size."""

_QUICK_SHARE, _PATIENT_SHARE = 1 / 300, 1 / 30
"""Of ``limits.SECONDS``, to find a system: before the other routes are asked, and after."""

_KEPT_DRAWS = 64
_recent: dict[Hashable, tuple[Draw, Callable[[], int]]] = {}
"""The last few samplers, each with a function for its memory."""
_RECENT_LOCK = Lock()


class Weights(NamedTuple):
    """A positive base for each of some statistics. A user's are in a snapshot, which compares."""

    kept: tuple[Function, ...] | Snapshot = ()
    bases: tuple[Fraction, ...] = ()

    @property
    def statistics(self) -> tuple[Function, ...]:
        return self.kept.values if isinstance(self.kept, Snapshot) else self.kept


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
    return _required(_draw(parent, _read_weights(parent, weights))(generator()), parent)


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
    tilt, share = _read_weights(parent, weights), _fraction(tolerance, "the tolerance")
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
        return _required(_draw(part, tilt)(generator()), part)
    _afford_element(part, sizes[-1])
    if not tilt.bases and _has_formula(part.planner) and not part.is_empty():
        return sample(part, generator())  # which is as quick, and misses by nothing
    draw = _remembered(parent, n, sizes, tilt, lambda: _of_nearest_size(parent, n, sizes, tilt))
    if (element := draw(generator())) is None:
        raise EmptySetError(f"{parent} has no element of a size from {sizes[0]} to {sizes[-1]}")
    return element


def sample(parent: Any, random: Random) -> Any:
    """Return a uniform element of a set that has codes, and is not empty."""
    return _draw(parent, Weights())(random)


def generator() -> Random:
    """Return a generator that follows ``set_random_seed``."""
    # In doctests Sage's own is Python 2's, whose randrange rounds a float.
    return Random(current_randstate().python_random().getrandbits(512))


def _required(element: Any, parent: object) -> Any:
    if element is None:
        raise EmptySetError(f"{parent} is empty, so it has no random element")
    return element


def _fraction(value: object, name: str) -> Fraction:
    if isinstance(value, Real) and not isinstance(value, Rational) and isfinite(value):
        return Fraction(repr(float(value)))
    return Fraction(rational(value, name))


def _read_weights(parent: Any, weights: object) -> Weights:
    if weights is None:
        return Weights()
    if not isinstance(weights, Mapping):
        raise ValueError(f'give weights as in {{"number_of_peaks": 3}}, not {quote(weights)}')
    kind, statistics, bases = element_type(parent), [], []
    for given, weight in weights.items():
        name = name_of(statistic := resolve(given, kind))
        if (base := _fraction(weight, f"the weight of {name}")) <= 0:
            advice = "" if base else f"; for the elements on which {name} is 0, use where"
            raise ValueError(f"the weight of {name} must be positive, not {quote(weight)}{advice}")
        if base != 1:
            statistics.append(statistic)
            bases.append(base)
    is_fixed = all(map(is_built_in, statistics))
    return Weights(tuple(statistics) if is_fixed else Snapshot(*statistics), tuple(bases))


def _afford_element(parent: Any, n: int) -> None:
    size = min(n, 10**280)
    memory = 16 * size + parent._memory_of(size)
    afford("a random element of this size", size * _SECONDS_TO_DRAW, memory)


def _has_formula(planner: Planner) -> bool:
    n, conditions, engines = planner.n, planner.conditions, planner.family.engines
    routes = (route for engine in engines for route in engine.samplers(n, conditions))
    return bool(planner.closed_form) or any(route.is_preferred for route in routes)


def _draw(parent: Any, weights: Weights) -> Draw:
    """Routes are taken in a fixed order, and not by their costs, so that a seed gives one sample."""
    _afford_element(parent, n := parent.n)

    def by_counts() -> Draw:
        if weights.bases:
            return _by_distribution(parent, weights)
        if parent.is_empty():
            return lambda random: None
        if not has_codes(parent):
            return parent._sample  # type: ignore[no-any-return]
        family, code = parent.family, parent.planner.sampler  # type: ignore[attr-defined]
        return lambda random: family.from_code(code(random))

    if not has_codes(parent):
        return by_counts()
    is_small = parent.conditions and n <= _LAST_SMALL_SIZE  # type: ignore[attr-defined]
    if not weights.bases and (is_small or parent.planner.closed_form):  # type: ignore[attr-defined]
        return by_counts()
    return _remembered(parent, n, range(n, n + 1), weights, by_counts)


def _remembered(
    parent: Any, n: int, sizes: range, weights: Weights, otherwise: Callable[[], Draw]
) -> Draw:
    """Return the draw from a system if one is within the limits, or else the other."""
    key = parent.family, parent.conditions, n, sizes, weights
    with _RECENT_LOCK:
        entry = _recent.pop(key, None)
    entry = entry or _chosen(parent, n, sizes, weights, otherwise)
    with _RECENT_LOCK:
        memory = 0
        for age, old in enumerate(reversed(list(_recent))):
            memory += _recent[old][1]()
            if age >= _KEPT_DRAWS or memory > limits.MEMORY / 8:
                del _recent[old]
        _recent[key] = entry
    return entry[0]


def _chosen(
    parent: Any, n: int, sizes: range, weights: Weights, otherwise: Callable[[], Draw]
) -> tuple[Draw, Callable[[], int]]:
    family = parent.family

    def by_system(found: Specification) -> tuple[Draw, Callable[[], int]]:
        bases = [fmpq(base.numerator, base.denominator) for base in weights.bases]
        sampler = Sampler(found.system, bases, n, sizes)

        def draw(random: Random) -> Any:
            word = sampler.draw(random)
            return None if word is None else family.from_code(found.decode(word))

        return draw, sampler.memory

    if len(sizes) == 1 and not weights.bases and _has_formula(parent.planner):
        return otherwise(), lambda: 0
    found, refusal = None, None
    try:
        if found := _specification(family, parent.conditions, weights.kept, _QUICK_SHARE):
            return by_system(found)
    except LimitError as error:
        refusal = error
    try:
        return otherwise(), lambda: int(limits.MEMORY / 64)
    except LimitError as error:
        if refusal and not found:
            with suppress(LimitError):
                found = _specification(family, parent.conditions, weights.kept, _PATIENT_SHARE)
            if found:
                return by_system(found)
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
    except (RuleError, LimitError):
        raise
    except ValueError:  # the rules give no finite system
        return None


def _by_distribution(parent: Any, weights: Weights) -> Draw:
    """Draw the values of the statistics, and then a uniform element that has them."""
    statistics = weights.statistics
    counts = distribution(parent, *statistics)
    rows = [row if len(statistics) > 1 else (row,) for row in counts]
    for row in rows:
        for statistic, value in zip(statistics, row, strict=True):
            if not (is_integer(value) or isinstance(value, bool)):
                raise ValueError(
                    f"a weight needs integer values, and {name_of(statistic)} is {quote(value)}"
                )
    heights = [max(base.as_integer_ratio()).bit_length() for base in weights.bases]
    widest = max(
        (sum(abs(int(v)) * h for v, h in zip(r, heights, strict=True)) for r in rows), default=0
    )
    afford(
        "the powers of the weights", operations(len(rows) * widest**2 // 300), len(rows) * widest
    )
    masses = [
        prod(map(pow, weights.bases, map(int, row)), start=Fraction(int(count)))
        for row, count in zip(rows, counts.values(), strict=True)
    ]
    scale = lcm(*(mass.denominator for mass in masses))
    totals = list(accumulate(int(mass * scale) for mass in masses))

    @lru_cache(maxsize=_KEPT_DRAWS)
    def subset(index: int) -> Any:
        kept = parent
        for statistic, value in zip(statistics, rows[index], strict=True):
            kept = kept.where(statistic, value)
        return kept

    def draw(random: Random) -> Any:
        if not rows:
            return None
        return subset(bisect_right(totals, random.randrange(totals[-1]))).random_element()

    return draw


def _of_nearest_size(parent: Any, n: int, sizes: range, weights: Weights) -> Draw:
    budget = Budget(f"the search for a size near {n} in {describe(parent)}")
    for distance in range(len(sizes) // 2 + 1):
        for size in sorted({n - distance, n + distance}):
            budget.allow()
            if size in sizes and not (part := parent.graded_component(size)).is_empty():
                return _draw(part, weights)
    return lambda random: None


def _from_all_sizes(parent: Any, weights: Weights) -> Any:
    if not parent.is_finite():
        raise NotImplementedError(f"{parent} is infinite: give a size to draw from")
    random = generator()
    if weights.bases or parent.is_empty():
        return _required(
            _by_distribution(parent, weights)(random) if weights.bases else None, parent
        )
    return sample(parent._of_size(parent._size_at(random.randrange(parent.cardinality()))), random)
