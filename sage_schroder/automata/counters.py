r"""
A machine with one counter, and the polynomial system that counts its walks.

EXAMPLES:

Dyck paths, by their number of steps::

    sage: from sage_schroder.automata.counters import CounterMachine, End, Transition
    sage: from sage_schroder.formulas.derivation import derive
    sage: steps = [Transition("walk", "walk", 1), Transition("walk", "walk", -1)]
    sage: derive(CounterMachine("walk", 0, steps, [End("walk", most=0)]).system()).polynomial()
    F^2*x^2 - F + 1
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import chain, groupby
from typing import NamedTuple, TypeVar

from sage_schroder.algebra.legends import Legend, Math, Meaning, Prose
from sage_schroder.algebra.reduction import is_well_founded, reduced
from sage_schroder.algebra.systems import Exponents, System, Term
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.support.budget import Budget

Value = TypeVar("Value")

_BYTES_PER_TERM = 1000  # with its copies while the system is reduced


class Transition(NamedTuple):
    """
    ``count`` moves from each level between ``least`` and ``most``. None leads below level 0.

    The new level is the old one plus ``change``, or else ``to``. With ``down_to``, there is a move
    to each level from that one up to the new one. ``marks`` has an exponent for each statistic, and
    is empty for zeros. The ``code`` of a walk is that of its moves, end to end, each with a
    ``down_code`` for every level that it ends below the highest that it could.
    """

    source: Hashable
    target: Hashable
    change: int = 0
    size: int = 1
    marks: Exponents = ()
    least: int = 0
    most: int | None = None
    down_to: int | None = None
    to: int | None = None
    count: int = 1  # type: ignore[assignment]
    code: bytes = b""
    down_code: bytes = b""

    def applies(self, level: int) -> bool:
        """Return whether it may be taken from a level."""
        return _applies(self, level)


class End(NamedTuple):
    """A walk may stop in this state, at each level between ``least`` and ``most``."""

    state: Hashable
    marks: Exponents = ()
    least: int = 0
    most: int | None = None


class CounterMachine(NamedTuple):
    """Its walks go from the state ``start`` at a ``level`` to an end, with so many ``marks``."""

    start: Hashable
    level: int
    transitions: Sequence[Transition]
    ends: Sequence[End]
    marks: int = 0

    @classmethod
    def explored(
        cls,
        start: Hashable,
        level: int,
        moves: Callable[[Hashable], Iterable[Transition | End]],
        marks: int = 0,
    ) -> "CounterMachine":
        """Return the machine of the states that are reached by the ``moves`` of each."""
        budget = Budget("its machine with one counter")
        states, seen, transitions, ends = [start], {start}, [], []
        for state in states:  # the list grows
            for move in moves(state):
                budget.keep(_BYTES_PER_TERM)
                if isinstance(move, End):
                    ends.append(move)
                    continue
                transitions.append(move)
                if move.target not in seen:
                    seen.add(move.target)
                    states.append(move.target)
        return cls(start, level, transitions, ends, marks)

    def system(
        self, introduction: Sequence[Prose] = (), describe: Callable[[Hashable], str] = str
    ) -> System:
        """
        Return a system whose unknown 0 counts the walks. Each term has its parts in their order.

        For a reader, the ``introduction`` says why the walks are the objects, and ``describe`` says
        what a state is.

        ALGORITHM:

        A long descent is cut into moves of size 0 that go down by one. From some level on, the
        moves do not depend on the level. There a walk is cut where it first goes below its start.
        The result is what the kernel method finds.

        REFERENCES:

        - C. Banderier and P. Flajolet, *Basic analytic combinatorics of directed lattice paths*,
          Theoret. Comput. Sci. 281 (2002).
        - C. Banderier, M. Bousquet-Mélou, A. Denise, P. Flajolet, D. Gardy and
          D. Gouyou-Beauchamps, *Generating functions for generating trees*, Discrete Math. 246
          (2002).
        """
        budget = Budget("its system of equations")
        system = reduced(_FirstPassages(self, budget).system(introduction, describe), budget)
        if not is_well_founded(system):
            raise ValueError("moves of size 0 form a cycle, so some size has infinitely many walks")
        return system


def by_levels(values: Sequence[Value], is_endless: bool) -> Iterator[tuple[Value, int, int | None]]:
    """Yield each value with the first and last level of its run. The last may be endless."""
    least = 0
    for value, run in groupby(values):
        stop = least + len(list(run))
        yield value, least, None if is_endless and stop == len(values) else stop - 1
        least = stop


def no_equation(cause: str) -> NotAlgebraicError:
    """Return the error for a set whose walks are not those of a machine with one counter."""
    advice = "give the first terms to lab.guess"
    return NotAlgebraicError(f"no equation follows, since {cause}: {advice}")


class _Descent(NamedTuple):
    """On the way to ``target``, with so many levels ``left``, and then any more ``down_to`` one."""

    target: int
    left: int
    down_to: int | None
    code: bytes


class _Series(NamedTuple):
    """
    Some walks from a state. Those of kind W start at ``level``, and go on to an end.

    The others start so many levels above a high level. Those of kind G stop when they first go
    below it, in the state ``arrival``. Those of kind M do not go below it, unless by a reset.
    """

    kind: str
    state: int
    level: int
    arrival: int = -1


_Product = tuple[Transition | End | None, tuple[_Series, ...]]


def _applies(move: Transition | End, level: int) -> bool:
    return move.least <= level and (move.most is None or level <= move.most)


class _FirstPassages:
    """States are numbered here, and no move goes down by more than one level."""

    def __init__(self, machine: CounterMachine, budget: Budget) -> None:
        self.machine, self.budget = machine, budget
        self.states: list[Hashable] = []
        self.numbers: dict[tuple[bool, Hashable], int] = {}
        self.moves = defaultdict[int, list[Transition]](list)
        self.ends = defaultdict[int, list[End]](list)
        self._number(machine.start)
        for move in machine.transitions:
            self._number(move.target)
        for end in machine.ends:
            self.ends[self._number(end.state)].append(end)
        for move in machine.transitions:
            if move.count:
                self._add(self._number(move.source), move)
        for number, state in enumerate(self.states):  # the list grows
            if isinstance(state, _Descent):
                self._add_descent(number, state)
        guards: list[Transition | End] = [*machine.ends, *chain(*self.moves.values())]
        self.high = max((g.least if g.most is None else g.most + 1 for g in guards), default=0)
        self.arrivals = self._arrivals()

    def _number(self, state: Hashable) -> int:
        key = isinstance(state, _Descent), state  # which equals a plain tuple
        if key not in self.numbers:
            self.budget.keep(_BYTES_PER_TERM)
            self.numbers[key] = len(self.states)
            self.states.append(state)
        return self.numbers[key]

    def _add(self, source: int, move: Transition) -> None:
        target, change = self._number(move.target), move.change if move.to is None else 0
        if move.to is not None and move.to < 0:
            return
        if change < -1 or move.down_to is not None:
            code = b"" if move.down_to is None else move.down_code
            target = self._number(_Descent(target, max(-1 - change, 0), move.down_to, code))
        least = move.least if move.least > -change else 0  # no move goes below 0 anyway
        self.moves[source].append(move._replace(target=target, change=max(change, -1), least=least))

    def _add_descent(self, number: int, descent: _Descent) -> None:
        target, left, down_to, code = descent
        if not left:
            self.moves[number].append(Transition(number, target, size=0, least=down_to or 0))
        if left != 1 or down_to is not None:
            target = self._number(descent._replace(left=max(left - 1, 0)))
        self.moves[number].append(Transition(number, target, -1, 0, code=b"" if left else code))

    def _high_moves(self, state: int) -> Iterator[tuple[Transition, int]]:
        for move in self.moves[state]:
            if move.most is None and move.to is None:
                yield move, move.target  # type: ignore[misc]

    def _arrivals(self) -> list[set[int]]:
        """Return for each state those in which a walk can first be one level lower."""
        arrivals, has_grown = [set[int]() for _ in self.states], True
        while has_grown:
            has_grown = False
            for state in reversed(range(len(arrivals))):
                for move, target in self._high_moves(state):
                    reached = {target}
                    for _ in range(move.change + 1):
                        self.budget.allow()
                        reached = set().union(*[arrivals[s] for s in reached])
                    if not reached <= arrivals[state]:
                        arrivals[state] |= reached
                        has_grown = True
        return arrivals

    def _products(self, series: _Series) -> Iterator[_Product]:
        """Yield the ways to begin a walk: with a move or an end, or with a first passage."""
        kind, state, level, arrival = series
        if level >= (self.high if kind == "W" else 1):
            if kind != "G":
                yield None, (_Series("M", state, 0),)
            for lower in sorted(self.arrivals[state]) if level else ():
                yield (
                    None,
                    (_Series("G", state, 0, lower), _Series(kind, lower, level - 1, arrival)),
                )
            return
        at = level if kind == "W" else self.high
        if kind != "G":
            yield from ((end, ()) for end in self.ends[state] if _applies(end, at))
        for move in self.moves[state]:
            target: int = move.target  # type: ignore[assignment]
            if not _applies(move, at):
                continue
            if move.to is not None:
                if kind != "G":
                    yield move, (_Series("W", target, move.to),)
            elif level + move.change >= 0:
                yield move, (_Series(kind, target, level + move.change, arrival),)
            elif target == arrival:
                yield move, ()

    def system(self, introduction: Sequence[Prose], describe: Callable[[Hashable], str]) -> System:
        unknowns = [_Series("W", 0, self.machine.level)]
        numbers, equations, zeros = {unknowns[0]: 0}, [], (0,) * self.machine.marks
        for series in unknowns:  # the list grows
            terms = []
            for move, factors in self._products(series):
                self.budget.keep(_BYTES_PER_TERM)
                for factor in factors:
                    if numbers.setdefault(factor, len(unknowns)) == len(unknowns):
                        unknowns.append(factor)
                parts = tuple([numbers[factor] for factor in factors])
                if isinstance(move, Transition):
                    terms.append(Term(move.size, move.marks or zeros, parts, move.count, move.code))
                else:
                    terms.append(Term(0, move.marks or zeros if move else zeros, parts))
            equations.append(terms)
        paragraphs = [*introduction, *self._paragraphs(describe)]
        legend = Legend(paragraphs, lambda unknown: _meaning(unknowns[unknown]))
        return System(equations, self.machine.marks, legend)

    def _paragraphs(self, describe: Callable[[Hashable], str]) -> Iterator[Prose]:
        def phrase(state: Hashable) -> str:
            if not isinstance(state, _Descent):
                return describe(state)
            ways = [f"by {state.left}"] if state.left else []
            if state.down_to is not None:
                ways.append(f"to any level that is at least {state.down_to}")
            return f"about to go down {' and then '.join(ways)}, into state {state.target}"

        states = "; ".join(f"{i}, {phrase(state)}" for i, state in enumerate(self.states))
        yield (
            f"The walks start in state 0 at level {self.machine.level}. A move that goes down by "
            "more than one level is cut into moves that go down by one, and only the first of "
            f"these has a size. The states are: {states}."
        )
        yield [
            f"Call a level high if it is at least {self.high}: all high levels have the same "
            "moves. A walk from a high level is cut where a step down first takes it below that "
            "level, if one does. The first part is counted by a series ",
            Math("G", "G"),
            ", and a walk with no such cut by a series ",
            Math("M", "M"),
            ". Every other walk is taken apart after its first move. Series that are zero are "
            "left out, and those that have the same equations share a name.",
        ]


def _meaning(series: _Series) -> Meaning:
    kind, state, level, arrival = series
    if kind == "W":
        return Meaning(f"the walks from state {state} at level {level}", f"W_{state}_{level}")
    levels, last = (f"{level + 1} levels", f"_{level + 1}") if level else ("one level", "")
    walks = f"the walks from state {state} at a high level"
    if kind == "G":
        counts = f"{walks}, until they are first {levels} lower, in state {arrival}"
        return Meaning(counts, f"G_{state}_{arrival}{last}", bool(level))
    counts = f"{walks} that never get {levels} lower, before a move to a fixed level"
    return Meaning(counts, f"M_{state}{last}", bool(level))
