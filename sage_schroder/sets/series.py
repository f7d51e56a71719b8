"""What a set by size has for all sizes at once: its series, triangles and equation."""

from collections.abc import Hashable, Sequence
from typing import Any, Protocol, SupportsIndex

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from sage_schroder.algebra.systems import System
from sage_schroder.formulas.derivation import derive
from sage_schroder.formulas.equations import Equation
from sage_schroder.formulas.proofs.systems import NamedSystem
from sage_schroder.functions.snapshots import Snapshot
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.sets.coded import CodedSet
from sage_schroder.sets.distributions import distribution
from sage_schroder.sets.family import Family
from sage_schroder.sets.named_systems import named_system
from sage_schroder.sets.polynomials import as_polynomial, polynomial_ring, variable_names
from sage_schroder.sets.routes import Choice, Conditions
from sage_schroder.statistics.families import has_grammar
from sage_schroder.statistics.named import (
    AnyStatistic,
    Function,
    Statistic,
    is_built_in,
    name_of,
    observation,
    resolve,
)
from sage_schroder.support.arguments import natural, quote
from sage_schroder.support.budget import Budget

_GROWTH = 5
"""The cost of a row is taken to grow at most as a power of its size that is one less than this."""


class BySize(Protocol):
    """A set that has a finite part of each size."""

    family: Family
    conditions: Conditions
    least_size: int

    def graded_component(self, n: SupportsIndex) -> CodedSet: ...


def generating_function(
    parent: BySize, /, *statistics: object, names: object = None, variable: str = "x"
) -> Any:
    r"""
    Return the lazy series whose term of degree n is the generating polynomial of the size n.

    With no statistic, it is the series of the cardinalities, as ``generating_series`` is.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, SeparablePermutations
        sage: SchroderPaths().generating_function()
        1 + 2*x + 6*x^2 + 22*x^3 + 90*x^4 + 394*x^5 + 1806*x^6 + O(x^7)
        sage: SeparablePermutations().generating_function("iar")[4]
        t^4 + 3*t^3 + 7*t^2 + 11*t
    """
    from sage.rings.lazy_series_ring import LazyPowerSeriesRing

    functions = [resolve(statistic, parent.family.element_type) for statistic in statistics]
    if not all(map(is_built_in, functions)):  # the terms are computed later
        functions = list(Snapshot(*functions).values)
    ring = ZZ
    if statistics:
        # Users' rules may be negative. If so, that nearly always shows at the first sizes.
        first: dict[Hashable, Integer] = {}
        if any(isinstance(f, AnyStatistic) and not isinstance(f, Statistic) for f in functions):
            for n in range(parent.least_size, parent.least_size + 5):
                first |= distribution(parent.graded_component(n), *functions)
        ring = polynomial_ring(
            variable_names(len(statistics), names),
            first,
            may_be_sparse=False,
            is_laurent=parent.family.has_negative_values,
        )
        if variable in ring.variable_names():
            raise ValueError(f"{variable} marks the size: choose other names, or another variable")

    def term(n: int) -> Any:
        part = parent.graded_component(n)
        return (
            as_polynomial(distribution(part, *functions), ring) if functions else part.cardinality()
        )

    return LazyPowerSeriesRing(ring, variable)(term, valuation=parent.least_size)


def triangle(parent: BySize, statistic: object, m: SupportsIndex) -> list[list[Integer]]:
    r"""
    Return for each of the first ``m`` sizes how many elements have the values 0, 1, 2, ...

    A row ends with the greatest value that occurs.

    EXAMPLES::

        sage: from sage_schroder import RiordanArray, SchroderPaths, SchroderTriangle
        sage: rows = SchroderPaths().triangle("number_of_hills", 5); rows
        [[1], [1, 1], [3, 2, 1], [11, 7, 3, 1], [45, 28, 12, 4, 1]]
        sage: RiordanArray.from_rows(rows) == SchroderTriangle()
        True
    """
    function, m = resolve(statistic, parent.family.element_type), natural(m, "the number of rows")
    budget = Budget(f"a triangle of {quote(m)} rows")
    rows: list[list[Integer]] = []
    for n in reversed(range(parent.least_size, parent.least_size + m)):  # refusals come first
        counts = distribution(parent.graded_component(n), function)
        width = 1 + max((natural(v, "a value in a triangle") for v in _numbers(counts)), default=-1)
        if not rows:
            budget.allow((m - 1) * budget.elapsed() / _GROWTH)
        budget.keep(8 * width + sum(50 + count.nbits() // 8 for count in counts.values()))
        budget.allow(min(width, 10**280) * 1e-7)
        rows.append([counts.get(value, ZZ.zero()) for value in range(width)])
    return rows[::-1]


def _numbers(counts: dict[Hashable, Integer]) -> list[Hashable]:
    return [int(value) if isinstance(value, bool) else value for value in counts]


def derived_system(
    family: Family, conditions: Conditions, functions: Sequence[Function], names: Sequence[str]
) -> System:
    """Return a system for every size, from whichever engine has one."""
    routes = (r for engine in family.engines for r in engine.system(conditions, functions, names))
    if (found := Choice(lambda: "an equation", routes).answer()) is not None:
        return found
    involved = [*functions, *(condition.statistic for condition in conditions)]
    plain = [f for f in involved if observation(f, family) is None]
    cause = (
        f"{name_of(plain[0])} has no rules" if plain else f"no system is known for {family.name}"
    )
    advice = "write a RecursiveStatistic, or " if plain and has_grammar(family) else ""
    raise NotAlgebraicError(
        f"no equation follows, since {cause}: {advice}give the first terms to lab.guess"
    )


def system(parent: BySize, /, *statistics: object, names: object = None) -> NamedSystem:
    r"""
    Return the finite system of polynomial equations that :meth:`equation` eliminates from.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, SeparablePermutations
        sage: SchroderPaths().system()
        F = 1 + x*F + x*F^2
        sage: SeparablePermutations().system("number_of_descents", names="q")
        F = 1 + x + A*B + q*A*C
        A = x + A*B + q*A*C
        B = x + q*A*C
        C = x + A*B
    """
    variables = variable_names(len(statistics), names)
    if taken := {"F", "x"}.intersection(variables):
        raise ValueError(f"the name {min(taken)} is taken: F is the series, and x marks the size")
    functions = [resolve(statistic, parent.family.element_type) for statistic in statistics]
    derived = derived_system(parent.family, parent.conditions, functions, variables)
    return named_system(derived, parent, functions, variables)


def equation(parent: BySize, /, *statistics: object, names: object = None) -> Equation:
    r"""
    Return the minimal polynomial of the :meth:`generating_function` F. It is derived, not guessed.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, SeparablePermutations
        sage: SeparablePermutations(avoiding="231").equation().polynomial()
        F^2*x - F + 1
        sage: SchroderPaths().equation("area", names="q")
        Traceback (most recent call last):
        ...
        NotAlgebraicError: no algebraic equation follows, since the rules add a size at every level;
        what follows is
            F(x, q) = 1 + x*F(x, q) + x*F(x*q, q)*F(x, q)
        functional_equation() returns what follows, with its terms and LaTeX
    """
    named = system(parent, *statistics, names=names)
    return derive(named.derived, named.subject.variables)._derived_from([named])
