r"""
The steps of Fu, Lin and Wang's involution, which trade the plus nodes at the top of a di-sk tree
for plus nodes at the start of its in-order. One step takes linear time at most.

EXAMPLES::

    sage: from sage_schroder.kernels import comtet
    sage: comtet.take_steps(b"..-.+", 1), comtet.take_steps(b"..+.-", -1)
    (b'..+.-', b'..-.+')
"""

from __future__ import annotations

import cython

from sage_schroder.kernels import trees
from sage_schroder.kernels.buffers import cut_out
from sage_schroder.kernels.runtime import ONE_INT, heed_interrupt


@cython.final
@cython.cclass
class RelinkedTree:
    """A tree whose nodes keep their numbers as they move. The root is the left child of ``top``."""

    top: cython.int
    left: cython.int[::1]
    right: cython.int[::1]
    parent: cython.int[::1]
    signs: bytearray
    listed: cython.int[::1]
    counts: cython.int[::1]

    def __init__(self, code: bytes) -> None:
        root, left, right, signs = trees.links(code)
        self.top = len(signs)
        self.left, self.right, self.signs = left + ONE_INT, right + ONE_INT, signs + b"."
        self.left[self.top] = root
        self.parent = ONE_INT * (self.top + 1)
        self.listed, self.counts = ONE_INT * self.top, ONE_INT * self.top
        node: cython.int
        for node in range(1, self.top + 1):
            self.parent[self.left[node]] = self.parent[self.right[node]] = node

    @cython.cfunc
    def move(self, node: cython.int, under: cython.int) -> cython.int:
        """Make a left child, with its right subtree, the left child of another node."""
        above: cython.int = self.parent[node]
        self.left[above] = self.left[node]
        self.parent[self.left[node]] = above
        self.left[node] = self.left[under]
        self.parent[self.left[under]] = node
        self.left[under], self.parent[node] = node, under
        return 0

    @cython.cfunc
    def over(self, minus: cython.int) -> cython.int:
        """Return the parent of a minus node, or its grandparent if it is a right child."""
        above: cython.int = self.parent[minus]
        return self.parent[above] if self.right[above] == minus else above

    @cython.cfunc
    def lower(self, minus: cython.int) -> cython.int:
        """Carry out L."""
        return self.move(self.over(minus), minus)

    @cython.cfunc
    def lift(self, minus: cython.int) -> cython.int:
        """Carry out the inverse of L."""
        return self.move(self.left[minus], self.over(minus))

    @cython.cfunc
    def find(self, before: cython.bint) -> cython.int:
        """Return the first minus node of the in-order, or the node before it."""
        previous: cython.int = 0
        depth: cython.int = 0
        node: cython.int = self.left[self.top]
        while True:
            while node:
                self.listed[depth] = node
                depth += 1
                node = self.left[node]
            depth -= 1
            if self.signs[self.listed[depth]] == ord("-"):
                return previous if before else self.listed[depth]
            previous = self.listed[depth]
            node = self.right[previous]

    @cython.cfunc
    def list_upwards(self, node: cython.int) -> cython.int:
        """List the minus nodes from this one up to the root, and return how many they are."""
        count: cython.int = 0
        while node != self.top:
            if self.signs[node] == ord("-"):
                self.listed[count] = node
                count += 1
            node = self.parent[node]
        return count

    @cython.cfunc
    def list_spine(self, node: cython.int) -> cython.int:
        """List the minus nodes down a spine that begins with one, and count the plus under each."""
        count: cython.int = 0
        while node:
            if self.signs[node] == ord("-"):
                self.listed[count], self.counts[count] = node, 0
                count += 1
            else:
                self.counts[count - 1] += 1
            node = self.left[node]
        return count

    @cython.cfunc
    def step(self) -> cython.int:
        first: cython.int = self.find(False)
        index: cython.int
        for index in range(self.list_upwards(first) - 1, -1, -1):
            self.lower(self.listed[index])
        for index in range(self.list_spine(self.right[self.left[first]])):
            for _ in range(self.counts[index]):
                self.lift(self.listed[index])
        return 0

    @cython.cfunc
    def step_back(self) -> cython.int:
        last_plus: cython.int = self.find(True)
        minus: cython.int = self.parent[last_plus]
        between: cython.int = 0
        while self.signs[minus] != ord("-"):
            minus = self.parent[minus]
            between += 1
        index: cython.int
        for index in range(self.list_spine(self.right[last_plus])):
            for _ in range(self.counts[index - 1] if index else between):
                self.lower(self.listed[index])
        for index in range(self.list_upwards(minus)):
            self.lift(self.listed[index])
        return 0

    @cython.cfunc
    def code(self) -> bytes:
        """Write the code from the right: a sign, the right subtree, then the left."""
        code: bytearray = bytearray(2 * self.top - 1)
        depth: cython.int = 0
        node: cython.int = self.left[self.top]
        position: cython.Py_ssize_t
        for position in range(len(code) - 1, -1, -1):
            if node:
                code[position] = self.signs[node]
                self.listed[depth] = self.left[node]
                depth += 1
                node = self.right[node]
            else:
                code[position] = ord(".")
                depth = max(depth - 1, 0)
                node = self.listed[depth]
        return cut_out(code, 0, len(code))


def take_steps(code: bytes, steps: cython.int) -> bytes:
    """
    Take so many steps, or inverse steps if the number is negative.

    The spine has a minus node, and there are as many plus nodes to trade as there are steps.
    """
    tree: RelinkedTree = RelinkedTree(code)
    for _ in range(abs(steps)):
        heed_interrupt()
        if steps > 0:
            tree.step()
        else:
            tree.step_back()
    return tree.code()
