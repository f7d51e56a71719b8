"""Polynomials in the statistics of parts: what a rule computes with, in place of numbers."""

from collections.abc import Callable, Iterable
from numbers import Integral, Rational
from typing import NamedTuple, NoReturn, Protocol, TypeGuard

from sage.rings.integer import Integer

_GREATEST_DEGREE = 24


class Variable(NamedTuple):
    """A statistic of a part. Its values go from ``least``, if that is known, by ``step``."""

    part: int
    statistic: int
    least: int | None
    step: int


Monomial = tuple[Variable, ...]


class Run(Protocol):
    """The call of a rule that a form belongs to. It is told what a form cannot answer."""

    has_rationals: bool
    """Whether a form has met a whole rational, so that a constant may be of either type."""

    def need(self, form: "Form", modulus: int | None = None) -> NoReturn:
        """Start again with the values of a form's statistics, or just their residues, as states."""

    def guess(self, difference: "Form") -> bool:
        """Return an outcome for a comparison that the bounds leave open, or start again."""


def is_integer(value: object) -> TypeGuard[int]:
    """Return whether a value is an integer of Python, Sage or NumPy. A truth value is none."""
    return type(value) is int or (type(value) is not bool and isinstance(value, Integral))


def is_whole(value: object) -> TypeGuard[int]:
    """Return whether a value is an integer, perhaps as a rational such as ``n * (n - 1) / 2``."""
    if isinstance(value, int):
        return type(value) is int  # a truth value, or a member of an enumeration, is none
    is_exact = type(value) is Integer or isinstance(value, Rational)
    return is_exact and value == int(value)  # type: ignore[call-overload]


class Form:
    """A polynomial with integer coefficients that is not constant."""

    __slots__ = ("run", "terms")

    def __init__(self, terms: dict[Monomial, int], run: Run) -> None:
        self.terms, self.run = terms, run

    def variables(self) -> set[Variable]:
        return {variable for monomial in self.terms for variable in monomial}

    def constant(self) -> int:
        return self.terms.get((), 0)

    def bounds(self) -> tuple[int | None, int | None]:
        """Return the least and the greatest value, each if it is known."""
        corner, signs = 0, set()
        for monomial, coefficient in self.terms.items():
            if monomial:
                signs.add(coefficient > 0)
            for variable in monomial:
                if variable.least is None:
                    return None, None
                coefficient *= variable.least
            corner += coefficient
        return (corner if signs == {True} else None), (corner if signs == {False} else None)

    def residue(self, modulus: int) -> int | None:
        """Return the residue that all values have, if that is known."""
        total = 0
        for monomial, coefficient in self.terms.items():
            if any(coefficient * variable.step % modulus for variable in monomial):
                return None
            for variable in monomial:
                coefficient *= variable.least or 0
            total += coefficient
        return total % modulus

    def _terms_of(self, other: object) -> dict[Monomial, int]:
        if type(other) is Form:
            return other.terms
        if is_whole(other) or type(other) is bool:
            self.run.has_rationals |= not isinstance(other, Integral)
            return {(): int(other)}
        self.run.need(self)

    def _number(self, value: int) -> int:
        """Return a result that is the same for all values, as the integer that a rule would get."""
        if self.run.has_rationals:
            self.run.need(self)
        return Integer(value)

    def _sum(self, terms: Iterable[tuple[Monomial, int]]) -> "Form | int":
        total: dict[Monomial, int] = {}
        for monomial, coefficient in terms:
            total[monomial] = total.get(monomial, 0) + coefficient
        total = {monomial: c for monomial, c in total.items() if c}
        return Form(total, self.run) if any(total) else self._number(total.get((), 0))

    def __add__(self, other: object) -> "Form | int":
        return self._sum([*self.terms.items(), *self._terms_of(other).items()])

    def __mul__(self, other: object) -> "Form | int":
        factor = self._terms_of(other)
        if type(other) is Form and max(map(len, self.terms)) >= _GREATEST_DEGREE:
            self.run.need(self)
        return self._sum(
            (tuple(sorted(m + k)), c * d) for m, c in self.terms.items() for k, d in factor.items()
        )

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Form":
        return Form({monomial: -c for monomial, c in self.terms.items()}, self.run)

    def __sub__(self, other: object) -> "Form | int":
        return self._sum(
            [*self.terms.items(), *((m, -c) for m, c in self._terms_of(other).items())]
        )

    def __rsub__(self, other: object) -> "Form | int":
        return -self + other

    def __pow__(self, exponent: object) -> "Form | int":
        if not is_integer(exponent) or not 0 <= exponent <= 4:
            self.run.need(self)
        power: Form | int = self if exponent else self._number(1)
        for _ in range(exponent - 1):
            power = self * power
        return power

    def __mod__(self, modulus: object) -> int:
        if not is_integer(modulus) or modulus <= 0:
            self.run.need(self)
        residue = self.residue(int(modulus))
        if residue is None:
            self.run.need(self, int(modulus))
        return self._number(residue)

    def _passes(self, other: object, test: Callable[[int], bool]) -> bool:
        """Return ``test`` of ``self - other``. It is the same on all of either side of 0."""
        difference = self - other
        if not isinstance(difference, Form):
            return test(difference)
        for bound, side in zip(difference.bounds(), (1, -1), strict=True):
            if bound is not None and bound * side >= 0 and test(bound) == test(side):
                return test(side)
        return self.run.guess(difference)

    def __lt__(self, other: object) -> bool:
        return self._passes(other, lambda value: value < 0)

    def __le__(self, other: object) -> bool:
        return self._passes(other, lambda value: value <= 0)

    def __gt__(self, other: object) -> bool:
        return not self <= other

    def __ge__(self, other: object) -> bool:
        return not self < other

    def __eq__(self, other: object) -> bool:
        return self._passes(other, lambda value: value == 0)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __bool__(self) -> bool:
        return self != 0

    def _needs_a_number(self, *_: object) -> NoReturn:
        self.run.need(self)

    # Any other use raises an error, which does not tell whose numbers are needed.
    __truediv__ = __rtruediv__ = __floordiv__ = __rfloordiv__ = __divmod__ = _needs_a_number
    __rmod__ = __rpow__ = __abs__ = __and__ = __rshift__ = __rlshift__ = _needs_a_number
    __hash__ = __index__ = __int__ = __float__ = _needs_a_number
    _integer_ = _rational_ = _needs_a_number  # Sage's conversions, which `in` would swallow
    __repr__ = __str__ = __format__ = __reduce_ex__ = _needs_a_number
