"""Test a claim on every element of a set."""

from typing import Any, SupportsIndex

from sage.structure.parent import Parent

from sage_schroder.lab.proofs import Side, compare, counts, difference
from sage_schroder.lab.results import Verdict
from sage_schroder.sets.distributions import check_finite, check_options
from sage_schroder.sets.graded import GradedSet
from sage_schroder.sets.tallies import search_job
from sage_schroder.statistics.named import element_type, resolve
from sage_schroder.support.arguments import describe, integer, quote
from sage_schroder.sweeps.driver import sweep
from sage_schroder.sweeps.jobs import MapReduce


def as_statistics(given: object) -> list[Any]:
    """Return one statistic, or a list of them, as a list."""
    return list(given) if isinstance(given, (list, tuple)) else [given]


def map_reduce(
    P: Parent,
    map_function: Any,
    reduce_function: Any,
    reduce_init: Any = None,
    *,
    client: object = None,
    workers: SupportsIndex | None = None,
    checkpoint: object = None,
) -> Any:
    r"""
    Return the values of ``map_function`` on the set, combined from left to right.

    An error in either function comes back as a :class:`SweepError`, with the element.

    INPUT:

    - ``reduce_function`` -- takes two values; it need not commute, but with workers it must be
      associative, since they combine ranges of their own
    - ``reduce_init`` -- stands once, before the first value; it is the result on an empty set
    - ``client`` -- a ``dask.distributed.Client``, whose workers have this package
    - ``workers`` -- the number of processes to share the work on this machine
    - ``checkpoint`` -- a file to go on from, and to keep the progress in

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, lab
        sage: lab.map_reduce(SchroderPaths(6), "area", operator.add)
        8330
        sage: lab.map_reduce(SchroderPaths(2), lambda p: f"{p} ", operator.add, "all: ")
        'all: HH HUD UDH UDUD UHD UUDD '
    """
    check_finite(P)
    if not callable(reduce_function):
        raise ValueError(f"reduce_function must be a function, not {quote(reduce_function)}")
    job = MapReduce(P, resolve(map_function, element_type(P)), reduce_function, reduce_init)
    return next(iter(sweep(job, client, workers, checkpoint)), None)


def counterexample(
    P: Parent,
    claim: Any,
    *,
    client: object = None,
    workers: SupportsIndex | None = None,
    checkpoint: object = None,
) -> Any:
    r"""
    Return the first element for which ``claim`` is false, or ``None``.

    The options are as in :func:`map_reduce`.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations, lab
        sage: lab.counterexample(SeparablePermutations(4), lambda w: w.iar() >= w.comp())
        [2, 1, 3, 4]
        sage: lab.counterexample(Permutations(5), lambda w: lab.iar(w) + lab.idr(w) <= 6) is None
        True
    """
    check_finite(P)
    job = search_job(P, resolve(claim, element_type(P)))
    return next(iter(sweep(job, client, workers, checkpoint)), None)


def equidistributed(
    P: Parent,
    stats: object,
    Q: Parent,
    other_stats: object,
    shift: SupportsIndex = 0,
    **options: Any,
) -> Verdict:
    r"""
    Return whether ``stats`` on ``P`` are distributed as ``other_stats`` are on ``Q``.

    Each is a statistic or a list of them. A false result has the least ``value`` that differs, and
    its two ``counts``. The ``options`` are ``algorithm``, ``client`` and ``workers``.

    Of two infinite sets, the size n of ``P`` is held against the size n + ``shift`` of ``Q``, for
    every n at which neither is negative. An empty object needs no partner where the other family
    has no such size. With empty lists the sets are only counted. The result is a proof with its
    certificate, or has the first ``size`` that differs. If neither can be had, a ``ValueError``
    says why, and how far the sets agree.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, lab
        sage: result = lab.equidistributed(Permutations(4), "iar", Permutations(4), "comp"); result
        False: the value 1 is counted 12 and 13 (checked on Standard permutations of 4)
        sage: bool(result), result.value, result.counts
        (False, 1, (12, 13))
        sage: P = SchroderPaths()
        sage: lab.equidistributed(P, "number_of_peaks", P, "number_of_horizontals")
        True (proved for every n from 0 on)
        Both series in x^n satisfy x*F^2 + (t*x - 1)*F + 1 = 0, where F = 1 + (t + 1)*x + ...
        They share the first term, which fixes the branch.
        sage: lab.equidistributed(P, "number_of_peaks", P, "number_of_hills")
        False: at size 2 the value 0 is counted 2 and 3 (checked on Schröder paths)
    """
    stats, other_stats = as_statistics(stats), as_statistics(other_stats)
    shift = integer(shift, "shift")
    if len(stats) != len(other_stats):
        raise ValueError(f"cannot compare {len(stats)} statistics with {len(other_stats)}")
    check_options(**options)
    if options.get("checkpoint") is not None:
        raise ValueError("a checkpoint holds one distribution: compute the two separately")
    checked = f"on {describe(P)}" if P is Q else f"on {describe(P)} and {describe(Q)}"
    if isinstance(P, GradedSet) and isinstance(Q, GradedSet):
        if shift or not (P._is_known_finite() and Q._is_known_finite()):
            return compare(Side(P, stats, options), Side(Q, other_stats, options), shift, checked)
    check_finite(P)
    check_finite(Q)
    if shift:
        raise ValueError("a shift is for infinite sets: give finite ones the sizes to compare")
    here, there = counts(P, stats, options), counts(Q, other_stats, options)
    return Verdict(checked, *difference(here, there) or ())
