"""Find, from the bottom up, the states that the objects of each nonterminal can have."""

from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from math import inf, prod

from sage_schroder.grammars.grammar import Grammar, Production
from sage_schroder.grammars.lumping import State, Way
from sage_schroder.grammars.tracing import Tracer
from sage_schroder.support.budget import Budget, operations

_BYTES_PER_WAY = 300
_OPERATIONS_PER_WAY = 2000
_MANY = 32


class States:
    """
    The states of the objects up to a size, by number, with every way to make each.

    ALGORITHM:

    States are found in the order of their smallest objects: Knuth, *A generalization of Dijkstra's
    algorithm* (1977).
    """

    def __init__(self, grammar: Grammar, tracer: Tracer, size: float, budget: Budget) -> None:
        self.states: list[State] = []
        self.least: dict[str, dict[int, int]] = {name: {} for name in grammar.nonterminals}
        """For each nonterminal and state, the size of the smallest object."""
        self.ways = {p: defaultdict[int, list[Way]](list) for p in grammar.productions}
        self.is_complete = True
        """Whether greater objects would add nothing."""
        self._size, self._budget = size, budget
        self._numbers: dict[State, int] = {}
        self._transitions = {p: tracer.transition(p) for p in grammar.productions}
        self._heads: dict[Production, list[str]] = defaultdict(list)
        for name, productions in grammar.nonterminals.items():
            for production in productions:
                self._heads[production].append(name)
        self._queue: list[tuple[int, int, str, int]] = []
        self._queued: dict[Production, dict[int, int]] = defaultdict(dict)
        self._ticket = count()
        self._search(grammar)

    def _search(self, grammar: Grammar) -> None:
        found: dict[str, list[Way]] = {name: [] for name in grammar.nonterminals}
        uses: dict[str, list[tuple[Production, int]]] = defaultdict(list)
        for production in grammar.productions:
            for place, part in enumerate(production.parts):
                uses[part].append((production, place))
            if not production.parts:
                self._make(production, [[(0, (), ())]])
        while self._queue:
            size, _, name, number = heappop(self._queue)
            if number in self.least[name]:
                continue
            self.least[name][number] = size
            older, new = found[name], (size, self.states[number], (number,))
            found[name] = [*older, new]
            # Each combination is made once: when the last of its states to be found is new.
            for production, place in uses[name]:
                before = [older if p == name else found[p] for p in production.parts[:place]]
                after = [found[p] for p in production.parts[place + 1 :]]
                self._make(production, [*before, [new], *after])
            if self._size == inf and len(older) >= _MANY and len(older) % _MANY == 0:
                self._foresee(grammar)

    def _make(self, production: Production, choices: list[list[Way]]) -> None:
        """Apply a production to each combination of these choices for its parts."""
        transition, made = self._transitions[production], self.ways[production]
        least = self._queued[production]
        for ways in self._combinations((production.size, (), ()), choices):
            for way in ways:
                state = transition(way[1])
                if (number := self._numbers.get(state)) is None:
                    number = self._numbers[state] = len(self.states)
                    self.states.append(state)
                made[number].append(way)
                if way[0] < least.get(number, inf):
                    least[number] = way[0]
                    for name in self._heads[production]:
                        heappush(self._queue, (way[0], next(self._ticket), name, number))
            self._budget.keep(_BYTES_PER_WAY * len(ways))

    def _foresee(self, grammar: Grammar) -> None:
        """With no bound on the size, all the states that have been seen will be combined."""
        seen = {
            name: len(set[int]().union(*(self._queued[p] for p in productions)))
            for name, productions in grammar.nonterminals.items()
        }
        ways = sum(prod(seen[part] for part in p.parts) for p in grammar.productions)
        memory = _BYTES_PER_WAY * ways - self._budget.kept
        self._budget.allow(operations(_OPERATIONS_PER_WAY * ways), max(memory, 0))

    def _combinations(self, start: Way, choices: list[list[Way]]) -> Iterator[list[Way]]:
        """Yield in lists the ways that are not too large to add one of each choice to ``start``."""
        if not all(choices):
            return
        size, states, numbers = start
        room = self._size - size - sum(choice[0][0] for choice in choices[1:])
        ways = [(size + s, states + t, numbers + k) for s, t, k in choices[0] if s <= room]
        self.is_complete &= len(ways) == len(choices[0])
        if len(choices) == 1:
            yield ways
        elif len(choices) == 2 and len(choices[1]) == 1:
            ((s, t, k),) = choices[1]
            yield [(size + s, states + t, numbers + k) for size, states, numbers in ways]
        else:
            for way in ways:
                yield from self._combinations(way, choices[1:])
