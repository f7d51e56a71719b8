"""Find, from the bottom up, the states that the objects of each nonterminal can have."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count

from sage_schroder.grammars.grammar import Grammar, Production
from sage_schroder.grammars.tracing import State, Tracer, Way
from sage_schroder.support.budget import Budget

_BYTES_PER_WAY = 300


class States:
    """
    The states of the objects up to a size, by number, with every way to make each.

    States are found in the order of their smallest objects, as in Knuth's form of Dijkstra's
    algorithm.
    """

    def __init__(self, grammar: Grammar, tracer: Tracer, size: float, budget: Budget) -> None:
        self.states: list[State] = []
        self.least: dict[str, dict[int, int]] = {
            nonterminal: {} for nonterminal in grammar.nonterminals
        }
        """For each nonterminal and state, the size of the smallest object."""
        self.ways: dict[Production, dict[int, list[Way]]] = {
            c: defaultdict(list) for c in grammar.productions
        }
        self.is_complete = True
        """Whether greater objects would add nothing."""
        self._size, self._budget = size, budget
        self._numbers: dict[State, int] = {}
        self._found: dict[str, list[Way]] = {
            nonterminal: [] for nonterminal in grammar.nonterminals
        }
        self._search(grammar, tracer)

    def _search(self, grammar: Grammar, tracer: Tracer) -> None:
        transitions = {
            production: tracer.transition(production) for production in grammar.productions
        }
        nonterminals = {
            c: [s for s, productions in grammar.nonterminals.items() if c in productions]
            for c in grammar.productions
        }
        queue: list[tuple[int, int, str, int]] = []
        queued: dict[Production, dict[int, int]] = {
            production: {} for production in grammar.productions
        }
        ticket = count()

        def make(production: Production, ways: Sequence[Way]) -> None:
            transition, made, least = (
                transitions[production],
                self.ways[production],
                queued[production],
            )
            for way in ways:
                state = transition(way[1])
                if (number := self._numbers.get(state)) is None:
                    number = self._numbers[state] = len(self.states)
                    self.states.append(state)
                made[number].append(way)
                if way[0] < least.get(number, way[0] + 1):
                    least[number] = way[0]
                    for nonterminal in nonterminals[production]:
                        heappush(queue, (way[0], next(ticket), nonterminal, number))
            self._budget.keep(_BYTES_PER_WAY * len(ways))

        for production in grammar.productions:
            if not production.parts:
                for ways in self._combinations((production.size, (), ()), [[(0, (), ())]]):
                    make(production, ways)
        while queue:
            size, _, nonterminal, number = heappop(queue)
            if number in self.least[nonterminal]:
                continue
            self.least[nonterminal][number] = size
            older = self._found[nonterminal]
            new: list[Way] = [(size, self.states[number], (number,))]
            self._found[nonterminal] = older + new
            for production in grammar.productions:
                # Each combination is made once: when the last of its states to be found is new.
                for i in (i for i, part in enumerate(production.parts) if part == nonterminal):
                    before = [
                        older if part == nonterminal else self._found[part]
                        for part in production.parts[:i]
                    ]
                    after = [self._found[part] for part in production.parts[i + 1 :]]
                    for ways in self._combinations(
                        (production.size, (), ()), [*before, new, *after]
                    ):
                        make(production, ways)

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
