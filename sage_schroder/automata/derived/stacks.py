"""
The polynomial system of a machine with a top frame and a deep one.

A *run* goes on until it *asks* for a token that it did not put on the stack itself, or finishes.
There is an unknown for each run and each question that it may end with. What lies on the stack is
what answers: a token, the bottom of a frame, or a cut whose place is still to be chosen.

Tokens for the deep frame cannot be pushed while the top one is in the way. But tokens are all alike
and series commute. So the question that will first reach them is guessed, and the runs that they
will feed are multiplied in at once. The guess is checked when the deep frame comes to the top. To
swap the frames, every token of the top one is sent that way.

ALGORITHM:

The triple construction of a grammar from a pushdown automaton, for just the runs that are reached.

REFERENCES:

- M. Albert, S. Linton and N. Ruškuc, *The insertion encoding of permutations*, Electron. J. Combin.
  12 (2005)
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import NamedTuple

from sage_schroder.algebra.legends import Legend, Meaning
from sage_schroder.algebra.systems import System, Term
from sage_schroder.automata.derived.frames import DEEP, TOP, Action, Control

_SECONDS_PER_PRODUCT = 4e-6
_DEEPEST_NESTING = 5
"""Questions that are nested deeper are taken to go on without end."""
_ONE = Term(0, (), ())

FINISHED = 0
"""Questions and runs go by their numbers. This one is no question."""


@dataclass(frozen=True)
class _At:
    """A control that has popped some tokens. As a question, it asks for one more."""

    control: int
    popped: int = 0
    is_stacked: bool = False
    """Whether there is a deep frame with a place on the stack."""
    chain: tuple[int, int] | None = None
    """The guessed question, and that which follows once the deep frame's new tokens are used."""
    is_at_bottom: bool = False
    is_swapping: bool = False
    """Whether the top frame is still being emptied, token by token, into the ``next_chain``."""
    next_chain: tuple[int, int] | None = None


@dataclass(frozen=True)
class _Cut:
    """A cut in the frame at some depth, which may be a ``bottom``. As a question: it lies lower."""

    inner: int
    depth: int
    is_bottom: bool
    tokens: int
    """The new ones that lie just below it."""


@dataclass(frozen=True)
class _Token:
    inner: int


@dataclass(frozen=True)
class _Bottom:
    """That of a frame at some depth. Once that has merged with the next, questions go past it."""

    inner: int
    depth: int


@dataclass(frozen=True)
class _Chain:
    inner: int
    guessed: int
    last: int


@dataclass(frozen=True)
class _Asks:
    question: int


_Run = _At | _Cut | _Token | _Bottom | _Chain | _Asks
_Unknown = tuple[int, int]


class _Product(NamedTuple):
    question: int
    parts: tuple[_Unknown, ...] = ()
    term: Term = _ONE


class _Runs:
    def __init__(self, controls: Sequence[Control]) -> None:
        self.controls, self.work, self.nesting = controls, 0.0, [0]
        self.runs: list[_Run] = [_Asks(FINISHED)]
        self.numbers: dict[_Run, int] = {}
        self.questions: dict[int, dict[int, None]] = {~i: {} for i in range(2 * len(controls))}
        """Those that each run may end with; under a negative key, those that may be guessed."""
        self.readers = defaultdict[int, dict[int, None]](dict)
        self.pending: dict[int, None] = {}
        self.current = FINISHED

    def number(self, run: _Run) -> int:
        if self.numbers.setdefault(run, len(self.runs)) == len(self.runs):
            self.runs.append(run)
            inner = [run.inner] if isinstance(run, _Cut) else []
            inner += [*(run.chain or ()), *(run.next_chain or ())] if isinstance(run, _At) else []
            self.nesting.append(max([1 + self.nesting[i] for i in inner], default=0))
            self.work += inf if self.nesting[-1] > _DEEPEST_NESTING else 0
        return self.numbers[run]

    def ends(self, run: int) -> list[int]:
        """Return the questions so far. The current run is looked at again if there are more."""
        if run not in self.questions:
            self.questions[run], self.pending[run] = {}, None
        self.readers[run][self.current] = None
        return list(self.questions[run])

    def _note(self, run: int, questions: list[int]) -> None:
        if not all(question in self.questions[run] for question in questions):
            self.questions[run].update(dict.fromkeys(questions))
            self.pending.update(self.readers[run])

    def close(self, most_work: float) -> bool:
        while self.pending and self.work < most_work:
            self.current = self.pending.popitem()[0]
            questions = [product.question for product in self.products(self.current)]
            self.work += 3 + len(questions)
            self._note(self.current, questions)
        return not self.pending and self.work < inf

    def _depth(self, question: int) -> int:
        asking = self.runs[question]
        if isinstance(asking, _At):
            return 1 + asking.is_stacked
        return asking.depth if isinstance(asking, _Cut) else 0

    def _fed(self, question: int) -> int:
        asking = self.runs[question]
        if isinstance(asking, _Cut):
            return self.number(replace(asking, inner=self._fed(asking.inner)))
        assert isinstance(asking, _At)  # a run with tokens to come cannot finish
        return self.number(replace(asking, popped=asking.popped + 1))

    def _at_bottom(self, question: int, depth: int) -> Iterator[int]:
        asking = self.runs[question]
        if self._depth(question) != depth:
            yield self.number(_Asks(question))
        elif isinstance(asking, _At):
            yield self.number(replace(asking, is_at_bottom=True))

    def _answers(self, run: _Cut | _Token | _Bottom | _Chain, question: int) -> Iterator[int]:
        """Yield the runs that may follow when the inner one has ended with a question."""
        if isinstance(run, _Token):
            yield self._fed(question)
        elif isinstance(run, _Bottom):
            yield from self._at_bottom(question, run.depth)
        elif isinstance(run, _Chain):
            yield from [self.number(_Asks(run.last))] * (question == run.guessed)
        else:
            yield self.number(_Asks(self.number(replace(run, inner=question))))
            for rest in self._at_bottom(question, 2 if run.is_bottom else -1):
                yield self._pushed(rest, run.tokens)

    def products(self, number: int) -> Iterator[_Product]:
        run = self.runs[number]
        if isinstance(run, _Asks):
            yield _Product(run.question)
        elif isinstance(run, _At):
            yield from (self._swapping if run.is_swapping else self._steps)(number, run)
        else:
            for question in self.ends(run.inner):
                for rest in self._answers(run, question):
                    yield from self._then(((run.inner, question),), rest)

    def _steps(self, number: int, at: _At) -> Iterator[_Product]:
        control = self.controls[at.control]
        if control.end is not None:
            yield _Product(FINISHED, (), Term(0, control.end, ()))
        if control.swap is not None and not (at.popped or at.is_at_bottom):
            yield from self._then(
                (), self.number(replace(at, control=control.swap, is_swapping=True))
            )
        if not at.is_at_bottom and any(a.pops + a.is_exact > at.popped for a in control.actions):
            yield _Product(number)
        for action, count in control.actions.items():
            if (action.pops, action.is_exact) == (at.popped, at.is_at_bottom):
                term = Term(1, action.gains, (), count)
                for factors, rest in self._after(at, action):
                    yield from self._then(factors, rest, term)

    def _then(
        self, factors: tuple[_Unknown, ...], rest: int, term: Term = _ONE
    ) -> Iterator[_Product]:
        return (_Product(last, (*factors, (rest, last)), term) for last in self.ends(rest))

    def _swapping(self, number: int, at: _At) -> Iterator[_Product]:
        if at.is_at_bottom:
            run = self._lifted(at, self.number(_At(at.control, 0, False, at.next_chain)))
            yield from self._then((), run if at.is_stacked else self.number(_Bottom(run, 1)))
        elif at.popped:
            for factors, chain in self._chains(at.control, at.next_chain, 1):
                yield from self._then(factors, self.number(replace(at, popped=0, next_chain=chain)))
        else:
            yield _Product(number)

    def _lifted(self, at: _At, run: int) -> int:
        """Return a run whose top frame was the deep one, and so gets the tokens of the chain."""
        self._note(self._guess_key(at.control, at.is_swapping), self.ends(run))
        return self.number(_Chain(run, *at.chain)) if at.chain else run

    @staticmethod
    def _guess_key(control: int, is_swapping: bool) -> int:
        return ~(2 * control + is_swapping)

    def _after(self, at: _At, action: Action) -> Iterator[tuple[tuple[_Unknown, ...], int]]:
        """Yield the run after an action, each with the runs that tokens of the deep frame feed."""
        on_top, on_deep, *_ = *action.pushes, 0, 0
        stacked = {*action.top, *([action.deep] if at.is_stacked else [])}
        is_new_top = bool(action.pushes) and TOP not in stacked
        is_stacked = DEEP in stacked
        is_parted = action.top == (TOP, DEEP)
        is_in_reach = is_new_top and is_stacked
        deferred = 0 if is_in_reach or is_parted else on_deep
        chain = at.chain if action.deep == DEEP else None
        for factors, longer in self._chains(action.target, chain, deferred):
            run = self._pushed(self.number(_At(action.target, 0, is_stacked, longer)), on_top)
            if action.deep == TOP:
                run = self._lifted(at, run)
            if is_new_top:
                run = self.number(_Bottom(run, 1 + is_stacked))
                run = self._pushed(run, on_deep if is_in_reach else 0)
            if len(action.top) == 2:
                run = self.number(_Cut(run, 1 + at.is_stacked, is_parted, on_deep * is_parted))
            yield factors, run

    def _pushed(self, run: int, tokens: int) -> int:
        for _ in range(tokens):
            run = self.number(_Token(run))
        return run

    def _guesses(self, control: int) -> list[int]:
        """Return the questions that may be the first to reach the deep frame of a control."""
        reached = [control]
        for source in reached:  # the list grows
            onward = {a.target for a in self.controls[source].actions if a.deep == DEEP}
            reached += sorted(onward.difference(reached))
        self.work += len(reached)
        swaps = [swap for source in reached if (swap := self.controls[source].swap) is not None]
        keys = [
            *(self._guess_key(c, False) for c in reached),
            *(self._guess_key(c, True) for c in swaps),
        ]
        return list(dict.fromkeys(question for key in keys for question in self.ends(key)))

    def _chains(
        self, control: int, chain: tuple[int, int] | None, tokens: int
    ) -> Iterator[tuple[tuple[_Unknown, ...], tuple[int, int] | None]]:
        if not tokens:
            yield (), chain
            return
        for guessed, last in [chain] if chain else [(q, q) for q in self._guesses(control)]:
            fed = self._pushed(self._fed(last), tokens - 1)
            for question in self.ends(fed):
                yield ((fed, question),), (guessed, question)


def system(controls: Sequence[Control], marks: int, seconds: float) -> System | None:
    """Return the system of the finished runs from the first control, if it is not too large."""
    runs = _Runs(controls)
    runs.current = start = runs.number(_At(0))
    runs.ends(start)
    if not runs.close(seconds / _SECONDS_PER_PRODUCT):
        return None
    unknowns, equations = [(start, FINISHED)], []
    numbers = {unknowns[0]: 0}
    for run, question in unknowns:  # the list grows
        terms = []
        for product in runs.products(run):
            if product.question == question:
                for part in product.parts:
                    if numbers.setdefault(part, len(unknowns)) == len(unknowns):
                        unknowns.append(part)
                parts = tuple(numbers[part] for part in product.parts)
                terms.append(
                    product.term._replace(marks=product.term.marks or (0,) * marks, parts=parts)
                )
        equations.append(terms)

    def meaning(unknown: int) -> Meaning:
        run, question = unknowns[unknown]
        end = f"first ask question {question}" if question else "finish"
        return Meaning(f"the runs of kind {run} that {end}", f"R_{run}_{question}")

    return System(equations, marks, Legend((), meaning))
