"""Write LLVM's assembly for one function. Arithmetic on constants is done at once."""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from sage_schroder.compiler.values import GiveUp, Word

HEAP_WORDS = 1 << 22
"""The room for the lists that a function makes on one element."""

OUTPUT_WORDS = 1 << 18
"""The room for the values of one call. The call returns once half of it is used."""

FUEL = 1 << 25
"""The turns of loops that an element may take, and after which a call returns to hear Ctrl-C."""

GAVE_UP = 7
"""The word that is written for an element that is left to Python."""

_FOLDED: dict[str, Callable[[int, int], Any]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "sdiv": lambda a, b: abs(a) // abs(b) * (1 if a ^ b >= 0 else -1),
    "srem": lambda a, b: abs(a) % abs(b) * (1 if a >= 0 else -1),
    "eq": operator.eq,
    "ne": operator.ne,
    "slt": operator.lt,
    "sle": operator.le,
    "sgt": operator.gt,
    "sge": operator.ge,
    "ult": lambda a, b: a % 2**64 < b % 2**64,
}

_MODULE = """\
define i64 @run(ptr noalias %rows, i64 %first, i64 %count, ptr noalias %heap,
                ptr noalias %output, ptr noalias %ends) nounwind {{
entry:
  %fuel = alloca i64
  %top = alloca i64
  %written = alloca i64
  %overflowed = alloca i1
  store i64 {two_fuels}, ptr %fuel
  store i64 0, ptr %written
  br label %element
element:
  %index = phi i64 [%first, %entry], [%following, %done]
  %before = load i64, ptr %written
  %row = getelementptr inbounds [{width} x {entry}], ptr %rows, i64 %index
  store i64 0, ptr %top
  store i1 false, ptr %overflowed
  br label %start
{body}
finish:
  %is_wrong = load i1, ptr %overflowed
  br i1 %is_wrong, label %give_up, label %done
give_up:
  %place = getelementptr i64, ptr %output, i64 %before
  store i64 {gave_up}, ptr %place
  %past = add i64 %before, 1
  store i64 %past, ptr %written
  br label %done
done:
  %after = load i64, ptr %written
  %end = getelementptr i64, ptr %ends, i64 %index
  store i64 %after, ptr %end
  %following = add nsw i64 %index, 1
  %left = load i64, ptr %fuel
  %has_rows = icmp slt i64 %following, %count
  %has_fuel = icmp sgt i64 %left, {fuel}
  %has_room = icmp slt i64 %after, {half_the_output}
  %is_able = and i1 %has_fuel, %has_room
  %goes_on = and i1 %has_rows, %is_able
  br i1 %goes_on, label %element, label %exit
exit:
  ret i64 %following
}}
{tables}
declare double @pow(double, double) nobuiltin
declare double @llvm.sqrt.f64(double)
declare double @llvm.fabs.f64(double)
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
declare {{i64, i1}} @llvm.sadd.with.overflow.i64(i64, i64)
declare {{i64, i1}} @llvm.ssub.with.overflow.i64(i64, i64)
declare {{i64, i1}} @llvm.smul.with.overflow.i64(i64, i64)
!0 = !{{!"branch_weights", i32 100000, i32 1}}
!1 = !{{{entry} {least}, {entry} {past_the_greatest}}}
"""


def fits(number: int) -> bool:
    """Return whether an integer is a word."""
    return -(2**63) <= number < 2**63


class RowShape(NamedTuple):
    """What the machine code may assume of its rows."""

    width: int
    entries: range
    padding: int | None
    packed_width: int
    """The bytes of a row that has a byte for each entry, or 0 for rows of C integers."""


class Assembly:
    """
    The body of a loop over rows. A truth is the word 0 or 1.

    The memories are ``%row``, ``%heap``, ``%output`` and the constant tables.
    """

    def __init__(self, shape: RowShape) -> None:
        self.shape, self.entry_type = shape, "i8" if shape.packed_width else "i32"
        self.blocks: dict[str, list[str]] = {"start": []}
        self.block = "start"
        self.tables: dict[tuple[Word, ...], str] = {}
        self.objects: list[Any] = []
        """What the function returns that is neither a number nor a sequence."""
        self.has_long_values = False
        self._registers = 0

    def text(self) -> str:
        """Return the module."""
        body = "\n".join("\n  ".join([f"{label}:", *code]) for label, code in self.blocks.items())
        tables = "\n".join(
            f"{name} = private constant [{len(words)} x i64] "
            f"[{', '.join(f'i64 {word}' for word in words)}]"
            for words, name in self.tables.items()
        )
        sizes = {"fuel": FUEL, "two_fuels": 2 * FUEL, "half_the_output": OUTPUT_WORDS // 2}
        sizes |= {"least": self.shape.entries.start, "past_the_greatest": self.shape.entries.stop}
        return _MODULE.format(
            body=body,
            tables=tables,
            width=self.shape.packed_width or self.shape.width,
            entry=self.entry_type,
            gave_up=GAVE_UP,
            **sizes,
        )

    def new_register(self) -> str:
        """Return an unused name."""
        self._registers += 1
        return f"%r{self._registers}"

    def new_block(self) -> str:
        """Return the label of an empty block."""
        label = f"b{len(self.blocks)}"
        self.blocks[label] = []
        return label

    def do(self, instruction: str) -> None:
        """Write an instruction that has no result."""
        self.blocks[self.block].append(instruction)

    def let(self, instruction: str) -> str:
        """Write an instruction, and return the register with its result."""
        register = self.new_register()
        self.do(f"{register} = {instruction}")
        return register

    def plain(self, name: str, a: Word, b: Word) -> Word:
        """Return the result of an operation that cannot overflow here."""
        if isinstance(a, int) and isinstance(b, int) and name in _FOLDED:
            return _FOLDED[name](a, b)
        flag = " nsw" if name in ("add", "sub", "mul") else ""
        return self.let(f"{name}{flag} i64 {a}, {b}")

    def checked(self, name: str, a: Word, b: Word) -> Word:
        """
        Return the result of ``add``, ``sub`` or ``mul``. If it overflows, give up at the end.

        That costs no branch here. Until then the word may be anything, so no address rests on it.
        """
        if isinstance(a, int) and isinstance(b, int):
            self.require(int(fits(_FOLDED[name](a, b))))
            return _FOLDED[name](a, b)
        pair = self.let(f"call {{i64, i1}} @llvm.s{name}.with.overflow.i64(i64 {a}, i64 {b})")
        overflow = self.let(f"extractvalue {{i64, i1}} {pair}, 1")
        ever = self.let(f"or i1 {overflow}, {self.let('load i1, ptr %overflowed')}")
        self.do(f"store i1 {ever}, ptr %overflowed")
        return self.let(f"extractvalue {{i64, i1}} {pair}, 0")

    def require_no_overflow(self) -> None:
        """Give up now, rather than go on with a wrong word."""
        self._go_on_if(self.let(f"xor i1 {self.let('load i1, ptr %overflowed')}, true"))

    def compare(self, name: str, a: Word, b: Word) -> Word:
        """Return the truth of one of LLVM's comparisons of integers."""
        if isinstance(a, int) and isinstance(b, int):
            return int(_FOLDED[name](a, b))
        return self.let(f"zext i1 {self.let(f'icmp {name} i64 {a}, {b}')} to i64")

    def choose(self, truth: Word, if_true: Word, if_false: Word) -> Word:
        """Return one of two words."""
        if isinstance(truth, int):
            return if_true if truth else if_false
        return self.let(f"select i1 {self._bit(truth)}, i64 {if_true}, i64 {if_false}")

    def require(self, truth: Word) -> None:
        """Give up unless something is true."""
        if isinstance(truth, str):
            self._go_on_if(self._bit(truth))
        elif not truth:
            raise GiveUp

    def require_below(self, word: Word, bound: int) -> None:
        """Give up unless a word is less than ``bound`` in absolute value."""
        self.require(self.compare("slt", word, bound))
        self.require(self.compare("sgt", word, -bound))

    def branch(self, truth: str) -> tuple[str, str]:
        """End the block, and return the new ones for true and for false."""
        labels = self.new_block(), self.new_block()
        self.do(f"br i1 {self._bit(truth)}, label %{labels[0]}, label %{labels[1]}")
        return labels

    def address(self, memory: str, place: Word) -> str:
        """Return a pointer into a memory."""
        unit = self.entry_type if memory == "%row" else "i64"
        return self.let(f"getelementptr inbounds {unit}, ptr {memory}, i64 {place}")

    def load(self, memory: str, place: Word) -> Word:
        """Return a word of a memory."""
        address = self.address(memory, place)
        if memory == "%row":
            entry = self.let(f"load {self.entry_type}, ptr {address}, !range !1")
            return self.let(f"sext {self.entry_type} {entry} to i64")
        return self.let(f"load i64, ptr {address}")

    def store(self, memory: str, place: Word, word: Word) -> None:
        """Change a word of a memory."""
        self.do(f"store i64 {word}, ptr {self.address(memory, place)}")

    def table(self, words: list[Word]) -> str:
        """Return a memory with these constants."""
        return self.tables.setdefault(tuple(words), f"@table{len(self.tables)}")

    def allocate(self, words: Word) -> Word:
        """Return a place in the heap. All are free again at the next element."""
        return self._advance("%top", words, HEAP_WORDS)

    def output(self, word: Word) -> None:
        """Write one more word of the value."""
        self.store("%output", self._advance("%written", 1, OUTPUT_WORDS), word)

    def spend(self, turns: Word) -> None:
        """Pay for so many turns of a loop."""
        left = self.plain("sub", self.let("load i64, ptr %fuel"), turns)
        self.require(self.compare("sge", left, 0))
        self.do(f"store i64 {left}, ptr %fuel")

    def _advance(self, counter: str, amount: Word, limit: int) -> Word:
        before = self.let(f"load i64, ptr {counter}")
        self.require(self.compare("sle", amount, self.plain("sub", limit, before)))
        self.do(f"store i64 {self.plain('add', before, amount)}, ptr {counter}")
        return before

    def _bit(self, truth: str) -> str:
        return self.let(f"icmp ne i64 {truth}, 0")

    def _go_on_if(self, bit: str) -> None:
        onward = self.new_block()
        self.do(f"br i1 {bit}, label %{onward}, label %give_up, !prof !0")
        self.block = onward
