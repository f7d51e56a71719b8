"""What must work in an install that has only the required dependencies."""

import pickle
import warnings

from sage_schroder import (
    RecursiveFamily,
    RecursiveStatistic,
    SchroderPath,
    SchroderPaths,
    SchroderTriangle,
    SeparablePermutations,
    Statistic,
    Zebras,
    bijections,
    compiled,
    hankel_transform,
    is_compiled,
    lab,
)
from sage_schroder.support.environment import require

assert is_compiled()
path, triangle = SchroderPath("UDUHD"), SchroderTriangle()
assert SchroderPaths(300).random_element().semilength() == 300
assert bijections.weighted_Psi(5, 1).verify()
assert pickle.loads(pickle.dumps(~triangle * triangle)).row(2) == [0, 0, 1]
assert hankel_transform(triangle.column(0, 5)) == [1, 2, 8]
assert SeparablePermutations().generating_function("iar")[3].list() == [0, 3, 2, 1]
assert lab.map_reduce(SchroderPaths(4), "area", max, workers=2) == 6
assert lab.avoiders(10, ["231"]).cardinality() == 16796
assert lab.avoiders(30, ["123"]).cardinality() == lab.avoiders(30, ["231"]).cardinality()
assert lab.sample_distribution(SchroderPaths(9, hills=2), "number_of_hills", 5).mean() == 2
assert lab.to_findstat(SeparablePermutations(1), "iar") == "[1] => 1\n"
assert "tikzpicture" in path._latex_() and "<svg" in path.svg() and path.text_art().height() == 2

equation = SeparablePermutations(avoiding="2143").equation()
assert "sqrt" in repr(equation.closed_form()) and equation.asymptotics().growth_rate() == 5
assert equation.recurrence()[9] == equation.terms(10)[9] == 22431
assert lab.guess(equation.terms(15)) == equation
assert SchroderPaths().equation("number_of_peaks").recurrence()[2].list() == [2, 3, 1]
assert lab.equidistributed(
    SchroderPaths(), "number_of_hills", SeparablePermutations(), Statistic("iar") - 1, shift=1
).is_proved()
assert lab.is_real_rooted(SchroderPaths(9).generating_polynomial("number_of_peaks"))
lower = Statistic("area") - 1
assert SchroderPaths(2).generating_polynomial(lower).valuation() == -1
ups = RecursiveStatistic(end=0, up=lambda rest: ups(rest) + 1, down=lambda rest: ups(rest))
words = RecursiveFamily("Words", {"w": {"end": "", "up": "U{w}", "down": "D{w}"}})
assert pickle.loads(pickle.dumps(words(10).where(ups, 3))).cardinality() == 120
assert words(10).variance(ups) * 2 == 5
assert bijections.between(Zebras(4), SeparablePermutations(5)).verify()
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    assert SeparablePermutations(3).distribution(compiled(lambda w: w[0])) == {1: 2, 2: 2, 3: 2}
assert len(caught) == 1, caught

for extra, needs_it in [
    ("plot", path.plot),
    ("trees", path.to_ordered_tree),
    ("matrices", lambda: triangle.matrix(2)),
    ("matrices", lambda: SchroderPaths(2).generating_polynomial(lower, "height")),
    ("algebra", lambda: require("algebra", "the symbolic ring")),
    ("dask", lambda: lab.map_reduce(SchroderPaths(2), "area", max, client="a cluster")),
]:
    try:
        needs_it()
    except ImportError as error:
        assert f"the extra '{extra}'" in str(error), error
    else:
        raise AssertionError(f"the extra {extra} is installed, so this checks nothing")
