"""Programs of a user, in which ``f`` accepts the heights up to k, and ``change()`` raises k."""

import sys
from importlib import import_module

PRELUDE = """
import collections, dataclasses, enum, functools, typing
from sage_schroder import *
from sage.misc.cachefunc import cached_function, cached_method
k = 1
def change():
    global k
    k = 3
"""

PROGRAMS = {
    "a global variable": "f = lambda v: v <= k",
    "a helper": "def bound(): return k\nf = lambda v: v <= bound()",
    "an inner function": "f = lambda v: any(v == j for j in range(k + 1))",
    "a closure": """
def make(k):
    def change():
        nonlocal k
        k = 3
    return (lambda v: v <= k), change
f, change = make(1)
""",
    "a list": "a = {'k': [0, 1]}\nf = lambda v: v in a['k']\nchange = lambda: a['k'].append(3)",
    "a default": "a = [1]\nf = lambda v, *, a=a: v <= a[-1]\nchange = lambda: a.append(3)",
    "a method of a set": "a = {0, 1}\nf = a.__contains__\nchange = lambda: a.add(3)",
    "an attribute": "def f(v): return v <= f.k\nf.k = 1\ndef change(): f.k = 3",
    "a partial": "f = functools.partial(lambda slack, v: v <= k + slack, 0)",
    "a cache": "@functools.cache\ndef f(v): return v == 0 or (v <= k and f(v - 1))",
    "Sage's cache": "@cached_function\ndef f(v): return v == 0 or (v <= k and f(v - 1))",
    "a dispatch": "f = functools.singledispatch(lambda v: v <= k)",
    "a borrowed name": "f = functools.wraps(functools.reduce)(lambda v: v <= k)",
    "a bound method": """
class Bound:
    __slots__ = ("k",)
    def accepts(self, v): return v <= self.k
b = Bound(); b.k = 1; f = b.accepts
def change(): b.k = 3
""",
    "a callable object": "class F:\n    def __call__(self, v): return v <= k\nf = F()",
    "a class": "class C: k = 1\nf = lambda v: v <= C.k\ndef change(): C.k = 3",
    "kinds of method": """
class Base:
    @staticmethod
    def __bound(): return k
    @classmethod
    def bound(cls): return cls.__bound()
class C(Base):
    @property
    def a(self): return super().bound()
    @functools.cached_property
    def b(self): return self.a
    @cached_method
    def accepts(self, v): return v <= self.b
f = C().accepts
""",
    "records": """
class Pair(typing.NamedTuple):
    low: int
    high: int = 0
    def top(self): return self.high + k
@dataclasses.dataclass(frozen=True, slots=True, order=True)
class Level:
    v: int
    notes: list = dataclasses.field(default_factory=list)
f = lambda v: Level(v) <= Level(Pair(0).top())
""",
    "an enumeration": "E = enum.Enum('E', 'low high')\nf = lambda v: E(1 + (v > k)) is E.low",
    "a matrix": """
from sage.matrix.constructor import matrix
m = matrix([[1]])
f = lambda v: v <= m[0, 0]
def change(): m[0, 0] = 3
""",
    "an array": """
import numpy
a = numpy.array([1])
f = lambda v: v <= a[0]
def change(): a[0] = 3
""",
    "a lazy series": """
from sage.rings.integer_ring import ZZ
from sage.rings.lazy_series_ring import LazyPowerSeriesRing
s = LazyPowerSeriesRing(ZZ, "z")(lambda n: k, valuation=0)
f = lambda v: v <= s[v + 9]
""",
    "symbols": """
from sage.calculus.var import var
from sage.symbolic.constants import pi
def f(v):
    var("t")
    return bool((pi * t).subs(t=v) < 4 * k)
""",
    "a set by a condition": """
from sage.rings.integer_ring import ZZ
from sage.sets.condition_set import ConditionSet
f = ConditionSet(ZZ, lambda v: v <= k)
""",
    "a subset": """
S = SchroderPaths().where("height", lambda v: v <= k)
f = lambda v: "U" * v + "D" * v in S
def change():
    global S
    S = SchroderPaths()
""",
    "a module": "import settings\nf = lambda v: v <= settings.k\ndef change(): settings.k = 3",
    "a module's function": "import settings\nf = settings.accepts\ndef change(): settings.k = 3",
    "a module as an argument": """
import settings
f = functools.partial(lambda name, module, v: v <= getattr(module, name), "k", settings)
def change(): settings.k = 3
""",
}


def run(program, folder, monkeypatch):
    """Return the variables of a program that is run from a file, beside a module of its own."""
    (folder / "settings.py").write_text("k = 1\ndef accepts(v):\n    return v <= k\n")
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setitem(sys.modules, "settings", None)
    del sys.modules["settings"]
    import_module("settings")
    (file := folder / "program.py").write_text(PRELUDE + program)
    exec(compile(file.read_text(), str(file), "exec"), names := {"__name__": "__main__"})
    return names
