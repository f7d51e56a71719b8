"""
Read the bytecode of CPython 3.11 to 3.14 as a few simple steps on a stack.

Handlers of exceptions are never reached, since the machine code gives up where Python would raise.
"""

import dis
import operator
import sys
from collections import Counter
from collections.abc import Iterator
from types import CodeType
from typing import Any, NamedTuple

_OPERATORS = dict(
    zip(
        "+ - * / // % ** << >> & | ^ @ < <= == != > >=".split(),
        "add sub mul truediv floordiv mod pow lshift rshift and_ or_ xor matmul "
        "lt le eq ne gt ge".split(),
        strict=True,
    )
)

_FUNCTIONS = {
    "UNARY_POSITIVE": (operator.pos, 1),
    "UNARY_NEGATIVE": (operator.neg, 1),
    "UNARY_INVERT": (operator.invert, 1),
    "UNARY_NOT": (operator.not_, 1),
    "TO_BOOL": (bool, 1),
    "GET_ITER": (iter, 1),
    "LIST_TO_TUPLE": (tuple, 1),
    "BINARY_SUBSCR": (operator.getitem, 2),
}
_GROWERS = {
    "LIST_APPEND": list.append,
    "LIST_EXTEND": list.extend,
    "SET_ADD": set.add,
    "SET_UPDATE": set.update,
}
_IGNORED = "RESUME NOP PRECALL EXTENDED_ARG COPY_FREE_VARS KW_NAMES END_FOR NOT_TAKEN".split()
_FAILURES = "LOAD_ASSERTION_ERROR RAISE_VARARGS RERAISE".split()
_FOREIGN = {
    "MAP": "a dictionary",
    "FORMAT": "a string",
    "CONVERT_VALUE": "a string",
    "IMPORT": "an import",
    "_GLOBAL": "a change of a global variable",
    "STORE_ATTR": "a change of an attribute",
    "STORE_SLICE": "an assignment to a slice",
    "DELETE": "del",
    "UNPACK_EX": "a starred variable",
    "YIELD_FROM": "yield from",
    "WITH": "with",
    "MATCH": "match",
}

NULL = object()
"""What CPython puts on the stack beside a function that is not a method."""


class StackStep(NamedTuple):
    """A method of the translator, with its arguments. For a jump, the first is the target."""

    name: str
    arguments: tuple[Any, ...]
    line: int


class Routine:
    """The steps of a code object, the places where its paths join, and its live variables."""

    def __init__(self, code: CodeType) -> None:
        self.code = code
        cells = [name for name in code.co_cellvars if name not in code.co_varnames]
        self.variables = [*code.co_varnames, *cells, *code.co_freevars]
        self.steps = _steps(code)
        successors = [self._successors(place) for place in range(len(self.steps))]
        arrivals = Counter([0, *(place for places in successors for place in places)])
        self.joins = {place for place, count in arrivals.items() if count > 1}
        self.live = self._live_variables(successors)

    def _successors(self, place: int) -> list[int]:
        name, arguments, _ = self.steps[place]
        if name in ("branch", "next"):
            return [place + 1, arguments[0]]
        if name in ("jump", "repeat"):
            return [arguments[0]]
        return [] if name in ("finish", "give_up") else [place + 1]

    def _live_variables(self, successors: list[list[int]]) -> list[int]:
        """Return, for each step, the bits of the variables that may be read from there on."""
        live, earlier = [0] * len(self.steps), None
        while live != earlier:
            earlier = live.copy()
            for place in reversed(range(len(live))):
                name, arguments, _ = self.steps[place]
                for following in successors[place]:
                    live[place] |= live[following]
                if name == "store":
                    live[place] &= ~(1 << arguments[0])
                elif name in ("load", "take", "make_cell", "load_cell", "store_cell"):
                    live[place] |= 1 << arguments[0]
        return live


def _steps(code: CodeType) -> list[StackStep]:
    instructions = list(dis.get_instructions(code))
    steps: list[StackStep] = []
    places, line = {}, code.co_firstlineno
    keywords: tuple[str, ...] = ()
    for before, instruction in zip([None, *instructions], instructions, strict=False):
        places[instruction.offset] = len(steps)
        line = (instruction.positions and instruction.positions.lineno) or line
        if instruction.opname == "KW_NAMES":
            keywords = code.co_consts[instruction.arg or 0]
        elif instruction.opname == "CALL":
            steps.append(StackStep("call", (instruction.arg, keywords), line))
            keywords = ()
        elif not (sys.version_info >= (3, 13) and before and before.opname == "END_FOR"):
            steps += [StackStep(name, tuple(rest), line) for name, *rest in _read(instruction)]
    places[-1] = len(steps)  # every return goes here, so that their paths join
    steps.append(StackStep("finish", (), line))
    ways_back: dict[int, int] = {}  # one for each loop, or LLVM takes it for several loops
    for place, (name, arguments, line) in enumerate(steps.copy()):
        if name in ("jump", "branch", "next"):
            target = places[arguments[0]]
            if target <= place:
                if target not in ways_back:
                    ways_back[target] = len(steps)
                    steps.append(StackStep("repeat", (target,), line))
                target = ways_back[target]
            steps[place] = StackStep(name, (target, *arguments[1:]), line)
    return steps


def _read(instruction: dis.Instruction) -> Iterator[tuple[Any, ...]]:
    name, number, value = instruction.opname, instruction.arg or 0, instruction.argval
    name = name.replace("_BORROW", "")
    if name == "CALL_INTRINSIC_1":
        name = instruction.argrepr.removeprefix("INTRINSIC_")
    match name:
        case _ if name in _IGNORED:
            pass
        case _ if name in _FAILURES:
            yield ("give_up",)
        case _ if name in _FUNCTIONS:
            yield "apply", *_FUNCTIONS[name]
        case _ if name in _GROWERS:
            yield from [("copy", number + 1), ("swap", 2), ("apply", _GROWERS[name], 2), ("pop",)]
        case "BINARY_OP" if instruction.argrepr == "[]":
            yield "apply", operator.getitem, 2
        case "BINARY_OP" if instruction.argrepr.endswith("="):
            in_place = "i" + _OPERATORS[instruction.argrepr[:-1]].rstrip("_")
            yield "apply", getattr(operator, in_place), 2
        case "BINARY_OP" | "COMPARE_OP":
            symbol = instruction.argrepr if name == "BINARY_OP" else value
            yield "apply", getattr(operator, _OPERATORS[symbol]), 2
        case "IS_OP" | "CONTAINS_OP":
            yield from [
                ("swap", 2),
                ("apply", operator.is_ if name == "IS_OP" else operator.contains, 2),
            ]
            yield from [("apply", operator.not_, 1)] * number
        case "BUILD_SLICE":
            yield "apply", slice, number
        case "BINARY_SLICE":
            yield from [("apply", slice, 2), ("apply", operator.getitem, 2)]
        case "STORE_SUBSCR":
            yield from [("copy", 3), ("apply", operator.setitem, 3), ("pop",), ("pop",)]
        case "BUILD_TUPLE":
            yield "pack", number
        case "BUILD_LIST" | "BUILD_SET":
            yield from [("pack", number), ("apply", list if "LIST" in name else set, 1)]
        case "UNPACK_SEQUENCE":
            yield from [("apply", tuple, 1), ("unpack", number)]
        case "COPY" | "SWAP" | "MAKE_CELL" | "MAKE_FUNCTION" | "SET_FUNCTION_ATTRIBUTE":
            yield name.lower(), number
        case "POP_TOP" | "POP_ITER":
            yield ("pop",)
        case "PUSH_NULL":
            yield "constant", NULL
        case "LOAD_CONST" if isinstance(value, slice):
            yield from (("constant", bound) for bound in (value.start, value.stop, value.step))
            yield "apply", slice, 3
        case "LOAD_COMMON_CONSTANT":
            # An exception; or any, all or tuple, where None sends the code past an inlined loop.
            yield ("give_up",) if "Error" in instruction.argrepr else ("constant", None)
        case "LOAD_CONST" | "LOAD_SMALL_INT" | "RETURN_GENERATOR":
            yield "constant", value
        case "LOAD_FAST" | "LOAD_FAST_CHECK" | "LOAD_CLOSURE":
            yield "load", number
        case "STORE_FAST":
            yield "store", number
        case "LOAD_FAST_LOAD_FAST" | "STORE_FAST_LOAD_FAST" | "STORE_FAST_STORE_FAST":
            first, _, second, _ = name.lower().split("_")
            yield from [(first, number >> 4), (second, number & 15)]
        case "LOAD_FAST_AND_CLEAR":
            yield "take", number
        case "LOAD_DEREF" | "STORE_DEREF":
            yield name.lower().replace("deref", "cell"), number
        case "LOAD_GLOBAL":
            both = [("load_global", value), *[("constant", NULL)] * (number & 1)]
            yield from both if sys.version_info >= (3, 13) else reversed(both)
        case "LOAD_ATTR" | "LOAD_METHOD":
            yield "attribute", value
            if name == "LOAD_METHOD" or (sys.version_info >= (3, 12) and number & 1):
                yield "constant", NULL
        case "CALL_KW":
            yield "call", number, None
        case "CALL_FUNCTION_EX" if not number:
            yield from [("pop",)] * (sys.version_info >= (3, 14))  # the absent keywords
            yield ("call_with_star",)
        case "RETURN_VALUE":
            yield "jump", -1
        case "RETURN_CONST":
            yield from [("constant", value), ("jump", -1)]
        case "YIELD_VALUE":
            yield ("hand_over",)
        case "FOR_ITER":
            yield "next", value
        case "JUMP_FORWARD" | "JUMP_BACKWARD" | "JUMP_BACKWARD_NO_INTERRUPT":
            yield "jump", value
        case "JUMP_IF_TRUE_OR_POP" | "JUMP_IF_FALSE_OR_POP":
            yield from [("copy", 1), ("branch", value, "TRUE" in name), ("pop",)]
        case _ if name.startswith("POP_JUMP"):
            if name.endswith("NONE"):
                yield from [("constant", None), ("apply", operator.is_, 2)]
            yield "branch", value, name.endswith(("IF_TRUE", "IF_NONE"))
        case _:
            known = (what for part, what in _FOREIGN.items() if part in name)
            yield "refuse", next(known, "this kind of statement")
