"""A grammar whose cases are texts with ``{sort}`` for each part: check it, write it and read it."""

from collections.abc import Callable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from math import inf
from string import Formatter
from typing import Any

from lark import Lark, Token, Tree
from lark.exceptions import GrammarError, UnexpectedToken
from lark.lexer import Lexer

from sage_schroder.grammars.grammar import Grammar, Production
from sage_schroder.grammars.questions import Question
from sage_schroder.grammars.rules import Part
from sage_schroder.grammars.states import States
from sage_schroder.grammars.tables import tabulate
from sage_schroder.grammars.tracing import Tracer
from sage_schroder.limits import check_limit
from sage_schroder.support.budget import Budget

_MOST_CASES = 256
_OBJECTS_SEARCHED = 3000
_SIZES_SEARCHED = 30


class TextGrammar:
    r"""
    A :class:`Grammar` with the texts of its cases, whose symbols go in the order given.

    A case has the size of its own characters: 1 each, or what ``sizes`` says and else 0. The
    grammar is refused unless it is LALR(1), which shows that a text stands for one object only.

    EXAMPLES::

        sage: from sage_schroder.grammars.texts import TextGrammar
        sage: dyck = TextGrammar({"word": {"empty": "", "pair": "({word}){word}"}}, {"(": 1})
        sage: code = dyck.read("(())"); list(code), dyck.grammar.size_of(code), dyck.write(code)
        ([1, 1, 0, 0, 0], 2, '(())')
    """

    def __init__(
        self, sorts: Mapping[str, Mapping[str, str]], sizes: Mapping[str, int] | None
    ) -> None:
        check_limit(sum(map(len, sorts.values())), _MOST_CASES, "the number of cases")
        self._pieces: list[list[str]] = []
        """For each case, by its symbol, the text before, between and after its parts."""
        cases: dict[str, list[Production]] = {sort: [] for sort in sorts}
        for sort, texts in sorts.items():
            for name, text in texts.items():
                pieces, parts = _cut(name, text, sorts)
                size = sum(1 if sizes is None else sizes.get(c, 0) for c in "".join(pieces))
                cases[sort].append(Production(name, parts, size, bytes([len(self._pieces)])))
                self._pieces.append(pieces)
        self.grammar = Grammar(cases)
        self.alphabet = sorted({c for pieces in self._pieces for c in "".join(pieces)})
        if unused := sorted(set(sizes or ()).difference(self.alphabet)):
            raise ValueError(f"sizes has {unused[0]!r}, which is no character of any case")
        self._terminals = {character: f"_C{i}" for i, character in enumerate(self.alphabet)}
        self._check_sizes()
        self._parser = self._lalr_parser()

    def _check_sizes(self) -> None:
        found = States(self.grammar, Tracer(Part), inf, Budget("the grammar")).least
        if barren := [sort for sort in found if not found[sort]]:
            raise ValueError(f"the sort {barren[-1]!r} has no object: none of its cases ever ends")
        least = {sort: min(sizes.values()) for sort, sizes in found.items()}
        as_large = {
            sort: [
                p
                for c in cases
                for p in c.parts
                if c.size + sum(map(least.__getitem__, c.parts)) == least[p]
            ]
            for sort, cases in self.grammar.nonterminals.items()
        }
        try:
            TopologicalSorter(as_large).prepare()
        except CycleError as cycle:
            raise ValueError(
                f"there are infinitely many objects of one size: a {cycle.args[1][0]!r} can be a "
                "part of another that is no larger"
            ) from None

    def _lalr_parser(self) -> Lark:
        """Users' names and characters are all numbered, so that none is read as Lark's syntax."""
        rules = {sort: f"s{i}" for i, sort in enumerate(self.grammar.nonterminals)}
        lines = [f"%declare {' '.join(self._terminals.values())}"] * bool(self.alphabet)
        for sort, cases in self.grammar.nonterminals.items():
            # A rule for each case, since Lark would merge two cases that have the same text.
            lines.append(f"?{rules[sort]}: {' | '.join(f'c{case.symbol[0]}' for case in cases)}")
            for case in cases:
                pieces = [
                    " ".join(map(self._terminals.__getitem__, p))
                    for p in self._pieces[case.symbol[0]]
                ]
                parts = [*(rules[part] for part in case.parts), ""]
                symbols = (f"{piece} {part}" for piece, part in zip(pieces, parts, strict=True))
                lines.append(f"c{case.symbol[0]}: {' '.join(symbols)}")
        try:
            return Lark("\n".join(lines), start="s0", parser="lalr", lexer=_Tokens, strict=True)
        except GrammarError:
            raise ValueError(self._why_not_lalr()) from None

    def _why_not_lalr(self) -> str:
        room = _OBJECTS_SEARCHED
        for n in range(_SIZES_SEARCHED):
            words = tabulate(Question(self.grammar, Part), n, check=False).words()
            if (room := room - words.count) < 0:
                break
            seen = set()
            for text in map(self.write, words.all()):
                if text in seen:
                    return f"the grammar is ambiguous: two objects have the text {text!r}"
                seen.add(text)
        return (
            "the grammar may be ambiguous: it is not LALR(1), so the next character does not "
            "always tell where a part ends; put a character after that part"
        )

    def write(self, code: bytes) -> str:
        """Return the text of an object."""
        text: list[str] = []
        pending: list[str | None] = [None]
        symbols = iter(code)
        while pending:
            if (piece := pending.pop()) is not None:
                text.append(piece)
                continue
            *pieces, last = self._pieces[next(symbols)]
            pending.append(last)
            for piece in reversed(pieces):
                pending += (None, piece)
        return "".join(text)

    def read(self, text: str, ignored: str = "") -> bytes:
        """Return the code of a text in linear time, passing over white space and ``ignored``."""

        def tokens() -> Iterator[Token]:
            for place, character in enumerate(text):
                if character in self._terminals:
                    yield Token(self._terminals[character], character, place)
                elif not (character.isspace() or character in ignored):
                    raise ValueError(f"character {place + 1} is {character!r}, which no case has")

        try:
            pending = [self._parser.parse(tokens())]
        except UnexpectedToken as error:
            if error.token.type == "$END":
                raise ValueError("it ends too soon") from None
            place = error.token.start_pos + 1
            raise ValueError(
                f"character {place}, {error.token.value!r}, cannot come there"
            ) from None
        code = bytearray()
        while pending:
            tree: Tree[Any] = pending.pop()
            code.append(int(tree.data[1:]))
            pending += reversed(tree.children)
        return bytes(code)


class _Tokens(Lexer):
    """Hands Lark the tokens that it is given in place of a text."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, tokens: Iterator[Token]) -> Iterator[Token]:  # type: ignore[override]
        return tokens


def without(
    is_dropped: Callable[[str], bool], name: str, text: str, sorts: Mapping[str, object]
) -> str:
    """Return the text of a case without some characters. The names of its parts stay whole."""
    pieces, parts = _cut(name, text, sorts)
    kept = ["".join(c for c in piece if not is_dropped(c)) for piece in pieces]
    if kept == pieces:
        return text
    literals = (piece.replace("{", "{{").replace("}", "}}") for piece in kept)
    fields = [*(f"{{{part}}}" for part in parts), ""]
    return "".join(literal + field for literal, field in zip(literals, fields, strict=True))


def _cut(name: str, text: str, sorts: Mapping[str, object]) -> tuple[list[str], tuple[str, ...]]:
    """Return the pieces of text in a case, and the sorts of the parts between them."""
    pieces, parts = [""], []
    try:
        fields = list(Formatter().parse(text))
    except ValueError:
        raise ValueError(f"the case {name!r} has a lone brace: double it to mean itself") from None
    for literal, sort, specification, conversion in fields:
        pieces[-1] += literal
        if sort is not None:
            if sort.strip() not in sorts or specification or conversion:
                raise ValueError(
                    f"the case {name!r} has a part {{{sort}}}, but the sorts are {', '.join(sorts)}"
                )
            parts.append(sort.strip())
            pieces.append("")
    return pieces, tuple(parts)
