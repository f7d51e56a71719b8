"""A sequence, given by a linear recurrence with polynomial coefficients and its first terms."""

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property, partial, reduce
from typing import Any, Self

from flint import fmpz_mpoly

from sage_schroder.algebra.algebraic_residues import SECONDS_NOT_TO_COMPARE, residue_of_root
from sage_schroder.algebra.branches import FirstTermsError, expand
from sage_schroder.algebra.factoring import past_roots
from sage_schroder.algebra.function_fields import differential_relation
from sage_schroder.algebra.holonomic import (
    recurrence_of_sum,
    relation_of_product,
    relation_of_recurrence,
    shifted,
)
from sage_schroder.algebra.polynomials import (
    GuardedArithmetic,
    LaurentMonomials,
    Monomials,
    cleared,
    integer_context,
    monomials,
)
from sage_schroder.algebra.substitution import Substitution, renamed
from sage_schroder.algebra.unrolling import unrolling
from sage_schroder.formulas.analysis.amplitudes import recurrence_asymptotics
from sage_schroder.formulas.analysis.asymptotics import Asymptotics
from sage_schroder.formulas.differential_equations import recurrence_of
from sage_schroder.formulas.fitting import fit, powers
from sage_schroder.formulas.given import first_terms, integer_polynomials, names_of_marks
from sage_schroder.formulas.holonomic import FirstTerms, HolonomicSeries, is_polynomial_in_marks
from sage_schroder.formulas.notation import Notation, frozen, sage_polynomials
from sage_schroder.formulas.statements import Text, afford_first_terms, read_recurrence
from sage_schroder.limits import LimitError
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import quote
from sage_schroder.support.budget import SECONDS_TO_REFUSE, within

_FITTED = 250  # the terms from which an equation is guessed


@stored_name("Recurrence")
class Recurrence(HolonomicSeries):
    r"""
    The sequence with `p_0(n) a(n) + \cdots + p_r(n) a(n - r) = 0` after its first terms.

    Terms, sums, products and ``subs`` are those of its generating function, a
    :class:`~sage_schroder.formulas.holonomic.HolonomicSeries`. ``==`` compares the recurrences.

    INPUT:

    - ``coefficients`` -- the polynomials `p_0, \ldots, p_r`, in ``n`` and the ``names``; or the
      recurrence itself, as text or symbolic
    - ``start`` -- the first terms: at least r, and past every natural number at which `p_0` is 0
    - ``proved``, ``spare`` -- for a guess: false, and the number of terms that checked it

    EXAMPLES::

        sage: from sage_schroder import Recurrence
        sage: n = polygen(ZZ, "n")
        sage: R = Recurrence([n + 1, 2 - 4*n], [1]); R
        (n + 1)*a(n) - (4*n - 2)*a(n - 1) = 0 for n >= 1, where a(0) = 1
        sage: R[:8]
        [1, 1, 2, 5, 14, 42, 132, 429]
        sage: R[5000] == binomial(10000, 5000) / 5001
        True
        sage: Recurrence("(n+1)*a(n) = (6n-3)a(n-1) - (n-2)a(n-2)", [1, 2])[:6]
        [1, 2, 6, 22, 90, 394]
    """

    def __init__(
        self,
        coefficients: Iterable[object] | Text,
        start: object = (),
        names: object = (),
        proved: bool = True,
        spare: int | None = None,
    ) -> None:
        self._names, self._proved, self._spare = names_of_marks(names, ["n"]), bool(proved), spare
        stated: dict[int, LaurentMonomials] = {}
        holds_from = None
        if isinstance(coefficients, Text):
            statement = read_recurrence(coefficients, self._names)
            coefficients, stated = statement.polynomials, statement.terms
            self._names, holds_from = statement.names, statement.holds_from
            self._proved, self._spare = self._proved and statement.proved, spare or statement.spare
        elif not isinstance(coefficients, Iterable):
            raise ValueError(f"give a list of polynomials or a formula, not {quote(coefficients)}")
        context = integer_context(1 + len(self._names))
        given = list(map(context.from_dict, integer_polynomials(coefficients, self._variables())))
        if not given or not given[0]:
            raise FirstTermsError("a recurrence needs a coefficient of a(n) that is not zero")
        while not given[-1]:
            given.pop()
        first, offset = first_terms(start, self._names, stated)
        needed = max(offset + len(given) - 1, past_roots(given[0]), holds_from or 0)
        if len(first) < needed:
            raise FirstTermsError(
                f"this recurrence needs {needed - offset} first terms, not {len(first) - offset}"
            )

        common = reduce(fmpz_mpoly.gcd, given, context.constant(0))
        common *= 1 if given[0].leading_coefficient() > 0 else -1
        self._coefficients = [monomials(p / common) for p in given]
        self._unrolling = unrolling(self._coefficients, first)
        while len(first) >= len(given) and self._unrolling.gives(len(first) - 1):
            first.pop()
        self._first = first
        if holds_from is not None and len(first) > needed:
            raise FirstTermsError(
                f"the recurrence does not give a({len(first) - 1}), where it should hold"
            )

    def _variables(self) -> tuple[str, ...]:
        return "n", *self._names

    def __reduce__(self) -> tuple[object, ...]:
        data = self._coefficients, self._first, self._names, self._proved, self._spare
        return stored_as("Recurrence", *data)

    def _key(self) -> Hashable:
        return frozen(self._coefficients), frozen(self._first), self._names

    def _written(self, notation: Notation) -> str:
        pairs = [(p, f"a(n - {i})" if i else "a(n)") for i, p in enumerate(self._coefficients)]
        values = [
            f"a({n}) = {notation.sum(notation.summands(term, self._names))}"
            for n, term in enumerate(self._first)
        ]
        if len(values) > 6:
            values[4:-1] = [notation.dots]
        return (
            f"{notation.combination(pairs, self._variables())} = 0"
            f"{notation.words(' for ')}n {notation.at_least} {self.start()}"
            f"{notation.words(', where ') if values else ''}{', '.join(values)}"
            f"{self._remark(notation, self._spare)}"
        )

    def _at(self, indices: range) -> list[LaurentMonomials]:
        return self._unrolling.terms(indices)

    def _residue(self, n: int, p: int, e: int) -> int | None:
        if self._algebraic is not None:
            return self._algebraic._residue(n, p, e)
        direct = partial(self._unrolling.residue, n, p, e)
        with suppress(LimitError), within(SECONDS_NOT_TO_COMPARE):
            if (found := direct()) is not None:
                return found
        root = self._fitted_root
        return residue_of_root(*root, n, p, e, direct) if root else direct()

    @cached_property
    def _fitted_root(self) -> tuple[Monomials, list[LaurentMonomials]] | None:
        """A polynomial that the series is a root of, and its first terms: guessed, then proved."""
        with suppress(LimitError, FirstTermsError), within(SECONDS_TO_REFUSE):
            if self.order() and (found := fit(terms := self._at(range(_FITTED)), powers, 5)):
                rows = enumerate(found.polynomials)
                polynomial = {(i, *at): c for i, row in rows for at, c in row.items()}
                first = terms[: expand(polynomial, terms, 0)[1]]
                coefficients, start = recurrence_of(differential_relation(polynomial))
                if (self - Recurrence(coefficients, expand(polynomial, first, start)[0])).is_zero():
                    return polynomial, first
        return None

    def _is_zero(self) -> bool:
        return not any(self._first)

    @cached_property
    def _differential_relation(self) -> list[Monomials]:
        if self._algebraic is not None:
            return self._algebraic._differential_relation
        return relation_of_recurrence(self._coefficients, self._first)

    @classmethod
    def _of_polynomial(cls, polynomial: LaurentMonomials, names: Sequence[str]) -> Self:
        if min(polynomial, default=(0,))[0] < 0:
            raise ValueError("a power series has no negative exponent")
        afford_first_terms(length := max(polynomial, default=(-1,))[0] + 1)
        terms: list[LaurentMonomials] = [{} for _ in range(length)]
        for exponents, c in polynomial.items():
            terms[exponents[0]][exponents[1:]] = c
        return cls([1], terms, names)

    @classmethod
    def _solution(
        cls,
        coefficients: Sequence[Monomials],
        holds_from: int,
        terms: FirstTerms,
        names: Sequence[str],
        proved: bool,
    ) -> Self:
        """Return the sequence that has these terms. It is known to satisfy the recurrence."""
        leading = integer_context(1 + len(names)).from_dict(coefficients[0])
        count = max(holds_from, len(coefficients) - 1, past_roots(leading))
        found = cls(coefficients, terms(count), names, proved)
        return cls([1], (), names, proved) if found._is_zero() else found

    def _renamed(self, old: Sequence[str], new: Sequence[str]) -> Self:
        if tuple(old) == tuple(new) == self._names:
            return self
        coefficients = [renamed(p, old, new) for p in self._coefficients]
        return type(self)(
            coefficients, [renamed(a, old, new) for a in self._first], new, self._proved
        )

    def _leading_without(self, mark: int) -> fmpz_mpoly:
        """Return p_0 with 0 for a mark. Past its roots, no step brings a negative power of that."""
        context = integer_context(1 + len(self._names))
        return context.from_dict(self._coefficients[0]).subs({1 + mark: 0})

    def _keeps_polynomials(self) -> bool:
        if self._algebraic is not None and self._algebraic._has_polynomial_terms:
            return True
        leadings = map(self._leading_without, range(len(self._names)))
        is_kept = all(p and past_roots(p) <= self.start() for p in leadings)
        return is_kept and is_polynomial_in_marks(self._first)

    def _substituted(self, value: LaurentMonomials, name: str) -> Self:
        put = Substitution(value, len(self._names) - 1, name)
        if not (put.is_unit() or self._has_polynomial_terms):
            leading = self._leading_without(0)
            for term in self._at(range(max(self.start(), past_roots(leading) if leading else 20))):
                put(term)
            if not leading:
                raise ValueError(
                    f"cannot decide whether this series has negative powers of {name}: "
                    f"give {name} a value of one term, other than 0"
                )
        coefficients = cleared(list(map(put, self._coefficients)))
        lost = next(i for i, p in enumerate(coefficients) if p)
        from_dict = integer_context(len(self._names)).from_dict
        moved = [monomials(shifted(from_dict(p), lost)) for p in coefficients[lost:]]

        def terms(m: int) -> Sequence[object]:
            return list(map(put, self._at(range(m))))

        return self._solution(moved, self.start(), terms, self._names[1:], self._proved)

    def _plus(self, other: Self, terms: FirstTerms) -> Self:
        coefficients = recurrence_of_sum(self._coefficients, other._coefficients)
        holds_from = max(self.start(), other.start()) + len(coefficients) - 1
        return self._solution(
            coefficients, holds_from, terms, self._names, self._proved and other._proved
        )

    def _times(self, other: Self, terms: FirstTerms) -> Self:
        proved = self._proved and other._proved
        for constant, series in (self, other), (other, self):
            if not constant.order() and constant.start() <= 1:
                return self._solution(
                    series._coefficients, series.start(), terms, self._names, proved
                )
        relation = relation_of_product(self._differential_relation, other._differential_relation)
        return self._solution(*recurrence_of(relation), terms, self._names, proved)

    def _power(self, exponent: int, terms: FirstTerms) -> HolonomicSeries:
        result: HolonomicSeries = type(self)([1], [1], self._names, self._proved)
        for _ in GuardedArithmetic("this power").foreseen(range(exponent)):
            result *= self
        return result

    def _lowered(self, places: int) -> Self:
        def terms(m: int) -> Sequence[object]:
            return self._at(range(places, places + m))

        from_dict = integer_context(1 + len(self._names)).from_dict
        moved = [monomials(shifted(from_dict(p), places)) for p in self._coefficients]
        return (
            self._solution(moved, self.start(), terms, self._names, self._proved)
            if places
            else self
        )

    def _reciprocal(self, terms: FirstTerms) -> Self:
        if self.order():
            raise ValueError(
                "a divisor must be an equation or a polynomial: the reciprocal of a "
                "series with a recurrence seldom has one"
            )
        weights = cleared([{(0, *marks): c for marks, c in a.items()} for a in self._first])
        return self._solution(weights, len(weights), terms, self._names, self._proved)

    def recurrence(self) -> Self:
        r"""
        Return this, so that the result of a guess has a recurrence whichever kind it is.

        EXAMPLES::

            sage: from sage_schroder import lab
            sage: lab.guess([factorial(n) for n in range(12)]).recurrence().order()
            1
        """
        return self

    @stored_name("Recurrence.asymptotics")
    def asymptotics(self, terms: int = 1) -> Asymptotics:
        r"""
        Return so many ``terms`` of the expansion, if the growth is exponential times a power.

        There must be no marks. The constant is an estimate.

        EXAMPLES::

            sage: from sage_schroder import Recurrence
            sage: baxter = "(n+2)(n+3)a(n) = (7n^2+7n-2)a(n-1) + 8(n-1)(n-2)a(n-2)"
            sage: Recurrence(baxter, [1, 1]).asymptotics()
            a(n) ~ 5.880841551 * 8^n * n^-4 (the constant is estimated, to 20 digits)
        """
        if self._names:
            raise ValueError("asymptotics are for counts: take no statistics, or use subs first")
        return recurrence_asymptotics(self, self._coefficients, self.start(), self._numbers, terms)

    def coefficients(self) -> list[Any]:
        r"""
        Return `p_0, \ldots, p_r`, which have no common factor.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation().recurrence().coefficients()
            [n + 1, -6*n + 3, n - 2]
        """
        return sage_polynomials(self._coefficients, self._variables())

    def order(self) -> int:
        r"""
        Return r.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().equation().recurrence().order()
            2
        """
        return len(self._coefficients) - 1

    def start(self) -> int:
        r"""
        Return the least index, from r on, from which the recurrence holds and `p_0` is not 0.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutations
            sage: SeparablePermutations().equation().recurrence().start()
            2
        """
        return len(self._first)
