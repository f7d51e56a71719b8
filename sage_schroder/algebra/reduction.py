"""A smaller system with the same series, and the same codes in its derivations."""

from collections import Counter
from operator import add

from sage_schroder.algebra.legends import Legend
from sage_schroder.algebra.systems import System, Term, components, is_cyclic, least_sizes, trimmed
from sage_schroder.support.budget import Budget

_MOST_PARTS = 4
"""A longer product keeps its name, since products of products would grow exponentially."""


def reduced(system: System, budget: Budget) -> System:
    """Return the system without unknowns that are zero, unused, a monomial, or equal to another."""
    system = trimmed(system)
    while True:
        smaller = _merged(_without_monomials(system), budget)
        if len(smaller.equations) == len(system.equations):
            return smaller
        system = smaller


def is_well_founded(system: System) -> bool:
    """Return whether no unknown of a trimmed system needs its own coefficient of `x^n`."""
    least = least_sizes(system)
    needs = [
        [
            Term(0, (), (part,))
            for term in equation
            for part in term.parts
            if term.size + sum(map(least.__getitem__, term.parts)) == least[part]
        ]
        for equation in system.equations
    ]
    graph = System([*needs, [Term(0, (), tuple(range(len(needs))))]], 0)
    return not any(is_cyclic(graph, component) for component in components(graph, len(needs)))


def _without_monomials(system: System) -> System:
    """Write out each unknown that has one short term and no code."""
    equations = list(system.equations)

    def written_out(term: Term) -> Term:
        size, marks, parts, coefficient = term.size, term.marks, list[int](), term.coefficient
        for part in term.parts:
            own = equations[part][0]
            if equations[part][1:] or own.before or own.after or len(own.parts) > _MOST_PARTS:
                parts.append(part)
            else:
                size, coefficient = size + own.size, coefficient * own.coefficient
                marks = tuple(map(add, marks, own.marks))
                parts += own.parts
        return Term(size, marks, tuple(parts), coefficient, term.before, term.after)

    for component in components(system):
        for unknown in component:
            equations[unknown] = list(map(written_out, equations[unknown]))
    return system._replace(equations=equations)


def _merged(system: System, budget: Budget) -> System:
    """
    Keep the first of the unknowns whose equations are the same, once such unknowns are identified.

    ALGORITHM:

    Partition refinement, as in Moore's minimization of an automaton.
    """
    used = sorted(unknown for component in components(system) for unknown in component)
    classes = dict.fromkeys(used, 0)

    def right_side(unknown: int) -> tuple[Term, ...]:
        budget.allow()
        sums = Counter[Term]()
        for term in system.equations[unknown]:
            parts = tuple([classes[part] for part in term.parts])
            sums[term._replace(parts=parts, coefficient=1)] += term.coefficient
        return tuple(term._replace(coefficient=c) for term, c in sorted(sums.items()))

    while True:
        numbers: dict[tuple[int, tuple[Term, ...]], int] = {}
        finer = {u: numbers.setdefault((classes[u], right_side(u)), len(numbers)) for u in used}
        if finer == classes:
            break
        classes = finer
    first = {classes[unknown]: unknown for unknown in reversed(used)}
    introduction, meaning = system.legend
    legend = Legend(introduction, lambda unknown: meaning(first[unknown]))
    return System([list(terms) for _, terms in numbers], system.marks, legend)
