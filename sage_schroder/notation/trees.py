"""Read trees as people type and paste them: di-sk trees, other binary ones, and plane ones."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from sage_schroder.kernels import schroder_trees, trees
from sage_schroder.notation.characters import as_typeset
from sage_schroder.notation.faults import (
    Fault,
    check_room,
    is_sage_tree,
    misplaced,
    refusal,
)
from sage_schroder.notation.items import items_of
from sage_schroder.support.arguments import integer, is_integer, quote

_SYMBOLS = str.maketrans("⊕⊖·•∅ε", "+-....")
_PUNCTUATION = str.maketrans("[]{},*", "()()  ")
_LONG_LEAF = re.compile(r"[A-Za-z](?:_\(\w+\)|_?\d+|_[a-z]|[₀-₉]+)|\(\s*\)")
_SHORT_LEAF = re.compile("[A-Za-z•]")
_SPACE = re.compile(r"[^\S ]")


def read_tree(x: object, largest: int | None = None) -> bytes:
    """
    Return the code of a tree, or raise a ValueError that names the first fault.

    A large tree with more than ``largest`` nodes is refused before it is built.
    """
    try:
        if isinstance(x, str):
            code = binary_tree(x, "+-", largest)
        elif x is None or isinstance(x, (list, tuple)) or _is_labelled(x):
            code = _read_nested(x, largest)
        elif isinstance(x, Iterator):
            code = _read_nested(items_of(x, 3), largest)
        else:
            raise Fault("give a bracket form, nested lists or a LabelledBinaryTree")
        if broken := chain_fault(code):
            raise Fault(broken)
    except Fault as fault:
        raise refusal(x, "a di-sk tree", fault) from None
    return code


def chain_fault(code: bytes) -> str | None:
    """Return where the right chain condition fails first in in-order, if it does."""
    if b"++" not in code and b"--" not in code:
        return None
    numbers = trees.node_numbers(code)
    places = (repeat.start() for repeat in re.finditer(rb"(?=\+\+|--)", code))
    place = min(places, key=numbers.__getitem__)
    return (
        f"node {numbers[place]} is the right child of node {numbers[place + 1]} and has the same "
        f"sign {chr(code[place])}, which breaks the right chain condition"
    )


def _is_labelled(x: object) -> bool:
    return is_sage_tree(x, "LabelledBinaryTree")


def _read_nested(x: object, largest: int | None) -> bytes:
    """
    Go down with a stack, on which a node waits with its sign for its two subtrees.

    A few lists that share their items can make a huge tree, so each list is read only once.
    """
    code = bytearray()
    pending: list[tuple[object, int]] = [(x, 0)]
    starts: dict[int, int] = {}
    stops: dict[int, int] = {}
    while pending:
        node, sign = pending.pop()
        if sign:
            code.append(sign)
            stops[id(node)] = len(code)
        elif _is_empty(node):
            code.append(ord("."))
            check_room(len(code) // 2, largest, "the number of nodes")
        elif id(node) in stops:
            start, stop = starts[id(node)], stops[id(node)]
            check_room((len(code) + stop - start) // 2, largest, "the number of nodes")
            code += code[start:stop]
        elif id(node) in starts:
            raise Fault("it contains itself")
        else:
            left, label, right = _children(node)
            starts[id(node)] = len(code)
            pending += [(node, _sign(label)), (right, 0), (left, 0)]
    return bytes(code)


def _is_empty(node: Any) -> bool:
    if isinstance(node, str):
        return node.strip() == "."
    return node is None or (
        (isinstance(node, (list, tuple)) or _is_labelled(node)) and not len(node)
    )


def _children(node: Any) -> Sequence[object]:
    if _is_labelled(node):
        return node[0], node.label(), node[1]
    if isinstance(node, (list, tuple)) and len(node) == 3:
        return node
    raise Fault(f"{quote(node)} is neither empty nor [left, sign, right]")


def _sign(label: object) -> int:
    if isinstance(label, str):
        sign = as_typeset(label).strip().translate(_SYMBOLS)
    else:
        sign = {1: "+", -1: "-"}.get(integer(label, "a sign"), "") if is_integer(label) else ""
    if sign not in ("+", "-"):
        raise Fault(f"the label {quote(label)} is not a sign")
    return ord(sign)


def binary_tree(text: str, labels: str, largest: int | None) -> bytes:
    """Return the postfix code of ``(LEFT LABEL RIGHT)``, with ``+`` and ``-`` for the labels."""
    spaced = as_typeset(text).translate(_SYMBOLS).translate(str.maketrans("+-" + labels, "??+-"))
    packed = "".join(spaced.split())
    check_room(len(packed) // 4, largest, "the number of nodes")
    result, expected = trees.read_brackets(packed.encode("ascii", "replace"))
    if expected is None:
        return result
    found = next(islice(re.finditer(r"\S", spaced), result, None), None)
    expected = expected.translate(str.maketrans("+-", labels))
    raise misplaced(text, found.start() if found else len(text), expected)


def plane_tree(text: str, largest: int | None) -> bytes:
    """Return the code of a Schröder tree whose leaves are dots, letters or empty brackets."""
    plain = _SPACE.sub(" ", as_typeset(text)).translate(_PUNCTUATION)
    plain = _SHORT_LEAF.sub(".", _LONG_LEAF.sub(lambda leaf: ".".ljust(len(leaf[0])), plain))
    check_room(plain.count("."), largest, "the number of leaves")
    result, expected = schroder_trees.read_text(plain.encode("ascii", "replace"))
    if expected is None:
        return result
    raise misplaced(text, result, expected)


def nested_plane_tree(tree: Any, largest: int | None) -> bytes:
    """
    Return the code of a Schröder tree in which each node is the list of its children.

    A few lists that share their items can make a huge tree, so each list is read only once.
    """
    code = bytearray()
    pending = [(tree, -1)]  # a node that has been entered waits with the start of its code
    spans: dict[int, slice | None] = {}
    while pending:
        node, start = pending.pop()
        if start >= 0:
            code += b"1".ljust(len(node) - 1, b"2")
            spans[id(node)] = slice(start, len(code))
        elif not (isinstance(node, (list, tuple)) or is_sage_tree(node, "OrderedTree")):
            raise Fault(f"{quote(node)} is not a list of children, nor an OrderedTree")
        elif len(node) == 1:
            before = len(code) - code.count(b"2") + sum(start >= 0 for _, start in pending)
            raise Fault(f"node {before + 1} in pre-order has just one child")
        elif not len(node):
            code += b"."
        elif id(node) not in spans:
            spans[id(node)] = None
            pending += [(node, len(code)), *((child, -1) for child in reversed(list(node)))]
        elif span := spans[id(node)]:
            check_room((len(code) + span.stop - span.start) // 2, largest, "the number of leaves")
            code += code[span]
        else:
            raise Fault("it contains itself")
    return bytes(code)
