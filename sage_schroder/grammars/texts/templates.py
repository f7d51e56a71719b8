"""A grammar whose productions are texts with ``{nonterminal}`` for each part."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import islice
from operator import add
from string import Formatter

from sage_schroder.algebra.legends import Prose
from sage_schroder.grammars.grammar import Grammar, Production, symbols_for
from sage_schroder.grammars.questions import Question
from sage_schroder.grammars.ranking import TableLanguage
from sage_schroder.grammars.rules import Part
from sage_schroder.grammars.tables import Tabulation
from sage_schroder.grammars.texts.ambiguity import doubtful_productions
from sage_schroder.grammars.texts.context_free import ContextFreeGrammar, Symbol, Tree, Unexpected
from sage_schroder.grammars.texts.earley import earley_parse
from sage_schroder.grammars.texts.lalr import LalrParser, lalr_parser
from sage_schroder.kernels.texts import text_of
from sage_schroder.kernels.walker import words_of_batch

_OBJECTS_SEARCHED = 3000
_SIZES_SEARCHED = 30


class TextGrammar:
    r"""
    A :class:`Grammar` with the texts of its productions, whose symbols go in the order given.

    A production has the size of its own characters: 1 each, or what ``sizes`` says and else 0.
    A parser is made only to read, or to show that a text stands for one object.

    EXAMPLES::

        sage: from sage_schroder.grammars.texts.templates import TextGrammar
        sage: dyck = TextGrammar({"word": {"empty": "", "pair": "({word}){word}"}}, {"(": 1})
        sage: code = dyck.read("(())"); list(code), dyck.grammar.size_of(code), dyck.write(code)
        ([1, 1, 0, 0, 0], 2, '(())')
        sage: dyck.ambiguity is None
        True
    """

    def __init__(
        self, templates: Mapping[str, Mapping[str, str]], sizes: Mapping[str, int] | None
    ) -> None:
        symbols = iter(symbols_for(sum(map(len, templates.values()))))
        self._pieces: dict[bytes, list[str]] = {}
        """For each production, by its symbol, the text before, between and after its parts."""
        productions: dict[str, list[Production]] = {head: [] for head in templates}
        for head, texts in templates.items():
            for name, text in texts.items():
                pieces, parts = _cut(name, text, templates)
                size = sum(1 if sizes is None else sizes.get(c, 0) for c in "".join(pieces))
                productions[head].append(Production(name, parts, size, symbol := next(symbols)))
                self._pieces[symbol] = pieces
        self.grammar = Grammar(productions, explanation=self._explanation)
        self.alphabet = {c for pieces in self._pieces.values() for c in "".join(pieces)}
        if unused := sorted(set(sizes or ()) - self.alphabet):
            raise ValueError(f"sizes has {unused[0]!r}, which is no character of any case")
        self.grammar.check_well_founded()

    def _explanation(self) -> list[Prose]:
        def text(production: Production) -> str:
            fields = [*(f"{{{part}}}" for part in production.parts), ""]
            whole = "".join(map(add, self._pieces[production.symbol], fields))
            return f"“{production.name}” is {whole or 'the empty text'}"

        cases = "; ".join(map(text, self.grammar.productions))
        opening = "The objects are the derivations of a context-free grammar"
        return [f"{opening}, with these productions, or cases. A part stands in braces: {cases}."]

    @cached_property
    def _context_free(self) -> ContextFreeGrammar:
        numbers = {name: number for number, name in enumerate(self.grammar.nonterminals)}
        heads, bodies = [], []
        for head, productions in self.grammar.nonterminals.items():
            for production in productions:
                first, *pieces = self._pieces[production.symbol]
                body: list[Symbol] = [*first]
                for part, piece in zip(production.parts, pieces, strict=True):
                    body += [numbers[part], *piece]
                heads.append(numbers[head])
                bodies.append(tuple(body))
        return ContextFreeGrammar(heads, bodies)

    @cached_property
    def _lalr(self) -> LalrParser:
        return lalr_parser(self._context_free, 0)

    @cached_property
    def ambiguity(self) -> str | None:
        """``None`` if each text is proved to have one derivation, and else the objection."""
        if (doubt := doubtful_productions(self._context_free)) is None:
            return None
        if (text := self._shared_text()) is not None:
            return f"the grammar is ambiguous: two objects have the text {text!r}"
        first, second = (self.grammar.productions[number].name for number in doubt)
        if doubt[0] == doubt[1]:
            return f"the grammar may be ambiguous: the case {first!r} may split a text in two ways"
        return f"the grammar may be ambiguous: the cases {first!r} and {second!r} may share a text"

    def _shared_text(self) -> str | None:
        """Return a text that has two derivations, if one of the first few objects has it."""
        question, seen = Question(self.grammar, Part, needs_check=False), set[str]()
        for n in range(_SIZES_SEARCHED):
            language = TableLanguage(Tabulation(question, n))
            for batch in language.batches(0, _OBJECTS_SEARCHED - len(seen), _OBJECTS_SEARCHED):
                for text in map(self.write, words_of_batch(*batch)):
                    if text in seen:
                        return text
                    seen.add(text)
            if len(seen) == _OBJECTS_SEARCHED:
                break
        return None

    def write(self, code: bytes) -> str:
        """Return the text of an object."""
        return written(self.grammar, self._pieces, code)

    def read(self, text: str, ignored: str = "") -> bytes:
        """Return the code of a text, passing over white space and ``ignored``."""
        others = set(text) - self.alphabet
        if strays := [c for c in others if not (c.isspace() or c in ignored)]:
            place = min(map(text.index, strays))
            raise ValueError(f"character {place + 1} is {text[place]!r}, which no case has")
        letters = text.translate(dict.fromkeys(map(ord, others)))
        try:
            if self._lalr.has_conflict:
                numbers: Iterable[int] = _preorder(earley_parse(self._context_free, letters))
            else:
                numbers = self._lalr.parse(letters)
        except Unexpected as unexpected:
            if unexpected.index == len(letters):
                raise ValueError("it ends too soon") from None
            places = (place for place, c in enumerate(text) if c not in others)
            place = next(islice(places, unexpected.index, None))
            raise ValueError(f"character {place + 1}, {text[place]!r}, cannot come there") from None
        code, symbols = bytearray(), [production.symbol for production in self.grammar.productions]
        for number in numbers:
            code += symbols[number]
        return bytes(code)


def _preorder(tree: Tree) -> Iterator[int]:
    pending: list[int | Tree] = [tree]
    while pending:
        if isinstance(node := pending.pop(), int):
            yield node
        else:
            pending += reversed(node)


def written(grammar: Grammar, pieces: Mapping[bytes, list[str]], code: bytes) -> str:
    """Return the text of a prefix code, given the ``pieces`` around the parts of each symbol."""
    return text_of(pieces[production.symbol] for production in grammar.spelled(code))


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
