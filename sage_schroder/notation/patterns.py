"""Read the basis of a class of permutations, as papers and other programs write it."""

import re
from typing import Any

from sage.combinat.permutation import Permutation

from sage_schroder.notation.characters import (
    BRACKETS,
    as_typeset,
    without_full_stop,
)
from sage_schroder.notation.items import items_of, members_of
from sage_schroder.notation.permutations import (
    BYTES_PER_ENTRY,
    GROUP_ELEMENTS,
    PERMUTA_REPR,
    read_permutation,
)
from sage_schroder.support.arguments import integer, is_instance, is_integer, quote
from sage_schroder.support.budget import Budget

_SECONDS_PER_PAIR = 3e-6
"""To reduce a basis, each pattern is looked for in each other."""

_CLASS_NAME = re.compile(
    r"""(?:\\(?:math[a-z]+|rm|cal|frak)\s+)? \\?(?:[Aa]v|Basis|Sym|S|I) \s*
    (?:_?\s*(?:n|[0-9]+) | _\s*(?:[a-z]|\{[^{}]*\}) | [ₙₘₖ₀-₉₊₋]+)? \s* (?:\((.*)\) | (\{.*\}))""",
    re.DOTALL | re.VERBOSE,
)


def read_basis(basis: Any) -> list[list[int]]:
    """Return the patterns of one pattern, any finite collection, text, or a class of Permuta's."""
    if is_instance(basis, "permuta", "Av"):
        basis = basis.basis
    if isinstance(basis, str):
        items: list[Any] | None = split_basis(basis)
    elif _is_one_pattern(basis):
        items = [basis]
    else:
        items = members_of(basis, "patterns")
    if items is None:
        raise ValueError(f"give a list of patterns, such as [[3, 2, 1]], not {quote(basis)}")
    if len(items) > 1 and all(map(is_integer, items)) and min(items) < 10:
        if items_of(basis) is None:
            raise ValueError(f"{quote(basis)} has no order: give a pattern as a list or a string")
        items = [items]
    budget = Budget(f"a basis of {len(items)} patterns")
    budget.allow(_SECONDS_PER_PAIR * len(items) ** 2)
    patterns = []
    for item in items:
        patterns.append(_read_pattern(item))
        budget.keep(BYTES_PER_ENTRY * len(patterns[-1]))
    return patterns


def _is_one_pattern(x: object) -> bool:
    classes = GROUP_ELEMENTS, ("permuta", "Perm"), ("permuta", "MeshPatt")
    return isinstance(x, Permutation) or is_integer(x) or any(is_instance(x, *c) for c in classes)


def _read_pattern(x: object) -> list[int]:
    """A pattern may also be a number such as 321, start from 0, or have dashes at every gap."""
    if is_instance(x, "permuta", "MeshPatt"):
        raise ValueError("only classical patterns can be avoided, and this is a mesh pattern")
    if is_integer(x):
        x = quote(integer(x, "a pattern"))
    if isinstance(x, str):
        text = as_typeset(x).strip()
        if re.fullmatch("[0-9](-[0-9])+", text):
            x = text.replace("-", "")
        elif re.search(r"[0-9]-[0-9]|underline|overline|bar|[\u0304\u0305\u0332]", text):
            raise ValueError(
                f"only classical patterns can be avoided: {quote(x)} is vincular or barred"
            )
        elif text and sorted(text) == list("0123456789"[: len(text)]):
            x = [int(digit) + 1 for digit in text]
    return read_permutation(x)


def split_basis(x: str) -> list[Any]:
    """Return the text of each pattern. Where there are single digits, they are the entries."""
    text = without_full_stop(as_typeset(x)).replace('"', " ").replace("'", " ").strip()
    if text in ("[]", "{}"):
        return []
    if re.search("bar|line", text):
        return [x]
    for _ in range(2):  # Permuta writes Av(Basis((...)))
        if named := _CLASS_NAME.fullmatch(text):
            text = (named[2] or named[1]).strip()
    if perms := list(PERMUTA_REPR.finditer(text)):
        if not PERMUTA_REPR.sub("", text).strip("()[]{}, \n"):
            return [perm[0] for perm in perms]
    if re.fullmatch(r"\(\s*[0-9]{2,}([\s,;]+[0-9]{2,})+\s*\)", text):
        text = text[1:-1]
    if re.search(r"\([^()]*[0-9][\s,]+[0-9]", text):
        raise ValueError(
            f"{quote(x)} is ambiguous, as round brackets can hold a cycle: use square ones for "
            "one-line notation, or give a list of patterns"
        )
    for opening, closing in BRACKETS.items():
        if text.count(opening) != text.count(closing):
            raise ValueError(f"the brackets {opening}{closing} in {quote(x)} do not match")
    words = []
    for part in re.split(r"[\[\]{};_\r\n]|\band\b", re.sub(r"\[\s*\]|\{\s*\}", " ε; ", text)):
        listed = [piece.strip() for piece in part.split(",") if piece.strip()]
        spaced = [word for piece in listed for word in piece.split()]
        if not any(len(word) == 1 and word.isdigit() for word in spaced):
            words += spaced
        else:
            words += listed if all(len(p.split()) > 1 for p in listed) else [part.strip(", \t\r")]
    if not words:
        raise ValueError(f"{quote(x)} names no pattern; give [] to avoid none")
    return words
