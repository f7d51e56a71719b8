r"""
From states and rules to a system of equations, from the top down.

An unknown counts the objects of one production and state, each with a *weight*: for each marking
variable a power whose exponent is a linear form in the object's statistics, times a product of
statistics, which is 1 unless moments are wanted. Putting the rules into a weight splits it into
weights of the parts.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from heapq import heappop, heappush
from itertools import count
from math import inf, prod
from typing import NamedTuple

from sage_schroder.algebra.systems import Exponents, Term
from sage_schroder.grammars.forms import Form, Monomial
from sage_schroder.grammars.grammar import Grammar, Production
from sage_schroder.grammars.lumping import Need, Unbounded
from sage_schroder.grammars.rules import SIZE
from sage_schroder.grammars.states import States
from sage_schroder.grammars.tracing import Tracer
from sage_schroder.support.budget import Budget

LinearForm = tuple[tuple[int, int], ...]
"""Each statistic, by its number, with its coefficient."""

Union = frozenset[int]
"""The sum of some unknowns."""

_BYTES_PER_UNKNOWN = 1000
_GREATEST_POWER = 12
_MOST_COEFFICIENTS, _MOST_WEIGHTS = 24, 2000
"""Past these, the weights of a system for every size are taken to grow without end."""


class Weight(NamedTuple):
    exponents: tuple[LinearForm, ...]
    factors: tuple[int, ...] = ()


class Origin(NamedTuple):
    """The objects of one production and state, with a weight."""

    production: Production
    state: int
    weight: Weight


class Derivation:
    """The equations that some unknowns need up to a size, which may be infinite."""

    def __init__(
        self, grammar: Grammar, tracer: Tracer, states: States, size: float, budget: Budget
    ) -> None:
        self.equations: list[list[Term]] = [[]]
        self.is_complete = states.is_complete
        self._grammar, self._tracer, self._states = grammar, tracer, states
        self._size, self._budget = size, budget
        self._weights: list[Weight] = []
        self._weight_numbers: dict[Weight, int] = {}
        self._numbers: dict[tuple[Production, int, int] | Union, int] = {}
        self._unions: dict[tuple[str, int, int], Union] = {}
        self._rooms: dict[tuple[str, int, int], float] = {}
        self._queue: list[tuple[float, int, tuple[str, int, int]]] = []
        self._coefficients: dict[tuple[int, int], set[int]] = defaultdict(set)
        self._ticket = count()
        self._splitters: dict[tuple[Production, int], Callable[..., list[Split]]] = {}

    def whole(self, state: int, weight: Weight) -> Union:
        """Return the whole objects of a state with a weight. :meth:`finish` makes the equations."""
        return self._part((self._grammar.start, state, self._weight_number(weight)), self._size)

    def unknown(self, union: Union, marks: int) -> int:
        """Return one unknown for a sum of unknowns."""
        if len(union) == 1:
            return min(union)
        if union not in self._numbers:
            self.equations[self._number(union)] = [
                Term(0, (0,) * marks, (u,)) for u in sorted(union)
            ]
        return self._numbers[union]

    def origins(self) -> dict[int, list[Origin]]:
        """Return for each unknown the classes of objects whose series it is the sum of."""
        origins: dict[int, list[Origin]] = {}
        for key, unknown in self._numbers.items():  # a sum comes after its summands
            if isinstance(key, frozenset):
                origins[unknown] = [origin for u in sorted(key) for origin in origins[u]]
            else:
                origins[unknown] = [Origin(key[0], key[1], self._weights[key[2]])]
        return origins

    def finish(self) -> None:
        """Make each equation once, with the most room that any use leaves its unknown."""
        done = set()
        while self._queue:
            tightness, _, (nonterminal, state, weight) = heappop(self._queue)
            for production in self._grammar.nonterminals[nonterminal]:
                if (
                    state in self._states.ways[production]
                    and (key := (production, state, weight)) not in done
                ):
                    done.add(key)
                    self.equations[self._numbers[key]] = self._equation(*key, -tightness)
                    self._budget.keep(
                        _BYTES_PER_UNKNOWN + 300 * len(self.equations[self._numbers[key]])
                    )

    def _number(self, key: tuple[Production, int, int] | Union) -> int:
        if key not in self._numbers:
            self._numbers[key] = len(self.equations)
            self.equations.append([])
        return self._numbers[key]

    def _weight_number(self, weight: Weight) -> int:
        if weight not in self._weight_numbers:
            self._weight_numbers[weight] = len(self._weights)
            self._weights.append(weight)
            if len(weight.factors) > _GREATEST_POWER:
                raise Need({self._tracer.followed[factor]: None for factor in weight.factors})
            if self._size == inf:
                self._check_bounded(weight)
        return self._weight_numbers[weight]

    def _check_bounded(self, weight: Weight) -> None:
        for mark, form in enumerate(weight.exponents):
            for statistic, coefficient in form:
                (seen := self._coefficients[mark, statistic]).add(coefficient)
                if len(seen) > _MOST_COEFFICIENTS or len(self._weights) > _MOST_WEIGHTS:
                    raise Unbounded

    def _part(self, key: tuple[str, int, int], room: float) -> Union:
        if room > self._rooms.get(key, -1):
            self._rooms[key] = room
            heappush(self._queue, (-room, next(self._ticket), key))
            nonterminal, state, weight = key
            productions = [
                production
                for production in self._grammar.nonterminals[nonterminal]
                if state in self._states.ways[production]
            ]
            self._unions[key] = frozenset(
                [self._number((production, state, weight)) for production in productions]
            )
        return self._unions[key]

    def _equation(self, production: Production, state: int, weight: int, room: float) -> list[Term]:
        if (production, weight) not in self._splitters:
            self._splitters[production, weight] = self._splitter(production, self._weights[weight])
        split, leasts = (
            self._splitters[production, weight],
            [self._states.least[s] for s in production.parts],
        )
        products: dict[tuple[int, Exponents], list[tuple[Union, ...]]] = defaultdict(list)
        for size, states, numbers in self._states.ways[production][state]:
            if size > room:
                self.is_complete = False
                continue
            for coefficient, marks, weights in split(states):
                keys = zip(production.parts, numbers, weights, strict=True)
                parts = [
                    self._part(key, room - size + least[key[1]])
                    for key, least in zip(keys, leasts, strict=True)
                ]
                products[coefficient, marks].append(tuple(parts))
        before, after = (
            (b"", production.symbol) if self._grammar.postfix else (production.symbol, b"")
        )
        return [
            Term(
                production.size,
                marks,
                tuple([self.unknown(p, len(marks)) for p in parts]),
                c,
                before,
                after,
            )
            for (c, marks), terms in products.items()
            for parts in _factored(terms)
        ]

    def _splitter(self, production: Production, weight: Weight) -> Callable[..., list["Split"]]:
        """Return the function from the states of the parts to what a weight splits into."""
        needed = sorted({*weight.factors, *(s for form in weight.exponents for s, _ in form)})
        rules = [self._tracer.form(statistic, production) for statistic in needed]
        known: dict[tuple[int, ...], tuple[list[Split], object]] = {}

        def split(states: tuple[object, ...]) -> list[Split]:
            forms = [rule(states) for rule in rules]
            if (key := tuple(map(id, forms))) not in known:
                splits = self._split(
                    len(production.parts), weight, dict(zip(needed, forms, strict=True))
                )
                known[key] = splits, forms  # which keeps their identities from being used again
            return known[key][0]

        return split

    def _split(self, arity: int, weight: Weight, forms: dict[int, Form | int]) -> list["Split"]:
        marks, by_part = [], [list[LinearForm]() for _ in range(arity)]
        for exponent in weight.exponents:
            for statistic, _ in exponent:
                self._check_linear(statistic, forms[statistic])
            constant, linear = linear_parts(sum([c * forms[s] for s, c in exponent]), arity)
            marks.append(constant)
            for exponents, form in zip(by_part, linear, strict=True):
                exponents.append(form)
        return [
            Split(
                coefficient,
                tuple(marks),
                [
                    self._weight_number(Weight(tuple(exponents), factors_of(monomial, part)))
                    for part, exponents in enumerate(by_part)
                ],
            )
            for monomial, coefficient in terms_of(prod(forms[s] for s in weight.factors))
        ]

    def _check_linear(self, statistic: int, form: Form | int) -> None:
        """Up to a size, it is also quicker to know sizes than to let their coefficients pile up."""
        followed = self._tracer.followed
        if isinstance(form, Form):
            require_linear(form, self._tracer)
            variables = form.variables()
            sized = {v.part for v in variables if followed[v.statistic] is SIZE}
            piles_up = any(v.statistic == statistic and v.part in sized for v in variables)
            if piles_up and followed[statistic] is not SIZE and self._size < inf:
                raise Need([SIZE])


class Split(NamedTuple):
    """One term of a weight in the statistics of the parts, with their weights by number."""

    coefficient: int
    marks: Exponents
    weights: list[int]


def terms_of(form: Form | int) -> Iterable[tuple[Monomial, int]]:
    """Return the monomials of a form or a number, with their coefficients."""
    return form.terms.items() if isinstance(form, Form) else [((), int(form))] * bool(form)


def factors_of(monomial: Monomial, part: int) -> tuple[int, ...]:
    """Return the statistics of one part in a monomial."""
    return tuple([variable.statistic for variable in monomial if variable.part == part])


def require_linear(form: Form, tracer: Tracer) -> None:
    """Make a factor of a product of variables exact: the size, if it is one."""
    for monomial in form.terms:
        if len(monomial) > 1:
            factors = [tracer.followed[variable.statistic] for variable in monomial]
            raise Need([SIZE if SIZE in factors else factors[0]])


def linear_parts(form: Form | int, arity: int) -> tuple[int, list[LinearForm]]:
    """Return the constant of a linear form, and what it has of each part."""
    constant, parts = 0, [list[tuple[int, int]]() for _ in range(arity)]
    for monomial, coefficient in terms_of(form):
        if monomial:
            parts[monomial[0].part].append((monomial[0].statistic, coefficient))
        else:
            constant = coefficient
    return constant, [tuple(sorted(part)) for part in parts]


def _factored(products: list[tuple[Union, ...]]) -> Sequence[tuple[Union, ...]]:
    """Merge products that differ in one factor only: AB + AC = A(B + C)."""
    for i in reversed(range(len(products[0]) if len(products) > 1 else 0)):
        merged: dict[tuple[Union, ...], set[int]] = defaultdict(set)
        for parts in products:
            merged[parts[:i] + parts[i + 1 :]].update(parts[i])
        products = [(*rest[:i], frozenset(union), *rest[i:]) for rest, union in merged.items()]
    return products
