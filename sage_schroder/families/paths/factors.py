"""
Count the factors of a path, with an automaton that reads it from the right.

The automaton is in an accepting state just after it has read the step at which a factor starts. For
the rules, a path is summed up by what it does to each state, and has a count for each state in
which the automaton may enter it and each height at which it may lie.
"""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

from sage_schroder.families.paths.scanning import Scanner
from sage_schroder.grammars.rules import Part, Rules
from sage_schroder.notation.factors import read_factor
from sage_schroder.support.arguments import natural, quote

Height = int | str | None
"""The height at which a factor is to start, above the foot of a path: a number, a parity or any."""

_RISES = {"U": 1, "H": 0, "D": -1}


def read_height(height: object) -> Height:
    """Return the argument ``height`` in its one form."""
    if not isinstance(height, str):
        return None if height is None else natural(height, "the height of a factor")
    if height.strip().lower() not in ("even", "odd"):
        raise ValueError(f'the height is an integer, "even" or "odd", not {quote(height)}')
    return height.strip().lower()


def _seen_from_above(height: Height) -> Height:
    """Return the same height, measured from one level up."""
    if isinstance(height, int):
        return height - 1
    return {"even": "odd", "odd": "even", None: None}[height]


def _is_the_foot(height: Height) -> bool:
    return height in (None, 0, "even")


class FactorRules:
    """The rules that count a word, in which ``+`` repeats the step before it."""

    def __init__(self, word: str) -> None:
        automaton = Scanner([word]).automaton()
        self.moves, self.accepts = automaton
        self.exits = automaton.exits(f"the ends that matter to {word}")
        self.count: Callable[[int, Height], Callable[[Part], Any]] = cache(self._count)

    def _count(self, entry: int, height: Height) -> Callable[[Part], Any]:
        """Return the number of starts in a path that the automaton enters in this state."""
        if isinstance(height, int) and height < 0:
            return lambda path: 0
        above, moves = _seen_from_above(height), self.moves

        def level(rest: Part) -> Any:
            starts = _is_the_foot(height) and self.accepts[moves["H"][self.exits(rest)[entry]]]
            return count(rest) + starts

        def arch(inside: Part, rest: Part) -> Any:
            at_the_down = moves["D"][self.exits(rest)[entry]]
            at_the_up = moves["U"][self.exits(inside)[at_the_down]]
            starts = _is_the_foot(above) * self.accepts[at_the_down]
            starts += _is_the_foot(height) * self.accepts[at_the_up]
            return count(rest) + self.count(at_the_down, above)(inside) + starts

        count = Rules("number_of_factors", {"empty": 0, "level": level, "arch": arch})
        return count

    def occurrences(self, steps: str, height: Height) -> int:
        """Return the count on one path: a shortcut for the rules."""
        state = level = total = 0
        for step in reversed(steps):
            state, level = self.moves[step][state], level - _RISES[step]
            if self.accepts[state]:
                total += height in (None, level, "odd" if level % 2 else "even")
        return total


_factor_of_word = lru_cache(maxsize=256)(FactorRules)


@lru_cache(maxsize=256)
def _factor_of_text(text: str) -> FactorRules:
    return _factor_of_word(read_factor(text))


def factor(word: object) -> FactorRules:
    """Return the automaton of a word as a user gives it."""
    return _factor_of_text(word if isinstance(word, str) else read_factor(word))
