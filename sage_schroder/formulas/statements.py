"""Read an equation or a recurrence from text or a symbolic expression, with its first terms."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, TypeAlias

from sage.rings.fraction_field_element import FractionFieldElement
from sage.structure.element import Expression

from sage_schroder.algebra.polynomials import (
    LaurentMonomials,
    Monomials,
    by_first_variable,
    monomials,
)
from sage_schroder.formulas.radicals import Radicals
from sage_schroder.formulas.rational_functions import (
    RationalFunction,
    RationalFunctions,
    laurent_polynomial,
)
from sage_schroder.limits import LimitError
from sage_schroder.notation.formulas import (
    LONGEST_FORMULA,
    Clause,
    Node,
    SyntaxTree,
    evaluate,
    lone_letters,
    plain_formula,
    read_clauses,
    remark_of_guess,
    variables_of,
)
from sage_schroder.support.arguments import quote
from sage_schroder.support.budget import afford, operations

Text: TypeAlias = str | Expression | FractionFieldElement
"""What is read as it prints."""

_DOTS = (Node("dots"),)


class Statement(NamedTuple):
    """
    What a text says: the polynomial of an equation, or those of a recurrence, and some terms.

    A recurrence may say from which index on it holds, and a guess how many terms it had to spare.
    """

    polynomials: list[Monomials]
    names: tuple[str, ...]
    terms: dict[int, LaurentMonomials]
    holds_from: int | None
    proved: bool
    spare: int | None


@contextmanager
def _reading(given: Text, what: str) -> Iterator[str]:
    """Give the plain text, and quote it in any error."""
    text = str(given)
    try:
        if len(text) > LONGEST_FORMULA:
            raise LimitError(f"the length of a formula is limited to {LONGEST_FORMULA}")
        yield plain_formula(text)
    except ValueError as error:
        kind = LimitError if isinstance(error, LimitError) else ValueError
        raise kind(f"{quote(text)} is no {what}: {error}") from error


def _long_names(given: Text, text: str) -> list[str]:
    """Return the variables that need not be declared, though they may be no single letters."""
    if isinstance(given, Expression):
        return list(map(str, given.variables()))
    return re.findall(r"\bt\d+\b", text) if re.search(r"\bt[01]\b", text) else []


def _with_subscripts_joined(text: str, unknown: str, names: Collection[str]) -> str:
    """Return the text with the mark t0 where LaTeX has t with a subscript."""

    def joined(match: re.Match[str]) -> str:
        letter, digits = match[1], match[2] or match[3]
        spellings = [name for name in (letter + digits, f"{letter}_{digits}") if name in names]
        return next(iter(spellings), letter + digits if letter == "t" != unknown else match[0])

    return re.sub(r"([A-Za-z])_(?:(\d+)|\((\d+)\))", joined, text)


def _marks(found: Collection[str], text: str) -> tuple[str, ...]:
    """Return the variables that have no other role as marks, unless they look like series."""
    for name in sorted(found):
        if re.search(rf"(?<![A-Za-z]){re.escape(name)}\s*[(_]", text):
            raise ValueError(
                f"{name} is no function that is known here: for a product, write {name}*(...)"
            )
        if name[0].isupper():
            raise ValueError(f"{name} is not known: if it is a mark, give it in names")
    return tuple(sorted(found, key=lambda name: (len(name), name)))


def _difference(clause: Clause) -> SyntaxTree:
    """Return what an equality says is 0."""
    if not clause.relations:
        return clause.sides[0]
    if clause.relations != ["="]:
        raise ValueError("it must have one sign =, and a comma before any first terms")
    return *clause.sides[0], *clause.sides[1], Node("negate"), Node("add")


def _index(side: SyntaxTree, unknown: str) -> int | None:
    """Return k, if this is a(k)."""
    is_term = side[0].operation == "number" and side[1:] == (Node("call", unknown),)
    return int(side[0].label) if is_term else None


def afford_first_terms(count: int) -> None:
    """Refuse first terms that start so late that the zeros before them are too many."""
    afford(f"a list of {quote(count)} first terms", operations(10**4 * count), 1000 * count)


def _record(terms: dict[int, LaurentMonomials], index: int, term: LaurentMonomials) -> None:
    if terms.setdefault(index, term) != term:
        raise ValueError(f"it gives two values for term {index}")


def read_polynomials(given: Text, names: Sequence[str]) -> list[LaurentMonomials]:
    """Return the Laurent polynomials that a text has between commas."""
    with _reading(given, "polynomial" if names else "exact number") as text:
        clauses = read_clauses(text, names)
        if any(clause.relations for clause in clauses):
            raise ValueError("it is a relation")
        return [laurent_polynomial(clause.sides[0], names) for clause in clauses]


def variables_of_text(given: str) -> list[str]:
    """Return the marks of a polynomial that comes with no names."""
    with _reading(given, "polynomial") as text:
        clauses = read_clauses(text, _long_names(given, text))
        return list(
            _marks({v for c in clauses for side in c.sides for v in variables_of(side)}, text)
        )


def _unknown_series(text: str, names: Collection[str]) -> str:
    letters = lone_letters(text) - {*names, "O"}
    capitals = sorted(filter(str.isupper, letters))
    candidates = ["F"] if "F" in text else capitals or sorted(letters & {"f", "y"})
    if len(candidates) != 1:
        raise ValueError("write F for the series, and x for its variable")
    return candidates[0]


def _first_terms(clause: Clause, series: str, names: Sequence[str]) -> list[LaurentMonomials]:
    """Return what ``F(0) = 1``, ``F = 1 + x + ...`` or ``F = 1 + O(x^2)`` says."""
    if clause.relations == ["="]:
        (left, right), x = clause.sides, Node("variable", names[0])
        if _index(left, series) == 0:
            return [laurent_polynomial(right, names[1:])]
        if left in [(Node("variable", series),), (x, Node("call", series))]:
            match [node.operation for node in right[-2:]], right[-5:-1]:
                case ["dots", "add"], _:
                    return _expanded(right[:-2], names, 1)
                case _, (base, ("number", count), ("power", _), ("call", "O")) if base == x:
                    if right[-1] == Node("add"):
                        return _expanded(right[:-5], names, count)[:count]
    raise ValueError(f"first terms are written as {series} = 1 + {names[0]} + ..., after a comma")


def _expanded(tree: SyntaxTree, names: Sequence[str], least: int) -> list[LaurentMonomials]:
    """Return the coefficients of the powers of the first name, and at least so many."""
    polynomial = laurent_polynomial(tree, names)
    if min(polynomial, default=(0,))[0] < 0:
        raise ValueError("a power series has no negative exponent")
    count = max(least, max(polynomial, default=(0,))[0] + 1)
    afford_first_terms(count)
    terms: list[LaurentMonomials] = [{} for _ in range(count)]
    for exponents, c in polynomial.items():
        terms[exponents[0]][exponents[1:]] = c
    return terms


def read_equation(given: Text, names: tuple[str, ...]) -> Statement:
    """Return an equation such as ``F = 1 + x*F^2``, as a polynomial in F, x and the marks."""
    with _reading(given, "equation") as text:
        series = _unknown_series(text, names)
        text = _with_subscripts_joined(text, series, names)
        known = [*names, *_long_names(given, text), "t", "z"]
        first, *others = read_clauses(text, known, [series, "O"])
        tree = _difference(first)
        found = variables_of(tree) - {series, *names}
        x = "x" if "x" in found else "z" if "z" in found else "x"
        if len(found) == 1 and not others and min(found).islower():
            x = min(found)
        names = names or _marks(found - {x}, text)
        algebra = Radicals(series, x, names)
        polynomial, start = algebra.cleared(evaluate(tree, algebra).above)
        terms = dict(enumerate(start))
        for clause in others:
            for index, term in enumerate(_first_terms(clause, series, [x, *names])):
                _record(terms, index, term)
        return Statement([polynomial], names, terms, None, *remark_of_guess(str(given)))


class _Recurrences(RationalFunctions):
    """Linear forms in a sequence, with ``a E^k`` for a(n + k), and n - ``shift`` put for n."""

    def __init__(self, sequence: str, marks: Sequence[str], shift: int) -> None:
        super().__init__([sequence, "the shift operator", "n", *marks])
        self.sequence, self.marks, self.shift = sequence, marks, shift
        self.offsets: set[int] = set()

    def variable(self, name: str) -> RationalFunction:
        if name == self.sequence:
            raise ValueError(f"{name} needs an index, as in {name}(n - 1)")
        if name == "n":
            return self.add(super().variable(name), self.number(-self.shift))
        if name not in self.marks:
            raise ValueError(f"{name} is none of the variables {', '.join(self.names[2:])}")
        return super().variable(name)

    def call(self, name: str, a: RationalFunction) -> RationalFunction:
        if name != self.sequence:
            return super().call(name, a)
        sequence, operator, n, *_ = self.generators
        offset = self.add(a, self.negate(n))
        if (k := offset.as_integer()) is None:
            raise ValueError(f"each index of {name} must be n plus or minus an integer")
        self.offsets.add(k)
        return self.multiply(sequence, self.power(operator, offset))

    def multiply(self, a: RationalFunction, b: RationalFunction) -> RationalFunction:
        if min(a.above.degrees()[0], b.above.degrees()[0]) > 0 or b.below.degrees()[0] > 0:
            raise ValueError(f"it is not linear in {self.sequence}")
        return super().multiply(a, b)


def _unknown_sequence(text: str, names: Collection[str]) -> str:
    indexed = re.findall(r"\b\d*n?([^\W\d_]+?)\s*(?:_\s*\(?|\()\s*n", text)
    candidates = [name for name in indexed if name not in (*names, "n")]
    if not candidates:
        raise ValueError("write a(n), a(n - 1) and so on for its terms")
    return "a" if "a" in candidates else min(candidates, key=len)


def _coefficients(
    tree: SyntaxTree, sequence: str, names: Sequence[str]
) -> tuple[list[Monomials], int]:
    """Return the polynomials before a(n), a(n - 1), ..., and the k of the last term a(n + k)."""
    as_written = _Recurrences(sequence, names, 0)
    form = evaluate(tree, as_written)
    if shift := max(as_written.offsets, default=0):
        form = evaluate(tree, _Recurrences(sequence, names, shift))
    free, *linear = by_first_variable(monomials(form.above)) or [{}]
    if not linear:
        raise ValueError(f"it says nothing of {sequence}")
    if free:
        raise ValueError(f"it is not homogeneous: each of its terms needs a factor {sequence}(...)")
    polynomials = by_first_variable(linear[0])
    if len(polynomials) - 1 != form.below.degrees()[1]:
        raise ValueError(f"its last term of {sequence} cancels: leave it out")
    return polynomials[::-1], shift


def read_recurrence(given: Text, names: tuple[str, ...]) -> Statement:
    """Return a recurrence such as ``a(n) = 2a(n - 1) for n >= 1, where a(0) = 1``."""
    with _reading(given, "recurrence") as text:
        sequence, n = _unknown_sequence(text, names), (Node("variable", "n"),)
        text = _with_subscripts_joined(text, sequence, names)
        clauses = read_clauses(text, [*names, *_long_names(given, text), "n"], [sequence])
        found = {name for c in clauses for side in c.sides for name in variables_of(side)}
        names = names or _marks(found - {"n", sequence}, text)
        terms: dict[int, LaurentMonomials] = {}
        rules, bounds = [], []
        for clause in clauses:
            indices = [_index(side, sequence) for side in clause.sides[:-1]]
            match clause:
                case [left, [("number", bound)]], [">=" | ">" as relation] if left == n:
                    bounds.append(bound + (relation == ">"))
                case sides, relations if set(relations) == {"="} and None not in indices:
                    for side in sides[:-1]:
                        _record(terms, side[0].label, laurent_polynomial(sides[-1], names))
                case sides, _ if sides != [_DOTS]:
                    rules.append(_difference(clause))
        if len(rules) != 1 or len(bounds) > 1:
            raise ValueError(
                f"it must have one rule, and beside that only such parts as n >= 2 and "
                f"{sequence}(0) = 1"
            )
        polynomials, shift = _coefficients(rules[0], sequence, names)
        holds_from = bounds[0] + shift if bounds else None
        return Statement(polynomials, names, terms, holds_from, *remark_of_guess(str(given)))
