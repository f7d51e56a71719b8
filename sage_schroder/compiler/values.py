"""
Symbolic values stand for Python's values while a function is translated.

What is known beforehand is a value's *static type*, and the rest are its *words*.
A tuple of known length is a tuple of symbolic values.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

Word = int | str
"""A signed integer of 64 bits: a constant, or the name of a register."""

Value = Any
"""A :class:`SymbolicValue`, a :class:`Known` or a tuple of values."""

BOOL, INT, INTEGER = 0, 1, 3
"""The kinds of whole numbers. With these bits, the kind of a sum is the ``|`` of both and INT."""


class Unsupported(Exception):
    """The function cannot be compiled. The argument says what it does."""


class GiveUp(Exception):
    """An element that comes this way is left to Python."""


class Known:
    """An object that is fixed before the run, such as ``None``, a function or a module."""

    def __init__(self, thing: Any) -> None:
        self.thing = thing

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Known) and self.thing is other.thing

    def __hash__(self) -> int:
        return id(self.thing)


NONE = Known(None)
UNBOUND = Known(object())


class SymbolicValue:
    """A symbolic value with attributes. Those not named in ``fixed`` are words, or hold words."""

    fixed: ClassVar[tuple[str, ...]] = ()
    has_identity: ClassVar[bool] = False


@dataclass(eq=False)
class Whole(SymbolicValue):
    """A ``bool``, an ``int`` or a Sage ``Integer``. The kind is a word, so it may vary."""

    value: Word
    kind: Word = INT


@dataclass(eq=False)
class RationalValue(SymbolicValue):
    """A Sage ``Rational``. The denominator is positive, and need not be the least."""

    numerator: Word
    denominator: Word


@dataclass(eq=False)
class Real(SymbolicValue):
    """The bits of a ``float``, or of an element of Sage's ``RR``."""

    fixed = ("in_sage",)
    bits: Word
    in_sage: bool


@dataclass(eq=False)
class Sequence(SymbolicValue):
    """
    A list, tuple, set or range, whose item i begins at ``origin + i * stride`` in ``memory``.

    A range has no memory: these places are its items. A set is a list without repeats. With the
    ``access`` ``"own"`` it is changed in place, with ``"shared"`` it is copied first, and with
    ``"frozen"`` it is never changed.
    """

    fixed = ("type", "memory", "access", "item")
    has_identity = True
    type: type
    memory: str | None
    access: str
    item: "StaticType"
    origin: Word
    stride: Word
    length: Word
    capacity: Word = 0


@dataclass(eq=False)
class Cursor(SymbolicValue):
    """An iterator over a sequence. Over a tuple of known length, it keeps the items to come."""

    has_identity = True
    items: Value
    index: Word = 0


@dataclass(eq=False)
class ClosureCell(SymbolicValue):
    """A variable that inner functions can see."""

    has_identity = True
    content: Value


@dataclass(eq=False)
class Method(SymbolicValue):
    """A function with its first argument."""

    function: Known
    owner: Value


@dataclass(eq=False)
class Closure(SymbolicValue):
    """A function that the compiled one defines: a ``lambda``, a ``def`` or a comprehension."""

    code: Known
    namespace: Known
    defaults: tuple[Value, ...] = ()
    cells: tuple[Value, ...] = ()


class Call(NamedTuple):
    """The answer of an operation that leaves the work to a function of the library."""

    function: Callable[..., Any]
    arguments: tuple[Value, ...]


class Primitive:
    """An operation that writes its instructions itself. It takes the assembly, then the values."""

    def __init__(self, write: Callable[..., Any]) -> None:
        self.write = write

    def __call__(self, *arguments: Any) -> Any:
        raise TypeError("a primitive is translated, and never run")


class StaticType:
    """A value taken apart. Two are equal if the values differ only in their ``words``."""

    def __init__(self, value: Value) -> None:
        self.words: list[Word] = []
        outline: list[Any] = []
        self.sample = _copy(value, self._keep, outline, {})
        self._outline = tuple(outline)

    def _keep(self, word: Word) -> Word:
        self.words.append(word)
        return word

    def __eq__(self, other: object) -> bool:
        return isinstance(other, StaticType) and self._outline == other._outline

    def __hash__(self) -> int:
        return hash(self._outline)

    def filled(self, words: Iterable[Word]) -> Value:
        """Return a new value of this static type."""
        supply = iter(words)
        return _copy(self.sample, lambda _: next(supply), [], {})


def _copy(
    value: Value,
    replace: Callable[[Word], Word],
    outline: list[Any],
    seen: dict[int, tuple[int, SymbolicValue]],
) -> Value:
    kind = type(value)
    if kind is int or kind is str:
        return replace(value)
    if kind is Known:
        outline.append(value)
        return value
    if kind is tuple or kind is list:
        outline.append((kind, len(value)))
        return kind([_copy(item, replace, outline, seen) for item in value])
    if id(value) in seen:
        number, twin = seen[id(value)]
        outline.append(number)
        return twin
    twin = object.__new__(kind)
    if value.has_identity:
        seen[id(value)] = len(seen), twin
    outline.append(kind)
    for name, part in vars(value).items():
        if name in value.fixed:
            outline.append(part)
        else:
            part = _copy(part, replace, outline, seen)
        setattr(twin, name, part)
    return twin


def describe(value: Value) -> str:
    """Return what an error calls a value."""
    if isinstance(value, Known):
        name = getattr(value.thing, "__name__", None)
        return name or ("None" if value == NONE else f"a {type(value.thing).__name__}")
    if isinstance(value, Sequence):
        return f"a {value.type.__name__}"
    names = {Whole: "an integer", RationalValue: "a fraction", Real: "a float", tuple: "a tuple"}
    names |= {Closure: "a function", Method: "a method"}
    return names.get(type(value), "an iterator")
