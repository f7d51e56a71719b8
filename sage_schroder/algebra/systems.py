"""A finite system of polynomial equations: what a grammar and some statistics come down to."""

from collections.abc import Callable, Container, Iterator, Mapping
from math import inf
from typing import NamedTuple

from sage_schroder.algebra.legends import Legend

Exponents = tuple[int, ...]


class Term(NamedTuple):
    """
    The product of ``coefficient``, `x^{size}`, a monomial in the marks, and the unknowns ``parts``.

    The codes that a term counts are ``before``, then the codes of its parts, then ``after``.
    """

    size: int
    marks: Exponents
    parts: tuple[int, ...]
    coefficient: int = 1
    before: bytes = b""
    after: bytes = b""


class System(NamedTuple):
    """
    Unknown i is the sum of ``equations[i]``. Unknown 0 is the series that is asked for.

    No unknown needs its own coefficient of `x^n` to make that coefficient, so there is just one
    solution in power series. Their coefficients are Laurent polynomials in ``marks`` variables.
    """

    equations: list[list[Term]]
    marks: int
    legend: Legend = Legend()
    """What a reader is told. It has no bearing on the solution."""

    def is_laurent(self) -> bool:
        """Return whether some term has a negative power of a mark."""
        return any(e < 0 for terms in self.equations for term in terms for e in term.marks)


def components(system: System, root: int = 0, known: Container[int] = ()) -> Iterator[list[int]]:
    """
    Yield the strongly connected components that ``root`` needs, each after those that it needs.

    The ``known`` unknowns are passed over. This is Tarjan's algorithm.
    """

    def parts(unknown: int) -> Iterator[int]:
        return (part for term in system.equations[unknown] for part in term.parts)

    if root in known:
        return
    done: set[int] = set()
    lowest, path = {root: 0}, [(root, 0, 0, parts(root))]
    finished: list[int] = []
    while path:
        unknown, number, start, remaining = path[-1]
        for part in remaining:
            if part in done or part in known:
                continue
            if part not in lowest:
                path.append((part, len(lowest), len(finished), parts(part)))
                lowest[part] = len(lowest)
                break
            lowest[unknown] = min(lowest[unknown], lowest[part])
        else:
            path.pop()
            finished.append(unknown)
            if lowest[unknown] == number:
                component, finished[start:] = finished[start:], []
                done.update(component)
                yield component
            else:
                lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[unknown])


def minima(system: System, own: Callable[[Term], int]) -> dict[int, int] | None:
    """
    Return for each unknown that has an object the least sum of ``own`` over an object's terms.

    Return ``None`` if some sum has no lower bound.
    """
    least: dict[int, int] = {}
    for component in components(system):
        for _ in range(len(component) + 1):
            changed = False
            for unknown in component:
                for term in system.equations[unknown]:
                    try:
                        total = own(term) + sum([least[part] for part in term.parts])
                    except KeyError:
                        continue
                    if total < least.get(unknown, inf):
                        least[unknown], changed = total, True
            if not changed or not is_cyclic(system, component):
                break
        else:
            return None
    return least


def least_sizes(system: System) -> dict[int, int]:
    """Return the size of the smallest object of each unknown that has one."""
    return minima(system, lambda term: term.size) or {}


def is_cyclic(system: System, component: list[int]) -> bool:
    """Return whether the unknowns of a component need themselves."""
    return len(component) > 1 or any(
        component[0] in t.parts for t in system.equations[component[0]]
    )


def restricted(system: System, kept: Mapping[int, int]) -> System:
    """Return the system without the unknowns that are not ``kept``, and the terms that use one."""
    equations = [
        [term for term in equation if all(part in kept for part in term.parts)] if u in kept else []
        for u, equation in enumerate(system.equations)
    ]
    return System(equations, system.marks, system.legend)


def trimmed(system: System) -> System:
    """Return the system without the terms that are zero because a part has no object."""
    return restricted(system, least_sizes(system))


def greatest_size(system: System) -> float:
    """Return the size of the greatest object, which may be infinite, or -1 if there is none."""
    system, greatest = trimmed(system), dict[int, int]()
    for component in components(system):
        if is_cyclic(system, component):
            return inf
        sizes = (t.size + sum(greatest[p] for p in t.parts) for t in system.equations[component[0]])
        greatest[component[0]] = max(sizes, default=-1)
    return greatest[0]


def under(top: list[Term], system: System) -> System:
    """Return the system with ``top`` as a new unknown 0. Each other unknown moves up by one."""
    moved = [
        [term._replace(parts=tuple(part + 1 for part in term.parts)) for term in equation]
        for equation in system.equations
    ]
    return System([top, *moved], system.marks)


def with_two_parts(system: System) -> System:
    """Return the system with more unknowns, so that no term has more than two parts."""
    equations = [list(equation) for equation in system.equations]
    products: dict[tuple[int, ...], int] = {}
    for equation in equations:  # the list grows as products are named
        for index, term in enumerate(equation):
            if len(term.parts) > 2:
                if (rest := term.parts[1:]) not in products:
                    products[rest] = len(equations)
                    equations.append([Term(0, (0,) * system.marks, rest)])
                equation[index] = term._replace(parts=(term.parts[0], products[rest]))
    return System(equations, system.marks)
