"""The proof of an equation, written as a section of a paper."""

from collections.abc import Iterator, Sequence

from sage_schroder.algebra.elimination.certificates import MonomialsQuotient
from sage_schroder.algebra.legends import Math, Prose, as_text, joined, pieces
from sage_schroder.algebra.polynomials import (
    Monomials,
    by_first_variable,
    integer_context,
    monomials,
)
from sage_schroder.formulas.proofs.systems import NamedSystem, Theorem, summands
from sage_schroder.formulas.proofs.typesetting import (
    INDEXED,
    LINE,
    aligned,
    formula,
    inline,
    itemized,
    paragraph,
    variable,
    width,
)

_FEW_SERIES, _FEW_TERMS, _FEW_FACTORS = 6, 30, 4
"""Up to these, the solution is shown, and a coefficient of the first terms is kept in brackets."""

_F, _P, _X = formula("F"), formula("P"), formula("x")


def document(sections: str) -> str:
    """Return a whole file for pdfLaTeX."""
    preamble = "\\documentclass{article}\n\\usepackage{amsmath}\n\\begin{document}\n"
    return f"{preamble}\n{sections}\n\\end{{document}}\n"


def section(theorem: Theorem) -> str:
    """Return the statement and its proof: the systems, the equation and the branch."""
    blocks = [rf"\section*{{{inline(_title(theorem))}}}", *_statement(theorem)]
    for number, system in enumerate(theorem.systems, 1):
        which = f" of series {number}" if len(theorem.systems) > 1 else ""
        blocks += [rf"\subsection*{{The system{which}}}", *_system(system, theorem.variables)]
    blocks += [r"\subsection*{The equation}", *_equation(theorem)]
    blocks += [r"\subsection*{The branch}", *_branch(theorem)]
    return "\n\n".join(blocks) + "\n"


def _title(theorem: Theorem) -> Prose:
    if len(theorem.systems) > 1:
        return "An equidistribution" if theorem.variables else "An equinumerosity"
    subject = theorem.systems[0].subject
    title = [subject.name, *([", by ", *joined(subject.statistics)] if subject.statistics else [])]
    return title if len(as_text(title)) <= LINE else "An algebraic generating function"


def _series(terms: Sequence[Monomials], marks: Sequence[str]) -> list[str]:
    result = []
    for n, term in enumerate(terms):
        own = INDEXED.summands(term, marks)
        groups = [own] if len(own) <= _FEW_FACTORS else [[summand] for summand in own]
        result += [s for group in groups for s in INDEXED.multiple(group, INDEXED.power("x", n))]
    return result


def _with_error(terms: Sequence[Monomials], marks: Sequence[str]) -> list[str]:
    return [*_series(terms, marks), f"O({INDEXED.power('x', len(terms)) or 1})"]


def _polynomial(theorem: Theorem) -> str:
    parts = enumerate(by_first_variable(theorem.polynomial))
    pairs = [(part, INDEXED.power("F", i)) for i, part in parts]
    return INDEXED.combination(reversed(pairs), ("x", *theorem.variables))


def _statement(theorem: Theorem) -> Iterator[str]:
    opening = r"\paragraph{Theorem.} "
    if len(theorem.systems) == 1:
        objects = theorem.systems[0].subject.objects()
        claim: list[str | Math] = ["Let ", _F, " be the generating function of ", *objects, "."]
    else:
        yield paragraph("The generating functions of the following are equal:", opening)
        yield itemized(
            [f"series {number}: ", *system.subject.objects(), "."]
            for number, system in enumerate(theorem.systems, 1)
        )
        claim, opening = ["Call any of them ", _F, "."], r"\noindent "
    polynomial, degree = _polynomial(theorem), max(theorem.polynomial)[0]
    claim += [" Then ", _F, " is the only power series in ", _X, " that satisfies "]
    if width(polynomial) <= LINE:
        claim.append(Math("", f"{polynomial} = 0", is_displayed=True))
    else:
        claim += [f"the equation of degree {degree} that is given below, "]
    start = aligned([("F", _with_error(theorem.start, theorem.variables))])
    yield paragraph([*claim, "and that begins with"], opening) + "\n" + start


def _system(system: NamedSystem, marks: Sequence[str]) -> Iterator[str]:
    yield from map(paragraph, system.shown.legend.introduction)
    if len(system.names) > 1:
        yield paragraph(
            ["Besides ", _F, " we need the following series, in which ", _X, " marks the size."]
        )
        yield itemized([variable(name), " ", *pieces(p), "."] for name, p in system.descriptions())
    rows = [
        (INDEXED.name(name), summands(terms, INDEXED, system.names, marks))
        for name, terms in zip(system.names, system.shown.equations, strict=True)
    ]
    yield paragraph("Taking the objects apart as described, we obtain") + "\n" + aligned(rows)
    sentence = (
        "In these equations no coefficient depends on itself, so iteration from zero determines "
        "them all. The first terms agree with those counted on the set itself:"
    )
    yield paragraph(sentence) + "\n" + aligned([("F", _with_error(system.counts, marks))])


def _equation(theorem: Theorem) -> Iterator[str]:
    marks, degree = theorem.variables, max(theorem.polynomial)[0]
    for number, system in enumerate(theorem.systems, 1):
        is_small = len(system.names) <= _FEW_SERIES and len(theorem.polynomial) <= _FEW_TERMS
        if is_small and len(system.names) > 1:
            which = f"The system of series {number}" if theorem.systems[1:] else "The system"
            yield from _solution(system, marks, which)
    which = "each system" if theorem.systems[1:] else "the system"
    sentence: list[str | Math]
    if any(system.names[1:] for system in theorem.systems):
        step = (
            f"Eliminating the other series from {which}, and keeping the irreducible factor that "
        )
        sentence = [step, "vanishes at ", _F, ", we find "]
    else:
        sentence = [f"The irreducible factor of {which} that vanishes at ", _F, " gives "]
    sentence += [formula("P(F) = 0"), ", where"]
    if width(polynomial := _polynomial(theorem)) <= LINE:
        yield paragraph(sentence) + "\n" + aligned([("P(F)", [polynomial])])
        return
    whole = formula(rf"P(F) = \sum_{{i=0}}^{{{degree}}} p_i F^i")
    rows = [
        (f"p_{{{i}}}", INDEXED.summands(part, ("x", *marks)))
        for i, part in enumerate(by_first_variable(theorem.polynomial))
    ]
    yield paragraph([*sentence, " ", whole, " with"]) + "\n" + aligned(rows[::-1])


def _solution(system: NamedSystem, marks: Sequence[str], which: str) -> Iterator[str]:
    """Yield the value of each series, if each fits on a line."""
    generators, values, _ = system.certificate
    letter = next(c for c in ("y", "z", "w", "yy") if not any(m.startswith(c) for m in marks))
    roots = [letter + str(i + 1) * (len(generators) > 1) for i in range(len(generators))]
    names = [*roots, *system.names, "x", *marks]

    def written(terms: Monomials) -> list[str]:
        return INDEXED.summands(terms, names)

    def quotient(pair: MonomialsQuotient) -> str:
        above, below = map(written, pair)
        return INDEXED.sum(above) if below == ["1"] else INDEXED.fraction(above, below)

    sides = [p for g in generators for p in (g.relation, *g.definition)]
    if any(
        width(INDEXED.sum(written(p))) > LINE for p in [*sides, *(p for v in values for p in v)]
    ):
        return
    sentence: list[str | Math] = [f"{which} is solved as follows. "]
    for root, (relation, definition) in zip(roots, generators, strict=True):
        sentence += ["The series ", formula(f"{INDEXED.name(root)} = {quotient(definition)}")]
        sentence += [" satisfies", Math("", f"{INDEXED.sum(written(relation))} = 0.", True)]
    rows = [(INDEXED.name(system.names[u]), [quotient(value)]) for u, value in enumerate(values)]
    yield paragraph([*sentence, "Substitution confirms that"]) + "\n" + aligned(rows)


def _reduction(theorem: Theorem) -> Prose:
    """Return the lowest coefficient of P(f + x^k Z) as an aside, if it is short."""
    start = {(0, n, *e): c for n, term in enumerate(theorem.start) for e, c in term.items()}
    if len(theorem.polynomial) * (1 + len(start)) > 4 * _FEW_TERMS or any(
        min(e) < 0 for e in start
    ):
        return []
    context = integer_context(2 + len(theorem.variables))
    Z, x, *marks = context.gens()
    shifted = context.from_dict(start) + x ** len(theorem.start) * Z
    terms = monomials(context.from_dict(theorem.polynomial).compose(shifted, x, *marks))
    order = min(exponents[1] for exponents in terms)
    lowest = {(i, *rest): c for (i, j, *rest), c in terms.items() if j == order}
    latex = INDEXED.sum(INDEXED.summands(lowest, ["Z", *theorem.variables]))
    return [", ", formula(latex), ","] if width(latex) <= LINE else []


def _branch(theorem: Theorem) -> Iterator[str]:
    degree, k = max(theorem.polynomial)[0], len(theorem.start)
    argument: list[str | Math]
    if degree == 1:
        argument = ["Since ", _P, " is linear, it has no other root, and ", _F, " is rational."]
    else:
        first = "term" if k == 1 else f"{k} terms"
        argument = [
            *(_P, f" has {degree} roots. Let ", formula("f"), f" be the first {first} of ", _F),
            *(", as in the theorem. Divide ", formula(f"P(f + {INDEXED.power('x', k)} Z)")),
            *(" by the highest power of ", _X, " that divides it, and put ", formula("x = 0")),
            *(". What is left", *_reduction(theorem), " has degree 1 in ", formula("Z")),
            ". So the Newton polygon allows ",
            *("just one root ", formula("Z"), " that is a power series, and ", _F),
            *(" is the only root of ", _P, " that begins with ", formula("f"), "."),
        ]
    if len(theorem.systems) > 1:
        argument += [
            " The series of the theorem all satisfy this equation, and their systems show that all "
            "begin in this way. Hence they are equal."
        ]
    yield paragraph(argument)
