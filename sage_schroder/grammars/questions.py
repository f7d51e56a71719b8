"""A question on the objects of a grammar, and the system of equations that answers it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from math import prod
from typing import Any, NamedTuple, Protocol

from sage.rings.integer import Integer

from sage_schroder.algebra.systems import Exponents, System, Term
from sage_schroder.grammars.derivation import (
    Derivation,
    Union,
    Weight,
    factors_of,
    linear_parts,
    require_linear,
    terms_of,
)
from sage_schroder.grammars.forms import Form
from sage_schroder.grammars.grammar import Grammar
from sage_schroder.grammars.lumping import Lumping, Need, State
from sage_schroder.grammars.marks import by_exponent, grows
from sage_schroder.grammars.rules import Observation, Part
from sage_schroder.grammars.states import States
from sage_schroder.grammars.tracing import Tracer
from sage_schroder.support.budget import Budget

_GREATEST_THRESHOLD = 16
"""A predicate that tells more values apart than this is applied to the finished table."""

_MOST_EXPONENTS = 1000


class KeptValues(Protocol):
    """What is read of a condition: its ``predicate`` accepts no integer past ``greatest``."""

    @property
    def predicate(self) -> Callable[[Any], Any]: ...

    @property
    def greatest(self) -> int | None: ...


class Question(NamedTuple):
    """
    The joint distribution of ``observations`` over the objects that meet some conditions.

    With ``moments``, it is instead the sum of each of these products of observations, by index.
    """

    grammar: Grammar
    part_type: type[Part]
    conditions: Sequence[tuple[Observation, KeptValues]] = ()
    observations: Sequence[Observation] = ()
    moments: Sequence[tuple[int, ...]] = ()
    needs_check: bool = True
    """Whether it runs users' code, whose answers must be held against small objects."""


class Root(NamedTuple):
    """
    What the objects of a term of unknown 0 have in common.

    ``values`` has an entry for each observation, which is a :class:`Marked` if it varies; for
    moments it is the index of a product, and a factor. ``tests`` has the conditions that are still
    to be put to a mark.
    """

    values: tuple[Hashable, ...]
    tests: tuple[tuple[int, int], ...]


class Marked(NamedTuple):
    """A value that is the exponent of this mark."""

    mark: int


class Model:
    """
    The system for a question, up to a size that may be infinite.

    Each term of unknown 0 has one part, which is its own, and ``roots`` says what that counts.
    ``by_states`` decides each condition by states, rather than by marks.
    """

    def __init__(
        self,
        question: Question,
        tracer: Tracer,
        size: float,
        budget: Budget,
        by_states: bool = False,
    ) -> None:
        self.question, self._tracer, self._by_states = question, tracer, by_states
        size -= question.grammar.offset
        while True:
            try:
                budget.kept = 0
                states = States(question.grammar, tracer, size, budget)
                derivation = Derivation(question.grammar, tracer, states, size, budget)
                self._derive(states, derivation)
                tracer.check_variables(states.ways)
                break
            except Need as need:
                tracer.meet(need)
        self.is_complete, self.origins = derivation.is_complete, derivation.origins
        self.extractions: list[tuple[int, dict[int, tuple[int, int]]]] = []
        """Each mark that was taken out, with the old unknown and exponent of each new unknown."""
        self.caps: dict[int, int] = {}
        """For some marks, the exponent past which the parts of unknown 0 need no terms."""
        for mark, condition in sorted({t for root in self.roots.values() for t in root.tests})[
            ::-1
        ]:
            self._bound(mark, condition)

    def read(self, root: Root, exponents: Exponents) -> tuple[Hashable, ...] | None:
        """Return the values of the objects that have these exponents, if the conditions hold."""
        conditions = self.question.conditions
        if all(conditions[i][1].predicate(Integer(exponents[mark])) for mark, i in root.tests):
            return tuple([exponents[v.mark] if type(v) is Marked else v for v in root.values])
        return None

    def _derive(self, states: States, derivation: Derivation) -> None:
        question = self.question
        self.states = states
        self.rows = rows = {
            state: row
            for state in states.least[question.grammar.start]
            if (row := self._row(states.states[state])) is not None
        }
        # A mark for each observation and condition that some state leaves open.
        first = len(question.observations) if question.moments else 0
        width = len(question.observations) + len(question.conditions)
        marked = [i for i in range(first, width) if any(type(r[i]) is Form for r in rows.values())]
        self.marked = marked
        groups: dict[tuple[Root, Exponents, int], Union] = defaultdict(frozenset)
        for state, row in rows.items():
            open_forms = {i: row[i] for i in marked if type(row[i]) is Form}
            for form in open_forms.values():
                require_linear(form, self._tracer)
            linear = [linear_parts(open_forms.get(i, 0), 1) for i in marked]
            shift, exponents = tuple(c for c, _ in linear), tuple(f for _, (f,) in linear)
            observed = len(question.observations)
            tests = tuple((marked.index(i), i - observed) for i in open_forms if i >= observed)
            for values, coefficient, factors in self._values(row[:observed], marked):
                whole = derivation.whole(state, Weight(exponents, factors))
                groups[Root(values, tests), shift, coefficient] |= whole
        derivation.finish()
        self.system, self.roots = System(derivation.equations, len(marked)), dict[int, Root]()
        for (root, shift, coefficient), union in groups.items():
            self._add_root(root, Term(question.grammar.offset, shift, (), coefficient), union)

    def _add_root(self, root: Root, term: Term, union: Union) -> None:
        equations = self.system.equations
        self.roots[len(equations)] = root
        equations[0].append(term._replace(parts=(len(equations),)))
        equations.append([Term(0, (0,) * self.system.marks, (u,)) for u in sorted(union)])

    def _values(
        self, row: list[Any], marked: list[int]
    ) -> Iterator[tuple[tuple[Hashable, ...], int, tuple[int, ...]]]:
        """Yield for each root of a state its values, coefficient, and the factors of its weight."""
        if not self.question.moments:
            values = (Marked(marked.index(i)) if type(v) is Form else v for i, v in enumerate(row))
            yield tuple(values), 1, ()
        for index, product in enumerate(self.question.moments):
            known = prod(row[i] for i in product if type(row[i]) is not Form)
            for monomial, c in terms_of(prod(row[i] for i in product if type(row[i]) is Form)):
                yield (index, known), c, factors_of(monomial, 0)

    def _row(self, state: State) -> list[Any] | None:
        """Return the observations and then the conditions on a state, unless one rules it out."""
        verdicts = []
        for observe, kept in self.question.conditions:
            verdicts.append(self._verdict(observe, kept, state))
            if verdicts[-1] is False:
                return None
        row = [self._tracer.observe(observe, state) for observe in self.question.observations]
        hash(tuple(value for value in row if type(value) is not Form))  # no form hides in a tuple
        return row + verdicts

    def _verdict(self, observe: Observation, kept: KeptValues, state: State) -> Form | bool:
        """Return whether the objects of a state meet a condition, or the form that decides."""
        tracer, keeps, greatest = self._tracer, kept.predicate, kept.greatest
        value = tracer.observe(observe, state)
        if type(value) is not Form:
            return bool(keeps(value))
        if greatest is None:
            try:
                return tracer.test(keeps, observe, state)
            except Need as need:
                if self._by_states or (need.lumping and need.lumping.cap <= _GREATEST_THRESHOLD):
                    raise
                return value
        least = value.bounds()[0]
        if least is not None and least > greatest:
            return False
        statistics = [tracer.followed[variable.statistic] for variable in sorted(value.variables())]
        cap = max(greatest - value.constant(), 0)
        tracer.caps.update((s, max(cap, tracer.caps.get(s, 0))) for s in statistics)
        if self._by_states:
            raise Need(statistics, Lumping(cap))
        return value

    def _bound(self, mark: int, index: int) -> None:
        """Use that a condition keeps only small values of a mark that grows."""
        _, kept = self.question.conditions[index]
        keeps, greatest = kept.predicate, kept.greatest
        if greatest is None or not grows(self.system, mark):
            return
        tops = self.system.equations[0]
        cap = max([0, *(greatest - term.marks[mark] for term in tops)])
        wanted = {
            term.parts[0]: [e for e in range(cap + 1) if keeps(e + term.marks[mark])]
            if (mark, index) in self.roots[term.parts[0]].tests
            else [0]
            for term in (tops if cap <= _MOST_EXPONENTS else ())
        }
        if not wanted or not (found := by_exponent(self.system, mark, wanted)):
            self.caps[mark] = cap
            return
        (system, numbers), roots = found, self.roots
        self.extractions.append((mark, {new: old for old, new in numbers.items()}))
        self.system, self.roots = system, {}
        for term in tops:
            root = roots[term.parts[0]]
            tests = tuple(test for test in root.tests if test[0] != mark)
            keys = numbers.keys() & {(term.parts[0], e) for e in wanted[term.parts[0]]}
            self._add_root(root._replace(tests=tests), term, frozenset(numbers[k] for k in keys))
        self._drop(mark)

    def _drop(self, mark: int) -> None:
        """Take a mark out. Those of the observations come first, and so keep their places."""

        def after(other: int) -> int:
            return other - (other > mark)

        equations = [
            [term._replace(marks=term.marks[:mark] + term.marks[mark + 1 :]) for term in equation]
            for equation in self.system.equations
        ]
        self.system = System(equations, self.system.marks - 1)
        self.caps = {after(other): cap for other, cap in self.caps.items()}
        for unknown, root in self.roots.items():
            self.roots[unknown] = root._replace(tests=tuple((after(m), i) for m, i in root.tests))
