"""Automata that read a path from the right, and see where the factors of a list start."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from sage_schroder.grammars.rules import Part, Rules
from sage_schroder.support.budget import Budget, afford, operations

_SHORT_PATH = 1000


class FactorAutomaton(NamedTuple):
    """The states are numbered from 0, the first. One accepts just after a factor's first step."""

    moves: dict[str, list[int]]
    accepts: list[bool]

    def exits(self, name: str) -> Rules:
        """Return the statistic that lists, for each state, where a path takes it."""
        up, level, down = (self.moves[step] for step in "UHD")

        def arch(inside: Part, rest: Part) -> tuple[int, ...]:
            through = exits(inside)
            return tuple([up[through[down[q]]] for q in exits(rest)])

        rules = {
            "empty": tuple(range(len(self.accepts))),
            "level": lambda rest: tuple([level[q] for q in exits(rest)]),
            "arch": arch,
        }

        def phrase(targets: tuple[int, ...]) -> str:
            return (
                f"read from the right, it takes the factors' automaton from 0, 1, ... to {targets}"
            )

        exits: Rules = Rules(name, rules, finite=True, phrase=phrase)
        return exits


class Scanner:
    """
    Looks for some words at once. In a word, ``+`` repeats the step before it.

    A state has a bit for each step of each word, set if the word from there on was just read.

    ALGORITHM:

    The shift-and method of Baeza-Yates and Gonnet, "A new approach to text searching" (1992).
    """

    def __init__(self, words: Sequence[str]) -> None:
        self.words, self._bits = words, sum(map(len, words))
        self._work = f"looking for factors of {self._bits} steps in all"
        afford(self._work, operations(1000 * self._bits), 120 * self._bits)
        steps = [re.findall(r"([UHD])(\+?)", word) for word in words]
        self._firsts = _mask([i == 0 for word in steps for i in range(len(word))])
        self._lasts = _mask([i == 1 for word in steps for i in range(len(word), 0, -1)])
        self._repeats = _mask([bool(plus) for word in steps for _, plus in word])
        self._steps = {s: _mask([step == s for word in steps for step, _ in word]) for s in "UHD"}

    def _after(self, state: int, step: str) -> int:
        return (state << 1 | self._lasts | state & self._repeats) & self._steps[step]

    def found(self, steps: str) -> str | None:
        """Return one of the words that occurs in a path."""
        if len(steps) > _SHORT_PATH:
            afford(self._work, operations(len(steps) * (150 + self._bits // 8)))
        state = 0
        for step in reversed(steps):
            state = self._after(state, step)
            if starts := state & self._firsts:
                return self.words[(self._firsts >> starts.bit_length()).bit_count()]
        return None

    def automaton(self, stops: bool = False) -> FactorAutomaton:
        """
        Number the states. If it ``stops``, there is one that accepts, and it is never left.

        The cost is that of the rules to come. They list an exit for each state: once for each
        state in a count, and for each two kinds of path where the factors are avoided.
        """
        budget = Budget(self._work)
        states, numbers = [0], {0: 0}
        moves = {step: list[int]() for step in self._steps}
        for state in states:  # the list grows
            for step, targets in moves.items():
                target = self._after(state, step)
                if stops and (state | target) & self._firsts:
                    target = self._firsts
                if target not in numbers:
                    numbers[target] = len(states)
                    states.append(target)
                    budget.keep(100 + target.bit_length() // 7)
                    budget.allow(operations(50 * len(states) ** (3 if stops else 2)))
                targets.append(numbers[target])
        return FactorAutomaton(moves, [bool(state & self._firsts) for state in states])


def _mask(bits: Sequence[bool]) -> int:
    """The first is the most significant."""
    return int("".join("01"[bit] for bit in bits), 2)
