"""
A program for plain Sage that checks the proof of an equation.

ALGORITHM:

The program eliminates nothing. It is given the solution in a tower of algebraic extensions, and
checks by exact arithmetic that this solves the system and the equation. It then shows that this is
the solution in power series. That may be done with numbers for the marks: the roots in the tower
are simple there, and the Jacobian is invertible, so both extend in just one way to all marks.
"""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from random import Random

from sage_schroder.algebra.elimination.certificates import MonomialsQuotient
from sage_schroder.algebra.legends import Prose, as_text, pieces
from sage_schroder.algebra.polynomials import Monomials, by_first_variable
from sage_schroder.formulas.proofs.systems import NamedSystem, Theorem, summands
from sage_schroder.notation.writing import TEXT

_LONGEST_SUM = 100
"""Python's compiler recurses on a sum, so a longer one is written in brackets."""

IMPORTS = """\
# Run this with Sage or with its Python. It ends with an error if any step is false.
try:
    import sage.all
except ImportError:  # passagemath, which is Sage in parts
    import sage.all__sagemath_combinat
from sage.misc.misc_c import prod
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ


def require(holds, claim):
    if not holds:
        raise AssertionError("it is false that " + claim)
"""

_CHECKS = '''
def at(f, values):
    """Put values in the place of some variables."""
    above, below = (
        sum(c * prod(values.get(v, v)**e for v, e in zip(R.gens(), m) if e)
            for m, c in p.dict().items())
        for p in (K(f).numerator(), K(f).denominator()))
    return above * below**-1


def remainder(p, roots):
    """Subtract multiples of the relations of the roots."""
    for y, (_, relation) in reversed(roots.items()):
        d = relation.degree(y)
        for k in range(p.degree(y), d - 1, -1):
            p -= p.coefficient({y: k}) * y**(k - d) * relation
    return p


def iterate(system, base, n, marks):
    """Return n terms of x and of each series, by iteration from zero."""
    ring = PowerSeriesRing(base, "z")
    values = {x: ring.gen().add_bigoh(n), **marks, **{u: ring(0).add_bigoh(n) for u in system}}
    for _ in range(n * len(system) + 1):
        before = dict(values)
        for u in reversed(system):
            values[u] = ring(at(system[u], values)).add_bigoh(n)
        if values == before:
            return ring, values
    require(False, "the iteration converges")


def verify(system, counts, counted, roots, solution, precision):
    # 1. The system gives the first counts, and the first terms of the theorem.
    base, marks = QQ, {}
    for t in point:
        base, marks[t] = LaurentPolynomialRing(base, str(t)).objgen()
    ring, series = iterate(system, base, max(counted, fixing), marks)
    for terms, n in (counts, counted), (start, fixing):
        difference = ring(at(terms, series)) - series[F]
        require(difference.valuation() >= n, "the system gives the first terms")

    # 2. Given the relations of the roots, the solution satisfies the system and the equation.
    for u in system:
        error = K(at(system[u], solution) - solution[u]).numerator()
        require(remainder(error, roots) == 0, f"the solution satisfies the equation of {u}")
    error = K(0)
    for i in range(equation.degree(F), -1, -1):
        error = K(error * solution[F] + equation.coefficient({F: i}))
        error = remainder(error.numerator(), roots) / error.denominator()
    require(error == 0, "the system implies the equation")

    # 3. It is the solution in power series: the roots exist by Hensel's lemma, the constant terms
    # agree, and the Jacobian is nilpotent at x = 0. So numbers may stand for the marks.
    ring, series = iterate(system, QQ, precision, point)
    for y, (near, relation) in roots.items():
        series[y] = ring(at(near, series))
        error, slope = (ring(at(p, series)) for p in (relation, relation.derivative(y)))
        require(slope != 0 and error.valuation() > 2 * slope.valuation(), f"{y} is a simple root")
        series[y] = series[y].add_bigoh(error.valuation() - slope.valuation())
    needs = {}
    for u in system:
        value, side = K(solution[u]), K(system[u]).numerator()
        above, below = (ring(at(p, series)) for p in (value.numerator(), value.denominator()))
        order = (above - below * series[u]).valuation()
        require(below != 0 and order > below.valuation(), f"the solution has the series {u}")
        needs[u] = {v for v in side.variables()
                    if v in system and ring(at(side.derivative(v), series))[0] != 0}
    while needs:
        rest = {u: others for u, others in needs.items() if others & set(needs)}
        require(len(rest) < len(needs), "no coefficient depends on itself")
        needs = rest

    # 4. The branch: just one root of the equation has these first terms.
    rest = K(at(equation, {F: start + x**fixing * F})).numerator()
    lowest = [c for c in (rest.coefficient({x: i}) for i in range(rest.degree(x) + 1)) if c != 0]
    require(lowest and lowest[0].degree(F) == 1, "the first terms fix the branch")
'''


def comment(prose: Prose, indent: str = "") -> str:
    """Return prose as a comment, with nothing in it that could end the line."""
    text = "".join(c if c.isprintable() else "?" for c in as_text(prose))
    return textwrap.fill(text, 100, initial_indent=f"{indent}# ", subsequent_indent=f"{indent}# ")


def statement(opening: str, code: str, indent: str = "") -> str:
    """Return some code after an opening, in brackets if it takes several lines."""
    if len(indent + opening + code) < 100:
        return indent + opening + code
    margin = indent + "    "
    lines = textwrap.wrap(code, 98 - len(margin), break_long_words=False, break_on_hyphens=False)
    return f"{indent}{opening}(\n{margin}" + f"\n{margin}".join(lines) + ")"


def python_sum(terms: Sequence[str]) -> str:
    """Return a sum of terms in Sage's notation as an expression that Python reads too."""
    while len(terms) > _LONGEST_SUM:
        starts = range(0, len(terms), _LONGEST_SUM)
        terms = [f"({TEXT.sum(terms[i : i + _LONGEST_SUM])})" for i in starts]
    return TEXT.sum(terms).replace("^", "**")


def _by_powers(parts: Iterable[tuple[int, Monomials]], base: str, names: Sequence[str]) -> str:
    terms = []
    for exponent, part in parts:
        own = TEXT.summands(part, names)
        own = own if len(own) <= _LONGEST_SUM else [f"({python_sum(own)})"]
        terms += TEXT.multiple(own, TEXT.power(base, exponent))
    return python_sum(terms)


def script(theorems: Sequence[Theorem]) -> str:
    """Return the program that checks some theorems, one after the other."""
    blocks = [IMPORTS + "\n" + _CHECKS, *("\n".join(_theorem(t)) for t in theorems)]
    return "\n\n".join([*blocks, 'print("verified")\n'])


def _theorem(theorem: Theorem) -> Iterator[str]:
    marks = list(theorem.variables)
    if not all(re.fullmatch(r"[a-w]_?\d*", name) for name in marks):  # they could be ours
        marks = [f"t{i}" for i in range(len(marks))]
        yield comment(f"{', '.join(marks)} stand for {', '.join(theorem.variables)}.")
    most = max(len(system.certificate.generators) for system in theorem.systems)
    roots = [f"y{i + 1}" for i in range(most)]
    series = dict.fromkeys(name for system in theorem.systems for name in _names(system))
    names = [*roots, *series, "x", *marks]
    yield statement("names = ", "[" + ", ".join(f'"{name}"' for name in names) + "]")
    yield "R = PolynomialRing(QQ, names)"
    yield "K = R.fraction_field()"
    yield statement("", f"{', '.join(names)}") + " = R.gens()"
    random = Random(0)
    point = (f"{name}: QQ({random.randrange(10**5, 10**6)})" for name in marks)
    yield f"point = {{{', '.join(point)}}}"
    yield "\n# The theorem: each series F below is the one root of the equation with these terms."
    powers = reversed(list(enumerate(by_first_variable(theorem.polynomial))))
    yield statement("equation = ", _by_powers(powers, "F", ["x", *marks]))
    yield statement("start = ", _by_powers(enumerate(theorem.start), "x", marks))
    yield f"fixing = {len(theorem.start)}"
    for system in theorem.systems:
        yield from _system(system, roots, marks)


def _names(system: NamedSystem) -> list[str]:
    """K and R are the program's own."""
    return [f"{name}_" if name in ("K", "R") else name for name in system.names]


def _system(system: NamedSystem, roots: Sequence[str], marks: Sequence[str]) -> Iterator[str]:
    generators, values, precision = system.certificate
    roots, series = roots[: len(generators)], _names(system)
    names = [*roots, *series, "x", *marks]

    def polynomial(terms: Monomials) -> str:
        return python_sum(TEXT.summands(terms, names))

    def quotient(pair: MonomialsQuotient) -> str:
        above, below = map(polynomial, pair)
        return (
            above if below == "1" else f"({above}) / {below if below.isalnum() else f'({below})'}"
        )

    def dictionary(name: str, entries: Iterable[tuple[str, str]]) -> str:
        lines = [statement(f"{key}: ", value, "    ") + "," for key, value in entries]
        return "\n".join([f"{name} = {{", *lines, "}"]) if lines else f"{name} = {{}}"

    yield "\n" + comment(["F counts ", *system.subject.objects(), "."])
    for name, (_, prose) in zip(series[1:], system.descriptions(), strict=True):
        yield comment([name, " ", *pieces(prose), "."])
    sides = (python_sum(summands(terms, TEXT, series, marks)) for terms in system.shown.equations)
    yield dictionary("system", zip(series, sides, strict=True))
    yield "# The first terms of F, as counted on the set itself."
    yield statement("counts = ", _by_powers(enumerate(system.counts), "x", marks))
    yield "# Each root with its value in the series and its relation, and the series in the roots."
    pairs = (f"({quotient(g.definition)}, {polynomial(g.relation)})" for g in generators)
    yield dictionary("roots", zip(roots, pairs, strict=True))
    yield dictionary("solution", zip(series, map(quotient, values), strict=True))
    yield f"verify(system, counts, {len(system.counts)}, roots, solution, precision={precision})"
