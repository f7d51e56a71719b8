"""
Give each term of a grammar a probability, so that a random derivation may well have some size.

For any positive x and `y_u`, let a term of u with the weight w and the size s have the probability
`w x^s y_a y_b / y_u`, where a and b are its parts. Along a derivation the y cancel, so among those
of one size each has a probability proportional to its weight. That is exact, however x and y were
rounded. They are chosen so that the probabilities of a nonterminal add up to just under 1.

REFERENCES:

- Duchon, Flajolet, Louchard and Schaeffer, *Boltzmann samplers for the random generation of
  combinatorial structures* (2004)
"""

from array import array
from itertools import pairwise
from math import exp, floor, inf, log, prod

from flint import fmpq

from sage_schroder.grammars.sampling.specification import WeightedGrammar
from sage_schroder.kernels.oracle import Oracle
from sage_schroder.support.budget import Budget, operations


def probabilities(grammar: WeightedGrammar, n: int) -> list[fmpq]:
    r"""
    Return the probability of each term. The grammar must have some derivation.

    EXAMPLES::

        sage: from sage_schroder import SchroderPaths
        sage: from sage_schroder.grammars.sampling.specification import WeightedGrammar
        sage: from sage_schroder.grammars.sampling.tuning import as_float, probabilities
        sage: grammar = WeightedGrammar(SchroderPaths().system(), [], 10r^6r)
        sage: [round(as_float(p), 2) for p in probabilities(grammar, 10r^6r)[:3]]
        [0.41, 0.17, 0.41]
    """
    point, logarithms = _tuned(grammar, n)
    x, values = _exponential(point), list(map(_exponential, logarithms))
    return [
        prod([values[part] for part in term.parts], start=weight * x**term.size / values[head])
        for head, term, weight in zip(grammar.heads, grammar.terms, grammar.weights, strict=True)
    ]


def _tuned(grammar: WeightedGrammar, n: int) -> tuple[float, "array[float]"]:
    """
    Return the logarithms of x and of the series there.

    The mean size is about n, or else x is just short of the singularity. Bisection finds both.
    """
    budget = Budget("the tuning of a sampler")
    widest = max(high - low for low, high in pairwise(grammar.component_starts))
    budget.keep(16 * widest**2)
    budget.allow(operations(10**3 * widest**2))
    oracle = Oracle(grammar, array("d", map(_logarithm, grammar.weights)))
    least, nothing = grammar.least[grammar.root], array("d", [-inf]) * (grammar.root + 1)
    wanted = max(min(n, grammar.greatest - 0.5), least + 0.5)
    margin, step = 1 / (8 * wanted), 1.0
    low, high, below = -inf, inf, nothing
    point = 0.0
    while high - low > margin / 2 and low < point < high:
        budget.allow()
        if oracle.solve(point, values := below[:]) > wanted:
            high = point
        elif least == grammar.greatest:
            return point, values
        else:
            low, below = point, values
        step *= 2
        point = low + step if high == inf else high - step if low == -inf else (low + high) / 2
    if oracle.solve(low - margin, values := nothing[:]) == inf:
        return low, below
    return low - margin, values


def as_float(number: fmpq) -> float:
    """Return the nearest float."""
    return int(number.p) / int(number.q)


def _logarithm(number: fmpq) -> float:
    exponent = number.p.bit_length() - number.q.bit_length()
    return log(as_float(number / fmpq(2) ** exponent)) + exponent * log(2)


def _exponential(logarithm: float) -> fmpq:
    exponent = floor(logarithm / log(2))
    return fmpq(*exp(logarithm - exponent * log(2)).as_integer_ratio()) * fmpq(2) ** exponent
