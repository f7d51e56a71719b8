r"""
Draw a derivation of a grammar whose terms have probabilities, and spell its word.

A choice compares a uniform real number with sums of probabilities. It reads the first bytes of the
number, and adds in floating point. Where that leaves a doubt, it asks a ``referee``, who has the
exact probabilities and reads on: Denise and Zimmermann, *Uniform random generation of decomposable
structures using floating-point arithmetic* (1999).

EXAMPLES::

    sage: from sage_schroder import RecursiveFamily
    sage: Dyck = RecursiveFamily("Dyck paths", {"S": {"empty": "", "arch": "U{S}D{S}"}})
    sage: sorted({str(Dyck(4).random_element()) for _ in range(100)})  # indirect doctest
    ['UDUD', 'UUDD']
"""

from __future__ import annotations

from typing import Any

import cython

from sage_schroder.kernels.runtime import ONE_INT, ONE_LONG, heed_interrupt

_FAILURE = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class DrawnTerms:
    """
    The terms of one derivation, in preorder. ``source(k)`` gives k random bytes.

    The first reading of a uniform number takes ``digits`` bytes, at most 6. The probabilities of
    the options of a choice may add up to less than 1. What is left is that of a failure.
    """

    grammar: Any
    source: Any
    referee: Any
    starts: cython.int[::1]
    firsts: cython.int[::1]
    seconds: cython.int[::1]
    sizes: cython.longlong[::1]
    chances: cython.double[::1]
    digits: cython.int
    resolution: cython.double
    stock: bytes
    used: cython.Py_ssize_t
    storage: Any
    terms: cython.int[::1]
    length: cython.Py_ssize_t

    def __init__(
        self, grammar: Any, chances: Any, source: Any, referee: Any, digits: cython.int
    ) -> None:
        self.grammar, self.chances, self.source, self.referee = grammar, chances, source, referee
        self.starts, self.sizes = grammar.starts, grammar.sizes
        self.firsts, self.seconds = grammar.firsts, grammar.seconds
        self.digits, self.resolution = digits, 1 / 256.0**digits
        self.stock, self.used = b"", 0
        self.terms = self.storage = ONE_INT * 64

    @cython.cfunc
    def restock(self) -> cython.void:
        heed_interrupt()
        self.stock, self.used = self.source(min(2 * len(self.stock) + 64, 65536)), 0

    @cython.cfunc
    def read(self, number: cython.longlong, count: cython.int) -> cython.longlong:
        """Return a number with so many random bytes after it."""
        for _ in range(count):
            if self.used == len(self.stock):
                self.restock()
            number = number << 8 | self.stock[self.used]
            self.used += 1
        return number

    @cython.cfunc
    def grow(self) -> cython.void:
        self.terms = self.storage = self.storage * 2

    def of_size(self, bounds: Any, n: int) -> bool:
        """
        Try to draw a derivation of the size n, by the recursive method on some ``SizeBounds``.

        Each choice has the share of its option in the bound. The bounds cancel along a derivation,
        so each has its own probability over the first bound, however loose they are.
        """
        table: cython.double[::1] = bounds.table
        sources: cython.int[::1] = bounds.sources
        width: cython.Py_ssize_t = bounds.width
        pending: list = [(self.grammar.root, n)]
        unknown: cython.Py_ssize_t
        size: cython.Py_ssize_t
        self.length = 0
        while pending:
            unknown, size = pending.pop()
            term: cython.Py_ssize_t = self.term_of_size(table, sources, width, unknown, size)
            if term == _FAILURE:
                return False
            if self.length == len(self.terms):
                self.grow()
            self.terms[self.length] = term
            self.length += 1
            size -= self.sizes[term]
            if self.seconds[term] >= 0:
                total: cython.double = table[sources[term] * width + size]
                first: cython.Py_ssize_t = self.split(table, width, term, size, total)
                if first == _FAILURE:
                    return False
                pending.append((self.seconds[term], size - first))
                size = first
            if self.firsts[term] >= 0:
                pending.append((self.firsts[term], size))
        return True

    @cython.cfunc
    def term_of_size(
        self,
        table: cython.double[::1],
        sources: cython.int[::1],
        width: cython.Py_ssize_t,
        unknown: cython.Py_ssize_t,
        size: cython.Py_ssize_t,
    ) -> cython.Py_ssize_t:
        number: cython.longlong = self.read(0, self.digits)
        total: cython.double = table[unknown * width + size]
        error: cython.double = _error(self.starts[unknown + 1] - self.starts[unknown])
        low: cython.double = total * (number * self.resolution - error)
        high: cython.double = total * ((number + 1) * self.resolution + error)
        reached: cython.double = 0
        term: cython.Py_ssize_t
        for term in range(self.starts[unknown], self.starts[unknown + 1]):
            if self.sizes[term] <= size:
                left: cython.Py_ssize_t = size - self.sizes[term]
                reached += self.chances[term] * table[sources[term] * width + left]
            if reached > low:
                return term if reached > high else self.referee.term_of_size(number, unknown, size)
        return _FAILURE

    @cython.cfunc
    def split(
        self,
        table: cython.double[::1],
        width: cython.Py_ssize_t,
        term: cython.Py_ssize_t,
        size: cython.Py_ssize_t,
        total: cython.double,
    ) -> cython.Py_ssize_t:
        """Return the size of the first part. From both ends in turn, a derivation takes n log n."""
        number: cython.longlong = self.read(0, self.digits)
        low: cython.double = total * (number * self.resolution - _error(size))
        high: cython.double = total * ((number + 1) * self.resolution + _error(size))
        a: cython.Py_ssize_t = self.firsts[term] * width
        b: cython.Py_ssize_t = self.seconds[term] * width + size
        reached: cython.double = 0
        step: cython.Py_ssize_t
        for step in range(size + 1):
            first: cython.Py_ssize_t = size - (step >> 1) if step & 1 else step >> 1
            reached += table[a + first] * table[b - first]
            if reached > low:
                return first if reached > high else self.referee.split(number, term, size)
        return _FAILURE

    @cython.boundscheck(False)
    def between(
        self,
        guide: cython.int[::1],
        growths: cython.longlong[::1],
        low: cython.longlong,
        high: cython.longlong,
        steps: cython.longlong,
    ) -> bool:
        """
        Draw freely until a derivation has a size from ``low`` to ``high``, or ``steps`` are spent.

        ``guide`` has, for each nonterminal and first byte, the term if that settles it, or else -1.
        ``growths`` has what each term adds to the least size that the derivation can come to.
        """
        firsts: cython.int[::1] = self.firsts
        seconds: cython.int[::1] = self.seconds
        terms: cython.int[::1] = self.terms
        room: cython.Py_ssize_t = len(terms)
        storage = ONE_INT * (room + 2)  # each term adds at most one to the stack
        pending: cython.int[::1] = storage
        root: cython.int = self.grammar.root
        least: cython.longlong = self.grammar.least[root]
        while steps > 0:  # an attempt is never cut short, since that would favour some
            size: cython.longlong = least
            length: cython.Py_ssize_t = 0
            depth: cython.Py_ssize_t = 1
            pending[0] = root
            while depth and size <= high:
                if length == room:
                    self.grow()
                    terms, room = self.terms, 2 * room
                    pending = storage = storage * 2
                if self.used == len(self.stock):
                    self.restock()
                byte: cython.int = self.stock[self.used]
                self.used += 1
                unknown: cython.Py_ssize_t = pending[depth - 1]
                term: cython.Py_ssize_t = guide[256 * unknown + byte]
                if term < 0:
                    term = self.free_term(unknown, byte)
                    if term == _FAILURE:
                        break
                terms[length] = term
                length += 1
                size += growths[term]
                # With no branch, which the processor could not foresee.
                pending[depth - 1] = seconds[term]
                depth -= seconds[term] < 0
                pending[depth] = firsts[term]
                depth += firsts[term] >= 0
            if not depth and low <= size <= high:
                self.length = length
                return True
            steps -= length + 1
        return False

    @cython.cfunc
    def free_term(self, unknown: cython.Py_ssize_t, byte: cython.int) -> cython.Py_ssize_t:
        number: cython.longlong = self.read(byte, self.digits - 1)
        error: cython.double = _error(self.starts[unknown + 1] - self.starts[unknown])
        reached: cython.double = 0
        term: cython.Py_ssize_t
        for term in range(self.starts[unknown], self.starts[unknown + 1]):
            reached += self.chances[term]
            if reached > number * self.resolution - error:
                is_sure: cython.bint = reached > (number + 1) * self.resolution + error
                return term if is_sure else self.referee.free_term(number, unknown)
        return _FAILURE

    def word(self, befores: list, afters: list) -> bytes:
        """Return the word of the derivation, given what each term has around its parts."""
        most: cython.Py_ssize_t = 0
        index: cython.Py_ssize_t
        for index in range(self.length):
            most += len(befores[self.terms[index]]) + len(afters[self.terms[index]])
        word: bytearray = bytearray(most)
        opened: cython.int[::1] = ONE_INT * self.length
        missing: cython.longlong[::1] = ONE_LONG * self.length
        depth: cython.Py_ssize_t = 0
        end: cython.Py_ssize_t = 0
        for index in range(self.length):
            term: cython.int = self.terms[index]
            end = _write(word, end, befores[term])
            opened[depth] = term
            missing[depth] = (self.firsts[term] >= 0) + (self.seconds[term] >= 0)
            depth += 1
            while depth and not missing[depth - 1]:
                depth -= 1
                end = _write(word, end, afters[opened[depth]])
                if depth:
                    missing[depth - 1] -= 1
        return bytes(word)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _error(terms: cython.Py_ssize_t) -> cython.double:
    """Return a bound on the relative error of a sum of so many products, and of a comparison."""
    return (terms + 8) / 2.0**51


@cython.cfunc
def _write(word: bytearray, end: cython.Py_ssize_t, piece: bytes) -> cython.Py_ssize_t:
    symbol: cython.uchar
    for symbol in piece:
        word[end] = symbol
        end += 1
    return end
