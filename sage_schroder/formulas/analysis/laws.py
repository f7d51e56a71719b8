"""
The limit law of the statistics that a series with non-negative terms marks, from its equation.

The positive singularity suggests the law. Every other point of the circle of convergence at which
a moment may be singular must then add less, or the same law.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations

from flint import fmpz_mpoly, fmpz_poly

from sage_schroder.algebra.field_polynomials import FieldPolynomials
from sage_schroder.algebra.number_fields import FieldElement, field_element
from sage_schroder.algebra.polynomials import (
    GuardedArithmetic,
    LaurentMonomials,
    Monomials,
    by_first_variable,
    integer_context,
    monomials,
    univariate,
)
from sage_schroder.formulas.algebraic_numbers import AlgebraicNumber
from sage_schroder.formulas.analysis import shapes
from sage_schroder.formulas.analysis.germs import SIGMA, Descent, Germ, LeadingForm, OffScale, Y
from sage_schroder.formulas.analysis.puiseux import Puiseux, is_analytic
from sage_schroder.formulas.analysis.shapes import Discrete, NoLimitLaw, Normal, Shape
from sage_schroder.formulas.analysis.singularities import (
    SeriesRoot,
    dominant_singularities,
    on_the_circle,
    period_of,
)
from sage_schroder.formulas.equations import Equation
from sage_schroder.formulas.notation import TEXT
from sage_schroder.support.budget import operations

_WORK = "this limit law"
_UNDECIDED = "the conditions cannot be decided"


def root_of(equation: Equation) -> SeriesRoot:
    """Return the series of an equation."""
    return SeriesRoot(equation._monomials, equation._start)


def marginal(equation: Equation, marks: Sequence[int]) -> Equation:
    """Return the equation for the sum of some of the statistics; for none, that of the counts."""
    if len(marks) == len(equation._names) == 1:
        return equation
    return equation.subs({name: "t" if i in marks else 1 for i, name in enumerate(equation._names)})


def _at_one(polynomial: Monomials) -> fmpz_mpoly:
    """Return a polynomial in F and x, with 1 for each mark."""
    total = Counter[tuple[int, ...]]()
    for at, c in polynomial.items():
        total[at[:SIGMA]] += c
    return integer_context(SIGMA).from_dict(total)


def _growth(power: Fraction) -> str:
    if not power:
        return "is bounded"
    return "grows like " + ("n" if power == 1 else TEXT.raised("n", str(power)))


class _Circle:
    """
    The germs of a series F on its circle of convergence, the positive one first.

    If the counts A are rational, they may be a repeated root at t = 1. The germs are then those of
    (F - A)/(t - 1).
    """

    def __init__(self, equation: Equation) -> None:
        self.arithmetic, self.counts = GuardedArithmetic(_WORK), marginal(equation, [])
        root, counts = root_of(equation), root_of(self.counts)
        if counts.is_polynomial():
            raise NoLimitLaw("the set is finite")
        self.polynomial, at_one = root.polynomial, counts
        collisions = self._collisions(counts)
        self.has_tails = not collisions
        if self.has_tails and self.counts.degree() == 1 and len(max(root.polynomial)) == SIGMA + 1:
            self.polynomial, at_one = self._tails(root, counts)
            collisions = self._collisions(at_one)
        if not collisions or at_one.is_polynomial():
            raise NoLimitLaw(f"{_UNDECIDED}, as the counts are a repeated root of its equation")
        poles = univariate(by_first_variable(counts.polynomial)[-1])
        period = root.symmetry()
        circle = on_the_circle(at_one, period, [collisions, poles])
        self.dominant = dominant_singularities(counts) if self.has_tails else circle
        self.exponent = min(b.exponent for b in self.dominant.expansions if b.is_singular)
        if circle.rate != self.dominant.rate:
            raise NoLimitLaw(f"{_UNDECIDED}, as its mean is exponentially small")

        # If F is a power of x times a series in x^period, then turned points repeat each other.
        branches = [b for b in circle.expansions if period_of(b.point) == 1]
        branches += [b for b in circle.expansions if period_of(b.point**period) != 1]
        self.germs = [Germ(self.polynomial, b, self.arithmetic.budget) for b in branches]

    def _afford_resultant(self, p: fmpz_mpoly) -> None:
        degree, *others = map(int, p.degrees())
        size = (2 * degree) ** len(others) * len(p)
        self.arithmetic.budget.allow(operations(30 * degree * size**1.5), 100 * degree * size)

    def _collisions(self, at_one: SeriesRoot) -> fmpz_poly:
        """Return a polynomial that is 0 wherever a root at t = 1 meets those of other factors."""
        context = integer_context(SIGMA)
        minimal = context.from_dict(at_one.polynomial)
        whole = _at_one(self.polynomial)
        self._afford_resultant(whole)
        resultant = minimal.resultant(whole / minimal, Y)
        return univariate({at[1:]: c for at, c in monomials(resultant).items()})

    def _tails(self, root: SeriesRoot, counts: SeriesRoot) -> tuple[Monomials, SeriesRoot]:
        """Return the polynomial of (F - A)/(t - 1), and its series at t = 1."""
        context = integer_context(SIGMA + 1)
        G, _, t = context.gens()

        def parts(terms: Monomials) -> list[fmpz_mpoly]:
            rows = by_first_variable(terms)
            return [context.from_dict({(0, *at, 0)[:3]: c for at, c in p.items()}) for p in rows]

        (above, below), total, power = parts(counts.polynomial), 0 * G, 0 * G + 1
        for part in reversed(parts(root.polynomial)):
            total = self.arithmetic.dot((total, part), (below * (t - 1) * G - above, power))
            power *= below
        while not total.subs({SIGMA: 1}):
            total /= t - 1

        def means(m: int) -> list[LaurentMonomials]:
            return [{(): sum(c * k for (k,), c in term.items())} for term in root.terms(m)]

        rows = self.arithmetic.primitive(parts(monomials(total)))
        polynomial = monomials(sum(row * G**i for i, row in enumerate(rows)))
        return polynomial, root_of(Equation._root(monomials(_at_one(polynomial)), means, (), True))

    def _form(self, germ: Germ, drifts: Sequence[FieldElement] | None) -> LeadingForm | None:
        """Return the form that F has at the exponent of the counts, unless it adds nothing."""
        exponent = self.exponent - Fraction(self.has_tails and drifts is not None, 2)
        form = Descent(germ, drifts, exponent).leading_form()
        if form and self.has_tails:
            form = self._with_counts(form, germ.branch)
        if form and drifts is not None:
            form = shapes.singular_part(form, self.exponent)
        return form if form and (form.first or form.equation.subs({Y: 0})) else None

    def _with_counts(self, form: LeadingForm, branch: Puiseux) -> LeadingForm:
        if (tails := form.rational()) is None:
            raise OffScale
        ring, power = form.ring, int(self.exponent)
        poles = (b for b in self.dominant.expansions if b.point == branch.point)
        first = ring.field(sum(b.terms(0).get(power, 0) for b in poles) * branch.scale**power)
        left = ring.times(tails.below, ring.gens[Y] - ring.constant(first))
        return LeadingForm(ring, left - ring.gens[SIGMA] * tails.above, first)

    def _law(self, drifts: Sequence[FieldElement] | None) -> Shape:
        """Return the law on the scale sqrt(n) about ``drifts``, or on the scale 1."""
        found: list[Shape] = []
        for germ in self.germs:
            if (form := self._form(germ, drifts)) is None:
                continue
            if not form.first:
                raise NoLimitLaw("its moments depend on the residue of n, or oscillate")
            if drifts is None:
                found.append(shapes.discrete(form))
            else:
                found.append(
                    shapes.on_the_square_root_scale(form, self.exponent, germ.branch, drifts)
                )
        first, *others = found
        if any(other != first for other in others):
            raise NoLimitLaw("its moments depend on the residue of n, or oscillate")
        if others and not (self._is_determined(first) and self._has_every_constant()):
            raise NoLimitLaw(f"{_UNDECIDED}, as several singularities of the counts are as strong")
        return first

    @staticmethod
    def _is_determined(law: Shape) -> bool:
        return not isinstance(law, Discrete) or law.fraction is not None

    def _has_every_constant(self) -> bool:
        """Return whether the leading term of the counts is 0 only where the set is empty."""
        if not (whole := self.dominant.period):
            return False
        counts, root = self.counts.asymptotics(), root_of(self.counts)
        found = ((p, root.last_residue(p)) for p in range(whole, 0, -1) if not whole % p)
        period, residue = next((p, residue) for p, residue in found if residue is not None)
        return all(map(counts.constant, range(residue, whole, period)))

    def _moment(self, mark: int, power: int) -> tuple[Fraction, FieldElement]:
        """Return the power of n in the mean of binomial(X, power), or 0, and a ratio of terms."""
        branch = self.germs[0].branch
        r, last = branch.ramification, int(self.exponent * branch.ramification)
        terms = self.germs[0].moment(mark, power, last + 1)
        k = min((k for k in terms if not is_analytic(Fraction(k, r))), default=last)
        return Fraction(last - k, r), terms.get(k, 0) / branch.terms(last + 1)[last]

    def _drift(self, mark: int) -> FieldElement:
        """Return the limit of the mean over n."""
        if self.has_tails or (mean := self._moment(mark, 1))[0] != 1:
            return field_element(0)
        return mean[1] * self.germs[0].branch.scale / -self.exponent

    def _stays_put(self) -> bool:
        """Return whether no singularity of any root comes to the positive one as t tends to 1."""
        p = integer_context(SIGMA + 1).from_dict(self.polynomial)
        self._afford_resultant(p)
        curve, point = p.resultant(p.derivative(Y), Y), self.germs[0].branch.point
        _, x, t = p.context().gens()
        fixed = sum(c * x**i for i, c in enumerate(point.minimal_polynomial().coeffs()))
        for line in fixed, t - 1:
            while not (division := divmod(curve, line))[1]:
                curve = division[0]
        ring = FieldPolynomials(point.field, SIGMA + 1, self.arithmetic.budget)
        return bool(
            ring.substitute(ring.of(monomials(curve.subs({SIGMA: 1}))), 1, ring.constant(point))
        )

    def law(self) -> Shape:
        """Return the law of one statistic, or the joint normal law of several."""
        drifts = [self._drift(mark) for mark in range(self.germs[0].marks)]
        if len(drifts) == 1 and not drifts[0]:
            with suppress(OffScale):
                return self._law(None)
            if not self.has_tails and len(self.germs) == 1 and not self._moment(0, 1)[0]:
                growth, second = self._moment(0, 2)
                if not growth and self._stays_put():
                    return shapes.from_binomial_moments(self._moment(0, 1)[1], second)
        try:
            law = self._law(drifts)
        except OffScale:
            raise NoLimitLaw(self._off_scale(len(drifts))) from None
        if isinstance(law, Normal) and not all(row[i] for i, row in enumerate(law.covariances)):
            raise NoLimitLaw(self._too_narrow(drifts[0]))
        return law

    @staticmethod
    def _too_narrow(drift: FieldElement) -> str:
        if not drift:
            return "its variance grows more slowly than n, and it is not shown to stay bounded"
        center = AlgebraicNumber(drift).written(TEXT, ["n"])
        return f"its variance grows more slowly than n: ask for its difference from {center}"

    def _off_scale(self, marks: int) -> str:
        cause = "it is not shown to stay bounded, nor to vary by sqrt(n)"
        if self.has_tails or marks > 1:
            return cause
        first, second = (self._moment(0, power)[0] for power in (1, 2))
        mean, square = (_growth(e) for e in (first, second))
        return f"{cause}; its mean {mean}, and that of its square {square}"


def limit_shape(equation: Equation) -> Shape:
    """Return the law of one statistic."""
    return _Circle(equation).law()


def joint_shape(equation: Equation, marginals: Sequence[Shape]) -> Shape:
    """Return the law of several statistics, which are all normal or all discrete."""
    circle = _Circle(equation)
    if isinstance(marginals[0], Normal):
        return circle.law()
    # Their mixed moments are bounded, and so converge where the circle has one singularity.
    if len(circle.germs) > 1:
        raise NoLimitLaw(f"{_UNDECIDED}, as the circle of convergence has several special points")
    laws = [law for law in marginals if isinstance(law, Discrete)]
    covariances = [[law.covariances[0][0]] * len(laws) for law in laws]
    for i, j in combinations(range(len(laws)), 2):
        total = limit_shape(marginal(equation, [i, j]))
        assert isinstance(total, Discrete)
        shared = (total.covariances[0][0] - covariances[i][i] - covariances[j][j]) / 2
        covariances[i][j] = covariances[j][i] = shared
    return Discrete([law.means[0] for law in laws], covariances)
