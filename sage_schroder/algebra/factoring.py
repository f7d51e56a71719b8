"""What is needed of the factors of a polynomial. FLINT can take hours to find them all."""

from functools import reduce

from flint import fmpz_mod_poly_ctx, fmpz_mpoly, fmpz_poly

from sage_schroder.algebra.polynomials import GuardedArithmetic, by_first_variable, monomials

_POINTS = (2, 5, 11)
_PRIME = 2**61 - 1


def factors_with_first_variable(p: fmpz_mpoly) -> list[fmpz_mpoly]:
    """Return the distinct irreducible factors in which the first variable occurs."""
    if p.degrees()[0] < 1:
        return []
    arithmetic = GuardedArithmetic("factoring this polynomial")
    arithmetic.allow(int(p.degrees()[0]) ** 3)
    coefficients = [
        p.context().from_dict({(0, *exponents): c for exponents, c in part.items()})
        for part in by_first_variable(monomials(p))
    ]
    p /= reduce(arithmetic.gcd, sorted(coefficients, key=len))
    if p.degrees()[0] == 1 or any(_stays_irreducible(p, point) for point in _POINTS):
        return [p]
    return [factor for factor in arithmetic.factors(p) if factor.degrees()[0]]


def _stays_irreducible(p: fmpz_mpoly, point: int) -> bool:
    """If it does with numbers for the other variables, a primitive polynomial is irreducible."""
    values = {i: point + i - 1 for i in range(1, p.context().nvars())}
    parts = by_first_variable(monomials(p.subs(values)))
    _, found = fmpz_poly([sum(part.values()) for part in parts]).factor()
    return [factor.degree() for factor, _ in found] == [p.degrees()[0]]


def past_roots(leading: fmpz_mpoly) -> int:
    """Return the least natural number past the integer roots in the first variable."""
    by_marks: dict[tuple[int, ...], dict[int, int]] = {}
    for (e, *marks), c in monomials(leading).items():
        by_marks.setdefault(tuple(marks), {})[e] = c
    parts = (fmpz_poly([p.get(e, 0) for e in range(max(p) + 1)]) for p in by_marks.values())
    common = reduce(fmpz_poly.gcd, parts)
    last = next(filter(None, common.coeffs()))  # each root but 0 divides it
    if abs(last) < _PRIME:
        found = fmpz_mod_poly_ctx(_PRIME)(common).roots()
    else:
        found = common.roots()
    suspects = [int(root) for root, _ in found]
    return max([0, *(r + 1 for r in suspects if r <= abs(last) and not common(r))])
