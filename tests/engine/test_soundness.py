"""Rules that could tell a form from a number, and do so only on objects too large to be checked."""

import math
from collections import Counter
from fractions import Fraction
from functools import cache, partial
from numbers import Integral

import pytest
from sage.misc.functional import symbolic_sum
from sage.rings.finite_rings.integer_mod import Mod
from sage.rings.integer import Integer
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_schroder import (
    DiSkTrees,
    RecursiveFamily,
    RecursiveStatistic,
    SchroderPaths,
    SeparablePermutations,
    Statistic,
    iar,
    lab,
)
from sage_schroder.grammars.tables import _small_objects, tabulate

HALF = QQ(1) / 2


def by_rules(P, statistic):
    table = tabulate(P.family.question(P.conditions, [statistic]), P.n)
    return {value: count for (value,), count in table.answer(P.n).items()}


def capped_height(too_high):
    """The height, or ``too_high`` from 5 on."""

    def arch(i, r):
        if h(i) is None or h(r) is None or h(i) is True or h(r) is True or h(i) == 4:
            return too_high
        return max(h(i) + 1, h(r))

    h = RecursiveStatistic(empty=0, level=lambda r: h(r), arch=arch)
    return h


@pytest.mark.parametrize("too_high", [None, True])
def test_a_value_that_is_only_looked_at(too_high):
    h = capped_height(too_high)
    keeps = (lambda v: v is not None) if too_high is None else (lambda v: v is not True)
    assert SchroderPaths(8).where(h, keeps).cardinality() == 39094
    assert sum(p.height() < 5 for p in SchroderPaths(8)) == 39094
    verdict = lab.equidistributed(SchroderPaths().where(h, keeps), [], SchroderPaths(), [])
    assert (bool(verdict), verdict.size) == (False, 5)


def by_handler(v):
    try:
        return v.is_prime()
    except AttributeError:
        return False


def by_pattern(v):
    match v:
        case Integer():
            return v > 5
    return False


BOUNDS = [5, AA(100)]


def by_shape(v):
    match BOUNDS:
        case low, _:
            return v > low
    return False


def by_key(v):
    match JUDGES:
        case {"first": _}:
            return v > 5
    return False


SCRATCH = []


def is_large_in_scratch():
    return isinstance(SCRATCH[0], Integral) and SCRATCH[0] > 5


def by_shared_list(v):
    SCRATCH.append(v)
    answer = is_large_in_scratch()
    SCRATCH.clear()
    return answer


def by_import(v):
    from numbers import Number

    return isinstance(v, Number) and v > 5


class Judge:
    def __call__(self, v):
        return hasattr(v, "nbits") and v > 5

    def __radd__(self, v):
        return type(v) is Integer and v > 5

    def __contains__(self, v):
        return v + self


JUDGE, JUDGES = Judge(), {"first": [Judge()]}

TELLING = [
    lambda v: isinstance(v, Integral) and v > 5,
    lambda v: type(v) is Integer and v > 5,
    lambda v: v.__class__.__name__ == "Integer" and v > 5,
    lambda v: "Integer" in "{.__class__}".format(v) and v > 5,  # noqa: UP032
    lambda v: v in AA and v > 5,
    lambda v: v in JUDGE,
    lambda v: v + JUDGES["first"][0],
    lambda v: any(map(JUDGE, [v])),
    lambda v: not getattr(v, "terms", None) and v > 5,
    lambda v: (v % 2 + 1) / 3 == QQ(1) / 3 and v > 5,
    lambda v: (v * QQ(1) - v + 1) // 2 == HALF and v > 5,
    cache(lambda v: isinstance(v, Integral) and v > 5),
    partial(lambda kind, v: isinstance(v, kind) and v > 5, Integral),
    lambda v: locals().get("v", 0) > 5,
    *(by_shape, by_key, by_shared_list),
    *(by_handler, by_pattern, by_import, JUDGE, JUDGE.__call__),
]


@pytest.mark.parametrize("test", TELLING)
def test_code_that_could_tell_gets_numbers(test):
    P = SchroderPaths(7)
    inner = RecursiveStatistic(empty=0, level=lambda r: int(test(r.number_of_peaks())), arch=0)
    counts = P.distribution("number_of_peaks")
    expected = sum(count for peaks, count in counts.items() if test(Integer(peaks)))
    assert 0 < expected == P.where("number_of_peaks", test).cardinality()
    assert by_rules(SchroderPaths(8), inner)[1] == expected


def test_a_statistic_that_is_first_a_fraction_on_a_large_object():
    half = RecursiveStatistic(
        empty=0, level=lambda r: HALF if r.semilength() == 4 else 0, arch=lambda i, r: half(r)
    )
    odd = RecursiveStatistic(
        empty=0, level=lambda r: odd(r), arch=lambda i, r: (2 * half(i)) % 2 + odd(r)
    )
    P = SchroderPaths(7)
    assert by_rules(P, odd) == Counter(map(odd, P)) != {0: P.cardinality()}


@pytest.mark.parametrize(
    ("small", "large"),
    [(1, True), (1, 1.0), ((1,), (True,)), (frozenset([1]), frozenset([True])), (1, Mod(1, 2))],
)
def test_equal_values_of_two_types_are_two_states(small, large):
    value = RecursiveStatistic(
        empty=lambda: small, level=lambda r: large if r.semilength() > 4 else small, arch=small
    )
    shown = RecursiveStatistic(
        empty=0, level=0, arch=lambda i, r: (repr(value(i)), repr(2 * [value(i)]), type(value(i)))
    )
    P = SchroderPaths(7)
    expected = Counter(map(shown, P))
    assert (by_rules(P, shown), len(expected)) == (expected, 3)


def test_division_is_exact_on_parts_and_on_elements():
    def share(a, b):
        return b.size() / (a.size() + b.size())

    P = SeparablePermutations(6)
    expected = [w for w in P if Fraction(len(w.parts()[1]), 6) == Fraction(1, 3)]
    rules = RecursiveStatistic(point=0, direct=share, skew=share)
    assert P.where(rules, QQ(1) / 3).list() == expected != []
    third = P.where(lambda w: w.iar() / w.last_entry(), QQ(1) / 3)
    assert third.list() == [w for w in P if 3 * iar(w) == w[-1]] != []


@pytest.mark.parametrize("sets", [SchroderPaths, DiSkTrees, SeparablePermutations])
def test_no_statistic_of_an_element_is_an_integer_of_pythons(sets):
    x, table = sets(4).last(), sets().family.statistics
    values = {}
    for name in (name for name in table if hasattr(getattr(type(x), name), "takes_parts")):
        try:
            values[name] = getattr(x, name)()
        except TypeError:  # it needs an argument
            continue
    assert len(values) > 10
    assert [name for name, value in values.items() if type(value) is int] == []


class Weights:
    def __init__(self):
        self.by_case = {"point": 2, "direct": 0, "skew": 1}

    def weight(self, part):
        return self.by_case[part.case()]


WEIGHTS, SMALL = Weights(), [1, 2]


@pytest.mark.parametrize(
    "rule",
    [
        lambda s, a, b: symbolic_sum(s(part) for part in (a, b)),
        lambda s, a, b: sum(map(s, [a, b])) + WEIGHTS.weight(b),
        lambda s, a, b: s(a) + s(b) + math.comb(2 + (iar(b) > 0), 2),
        lambda s, a, b: s(a) + SMALL[0] * s(b) + (iar(b) in SMALL),
        lambda s, a, b: s(a) + s(b) + (Statistic("comp") - 1)(b),
        lambda s, a, b: s(a) + s(b) + (s(b) is None) + isinstance(b.case(), str),
    ],
)
def test_code_that_cannot_tell_keeps_its_equation(rule):
    s = RecursiveStatistic(point=1, direct=lambda a, b: rule(s, a, b), skew=lambda a, b: s(a))
    term = SeparablePermutations().equation(s).terms(7)[6]
    assert term.monomial_coefficients() == Counter(map(s, SeparablePermutations(6)))


def test_small_objects_are_checked_where_sizes_have_gaps():
    trees = RecursiveFamily("Trees", {"tree": {"leaf": ".", "node": "({tree}{tree}{tree})"}})
    checked = _small_objects(trees().family.grammar)
    assert [len(codes) for codes in checked.values()] == [1, 1, 3, 12, 55]
