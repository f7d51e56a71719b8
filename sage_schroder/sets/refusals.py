"""What Sage's ``Element`` offers for numbers and algebra, and our objects cannot do."""

from typing import NoReturn

from sage_schroder.support.arguments import describe


class NoArithmetic:
    """For elements of a plain set. Sage would fail on these methods with obscure errors."""

    def base_extend(self, ring: object) -> NoReturn:
        r"""
        Refuse, since there is no base ring.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UD").base_extend(QQ)
            Traceback (most recent call last):
            ...
            TypeError: UD is a combinatorial object, so it has no base ring
        """
        raise TypeError(f"{describe(self)} is a combinatorial object, so it has no base ring")

    def numerical_approx(self, *precision: object, **options: object) -> NoReturn:
        r"""
        Refuse, since this is no number. So does ``n``.

        EXAMPLES::

            sage: from sage_schroder import SchroderPath
            sage: SchroderPath("UD").n()
            Traceback (most recent call last):
            ...
            TypeError: UD is a combinatorial object, so it has no numerical value
        """
        raise TypeError(f"{describe(self)} is a combinatorial object, so it has no numerical value")
