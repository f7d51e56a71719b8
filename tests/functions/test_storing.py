"""What is saved opens."""

import linecache
import pickle
import subprocess
import sys
import threading

import pytest
from programs import PROGRAMS, run
from sage.misc.persist import dumps, loads

from sage_schroder import RecursiveStatistic, SchroderPaths, bijections
from sage_schroder.functions import sources

P = SchroderPaths(4)
LOW = [path for path in P if path.height() <= 1]


def has_all_sources(value):
    return b"from_bytecode" not in pickle.dumps(value)


def test_every_kind_of_function_opens_in_a_new_process(tmp_path, monkeypatch):
    saved = {}
    for name, program in PROGRAMS.items():
        (folder := tmp_path / str(len(saved))).mkdir()
        names = run(program, folder, monkeypatch)
        subset = P.where("height", names["f"])
        names["change"]()
        saved[name] = dumps(subset)
        assert loads(saved[name]) == subset, name
        assert has_all_sources(subset), name
    (tmp_path / "saved").write_bytes(pickle.dumps(list(saved.values())))
    script = (
        "import pickle, sys, sage_schroder; from sage.misc.persist import dumps, loads\n"
        "for data in pickle.load(open(sys.argv[1], 'rb')): print(loads(dumps(loads(data))).list())"
    )
    output = subprocess.check_output([sys.executable, "-c", script, tmp_path / "saved"], text=True)
    assert dict(zip(saved, output.splitlines(), strict=True)) == dict.fromkeys(saved, str(LOW))


@pytest.mark.filterwarnings("ignore:.*numba")
def test_compiled_functions(tmp_path, monkeypatch):
    program = "@compiled\ndef f(w, i=0):\n    return w[i] + f(w, i + 1) if i < k else 0"
    f = run(program, tmp_path, monkeypatch)["f"]
    monkeypatch.setattr(sys.modules["__main__"], "f", f, raising=False)
    assert [loads(dumps(f))(path) for path in P] == [int(path[0] == "U") for path in P]


def test_a_map_of_lambdas_and_what_is_made_of_it():
    swap = str.maketrans("UD", "DU")
    statistics = [(lambda p: p.area(), "area")]
    f = bijections.Bijection(P, P, lambda p: str(p)[::-1].translate(swap), None, None, statistics)
    g = loads(dumps(bijections.hills_to_iar(4) * ~f))
    assert g == bijections.hills_to_iar(4) * bijections.mirror(4)
    image = f.restrict(P.where(lambda p: p[0] == "H")).codomain()
    assert set(loads(dumps(image))) == {path for path in P if path[-1] == "H"}
    assert loads(dumps(f.transported_statistics()))[0].source(P.last()) == P.last().area()


def test_a_finding_takes_its_function_along(tmp_path, monkeypatch):
    program = "def f(p): return p.area() + k\nfound = lab.discovery.Match(f, 1)"
    names = run(program, tmp_path, monkeypatch)
    with monkeypatch.context() as prompt:
        prompt.setattr(sys.modules["__main__"], "f", names["f"], raising=False)
        data = dumps(names["found"])
    assert loads(data).name(P.last()) == P.last().area() + 1


def test_saving_and_loading_leave_the_users_classes_alone(tmp_path, monkeypatch):
    program = """
class E(enum.Enum):
    a = 1
    def top(self): return k
@dataclasses.dataclass(frozen=True)
class Value:
    e: E
    def top(self): return k
f = RecursiveStatistic(empty=Value(E.a), level=lambda r: f(r), arch=lambda i, r: f(r))
"""
    names = run(program, tmp_path, monkeypatch)
    value = loads(dumps(names["f"]))("UD")
    names["change"]()
    assert value == names["f"]("UD")
    assert (value.top(), value.e.top()) == (3, 3)


TEXTS = {
    "lambdas on one line": "fs = [lambda v: v + 1, lambda v: v + 1.0, lambda v: v - 1]; f = fs[1]",
    "a lambda in a lambda": "f = (lambda a: lambda v: (v,\n  a))('é')",
    "a lambda as a default": "g = lambda h=lambda v: 2 * v: h\nf = g()",
    "an import": "import math\nf = lambda v: math.factorial(v)",
    "an indented text": "if k:\n\tdef f(v: int) -> str:\n\t\treturn f'''{v}\n  more'''",
    "annotations within": "def f(v):\n    def g(x: int): return [x for _ in 'ab']\n    return g(v)",
    "a class within": "def f(v):\n    class C:\n        x = v + k\n    return C.x",
    "a submodule": "import os.path\nf = lambda v: os.path.basename(f'a/{v}')",
}


@pytest.mark.parametrize("name", TEXTS)
def test_the_source_is_found(name, tmp_path, monkeypatch):
    f = run(TEXTS[name], tmp_path, monkeypatch)["f"]
    statistic = RecursiveStatistic(empty=0, level=lambda r: f(5), arch=0)
    assert has_all_sources(statistic)
    assert repr(loads(dumps(statistic))("H")) == repr(f(5))


def test_an_edited_file_is_not_trusted(tmp_path, monkeypatch):
    names = run("f = lambda v: v <= 1\ng = lambda v: v < 2", tmp_path, monkeypatch)
    (tmp_path / "program.py").write_text("f = lambda v: v <= 2\n\n\ng = lambda v: v < 2\n")
    linecache.checkcache()
    edited, moved = P.where("height", names["f"]), P.where("height", names["g"])
    assert loads(dumps(edited)).list() == loads(dumps(moved)).list() == LOW
    assert (has_all_sources(edited), has_all_sources(moved)) == (False, True)
    with pytest.raises(ValueError, match=r"source of the function f .* only Python 3\.7"):
        sources.from_bytecode("f", (3, 7), b"")


def test_the_sage_prompt_and_a_loaded_file(tmp_path):
    pytest.importorskip("sage.repl.interpreter")
    (tmp_path / "mine.sage").write_text("def is_low(v):\n    return v^2 <= 3/2\n")
    cells = [
        "from sage_schroder import *; import pickle",
        "load('mine.sage')",
        "import math\ndef typed(v):\n    return math.floor(v/2) == 0",
        "S = SchroderPaths(4).where('height', is_low).where('height', typed)",
        "open('saved', 'wb').write(pickle.dumps(S.where(lambda p: 2^p.area() > 0)))",
    ]
    script = (
        "from sage.repl.interpreter import get_test_shell; shell = get_test_shell()\n"
        f"for cell in {cells!r}: shell.run_cell(cell)"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    data = (tmp_path / "saved").read_bytes()
    assert b"from_bytecode" not in data
    assert pickle.loads(data).list() == LOW


class Unopenable:
    def __reduce__(self):
        return int, ("one",)


class KnownByName:
    __module__ = "__main__"

    def __reduce__(self):
        return "known_by_name"


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (threading.Lock(), "lock.*the variable value"),
        (Unopenable(), "would not open: invalid literal"),
        (KnownByName(), "known_by_name has only its name"),
    ],
)
def test_what_would_not_open_is_refused(value, cause, monkeypatch):
    monkeypatch.setattr(sys.modules["__main__"], "known_by_name", value, raising=False)
    with pytest.raises(pickle.PicklingError, match=cause):
        dumps(RecursiveStatistic(empty=0, level=lambda r: id(value), arch=0))
