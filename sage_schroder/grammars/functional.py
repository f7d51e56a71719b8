"""Write out the functional equations of a question that has no finite system."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import inf

from sage_schroder.grammars.derivation import terms_of
from sage_schroder.grammars.forms import Form
from sage_schroder.grammars.grammar import Production
from sage_schroder.grammars.lumping import Need, Unbounded, Way
from sage_schroder.grammars.questions import Model, Question
from sage_schroder.grammars.rules import SIZE
from sage_schroder.grammars.tracing import Tracer
from sage_schroder.support.budget import Budget

_MOST_EQUATIONS = 12
_MOST_TERMS = 24
_SIZES = "ijklmn"

Exponent = dict[str, int]
"""A polynomial in the sizes of the parts, by the text of its monomials."""


class _Unwritable(Exception):
    """The equations are too many, or have a product of two statistics in an exponent."""


def functional_equations(question: Question, names: Sequence[str], tracer: Tracer) -> list[str]:
    r"""
    Return a line for each series, if a few lines will do. F is the one that is asked for.

    A series has a variable for each statistic that is followed, and ``A[i]`` is its coefficient of
    `x^i`.
    """
    budget = Budget("its functional equations")
    while True:
        try:
            model = Model(question._replace(moments=[()]), tracer, inf, budget, by_states=True)
            return _Writer(model, tracer, names).lines()
        except Need as need:
            tracer.meet(need)
        except (Unbounded, _Unwritable):
            return []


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
        self.series = {key: "ABCDEGHJKLMN"[i] for i, key in enumerate(keys)}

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

    def lines(self) -> list[str]:
        top, arguments = self.grammar.start, ", ".join(["x", *self.variables])
        wholes = [
            self._term(
                self.grammar.offset, [(top, state)], dict(zip(self.names, row, strict=False))
            )
            for state, row in self.model.rows.items()
        ]
        lines = [f"F({', '.join(['x', *self.names])}) = {' + '.join(wholes)}"]
        if (
            len(wholes) == 1
            and wholes[0][1:] == f"({arguments})"
            and self.variables == [*self.names]
        ):
            self.series[top, min(self.model.rows)], lines = "F", []
        for (nonterminal, state), name in self.series.items():
            terms = [
                self._way(production, way)
                for production in self.grammar.nonterminals[nonterminal]
                for way in self.states.ways[production].get(state, ())
            ]
            if len(terms) > _MOST_TERMS:
                raise _Unwritable
            lines.append(f"{name}({arguments}) = {' + '.join(terms)}")
        return lines

    def _way(self, production: Production, way: Way) -> str:
        forms = [self.tracer.form(statistic, production)(way[1]) for statistic in self.statistics]
        parts = list(zip(production.parts, way[2], strict=True))
        return self._term(production.size, parts, dict(zip(self.variables, forms, strict=True)))

    def _term(
        self, size: int, parts: list[tuple[str, int]], forms: Mapping[str, Form | int]
    ) -> str:
        """Return the product of the series of some parts, where each variable marks a form."""
        by_size = any(len(m) > 1 for form in forms.values() for m, _ in terms_of(form))
        if by_size and len(parts) > len(_SIZES):
            raise _Unwritable
        powers: dict[tuple[int, int] | None, dict[str, Exponent]] = defaultdict(dict)
        powers[None]["x"] = dict.fromkeys(_SIZES[: len(parts) * by_size], 1) | {"": size}
        for part in range(len(parts)):
            powers[part, self.size]["x"] = {"": 1}
        for name, form in forms.items():
            for monomial, coefficient in terms_of(form):
                sizes = [v for v in monomial if by_size and v.statistic == self.size]
                others = [(v.part, v.statistic) for v in monomial if v not in sizes]
                if len(others) > 1:
                    raise _Unwritable
                exponent = powers[others[0] if others else None].setdefault(name, {})
                exponent["*".join(_SIZES[v.part] for v in sizes)] = coefficient
        factors = list(_powers(powers[None]))
        for part, key in enumerate(parts):
            wanted = [self.size] * (not by_size) + self.statistics
            arguments = ", ".join("*".join(_powers(powers[part, s])) or "1" for s in wanted)
            factors.append(
                f"{self.series[key]}{f'[{_SIZES[part]}]' if by_size else ''}({arguments})"
            )
        text = "*".join(factors) or "1"
        return f"sum({text} for {', '.join(_SIZES[: len(parts)])})" if by_size else text


def _powers(exponents: Mapping[str, Exponent]) -> Iterable[str]:
    for name, exponent in exponents.items():
        terms = [f"{c}*{m}".removeprefix("1*") if m else str(c) for m, c in exponent.items() if c]
        text = " + ".join(terms).replace("+ -", "- ")
        if text:
            yield name if text == "1" else f"{name}^{text if text.isalnum() else f'({text})'}"
