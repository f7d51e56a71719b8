"""How a permutation begins and ends, and its components."""

from sage_schroder.families.permutations.statistics.table import TABLE, entries_of, measure
from sage_schroder.grammars.rules import Part, Rules
from sage_schroder.kernels import permutation_statistics

_RISES: Rules = Rules(
    "whether it is increasing",
    {"point": True, "direct": lambda a, b: _RISES(a) and _RISES(b), "skew": False},
    finite=True,
)
_FALLS: Rules = Rules(
    "whether it is decreasing",
    {"point": True, "direct": False, "skew": lambda a, b: _FALLS(a) and _FALLS(b)},
    finite=True,
)


@TABLE.statistic(
    point=1,
    direct=lambda a, b: a.iar() + b.iar() if _RISES(a) else a.iar(),
    skew=lambda a, b: a.iar(),
)
def iar(w: object) -> int:
    r"""
    Return the length of the initial ascending run of any permutation.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.iar([2, 4, 1, 3, 6, 5])
        2
    """
    return (
        w.iar() if isinstance(w, Part) else permutation_statistics.initial_run(entries_of(w), True)
    )


@TABLE.statistic(
    point=1,
    direct=lambda a, b: a.idr(),
    skew=lambda a, b: a.idr() + b.idr() if _FALLS(a) else a.idr(),
)
def idr(w: object) -> int:
    r"""
    Return the length of the initial descending run of any permutation.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.idr([2, 4, 1, 3, 6, 5])
        1
    """
    return measure(w, "idr")


@TABLE.statistic(point=1, direct=lambda a, b: a.comp() + b.comp(), skew=1)
def comp(w: object) -> int:
    r"""
    Return the number of components of any permutation, as a direct sum.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.comp([2, 4, 1, 3, 6, 5])
        2
    """
    return measure(w, "comp")


@TABLE.statistic(
    point=1, direct=lambda a, b: a.first_entry(), skew=lambda a, b: a.first_entry() + b.size()
)
def first_entry(w: object) -> int:
    r"""
    Return the first entry, or 0 if there is none.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutation
        sage: SeparablePermutation("21354").first_entry()
        2
    """
    return sum(entries_of(w)[:1])


@TABLE.statistic(
    point=1, direct=lambda a, b: b.last_entry() + a.size(), skew=lambda a, b: b.last_entry()
)
def last_entry(w: object) -> int:
    r"""
    Return the last entry, or 0 if there is none.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutation
        sage: SeparablePermutation("21354").last_entry()
        4
    """
    return sum(entries_of(w)[-1:])
