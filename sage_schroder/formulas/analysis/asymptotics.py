"""How the terms of a series grow, to any order: the result that users get."""

from collections import defaultdict
from collections.abc import Hashable
from contextlib import suppress
from typing import Any, NamedTuple

from flint import arb, ctx
from sage.rings.rational_field import QQ

from sage_schroder.algebra.number_fields import LEAST_BITS, field_element
from sage_schroder.formulas.algebraic_numbers import AlgebraicNumber, as_field_element
from sage_schroder.formulas.analysis.components import AsymptoticSeries
from sage_schroder.formulas.notation import Formula, Notation
from sage_schroder.formulas.reals import Approximation, afford_bits, as_real, decimal
from sage_schroder.limits import LimitError
from sage_schroder.storage import stored_as
from sage_schroder.support.arguments import integer, natural, quote
from sage_schroder.support.budget import afford, operations, within

_SHOWN_DIGITS, _SHOWN_TERMS, _SHOWN_RESIDUES = 10, 4, 30
_SECONDS_FOR_A_SUM = 0.3
"""If one of algebraic numbers is foreseen to take longer, cosines are printed, which need none."""


class Check(NamedTuple):
    """
    The n at which the exact terms were looked at, and their ``ratio`` if they do not agree yet.

    ``is_smaller`` says that they seem to lack the largest solution of their recurrence.
    """

    at: int
    ratio: float | None = None
    is_smaller: bool = False


def wanted_terms(terms: object) -> int:
    """Return the argument ``terms`` of an expansion."""
    count = natural(terms, "the number of terms", 1)
    afford(f"an expansion of {quote(count)} terms", operations(500 * count**3))
    return count


def _number(notation: Notation, ball: arb) -> str:
    return notation.decimal(decimal(ball, _SHOWN_DIGITS))


def _power(notation: Notation, exponent: Any) -> list[str]:
    """Return the factors of a power of n."""
    if exponent in (0, 1):
        return ["n"] * int(exponent)
    if isinstance(exponent, AlgebraicNumber):
        text = exponent.written(notation)
        return [notation.raised("n", text if "/" in text else notation.bracket(text))]
    return [notation.raised("n", str(exponent))]


def _over(notation: Notation, number: Any, below: list[str]) -> str:
    real = as_real(number)
    assert real is not None
    if (element := as_field_element(real)) is not None:
        return AlgebraicNumber(element).written(notation, below=below)
    sign = "-" if real < 0 else ""
    return sign + notation.fraction([_number(notation, abs(real.ball()))], below)


class Asymptotics(Formula):
    r"""
    The expansion ``constant * growth_rate^n * n^exponent * (1 + c1/n + ...)`` of the terms a(n).

    ``A(n)`` is the sum of all its terms. With several nearest singularities the coefficients depend
    on n: periodically, or as a sum of cosines.

    For an equation all is exact, and as proved as the equation is. Exact terms confirm six digits
    of the last coefficient. If another singularity is so near that no term within reach agrees,
    the result says how far off it is. For a recurrence the constant is an estimate.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: SchroderPaths().equation().asymptotics(terms=2)
        a(n) ~ 0.8098941318 * (3 + 2*sqrt(2))^n * n^(-3/2) * (1 - (24 + 9*sqrt(2))/(32*n))
        (proved, and checked at n = 1000)
    """

    def __init__(
        self, formula: Formula, terms: int, series: AsymptoticSeries, check: Check
    ) -> None:
        self._formula, self._terms, self._series, self._check = formula, terms, series, check
        self._proved = formula.is_proved() and not series.digits
        self._growth_rate, self._exponent = AlgebraicNumber(series.modulus), series.exponents[0]

    def __reduce__(self) -> Any:
        name = f"{type(self._formula).__name__}.asymptotics"
        return stored_as(name, self._formula, self._terms)

    def _key(self) -> Hashable:
        return self._formula, self._terms

    def _law(self, notation: Notation, growth: list[str], residue: int) -> str | None:
        """Return what a(n) is like for one residue, unless it is smaller than every term."""
        series = self._series
        exponents = [e for e in series.exponents if not series.ball(e, residue).is_zero()]
        if not exponents:
            return None
        leading, *later = exponents
        corrections = [
            _over(notation, series.ratio(e, leading, residue), _power(notation, leading - e))
            for e in later[: _SHOWN_TERMS - 1]
        ]
        corrections += [notation.dots] * (len(exponents) > _SHOWN_TERMS)
        factors = [*growth, *_power(notation, leading)]
        factors += [notation.factor(["1", *corrections])] * bool(later)
        constant = _number(notation, series.ball(leading, residue))
        factors = factors if constant == "1" and factors else [constant, *factors]
        return f"a(n) {notation.like} {notation.spaced_times.join(factors)}"

    def _cosines(self, notation: Notation, growth: list[str]) -> str:
        summands, times = [], notation.times
        for exponent in self._series.exponents[:_SHOWN_TERMS]:
            power = _power(notation, exponent - self._exponent)
            for c, z in self._series.waves(exponent):
                angle, phase = z.mid().arg(), c.mid().arg()
                angle, phase = (-angle, -phase) if angle < 0 else (angle, phase)
                argument = [_number(notation, angle) + times + "n", _number(notation, phase)]
                cosine = notation.cosine(notation.sum(a for a in argument if a != "0"))
                size = (
                    [_number(notation, abs(c)), cosine]
                    if angle > 0
                    else [_number(notation, c.real)]
                )
                summands.append(times.join([*size, *power]))
        waves = notation.factor([*summands, f"o({times.join(power) or 1})"])
        factors = [waves, *growth, *_power(notation, self._exponent)]
        return f"a(n) = {notation.spaced_times.join(factors)}"

    def _laws(self, notation: Notation) -> str:
        base = self._growth_rate.written(notation)
        base = base if base.replace(".", "").isdigit() else notation.bracket(base)
        growth = [] if base == "1" else [notation.raised(base, "n")]
        period = self._series.period(self._series.exponents)
        if period and (period == 1 or self._series.residue is not None):
            return self._by_residue(notation, growth, period)
        if period and period <= _SHOWN_RESIDUES:
            with suppress(LimitError), within(_SECONDS_FOR_A_SUM):
                return self._by_residue(notation, growth, period)
        return self._cosines(notation, growth)

    def _by_residue(self, notation: Notation, growth: list[str], period: int) -> str:
        residues, words = defaultdict(list), notation.words
        for residue in range(period):
            residues[self._law(notation, growth, residue)].append(str(residue))
        smaller = residues.pop(None, None)
        laws = [
            f"{law}" + words(f" for n = {', '.join(group)} mod {period}") * (period > 1)
            for law, group in residues.items()
        ]
        return words("; ").join(laws) + (words("; smaller for other n") if smaller else "")

    def _status(self) -> str:
        at, ratio, is_smaller = self._check
        status = "proved" if self._formula.is_proved() else "guessed"
        if digits := self._series.digits:
            estimate = f"the constant is estimated, to {digits} digits"
            estimate += ", and larger solutions seem absent" * is_smaller
            return estimate if self._formula.is_proved() else f"guessed; {estimate}"
        if ratio is None:
            return f"{status}, and checked at n = {at}"
        return f"{status}, but slow: a(n) is {ratio:.3} times this at n = {at}"

    def _written(self, notation: Notation) -> str:
        with ctx.workprec(LEAST_BITS):
            return self._laws(notation) + notation.words(f" ({self._status()})")

    def __call__(self, n: int) -> Approximation:
        n = natural(n, "n", 1)
        drop = float(self._exponent - self._series.exponents[-1])
        digits = 15 + int(drop * n.bit_length() * 0.302)  # enough to show the last term
        with ctx.workprec(afford_bits(LEAST_BITS + 4 * digits + 2 * n.bit_length())):
            return Approximation.of(
                self._series.value(n), min(digits, self._series.digits or digits)
            )

    def growth_rate(self) -> AlgebraicNumber:
        r"""
        Return the inverse of the radius of convergence, exactly.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: g = SchroderPaths().equation().asymptotics().growth_rate()
            sage: g, float(g)
            (3 + 2*sqrt(2), 5.82842712474619)
        """
        return self._growth_rate

    def growth_polynomial(self) -> Any:
        r"""
        Return the minimal polynomial of the growth rate, over the integers.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation().asymptotics().growth_polynomial()
            x^2 - 6*x + 1
        """
        return self._growth_rate.minpoly()

    def exponent(self) -> Any:
        r"""
        Return the exponent of n. It is rational for an equation, and algebraic for a recurrence.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation().asymptotics().exponent()
            -3/2
        """
        return self._exponent

    def period(self) -> int:
        r"""
        Return the period in n of the constant and the corrections.

        EXAMPLES::

            sage: from sage_schroder import lab
            sage: E = lab.guess("1 0 1 0 2 0 5 0 14 0 42 0 132 0 429 0 1430 0 4862")
            sage: E.asymptotics().period()
            2
        """
        return self._period(self._series.exponents)

    def _period(self, exponents: list[Any]) -> int:
        if not (period := self._series.period(exponents)):
            raise ValueError("the terms oscillate with no period: use A(n)")
        return period

    def _residues(self, residue: object, exponents: list[Any]) -> list[int]:
        """Return the one that is given, or else all whose constant is not 0."""
        period = self._period(exponents)
        if residue is not None:
            return [integer(residue, "a residue") % period]
        with ctx.workprec(LEAST_BITS):
            return [n for n in range(period) if not self._series.ball(self._exponent, n).is_zero()]

    def constant(self, residue: int | None = None) -> Any:
        r"""
        Return the constant for the n with this ``residue`` modulo the period.

        It is exact for an equation. No residue is needed if all the constants but 0 are equal.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: c = SchroderPaths().equation().asymptotics().constant(); c
            sqrt(4 + 3*sqrt(2))/(2*sqrt(pi))
            sage: c.n(digits=30)
            0.809894131811501303472486120433
        """
        leading = [self._exponent]
        first, *others = self._residues(residue, leading)
        constant = self._series.coefficient(self._exponent, first)
        if not all(_agree(constant, self._series.coefficient(self._exponent, n)) for n in others):
            period = self._period(leading)
            raise ValueError(f"the constant depends on n modulo {period}: give the residue")
        return constant

    def corrections(self, residue: int | None = None) -> dict[Any, Any]:
        r"""
        Return `\{k: c_k\}` for the factor `1 + \sum c_k / n^k`, without those that are 0.

        The k may be fractions. The ``residue`` of n may be left out if it makes no difference.

        EXAMPLES::

            sage: from sage_schroder import Equation, SchroderPaths
            sage: SchroderPaths().equation().asymptotics(terms=3).corrections()
            {1: -(24 + 9*sqrt(2))/32, 2: (665 + 360*sqrt(2))/1024}
            sage: Equation("F = 1/((1 - x)(1 - x^2))").asymptotics(terms=2).corrections(1)
            {1: 1}
        """
        if len(self._series.exponents) == 1:
            return {}
        first, *others = self._residues(residue, self._series.exponents)
        found = self._corrections(first)
        for other in map(self._corrections, others):
            if list(other) != list(found) or not all(map(_agree, other.values(), found.values())):
                period = self.period()
                raise ValueError(f"the corrections depend on n modulo {period}: give the residue")
        return found

    def _corrections(self, residue: int) -> dict[Any, Any]:
        series, leading = self._series, self._exponent
        with ctx.workprec(LEAST_BITS):
            exponents = [e for e in series.exponents if not series.ball(e, residue).is_zero()]
        if leading not in exponents:
            raise ValueError(f"the constant is 0 for the residue {residue}: use A(n)")
        return {leading - e: series.ratio(e, leading, residue) for e in exponents[1:]}


def _agree(a: Any, b: Any) -> bool:
    """Return whether two numbers are equal, or two estimates are to the digits that they print."""
    return str(a) == str(b) if isinstance(a, Approximation) else bool(a == b)


class Vanishing(Asymptotics):
    """The asymptotics of a polynomial, whose terms are 0 from ``end`` on."""

    def __init__(self, formula: Formula, end: int) -> None:
        self._formula, self._terms, self._proved, self._end = formula, 1, formula.is_proved(), end
        self._growth_rate, self._exponent = AlgebraicNumber(field_element(0)), QQ(0)

    def _written(self, notation: Notation) -> str:
        law = f"a(n) = 0{notation.words(' for ')}n {notation.at_least} {self._end}"
        return law + self._remark(notation)

    def __call__(self, n: int) -> Approximation:
        natural(n, "n", 1)
        return Approximation(0, 0)

    def period(self) -> int:
        return 1

    def constant(self, residue: int | None = None) -> Any:
        return QQ(0)

    def corrections(self, residue: int | None = None) -> dict[Any, Any]:
        return {}
