"""Automata that read a path from the right, and see where the factors of a list start."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from sage_schroder import limits
from sage_schroder.grammars.rules import Part, Rules


class Automaton(NamedTuple):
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
        exits: Rules = Rules(name, rules, finite=True)
        return exits


class Scanner:
    """
    Looks for some words at once. In a word, ``+`` repeats the step before it.

    A state has a bit for each step of each word, set if the word from there on was just read.
    """

    def __init__(self, words: Sequence[str]) -> None:
        self.words = words
        steps = [re.findall(r"([UHD])(\+?)", word) for word in words]
        longest = max(map(len, steps))
        limits.check_limit(longest, limits.PATTERN_LENGTH, "the length of a factor")
        self._firsts = _mask([i == 0 for word in steps for i in range(len(word))])
        self._lasts = _mask([i == 1 for word in steps for i in range(len(word), 0, -1)])
        self._repeats = _mask([bool(plus) for word in steps for _, plus in word])
        self._steps = {s: _mask([step == s for word in steps for step, _ in word]) for s in "UHD"}

    def _after(self, state: int, step: str) -> int:
        return (state << 1 | self._lasts | state & self._repeats) & self._steps[step]

    def found(self, steps: str) -> str | None:
        """Return one of the words that occurs in a path."""
        state = 0
        for step in reversed(steps):
            state = self._after(state, step)
            if starts := state & self._firsts:
                return self.words[(self._firsts >> starts.bit_length()).bit_count()]
        return None

    def automaton(self, stops: bool = False) -> Automaton:
        """Number the states. If it ``stops``, there is one that accepts, and it is never left."""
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
                    what = "the number of states that look for factors"
                    limits.check_limit(len(states), limits.SUBCLASS_KINDS, what)
                targets.append(numbers[target])
        return Automaton(moves, [bool(state & self._firsts) for state in states])


def _mask(bits: Sequence[bool]) -> int:
    """The first is the most significant."""
    return int("".join("01"[bit] for bit in bits), 2)
