"""Equations between series whose arguments change from level to level, such as q-equations."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from math import prod
from operator import add, sub
from typing import NamedTuple

from flint import fmpz_mpoly

from sage_schroder.algebra.polynomials import (
    GuardedArithmetic,
    Monomials,
    integer_context,
    monomials,
)
from sage_schroder.notation.writing import Notation
from sage_schroder.support.arguments import quote

SIZES = "ijklmn"
"""The letters for the sizes of the parts."""

Exponent = dict[tuple[int, ...], int]
"""A polynomial in the sizes of the parts: each key lists the parts whose sizes are multiplied."""

Powers = dict[str, Exponent]
"""A monomial: the exponent of x, and of each other variable."""


class FunctionalTerm(NamedTuple):
    """
    A ``weight`` times some series, each with its name and its arguments, of which x is the first.

    If some exponent has a size, the term is a sum over the sizes of the parts.
    """

    weight: Powers
    parts: list[tuple[str, list[Powers]]]

    def _has_sizes(self) -> bool:
        found = [self.weight, *(powers for _, arguments in self.parts for powers in arguments)]
        return any(sizes for powers in found for exponent in powers.values() for sizes in exponent)

    def written(self, notation: Notation) -> str:
        """Return the term. In a sum, ``A[i]`` is the coefficient of `x^i` in A."""
        weight, by_size, factors = self.weight, self._has_sizes(), []
        for letter, (name, arguments) in zip(SIZES * len(self.parts), self.parts, strict=False):
            listed = ", ".join(_monomial(a, notation) or "1" for a in arguments[by_size:])
            series = notation.indexed(name, letter) if by_size else notation.name(name)
            factors.append(f"{series}({listed})")
        if by_size:
            weight = weight | {"x": {(i,): 1 for i in range(len(factors))} | weight["x"]}
        text = notation.times.join(filter(None, [_monomial(weight, notation), *factors])) or "1"
        return notation.sum_over(text, ", ".join(SIZES[: len(factors)])) if by_size else text


def _monomial(powers: Powers, notation: Notation) -> str:
    factors = []
    for name, exponent in powers.items():
        summands = [
            summand
            for sizes, c in exponent.items()
            if c
            for summand in notation.multiple([str(c)], notation.times.join(SIZES[i] for i in sizes))
        ]
        if summands:
            base, text = notation.name(name), notation.sum(summands)
            factors.append(base if text == "1" else notation.raised_to_sum(base, text))
    return notation.times.join(factors)


class SeriesDefinition(NamedTuple):
    """A series in x and some ``variables``, as a sum of ``terms``, of sizes from ``least`` on."""

    variables: Sequence[str]
    terms: list[FunctionalTerm]
    least: int


FunctionalSystem = dict[str, SeriesDefinition]
"""The series by their names. F is the one that is asked for."""


def lines(system: FunctionalSystem, notation: Notation) -> list[str]:
    """Return an equation for each series."""
    return [
        f"{notation.name(name)}({', '.join(map(notation.name, ['x', *variables]))}) = "
        + notation.sum(term.written(notation) for term in terms)
        for name, (variables, terms, _) in system.items()
    ]


class _Shifted(NamedTuple):
    """A polynomial times the monomial with the exponents ``shift``, which may be negative."""

    polynomial: fmpz_mpoly
    shift: tuple[int, ...]

    @classmethod
    def of(cls, terms: Monomials, variables: int) -> "_Shifted":
        shift = tuple(map(min, zip(*terms, strict=True))) or (0,) * variables
        lifted = {(0, *map(sub, e, shift)): c for e, c in terms.items()}
        return cls(integer_context(1 + variables).from_dict(lifted), shift)

    def monomials(self) -> Monomials:
        return {
            tuple(map(add, e[1:], self.shift)): c for e, c in monomials(self.polynomial).items()
        }

    def plus(self, other: "_Shifted") -> "_Shifted":
        if not self.polynomial:
            return other
        shift, term = tuple(map(min, self.shift, other.shift)), self.polynomial.context().term
        a, b = (p * term(1, (0, *map(sub, own, shift))) for p, own in (self, other))
        return _Shifted(a + b, shift)


class _Expansion:
    """The coefficients of the series of a system, each found when it is first needed."""

    def __init__(self, system: FunctionalSystem, arithmetic: GuardedArithmetic) -> None:
        self.system, self.arithmetic = system, arithmetic
        self._known: dict[tuple[str, int], _Shifted] = {}

    def coefficient(self, name: str, n: int) -> _Shifted:
        """Return that of x^n. Ask for the sizes in order, so that the recursion stays shallow."""
        if (name, n) not in self._known:
            variables, terms, _ = self.system[name]
            values = (
                self._value(term, sizes, variables)
                for term in terms
                for sizes in self._sizes([part for part, _ in term.parts], n - term.weight["x"][()])
            )
            total = reduce(_Shifted.plus, values, _Shifted.of({}, len(variables)))
            self.arithmetic.keep([total.polynomial])
            self._known[name, n] = total
        return self._known[name, n]

    def _sizes(self, parts: Sequence[str], total: int) -> Iterator[tuple[int, ...]]:
        """Yield the ways to share a size among some parts."""
        least = [self.system[part].least for part in parts]
        if len(parts) > 1:
            for size in range(least[0], total - sum(least[1:]) + 1):
                yield from ((size, *rest) for rest in self._sizes(parts[1:], total - size))
        elif total >= least[0] if parts else total == 0:
            yield (total,) if parts else ()

    def _value(
        self, term: FunctionalTerm, sizes: Sequence[int], variables: Sequence[str]
    ) -> _Shifted:
        def exponents(powers: Powers) -> list[int]:
            return [
                sum(c * prod(sizes[i] for i in at) for at, c in powers.get(name, {}).items())
                for name in variables
            ]

        value = _Shifted.of({tuple(exponents(term.weight)): 1}, len(variables))
        for (part, arguments), size in zip(term.parts, sizes, strict=True):
            for_x, *others = map(exponents, arguments)
            factor = _substituted(self.coefficient(part, size), others, len(variables))
            shift = (
                a + b + size * c for a, b, c in zip(value.shift, factor.shift, for_x, strict=True)
            )
            value = _Shifted(
                self.arithmetic.times(value.polynomial, factor.polynomial), tuple(shift)
            )
        return value


def _substituted(value: _Shifted, arguments: Sequence[Sequence[int]], variables: int) -> _Shifted:
    """Put a monomial, given by its exponents, for each variable."""
    columns = [[argument[i] for argument in arguments] for i in range(variables)]

    def moved(exponents: Sequence[int]) -> tuple[int, ...]:
        return tuple(sum(map(prod, zip(exponents, column, strict=True))) for column in columns)

    if all(e >= 0 for argument in arguments for e in argument):
        context = integer_context(1 + variables)
        images = [context.term(1, (0, *argument)) for argument in arguments]
        if images != list(value.polynomial.context().gens()[1:]) or len(images) != variables:
            composed = value.polynomial.compose(context.gen(0), *images, ctx=context)
            return _Shifted(composed, moved(value.shift))
        return value
    terms: Monomials = defaultdict(int)
    for exponents, c in value.monomials().items():
        terms[moved(exponents)] += c
    return _Shifted.of(terms, variables)


def first_coefficients(system: FunctionalSystem, m: int) -> list[Monomials]:
    """Return the first m coefficients of F."""
    arithmetic = GuardedArithmetic(f"finding {quote(m)} terms")
    expansion = _Expansion(system, arithmetic)
    found = []
    for n in arithmetic.foreseen(range(m)):
        found.append(expansion.coefficient("F", n).monomials())
        arithmetic.budget.keep(400 * len(found[-1]))
    return found
