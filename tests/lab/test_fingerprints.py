"""An edit is seen wherever it is, even if it changes no witness; and only an edit is."""

import importlib
import operator
import os
import subprocess
import sys
import threading
import warnings

import pytest

from sage_schroder import SchroderPaths, SeparablePermutations, bijections, lab
from sage_schroder.functions import code
from sage_schroder.sweeps import witnesses
from sage_schroder.sweeps.fingerprints import UnreadableError, digest

P = SchroderPaths(3)

PRELUDE = """
import collections, dataclasses, enum, functools, types, typing
import flint, numpy
from sage_schroder import SchroderPaths, compiled
from sage.combinat.posets.posets import Poset
from sage.graphs.graph import Graph
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_function, cached_method
from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.structure.unique_representation import UniqueRepresentation
from sage.symbolic.ring import SR
"""


def holding(expression):
    return f"held = {expression}\ndef claim(p): return held is not None"


def with_member(member):
    return f"class C:\n {member}\nheld = C()\ndef claim(p): return held.k"


# Each is a program that defines ``claim``. The edit is to the number that stands for EDIT.
PROGRAMS = {
    "cached_function": "@cached_function\ndef claim(p): return EDIT",
    "the key of a cache": "@cached_function(key=lambda p: EDIT)\ndef claim(p): return 1",
    "a variable behind a cache": "k = EDIT\n@cached_function\ndef claim(p): return k",
    "functools.cache": "@functools.cache\ndef claim(p): return EDIT",
    "a wrapper with a library's name": "@functools.wraps(len)\ndef claim(p): return EDIT",
    "singledispatch": "@functools.singledispatch\ndef claim(p): return EDIT",
    "partial": "claim = functools.partial(functools.cache(lambda k, p: k), EDIT)",
    "compiled": "k = EDIT\n@compiled\ndef f(w): return k\ndef claim(p): return f(p)",
    "a function's attribute": "def claim(p): return claim.k\nclaim.k = EDIT",
    "a keyword's default": "def claim(p, *, k=EDIT): return k",
    "a class inside": "k = EDIT\ndef claim(p):\n class C: j = k\n return C.j",
    "a cache inside": "def claim(p): return cached_function(lambda: EDIT)()",
    "a call to PARI": "from sage.libs.pari import pari\ndef claim(p): return pari(EDIT)",
    "a class attribute": with_member("k = EDIT"),
    "a method": with_member("def k(self): return EDIT"),
    "a static method": with_member("k = staticmethod(lambda: EDIT)"),
    "a class method": with_member("k = classmethod(lambda cls: EDIT)"),
    "a property": with_member("k = property(lambda self: EDIT)"),
    "cached_property": with_member("k = functools.cached_property(lambda self: EDIT)"),
    "lazy_attribute": with_member("@lazy_attribute\n def k(self): return EDIT"),
    "cached_method": with_member("@cached_method\n def k(self): return EDIT"),
    "a slot": with_member("__slots__ = ['k']\n def __init__(self): self.k = EDIT"),
    "what a pickle omits": with_member(
        "def __init__(self): self.k = EDIT\n def __getstate__(self): return None"
    ),
    "a bound cached method": (
        "class C:\n @cached_method\n def f(self, p): return self.k\n"
        "c = C()\nc.k = EDIT\nclaim = c.f"
    ),
    "a base class": "class B: k = EDIT\nclass C(B): pass\n" + holding("C"),
    "a unique object": "class C(UniqueRepresentation): pass\nC().k = EDIT\n" + holding("C()"),
    "a dataclass": "@dataclasses.dataclass\nclass C: k: int\n" + holding("C(EDIT)"),
    "a named tuple's method": (
        "class C(typing.NamedTuple):\n k: int\n def f(self): return EDIT\n" + holding("C(1)")
    ),
    "an enumeration": "class C(enum.Enum): k = EDIT\n" + holding("C"),
    "a large matrix": holding("matrix(30, 30, {(17, 4): EDIT}, sparse=False)"),
    "a sparse matrix": holding("matrix(10**5, 10**5, {(17, 4): EDIT})"),
    "a graph": holding("Graph([('a', 'b'), ('b', 'c'), ('abc'[EDIT], 'd')])"),
    "a poset": holding("Poset(([0, 1, 2], [(0, EDIT)]))"),
    "the ring of a number": holding("Zmod(6 + EDIT)(1)"),
    "an expression": holding("SR.var('x') ** EDIT + SR.var('y')"),
    "a polynomial of FLINT's": holding("flint.nmod_poly([1, 1], 3 + 2 * EDIT)"),
    "an array's shape": holding("numpy.zeros(4).reshape(EDIT, -1)"),
    "an array of objects": holding("numpy.array([[EDIT], None], dtype=object)"),
    "a deque": holding("collections.deque([functools.cache(lambda: EDIT)])"),
    "a namespace": holding("types.SimpleNamespace(f=lambda: EDIT)"),
    "a default factory": holding("collections.defaultdict(lambda: EDIT)"),
    "the order of a dictionary": holding("{EDIT: 0, 3 - EDIT: 0}"),
    "which of two closures": (
        "f, g = [(lambda k: lambda: k)(k) for k in (1, 2)]\n" + holding("[f, g, (f, g)[EDIT - 1]]")
    ),
    "a list that holds itself": "a = [EDIT]\na.append(a)\n" + holding("a"),
    "a very deep list": holding("functools.reduce(lambda a, _: [a], range(5000), EDIT)"),
    "a subset": holding("SchroderPaths(2).where(cached_function(lambda p: EDIT))"),
    "a subset by a module": (
        "m = types.ModuleType('m')\nm.K = EDIT\n" + holding("SchroderPaths(2).where(lambda p: m.K)")
    ),
    "an image": holding(
        "SchroderPaths(2).map(cached_function(lambda p: EDIT), is_injective=False)"
    ),
}


def claim_of(program, number):
    namespace = {"__name__": "__main__"}
    exec(PRELUDE + program.replace("EDIT", str(number)), namespace)
    return namespace["claim"]


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setattr(witnesses.Witnesses, "difference", lambda *_: None)
    return tmp_path / "checkpoint"


@pytest.mark.parametrize("name", PROGRAMS)
def test_an_edit_is_refused_and_the_same_program_is_not(name, file):
    for _ in range(2):
        assert lab.counterexample(P, claim_of(PROGRAMS[name], 1), checkpoint=file) is None
    before = file.read_bytes()
    with pytest.raises(ValueError, match="different job: (claim|the variable .*) differs"):
        lab.counterexample(P, claim_of(PROGRAMS[name], 2), checkpoint=file)
    assert file.read_bytes() == before


def test_every_edit_is_seen_on_an_unknown_python(unknown_python, monkeypatch):
    monkeypatch.setattr(code, "_LOADS_OF_GLOBALS", ())  # it has other names for its instructions
    monkeypatch.setattr(code, "_LOADS_OF_CELLS", ())
    for name, program in PROGRAMS.items():
        with warnings.catch_warnings(action="ignore"):  # @compiled says that it runs as Python
            first, same, edited = (digest(claim_of(program, number)) for number in (1, 1, 2))
        assert first == same != edited, name


def test_an_import_that_cannot_be_read_is_refused(unknown_python, monkeypatch):
    def renamed(block, read=code.dis.get_instructions):
        return [i._replace(opname=i.opname.replace("IMPORT_NAME", "IMPORT")) for i in read(block)]

    claim = claim_of("def claim(p):\n import mine\n return mine.K", 1)
    monkeypatch.setattr(code.dis, "get_instructions", renamed)
    with pytest.raises(UnreadableError, match="claim uses import"):
        digest(claim)


def test_another_process_finds_the_same_digests():
    script = (
        "from test_fingerprints import PROGRAMS, claim_of, digest\n"
        "for program in PROGRAMS.values(): print(digest(claim_of(program, 1)).hex())"
    )
    env = {**os.environ, "PYTHONHASHSEED": "7", "PYTHONPATH": os.pathsep.join(sys.path)}
    lines = subprocess.check_output([sys.executable, "-c", script], env=env, text=True).split()
    here = {name: digest(claim_of(program, 1)).hex() for name, program in PROGRAMS.items()}
    assert dict(zip(PROGRAMS, lines, strict=True)) == here


@pytest.mark.parametrize(
    "made, used",
    [
        ("cached_function(lambda k: k)", "v(3)"),
        ("matrix(30, 30, operator.mul)", "v.rank(), v.det()"),
        ("Graph([(1, 2)], immutable=True)", "hash(v), v.girth()"),
        ("Subsets(4, 2)", "v.list(), v.cardinality()"),
        ("SchroderPaths(2).map(str)", "v.list()"),
        ("functools.partial(max, 1)", "vars(v)"),
    ],
)
def test_to_use_a_value_is_no_edit(made, used):
    namespace = {"__name__": "__main__", "operator": operator}
    exec(f"{PRELUDE}from sage.combinat.subset import Subsets\nv = {made}", namespace)
    before = digest(namespace["v"])
    exec(used, namespace)
    assert digest(namespace["v"]) == before


@pytest.mark.parametrize(
    "program",
    [
        "import mine\ndef claim(p): return mine.K",
        "import mine\ndef claim(p): return mine.f(p)",
        "import mine\ndef claim(p): return getattr(mine, 'K')",
        "from mine import f as claim",
        "def outer():\n import mine\n def f(p):\n  class C: k = mine.K\n  return 1\n return f\n"
        "claim = outer()",
        "def claim(p):\n import mine\n return mine.K",
        "def claim(p):\n from mine import f\n return f(p)",
        "def outer():\n import mine\n return lambda p: mine.K\nclaim = outer()",
    ],
)
@pytest.mark.parametrize("name", ["own_constants", "sched"], ids=["own", "named like Python's"])
def test_an_edit_to_the_users_module_is_refused(program, name, file, monkeypatch):
    (file.parent / f"{name}.py").write_text("K = 1\ndef f(p): return K")
    monkeypatch.syspath_prepend(file.parent)
    monkeypatch.setitem(sys.modules, name, None)  # so that the entry is put back afterwards
    del sys.modules[name]
    claim = claim_of(program.replace("mine", name), 1)
    for _ in range(2):
        assert lab.counterexample(P, claim, checkpoint=file) is None
    importlib.import_module(name).K = 2
    with pytest.raises(ValueError, match="different job: the variable .*K'* differs"):
        lab.counterexample(P, claim, checkpoint=file)


def test_the_rest_of_the_users_module_may_change():
    claim = claim_of("m = types.ModuleType('m')\nm.K = m.J = 1\nclaim = lambda p: m.K", 1)
    before, claim.__globals__["m"].J = digest(claim), threading.Lock()
    assert digest(claim) == before


def test_a_variable_that_the_run_changes_is_still_watched(file):
    verdicts = {}

    def claim(path):
        return verdicts.setdefault(path, True)

    assert lab.counterexample(P, claim, checkpoint=file) is None
    assert lab.counterexample(P, claim, checkpoint=file) is None  # as the run left it
    verdicts[P[5]] = False
    with pytest.raises(ValueError, match="the variable verdicts differs"):
        lab.counterexample(P, claim, checkpoint=file)
    verdicts.clear()
    assert lab.counterexample(P, claim, checkpoint=file) is None  # as the run found it


@pytest.mark.parametrize(
    "program, cause",
    [
        (holding("(k for k in range(3))"), "the variable held cannot be read .*generator"),
        ("def claim(p): return globals()['k']", "claim uses globals"),
        ("def claim(p): return eval('k')", "claim uses eval"),
    ],
)
def test_what_cannot_be_read_is_refused_before_the_work(program, cause, file):
    with pytest.raises(UnreadableError, match=cause):
        digest(claim_of(program, 1))
    with pytest.raises(ValueError, match=f"could not tell whether this job changes: .*{cause}"):
        lab.counterexample(P, claim_of(program, 1), checkpoint=file)
    assert not file.exists()


ROUTES = {
    "formula": lambda **o: SeparablePermutations(5).distribution("iar", **o),
    "engine": lambda **o: SchroderPaths(30).distribution("height", **o),
    "recurrence": lambda **o: SchroderPaths(500).distribution("number_of_valleys", **o),
    "sweep": lambda **o: P.distribution(str, **o),
    "empty set": lambda **o: SchroderPaths(2, hills=5).distribution("area", **o),
    "polynomial": lambda **o: P.generating_polynomial("number_of_hills", **o),
    "mean": lambda **o: P.mean("area", **o),
    "variance": lambda **o: P.variance("area", **o),
    "covariance": lambda **o: P.covariance("area", "height", **o),
    "verify": lambda **o: bijections.eta(3).verify(**o),
    "map_reduce": lambda **o: lab.map_reduce(P, "area", max, **o),
    "counterexample": lambda **o: lab.counterexample(P, "area", **o),
    "equidistributed": lambda **o: lab.equidistributed(P, "area", P, "area", **o),
    "counts of infinite sets": lambda **o: lab.equidistributed(
        SchroderPaths(), [], SchroderPaths(), [], **o
    ),
}


@pytest.mark.parametrize("route", ROUTES)
def test_bad_options_are_refused_on_every_route(route, tmp_path):
    for options, cause in [
        *(({"workers": bad}, "number of workers") for bad in (0, -1, 1.5, "two")),
        ({"client": "a cluster"}, "client must be"),
        ({"client": 1, "workers": 1}, "not both"),
        *(({"checkpoint": bad}, "must be a path") for bad in (3, True, False)),
        *(({"checkpoint": bad}, "not a file") for bad in (tmp_path, "")),
        ({"checkpoint": tmp_path / "no" / "such"}, "folder does not exist"),
    ]:
        with pytest.raises((ValueError, TypeError), match=cause):
            ROUTES[route](**options)
    with pytest.raises(TypeError, match="worker"):
        ROUTES[route](worker=2)
