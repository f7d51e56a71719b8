"""The routes that a grammar offers on a class: a separable one, or one with few simple members."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple, cast

from sage.combinat.permutation import Permutation
from sage.rings.rational import Rational

from sage_schroder.algebra.systems import System
from sage_schroder.families.classes import inflations
from sage_schroder.families.classes.avoidance import Basis, places_of, split
from sage_schroder.families.classes.simples import class_grammar
from sage_schroder.families.permutations.parents import PERMUTATIONS, SeparablePermutations
from sage_schroder.grammars.grammar import Grammar
from sage_schroder.grammars.language import Language
from sage_schroder.grammars.sampling.specification import Specification
from sage_schroder.sets.family import Family
from sage_schroder.sets.grammar_family import GrammarEngine, GrammarFamily
from sage_schroder.sets.routes import (
    QUICK,
    Answer,
    Choice,
    Conditions,
    Counts,
    Engine,
    Products,
    Route,
    Sampler,
)
from sage_schroder.statistics.named import Function, is_built_in
from sage_schroder.support.budget import Cost

_ROUTE = "the grammar of its simple permutations"


@lru_cache(maxsize=512)
def is_separable(basis: Basis) -> bool:
    """Return whether a class has only separable permutations."""
    simples = (1, 3, 0, 2), (2, 0, 3, 1)
    return all(any(places_of(w, pattern) is not None for pattern in basis) for w in simples)


class _Inflations(GrammarFamily):
    """The derivations of a class's grammar. It has no sets, and serves only its engine."""

    def __init__(self, grammar: Grammar) -> None:
        engines = [GrammarEngine(self)]
        Family.__init__(self, "Permutations", "length", Permutation, engines, inflations.TABLE)
        self.grammar = grammar

    def parse(self, x: object, largest: int | None) -> Permutation:
        return Permutation(x)

    def from_code(self, code: bytes) -> list[int]:
        return inflations.inflated(self.grammar, code)


class _Decomposition(NamedTuple):
    """A class as the elements of a family with a grammar that meet some conditions."""

    family: GrammarFamily
    conditions: Conditions


@lru_cache(maxsize=512)
def _decomposition(basis: Basis) -> _Decomposition | None:
    if is_separable(basis):
        patterns = [[entry + 1 for entry in pattern] for pattern in basis]
        return _Decomposition(PERMUTATIONS, SeparablePermutations(avoiding=patterns).conditions)
    grammar = class_grammar(basis)
    return _Decomposition(_Inflations(grammar), ()) if grammar else None


def _routes(
    conditions: Conditions,
    statistics: Sequence[Function],
    offered: Callable[[Engine, Conditions], Iterable[Route[Answer]]],
) -> Iterator[Route[Answer]]:
    def offers() -> Iterator[Route[Answer]]:
        if found := _decomposition(basis):
            for engine in found.family.engines:
                yield from offered(engine, found.conditions + others)

    listed = cache(lambda: list(offers()))

    def forecast() -> Cost | None:
        return Choice(lambda: _ROUTE, listed()).plan().cost if listed() else None

    basis, others = split(conditions)
    if all(map(is_built_in, [*statistics, *(condition.statistic for condition in others)])):
        if is_separable(basis):
            yield from offers()
        else:  # the search for a grammar waits until an automaton has proved slow
            run = lambda: Choice(lambda: _ROUTE, listed()).answer()  # noqa: E731
            yield Route(_ROUTE, run, Cost(QUICK / 2), forecast)


def _sampler(words: Language) -> Sampler:
    return words.sample


class DecompositionEngine(Engine):
    """Its grammars are not in lexicographic order, so it has all but ranks."""

    def __init__(self, code_of: Callable[[list[int]], bytes]) -> None:
        self.code_of = code_of

    def _recoded(self, conditions: Conditions, code: bytes) -> bytes:
        family = cast(_Decomposition, _decomposition(split(conditions)[0])).family
        return self.code_of(list(family.from_code(code)))

    def count(self, n: int, conditions: Conditions) -> Iterator[Route[int]]:
        def counts(engine: Engine, kept: Conditions) -> Iterator[Route[int]]:
            yield from engine.count(n, kept)
            yield from (r.then(lambda words: words.cardinality()) for r in engine.language(n, kept))

        return _routes(conditions, (), counts)

    def counts(self, n: int, conditions: Conditions) -> Iterator[Route[Sequence[int]]]:
        return _routes(conditions, (), lambda engine, kept: engine.counts(n, kept))

    def distribution(
        self, n: int, conditions: Conditions, statistics: Sequence[Function]
    ) -> Iterator[Route[Counts]]:
        return _routes(conditions, statistics, lambda e, kept: e.distribution(n, kept, statistics))

    def moments(
        self, n: int, conditions: Conditions, statistics: Sequence[Function], products: Products
    ) -> Iterator[Route[Sequence[Rational]]]:
        return _routes(
            conditions, statistics, lambda e, kept: e.moments(n, kept, statistics, products)
        )

    def system(
        self, conditions: Conditions, statistics: Sequence[Function], names: Sequence[str]
    ) -> Iterator[Route[System]]:
        return _routes(conditions, statistics, lambda e, kept: e.system(kept, statistics, names))

    def specification(
        self, conditions: Conditions, statistics: Sequence[Function]
    ) -> Iterator[Route[Specification]]:
        def recoded(inner: Specification) -> Specification:
            return Specification(inner.system, lambda w: self._recoded(conditions, inner.decode(w)))

        routes = _routes(conditions, statistics, lambda e, kept: e.specification(kept, statistics))
        return (route.then(recoded) for route in routes)

    def samplers(self, n: int, conditions: Conditions) -> Iterator[Route[Sampler]]:
        def samplers(engine: Engine, kept: Conditions) -> Iterator[Route[Sampler]]:
            yield from engine.samplers(n, kept)
            yield from (r.then(_sampler) for r in engine.language(n, kept))

        def recoded(draw: Sampler) -> Sampler:
            return lambda random: self._recoded(conditions, draw(random))

        return (route.then(recoded) for route in _routes(conditions, (), samplers))
