"""How the terms of an algebraic series grow, by Flajolet and Odlyzko's singularity analysis."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import Any

from flint import acb, arb, ctx, fmpq
from sage.rings.rational_field import QQ

from sage_schroder import limits
from sage_schroder.algebra.branches import native
from sage_schroder.formulas.continuation import Expansion
from sage_schroder.formulas.notation import Formula, Notation
from sage_schroder.formulas.reals import AlgebraicNumber, Approximation, decimal
from sage_schroder.formulas.singularities import Dominant
from sage_schroder.limits import LimitError, check_limit
from sage_schroder.storage import stored_as
from sage_schroder.support.arguments import integer, natural

_DISTANT = 1000, 8000, 64000, 512000  # where the expansions are tried, until the terms agree
_TOLERANCE = 1e-6
_SHOWN = 10  # digits


def _with_conjugate(expansion: Expansion, value: acb) -> acb:
    """Return a value of which the real part is the share of a point and of its conjugate."""
    return value if expansion.point.ball.imag.is_zero() else 2 * value


def _share(expansion: Expansion, n: int) -> arb:
    """Return the coefficient of x^n in an expansion and its conjugate."""
    total = acb()
    for exponent, c in expansion.terms:
        e = arb(native(exponent))
        total += c * (n - e).gamma() * (-e).rgamma() / arb(n + 1).gamma()
    return _with_conjugate(expansion, total * (-n * expansion.point.ball.log()).exp()).real


class Asymptotics(Formula):
    r"""
    The first order ``constant * growth_rate^n * n^exponent`` of the terms a(n). ``A(n)`` is that.

    With several nearest singularities the constant depends on n: periodically, or as a sum of
    cosines. The growth rate of a proved equation is proved. So are the exponent and the constant,
    unless a ball around 0 was taken for 0: then they are only checked. The check holds the
    expansions at the singularities against the exact terms, to six digits. If another
    singularity is so near that no term within reach agrees, the result says how far off it is.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: SchroderPaths().equation().asymptotics()
        a(n) ~ 0.8098941318 * (3 + 2*sqrt(2))^n * n^(-3/2) (proved, and checked at n = 1000)
    """

    def __init__(
        self, equation: Formula, dominant: Dominant, terms: Callable[[int, int], list[fmpq]]
    ) -> None:
        """``terms(m, n)`` lists the terms from m up to n."""
        self._equation, self._growth_rate = equation, dominant.growth_rate
        self._bits, self._period = dominant.bits, dominant.period
        lowest = min(expansion.terms[0][0] for expansion in dominant.expansions)
        strongest = [e for e in dominant.expansions if e.terms[0][0] == lowest]
        self._exponent = -lowest - 1
        with ctx.workprec(self._bits):
            self._base = 1 / abs(strongest[0].point.ball)
            scale = arb(native(-lowest)).rgamma()
            # a(n) is like the real part of the sum of amplitude * exp(-i angle n).
            self._waves = [
                (_with_conjugate(e, e.terms[0][1] * scale), abs(e.point.ball.arg()))
                for e in strongest
            ]
            self._constants = self._least_cycle()
            certain = all(expansion.certain for expansion in strongest)
            self._proved = equation.is_proved() and certain
            self._checked, self._ratio = self._check(dominant, terms)
        if self._ratio is not None and (not certain or self._checked * dominant.gap > 1000):
            raise ArithmeticError(
                f"the terms at n = {self._checked} do not confirm the asymptotics"
            )

    def _amplitude(self, n: int) -> arb:
        return sum((c * acb(0, -n * angle).exp()).real for c, angle in self._waves)

    def _least_cycle(self) -> list[arb]:
        """Return the constants for the residues of n, or none if they never repeat."""
        if not self._period:
            return []
        cycle = [self._amplitude(n) for n in range(self._period)]
        cycle = [arb(0) if c.contains(0) else c for c in cycle]
        repeats = (
            p
            for p in range(1, len(cycle) + 1)
            if all(c.overlaps(cycle[n - p]) for n, c in enumerate(cycle))
        )
        return cycle[: next(repeats)]

    def _envelope(self, n: int) -> arb:
        return self._base**n * arb(n) ** native(self._exponent)

    def _check(
        self, dominant: Dominant, terms: Callable[[int, int], list[fmpq]]
    ) -> tuple[int, arb | None]:
        """Return where the terms agree, or else the last that was reached, with a(n)/A(n)."""
        size, count = sum(abs(c) for c, _ in self._waves), max(4, min(dominant.period or 0, 100))
        for n in _DISTANT:
            try:
                exact = dict(enumerate(terms(n, n + count), n))
            except LimitError:
                if n == _DISTANT[0]:
                    raise
                break
            errors = (
                abs(a - sum(_share(e, m).mid() for e in dominant.expansions)) / self._envelope(m)
                for m, a in exact.items()
            )
            if all(error < _TOLERANCE * size for error in errors):
                return n, None
        n = max(exact, key=lambda m: abs(float(self._amplitude(m))))
        return n, exact[n] / self(n).ball()

    def __reduce__(self) -> Any:
        return stored_as("Equation.asymptotics", self._equation)

    def _key(self) -> Hashable:
        return self._equation

    def _laws(self, notation: Notation, growth: list[str]) -> str:
        """Return what a(n) is like, where the factors ``growth`` follow the constant."""
        times, words = notation.spaced_times, notation.words

        def number(ball: arb) -> str:
            return notation.decimal(decimal(ball, _SHOWN))

        if not self._constants:
            waves = [
                number(abs(c))
                + notation.times
                + notation.cosine(
                    notation.sum([number(angle) + notation.times + "n", number(-c.mid().arg())])
                )
                if angle > 0
                else number(c.real)
                for c, angle in self._waves
            ]
            return f"a(n) = {times.join([notation.factor([*waves, 'o(1)']), *growth])}"
        residues = defaultdict(list)
        for residue, c in enumerate(self._constants):
            residues[number(c)].append(str(residue))
        smaller, laws = residues.pop("0", None), []
        for constant, group in residues.items():
            factors = growth if constant == "1" and growth else [constant, *growth]
            laws.append(f"a(n) {notation.like} {times.join(factors)}")
            if len(self._constants) > 1:
                laws[-1] += words(f" for n = {', '.join(group)} mod {len(self._constants)}")
        return words("; ").join(laws) + (words("; smaller for other n") if smaller else "")

    def _written(self, notation: Notation) -> str:
        base = self._growth_rate.written(notation)
        base = base if base.replace(".", "").isdigit() else notation.bracket(base)
        growth = [] if base == "1" else [notation.raised(base, "n")]
        if self._exponent:
            growth.append("n" if self._exponent == 1 else notation.raised("n", str(self._exponent)))
        if not self._equation.is_proved():
            status = "guessed"
        else:
            status = "proved" if self._proved else "the growth rate is proved"
        if self._ratio is not None:
            status += f", but slow: a(n) is {float(self._ratio):.3} times this"
        else:
            status += ", and checked" if status in ("proved", "guessed") else ", the rest checked"
        return self._laws(notation, growth) + notation.words(f" ({status} at n = {self._checked})")

    def __call__(self, n: int) -> Approximation:
        n = natural(n, "n", 1)
        check_limit(n, limits.ESTIMATE_INDEX, "the index of an estimate")
        with ctx.workprec(self._bits):
            cycle = self._constants
            constant = cycle[n % len(cycle)] if cycle else self._amplitude(n)
            return Approximation.of(constant * self._envelope(n))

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
        Return the exponent of n, a rational number.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation().asymptotics().exponent()
            -3/2
        """
        return QQ(self._exponent)

    def period(self) -> int:
        r"""
        Return the period of the constant as a function of n.

        EXAMPLES::

            sage: from sage_schroder import lab
            sage: E = lab.guess("1 0 1 0 2 0 5 0 14 0 42 0 132 0 429 0 1430 0 4862")
            sage: E.asymptotics().period()
            2
        """
        if not self._constants:
            raise ValueError("the terms oscillate with no period: use A(n)")
        return len(self._constants)

    def constant(self, residue: int | None = None) -> Approximation:
        r"""
        Return the constant for the n with this ``residue`` modulo the period, to 15 digits.

        The residue may be left out if all the constants but 0 are equal.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation().asymptotics().constant()
            0.809894131811501
        """
        period = self.period()
        if residue is not None:
            return Approximation.of(self._constants[integer(residue, "a residue") % period])
        first, *others = [c for c in self._constants if not c.is_zero()] or self._constants
        if not all(map(first.overlaps, others)):
            raise ValueError(f"the constant depends on n modulo {period}: give the residue")
        return Approximation.of(first)


class Vanishing(Asymptotics):
    """The asymptotics of a polynomial, whose terms are 0 from ``end`` on."""

    def __init__(self, equation: Formula, end: int) -> None:
        self._equation, self._proved, self._end = equation, equation.is_proved(), end
        self._growth_rate, self._exponent = AlgebraicNumber([0, 1], 0), Fraction(0)
        self._bits, self._base, self._constants = 64, arb(0), [arb(0)]

    def _written(self, notation: Notation) -> str:
        law = f"a(n) = 0{notation.words(' for ')}n {notation.at_least} {self._end}"
        return law + self._remark(notation)
