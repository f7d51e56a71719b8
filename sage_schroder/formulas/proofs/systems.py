"""The system of a set as a reader sees it: equations between named series, and what they count."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_schroder.algebra.abbreviations import written_out
from sage_schroder.algebra.elimination.certificates import Certificate, certificate
from sage_schroder.algebra.legends import Legend, Math, Meaning, Prose, as_text, joined, pieces
from sage_schroder.algebra.polynomials import Monomials
from sage_schroder.algebra.systems import System, Term, under
from sage_schroder.formulas.notation import Formula
from sage_schroder.formulas.proofs.typesetting import INDEXED, variable
from sage_schroder.grammars.counting import coefficients
from sage_schroder.notation.writing import TEXT, Notation
from sage_schroder.storage import stored_as, stored_name
from sage_schroder.support.budget import afford

_LETTERS = "ABCDEGHJKLMNQSTUVWY"
_PRINTED_EQUATIONS = 40

_StoredProse = list[str | tuple[str, str, bool]]


class Subject(NamedTuple):
    """What F counts: the objects of a set from the size ``start`` on, by x^(size + ``shift``)."""

    name: str
    size_name: str
    statistics: Sequence[str]
    variables: Sequence[str]
    start: int = 0
    shift: int = 0

    def objects(self) -> list[str | Math]:
        """Return the end of the sentence "F counts ..."."""
        sizes = f", from the {self.size_name} {self.start} on" if self.start else ""
        size = f"the {self.size_name}" + (f" plus {self.shift}" if self.shift else "")
        marks = zip(["x", *self.variables], [size, *self.statistics], strict=True)
        marking = joined([[variable(name), f" marking {what}"] for name, what in marks])
        return [f"the set “{self.name}”{sizes}, with ", *marking]


class NamedSystem(Formula):
    r"""
    Polynomial equations whose one solution is the series F of a set, and the series that it needs.

    Sets make their own with ``system()``.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: system = SchroderPaths().system("number_of_hills"); system
        F = 1 + x*F + t*x*F + x*F*A
        A = x*B + x*B^2
        B = 1 + x*B + x*B^2
        sage: system.meanings()["A"]
        'counts the objects where the size is at least 1'
        sage: print(latex(SchroderPaths().system()))
        \begin{aligned} F &= 1 + x F + x F^{2} \end{aligned}
        sage: loads(dumps(system)) == system, system.is_proved()
        (True, True)
    """

    _proved = True

    def __init__(
        self, system: System, subject: Subject, count_objects: Callable[[], list[Monomials]]
    ) -> None:
        """``count_objects`` returns the first coefficients of F, found without the system."""
        self.derived, self.subject, self._count_objects = system, subject, count_objects
        self.equations, self.marks, self.legend = system

    @cached_property
    def shown(self) -> System:
        """The system with its auxiliary series written out."""
        return written_out(self.derived)

    @cached_property
    def names(self) -> list[str]:
        """The name of each unknown that is shown."""
        meanings = map(self.shown.legend.meaning, range(1, len(self.shown.equations)))
        wishes = [meaning.name if meaning else "" for meaning in meanings]
        taken = {"F", *self.subject.variables}
        free = [c for c in _LETTERS if c not in taken and not any(w[:1] == c for w in wishes)]
        spare = iter(free) if len(wishes) <= len(free) else (f"A_{i}" for i in count(1))
        names = ["F"]
        for name in wishes:
            while not name or name in taken:
                name = next(spare)
            names.append(name)
            taken.add(name)
        return names

    @cached_property
    def counts(self) -> list[Monomials]:
        """The first coefficients of F, as counted on the set."""
        counts = self._count_objects()
        if counts != coefficients(self.derived, len(counts))[:-1]:
            raise ValueError(
                f"the system of {self.subject.name} does not give its first counts: a statistic or "
                "a condition must have changed since it was derived"
            )
        return counts

    @cached_property
    def certificate(self) -> Certificate:
        """The solution of the system that is shown."""
        return certificate(self.shown)

    def descriptions(self) -> Iterator[tuple[str, Prose]]:
        """Yield each name but F, with the rest of a sentence on it."""
        for unknown, name in enumerate(self.names[1:], 1):
            meaning = self.shown.legend.meaning(unknown)
            yield name, ["counts ", *pieces(meaning.counts)] if meaning else "is an abbreviation"

    def meanings(self) -> dict[str, str]:
        r"""
        Return what each series counts, by its name.

        EXAMPLES::

            sage: from sage_schroder import SeparablePermutations
            sage: SeparablePermutations().system().meanings()["B"]
            'counts the objects of the sort “not plus”'
        """
        whole = {"F": as_text(["counts ", *self.subject.objects()])}
        return whole | {name: as_text(prose) for name, prose in self.descriptions()}

    def polynomials(self) -> dict[Any, Any]:
        r"""
        Return each series with its right side, in one ring of Sage's.

        EXAMPLES::

            sage: from sage_schroder import SchroderPaths
            sage: SchroderPaths().system().polynomials()
            {F: F^2*x + F*x + 1}
        """
        equations, width = self.shown.equations, len(self.names)
        ring = (LaurentPolynomialRing if self.shown.is_laurent() else PolynomialRing)(
            ZZ, [*self.names, "x", *self.subject.variables]
        )
        sides = (
            {(*map(t.parts.count, range(width)), t.size, *t.marks): t.coefficient for t in terms}
            for terms in equations
        )
        return dict(zip(ring.gens(), map(ring, sides), strict=False))

    def _written(self, notation: Notation) -> str:
        notation = notation if notation is TEXT else INDEXED
        total, marks = len(self.names), self.subject.variables
        printed = self.shown.equations[: _PRINTED_EQUATIONS if notation is TEXT else total]
        rows = [
            (notation.name(name), notation.sum(summands(terms, notation, self.names, marks)))
            for name, terms in zip(self.names, printed, strict=False)
        ]
        if notation is TEXT:
            rest = [f"... {total} equations in all: see polynomials()"] if total > len(rows) else []
            return "\n".join([*(f"{left} = {right}" for left, right in rows), *rest])
        lines = r" \\ ".join(f"{left} &= {right}" for left, right in rows)
        return rf"\begin{{aligned}} {lines} \end{{aligned}}"

    def _key(self) -> Hashable:
        equations = tuple(map(tuple, self.shown.equations))
        return equations, tuple(self.names), tuple(self.subject.variables)

    def shifted(self, start: int, shift: int) -> "NamedSystem":
        """Return the system of the sizes from ``start`` on, times x to the power ``shift``."""
        afford("taking the sizes before the shift out of a series", memory=start**2 // 8)
        dropped = [
            Term(n + shift, marks, (), -number)
            for n, term in enumerate(coefficients(self.derived, start)[:start])
            for marks, number in term.items()
        ]
        if not dropped and not shift:
            return self

        def meaning(unknown: int) -> Meaning | None:
            if unknown == 1:
                return Meaning(self.subject.objects(), is_auxiliary=True)
            return self.legend.meaning(unknown - 1)

        def counts() -> list[Monomials]:
            return [{} for _ in range(start + shift)] + self.counts[start:]

        system = under([Term(shift, (0,) * self.marks, (1,)), *dropped], self.derived)
        legend = Legend(self.legend.introduction, meaning)
        subject = self.subject._replace(start=start if dropped else 0, shift=shift)
        return NamedSystem(system._replace(legend=legend), subject, counts)

    def __reduce__(self) -> tuple[object, ...]:
        equations, _, (introduction, meaning) = self.shown
        meanings = {
            unknown: (_stored(own.counts), name)
            for unknown, name in enumerate(self.names)
            if unknown and (own := meaning(unknown))
        }
        terms = [[tuple(term[:4]) for term in equation] for equation in equations]
        data = terms, list(map(_stored, introduction)), meanings, tuple(self.subject), self.counts
        return stored_as("NamedSystem", *data)


def summands(
    terms: Sequence[Term], notation: Notation, series: Sequence[str], marks: Sequence[str]
) -> list[str]:
    """Return the terms of an equation, with these names for the unknowns and the marks."""
    written = []
    for size, exponents, parts, coefficient, _, _ in terms:
        powers = [notation.power(series[u], parts.count(u)) for u in dict.fromkeys(parts)]
        weight = notation.summands({(size, *exponents): coefficient}, ["x", *marks])
        written += notation.multiple(weight, notation.times.join(powers))
    return written


def _stored(prose: Prose) -> _StoredProse:
    return [p if isinstance(p, str) else (p.text, p.latex, p.is_displayed) for p in pieces(prose)]


@stored_name("NamedSystem")
def _restored(
    terms: list[list[tuple[int, tuple[int, ...], tuple[int, ...], int]]],
    introduction: list[_StoredProse],
    meanings: dict[int, tuple[_StoredProse, str]],
    subject: tuple[str, str, Sequence[str], Sequence[str], int, int],
    counts: list[Monomials],
) -> NamedSystem:
    def prose(stored: _StoredProse) -> Prose:
        return [piece if isinstance(piece, str) else Math(*piece) for piece in stored]

    known = {unknown: Meaning(prose(words), name) for unknown, (words, name) in meanings.items()}
    legend = Legend(list(map(prose, introduction)), known.get)
    system = System([[Term(*term) for term in own] for own in terms], len(subject[3]), legend)
    restored = NamedSystem(system, Subject(*subject), lambda: counts)
    restored.shown = system
    return restored


class Theorem(NamedTuple):
    """The series of each of the ``systems`` is the root of ``polynomial`` with this ``start``."""

    polynomial: Monomials
    start: Sequence[Monomials]
    variables: Sequence[str]
    systems: Sequence[NamedSystem]
