"""What a sampler needs to know of a set, and the weighted grammar that it makes of that."""

from array import array
from collections import Counter
from collections.abc import Callable, Sequence
from graphlib import TopologicalSorter
from itertools import accumulate
from math import prod
from random import Random
from typing import NamedTuple

from flint import fmpq

from sage_schroder.algebra.systems import (
    System,
    Term,
    components,
    greatest_size,
    least_sizes,
    trimmed,
    with_two_parts,
)
from sage_schroder.support.budget import afford, operations

NO_PART = -1


class Specification(NamedTuple):
    """
    A system with positive coefficients that counts a set, with a mark for each weighted statistic.

    A derivation spells a word, by the ``before`` and ``after`` of its terms, and ``decode`` turns
    that into the code of an object. Where a word stands for several objects, as many as its
    coefficient, ``resolve`` first draws the word of one of them.
    """

    system: System
    decode: Callable[[bytes], bytes]
    resolve: Callable[[bytes, Random], bytes] = lambda word, random: word


class WeightedGrammar:
    r"""
    The derivations of a system up to the size ``largest``, with a positive weight for each mark.

    Its nonterminals are numbered by strongly connected components, each after those that it needs,
    so the ``root`` is the last. The terms of u go from ``starts[u]`` to ``starts[u + 1]``.
    A term has a weight, a size, and a first and a second part, either of which may be ``NO_PART``.

    EXAMPLES::

        sage: from flint import fmpq
        sage: from sage_schroder import SchroderPaths
        sage: from sage_schroder.grammars.sampling.specification import WeightedGrammar
        sage: grammar = WeightedGrammar(SchroderPaths().system(), [], 100r)
        sage: [(term.before, len(term.parts)) for term in grammar.terms]
        [(b'D', 0), (b'H', 1), (b'U', 2), (b'D', 0), (b'H', 1), (b'U', 2)]
    """

    def __init__(self, system: System, weights: Sequence[fmpq], largest: int) -> None:
        small = [[term for term in terms if term.size <= largest] for terms in system.equations]
        system = _simplified(trimmed(with_two_parts(System(small, system.marks))))
        groups, least = list(components(system)), least_sizes(system)
        order = [unknown for group in groups for unknown in group]
        numbers = {unknown: number for number, unknown in enumerate(order)}
        self.root, self.greatest = len(order) - 1, greatest_size(system)
        self.least = [min(least.get(unknown, largest + 1), largest + 1) for unknown in order]
        """The least size of each nonterminal, or one past the largest."""
        self.component_starts = array("i", accumulate(map(len, groups), initial=0))
        self.starts = array("i", accumulate((len(system.equations[u]) for u in order), initial=0))
        self.heads = [numbers[u] for u in order for _ in system.equations[u]]
        self.terms = [
            term._replace(parts=tuple(numbers[part] for part in term.parts))
            for unknown in order
            for term in system.equations[unknown]
        ]
        self.sizes = array("q", (term.size for term in self.terms))
        self.firsts = array("i", ((*term.parts, NO_PART)[0] for term in self.terms))
        self.seconds = array("i", ((*term.parts, NO_PART, NO_PART)[1] for term in self.terms))
        heights = [max(weight.p, weight.q).bit_length() for weight in weights]
        bits = sum(abs(e) * h for t in self.terms for e, h in zip(t.marks, heights, strict=True))
        afford("the powers of the weights", operations(100 * bits), bits)
        self.weights: list[fmpq] = [
            prod(map(pow, weights, term.marks), start=fmpq(term.coefficient)) for term in self.terms
        ]


def _simplified(system: System) -> System:
    """Return a system that spells the same words in fewer steps, and with fewer products."""
    equations = [[_without_constants(t, system) for t in terms] for terms in system.equations]
    uses = Counter(part for terms in equations for term in terms for part in term.parts)

    def is_link(term: Term) -> bool:
        return len(term.parts) == 1 and not term.size

    links = {u: [t.parts[0] for t in terms if is_link(t)] for u, terms in enumerate(equations)}
    for unknown in TopologicalSorter(links).static_order():
        terms = []
        for term in equations[unknown]:
            if is_link(term) and (uses[term.parts[0]] == 1 or len(equations[term.parts[0]]) <= 2):
                terms += [_around(term, inner) for inner in equations[term.parts[0]]]
            else:
                terms.append(term)
        equations[unknown] = terms
    return System(equations, system.marks)


def _without_constants(term: Term, system: System) -> Term:
    """Take into a product of two parts one that has a single derivation, of a single term."""
    for place, part in enumerate(term.parts if len(term.parts) == 2 else ()):
        [constant, *others] = system.equations[part]
        if not (others or constant.parts):
            word = constant.before + constant.after
            before, after = (b"", word) if place else (word, b"")
            rest = (term.parts[1 - place],)
            return _around(term, constant._replace(parts=rest, before=before, after=after))
    return term


def _around(outer: Term, inner: Term) -> Term:
    """Return a term with another in the place of its parts."""
    return Term(
        outer.size + inner.size,
        tuple(a + b for a, b in zip(outer.marks, inner.marks, strict=True)),
        inner.parts,
        outer.coefficient * inner.coefficient,
        outer.before + inner.before,
        inner.after + outer.after,
    )
