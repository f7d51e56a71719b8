"""The instructions for lists, tuples, sets and ranges, and for writing a value out."""

from dataclasses import dataclass, replace

from sage_schroder.compiler.arithmetic import Number, as_index
from sage_schroder.compiler.assembly import Assembly
from sage_schroder.compiler.values import (
    BOOL,
    NONE,
    GiveUp,
    Known,
    Primitive,
    RationalValue,
    Real,
    Sequence,
    StaticType,
    SymbolicValue,
    Unsupported,
    Value,
    Whole,
    Word,
    describe,
)

WHOLE = StaticType(Whole(0))

FRACTION, REAL, OBJECT, SEQUENCE = 2, 4, 5, 6
"""A value is written as a word, whose last three bits are one of these or the kind of a whole."""

SEQUENCE_TYPES = (tuple, list, set, frozenset)


@dataclass(eq=False)
class Slice(SymbolicValue):
    """The three parts of ``start:stop:step``."""

    parts: tuple[Value, ...]


def view(kind: type, memory: str | None, item: StaticType, length: Word) -> Sequence:
    """Return a whole memory as a sequence that cannot be changed."""
    stride = 1 if memory in (None, "%row") else len(item.words)
    return Sequence(kind, memory, "frozen", item, 0, stride, length)


def new_range(code: Assembly, *bounds: Value) -> Sequence:
    """Return ``range(*bounds)``."""
    words = [as_index(code, bound) for bound in bounds]
    if not 1 <= len(words) <= 3:
        raise GiveUp
    start, stop, step = [0, *words, 1] if len(words) == 1 else [*words, 1][:3]
    for word in (start, stop, step):
        code.require_below(word, 2**60)
    code.require(code.compare("ne", step, 0))
    return Sequence(range, None, "frozen", WHOLE, start, step, _steps(code, start, stop, step))


def _steps(code: Assembly, start: Word, stop: Word, step: Word) -> Word:
    almost = code.plain("sub", step, code.choose(code.compare("slt", step, 0), -1, 1))
    count = code.plain("sdiv", code.plain("add", code.plain("sub", stop, start), almost), step)
    return code.choose(code.compare("sgt", count, 0), count, 0)


def item_at(code: Assembly, items: Sequence, index: Word) -> Value:
    """Return the item with an index that is known to be from 0 to the last."""
    place = code.plain("add", items.origin, code.plain("mul", index, items.stride))
    if items.memory is None:
        return Whole(place)
    if items.memory == "%row":
        return Whole(code.load("%row", place))
    offsets = range(len(items.item.words))
    return items.item.filled(
        [code.load(items.memory, code.plain("add", place, i)) for i in offsets]
    )


def checked_index(code: Assembly, length: Word, number: Value) -> Word:
    """Return an index as counted from the start, or give up if it is out of range."""
    index = as_index(code, number)
    index = code.plain("add", index, code.choose(code.compare("slt", index, 0), length, 0))
    code.require(code.compare("ult", index, length))
    return index


def sliced(code: Assembly, items: Sequence, cut: Slice) -> Sequence:
    """Return a slice that shares the memory."""
    first, last, stride = (None if part == NONE else as_index(code, part) for part in cut.parts)
    step = 1 if stride is None else stride
    code.require(code.compare("ne", step, 0))
    code.require_below(step, 2**31)
    code.require_below(items.stride, 2**31)
    backwards = code.compare("slt", step, 0)
    low, high = code.plain("sub", 0, backwards), code.plain("sub", items.length, backwards)

    def clamped(bound: Word) -> Word:
        from_the_end = code.compare("slt", bound, 0)
        bound = code.plain("add", bound, code.choose(from_the_end, items.length, 0))
        bound = code.choose(code.compare("slt", bound, low), low, bound)
        return code.choose(code.compare("sgt", bound, high), high, bound)

    start = code.choose(backwards, high, low) if first is None else clamped(first)
    stop = code.choose(backwards, low, high) if last is None else clamped(last)
    origin = code.plain("add", items.origin, code.plain("mul", start, items.stride))
    stride, length = code.plain("mul", step, items.stride), _steps(code, start, stop, step)
    code.require_below(stride, 2**31)
    return Sequence(items.type, items.memory, "shared", items.item, origin, stride, length)


def is_immutable(value: Value) -> bool:
    """Return whether a value can be an item, of which only a copy is kept."""
    if isinstance(value, tuple):
        return all(map(is_immutable, value))
    is_tuple = isinstance(value, Sequence) and value.type is tuple
    return is_tuple or isinstance(value, Number | Known)


def _type_of_item(item: Value) -> StaticType:
    if not is_immutable(item):
        raise Unsupported("a list of lists, or of anything but numbers and tuples")
    return StaticType(item)


@Primitive
def require(code: Assembly, truth: Whole) -> Known:
    """Give up unless a truth holds."""
    code.require(truth.value)
    return NONE


@Primitive
def is_list(code: Assembly, value: Value) -> Whole:
    """Return whether a value is a list."""
    return Whole(int(isinstance(value, Sequence) and value.type is list), BOOL)


@Primitive
def empty(code: Assembly, kind: Known) -> Sequence:
    """Return a new list or set."""
    return Sequence(kind.thing, "%heap", "own", WHOLE, 0, len(WHOLE.words), 0)


@Primitive
def is_in_a_row(code: Assembly, value: Value) -> Whole:
    """Return whether a value is a list, a range, or a tuple of any length."""
    return Whole(int(isinstance(value, Sequence) and value.type in (list, range, tuple)), BOOL)


@Primitive
def blank(code: Assembly, like: Sequence, count: Whole) -> Sequence:
    """Return a new list for so many items of the same type, which are still to be put."""
    length, stride = count.value, len(like.item.words)
    code.require(code.compare("ult", length, 2**31))
    origin = code.allocate(code.plain("mul", length, stride))
    return Sequence(list, "%heap", "own", like.item, origin, stride, length, length)


@Primitive
def is_shared(code: Assembly, items: Sequence) -> Whole:
    """Return whether a list must be copied before it is changed."""
    if items.access == "frozen":
        raise Unsupported("a change of the element, or of a list from outside the function")
    return Whole(int(items.access == "shared"), BOOL)


@Primitive
def adopt(code: Assembly, items: Sequence, fresh: Sequence) -> Known:
    """Move the contents of a new list into another, which keeps its identity and its type."""
    vars(items).update(vars(fresh), type=items.type)
    return NONE


@Primitive
def as_type(code: Assembly, items: Sequence, kind: Known) -> Sequence:
    """Return a list that nothing else refers to as another type."""
    return replace(items, type=kind.thing)


@Primitive
def is_full_for(code: Assembly, items: Sequence, item: Value) -> Whole:
    """Return whether a list needs more room for an item. All its items must have one type."""
    static_type = _type_of_item(item)
    if static_type != items.item:
        code.require(code.compare("eq", items.length, 0))
        items.item, items.stride, items.capacity = static_type, len(static_type.words), 0
    return Whole(code.compare("eq", items.length, items.capacity), BOOL)


@Primitive
def enlarge(code: Assembly, items: Sequence) -> Known:
    """Move a list to a place with more room."""
    items.capacity = code.plain("add", code.plain("mul", items.length, 2), 32)
    origin = code.allocate(code.plain("mul", items.capacity, items.stride))
    size = code.plain("mul", code.plain("mul", items.length, items.stride), 8)
    target, source = code.address("%heap", origin), code.address("%heap", items.origin)
    code.do(f"call void @llvm.memcpy.p0.p0.i64(ptr {target}, ptr {source}, i64 {size}, i1 false)")
    items.origin = origin
    return NONE


@Primitive
def lengthen(code: Assembly, items: Sequence, change: Whole) -> Known:
    """Change the length of a list, within its capacity."""
    items.length = code.plain("add", items.length, change.value)
    return NONE


@Primitive
def put(code: Assembly, items: Sequence, index: Value, item: Value) -> Known:
    """Change an item of a list that is not shared."""
    if isinstance(index, Slice):
        raise Unsupported("an assignment to a slice")
    static_type = _type_of_item(item)
    code.require(int(static_type == items.item))
    offset = code.plain("mul", checked_index(code, items.length, index), items.stride)
    place = code.plain("add", items.origin, offset)
    for i, word in enumerate(static_type.words):
        code.store("%heap", code.plain("add", place, i), word)
    return NONE


@Primitive
def in_any_order(code: Assembly, items: Value) -> Value:
    """Let a loop go through a set of integers, where the order makes no difference."""
    if isinstance(items, Sequence) and items.type in (set, frozenset) and items.item == WHOLE:
        return replace(items, type=tuple)
    return items


@Primitive
def as_stored(code: Assembly, items: Sequence) -> Sequence:
    """Return the items of any sequence, in the order in which they are kept."""
    return replace(items, type=tuple)


@Primitive
def frozen_start(code: Assembly, row: Sequence, length: Whole) -> Sequence:
    """Return the first entries of a row."""
    return replace(row, length=length.value)


@Primitive
def joined(code: Assembly, first: tuple[Value, ...], second: tuple[Value, ...]) -> Value:
    """Return the sum of two tuples of known length."""
    return first + second


@Primitive
def write_head(code: Assembly, value: Value) -> Value:
    """Write a value out, but for its items, which are returned."""

    def head(payload: Word, tag: Word, *more: Word) -> None:
        for word in (code.plain("or", code.checked("mul", payload, 8), tag), *more):
            code.output(word)

    code.has_long_values |= not isinstance(value, Whole | Known)
    if isinstance(value, Whole):
        head(value.value, value.kind)
    elif isinstance(value, RationalValue):
        head(value.numerator, FRACTION, value.denominator)
    elif isinstance(value, Real):
        head(int(value.in_sage), REAL, value.bits)
    elif isinstance(value, Known):
        head(len(code.objects), OBJECT)
        code.objects.append(value.thing)
    elif isinstance(value, tuple):
        head(4 * len(value), SEQUENCE)
        return value
    elif isinstance(value, Sequence) and value.type in SEQUENCE_TYPES:
        length = code.plain("mul", value.length, 4)
        head(code.plain("add", length, SEQUENCE_TYPES.index(value.type)), SEQUENCE)
        return replace(value, type=tuple)
    else:
        raise Unsupported(f"{describe(value)} as a value")
    return NONE
