r"""
Read a succession rule as papers write it. The text is parsed, and never run.

EXAMPLES::

    sage: from sage_schroder.notation.succession_rules import read_rule
    sage: root, [production] = read_rule(r"(2); (k) \rightsquigarrow (3)(4)\cdots(k)(k+1)^{2}")
    sage: root, production.written()
    (2, '(k) -> (3)...(k)(k+1)^2')
"""

import re
import unicodedata
from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from lark import Lark, Token, Tree
from lark.exceptions import UnexpectedCharacters, UnexpectedToken

from sage_schroder.notation.characters import as_typeset
from sage_schroder.notation.faults import Fault, misplaced, reading
from sage_schroder.notation.productions import (
    ONE,
    Affine,
    Entries,
    Guard,
    LabelProduction,
    label_at,
)
from sage_schroder.notation.ranges import WrittenLabel, read_children
from sage_schroder.support.budget import afford

_GRAMMAR = r"""
    start: (label | DOTS | ARROW | END | BRACKET | EMPTY | guard | OPEN guard ")" | ",")*
    label: OPEN entry ("," entry)* ")" [subscript] [power]
    ?entry: sum | COLOUR
    subscript: "_" (NAME | DIGITS | "{" (WORD | DIGITS) "}")
    power: "^" (number | variable | "{" sum "}" | OPEN sum ")") | SUPERSCRIPT
    guard: sum (RELATION sum)+
    sum: [SIGN] term (SIGN term)*
    ?term: number | variable | multiple
    multiple: DIGITS "*"? VARIABLE
    number: DIGITS
    variable: VARIABLE

    OPEN: "("
    DOTS: /\.{2,}|…|⋯|(\. ){2}\.|· ?· ?·|\\[cl]?dots[bcm]?/
    ARROW.2: /[-=]+>|[→⟶⇝↝⤳↦⇒]/
        | /\\([lL]ong)?([rR]ight(squig)?arrow|leadsto|mapsto|to)\b/
    END: ";"
    BRACKET: "[" | "]"
    EMPTY: /[εϵ∅]/
    RELATION: /[<>!=]=|[<>=≤≥≠⩽⩾]|\\(leq?|geq?|neq?)(slant)?(?![a-z])/
    SIGN: "+" | "-"
    DIGITS: /[0-9]{1,30}(?![0-9])/
    VARIABLE: /[a-z]/
    COLOUR: /[A-Z][A-Za-z0-9]*/
    NAME: /[A-Za-z]/
    WORD: /[A-Za-z][A-Za-z0-9]*/
    SUPERSCRIPT: /[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,30}|[ʰⁱʲᵏˡᵐⁿ]([⁺⁻][⁰¹²³⁴⁵⁶⁷⁸⁹]{1,30})?/
    %ignore /\s+/
"""

_REPLACED = [
    (r"\\\\(\[\w+\])?", ";"),
    (r"\\begin\{array\}\{\w*\}|\\(begin|end)\{\w+\*?\}|&|\\right\.", ""),
    (r"\\ell(?![a-z])|ℓ", "l"),
    (r"~+>", "->"),
    (r"(?<![A-Za-z])(if|for( all)?|when|with|and|otherwise)(?![A-Za-z])", ""),
    (
        r"(?<![A-Za-z])(?i:root|axiom|rules?)\s*:?|^[\s$]*(\\Omega|Ω)(_\w|_\{[^{}]*\})?\s*(:=|:|=)",
        "",
    ),
    (r"(?<![.\s])\s*\.(?=[\s$]*(;|$))", ""),
]
"""What is layout or prose. Spaces fill the room, so that each character keeps its place."""

_SPELLINGS = {"<=": ("≤", "⩽", r"\le"), ">=": ("≥", "⩾", r"\ge"), "!=": ("≠", r"\ne"), "=": ("==",)}
_EXPECTED = {
    "RPAR": "')'",
    "RBRACE": "'}'",
    "$END": "a label such as (k+1), an arrow, '...' or ';'",
    "DIGITS": "a number or a variable",
    "RELATION": "a comparison: a label needs brackets and a long power braces, as in (k)^{k-1}",
}
_SECONDS_PER_CHARACTER = 3e-5


class _Mark(NamedTuple):
    """An item of the text that is no label, with its place."""

    kind: str
    place: int
    guards: tuple[Guard, ...] = ()


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr")


def read_rule(text: str) -> tuple[Hashable | None, tuple[LabelProduction, ...]]:
    """Return the root, if the text begins with one, and the productions."""
    with reading(text, "a succession rule"):
        items = list(_items(text))
        arrows = [i for i, item in enumerate(items) if _is(item, "ARROW")]
        if not arrows:
            raise Fault("it has no arrow, as in (k) -> (1)...(k+1)")
        for arrow in arrows:
            if not arrow or not isinstance(items[arrow - 1], WrittenLabel):
                raise Fault(f"the arrow at character {items[arrow].place + 1} follows no label")
        productions: list[LabelProduction] = []
        for arrow, following in zip(arrows, [*arrows[1:], len(items) + 1], strict=True):
            production = _production(text, items[arrow - 1], items[arrow + 1 : following - 1])
            _check_is_used(production, items[arrow - 1].place, productions)
            productions.append(production)
        return _root(text, items[: arrows[0] - 1]), tuple(productions)


def read_label(text: str) -> Hashable:
    """Return one label, with or without its brackets."""
    bracketed = text if "(" in text else f"({text})"
    with reading(bracketed, "a label"):
        if (label := _root(bracketed, list(_items(bracketed)))) is None:
            raise Fault("it is empty")
        return label


def _is(item: WrittenLabel | _Mark, kind: str) -> bool:
    return isinstance(item, _Mark) and item.kind == kind


def _items(text: str) -> Iterator[Any]:
    afford(f"reading {len(text)} characters", _SECONDS_PER_CHARACTER * len(text), 500 * len(text))
    shown = text
    for pattern, replacement in _REPLACED:
        shown = re.sub(pattern, lambda found, new=replacement: new.ljust(len(found[0])), shown)  # type: ignore[misc]
    shown = as_typeset(shown)
    if shown.lstrip().startswith("{"):  # the brace around a whole rule, which may not be closed
        is_closed = shown.count("{") == shown.count("}")
        shown = (shown.rstrip().removesuffix("}") if is_closed else shown).replace("{", " ", 1)
    try:
        tree = _parser().parse(shown)
    except (UnexpectedCharacters, UnexpectedToken) as error:
        expected = error.interactive_parser.accepts()
        is_over = isinstance(error, UnexpectedToken) and error.token.type == "$END"
        place = len(text) if is_over else error.pos_in_stream or 0
        wanted = next((words for name, words in _EXPECTED.items() if name in expected), "a name")
        if "RPAR" in expected and re.match(r"[*^/(a-z]", shown[place:]):
            wanted += ": in text a label is linear, as 2k+1 is, and else the rule is a function"
        raise misplaced(text, place, wanted) from None
    for item in tree.children:
        if isinstance(item, Tree):
            yield _label(item) if item.data == "label" else _guards(item)
        elif isinstance(item, Token) and item.type != "OPEN":
            yield _Mark(str(item) if item.type == "BRACKET" else item.type, item.start_pos or 0)


def _affine(tree: Any) -> Affine:
    if tree.data == "number":
        return Affine(int(tree.children[0]))
    if tree.data != "sum":
        *factor, name = tree.children
        return Affine(0).plus(Affine(0, ((str(name), 1),)), int(*factor) if factor else 1)
    total = Affine(0)
    for sign, term in zip(tree.children[::2], tree.children[1::2], strict=True):
        total = total.plus(_affine(term), -1 if sign == "-" else 1)
    return total


def _label(tree: Any) -> WrittenLabel:
    bracket, *given, subscript, power = tree.children
    entries = [str(entry) if isinstance(entry, Token) else _affine(entry) for entry in given]
    if subscript:
        [name] = subscript.children
        entries.append(Affine(int(name)) if name.type == "DIGITS" else str(name))
    if power and isinstance(exponent := power.children[-1], Token):
        lowered = unicodedata.normalize("NFKC", exponent)
        return WrittenLabel(
            tuple(entries), next(_items(f"({lowered})")).entries[0], bracket.start_pos
        )
    return WrittenLabel(tuple(entries), _affine(exponent) if power else ONE, bracket.start_pos)


def _guards(tree: Any) -> _Mark:
    def plain(sign: str) -> str:
        return next((name for name, ways in _SPELLINGS.items() if sign.startswith(ways)), str(sign))

    sides, signs = list(map(_affine, tree.children[::2])), tree.children[1::2]
    guards = map(Guard, sides, map(plain, signs), sides[1:])
    return _Mark("GUARD", signs[0].start_pos, tuple(guards))


def _variables(entries: Entries) -> set[str]:
    return {name for entry in entries if isinstance(entry, Affine) for name, _ in entry.terms}


def _root(text: str, items: Sequence[Any]) -> Hashable | None:
    items = [item for item in items if not _is(item, "END")]
    for index, item in enumerate(items):
        if index or not isinstance(item, WrittenLabel):
            raise misplaced(text, item.place, "the next production, with its arrow")
        if _variables(item.entries) or item.power != ONE:
            raise Fault(f"the root at character {item.place + 1} must have no variable or power")
    return label_at(items[0].entries, {}) if items else None


def _production(text: str, parent: WrittenLabel, items: Sequence[Any]) -> LabelProduction:
    forms = [entry.terms for entry in parent.entries if isinstance(entry, Affine)]
    if parent.power != ONE or any(len(terms) > 1 or terms[0][1] < 0 for terms in forms if terms):
        raise Fault(
            f"the label at character {parent.place + 1} is before an arrow, so it has no power, "
            "and its entries are such as 2, k or 2k+1"
        )
    children: list[WrittenLabel | tuple[str, int]] = []
    guards, is_over = list[Guard](), False
    for item in items:
        if _is(item, "END"):
            is_over = True
            continue
        if is_over or (guards and not _is(item, "GUARD")):
            raise misplaced(text, item.place, "the next production, with its arrow")
        if isinstance(item, WrittenLabel):
            used = _variables((*item.entries, item.power))
            children.append(item)
        else:
            used = _variables(tuple(side for a, _, b in item.guards for side in (a, b)))
            guards += item.guards
            children += [] if item.kind in ("GUARD", "EMPTY") else [item[:2]]
        if unknown := used - _variables(parent.entries):
            kind = "label" if isinstance(item, WrittenLabel) else "comparison"
            raise Fault(
                f"the {kind} at character {item.place + 1} has the variable {min(unknown)}, "
                "which is not before the arrow"
            )
    if not children and not any(_is(item, "EMPTY") for item in items):
        raise Fault(
            f"the label at character {parent.place + 1} is given no child: for none, write ε"
        )
    return LabelProduction(parent.entries, read_children(children), tuple(guards))


def _check_is_used(
    production: LabelProduction, place: int, earlier: Sequence[LabelProduction]
) -> None:
    """A production is hidden by one with no guard that fits its labels for all large variables."""
    names = sorted(_variables(production.parent))
    points = [dict.fromkeys(names, 10**40), *({n: 10**40 + (n == m) for n in names} for m in names)]
    labels = [label_at(production.parent, values) for values in points]
    for other in earlier:
        if not (names and other.guards) and all(other.match(x) is not None for x in labels):
            raise Fault(
                f"the production at character {place + 1} never applies, since {other.written()} "
                "comes before it: put those for one label first"
            )
