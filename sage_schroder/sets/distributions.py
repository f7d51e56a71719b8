"""Distributions of statistics. These functions are methods of the parents, and work on Sage's."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, Protocol, SupportsIndex, runtime_checkable

from sage.categories.sets_cat import Sets
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.structure.parent import Parent

from sage_schroder.limits import LimitError
from sage_schroder.sets.enumerated import EnumeratedSet
from sage_schroder.sets.planner import Planner, going_through
from sage_schroder.sets.polynomials import as_polynomial, polynomial_ring, variable_names
from sage_schroder.sets.routes import Answer, Choice, Counts, Plan, Route, by_trial
from sage_schroder.sets.tallies import count_job, is_compiled, seconds_for_each
from sage_schroder.statistics.named import Function, element_type, name_of, resolve
from sage_schroder.support.arguments import describe, quote
from sage_schroder.support.budget import Cost
from sage_schroder.sweeps.driver import sweep
from sage_schroder.sweeps.options import SweepOptions, sweep_options

_LONGEST_SWEEP = 10**15
"""A set with more elements is gone through only for ``algorithm="enumerate"``."""

_SECONDS_WORTH_RESUMING = 10**5
"""With a checkpoint, a sweep of up to this is chosen over a route that cannot be resumed."""


@runtime_checkable
class _Enumerated(Iterable[Any], Protocol):
    def cardinality(self) -> Any: ...


def check_finite(parent: Parent) -> None:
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
    parent: Parent,
    /,
    *statistics: object,
    algorithm: str | None = None,
    client: object = None,
    workers: SupportsIndex | None = None,
    checkpoint: object = None,
) -> dict[Any, Integer]:
    r"""
    Return how many elements have each value of a statistic, or each tuple of values of several.

    INPUT:

    - ``statistics`` -- names, :class:`~sage_schroder.Statistic`,
      :class:`~sage_schroder.RecursiveStatistic`, or functions of an element
    - ``algorithm`` -- by default the cheapest route is taken, which :meth:`explain` shows;
      ``"enumerate"`` always goes through the set, however long that takes
    - ``client``, ``workers``, ``checkpoint`` -- as in :func:`~sage_schroder.lab.map_reduce`; with
      one of these a sweep is not held to ``limits.SECONDS``, and with a checkpoint, a set that can
      be gone through is, unless there is a formula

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
        CostError: dinv on Schröder paths of semilength 20 is out of reach: a sweep of
        17518619320890 elements would take about ...: raise limits.SECONDS, which is 600
    """
    options = {"client": client, "workers": workers, "checkpoint": checkpoint}
    functions = functions_on(parent, statistics, algorithm=algorithm, **options)
    if not statistics:
        raise ValueError("give at least one statistic")
    counts: Counts = by_size(
        parent,
        functions,
        lambda planner: planner.distribution_routes(functions),
        lambda counts: counts,
        _added,
        algorithm,
        **options,
    )
    rows = list(counts)
    with suppress(TypeError, NotImplementedError):  # values need not be comparable
        rows = sorted(rows)
    return {row if len(row) > 1 else row[0]: Integer(counts[row]) for row in rows}


def _added(parts: Sequence[Counts]) -> Counts:
    total = Counter[Any]()
    for counts in parts:
        total.update(counts)
    return total


def functions_on(parent: Parent, statistics: Sequence[object], **options: object) -> list[Function]:
    """Check the arguments of a distribution, and return its statistics as functions."""
    check_finite(parent)
    check_options(**options)
    kind = element_type(parent)
    return [resolve(statistic, kind) for statistic in statistics]


def by_size(
    parent: Parent,
    functions: list[Function],
    routes: Callable[[Planner], Iterator[Route[Answer]]],
    from_counts: Callable[[Counts], Answer],
    add: Callable[[Sequence[Answer]], Answer],
    algorithm: str | None = None,
    **options: Any,
) -> Answer:
    """Return an answer by the cheapest of a planner's ``routes`` and a sweep, for each size."""
    planners = parent._planners() if isinstance(parent, EnumeratedSet) else ()
    if algorithm:
        return from_counts(sweep(count_job(parent, functions), **options))
    if len(planners) > 1:
        parts = []
        for planner in reversed(planners):  # refusals come first
            part = Choice(partial(_work, planner.name, functions), routes(planner)).answer()
            if part is None:
                break
            parts.append(part)
        else:
            return add(parts)
    own = routes(planners[0]) if len(planners) == 1 else ()
    return _choice(parent, functions, own, from_counts, **options).required()


def _work(name: Callable[[], str], functions: Sequence[Function]) -> str:
    return f"{', '.join(map(name_of, functions))} on {name()}"


def _choice(
    parent: Any,
    functions: list[Function],
    routes: Iterable[Route[Answer]],
    from_counts: Callable[[Counts], Answer],
    **options: Any,
) -> Choice[Answer]:
    """Return the choice among some routes and a sweep."""
    is_ours = isinstance(parent, EnumeratedSet)
    planners: Sequence[Planner] = parent._planners() if is_ours else ()
    count = parent.at_least if is_ours else lambda: int(parent.cardinality())
    seconds = partial(seconds_for_each, parent, functions)

    def run() -> Answer:
        return from_counts(sweep(count_job(parent, functions), **options))

    def with_a_sweep() -> Iterator[Route[Answer]]:
        rivals = []
        for route in routes:
            if route.is_preferred:
                yield route
            else:
                rivals.append(route)
        name = "a compiled sweep" if is_compiled(parent, functions) else "a sweep"
        route = going_through(name, run, count, seconds, bool(rivals))
        if len(planners) == 1 and planners[0].closed_form:
            route = replace(route, cost=Cost())
        if any(option is not None for option in options.values()):
            with suppress(LimitError):  # its forecast refuses, if no rival serves
                if (total := count()) <= _LONGEST_SWEEP:
                    cost = Cost(total * seconds())
                    can_resume = options.get("checkpoint") is not None
                    is_preferred = can_resume and cost.seconds <= _SECONDS_WORTH_RESUMING
                    route = Route(name, run, cost, is_preferred=is_preferred, is_limited=False)
        yield route
        yield from rivals

    return Choice(partial(_work, partial(describe, parent), functions), with_a_sweep())


def explain(parent: EnumeratedSet, /, *statistics: object) -> Plan:
    r"""
    Return the route that :meth:`distribution` takes, and what it should cost.

    With no statistic, it is that of :meth:`cardinality`. The cost of some routes is learnt on
    smaller sizes, so this may take a second or two. Of several sizes, the greatest is explained.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: SchroderPaths(30).explain("height")
        height on Schröder paths of semilength 30: by a table, estimated at ...
            not by a compiled sweep, estimated at ... years
        sage: SchroderPaths(30).explain().route
        'a formula'
    """
    functions, planners = functions_on(parent, statistics), parent._planners()
    if functions:
        routes = planners[-1].distribution_routes(functions) if planners else ()
        return _choice(parent, functions, routes, lambda counts: counts).plan()
    if planners:
        return planners[-1].counting().plan()
    own = by_trial("its own method", parent.cardinality)
    return Choice(lambda: f"the cardinality of {describe(parent)}", [own]).plan()


def generating_polynomial(
    parent: Parent, /, *statistics: object, names: object = None, **options: Any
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
