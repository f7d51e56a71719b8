"""What would pass a limit is refused from small samples. The benchmark goes to the limits."""

from itertools import count
from math import comb

import pytest
from sage.rings.integer_ring import ZZ

from sage_schroder import (
    ExponentialRiordanArray,
    RiordanArray,
    SchroderTriangle,
    hankel_transform,
    limits,
)
from sage_schroder.riordan import costs
from sage_schroder.support.budget import CostError

T = SchroderTriangle()
x = ZZ["x"].gen()
GROWING = RiordanArray(1 / (1 - 9 * x), x / (1 - 9 * x))


@pytest.mark.parametrize(
    "request_",
    [
        lambda: T.rows(400),
        lambda: T.matrix(300),
        lambda: T.row(9000),
        lambda: T.column(5, 9000),
        lambda: T.row_sums(3000),
        lambda: T.a_sequence(3000),
        lambda: T.g()[3000],
        lambda: SchroderTriangle(*ZZ["u,v"].gens()).rows(40),
        lambda: GROWING.rows(400),
        lambda: GROWING[3000, 2],
        lambda: RiordanArray("1", "2x")[10**12, 10**12],
        lambda: RiordanArray("2", "x") ** 10**12,
        lambda: ExponentialRiordanArray("1/(1 - x)", "x").column(0, 3000),
        lambda: ExponentialRiordanArray("1/(1 - x)", "x").production_matrix(300),
        lambda: hankel_transform(SchroderTriangle(1, 2**10 - 1).column(0, 600)),
    ],
)
def test_refusals(request_, monkeypatch):
    monkeypatch.setattr(limits, "MEMORY", 5 * 10**6)
    with pytest.raises(CostError, match="limits.MEMORY"):
        request_()


def test_the_estimate_is_close_near_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MEMORY", 8 * 10**6)

    def size(m):
        return sum(entry.nbits() // 8 + 80 for row in T.rows(m) for entry in row)

    cost = costs.afford_by_samples("rows", 300, size, dimension=2)
    assert cost.memory == pytest.approx(size(300), rel=0.06)


def test_slow_work_is_refused_until_the_limit_is_raised(monkeypatch):
    positive = SchroderTriangle(2, 1)
    monkeypatch.setattr(costs, "thread_time", count().__next__)  # each sample takes a second
    monkeypatch.setattr(limits, "SECONDS", 1)
    with pytest.raises(CostError, match="limits.SECONDS"):
        positive.negative_minor(48)
    monkeypatch.setattr(limits, "SECONDS", 600)
    assert positive.negative_minor(48) is None


def test_an_exponent_is_held_only_to_its_cost():
    n = 10**30
    assert RiordanArray(f"(1 + x)^{n}", "x").column(0, 4) == [comb(n, k) for k in range(4)]
    assert RiordanArray(f"(1 + x)^(1/{n})", "x")[1, 0] * n == 1
    assert RiordanArray(f"exp(x^{n}) + x^{n + 1}/x^{n}", "x").column(0, 3) == [1, 1, 0]
    assert RiordanArray("1+" * 300 + "1", "x")[0, 0] == 301
    with pytest.raises(ValueError, match="no rational power series"):
        RiordanArray(f"(2 + x)^(1/{n})", "x")
    for formula in (f"(2 + x)^{n}", "((9^999)^999)^999", "9^9^9^9"):
        with pytest.raises(CostError):
            RiordanArray(formula, "x")


def test_small_entries_are_not_refused(monkeypatch):
    monkeypatch.setattr(limits, "MEMORY", 5 * 10**6)
    assert RiordanArray(1 / (1 - x), x)[5000, 17] == RiordanArray(1, -x)[10**12, 10**12] == 1
