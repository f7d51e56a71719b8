"""Distributions of statistics. These functions are methods of the parents, and work on Sage's."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from math import inf
from typing import Any, Protocol, runtime_checkable

from sage.categories.sets_cat import Sets
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from sage_schroder import limits
from sage_schroder.grammars.tables import Table
from sage_schroder.sets.engine import (
    SECONDS_BEFORE_A_RECURRENCE,
    Component,
    Described,
    Inquiry,
    inquiry,
    without_divisors,
)
from sage_schroder.sets.enumerated import EnumeratedSet
from sage_schroder.sets.polynomials import as_polynomial, polynomial_ring, variable_names
from sage_schroder.sets.tallies import count_job
from sage_schroder.statistics.conditions import fixed_values
from sage_schroder.statistics.named import (
    Function,
    Statistic,
    element_type,
    name_of,
    observation,
    resolve,
)
from sage_schroder.support.arguments import describe, quote
from sage_schroder.sweeps.driver import sweep
from sage_schroder.sweeps.options import SweepOptions, sweep_options

Counts = Mapping[tuple[Any, ...], int]

SLOW_SWEEP = 10**7
"""The most elements on which users' rules are run one by one, when their table is out of reach."""

_SECONDS_IN_KERNELS, _SECONDS_IN_PYTHON = 5e-8, 2e-5
_LEAST_TABLE_SECONDS, _SECONDS_ALWAYS_GIVEN = 0.002, 0.1
_LEAST_SIZE_BY_RECURRENCE = 120
_LONGEST_ADVISED_SWEEP = 10**15


@runtime_checkable
class _Enumerated(Iterable[Any], Protocol):
    def cardinality(self) -> Any: ...


def check_finite(parent: Any) -> None:
    """Refuse what is not a finite enumerated set. Sage counts some sets by listing, so ask last."""
    if not isinstance(parent, _Enumerated):
        raise ValueError(
            f"{quote(parent)} is not an enumerated set; FiniteEnumeratedSet makes one from a list"
        )
    if parent not in Sets().Finite() and parent.cardinality() == Infinity:
        raise ValueError(f"{parent} is infinite: give a size")


def check_options(algorithm: object = None, **options: object) -> None:
    """Refuse what :func:`distribution` does not take, whichever route is to give the answer."""
    if unknown := sorted(options.keys() - SweepOptions._fields):
        raise TypeError(f"the options are those of distribution, and {unknown[0]} is not one")
    if algorithm not in (None, "enumerate"):
        raise ValueError(f'algorithm must be None or "enumerate", not {quote(algorithm)}')
    sweep_options(**options)


def distribution(
    parent: Any,
    /,
    *statistics: Any,
    algorithm: str | None = None,
    client: Any = None,
    workers: Any = None,
    checkpoint: Any = None,
) -> dict[Any, Integer]:
    r"""
    Return how many elements have each value of a statistic, or each tuple of values of several.

    INPUT:

    - ``statistics`` -- names, :class:`~sage_schroder.Statistic`,
      :class:`~sage_schroder.RecursiveStatistic`, or functions of an element
    - ``algorithm`` -- by default a formula or the rules are used where there are any, and else the
      set is gone through if it has at most `10^{12}` elements; ``"enumerate"`` always goes through
    - ``client``, ``workers``, ``checkpoint`` -- as in :func:`~sage_schroder.lab.map_reduce`; with a
      checkpoint, a set that can be gone through is, unless there is a formula

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, SeparablePermutations
        sage: SchroderPaths(4).distribution("number_of_hills")
        {0: 45, 1: 28, 2: 12, 3: 4, 4: 1}
        sage: SeparablePermutations(3).distribution("iar", "comp")
        {(1, 1): 2, (1, 2): 1, (2, 1): 1, (2, 2): 1, (3, 3): 1}
        sage: SchroderPaths(30).distribution("height")[29]
        116
        sage: SchroderPaths(20).distribution("dinv")
        Traceback (most recent call last):
        ...
        LimitError: dinv has no rules, and Schröder paths of semilength 20 has 17518619320890
        elements; pass algorithm="enumerate" to go through them all the same
    """
    check_finite(parent)
    check_options(algorithm=algorithm, client=client, workers=workers, checkpoint=checkpoint)
    if not statistics:
        raise ValueError("give at least one statistic")
    kind = element_type(parent)
    functions = [resolve(statistic, kind) for statistic in statistics]
    counts = None if algorithm else _without_listing(parent, functions, checkpoint is not None)
    if counts is None:
        counts = sweep(count_job(parent, functions), client, workers, checkpoint)
    rows = list(counts)
    with suppress(TypeError, NotImplementedError):  # values need not be comparable
        rows = sorted(rows)
    return {row if len(row) > 1 else row[0]: Integer(counts[row]) for row in rows}


def _without_listing(parent: Any, functions: list[Function], has_checkpoint: bool) -> Counts | None:
    """Return the counts, or ``None`` if the set is to be gone through, or refuse."""
    reason = "no generating function is known for this"
    if isinstance(parent, Described):
        total = Counter[Any]()
        for part in reversed(parent.components):
            counts = _by_formula(part, functions)
            if counts is None:
                counts = _by_rules(part, functions, has_checkpoint, len(parent.components) == 1)
            if counts is None:
                break
            total.update(counts)
        else:
            return total
        if plain := [f for f in functions if not observation(f, parent.family)]:
            reason = f"{name_of(plain[0])} has no rules"
    refuse_a_long_sweep(
        parent, reason, '; pass algorithm="enumerate" to go through them all the same'
    )
    return None


def _by_formula(part: Component, functions: Sequence[Function]) -> Counts | None:
    names = [
        f.name for f in functions if isinstance(f, Statistic) and not (f.arguments or f.keywords)
    ]
    fixed = fixed_values(part.conditions)
    if len(names) < len(functions) or fixed is None or part.n < part.family.least_size:
        return None
    return part.family.distribution(part.n, fixed, names)


def _by_rules(
    part: Component, functions: list[Function], has_checkpoint: bool, may_sweep: bool
) -> Counts | None:
    numerators, divisors = without_divisors(part.family, part.n, functions)
    asked = inquiry(part.family, part.conditions, numerators)
    if asked is None or (has_checkpoint and may_sweep and _is_worth_resuming(part, functions)):
        return None
    is_far = part.n > _LEAST_SIZE_BY_RECURRENCE and divisors == [None]
    if is_far and (counts := _by_table_or_recurrence(asked, part.n)) is not None:
        return counts
    if (table := _table_or_sweep(asked, part, functions, may_sweep)) is None:
        return None
    return {
        tuple(v / Integer(d) if d else v for v, d in zip(row, divisors, strict=True)): count
        for row, count in table.answer(part.n).items()
    }


def _by_table_or_recurrence(asked: Inquiry, n: int) -> Counts | None:
    """A table of one statistic takes some n^2 products, and its recurrence only n steps."""
    with suppress(limits.LimitError):
        return asked.table(n, SECONDS_BEFORE_A_RECURRENCE).answer(n)
    if (polynomial := asked.by_recurrence(n)) is None:
        return None
    return {(int(value),): count for value, count in polynomial.monomial_coefficients().items()}


def _is_worth_resuming(part: Component, functions: list[Function]) -> bool:
    can_be_swept = _sweep_seconds(part, functions) < inf
    return can_be_swept and (bool(part.shortcut) or part.at_least() <= SLOW_SWEEP)


def _table_or_sweep(
    asked: Inquiry, part: Component, functions: list[Function], may_sweep: bool
) -> Table | None:
    """Give the engine no longer than a sweep would take."""
    if not part.shortcut:  # even to count the set would take a table
        with suppress(limits.LimitError):
            return asked.table(part.n, _SECONDS_ALWAYS_GIVEN)
    seconds = _sweep_seconds(part, functions) if may_sweep else inf
    if seconds < _LEAST_TABLE_SECONDS and not asked.needs_check:
        return None
    try:
        return asked.table(part.n, max(seconds, _SECONDS_ALWAYS_GIVEN))
    except limits.LimitError as refusal:
        if seconds < inf:
            return None
        wanted = ", ".join(map(name_of, functions))
        raise limits.LimitError(
            f"{wanted} on {describe(part)} is out of reach: {refusal}"
        ) from None


def _sweep_seconds(part: Component, functions: list[Function]) -> float:
    """Return about how long it takes to go through a set, or infinity if that is not to be done."""
    named = [f for f in functions if isinstance(f, Statistic)]
    if (total := part.at_least()) > (limits.SWEEP if named == functions else SLOW_SWEEP):
        return inf
    has_kernels = (
        named == functions and part.shortcut and part.n and part.family.columns(part.n, named)
    )
    return total * (_SECONDS_IN_KERNELS if has_kernels else _SECONDS_IN_PYTHON)


def refuse_a_long_sweep(parent: Any, reason: str, advice: str = "") -> None:
    """Refuse to go through more than ``limits.SWEEP`` elements. ``advice`` is for not many more."""
    total = Integer(
        parent.at_least() if isinstance(parent, EnumeratedSet) else parent.cardinality()
    )
    if total > limits.SWEEP:
        amount = total if total < 10**20 else f"at least 10^{total.ndigits() - 1}"
        advice = advice if total <= _LONGEST_ADVISED_SWEEP else ""
        raise limits.LimitError(f"{reason}, and {describe(parent)} has {amount} elements{advice}")


def generating_polynomial(
    parent: Any, /, *statistics: Any, names: Any = None, **options: Any
) -> Any:
    r"""
    Return the polynomial that has a variable for each statistic, and a term for each element.

    The variables are ``names``, by default ``t`` or else ``t0, t1, ...``. The ``options`` are those
    of :meth:`distribution`. Negative values give a Laurent polynomial, and far-flung ones a sparse.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, SeparablePermutations
        sage: SeparablePermutations(4).generating_polynomial("number_of_descents")
        t^3 + 10*t^2 + 10*t + 1
        sage: SeparablePermutations(3).generating_polynomial("iar", "comp", names="s,t")
        s^3*t^3 + s^2*t^2 + s^2*t + s*t^2 + 2*s*t
        sage: SchroderPaths(3).generating_polynomial(lambda p: 1000^p.area())
        2*t^1000000000 + 4*t^1000000 + 8*t^1000 + 8*t
    """
    variables = variable_names(len(statistics), names)
    counts = distribution(parent, *statistics, **options)
    return as_polynomial(counts, polynomial_ring(variables, counts))
