"""
Follow every path through a function, and give each a block.

The *state* is the stack of frames. A branch copies it. Where paths join there is one block for each
static type of the state, so a variable may change its type, and each block knows all types.
"""

import linecache
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from sage_schroder.compiler import library, lists
from sage_schroder.compiler.assembly import Assembly
from sage_schroder.compiler.bytecode import Routine
from sage_schroder.compiler.values import (
    UNBOUND,
    GiveUp,
    Known,
    StaticType,
    SymbolicValue,
    Unsupported,
    Value,
    Word,
)

LIBRARY = (library.__file__, lists.__file__)
_MOST_BLOCKS = 20000


@dataclass(eq=False)
class Frame(SymbolicValue):
    """A call in progress. Off the stack it is a generator, whose place is -1 at its end."""

    fixed = ("routine", "place")
    has_identity = True
    routine: Routine
    namespace: Known
    variables: list[Value]
    stack: list[Value] = field(default_factory=list)
    place: int = 0

    def forget(self, place: int) -> None:
        """Drop the variables that are not read from a step on, so that more states are alike."""
        live = self.routine.live[place]
        self.variables = [x if live >> i & 1 else UNBOUND for i, x in enumerate(self.variables)]

    def pop(self, count: int) -> tuple[Value, ...]:
        """Take values off the stack."""
        start = len(self.stack) - count
        values, self.stack[start:] = tuple(self.stack[start:]), []
        return values


class Flow:
    """
    A subclass has a method for each kind of step. One that ends the block empties ``frames``.

    At a join, a word is taken to be constant until a path brings another. ``constants`` keeps what
    was learnt so, and a second pass then writes each block once.
    """

    code: Assembly
    frames: list[Frame]
    frame: Frame

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self.constants: dict[StaticType, list[Word | None]] = {}

    def write_blocks(self) -> None:
        """Make one pass, from the present state and block."""
        self.joins: dict[StaticType, tuple[str, list[int]]] = {}
        self.pending = [(self.code.block, self.frames, False)]
        while self.pending:
            self.code.block, self.frames, has_joined = self.pending.pop()
            try:
                self._follow(has_joined)
            except GiveUp:
                self.code.do("br label %give_up")
            except Unsupported as error:
                raise ValueError(self._report(error)) from None

    def _follow(self, has_joined: bool) -> None:
        if len(self.code.blocks) > _MOST_BLOCKS:
            raise Unsupported("so many changes of type, or so long a function")
        while self.frames:
            self.frame = frame = self.frames[-1]
            if frame.place in frame.routine.joins and not has_joined:
                return self._join()
            name, arguments, _ = frame.routine.steps[frame.place]
            frame.place, has_joined = frame.place + 1, False
            getattr(self, name)(*arguments)

    def _join(self) -> None:
        self.frame.forget(self.frame.place)
        static_type, code = StaticType(self.frames), self.code
        known = self.constants.get(static_type, static_type.words)
        constants: list[Word | None] = [
            word if isinstance(word, int) and word == other else None
            for word, other in zip(static_type.words, known, strict=True)
        ]
        if static_type not in self.joins or constants != known:
            self.constants[static_type] = constants
            words = [code.new_register() if word is None else word for word in constants]
            label, varying = code.new_block(), [i for i, x in enumerate(constants) if x is None]
            code.blocks[label] += [f"{words[i]} = phi i64 " for i in varying]
            self.joins[static_type] = label, varying
            self.pending.append((label, static_type.filled(words), True))
        label, varying = self.joins[static_type]
        for line, i in enumerate(varying):
            comma = ", " * code.blocks[label][line].endswith("]")
            code.blocks[label][line] += f"{comma}[{static_type.words[i]}, %{code.block}]"
        code.do(f"br label %{label}")

    def fork(self, truth: Word) -> list[Frame] | None:
        """Go on where a truth holds, or end. Return the state where it fails, if it can."""
        if isinstance(truth, int):
            if truth:
                return None
            other, label, self.frames = self.frames, self.code.block, []
        else:
            static_type = StaticType(self.frames)
            other = static_type.filled(static_type.words)
            self.code.block, label = self.code.branch(truth)
        self.pending.append((label, other, False))
        return other

    def _report(self, error: Unsupported) -> str:
        code, line = self.function.__code__, self.function.__code__.co_firstlineno
        for frame in self.frames:
            if frame.routine.code.co_filename not in LIBRARY:
                code, line = frame.routine.code, frame.routine.steps[frame.place - 1].line
        text = linecache.getline(code.co_filename, line).strip()
        message = f"cannot compile {self.function.__name__}: line {line} has {error}"
        return f"{message}\n    {text[:200]}" if text else message
