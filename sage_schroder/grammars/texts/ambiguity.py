"""
Show that no text has two derivations. That is undecidable, so the proof may fail on a true claim.

ALGORITHM:

A grammar is unambiguous if no two productions of a nonterminal have a text in common, and no body
can split a text in two ways. Both are tested on regular supersets of the languages, as in Brabrand,
Giegerich and Møller, *Analyzing ambiguity of context-free grammars* (2010), and the first also on
the numbers of each letter. A nonterminal that is LALR(1), from either end, needs no such test, and
nor do those below it.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import combinations, product
from operator import mul, sub

from flint import fmpz_mat

from sage_schroder.algebra.systems import System, Term, minima
from sage_schroder.grammars.texts.context_free import ContextFreeGrammar, Symbol
from sage_schroder.grammars.texts.lalr import lalr_parser

Occurrence = tuple[int, int]
"""A production, and a place in its body."""

ParsePosition = tuple[int, int, Occurrence | None]
"""A production, the place in its body that gave the last letter, and that letter's occurrence."""

_MOST_STEPS = 10**6
"""Of each of the two tests, after which the proof is given up."""


def doubtful_productions(grammar: ContextFreeGrammar) -> tuple[int, int] | None:
    r"""
    Return ``None`` if the grammar is proved to be unambiguous.

    Else return two productions that may have a text in common, or twice one that may split a text
    in two ways. Every nonterminal must derive some text.

    EXAMPLES::

        sage: from sage_schroder.grammars.texts.ambiguity import doubtful_productions
        sage: from sage_schroder.grammars.texts.context_free import ContextFreeGrammar
        sage: doubtful_productions(ContextFreeGrammar([0r] * 3, [(), ("a",), ("a", 0r, "a")]))
        sage: doubtful_productions(ContextFreeGrammar([0r] * 2, [("1",), (0r, "+", 0r)]))
        (1, 1)
    """
    automaton, counts, proved = _PositionAutomaton(grammar), _LetterCounts(grammar), set[int]()

    def doubts(nonterminal: int) -> Iterator[tuple[int, int]]:
        alternatives = grammar.alternatives[nonterminal]
        for p, q in combinations(alternatives, 2):
            if automaton.may_overlap(p, q) and not counts.differ(p, q):
                yield p, q
        for p in alternatives:
            if sum(isinstance(s, int) for s in grammar.bodies[p]) > 1:
                if automaton.may_overlap(p, p):
                    yield p, p

    if _is_lalr(grammar, 0):
        return None
    for nonterminal in grammar.reachable([0]):
        if nonterminal not in proved and (doubt := next(doubts(nonterminal), None)):
            if not _is_lalr(grammar, nonterminal):
                return doubt
            proved.update(grammar.reachable([nonterminal]))
    return None


def _is_lalr(grammar: ContextFreeGrammar, start: int) -> bool:
    return any(not lalr_parser(g, start).has_conflict for g in (grammar, grammar.mirror))


class _PositionAutomaton:
    """Reads the texts of a body, and more: within a part it knows only the last occurrence."""

    def __init__(self, grammar: ContextFreeGrammar) -> None:
        self._grammar, self._steps = grammar, 0
        self._edge_letters = cache(self._find_edge_letters)
        self._follow = cache(self._find_follow)
        self._moves = cache(self._find_moves)

    def _find_edge_letters(self, symbol: int, is_first: bool) -> frozenset[Occurrence]:
        """Return the occurrences that can be the first letter of a nonterminal, or the last."""
        grammar = self._grammar if is_first else self._grammar.mirror
        pending, seen, found = [symbol], {symbol}, set()
        for head in pending:  # the list grows
            for p in grammar.alternatives[head]:
                body = grammar.bodies[p]
                for place in grammar.openers(body):
                    if isinstance(part := body[place], str):
                        found.add((p, place if is_first else len(body) - 1 - place))
                    elif part not in seen:
                        seen.add(part)
                        pending.append(part)
        return frozenset(found)

    def _edge(self, p: int, place: int, is_first: bool) -> frozenset[Occurrence]:
        symbol = self._grammar.bodies[p][place]
        if isinstance(symbol, str):
            return frozenset([(p, place)])
        return self._edge_letters(symbol, is_first)

    def _find_follow(self, nonterminal: int, last: Occurrence) -> set[Occurrence]:
        grammar, found = self._grammar, set[Occurrence]()
        if last[1] + 1 < len(body := grammar.bodies[last[0]]):
            if isinstance(body[last[1] + 1], str):
                return {(last[0], last[1] + 1)}
        for p in grammar.productions_below([nonterminal]):
            self._steps += len(grammar.bodies[p])
            for place in range(len(grammar.bodies[p]) - 1):
                if last in self._edge(p, place, is_first=False):
                    for later in grammar.openers(grammar.bodies[p], place + 1):
                        found |= self._edge(p, later, is_first=True)
        return found

    def _find_moves(self, reading: ParsePosition) -> tuple[dict[Symbol, list[ParsePosition]], bool]:
        """Return the readings after each letter, and whether the text may end here."""
        grammar, (p, place, last) = self._grammar, reading
        body, readings = grammar.bodies[p], list[tuple[int, Occurrence]]()
        if last and isinstance(part := body[place], int):
            readings += [(place, following) for following in self._follow(part, last)]
        if may_leave := not last or last in self._edge(p, place, is_first=False):
            for later in grammar.openers(body, place + 1):
                readings += [(later, first) for first in self._edge(p, later, is_first=True)]
        moves = defaultdict(list)
        for where, (q, index) in readings:
            moves[grammar.bodies[q][index]].append((p, where, (q, index)))
        self._steps += len(readings)
        return moves, may_leave and grammar.vanishes(body[place + 1 :])  # type: ignore[return-value]

    def may_overlap(self, p: int, q: int) -> bool:
        """Return whether a text may have two readings that differ in a production or a place."""
        pending: list[tuple[ParsePosition, ParsePosition, bool]] = [
            ((p, -1, None), (q, -1, None), p != q)
        ]
        seen = set(pending)
        for one, other, have_differed in pending:  # the list grows
            (moves, may_end), (other_moves, other_may_end) = self._moves(one), self._moves(other)
            if (have_differed and may_end and other_may_end) or self._steps > _MOST_STEPS:
                return True
            for letter in moves.keys() & other_moves.keys():
                for first, second in product(moves[letter], other_moves[letter]):
                    self._steps += 1
                    if (
                        pair := (first, second, have_differed or first[1] != second[1])
                    ) not in seen:
                        seen.add(pair)
                        pending.append(pair)
        return False


class _LetterCounts:
    """Tells productions apart by their Parikh vectors: how often a text has each letter."""

    def __init__(self, grammar: ContextFreeGrammar) -> None:
        self._grammar, self._steps = grammar, 0

    @cached_property
    def _examples(self) -> dict[Symbol, list[int]]:
        """The vector of one text of each symbol."""
        grammar, letters = self._grammar, self._grammar.letters
        vectors: dict[Symbol, list[int]] = {a: [int(a == b) for b in letters] for a in letters}
        while len(vectors) < len(letters) + len(grammar.alternatives):
            for head, body in zip(grammar.heads, grammar.bodies, strict=True):
                if head not in vectors and all(symbol in vectors for symbol in body):
                    vectors[head] = self._sum([vectors[symbol] for symbol in body])
        return vectors

    def _sum(self, vectors: Sequence[list[int]]) -> list[int]:
        return list(map(sum, zip([0] * len(self._grammar.letters), *vectors, strict=True)))

    def _example(self, p: int) -> list[int]:
        return self._sum([self._examples[symbol] for symbol in self._grammar.bodies[p]])

    def _periods(self, p: int) -> list[list[int]]:
        """Return vectors whose lattice has the difference of any two texts of a production."""
        grammar = self._grammar
        return [self._sum([])] + [
            list(map(sub, self._example(q), self._examples[grammar.heads[q]]))
            for q in grammar.productions_below(grammar.bodies[p])
        ]

    def differ(self, p: int, q: int) -> bool:
        """Return ``True`` only if no text of one production has the vector of one of the other."""
        self._steps += len(self._grammar.bodies) * len(self._grammar.letters) ** 2
        if not 0 < self._steps <= _MOST_STEPS:
            return False
        periods = self._periods(p) + self._periods(q)
        gap = list(map(sub, self._example(p), self._example(q)))
        if fmpz_mat([*periods, gap]).hnf() != fmpz_mat([*periods, self._sum([])]).hnf():
            return True
        return self._is_to_one_side(p, q) or self._is_to_one_side(q, p)

    def _is_to_one_side(self, p: int, q: int) -> bool:
        """Return whether some weight that is constant on the texts of p is greater on all of q."""
        grammar = self._grammar
        kernel, dimension = fmpz_mat(self._periods(p)).nullspace()
        for column, sign in product(kernel.transpose().tolist()[:dimension], (1, -1)):
            weights = [sign * int(entry) for entry in column]
            by_letter = dict(zip(grammar.letters, weights, strict=True))
            terms = [
                Term(
                    sum(by_letter[s] for s in body if isinstance(s, str)),
                    (),
                    tuple(s + 1 for s in body if isinstance(s, int)),
                )
                for body in grammar.bodies
            ]
            equations = [[terms[r] for r in own] for own in [[q], *grammar.alternatives]]
            least = minima(System(equations, 0), lambda term: term.size)
            if least is not None and least[0] > sum(map(mul, weights, self._example(p))):
                return True
        return False
