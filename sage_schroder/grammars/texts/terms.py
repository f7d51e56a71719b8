"""A derivation tree as a term, such as ``node(leaf, leaf)``. Every grammar has these texts."""

import json
import re

from sage_schroder.grammars.grammar import Grammar, Production

_NAME = r'\w+|"(?:[^"\\]|\\.)*"'
_TOKEN = re.compile(rf"{_NAME}|\S")


def _name(production: Production) -> str:
    name = production.name
    return name if re.fullmatch(r"\w+", name) else json.dumps(name, ensure_ascii=False)


def term_pieces(production: Production) -> list[str]:
    """Return what the term of a production has before, between and after its parts."""
    if not production.parts:
        return [_name(production)]
    return [f"{_name(production)}(", *[", "] * (len(production.parts) - 1), ")"]


def read_term(grammar: Grammar, text: str) -> bytes:
    r"""
    Return the prefix code of a term.

    EXAMPLES::

        sage: from sage_schroder.grammars.grammar import Grammar, Production
        sage: from sage_schroder.grammars.texts.terms import read_term
        sage: leaf = Production("leaf", (), 0, b".")
        sage: binary = Grammar({"tree": [leaf, Production("node", ("tree", "tree"), 1, b"o")]})
        sage: read_term(binary, "node(node(leaf, leaf), leaf)")
        b'oo...'
    """
    named = {head: {_name(p): p for p in own} for head, own in grammar.nonterminals.items()}
    expected: list[str | dict[str, Production]] = [named[grammar.start]]
    code = bytearray()
    for token in _TOKEN.finditer(text):
        wanted = expected.pop() if expected else ""
        if isinstance(wanted, dict) and (production := wanted.get(token[0])):
            code += production.symbol
            if production.parts:
                parts = [item for part in production.parts for item in (",", named[part])]
                expected += reversed(["(", *parts[1:], ")"])
        elif token[0] != wanted:
            what = "the name of a case" if isinstance(wanted, dict) else wanted or "the end"
            raise ValueError(f"{what} must come at character {token.start() + 1} of a derivation")
    if expected:
        raise ValueError("it ends too soon")
    return bytes(code)
