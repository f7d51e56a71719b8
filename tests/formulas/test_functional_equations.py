"""The terms of functional equations, against the statistics of the elements one by one."""

import pickle
from collections import Counter

import pytest
from sage.misc.latex import latex

from sage_schroder import LittleSchroderPaths, SchroderPaths, SeparablePermutations, Statistic
from sage_schroder.grammars.functional_systems import (
    FunctionalTerm,
    SeriesDefinition,
    first_coefficients,
)
from sage_schroder.limits import LimitError


@pytest.mark.parametrize(
    "P, statistics",
    [
        (SchroderPaths(), ["area"]),
        (SchroderPaths(), ["area", "number_of_peaks"]),
        (SchroderPaths().where(number_of_hills=1), ["area"]),
        (LittleSchroderPaths(), ["area"]),
        (SeparablePermutations(), ["number_of_inversions"]),
        (SeparablePermutations(), ["major_index"]),
        (SeparablePermutations(avoiding="231"), ["number_of_inversions"]),
    ],
)
def test_terms_against_the_elements(P, statistics):
    Q = pickle.loads(pickle.dumps(P.functional_equation(*statistics)))
    assert Q.is_proved() and Q == P.functional_equation(*statistics)
    for n, term in enumerate(Q.terms(7)):
        found = {tuple(e) if statistics[1:] else (e,): c for e, c in term.dict().items()}
        elements = P.graded_component(n)
        assert found == Counter(tuple(Statistic(s)(a) for s in statistics) for a in elements)
    assert Q[2:7:2] == [Q[2], Q[4], Q[6]]


def test_negative_exponents():
    """F(x, q) = 1 + x F(x/q, 1/q) has the terms 1, 1, 1/q, 1/q, 1/q^2, 1/q^2, ..."""
    x, inverse = {"x": {(): 1}}, {"q": {(): -1}}
    terms = [FunctionalTerm({"x": {(): 0}}, []), FunctionalTerm(x, [("F", [x | inverse, inverse])])]
    found = first_coefficients({"F": SeriesDefinition(["q"], terms, 0)}, 7)
    assert found == [{(-(n // 2),): 1} for n in range(7)]


def test_latex():
    Q = SeparablePermutations().functional_equation("number_of_inversions", names="q")
    assert r"\sum_{i, j} x^{i + j} q^{i j} B_{i}(q) D_{j}(q)" in latex(Q)
    assert latex(Q).count(r"\\") == str(Q).count("\n") > 0


def test_what_has_another_equation_or_none():
    P = SchroderPaths()
    assert P.functional_equation("number_of_peaks") == P.equation("number_of_peaks")
    with pytest.raises(ValueError, match="dinv has no rules"):
        P.functional_equation("dinv")
    with pytest.raises(ValueError, match=r"functional_equation\(\) returns"):
        P.equation("area")
    with pytest.raises(LimitError):
        P.functional_equation("area")[10**5]
