"""
The continued fractions of Stieltjes and Jacobi, over the rational functions in some parameters.

The coefficients of either kind are one sequence, in the order in which the terms determine them:
a1, a2, ... of 1/(1 - a1 x/(1 - a2 x/...)), or b0, l1, b1, ... of 1/(1 - b0 x - l1 x^2/(1 - ...)).
"""

from collections.abc import Iterator, Sequence

from flint import fmpz_mpoly

from sage_schroder.algebra.polynomials import (
    GuardedArithmetic,
    Monomials,
    integer_context,
    monomials,
)

LowestTerms = tuple[Monomials, Monomials]
"""A numerator and a denominator in lowest terms. The leading term of the second is positive."""

_Homography = tuple[fmpz_mpoly, fmpz_mpoly, fmpz_mpoly, fmpz_mpoly]
"""(a, b, c, d) takes T to (aT + b)/(cT + d)."""


class NoFraction(ValueError):
    """A level has the numerator 0, though the series goes on."""


def expansion(terms: Sequence[Monomials], kind: str) -> Iterator[LowestTerms]:
    r"""
    Yield the coefficients for a series divided by its first term: one for each of the other terms.

    They stop early if the fraction ends, as far as the terms show.

    ALGORITHM:

    That of Euler and Viscovatov, as in Sokal, "A simple algorithm for expanding a power series as
    a continued fraction", 2023. The tails are the quotients of consecutive series that begin with
    1, each of which is kept as a multiple with no denominator and no common factor.

    EXAMPLES::

        sage: from sage_schroder.algebra.continued_fractions import expansion
        sage: terms = [{(): int(factorial(n))} for n in range(6)]
        sage: [above[()] for above, _ in expansion(terms, "S")]
        [1, 1, 2, 2, 3]
    """
    arithmetic = GuardedArithmetic("this continued fraction")
    context = integer_context(1 + len(max(terms[0])))
    x, times = context.gen(0), arithmetic.times

    def first(series: fmpz_mpoly) -> fmpz_mpoly:
        return series.subs({0: 0})

    def quotient(above: fmpz_mpoly, below: fmpz_mpoly) -> LowestTerms:
        pair = arithmetic.primitive([above, below])
        sign = 1 if pair[1].leading_coefficient() > 0 else -1
        above_, below_ = ({e[1:]: sign * c for e, c in monomials(p).items()} for p in pair)
        return above_, below_

    earlier = context.constant(1)
    series = context.from_dict({(n, *e): c for n, p in enumerate(terms) for e, c in p.items()})
    for done in arithmetic.foreseen(range(len(terms) - 1)):
        known = x ** (len(terms) - 1 - done)
        if kind == "S" or done % 2 == 0:
            rest = (times(series, first(earlier)) - times(earlier, first(series))) // x % known
            below = times(first(earlier), first(series))
        else:  # take away b x times the series
            rest = (times(rest, first(series)) - times(series, first(rest))) // x % known
            below = times(below, first(series))
        if kind == "S" or done % 2:
            if not rest:
                return
            if not first(rest):
                name = f"a{done + 1}" if kind == "S" else f"l{(done + 1) // 2}"
                raise NoFraction(
                    f"these terms have no {kind}-fraction: {name} is 0, which would end it, but "
                    "they go on otherwise" + ('; try kind="J"' if kind == "S" else "")
                )
            earlier, series = series, arithmetic.primitive([first(rest), rest])[1]
        yield quotient(first(rest), below)


def periods(sequence: Sequence[LowestTerms], kind: str) -> Iterator[tuple[int, int]]:
    """Yield each start and period that the coefficients suggest, in whole levels, least first."""
    width = 1 if kind == "S" else 2
    for end in range(width, len(sequence), width):
        for start in reversed(range(0, end, width)):
            if sequence[end:] == sequence[start : start + len(sequence) - end]:
                yield start, end - start


def equation_of(
    factor: LowestTerms,
    shift: int,
    head: Sequence[LowestTerms],
    cycle: Sequence[LowestTerms],
    kind: str,
) -> Monomials:
    """
    Return a polynomial in F, x and the parameters that has a periodic fraction as a root.

    That is ``factor`` times x^shift times the fraction with the coefficients ``head`` and then
    ``cycle`` for ever, or with no others if that is empty.
    """
    arithmetic = GuardedArithmetic("the equation of this continued fraction")
    context = integer_context(2 + len(max(factor[1])))
    (F, x, *_), zero = context.gens(), context.constant(0)
    dot, times = arithmetic.dot, arithmetic.times

    def lifted(quotient: LowestTerms) -> list[fmpz_mpoly]:
        return [context.from_dict({(0, 0, *e): c for e, c in p.items()}) for p in quotient]

    def composed(outer: _Homography, coefficients: Sequence[LowestTerms]) -> _Homography:
        """A level takes its tail T to 1/(1 - (p/q) x - (r/s) T)."""
        values = list(map(lifted, coefficients))
        if kind == "S":
            levels = [(zero, zero + 1, r * x, s) for r, s in values]
        else:
            values += [[zero, zero + 1]] * (len(values) % 2)
            pairs = zip(values[::2], values[1::2], strict=True)
            levels = [(p, q, r * x**2, s) for (p, q), (r, s) in pairs]
        a, b, c, d = outer
        for p, q, r, s in levels:
            left, right = -times(r, q), [times(q, s), times(q - p * x, s)]
            a, b, c, d = times(b, left), dot([a, b], right), times(d, left), dot([c, d], right)
        return a, b, c, d

    above, below = lifted(factor)
    a, b, c, d = composed((above * x**shift, zero, zero, below), head)
    if not cycle:  # the last tail is 1, or has the factor 0
        return monomials((c + d) * F - (a + b))
    top, bottom = d * F - b, a - c * F  # the tail is their quotient, and the cycle fixes it
    a, b, c, d = composed((zero + 1, zero, zero, zero + 1), cycle)
    squares = [times(top, top), times(top, bottom), times(bottom, bottom)]
    return monomials(dot([c, d - a, -b], squares))
