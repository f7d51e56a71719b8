"""Find the functional equations of a question that has no finite system."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import inf

from sage_schroder.grammars.derivation import terms_of
from sage_schroder.grammars.forms import Form, is_integer
from sage_schroder.grammars.functional_systems import (
    SIZES,
    FunctionalSystem,
    FunctionalTerm,
    Powers,
    SeriesDefinition,
    lines,
)
from sage_schroder.grammars.grammar import Production
from sage_schroder.grammars.lumping import Need, Unbounded, Way
from sage_schroder.grammars.questions import Model, Question
from sage_schroder.grammars.rules import SIZE
from sage_schroder.grammars.tracing import Tracer
from sage_schroder.notation.writing import TEXT
from sage_schroder.support.budget import Budget

_LETTERS = "ABCDEGHJKLMN"
_MOST_EQUATIONS = 100
_MOST_TERMS = 1000
_QUOTED_CHARACTERS = 1500


class _Unwritable(Exception):
    """The equations are too many, or have a product of two statistics in an exponent."""


def advice(system: FunctionalSystem | None) -> str:
    """Return the end of the error that says that there is no algebraic equation."""
    if system is None:
        return ""
    quoted = "\n    ".join(["; what follows is", *lines(system, TEXT)])
    shown = quoted if len(quoted) < _QUOTED_CHARACTERS else ""
    return f"{shown}\nfunctional_equation() returns what follows, with its terms and LaTeX"


def functional_system(
    question: Question, names: Sequence[str], tracer: Tracer
) -> FunctionalSystem | None:
    """Return the equations, if a few will do. Each statistic that is needed has a variable."""
    budget = Budget("its functional equations")
    while True:
        try:
            model = Model(question._replace(moments=[()]), tracer, inf, budget, by_states=True)
            return _Writer(model, tracer, names).system()
        except Need as need:
            tracer.meet(need)
        except (Unbounded, _Unwritable):
            return None


class _Writer:
    def __init__(self, model: Model, tracer: Tracer, names: Sequence[str]) -> None:
        self.model, self.tracer, self.names = model, tracer, names
        self.grammar, self.states = model.question.grammar, model.states
        self.size = tracer.number(SIZE)
        self.statistics = self._followed()
        fresh = (name for k in range(99) if (name := f"u{k or ''}") not in names)
        self.variables = [self._own_name(s) or next(fresh) for s in self.statistics]
        keys = [
            (nonterminal, state)
            for nonterminal, least in self.states.least.items()
            for state in least
        ]
        if len(keys) > _MOST_EQUATIONS:
            raise _Unwritable
        self.series = {
            key: _LETTERS[i] if len(keys) <= len(_LETTERS) else f"A{i}"
            for i, key in enumerate(keys)
        }

    def _followed(self) -> list[int]:
        forms = [value for row in self.model.rows.values() for value in row]
        found: list[int] = []
        for form in forms:  # the list grows
            for variable in sorted(form.variables()) if isinstance(form, Form) else ():
                if variable.statistic not in (self.size, *found):
                    found.append(variable.statistic)
                    forms += [
                        self.tracer.form(variable.statistic, production)(way[1])
                        for production, by_state in self.states.ways.items()
                        for ways in by_state.values()
                        for way in ways
                    ]
        return found

    def _own_name(self, statistic: int) -> str | None:
        """Return the name of the observation that is just this statistic."""
        for i, name in enumerate(self.names):
            for row in self.model.rows.values():
                if isinstance(row[i], Form) and list(row[i].terms.values()) == [1]:
                    if [v.statistic for monomial in row[i].terms for v in monomial] == [statistic]:
                        return name
        return None

    def system(self) -> FunctionalSystem:
        top, offset = self.grammar.start, self.grammar.offset
        wholes = [
            self._term(offset, [(top, state)], dict(zip(self.names, row, strict=False)))
            for state, row in self.model.rows.items()
        ]
        system = {"F": SeriesDefinition(self.names, wholes, 0)}
        unchanged = f"({', '.join(['x', *self.variables])})"
        is_whole = len(wholes) == 1 and wholes[0].written(TEXT) == wholes[0].parts[0][0] + unchanged
        if is_whole and self.variables == [*self.names]:
            self.series[top, min(self.model.rows)], system = "F", {}
        for (nonterminal, state), name in self.series.items():
            terms = [
                self._way(production, way)
                for production in self.grammar.nonterminals[nonterminal]
                for way in self.states.ways[production].get(state, ())
            ]
            if len(terms) > _MOST_TERMS:
                raise _Unwritable
            least = self.states.least[nonterminal][state]
            system[name] = SeriesDefinition(self.variables, terms, least)
        return system

    def _way(self, production: Production, way: Way) -> FunctionalTerm:
        forms = [self.tracer.form(statistic, production)(way[1]) for statistic in self.statistics]
        parts = list(zip(production.parts, way[2], strict=True))
        return self._term(production.size, parts, dict(zip(self.variables, forms, strict=True)))

    def _term(
        self, size: int, parts: list[tuple[str, int]], forms: Mapping[str, Form | int]
    ) -> FunctionalTerm:
        """Return the product of the series of some parts, where each variable marks a form."""
        if not all(isinstance(f, Form | bool) or is_integer(f) for f in forms.values()):
            raise _Unwritable
        by_size = any(len(m) > 1 for form in forms.values() for m, _ in terms_of(form))
        if by_size and len(parts) > len(SIZES):
            raise _Unwritable
        powers: dict[tuple[int, int] | None, Powers] = defaultdict(dict)
        powers[None]["x"] = {(): size}
        for part in range(len(parts)):
            powers[part, self.size]["x"] = {(): 1}
        for name, form in forms.items():
            for monomial, coefficient in terms_of(form):
                sizes = [v for v in monomial if by_size and v.statistic == self.size]
                others = [(v.part, v.statistic) for v in monomial if v not in sizes]
                if len(others) > 1:
                    raise _Unwritable
                exponent = powers[others[0] if others else None].setdefault(name, {})
                exponent[tuple(v.part for v in sizes)] = int(coefficient)
        wanted = [self.size, *self.statistics]
        factors = [
            (self.series[key], [powers[part, s] for s in wanted]) for part, key in enumerate(parts)
        ]
        return FunctionalTerm(powers[None], factors)
