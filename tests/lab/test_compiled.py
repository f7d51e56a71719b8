"""Compiled functions, against the same functions run by Python on lists."""

import pickle
import sys
import warnings
from collections import Counter
from random import Random

import pytest
from compiled_samples import FUNCTIONS, IN_SAGE_ONLY, SURROUNDINGS
from sage.repl.preparse import preparse, preparse_file

from sage_schroder import (
    DiSkTrees,
    LittleSchroderPaths,
    SchroderPaths,
    SeparablePermutations,
    Statistic,
    compiled,
    lab,
)
from sage_schroder.compiler import assembly, decorator, library
from sage_schroder.grammars.language import batch_of_words
from sage_schroder.sets.arrays import arrays
from sage_schroder.sets.compiled_columns import CompiledColumn
from sage_schroder.sets.tallies import search_job
from sage_schroder.support.environment import SAGE_ENVIRONMENT
from sage_schroder.sweeps.driver import sweep
from sage_schroder.sweeps.jobs import frozen

PERMUTATIONS, PATHS = SeparablePermutations(5), SchroderPaths(4)
GIVE_UP_AT_TIMES = "out_of_range caught overflow by_zero negative_power empty_min unbound".split()
GIVE_UP_AT_TIMES += ["reciprocal"]


def defined(text, in_sage=False):
    """Run definitions that have no source file."""
    names = {**vars(sys.modules[SAGE_ENVIRONMENT])} if in_sage else {}
    names.update(compiled=compiled, __name__="__main__")
    exec(preparse(SURROUNDINGS + text) if in_sage else SURROUNDINGS + text, names)
    return names


def entries(x):
    return [{"U": 1, "H": 0, "D": -1}.get(entry, entry) for entry in x]


def typed(value):
    """A value with the types of its parts, since True == 1 == 1.0."""
    if isinstance(value, (tuple, list)):
        return type(value), [typed(item) for item in value]
    return type(value).__name__.replace("RealLiteral", "RealNumber"), value


def times_given_up(P, function):
    """Hold each value of the machine against Python's."""
    column, codes = CompiledColumn(P, compiled(function)), list(map(P.family.code_of, P))
    machine = column.machine
    words, ends = machine.run(column.decode(batch_of_words(codes)), len(codes))
    given_up = 0
    for x, start, end in zip(P, [0, *ends], ends, strict=False):
        if words[start] == assembly.GAVE_UP:
            given_up += 1
        else:
            assert typed(machine.read(iter(words[start:end]))) == typed(function(entries(x))), x
    return given_up


def outcome(work):
    try:
        return work()
    except lab.SweepError as error:
        return str(error), error.element


def cases(text, in_sage):
    definitions = text.split("\n\ndef ")
    sources = [definitions[0].strip(), *(f"def {rest}" for rest in definitions[1:])]
    return [(source[4 : source.index("(")], source, in_sage) for source in sources]


ALSO_IN_PYTHON = "overflow division floors negative_power changing_type bools floats".split()
CASES = cases(FUNCTIONS, True) + cases(IN_SAGE_ONLY, True)
CASES += [case for case in cases(FUNCTIONS, False) if case[0] in ALSO_IN_PYTHON]


@pytest.mark.parametrize("name, source, in_sage", CASES, ids=[f"{c[0]}-{c[2]}" for c in CASES])
def test_the_values_are_those_of_python(name, source, in_sage):
    function = defined(source + "\n", in_sage)[name]
    given_up = times_given_up(PERMUTATIONS, function)
    assert given_up == 0 or name in GIVE_UP_AT_TIMES
    if given_up:
        expected = outcome(lambda: PERMUTATIONS.distribution(lambda w: function(entries(w))))
        assert outcome(lambda: PERMUTATIONS.distribution(compiled(function))) == expected


@pytest.mark.parametrize("name", ["height", "slices", "descent_set", "floors", "caught"])
def test_on_paths(name):
    function = defined(FUNCTIONS, True)[name]
    expected = Counter(frozen(function(entries(path))) for path in PATHS)
    assert PATHS.distribution(compiled(function)) == expected
    assert [compiled(function)(p) for p in PATHS] == [function(entries(p)) for p in PATHS]


def random_expression(random, depth):
    if not depth:
        small = ["w[0]", "w[1]", "(w[2] - 3)", "(w[3] > 2)", "2", "(-3)", "0", "(w[4] / 2)", "0.1"]
        return random.choice([*small, "int(w[0])", "(2**62)", "(-(2**62) * 2)", "float(w[1])"])
    a, b = (random_expression(random, random.randrange(depth)) for _ in "ab")
    if random.random() < 0.25:
        forms = ["abs({})", "(-{})", "min({}, {})", "({} if w[0] > 2 else {})", "({} or {})"]
        return random.choice([*forms, "({} ** (w[1] - 1))", "({} << w[0])"]).format(a, b)
    return f"({a} {random.choice('+ - * / // % & | >> < == >='.split())} {b})"


@pytest.mark.parametrize("seed", range(6))
def test_random_arithmetic(seed):
    random = Random(seed)
    lines = [f"    if k == {k}: return {random_expression(random, 3)}\n" for k in range(9)]
    source = "def f(w):\n    k = sum(i * x for i, x in enumerate(w)) % 9\n" + "".join(lines)
    assert times_given_up(PERMUTATIONS, defined(source, in_sage=seed % 3 > 0)["f"]) < 90


@compiled
def first_step(w):
    return w[1] - w[0]


@pytest.mark.parametrize(
    "P, statistic",
    [
        (SeparablePermutations(8), "number_of_valleys"),
        (SeparablePermutations(7, iar=2), "left_to_right_maxima"),
        (SeparablePermutations(7, avoiding=[[1, 2, 3]]), Statistic("iar") - 1),
        (SeparablePermutations(7).where(number_of_inversions=9), "last_entry"),
        (SeparablePermutations(6).where(lambda w: w == w.inverse()), len),
        (SeparablePermutations(17, iar=15), "first_entry"),
        (SeparablePermutations(25, iar=24), "number_of_ascents"),
        (LittleSchroderPaths(6, hills=1), "geometric_area"),
        (SchroderPaths(6, avoiding=["UH"]), "number_of_returns"),
    ],
    ids=str,
)
def test_every_sweep_on_every_kind_of_set(P, statistic):
    elements = P.list()
    steps = [entries(x)[1] - entries(x)[0] for x in elements]
    measure = Statistic(statistic) if isinstance(statistic, str) else statistic
    expected = Counter((s, frozen(measure(x)), s) for s, x in zip(steps, elements, strict=True))
    assert P.distribution(first_step, statistic, first_step) == expected
    assert P.mean(first_step) * len(steps) == sum(steps)
    falling = [x for s, x in zip(steps, elements, strict=True) if s == -1]
    assert P.where(first_step, -1).list() == falling
    claim = compiled(lambda w: first_step(w) + 1)
    assert sweep(search_job(P, claim)) == tuple(falling[:1])
    width = 2 * P.n if "path" in str(P) else P.n
    rows = [(entries(x) + [2] * width)[:width] for x in elements]
    assert [row for part in arrays(P) for row in part.tolist()] == rows
    parts = list(arrays(P, 3, -2, rows=5))
    assert [row for part in parts for row in part.tolist()] == rows[3:-2]
    assert max(map(len, parts)) <= 5


def test_arrays_at_the_edges():
    assert [part.shape for part in arrays(SchroderPaths(0))] == [(1, 0)]
    assert [part.shape for part in arrays(SeparablePermutations(0))] == [(1, 0)]
    assert list(arrays(PATHS, 90)) == list(arrays(PATHS, 5, 5)) == []
    P = SeparablePermutations(200)
    assert next(arrays(P, 10**100, 10**100 + 1)).tolist() == [list(P[10**100])]
    for work in (lambda: arrays(DiSkTrees(3)), lambda: DiSkTrees(3).distribution(first_step)):
        with pytest.raises(ValueError, match="for paths and permutations"):
            work()


def test_a_search_meets_errors_and_counterexamples_in_order():
    P = SeparablePermutations(7)
    for a, b in [(3, 5), (5, 3)]:

        def claim(w, a=a, b=b):
            return 1 // (w[0] - a) != 7 and w[0] != b

        expected = outcome(lambda: (lab.counterexample(P, claim),))
        assert outcome(lambda: sweep(search_job(P, compiled(claim)))) == expected
    assert sweep(search_job(P, compiled(lambda w: w[0] * 2**62 > 0))) == ()


def test_variables_are_read_anew_for_each_sweep():
    names = defined("@compiled\ndef f(w):\n    return WEIGHTS[w[0]] + LIMIT + helper(w, 1)\n")
    for change in ["", "LIMIT = 2**70", "LIMIT = 0.5", "WEIGHTS[2] = 8", "helper = lambda w, k: 0"]:
        exec(change, names)
        assert PERMUTATIONS.distribution(names["f"]) == Counter(map(names["f"], PERMUTATIONS))


@pytest.mark.parametrize(
    "line, cause",
    [
        ("return w.iar()", ".iar of an array of integers"),
        ("return len(str(w))", "a call of str"),
        ("return {1: 2}[w[0]]", "a dictionary"),
        ("w[0] = 1", "a change of the element"),
        ("WEIGHTS.append(1)", "a list from outside"),
        ("global LIMIT; LIMIT = 1", "a change of a global"),
        ("return f(w[1:])", "a recursive call"),
        ("return [x for x in set(w)]", "no fixed order"),
        ("return w[0] == 'U'", "an integer and a str"),
        ("return absent", "absent, which is not defined"),
        ("return [w[:1], w[1:]]", "a list of lists"),
    ],
)
def test_a_refusal_names_the_line(line, cause):
    f = defined(f"@compiled\ndef f(w):\n    n = 1\n    {line}\n")["f"]
    with pytest.raises(ValueError, match=f"cannot compile f: line 12 has .*{cause}"):
        PERMUTATIONS.distribution(f)


def test_the_constants_of_a_sage_file():
    names = {**vars(sys.modules[SAGE_ENVIRONMENT])}
    exec(preparse_file("def f(w):\n    return w[0] / 2 + 3^w[1]\n"), names)
    assert times_given_up(PERMUTATIONS, names["f"]) == 0


def test_long_loops_and_long_values_are_shared_with_python(monkeypatch):
    monkeypatch.setattr(assembly, "FUEL", 200)

    def f(w):
        turns = 0
        while turns < 100 * w[0]:
            turns += 1
        return turns, [0] * (w[1] * 30)

    assert 0 < times_given_up(PERMUTATIONS, f) < 90
    assert PERMUTATIONS.distribution(compiled(f)) == PERMUTATIONS.distribution(f)
    monkeypatch.undo()
    P, g = SeparablePermutations(3), lambda w: len([0] * 10**6 * w[0])
    assert P.distribution(compiled(g)) == P.distribution(g)


def test_wrong_machine_code_is_noticed(monkeypatch):
    monkeypatch.setitem(library.STAND_INS, "builtins.max", library.STAND_INS["builtins.min"])
    with pytest.raises(lab.SweepError, match="gives 1 on the element .* Python gives 5"):
        PERMUTATIONS.distribution(compiled(lambda w: max(w)))
    with pytest.raises(lab.SweepError, match="gives True on the element .* Python gives False"):
        P = SeparablePermutations(3)
        CompiledColumn(P, compiled(lambda w: max(w) == 1), True).suspects(
            next(P.language.batches(0, 1, 1))
        ).__next__()


def test_without_the_extra_there_is_one_warning(monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        f = compiled(lambda w: w[0])
        assert PATHS.distribution(f) == {0: 22, 1: 68}
        assert PATHS.where(f).cardinality() == 68
    assert ["extra 'numba'" in str(warning.message) for warning in caught] == [True]


def test_on_an_unknown_python_a_function_runs_as_python(unknown_python, monkeypatch):
    monkeypatch.delattr(decorator, "Translator")
    with pytest.warns(UserWarning, match="cannot read the bytecode of Python 3") as caught:
        f = compiled(lambda w: w[-1])
        assert PATHS.distribution(f) == {-1: 68, 0: 22}
        assert PATHS.where(f).cardinality() == 68
        assert str(lab.counterexample(PATHS, f)) == "HHHH"
    assert len(caught) == 1


def test_workers_checkpoints_and_pickles(tmp_path):
    P, file = SeparablePermutations(8), tmp_path / "run"
    names = defined("@compiled\ndef f(w):\n    return helper(w, 2) / LIMIT\n", True)
    expected = Counter(map(names["f"], P))
    assert P.distribution(names["f"], workers=2, checkpoint=file) == expected
    assert P.distribution(names["f"], checkpoint=file) == expected
    names["LIMIT"] = 8
    with pytest.raises(ValueError, match="different job"):
        P.distribution(names["f"], checkpoint=file)
    assert pickle.loads(pickle.dumps(first_step))([1, 3]) == 2
