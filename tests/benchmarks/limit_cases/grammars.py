"""Families of one's own: their counts, ranks and texts."""

from math import comb

from limit_cases.case import Case
from sage_schroder import RecursiveFamily, RecursiveStatistic

Motzkin = RecursiveFamily(
    "Motzkin paths", {"path": {"empty": "", "level": "L{path}", "arch": "U{path}D{path}"}}
)
Ternary = RecursiveFamily("Trees", {"t": {"leaf": ".", "node": "({t}{t}{t})"}}, {"(": 1})
Palindromes = RecursiveFamily("Palindromes", {"p": {"empty": "", "a": "a{p}a", "b": "b{p}b"}})
height = RecursiveStatistic(
    empty=0, level=lambda rest: height(rest), arch=lambda a, b: max(height(a) + 1, height(b))
)


def counts(n):
    return Ternary(n).cardinality() % 1009 == comb(3 * n, n) // (2 * n + 1) % 1009


def unranks(n):
    return Motzkin(n).rank(Motzkin(n).unrank(10**30)) == 10**30


def heights(n):
    return sum(Motzkin(n).distribution(height).values()) == Motzkin(n).cardinality()


CASES = [
    Case("a count of ternary trees", counts, [10**10, 10**5]),
    Case("a rank of a Motzkin path", unranks, [10**6, 10001, 501]),
    Case("the first Motzkin path", lambda n: str(Motzkin(n).first()) == "L" * n, [2000001, 501]),
    Case("the heights of Motzkin paths", heights, [10**5, 100]),
    Case("reading a palindrome", lambda n: Palindromes()("a" * n).size() == n, [10**6, 1000]),
]
