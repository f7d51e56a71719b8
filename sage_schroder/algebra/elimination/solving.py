"""Express the unknowns of a system in a tower of fields, one component after another."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import reduce

from flint import fmpz_mpoly

from sage_schroder.algebra.elimination.fields import FREE, Tower, TowerElement
from sage_schroder.algebra.elimination.linear import linear_relations
from sage_schroder.algebra.elimination.modular_images import (
    ModularImage,
    UnluckyImageError,
    unknown_name,
)
from sage_schroder.algebra.elimination.rings import QuotientRing
from sage_schroder.algebra.elimination.roots import root
from sage_schroder.algebra.elimination.triangular import triangular
from sage_schroder.algebra.systems import System, Term, components

SumOfProducts = dict[tuple[int, ...], TowerElement]
"""The coefficient of each product of unknowns, which is a sorted tuple."""


class Solver:
    """
    The search may go by an image. What it finds for a component is then proved, in two steps.

    The values satisfy the component's equations exactly, and their image is that of the series.
    The Jacobian of a well-founded system is invertible at x = 0, so only one branch of its
    solutions has that image.
    """

    def __init__(self, system: System, field: Tower, image: ModularImage) -> None:
        self.system, self.field, self.image = system, field, image
        self.values: dict[int, TowerElement] = {}
        self._partial_sums: dict[tuple[int, Term], tuple[int, TowerElement]] = {}

    def solve(self) -> TowerElement:
        """Return the value of unknown 0."""
        order = list(components(self.system, 0))
        wanted = {0}
        for component in order:
            terms = (term for unknown in component for term in self.system.equations[unknown])
            wanted |= {part for term in terms for part in term.parts}.difference(component)
        for component in order:
            equations = {u: self._gathered(self.system.equations[u]) for u in component}
            solved = self._eliminate_linear(equations, wanted)
            if equations:
                self._solve_core(equations)
            for unknown, equation in solved:
                if unknown in wanted:
                    wanted.update(part for parts in equation for part in parts)
            for unknown, equation in reversed(solved):
                if unknown in wanted:
                    self.values[unknown] = self._kept(self._value(equation))
        return self.values[0]

    def _kept(self, value: TowerElement) -> TowerElement:
        """Count the memory of what stays until the end."""
        self.field.ring.arithmetic.keep(value)
        return value

    def _gathered(self, terms: Sequence[Term]) -> SumOfProducts:
        """Put in the values that are known. Terms that differ in one factor are added first."""
        field, values = self.field, self.values
        alike = defaultdict(list)
        for term in terms:
            unknown = tuple(sorted(part for part in term.parts if part not in values))
            known = tuple(part for part in term.parts if part in values)
            alike[unknown, known[:-1]].append(
                Term(term.size, term.marks, known[-1:], term.coefficient)
            )
        gathered = defaultdict(list)
        for (unknown, shared), summands in alike.items():
            factors = (values[part] for part in shared)
            gathered[unknown].append(reduce(field.product, factors, self._sum(summands)))
        sums = {unknown: field.sum(summands) for unknown, summands in gathered.items()}
        return {unknown: total for unknown, total in sums.items() if total.numerator}

    def _sum(self, terms: Sequence[Term]) -> TowerElement:
        """Return the sum of known terms. Many unions begin alike, so partial sums are kept."""
        field, total, prefix = self.field, self.field.zero, -1
        for term in terms:
            if (prefix, term) not in self._partial_sums:
                weight = field.monomial(term.coefficient, (term.size, *term.marks))
                value = reduce(field.product, (self.values[part] for part in term.parts), weight)
                total = self._kept(field.plus(total, value))
                self._partial_sums[prefix, term] = len(self._partial_sums), total
            prefix, total = self._partial_sums[prefix, term]
        return total

    def _value(self, equation: SumOfProducts) -> TowerElement:
        return self.field.sum(
            reduce(self.field.product, (self.values[part] for part in parts), coefficient)
            for parts, coefficient in equation.items()
        )

    def _eliminate_linear(
        self, equations: dict[int, SumOfProducts], wanted: set[int]
    ) -> list[tuple[int, SumOfProducts]]:
        """Take out the unknowns that are in no product, each with its value in those still left."""
        field, solved = self.field, []
        products = (parts for equation in equations.values() for parts in equation if parts[1:])
        linear = set(equations).difference(*products)
        users = {unknown: set[int]() for unknown in equations}
        for unknown, equation in equations.items():
            for parts in equation:
                for part in parts:
                    users[part].add(unknown)
        while linear:
            field.ring.arithmetic.allow()
            unknown = min(linear, key=lambda u: (len(users[u]) * len(equations[u]), u in wanted))
            linear.remove(unknown)
            equation = equations.pop(unknown)
            if loop := equation.pop((unknown,), None):
                star = field.inverse(field.plus(field.one, field.negative(loop)))
                equation = {parts: field.product(c, star) for parts, c in equation.items()}
            solved.append((unknown, equation))
            used = {part for parts in equation for part in parts}
            heirs = users.pop(unknown) - {unknown}
            for user in heirs:
                target = equations[user]
                factor = target.pop((unknown,))
                for parts, c in equation.items():
                    term = field.product(factor, c)
                    target[parts] = field.plus(target.get(parts, field.zero), term)
            for part in used:
                users[part] = (users[part] | heirs) - {unknown}
        return solved

    def _solve_core(self, equations: Mapping[int, SumOfProducts]) -> None:
        """Find the unknowns that are in products, and prove their values."""
        field, image, unknowns = self.field, self.image, list(equations)
        names = list(map(unknown_name, unknowns))
        ring, before = field.ring_with(names), len(field.ring.relations)
        variables = dict(zip(unknowns, ring.gens, strict=False))
        relations = [self._relation(u, equations[u], variables, ring) for u in unknowns]
        if len(unknowns) > 2:
            relations += linear_relations(len(unknowns), ring, image)
        for variable, relation in triangular(relations, len(unknowns), ring, image):
            p = self._univariate(relation, variable, unknowns, ring)
            self.values[unknowns[variable]] = root(p, names[variable], field, image)
        if any(self._value(equations[u]) != self.values[u] for u in unknowns):
            raise UnluckyImageError
        self._check_branch(unknowns, len(field.ring.relations) - before)

    def _relation(
        self,
        unknown: int,
        equation: SumOfProducts,
        variables: Mapping[int, fmpz_mpoly],
        ring: QuotientRing,
    ) -> fmpz_mpoly:
        total, denominator = -variables[unknown], ring.one
        for parts, coefficient in equation.items():
            above, below = map(ring.adopt, coefficient)
            new, old = ring.cofactors(below, denominator)
            term = reduce(ring.times, (variables[part] for part in parts), above)
            total = ring.times(total, new) + ring.times(term, old)
            denominator = ring.times(denominator, new)
        return total

    def _univariate(
        self, relation: fmpz_mpoly, variable: int, unknowns: Sequence[int], ring: QuotientRing
    ) -> TowerElement:
        """Return a relation as a polynomial in one unknown, given the values of the others."""
        field = self.field
        free = field.integral(field.ring.gens[FREE])

        def value(p: fmpz_mpoly) -> TowerElement:
            first = next((i for i, d in enumerate(p.degrees()[: len(unknowns)]) if d > 0), None)
            if first is None:
                return field.integral(field.ring.adopt(p))
            at, total = free if first == variable else self.values[unknowns[first]], field.zero
            for coefficient in reversed(ring.coefficients(p, first)):
                total = field.plus(field.product(total, at), value(coefficient))
            return total

        return value(relation)

    def _check_branch(self, unknowns: Sequence[int], new: int) -> None:
        """Lift the images of the ``new`` generators by Hensel's lemma, and compare the values."""
        field, image = self.field, self.image
        exact = image.length
        for variable, relation in reversed(list(field.ring.relations.items())[:new]):
            slope = image.order(relation.derivative(variable))
            if not 2 * slope < exact <= image.order(relation):
                raise UnluckyImageError
            exact -= slope
        for unknown in unknowns:
            above, below = self.values[unknown]
            series = image.series(unknown_name(unknown))
            error = (image.value(above) - series * image.value(below)).truncate(exact)
            if error or image.order(below) >= exact:
                raise UnluckyImageError
