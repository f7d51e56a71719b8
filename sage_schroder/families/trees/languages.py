"""
The di-sk trees with n dots, as postfix codes in the order ``+`` < ``-`` < ``.``.

Each dot after the first opens a node, and a sign closes the node that was opened last. A state is
the number of dots to come, the number of open nodes, the last symbol, and what a subclass adds.

For the counts, x marks a dot to come, R is the series of all trees and M = (1 + R)/2 that of the
pieces. Between two closings, the subtree on top can grow in R ways, and then the sign that closes
is forced. If it does not grow, the signs alternate; if it does, both signs are equally frequent.
"""

from collections.abc import Callable
from random import Random
from typing import Any

from flint import fmpz

from sage_schroder.families.paths import numbers, sampling
from sage_schroder.families.paths.powers import PowerCursor
from sage_schroder.grammars.language import FREE_STEPS, Automaton, Moves
from sage_schroder.kernels import pieces
from sage_schroder.kernels.paths import flip

PLUS, MINUS, DOT = b"+-."
TreeState = tuple[int, int, int, Any]


def _can_end_with(sign: int, last: int, closings: int) -> bool:
    """Return whether that many closings in a row, after ``last``, can end with ``sign``."""
    return last == DOT or (last != sign) == closings % 2


class TreeLanguage(Automaton):
    """All the trees with ``n`` dots."""

    def __init__(self, n: int) -> None:
        self.n = n
        self.start = (n, -1, DOT, None)

    def moves(self, state: TreeState) -> Moves:
        left, opened, last, _ = state
        signs = [sign for sign in (PLUS, MINUS) if sign != last and opened > 0]
        moves = [(sign, (left, opened - 1, sign, None)) for sign in signs]
        return [*moves, (DOT, (left - 1, opened + 1, DOT, None))] if left else moves

    def counter(self) -> Callable[[TreeState], fmpz]:
        cursor = PowerCursor(0)
        return lambda state: cursor.coefficient(state[1] + 1, 0, state[0])

    def cardinality(self) -> int:
        return numbers.large_schroder_number(self.n - 1) if self.n else 1

    def is_empty(self) -> bool:
        return False

    def is_astronomical(self) -> bool:
        return self.n > FREE_STEPS

    def sample(self, random: Random) -> bytes:
        return pieces.kappa(sampling.path(random, self.n - 1)) if self.n else b""


class _RefinedTreeLanguage(TreeLanguage):
    """The trees with ``n`` dots on which a statistic, distributed as 1 + hills, is ``k``."""

    def __init__(self, n: int, k: int, memory: object) -> None:
        self.n, self.k = n, k
        self.start = (n, -1, DOT, memory)

    def moves(self, state: TreeState) -> Moves:
        moves = []
        for symbol, (left, opened, _, _) in super().moves(state):
            memory = self._remember(state, symbol)
            if memory is not None and self._viable(left, opened, symbol, memory):
                moves.append((symbol, (left, opened, symbol, memory)))
        return moves

    def _remember(self, state: TreeState, symbol: int) -> Any:
        """Return the subclass's part of the next state, or ``None`` if the symbol is barred."""
        raise NotImplementedError

    def _viable(self, left: int, opened: int, last: int, memory: object) -> bool:
        raise NotImplementedError

    def cardinality(self) -> int:
        return numbers.triangle_entry(self.n - 1, self.k - 1) if self.n else int(self.k == 0)

    def is_empty(self) -> bool:
        return not min(self.n, 1) <= self.k <= self.n

    def is_astronomical(self) -> bool:
        return not self.is_empty() and self.n - self.k > FREE_STEPS

    def _sample_by_components(self, random: Random) -> bytes:
        return pieces.kappa(flip(sampling.path_with_hills(random, self.n - 1, self.k - 1)))


class FirstMinusLanguage(_RefinedTreeLanguage):
    """
    The trees whose first minus node is the k-th.

    A state also has the number of open nodes that come before node k, and whether node k is open.
    """

    def __init__(self, n: int, k: int) -> None:
        super().__init__(n, k, (0, False))

    def _remember(self, state: TreeState, symbol: int) -> Any:
        left, opened, _, (early, kth) = state
        if symbol == DOT:
            node = self.n - left
            return early + (0 < node < self.k), kth or node == self.k
        if opened > early + kth:
            return early, kth
        if symbol != (MINUS if kth else PLUS):
            return None
        return early - (not kth), False

    def _viable(self, left: int, opened: int, last: int, memory: Any) -> bool:
        """Two early nodes cannot close in a row: a later minus node, so a dot, must part them."""
        early, kth = memory
        if self.n - left <= self.k:
            return early - (last == DOT) <= self.n - self.k
        if not (early or kth):
            return True
        closings = opened - early - kth + 1
        return (
            max(early - 1, 0) + (not _can_end_with(MINUS if kth else PLUS, last, closings)) <= left
        )

    def counter(self) -> Callable[[TreeState], fmpz]:
        near, far = PowerCursor(1), PowerCursor(1)

        def completions(state: TreeState) -> fmpz:
            left, opened, last, (early, kth) = state
            unopened = self.k - (self.n - left)
            if unopened >= 0:
                return near.coefficient(early, unopened + early + 1, left - unopened - early)
            if not (early or kth):
                return far.coefficient(opened + 1, 0, left)
            # After the topmost of the nodes with a set sign has closed: x^a R^h M^b.
            a, h, b = max(early - 1, 0), max(early, 1), early - (not kth)
            closings = opened - early - kth + 1
            bias = 1 if _can_end_with(MINUS if kth else PLUS, last, closings) else -1
            grown = far.coefficient(h + closings, b, left - a)
            return (grown + bias * near.coefficient(h, b, left - a)) // 2

        return completions

    def sample(self, random: Random) -> bytes:
        if not self.n:
            return b""
        return pieces.assemble(pieces.summands(self._sample_by_components(random), PLUS))


class ComponentLanguage(_RefinedTreeLanguage):
    """
    The trees of the permutations with k components.

    A state also has the number of plus nodes at the top of the left spine so far, up to k.
    """

    def __init__(self, n: int, k: int) -> None:
        super().__init__(n, k, 0)

    def _remember(self, state: TreeState, symbol: int) -> Any:
        _, opened, _, pluses = state
        if symbol == DOT or opened > 1:
            return pluses
        return min(pluses + 1, self.k) if symbol == PLUS else 0

    def _viable(self, left: int, opened: int, last: int, memory: Any) -> bool:
        """Too many plus nodes are made good by a minus node and k - 1 new ones."""
        k = self.k
        if not opened:
            return left >= k or 0 < k - 1 - memory <= left or left == 0 == k - 1 - memory
        by_plus = (k - 2 - memory if memory < k - 1 else k) + (
            not _can_end_with(PLUS, last, opened)
        )
        return min(by_plus, k - 1 + (not _can_end_with(MINUS, last, opened))) <= left

    def counter(self) -> Callable[[TreeState], fmpz]:
        k = self.k
        # One cursor for each region of exponents, so that none has far to go.
        fixed, sliding, fixed_on_ground, sliding_on_ground = (PowerCursor(1) for _ in range(4))

        def only_pluses(h: int, missing: int, left: int) -> fmpz:
            if missing == k - 1:
                cursor = fixed if h else fixed_on_ground
            else:
                cursor = sliding if h else sliding_on_ground
            return cursor.coefficient(h, missing, left - missing) if missing >= 0 else fmpz(0)

        def completions(state: TreeState) -> fmpz:
            left, opened, last, pluses = state
            with_a_minus = fixed.coefficient(opened + 1, k, left - k)
            if not opened:
                return with_a_minus + only_pluses(0, k - 1 - pluses, left)
            bias = 1 if _can_end_with(PLUS, last, opened) else -1
            total = only_pluses(opened, k - 2 - pluses, left) + only_pluses(opened, k - 1, left)
            excess = only_pluses(0, k - 2 - pluses, left) - only_pluses(0, k - 1, left)
            return with_a_minus + (total + bias * excess) // 2

        return completions

    def sample(self, random: Random) -> bytes:
        return self._sample_by_components(random) if self.n else b""
