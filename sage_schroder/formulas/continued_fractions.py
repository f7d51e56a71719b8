"""A continued fraction as a result: its coefficients, and how far they are known."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from itertools import chain, cycle, islice
from operator import sub
from typing import NamedTuple, SupportsIndex

from sage.rings.fraction_field_element import FractionFieldElement
from sage.structure.element import RingElement

from sage_schroder.algebra.branches import FirstTermsError
from sage_schroder.algebra.continued_fractions import LowestTerms, equation_of, expansion, periods
from sage_schroder.algebra.polynomials import LaurentMonomials, Monomials
from sage_schroder.formulas.equations import Equation
from sage_schroder.formulas.notation import LATEX, Formula, Notation, frozen, sage_polynomials
from sage_schroder.formulas.polynomial_terms import PolynomialTerms, in_integers
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import natural, quote
from sage_schroder.support.budget import afford

_PRINTED, _TYPESET_LEVELS = 8, 4


class Standing(NamedTuple):
    """
    The ``terms`` that gave a fraction, and whether these ``are_guessed``.

    If an equation shows that it repeats, it has a ``period`` after ``start`` coefficients, and else
    ``None``. The period 0 says that it ends there.
    """

    terms: int
    are_guessed: bool = False
    start: int = 0
    period: int | None = None


@stored_name("lab.ContinuedFraction")
class ContinuedFraction(Formula):
    r"""
    What :func:`~sage_schroder.lab.continued_fraction` returns. Its LaTeX shows the first levels.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: latex(lab.continued_fraction([3, 3, 6]))
        \cfrac{3}{1 - \cfrac{x}{1 - \cfrac{x}{\ddots}}}\text{ (checked on 3 terms)}
    """

    def __init__(
        self,
        kind: str,
        factor: LowestTerms,
        shift: int,
        sequence: Sequence[LowestTerms],
        names: Sequence[str],
        standing: Sequence[int | None],
    ) -> None:
        self._kind, self._factor, self._shift, self._names = kind, factor, shift, tuple(names)
        self._sequence, self._standing = list(sequence), Standing._make(standing)
        self._proved = self._standing.period is not None and not self._standing.are_guessed
        self._width = 1 if kind == "S" else 2

    def __reduce__(self) -> tuple[object, ...]:
        data = self._kind, self._factor, self._shift, self._sequence, self._names
        return stored_as("lab.ContinuedFraction", *data, tuple(self._standing))

    def _key(self) -> Hashable:
        polynomials = frozen(chain(self._factor, *self._sequence))
        return self._kind, self._shift, polynomials, self._names, self._standing

    def _ends(self) -> bool:
        return len(self._sequence) < self._standing.terms - 1

    def _first(self, count: int) -> list[LowestTerms]:
        _, _, start, period = self._standing
        repeated = cycle(self._sequence[start : start + (period or 0)])
        head = self._sequence[:start] if period else self._sequence
        return list(islice(chain(head, repeated), count))

    def _summands(self, quotient: LowestTerms, notation: Notation) -> list[str]:
        if (polynomial := as_laurent(quotient)) is not None:
            return notation.summands(polynomial, self._names)
        above, below = (notation.summands(p, self._names) for p in quotient)
        return [notation.fraction(above, below)]

    def _times_x(self, quotient: LowestTerms, exponent: int, notation: Notation) -> list[str]:
        x = next(name for name in ("x", "z", "x0", "z0", "size") if name not in self._names)
        return notation.multiple(self._summands(quotient, notation), notation.power(x, exponent))

    def _written(self, notation: Notation) -> str:
        terms, are_guessed, start, period = self._standing
        if period is None:
            remark = f"checked on {terms} {'guessed ' * are_guessed}term{'s' * (terms > 1)}"
        else:
            remark = "guessed" if are_guessed else "proved"
            remark += f", with the period {period // self._width}" if period else ", and it ends"
            levels = start // self._width
            remark += f" after {levels} level{'s' * (levels > 1)}" if period and start else ""
        body = self._nested(notation) if notation is LATEX else self._listed(notation)
        return body + notation.words(f" ({remark})")

    def _listed(self, notation: Notation) -> str:
        _, _, start, period = self._standing
        count = max(start + period + max(period, 2 * self._width), 4) if period else _PRINTED
        values = [notation.sum(self._summands(q, notation)) for q in self._first(count)]
        dots = [] if self._ends() and len(self._sequence) <= count else [notation.dots]
        rows = {"a": values} if self._kind == "S" else {"b": values[::2], "l": values[1::2]}
        lists = " and ".join(f"{n} = {', '.join(row + dots) or 0}" for n, row in rows.items())
        factor = notation.factor(self._times_x(self._factor, self._shift, notation))
        return (
            f"{'' if factor == '1' else f'{factor} times the '}{self._kind}-fraction with {lists}"
        )

    def _nested(self, notation: Notation) -> str:
        shown = self._first(_TYPESET_LEVELS * self._width)
        numerators = [self._times_x(self._factor, self._shift, notation)]
        numerators += [
            self._times_x(q, self._width, notation) for q in shown[self._width - 1 :: self._width]
        ]
        linear = shown[::2] if self._kind == "J" else []
        has_all = self._ends() and len(shown) == len(self._sequence)
        tail = [] if has_all else [r"\ddots"]
        for level, numerator in reversed(list(enumerate(numerators))):
            subtracted = self._times_x(linear[level], 1, notation) if level < len(linear) else []
            if tail == [r"\ddots"] and level >= len(linear):
                below = tail
            else:
                below = ["1", *map(_negated, subtracted + tail)]
            if below != ["1"] or not level:
                numerator = [rf"\cfrac{{{notation.sum(numerator)}}}{{{notation.sum(below)}}}"]
            tail = numerator
        return tail[0]

    def _elements(self, quotients: Sequence[LowestTerms]) -> list[RingElement]:
        """Return them in one ring, which is a field of fractions only if it must be."""
        polynomials = [p for p in map(as_laurent, quotients) if p is not None]
        if len(polynomials) == len(quotients) and min(chain([0], *chain(*polynomials))) == 0:
            return sage_polynomials(polynomials, self._names)
        parts = sage_polynomials(list(chain(*quotients)), self._names)
        field = parts[0].parent().fraction_field()
        return [
            FractionFieldElement(field, above, below, coerce=False, reduce=False)
            for above, below in zip(parts[::2], parts[1::2], strict=True)
        ]

    def coefficients(
        self, levels: SupportsIndex | None = None
    ) -> list[RingElement] | tuple[list[RingElement], list[RingElement]]:
        r"""
        Return ``[a1, a2, ...]``, or ``([b0, b1, ...], [l1, l2, ...])`` for a J-fraction.

        These are all that the terms gave, or those of so many ``levels``. A fraction that ends
        stops before its first numerator that is 0.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths, lab
            sage: lab.continued_fraction(SchroderPaths(), kind="J").coefficients(4)
            ([2, 3, 3, 3], [2, 2, 2, 2])
        """
        count = len(self._sequence)
        if levels is not None:
            count = self._width * natural(levels, "the number of levels")
            if self._standing.period:
                afford(f"a list of {quote(count)} coefficients", count // 10**5, 500 * count)
            elif count > len(self._sequence) and not self._ends():
                terms = self._standing.terms
                raise ValueError(f"{levels} levels need {quote(count + 1)} terms, not {terms}")
        values = self._elements(
            self._first(count if self._standing.period else min(count, len(self._sequence)))
        )
        return values if self._kind == "S" else (values[::2], values[1::2])

    def leading_term(self) -> tuple[RingElement, int]:
        r"""
        Return c and k, where the series is `c x^k` times the fraction.

        EXAMPLES::

            sage: from sage_schroder import lab
            sage: lab.continued_fraction([0, 2, 2, 4, 10]).leading_term()
            (2, 1)
        """
        return self._elements([self._factor])[0], self._shift

    def period(self) -> tuple[int, int] | None:
        r"""
        Return after how many levels the fraction repeats, and its period, if an equation shows it.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths, lab
            sage: lab.continued_fraction(SchroderPaths(), "number_of_hills", kind="J").period()
            (1, 1)
        """
        _, _, start, period = self._standing
        return (start // self._width, period // self._width) if period else None

    def is_nonnegative(self) -> bool:
        r"""
        Return whether the leading term and all known coefficients are sums of positive monomials.

        EXAMPLES::

            sage: from sage_schroder import lab
            sage: lab.continued_fraction([1, 1, 2, 5, 15, 52]).is_nonnegative()
            True
        """
        return all(map(is_nonnegative, [self._factor, *self._sequence]))


def _negated(summand: str) -> str:
    return summand[1:] if summand.startswith("-") else f"-{summand}"


def as_laurent(quotient: LowestTerms) -> LaurentMonomials | None:
    """Return a quotient whose denominator has one term as a Laurent polynomial."""
    above, below = quotient
    if len(below) > 1:
        return None
    ((lowest, divisor),) = below.items()
    return {
        tuple(map(sub, e, lowest)): Fraction(c, divisor) if c % divisor else c // divisor
        for e, c in above.items()
    }


def is_nonnegative(quotient: LowestTerms) -> bool:
    """Return whether this is a Laurent polynomial with no negative coefficient."""
    return len(quotient[1]) == 1 and all(c > 0 for c in quotient[0].values())


def expanded(
    terms: PolynomialTerms, kind: str, equation: Equation | None, are_guessed: bool
) -> ContinuedFraction:
    """
    Return the fraction of some terms, which are the first of the series of any ``equation``.

    ALGORITHM:

    A periodic fraction is a root of a quadratic polynomial, and begins with the terms. If these
    single out a root that has the given equation, then the fraction is its series.
    """
    zeros = next((n for n, term in enumerate(terms.values) if term), None)
    if zeros is None:
        raise ValueError("a continued fraction needs a term that is not 0")
    values, shift = terms.values[zeros:], (terms.first or 0) + zeros
    (above,), below = in_integers(values[:1])
    sequence = list(expansion(in_integers(values)[0], kind))
    standing = Standing(len(values), are_guessed)
    if equation is not None and equation.degree() <= 2:
        ends = len(sequence) < len(values) - 1
        for start, period in [(len(sequence), 0)] if ends else periods(sequence, kind):
            head, repeated = sequence[:start], sequence[start : start + period]
            polynomial = equation_of((above, below), shift, head, repeated, kind)
            if _is_root(equation, polynomial, [{}] * shift + values):
                standing = standing._replace(start=start, period=period)
                break
    return ContinuedFraction(kind, (above, below), shift, sequence, terms.names, standing)


def parameters_of(equation: Equation) -> tuple[str, ...]:
    """Return the names of the variables after F and x."""
    return equation.polynomial().parent().variable_names()[2:]


def _is_root(equation: Equation, polynomial: Monomials, start: list[LaurentMonomials]) -> bool:
    try:
        return Equation(polynomial, start, parameters_of(equation)) == equation
    except FirstTermsError:
        return False
