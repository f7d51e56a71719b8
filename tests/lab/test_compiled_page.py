"""Each thing that the manual says can be compiled is compiled, and gives Python's values."""

import re
from pathlib import Path

import pytest
from test_compiled import defined, times_given_up

from sage_schroder import SeparablePermutations

PAGE = (Path(__file__).parents[2] / "doctests" / "compiled.rst").read_text("utf-8")
TABLE = re.search(r"^statements .*?^=", PAGE, re.MULTILINE | re.DOTALL)[0]
IMPORTS = "import itertools, math, typing\n"

# Under each entry of the table, the bodies of some functions. One with no ``return`` is a value.
USES = {
    "if": ["if w[0] > 2: return 1\nelif w[1] > 2: return 2\nreturn 3", "1 if w[0] > 2 else 0"],
    "for": ["t = 0\nfor x in w: t += x * t + 1\nelse: t += 1\nreturn t"],
    "while": ["i = 0\nwhile w[i] != 1: i += 1\nreturn i"],
    "break": ["for i, x in enumerate(w):\n  if x == 2: break\nreturn i"],
    "continue": ["t = 0\nfor x in w:\n  if x < w[0]: continue\n  t += x\nreturn t"],
    "return": ["if w[0] > 2: return\nreturn w[0]"],
    "yield": ["def g():\n  yield 7\n  for x in w: yield x\nreturn list(g())"],
    "assert": ["assert w[0] > 0\nassert w[1] > 0, f'{w} is odd'\nreturn w[0]"],
    "raise": ["if w[0] > 9: raise ValueError(f'{w} is long')\nreturn w[0]"],
    "try": [
        "try: x = w[0]\nexcept (IndexError, KeyError) as e: x = 0\nelse: x += 1\nreturn x",
        "try: return w[0]\nfinally: pass",
    ],
    "comprehensions": ["[x * y for x in w for y in w if x < y]", "{x // 2 for x in w[:2]}"],
    "generators": ["sum(x for x in w[:2])", "tuple(x for x in w)", "list(x for x in w)"],
    "lambda": ["(lambda x, y=2: x * y + w[1])(w[0])"],
    "def": [
        "def g(x, y=2): return x * y + w[1]\nreturn g(w[0]), g(y=3, x=w[0])",
        "def g(x: int, y: list[int] = 2) -> int: return x * y + w[1]\nreturn g(w[0])",
        "kind = int\ndef g(x: kind) -> 'int': return x + 1\nreturn g(w[0])",
        "def g(*xs: int): return sum(xs)\nn: int = g(w[0], w[1])\nreturn n",
        "def g(x, *, y): return x * y\nreturn g(w[0], y=w[1])",
        "def g(x: int | None, y: tuple[int, ...]) -> typing.Optional[int]: return x\n"
        "return [g(x, ()) for x in w]",
        "n = 0\ndef g(x):\n  nonlocal n\n  n += x\ng(w[0])\nreturn n",
    ],
    "numbers": ["w[0], Integer(w[0]), w[0] > 2, w[0] / 3, float(w[0]), w[0] * 1.5"],
    "decimals": ["w[0] * 0.5 + 1.25"],
    "operators": [
        *(f"w[0] {sign} w[1]" for sign in "+ - * / // % ** << >> & | ^^ < <= == != > >=".split()),
        "+w[0], -w[0], ~w[0], not w[0], w[0] and w[1], w[0] or w[1], w[0] < w[1] < w[2]",
        "x = w[0]\nx += 9; x -= 1; x *= 7; x //= 2; x %= 5; x **= 2; x /= 3\nreturn x",
        "x = w[0]\nx <<= 3; x >>= 1; x |= 1; x &= 13; x ^^= 6\nreturn x",
    ],
    "abs": ["abs(w[0] - 3), abs(w[0] / 2 - 1), abs(w[0] - 2.5)"],
    "int": ["int(w[0] / 3), int(w[0] * 0.7), int(w[0] > 2)"],
    "float": ["float(w[0]), float(w[0] / 3), float('inf') > w[0]"],
    "bool": ["bool(w[0] - 1), bool(w[w[0]:])"],
    "divmod": ["divmod(w[0], 2), divmod(-w[0], w[1])"],
    "oo": ["w[0] < oo, w[0] / 2 > -oo, min(oo, w[0])"],
    "sequences": [
        "[w[0], w[1]], (w[0], 1), {w[0], w[1]}, list(range(w[0], 9, 2))",
        "[(w[0], w[1])], {(w[0], w[1])}, ((w[0], 1), (w[1], 2))",
    ],
    "indices": ["w[-1], tuple(w)[w[0] - 1], range(9)[w[0]]", "v = w[:]\nv[0] = w[1]\nreturn v"],
    "slices": ["w[1:w[0]], tuple(w)[::-2], list(range(9)[w[0]:])"],
    "in": ["2 in w[:2], 2 not in tuple(w[:2]), 2 in set(w[:2]), 2 in range(w[0])"],
    "+": ["w + w[:2], tuple(w) + (w[0],)"],
    "*": ["w[:2] * w[0], 2 * tuple(w)"],
    "comparisons": [
        "w[:2] < w[2:], tuple(w) >= (2, 3), set(w[:2]) <= {w[0], w[2], 1r}, w[:2] == w[2:]",
    ],
    "&": ["set(w[:3]) & set(range(3))"],
    "|": ["set(w[:2]) | set(range(3))"],
    "-": ["set(w[:3]) - set(range(3))"],
    "append": ["v = []\nv.append(w[0])\nreturn v"],
    "extend": ["v = [w[0]]\nv.extend(w)\nv.extend(x for x in w)\nreturn v"],
    "pop": ["v = list(w)\nreturn v.pop(), v.pop(0), v"],
    "remove": [
        "v = list(w)\nv.remove(2)\nreturn v",
        "s = t = set(w)\ns.remove(w[1])\ns.add(w[0] + 9r)\nreturn t, w[1] in s",
        "s = set(w)\nfor x in w[2:]: s.remove(x)\nreturn s",
        "s = set(zip(w, w[1:]))\ns.remove((w[0], w[1]))\nreturn s",
    ],
    "reverse": ["v = list(w)\nv.reverse()\nreturn v"],
    "sort": [
        "v = w[:3]\nv.sort()\nu = w[:3]\nu.sort(key=lambda x: x % 2, reverse=True)\nreturn v, u"
    ],
    "copy": [
        "v = w.copy()\nv.append(w[0])\nreturn v, w",
        "s = set(w[:2])\nt = s.copy()\nt.add(w[2])\nreturn s, t",
        "s = set(zip(w, w[1:]))\nreturn s.copy()",
    ],
    "index": [
        "w.index(2), tuple(w).index(2), range(9).index(w[0])",
    ],
    "count": ["w[:2].count(2), tuple(w[:2]).count(2)", "range(w[0]).count(2)"],
    "add": ["s = set()\ns.add(w[0])\ns.add(w[0])\nreturn s"],
    "update": ["s = set()\ns.update(w[:2])\nreturn s"],
    "len": ["len(w[w[0]:]), len(set(w)), len(range(w[0])), len((1, 2))"],
    "sum": ["sum(w[:2]), sum(w[:2], 5), sum(set(w[:2]))"],
    "min": ["min(w[:2]), min(w[0], w[1]), min(w, key=lambda x: x % 3), min(w[9:], default=0)"],
    "max": ["max(w[:2]), max(w[0], w[1]), max(w, key=lambda x: x % 3), max(w[9:], default=0)"],
    "any": ["any(x == 1 for x in w[:2]), any([x == 1 for x in w[:2]])"],
    "all": ["all(x > 1 for x in w[:2]), all([x > 1 for x in w[:2]])"],
    "sorted": ["sorted(w[:3]), sorted(set(w[:3])), sorted(w, key=lambda x: x % 2, reverse=True)"],
    "reversed": ["list(reversed(w)), list(reversed(range(w[0]))), list(reversed((w[0], w[1])))"],
    "enumerate": ["list(enumerate(w)), list(enumerate(w, 1)), list(enumerate(w, start=2))"],
    "zip": ["list(zip(w)), list(zip(w, w[1:], w[2:])), list(zip(w, w, strict=True))"],
    "map": [
        "list(map(abs, w))",
        "list(map(lambda a, b: a - b, w, w[1:]))",
        "list(map(max, w, w[1:], (x for x in w[2:])))",
    ],
    "filter": ["list(filter(lambda x: x > 2, w)), list(filter(None, [x - 1 for x in w]))"],
    "iter": ["rest = iter(w)\nreturn list(zip(rest, rest))"],
    "next": ["next(iter(w)), next((x for x in w if x > w[0]), 0)"],
    "gcd": [
        "gcd(w[0], w[1]), math.gcd(w[0], w[1])",
    ],
    "factorial": ["factorial(w[0]), math.factorial(w[0])"],
    "floor": ["floor(w[0] / 2), math.floor(w[0] / 2), floor(w[0] * 0.7), math.floor(w[0] / w[1])"],
    "ceil": ["ceil(w[0] / 2), math.ceil(w[0] / 2), ceil(w[0] * 0.7), math.ceil(w[0] / w[1])"],
    "prod": ["prod(w[:2]), math.prod(w[:2]), math.prod(w[:2], start=2)"],
    "binomial": ["binomial(w[0], 2), binomial(w[0], w[1])"],
    "is_even": ["is_even(w[0])"],
    "is_odd": ["is_odd(w[0])"],
    "[a..b]": ["[1..w[0]]", "sum(i for i in (1..w[0]))"],
    "math": ["math.floor(math.sqrt(w[0]))"],
    "math.comb": ["math.comb(w[0], w[1])"],
    "math.sqrt": ["math.sqrt(w[0])"],
    "itertools": ["[a + b for a, b in itertools.pairwise(w)]"],
    "combinations": [
        "list(itertools.combinations(w, 3))",
    ],
    "pairwise": ["list(itertools.pairwise(w))"],
    "accumulate": [
        "list(itertools.accumulate(w)), list(itertools.accumulate(w, max))",
    ],
    "calls": ["helper(w, 2), compiled_helper(w)"],
    "None": ["None if w[0] > 2 else w[0]", "'high' if w[0] > 2 else 'low'"],
}
CASES = [(entry, body) for entry, bodies in USES.items() for body in bodies]


def test_each_entry_of_the_table_has_a_use():
    entries = set(re.findall(r"``([^(]+?)(?:\(.*?)?``", TABLE)) - {"**"}
    assert len(entries) > 60 and entries - set(USES) == set()


@pytest.mark.parametrize("entry, body", CASES, ids=[f"{i}-{c[0]}" for i, c in enumerate(CASES)])
def test_it_is_compiled(entry, body):
    lines = (body if "return" in body else f"return {body}").splitlines()
    source = "compiled_helper = compiled(lambda w: w[1])\ndef f(w):\n"
    function = defined(IMPORTS + source + "".join(f"  {line}\n" for line in lines), True)["f"]
    assert times_given_up(SeparablePermutations(5), function) == 0


def test_removing_what_a_set_lacks_is_left_to_python():
    function = defined("def f(w):\n  s = set(w[:2])\n  s.remove(1)\n  return s\n")["f"]
    P = SeparablePermutations(4)
    assert times_given_up(P, function) == sum(1 not in w[:2] for w in P) > 0
