"""Read a sequence whose terms are numbers or polynomials, and find the names of its parameters."""

import re
from collections.abc import Iterable, Mapping
from math import lcm
from operator import sub
from typing import Any, NamedTuple

from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.laurent_polynomial_ring_base import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.structure.element import Element, Expression

from sage_schroder.algebra.polynomials import LaurentMonomials, Monomials
from sage_schroder.formulas.given import coefficient, names_of_marks
from sage_schroder.formulas.statements import read_polynomials
from sage_schroder.notation.exact_numbers import is_symbolic, rational
from sage_schroder.notation.formulas import lone_letters, plain_formula
from sage_schroder.notation.items import items_of
from sage_schroder.notation.tabular import text_of, text_of_items
from sage_schroder.notation.terms import read_coefficients, read_terms
from sage_schroder.support.arguments import quote

_RINGS_WITH_VARIABLES = (
    PolynomialRing_generic
    | MPolynomialRing_base
    | LaurentPolynomialRing_generic
    | FractionField_generic
)
_PROSE = re.compile(r"[^\W\d_]{3}|[#%:]|[a-zA-Z]\(n\)|^\W*n\W*$")


class PolynomialTerms(NamedTuple):
    """Consecutive terms in the parameters ``names``, and the index of the first if it is stated."""

    values: list[LaurentMonomials]
    names: tuple[str, ...]
    first: int | None = None

    def renamed(self, names: object) -> "PolynomialTerms":
        """Return the terms with these names for their parameters, if any are given."""
        wanted = self.names if names is None else names_of_marks(names, [])
        if len(wanted) != len(self.names):
            found = ", ".join(self.names) or "none"
            raise ValueError(f"give one name for each parameter of the terms, which have {found}")
        return self._replace(names=wanted)


def read_polynomial_terms(given: object, names: object = None) -> PolynomialTerms:
    r"""
    Return the terms in all that ``read_terms`` reads, where a term may also be a polynomial.

    The rows of a triangle and distributions stand for their generating polynomials. ``names``
    replace those of the parameters.

    EXAMPLES::

        sage: from sage_schroder.formulas.polynomial_terms import read_polynomial_terms
        sage: read_polynomial_terms("1, 1 + t, 2t², ...") == read_polynomial_terms(
        ....:     [[1], [1, 1], [0, 0, 2]])
        True
    """
    return _read(given).renamed(names)


def in_integers(polynomials: Iterable[LaurentMonomials]) -> tuple[list[Monomials], Monomials]:
    """Return some Laurent polynomials as numerators over one positive monomial, and that."""
    listed = list(polynomials)
    lowest = [min(0, *powers) for powers in zip(*(e for p in listed for e in p), strict=True)]
    scale = lcm(*(c.denominator for p in listed for c in p.values()))
    above = [{tuple(map(sub, e, lowest)): int(c * scale) for e, c in p.items()} for p in listed]
    return above, {tuple(-e for e in lowest): scale}


def _read(given: object) -> PolynomialTerms:
    text = text_of(given)
    items = items_of(given) if text is None else None
    if items and (text := text_of_items(items)) is None and _are_rows(items):
        return _of_rows(items)
    if text is not None and _has_polynomials(listed := _with_commas(text)):
        return _of_text(listed)
    values, first = read_terms(items if items is not None else given if text is None else text)
    names = tuple(dict.fromkeys(name for value in values for name in _variables(value)))
    if any(map(is_symbolic, values)):
        names = tuple(sorted(names))
    if not names:
        numbers = (rational(value, f"a({n})") for n, value in enumerate(values, first or 0))
        return PolynomialTerms([{(): a} if a else {} for a in numbers], (), first)
    terms = [
        coefficient(str(value) if is_symbolic(value) else value, names, f"a({n})")
        for n, value in enumerate(values, first or 0)
    ]
    return _without_unused(PolynomialTerms(terms, names, first))


def _variables(value: Any) -> list[str]:
    """Return those of the ring of a term, and of the rings that this is built on."""
    if isinstance(value, Expression):
        return list(map(str, value.variables()))
    if is_symbolic(value):  # of PARI or SymPy
        return re.findall(r"[A-Za-z]\w*", str(value))
    names: list[str] = []
    ring: Any = value.parent() if isinstance(value, Element) else None
    while isinstance(ring, _RINGS_WITH_VARIABLES):
        names[:0], ring = ring.variable_names(), ring.base_ring()
    return names


def _without_unused(terms: PolynomialTerms) -> PolynomialTerms:
    used = sorted({i for p in terms.values for row in p for i, e in enumerate(row) if e})
    if len(used) == len(terms.names):
        return terms
    values = [{tuple(e[i] for i in used): c for e, c in p.items()} for p in terms.values]
    return PolynomialTerms(values, tuple(terms.names[i] for i in used), terms.first)


def _are_rows(items: list[Any]) -> bool:
    """Lists of one length are pairs of an index and a term, or a column."""
    if all(isinstance(item, list | tuple) for item in items):
        return len(items[0]) < len(items[-1])
    return all(isinstance(item, Mapping) for item in items)


def _of_rows(rows: list[Any]) -> PolynomialTerms:
    widths = {len(key) for row in rows for key in row if isinstance(key, tuple)}
    if len(widths) > 1:
        raise ValueError(f"these distributions are of {quote(sorted(widths))} statistics")
    if widths:
        names = tuple(f"t{i}" for i in range(widths.pop()))
    else:
        names = ("t",)
        indexed = (row if isinstance(row, Mapping) else dict(enumerate(row)) for row in rows)
        rows = [{(k,): entry for k, entry in read_coefficients(row).items()} for row in indexed]
    return PolynomialTerms([coefficient(row, names, "an entry") for row in rows], names)


def _with_commas(text: str) -> str:
    """Without commas, a line is a term unless a sign carries it on."""
    joined = re.sub(r"(?<=[-+*])\n|\n(?=[+*]|- )", " ", text)
    return plain_formula(joined if "," in joined else joined.replace("\n", ","))


def _has_polynomials(text: str) -> bool:
    """A letter in one term is more likely a slip, and in a few it is in headings or comments."""
    parts = text.split(",")
    formulas = [part for part in parts if lone_letters(part) and not _PROSE.search(part)]
    return len(formulas) > 1 and 3 * len(formulas) >= len(parts) and "=" not in text


def _of_text(text: str) -> PolynomialTerms:
    if _is_bracketed_list(text):
        text = text[1:-1]
    text = re.sub(r",?\s*\.\.\.\s*$", "", text)
    # Beside t alone, t2 is a square that has lost its superscript, which the parser will say.
    words = set(re.findall(r"[^\W\d_]+[0-9]*", text))
    letters = {word for word in words if len(word) == 1}
    numbered = {word for word in words if word[1:].isdigit() and word[0] not in letters}
    names = tuple(sorted(letters | numbered))
    return _without_unused(PolynomialTerms(read_polynomials(text, names), names))


def _is_bracketed_list(text: str) -> bool:
    """The first comma is then inside a bracket."""
    first = text.partition(",")[0]
    return text.startswith("(") and text.endswith(")") and first.count("(") > first.count(")")
