"""Search the composites of known maps for one that carries given statistics."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from operator import eq
from typing import SupportsIndex

from sage.structure.parent import Parent

from sage_schroder.bijections import routes, words
from sage_schroder.bijections.chains import plus
from sage_schroder.bijections.domains import element_of, is_finite
from sage_schroder.bijections.morphism import Bijection
from sage_schroder.lab.discovery import finite_parts, shift_between
from sage_schroder.lab.experiments import as_statistics
from sage_schroder.lab.results import Findings
from sage_schroder.sets.graded import GradedSet
from sage_schroder.statistics.named import element_type, resolve, unwrapped
from sage_schroder.support.arguments import natural
from sage_schroder.support.budget import Budget, operations
from sage_schroder.sweeps.jobs import frozen

__all__ = ["find_bijections"]


def find_bijections(
    P: Parent,
    stats: object,
    Q: Parent,
    other_stats: object,
    length: SupportsIndex = 3,
    *,
    maps: Iterable[Bijection] = (),
    up_to: SupportsIndex | None = None,
) -> Findings:
    r"""
    Return the composites from ``P`` onto ``Q`` that carry ``stats`` to ``other_stats``.

    They are made of at most ``length`` maps of the catalogue, their inverses and your own ``maps``.
    Of those that are the same function, the first and shortest is kept. Finite sets are checked
    whole, and infinite families to the size ``up_to``, by default 6.

    ALGORITHM:

    Every composite is tried on a few elements, and those that pass on all. Each further map in
    ``length`` costs about ten times as much.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, lab
        sage: P, pair = SchroderPaths(5), ["number_of_hills", "number_of_ground_horizontals"]
        sage: found = lab.find_bijections(P, pair, P, pair[::-1]); found
        Bijection ~hills_to_iar_direct * ~iar_to_comp * ground_horizontals_to_comp:
          From: Schröder paths of semilength 5
          To:   Schröder paths of semilength 5
        (checked on Schröder paths of semilength 5)
        sage: found[0]("HUHDUDH")
        UDUHDHUD
    """
    P, Q = routes.ends(P, Q)
    names, other_names, own = (
        as_statistics(stats),
        as_statistics(other_stats),
        routes.own_maps(maps),
    )
    if len(names) != len(other_names):
        raise ValueError(
            f"give as many statistics on each side, not {len(names)} and {len(other_names)}"
        )
    length = natural(length, "the length")
    source, target = _measure(P, names), _measure(Q, other_names)
    parts, checked, size = finite_parts(P, up_to)
    total, tried = int(sum(part.cardinality() for part in parts)), 10 ** min(length, 300)
    budget = Budget("this search for maps")
    budget.allow(operations(40_000 * (total + tried)), 1000 * total + 100 * tried)
    if reason := routes.why_no_bijection(P, Q):
        raise ValueError(reason)
    elements = list(chain(*parts))
    values = list(map(source, elements))
    if is_finite(P) and (reason := _mismatch(values, list(map(target, Q)), names, other_names)):
        return Findings([], f"{checked}, where {reason}", size)

    witnesses = [x for part in parts[-2:] for x in words.witnesses_of(part)]
    wanted, tables, found = list(map(source, witnesses)), [], []
    for factors, images in words.composites(witnesses, length, own):
        budget.allow()
        pairs = zip(images, wanted, strict=True)
        if not all(y in Q and target(element_of(Q, y)) == value for y, value in pairs):
            continue
        composed = [words.onto(factors, part, Q) for part in dict.fromkeys([*parts, P])]
        if (
            all(composed)
            and (f := composed[-1])
            and (table := list(map(f, elements))) not in tables
        ):
            tables.append(table)
            budget.keep(200 * total)
            if all(map(eq, map(target, table), values)) and _fills(Q, table):
                found.append(f)
    return Findings(found, checked, size)


def _measure(
    parent: Parent, statistics: Sequence[object]
) -> Callable[[object], tuple[object, ...]]:
    kind = element_type(parent)
    functions = [unwrapped(resolve(statistic, kind), kind) for statistic in statistics]
    return lambda x: tuple([frozen(function(x)) for function in functions])


def _mismatch(
    here: list[tuple[object, ...]],
    there: list[tuple[object, ...]],
    names: list[object],
    others: list[object],
) -> str | None:
    """Return how two joint distributions differ, if they do: then no map can carry them."""
    if Counter(here) == Counter(there):
        return None
    for index, (name, other) in enumerate(zip(names, others, strict=True)):
        if shift := shift_between(*(Counter(row[index] for row in rows) for rows in (here, there))):
            return f"{plus(other, 0)} is distributed as {plus(name, shift)}"
    return "the distributions differ"


def _fills(Q: Parent, images: list[object]) -> bool:
    """Return whether the images are distinct, and all of ``Q`` up to the size that they reach."""
    if len(set(images)) < len(images):
        return False
    if not (isinstance(Q, GradedSet) and images):
        return True
    parts, _, _ = finite_parts(Q, max(map(Q.family.size_of, images)))
    return sum(part.cardinality() for part in parts) == len(images)
