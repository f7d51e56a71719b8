"""The finite system that answers a question at every size, or the reason why there is none."""

from collections.abc import Sequence
from math import inf

from sage_schroder.algebra.systems import System, Term, trimmed
from sage_schroder.grammars.forms import is_integer
from sage_schroder.grammars.functional import advice, functional_system
from sage_schroder.grammars.functional_systems import FunctionalSystem
from sage_schroder.grammars.lumping import Unbounded
from sage_schroder.grammars.meanings import legend_of
from sage_schroder.grammars.questions import Marked, Model, Question
from sage_schroder.grammars.rules import SIZE
from sage_schroder.grammars.tables import (
    Table,
    check_table,
    collector_paused,
    small_answers,
)
from sage_schroder.grammars.tracing import Tracer
from sage_schroder.support.budget import Budget
from sage_schroder.support.environment import knows_bytecode

_MOST_VALUES = 200
"""A statistic that is seen to take more values than this is taken to be unbounded."""


class NotAlgebraicError(ValueError):
    """The rules give no finite system of polynomial equations."""

    functional_system: FunctionalSystem | None = None
    """The equations that they do give, if there are such."""


def finite_system(question: Question, names: Sequence[str] = ()) -> System:
    """
    Return the system whose unknown 0 has a marking variable for each observation, and no other.

    ``names`` are those of the variables, for the legend, or for the error if there is no system.
    """
    expected = small_answers(question, inf) if question.needs_check else {}
    budget = Budget("its system of equations")
    with collector_paused():
        model, tracer = _finite_model(question, names, budget)
        check_table(Table(model, max(expected, default=0), budget), expected)
    return trimmed(_with_every_mark(model))._replace(legend=legend_of(model, tracer, names))


def _finite_model(question: Question, names: Sequence[str], budget: Budget) -> tuple[Model, Tracer]:
    """A condition is quickest to meet by a coefficient of its mark, and else needs states."""
    unbounded = Unbounded()
    for by_states in [False, True] if question.conditions else [False]:
        tracer = Tracer(question.part_type, _MOST_VALUES)
        try:
            model = Model(question, tracer, inf, budget, by_states)
        except Unbounded as error:
            unbounded = error
            continue
        if not any(root.tests for root in model.roots.values()):
            return model, tracer
    if tracer.runs_users_code and not knows_bytecode():
        raise NotAlgebraicError("no equation follows: your rules are bytecode of an unknown Python")
    if unbounded.args and unbounded.args[0] is not SIZE:
        raise NotAlgebraicError(
            f"no algebraic equation follows: {unbounded.args[0].name} must be known exactly, and "
            f"takes over {_MOST_VALUES} values, so that the system is not finite, or is too large"
        )
    system = functional_system(question, names, Tracer(question.part_type, _MOST_VALUES))
    if unbounded.args:
        cause = "the rules need the exact size of a part"
    elif SIZE in tracer.followed:
        cause = "the rules add a size at every level"
    else:
        cause = "the rules scale a statistic at every level"
    refusal = NotAlgebraicError(f"no algebraic equation follows, since {cause}{advice(system)}")
    refusal.functional_system = system
    raise refusal


def _with_every_mark(model: Model) -> System:
    """Those observations that are states have their marks in unknown 0 alone."""
    rows = [model.roots[term.parts[0]].values for term in model.system.equations[0]]
    width = len(model.question.observations)
    places = {i: v.mark for row in rows for i, v in enumerate(row) if type(v) is Marked}

    def widened(term: Term) -> Term:
        return term._replace(
            marks=tuple(term.marks[places[i]] if i in places else 0 for i in range(width))
        )

    equations = [list(map(widened, equation)) for equation in model.system.equations]
    for number, (term, row) in enumerate(zip(equations[0], rows, strict=True)):
        exponents = (
            e if type(v) is Marked else _exponent(v) for v, e in zip(row, term.marks, strict=True)
        )
        equations[0][number] = term._replace(marks=tuple(exponents))
    return System(equations, width)


def _exponent(value: object) -> int:
    if not (is_integer(value) or isinstance(value, bool)):
        raise ValueError(f"an exponent must be an integer, not {value!r}")
    return int(value)
