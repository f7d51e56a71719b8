r"""
Read a formula as people type, paste or typeset it. The text is parsed, and never run.

The result is a syntax tree, which :func:`evaluate` carries into series, polynomials or any other
:class:`Algebra`.

EXAMPLES::

    sage: from sage_schroder.notation.formulas import read_clauses
    sage: [clause] = read_clauses("2x²")
    sage: [node.operation for node in clause.sides[0]]
    ['number', 'variable', 'number', 'power', 'multiply']
"""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple, Protocol, TypeAlias, TypeVar

from flint import fmpz
from lark import Lark, Token, Tree
from lark.exceptions import UnexpectedCharacters, UnexpectedToken

from sage_schroder.notation import characters
from sage_schroder.support.arguments import quote

LONGEST_FORMULA = 10**6  # characters

_GRAMMAR = r"""
    start: clause (","+ clause)*
    clause: sum (RELATION sum)*
    ?sum: product
        | sum "+" product -> add
        | sum "-" product -> subtract
    ?product: signed
        | product "*" signed -> multiply
        | product "/" signed -> divide
        | product power -> juxtapose
    ?signed: power
        | "+" signed
        | "-" signed -> negate
    ?power: atom
        | atom "^" signed -> power
    ?atom: number
        | variable
        | group
        | "..." -> dots
        | FUNCTION group -> call
        | FUNCTION "_" (number | variable | group) -> call
        | FUNCTION "^" (number | "(" number ")") group -> power_of_call
        | _FRACTION group group -> fraction
        | _ROOT group group -> root
    group: "(" sum ")"
    number: NUMBER
    variable: NAME

    NAME: /[^\W\d_]\w*/
    NUMBER: /[0-9]+/
    RELATION: "=" | ">=" | ">"
    %declare FUNCTION _FRACTION _ROOT
    %ignore /\s+/
"""

_CIRCULAR = ["sin", "cos", "tan", "cot", "sec", "csc"]
_INVERTED = ["sin", "tan", "sinh", "tanh"]
FUNCTIONS = {
    **{name: name for name in ["sqrt", "exp", "log", *_CIRCULAR]},
    **{f"{name}h": f"{name}h" for name in _CIRCULAR},
    **{f"{arc}{name}": f"arc{name}" for name in _INVERTED for arc in ("arc", "ar", "a")},
    **{"ln": "log", "cosec": "csc", "lambertw": "lambert_w", "lambert_w": "lambert_w"},
}
"""Each spelling of a function, in lower case, with its name in a syntax tree."""

_COMMANDS = {"frac": "_FRACTION", "dfrac": "_FRACTION", "tfrac": "_FRACTION", "root": "_ROOT"}


def _any_of(names: Iterable[str]) -> str:
    """Return a pattern for the longest of these names that fits."""
    return f"(?>{'|'.join(map(re.escape, sorted(names, key=len, reverse=True))) or '(?!)'})"


_FUNCTION = f"(?i:{_any_of([*FUNCTIONS, *_COMMANDS])})"
_SIGNS = {
    "-": "−‒",
    "*": "·⋅∙•×∗",
    "/": "∕⁄÷",
    " ": "\u2061\u2062$~&",
    "...": "…⋯",
    ">=": "≥⩾",
    " sqrt": "√",
    " root(3)": "∛",
    " root(4)": "∜",
    "(": "[{",
    ")": "]}",
}
_PLAIN_SIGNS = str.maketrans({sign: plain for plain, signs in _SIGNS.items() for sign in signs})
_TEX = [
    (r"\\(?:math[a-z]+|text[a-z]*|operatorname)\s*\{([^{}]*)\}", r" \1 "),
    (r"\\(?:q?quad|left|right|[Bb]igg?[lr]?|displaystyle)(?![A-Za-z])|\\[\s,;:!()\[\]]", " "),
    (r"\\sqrt\s*\[", " root["),
    (r"(\\[dt]?frac)\s*([0-9])", r"\1{\2}"),
    (r"(\\[dt]?frac\{[^{}]*\})\s*([0-9])", r"\1{\2}"),
    (r"\\[cl]?dots", "..."),
    (r"\\(?:cdot|times)", "*"),
    (r"\\ge(?:q|qslant)?(?![A-Za-z])", ">="),
    (r"\\(?=[A-Za-z{}])", " "),
]
_GUESSED = re.compile(r"\(guessed(?:, with (\d+) terms to spare)?\)")
_OEIS_LABEL = re.compile(r"^(?i:(?:o\.)?g\.f\.):?(?: (?:[A-Z]\([a-z]\) )?satisfies:?)?")
_JOINING_WORDS = re.compile(r";|\b(?:where|with|and|if|when|for(?:\s+all)?)\b")
_BARE_ARGUMENT = re.compile(
    rf"(?<![A-Za-z])({_FUNCTION}(?:\s*\^\s*(?:\d+|\(\d+\)))?+)\s*(\d*\s*[^\W\d_])"
    rf"(?=\s*(?:[-+*),=]|$|{_FUNCTION}))"
)
_ARGUMENT_FOLLOWS = re.compile(r"\s*(?:_|(?:\^\s*(?:\d+|\(\s*\d+\s*\))\s*)?\()")


class Node(NamedTuple):
    """
    An operation: ``number``, ``variable`` or ``call``, with its number or name as the ``label``;
    ``negate``, ``add``, ``multiply``, ``divide`` or ``power``; or ``dots``, for what is left out.
    """

    operation: str
    label: Any = None


SyntaxTree: TypeAlias = tuple[Node, ...]
"""The nodes in postfix order, so that nothing recurses. Pickles hold them: keep their meaning."""

_OPERANDS = {"call": 1, "negate": 1, "add": 2, "multiply": 2, "divide": 2, "power": 2}


class Clause(NamedTuple):
    """One formula, or several with a relation between each and the next: ``=``, ``>=`` or ``>``."""

    sides: list[SyntaxTree]
    relations: list[str]


V = TypeVar("V")


class Algebra(Protocol[V]):
    """What the operations of a syntax tree mean."""

    def number(self, value: int) -> V: ...
    def variable(self, name: str) -> V: ...
    def call(self, name: str, a: V) -> V: ...
    def negate(self, a: V) -> V: ...
    def add(self, a: V, b: V) -> V: ...
    def multiply(self, a: V, b: V) -> V: ...
    def divide(self, a: V, b: V) -> V: ...
    def power(self, a: V, b: V) -> V: ...


def evaluate(tree: SyntaxTree, algebra: Algebra[V]) -> V:
    """Return the value of a formula."""
    values: list[V] = []
    for operation, label in tree:
        if operation == "dots":
            raise ValueError("its dots leave out terms")
        first = len(values) - _OPERANDS.get(operation, 0)
        arguments = values[first:] if label is None else [label, *values[first:]]
        values[first:] = [getattr(algebra, operation)(*arguments)]
    return values[0]


def variables_of(tree: SyntaxTree) -> set[str]:
    """Return the names of the variables."""
    return {label for operation, label in tree if operation == "variable"}


def _normal(match: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", match[0])


def _typeset(text: str) -> str:
    text = re.sub("[ℎℯⅇ]", _normal, characters.plain(text))
    text = re.sub("[⁰¹²³⁴-⁻⁽⁾ⁿˣᵗᶻ]+", lambda raised: f"^({_normal(raised)})", text)
    text = re.sub("[₀-₋ₙ]+", lambda lowered: f"_({_normal(lowered)})", text)
    for pattern, replacement in _TEX:
        text = re.sub(pattern, replacement, text)
    return text.translate(_PLAIN_SIGNS).replace("**", "^").replace("==", "=")


def remark_of_guess(text: str) -> tuple[bool, int | None]:
    """Return whether a formula lacks the remark that ends a guess, and its terms to spare."""
    remark = _GUESSED.search(" ".join(text.split()))
    return not remark, int(remark[1]) if remark and remark[1] else None


def plain_formula(text: str) -> str:
    """Return a formula in ASCII signs and round brackets, without TeX, a remark or a full stop."""
    text = _OEIS_LABEL.sub("", " ".join(_typeset(text).split()))
    text = _JOINING_WORDS.sub(",", _GUESSED.sub("", text))
    return re.sub(r"(?<!\.\.)\.$", "", text.strip()).strip().removesuffix(",")


def lone_letters(text: str) -> set[str]:
    """Return the letters of a plain formula that are no part of a longer word."""
    return {word for word in re.findall(r"[^\W\d_]+", text) if len(word) == 1}


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic")


class _Words:
    """Splits a word such as ``xF`` or ``xexp`` into the names that it is made of."""

    def __init__(self, text: str, variables: Collection[str], unknowns: Collection[str]) -> None:
        self.text, self.variables, self.unknowns = text, variables, unknowns
        self.names = {*variables, *unknowns, *lone_letters(text), "e", "x"}
        long_names = _any_of(name for name in self.names if len(name) > 1)
        self.piece = re.compile(rf"{long_names}|{_FUNCTION}|[0-9]+|.")

    def tokens(self, word: Token) -> Iterator[Token]:
        for piece in self.piece.finditer(self.text, word.start_pos or 0, word.end_pos or 0):
            yield Token(self._kind(piece, word), piece[0], piece.start())

    def _kind(self, piece: re.Match[str], word: str) -> str:
        name = piece[0]
        if name in self.unknowns and _ARGUMENT_FOLLOWS.match(self.text, piece.end()):
            return "FUNCTION"
        if name in self.names:
            return "NAME"
        if name.lower() in FUNCTIONS or name in _COMMANDS:
            return _COMMANDS.get(name, "FUNCTION")
        if name == "_" or (name.isascii() and name.isdigit()):
            return "UNDERSCORE" if name == "_" else "NUMBER"
        raise ValueError(f"{quote(str(word))} is no variable, and no function that is known here")


def _tokens(text: str, variables: Collection[str], unknowns: Collection[str]) -> list[Token]:
    words = _Words(text, variables, unknowns)
    tokens: list[Token] = []
    try:
        for token in _parser().lex(text):
            tokens += words.tokens(token) if token.type == "NAME" else [token]
    except UnexpectedCharacters as error:
        if decimal := re.compile(r"\.[0-9]").match(text, error.pos_in_stream or 0):
            place = _around(text, decimal.start())
            raise ValueError(f"a decimal is not exact: write a fraction in {place}") from None
        raise ValueError(f"{error.char!r} has no place in a formula") from None
    return tokens


def _around(text: str, place: int) -> str:
    return repr(text[max(place - 12, 0) : place + 12])


def _check_signs(tokens: list[Token], text: str) -> None:
    """Refuse a number that follows a factor: that is how a superscript looks once it is pasted."""
    if "---" in text:
        raise ValueError("--- may be the bar of a fraction: write the formula on one line, with /")
    for last, token in zip(tokens, tokens[1:], strict=False):
        if token == "_" and last.lower() in FUNCTIONS:
            raise ValueError(f"{last} takes no subscript")
        if token.type == "NUMBER" and last.type == "NUMBER":
            raise ValueError(f"{last} and {token} have no sign between them")
        if token.type == "NUMBER" and last.type in ("NAME", "RPAR"):
            raise ValueError(
                f"{last}{token} in {_around(text, token.start_pos or 0)} may have lost a "
                f"superscript: write {last}^{token} or {last}*{token}"
            )


def _fault(read: list[Token], unexpected: Token, text: str) -> str:
    """Return why a token cannot follow those that were read."""
    is_open = sum(t == "(" for t in read) > sum(t == ")" for t in read)
    if read and read[-1].type == "FUNCTION":
        return f"{read[-1]} needs its argument in brackets"
    if unexpected == ")" and not is_open:
        return "a bracket is closed that was not opened"
    if unexpected.type != "$END":
        return f"{str(unexpected)!r} is out of place in {_around(text, unexpected.start_pos or 0)}"
    if is_open:
        return "a bracket is not closed"
    return f"nothing follows {str(read[-1])!r}" if read else "it is empty"


def _parse(tokens: list[Token], text: str) -> Tree[Token]:
    parser = _parser().parse_interactive("")
    for count, token in enumerate([*tokens, Token("$END", "")]):
        try:
            tree = parser.feed_token(token)
        except UnexpectedToken:
            fault = _fault(tokens[:count], token, text)
            raise ValueError(f"it is not a well-formed formula: {fault}") from None
    return tree


def _postfix(branch: Tree[Any], unknowns: Collection[str]) -> list[Tree[Any] | Node]:
    """Return the operands of a branch of Lark's tree, and then the nodes that it stands for."""

    def call(name: Token) -> Node:
        return Node("call", str(name) if name in unknowns else FUNCTIONS[name.lower()])

    parts: list[Any] = [branch.data, *branch.children]
    match parts:
        case "number", digits:
            return [Node("number", int(fmpz(str(digits))))]  # Python refuses a huge integer
        case "variable", name:
            return [Node("variable", str(name))]
        case "group", inside:
            return [inside]
        case "call", name, argument:
            return [argument, call(name)]
        case "power_of_call", name, exponent, argument:
            return [argument, call(name), exponent, Node("power")]
        case "subtract", left, right:
            return [left, right, Node("negate"), Node("add")]
        case "juxtapose", left, right:
            if left.data == "divide":
                raise ValueError("a/bc is ambiguous: write a/(bc) or (a/b)c")
            return [left, right, Node("multiply")]
        case "fraction", above, below:
            return [above, below, Node("divide")]
        case "root", degree, inside:
            return [inside, Node("number", 1), degree, Node("divide"), Node("power")]
    return [*branch.children, Node(str(branch.data))]


def _syntax_tree(parsed: Tree[Any], unknowns: Collection[str]) -> SyntaxTree:
    nodes: list[Node] = []
    pending: list[Tree[Any] | Node] = [parsed]
    while pending:
        if isinstance(item := pending.pop(), Node):
            nodes.append(item)
        else:
            pending += reversed(_postfix(item, unknowns))
    return tuple(nodes)


def read_clauses(
    text: str, variables: Collection[str] = (), unknowns: Collection[str] = ()
) -> list[Clause]:
    """
    Return the parts of a text between commas and such words as "where".

    A variable is a letter, or one of the ``variables``. The ``unknowns`` may have an argument or a
    subscript, as in ``F(x)`` and ``a_n``. After any other variable, a bracket begins a factor.
    """
    text = _BARE_ARGUMENT.sub(
        lambda call: call[0] if call[0] in variables else f"{call[1]}({call[2]})",
        plain_formula(text),
    )
    tokens = _tokens(text, variables, unknowns)
    _check_signs(tokens, text)
    clauses: list[Any] = _parse(tokens, text).children
    return [
        Clause(
            [_syntax_tree(side, unknowns) for side in clause.children[::2]],
            list(map(str, clause.children[1::2])),
        )
        for clause in clauses
    ]
