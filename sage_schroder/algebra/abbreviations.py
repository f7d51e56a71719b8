"""Write out the auxiliary unknowns of a system, as one would before showing it to a reader."""

from collections import Counter, defaultdict
from functools import cache
from operator import add

from sage_schroder.algebra.legends import Legend
from sage_schroder.algebra.systems import Exponents, System, Term, components, trimmed
from sage_schroder.support.budget import Budget

_Monomial = tuple[tuple[int, ...], int, Exponents]
"""The unknowns in order, the size, and the exponents of the marks."""

_MOST_PARTS = 4
"""A longer product keeps its name, since products of products would grow exponentially."""


def written_out(system: System) -> System:
    r"""
    Return a system with the same series, whose unknowns are numbered as they first occur.

    Each unknown that is left keeps its meaning. The terms have no codes.

    EXAMPLES::

        sage: from sage_schroder.algebra.abbreviations import written_out
        sage: from sage_schroder.algebra.systems import System, Term
        sage: whole, pair = [Term(0, (), ()), Term(0, (), (2,))], [Term(1, (), (1, 1))]
        sage: [equation] = written_out(System([[Term(0, (), (1,))], whole, pair], 0)).equations
        sage: [(term.size, term.parts) for term in equation]
        [(0, ()), (1, (0, 0))]
    """
    rewriting = _Rewriting(trimmed(system))
    while rewriting.products() or rewriting.repetitions() or rewriting.summands():
        pass
    return rewriting.system()


class _Rewriting:
    """Each of the three passes takes out some unknowns, and says whether it did."""

    def __init__(self, system: System) -> None:
        self.marks, self.introduction = system.marks, system.legend.introduction
        self.meaning, self.budget = cache(system.legend.meaning), Budget("writing out this system")
        self.equations: dict[int, Counter[_Monomial]] = {}
        self.users: dict[int, set[int]] = defaultdict(set)
        for component in components(system):
            for unknown in component:
                self.equations[unknown] = Counter()
                for size, marks, parts, coefficient, _, _ in system.equations[unknown]:
                    self._add(unknown, (tuple(sorted(parts)), size, marks), coefficient)

    def _add(self, unknown: int, monomial: _Monomial, coefficient: int) -> None:
        equation = self.equations[unknown]
        equation[monomial] += coefficient
        if not equation[monomial]:
            del equation[monomial]
        for part in monomial[0]:
            self.users[part].add(unknown)

    def _uses(self, unknown: int) -> list[tuple[int, _Monomial]]:
        self.budget.allow()
        users = sorted(user for user in self.users[unknown] if user in self.equations)
        return [(user, m) for user in users for m in self.equations[user] if unknown in m[0]]

    def _replace(self, unknown: int, value: dict[_Monomial, int]) -> None:
        """A value of several terms must stand for an unknown that is never squared."""
        del self.equations[unknown]
        for user, (parts, size, marks) in self._uses(unknown):
            factor, power = self.equations[user].pop((parts, size, marks), 0), parts.count(unknown)
            others = tuple(part for part in parts if part != unknown)
            for (own_parts, own_size, own_marks), coefficient in value.items():
                monomial = (
                    tuple(sorted(others + own_parts * power)),
                    size + power * own_size,
                    tuple(map(add, marks, [power * e for e in own_marks])),
                )
                self._add(user, monomial, factor * coefficient**power)

    def _alone(self, unknown: int) -> dict[_Monomial, int]:
        return {((unknown,), 0, (0,) * self.marks): 1}

    def _may_go(self, unknown: int) -> bool:
        if not unknown or any(unknown in parts for parts, _, _ in self.equations[unknown]):
            return False
        meaning = self.meaning(unknown)
        return meaning is None or meaning.is_auxiliary

    def products(self) -> bool:
        """Write out the unknowns that have one term."""
        before = len(self.equations)
        for unknown, equation in list(self.equations.items()):
            is_short = len(equation) <= 1 and all(len(m[0]) <= _MOST_PARTS for m in equation)
            if is_short and self._may_go(unknown):
                self._replace(unknown, equation)
        return len(self.equations) < before

    def repetitions(self) -> bool:
        """Take out the other names of unknown 0, and abbreviations for what has a name."""
        for part in {part for parts, _, _ in self.equations[0] for part in parts}:
            if part and dict(self.equations[0]) == self._alone(part):
                self.equations[0] = Counter()
                for monomial, coefficient in self.equations[part].items():
                    self._add(0, monomial, coefficient)
        alike = defaultdict(list)
        for unknown, equation in self.equations.items():
            alike[frozenset(equation.items())].append(unknown)
        before = len(self.equations)
        for first, *others in (sorted(g, key=self._precedence) for g in alike.values() if g[1:]):
            for other in others:
                if not first or self.meaning(other) is None:
                    self._replace(other, self._alone(first))
        return len(self.equations) < before

    def _precedence(self, unknown: int) -> tuple[bool, int]:
        return bool(unknown) and self.meaning(unknown) is None, unknown

    def summands(self) -> bool:
        """Write out the unknowns that occur once, and not in a product with another."""
        before = len(self.equations)
        for unknown, equation in list(self.equations.items()):
            uses = self._uses(unknown)
            if [parts for _, (parts, _, _) in uses] == [(unknown,)] and self._may_go(unknown):
                self._replace(unknown, equation)
        return len(self.equations) < before

    def system(self) -> System:
        order, numbers, equations = [0], {0: 0}, []
        for unknown in order:  # the list grows
            terms = []
            for (parts, size, marks), coefficient in sorted(self.equations[unknown].items()):
                for part in parts:
                    if numbers.setdefault(part, len(order)) == len(order):
                        order.append(part)
                terms.append(
                    Term(size, marks, tuple(sorted(map(numbers.__getitem__, parts))), coefficient)
                )
            equations.append(sorted(terms, key=lambda t: (len(t.parts), t.parts, t.size, t.marks)))
        meanings = {numbers[unknown]: self.meaning(unknown) for unknown in order[1:]}
        return System(equations, self.marks, Legend(self.introduction, meanings.get))
