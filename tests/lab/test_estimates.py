"""Estimates against the exact distributions, and against the statistics module."""

import pickle
import statistics
from fractions import Fraction

import pytest
from sage.categories.sets_cat import EmptySetError
from sage.combinat.dyck_word import DyckWords
from sage.combinat.permutation import Permutations
from sage.misc.randstate import seed
from sage.rings.rational_field import QQ

from sage_schroder import SchroderPaths, SeparablePermutations, lab


@pytest.mark.parametrize(
    ("P", "name"),
    [(SchroderPaths(5), "area"), (DyckWords(5), "bounce"), (Permutations(5), "major_index")],
)
def test_the_truth_is_within_four_errors(P, name):
    with seed(1):
        estimate = lab.sample_distribution(P, name, 1500)
    values = [int(getattr(x, name)()) for x in P]
    assert abs(estimate.mean() - statistics.mean(values)) < 4 * estimate.standard_error()
    assert sum(estimate.counts().values()) == 1500
    for value in range(-1, max(values) + 1):
        share = values.count(value) / len(values)
        assert abs(estimate.share(value) - share) < 4 * estimate.standard_error(value)


def test_one_error_covers_two_estimates_in_three():
    P = SchroderPaths(3)
    mean, flat = statistics.mean(int(p.area()) for p in P), sum(not p.area() for p in P) / 22
    with seed(2):
        runs = [lab.sample_distribution(P, "area", 50) for _ in range(200)]
    assert 115 < sum(abs(e.mean() - mean) < e.standard_error() for e in runs) < 155
    assert 115 < sum(abs(e.share(0) - flat) < e.standard_error(0) for e in runs) < 160


@pytest.mark.parametrize("number", [int, QQ, Fraction, float])
def test_the_seed_gives_the_samples_of_random_element(number):
    P = SeparablePermutations(30)
    with seed(3):
        values = [number(int(P.random_element()[0])) / 4 for _ in range(40)]
    with seed(3):
        estimate = lab.sample_distribution(P, lambda w: number(int(w[0])) / 4, 40)
    assert estimate.counts() == {value: values.count(value) for value in values}
    floats = list(map(float, values))
    assert estimate.mean() == pytest.approx(statistics.mean(floats))
    assert estimate.standard_error() == pytest.approx(statistics.stdev(floats) / 40**0.5)
    assert pickle.loads(pickle.dumps(estimate)) == estimate
    assert "estimated from 40 samples" in repr(estimate) and r"\pm" in estimate._latex_()


def test_values_that_have_no_mean():
    P = SeparablePermutations(2)
    with seed(4):
        joint = lab.sample_distribution(P, ["iar", "comp"], 30)
    assert list(joint.counts()) == [(1, 1), (2, 2)]
    for estimate in joint, lab.sample_distribution(P, lambda w: 10**5000, 2):
        assert "mean" not in repr(estimate)
        with pytest.raises(ValueError, match="has no estimate"):
            estimate.mean()


def test_a_plot_has_each_share_and_its_error():
    with seed(5):
        estimate = lab.sample_distribution(SchroderPaths(1), "height", 100)
    low_bar, _, whisker, _ = estimate.plot()
    share, error = estimate.share(0), estimate.standard_error(0)
    assert (max(low_bar.ydata), whisker.ydata) == (share, [share - error, share + error])


def test_refusals():
    for P, statistic, samples, cause in [
        (SchroderPaths(), "area", 9, "infinite"),
        (SchroderPaths(2), "area", 1, "at least 2"),
        (SchroderPaths(2), "area", 10**13, "limits.SECONDS"),
        (SchroderPaths(2), "aera", 9, "unknown statistic"),
        (SchroderPaths(2), list, 9, "not hashable"),
    ]:
        with pytest.raises(ValueError, match=cause):
            lab.sample_distribution(P, statistic, samples)
    with pytest.raises(EmptySetError):
        lab.sample_distribution(SchroderPaths(2, 5), "area", 9)
