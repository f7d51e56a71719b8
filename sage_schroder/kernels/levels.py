r"""
The moves of a machine as flat arrays, and sums along them from one level to the one before.

A *level* is an increasing array of states, which are numbered from 0.

EXAMPLES:

The walks that go up by 1 or 2 from 0, counted back from their second step::

    sage: from array import array
    sage: from sage_schroder.kernels.levels import Graph
    sage: graph = Graph(lambda s: (array("i", [s + 1, s + 2]), None))
    sage: first = graph.successors(array("i", [0]), -1r, lambda: None)
    sage: second = graph.successors(first, -1r, lambda: None); second
    array('i', [2, 3, 4])
    sage: graph.sums(first, second, [1r, 10r, 100r], [], lambda: None)
    [11, 110]
"""

from __future__ import annotations

from array import array

import cython

from sage_schroder.kernels.runtime import ONE_INT

_EDGES_BETWEEN_CHECKS = 1 << 12


@cython.final
@cython.cclass
class Graph:
    """
    Asks ``moves(state)`` once, for an array of targets (-1 is none), and perhaps one of labels.

    The edges of state s are those from ``spans[2s] - 1`` to ``spans[2s + 1]``, once it is asked.
    Long loops call ``check``, which may raise.
    """

    moves: object
    spans: object
    targets: object
    labels: object
    weights: list
    additions = cython.declare(cython.longlong, visibility="readonly")

    def __init__(self, moves: object) -> None:
        self.moves, self.spans, self.weights, self.additions = moves, array("q"), [], 0
        self.targets, self.labels = array("i"), array("i")

    def size(self) -> tuple:
        """Return the numbers of states and of edges."""
        return len(self.weights), len(self.targets)  # type: ignore[arg-type]

    @cython.cfunc
    def admit(self, state: cython.int) -> cython.int:
        more: cython.Py_ssize_t = state + 1 - len(self.weights)
        if more > 0:
            self.weights += [None] * more
            self.spans.frombytes(bytes(16 * more))  # type: ignore[attr-defined]
        return 0

    @cython.cfunc
    def explore(self, state: cython.int) -> cython.int:
        targets, labels = self.moves(state)  # type: ignore[operator]
        view: cython.int[::1] = targets
        kept: cython.Py_ssize_t = 0
        greatest: cython.int = state
        i: cython.Py_ssize_t
        for i in range(len(targets)):
            if view[i] >= 0:
                view[kept], greatest = view[i], max(greatest, view[i])
                kept += 1
        self.admit(greatest)
        start = len(self.targets)  # type: ignore[arg-type]
        self.targets += targets[:kept]
        if labels is not None:
            self.labels += labels
        self.spans[2 * state], self.spans[2 * state + 1] = start + 1, start + kept  # type: ignore[index]
        return kept

    def successors(self, level: array, also: cython.int, check: object) -> array:
        """Return the level after this one, and the state ``also`` in it unless that is -1."""
        edges: cython.Py_ssize_t = 0
        state: cython.int
        self.admit(max(also, level[len(level) - 1] if level else 0))
        for state in level:
            if not self.spans[2 * state]:  # type: ignore[index]
                edges += 1 + self.explore(state)
                if edges > min(_EDGES_BETWEEN_CHECKS, len(self.weights) // 8):
                    edges = 0
                    check()  # type: ignore[operator]
        spans: cython.longlong[::1] = self.spans
        targets: cython.int[::1] = self.targets if self.targets else ONE_INT
        is_reached: bytearray = bytearray(len(self.weights))
        found = array("i")
        if also >= 0:
            is_reached[also] = 1
        edge: cython.Py_ssize_t
        for state in level:
            for edge in range(spans[2 * state] - 1, spans[2 * state + 1]):
                is_reached[targets[edge]] = 1
        state = is_reached.find(1)
        while state >= 0:
            found.append(state)
            state = is_reached.find(1, state + 1)
        return found

    def sums(
        self, level: array, following: array, weights: list, factors: list, check: object
    ) -> list:
        """
        Return for each state of a level the sum of the ``weights`` of its targets, which are given
        for the ``following`` level. That of an edge with a label other than 0 is times its factor.
        """
        spans: cython.longlong[::1] = self.spans
        targets: cython.int[::1] = self.targets if self.targets else ONE_INT
        labels: cython.int[::1] = self.labels if self.labels else ONE_INT
        has_labels: cython.bint = len(factors) > 1
        state: cython.int
        for state, weight in zip(following, weights, strict=True):
            self.weights[state] = weight
        sums = []
        due: cython.longlong = self.additions + _EDGES_BETWEEN_CHECKS
        edge: cython.Py_ssize_t
        for state in level:
            total: object = 0
            labelled: dict = {}
            for edge in range(spans[2 * state] - 1, spans[2 * state + 1]):
                weight = self.weights[targets[edge]]
                if has_labels and labels[edge]:
                    labelled[labels[edge]] = labelled.get(labels[edge], 0) + weight
                else:
                    total += weight
            for label, weight in labelled.items():
                total += factors[label] * weight
            sums.append(total)
            edges: cython.Py_ssize_t = spans[2 * state + 1] + 1 - spans[2 * state]
            self.additions += 1 + edges * (1 if type(total) is int else 8 + len(total) // 2)  # type: ignore[arg-type]
            if self.additions > due:
                due = self.additions + 64 * _EDGES_BETWEEN_CHECKS
                check()  # type: ignore[operator]
        for state in following:
            self.weights[state] = None
        return sums
