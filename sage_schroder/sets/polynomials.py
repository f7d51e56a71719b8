"""A distribution as one of Sage's polynomials."""

from collections.abc import Mapping
from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.laurent_polynomial_ring_base import LaurentPolynomialRing_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.category_object import normalize_names

from sage_schroder.limits import LimitError
from sage_schroder.support.arguments import integer, quote
from sage_schroder.support.budget import afford
from sage_schroder.support.environment import require

_LONGEST_DENSE = 10**5
_GREATEST_EXPONENT = 2**31 - 1


def variable_names(count: int, names: object) -> tuple[str, ...]:
    """Return a name for each of so many statistics: by default ``t``, or ``t0, t1, ...``."""
    if not count:
        return ()
    if names is None:
        names = "t" if count == 1 else [f"t{i}" for i in range(count)]
    try:
        return normalize_names(count, names)
    except (IndexError, TypeError, ValueError) as error:
        raise ValueError(
            f"names must give one variable for each of the {count} statistics: {error}"
        ) from None


def _exponents(values: Any, count: int) -> tuple[int, ...]:
    row = (values,) if count == 1 else values
    return tuple(int(v) if isinstance(v, bool) else integer(v, "an exponent") for v in row)


def polynomial_ring(
    names: tuple[str, ...],
    counts: Mapping[Any, Integer],
    may_be_sparse: bool = True,
    is_laurent: bool = False,
) -> Any:
    """Return the ring for a distribution: Laurent for negative values, sparse for far ones."""
    exponents = [0, *(e for values in counts for e in _exponents(values, len(names)))]
    is_scattered = max(exponents) - min(exponents) > max(_LONGEST_DENSE, 10 * len(counts))
    options = {"sparse": True} if may_be_sparse and is_scattered and len(names) == 1 else {}
    is_laurent = is_laurent or min(exponents) < 0
    if is_laurent and len(names) > 1:
        require("matrices", "a polynomial in several variables with a negative exponent")
    return (LaurentPolynomialRing if is_laurent else PolynomialRing)(ZZ, names, **options)


def as_polynomial(counts: Mapping[Any, Integer], ring: Any) -> Any:
    """Return the polynomial that has a term for each value."""
    terms = {_exponents(values, ring.ngens()): count for values, count in counts.items()}
    exponents = [0, *(e for row in terms for e in row)]
    is_laurent = isinstance(ring, LaurentPolynomialRing_generic)
    if min(exponents) < 0 and not is_laurent:
        raise ValueError(f"an exponent must be non-negative here, not {quote(min(exponents))}")
    if is_laurent or ring.ngens() > 1 or not ring.is_sparse():
        if (degree := max(map(abs, exponents))) > _GREATEST_EXPONENT:
            raise LimitError(
                f"Sage's polynomials of this kind have exponents of 31 bits, unlike {quote(degree)}"
            )
        if ring.ngens() == 1:
            afford(f"a dense polynomial of degree {degree}", degree * 2e-7, degree * 100)
    return ring(terms if ring.ngens() > 1 else {e: count for (e,), count in terms.items()})
