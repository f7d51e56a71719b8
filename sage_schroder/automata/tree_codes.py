"""Give the walks of a rule's machine codes, from which a sampler gets the choices of a node."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from functools import lru_cache

from sage_schroder.automata.counters import Transition
from sage_schroder.automata.label_counters import Copies, LabelCounter
from sage_schroder.automata.walk_ranks import code_of_symbols, symbols_of
from sage_schroder.notation.productions import LabelRun, entries_of
from sage_schroder.support.budget import afford

_DOWN = 0
_SECONDS_PER_MOVE, _BYTES_PER_MOVE, _KEPT_CHOICES = 2e-5, 1000, 1 << 16


class TreeCodes:
    """
    In the ``machine``, each copy of a move has a symbol, and so has each level that it falls short.

    The machine has as many ways from a label to a child's label as there are such children. The
    first way stands for the first of them, and so on.
    """

    def __init__(self, counter: LabelCounter, runs: Callable[[Hashable], list[LabelRun]]) -> None:
        self._counter, self._runs, given = counter, runs, counter.machine.transitions
        number = min(sum(move.count for move in given), 10**99)
        afford("a grammar to sample from", number * _SECONDS_PER_MOVE, number * _BYTES_PER_MOVE)
        self._moves = [
            move._replace(count=1) for move in given if move.size for _ in range(move.count)
        ]
        self._sources = defaultdict[Hashable, list[int]](list)
        coded = [move for move in given if not move.size]
        for index, move in enumerate(self._moves):
            self._sources[move.source].append(index)
            code, down_code = code_of_symbols([index + 1]), code_of_symbols([_DOWN])
            coded.append(move._replace(code=code, down_code=down_code))
        self.machine = counter.machine._replace(transitions=coded)

    def decode(self, word: bytes) -> bytes:
        """Return the code of the node that a walk stands for."""
        moves: list[list[int]] = []
        for symbol in symbols_of(word):
            if symbol == _DOWN:
                moves[-1][1] += 1
            else:
                moves.append([symbol - 1, 0])
        choose, level, choices = lru_cache(_KEPT_CHOICES)(self._choose), self.machine.level, []
        for index, fall in moves:
            choice, level = choose(index, level, fall)
            choices.append(choice)
        return code_of_symbols(choices)

    def _choose(self, index: int, level: int, fall: int) -> tuple[int, int]:
        """Return the child that a move from a level stands for, and its level."""
        counter, move = self._counter, self._moves[index]
        if isinstance(move.target, Copies):
            child, earlier = move.target.label, fall
        else:
            child, earlier = counter.label(move.target, _top(move, level) - fall), 0
        others = (self._moves[i] for i in self._sources[move.source] if i < index)
        earlier += sum(self._ways(other, level, child) for other in others)
        before = 0
        for run in self._runs(counter.label(move.source, level)):
            if (place := _place(run, child)) is not None:
                if earlier < run.copies:
                    return before + place * run.copies + earlier, counter.split(child)[1]
                earlier -= run.copies
            before += run.length * run.copies
        raise AssertionError("the machine has a move that the rule lacks")

    def _ways(self, move: Transition, level: int, child: Hashable) -> int:
        if not move.applies(level):
            return 0
        top = _top(move, level)
        levels = range(top if move.down_to is None else move.down_to, top + 1)
        if isinstance(move.target, Copies):
            return len(levels) * (move.target.label == child)
        state, new = self._counter.split(child)
        return move.target == state and new in levels


def _top(move: Transition, level: int) -> int:
    return level + move.change if move.to is None else move.to


def _place(run: LabelRun, label: Hashable) -> int | None:
    """Return the index of a label in a run, if it is there."""
    triples = zip(entries_of(run.first), entries_of(label), run.step, strict=False)
    index = next(((b - a) // d for a, b, d in triples if d and not isinstance(b, str)), 0)
    return index if 0 <= index < run.length and run.label(index) == label else None
