"""A sequence, given by a linear recurrence with polynomial coefficients and its first terms."""

from collections.abc import Hashable, Iterable, Iterator
from functools import reduce
from typing import Any

from flint import fmpz_mpoly

from sage_schroder.algebra.branches import FirstTermsError
from sage_schroder.algebra.factoring import past_roots
from sage_schroder.algebra.polynomials import LaurentMonomials, integer_context, monomials
from sage_schroder.algebra.unrolling import unrolling
from sage_schroder.formulas.given import first_terms, integer_polynomials, names_of_marks
from sage_schroder.formulas.notation import Formula, Notation, frozen, sage_polynomials
from sage_schroder.formulas.statements import Text, read_recurrence
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import natural, quote


@stored_name("Recurrence")
class Recurrence(Formula):
    r"""
    The sequence with `p_0(n) a(n) + \cdots + p_r(n) a(n - r) = 0` after its first terms.

    ``R[n]`` is a term, and ``R[m:n]`` a list of them.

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
        coefficients: Iterable[Any] | Text,
        start: Any = (),
        names: Any = (),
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

    def __reduce__(self) -> Any:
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

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, slice):
            n = natural(index, "an index")
            return self[n : n + 1][0]
        if index.stop is None:
            raise ValueError("the sequence is infinite: give the slice an end")
        first = 0 if index.start is None else natural(index.start, "an index")
        step = 1 if index.step is None else natural(index.step, "a step", 1)
        stop = natural(index.stop, "an index")
        return sage_polynomials(self._unrolling.terms(range(first, stop, step)), self._names)

    def __iter__(self) -> Iterator[Any]:
        raise TypeError("the sequence is infinite: take a slice of it, such as R[:10]")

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
