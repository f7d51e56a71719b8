"""
Run a function on symbolic values, and write down the instructions that depend on the element.

Calls and generators are followed, so that they leave no trace in the machine code.
"""

import builtins
import inspect
from collections.abc import Callable
from dataclasses import replace
from types import CellType, CodeType, FunctionType
from typing import Any

from sage_schroder.compiler import operations, sequences
from sage_schroder.compiler.assembly import Assembly, RowShape
from sage_schroder.compiler.bytecode import NULL, Routine
from sage_schroder.compiler.flow import LIBRARY, Flow, Frame
from sage_schroder.compiler.values import (
    NONE,
    UNBOUND,
    Call,
    Closure,
    ClosureCell,
    Cursor,
    GiveUp,
    Known,
    Method,
    Primitive,
    Sequence,
    Unsupported,
    Value,
    Word,
    describe,
)

_DEEPEST_CALL = 60


class Translator(Flow):
    """The steps. ``wrapper`` is the class of the functions that were marked as compiled."""

    def __init__(self, function: Callable[..., Any], wrapper: type) -> None:
        super().__init__(function)
        self.wrapper = wrapper
        self.routines: dict[Known, Routine] = {}

    def translate(self, entry: Any, shape: RowShape) -> Assembly:
        """Return the code for ``entry(function, row, padding)``."""
        for _ in range(2):
            self.code, self.frames = Assembly(shape), []
            self.tables: dict[Known, Value] = {}
            row = sequences.view(list, "%row", sequences.WHOLE, shape.width)
            self._enter(entry, (Known(self.function), row, self._symbolic(shape.padding)), {})
            self.write_blocks()
        return self.code

    def _invoke(self, function: Value, arguments: tuple[Value, ...], keywords: Any) -> None:
        if isinstance(function, Method):
            function, arguments = function.function, (function.owner, *arguments)
        if not isinstance(function, Known):
            return self._enter(function, arguments, keywords)
        target = operations.meaning(function.thing) or function.thing
        if not isinstance(target, Primitive):
            return self._enter(target, arguments, keywords, describe(function))
        try:
            inspect.signature(target.write).bind(self.code, *arguments, **keywords)
        except TypeError:
            raise Unsupported(f"{describe(function)} with such arguments") from None
        result = target.write(self.code, *arguments, **keywords)
        if isinstance(result, Call):
            return self._enter(*result, {})
        self.frame.stack.append(result)

    def _enter(
        self, target: Any, arguments: tuple[Any, ...], keywords: Any, name: str = ""
    ) -> None:
        """Make the frame for a call of a closure, or of a real function."""
        closure, defaults = self._opened(target, name)
        code: CodeType = closure.code.thing
        if closure.code not in self.routines:
            self.routines[closure.code] = Routine(code)
        routine = self.routines[closure.code]
        if code.co_filename not in LIBRARY and not code.co_flags & inspect.CO_GENERATOR:
            if any(frame.routine is routine for frame in self.frames):
                raise Unsupported("a recursive call")
        if len(self.frames) > _DEEPEST_CALL or code.co_flags & inspect.CO_VARKEYWORDS:
            raise Unsupported("a recursion, or a call of a function with ** in its parameters")
        blank = FunctionType(code, {}, None, closure.defaults, (CellType(),) * len(closure.cells))
        blank.__kwdefaults__ = defaults
        try:
            bound = inspect.signature(blank).bind(*arguments, **keywords)
        except TypeError:
            raise Unsupported(f"{name or code.co_name} with such arguments") from None
        bound.apply_defaults()
        given = {".0": bound.arguments.get("implicit0"), **bound.arguments}
        own = routine.variables[: len(routine.variables) - len(closure.cells)]
        variables = [*(given.get(variable, UNBOUND) for variable in own), *closure.cells]
        frame = Frame(routine, closure.namespace, variables)
        if code.co_flags & inspect.CO_GENERATOR:
            self.frame.stack.append(frame)
            return
        if self.frames:
            self.frame.forget(self.frame.place)
        self.frames.append(frame)

    def _opened(self, target: Any, name: str) -> tuple[Closure, dict[str, Value]]:
        """Follow only what the user wrote beside the function or marked, and the library."""
        if isinstance(target, Closure):
            return target, {}
        if isinstance(target, self.wrapper):
            target = target.__wrapped__  # type: ignore[attr-defined]
        elif isinstance(target, type) and issubclass(target, BaseException):
            raise GiveUp
        elif not isinstance(target, FunctionType) or not (
            target.__code__.co_filename in LIBRARY
            or target is self.function
            or any(frame.namespace.thing is target.__globals__ for frame in self.frames)
        ):
            raise Unsupported(f"a call of {name or describe(target)}")
        lift = self._symbolic
        cells = tuple(map(Known, target.__closure__ or ()))
        defaults = tuple(map(lift, target.__defaults__ or ()))
        keywords = {key: lift(value) for key, value in (target.__kwdefaults__ or {}).items()}
        return Closure(Known(target.__code__), Known(target.__globals__), defaults, cells), keywords

    def _symbolic(self, thing: Any) -> Value:
        if not isinstance(thing, list | tuple | set):
            return operations.stand_in(self.code, thing)
        if Known(thing) not in self.tables:  # it may be long, and read in many places
            self.tables[Known(thing)] = operations.stand_in(self.code, thing)
        return self.tables[Known(thing)]

    def _push_bound(self, value: Value) -> None:
        if value is UNBOUND:
            raise GiveUp
        self.frame.stack.append(value)

    # The steps

    def constant(self, thing: Any) -> None:
        self.frame.stack.append(self._symbolic(thing))

    def load(self, variable: int) -> None:
        self._push_bound(self.frame.variables[variable])

    def store(self, variable: int) -> None:
        self.frame.variables[variable] = self.frame.stack.pop()

    def take(self, variable: int) -> None:
        self.frame.stack.append(self.frame.variables[variable])
        self.frame.variables[variable] = UNBOUND

    def make_cell(self, variable: int) -> None:
        self.frame.variables[variable] = ClosureCell(self.frame.variables[variable])

    def load_cell(self, variable: int) -> None:
        cell = self.frame.variables[variable]
        if isinstance(cell, ClosureCell):
            return self._push_bound(cell.content)
        try:
            self.constant(cell.thing.cell_contents)
        except ValueError:  # not assigned yet
            raise GiveUp from None

    def store_cell(self, variable: int) -> None:
        if not isinstance(self.frame.variables[variable], ClosureCell):
            raise Unsupported("a change of a variable from outside the function")
        self.frame.variables[variable].content = self.frame.stack.pop()

    def load_global(self, name: str) -> None:
        namespace = self.frame.namespace.thing
        found = namespace.get(name, vars(builtins).get(name, UNBOUND))
        if found is UNBOUND:
            raise Unsupported(f"the name {name}, which is not defined")
        if isinstance(found, type) and issubclass(found, BaseException):
            raise GiveUp  # before its message is put together
        self.constant(found)

    def attribute(self, name: str) -> None:
        self.frame.stack.append(operations.attribute(self.code, self.frame.stack.pop(), name))

    def pop(self) -> None:
        self.frame.stack.pop()

    def copy(self, depth: int) -> None:
        self.frame.stack.append(self.frame.stack[-depth])

    def swap(self, depth: int) -> None:
        stack = self.frame.stack
        stack[-1], stack[-depth] = stack[-depth], stack[-1]

    def pack(self, count: int) -> None:
        self.frame.stack.append(self.frame.pop(count))

    def unpack(self, count: int) -> None:
        items = self.frame.stack.pop()
        if isinstance(items, Sequence):
            self.code.require(self.code.compare("eq", items.length, count))
            items = [sequences.item_at(self.code, items, i) for i in range(count)]
        self.code.require(int(len(items) == count))
        self.frame.stack += reversed(items)

    def make_function(self, flags: int) -> None:
        self.frame.stack.append(Closure(self.frame.stack.pop(), self.frame.namespace))
        for flag in (8, 4, 2, 1):
            if flags & flag:
                self.set_function_attribute(flag)

    def set_function_attribute(self, flag: int) -> None:
        value, closure = self.frame.pop(2)
        if flag not in (4, 16):  # annotations, or from Python 3.14 on the function that makes them
            if flag == 2 or not isinstance(value, tuple):
                raise Unsupported("an inner function with such defaults")
            closure = replace(closure, **{"cells" if flag == 8 else "defaults": value})
        self.frame.stack.append(closure)

    def apply(self, function: Any, count: int) -> None:
        self._invoke(Known(function), self.frame.pop(count), {})

    def call(self, count: int, names: Any) -> None:
        if names is None:
            names = [name.thing for name in self.frame.stack.pop()]
        function, *values = (x for x in self.frame.pop(count + 2) if x != Known(NULL))
        cut = len(values) - len(names)
        self._invoke(function, tuple(values[:cut]), dict(zip(names, values[cut:], strict=True)))

    def call_with_star(self) -> None:
        if not isinstance(arguments := self.frame.stack.pop(), tuple):
            raise Unsupported("a * before an argument of unknown length")
        self.frame.stack += arguments
        self.call(len(arguments), ())

    def jump(self, target: int) -> None:
        self.frame.place = target

    def branch(self, target: int, when: bool) -> None:
        truth = operations.truth(self.code, self.frame.stack.pop())
        if other := self.fork(self.code.plain("xor", truth, int(when))):
            other[-1].place = target

    def repeat(self, target: int) -> None:
        if self.frame.routine.steps[target].name != "next":  # a for has paid when it began
            self.code.spend(1)
            self.code.require_no_overflow()
        self.frame.place = target

    def next(self, target: int) -> None:
        frame, source = self.frame, self.frame.stack[-1]
        if isinstance(source, Frame):
            goes_on: Word = int(source.place >= 0)
        elif isinstance(source.items, tuple):
            goes_on = len(source.items)
        else:
            goes_on = self.code.compare("slt", source.index, source.items.length)
        if other := self.fork(goes_on):
            ended = other[-1].stack.pop()
            other[-1].place = target
            if isinstance(ended, Cursor):
                ended.items, ended.index = (), 0
        if not self.frames:
            return
        if isinstance(source, Frame):
            self.code.require(int(source not in self.frames))
            frame.forget(frame.place - 1)
            self.frames.append(source)
        elif isinstance(source.items, tuple):
            frame.stack.append(source.items[0])
            source.items = source.items[1:]
        else:
            frame.stack.append(sequences.item_at(self.code, source.items, source.index))
            source.index = self.code.plain("add", source.index, 1)

    def hand_over(self) -> None:
        generator = self.frames.pop()
        self.frames[-1].stack.append(generator.stack.pop())
        generator.stack.append(NONE)
        generator.forget(generator.place)

    def finish(self) -> None:
        frame = self.frames.pop()
        if frame.routine.code.co_flags & inspect.CO_GENERATOR:
            frame.place, frame.variables, frame.stack = -1, [], []
            caller = self.frames[-1]
            caller.stack.pop()
            caller.place = caller.routine.steps[caller.place - 1].arguments[0]
        elif self.frames:
            self.frames[-1].stack.append(frame.stack.pop())
        else:
            self.code.do("br label %finish")

    def give_up(self) -> None:
        raise GiveUp

    def refuse(self, what: str) -> None:
        raise Unsupported(what)
