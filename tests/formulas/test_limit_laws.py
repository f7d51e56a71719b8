"""Limit laws, against published ones and against exact distributions and moments."""

import pickle
import random
from math import erf, exp, pi, sqrt

import pytest
from sage.misc.latex import latex
from sage.rings.rational_field import QQ

from sage_schroder import (
    LatticePaths,
    RecursiveFamily,
    RecursiveStatistic,
    SchroderPaths,
    SeparablePermutations,
    Statistic,
)
from sage_schroder.formulas.algebraic_numbers import real_root
from sage_schroder.formulas.analysis.shapes import NoLimitLaw
from sage_schroder.grammars.algebraic import NotAlgebraicError
from sage_schroder.limits import LimitError

ROOT_2 = real_root([-2, 0, 1], 1)
PATHS, PERMUTATIONS = SchroderPaths(), SeparablePermutations()
PLUS_MINUS = [(1, 1), (1, -1)]
MOTZKIN = [(1, 1), (1, 0), (1, -1)]


def cases(*names):
    first, *others = (Statistic("number_of_cases", name) for name in names)
    return sum(others, first)


def family(sizes=None, **sorts):
    return RecursiveFamily("Words", sorts, **({"sizes": sizes} if sizes else {}))()


def shares(whole, n, *statistics):
    counts = whole.graded_component(n).distribution(*statistics)
    return {value: float(count / sum(counts.values())) for value, count in counts.items()}


def test_the_peaks_of_schroder_paths():
    L = PATHS.limit_law("number_of_peaks")
    assert (L.kind(), L.mean(), L.variance()) == ("normal", 1 - 1 / ROOT_2, ROOT_2 / 8)
    assert L.is_proved()


def test_hills_and_iar():
    p, hills, iar = (
        1 - 1 / ROOT_2,
        PATHS.limit_law("number_of_hills"),
        PERMUTATIONS.limit_law("iar"),
    )
    for k in [*range(-1, 6), 1000]:
        assert hills.probability(k) == (k + 1) * p**k / 2 == iar.probability(k + 1)
    assert (hills.mean(), hills.variance()) == (2 * p / (1 - p), 2 * p / (1 - p) ** 2)
    with pytest.raises(LimitError):
        hills.probability(10**15)


STRIP = family(
    low={"stop": "", "up": "U{middle}"},
    middle={"halt": "", "down": "D{low}", "on": "V{high}"},
    high={"end": "", "back": "W{middle}"},
)


@pytest.mark.parametrize(
    "whole, statistic",
    [
        (PERMUTATIONS, "number_of_descents"),
        (SeparablePermutations(avoiding="1342"), "number_of_descents"),  # over a cubic field
        (SeparablePermutations(avoiding="321"), "comp"),  # a pole
        (PATHS.where(height=range(3)), "number_of_returns"),
        (LatticePaths([(1, 2), (1, -1)])(), Statistic("number_of_factors", "UU")),  # a period
        (
            family(
                top={"alone": "z", "tree": "yy{t}"},
                t={"leaf": "aa", "one": "bb{t}", "two": "cc{t}{t}"},
            ),
            cases("two"),
        ),  # even, but for z
        (STRIP, cases("up")),  # two poles, with constants for even and odd sizes
        (LatticePaths(MOTZKIN, floor=None, end=None)(), "final_height"),  # negative values
        (
            family(
                word={"empty": "", "a": "a{word}", "b": "b{word}", "cut": "|{rest}"},
                rest={"end": "", "c": "c{rest}", "d": "d{rest}"},
            ),
            cases("a", "c"),
        ),
    ],
)
def test_normal_laws_against_exact_moments(whole, statistic):
    L, (near, far) = whole.limit_law(statistic), map(whole.graded_component, (30, 60))
    assert L.kind() == "normal"
    assert float(far.mean(statistic) - near.mean(statistic)) / 30 == pytest.approx(
        float(L.mean()), abs=1e-3
    )
    slope = float(far.variance(statistic) - near.variance(statistic)) / 30
    assert slope == pytest.approx(float(L.variance()), rel=5e-3)


@pytest.mark.parametrize("seed", range(1, 4))
def test_random_trees_against_exact_moments(seed):
    rng = random.Random(seed)
    arities = [0, rng.randint(2, 3), *(rng.randint(0, 3) for _ in range(2))]
    trees = family(tree={f"k{i}": "abcd"[i] + "{tree}" * k for i, k in enumerate(arities)})
    weighted = rng.randint(1, 2) * cases("k2") - rng.randint(1, 2) * cases("k3")
    L, near, far = trees.limit_law(weighted), *map(trees.graded_component, (31, 61))
    slopes = [
        float(getattr(far, m)(weighted) - getattr(near, m)(weighted)) / 30
        for m in ("mean", "variance")
    ]
    assert slopes == pytest.approx([float(L.mean()), float(L.variance())], abs=5e-3)


@pytest.mark.parametrize(
    "whole, statistic",
    [
        (PATHS, "number_of_returns"),
        (PATHS, 2 - Statistic("number_of_hills")),  # no least value
        (
            family(
                top={"hill": "h{top}", "rest": "|{b}"},
                b={"end": "", "up": "U{p}D{b}", "down": "V{p}D{b}"},
                p={"e": "", "a": "U{p}D{p}"},
                sizes={"h": 1, "U": 1, "V": 1},
            ),
            cases("hill"),
        ),  # the exponent -1/2
        (SeparablePermutations(avoiding="321"), "iar"),  # a pole
        (PERMUTATIONS, "number_of_left_to_right_maxima"),  # not a rational function
        (LatticePaths(PLUS_MINUS, end=None)(), "number_of_returns"),  # a weaker singularity
    ],
)
def test_discrete_laws_against_exact_distributions(whole, statistic):
    L, near, far = (
        whole.limit_law(statistic),
        shares(whole, 20, statistic),
        shares(whole, 40, statistic),
    )
    assert L.kind() == "discrete"
    for k in 1, 2:
        assert 2 * far[k] - near[k] == pytest.approx(float(L.probability(k)), abs=2e-3)
    near, far = map(whole.graded_component, (50, 100))
    for moment, limit in ("mean", L.mean()), ("variance", L.variance()):
        a, b = (float(getattr(part, moment)(statistic)) for part in (near, far))
        assert 2 * b - a == pytest.approx(float(limit), rel=0.15 if limit > 10 else 0.02)


@pytest.mark.parametrize(
    "whole, statistic, kind, squared_scale",
    [
        (
            LatticePaths([*PLUS_MINUS, (2, 0)], floor=None)(),
            "number_of_returns",
            "Rayleigh",
            (4 + 3 * ROOT_2) / 8,
        ),
        (LatticePaths(PLUS_MINUS, floor=None)(), "number_of_returns", "Rayleigh", 1),
        (LatticePaths(MOTZKIN, end=None)(), "final_height", "Rayleigh", QQ("2/3")),
        (LatticePaths(PLUS_MINUS, end=None)(), "final_height", "Rayleigh", 1),
        (LatticePaths(PLUS_MINUS, floor=None, end=None)(), "number_of_returns", "half-normal", 1),
        (
            LatticePaths(MOTZKIN, floor=None, end=None)(),
            "number_of_returns",
            "half-normal",
            QQ("3/2"),
        ),
    ],
)
def test_laws_on_the_scale_of_a_square_root(whole, statistic, kind, squared_scale):
    L, n = whole.limit_law(statistic), 96
    assert (L.kind(), L.scale() ** 2) == (kind, squared_scale)
    s, exact = float(L.scale()), shares(whole, n, statistic)
    for x in 0.5, 1, 2:
        law = 1 - exp(-x * x / 2) if kind == "Rayleigh" else erf(x / sqrt(2))
        assert sum(p for k, p in exact.items() if k < x * s * sqrt(n)) == pytest.approx(
            law, abs=0.12
        )
    mean, square = (
        (s * sqrt(pi / 2), 2 * s * s) if kind == "Rayleigh" else (s * sqrt(2 / pi), s * s)
    )
    assert [float(L.mean()), float(L.variance())] == pytest.approx([mean, square - mean**2])
    growth = whole.graded_component(n).mean(statistic) - whole.graded_component(n // 4).mean(
        statistic
    )
    assert float(growth) / sqrt(n / 4) == pytest.approx(mean, rel=0.02)


@pytest.mark.parametrize(
    "whole, pair",
    [(PATHS, ("number_of_peaks", "number_of_valleys")), (PERMUTATIONS, ("iar", "comp"))],
)
def test_covariances(whole, pair):
    L = whole.limit_law(*pair)
    near, far = (float(whole.graded_component(n).covariance(*pair)) for n in (30, 60))
    (first, shared), (again, second) = L.covariance_matrix()
    limit = (far - near) / 30 if L.kind() == "normal" else 2 * far - near
    assert limit == pytest.approx(float(shared), abs=2e-3) and again == shared
    assert (first, second) == L.variance() == tuple(whole.limit_law(s).variance() for s in pair)


def test_a_joint_probability():
    L = PERMUTATIONS.limit_law("iar", "comp")
    near, far = (shares(PERMUTATIONS, n, "iar", "comp")[2, 1] for n in (12, 24))
    assert 2 * far - near == pytest.approx(float(L.probability(2, 1)), abs=2e-3)
    assert L.probability((0, 1)) == 0


DYCK = {"empty": "", "arch": "U{path}D{path}"}
BRIDGES = family(
    bridge={"end": "", "above": "U{path}D{bridge}", "below": "V{other}D{bridge}"},
    path=DYCK,
    other={"none": "", "inner": "U{other}D{other}"},
)


@pytest.mark.parametrize(
    "whole, statistics, reason",
    [
        (PATHS, ["semilength"], "difference from n"),
        (PERMUTATIONS, ["first_entry"], r"mean grows like n, and that of its square"),
        (BRIDGES, [cases("arch")], "nor to vary by sqrt"),  # uniform, by Chung and Feller
        (BRIDGES, [cases("above") - cases("below")], "more slowly than n"),
        (BRIDGES, [-cases("above")], "Rayleigh law only after a change of sign"),
        (SeparablePermutations(avoiding="1324"), ["number_of_descents"], "of no law that is known"),
        (STRIP, [cases("halt")], "depend on the residue of n"),
        (PATHS.where(semilength=range(3)), ["number_of_peaks"], "finite"),
        (PATHS, ["number_of_peaks", "number_of_hills"], "normal, discrete"),
        # A mixture of two normal laws with one mean
        (
            family(
                word={"fair": "1{x}", "paired": "2{y}"},
                x={"e": "", "a": "a{x}", "b": "b{x}"},
                y={"f": "", "c": "c{y}", "d": "d{y}"},
            ),
            [cases("a") - cases("b") + 2 * (cases("c") - cases("d"))],
            "not normal",
        ),
    ],
)
def test_where_the_conditions_fail(whole, statistics, reason):
    with pytest.raises(NoLimitLaw, match=reason):
        whole.limit_law(*statistics)


def test_bad_requests():
    with pytest.raises(NotAlgebraicError, match="mean and variance.*area, no algebraic equation"):
        PATHS.limit_law("area")
    normal, discrete = PATHS.limit_law("number_of_peaks"), PATHS.limit_law("number_of_hills")
    for call, message in [
        (PATHS.limit_law, "at least one"),
        (lambda: normal.probability(3), "normal, so"),
        (normal.scale, "no scale"),
        (lambda: discrete.probability(1.5), "integer"),
        (lambda: discrete.probability(1, 2), "one value for each"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


def test_a_law_of_ones_own_statistic_pickles_and_has_latex():
    returns = RecursiveStatistic(name="50%_of", empty=0, arch=lambda a, b: returns(b) + 1)
    L = family({"U": 1}, path=DYCK).limit_law(returns)
    copy = pickle.loads(pickle.dumps(L))
    assert (copy, hash(copy), str(copy)) == (L, hash(L), str(L))
    assert [copy.probability(k) for k in range(4)] == [QQ(k) / 2 ** (k + 1) for k in range(4)]
    assert r"50\%\_of" in latex(L)


@pytest.mark.parametrize(
    "whole, statistic",
    [
        (PATHS, "number_of_peaks"),
        (PATHS, "number_of_hills"),
        (LatticePaths(PLUS_MINUS, end=None)(), "final_height"),
    ],
)
def test_a_plotted_law_follows_the_bars(whole, statistic):
    pytest.importorskip("sage.plot.graphics")
    *bars, law = whole.limit_law(statistic).plot(60)
    top = max(max(bar.ydata) for bar in bars)
    for bar in bars:
        _, height = min(law, key=lambda point, x=bar.xdata[0] + 0.4: abs(point[0] - x))
        assert abs(height - max(bar.ydata)) < top / 4
