"""Search the known statistics, and one's own."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain, product
from math import inf
from numbers import Integral
from operator import attrgetter
from typing import Any, NamedTuple, SupportsIndex

from sage.categories.map import Map
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.parent import Parent

from sage_schroder.bijections.chains import Transport, plus
from sage_schroder.bijections.domains import is_finite, trial_elements
from sage_schroder.functions.snapshots import reduce_with_functions
from sage_schroder.lab.experiments import as_statistics
from sage_schroder.lab.results import Findings
from sage_schroder.limits import LimitError
from sage_schroder.sets.distributions import check_finite
from sage_schroder.sets.distributions import distribution as distribution_of
from sage_schroder.sets.finite import FiniteSet
from sage_schroder.sets.graded import GradedSet
from sage_schroder.statistics.named import element_type, known_statistics, resolve, unwrapped
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import describe, natural, quote
from sage_schroder.support.budget import Cost, afford, operations, within
from sage_schroder.support.pacing import paced
from sage_schroder.sweeps.jobs import frozen

Frequencies = dict[Any, int]
_UP_TO = 6
_SECONDS_PER_STATISTIC = 1  # in a search on a set that is too large to go through
_QUICKEST_SWEEP, _PYTHON_SWEEP = 10, 10**4  # operations for each element


@stored_name("lab.discovery.Match")
class Match(NamedTuple):
    """A statistic, by its ``name`` or as it was given, plus ``shift``."""

    name: object
    shift: int

    def __reduce__(self) -> tuple[object, ...]:
        return stored_as("lab.discovery.Match", *self)

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[object, ...]:
        return reduce_with_functions(self, protocol)

    def __repr__(self) -> str:
        return plus(*self)


def is_number(value: object) -> bool:
    """Return whether a value is an integer, of Python's or of Sage's."""
    return isinstance(value, Integral)


def finite_parts(
    parent: Parent, up_to: SupportsIndex | None
) -> tuple[list[Parent], str, int | None]:
    """Return the sets to go through for a set, the words for that, and their greatest size."""
    if isinstance(parent, GradedSet) and not is_finite(parent):
        up_to = natural(_UP_TO if up_to is None else up_to, "up_to")
        parts, total = list[Parent](), 0
        for n in range(parent.least_size, up_to + 1):
            parts.append(parent.graded_component(n))
            total += parts[-1].cardinality()
            afford(f"going through the sizes up to {n}", operations(_PYTHON_SWEEP * int(total)))
        return parts, f"up to size {up_to}", up_to
    if up_to is not None:
        raise ValueError(f"up_to is for an infinite family, and {describe(parent)} is not one")
    check_finite(parent)
    afford(
        f"going through {describe(parent)}", operations(_PYTHON_SWEEP * int(parent.cardinality()))
    )
    return [parent], f"on {describe(parent)}", _size(parent)


def _size(parent: Parent) -> int | None:
    return parent.n if isinstance(parent, FiniteSet) else None


def _read_distribution(given: object) -> Frequencies:
    if isinstance(given, Polynomial):
        given = given.list()
    elif isinstance(given, MPolynomial):
        terms = zip(given.exponents(), given.coefficients(), strict=True)
        given = {tuple(powers) if len(powers) > 1 else powers[0]: c for powers, c in terms}
    if not isinstance(given, (Mapping, list, tuple)):
        raise ValueError(f"give a dictionary, a list of counts or a polynomial, not {quote(given)}")
    items = given.items() if isinstance(given, Mapping) else enumerate(given)
    return {value: count for value, count in items if natural(count, "a count")}


def shift_between(counts: Frequencies, wanted: Frequencies) -> int | None:
    """Return what must be added to the values of a distribution to give another, if anything."""
    if not (counts and all(map(is_number, chain(counts, wanted)))):
        return 0 if counts == wanted else None
    shift = int(min(wanted) - min(counts))
    return shift if {value + shift: n for value, n in counts.items()} == wanted else None


def _marginals(wanted: Frequencies) -> list[Frequencies]:
    """Return the distribution of each coordinate, if the values are tuples of one length."""
    lengths = {len(value) if isinstance(value, tuple) else 0 for value in wanted}
    marginals: list[Frequencies] = [{} for _ in range(min(lengths) if len(lengths) == 1 else 0)]
    for index, marginal in enumerate(marginals):
        for value, count in wanted.items():
            marginal[value[index]] = marginal.get(value[index], 0) + count
    return marginals if len(marginals) > 1 else []


def _may_lie_in(values: set[Any], wanted: Frequencies) -> bool:
    """Return whether some values of a statistic fit a distribution, after one shift."""
    if not (values and all(map(is_number, chain(values, wanted)))):
        return values <= wanted.keys()
    least = min(values)
    return any(all(value - least + start in wanted for value in values) for start in wanted)


def find_statistics(P: Parent, distribution: object, statistics: object = ()) -> Findings:
    r"""
    Return the statistics that have this distribution on ``P``, as pairs ``(name, shift)``.

    The ``distribution`` is a dictionary, a polynomial, or a list of the counts of 0, 1, 2, ... For
    a joint one, each finding is a tuple of such pairs. The known statistics are tried, and your own
    ``statistics``. On a set too large to go through, each gets a second, and the result names any
    that needed more.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, SeparablePermutations, lab
        sage: lab.find_statistics(SchroderPaths(4), {1: 45, 2: 28, 3: 12, 4: 4, 5: 1})
        number_of_hills + 1
        number_of_ground_horizontals + 1
        (checked on Schröder paths of semilength 4)
        sage: P = SeparablePermutations(5)
        sage: lab.find_statistics(P, P.distribution("iar", "comp"))
        (iar, comp)
        (comp, iar)
        (checked on Separable permutations of length 5)
    """
    check_finite(P)
    wanted, kind = _read_distribution(distribution), element_type(P)
    total = sum(wanted.values())
    if total != P.cardinality():
        raise ValueError(
            f"the counts add up to {quote(int(total))}, which is not the size of {describe(P)}"
        )
    untried: list[str] = []
    can_sweep = Cost(operations(_QUICKEST_SWEEP * int(total))).is_affordable()

    def counted(*names: object) -> Frequencies:
        try:
            with within(inf if can_sweep else _SECONDS_PER_STATISTIC):
                return distribution_of(P, *names)
        except LimitError:
            untried.append(" with ".join(plus(name, 0) for name in names))
            return {}

    marginals = _marginals(wanted)
    tried = [*trial_elements(P), P.last()] if isinstance(P, FiniteSet) and wanted else []
    singles = []
    for name in [*known_statistics(kind), *as_statistics(statistics)] if kind and wanted else ():
        values = {frozen(value) for value in map(resolve(name, kind), tried)}
        if any(_may_lie_in(values, target) for target in [wanted, *marginals]):
            singles.append((name, counted(name)))

    def matches(target: Frequencies) -> list[Match]:
        shifts = [(name, shift_between(counts, target)) for name, counts in singles]
        return [Match(name, shift) for name, shift in shifts if shift is not None]

    found: list[object] = [*matches(wanted)]
    for joint in product(*map(matches, marginals)) if marginals else ():
        counts = counted(*map(attrgetter("name"), joint))
        if wanted == {_shifted(values, joint): count for values, count in counts.items()}:
            found.append(joint)
    left_out = f", but for {', '.join(untried)}" if untried else ""
    return Findings(found, f"on {describe(P)}{left_out}", _size(P))


def _shifted(values: tuple[Any, ...], matches: tuple[Match, ...]) -> tuple[Any, ...]:
    return tuple(x + m.shift if m.shift else x for x, m in zip(values, matches, strict=True))


def preserved_statistics(
    f: Map, up_to: SupportsIndex | None = None, statistics: object = ()
) -> Findings:
    r"""
    Return the pairs of statistics that a bijection carries to one another, with their shifts.

    The known statistics are tried, and your own ``statistics``, each on the sides where it is
    defined. A finite domain is checked whole, and one of the infinite families to the size
    ``up_to``, by default 6. Statistics that are constant there are left out.

    EXAMPLES::

        sage: from sage_schroder import bijections, lab
        sage: def last_run(path):
        ....:     return len(str(path)) - len(str(path).rstrip("H"))
        sage: def first_run(path):
        ....:     return len(str(path)) - len(str(path).lstrip("H"))
        sage: lab.preserved_statistics(bijections.mirror(4), statistics=[last_run, first_run])
        number_of_hills -> number_of_hills
        ...
        last_run -> first_run
        first_run -> last_run
        (checked on Schröder paths of semilength 4)
    """
    if not isinstance(f, Map):
        raise ValueError(f"give a bijection, not {quote(f)}")
    parts, checked, size = finite_parts(f.domain(), up_to)
    typical = [x for part in parts[-3:] for x in trial_elements(part)][-1:]
    total = sum(part.cardinality() for part in parts)
    elements = paced("this search for statistics", chain(*parts), total, Cost())
    found = [t for x in typical for t in _transports(f, x, as_statistics(statistics), elements)]
    return Findings(found, checked, size)


def _defined_on(x: object, y: object, own: list[object]) -> tuple[list[object], list[object]]:
    """Return the statistics of an element and those of its image."""
    sides: tuple[list[object], list[object]]
    sides = [*known_statistics(type(x))], [*known_statistics(type(y))]
    for statistic in own:
        errors = []
        for side, element in zip(sides, (x, y), strict=True):
            try:
                resolve(statistic, type(element))(element)
                if statistic not in side:
                    side.append(statistic)
            except (AttributeError, LookupError, TypeError, ValueError) as error:
                errors.append(error)
        if len(errors) == 2:
            raise ValueError(f"{plus(statistic, 0)} is defined on neither side: {errors[0]}")
    return sides


def _transports(
    f: Map, first: object, own: list[object], elements: Iterable[object]
) -> Iterator[Transport]:
    names = _defined_on(first, f(first), own)
    sources, targets = (
        [unwrapped(resolve(name, type(x)), type(x)) for name in side]
        for side, x in zip(names, (first, f(first)), strict=True)
    )

    def measured(
        functions: list[Callable[..., Any]], x: object, at: Iterable[int]
    ) -> dict[int, Any]:
        return {index: frozen(functions[index](x)) for index in at}

    start = measured(sources, first, range(len(sources)))
    end = measured(targets, f(first), range(len(targets)))
    candidates = [
        (a, b, int(end[b] - start[a]) if is_number(start[a]) and is_number(end[b]) else 0)
        for a, b in product(start, end)
    ]
    varying: set[int] = set()
    for x in elements:
        before = measured(sources, x, {a for a, _, _ in candidates})
        after = measured(targets, f(x), {b for _, b, _ in candidates})
        varying.update(a for a in before if before[a] != start[a])
        candidates = [
            (a, b, shift)
            for a, b, shift in candidates
            if (before[a] + shift if shift else before[a]) == after[b]
        ]
        if not candidates:
            break
    return (Transport(names[0][a], names[1][b], c) for a, b, c in candidates if a in varying)
