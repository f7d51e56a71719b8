"""Read a di-sk tree as people type and paste it."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from sage_schroder.kernels import trees
from sage_schroder.sets.reading import as_list, as_typeset, check_room, is_instance, symbol_at
from sage_schroder.support.arguments import integer, is_integer, quote

_SYMBOLS = str.maketrans("⊕⊖·•∅ε", "+-....")
_BINARY_TREES = "sage.combinat.binary_tree"


def read_tree(x: object, largest: int | None = None) -> bytes:
    """
    Return the code of a tree, or raise a ValueError that names the first fault.

    A large tree with more than ``largest`` nodes is refused before it is built.
    """
    if isinstance(x, str):
        code = _read_text(x, largest)
    elif x is None or isinstance(x, (list, tuple)) or _is_labelled(x):
        code = _read_nested(x, largest)
    elif isinstance(x, Iterator):
        code = _read_nested(as_list(x, 3), largest)
    else:
        raise _refusal(x, "give a bracket form, nested lists or a LabelledBinaryTree")
    if fault := chain_fault(code):
        raise _refusal(x, fault)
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


def _refusal(x: object, reason: str) -> ValueError:
    shown = "this LabelledBinaryTree" if _is_labelled(x) else quote(x)  # its repr recurses
    return ValueError(f"{shown} is not a di-sk tree: {reason}")


def _is_labelled(x: object) -> bool:
    return is_instance(x, _BINARY_TREES, "LabelledBinaryTree")


def _read_text(x: str, largest: int | None) -> bytes:
    spaced = as_typeset(x).translate(_SYMBOLS)
    text = "".join(spaced.split())
    check_room(len(text) // 4, largest, "the number of nodes")
    result, expected = trees.read_brackets(text.encode("ascii", "replace"))
    if expected is None:
        return result
    found = "it ends"
    if result < len(text):
        place = next(islice(re.finditer(r"\S", spaced), result, None)).start()
        found = f"character {place + 1} is {symbol_at(x, place)}"
    raise _refusal(x, f"{found} where there should be {expected}")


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
            raise _refusal(x, "it contains itself")
        else:
            left, label, right = _children(x, node)
            starts[id(node)] = len(code)
            pending += [(node, _sign(x, label)), (right, 0), (left, 0)]
    return bytes(code)


def _is_empty(node: Any) -> bool:
    if isinstance(node, str):
        return node.strip() == "."
    return node is None or (
        (isinstance(node, (list, tuple)) or _is_labelled(node)) and not len(node)
    )


def _children(x: object, node: Any) -> Sequence[object]:
    if _is_labelled(node):
        return node[0], node.label(), node[1]
    if isinstance(node, (list, tuple)) and len(node) == 3:
        return node
    raise _refusal(x, f"{quote(node)} is neither empty nor [left, sign, right]")


def _sign(x: object, label: object) -> int:
    if isinstance(label, str):
        sign = as_typeset(label).strip().translate(_SYMBOLS)
    else:
        sign = {1: "+", -1: "-"}.get(integer(label, "a sign"), "") if is_integer(label) else ""
    if sign not in ("+", "-"):
        raise _refusal(x, f"the label {quote(label)} is not a sign")
    return ord(sign)
