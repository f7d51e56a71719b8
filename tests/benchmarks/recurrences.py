"""From an equation to its recurrence, a distant term, the asymptotics, and back from terms."""

from counts import within
from elimination import timed
from measure import Row

from sage_schroder import Recurrence, SchroderPaths, SeparablePermutations, lab
from sage_schroder.families.paths.numbers import large_schroder_number

INDICES = {"321": 10**6, "2143": 10**5, "1342": 10**5, "1243": 10**5, "13254": 20000}


def recurrences():
    for pattern, index in INDICES.items():
        E = SeparablePermutations(avoiding=[pattern]).equation()
        name = f"avoiding {pattern}, of degree {E.degree()}"
        yield within(f"{name}: the recurrence", E.recurrence, 1)
        R = E.recurrence()
        yield within(f"{name}: term {index}, at order {R.order()}", lambda R=R, n=index: R[n], 20)
        yield within(f"{name}: asymptotics", E.asymptotics, 5)

    terms = E.terms(400)
    yield within(f"{name}: guessed from 400 terms", lambda: lab.guess(terms), 1)
    yield within("no guess for 400 terms of n^n", lambda: lab.guess([n**n for n in range(400)]))
    marked = SchroderPaths().equation("number_of_peaks").recurrence()
    yield within("paths by peaks: term 1000", lambda: marked[1000])


def distant_terms():
    E, n = SchroderPaths().equation(), 10**6
    R = Recurrence(E.recurrence().coefficients(), [1, 2])
    large_schroder_number.cache_clear()
    closed, count = timed(SchroderPaths(n).cardinality)
    taken, term = timed(lambda: R[n])
    figures = f"{taken:.2f} s; the closed form {closed:.2f} s"
    met = term == count and taken <= 2 * closed
    yield Row(f"Schröder number {n}, by a Recurrence", figures, "twice the closed form", met)
    for power, modulus in (7, 9), (18, 1000), (7, 10007), (7, 10**9 + 7):
        name = f"Schröder number 10^{power} modulo {modulus}, by a Recurrence"
        yield within(name, lambda k=10**power, m=modulus: R.term(k, m), 10)
    yield within("Schröder number 10^100 modulo 16", lambda: E.term(10**100, 16), 1)
    area = SchroderPaths().functional_equation("area")
    yield within("paths by area: 50 terms of the q-equation", lambda: area.terms(50), 5)


GROUPS = [recurrences, distant_terms]
