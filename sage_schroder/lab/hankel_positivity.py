"""Whether the Hankel matrix of a sequence is totally positive, coefficient by coefficient."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from math import prod
from typing import SupportsIndex

from sage.structure.element import RingElement

from sage_schroder.algebra.continued_fractions import NoFraction, expansion
from sage_schroder.algebra.hankel_minors import Indices, first_negative_minor
from sage_schroder.algebra.polynomials import (
    LaurentMonomials,
    Monomials,
    integer_context,
    monomials,
)
from sage_schroder.formulas.continued_fractions import as_laurent, expanded, is_nonnegative
from sage_schroder.formulas.equations import Equation
from sage_schroder.formulas.notation import Notation, Written, frozen, sage_polynomials
from sage_schroder.formulas.polynomial_terms import in_integers
from sage_schroder.lab.continued_fractions import Source, read_source
from sage_schroder.notation.exact_numbers import rational
from sage_schroder.sets.graded import GradedSet
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.arguments import natural, quote

_Minor = tuple[Indices, Indices, LaurentMonomials]

_TERMS_FOR_A_PROOF = 17


@stored_name("lab.HankelPositivity")
class HankelPositivity(Written):
    r"""
    True up to an ``order``, or for every order if that is ``None``; or false.

    A failure has the ``rows`` and ``columns`` of a ``minor`` with a negative coefficient.

    EXAMPLES::

        sage: from sage_schroder import lab
        sage: result = lab.is_hankel_totally_positive([1, 2, 3], 2)
        sage: bool(result), result.rows, result.columns, result.minor
        (False, (0, 1), (0, 1), -1)
    """

    def __init__(
        self, order: int | None, names: Sequence[str], failure: _Minor | None, is_guessed: bool
    ) -> None:
        self._is_guessed = is_guessed
        self.order, self._names, self._failure = order, tuple(names), failure
        self.rows = failure[0] if failure else None
        self.columns = failure[1] if failure else None

    @property
    def minor(self) -> RingElement | None:
        """The value of the minor that fails, if one does."""
        return sage_polynomials([self._failure[2]], self._names)[0] if self._failure else None

    def __reduce__(self) -> tuple[object, ...]:
        data = self.order, self._names, self._failure, self._is_guessed
        return stored_as("lab.HankelPositivity", *data)

    def __bool__(self) -> bool:
        return self._failure is None

    def _key(self) -> tuple[object, ...]:
        value = self._failure and frozen([self._failure[2]])
        return self.order, self.rows, self.columns, value, self._names, self._is_guessed

    def __eq__(self, other: object) -> bool:
        return bool(self) == other if isinstance(other, bool) else super().__eq__(other)

    def __hash__(self) -> int:
        return hash(bool(self))

    def _written(self, notation: Notation) -> str:
        remark = notation.words(", for guessed terms") if self._is_guessed else ""
        return self._verdict(notation) + remark

    def _verdict(self, notation: Notation) -> str:
        if self._failure:
            rows, columns, value = self._failure
            down, across = (", ".join(map(str, indices)) for indices in (rows, columns))
            s = "s" * (len(rows) > 1)
            words = f"False: the minor in row{s} {down} and column{s} {across} is "
            return notation.words(words) + notation.sum(notation.summands(value, self._names))
        if self.order is None:
            return notation.words("True (proved for every order, by its S-fraction)")
        return notation.words(f"True (checked on every minor of the matrix of order {self.order})")

    def is_proved(self) -> bool:
        r"""
        Return whether this is a proof of total positivity for every order.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths, lab
            sage: lab.is_hankel_totally_positive(SchroderPaths(), 3).is_proved()
            True
        """
        return self.order is None


def is_hankel_totally_positive(terms: object, order: SupportsIndex) -> HankelPositivity:
    r"""
    Return whether no minor of the matrix `(a_{i+j})` of this order has a negative coefficient.

    The order m takes 2m - 1 ``terms``, which are as for :func:`continued_fraction`. The first that
    is given is `a_0`, whatever its index. A formula or a set starts at its first term but 0.

    ALGORITHM:

    An S-fraction whose coefficients are sums of positive monomials settles it: see Pétréolle, Sokal
    and Zhu, "Lattice paths and branched continued fractions", arXiv:1807.03271. For numbers, its
    first negative coefficient gives a negative minor. Otherwise all the minors are found, which are
    about four times as many with each order.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, lab
        sage: lab.is_hankel_totally_positive(SchroderPaths().triangle("number_of_hills", 9), 5)
        True (checked on every minor of the matrix of order 5)
        sage: lab.is_hankel_totally_positive(SchroderPaths().equation("number_of_peaks"), 5)
        True (proved for every order, by its S-fraction)
        sage: lab.is_hankel_totally_positive("1, 1 + t, 2 + t + t^2", 2)
        False: the minor in rows 0, 1 and columns 0, 1 is -t + 1
    """
    order = natural(order, "the order", 1)
    count = 2 * order - 1
    if isinstance(terms, GradedSet | Equation):
        source = read_source(terms, _TERMS_FOR_A_PROOF)
        if _has_a_proof(source):
            return HankelPositivity(None, source.terms.names, None, False)
    (values, names, _), _, is_guessed = read_source(terms, count)
    if len(values) < count:
        raise ValueError(f"the order {quote(order)} needs {quote(count)} terms, not {len(values)}")
    return HankelPositivity(order, names, _negative_minor(values, len(names)), is_guessed)


def _has_a_proof(source: Source) -> bool:
    try:
        fraction = expanded(source.terms, "S", source.equation, source.is_guessed)
    except NoFraction:
        return False
    return fraction.is_proved() and fraction.is_nonnegative()


def _negative_minor(terms: list[LaurentMonomials], variables: int) -> _Minor | None:
    above, below = in_integers(terms)
    if not any(above):
        return None
    if above[0] and min(above[0].values()) > 0:
        with suppress(NoFraction):
            found = []
            for quotient in expansion(above, "S"):
                found.append(quotient)
                if not is_nonnegative(quotient):
                    break
            else:
                return None
            if not variables:
                return _principal_minor([terms[0][()], *(Fraction(p[()], q[()]) for p, q in found)])
    context = integer_context(1 + variables)
    failure = first_negative_minor(
        [context.from_dict({(0, *e): c for e, c in p.items()}) for p in above]
    )
    if failure is None:
        return None
    rows, columns, value = failure
    ((exponents, scale),) = below.items()
    divisor: Monomials = {tuple(len(rows) * e for e in exponents): scale ** len(rows)}
    minor = as_laurent(({e[1:]: c for e, c in monomials(value).items()}, divisor))
    return rows, columns, minor or {}


def _principal_minor(a: list[int | Fraction]) -> _Minor:
    """
    Return the first leading minor, of (a_{i+j}) or (a_{i+j+1}), that needs a_0 and all of a1, ...

    By Stieltjes, it is the product of a_0 a1 ... ak over every second k, down from the last.
    """
    size, shift = (len(a) + 1) // 2, 1 - len(a) % 2
    value = prod(prod(a[:k]) for k in range(len(a), 0, -2))
    return tuple(range(size)), tuple(range(shift, size + shift)), {(): rational(value)}
