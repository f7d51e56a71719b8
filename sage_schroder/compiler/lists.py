"""The part of the library that makes, changes and searches lists, tuples and sets."""

from collections.abc import Iterable
from typing import Any

from sage_schroder.compiler.arithmetic import is_real, to_index
from sage_schroder.compiler.library import AnyCallable, stands_for
from sage_schroder.compiler.sequences import (
    adopt,
    as_stored,
    as_type,
    blank,
    empty,
    enlarge,
    in_any_order,
    is_full_for,
    is_in_a_row,
    is_list,
    is_shared,
    lengthen,
    put,
    require,
)


def _push(items: list[Any], item: Any) -> None:
    if is_full_for(items, item):
        enlarge(items)
    lengthen(items, 1)
    put(items, len(items) - 1, item)


def _make_own(items: list[Any]) -> None:
    if is_shared(items):
        adopt(items, collect(list, as_stored(items)))


def collect(kind: type, items: Any = ()) -> Any:
    """Return a new list or tuple."""
    if is_in_a_row(items):
        return repeat(kind, items, 1)
    fresh = empty(list)
    for item in items:
        _push(fresh, item)
    return as_type(fresh, kind)


def concatenate(kind: type, first: Any, second: Any) -> Any:
    """Return ``first + second``."""
    fresh = collect(list, first)
    for item in second:
        _push(fresh, item)
    return as_type(fresh, kind)


def repeat(kind: type, items: Any, times: int) -> Any:
    """Return ``items * times``."""
    if not is_in_a_row(items):
        items = collect(list, items)
    fresh = blank(items, len(items) * max(times | 0, 0))
    for turn in range(times):
        for i in range(len(items)):
            put(fresh, turn * len(items) + i, items[i])
    return as_type(fresh, kind)


def extend_in_place(items: list[Any], more: Iterable[Any]) -> list[Any]:
    """Carry out ``items += more``. If they are the same list, this runs out of room."""
    _make_own(items)
    for item in more:
        _push(items, item)
    return items


def item_of_copy(items: tuple[Any, ...], index: Any) -> Any:
    """Index a tuple of known length, by way of memory."""
    return collect(tuple, items)[index]


def contains(items: Iterable[Any], wanted: Any) -> bool:
    """Return ``wanted in items``."""
    for item in items:
        if item == wanted:
            return True
    return False


def compare_in_order(operation: AnyCallable, first: Any, second: Any) -> bool:
    """Compare two lists or two tuples by the first items that differ."""
    for a, b in zip(first, second):  # noqa: B905
        if a != b:
            return operation(a, b)
    return operation(len(first), len(second))


def compare_sets(operation: AnyCallable, first: set[Any], second: set[Any]) -> bool:
    """Compare by inclusion."""
    common = len(first & second)
    if common == len(first) or common == len(second):
        return operation(len(first), len(second))
    return operation(0, 1) and operation(1, 0)  # only != holds


def combine_sets(name: str, first: set[Any], second: set[Any]) -> set[Any]:
    """Return ``first & second``, ``first - second`` or ``first | second``."""
    if name is UNION:
        return _set(concatenate(list, as_stored(first), as_stored(second)))
    if name is DIFFERENCE:
        return as_type([item for item in as_stored(first) if item not in second], set)
    few, many = (first, second) if len(first) < len(second) else (second, first)
    return as_type([item for item in as_stored(few) if item in many], set)


UNION, DIFFERENCE = "or", "sub"


@stands_for("operator.setitem")
def _set_item(items: list[Any], index: int, item: Any) -> None:
    require(is_list(items))
    _make_own(items)
    put(items, index, item)


@stands_for("list.append")
def _append(items: list[Any], item: Any) -> None:
    _make_own(items)
    _push(items, item)


@stands_for("list.extend")
def _extend(items: list[Any], more: Iterable[Any]) -> None:
    extend_in_place(items, more)


@stands_for("list.pop")
def _pop(items: list[Any], index: int = -1) -> Any:
    _make_own(items)
    item = items[to_index(index)]
    for i in range(index % len(items), len(items) - 1):
        put(items, i, items[i + 1])
    lengthen(items, -1)
    return item


@stands_for("list.remove")
def _remove(items: list[Any], item: Any) -> None:
    _pop(items, _index(items, item))


@stands_for("list.reverse")
def _reverse(items: list[Any]) -> None:
    _make_own(items)
    adopt(items, collect(list, reversed(items)))


@stands_for("list.index", "tuple.index", "range.index")
def _index(items: Iterable[Any], wanted: Any) -> int:
    index = 0
    for item in items:
        if item == wanted:
            return index
        index += 1
    raise ValueError


@stands_for("list.count", "tuple.count", "range.count")
def _count(items: Iterable[Any], wanted: Any) -> int:
    count = 0
    for item in items:
        count += item == wanted
    return count


@stands_for("builtins.sorted")
def _sorted(items: Iterable[Any], *, key: AnyCallable | None = None, reverse: bool = False) -> Any:
    """Sort by insertion, which is stable."""
    result, scores = empty(list), empty(list)
    for item in in_any_order(items) if key is None else list(items):
        score = item if key is None else key(item)
        place = len(result)
        _push(result, item)
        _push(scores, score)
        while place and (scores[place - 1] < score if reverse else score < scores[place - 1]):
            put(result, place, result[place - 1])
            put(scores, place, scores[place - 1])
            place -= 1
        put(result, place, item)
        put(scores, place, score)
    return result


@stands_for("list.sort")
def _sort(items: list[Any], *, key: AnyCallable | None = None, reverse: bool = False) -> None:
    _make_own(items)
    adopt(items, _sorted(items, key=key, reverse=reverse))


@stands_for("set.add")
def _add(items: Any, item: Any) -> None:
    _make_own(items)
    require(not is_real(item))  # a float and a fraction can be equal and hash apart
    if item not in items:
        _push(items, item)


@stands_for("set.remove")
def _remove_from_set(items: Any, unwanted: Any) -> None:
    _make_own(items)
    require(unwanted in items)
    adopt(items, [item for item in as_stored(items) if item != unwanted])


@stands_for("set.copy")
def _copy_of_set(items: Any) -> set[Any]:
    return as_type(collect(list, as_stored(items)), set)


@stands_for("set.update")
def _update(items: Any, more: Iterable[Any]) -> None:
    for item in in_any_order(more):
        _add(items, item)


@stands_for("builtins.set")
def _set(items: Iterable[Any] = ()) -> set[Any]:
    fresh = empty(set)
    _update(fresh, items)
    return fresh


@stands_for("builtins.frozenset")
def _frozenset(items: Iterable[Any] = ()) -> frozenset[Any]:
    return as_type(_set(items), frozenset)


@stands_for("builtins.list", "list.copy")
def _list(items: Iterable[Any] = ()) -> list[Any]:
    return collect(list, items)
