"""Real roots, interlacing and log-concavity of generating polynomials. Each answer is proved."""

from numbers import Rational

from flint import arb_poly, ctx, fmpq, fmpq_poly

from sage_schroder.notation.exact_numbers import as_sage_number, rational
from sage_schroder.notation.terms import read_coefficients
from sage_schroder.support.arguments import quote
from sage_schroder.support.budget import afford, operations

__all__ = ["interlaces", "is_log_concave", "is_real_rooted"]


def _coefficients(p: object) -> dict[int, fmpq]:
    """Return the terms that are not 0, by exponent."""
    given = read_coefficients([p] if isinstance(as_sage_number(p), Rational) else p)
    terms = {exponent: rational(c, "a coefficient") for exponent, c in given.items()}
    return {exponent: fmpq(c.numerator, c.denominator) for exponent, c in terms.items() if c}


def _polynomials(*given: object) -> list[fmpq_poly]:
    """Return them divided by one power of the variable, which decides none of these questions."""
    terms = list(map(_coefficients, given))
    exponents = [exponent for p in terms for exponent in p] or [0]
    low, high = min(exponents), max(exponents)
    degree = high - low  # Sturm's chain has degree^2 terms, each of some words for each degree
    afford(f"the roots of a polynomial of degree {quote(degree)}", operations(20 * degree**3))
    return [fmpq_poly([p.get(exponent, 0) for exponent in range(low, high + 1)]) for p in terms]


def _is_sturm_chain(
    lower: arb_poly | fmpq_poly, upper: arb_poly | fmpq_poly, degree: int
) -> tuple[bool | None, int]:
    """
    Return whether each negated remainder has a positive term of the next degree down.

    It starts from ``lower``, at this degree. ``None`` says that a ball hides the sign. With the
    answer comes the number of remainders that were looked at.
    """
    for d in range(degree, -1, -1):
        if not lower[d] > 0:
            return False if lower[d] <= 0 else None, degree - d + 1
        rest = lower.left_shift(1) * (upper[d + 1] / lower[d]) - upper
        lower, upper = (rest - lower * (rest[d] / lower[d])).truncate(d), lower
    return True, degree + 1


def _separates(lower: fmpq_poly, upper: fmpq_poly) -> bool:
    """
    Return whether ``upper`` has simple real roots with one of ``lower`` between each two.

    That is Sturm's theorem, where ``upper`` begins with a positive term. The exact remainders are
    huge, so balls around them decide, unless one of their leading terms seems to be 0.
    """
    degree = upper.degree() - 1
    precision, enough = 128, 64 * (degree + upper.numer().height_bits())
    while precision < enough:
        with ctx.workprec(precision):
            answer, steps = _is_sturm_chain(arb_poly(lower), arb_poly(upper), degree)
        if answer is not None:
            return answer
        # Each step loses a few more bits than the one before.
        share = steps / (degree + 1)
        precision = int(precision * (1.4 / share if share > 1 / 8 else 2))
    return bool(_is_sturm_chain(lower, upper, degree)[0])


def _monic(p: fmpq_poly) -> fmpq_poly:
    return p / p.leading_coefficient()


def _is_real_rooted(p: fmpq_poly) -> bool:
    if p.degree() < 2:
        return True
    simple = _monic(p // p.gcd(p.derivative()))
    return _separates(simple.derivative(), simple)


def is_real_rooted(p: object) -> bool:
    r"""
    Return whether all roots of a polynomial are real. That is true of constants, and of 0.

    Here and in :func:`interlaces` and :func:`is_log_concave`, ``p`` is a polynomial with rational
    coefficients, the list of these from the constant term up, or the distribution of a statistic.

    EXAMPLES::

        sage: from sage_schroder import SeparablePermutations, lab
        sage: P = SeparablePermutations(50)
        sage: lab.is_real_rooted(P.generating_polynomial("number_of_descents"))
        True
        sage: lab.is_real_rooted(P.distribution("iar")), lab.is_real_rooted([1, 2, 1])
        (False, True)
    """
    return _is_real_rooted(*_polynomials(p))


def interlaces(p: object, q: object) -> bool:
    r"""
    Return whether p and q have only real roots, and `\cdots \le p_2 \le q_2 \le p_1 \le q_1`.

    So q has the greatest root, and its degree is that of p or one more. By convention 0 interlaces
    each real-rooted polynomial, and is interlaced by it.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths, lab
        sage: p, q = (SchroderPaths(n).distribution("number_of_peaks") for n in (20, 21))
        sage: lab.interlaces(p, q), lab.interlaces(q, p)
        (True, False)
    """
    lower, upper = _polynomials(p, q)
    common = lower.gcd(upper)
    if not lower or not upper:
        return _is_real_rooted(common)
    if upper.degree() - lower.degree() not in (0, 1) or not _is_real_rooted(common):
        return False
    lower, upper = _monic(lower // common), _monic(upper // common)
    # At equal degrees, the roots of p - q lie between those of q just if p interlaces q.
    return _separates(lower - upper if lower.degree() == upper.degree() else lower, upper)


def is_log_concave(p: object) -> bool:
    r"""
    Return whether the coefficients have `a_k^2 \ge a_{k-1} a_{k+1}` for all k.

    A value that a distribution lacks has the coefficient 0. Nothing more is asked, so 1, 0, 0, 1
    passes, though it is not unimodal.

    EXAMPLES::

        sage: from sage_schroder import LittleSchroderPaths, SchroderPaths, lab
        sage: lab.is_log_concave(SchroderPaths(100).distribution("number_of_hills"))
        True
        sage: lab.is_log_concave(LittleSchroderPaths(4).distribution("number_of_hills"))
        False
    """
    a = _coefficients(p)
    return all(a.get(k + 1, 0) ** 2 >= a[k] * a[k + 2] for k in a if k + 2 in a)
