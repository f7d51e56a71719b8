"""Statistics of the ups and downs from each entry to the next."""

from operator import lt
from typing import Any

from sage.combinat.permutation import Permutation
from sage.rings.infinity import Infinity

from sage_schroder.families.permutations.statistics.table import TABLE, entries_of, measure
from sage_schroder.grammars.rules import Part, Rules
from sage_schroder.kernels import permutation_statistics
from sage_schroder.support.arguments import quote

# From one entry to the next. A direct sum goes up between its summands, and a skew sum down.
_UP, _DOWN = "up", "down"


_FIRST_STEP: Rules = Rules(
    "the first step",
    {
        "point": "",
        "direct": lambda a, b: _FIRST_STEP(a) or _UP,
        "skew": lambda a, b: _FIRST_STEP(a) or _DOWN,
    },
    finite=True,
)
_LAST_STEP: Rules = Rules(
    "the last step",
    {
        "point": "",
        "direct": lambda a, b: _LAST_STEP(b) or _UP,
        "skew": lambda a, b: _LAST_STEP(b) or _DOWN,
    },
    finite=True,
)
TABLE.statistic(
    point=0,
    direct=lambda a, b: a.number_of_descents() + b.number_of_descents(),
    skew=lambda a, b: a.number_of_descents() + b.number_of_descents() + 1,
)(Permutation.number_of_descents)
TABLE.statistic(
    point=0,
    direct=lambda a, b: a.major_index() + b.major_index() + a.size() * b.number_of_descents(),
    skew=lambda a, b: a.major_index() + b.major_index() + a.size() * (b.number_of_descents() + 1),
)(Permutation.major_index)
TABLE.statistic(
    point=0,
    direct=lambda a, b: a.number_of_peaks() + b.number_of_peaks() + (_FIRST_STEP(b) == _DOWN),
    skew=lambda a, b: a.number_of_peaks() + b.number_of_peaks() + (_LAST_STEP(a) == _UP),
)(Permutation.number_of_peaks)


@TABLE.statistic(
    point=0,
    direct=lambda a, b: a.number_of_ascents() + b.number_of_ascents() + 1,
    skew=lambda a, b: a.number_of_ascents() + b.number_of_ascents(),
)
def number_of_ascents(w: object) -> int:
    r"""
    Return the number of entries that are less than the next.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutation
        sage: SeparablePermutation("21354").number_of_ascents()
        2
    """
    return sum(map(lt, entries := entries_of(w), entries[1:]))


@TABLE.statistic(
    point=0,
    direct=lambda a, b: a.number_of_valleys() + b.number_of_valleys() + (_LAST_STEP(a) == _DOWN),
    skew=lambda a, b: a.number_of_valleys() + b.number_of_valleys() + (_FIRST_STEP(b) == _UP),
)
def number_of_valleys(w: object) -> int:
    r"""
    Return the number of entries that lie between two greater ones.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutation
        sage: SeparablePermutation("21354").number_of_valleys()
        1
    """
    entries = entries_of(w)
    return sum(a > b < c for a, b, c in zip(entries, entries[1:], entries[2:], strict=False))


def padding(n: int, boundary: object = None) -> int:
    """Return the ``boundary`` of double descents as the kernel takes it."""
    if boundary is None:
        return -1
    if not isinstance(boundary, str) and (boundary == 0 or boundary == Infinity):
        return 0 if boundary == 0 else n + 1
    raise ValueError(f"boundary must be None, 0 or infinity, not {quote(boundary)}")


_INNER_DOUBLE_DESCENTS: Rules = Rules(
    "number_of_double_descents",
    {
        "point": 0,
        "direct": lambda a, b: _INNER_DOUBLE_DESCENTS(a) + _INNER_DOUBLE_DESCENTS(b),
        "skew": lambda a, b: (
            _INNER_DOUBLE_DESCENTS(a)
            + _INNER_DOUBLE_DESCENTS(b)
            + (_LAST_STEP(a) == _DOWN)
            + (_FIRST_STEP(b) == _DOWN)
        ),
    },
)


def _double_descents(w: Part, boundary: object = None) -> Any:
    if (outside := padding(1, boundary)) < 0:
        return _INNER_DOUBLE_DESCENTS(w)
    return _INNER_DOUBLE_DESCENTS(w) + ((_FIRST_STEP if outside else _LAST_STEP)(w) == _DOWN)


@TABLE.statistic(_double_descents)
def number_of_double_descents(w: object, boundary: object = None) -> int:
    r"""
    Return the number of entries that lie between a greater and a smaller one.

    A ``boundary`` of 0 or infinity stands before the first entry and after the last.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: [lab.number_of_double_descents([4, 3, 1, 2], b) for b in (None, 0, infinity)]
        [1, 1, 2]
    """
    if isinstance(w, Part):
        return _double_descents(w, boundary)
    entries = entries_of(w)
    name = "number_of_double_descents"
    return permutation_statistics.measure(entries, name, padding(len(entries), boundary))  # type: ignore[return-value]


@TABLE.statistic()
def descent_bottoms(w: object) -> tuple[int, ...]:
    r"""
    Return the entries that follow a descent, sorted.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.descent_bottoms([2, 4, 1, 3, 6, 5])
        (1, 5)
    """
    return measure(w, "descent_bottoms")


@TABLE.statistic(lambda w: w.number_of_descents())
def number_of_descent_bottoms(w: object) -> int:
    r"""
    Return the number of entries that follow a descent.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: lab.number_of_descent_bottoms([2, 4, 1, 3, 6, 5])
        2
    """
    return measure(w, "number_of_descent_bottoms")
