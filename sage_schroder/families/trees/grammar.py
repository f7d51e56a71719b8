"""The grammar of signed binary trees that di-sk trees and separable permutations share."""

from sage_schroder.grammars.grammar import Grammar, Production


def sum_grammar(dot: str, plus: str, minus: str, *others: Production, meaning: str = "") -> Grammar:
    """Return the grammar with these names for its cases. ``others`` are never a part."""
    leaf = Production(dot, (), 1, b".")
    direct = Production(plus, ("any", "not plus"), 0, b"+")
    skew = Production(minus, ("any", "not minus"), 0, b"-")
    top = {"whole": [*others, direct, skew, leaf]} if others else {}
    sorts = {"any": [direct, skew, leaf], "not plus": [skew, leaf], "not minus": [direct, leaf]}
    shape = (
        f"An object is “{dot}”, or is made of two parts by “{plus}” or by “{minus}”. The second "
        "part is never made in the same way as the whole."
    )
    return Grammar(top | sorts, postfix=True, explanation=lambda: [meaning or shape])
