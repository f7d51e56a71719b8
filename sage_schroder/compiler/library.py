"""
Python's and Sage's functions on iterables and numbers, as code that is translated and never run.

Where the original raises, ``require`` makes the machine code give up. Tests of a type,
such as ``len`` of a tuple, are decided during the translation.
"""

import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from sage_schroder.compiler.arithmetic import (
    fraction,
    is_in_sage,
    is_real,
    terms,
    to_index,
    to_integer,
)
from sage_schroder.compiler.sequences import (
    frozen_start,
    in_any_order,
    joined,
    require,
    write_head,
)

AnyCallable = Callable[..., Any]

STAND_INS: dict[str, AnyCallable] = {}
"""By the module and the name of what each stands for."""

_ABSENT: Any = object()
_SUM_COMPENSATES = sys.version_info >= (3, 12)


def stands_for(*names: str) -> Callable[[AnyCallable], AnyCallable]:
    """Enter a function in ``STAND_INS``."""

    def register(function: AnyCallable) -> AnyCallable:
        STAND_INS.update(dict.fromkeys(names, function))
        return function

    return register


def write(value: Any) -> None:
    """Write a value to the output."""
    items = write_head(value)
    if items is not None:
        for item in items:
            write(item)


def write_value(function: AnyCallable, row: list[int], padding: int | None) -> None:
    """Write the value on an element."""
    write(function(_element(row, padding)))


def write_truth(function: AnyCallable, row: list[int], padding: int | None) -> None:
    """Write the truth of the value on an element."""
    write(bool(function(_element(row, padding))))


def _element(row: list[int], padding: int | None) -> list[int]:
    return row if padding is None else frozen_start(row, len(row) - row.count(padding))


# Numbers


def divide(a: int, b: int) -> Any:
    """``/`` is exact as soon as one side is Sage's."""
    return fraction(a, b) if is_in_sage(a) or is_in_sage(b) else float(a) / float(b)


def power(base: Any, exponent: int) -> Any:
    """The result has the type of the base."""
    require(exponent >= 0)
    result = base * 0 + 1
    while exponent > 1:
        if exponent & 1:
            result *= base
        base *= base
        exponent >>= 1
    return result * base if exponent else result


def add_fractions(operation: AnyCallable, x: Any, y: Any) -> Any:
    """Add or subtract, over the least common denominator."""
    (a, b), (c, d) = terms(x), terms(y)
    common = _gcd(b, d)
    return fraction(operation(a * (d // common), c * (b // common)), b // common * d)


def multiply_fractions(divides: bool, x: Any, y: Any) -> Any:
    """Multiply or divide."""
    (a, b), (c, d) = terms(x), terms(y)
    if divides:
        c, d = d, c
    above, below = a * c, b * d
    common = _gcd(above, below) if abs(below) >> 20 else 1
    return fraction(above // common, below // common)


def compare_fractions(operation: AnyCallable, x: Any, y: Any) -> bool:
    """Compare crosswise."""
    (a, b), (c, d) = terms(x), terms(y)
    return operation(a * d, c * b)


@stands_for("math.gcd")
def _gcd(a: int, b: int) -> int:
    a, b = abs(to_index(a)), abs(to_index(b))
    while b:
        a, b = b, a % b
    return a


@stands_for("math.comb")
def _comb(n: int, k: int) -> int:
    require(n >= 0 and k >= 0)
    result = 1
    for i, factor in enumerate(range(n, n - k, -1), 1):
        result = result * factor // i
    return result


@stands_for("sage.functions.other.Function_binomial")
def _binomial(n: int, k: int) -> int:
    return _comb(n | 0, k | 0) + 0 * (n + k)


@stands_for("math.factorial")
def _factorial(n: int) -> int:
    require(n >= 0)
    return _prod(range(1, n + 1))


@stands_for("math.floor")
def _floor(x: Any) -> int:
    return int(x) - (x < int(x))


@stands_for("math.ceil")
def _ceil(x: Any) -> int:
    return int(x) + (x > int(x))


STAND_INS |= {
    "builtins.divmod": lambda a, b: (a // b, a % b),
    "builtins.pow": lambda a, b: a**b,
    "sage.functions.other.Function_floor": lambda x: to_integer(_floor(x)),
    "sage.functions.other.Function_ceil": lambda x: to_integer(_ceil(x)),
    "sage.functions.other.Function_factorial": lambda n: _factorial(n | 0) + 0 * n,
    "sage.arith.misc.gcd": lambda a, b: to_integer(_gcd(a | 0, b | 0)),
    "sage.misc.functional.is_even": lambda n: n & 1 == 0,
    "sage.misc.functional.is_odd": lambda n: n & 1 == 1,
}


# Values from iterables


@stands_for("builtins.sum", "sage.misc.functional.symbolic_sum")
def _sum(items: Iterable[Any], start: Any = 0) -> Any:
    for item in in_any_order(items):
        require(not (_SUM_COMPENSATES and is_real(item)))
        start = start + item
    return start


@stands_for("math.prod")
def _prod(items: Iterable[Any], *, start: Any = 1) -> Any:
    for item in in_any_order(items):
        start = start * item
    return start


@stands_for("sage.misc.misc_c.prod")
def _prod_in_sage(items: Iterable[Any]) -> Any:
    """Sage multiplies in an order of its own, so floats are left to it."""
    factors = iter(in_any_order(items))
    result = next(factors, to_integer(1))
    for factor in factors:
        result = result * factor
        terms(result)
    return result


@stands_for("builtins.any")
def _any(items: Iterable[Any]) -> bool:
    for item in in_any_order(items):
        if item:
            return True
    return False


@stands_for("builtins.all")
def _all(items: Iterable[Any]) -> bool:
    for item in in_any_order(items):
        if not item:
            return False
    return True


def _extreme(is_better: AnyCallable, arguments: Any, key: AnyCallable | None, default: Any) -> Any:
    require(len(arguments) == 1 or (len(arguments) > 1 and default is _ABSENT))
    given = arguments[0] if len(arguments) == 1 else arguments
    items = iter(in_any_order(given) if key is None else given)
    best = next(items, items)
    if best is items:
        require(default is not _ABSENT)
        return default
    record = best if key is None else key(best)
    for item in items:
        score = item if key is None else key(item)
        if is_better(score, record):
            best, record = item, score
    return best


@stands_for("builtins.min")
def _min(*arguments: Any, key: AnyCallable | None = None, default: Any = _ABSENT) -> Any:
    return _extreme(lambda a, b: a < b, arguments, key, default)


@stands_for("builtins.max")
def _max(*arguments: Any, key: AnyCallable | None = None, default: Any = _ABSENT) -> Any:
    return _extreme(lambda a, b: a > b, arguments, key, default)


@stands_for("builtins.next")
def _next(items: Iterator[Any], default: Any = _ABSENT) -> Any:
    require(iter(items) is items)
    for item in items:
        return item
    require(default is not _ABSENT)
    return default


# Iterators. As in Python, each asks for the iterators of its arguments at once.


def _numbered(items: Iterator[Any], number: int) -> Iterator[Any]:
    for item in items:
        yield number, item
        number += 1


def _pairs(first: Iterator[Any], second: Iterator[Any]) -> Iterator[Any]:
    for a in first:
        b = next(second, second)
        if b is second:
            return
        yield a, b


@stands_for("builtins.zip")
def _zip(first: Iterable[Any], *others: Iterable[Any], strict: bool = False) -> Iterator[Any]:
    if strict:
        require(all(len(other) == len(first) for other in others))  # type: ignore[arg-type]
    if not others:
        return ((a,) for a in first)
    if len(others) == 1:
        return _pairs(iter(first), iter(others[0]))
    return (joined((a,), rest) for a, rest in _pairs(iter(first), _zip(*others)))


@stands_for("builtins.map")
def _map(function: AnyCallable, *iterables: Iterable[Any]) -> Iterator[Any]:
    return (function(*items) for items in _zip(*iterables))


def _subsets(pool: tuple[Any, ...], start: int, size: int) -> Iterator[Any]:
    if size == 0:
        yield ()
    else:
        for i in range(start, len(pool)):
            for rest in _subsets(pool, i + 1, size - 1):
                yield joined((pool[i],), rest)


@stands_for("itertools.combinations")
def _combinations(items: Iterable[Any], r: int) -> Iterator[Any]:
    require(r >= 0)
    return _subsets(tuple(items), 0, to_index(r))


@stands_for("itertools.pairwise")
def _pairwise(items: Iterable[Any]) -> Iterator[Any]:
    following = iter(items)
    before = next(following, None)
    for item in following:
        yield before, item
        before = item


@stands_for("itertools.accumulate")
def _accumulate(items: Iterable[Any], func: AnyCallable | None = None) -> Iterator[Any]:
    total = _ABSENT
    for item in items:
        if total is _ABSENT:
            total = item
        else:
            total = total + item if func is None else func(total, item)
        yield total


@stands_for("builtins.reversed")
def _reversed(items: Any) -> Iterator[Any]:
    return (items[i] for i in range(len(items) - 1, -1, -1))


@stands_for("sage.arith.srange.ellipsis_iter")
def _from_to(first: int, dots: Any, last: int) -> Iterator[int]:
    require(dots is ... and is_in_sage((first | 0) + (last | 0)))
    return (to_integer(i) for i in range(first, last + 1))


STAND_INS |= {
    "builtins.enumerate": lambda items, start=0: _numbered(iter(items), to_index(start)),
    "builtins.filter": lambda test, items: (x for x in items if (x if test is None else test(x))),
    "sage.arith.srange.ellipsis_range": lambda first, dots, last: list(_from_to(first, dots, last)),
}
