"""
Objects that hold a user's functions. The files made of them are never made again.

To add the file of another Python, run ``python tests/stored/users_code.py FILE``.
"""

import pickle
import sys
from collections import namedtuple
from dataclasses import dataclass, field
from enum import Enum
from functools import cache, partial
from pathlib import Path

from sage_schroder import RecursiveStatistic, SchroderPaths, Statistic, compiled
from sage_schroder.bijections import Bijection

# isort: split
from sage.misc.cachefunc import cached_function

BOUND = 2


def rules_and_subsets():
    """What ``format-2/rules.pickle`` holds, as code that Python 3.11 compiled."""
    weight = 3
    even = RecursiveStatistic(empty=1, level=lambda r: odd(r), arch=lambda a, r: even(a) + odd(r))
    odd = RecursiveStatistic(empty=0, level=lambda r: even(r), arch=lambda a, r: weight * odd(a))
    return {
        "rules": even,
        "sum": Statistic("area") + (lambda p: weight * p.height()),
        "predicate": SchroderPaths(4).where("height", lambda v: v <= BOUND),
        "function": SchroderPaths(4).where(lambda p: p.area() % weight, [0, 2]),
        "by rules": SchroderPaths(4).where(2 * even - odd, lambda v: v > 0),
        "every size": SchroderPaths().where("height", lambda v: v < BOUND),
    }


@cached_function
def is_low(path):
    return path.height() <= BOUND


@cache
def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


def at_most(bound, value, *, slack=0):
    return value <= bound + slack


@compiled
def rises(steps):
    return sum(1 for step in steps if step > 0) + BOUND


Limits = namedtuple("Limits", "least greatest", defaults=[BOUND])


@dataclass(frozen=True)
class Between:
    limits: Limits
    left_out: list = field(default_factory=list)

    def __call__(self, value):
        return self.limits.least <= value <= self.limits.greatest and value not in self.left_out


class Odd(Between):
    __modulus = 2

    def accepts(self, value):
        return super().__call__(value) and value % self.__modulus


class Parity(Enum):
    even, odd = 0, 1

    def other(self):
        return Parity(1 - self.value)


def every_kind():
    """What the files in ``sources`` hold."""
    P, swap = SchroderPaths(4), str.maketrans("UD", "DU")
    return rules_and_subsets() | {
        "cached": P.where(is_low),
        "cache": P.where("area", lambda v: fibonacci(v) % 2),
        "partial": P.where("height", partial(at_most, 1, slack=BOUND)),
        "object": P.where("area", Between(Limits(1), [2])),
        "method": P.where("area", Odd(Limits(1, 5)).accepts),
        "enumeration": P.where(lambda p: Parity(p.area() % 2).other(), Parity.odd),
        "compiled": rises,
        "by compiled": P.where(rises, 4),
        "map": Bijection(P, P, lambda p: str(p)[::-1].translate(swap), name="mirror"),
    }


def shown(value):
    """Return what a set or a function does, as text."""
    if hasattr(value, "where"):
        return str(value[:100])
    return str([value(path) for path in SchroderPaths(4)])


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(pickle.dumps(every_kind(), protocol=4))
