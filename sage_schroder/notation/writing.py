"""Write formulas as text or as LaTeX, from one description."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from sage.misc.latex import latex_variable_name
from sage.rings.rational_field import QQ

ByExponents = Mapping[tuple[int, ...], int | Fraction]
"""A polynomial, as the coefficient of each monomial."""


class Notation:
    """Plain text, as Sage prints it."""

    times, spaced_times, dots, like, at_least = "*", " * ", "...", "~", ">="

    def number(self, value: int | Fraction) -> str:
        return str(QQ(value))  # Python refuses to print a huge integer

    def name(self, name: str) -> str:
        return name

    def raised(self, base: str, exponent: str) -> str:
        return f"{base}^({exponent})" if "/" in exponent else f"{base}^{exponent}"

    def raised_to_sum(self, base: str, exponent: str) -> str:
        return f"{base}^{exponent if exponent.isalnum() else self.bracket(exponent)}"

    def indexed(self, name: str, index: str) -> str:
        return f"{name}[{index}]"

    def sum_over(self, summand: str, indices: str) -> str:
        return f"sum({summand} for {indices})"

    def stacked(self, lines: Sequence[str]) -> str:
        return "\n".join(lines)

    def bracket(self, text: str) -> str:
        return f"({text})"

    def root(self, text: str) -> str:
        return f"sqrt({text})"

    def cosine(self, text: str) -> str:
        return f"cos({text})"

    def decimal(self, digits: str) -> str:
        return digits

    def words(self, text: str) -> str:
        return text

    def fraction(self, above: Sequence[str], below: Sequence[str]) -> str:
        """Return the quotient of two sums."""
        divisor = self.sum(below)
        bare = len(below) == 1 and self.times not in divisor
        return f"{self.factor(above)}/{divisor if bare else self.bracket(divisor)}"

    def power(self, name: str, exponent: int) -> str:
        """Return a power of a variable, or nothing for the exponent 0."""
        base = self.name(name)
        return "" if not exponent else base if exponent == 1 else self.raised(base, str(exponent))

    def sum(self, summands: Iterable[str]) -> str:
        return " + ".join(summands).replace(" + -", " - ") or "0"

    def factor(self, summands: Sequence[str]) -> str:
        """Return a sum, in brackets if it has several terms."""
        return self.bracket(self.sum(summands)) if len(summands) > 1 else self.sum(summands)

    def multiple(self, summands: Sequence[str], symbol: str) -> list[str]:
        """Return the summands of a sum times ``symbol``, which may be empty."""
        if not symbol or not summands:
            return list(summands)
        if len(summands) > 1 and summands[0][0] == "-":
            opposite = [s[1:] if s[0] == "-" else f"-{s}" for s in summands]
            return [f"-{self.factor(opposite)}{self.times}{symbol}"]
        factor = self.factor(summands)
        return [factor[:-1] + symbol if factor in ("1", "-1") else factor + self.times + symbol]

    def summands(self, terms: ByExponents, names: Sequence[str], rising: bool = False) -> list[str]:
        """Return the terms of a polynomial in the order of their exponents, marks before x."""
        result = []
        for exponents in sorted(terms, reverse=not rising):
            pairs = sorted(zip(names, exponents, strict=True), key=lambda pair: pair[0] == "x")
            powers = [self.power(*pair) for pair in pairs]
            monomial = self.times.join(filter(None, powers))
            result += self.multiple([self.number(terms[exponents])], monomial)
        return result

    def combination(self, pairs: Iterable[tuple[ByExponents, str]], names: Sequence[str]) -> str:
        """Return a sum of symbols, each times a polynomial in ``names``."""
        return self.sum(
            summand
            for terms, symbol in pairs
            for summand in self.multiple(self.summands(terms, names), symbol)
        )


class Latex(Notation):
    """The same formulas in LaTeX."""

    times, spaced_times, dots, like, at_least = " ", r" \cdot ", r"\cdots", r"\sim", r"\geq"

    def number(self, value: int | Fraction) -> str:
        return str(QQ(value)._latex_())

    def name(self, name: str) -> str:
        return str(latex_variable_name(name))

    def raised(self, base: str, exponent: str) -> str:
        return f"{base}^{{{exponent}}}"

    def raised_to_sum(self, base: str, exponent: str) -> str:
        return self.raised(base, exponent)

    def indexed(self, name: str, index: str) -> str:
        return f"{name if len(name) == 1 else f'{{{self.name(name)}}}'}_{{{index}}}"

    def sum_over(self, summand: str, indices: str) -> str:
        return rf"\sum_{{{indices}}} {summand}"

    def stacked(self, lines: Sequence[str]) -> str:
        rows = r" \\ ".join(lines)
        return rf"\begin{{array}}{{l}} {rows} \end{{array}}" if len(lines) > 1 else rows

    def bracket(self, text: str) -> str:
        return rf"\left({text}\right)"

    def root(self, text: str) -> str:
        return rf"\sqrt{{{text}}}"

    def cosine(self, text: str) -> str:
        return rf"\cos({text})"

    def decimal(self, digits: str) -> str:
        mantissa, _, exponent = digits.partition("e")
        return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else digits

    def words(self, text: str) -> str:
        return rf"\text{{{text}}}"

    def fraction(self, above: Sequence[str], below: Sequence[str]) -> str:
        return rf"\frac{{{self.sum(above)}}}{{{self.sum(below)}}}"


TEXT, LATEX = Notation(), Latex()
