r"""
From a text to the productions of its derivation in preorder, by an LR automaton, and back.

EXAMPLES::

    sage: from sage_schroder.kernels.texts import text_of
    sage: text_of([["(", ")", ""], ["(", ")", ""], [""], [""], [""]])
    '(())'
"""

from __future__ import annotations

from array import array
from typing import Any

import cython

from sage_schroder.kernels.runtime import heed_interrupt

END_OF_TEXT = 0x110000
"""A number that is no character's."""


@cython.final
@cython.cclass
class ShiftReduce:
    """
    Runs an automaton, which it asks once for each state and symbol that come together.

    ``action(state, character)`` is a state to shift to, ``-2 - p`` to reduce by the production p,
    or -1 for an error. ``goto(state, p)`` is the state after that reduction. Production p has
    ``lengths[p]`` symbols.
    """

    action: Any
    goto: Any
    lengths: cython.int[::1]
    known: dict

    def __init__(self, action: Any, goto: Any, lengths: list) -> None:
        self.action, self.goto, self.lengths, self.known = action, goto, array("i", lengths), {}

    @cython.cfunc
    def entry(self, state: cython.longlong, symbol: cython.longlong) -> cython.int:
        """Return the action on a character, or for ``-1 - p`` the state after the production p."""
        key: object = state * 2**23 + symbol
        found = self.known.get(key)
        if found is None:
            found = self.action(state, symbol) if symbol >= 0 else self.goto(state, -1 - symbol)
            self.known[key] = found
        return found

    def parse(self, text: str) -> Any:
        """Return the productions as an array, or else the index at which the text goes wrong."""
        stack = array("i", [0]) * 64
        """For each symbol that is read: the state after it, and the first node within it."""
        nodes = array("i", [0]) * 64
        """In postorder: the production of each node, and the first node within it."""
        states: cython.int[::1] = stack
        reduced: cython.int[::1] = nodes
        top: cython.Py_ssize_t = 0
        count: cython.Py_ssize_t = 0
        index: cython.Py_ssize_t = 0
        end: cython.int = END_OF_TEXT
        while index <= len(text):
            action: cython.int = self.entry(
                states[top], ord(text[index]) if index < len(text) else end
            )
            first: cython.int = count
            if action == -1:
                return index
            if action >= 0:
                index += 1
                if not index & 0xFFFF:
                    heed_interrupt()
            else:
                production: cython.int = -2 - action
                if self.lengths[production]:
                    top -= 2 * self.lengths[production]
                    first = states[top + 3]
                if 2 * count == len(reduced):
                    reduced = nodes = nodes * 2
                reduced[2 * count], reduced[2 * count + 1] = production, first
                count += 1
                action = self.entry(states[top], -1 - production)
            top += 2
            if top == len(states):
                states = stack = stack * 2
            states[top], states[top + 1] = action, first
        return _in_preorder(reduced, count)


@cython.cfunc
def _in_preorder(reduced: cython.int[::1], count: cython.Py_ssize_t) -> Any:
    """Nodes go by the first node within them, and those that share it from the outermost in."""
    ends: cython.int[::1] = array("i", [0]) * count
    node: cython.Py_ssize_t
    for node in range(count):
        ends[reduced[2 * node + 1]] += 1
    for node in range(1, count):
        ends[node] += ends[node - 1]
    result = array("i", [0]) * count
    productions: cython.int[::1] = result
    for node in range(count):
        ends[reduced[2 * node + 1]] -= 1
        productions[ends[reduced[2 * node + 1]]] = reduced[2 * node]
    return result


def text_of(nodes: Any) -> str:
    """Return the text of a derivation, given in preorder the pieces around each node's parts."""
    text: list = []
    pending: list = []
    pieces: list
    place: cython.Py_ssize_t
    for pieces in nodes:
        if not len(text) & 0xFF:
            heed_interrupt()
        for place in range(len(pieces) - 1, 0, -1):
            pending.append(pieces[place])
            pending.append(None)
        text.append(pieces[0])
        while pending and (piece := pending.pop()) is not None:
            text.append(piece)
    return "".join(text)
