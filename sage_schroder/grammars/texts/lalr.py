"""
Parse in linear time, if the grammar is LALR(1).

ALGORITHM:

The LR(0) automaton, with lookaheads that are propagated between its items: Aho, Lam, Sethi and
Ullman, *Compilers*, section 4.7. A set of letters is a bit mask.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, cached_property, lru_cache

from sage_schroder.grammars.tables import collector_paused
from sage_schroder.grammars.texts.context_free import (
    END,
    ContextFreeGrammar,
    Symbol,
    Unexpected,
)
from sage_schroder.kernels.texts import END_OF_TEXT, ShiftReduce
from sage_schroder.support.budget import Budget

DottedRule = tuple[int, int]
"""A production, and how many symbols of its body have been read."""

_BYTES_PER_ITEM = 120


class LalrParser:
    r"""
    The automaton for the texts of one nonterminal. It can parse unless it ``has_conflict``.

    EXAMPLES::

        sage: from sage_schroder.grammars.texts.context_free import ContextFreeGrammar
        sage: from sage_schroder.grammars.texts.lalr import LalrParser
        sage: LalrParser(ContextFreeGrammar([0r, 0r], [(), ("(", 0r, ")", 0r)])).parse("()")
        array('i', [1, 0, 0])
        sage: LalrParser(ContextFreeGrammar([0r, 0r], [(), ("a", 0r, "a")])).has_conflict
        True
    """

    def __init__(self, grammar: ContextFreeGrammar, start: int = 0) -> None:
        self._grammar, self._bodies = grammar, [*grammar.bodies, (start, END)]
        self._moves: list[dict[Symbol, int]] = []
        self._reductions: list[list[tuple[int, int]]] = []
        """For each state, the productions that may end there, each with its place below."""
        self._lookaheads = [0]
        self._flows: list[tuple[int, int]] = []
        """The pairs of places in ``_lookaheads`` where the second has all of the first."""
        self._explore()
        before = None
        while self._lookaheads != before:
            before = self._lookaheads.copy()
            for source, target in self._flows:
                self._lookaheads[target] |= self._lookaheads[source]
        self._flows.clear()
        self.has_conflict = any(map(self._conflicts, range(len(self._moves))))

    def _new_place(self) -> int:
        self._lookaheads.append(0)
        return len(self._lookaheads) - 1

    def _explore(self) -> None:
        grammar, bodies, budget = self._grammar, self._bodies, Budget("the parser of the grammar")
        kernels: list[dict[DottedRule, int]] = [{(len(bodies) - 1, 0): 0}]
        numbers: dict[frozenset[DottedRule], int] = {}

        @cache
        def following(production: int, dot: int) -> tuple[int, bool]:
            rest = bodies[production][dot + 1 :]
            return grammar.first(rest), grammar.vanishes(rest)

        for kernel in kernels:  # the list grows
            items, predicted = list(kernel.items()), dict[int, int]()
            advanced: dict[Symbol, dict[DottedRule, int]] = defaultdict(dict)
            self._reductions.append([])
            for (production, dot), place in items:  # so does this one
                if dot == len(bodies[production]):
                    self._reductions[-1].append((production, place))
                    continue
                advanced[symbol := bodies[production][dot]][production, dot + 1] = place
                if isinstance(symbol, int):
                    if symbol not in predicted:
                        predicted[symbol] = self._new_place()
                        items += [((p, 0), predicted[symbol]) for p in grammar.alternatives[symbol]]
                    letters, may_end = following(production, dot)
                    self._lookaheads[predicted[symbol]] |= letters
                    if may_end:
                        self._flows.append((place, predicted[symbol]))
            self._moves.append({})
            for symbol, sources in advanced.items():
                state = self._moves[-1][symbol] = numbers.setdefault(
                    frozenset(sources), len(kernels)
                )
                if state == len(kernels):
                    kernels.append({item: self._new_place() for item in sources})
                for item, place in sources.items():
                    self._flows.append((place, kernels[state][item]))
            budget.keep(_BYTES_PER_ITEM * len(items))

    def _conflicts(self, state: int) -> bool:
        if not self._reductions[state]:
            return False
        taken = sum(self._grammar.letter_bits[s] for s in self._moves[state] if isinstance(s, str))
        for _, place in self._reductions[state]:
            if taken & self._lookaheads[place]:
                return True
            taken |= self._lookaheads[place]
        return False

    def _action(self, state: int, character: int) -> int:
        letter = END if character == END_OF_TEXT else chr(character)
        if letter in self._moves[state]:
            return self._moves[state][letter]
        bit = self._grammar.letter_bits[letter]
        ended = (p for p, place in self._reductions[state] if self._lookaheads[place] & bit)
        return -2 - next(ended, -1)

    @cached_property
    def _driver(self) -> ShiftReduce:
        def goto(state: int, production: int) -> int:
            return self._moves[state][self._grammar.heads[production]]

        return ShiftReduce(self._action, goto, list(map(len, self._grammar.bodies)))

    def parse(self, letters: str) -> Sequence[int]:
        """Return the productions of a text in preorder, or raise :class:`Unexpected`."""
        found: Sequence[int] | int = self._driver.parse(letters)
        if isinstance(found, int):
            raise Unexpected(found)
        return found


@lru_cache(maxsize=16)
def lalr_parser(grammar: ContextFreeGrammar, start: int) -> LalrParser:
    """Return the automaton for a nonterminal. The last few are kept."""
    with collector_paused():
        return LalrParser(grammar, start)
