"""From residues back to rationals."""

from math import isqrt

from flint import fmpq


def rational_reconstruction(residue: int, modulus: int) -> fmpq:
    r"""
    Return the fraction of small height that has this residue, if there is one, and else another.

    So the caller checks what it makes of it.

    ALGORITHM:

    Euclid's, stopped halfway: Wang, "A p-adic algorithm for univariate partial fractions", 1981.

    EXAMPLES::

        sage: from sage_schroder.algebra.modular import rational_reconstruction
        sage: rational_reconstruction(int(-3/7 % 1009), 1009r)
        -3/7
    """
    (a, b), (c, d), bound = (modulus, 0), (residue % modulus, 1), isqrt(modulus // 2)
    while c > bound:
        a, b, c, d = c, d, a % c, b - a // c * d
    return fmpq(c, d)
