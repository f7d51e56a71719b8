"""What each operator and each known function does to symbolic values, by their types."""

import inspect
import operator
from functools import partial
from math import isinf
from types import GenericAlias, ModuleType, UnionType
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_schroder.compiler import arithmetic, library, lists, sequences
from sage_schroder.compiler.arithmetic import COMPARISONS, REAL_OPERATIONS, Number
from sage_schroder.compiler.assembly import Assembly, fits
from sage_schroder.compiler.sequences import WHOLE, Slice
from sage_schroder.compiler.values import (
    BOOL,
    INT,
    INTEGER,
    NONE,
    Call,
    Cursor,
    GiveUp,
    Known,
    Method,
    Primitive,
    RationalValue,
    Real,
    Sequence,
    StaticType,
    Unsupported,
    Value,
    Whole,
    Word,
    describe,
)

_KINDS = {bool: BOOL, int: INT, Integer: INTEGER}
_LONGEST_UNROLLED = 8
_SETS = (set, frozenset)
_ON_WHOLES = "add sub mul floordiv mod lshift rshift and or xor".split()


def stand_in(code: Assembly, thing: Any) -> Value:
    """Return the symbolic value for a constant, or for the present value of an outside variable."""
    kind = type(thing)
    if kind in _KINDS:
        code.require(int(fits(thing)))
        return Whole(int(thing), _KINDS[kind])
    if kind is Rational:
        above, below = (stand_in(code, term) for term in thing.as_integer_ratio())
        return RationalValue(above.value, below.value)
    if kind is float or (kind.__module__ == "sage.rings.real_mpfr" and thing.prec() == 53):
        number = float(thing)
        code.require(
            int(1e-150 < abs(number) < 1e150 or thing == 0 or kind is float and isinf(thing))
        )
        return Real(arithmetic.bits_of(number), kind is not float)
    if kind is range:
        return sequences.new_range(code, *stand_in(code, (thing.start, thing.stop, thing.step)))
    if kind in sequences.SEQUENCE_TYPES:
        items = tuple(stand_in(code, item) for item in thing)
        item_types = [StaticType(item) for item in items] or [WHOLE]
        if kind is tuple and (len(items) <= _LONGEST_UNROLLED or len(set(item_types)) > 1):
            return items
        if len(set(item_types)) > 1:
            raise Unsupported(f"a {kind.__name__} of things of several types")
        table = code.table([word for static_type in item_types for word in static_type.words])
        return sequences.view(kind, table, item_types[0], len(items))
    return Known(thing)


def meaning(thing: Any) -> Any:
    """Return the primitive or the function of the library for one of Python's or Sage's."""
    if isinstance(thing, Primitive):
        return thing
    if inspect.unwrap(thing) is not thing:  # it only bears the name of another
        return None
    name = getattr(thing, "__qualname__", type(thing).__qualname__)
    if module := getattr(thing, "__module__", None):
        name = f"{module.lstrip('_')}.{name}"
    return _PRIMITIVES.get(name) or library.STAND_INS.get(name)


def attribute(code: Assembly, owner: Value, name: str) -> Value:
    """Return a member of a module, or a method of a sequence."""
    if isinstance(owner, Known) and isinstance(owner.thing, ModuleType):
        if name not in vars(owner.thing):
            raise GiveUp
        return stand_in(code, vars(owner.thing)[name])
    method = getattr(_type_of(owner), name, None)
    if not meaning(method):
        is_element = isinstance(owner, Sequence) and owner.memory == "%row"
        raise Unsupported(f".{name} of {'an array of integers' if is_element else describe(owner)}")
    return Method(Known(method), owner)


def truth(code: Assembly, value: Value) -> Word:
    """Return ``bool(value)``."""
    if isinstance(value, Whole) and value.kind == BOOL:
        return value.value
    if isinstance(value, Real):
        return arithmetic.on_reals(code, "ne", value, Whole(0)).value  # type: ignore[union-attr]
    if isinstance(value, Number):
        return code.compare("ne", arithmetic.sign_word(value), 0)
    if _type_of(value):
        return code.compare("ne", _length(code, value).value, 0)
    if isinstance(value, Known) and (value == NONE or type(value.thing) is str):
        return int(bool(value.thing))
    raise Unsupported(f"the truth of {describe(value)}")


def _type_of(value: Value) -> Any:
    """Return the type of a sequence, and else ``None``."""
    return value.type if isinstance(value, Sequence) else tuple if type(value) is tuple else None


def _refusal(what: str, *values: Value) -> Exception:
    """A variable that starts as ``None`` need not be so on any element."""
    if NONE in values:
        return GiveUp()
    return Unsupported(f"{what} {' and '.join(map(describe, values))}")


def _is_a_type(value: Value) -> bool:
    return isinstance(value, Known) and (
        isinstance(value.thing, type | GenericAlias | UnionType)
        or type(value.thing).__module__ == "typing"
    )


def _annotation(operation: Any, a: Value, b: Value) -> Known:
    """Return ``list[int]`` or ``int | None``, which Python before 3.14 evaluates at a ``def``."""
    parts = b if isinstance(b, tuple) else (b,)
    if not all(isinstance(part, Known) for part in (a, *parts)):
        raise _refusal("a type made of", a, b)
    try:
        return Known(operation(a.thing, tuple(x.thing for x in b) if parts is b else b.thing))
    except TypeError:
        raise GiveUp from None


def _binary(name: str, code: Assembly, a: Value, b: Value) -> Value:
    operation = Known(getattr(operator, f"__{name}__"))
    if name == "or" and (_is_a_type(a) or _is_a_type(b)):
        return _annotation(operator.or_, a, b)
    if name in COMPARISONS and (infinite := _against_infinity(name, a, b)):
        return infinite
    if not (isinstance(a, Number) and isinstance(b, Number)):
        return _on_sequences(name, operation, a, b)
    if isinstance(a, Real) or isinstance(b, Real):
        if name in COMPARISONS or name in REAL_OPERATIONS or name == "pow":
            return arithmetic.on_reals(code, name, a, b)
    elif name == "pow":
        if isinstance(b, Whole):
            return Call(library.power, (a, b))
    elif isinstance(a, Whole) and isinstance(b, Whole):
        if name == "truediv":
            return Call(library.divide, (a, b))
        return arithmetic.on_wholes(code, name, a, b)
    elif name in COMPARISONS:
        return Call(library.compare_fractions, (operation, a, b))
    elif name in ("add", "sub"):
        return Call(library.add_fractions, (operation, a, b))
    elif name in ("mul", "truediv"):
        return Call(library.multiply_fractions, (Whole(int(name == "truediv"), BOOL), a, b))
    raise GiveUp


def _against_infinity(name: str, a: Value, b: Value) -> Whole | None:
    signs = [
        0
        if isinstance(x, Whole | RationalValue)
        else _SIGNS.get(x)
        if isinstance(x, Known)
        else None
        for x in (a, b)
    ]
    if None in signs or not any(signs):
        return None
    return Whole(int(getattr(operator, name)(*signs)), BOOL)


def _on_sequences(name: str, operation: Known, a: Value, b: Value) -> Value:
    first, second = _type_of(a), _type_of(b)
    if first is second and first in (list, tuple):
        if name in COMPARISONS:
            return Call(lists.compare_in_order, (operation, a, b))
        if name == "add":
            is_mixed = type(a) is type(b) is tuple and len(set(map(StaticType, a + b))) > 1
            return a + b if is_mixed else Call(lists.concatenate, (Known(first), a, b))
    if name == "mul" and isinstance(b, Whole) and first in (list, tuple):
        return Call(lists.repeat, (Known(first), a, b))
    if name == "mul" and isinstance(a, Whole) and second in (list, tuple):
        return Call(lists.repeat, (Known(second), b, a))
    if first in _SETS and second in _SETS and name in COMPARISONS:
        return Call(lists.compare_sets, (operation, a, b))
    if first in _SETS and second in _SETS and name in ("and", "or", "sub"):
        which = {"or": lists.UNION, "sub": lists.DIFFERENCE}.get(name)
        return Call(lists.combine_sets, (Known(which), a, b))
    are_plain = all(_type_of(x) or isinstance(x, Number) or x == NONE for x in (a, b))
    if name in ("eq", "ne") and are_plain and not first is second is range:
        return Whole(int((a == b == NONE) == (name == "eq")), BOOL)
    raise _refusal(f"the operator {name} on", a, b)


def _in_place(name: str, code: Assembly, a: Value, b: Value) -> Value:
    if _type_of(a) is list and name == "add":
        return Call(lists.extend_in_place, (a, b))
    if _type_of(a) in (list, set):
        raise Unsupported(f"the operator {name} in place on {describe(a)}")
    return _binary(name, code, a, b)


def _signed(name: str, code: Assembly, number: Value) -> Value:
    if isinstance(number, Known) and number in _SIGNS and name == "neg":
        return Known(-number.thing)
    if not isinstance(number, Number):
        raise _refusal(f"{name} of", number)
    is_negative = code.compare("slt", arithmetic.sign_word(number), 0)
    return arithmetic.negated(code, number, is_negative if name == "abs" else int(name == "neg"))


def _invert(code: Assembly, number: Value) -> Whole:
    """On Sage's numbers ``~`` is the reciprocal, which is left to Python."""
    code.require(code.compare("ne", number.kind, INTEGER) if isinstance(number, Whole) else 0)
    return Whole(code.plain("xor", number.value, -1))


def _is(code: Assembly, a: Value, b: Value) -> Whole:
    if isinstance(a, Whole) and isinstance(b, Whole) and BOOL in (a.kind, b.kind):
        same = code.compare("eq", a.kind, b.kind), code.compare("eq", a.value, b.value)
        return Whole(code.plain("and", *same), BOOL)
    if all(isinstance(x, Number) for x in (a, b)) or (_type_of(a) and _type_of(b)):
        raise Unsupported("'is' between numbers or sequences")
    return Whole(int(a == b), BOOL)


def _length(code: Assembly, items: Value) -> Whole:
    if not _type_of(items):
        raise _refusal("len of", items)
    return Whole(items.length if isinstance(items, Sequence) else len(items))


def _get_item(code: Assembly, items: Value, index: Value) -> Value:
    if _is_a_type(items):
        return _annotation(operator.getitem, items, index)
    if _type_of(items) in (None, *_SETS):
        raise _refusal("an index into", items)
    if isinstance(items, Sequence):
        if not isinstance(index, Slice):
            return sequences.item_at(
                code, items, sequences.checked_index(code, items.length, index)
            )
        part = sequences.sliced(code, items, index)
        may_change = items.type is list and items.access == "own"
        return Call(lists.collect, (Known(list), part)) if may_change else part
    if isinstance(index, Slice):
        cut = [None if x == NONE else arithmetic.as_index(code, x) for x in index.parts]
        if str not in map(type, cut) and cut[2] != 0:
            return items[slice(*cut)]
    elif isinstance(place := sequences.checked_index(code, len(items), index), int):
        return items[place]
    elif len(
        set(item_types := [StaticType(item) for item in items])
    ) == 1 and sequences.is_immutable(items):
        words = item_types[0].words
        for i, static_type in enumerate(item_types[1:], 1):
            is_it = code.compare("eq", place, i)
            words = [
                code.choose(is_it, *pair) for pair in zip(static_type.words, words, strict=True)
            ]
        return item_types[0].filled(words)
    return Call(lists.item_of_copy, (items, index))


def _contains(code: Assembly, items: Value, wanted: Value) -> Call:
    if _type_of(items) in _SETS:
        code.require(int(sequences.is_immutable(wanted) and not isinstance(wanted, Real)))
        items = sequences.as_stored.write(code, items)
    return Call(lists.contains, (items, wanted))


def _iterator(code: Assembly, items: Value) -> Value:
    if _type_of(items) in _SETS:
        raise Unsupported("a loop over a set, which has no fixed order; sort it first")
    if _type_of(items):
        if isinstance(items, Sequence):
            code.spend(items.length)
        return Cursor(items)
    if describe(items) != "an iterator":
        raise _refusal("a loop over", items)
    return items


def _tuple(code: Assembly, items: Value = ()) -> Value:
    return items if _type_of(items) is tuple else Call(lists.collect, (Known(tuple), items))


def _from_text(constructor: Any, code: Assembly, value: Value) -> Value:
    """Make a literal, such as ``float("inf")``."""
    if isinstance(value, Known) and type(value.thing) is str:
        try:
            return stand_in(code, constructor(value.thing))
        except (TypeError, ValueError):
            raise GiveUp from None
    if constructor is _real_literal:
        raise Unsupported(f"RealNumber of {describe(value)}")
    return (arithmetic.to_float if constructor is float else arithmetic.to_integer).write(
        code, value
    )


def _real_literal(text: str) -> Any:
    from sage.rings.real_mpfr import create_RealNumber  # it needs an extra

    return create_RealNumber(text)


_SIGNS = {Known(Infinity): 1, Known(-Infinity): -1}
_BINARY = [*_ON_WHOLES, "truediv", "pow"]
_WRITERS: dict[str, Any] = {
    **{f"operator.{name}": partial(_binary, name) for name in [*_BINARY, *COMPARISONS]},
    **{f"operator.{name}_": partial(_binary, name) for name in ("and", "or")},
    **{f"operator.i{name}": partial(_in_place, name) for name in _BINARY},
    **{f"operator.{name}": partial(_signed, name) for name in ("neg", "pos")},
    "operator.invert": _invert,
    "operator.not_": lambda code, x: Whole(code.plain("xor", truth(code, x), 1), BOOL),
    "operator.is_": _is,
    "operator.contains": _contains,
    "operator.getitem": _get_item,
    "builtins.abs": partial(_signed, "abs"),
    "builtins.bool": lambda code, x: Whole(truth(code, x), BOOL),
    "builtins.float": partial(_from_text, float),
    "builtins.int": arithmetic.to_int.write,
    "builtins.iter": _iterator,
    "builtins.len": _length,
    "builtins.range": sequences.new_range,
    "builtins.slice": lambda code, start, stop, step=NONE: Slice((start, stop, step)),
    "builtins.tuple": _tuple,
    "math.sqrt": arithmetic.square_root.write,
    "sage.rings.integer.Integer": partial(_from_text, Integer),
    "sage.rings.real_mpfr.create_RealNumber": partial(_from_text, _real_literal),
}
_PRIMITIVES = {name: Primitive(write) for name, write in _WRITERS.items()}
