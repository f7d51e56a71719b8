"""
Run a user's function on forms in such a way that it cannot tell them from integers.

The function runs as a copy that holds only *plain* data: forms, exact numbers, text, tuples, and
the containers that it makes. All else that it reaches is behind a proxy, which lets no form
through. The manual's page on the engine has the argument.
"""

import builtins
import dis
import functools
import math
import operator
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from types import CellType, CodeType, FunctionType, MethodType
from typing import Any

from sage.misc.functional import symbolic_sum
from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_schroder.grammars.forms import Form
from sage_schroder.grammars.rules import Part
from sage_schroder.support.environment import knows_bytecode

_SCALARS = frozenset([type(None), bool, int, float, str, bytes, range, Integer, Rational, Fraction])
_CONTAINERS = frozenset([tuple, list, set, frozenset, dict])

_GENERIC = {
    id(function)
    for function in (
        *(all, any, bool, max, min, sum, symbolic_sum, math.prod, prod, functools.reduce),
        *(dict, enumerate, filter, iter, len, list, map, next, reversed, sorted, tuple, zip),
        *(operator.add, operator.sub, operator.mul, operator.neg),
    )
}
"""Functions that use their arguments only through operators, and so may be given forms."""

_TELLING_OPERATIONS = frozenset(
    "MATCH_CLASS MATCH_MAPPING MATCH_SEQUENCE PUSH_EXC_INFO".split()
    + "IMPORT_NAME LOAD_BUILD_CLASS STORE_GLOBAL".split()
)
"""Patterns that test a type, a handler of exceptions, and the ways to get past a proxy."""

_READERS_OF_A_FRAME = frozenset(["dir", "eval", "exec", "globals", "locals", "vars"])
"""Behind a proxy, these would read the variables of the proxy."""

_TELLING_ATTRIBUTES = frozenset([*dir(Form), "format", "format_map"])
"""A form's own, and the methods of a string that read the attributes which it names."""


class CouldTell(BaseException):
    """A function is about to do what might distinguish a form from an integer."""


def on_forms(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return a function as one that may be given parts or forms. It may raise ``CouldTell``."""
    proxy = Proxy(function)

    def call(*arguments: Any) -> Any:
        result = proxy(*map(_shielded, arguments))
        return result if type(result) is Form else _real(result)

    return call


@functools.lru_cache(maxsize=1024)
def _outer_names(code: CodeType) -> frozenset[str] | None:
    """Return the global names that some code reads, or ``None`` if it could tell by itself."""
    if not knows_bytecode():
        return None
    blocks, names = [code], set()
    for block in blocks:  # the list grows
        blocks += [constant for constant in block.co_consts if isinstance(constant, CodeType)]
        instructions = list(dis.get_instructions(block))
        if any(map(_could_tell, instructions, instructions[1:])):
            return None
        names |= {i.argval for i in instructions if i.opname == "LOAD_GLOBAL"}
    return frozenset(names) if names.isdisjoint(_READERS_OF_A_FRAME) else None


def _could_tell(before: dis.Instruction, instruction: dis.Instruction) -> bool:
    if instruction.opname == "IS_OP":  # no integer is None, a truth value or a built-in function
        is_constant = before.opname == "LOAD_COMMON_CONSTANT" or (
            before.opname == "LOAD_CONST" and type(before.argval) in (type(None), bool)
        )
        return instruction.is_jump_target or not is_constant
    if instruction.opcode in dis.hasname and instruction.opname != "LOAD_GLOBAL":
        name = instruction.argval
        if name.startswith(("_", "gi_")) or name in _TELLING_ATTRIBUTES:
            return True
    return instruction.opname in _TELLING_OPERATIONS


def _members(value: Any) -> Iterator[Any]:
    """Yield what a value is made of, once Python's containers are taken apart."""
    pending, seen = [value], set()
    while pending:
        if type(item := pending.pop()) not in _CONTAINERS:
            yield item
        elif id(item) not in seen:
            seen.add(id(item))
            pending += [*item, *item.values()] if type(item) is dict else item


def _shielded(value: Any) -> Any:
    """A list is shielded too, since other code could find a form that was put into it."""
    if type(value) is tuple:
        return tuple(map(_shielded, value))
    if type(value) is frozenset and all(type(member) in _SCALARS for member in _members(value)):
        return value
    return value if type(value) is Form or type(value) in _SCALARS else Proxy(value)


def _real(value: Any) -> Any:
    """Return what a copy has made as the function itself would have it. No form may be in it."""
    if type(value) is Proxy:
        return value._target
    if type(value) is Form:
        value.run.need(value)
    if all(type(member) in _SCALARS for member in _members(value)):
        return value
    if type(value) is slice:
        return slice(*_real((value.start, value.stop, value.step)))
    if type(value) is tuple:
        return tuple(map(_real, value))
    for member in _members(value):
        if type(member) is Form:
            member.run.need(member)
    raise CouldTell


def _is_concrete(values: Iterable[Any]) -> bool:
    """Return whether some arguments can lead to no form."""
    return all(
        type(member) in _SCALARS or (type(member) is Proxy and not _is_part(member))
        for member in _members(list(values))
    )


def _is_part(value: Any) -> bool:
    """Return whether a value is the proxy of a part or of its method, which can give forms."""
    target = value._target if type(value) is Proxy else None
    return isinstance(target.__self__ if type(target) is MethodType else target, Part)


def _copy(function: FunctionType, names: frozenset[str]) -> FunctionType:
    outer = vars(builtins) | function.__globals__ if names else {}
    scope = {name: _shielded(outer[name]) for name in names if name in outer}
    cells = [CellType() for _ in function.__closure__ or ()]
    for cell, original in zip(cells, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not assigned yet
            cell.cell_contents = _shielded(original.cell_contents)
    defaults = tuple(map(_shielded, function.__defaults__ or ()))
    copy = FunctionType(
        function.__code__, scope | {"__builtins__": {}}, None, defaults, tuple(cells)
    )
    copy.__kwdefaults__ = {k: _shielded(v) for k, v in (function.__kwdefaults__ or {}).items()}
    return copy


class Proxy:
    """Does what its target does, on operands that hold no form. Its results are shielded too."""

    __slots__ = ("_copy", "_target")

    def __init__(self, target: Any) -> None:
        self._target = target
        self._copy: Callable[..., Any] | None = None

    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        target, given = self._target, [*arguments, *keywords.values()]
        if _is_concrete(given) or getattr(target, "takes_parts", None) is True:
            keywords = {name: _real(value) for name, value in keywords.items()}
            return _shielded(target(*_real(arguments), **keywords))
        if id(target) in _GENERIC:
            return target(*arguments, **keywords)
        if target is getattr and list(map(type, given)) == [Proxy, str]:
            return _shielded(getattr(*_real(arguments)))
        if self._copy is None:
            self._copy = _traceable(target)
        if self._copy is None:
            _real(given)  # which asks for the numbers, if it is a form that is in the way
            raise CouldTell
        return self._copy(*arguments, **keywords)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # Sage's coercion looks for these
            raise AttributeError(name)
        return _shielded(getattr(self._target, name))

    def __iter__(self) -> Iterator[Any]:
        return map(_shielded, self._target)

    def __contains__(self, item: Any) -> bool:
        if type(self._target) is list and type(item) is Form:  # it is only compared
            return item in iter(self)
        if any(map(_is_part, _members(item))):
            raise CouldTell
        return _real(item) in self._target


def _forward(name: str, operation: Callable[..., Any], is_reflected: bool = False) -> None:
    def method(*operands: Any) -> Any:
        if operands[1:] and any(map(_is_part, _members(operands))):
            raise CouldTell
        return _shielded(operation(*_real(operands[::-1] if is_reflected else operands)))

    setattr(Proxy, f"__{name}__", method)


for _name in "add sub mul matmul truediv floordiv mod pow lshift rshift and or xor".split():
    _forward(_name, getattr(operator, f"__{_name}__"))
    _forward(f"r{_name}", getattr(operator, f"__{_name}__"), is_reflected=True)
    _forward(f"i{_name}", getattr(operator, f"__i{_name}__"))
for _name in "lt le eq ne ge gt neg pos invert getitem setitem".split():
    _forward(_name, getattr(operator, f"__{_name}__"))
for _function in (bool, format, hash, len, repr, reversed, str):
    _forward(_function.__name__, _function)


def _traceable(target: Any) -> Callable[..., Any] | None:
    """Return a copy of what is written in Python, if its code cannot tell."""
    if type(target) is FunctionType:
        names = _outer_names(target.__code__)
        return None if names is None else _copy(target, names)
    if type(target) is functools.partial:
        keywords = {name: _shielded(value) for name, value in target.keywords.items()}
        return functools.partial(Proxy(target.func), *map(_shielded, target.args), **keywords)
    if type(target) is MethodType:
        return functools.partial(Proxy(target.__func__), Proxy(target.__self__))
    if type(method := vars(type(target)).get("__call__")) is FunctionType:
        return functools.partial(Proxy(method), Proxy(target))
    return None
